"""What a fit of life against one kind of stress answers, whether that was held steady or changed in steps."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life import checks
from reliability_core.life.data import LifeData
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.life.estimate import Estimate, Sides, known_exactly
from reliability_core.life.model import BoundOptions, LifeModel
from reliability_core.life.notebook import ShownInNotebook
from reliability_core.numerics.arrays import ignore_float_errors, plain

from .relations import ARRHENIUS, Relation

if TYPE_CHECKING:
    import pandas as pd

SlopeEstimate = Callable[[float, Sides, str], Estimate]
"""From the confidence, the sides and the method."""


class OneStressFit(ShownInNotebook, ABC):
    data: LifeData
    family: type[LocationScale]
    relation: Relation
    fixed: Mapping[str, float]

    @property
    @abstractmethod
    def slope(self) -> float: ...

    @property
    @abstractmethod
    def _reference(self) -> float:
        """An x among those tested."""

    @property
    @abstractmethod
    def _slope_estimate(self) -> SlopeEstimate: ...

    @abstractmethod
    def _make(self, x: float) -> LifeModel: ...

    @property
    def spread(self) -> float:
        """Of ln T, the same at every stress: sigma, or 1 / shape."""
        return float(self._line.spread)

    @property
    def parameters(self) -> dict[str, float]:
        """The shape or sigma, the slope, and the intercept: ln scale (or mu) = intercept + slope × x."""
        line = self._line
        spread = {name: line.parameters[name] for name in [self.family.spread_parameter] if name}
        intercept = float(line.centre - self.slope * self._reference)
        return {**spread, self.relation.slope_name: self.slope, "intercept": intercept, **self.fixed}

    def at(self, stress: float, *, unit: str | None = None) -> LifeModel:
        """The life at one stress. It answers all that a fit answers."""
        return self._at_x(self._x_of(stress, unit))

    def parameter(
        self, name: str, *, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> Estimate:
        """The slope, by its name, or the shape or sigma."""
        names = [each for each in (self.family.spread_parameter, self.relation.slope_name) if each]
        checks.one_of("the parameter", name, names)
        if name in self.fixed:
            return known_exactly(self.fixed[name], confidence, sides)
        if name == self.relation.slope_name:
            return self._slope_estimate(checks.between("the confidence", confidence, 0, 1), sides, bounds)
        return self._at_x(self._reference).parameter(name, confidence=confidence, sides=sides, bounds=bounds)

    @ignore_float_errors
    def acceleration_factor(
        self,
        stress: float,
        *,
        use: float,
        unit: str | None = None,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
    ) -> Estimate:
        """How many times as long a unit lasts at `use` as at `stress`."""
        gap = self._x_of(use, unit) - self._x_of(stress, unit)
        other: dict[Sides, Sides] = {"lower": "upper", "upper": "lower"} if gap < 0 else {}
        slope = self.parameter(
            self.relation.slope_name, confidence=confidence, sides=other.get(sides, sides), bounds=bounds
        )
        value, *ends = (
            None if s is None else plain(np.exp(gap * s)) for s in (slope.value, slope.lower, slope.upper)
        )
        lower, upper = ends[::-1] if gap < 0 else ends
        return replace(slope, value=value, lower=lower, upper=upper, sides=sides)

    def summary(
        self,
        *,
        use: float | None = None,
        unit: str | None = None,
        percent: float = 10,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
    ) -> pd.DataFrame:
        """The parameters with their bounds and, given the `use` stress, a B-life and the mean life there."""
        from reliability_core.views import notebook

        at_use = None if use is None else self.at(use, unit=unit)
        options: BoundOptions = {"confidence": confidence, "sides": sides, "bounds": bounds}
        return notebook.accelerated_frame(self, at_use, percent, options)

    @property
    def _line(self) -> LocationScale:
        line = self._at_x(self._reference).distribution
        assert isinstance(line, LocationScale)
        return line

    @cached_property
    def _at_x(self) -> Callable[[float], LifeModel]:
        return lru_cache(maxsize=64)(self._make)

    def _x_of(self, stress: float, unit: str | None) -> float:
        x = self.relation.x(stress, unit if self.relation is ARRHENIUS else self.data.stress_unit)
        if np.ndim(x):
            raise DataError("Give one stress at a time.")
        return float(x)

    def __repr__(self) -> str:
        name = type(self).__name__
        return f"<{name}: {self.family.label}, {self.relation.label} relation, slope {self.slope:.6g}>"
