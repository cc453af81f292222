"""A Weibull mixture's likelihood on many inspection intervals, with its derivatives in closed form.

A narrow population shows only on every row, so these cannot be binned. This is for the search alone: it
subtracts probabilities directly, and loses digits that `Likelihood` keeps.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from reliability_core.numerics.arrays import Floats, ignore_float_errors

# Beyond these the reliability is 1 or 0.
_LOWEST, _HIGHEST = -700.0, 6.0
_LEAST_CHANCE = 1e-150


class Inspections:
    """`lines_at` turns points (..., k) into (..., 5): the share's logit, then each centre and ln spread."""

    @ignore_float_errors
    def __init__(
        self, starts: Floats, ends: Floats, counts: Floats, lines_at: Callable[[Floats], Floats]
    ) -> None:
        self._x, self._counts, self._lines_at = np.log([starts, ends]), counts, lines_at

    def __call__(self, points: Floats) -> Floats:
        return np.array([self._value(lines) for lines in self._lines_at(points)])

    def changes(self, centres: Floats, points: Floats) -> Floats:
        """From each centre (n, k) to the points close round it (n, m, k), to second order."""
        found = np.empty(points.shape[:2])
        for row, (centre, near) in enumerate(zip(*map(self._lines_at, (centres, points)), strict=True)):
            (gradient, hessian), step = self._derivatives(centre), near - centre
            found[row] = step @ gradient + np.einsum("mi,ij,mj->m", step, hessian, step) / 2
        return found

    def _standardised(self, centre: float, log_spread: float) -> Floats:
        z: Floats = self._x - centre
        z *= np.exp(-log_spread)
        return np.clip(z, _LOWEST, _HIGHEST, out=z)

    @ignore_float_errors
    def _value(self, lines: Floats) -> float:
        chance = np.full(len(self._counts), _LEAST_CHANCE)
        for share, line in zip(special.expit([lines[0], -lines[0]]), (lines[1:3], lines[3:]), strict=True):
            left = np.exp(-np.exp(self._standardised(*line)))
            chance += share * (left[0] - left[1])
        return float(np.nan_to_num(np.einsum("i,i", np.log(chance), self._counts), nan=-np.inf))

    @ignore_float_errors
    def _derivatives(self, lines: Floats) -> tuple[Floats, Floats]:
        shares = special.expit([lines[0], -lines[0]])
        terms = [self._terms(*line) for line in (lines[1:3], lines[3:])]
        chance = shares[0] * terms[0][0] + shares[1] * terms[1][0] + _LEAST_CHANCE
        both, weights = shares.prod(), self._counts / chance
        slopes = np.vstack(
            [both * (terms[0][0] - terms[1][0]), *(s * t[1:3] for s, t in zip(shares, terms, strict=True))]
        )
        gradient, hessian = np.einsum("in,n", slopes, weights), np.zeros((5, 5))
        hessian[0, 0] = gradient[0] * (shares[1] - shares[0])
        for own, sign, share, each in zip((slice(1, 3), slice(3, 5)), (1, -1), shares, terms, strict=True):
            sums = np.einsum("in,n", each, weights)
            hessian[0, own] = hessian[own, 0] = sign * both * sums[1:3]
            hessian[own, own] = share * sums[[[3, 4], [4, 5]]]
        return gradient, hessian - (slopes * (weights / chance)) @ slopes.T

    def _terms(self, centre: float, log_spread: float) -> Floats:
        """(6, n): one population's chance of each row, its two slopes, and its three second derivatives."""
        z, rate = self._standardised(centre, log_spread), np.exp(-log_spread)
        hazard = np.exp(z)
        left = np.exp(-hazard)
        density = hazard * left
        bend = density * (hazard - 1)
        mixed = bend * z - density
        at_ends = (left, density, density * z, bend, mixed, mixed * z)
        factors = np.array([1, rate, 1, rate**2, rate, 1])
        return np.array([each[0] - each[1] for each in at_ends]) * factors[:, None]
