"""A fit for every label of a column, however many there are."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.likelihood.location_scale import known_weibull_shape
from reliability_core.life import checks
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import FAMILIES, Distribution, Weibull
from reliability_core.life.estimate import Estimate, Sides, failure_pattern, one_sided_levels
from reliability_core.numerics.arrays import ignore_float_errors

from .comparison import fit_group
from .excess import Excess, rank_by_excess
from .labels import each_label, grouped_by

if TYPE_CHECKING:
    import pandas as pd

# With fewer failures, a fitted shape is mostly noise and runs high.
FAILURES_TO_LEND_A_SHAPE = 5
B_LIFE = "b_life"


@dataclass(frozen=True)
class LabelFit:
    data: LifeData
    own: Fit | None
    reason: str = ""
    """Why it has no fit of its own."""
    assumed: Fit | None = None
    """In that case, a Weibull of the assumed shape, if even that exists."""


@dataclass(frozen=True)
class EachFit:
    labels: Mapping[str, LabelFit]
    family: type[Distribution]
    assumed_shape: float
    lenders: int | None
    """How many labels' shapes that is the median of. With none it is 1. None where it was given."""


@dataclass(frozen=True)
class LabelBounds:
    estimates: Mapping[str, Estimate]
    """By the name of a parameter, or B_LIFE."""
    pattern: str = ""
    reason: str = ""
    """Why some are missing."""


def fit_each(
    data: LifeData,
    distribution: str = "weibull",
    *,
    by: str | None = None,
    percent: float = 10,
    period: float | None = None,
    confidence: float = 0.9,
    sides: Sides = "two",
    with_bounds: bool = True,
    fixed: Mapping[str, float] | None = None,
    assumed_shape: float | None = None,
) -> pd.DataFrame:
    """Fit every part, lot or supplier on its own, and rank them by their failures at like ages.

    Where all are alike, the chance that any is called `worse` is at most about 1 - `confidence`.

    Parameters
    ----------
    data : LifeData
        With a label for each row.
    distribution : str, default "weibull"
        A name in `FAMILIES`, fitted by maximum likelihood.
    by : str, optional
        A header in `data.columns`. Unless given, the labels are `data.group`.
    percent : float, default 10
        The percent failed by the B-life.
    period : float, optional
        Adds `next_period`: the failures expected if each running unit runs this much longer.
    confidence : float, default 0.9
        Of each label's own bounds, and of the ranking for all labels together.
    sides : {"two", "lower", "upper"}, default "two"
        The bounds to give. The Weibull shape's are always two-sided.
    with_bounds : bool, default True
        False leaves out the fits' bounds and the `pattern`, which take nearly all of the time.
    fixed : mapping of str to float, optional
        Known parameters, such as {"shape": 2}.
    assumed_shape : float, optional
        The Weibull shape for labels with too few failures. Unless given, the median shape of the labels
        with five failures or more, or 1 if there is none. A shape that the model fixes comes before it.

    Returns
    -------
    pandas.DataFrame
        Indexed by label, as text, with those that are `worse` first. It has `units`, `failures`, each
        parameter and `b_life` with their `_lower` and `_upper` bounds, `pattern`, and the ranking's
        `expected_if_alike`, `ratio` and `ratio_lower`. A label with no fit has its `reason`, and a
        `b_life_lower` from its `assumed_shape`. What the data does not give is NaN.

    Raises
    ------
    DataError
        If there is no such column, or an argument is not valid.

    Examples
    --------
    >>> import reliability_core as rc
    >>> part = ["seal"] * 5 + ["pump"] * 2 + ["pump", "valve"]
    >>> data = rc.LifeData.from_times(
    ...     [110, 190, 260, 340, 480, 700, 950], [1000, 1000], count=[1] * 7 + [20, 8], columns={"Part": part}
    ... )
    >>> table = rc.fit_each(data, "weibull", by="Part")
    >>> table["worse"].to_dict()
    {'seal': True, 'pump': False, 'valve': False}
    >>> table.loc["valve", "reason"]
    'No unit has failed.'
    """
    data = grouped_by(as_life_data(data), by)
    percent = float(checks.between("the percent failed", percent, 0, 100))
    period = None if period is None else float(checks.positive("the period", period))
    one_sided_levels(confidence, sides)
    fits = fit_labels(data, distribution, fixed, assumed_shape)
    ranking: Mapping[str, Excess] = {}
    with suppress(FitError):
        ranking = rank_by_excess(data, confidence)
    bounds = None
    if with_bounds:
        bounds = {name: bounds_of(each, percent, confidence, sides) for name, each in fits.labels.items()}
    return table_of(fits, ranking, bounds, percent, period).rename_axis(by or "group")


