"""Where the times are: across the top, in a column, beside each column of readings, or in dates."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.reading.cells import dates, numbers, units, words
from reliability_core.reading.cells.headers import TIME_TAGS, head
from reliability_core.reading.cells.patterns import are_proportional, drifts, rank_correlation, rises
from reliability_core.reading.tables.columns import Column

from .headers import (
    MEASURED,
    SUMMARY,
    families,
    holds_numbers,
    is_in_other_unit,
    is_unaged,
    reading_in,
    says_stress,
    tags,
    time_in,
)
from .sheet import MOST_CHOICES, Sheet, rough


def is_timed(column: Column) -> bool:
    """Whether its header or its cells say that it is a time."""
    if column.kind == "word":  # "Day 7", "Initial".
        found = [time_in(text) for text in column.texts if not is_unaged(text)]
        return bool(found) and all(each and each.unit for each in found)
    own = head(column.header)
    if (
        column.kind != "number"
        or column.is_time_of_day
        or "per" in own.tags
        or is_in_other_unit(column.header)
    ):
        return False
    if tags(column) & {*MEASURED, "limit", "fitted"} or (says_stress(column.header) and not own.unit):
        return False
    in_cells = column.has_time_marks and any(v and v.unit for v in map(numbers.written, column.texts))
    return bool(own.tags & {*TIME_TAGS, "meter"}) or in_cells or tags(column) - {"name"} == {"age"}


def times_to_levels(sheet: Sheet) -> Sheet:
    """A crack test often records the cycles at which each specimen reached set lengths."""
    given = sheet.having("time")
    if len(given) > 1 and not sheet.get("reading") and all(reading_in(c.header) for c in given):
        return replace(sheet, across=tuple(given))
    if sheet.get("time", "date") or len(sheet.having("reading")) > 1:
        return sheet
    levels = [c for c in sheet.numeric if (found := reading_in(c.header)) and found[1]]
    if len(levels) > 2 and not sheet.get("reading"):
        return replace(sheet, across=tuple(levels)).giving("time", *levels)
    timed = [column for column in sheet.numeric if is_timed(column) or _is_under_time(column)]
    rest = sheet.having("reading") or [column for column in sheet.numeric if column not in timed]
    if len(timed) < 2 or len(rest) != 1 or len(families(timed)) > 1 or not rest[0].is_distinct:
        return sheet
    follows = all(abs(rank_correlation(rough(rest[0]), rough(column))) > 0.95 for column in timed)
    is_level = rest[0].chosen or tags(rest[0]) & MEASURED
    return sheet.giving("time", *timed).giving("reading", *rest) if follows and is_level else sheet


def _is_under_time(column: Column) -> bool:
    return bool(head(column.parent).unit) and not tags(column) & MEASURED


def unit_around(sheet: Sheet, column: Column) -> str | None:
    """The unit of time that a band, the corner or a title gives."""
    around = [column.parent, sheet.body.columns[0].header, *sheet.titles]
    return next(filter(None, map(units.unit_in, around)), None)


def _check_bare_headers(sheet: Sheet, columns: list[Column]) -> None:
    """Numbers that do not begin at 0 may be levels, and their cells the times."""
    if sheet.get("reading") or len(columns) < 2 or not all(reading_in(column.header) for column in columns):
        return
    rise = all(np.nansum(np.sign(rough(b) - rough(a))) > 0 for a, b in pairwise(columns[:20]))
    is_named = head(columns[0].parent).tags & TIME_TAGS or head(sheet.body.columns[0].header).tags & TIME_TAGS
    says_cells = "to" in words.tokens(" ".join([columns[0].parent, *sheet.titles[:3]]))
    if (
        words.key(columns[0].header) == "0"
        or not rise
        or ((is_named or unit_around(sheet, columns[0])) and not says_cells)
    ):
        return
    choices = {
        sheet.answer("reading", *columns): "Times: the cells are the readings at those times",
        sheet.answer("time", *columns): "Levels: the cells are the times at which they were reached",
    }
    question = f"What are the headers from “{columns[0].header}” to “{columns[-1].header}”?"
    raise AmbiguousDataError(question, "columns", choices)


def headed_times(sheet: Sheet) -> Sheet:
    if sheet.get("time", "date"):
        return sheet
    sheet = times_across(sheet)
    _check_bare_headers(sheet, list(sheet.across))
    return sheet


def times_across(sheet: Sheet) -> Sheet:
    if sheet.get("time", "date"):
        return sheet
    columns = [c for c in sheet.body.columns if c.chosen in ("", "reading") and holds_numbers(c)]
    columns = [column for column in columns if not tags(column) & SUMMARY or column.chosen]
    dated = [column for column in columns if dates.is_date(column.header)]
    timed = {column: found for column in columns if (found := time_in(column.header))}
    timed = {column: found for column, found in timed.items() if not _is_numbered_time(column, columns)}
    marked = [column for column, found in timed.items() if found.unit]
    initial = [column for column in columns if is_unaged(column.header) and column not in timed]
    if len(dated) > 1:
        return replace(sheet, across=tuple(dated))
    beside = [
        column for column in sheet.free if column not in timed and _runs_down(column, next(iter(timed), None))
    ]
    has_times = len({found.digits for found in timed.values()}) + bool(initial) > 1
    if not has_times or (beside and len(marked) < 2):
        return sheet
    return replace(sheet, across=tuple(c for c in columns if c in timed or c in initial))


def _is_numbered_time(column: Column, columns: list[Column]) -> bool:
    """As are "Hours 1" and "Hours 2", each beside its own readings."""
    found = time_in(column.header)
    if not found or found.rest or column.header[0].isdecimal() or column is columns[-1]:
        return False
    if len(found.digits) > 2 or time_in(columns[columns.index(column) + 1].header):
        return False
    return len(columns) > 3 and 2 * sum(bool(time_in(c.header)) for c in columns) <= len(columns)


def _runs_down(column: Column, first: Column | None) -> bool:
    """Under "Hours" in the corner, 1, 2, 3 are specimens if the headers begin at 0."""
    is_corner = first and words.key(first.header) == "0" and column.is_row_number
    return (is_timed(column) or column.kind == "date") and column.varies and not is_corner


def time_column(sheet: Sheet) -> Sheet:
    if sheet.across or sheet.get("time", "date"):
        return sheet
    timed = [column for column in sheet.free if is_timed(column) and column.varies]
    if paired := _paired(sheet, timed):
        return sheet.giving("time", *paired)
    if len(timed) == 1 and (rival := _rising_beside(sheet, timed[0])):
        timed = [rival, *timed]
    if timed and all(are_proportional(rough(column), rough(timed[0])) for column in timed[1:]):
        return sheet.giving("time", timed[0])
    if timed:
        raise sheet.which(
            "Which column has the specimen's age at each reading?", "time", timed[:MOST_CHOICES]
        )
    dated = [column for column in sheet.free if column.kind == "date" and "installed" not in tags(column)]
    dated = [column for column in dated if column.varies] or dated
    if len(dated) > 1:
        raise sheet.which("Which column has the date of each reading?", "date", dated[:MOST_CHOICES])
    if dated:
        return sheet.giving("date", *dated)
    unnamed = [c for c in sheet.numeric if c.varies and not tags(c) & MEASURED and not (rough(c) < 0).any()]
    if not unnamed or len(sheet.numeric) + len(sheet.having("reading")) < 2:
        raise DataError(
            "The table has no times. Give each reading its age or its date in a column, or put times such "
            "as “500 h” in the headers."
        )
    raise sheet.which("No header names a time. Which column has it?", "time", unnamed[:MOST_CHOICES])


def _rising_beside(sheet: Sheet, column: Column) -> Column | None:
    """A time that drifts, as that of a discharge does, may be what was measured."""
    first = next(iter(sheet.numeric), column)
    times = rough(column)[:2000]
    wanders = drifts(times) and column.is_distinct and not rises(times)
    return first if wanders and first is not column and rises(rough(first)[:2000]) else None


def _paired(sheet: Sheet, timed: list[Column]) -> list[Column]:
    """Columns of times in one unit, each with readings of its own to its right."""
    numeric = [column for column in sheet.body.columns if holds_numbers(column)]
    places = [numeric.index(column) for column in timed if column in numeric]
    if len(places) < 2 or (np.diff([*places, len(numeric)]) < 2).any():
        return []
    after = [numeric[place + 1] for place in places]
    is_series = len(families(timed)) == 1 or len({column.header for column in timed}) == 1
    return timed if is_series or len(families(after)) == 1 else []


def start_column(sheet: Sheet) -> Sheet:
    """Beside dated readings, the date from which each specimen has aged."""
    is_dated = sheet.get("date") or (sheet.across and dates.is_date(sheet.across[0].header))
    if not is_dated or sheet.get("installed", "time") or sheet.options.start:
        return sheet
    dated = [column for column in sheet.free if column.kind == "date"]
    named = [c for c in sheet.free if "installed" in tags(c) and (c in dated or _holds_serial_days(c))]
    if len(named) == 1:
        return sheet.giving("installed", *named)
    if dated or named:
        question = "Which column has the date from which each specimen has aged?"
        raise sheet.which(question, "installed", (named or dated)[:MOST_CHOICES], "None")
    return sheet


def _holds_serial_days(column: Column) -> bool:
    """Dates as a spreadsheet counts them."""
    return (
        column.is_whole
        and not column.unit
        and not np.isnan(list(map(dates.serial_days, column.values))).any()
    )
