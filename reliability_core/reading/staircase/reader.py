"""The stages in order: the sheet, a chart or a list, each specimen's outcome, and the runout."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from reliability_core.errors import DataError
from reliability_core.life.staircase import StaircaseTest
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.cells.headers import is_value
from reliability_core.reading.layouts.stresses import tell_measure
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.options import Options
from reliability_core.reading.other_kinds.choosing import chosen_grid, glances, sheet_of, tables_in
from reliability_core.reading.other_kinds.options import unit_of
from reliability_core.reading.other_kinds.reader import Attempt, KindReading, attempted
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.other_kinds.source import source_of
from reliability_core.reading.reader import Input
from reliability_core.reading.tables.table import Table

from . import roles
from .chart import find_chart, read_chart
from .listed import read_list
from .options import ROLES, SHARED_ROLES, table_options
from .runout import with_runout
from .specimens import Specimens


def read(file: Input, keywords: Mapping[str, Any]) -> KindReading[StaircaseTest]:
    return attempted(file, partial(_stages, keywords))


def _stages(keywords: Mapping[str, Any], attempt: Attempt) -> StaircaseTest:
    options = table_options(keywords)
    series = None if keywords.get("series") is None else str(keywords["series"])
    specimens, runout = with_runout(_specimens(attempt, _chosen(attempt, options), series))
    specimens.sheet.check_cells()
    for doubt in attempt.log.of(Doubt):
        raise doubt.as_question()
    return StaircaseTest(
        specimens.stress,
        specimens.failed,
        runout=runout,
        unit=unit_of(options.unit) or specimens.unit,
        stress_unit=str(keywords.get("stress_unit") or "").strip() or specimens.stress_unit,
        columns=specimens.kept,
        source=source_of(attempt.file, specimens.sheet, ROLES),
    )


def find(grid: Grid, header_row: int | None) -> list[Table]:
    chart = find_chart(grid)
    return [chart] if chart else tables_in(grid.on_its_side() if _runs_across(grid) else grid, header_row)


def _runs_across(grid: Grid) -> bool:
    """Whether the headers go down the first column, with a specimen in each column after it."""
    if not 1 < len(grid) < min(8, len(grid.cells) - 2) or any(map(is_value, grid.cells[0].sample)):
        return False
    return any(all(map(is_value, grid.row(row)[1:])) for row in range(len(grid)))


def _chosen(attempt: Attempt, options: Options) -> Sheet:
    grids = attempt.split(options)
    sheets = glances(grids, options, find) if len(grids) > 1 and options.sheet is None else []
    grid = chosen_grid(grids, sheets, [_rank(sheet) for sheet in sheets], options.sheet, "staircase")
    # Who names the column of outcomes says that it is a list.
    finder = tables_in if "status" in options.columns.values() else find
    sheet = sheet_of(grid, options, attempt.log, "staircase", "stresses", finder)
    return attempt.reached(sheet.with_chosen(ROLES, SHARED_ROLES))


def _rank(sheet: Sheet) -> int:
    has_outcome = any(
        column.tags & {"status", "failed", "running"} or column.status_share for column in sheet.free
    )
    return 2 if sheet.body.table.roles else (1 + has_outcome) * bool(roles.named_stress(sheet.free))


def _specimens(attempt: Attempt, sheet: Sheet, series: str | None) -> Specimens:
    if charted := sheet.body.table.roles:
        marks = [column for column in sheet.body.columns if charted[column.index] == "marks"]
        sheet = sheet.giving("marks", *(column for column in marks if not column.chosen))
    for rule in (roles.stress,) if sheet.having("marks") else roles.RULES:
        sheet = attempt.reached(rule(sheet))
    if sheet.body.options.status is None:
        raise DataError("A staircase needs each specimen's outcome, so status cannot be 'none'.")
    (stress,) = sheet.having("stress")
    tell_measure(sheet.log, stress, sheet.free)
    return read_chart(sheet, stress) if sheet.having("marks") else read_list(sheet, stress, series)
