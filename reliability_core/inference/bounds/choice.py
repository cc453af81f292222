"""The one chooser: the methods of bounds that a model can use, and the default among them.

A new method is a `BoundMethod`, a property of `BoundMethods`, a line in `_NEEDS`, and a place in the
`methods` of each kind of model that it serves.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import cast

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.likelihood.canonical import stopped_by_a_failure
from reliability_core.inference.likelihood.surface import Surface
from reliability_core.inference.likelihood.tangent import TangentModel
from reliability_core.life import checks
from reliability_core.life.data import LifeData, Stop
from reliability_core.life.distributions import Distribution, Weibull
from reliability_core.life.estimate import Side
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats

from . import exact
from .conditional import ConditionalBounds
from .fisher import FisherBounds
from .method import BoundMethod, Limits
from .modified.method import ModifiedBounds
from .profile.base import ProfileBounds
from .profile.contour import ContourProfile
from .profile.nested import NestedProfile
from .profile.penalised import PenalisedProfile
from .profile.sliced import SlicedProfile

MODIFIED = "modified_likelihood"
_EQUIVARIANT = ("parameter", "quantile", "probability")
_MOST_KEPT = 64
_NEEDS = {
    "exact": exact.NEEDS,
    "conditional": "a Weibull with free parameters, two or more failures at known times, and no truncation",
    MODIFIED: "at least one failure, and a model with no threshold",
    "likelihood": "at least one failure",
    "fisher": "at least one failure and a smooth maximum, which the two-parameter exponential lacks",
}


@dataclass(frozen=True)
class ModelKind:
    methods: tuple[str, ...]
    """Best first."""
    many_failures: int
    """From here on Fisher's bounds are close to the likelihood's and cost far less, so stand in for them."""
    most_parameters: float = inf
    """And beyond this."""


# At 10,000 failures the two differ by about 1% of the interval. The other limits keep a page quick.
ONE_FAMILY = ModelKind(("exact", "conditional", MODIFIED, "likelihood", "fisher"), 10_000)
REGRESSION = ModelKind((MODIFIED, "likelihood", "fisher"), 2000, most_parameters=20)
"""Its surface's first coordinates have no bearing on the distribution."""
COMPETING_RISKS = ModelKind((MODIFIED, "likelihood", "fisher"), 500, most_parameters=8)
MIXTURE = ModelKind(("likelihood", "fisher"), 2000)
USAGE = ModelKind(("likelihood", "fisher"), 10_000)


