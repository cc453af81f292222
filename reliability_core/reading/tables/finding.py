"""Finds the tables in a grid: where each begins and ends, and which row is its header."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Mask
from reliability_core.reading.cells import words
from reliability_core.reading.cells.grid import Grid, Indices
from reliability_core.reading.cells.headers import LIFE_TAGS, TIME_TAGS, head, is_value, shape

from .header_rows import Header, listed_header, read_header
from .table import Table, filled_cells, is_heading, likeness

# Rows are judged cell by cell at the top and the foot of a long sheet, and by a quick sieve in between.
_CELLS_READ_CLOSELY = 6_000
_MOST_RUNS = 500
_LONGEST_RUN = 60


def find_tables(grid: Grid, header_row: int | None = None) -> list[Table]:
    """`header_row` is numbered as a spreadsheet shows it, and 0 says that there is none."""
    finder = _Finder(grid)
    if header_row is None:
        return finder.tables()
    if header_row == 0:
        return [finder.table(None, [], int(finder.valued.any(axis=0).argmax()))]
    row = int(np.searchsorted(grid.rows, header_row - 1))
    if row == len(grid) or grid.rows[row] != header_row - 1:
        raise DataError(f"Row {header_row} is empty, so it cannot be the header.")
    found = [table for table in finder.tables() if row in table.header_rows]
    return found or [finder.table(row, [row], row + 1)]


class _Finder:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.valued = np.array([cells.numeric for cells in grid.cells])
        close = max(20, _CELLS_READ_CLOSELY // len(grid.cells) // 4)
        rows = np.arange(len(grid))
        self._read_closely(rows if len(rows) <= 2 * close else np.r_[rows[:close], rows[-close // 4 :]])
        self._read_closely(np.flatnonzero(~self.valued.any(axis=0))[:close])
        self.wordy: Mask = np.asarray(~self.valued.any(axis=0))
        for row in np.flatnonzero(~self.wordy[: min(len(grid) - 2, 40)]):
            self.wordy[row] = self._is_header_beside_figures(int(row))

    def _read_closely(self, rows: Indices) -> None:
        for column, cells in enumerate(self.grid.cells):
            self.valued[column, rows] = [is_value(cell) for cell in cells.take(rows).text.to_pylist()]

    def _is_header_beside_figures(self, row: int) -> bool:
        over_values = ~self.valued[:, row] & self.valued[:, row + 1] & self.valued[:, row + 2]
        for column in np.flatnonzero(over_values):
            cells = self.grid.cells[column]
            above = cells[row - 1] if row and not self.grid.follows_gap(row) else ""
            found = head(cells[row])
            if found.tags & (TIME_TAGS | {"start"}) and not found.unknown and not is_value(above):
                return not head(above).tags & LIFE_TAGS or len(filled_cells(self.grid, row - 1)) == 1
        return False

    def tables(self) -> list[Table]:
        edges = np.flatnonzero(np.diff(np.r_[False, self.wordy, False]))[: 2 * _MOST_RUNS]
        found = [] if self.wordy[0] else [self.table(None, [], 0)]
        for start, stop in zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True):
            if stop == len(self.grid):
                break
            run = list(range(max(start, stop - _LONGEST_RUN), stop))
            header = self._best_header(run)
            if found and header is not None and self._repeats(found[-1], run, header):
                found[-1] = self._with_section(found[-1], run, header)
            elif not found:
                found.append(self.table(header, run, stop))
            elif header is not None and not self._continues(found[-1], run, header):
                rows = found[-1].rows
                found[-1] = replace(found[-1], rows=rows[rows < self._end_before(run, header)])
                found.append(self.table(header, run, stop))
        return found

    def _end_before(self, run: list[int], header: int) -> int:
        """Words that touch the table above, and not the one below, stay with the one above."""
        gaps = [row for row in run if self.grid.follows_gap(row) and row <= header]
        return gaps[0] if gaps else run[0]

    def _over_values(self, run: list[int]) -> Mask:
        return np.asarray(self.valued[:, run[-1] + 1 : run[-1] + 4].any(axis=1))

    def _best_header(self, run: list[int]) -> int | None:
        over_values = self._over_values(run)

        def score(row: int) -> tuple[float, int]:
            points = 0.0
            for cell, over_value in zip(self.grid.row(row), over_values, strict=True):
                found = head(cell)
                plain = len(found.unknown) < 3
                if over_value:
                    points += bool(cell) * (1 + plain * (bool(found.tags) + bool(found.tags & LIFE_TAGS)))
                elif words.status_meaning(cell) and not found.tags & {"status"} and "?" not in cell:
                    points += 0.5 * (row == run[0])
                else:
                    points += bool(cell) * (0.5 + plain * bool(found.tags) * (1 + ("status" in found.tags)))
            return points, row

        covering = [row for row in run if any(np.array([bool(c) for c in self.grid.row(row)]) & over_values)]
        wide = [row for row in covering if self._covers(row, over_values)]
        return max(wide or covering, key=score, default=None)

    def _covers(self, row: int, over_values: Mask) -> bool:
        """A header names most columns of numbers. A title stands over the first alone."""
        named = sum(bool(cell) for cell, over in zip(self.grid.row(row), over_values, strict=True) if over)
        return named > over_values.sum() / 2 or len(filled_cells(self.grid, row)) > 1

    def _has_gap(self, run: list[int], header: int) -> bool:
        return any(self.grid.follows_gap(row) for row in run if row <= header)

    def _continues(self, table: Table, run: list[int], header: int) -> bool:
        """Whether these rows of words lie within the table."""
        grid, cells = self.grid, self.grid.row(header)
        gap, over_values = self._has_gap(run, header), self._over_values(run)
        in_series = cells[0] and shape(cells[0]) == shape(grid.cells[0][run[0] - 1])
        if in_series and not over_values[0] and not gap:
            return True
        return not self._begins_another(table, run, header, gap)

    def _begins_another(self, table: Table, run: list[int], header: int, gap: bool) -> bool:
        cells, over_values = np.array(self.grid.row(header), dtype=object), self._over_values(run)
        named = [head(cell) for cell in filter(None, cells[over_values])]
        names_life = any(found.tags & LIFE_TAGS and len(found.unknown) < 3 for found in named)
        alone = len(filled_cells(self.grid, header)) == 1
        if likeness(table, run[0]) == 0:
            return gap or names_life or not alone
        if alone:
            return names_life and (gap or not (table.header_rows or named[0].unknown))
        if any(map(words.status_meaning, cells[~over_values])):
            return names_life and gap
        return gap or (names_life and _known_headers(list(cells)) > 1)

    def _repeats(self, table: Table, run: list[int], row: int) -> bool:
        """Whether the row is the table's header again, or that of another list of the same kind."""
        cells = self.grid.row(row)
        first = next((old for old in table.header_rows if self._same_columns(old, row)), None)
        if first is None:
            return False
        changed = [pair for pair in zip(self.grid.row(first), cells, strict=True) if _differ(*pair)]
        if len(filled_cells(self.grid, row)) == 1 and changed:
            old, new = changed[0]
            unknown = not head(old).tags and not head(new).tags
            return (is_heading(old) and is_heading(new)) or (self._has_gap(run, row) and unknown)
        states = [(head(old).tags | head(new).tags) >= {"failed", "running"} for old, new in changed]
        return all(states)

    def _same_columns(self, row: int, other: int) -> bool:
        return all(cells.filled[row] == cells.filled[other] for cells in self.grid.cells)

    def _with_section(self, table: Table, run: list[int], header: int) -> Table:
        grid = self.grid
        lone = [row for row in run if len(filled_cells(grid, row)) == 1 and row < header]
        sections = table.sections
        if names := self._section_names(table, lone, header):
            sections = {0: names[0], **sections, header: names[1]}
        old_rows = [grid.row(row) for row in table.header_rows]
        again = {row: "header again" for row in run if row == header or grid.row(row) in old_rows}
        return replace(
            table, sections=sections, skipped={**table.skipped, **dict.fromkeys(lone, "heading"), **again}
        )

    def _section_names(self, table: Table, lone: list[int], header: int) -> tuple[str, str] | None:
        """Of the first section, and of the one that begins at this repeated header."""
        grid, first = self.grid, table.header_rows[-1]
        changed = [pair for pair in zip(grid.row(first), grid.row(header), strict=True) if _differ(*pair)]
        if changed and self._same_columns(first, header):
            return changed[0]
        if lone and table.titles and _differ(table.titles[-1], filled_cells(grid, lone[-1])[0]):
            return table.titles[-1], filled_cells(grid, lone[-1])[0]
        return None

    def table(self, header_row: int | None, run: list[int], first_value: int) -> Table:
        grid, width = self.grid, len(self.grid.cells)
        header, top = Header([], [""] * width, [""] * width), first_value
        if header_row is not None:
            header = listed_header(grid, run) or read_header(grid, header_row, run, self._over_values(run))
            top, first_value = header.rows[0], header.rows[-1] + 1
        titles = [" ".join(filled_cells(grid, row)) for row in run if row < top]
        return Table(
            grid, self.valued, np.arange(first_value, len(grid)), list(range(width)), *header, titles
        )


def _known_headers(cells: list[str]) -> int:
    return sum(bool(head(cell).tags) for cell in cells)


def _differ(old: str, new: str) -> bool:
    return words.key(old) != words.key(new)
