"""What the three methods of fitting degradation have in common."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.accelerated.relations import (
    ARRHENIUS,
    Relation,
    from_celsius,
    temperature_unit,
    to_celsius,
)
from reliability_core.life import formatting
from reliability_core.life.estimate import Sides
from reliability_core.life.model import LifeModel
from reliability_core.life.readings import Readings

from .paths import Criterion

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

METHODS = {
    "pseudo_times": "pseudo-failure times",
    "random_slope": "the random-slope model",
    "destructive": "the destructive-test model",
}


@dataclass(frozen=True, eq=False, repr=False)
class DegradationFit(LifeModel):
    """The time that a unit takes to reach the threshold, made by `fit_degradation`.

    It answers all that a fit answers. Where the specimens aged at different stresses, ask `at(stress)`.
    """

    method: ClassVar[str]

    readings: Readings
    criterion: Criterion
    relation: Relation | None = field(default=None, kw_only=True)
    stress: float | None = field(default=None, kw_only=True)
    """Where `at` has put it, in the readings' own unit."""

    @property
    @abstractmethod
    def parameters(self) -> dict[str, float]: ...

    @property
    @abstractmethod
    def log_likelihood(self) -> float: ...

    @property
    def unit(self) -> str | None:
        """Of time, by which a system refuses blocks in different units."""
        return self.readings.unit

    @property
    def needs_stress(self) -> bool:
        return self.relation is not None and self.stress is None

    @property
    def slope(self) -> float:
        """Of ln life against the relation's x: the activation energy, exponent or coefficient."""
        if self.relation is None:
            raise FitError("This fit is for one stress, so it has no slope against stress.")
        return replace(self, stress=None).parameters[self.relation.slope_name]

    def at(self, stress: float, *, unit: str | None = None) -> Self:
        """The life at one stress. For Arrhenius, that is in °C unless `unit` says otherwise."""
        if self.relation is None:
            raise FitError("This fit is for one stress, so it cannot give the life at another.")
        own = self.readings.stress_unit
        if np.ndim(self.relation.x(stress, unit if self.relation is ARRHENIUS else own)):
            raise DataError("Give one stress at a time.")
        given, wanted = (temperature_unit(each) or "°C" for each in (unit, own))
        if self.relation is ARRHENIUS and given != wanted:
            stress = from_celsius(to_celsius(stress, given), wanted)
        return replace(self, stress=float(stress))

    def summary(
        self, *, percent: float = 10, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> pd.DataFrame:
        """The parameters and, at one stress, a B-life and the mean life, with their bounds."""
        from reliability_core.views import notebook

        return notebook.degradation_frame(
            self, percent, {"confidence": confidence, "sides": sides, "bounds": bounds}
        )

    def plot(self, *, percent: float = 10, confidence: float = 0.9, sides: Sides = "two") -> go.Figure:
        """The readings, their paths to the threshold, and the B-life."""
        from reliability_core.views import notebook

        return notebook.degradation_figure(self, percent, confidence, sides)

    @cached_property
    def _at(self) -> float:
        """The stress, for the questions that need one."""
        if self.stress is None:
            raise FitError(
                "The specimens aged at different stresses. Ask for the life at one, with at(stress)."
            )
        return self.stress

    def __reduce__(self) -> tuple[Any, ...]:
        """Without what the bounds have kept, which holds local functions."""
        return object.__new__, (type(self),), {each.name: getattr(self, each.name) for each in fields(self)}

    def __repr__(self) -> str:
        criterion = self.criterion
        at = "" if self.stress is None else f", at stress {self.stress:g}"
        return (
            f"<DegradationFit by {METHODS[self.method]}: {criterion.path.label} path, "
            f"{criterion.direction} to {formatting.typed(criterion.threshold)}{at}>"
        )
