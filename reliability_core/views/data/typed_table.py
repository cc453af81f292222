"""The table that rows are typed or pasted into. Its cells are text, and reach the reader as a file."""

from __future__ import annotations

import csv
import io
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from reliability_core.errors import DataError
from reliability_core.life.data import LifeData
from reliability_core.reading.cells import numbers, words
from reliability_core.reading.cells.grid import letters
from reliability_core.reading.cells.headers import LIFE_TAGS, head, is_value
from reliability_core.reading.cells.lists import unlike_thousands
from reliability_core.reading.export import cleaned_table
from reliability_core.reading.reader import File
from reliability_core.reading.result import TableReading

Row = tuple[str, ...]

_SPARE_COLUMNS, _LEAST_ROWS, _MOST_TITLES = 5, 6, 20
_FIRST_ROW = 2  # The headings are row 1, as in a spreadsheet.
# The reader takes commas as a sign of decimal points, and runs of tabs as padding. A bar suggests nothing.
_SEPARATOR = "|"


@dataclass(frozen=True)
class TypedTable:
    name: str
    headings: Row
    rows: tuple[Row, ...] = ()
    known: Mapping[str, Any] = field(default_factory=dict)
    """The reader's keywords that hold while the headings do."""

    @classmethod
    def blank(cls) -> TypedTable:
        return cls("Typed data", ("Time", "Status", "Count"))

    @classmethod
    def copy_of(cls, data: LifeData, name: str) -> TypedTable:
        frame = cleaned_table(data)
        rows = tuple(tuple(map(_written, row)) for row in frame.itertuples(index=False))
        known = {"kind": "lives"} | ({"unit": data.unit} if data.unit else {})
        return cls(name, tuple(frame.columns), rows, known)

    @property
    def labels(self) -> dict[str, str]:
        """By the frame's columns. Spare ones catch a paste that is wider than the headings."""
        named = {heading: f"{letters(n)}: {heading}" for n, heading in enumerate(self.headings)}
        spare = map(letters, range(len(named), len(named) + _SPARE_COLUMNS))
        return named | {f":{letter}": letter for letter in spare}

    def frame(self) -> pd.DataFrame:
        rows = [self._padded(row) for row in (*self.rows, *[()] * (_LEAST_ROWS - len(self.rows)))]
        index = pd.RangeIndex(_FIRST_ROW, _FIRST_ROW + len(rows), name="Row")
        return pd.DataFrame(rows, index, list(self.labels), dtype=str)

    def with_rows(self, rows: Iterable[Mapping[Hashable, Any]]) -> TypedTable:
        names = list(self.labels)
        return replace(self, rows=tuple(tuple(_text(row.get(name)) for name in names) for row in rows))

    def as_file(self) -> tuple[File, dict[str, Any]]:
        """With the reader's keywords. Each row has the number in the file that it has in the table."""
        rows = [self._padded(row) for row in self.rows]
        if not any(map(any, rows)):
            raise DataError("The table is empty. Type or paste some rows.")
        if any(row[-1] for row in rows):
            raise DataError(
                "The table's last column is filled, so pasted columns beyond it may have been lost. "
                "Clear it, or give these cells under “Paste”, which takes any number of columns."
            )
        at = _pasted_header(rows)
        below = rows if at is None else rows[at + 1 :]
        own = [name * any(row[n] for row in below) for n, name in enumerate(self._padded(self.headings))]
        options: dict[str, Any] = {"separator": "bar"}
        if at is None:
            times = self.headings.index("Status")
            own[:times] = self.headings[:times]
            lines = [tuple(own), *rows]
            options |= {"header_row": 1, **self.known}
        else:
            header = tuple(pasted or name for pasted, name in zip(rows[at], own, strict=True))
            lines = [(), *rows[:at], header, *below]
        text = io.StringIO()
        csv.writer(text, delimiter=_SEPARATOR).writerows(row if any(row) else () for row in lines)
        file = File(text.getvalue().encode("utf-8-sig", errors="replace"), f"{self.name}.csv")
        if found := file.read_for_page(options).table:
            _check_none_is_lost(found, rows, at)
            _check_statuses(found)
        return file, options

    def _padded(self, row: Row) -> Row:
        return row + ("",) * (len(self.headings) + _SPARE_COLUMNS - len(row))


def _pasted_header(rows: list[Row]) -> int | None:
    """The row of headers that came with pasted cells, if there is one above the first time."""
    for number, row in enumerate(rows[:_MOST_TITLES]):
        if is_value(row[0]):
            return None
        # "Failed" alone is the status of a row that has lost its time.
        names = [cell for cell in row if cell and not words.status_meaning(cell)]
        is_named = any(head(name).tags & (LIFE_TAGS | {"status", "count"}) for name in names)
        if is_named and not any(map(is_value, row)):
            return number
    return None


def _check_statuses(found: TableReading) -> None:
    """Where some times bear marks such as 1200+, the reader asks about no empty status."""
    columns = {found.roles[column]: column for column in found.used}
    if not {"time", "status"} <= columns.keys():
        return
    times = [numbers.written(text) for text in columns["time"].cells.text.to_pylist()]
    marked = {time for time in times if time and (time.mark or time.form not in ("plain", "clock"))}
    for row, time, status in zip(
        found.body.rows, times, columns["status"].cells.text.to_pylist(), strict=True
    ):
        if marked and time and time not in marked and words.is_nothing(status):
            raise DataError(f"Row {found.body.grid.rows[row] + 1} has no status, and other rows have one.")


def _check_none_is_lost(found: TableReading, rows: list[Row], header: int | None) -> None:
    """In a file, a row with gaps may be a subtitle or a total. Here it is a unit, half typed."""
    table = found.body.table
    read = set(table.grid.rows[table.rows].tolist())
    for n in range(0 if header is None else header + 1, len(rows)):
        is_unit = any(map(words.status_meaning, rows[n])) or (header is None and is_value(rows[n][0]))
        is_second_header = n - 1 == header and rows[n][0] and not is_value(rows[n][0])
        if is_unit and not is_second_header and n + _FIRST_ROW - 1 not in read:
            raise DataError(
                f"Row {n + _FIRST_ROW} would be passed over. Give it a time and a status, or clear it."
            )


def _text(cell: object) -> str:
    return "" if cell is None else str(cell).strip()


def _written(value: object) -> str:
    """With every digit, and 1.125 as 1.1250, which cannot be taken for thousands."""
    if not isinstance(value, float):
        return _text(value)
    text = "" if pd.isna(value) else repr(float(value)).removesuffix(".0")
    return unlike_thousands(text)
