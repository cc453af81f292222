"""Which sheet, and which table on it, holds the life data."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.reading.cells import words
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.cells.headers import TIME_TAGS, head, is_value
from reliability_core.reading.log.phrases import quoted
from reliability_core.reading.options import ALL_SHEETS, Options

from .finding import find_tables
from .table import Table, filled_cells, is_heading, likeness
from .trimming import trimmed

Find = Callable[[Grid], Table | None]
"""For layouts that find their own table."""

_MOST_TABLES = 30


def choose_sheets(grids: list[Grid], options: Options, find: Find) -> tuple[list[Grid], list[Grid]]:
    """The sheets to read, and any others that may hold life data too."""
    if options.sheet is not None and options.sheet != ALL_SHEETS:
        return [_named_sheet(grids, options.sheet)], []
    if len(grids) == 1:
        return grids, []
    ranked = [(grid, *_rank(grid, find)) for grid in grids]
    top = max(rank for _, rank, _ in ranked)
    best = [(grid, rows) for grid, rank, rows in ranked if rank == top][: None if top >= 1 else 1]
    if len(best) > 1 and options.sheet != ALL_SHEETS:
        raise _sheet_question(best)
    return [grid for grid, _ in best], [grid for grid, rank, _ in ranked if 1.5 <= rank < top]


def _named_sheet(grids: list[Grid], name: str) -> Grid:
    for grid in grids:
        if grid.name.casefold() == name.casefold():
            return grid
    names = quoted(grid.name for grid in grids) if grids[0].name else "none with a name"
    raise DataError(f"There is no sheet “{name}” with data. The file has {names}.")


def _sheet_question(sheets: list[tuple[Grid, int]]) -> AmbiguousDataError:
    choices = {grid.name: f"“{grid.name}”: {counted(rows, 'row')}" for grid, rows in sheets}
    choices[ALL_SHEETS] = "All of them together, each under its sheet's name"
    names = quoted((grid.name for grid, _ in sheets), "or")
    return AmbiguousDataError(f"Which sheet holds the data to analyse: {names}?", "sheet", choices)


def _rank(grid: Grid, find: Find) -> tuple[float, int]:
    if find(grid):
        return 3, len(grid) - 1
    tables = _best_tables(grid, None)
    rank: float = likeness(tables[0]) if tables else -1
    if rank == 2 and head(grid.name).tags & {"failed", "running", "life"}:
        rank = 3
    if rank > 1 and "about" in words.lexicon("kind").tags(grid.name) and not _speaks_of_data(grid.name):
        rank = 1.4
    return rank - 0.5 * grid.hidden, sum(len(table.rows) for table in tables)


def _speaks_of_data(name: str) -> bool:
    return bool(head(name).tags & {"failed", "running", "value"})


def choose_table(grid: Grid, options: Options, find: Find) -> Table:
    grid = grid.within(*options.cell_range) if options.cell_range else grid
    overruled = options.columns or options.time or options.header_row is not None
    return (None if overruled else find(grid)) or _plain_table(grid, options)


def _plain_table(grid: Grid, options: Options) -> Table:
    tables = _best_tables(grid, options.header_row)
    pointed_out = options.header_row is not None or options.columns or options.cell_range
    if not tables or (likeness(tables[0]) == 0 and not pointed_out):
        where = f"sheet “{grid.name}”" if grid.name else grid.names.source
        if len(grid) == 1 and not any(map(is_value, grid.row(0))):
            raise DataError(f"There is no data in {where}: it has one row of words, and no rows under it.")
        raise DataError(
            f"There is no data in {where}: it has no column of times or dates. "
            "Put one unit in each row, with its time and whether it failed."
        )
    headed = [table for table in tables if table.header_rows]
    if len(headed) < 2:
        return headed[0] if headed and len(tables) > 1 else tables[0]
    choices = {table.header_row: table.description for table in headed}
    raise AmbiguousDataError(
        f"{grid.names.sheet} has several tables. Which holds the life data?", "header_row", choices
    )


def _best_tables(grid: Grid, header_row: int | None) -> list[Table]:
    tables = _likeliest(grid, header_row)
    if header_row is None and _may_lie_on_its_side(grid, tables):
        return _likeliest(_turned(grid), None)
    return tables


def _likeliest(grid: Grid, header_row: int | None) -> list[Table]:
    longest = sorted(find_tables(grid, header_row), key=lambda table: -len(table.rows))[:_MOST_TABLES]
    tables = sorted((table for table in map(trimmed, longest) if len(table.rows)), key=lambda t: t.rows[0])
    ranks = [(likeness(table), len(table.rows) > 1) for table in tables]
    if any(rank >= 2 and several for rank, several in ranks):  # One row under a header is a test's summary.
        ranks = [(rank * several, several) for rank, several in ranks]
    best = [table for table, rank in zip(tables, ranks, strict=True) if rank == max(ranks)]
    return [_noting_others(best[0], tables)] if len(best) == 1 else best


def _noting_others(table: Table, tables: list[Table]) -> Table:
    others = [other for other in tables if other is not table and likeness(other) and len(other.rows) > 2]
    return replace(
        table, others=others, doubtful=[*table.doubtful, *(int(other.rows[0]) for other in others)]
    )


def _side_rows(grid: Grid) -> list[int]:
    return [row for row in range(len(grid)) if len(filled_cells(grid, row)) > 1]


def _may_lie_on_its_side(grid: Grid, tables: list[Table]) -> bool:
    """Whether the headers run down the first column, with a unit in each column after it."""
    if len(grid) > 30 or len(grid.cells) < 3:
        return False
    rows = [filled_cells(grid, row) for row in _side_rows(grid)]
    lists = list(filter(_is_named_list, rows))
    if not lists or any(is_value(row[0]) for row in rows) or max(map(len, lists)) < 3:
        return False
    if _names_times(lists):
        return not tables or likeness(tables[0]) < 2 or len(grid.cells) > len(grid)
    return len(lists) == len(rows) < len(grid.cells) and all(is_heading(row[0]) for row in lists)


def _is_named_list(cells: list[str]) -> bool:
    return not is_value(cells[0]) and all(map(is_value, cells[1:]))


def _names_times(lists: list[list[str]]) -> bool:
    names = [row[0] for row in lists if head(row[0]).tags & TIME_TAGS and len(row) > 3]
    return bool(names) and not any(words.opens_with(name, "summary") for name in names)


def _turned(grid: Grid) -> Grid:
    rows = np.array(_side_rows(grid), dtype=np.intp)
    kept = Grid.of(
        grid.name,
        [cells.take(rows) for cells in grid.cells],
        grid.rows[rows],
        grid.columns,
        separator=grid.separator,
        remarks=grid.remarks,
        uncertain=grid.uncertain,
        names=grid.names,
    )
    return kept.on_its_side()
