"""Each reading's age, from a column, a header or the calendar."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.cells import dates, units
from reliability_core.reading.cells.grid import Cells
from reliability_core.reading.cells.measures import Measure
from reliability_core.reading.layouts.values.days import _order_question, stated_start
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.notes import Converted, FilledDown
from reliability_core.reading.other_kinds.options import unit_of
from reliability_core.reading.other_kinds.series import least
from reliability_core.reading.tables.columns import Column

from . import notes
from .cells import Found, clock_of
from .clock_roles import unit_around
from .headers import HeaderTime, is_unaged, time_in
from .options import FIRST_READING
from .sheet import Sheet, is_written_once, row_above

_DAYS_IN = {"months": 365.25 / 12, "years": 365.25}
CALENDAR, YEARS = "calendar", "calendar years"


def moments_of(sheet: Sheet, found: Found) -> tuple[Floats, str | None]:
    """With their unit. In `CALENDAR` and `YEARS` they are still to be counted from a start."""
    if sheet.across and not sheet.is_turned:
        return _in_headers(sheet, found)
    if not sheet.get("time"):
        column = sheet.having("date")[0]
        return _needed(sheet, found, column, sheet.days(column), "date")[found.row], CALENDAR
    times, named = np.empty(len(found.row)), []
    clocks = [clock_of(sheet, column) for column in found.columns]
    for clock in dict.fromkeys(clocks):
        values, unit = _in_column(sheet, clock)
        own = found.by_column([each is clock for each in clocks])
        times[own] = _needed(sheet, found, clock, values, "time", own)[found.row[own]]
        named.append(unit)
    if len(stated := set(filter(None, named))) > 1:
        raise DataError(f"The columns of times are in different units: {', '.join(sorted(stated))}.")
    unit = stated.pop() if stated else unit_around(sheet, clocks[0]) if sheet.is_turned else None
    return times, YEARS if unit == "years" and times.min() > 1900 and times.max() < 2200 else unit


def _needed(
    sheet: Sheet, found: Found, column: Column, values: Floats, what: str, where: Mask | slice = slice(None)
) -> Floats:
    if len(sheet.having("time")) < 2 and is_written_once(column) and np.isnan(values[found.row]).any():
        sheet.log.add(FilledDown(column.label))
        values = values[row_above(column)]
    column.refuse(sheet.log, np.isnan(values) & found.rows(len(sheet), where), f"the {what} is missing")
    stop_if_bad(sheet.log)
    return values


def _in_column(sheet: Sheet, column: Column) -> tuple[Floats, str | None]:
    texts, codes = column.cells.distinct
    plain = [text if not text or text[0].isdecimal() else _as_time(text) for text in texts]
    if plain != texts:
        column = replace(column, cells=Cells(np.array(plain, dtype=object)[codes], column.cells.native))
    times = sheet.numbers(column)
    return times.low, times.unit


def _as_time(text: str) -> str:
    """ "0" for "Initial", and "7 days" for "Day 7"."""
    found = time_in(text)
    return f"{found.digits} {found.unit or ''}".strip() if found else "0" if is_unaged(text) else text


def _in_headers(sheet: Sheet, found: Found) -> tuple[Floats, str | None]:
    """A block under a repeated header has that header's times."""
    grid, skipped = sheet.body.grid, sheet.body.table.skipped
    again = sorted(row for row, why in skipped.items() if why == "header again")
    tops = [
        [c.header for c in found.columns],
        *([grid.cells[c.index][row] for c in found.columns] for row in again),
    ]
    texts = [text for top in tops for text in top]
    place = np.searchsorted(again, sheet.body.rows[found.row]) * len(found.columns) + found.column
    sheet.log.add(notes.TimesAcross(tops[0][0], tops[0][-1]))
    values, unit = (_days(sheet, texts), CALENDAR) if dates.is_date(texts[0]) else _times(sheet, found, texts)
    for n in np.flatnonzero(np.isnan(values[place]))[:1]:
        raise DataError(f"The reading in {found.address(n)} has no time: its header is “{texts[place[n]]}”.")
    is_years = unit in (None, "years") and np.nanmin(values) > 1950 and np.nanmax(values) < 2100
    return values[place], YEARS if is_years else unit


