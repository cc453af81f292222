"""A table with its roles, and its columns as names, numbers and days."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.life.source import LeftOut
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.cells import dates, numbers, words
from reliability_core.reading.cells.grid import Cells
from reliability_core.reading.doubts.uncertain_cells import check_uncertain_cells
from reliability_core.reading.layouts.values.days import date_order, read_days
from reliability_core.reading.layouts.values.decimals import decimal_mark
from reliability_core.reading.layouts.values.numbers import Times, plain_numbers, read_times
from reliability_core.reading.log import Log
from reliability_core.reading.log.facts import RowLeftOut
from reliability_core.reading.log.phrases import some
from reliability_core.reading.options import pairs_text
from reliability_core.reading.result import TableReading
from reliability_core.reading.roles.assignment import Roles
from reliability_core.reading.tables.body import Body
from reliability_core.reading.tables.columns import Column

from . import notes


@dataclass(frozen=True, eq=False)
class Sheet:
    """A reader's own adds its options, and what follows from its roles."""

    body: Body
    roles: Mapping[Column, str]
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

    def giving(self, role: str, *columns: Column) -> Self:
        return replace(self, roles={**self.roles, **dict.fromkeys(columns, role)})

    def answer(self, role: str, *columns: Column) -> str:
        """The value of `columns` that adds this role to those given."""
        return pairs_text({**self.body.options.columns, **{column.name: role for column in columns}})

    def which(self, question: str, role: str, columns: list[Column], none: str = "") -> AmbiguousDataError:
        choices = {self.answer(role, column): described(column) for column in columns}
        if none:
            choices[self.answer("ignore", *columns)] = none
        return AmbiguousDataError(question, "columns", choices)

    def with_chosen(self, roles: Mapping[str, str], shared: Collection[str]) -> Self:
        """With the roles that the user gave. Several columns may have one of the `shared`."""
        sheet, body = self, self.body
        for name in body.options.columns:
            if body.column_named(name) is None:
                raise DataError(
                    f"There is no column “{name}”. There are: {some(c.label for c in body.columns)}."
                )
        for column in (column for column in body.columns if column.chosen):
            if column.chosen not in shared and sheet.get(column.chosen):
                raise DataError(f"Only one column can be the {roles[column.chosen]}.")
            sheet = sheet.giving(column.chosen, column)
        return sheet

    def reading(self) -> TableReading:
        """As far as it has got."""
        found = TableReading.of(self.log)
        assert found
        roles = {column: self.roles.get(column, "ignore") for column in self.body.columns}
        return replace(found, body=self.body, roles=roles)

    def check_cells(self) -> None:
        """Stops at a used cell that is struck through, footnoted or never calculated."""
        check_uncertain_cells(
            Roles(self.body, self.reading().roles, side_by_side=self.reading().side_by_side), self.log
        )

    @cached_property
    def shared(self) -> Roles:
        """As the readers of numbers and dates take it."""
        return Roles(self.body, {column: self.roles.get(column, "ignore") for column in self.body.columns})

    @cached_property
    def titles(self) -> list[str]:
        return [" ".join(cells) for cells in self.body.notes([])]

    @cached_property
    def date_order(self) -> dates.Order:
        return date_order(self.shared, self.log, None, [])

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

    def measures(
        self, column: Column, what: str, unit: str | None = None, needed: Mask | bool = True
    ) -> Floats:
        """Numbers of either sign, with or without `unit`. Any other cell is NaN, and bad unless blank."""
        cells = without_unit(column.cells, unit)
        decimal = decimal_mark(self.shared, self.log, replace(column, cells=cells))
        values = plain_numbers(cells, decimal)
        rest = np.flatnonzero(np.isnan(values) & cells.filled)
        bad = np.zeros(len(values), dtype=bool)
        for native in (True, False):
            rows = rest[cells.native[rest] == native]
            texts, codes = cells.take(rows).distinct
            values[rows] = np.array([_bare(text, "." if native else decimal) for text in texts])[codes]
            bad[rows] = ~np.array([words.is_nothing(text) for text in texts], dtype=bool)[codes]
        column.refuse(self.log, bad & np.isnan(values) & needed, f"the {what} “{{}}” is not a number")
        return values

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


def without_unit(cells: Cells, unit: str | None) -> Cells:
    if not unit:
        return cells
    texts, codes = cells.distinct
    ending = re.compile(rf"(?<=\d)\s*{re.escape(unit)}$", re.IGNORECASE)
    return Cells(np.array([ending.sub("", text) for text in texts], dtype=object)[codes], cells.native)


def _bare(text: str, decimal: numbers.Decimal) -> float:
    value = numbers.written(text.removeprefix("+"))
    is_bare = value is not None and value == numbers.Written("plain", value.digits)
    return numbers.to_number(value.digits[0], decimal) if value and is_bare else np.nan
