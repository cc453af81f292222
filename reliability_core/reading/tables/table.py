"""A table within a grid, and how much it looks like life data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Mask
from reliability_core.reading.cells import loads, numbers, units, words
from reliability_core.reading.cells.grid import Grid, Indices
from reliability_core.reading.cells.headers import LIFE_TAGS, head, shape

Tags = frozenset[str]


@dataclass(frozen=True, eq=False)
class Table:
    grid: Grid
    valued: Mask
    """Which cells of the grid hold a number, a time or a date, by column and then by row."""
    rows: Indices
    columns: Sequence[int]
    header_rows: Sequence[int]
    headers: Sequence[str]
    """One for each column of the grid, as is `parents`."""
    parents: Sequence[str]
    """The upper row of a two-row header."""
    titles: Sequence[str]
    sections: Mapping[int, str] = field(default_factory=dict)
    """The heading of each part of the table, by the row where it begins."""
    skipped: Mapping[int, str] = field(default_factory=dict)
    doubtful: Sequence[int] = ()
    """Skipped rows that might have been data."""
    found_by: str = ""
    """The layout that found this table itself, and so knows `roles`."""
    roles: Mapping[int, str] = field(default_factory=dict)
    others: Sequence[Table] = ()
    """The sheet's other tables of numbers."""

    @property
    def header_row(self) -> int:
        """As a spreadsheet numbers it, or 0 for none."""
        return int(self.grid.rows[self.header_rows[-1]]) + 1 if self.header_rows else 0

    @property
    def header_place(self) -> str:
        return self.grid.names.row(self.header_row - 1)

    @property
    def description(self) -> str:
        names = ", ".join(filter(None, [*self.titles[-1:], *self.headers]))
        return f"The table under {self.header_place} ({names}): {counted(len(self.rows), 'row')}"


def filled_cells(grid: Grid, row: int) -> list[str]:
    return [cell for cell in grid.row(row) if cell]


def is_heading(text: str) -> bool:
    """Whether a lone cell names a part of the table: "Suspensions", "Supplier B", "125 °C"."""
    found = head(text)
    if len(words.tokens(text)) > 6 or words.opens_with(text, "note") or words.opens_with(text, "summary"):
        return False
    names_state = found.tags & {"failed", "running"} and not found.unknown
    return bool(
        names_state
        or found.tags & {"group", "stress"}
        or units.stress_level(text)
        or loads.states_ratio(text)
    )


def likeness(table: Table, end: int | None = None) -> int:
    """How much it looks like life data, from 0 (names with their values) to 3 (times and outcomes)."""
    rows = table.rows[:50] if end is None else table.rows[:50][table.rows[:50] < end]
    numeric, labels = _numbers_and_labels(table, rows)
    if not numeric or _is_title_block(table, numeric, labels):
        return 0
    tags = _tags_of_numbers(table, numeric)
    outcomes = any(map(_are_outcomes, labels))
    if _any_has(tags, LIFE_TAGS - {"failed", "running"}):
        every = [head(table.headers[c]).tags for c in table.columns if not _is_symbol(table, c)]
        telling = frozenset({"status", "life", "failed", "running", "mode", "count"})
        return 3 if outcomes or _any_has(every, telling) else 2
    if not labels and _any_has(tags, frozenset({"failed", "running"})):
        return 3
    if outcomes or (not labels and _any_has(tags, frozenset({"group", "group_name"}))):
        return 2
    return int(_is_regular(table, labels) or _has_times_across(table))


def _any_has(tags: list[Tags], wanted: Tags) -> bool:
    return any(found & wanted for found in tags)


def _numbers_and_labels(table: Table, rows: Indices) -> tuple[list[int], list[list[str]]]:
    """The columns of numbers, and the cells of each column of words."""
    numeric, labels = [], []
    for column in table.columns:
        cells = table.grid.cells[column].take(rows)
        if table.valued[column, rows].sum() >= max(1, cells.filled.sum() / 2):
            numeric.append(column)
        elif cells.sample:
            labels.append(cells.sample)
    return numeric, labels


def _is_title_block(table: Table, numeric: list[int], labels: list[list[str]]) -> bool:
    """Names of settings with their values: "Operator", "Date", "Test hours"."""
    first = table.columns[0]
    of_units = head(table.headers[first]).tags & {"mode", "reason", "status", "id", "note"}
    if first in numeric or of_units or not len(numeric) == len(labels) == 1:
        return False
    names = labels[0]
    named = sum(
        bool(head(name).tags - {"group", "group_name", "id", "index", "number"})
        and not words.status_meaning(name)
        for name in names
    )
    return len(set(map(shape, names))) == len(names) > 1 and named > len(names) / 2


def _tags_of_numbers(table: Table, numeric: list[int]) -> list[Tags]:
    tags = [head(f"{table.parents[c]} {table.headers[c]}").tags for c in numeric if not _is_symbol(table, c)]
    tags += [frozenset({"time"}) for column in numeric if _counts_cycles(table, column)]
    tags = [found for found in tags if "other" not in found]
    if sum("date" in found for found in tags) == 1:  # One date is that of a log or a revision.
        tags = [found if found & {"failed", "start", "end"} else found - {"date"} for found in tags]
    return [found | {"time"} if found >= {"failed", "date"} else found for found in tags]


def _is_symbol(table: Table, column: int) -> bool:
    """In a wide table of properties, D and E are no days and no events."""
    header = table.headers[column]
    return len(table.columns) > 8 and len(header) == 1 and header.isupper() and header != "T"


def _counts_cycles(table: Table, column: int) -> bool:
    """As N does in an S-N table."""
    if table.headers[column] != "N":
        return False
    values = [numbers.plain_number(text) for text in table.grid.cells[column].take(table.rows[:50]).sample]
    return 2 * sum(value >= 1000 for value in values) > len(values)


def _are_outcomes(cells: list[str]) -> bool:
    return 2 * sum(bool(words.status_meaning(cell)) for cell in cells) > len(cells)


def _is_regular(table: Table, labels: list[list[str]]) -> bool:
    """Whether it has several headers, or labels that run in series."""
    named = bool(table.header_rows) and len(filled_cells(table.grid, table.header_rows[-1])) > 1
    return named or all(len(set(map(shape, cells))) <= len(cells) / 2 for cells in labels)


def _has_times_across(table: Table) -> bool:
    top = [
        cell
        for cell in table.grid.row(table.rows[0])
        if (value := numbers.written(cell)) and (value.unit or cell.endswith("00"))
    ]
    return len(table.rows) > 1 and len(top) > 2