def _days(sheet: Sheet, texts: list[str]) -> Floats:
    """The order of day and month is the one in which the headers run forwards."""
    given = sheet.body.options.date_order
    found = [
        np.array([dates.to_days(t, o) for t in texts], dtype=float)
        for o in dates.ORDERS
        if given in (None, o)
    ]
    faults = [(np.isnan(days).sum(), (np.diff(days) < 0).any()) for days in found]
    if faults[0] == faults[-1] and not np.array_equal(found[0], found[-1], equal_nan=True):
        raise _order_question(texts[int(np.argmax(found[0] != found[-1]))])
    return found[faults.index(min(faults))]


def _times(sheet: Sheet, found: Found, texts: list[str]) -> tuple[Floats, str | None]:
    times = [time_in(text) or HeaderTime("0" if is_unaged(text) else "", None, "") for text in texts]
    values = sheet.in_headers(found.columns[-1], [t.digits for t in times]) * [t.times for t in times]
    stated = Counter(time.unit for time in times if time.unit)
    if not stated:
        return values, unit_around(sheet, found.columns[0])
    unit = stated.most_common(1)[0][0]
    for other in sorted(stated.keys() - {unit}):
        if (factor := Measure(other).factor(unit)) is None:
            raise DataError(f"The headers have times in {other} and in {unit}, which cannot be converted.")
        values[[time.unit == other for time in times]] *= factor
        sheet.log.add(Converted(other, unit))
    return values, unit


def ages_of(
    sheet: Sheet, found: Found, moments: Floats, unit: str | None, specimen: Indices | None
) -> tuple[Floats, str | None]:
    given = unit_of(sheet.body.options.unit)
    if unit not in (CALENDAR, YEARS):
        return moments, given or unit
    start, since = _start(sheet, found, moments, specimen, unit == YEARS)
    ages = (moments - start) * (_DAYS_IN["years"] if unit == YEARS else 1)
    for n in np.flatnonzero(ages < 0)[:1]:
        raise DataError(f"The reading in {found.address(n)} is dated before {since}.")
    unit = given or ("years" if unit == YEARS else "days")
    days = _DAYS_IN.get(unit) or units.factor(unit, "days")
    if not days:
        raise DataError(f"unit cannot be {unit!r}: the times are from the calendar.")
    sheet.log.add(notes.Clock(unit, since))
    return (ages / days).round(9), unit


def _start(
    sheet: Sheet, found: Found, moments: Floats, specimen: Indices | None, in_years: bool
) -> tuple[Floats | float, str]:
    given = sheet.options.start
    if given == FIRST_READING and specimen is not None:
        return least(specimen, moments, specimen.max() + 1)[specimen], "each specimen's first reading"
    if given == FIRST_READING:
        return float(moments.min()), "the first reading"
    if given:
        day = next(filter(None, (dates.to_days(given, order) for order in dates.ORDERS)))
        return int(dates.iso(day)[:4]) if in_years else day, dates.in_words(day)
    if column := sheet.get("installed"):
        days = (sheet.numbers(column, "year").low if in_years else sheet.days(column))[found.row]
        if specimen is not None:  # It may stand in only one of a specimen's rows.
            days = np.where(np.isnan(days), least(specimen, days, specimen.max() + 1)[specimen], days)
        column.refuse(sheet.log, found.rows(len(sheet), np.isnan(days)), "the date is missing")
        column.refuse(sheet.log, found.rows(len(sheet), days > moments), "{} is after the reading")
        stop_if_bad(sheet.log)
        return days, f"each specimen's date in {column.label}"
    if not in_years:
        try:
            day = stated_start(sheet.shared, sheet.log, sheet.date_order)
            return day, dates.in_words(day)
        except AmbiguousDataError:
            raise
        except DataError:
            pass  # No note states one.
    first = f"{moments.min():.0f}-01-01" if in_years else dates.iso(moments.min())
    raise AmbiguousDataError(
        "The readings are dated, but nothing says when the specimens began to age. From when does life "
        "count? You may give any date.",
        "start",
        {
            FIRST_READING: "From each specimen's own first reading",
            first: f"From {first} for all, the first in the table",
        },
    )
