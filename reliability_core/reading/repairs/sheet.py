"""A log's table with its roles, and each row's system."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from reliability_core.numerics.arrays import Indices, Mask
from reliability_core.reading.cells import dates
from reliability_core.reading.layouts.values.days import date_order
from reliability_core.reading.other_kinds import sheet as any_kind
from reliability_core.reading.other_kinds.sheet import names_in
from reliability_core.reading.roles.assignment import Roles
from reliability_core.reading.tables.columns import Column

from .options import LogOptions

ONE_SYSTEM = "System"


@dataclass(frozen=True, eq=False)
class Sheet(any_kind.Sheet):
    options: LogOptions

    @property
    def is_counted(self) -> bool:
        """Beside a column of events, a count is that of failures at one time."""
        return bool(self.get("total") or (self.get("count") and not self.get("event")))

    @property
    def has_one_row_each(self) -> bool:
        return 1 < len(self) == len(self.systems[0])

    def without(self, *columns: Column) -> Self:
        """With their roles taken back."""
        return replace(self, roles={c: role for c, role in self.roles.items() if c not in columns})

    @cached_property
    def shared(self) -> Roles:
        """As the readers of numbers and dates take it. A downtime such as 1:30 is no time of day."""
        columns = tuple(c for c in self.body.columns if self.roles.get(c) not in ("downtime", "gap"))
        return Roles(replace(self.body, columns=columns), {c: self.roles.get(c, "ignore") for c in columns})

    @cached_property
    def date_order(self) -> dates.Order:
        return date_order(self.shared, self.log, self.get("date"), self.having("restored"))

    @cached_property
    def systems(self) -> tuple[list[str], Indices]:
        """The names, and each row's place among them, with -1 for a blank."""
        if column := self.get("system"):
            return names_in(column)
        if sections := self.body.table.sections:
            starts = sorted(sections)
            names = [sections[row] or ONE_SYSTEM for row in starts]
            places = np.array([list(dict.fromkeys(names)).index(name) for name in names])
            return list(dict.fromkeys(names)), places[np.searchsorted(starts, self.body.rows, "right") - 1]
        return [ONE_SYSTEM], np.zeros(len(self), dtype=np.intp)

    @cached_property
    def bare_names(self) -> Mask:
        """The rows with nothing but the name of a system that has no other row."""
        system = self.systems[1]
        filled = np.sum([column.cells.filled for column in self.body.columns], axis=0)
        alone = np.bincount(system + 1)[system + 1] == 1
        return np.asarray((filled == 1) & alone & (system >= 0) & bool(self.get("system")))
