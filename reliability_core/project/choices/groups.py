"""Which groups are compared, and the comparison itself."""

from functools import partial

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.groups.comparison import (
    MOST_GROUPS,
    GroupComparison,
    compare_groups,
    group_data,
    group_names,
)
from reliability_core.inference.groups.labels import grouped_by
from reliability_core.life.data import LifeData
from reliability_core.life.formatting import round_number
from reliability_core.life.model import LifeModel
from reliability_core.project.choice_kinds import Number, Option, OptionalNumber, Text
from reliability_core.project.conditions import is_blank, role_column
from reliability_core.project.data_set import DataSet
from reliability_core.project.study import Study

from .current_model import FAMILY, KNOWN_SHAPE, PERCENT
from .offered import OfferedModel
from .other_data import data_set_names, in_unit_of, other_sets, unit_factor


def _comparable_sets(study: Study) -> list[str]:
    """Those of other units, whose times can be put in this one's unit."""
    if fleet_of(study):
        return []  # Parts that were opened for their plots are no comparison.
    own = study.data_set
    others = (d for d in study.project.data_sets.values() if d.name != own.name and not own.shares_units(d))
    return [d.name for d in others if unit_factor(d.data, study.data) is not None][: MOST_GROUPS - 1]


def _default_period(study: Study) -> float:
    """That of the inspections, where they are regular. Else about a twelfth of the greatest age."""
    data = study.data
    widths = np.unique((data.upper - data.lower)[data.is_interval])
    return float(widths[0]) if len(widths) == 1 else round_number((data.longest_time or 12) / 12)


SOURCE = Option(
    "groups.source",
    "Compare",
    "column",
    options={"column": "The groups in this data", "sets": "This with other data sets"},
)
DATA_SETS = data_set_names("groups.data_sets", "Compare with", _comparable_sets)
COLUMN = Text("groups.column", "Group by", "")
PERIOD = Number(
    "groups.period",
    "Next period",
    _default_period,
    help="How much longer each running unit will run, such as its use in a month.",
    is_time=True,
)
ASSUMED_SHAPE = OptionalNumber(
    "groups.assumed_shape",
    "Shape β where a group has no fit",
    None,
    help="In the table of every group, one with too few failures gets its bound from this Weibull shape.",
)
CHOICES = (SOURCE, DATA_SETS, COLUMN, PERIOD, ASSUMED_SHAPE)


def other_columns(study: Study) -> list[str]:
    """Those that could group the units in place of the data's own group column."""

    def find() -> list[str]:
        taken = {role_column(study.data, role) for role in ("group", "mode", "stress")}
        return [name for name in study.data.columns if name not in taken and _has_labels(study.data, name)]

    return study.data_set.remember("grouping columns", find)


def _has_labels(data: LifeData, name: str) -> bool:
    """Serial numbers are not shared, and readings that repeat by chance are not whole numbers."""
    values = data.columns[name]
    filled = ~is_blank(values)
    distinct = len(set(values[filled].tolist()))
    is_measured = values.dtype.kind == "f" and distinct > MOST_GROUPS and bool((values[filled] % 1).any())
    return 2 <= distinct <= int(data.count @ filled) / 2 and not is_measured


def chosen_column(study: Study) -> str | None:
    """None for the data's own group column, which also stands in for one that has gone."""
    name = study.get(COLUMN)
    return name if name and name in other_columns(study) else None


def column_title(study: Study) -> str:
    return chosen_column(study) or role_column(study.data, "group") or "Group"


def grouped(study: Study) -> LifeData:
    """The data, with the chosen column as its groups."""
    if (name := chosen_column(study)) is None:
        return study.data
    return study.data_set.remember(("grouped by", name), lambda: grouped_by(study.data, name))


def group_count(study: Study) -> int:
    key = ("group count", chosen_column(study))
    return study.data_set.remember(key, lambda: len(group_names(grouped(study))))


def has_groups(study: Study) -> bool:
    return group_count(study) > 1


def is_fleet(study: Study) -> bool:
    """With too many groups to compare in pairs, each is compared with them all."""
    return from_column(study) and group_count(study) > MOST_GROUPS


def fleet_of(study: Study) -> DataSet | None:
    """The open data set of many groups that this one is a subset of."""
    whole = study.project.whole_of(study.data_set)
    is_part = whole is not study.data_set and group_count(Study(study.project, whole)) > MOST_GROUPS
    return whole if is_part else None


def from_column(study: Study) -> bool:
    return has_groups(study) and (study.get(SOURCE) == "column" or not other_sets(study))


def chosen_sets(study: Study) -> list[str]:
    """Those still open."""
    return [name for name in study.get(DATA_SETS) if name in other_sets(study)]


def model_of(study: Study) -> tuple[str, dict[str, float] | None]:
    family, shape = study.get(FAMILY), study.get(KNOWN_SHAPE)
    return family, {"shape": shape} if family == "weibull" and shape is not None else None


def comparison_of(study: Study) -> GroupComparison:
    family, fixed = model_of(study)
    percent, confidence = study.get(PERCENT), study.confidence
    others = () if from_column(study) else tuple(study.project.data_sets[n] for n in chosen_sets(study))
    if not from_column(study) and not others:
        raise DataError(
            "There is nothing to compare this data with. It needs a column that names each unit's group, "
            "such as its supplier or batch, or a second data set: open one on the Data page and choose "
            "it here."
        )

    def compare() -> GroupComparison:
        sets = {d.name: in_unit_of(d.data, study.data) for d in (study.data_set, *others)}
        data = sets if others else grouped(study)
        return compare_groups(data, family, percent=percent, confidence=confidence, fixed=fixed)

    key = ("groups", others, chosen_column(study), family, repr(fixed), percent, confidence)
    return study.data_set.remember(key, compare)


def offered_models(study: Study) -> list[OfferedModel]:
    names = study.data_set.remember("group names", lambda: group_names(study.data))
    if not 2 <= len(names) <= MOST_GROUPS:
        return []
    return [OfferedModel(f"group:{name}", f"Group {name}", partial(_fit, study, name)) for name in names]


def _fit(study: Study, name: str) -> LifeModel:
    family, fixed = model_of(study)
    fits: dict[str, LifeModel] = study.data_set.remember(("group fits", family, repr(fixed)), dict)
    if name not in fits:
        try:
            fits[name] = fit(group_data(study.data, name), family, fixed=fixed)
        except FitError as error:
            raise FitError(f"Group “{name}”: {error}") from None
    return fits[name]
