"""Other data sets laid over the plot: in its unit, on its paper and by its kind of line."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from reliability_core.errors import ReliabilityError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.nonparametric import PlottingPositions
from reliability_core.life.data import LifeData
from reliability_core.project import DataSet, Study
from reliability_core.project.choices.current_model import (
    FAMILY,
    RANK_FORMULA,
    line_method,
    weibayes_shape,
)
from reliability_core.project.choices.other_data import in_unit_of, unit_factor
from reliability_core.project.choices.plot import overlaid_sets
from reliability_core.views.blocks import Caution, Pointer
from reliability_core.views.charts import style
from reliability_core.views.charts.probability import Series
from reliability_core.views.points import positions_of

# Blue, green and red, the circle and the diamond are the plot's own.
_COLOURS = (style.ORANGE, style.PINK, style.SKY, style.GREY)
_SYMBOLS = ("square", "triangle-up", "triangle-down", "cross")


@dataclass(frozen=True)
class Overlay:
    name: str
    data: LifeData
    """In the plot's unit."""
    positions: PlottingPositions | None
    fit: Fit | None
    """None where it gives no line."""


def overlays(study: Study) -> list[Overlay]:
    return [_overlay(study, other) for other in _chosen(study) if not _refusal(study, other)]


def overlay_series(found: list[Overlay]) -> list[Series]:
    return [
        Series(
            short_name(one.name),
            one.fit.distribution if one.fit else None,
            one.positions,
            suspensions=one.data,
            colour=colour,
            dash=dash,
            symbol=symbol,
        )
        for one, colour, symbol, dash in zip(found, _COLOURS, _SYMBOLS, style.DASHES[1:], strict=False)
    ]


def overlay_remarks(study: Study) -> list[Caution | Pointer]:
    refused = [
        Caution(f"“{other.name}” is not laid over the plot: {reason}", leads=True)
        for other in _chosen(study)
        if (reason := _refusal(study, other))
    ]
    compare = Pointer("Lines can lie apart by chance: test whether these data sets differ", "groups")
    return [*refused, *([compare] if overlays(study) else [])]


def short_name(name: str, longest: int = 40) -> str:
    """Cut in the middle, since files of one series differ at their ends."""
    half = longest // 2
    return name if len(name) <= longest else f"{name[:half]}…{name[1 - half :]}"


def _chosen(study: Study) -> list[DataSet]:
    return [study.project.data_sets[name] for name in overlaid_sets(study)]


def _refusal(study: Study, other: DataSet) -> str:
    if bool(other.data.unit) != bool(study.data.unit):
        unitless = study.data_set if other.data.unit else other
        return f"give the time unit of “{unitless.name}” on the Data page."
    if unit_factor(other.life_data, study.data) is None:
        return f"its {other.data.unit} cannot be converted to {study.unit}."
    return ""


def _overlay(study: Study, other: DataSet) -> Overlay:
    """A known shape is the other's own: Weibayes on a new design is shown beside the old one's free fit."""
    family, method, ranks = study.get(FAMILY), line_method(study), study.get(RANK_FORMULA)
    shape = weibayes_shape(Study(study.project, other), family)
    line = partial(fit, method=method, ranks=ranks, fixed=None if shape is None else {"shape": shape})

    def make() -> Overlay:
        data, found = in_unit_of(other.life_data, study.data), None
        with suppress(ReliabilityError):
            found = line(data, family)
        if found is None or not found.has_estimate:
            return Overlay(other.name, data, positions_of(study, data), None)
        return Overlay(other.name, data, found.positions, found)

    return other.remember(("overlay", study.data.unit, family, method, ranks, shape), make)
