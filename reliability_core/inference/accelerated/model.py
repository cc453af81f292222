"""Life against stress: one line through all the levels, with one shape."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.likelihood import existence
from reliability_core.life import checks
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import FAMILIES
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.life.estimate import Sides
from reliability_core.life.model import LifeModel
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors

from .existence import free_direction, has_plane_through_all
from .likelihood import Plane, best_plane, rescaled
from .one_stress import OneStressFit, SlopeEstimate
from .regression import FARTHEST, fit_carried, sum_estimator, too_far
from .regression import LifeAtStress as LifeAtStress
from .relations import RELATIONS, Relation, written
from .several import SeveralStressesFit, fit_several

if TYPE_CHECKING:
    import plotly.graph_objects as go

LIFE_FAMILIES = ("weibull", "lognormal", "exponential", "loglogistic")


@dataclass(frozen=True, eq=False, repr=False)
class AcceleratedFit(OneStressFit):
    """Made by `fit_accelerated`. For Arrhenius, a stress is in °C unless `unit` says otherwise."""

    data: LifeData
    family: type[LocationScale]
    relation: Relation
    fixed: Mapping[str, float]
    x: Floats
    """The relation's x for each row of the data."""
    _plane: Plane | None
    """None where the slope is known."""

    @property
    def slope(self) -> float:
        return self.fixed[self.relation.slope_name] if self._plane is None else float(self._plane.slopes[0])

    @cached_property
    def log_likelihood(self) -> float:
        if self._plane is not None:
            return self._plane.log_likelihood
        # Each density at the reference stress is spread over a time stretched by the row's factor.
        stretch = (self.data.count * self.data.is_exact) @ (self.slope * (self._reference - self.x))
        return float(self._known_slope_fit(self._reference).log_likelihood + stretch)

    def plot(
        self,
        *,
        use: float | None = None,
        unit: str | None = None,
        percent: float = 10,
        confidence: float = 0.9,
        sides: Sides = "two",
    ) -> go.Figure:
        """Each level and the `use` stress on probability paper. Without one, the legend names a guess."""
        from reliability_core.views import notebook

        return notebook.accelerated_figure(self, use, unit, percent, confidence, sides)

    def centres(self, x: Numbers) -> Numbers:
        """ln scale, or mu, at any values of the relation's x."""
        return self._line.centre + self.slope * (x - self._reference)

    @ignore_float_errors
    def residuals(self) -> LifeData:
        """Each row's times over its fitted scale. If the model holds, they are one sample of scale 1."""
        factors = np.exp(np.clip(-self.centres(self.x), -FARTHEST, FARTHEST))
        return rescaled(self.data, factors).replace(unit=None, stopped=None)

    @cached_property
    def _reference(self) -> float:
        return float(np.median(self.x) if self._plane is None else self._plane.middle[0])

    @cached_property
    def _slope_estimate(self) -> SlopeEstimate:
        """Kept, since every acceleration factor has the slope's bounds."""
        assert self._plane is not None
        return sum_estimator(self.data, self._plane, np.ones(1))

    def _make(self, x: float) -> LifeModel:
        if self._plane is None:
            return self._known_slope_fit(x)
        if abs(self._plane.centre_at(x)) > FARTHEST:
            raise too_far()
        return LifeAtStress(self.data, partial(self._plane.life_surface, x))

    def _known_slope_fit(self, x: float) -> Fit:
        known = {name: value for name, value in self.fixed.items() if name != self.relation.slope_name}
        return fit_carried(self.data, self.family, self.slope * (x - self.x), known)

    def __reduce__(self) -> tuple[Any, ...]:
        return AcceleratedFit, (self.data, self.family, self.relation, self.fixed, self.x, self._plane)


@overload
def fit_accelerated(
    data: LifeData,
    distribution: str = ...,
    *,
    relation: str = ...,
    fixed: Mapping[str, float] | None = ...,
) -> AcceleratedFit: ...


@overload
def fit_accelerated(
    data: LifeData,
    distribution: str = ...,
    *,
    relation: Mapping[str, str],
    fixed: Mapping[str, float] | None = ...,
    interactions: Sequence[Sequence[str]] = ...,
    units: Mapping[str, str] | None = ...,
) -> SeveralStressesFit: ...


