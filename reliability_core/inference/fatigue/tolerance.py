"""Tolerance bounds by the noncentral t: exact on a lognormal Basquin line, and a guide for bent curves."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.inference.bounds.normal_sample import NormalSampleBounds
from reliability_core.life import quantities
from reliability_core.life.distributions import Lognormal
from reliability_core.numerics.arrays import Floats, Indices, ignore_float_errors

from .crossing import nearest_crossing


class BoundsAtStress(NormalSampleBounds):
    """Those of a plain sample of 1 / `leverage` units, with the line's degrees of freedom."""

    def __init__(self, mean: float, deviation: float, leverage: float, freedom: int) -> None:
        self.family, self.mean, self.deviation, self.freedom = Lognormal, mean, deviation, freedom
        self.units = 1 / leverage  # type: ignore[assignment]


@dataclass(frozen=True)
class ToleranceLine:
    intercept: float
    k: float
    sigma: float
    failures: int
    errors: Floats
    """(3, 2): the change in the intercept and in k for one standard error along each axis."""

    @property
    def freedom(self) -> int:
        return self.failures - 2

    @property
    def deviation(self) -> float:
        """With no runouts, the usual s of least squares."""
        return float(self.sigma * np.sqrt(self.failures / self.freedom))

    def leverage(self, log_stress: float) -> float:
        """Var μ / σ²."""
        return float(np.square(self.errors @ [1, -log_stress]).sum() / self.sigma**2)

    def at(self, log_stress: float) -> BoundsAtStress:
        mean = self.intercept - self.k * log_stress
        return BoundsAtStress(mean, self.deviation, self.leverage(log_stress), self.freedom)

    def slope(self) -> BoundsAtStress:
        """With k in the place of the mean."""
        leverage = float(np.square(self.errors[:, 1]).sum() / self.sigma**2)
        return BoundsAtStress(self.k, self.deviation, leverage, self.freedom)

    @ignore_float_errors
    def log_stress(self, cycles: Floats, shares: Floats, upper: bool, level: float) -> Floats:
        """Where the bound on life reaches `cycles`: the crossing that is nearest to the estimate."""
        log_cycles = np.log(cycles)
        estimates = (self.intercept + self.sigma * Lognormal.standard.quantile(shares) - log_cycles) / self.k
        lives = [quantities.b_life(Lognormal, 100 * share) for share in shares]

        def surplus(places: Floats, which: Indices) -> Floats:
            bounds = [
                self.at(x).working_bound(lives[i], upper, level) for x, i in zip(places, which, strict=True)
            ]
            return np.array(bounds) - log_cycles[which]

        return nearest_crossing(surplus, estimates, self.k, accuracy=1e-9)


def adjusted_level(failures: int, coefficients: int, share: float, upper: bool, level: float) -> float:
    """The level at which a likelihood bound on a quantile is the exact one, in a linear normal model.

    That model has as many failures and coefficients as the curve, and is read at their average leverage.
    """
    freedom, leverage, z = failures - coefficients, coefficients / failures, special.ndtri(share)
    exact = BoundsAtStress(0.0, np.sqrt(failures / freedom), leverage, freedom)
    bound = float(exact.working_bound(quantities.b_life(Lognormal, 100 * share), upper, level))
    # With the estimates at 0 and 1, the best 1 / σ that puts the quantile at the bound solves a quadratic.
    square, linear = failures + bound**2 / leverage, bound * z / leverage
    b = (linear + np.sqrt(linear**2 + 4 * square * failures)) / (2 * square)
    deviance = failures * (b**2 - 1 - 2 * np.log(b)) + (bound * b - z) ** 2 / leverage
    root = np.sqrt(max(deviance, 0.0)) * (1 if (bound > z) == upper else -1)
    return float(special.ndtr(np.clip(root, -7, 7)))