@dataclass(frozen=True, eq=False)
class BoundMethods:
    """Each method is None where it does not apply, and is set up when first asked for."""

    kind: ModelKind
    data: LifeData
    family: type[Distribution]
    surface: Surface | None
    """The whole model's likelihood, with nothing profiled out. None where no unit has failed."""
    fixed: Mapping[str, float] = field(default_factory=dict)
    other_maxima: Floats | None = None
    """Further local maxima of the surface."""
    tangent: Callable[[], TangentModel | None] | None = None
    """Makes what r* needs, in the surface's coordinates."""
    nuisance: int = 1
    """For a regression: how many such coordinates there are."""
    _kept: dict[Hashable, Limits] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def exact(self) -> BoundMethod | None:
        return (
            exact.exact_bounds(self.data, self.family, self.fixed) if "exact" in self.kind.methods else None
        )

    @cached_property
    def conditional(self) -> ConditionalBounds | None:
        data, surface = self.data, self.surface
        if "conditional" not in self.kind.methods or self.family is not Weibull or surface is None:
            return None
        suits = data.failures > 1 and not (self.fixed or data.has_intervals or data.is_truncated)
        return ConditionalBounds(data, surface.distribution) if suits else None

    @cached_property
    def modified_likelihood(self) -> ModifiedBounds | None:
        tangent = self.tangent() if self.tangent else None
        if tangent is None or self.surface is None:
            return None
        return ModifiedBounds(self.surface, tangent, lambda: cast(ProfileBounds, self.likelihood))

    @cached_property
    def likelihood(self) -> ProfileBounds | None:
        """The quickest that suits. The penalised engine is 2 to 7 times slower, and fails on thresholds."""
        surface = self.surface
        if surface is None:
            return None
        if self.kind is REGRESSION:
            return NestedProfile(surface, self.nuisance)
        if surface.profile:
            return SlicedProfile(surface, surface.profile)
        if self.kind in (ONE_FAMILY, USAGE) and len(surface.mle) <= 2:
            return ContourProfile(surface)
        return PenalisedProfile(surface, self.other_maxima)

    @cached_property
    def fisher(self) -> FisherBounds | None:
        return FisherBounds(self.surface) if self.surface and self.surface.smooth else None

    def available(self, quantity: Quantity | None = None) -> list[str]:
        """Their names, the default first."""
        default = self.choose("auto", quantity)[0]
        return [default, *(n for n in self.kind.methods if n != default and self._method(n, quantity))]

    def choose(self, bounds: str, quantity: Quantity | None = None) -> tuple[str, BoundMethod]:
        checks.one_of("bounds", bounds, ("auto", *self.kind.methods))
        for name in self._by_default(quantity) if bounds == "auto" else [bounds]:
            if method := self._method(name, quantity):
                return name, method
        label = name.replace("_", " ")
        if getattr(self, name):
            raise FitError(f"There are no {label} bounds on this figure. The default bounds cover it.")
        raise FitError(f"{label.capitalize()} bounds need {_NEEDS[name]}. The default bounds suit this data.")

    def limits(self, method: BoundMethod, quantity: Quantity, levels: Mapping[Side, float]) -> Limits:
        """A single figure's are kept, since each click and each page asks for them again."""
        if quantity.key is None:
            return method.limits(quantity, levels)
        key = type(method), quantity.key, *levels.items()
        if (found := self._kept.get(key)) is None:
            if len(self._kept) >= _MOST_KEPT:
                self._kept.clear()
            found = self._kept[key] = method.limits(quantity, levels)
        return found

    def stopped(self, name: str) -> Stop | None:
        """How a method takes the test to have stopped. None where that has no bearing on it."""
        data = self.data
        if name in ("likelihood", "fisher") or not (data.suspensions and data.count @ data.is_exact):
            return None
        return "failure" if self._stopped_at_failure else "time"

    @cached_property
    def _stopped_at_failure(self) -> bool:
        data = self.data.informative
        if self.kind is not REGRESSION or data.stress is None or data.stopped_at_failure:
            return data.stopped_at_failure
        return bool(stopped_by_a_failure(data, np.unique(data.stress, return_inverse=True)[1]).any())

    def for_draws(self) -> BoundMethod:
        """r* bounds one figure at a time, and is no distribution of the parameters."""
        return next(filter(None, (self._method(name, None) for name in self._affordable if name != MODIFIED)))

    def _by_default(self, quantity: Quantity | None) -> list[str]:
        """The conditional method is a default only for the tests and figures for which it was derived."""
        derived = self.data.stopped_at_failure and (quantity is None or quantity.kind in _EQUIVARIANT)
        return [name for name in self._affordable if name != "conditional" or derived]

    @cached_property
    def _affordable(self) -> list[str]:
        costly = (MODIFIED, "likelihood") if self._likelihood_is_costly and self.fisher else ()
        return [name for name in self.kind.methods if name not in costly]

    @property
    def _likelihood_is_costly(self) -> bool:
        parameters = len(self.surface.mle) if self.surface else 0
        return self.data.failures >= self.kind.many_failures or parameters > self.kind.most_parameters

    def _method(self, name: str, quantity: Quantity | None) -> BoundMethod | None:
        method: BoundMethod | None = getattr(self, name)
        return method if method and (quantity is None or method.covers(quantity)) else None
