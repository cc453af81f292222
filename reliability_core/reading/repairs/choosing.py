"""Which sheet holds the log."""

from __future__ import annotations

from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.other_kinds import choosing

from .options import LogOptions
from .sheet import Sheet
from .signs import naming_systems, tags
from .vocabulary import event_meaning, header_tags


def glances(grids: list[Grid], options: LogOptions) -> list[Sheet]:
    return [Sheet(each.body, {}, each.log, options) for each in choosing.glances(grids, options.table)]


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
