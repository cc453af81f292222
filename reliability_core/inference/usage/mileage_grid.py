"""E[F(min(a·U, limit))] for many ages a, as one matrix times F on a fixed grid of mileages.

The matrix does not depend on the life, so a candidate costs a few hundred values of F, whatever the fleet.
"""

import numpy as np
from scipy import special

from reliability_core.life.distributions import Distribution
from reliability_core.numerics.arrays import Floats

from .yearly import Usage, median_of

_POINTS = 500
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(128)
# Normal scores of the usage. Wear-out gives the heaviest users most of the failures.
_LOWEST, _HIGHEST = -5.5, 7.0


class MileageGrid:
    def __init__(self, usage: Usage, years: Floats) -> None:
        """It spans what units of these ages may have covered."""
        self._usage, years = usage, years[years > 0] if (years > 0).any() else np.ones(1)
        light, heavy = self._rates(np.array([_LOWEST, _HIGHEST]))
        low = np.log(max(years.min(), 1e-4 * years.max()) * light)
        self._logs = np.linspace(low - 0.1, np.log(years.max() * heavy) + 0.1, _POINTS)
        self.miles = np.exp(self._logs)

    def spread(self, years: Floats, limit: float) -> tuple[Floats, Floats]:
        """For each age, a row of mileages and a row of their probabilities. The last is the limit."""
        years = np.maximum(years, 1e-300)[:, None]
        if not isinstance(self._usage, Distribution):
            return np.minimum(years * self._usage, limit), np.ones_like(years)
        top = np.full_like(years, _HIGHEST)
        if limit < np.inf:
            top = np.clip(
                special.ndtri(self._usage.unreliability(np.minimum(limit / years, 1e300))), _LOWEST, top
            )
        half = (top - _LOWEST) / 2
        scores = _LOWEST + half * (1 + _NODES)
        chances = half * _WEIGHTS * np.exp(-(scores**2) / 2) / np.sqrt(2 * np.pi)
        miles = np.minimum(years * self._rates(np.c_[scores, np.full_like(years, _HIGHEST)]), limit)
        chances = np.c_[chances, special.ndtr(-top)]
        return miles, chances / chances.sum(axis=1, keepdims=True)

    def weights(self, years: Floats, limit: float) -> Floats:
        """A row for each age, by cubic interpolation. That of a unit yet to start is 0."""
        miles, chances = self.spread(years, limit)
        chances = chances * (years > 0)[:, None]
        place = np.clip((np.log(miles) - self._logs[0]) / (self._logs[1] - self._logs[0]), 0, _POINTS - 1)
        first = np.clip(place.astype(int) - 1, 0, _POINTS - 4)
        x, cells = place - first, first + _POINTS * np.arange(len(years))[:, None]
        lagrange = (
            -(x - 1) * (x - 2) * (x - 3) / 6,
            x * (x - 2) * (x - 3) / 2,
            -x * (x - 1) * (x - 3) / 2,
            x * (x - 1) * (x - 2) / 6,
        )
        size = _POINTS * len(years)
        parts = [
            np.bincount((cells + k).ravel(), (chances * part).ravel(), size)
            for k, part in enumerate(lagrange)
        ]
        return np.sum(parts, axis=0).reshape(len(years), _POINTS)

    def failed(self, life: Distribution, weights: Floats) -> Floats:
        """The share failed, for each row of `weights`. Parameters of shape (k, 1) give k rows."""
        return np.clip(life.unreliability(self.miles) @ weights.T, 0.0, 1.0)

    def _rates(self, scores: Floats) -> Floats:
        if not isinstance(self._usage, Distribution):
            return np.full_like(scores, self._usage)
        return np.maximum(self._usage.quantile(special.ndtr(scores)), 1e-4 * median_of(self._usage))
