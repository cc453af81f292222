"""Other open data sets, as a page sets them beside the one in use."""

from collections.abc import Callable
from typing import Any

from reliability_core.errors import DataError
from reliability_core.inference.accelerated.likelihood import rescaled
from reliability_core.life.data import LifeData
from reliability_core.project.choice_kinds import Structured
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import Study
from reliability_core.reading.cells.units import factor


def data_set_names(key: str, label: str, default: Callable[[Study], list[str]]) -> Structured[list[str]]:
    """A choice of several, which follows their renames."""
    return Structured(
        key,
        label,
        default,
        validate=_names,
        named=list,
        renamed=lambda names, old, new: list(dict.fromkeys(new if name == old else name for name in names)),
    )


def _names(value: Any) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(name, str) for name in value):
        raise DataError("The data sets to compare must be a list of names.")
    return list(dict.fromkeys(value))


def other_sets(study: Study) -> list[str]:
    """Those that hold life data."""
    return [name for name in study.project.of_kind(LIVES) if name != study.data_set.name]


def unit_factor(data: LifeData, to: LifeData) -> float | None:
    """None where nothing converts the one's unit to the other's."""
    return factor(data.unit, to.unit) if data.unit and to.unit and data.unit != to.unit else 1.0


def in_unit_of(data: LifeData, other: LifeData) -> LifeData:
    """Units that nothing converts are left for the caller to refuse."""
    by = unit_factor(data, other)
    return data if by in (None, 1.0) else rescaled(data, by).replace(unit=other.unit)
