"""A log's table with its roles, and its columns as names, numbers and days."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted
from reliability_core.life.source import LeftOut
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.cells import dates, words
from reliability_core.reading.layouts.values.days import date_order, read_days
from reliability_core.reading.layouts.values.numbers import Times, read_times
from reliability_core.reading.log import Log
from reliability_core.reading.log.facts import RowLeftOut
from reliability_core.reading.log.phrases import some
from reliability_core.reading.options import pairs_text
from reliability_core.reading.roles.assignment import Roles
from reliability_core.reading.tables.body import Body
from reliability_core.reading.tables.columns import Column

from . import notes
from .options import LogOptions

ONE_SYSTEM = "System"


@dataclass(frozen=True, eq=False)
class Sheet:
    body: Body
    roles: Mapping[Column, str]
    options: LogOptions
    log: Log

    def __len__(self) -> int:
        return len(self.body.rows)

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.body.columns if self.roles.get(column, "ignore") in roles]

    def get(self, *roles: str) -> Column | None:
        """The column with the first of these roles that any has."""
        return next((column for role in roles for column in self.having(role)), None)

    @property
    def free(self) -> list[Column]:
        """Those with something in them, and no role yet."""
        return [column for column in self.body.columns if column not in self.roles and column.texts]

    @property
    def is_counted(self) -> bool:
        """Beside a column of events, a count is that of failures at one time."""
        return bool(self.get("total") or (self.get("count") and not self.get("event")))

    def giving(self, role: str, *columns: Column) -> Sheet:
        return replace(self, roles={**self.roles, **dict.fromkeys(columns, role)})

    def answer(self, role: str, *columns: Column) -> str:
        """The value of `columns` that adds this role to those given."""
        return pairs_text({**self.body.options.columns, **{column.name: role for column in columns}})

    def which(self, question: str, role: str, columns: list[Column], none: str = "") -> AmbiguousDataError:
        choices = {self.answer(role, column): described(column) for column in columns}
        if none:
            choices[self.answer("ignore", *columns)] = none
        return AmbiguousDataError(question, "columns", choices)

    @cached_property
    def shared(self) -> Roles:
        """As the readers of numbers and dates take it. A downtime such as 1:30 is no time of day."""
        columns = tuple(c for c in self.body.columns if self.roles.get(c) not in ("downtime", "gap"))
        return Roles(replace(self.body, columns=columns), {c: self.roles.get(c, "ignore") for c in columns})

    @cached_property
    def titles(self) -> list[str]:
        return [" ".join(cells) for cells in self.body.notes([])]

    @cached_property
    def date_order(self) -> dates.Order:
        return date_order(self.shared, self.log, self.get("date"), self.having("restored"))

    def days(self, column: Column) -> Floats:
        return read_days(self.shared, self.log, column, self.date_order)

    def times(self, column: Column, what: str = "time") -> Times:
        times = read_times(self.shared, self.log, column, what)
        column.refuse(self.log, times.low < 0, f"the {what} {{}} is negative")
        column.refuse(self.log, np.isinf(times.low), f"the {what} “{{}}” is not a number")
        return times

    def numbers(self, column: Column, what: str = "time") -> Times:
        """No ranges, and no marks."""
        times = self.times(column, what)
        column.refuse(self.log, times.low < times.high, f"the {what} “{{}}” is not one number")
        return times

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

    def set_aside(self, rows: Mask | Indices, reason: str) -> None:
        grid, at = self.body.grid, self.body.rows[rows]
        if not len(at):
            return
        at = np.unique(at)
        cells = zip(*(column.take(at).text.to_pylist() for column in grid.cells), strict=True)
        why = reason[0].upper() + reason[1:]
        self.log.add(
            notes.SetAside(counted(len(at), "row"), reason),
            *(
                RowLeftOut(LeftOut(n + 1, why, row))
                for n, row in zip(grid.rows[at].tolist(), cells, strict=True)
            ),
        )


def name_key(name: str) -> str:
    return " ".join(name.casefold().split())


def names_in(column: Column) -> tuple[list[str], Indices]:
    """Names that differ only in case or spacing are one."""
    texts, codes = column.cells.distinct
    first: dict[str, tuple[int, str]] = {}
    places = [
        -1 if words.is_nothing(text) else first.setdefault(name_key(text), (len(first), text))[0]
        for text in texts
    ]
    return [name for _, name in first.values()], np.array(places, dtype=np.intp)[codes]


def described(column: Column) -> str:
    texts = [text for text in column.cells.distinct[0] if text]
    return f"{column.label}: {counted(len(texts), 'value')}, such as {some(t[:30] for t in texts[:3])}"


def greatest(system: Indices, values: Floats, size: int) -> Floats:
    """For each system, with NaN for one that has no value."""
    found = np.full(size, np.nan)
    np.fmax.at(found, system, values)
    return found


def least(system: Indices, values: Floats, size: int) -> Floats:
    return -greatest(system, -values, size)


def steps(system: Indices, values: Floats, by: Floats | None = None) -> Floats:
    """Each row's rise over its system's row before, in the file's order or that of `by`. NaN for a first."""
    order = np.argsort(system, kind="stable") if by is None else np.lexsort((values, by, system))
    order = order[~np.isnan(values if by is None else values + by)[order]]
    found = np.full(len(values), np.nan)
    found[order[1:]] = np.where(np.diff(system[order]) == 0, np.diff(values[order]), np.nan)
    return found


def running_totals(system: Indices, values: Floats) -> Floats:
    """Within each system, in the order given."""
    order = np.argsort(system, kind="stable")
    parts = np.split(values[order], np.flatnonzero(np.diff(system[order])) + 1)
    totals = np.empty(len(values))
    totals[order] = np.concatenate([np.cumsum(part) for part in parts])
    return totals.round(9)


def is_constant(system: Indices, column: Column) -> bool:
    """Whether each system has one value in the column, blanks apart."""
    filled = column.cells.filled
    return not np.nan_to_num(steps(system[filled], column.cells.distinct[1][filled].astype(float))).any()
