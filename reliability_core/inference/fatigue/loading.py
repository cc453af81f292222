"""The series of an S-N test: the stress ratios, conditions and groups that each have a curve of their own."""

import re

import numpy as np
from numpy.typing import NDArray

from reliability_core.life import formatting
from reliability_core.life.columns import Values, as_labels
from reliability_core.life.data import LifeData

_RATIO = re.compile(
    r"^\W*r\W*(ratio|value|wert)?\W*$|\b(stress|load|strain|cycle)[ _-]?ratio|\br[ _-]?ratio|verh(ä|ae)ltnis",
    re.IGNORECASE,
)
# Measured ratios scatter round the one that was set.
_SAME_RATIO = 0.025


def ratio_column(data: LifeData) -> str | None:
    """The header of the stress ratio R. Concrete's "stress ratio", a share of its strength, is the stress."""
    others = (name for name in data.columns if name != data.source.stress_column and _RATIO.search(name))
    return next((name for name in others if not np.array_equal(data.columns[name], data.stress)), None)  # type: ignore[arg-type]


def stress_ratios(data: LifeData) -> list[str]:
    """The distinct ones, written out."""
    name = ratio_column(data)
    return [] if name is None else [each for each in dict.fromkeys(_ratios(data.columns[name])) if each]


def series_of(data: LifeData, *, pool_ratios: bool = False) -> NDArray[np.str_] | None:
    """Each row's name, such as "R = 0.1, Temp (°C) = 20". None where all the rows are of one series."""
    ratio = None if pool_ratios else ratio_column(data)
    labels = {} if ratio is None else {"R = ": _ratios(data.columns[ratio])}
    for name in data.source.conditions:
        if name != ratio and name in data.columns:
            labels[f"{name} = "] = list(as_labels(data.columns[name]))
    if data.group is not None and not (ratio and _are_alike(data.group, data.columns[ratio])):
        labels[""] = list(data.group)
    parts: list[list[str]] = []
    for opening, values in labels.items():
        # One that follows from those before it would only lengthen the names.
        if len(set(zip(values, *parts, strict=True))) > max(1, len(set(zip(*parts, strict=True)))):
            parts.append([opening + (value or "not given") for value in values])
    return np.array([", ".join(row) for row in zip(*parts, strict=True)]) if parts else None


def _are_alike(first: Values, second: Values) -> bool:
    """Whether they divide the rows in the same way, as when the group is the ratio over again."""
    first, second = as_labels(first), as_labels(second)
    return len(set(first)) == len(set(second)) == len(set(zip(first, second, strict=True)))


def _ratios(values: Values) -> list[str]:
    if values.dtype.kind != "f":
        return [re.sub(r"^R\s*=\s*", "", str(value)) for value in values]
    distinct = np.unique(values[~np.isnan(values)])
    labels = np.full(len(values), "", dtype=object)
    for alike in np.split(distinct, np.flatnonzero(np.diff(distinct) > _SAME_RATIO) + 1):
        # A long chain of close ratios is no one ratio.
        is_one = len(alike) and alike[-1] - alike[0] <= 2 * _SAME_RATIO
        for same in [alike] if is_one else alike[:, None]:
            labels[np.isin(values, same)] = formatting.number(round(float(np.median(same)), 2))
    return list(labels)
