"""A table of readings with its roles."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow.compute as pc  # type: ignore[import-untyped]

from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.cells import dates, numbers
from reliability_core.reading.cells.grid import Cells
from reliability_core.reading.layouts.values.days import column_days, date_order
from reliability_core.reading.layouts.values.decimals import decimal_mark
from reliability_core.reading.layouts.values.numbers import plain_numbers
from reliability_core.reading.other_kinds import sheet as any_kind
from reliability_core.reading.other_kinds.series import is_constant, steps
from reliability_core.reading.other_kinds.sheet import names_in
from reliability_core.reading.tables.columns import Column

from .headers import holds_numbers
from .options import ReadingsOptions

MOST_CHOICES = 30
MOST_LEVELS = 12


@dataclass(frozen=True, eq=False)
class Sheet(any_kind.Sheet):
    options: ReadingsOptions
    across: tuple[Column, ...] = ()
    """Where each row is a specimen, the columns under its times, dates or levels."""

    @cached_property
    def beside(self) -> list[Column]:
        """Those that are free, and not among `across`."""
        across = set(self.across)
        return [column for column in self.free if column not in across]

    @cached_property
    def numeric(self) -> list[Column]:
        """Those that are free, and hold numbers."""
        return [column for column in self.beside if holds_numbers(column)]

    @cached_property
    def is_turned(self) -> bool:
        """Whether the cells hold the times at which set levels were reached."""
        return len(self.having("time")) > 1 and len(self.having("reading")) == (0 if self.across else 1)

    @cached_property
    def has_paths(self) -> bool:
        """Whether a specimen has several rows."""
        return bool(self.get("specimen")) and self.key(*self.having("specimen")).max() + 1 < len(self)

    def is_last(self, column: Column) -> bool:
        """Whether no other is left to hold the readings."""
        return self.numeric == [column] and not self.across and not self.get("reading")

    def is_attribute(self, column: Column) -> bool:
        """Whether each specimen has one value in it."""
        return is_constant(self.key(*self.having("specimen", "stress")), column)

    @cached_property
    def date_order(self) -> dates.Order:
        return date_order(self.shared, self.log, self.get("installed"), self.having("date"))

    @cached_property
    def section(self) -> tuple[list[str], Indices]:
        """The headings of the table's parts, and each row's place among them."""
        headings = self.body.table.sections
        starts = sorted({0, *headings})
        names = list(dict.fromkeys(headings.get(row, "") for row in starts))
        places = np.array([names.index(headings.get(row, "")) for row in starts])
        return names, places[np.searchsorted(starts, self.body.rows, "right") - 1]

    @cached_property
    def moments(self) -> Floats:
        """Each row's time, good enough to see their order. All are 0 where the times run across."""
        column = self.get("time", "date")
        return rough(column) if column and not self.across else np.zeros(len(self))

    def in_headers(self, column: Column, digits: list[str]) -> Floats:
        """The numbers in headers like this column's, with the decimal mark that they or the cells prove."""
        # Readings such as "98.5%" prove it too, though they are no plain numbers.
        proof = [found[0] for text in column.texts if (found := re.match(r"[\d.,]+(?= ?%)", text))]
        mark = decimal_mark(self.shared, self.log, replace(column, cells=Cells(digits + proof)))
        return np.array([numbers.to_number(each, mark) for each in digits])

    def key(self, *columns: Column) -> Indices:
        """One code for the rows that agree in these columns, and lie under one heading."""
        return combined(self.section[1], *(labels(column)[1] for column in columns))

    def repeats(self, *columns: Column) -> int:
        """The rows whose time is that of an earlier row which agrees in these columns."""
        known = ~np.isnan(self.moments)
        return int(repeated(self.key(*columns)[known], self.moments[known]).sum())

    def restarts(self, *columns: Column) -> int:
        """How often the time goes back among rows that agree in these columns."""
        return int(goes_back(self.key(*columns), self.moments).sum())


def rough(column: Column) -> Floats:
    """Numbers or days, before their format is settled."""
    if column.kind == "date":
        found = [column_days(column.cells, order) for order in dates.ORDERS]
    else:
        cells = Cells(
            pc.replace_substring_regex(column.cells.text, r"^[^\d+.-]*|[^\d]*$", ""), column.cells.native
        )
        found = [plain_numbers(cells, "."), plain_numbers(cells, ",")]
    return min(found, key=lambda values: np.isnan(values).sum())


def labels(column: Column) -> tuple[list[str], Indices]:
    """With -1 for a blank. A label that is written only where it changes holds for the rows below."""
    names, codes = names_in(column)
    return names, codes[row_above(column)] if is_written_once(column) else codes


def is_written_once(column: Column) -> bool:
    filled = column.cells.filled
    codes = column.cells.distinct[1]
    is_repeated = (filled[1:] & (codes[1:] == codes[:-1])).any()
    return bool(filled[0] and 3 * (~filled).sum() >= len(filled) and not is_repeated)


def row_above(column: Column) -> Indices:
    """For each row, the last that is filled."""
    return np.maximum.accumulate(np.where(column.cells.filled, np.arange(len(column.cells)), 0))


def combined(*codes: Indices | Floats) -> Indices:
    """One code for each combination, from 0 and in the order of first appearance."""
    found = np.zeros(len(codes[0]), dtype=np.intp)
    for each in codes:
        levels, own = np.unique(each, return_inverse=True)
        _, first, found = np.unique(found * len(levels) + own, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[found]


def firsts(codes: Indices) -> Indices:
    """Where each code first comes."""
    return np.unique(codes, return_index=True)[1]


def repeated(key: Indices, times: Floats) -> Mask:
    found = np.ones(len(key), dtype=bool)
    found[firsts(combined(key, times))] = False
    return found


def goes_back(key: Indices, times: Floats) -> Mask:
    return steps(key, times) < 0
