"""The cells that hold readings, as one list whatever the table's form."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.facts import SideBySide
from reliability_core.reading.log.phrases import MOST_LISTED, quoted, some
from reliability_core.reading.other_kinds.sheet import name_key
from reliability_core.reading.tables.columns import Column

from . import notes
from .headers import SUMMARY, holds_units, reading_in, split_unit, tags_of, unit_of_readings
from .sheet import MOST_CHOICES, Sheet, labels

_CODES_FOR_MISSING = (-99, -999, -9999, -99999, 999, 9999, 99999)


@dataclass(frozen=True, eq=False)
class Found:
    """Row by row."""

    columns: list[Column]
    row: Indices
    """Each reading's position among the table's rows."""
    column: Indices
    """And among `columns`."""
    value: Floats
    unit: str | None
    quantity: str | None
    """Where a column says what each row measures."""

    def rows(self, size: int, where: Any = slice(None)) -> Mask:
        """The table's rows that hold one of these readings."""
        return np.bincount(self.row[where], minlength=size) > 0

    def by_column(self, values: Any) -> NDArray[Any]:
        return np.asarray(values)[self.column]

    def address(self, place: int) -> str:
        return self.columns[self.column[place]].address(self.row[place])


def readings_in(sheet: Sheet) -> Found:
    columns = sheet.having("time" if sheet.is_turned else "reading")
    if len(columns) > 1:
        sheet.log.add(SideBySide())
    wanted, quantity = _of_one_quantity(sheet)
    wanted &= ~_summary_rows(sheet, wanted)
    if sheet.is_turned:
        values, unit = _levels(sheet, columns, wanted)
    else:
        unit = _unit(sheet, columns, wanted) or split_unit(quantity or "")[1]
        values = np.array([sheet.measures(column, "reading", unit, wanted) for column in columns]).T
    values[~wanted] = np.nan
    _refuse_codes(sheet, columns, values)
    stop_if_bad(sheet.log)
    row, column = np.nonzero(~np.isnan(values))
    if not len(row):
        raise DataError(f"There are no readings in {some(column.label for column in columns)}.")
    _tell_missing(sheet, columns, np.isnan(values), wanted)
    return Found(columns, row, column, values[row, column], unit, quantity)


def _levels(sheet: Sheet, clocks: list[Column], wanted: Mask) -> tuple[Floats, str | None]:
    """For each cell that holds a time, the level that was reached then."""
    timed = np.array([~sheet.numbers(clock).blank for clock in clocks]).T
    sheet.log.add(notes.TimesToLevels())
    if column := sheet.get("reading"):
        unit = unit_of_readings(column)
        levels = sheet.measures(column, "reading", unit, wanted)
        column.refuse(sheet.log, np.isnan(levels) & timed.any(axis=1) & wanted, "the reading is missing")
        return np.where(timed, levels[:, None], np.nan), unit
    headers = [found for clock in clocks if (found := reading_in(clock.header))]
    if len(headers) < len(clocks):
        raise DataError("Several columns have times, but none has the readings. Give one that role.")
    levels = sheet.in_headers(clocks[0], [digits for digits, _ in headers])
    return np.where(timed, levels, np.nan), _one_unit([unit for _, unit in headers])


def _of_one_quantity(sheet: Sheet) -> tuple[Mask, str | None]:
    column, given = sheet.get("quantity"), sheet.options.quantity
    if not column:
        return np.ones(len(sheet), dtype=bool), None
    names, codes = labels(column)
    keys = list(map(name_key, names))
    if given is None and len(names) > 1:
        choices = {
            name: f"“{name}”: {counted(int((codes == n).sum()), 'row')}"
            for n, name in enumerate(names[:MOST_CHOICES])
        }
        choices |= {} if column.chosen else {"*": "All of them: these are the names of specimens"}
        raise AmbiguousDataError(
            f"{column.label} names several things. Which one degrades?", "quantity", choices
        )
    if not names or (given is not None and name_key(given) not in keys):
        raise DataError(f"There is no “{given}” in {column.label}. It has {quoted(names[:MOST_CHOICES])}.")
    place = 0 if given is None else keys.index(name_key(given))
    sheet.set_aside(codes != place, "readings of something else")
    return codes == place, names[place]


def _summary_rows(sheet: Sheet, wanted: Mask) -> Mask:
    """Those that stand where a specimen's name would, as "Mean" does under each block."""
    found = np.zeros(len(sheet), dtype=bool)
    for column in sheet.having("specimen"):
        names, codes = labels(column)
        said = [
            tags_of(name) if len(name) > 1 and not any(map(str.isdigit, name)) else frozenset()
            for name in names
        ]
        summaries = [n for n, each in enumerate(said) if each and each <= SUMMARY | {"limit"}]
        found |= np.isin(codes, summaries) if len(summaries) < len(names) else False
    sheet.set_aside(found & wanted, "a summary or a limit")
    return found


def _unit(sheet: Sheet, columns: list[Column], wanted: Mask) -> str | None:
    stated = [unit_of_readings(column) for column in columns]
    for column in filter(holds_units, sheet.free):
        stated += column.cells.take(np.flatnonzero(wanted)).distinct[0] if not stated[0] else []
    return _one_unit(stated)


def _one_unit(stated: list[str | None]) -> str | None:
    found = list({unit.casefold(): unit for unit in stated if unit}.values())
    if len(found) > 1:
        raise DataError(f"The readings are in different units: {quoted(found)}. Convert them to one.")
    return found[0] if found else None


def _refuse_codes(sheet: Sheet, columns: list[Column], values: Floats) -> None:
    coded = np.isin(values, _CODES_FOR_MISSING)
    others = np.abs(values[~coded & ~np.isnan(values)])
    if coded.any() and len(others):
        is_apart = (np.abs(values) > 5 * others.max()) | ((values < 0) & ~(values[~coded] < 0).any())
        for column, bad in zip(columns, (coded & is_apart).T, strict=True):
            column.refuse(sheet.log, bad, "{} seems to be a code for a missing reading")


def _tell_missing(sheet: Sheet, columns: list[Column], missing: Mask, wanted: Mask) -> None:
    empty = np.asarray(missing.all(axis=1))
    sheet.set_aside(empty & wanted, "having no reading")
    if len(sheet.having("time")) > 1 and not sheet.is_turned:  # Lists side by side differ in length.
        missing = missing & np.array([clock_of(sheet, column).cells.filled for column in columns]).T
    rows, places = np.nonzero(missing & ~empty[:, None])
    if len(rows):
        cells = [
            columns[p].address(r) if n <= MOST_LISTED else ""
            for n, (r, p) in enumerate(zip(rows, places, strict=True))
        ]
        sheet.log.add(notes.Missing(counted(len(rows), "reading"), some(cells)))


def clock_of(sheet: Sheet, reading: Column) -> Column:
    """Itself, the nearest column of times to its left, or else the first."""
    clocks = sheet.having("time")
    return next((clock for clock in reversed(clocks) if clock.index <= reading.index), clocks[0])
