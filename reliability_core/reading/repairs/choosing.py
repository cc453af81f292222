"""Which sheet, and which table on it, holds the log."""

from __future__ import annotations

from dataclasses import replace

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.doubts.frames import check_labels
from reliability_core.reading.log import Log, SheetChosen
from reliability_core.reading.log.phrases import quoted
from reliability_core.reading.options import Options
from reliability_core.reading.tables.body import body_of
from reliability_core.reading.tables.finding import find_tables
from reliability_core.reading.tables.table import Table
from reliability_core.reading.tables.trimming import trimmed

from .options import LogOptions
from .sheet import Sheet
from .signs import naming_systems, tags
from .vocabulary import event_meaning, header_tags

_MOST_SHEETS = 50
_MOST_TABLES = 30


def glances(grids: list[Grid], options: LogOptions) -> list[Sheet]:
    """The longest table of each sheet that has one, with none of the user's settings for the log's own."""
    plain = Options(decimal=options.table.decimal, date_order=options.table.date_order)
    found = []
    for grid in grids[:_MOST_SHEETS]:
        if tables := _tables(grid, None):
            log = Log([SheetChosen(grid)])
            found.append(Sheet(body_of(tables[0], plain, log), {}, options, log))
    return found


def chosen_grid(grids: list[Grid], sheets: list[Sheet], name: str | None) -> Grid:
    if name is not None:
        for grid in grids:
            if grid.name.casefold() == name.casefold():
                return grid
        names = quoted(grid.name for grid in grids) if grids[0].name else "none with a name"
        raise DataError(f"There is no sheet “{name}” with data. The file has {names}.")
    ranks = list(map(likeness, sheets))
    best = [sheet for sheet, rank in zip(sheets, ranks, strict=True) if rank == max(ranks)]
    if len(best) > 1:
        choices = {s.body.grid.name: f"“{s.body.grid.name}”: {counted(len(s), 'row')}" for s in best}
        raise AmbiguousDataError(f"Which sheet holds the log: {quoted(choices, 'or')}?", "sheet", choices)
    return best[0].body.grid if best else grids[0]


def likeness(sheet: Sheet) -> int:
    """3 for failures in time, 2 for other events, 1 for anything else that speaks of failures, or 0."""
    columns = sheet.free
    said = {tag for column in columns for tag in tags(column)} | header_tags(sheet.body.grid.name)
    words = {event_meaning(text) for c in columns if c.kind == "word" for text in set(c.texts)}
    of_failures = bool(said & {"failure", "gap", "downtime"}) or "failure" in words
    is_timed = any(c.kind == "date" or tags(c) & {"age", "meter", "gap"} for c in columns)
    if not is_timed or any(column.is_distinct for column in naming_systems(columns)):
        return int(of_failures)
    return 3 if of_failures else 0 if "planned" in words else 2


def sheet_of(grid: Grid, options: LogOptions, log: Log) -> Sheet:
    given = options.table
    grid = grid.corrected(given.corrections)
    log.add(SheetChosen(grid))
    tables = _tables(grid.within(*given.cell_range) if given.cell_range else grid, given.header_row)
    if not tables:
        where = f"sheet “{grid.name}”" if grid.name else grid.names.source
        raise DataError(f"There is no log in {where}: it has no column of times, dates or counts.")
    rivals = [table for table in tables if table.header_rows and len(table.rows) > 2]
    if len(rivals) > 1:
        choices = {table.header_row: table.description for table in rivals}
        raise AmbiguousDataError(
            f"{grid.names.sheet} has several tables. Which is the log?", "header_row", choices
        )
    apart = [int(other.rows[0]) for other in tables[1:] if other.rows[0] > tables[0].rows[0]]
    table = replace(tables[0], doubtful=[*tables[0].doubtful, *apart])
    check_labels(table, given)
    return Sheet(body_of(table, given, log), {}, options, log)


def _tables(grid: Grid, header_row: int | None) -> list[Table]:
    """The longest first, of those with a header."""
    longest = sorted(find_tables(grid, header_row), key=lambda table: -len(table.rows))[:_MOST_TABLES]
    tables = [table for table in map(trimmed, longest) if len(table.rows)]
    return sorted(tables, key=lambda table: (not table.header_rows, -len(table.rows)))
