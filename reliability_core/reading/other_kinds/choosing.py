"""Which sheet, and which table on it, is read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.doubts.frames import check_labels
from reliability_core.reading.log import Log, SheetChosen
from reliability_core.reading.log.phrases import quoted
from reliability_core.reading.options import Options
from reliability_core.reading.tables.body import body_of
from reliability_core.reading.tables.choosing import _named_sheet
from reliability_core.reading.tables.finding import find_tables
from reliability_core.reading.tables.table import Table
from reliability_core.reading.tables.trimming import trimmed

from .sheet import Sheet

Find = Callable[[Grid, int | None], list[Table]]
"""From a grid and the header row that the user gave, if any, to its tables, the likeliest first."""

_MOST_TABLES = 30


def tables_in(grid: Grid, header_row: int | None) -> list[Table]:
    """The longest first, of those with a header."""
    longest = sorted(find_tables(grid, header_row), key=lambda table: -len(table.rows))[:_MOST_TABLES]
    tables = [table for table in map(trimmed, longest) if len(table.rows)]
    return sorted(tables, key=lambda table: (not table.header_rows, -len(table.rows)))


def glances(grids: list[Grid], options: Options, find: Find = tables_in) -> list[Sheet]:
    """The first table of each sheet that has one, with none of the user's settings for the one to read."""
    plain = Options(decimal=options.decimal, date_order=options.date_order)
    found = []
    for grid in grids:
        if tables := find(grid, None):
            log = Log([SheetChosen(grid)])
            found.append(Sheet(body_of(tables[0], plain, log), {}, log))
    return found


def chosen_grid(
    grids: list[Grid], sheets: Sequence[Sheet], ranks: Sequence[float], name: str | None, noun: str
) -> Grid:
    """The one that is named, or else that of the sheet that ranks highest."""
    if name is not None:
        return _named_sheet(grids, name)
    best = [sheet for sheet, rank in zip(sheets, ranks, strict=True) if rank == max(ranks)]
    if len(best) > 1:
        choices = {s.body.grid.name: f"“{s.body.grid.name}”: {counted(len(s), 'row')}" for s in best}
        raise AmbiguousDataError(f"Which sheet holds the {noun}: {quoted(choices, 'or')}?", "sheet", choices)
    return best[0].body.grid if best else grids[0]


def as_given(grid: Grid, options: Options, log: Log) -> Grid:
    """With the user's corrections, and cut to their range. The log's later entries are about it."""
    grid = grid.corrected(options.corrections)
    log.add(SheetChosen(grid))
    return grid.within(*options.cell_range) if options.cell_range else grid


def sheet_of(grid: Grid, options: Options, log: Log, noun: str, needs: str, find: Find = tables_in) -> Sheet:
    """The grid's one table. `needs` ends the sentence "it has no column of"."""
    tables = find(as_given(grid, options, log), options.header_row)
    if not tables:
        where = f"sheet “{grid.name}”" if grid.name else grid.names.source
        raise DataError(f"There is no {noun} in {where}: it has no column of {needs}.")
    rivals = [table for table in tables if table.header_rows and len(table.rows) > 2]
    if len(rivals) > 1:
        choices = {table.header_row: table.description for table in rivals}
        raise AmbiguousDataError(
            f"{grid.names.sheet} has several tables. Which is the {noun}?", "header_row", choices
        )
    apart = [int(other.rows[0]) for other in tables[1:] if other.rows[0] > tables[0].rows[0]]
    table = replace(tables[0], doubtful=[*tables[0].doubtful, *apart])
    check_labels(table, options)
    return Sheet(body_of(table, options, log), {}, log)
