"""Life from readings that each destroy a specimen, so that there are no paths to follow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.accelerated.relations import Relation
from reliability_core.inference.bounds.choice import MODIFIED, BoundMethods, ModelKind
from reliability_core.inference.fitting.model import LikelihoodModel, SurfaceModel
from reliability_core.inference.likelihood.surface import Surface
from reliability_core.inference.likelihood.tangent import TangentModel
from reliability_core.life import checks, formatting, quantities
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution
from reliability_core.life.estimate import Estimate, Sides
from reliability_core.life.model import LifeModel, refuse_interval
from reliability_core.life.readings import Readings
from reliability_core.numerics.arrays import Floats

from .destructive_likelihood import Regression
from .distributions import DestructiveLife
from .lines import ends_of, stress_of_each
from .model import DegradationFit
from .paths import Criterion

_KIND = ModelKind((MODIFIED, "likelihood", "fisher"), 2000)


@dataclass(frozen=True, eq=False, repr=False)
class _OnSurface(SurfaceModel):
    regression: Regression
    distribution_at: Callable[[Floats], Distribution]

    @cached_property
    def surface(self) -> Surface:
        own = self.regression
        return Surface(own.mle, self.distribution_at, own.log_likelihood_at, own.information)

    @cached_property
    def bound_methods(self) -> BoundMethods:
        own, surface = self.regression, self.surface
        # To the chooser, each specimen counts for as much as a failure at a known time.
        weight = LifeData.from_times([1.0], count=[own.specimens])

        def tangent() -> TangentModel:
            return TangentModel(own.mle, surface.axes, own.log_likelihood_at, own.canonical_at, own.specimens)

        return BoundMethods(_KIND, weight, self.family, surface, tangent=tangent)


@dataclass(frozen=True, eq=False, repr=False)
class DestructiveFit(DegradationFit, LikelihoodModel):
    """Its scatter includes the error of measuring, which no destructive test can tell from the rest."""

    method = "destructive"

    regression: Regression

    @property
    def family(self) -> type[DestructiveLife]:
        return DestructiveLife

    @property
    def distribution(self) -> DestructiveLife:
        life = self._life.distribution
        assert isinstance(life, DestructiveLife)
        return life

    @property
    def parameters(self) -> dict[str, float]:
        """On the path's y scale. Until a stress is given, only those that are the same at every stress."""
        if self.relation is None:
            return self.distribution.parameters
        found = self._somewhere.parameters
        if self.needs_stress:
            differs = "start" if self.criterion.path.logs_time else "rate"
            found = {name: value for name, value in found.items() if name != differs}
        return found | {self.relation.slope_name: self._slope.parameters["mu"]}

    @property
    def log_likelihood(self) -> float:
        """Of the readings on the y scale."""
        return float(self.regression.log_likelihood_at(self.regression.mle[None])[0])

    @property
    def bound_methods(self) -> BoundMethods:
        return self._life.bound_methods

    def along(self, other: LikelihoodModel) -> Callable[[Floats], Distribution] | None:
        shared = isinstance(other, DestructiveFit) and other.regression is self.regression
        return self._life.distribution_at if shared else None

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return self._life.draw(size, generator)

    def parameter(
        self,
        name: str,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        refuse_interval(interval)
        checks.one_of("the parameter", name, self.parameters)
        owner: LifeModel = self._somewhere
        if name not in DestructiveLife.parameter_names:
            owner, name = self._slope, "mu"
        quantity = quantities.parameter(owner.family, name)
        return owner.estimate(quantity, confidence=confidence, sides=sides, bounds=bounds)

    @cached_property
    def _life(self) -> _OnSurface:
        x = 0.0 if self.relation is None else self.relation.x(self._at, self.readings.stress_unit)
        life = _OnSurface(self.regression, partial(self.regression.life_at, x))
        if not 1e-250 < abs(life.distribution_at(self.regression.mle).parameters["rate"]) < 1e250:
            raise FitError("The life at that stress is too far from those tested to be written down.")
        return life

    @cached_property
    def _somewhere(self) -> _OnSurface:
        if not self.needs_stress:
            return self._life
        return _OnSurface(self.regression, partial(self.regression.life_at, self.regression.middle))

    @cached_property
    def _slope(self) -> _OnSurface:
        return _OnSurface(self.regression, self.regression.slope_at)


def _one_each(readings: Readings) -> Readings:
    """Repeats on one specimen are no further specimens."""
    if readings.specimens == len(readings):
        return readings
    index, source = readings.specimen_index, readings.source
    told = (
        f"The {len(readings):,} readings are of {readings.specimens:,} specimens, so each one's mean is used."
    )
    return readings.only(ends_of(readings)[0]).changed(
        {
            "reading": np.bincount(index, readings.reading) / np.bincount(index),
            "stress": stress_of_each(readings),
            "source": replace(source, warnings=(*source.warnings, told)),
        }
    )


def fit_destructive(readings: Readings, criterion: Criterion, relation: Relation | None) -> DestructiveFit:
    readings = _one_each(readings)
    regression = Regression(readings, criterion, relation)
    if not regression.life_at(regression.middle, regression.mle).median:
        raise FitError(
            f"The fitted path is past the threshold of {formatting.typed(criterion.threshold)} from the "
            "start. "
            "Check the threshold and the direction."
        )
    return DestructiveFit(readings, criterion, regression, relation=relation)
