"""Finds the table, whose header may be a row of times, dates or specimens' numbers."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from reliability_core.reading.cells import dates, numbers, words
from reliability_core.reading.cells.grid import Grid, Indices
from reliability_core.reading.cells.headers import TIME_TAGS, head, is_value, shape
from reliability_core.reading.other_kinds.choosing import tables_in
from reliability_core.reading.tables.finding import _Finder
from reliability_core.reading.tables.header_rows import _is_unit
from reliability_core.reading.tables.table import Table, filled_cells
from reliability_core.reading.tables.trimming import trimmed

from .headers import CELL_UNIT, is_unaged, reading_in, says_stress, time_in

_TOP = 60


class _WithUnits(_Finder):
    """A reading such as "97.9%" is a value too."""

    def _read_closely(self, rows: Indices) -> None:
        super()._read_closely(rows)
        for column, cells in enumerate(self.grid.cells):
            self.valued[column, rows] |= cells.take(rows).matches(rf"(?i)^[-+]?[\d.,]+ ?({CELL_UNIT})$")


def find(grid: Grid, header_row: int | None) -> list[Table]:
    finder = _WithUnits(grid)
    if header_row is None:
        row = next((n for n in range(min(len(grid) - 1, _TOP)) if _heads_readings(finder, n)), None)
    else:
        given = np.flatnonzero(grid.rows[:-1] == header_row - 1)
        row = int(given[0]) if len(given) and not finder.wordy[given[0]] else None
    tables = tables_in(grid, header_row) if row is None else [_under(finder, row)]
    return [_without_stress_row(_with_panels(table)) for table in tables if len(table.rows)]


def _heads_readings(finder: _Finder, row: int) -> bool:
    """Whether a row with values in it is a header all the same."""
    grid, cells = finder.grid, finder.grid.row(row)
    valued = np.flatnonzero(finder.valued[:, row])
    below = next((n for n in range(row + 1, min(row + 4, len(grid))) if not _is_aside(grid, n)), None)
    if len(valued) < 2 or below is None or 2 * finder.valued[valued, below].sum() < len(valued) - 1:
        return False
    if not finder.valued[valued, below].any():
        return False
    marked = [n for n in valued if _is_marked(cells[n]) and not _is_marked(grid.cells[n][below])]
    if len(marked) > 1 and 2 * len(marked) > len(valued):
        return True
    is_first = not (finder.valued[valued, :row].sum(axis=0) >= len(valued)).any()
    if not is_first or any(_names_each(grid, above, valued) for above in range(max(0, row - 3), row)):
        return False
    corner = cells[: valued[0]]
    in_series = corner and corner[0] and shape(corner[0]) == shape(grid.cells[0][below])
    is_letter = corner and len(corner[0]) == 1 == len(grid.cells[0][below]) and not finder.valued[0, below]
    return bool(corner) and not in_series and not is_letter


def _is_marked(cell: str) -> bool:
    value = numbers.written(cell)
    level = reading_in(cell)
    return dates.is_date(cell) or bool(value and value.unit) or bool(level and level[1])


def _is_aside(grid: Grid, row: int) -> bool:
    """A heading, or a row of units."""
    cells = filled_cells(grid, row)
    return not any(map(is_value, cells)) and (len(cells) == 1 or all(map(_is_unit, cells)))


def _names_each(grid: Grid, row: int, columns: Indices) -> bool:
    """Whether a row has a header of its own for these columns, and not a band over several."""
    cells = [grid.cells[column][row] for column in columns]
    named = {cell for cell in cells if cell and not is_value(cell)}
    return 3 * len(named) > 2 * len(cells) or (
        all(cells) and len(named) > 1 and bool(head(cells[0]).tags & TIME_TAGS)
    )


def _under(finder: _Finder, row: int) -> Table:
    grid, top = finder.grid, row
    while top and finder.wordy[top - 1]:
        top -= 1
    has_units = finder.wordy[row + 1] and all(map(_is_unit, filled_cells(grid, row + 1)))
    table = finder.table(row, list(range(top, row + 1 + has_units)), row + 1)
    again = {int(n): "header again" for n in table.rows[:5000] if _repeats(grid, row, int(n))}
    return _with_blocks(trimmed(replace(table, skipped=again)), list(again))


def _with_blocks(table: Table, headers: list[int]) -> Table:
    """The rows under a repeated header are no notes at the table's foot."""
    rows = []
    for header in headers:
        row = header + 1
        while (
            row < len(table.grid)
            and table.skipped.get(row, "note") == "note"
            and not table.grid.follows_gap(row)
        ):
            rows += [row] if table.valued[:, row].sum() > 1 else []
            row += 1
    found = set(rows)
    return replace(
        table,
        rows=np.union1d(table.rows, np.array(rows, dtype=np.intp)),
        skipped={row: why for row, why in table.skipped.items() if row not in found},
        doubtful=[row for row in table.doubtful if row not in found],
    )


def _repeats(grid: Grid, header: int, row: int) -> bool:
    """The times of a later block may differ."""
    first, corner = grid.cells[0][row], grid.cells[0][header]
    if words.key(first) != words.key(corner):
        return False
    cells = filled_cells(grid, row)
    is_timed = sum(bool(time_in(cell)) or dates.is_date(cell) for cell in cells) > 1
    return is_timed and (bool(corner) or cells == filled_cells(grid, header) or any(map(_is_marked, cells)))


def _with_panels(table: Table) -> Table:
    """A band of readings may stand apart, beyond an empty column."""
    kept = {shape(table.headers[column]) for column in table.columns} - {""}
    alike = [n for n, header in enumerate(table.headers) if shape(header) in kept]
    return replace(table, columns=sorted({*table.columns, *alike}))


def _without_stress_row(table: Table) -> Table:
    """Under the specimens' names, a row may give each one's stress."""
    row, first = int(table.rows[0]), table.columns[0]
    label = table.grid.cells[first][row]
    is_stress = says_stress(label) and not is_unaged(label) and not any(map(str.isdigit, label))
    if len(table.rows) > 1 and is_stress and head(table.headers[first]).tags & TIME_TAGS:
        return replace(table, rows=table.rows[1:], skipped={**table.skipped, row: "heading"})
    return table
