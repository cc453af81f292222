"""Fits of more than one population: two mixed together, or a share that can fail among units that cannot."""

from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.inference.bounds.choice import MIXTURE, BoundMethods
from reliability_core.inference.fitting.model import SurfaceModel
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.likelihood.surface import Surface
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution, Exponential
from reliability_core.life.estimate import Estimate, Sides
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats, ignore_float_errors

from .distributions import LimitedFailure, Mixture, Shared


@dataclass(frozen=True)
class Heap:
    """Failures that lie closer together than any population that can be fitted."""

    time: float
    failures: int


@dataclass(frozen=True, eq=False, repr=False)
class PopulationFit(SurfaceModel):
    """Made by `fit_mixture` and `fit_limited_failure`."""

    data: LifeData
    single: Fit
    """One population of the same family, which this never scores below."""
    _distribution: Shared
    log_likelihood: float
    _surface: Surface | None = None
    _other_maxima: Floats | None = None
    collapsed: bool = False
    """Whether a higher likelihood was refused, because one of its populations has too few failure times."""
    labels: tuple[str, ...] = field(default=())
    """Where failures' components were known: the failure mode of each component."""
    heap: Heap | None = None
    """Where a clearly higher likelihood was refused. The fit describes these failures poorly."""

    def __reduce__(self) -> tuple[object, ...]:
        return PopulationFit, tuple(getattr(self, each.name) for each in fields(self))

    @property
    def distribution(self) -> Shared:
        return self._distribution

    @property
    def is_distinct(self) -> bool:
        """False where nothing beats one population. The distribution and figures are then `single`'s."""
        return self._surface is not None

    @property
    def surface(self) -> Surface:
        if self._surface is None:
            raise FitError("The best fit is one population, so the data sets no bounds on a second.")
        return self._surface

    @cached_property
    def bound_methods(self) -> BoundMethods:
        return BoundMethods(MIXTURE, self.data, self.family, self.surface, other_maxima=self._other_maxima)

    @property
    def statistic(self) -> float:
        """Twice the gain in log-likelihood over one population."""
        return max(0.0, 2 * (self.log_likelihood - self.single.log_likelihood))

    @property
    def p_value(self) -> float | None:
        """Roughly, the chance of such a gain if there is one population. None where labels show two.

        One population is on the edge of these models, where the usual theory fails. These degrees of
        freedom err on the side of one population.
        """
        if self.labels:
            return None
        if not self.is_distinct:
            return 1.0
        if isinstance(self.distribution, LimitedFailure):
            return float(special.chdtrc(1, self.statistic))
        return float(special.chdtrc(2 if self.single.family is Exponential else 6, self.statistic))

    def parameter(
        self,
        name: str,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        if name != "share":
            return super().parameter(
                name, confidence=confidence, sides=sides, bounds=bounds, interval=interval
            )
        share = Quantity("parameter", name, lambda d: special.logit(d.parameters[name]), special.expit)
        return self.estimate(share, confidence=confidence, sides=sides, bounds=bounds, interval=interval)

    def estimate(
        self,
        quantity: Quantity,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        if self.is_distinct or quantity.kind == "parameter":
            return super().estimate(
                quantity, confidence=confidence, sides=sides, bounds=bounds, interval=interval
            )
        return self.single.estimate(
            quantity, confidence=confidence, sides=sides, bounds=bounds, interval=interval
        )

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return super().draw(size, generator) if self.is_distinct else self.single.draw(size, generator)

    def membership(self) -> Floats:
        """For each row of the data, the chance that its units belong to the first (weaker) population."""
        chances = first_component_chances(self.distribution, self.data)
        if self.labels and self.data.mode is not None:
            for label, chance in zip(self.labels, (1.0, 0.0), strict=True):
                chances[(self.data.mode == label) & ~self.data.is_suspension] = chance
        return chances

    def __repr__(self) -> str:
        return f"<PopulationFit: {self.distribution}>"


@ignore_float_errors
def first_component_chances(distribution: Shared, data: LifeData) -> Floats:
    """By Bayes' rule, for each row."""

    def log_terms(part: Distribution) -> Floats:
        between = part.log_probability(data.lower, data.upper)
        return np.where(data.is_exact, part.log_density(data.lower), between)

    first = log_terms(distribution.components[0])
    if isinstance(distribution, Mixture):
        second = log_terms(distribution.components[1])
    else:
        second = np.where(data.is_suspension, 0.0, -np.inf)
    odds = special.logit(distribution.share) + first - second
    return np.nan_to_num(special.expit(odds), nan=float(distribution.share))
