"""Whether a file that gave no lives, or doubtful ones, seems to hold degradation readings."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import DataError
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.cells.patterns import rank_correlation, rises
from reliability_core.reading.log.bad_cells import BadCellsError
from reliability_core.reading.other_kinds import choosing
from reliability_core.reading.other_kinds.series import steps
from reliability_core.reading.reader import Input
from reliability_core.reading.result import Reading
from reliability_core.reading.tables.columns import Column

from .clock_roles import is_timed, times_across
from .finding import find
from .headers import MEASURED, families, level_in, names_specimens, tags, tags_of
from .options import ReadingsOptions
from .sheet import Sheet, labels, rough

_TELLING = MEASURED - {"value"}


def glances(grids: list[Grid], options: ReadingsOptions) -> list[Sheet]:
    return [Sheet(each.body, {}, each.log, options) for each in choosing.glances(grids, options.table, find)]


def likeness(sheet: Sheet) -> int:
    """2 for something that wears, against time; 1 for any numbers against time; or 0."""
    sheet = times_across(sheet)
    clocks = [
        column for column in sheet.free if (is_timed(column) or column.kind == "date") and column.varies
    ]
    measured = list(sheet.across) or [c for c in sheet.numeric if c not in clocks and c.varies]
    if not measured or not (clocks or sheet.across):
        return 0
    groups = [group for group in families(measured) if len(group) > 1]
    is_series = any(names_specimens(group) or (clocks and _follow(clocks[0], group)) for group in groups)
    about = [*(column.title for column in measured), *(sheet.titles[:5] if len(measured) > 1 else [])]
    is_named = any(tags_of(text) & _TELLING for text in about)
    is_summary = any("mean" in tags(column) for column in measured) and len(measured) < 4 and not is_series
    return 1 + bool((sheet.across or is_series or is_named) and not is_summary)


def _follow(clock: Column, columns: list[Column]) -> bool:
    times = rough(clock)
    return len(times) > 4 and all(abs(rank_correlation(times, rough(c))) > 0.8 for c in columns[:10])


def seems(file: Input, reading: Reading) -> bool:
    """`reading` is what the reader of lives made of the file."""
    kind = reading.other_kind
    if kind and kind.kind in ("degradation", "repairs"):
        return kind.kind == "degradation"
    given = reading.table.body.options if reading.table else None
    if (reading.data is not None and not reading.doubts) or (given and given.kind):
        return False
    is_counted = reading.table and reading.table.body.table.found_by
    if is_counted and not isinstance(reading.error, BadCellsError):  # Readings are no whole counts.
        return False
    options = ReadingsOptions.of({"separator": given.separator, "encoding": given.encoding} if given else {})
    try:
        sheets = glances(file._split(options.table), options)
    except DataError:
        return False
    sheets = [sheet for sheet in sheets if _has_paths(sheet) or not _tells_of_lives(sheet)]
    return any(
        (likeness(sheet) == 2 and _has_set_times(sheet))
        or (kind and kind.kind == "curve" and likeness(sheet) and _has_paths(sheet))
        for sheet in sheets
    )


def _has_set_times(sheet: Sheet) -> bool:
    """Lives differ from unit to unit, and come in no order."""
    clocks = [rough(column) for column in sheet.free if is_timed(column) or column.kind == "date"]
    are_set = (rises(times) or 2 * len(np.unique(times)) <= len(times) for times in clocks)
    return bool(times_across(sheet).across) or any(are_set)


def _has_paths(sheet: Sheet) -> bool:
    """Whether named specimens come again and again, each time later."""
    clock = next((column for column in sheet.free if is_timed(column)), None)
    named = [c for c in sheet.free if "specimen" in tags(c) and 1 < len(set(c.texts)) <= len(c.texts) / 3]
    return any(not (steps(labels(c)[1], rough(clock)) <= 0).any() for c in named if clock)


def _tells_of_lives(sheet: Sheet) -> bool:
    return any(
        column.status_share > 0.5 or column.is_named_a_life or column.tags & {"status", "failed", "running"}
        for column in sheet.free
        if not tags(column) & {"limit", *_TELLING} and not level_in(column.texts[-1])
    )
