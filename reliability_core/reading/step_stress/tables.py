"""Which table holds the results, and which others hold the steps."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.log import Log, SheetChosen
from reliability_core.reading.options import Options
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.tables.body import body_of
from reliability_core.reading.tables.finding import find_tables
from reliability_core.reading.tables.table import Table
from reliability_core.reading.tables.trimming import trimmed

from . import roles

_MOST_TABLES = 30


def all_tables(grid: Grid, header_row: int | None) -> list[Table]:
    """With those that stand side by side taken apart."""
    found = [part for table in find_tables(grid, header_row)[:_MOST_TABLES] for part in _parts(table)]
    return [table for table in map(trimmed, found) if len(table.rows)]


def _parts(table: Table) -> list[Table]:
    """Steps beside the results are set off by an empty column, or are fewer or more than the units."""
    grid = table.grid
    used = [n for n in table.columns if grid.cells[n].filled[table.rows].any()]
    heights = [int(np.flatnonzero(grid.cells[n].filled[table.rows])[-1]) for n in used]
    apart = [n for n in range(1, len(used)) if grid.columns[used[n]] > grid.columns[used[n - 1]] + 1]
    uneven = [n for n in range(1, len(used)) if abs(heights[n] - heights[n - 1]) > 1]
    for cut in (*apart, *uneven):
        parts = [replace(table, columns=used[:cut]), replace(table, columns=used[cut:])]
        kinds = [roles.is_schedule(glance(part)) for part in map(trimmed, parts) if len(part.rows)]
        if sorted(kinds) == [False, True]:
            return parts
    return [table]


def glance(table: Table, options: Options | None = None) -> Sheet:
    """With none of the user's settings, which are for the results."""
    plain = Options(decimal=options.decimal, strict=True) if options else Options()
    log = Log([SheetChosen(table.grid)])
    return Sheet(body_of(table, plain, log), {}, log)


def results_in(grid: Grid, header_row: int | None) -> list[Table]:
    """The longest first. A lone table that seems to hold steps holds the units' times and stresses."""
    tables = sorted(all_tables(grid, header_row), key=lambda table: (not table.header_rows, -len(table.rows)))
    results = [table for table in tables if not roles.is_schedule(glance(table))] or tables[:1]
    return [table for table in results if roles.has_outcomes(glance(table))] or results


def rank(sheet: Sheet) -> float:
    is_timed = any(column.is_timed for column in sheet.free)
    return (
        0.5 - 1 / (1 + len(sheet)) if roles.is_schedule(sheet) else is_timed + 2 * roles.has_outcomes(sheet)
    )


def schedules(grids: list[Grid], results: Sheet) -> list[Sheet]:
    """Those on the results' sheet, or else those on any other."""
    body = results.body
    own = results.log.of(SheetChosen)[0].grid

    def is_other(table: Table) -> bool:
        places = [
            {(t.grid.rows[r], t.grid.columns[c]) for r in t.rows[:50] for c in t.columns}
            for t in (table, body.table)
        ]
        return table.grid is not own or not places[0] & places[1]

    for searched in ([own], [grid for grid in grids if grid.name != own.name]):
        tables = [table for grid in searched for table in all_tables(grid, None) if is_other(table)]
        if found := [sheet for table in tables if roles.is_schedule(sheet := glance(table, body.options))]:
            return found
    return []
