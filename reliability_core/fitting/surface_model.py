"""A model whose bounds all come from one likelihood surface."""

from abc import abstractmethod
from functools import cached_property
from typing import Unpack

import numpy as np

from .. import checks
from ..arrays import quietly
from ..bounds.fisher import FisherBounds
from ..bounds.likelihood_ratio import LikelihoodBounds
from ..bounds.method import BoundMethod
from ..distributions import Distribution
from ..estimate import Estimate, one_sided_levels
from ..life_model import BoundOptions, LifeModel, refuse_other_options
from ..quantities import Quantity
from .likelihood import Surface


class SurfaceModel(LifeModel):
    """Has likelihood-ratio and Fisher bounds on every figure."""

    @property
    @abstractmethod
    def surface(self) -> Surface: ...

    @property
    def default_bounds(self) -> str:
        return "likelihood"

    @property
    def family(self) -> type[Distribution]:
        return type(self.distribution)

    @property
    def distribution(self) -> Distribution:
        return self.surface.distribution

    @property
    def parameters(self) -> dict[str, float]:
        return self.distribution.parameters

    @cached_property
    def likelihood_bounds(self) -> BoundMethod:
        return LikelihoodBounds(self.surface)

    @quietly
    def estimate(self, quantity: Quantity, **options: Unpack[BoundOptions]) -> Estimate:
        refuse_other_options(options, "confidence", "sides", "bounds")
        confidence, sides = options.get("confidence", 0.9), options.get("sides", "two")
        levels = one_sided_levels(confidence, sides)
        name = checks.one_of("bounds", options.get("bounds", "auto"), ("auto", "likelihood", "fisher"))
        name = self.default_bounds if name == "auto" else name
        method = self.likelihood_bounds if name == "likelihood" else FisherBounds(self.surface)
        limits = method.limits(quantity, levels)
        value = quantity.of(self.distribution)
        return Estimate(value, limits.get("lower"), limits.get("upper"), confidence, sides, name)

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return self.likelihood_bounds.draw(size, generator)