def fit_labels(
    data: LifeData, distribution: str, fixed: Mapping[str, float] | None, assumed_shape: float | None
) -> EachFit:
    family = FAMILIES[checks.one_of("the distribution", distribution, FAMILIES)]
    # Wrong arguments are refused even where no label gets as far as a fit.
    with suppress(FitError):
        fit(LifeData.from_times(suspensions=[1.0]), distribution, fixed=fixed)
    if assumed_shape is not None:
        assumed_shape = float(checks.positive("the assumed shape", assumed_shape))
    labels = {name: _own_fit(rows, distribution, fixed) for name, rows in each_label(data).items()}
    shape, lenders = known_weibull_shape(family, fixed or {}) or assumed_shape, None
    if shape is None:
        shape, lenders = _typical_shape(labels)
    for name, each in labels.items():
        if each.own is None and each.data.units:
            with suppress(FitError):
                assumed = fit(each.data, "weibull", fixed={"shape": shape})
                labels[name] = LabelFit(each.data, None, each.reason, assumed)
    return EachFit(labels, family, shape, lenders)


def _own_fit(data: LifeData, distribution: str, fixed: Mapping[str, float] | None) -> LabelFit:
    if not data.units:
        return LabelFit(data, None, "No unit has run yet.")
    try:
        return LabelFit(data, fit_group(data, distribution, fixed))
    except FitError as error:
        return LabelFit(data, None, str(error))


def _typical_shape(labels: Mapping[str, LabelFit]) -> tuple[float, int]:
    """Rounded, so that the figure which is quoted gives the same bound when it is typed in."""
    shapes = []
    for each in labels.values():
        if each.data.failures >= FAILURES_TO_LEND_A_SHAPE:
            with suppress(FitError):
                found = each.own if each.own and each.own.family is Weibull else fit(each.data, "weibull")
                shapes.append(found.parameters["shape"])
    return (float(f"{np.median(shapes):.2g}") if shapes else 1.0), len(shapes)


def bounds_of(label: LabelFit, percent: float, confidence: float, sides: Sides) -> LabelBounds:
    """The default ones, as on the label's own plot."""
    estimates: dict[str, Estimate] = {}
    try:
        if label.assumed is not None:
            side: Sides = "two" if sides == "two" else "lower"
            estimates[B_LIFE] = label.assumed.b_life(percent, confidence=confidence, sides=side)
        if (own := label.own) is None:
            return LabelBounds(estimates)
        estimates[B_LIFE] = own.b_life(percent, confidence=confidence, sides=sides)
        judged = "shape" if own.family is Weibull and "shape" not in own.fixed else None
        for name in own.family.parameter_names:
            estimates[name] = own.parameter(
                name, confidence=confidence, sides="two" if name == judged else sides
            )
    except FitError as error:
        return LabelBounds(estimates, reason=str(error))
    return LabelBounds(estimates, failure_pattern(estimates[judged]) if judged else "")


@ignore_float_errors
def failures_in_next(period: float, model: Fit | None) -> float:
    """Among the units now running, none of them replaced. NaN where there is no estimate of life."""
    if model is None or not model.has_estimate:
        return np.nan
    data, life = model.data, model.distribution
    ages = data.lower[data.is_suspension]
    chances = -np.expm1(life.log_reliability(ages + period) - life.log_reliability(ages))
    return float(data.count[data.is_suspension] @ np.nan_to_num(chances, nan=1.0))


def table_of(
    fits: EachFit,
    ranking: Mapping[str, Excess],
    bounds: Mapping[str, LabelBounds] | None,
    percent: float,
    period: float | None,
) -> pd.DataFrame:
    """With no `ranking`, the labels keep their order and its columns are blank."""
    import pandas as pd

    rows = {}
    for name in ranking or fits.labels:
        label, excess, bounded = fits.labels[name], ranking.get(name), bounds[name] if bounds else None
        row: dict[str, Any] = {"units": label.data.units, "failures": label.data.failures}
        row |= _figures(label, fits.family, bounded, percent)
        if period is not None:
            row["next_period"] = failures_in_next(period, label.own or label.assumed)
        rows[name] = row | {
            "expected_if_alike": excess.expected if excess else np.nan,
            "ratio": excess.ratio if excess else np.nan,
            "ratio_lower": excess.lower if excess else np.nan,
            "worse": excess.worse if excess else pd.NA,
            "assumed_shape": fits.assumed_shape if label.assumed else np.nan,
            "reason": label.reason or (bounded.reason if bounded else ""),
        }
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows)))


def _figures(
    label: LabelFit, family: type[Distribution], bounds: LabelBounds | None, percent: float
) -> dict[str, Any]:
    own, cells = label.own, dict[str, Any]()
    values = own.parameters | {B_LIFE: float(own.distribution.quantile(percent / 100))} if own else {}
    for name in (*family.parameter_names, B_LIFE):
        cells[name] = values.get(name, np.nan)
        if bounds is not None:
            found = bounds.estimates.get(name)
            ends = (found.lower, found.upper if own else None) if found else (None, None)
            cells[f"{name}_lower"], cells[f"{name}_upper"] = (np.nan if end is None else end for end in ends)
    return cells if bounds is None else cells | {"pattern": bounds.pattern}
