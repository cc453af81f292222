"""Tolerance bounds on a lognormal Basquin line, by the noncentral t. They are exact with no runouts."""

from dataclasses import dataclass

import numpy as np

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
