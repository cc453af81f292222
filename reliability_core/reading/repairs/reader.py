"""The stages in order: grids, the table, each column's role, rows, the log."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.repair_log import RepairLog
from reliability_core.life.source import Source
from reliability_core.reading import sentences
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.doubts.uncertain_cells import check_uncertain_cells, with_uncalculated
from reliability_core.reading.log import Log, SheetChosen
from reliability_core.reading.log.bad_cells import BadCellsError
from reliability_core.reading.log.frames import by_labels
from reliability_core.reading.log.notes import ColumnsWithRole
from reliability_core.reading.log.phrases import some
from reliability_core.reading.reader import Frame, Input
from reliability_core.reading.result import TableReading
from reliability_core.reading.roles.assignment import Roles

from . import notes
from .choosing import chosen_grid, glances, likeness, sheet_of
from .counts import read_counted
from .events import read_events
from .fleet import fleet_of
from .options import ROLES, LogOptions, unit_of
from .roles import assigned
from .rows import columns_of, downtime_of
from .sheet import Sheet

_OUR_FAULT = (
    "Weibull Lab's reader met a fault of its own ({}), so nothing need be wrong with the file. Please report "
    "it. Until it is mended, copy each row's system, age and event to a plain table with one header row."
)


@dataclass(frozen=True, eq=False)
class LogReading:
    """It has either data or an error, which may be a question. The roles in `table` are those of a log."""

    sheets: tuple[str, ...] = ()
    grid: Grid | None = None
    table: TableReading | None = None
    data: RepairLog | None = None
    error: DataError | None = None


def read_log(file: Input, keywords: Mapping[str, Any]) -> LogReading:
    """What is wrong with the file comes back in the reading. A bug is raised."""
    log, grids, sheet = Log(), list[Grid](), None
    with np.errstate(all="ignore"):  # Bad cells are NaN until they are reported.
        try:
            options = LogOptions.of(keywords)
            grids = file._split(options.table)
            sheets = glances(grids, options) if len(grids) > 1 else []
            grid = chosen_grid(grids, sheets, options.table.sheet)
            sheet = sheet_of(grid, options, log)
            for step in assigned(sheet):
                sheet = step
            reading = LogReading(data=_log(file, sheet, [s for s in sheets if s.body.grid is not grid]))
        except DataError as error:
            reading = LogReading(error=_named(file, with_uncalculated(error, grids)))
    shown = [entry.grid for entry in log.of(SheetChosen)] or (grids if len(grids) == 1 else [])
    names = tuple(grid.name for grid in grids if grid.name)
    return replace(
        reading, sheets=names, grid=next(iter(shown), None), table=_table(sheet) if sheet else None
    )


def read_log_for_page(file: Input, keywords: Mapping[str, Any]) -> LogReading:
    """A bug comes back as an error that says whose fault it is, and its traceback goes to the log."""
    try:
        return read_log(file, keywords)
    except Exception as error:
        logging.getLogger(__name__).exception("The reader of repair logs failed.")
        return LogReading(error=DataError(_OUR_FAULT.format(type(error).__name__)))


def _named(file: Input, error: DataError) -> DataError:
    """A frame's bad cells go by its labels."""
    if isinstance(error, BadCellsError) and isinstance(file, Frame):
        return by_labels(error, file.names)
    return error


def _table(sheet: Sheet) -> TableReading:
    found = TableReading.of(sheet.log)
    assert found
    return replace(found, roles={column: sheet.roles.get(column, "ignore") for column in sheet.body.columns})


def _log(file: Input, sheet: Sheet, others: list[Sheet]) -> RepairLog:
    check_uncertain_cells(Roles(sheet.body, _table(sheet).roles), sheet.log)
    fleet = None if sheet.is_counted else fleet_of(sheet, others)
    rows = read_counted(sheet) if sheet.is_counted else read_events(sheet, fleet)
    downtime, downtime_unit = downtime_of(sheet, rows)
    if unread := [s for s in others if likeness(s) and not (fleet and s.body is fleet.body)]:
        sheet.log.add(notes.OtherSheets(some(f"sheet “{s.body.grid.name}”" for s in unread)))
    given = unit_of(sheet.body.options.unit)
    if given and rows.clock != "meter" and rows.unit not in (given, "periods"):
        raise DataError(f"unit cannot be {given!r}: ages from the calendar are in {rows.unit}.")
    return RepairLog(
        np.array(rows.names, dtype=object)[rows.system],
        rows.age,
        rows.event,
        since=rows.since,
        count=rows.count,
        downtime=downtime,
        unit=given or rows.unit,
        downtime_unit=downtime_unit,
        clock=rows.clock,
        columns=columns_of(sheet, fleet, rows),
        source=_source(file, sheet),
    )


def _source(file: Input, sheet: Sheet) -> Source:
    table = _table(sheet)
    roles = [
        notes.Role(meaning.capitalize(), some(column.label for column in columns))
        for role, meaning in ROLES.items()
        if (columns := sheet.having(role))
    ]
    said = sentences.notes_of(table, sheet.log)
    place = next(
        (n for n, note in enumerate(said) if isinstance(note, ColumnsWithRole)),
        1 + bool(sheet.body.grid.name),
    )
    said = [*said[:place], *roles, *(note for note in said[place:] if not isinstance(note, ColumnsWithRole))]
    # Every rate rests on the record's ends, and a short report has room for only the first lines.
    said.sort(key=lambda note: not isinstance(note, notes.Edge))
    left_out = table.left_out
    if isinstance(file, Frame):
        left_out = tuple(replace(each, row=file.names.index_at(each.row - 1)) for each in left_out)
    return Source(
        file.name,
        file.sha256,
        tuple(map(str, said)),
        tuple(map(str, sentences.cautions_of(table, sheet.log))),
        left_out,
        roles=tuple((table.roles[column], column.label) for column in table.used),
    )
