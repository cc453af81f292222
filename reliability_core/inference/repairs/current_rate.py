"""A repaired system's rate of failures at the end of its log, as the life of a block."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reliability_core.life.distributions import Distribution, Exponential
from reliability_core.life.estimate import OPPOSITE, Estimate, Sides
from reliability_core.life.model import LifeModel, refuse_interval
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import ignore_float_errors

from .power_law import PowerLawFit


@dataclass(frozen=True, eq=False)
class CurrentRate(LifeModel):
    """The time to the next failure, were the rate to stay as it is.

    The fit's own `reliability` is of a new system's first failure, which flatters one that has worn.
    """

    fit: PowerLawFit

    @property
    def unit(self) -> str | None:
        return self.fit.log.unit

    @property
    def family(self) -> type[Distribution]:
        return Exponential

    @cached_property
    def distribution(self) -> Exponential:
        return Exponential(1 / self.fit.distribution.hazard(self.fit.log.last_age))

    def rise_over(self, further: float) -> float:
        """The failures that the fit expects in a further time, over those at this rate."""
        age, hazard = self.fit.log.last_age, self.fit.distribution.cumulative_hazard
        return float((hazard(age + further) - hazard(age)) * self.distribution.mean / further)

    @ignore_float_errors
    def estimate(
        self,
        quantity: Quantity,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Every figure is monotone in the MTBF, so the bounds on that carry over."""
        refuse_interval(interval)
        best, longer = self.distribution, Exponential(2 * self.distribution.mean)
        rises = bool(np.any(quantity.working(longer) > quantity.working(best))) == quantity.rising
        mtbf = self.fit.mtbf(confidence=confidence, sides=sides if rises else OPPOSITE[sides], bounds=bounds)
        ends = [
            None if end is None else quantity.of(Exponential(np.clip(end, 1e-300, 1e300)))
            for end in (mtbf.lower, mtbf.upper)
        ]
        lower, upper = ends if rises else ends[::-1]
        return replace(mtbf, value=quantity.of(best), lower=lower, upper=upper, sides=sides)

    @ignore_float_errors
    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        rates = self.fit.draw(size, generator).hazard(self.fit.log.last_age)
        return Exponential(np.clip(1 / rates, 1e-300, 1e300))
