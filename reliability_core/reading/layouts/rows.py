"""Rows of life data that still know where in the table they came from."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import DataError
from reliability_core.life.columns import Columns
from reliability_core.life.formatting import listed
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import units
from reliability_core.reading.cells.grid import Indices

from .kept import joined_columns


@dataclass(frozen=True, eq=False)
class Rows:
    at: Indices
    """For each row, its position among the rows of the table."""
    lower: Floats
    upper: Floats
    count: Floats
    unit: str | None = None
    extras: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """Further columns of LifeData, by name."""
    stress_unit: str | None = None
    kept: Columns = field(default_factory=lambda: Columns({}, 0))
    stress_column: str = ""
    conditions: tuple[str, ...] = ()
    stress_measure: str = ""
    """These three are as in `Source`."""

    def select(self, keep: Mask) -> Rows:
        if keep.all():
            return self
        extras = {name: values[keep] for name, values in self.extras.items()}
        return replace(
            self,
            at=self.at[keep],
            lower=self.lower[keep],
            upper=self.upper[keep],
            count=self.count[keep],
            extras=extras,
            kept=self.kept.select(keep),
        )

    def adding(self, **extras: NDArray[Any]) -> Rows:
        return replace(self, extras={**self.extras, **extras})

    @property
    def failed(self) -> Mask:
        return np.isfinite(self.upper)


_ABSENT = {"mode": "", "group": "", "stress": np.nan, "truncated_below": 0.0, "truncated_above": np.inf}


def joined(parts: list[Rows]) -> Rows:
    """All the rows, one part after another. They must share a unit."""
    if len(parts) == 1:
        return parts[0]

    def column(part: Rows, name: str) -> NDArray[Any]:
        absent = _ABSENT[name]
        return part.extras.get(name, np.full(len(part.at), absent, dtype=object if absent == "" else float))

    names = {name for part in parts for name in part.extras}
    return Rows(
        np.concatenate([part.at for part in parts]),
        np.concatenate([part.lower for part in parts]),
        np.concatenate([part.upper for part in parts]),
        np.concatenate([part.count for part in parts]),
        next((part.unit for part in parts if part.unit), None),
        {name: np.concatenate([column(part, name) for part in parts]) for name in names},
        next((part.stress_unit for part in parts if part.stress_unit), None),
        joined_columns([part.kept for part in parts], [len(part.at) for part in parts]),
        _shared(part.stress_column for part in parts),
        tuple(dict.fromkeys(name for part in parts for name in part.conditions)),
        _one_measure(parts),
    )


def _shared(names: Iterable[str]) -> str:
    found = set(names)
    return found.pop() if len(found) == 1 else ""


def _one_measure(parts: list[Rows]) -> str:
    stated = sorted({part.stress_measure for part in parts} - {"", "unstated"})
    if len(stated) > 1:
        raise DataError(f"The lists give the stress's {listed(stated)}, which differ. Read one at a time.")
    return stated[0] if stated else _shared(part.stress_measure for part in parts)


def in_one_unit(parts: list[Rows]) -> Rows:
    """Joined, in the first unit that is named."""
    found = list(dict.fromkeys(part.unit for part in parts if part.unit))
    rows = joined([_converted(part, found) for part in parts])
    if "stress" in rows.extras and np.isnan(rows.extras["stress"]).any():
        extras = {name: values for name, values in rows.extras.items() if name != "stress"}
        return replace(rows, extras=extras, stress_measure="")
    return rows


def _converted(part: Rows, found: list[str]) -> Rows:
    factor = units.factor(part.unit, found[0]) if part.unit else 1
    if factor is None:
        raise DataError(f"The lists are in {listed(found)}, which cannot be converted. Read one at a time.")
    if factor == 1:
        return part
    edges = {name: edge * factor for name, edge in part.extras.items() if "truncated" in name}
    return replace(part, lower=part.lower * factor, upper=part.upper * factor).adding(**edges)
