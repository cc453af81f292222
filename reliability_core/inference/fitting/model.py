"""Models fitted by likelihood, whose bounds come from the one chooser."""

from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from reliability_core.inference.bounds.choice import BoundMethods
from reliability_core.inference.bounds.method import BoundMethod
from reliability_core.inference.likelihood.surface import Surface
from reliability_core.life.distributions import Distribution
from reliability_core.life.estimate import Estimate, Sides, known_exactly, one_sided_levels
from reliability_core.life.model import LifeModel, refuse_interval
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats, ignore_float_errors


class LikelihoodModel(LifeModel):
    @property
    @abstractmethod
    def bound_methods(self) -> BoundMethods:
        """Kept, since each method keeps what it has worked out."""

    @property
    def has_estimate(self) -> bool:
        return True

    def along(self, other: "LikelihoodModel") -> Callable[[Floats], Distribution] | None:
        """This model's life at the points of another's surface. None unless they share one likelihood."""
        surface = self.bound_methods.surface
        return surface.distribution_at if surface and other is self else None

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
        refuse_interval(interval)
        levels, methods = one_sided_levels(confidence, sides), self.bound_methods
        name, method = methods.choose(bounds, quantity)
        if quantity.kind == "parameter" and quantity.argument in methods.fixed:
            return known_exactly(methods.fixed[quantity.argument], confidence, sides)
        value = quantity.of(self.distribution) if self.has_estimate else None
        lower, upper, fell_back_to = methods.limits(method, quantity, levels)
        name = fell_back_to or name
        return Estimate(
            value,
            lower,
            upper,
            confidence,
            sides,
            name,
            stopped=methods.stopped(name),
            fell_back=bool(fell_back_to),
        )


class SurfaceModel(LikelihoodModel):
    """One whose distribution is the maximum of its surface."""

    @property
    @abstractmethod
    def surface(self) -> Surface: ...

    @property
    def family(self) -> type[Distribution]:
        return type(self.distribution)

    @property
    def distribution(self) -> Distribution:
        return self.surface.distribution

    @property
    def parameters(self) -> dict[str, float]:
        return self.distribution.parameters

    @property
    def default_bounds(self) -> str:
        return self.bound_methods.choose("auto")[0]

    @property
    def likelihood_bounds(self) -> BoundMethod:
        return self.bound_methods.choose("likelihood")[1]

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return self.likelihood_bounds.draw(size, generator)
