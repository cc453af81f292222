"""A fitted S-N curve at one stress, as a model that answers all that a fit answers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Protocol

import numpy as np

from reliability_core.inference.accelerated.model import AcceleratedFit
from reliability_core.inference.bounds.choice import MODIFIED, BoundMethods, ModelKind
from reliability_core.inference.fitting.model import SurfaceModel
from reliability_core.inference.likelihood.canonical import CanonicalParameter
from reliability_core.inference.likelihood.surface import Surface
from reliability_core.inference.likelihood.tangent import TangentModel
from reliability_core.life import quantities
from reliability_core.life.data import LifeData
from reliability_core.life.estimate import Estimate, Side, Sides, one_sided_levels
from reliability_core.life.model import refuse_interval
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats, Indices, Mask, ignore_float_errors, plain

from .crossing import nearest_crossing
from .random_bounds import RandomLimitMethods
from .search import Best
from .tolerance import ToleranceLine

ADJUSTED = "adjusted"
_STRAIGHT = ModelKind((MODIFIED, "likelihood", "fisher"), 2000)
# r* needs a maximum away from the ends of the parameters' range, and a limit is often at 0 or near it.
_BENT = ModelKind(("likelihood", "fisher"), 2000)


class Curve(Protocol):
    """What a life asks of the `FatigueFit` that made it."""

    @property
    def data(self) -> LifeData: ...
    @property
    def model(self) -> str: ...
    @property
    def line(self) -> AcceleratedFit: ...
    @property
    def best(self) -> Best: ...
    @property
    def tolerance(self) -> ToleranceLine: ...
    @property
    def parameter(self) -> Callable[..., Estimate]: ...
    @property
    def fatigue_limit(self) -> Callable[..., Estimate]: ...
    @property
    def stress_for(self) -> Callable[..., Estimate]: ...
    @property
    def adjusted(self) -> Callable[..., Estimate]: ...
    def adjusts(self, bounds: str) -> bool: ...
    def tolerance_method(self, bounds: str) -> str | None: ...


@dataclass(frozen=True, eq=False, repr=False)
class FatigueLife(SurfaceModel):
    """Its distribution holds the whole curve, so its bounds serve any figure of the curve."""

    curve: Curve
    stress: float

    @property
    def data(self) -> LifeData:
        return self.curve.data

    @cached_property
    def surface(self) -> Surface:
        best = self.curve.best
        life_at = partial(best.likelihood.coordinates.life_at, stress=self.stress)
        information = np.linalg.inv(best.axes.T @ best.axes).astype(float)
        return Surface(best.point, life_at, best.likelihood, lambda: information)

    @cached_property
    def bound_methods(self) -> BoundMethods:
        known, others = {"stress": self.stress}, self.curve.best.others
        if self.curve.model == "basquin":
            return BoundMethods(_STRAIGHT, self.data, self.family, self.surface, known, tangent=self._tangent)
        methods = RandomLimitMethods if self.curve.model == "random_limit" else BoundMethods
        return methods(_BENT, self.data, self.family, self.surface, known, others)

    def _tangent(self) -> TangentModel:
        rows, likelihood, surface = self.data.informative, self.curve.best.likelihood, self.surface
        assert rows.stress is not None
        stresses, levels = np.unique(rows.stress, return_inverse=True)
        canonical = CanonicalParameter(
            rows,
            lambda points, level: likelihood.coordinates.life_at(points, stresses[level]),
            surface.mle,
            surface.axes,
            levels,
        )
        return TangentModel(surface.mle, surface.axes, likelihood, canonical, likelihood.rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.curve, self.stress)

    def __repr__(self) -> str:
        return f"<Fatigue life at stress {self.stress:g}: {self.distribution}>"


class LifeOnLine(FatigueLife):
    """Basquin's line is the power regression. A lognormal one has tolerance bounds besides."""

    @cached_property
    def _regression(self) -> SurfaceModel:
        life = self.curve.line.at(self.stress)
        assert isinstance(life, SurfaceModel)
        return life

    @cached_property
    def surface(self) -> Surface:
        return self._regression.surface

    @cached_property
    def bound_methods(self) -> BoundMethods:
        return self._regression.bound_methods

    @property
    def default_bounds(self) -> str:
        return self.curve.tolerance_method("auto") or super().default_bounds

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
        if name := self.curve.tolerance_method(bounds):
            method = self.curve.tolerance.at(np.log(self.stress))
            if method.covers(quantity):
                lower, upper, _ = method.limits(quantity, one_sided_levels(confidence, sides))
                return Estimate(quantity.of(self.distribution), lower, upper, confidence, sides, name)
        return super().estimate(quantity, confidence=confidence, sides=sides, bounds=bounds)


class LifeAboveLimit(FatigueLife):
    """A B-life is infinite where its share of the specimens never fails, and so may its bounds be."""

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
        if quantity.kind == "parameter" and quantity.argument != "stress":
            return self.curve.parameter(quantity.argument, confidence=confidence, sides=sides, bounds=bounds)
        if quantity.kind != "quantile":
            return super().estimate(quantity, confidence=confidence, sides=sides, bounds=bounds)
        value, percents = quantity.of(self.distribution), np.ravel(100 * quantity.argument)
        if self.curve.adjusts(bounds):

            def plain_bound(rows: Mask, side: Side, level: float) -> Floats:
                return self._life_bound(percents[rows], side, level, "likelihood")

            return self.curve.adjusted(value, quantity.argument, plain_bound, confidence, sides)
        name = self.bound_methods.choose(bounds, quantity)[0]
        ends = {
            side: plain(self._life_bound(percents, side, level, name).reshape(quantity.shape))
            for side, level in one_sided_levels(confidence, sides).items()
        }
        return Estimate(value, ends.get("lower"), ends.get("upper"), confidence, sides, name)

    @ignore_float_errors
    def _life_bound(self, percents: Floats, side: Side, level: float, name: str) -> Floats:
        options: dict[str, Any] = {"confidence": level, "sides": side, "bounds": name}
        is_finite = getattr(self.curve.fatigue_limit(percents, **options), side) < self.stress
        has_estimate = np.isfinite(self.distribution.log_quantile(percents / 100))
        found = np.full(len(percents), np.inf)
        if (direct := is_finite & has_estimate).any():
            life = quantities.b_life(self.family, percents[direct])
            found[direct] = self.bound_methods.choose(name)[1].bound(life, side, level)
        # No search can start from an infinite life, so the bound is read off that on the stress.
        if len(rest := percents[is_finite & ~has_estimate]):

            def surplus(log_cycles: Floats, which: Indices) -> Floats:
                stress = self.curve.stress_for(np.exp(log_cycles), rest[which], **options)
                return np.log(np.maximum(getattr(stress, side) / self.stress, 1e-9))

            starts = np.full(len(rest), np.log(self.data.longest_time))
            found[is_finite & ~has_estimate] = np.exp(nearest_crossing(surplus, starts, 0.05, accuracy=1e-5))
        return found
