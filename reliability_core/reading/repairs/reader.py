"""The stages in order: grids, the table, each column's role, rows, the log."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.repair_log import RepairLog
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.choosing import chosen_grid, sheet_of
from reliability_core.reading.other_kinds.notes import OtherSheets
from reliability_core.reading.other_kinds.options import unit_of
from reliability_core.reading.other_kinds.reader import Attempt, KindReading, attempted
from reliability_core.reading.other_kinds.source import source_of
from reliability_core.reading.reader import Input

from . import notes
from .choosing import glances, likeness
from .counts import read_counted
from .events import read_events
from .fleet import fleet_of
from .options import ROLES, LogOptions
from .roles import assigned
from .rows import columns_of, downtime_of
from .sheet import Sheet

LogReading = KindReading[RepairLog]


def read(file: Input, keywords: Mapping[str, Any]) -> LogReading:
    """What is wrong with the file comes back in the reading. A bug is raised."""

    def stages(attempt: Attempt) -> RepairLog:
        options = LogOptions.of(keywords)
        grids = attempt.split(options.table)
        sheets = glances(grids, options) if len(grids) > 1 else []
        grid = chosen_grid(grids, sheets, list(map(likeness, sheets)), options.table.sheet, "log")
        found = sheet_of(grid, options.table, attempt.log, "log", "times, dates or counts")
        sheet = attempt.reached(Sheet(found.body, {}, found.log, options))
        for step in assigned(sheet):
            sheet = attempt.reached(step)
        return _log(file, sheet, [other for other in sheets if other.body.grid is not grid])

    return attempted(file, stages)


def _log(file: Input, sheet: Sheet, others: list[Sheet]) -> RepairLog:
    sheet.check_cells()
    fleet = None if sheet.is_counted else fleet_of(sheet, others)
    rows = read_counted(sheet) if sheet.is_counted else read_events(sheet, fleet)
    downtime, downtime_unit = downtime_of(sheet, rows)
    if unread := [s for s in others if likeness(s) and not (fleet and s.body is fleet.body)]:
        sheet.log.add(OtherSheets(some(f"sheet “{s.body.grid.name}”" for s in unread)))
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
        # Every rate rests on the record's ends, and a short report has room for only the first lines.
        source=source_of(file, sheet, ROLES, first=(notes.Edge,)),
    )