def fit_accelerated(
    data: LifeData,
    distribution: str = "weibull",
    *,
    relation: str | Mapping[str, str] = "arrhenius",
    fixed: Mapping[str, float] | None = None,
    interactions: Sequence[Sequence[str]] = (),
    units: Mapping[str, str] | None = None,
) -> AcceleratedFit | SeveralStressesFit:
    """Fit life against one stress or several, with one shape at all stresses.

    Parameters
    ----------
    data : LifeData
        With a `stress` for each row. Temperatures are read in its `stress_unit`, or in °C where it has none.
        Several stresses are in its `columns`.
    distribution : {"weibull", "lognormal", "exponential", "loglogistic"}, default "weibull"
        Of the life at each stress.
    relation : {"arrhenius", "power", "exponential"} or mapping, default "arrhenius"
        Its slope is named "activation_energy", "exponent" or "coefficient". For several stresses, map each
        column's header to one of those relations, "eyring" or "category". Its slope is named by the header.
    fixed : mapping of str to float, optional
        A known slope or shape, such as {"activation_energy": 0.7} or {"shape": 2}.
    interactions : sequence of tuples of str, optional
        For several stresses: the headers of columns whose effects depend on each other.
    units : mapping of str to str, optional
        For several stresses: the unit of a column whose header gives none. A temperature's is otherwise °C.

    Returns
    -------
    AcceleratedFit or SeveralStressesFit
        Its `at(stress)` answers a fit's questions. It also has `parameters`, `log_likelihood`,
        `parameter(name)`, `acceleration_factor(stress, use=...)` and `residuals()`.

    Raises
    ------
    DataError
        If the data has no stresses, or they do not suit the relation.
    FitError
        If the data cannot show the slope or the shape.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([400, 600, 800, 100, 150, 200], stress=[10] * 3 + [20] * 3)
    >>> model = rc.fit_accelerated(data, relation="power")
    >>> round(model.parameters["exponent"], 3), round(model.at(5).b_life(10).value)
    (2.0, 1556)
    >>> cells = {"Temp (°C)": [85, 85, 125, 125, 125, 125], "RH (%)": [85, 85, 85, 85, 60, 60]}
    >>> data = rc.LifeData.from_times([2100, 3300, 240, 350, 610, 980], columns=cells)
    >>> peck = rc.fit_accelerated(data, relation={"Temp (°C)": "arrhenius", "RH (%)": "power"})
    >>> round(peck.parameters["Temp (°C)"], 2), round(peck.parameters["RH (%)"], 1)
    (0.69, 2.9)
    """
    data = as_life_data(data)
    family = FAMILIES[checks.one_of("the distribution", distribution, LIFE_FAMILIES)]
    assert issubclass(family, LocationScale)
    if isinstance(relation, Mapping):
        return fit_several(data, family, relation, interactions, checks.by_name(fixed), units or {})
    if interactions or units:
        raise DataError(
            "Interactions and units are for several stresses. Give the relation of each column, such as "
            'relation={"Temp": "arrhenius", "Volts": "power"}.'
        )
    law = RELATIONS[checks.one_of("the relation", relation, RELATIONS)]
    if data.stress is None:
        raise DataError("The data has no stresses. Give each row the temperature, voltage or load it ran at.")
    known = checked_fixed(family, law, checks.by_name(fixed))
    x = law.x(data.stress, data.stress_unit)
    if law.slope_name in known:
        model = AcceleratedFit(data, family, law, known, x, None)
        _ = model.log_likelihood
        return model
    spread = family.known_line(known)[1]
    if distribution != "exponential":
        existence.refuse_failure_at_zero(data, family)
    _require_two_levels(data, law)
    rows = data.informative
    plane = _best_line(rows, family, law.x(rows.stress, data.stress_unit), spread)
    return AcceleratedFit(data, family, law, known, x, plane)


def _best_line(data: LifeData, family: type[LocationScale], x: Floats, spread: float | None) -> Plane:
    """`data` is informative, with failures at two or more values of x."""
    failed = ~data.is_suspension
    middle, width = np.average(x[failed], weights=data.count[failed]), np.ptp(x[failed])
    u = (x[:, None] - middle) / width
    if free_direction(data, u) is not None:
        raise FitError(
            "The data cannot show how life depends on stress: at every level but one, the units had all "
            "failed by their first check, or none had failed. Give a known activation energy or exponent."
        )
    if spread is None and has_plane_through_all(data, u):
        raise FitError(
            f"There is no {family.label} fit, because the data cannot show how lives spread: one line "
            "passes through every failure. It takes two different failure times at one stress, or a unit "
            "that outlived a failure. Give a known shape, or use the exponential."
        )
    try:
        return best_plane(data, family, x[:, None], np.array([middle]), np.array([[1 / width]]), spread)
    except FitError:
        raise FitError(
            f"There is no {family.label} fit across the stress levels: the likelihood keeps rising as a "
            "parameter runs to 0 or infinity. Give a known shape, activation energy or exponent."
        ) from None


def checked_fixed(family: type[LocationScale], law: Relation, fixed: Mapping[str, float]) -> dict[str, float]:
    known = {}
    for name, value in fixed.items():
        checks.one_of("a fixed parameter", name, [n for n in (law.slope_name, family.spread_parameter) if n])
        slope = name == law.slope_name
        checked = (
            checks.finite(f"the {law.slope_label}", value) if slope else family.check_parameter(name, value)
        )
        known[name] = float(checked)
    return known


def _require_two_levels(data: LifeData, law: Relation) -> None:
    assert data.stress is not None
    levels = np.unique(data.stress[~data.is_suspension & (data.count > 0)])
    if len(levels) < 2:
        seen = (
            f"Units failed only at {written(levels[0], data.stress_unit)}"
            if len(levels)
            else "No unit has failed"
        )
        raise FitError(
            f"{seen}, so the data cannot show how life depends on stress. It takes failures at two or more "
            f"levels. Test longer, or give a known {law.slope_label} from earlier tests of this mechanism."
        )
