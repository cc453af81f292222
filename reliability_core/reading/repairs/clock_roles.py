"""The rules that find a log's clock: dates, ages, meter readings or gaps."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.reading.cells import dates, words
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.series import greatest, is_constant, steps
from reliability_core.reading.tables.columns import Column

from .sheet import Sheet
from .signs import (
    CLOCKS,
    MOST_CHOICES,
    best,
    closes_each_system,
    rough,
    side_by_side,
    tags,
    time_columns,
    windows_in_columns,
)
from .vocabulary import event_meaning, header_tags


def date_columns(sheet: Sheet) -> Sheet:
    def is_of_the_system(column: Column) -> bool:
        return "installed" in tags(column) and column.kind == "date" and is_constant(sheet.systems[1], column)

    def rank(column: Column) -> float:
        found = tags(column)
        if column.kind != "date" or found & {"planned", "installed", "acquired"}:
            return 0
        if found & {"end", "finished"} or {"last", "previous"} & set(words.tokens(column.title)):
            return 0.5
        return 4 if found & {"failure", "downtime"} else 3 if "reported" in found else 1 + ("start" in found)

    sheet = best(sheet, "installed", is_of_the_system, "")
    if sheet.get(*CLOCKS) and not sheet.get("date"):
        return sheet
    sheet = windows_in_columns(sheet, "date")
    sheet = best(sheet, "date", rank, "Which column has the date of each failure?")
    return best(sheet, "restored", lambda c: c.kind == "date" and bool(tags(c) & {"end", "finished"}), "")


def lists(sheet: Sheet) -> Sheet:
    columns = [] if sheet.get("system", "count", "total", *CLOCKS) else side_by_side(sheet)
    if not (columns := [column for column in columns if column in sheet.free]):
        return sheet
    said = header_tags(" ".join([columns[0].title, *sheet.titles[:3]])) & {"gap", "age"}
    if len(said) == 1:
        return sheet.giving(min(said), *columns)
    size = counted(sum(int(column.cells.filled.sum()) for column in columns), "number")
    choices = {
        sheet.answer("gap", *columns): f"Times between failures: {size}",
        sheet.answer("age", *columns): f"Each system's age at its failures: {size}",
    }
    if len(sheet.free) > len(columns) and all(column.is_whole for column in columns):
        choices[sheet.answer("count", *columns)] = f"Failures in each of {counted(len(sheet), 'period')}"
    question = f"Each system seems to have a column: {some(c.label for c in columns)}. What do they hold?"
    raise AmbiguousDataError(question, "columns", choices)


def _follows(sheet: Sheet, column: Column, date: Column) -> bool:
    """Whether it rises with the date, as a meter does."""
    rises = steps(sheet.systems[1], rough(column), rough(date))
    return bool((rises > 0).sum() >= 0.7 * max(1, np.isfinite(rises).sum()))


def _has_only_totals(sheet: Sheet) -> bool:
    return sheet.is_counted and sheet.has_one_row_each


def named_clock(sheet: Sheet) -> Sheet:
    date = sheet.get("date")
    if _has_only_totals(sheet):  # A machine's age need not be the time in which its failures were counted.
        return sheet
    if sheet.get("age", "meter", "gap", "exposure", "end" if sheet.get("count") else "") or (
        date and date.chosen
    ):
        return sheet
    sheet = windows_in_columns(sheet, "number") if sheet.get("system") else sheet
    measures = [column for column in time_columns(sheet) if "count" not in tags(column) or column.unit]
    measures = [
        column for column in measures if not tags(column) >= {"gap", "work"}
    ]  # "Since last overhaul".
    gaps = [column for column in measures if "gap" in tags(column)]
    for role, said in (("age", {"age"}), ("meter", {"meter", "exposure"} if date else {"meter"})):
        found = [
            c
            for c in measures
            if tags(c) & said and c not in gaps and (c.is_timed or "failure" not in tags(c))
        ]
        found = [column for column in found if not date or _follows(sheet, column, date)]
        if len(found) > 1:
            raise sheet.which("Which column measures each system's age?", role, found[:MOST_CHOICES])
        if found:
            return sheet.giving(role, *found)
    if date and gaps and not gaps[0].has_gaps:
        choices = {sheet.answer("gap", column): f"The sum of {column.label}" for column in gaps}
        choices[sheet.answer("date", date)] = f"Calendar days, by {date.label}"
        raise AmbiguousDataError(f"Which clock times the {len(sheet):,} rows?", "columns", choices)
    if len(gaps) > 1 and not date:
        raise sheet.which("Which column has the times between failures?", "gap", gaps[:MOST_CHOICES])
    return sheet if date else sheet.giving("gap", *gaps)


def intervals(sheet: Sheet) -> Sheet:
    """R's counting-process form: start, stop and event."""
    starts, stops = ([c for c in time_columns(sheet) if role in tags(c)] for role in ("start", "end"))
    if len(starts) == len(stops) == 1 and sheet.get("event") and not sheet.get(*CLOCKS):
        return sheet.giving("start", *starts).giving("age", *stops)
    return sheet


def _is_age(sheet: Sheet, column: Column) -> bool:
    """Gaps would seldom rise in every system, and be longest in the row that ends it."""
    event, times = sheet.get("event"), rough(column)
    if not event or len(sheet) - len(sheet.systems[0]) < 3:
        return False
    texts, codes = event.cells.distinct
    closing = any(closes_each_system(sheet, codes == n, times) for n in range(min(len(texts), 5)))
    rises = steps(sheet.systems[1], times)
    has_starts = any(event_meaning(text) == "start" for text in texts) or {"S", "E"} <= set(texts)
    return closing and (has_starts or len(sheet.systems[0]) > 4 or not (rises < 0).any())


def unnamed_clock(sheet: Sheet) -> Sheet:
    if sheet.get(*CLOCKS, "exposure", "period") or (sheet.get("count", "total") and sheet.get("end")):
        return sheet
    measures = time_columns(sheet)
    if sheet.is_counted:
        measures = [column for column in measures if "failure" not in tags(column)]
    measures = [column for column in measures if column.is_timed] or measures
    if not measures:
        down = f" {column.label} is downtime, which is no age." if (column := sheet.get("downtime")) else ""
        raise DataError(
            f"No column says when the failures came.{down} A repair log needs dates, ages, meter readings, "
            "times between failures, or counts with the time watched."
        )
    if len(measures) == 1 and _is_age(sheet, measures[0]):
        return sheet.giving("age", *measures)
    counts = sheet.is_counted
    meanings = (
        {"age": "the age at the end of each period", "exposure": "the length of each period"}
        if counts
        else {"age": "the system's age at each event", "gap": "the time since the event before"}
    )
    if _has_only_totals(sheet):
        meanings = {"exposure": "the time in which each system's failures were counted"}
    choices = {
        sheet.answer(role, column): f"{column.label} is {meaning}: {_reach(sheet, column, role)}"
        for column in measures[: MOST_CHOICES // 2]
        for role, meaning in meanings.items()
    }
    for column in measures:
        if (
            not column.unit
            and len(column.values)
            and not np.isnan(list(map(dates.serial_days, column.values))).any()
        ):
            first = dates.in_words(column.values[0])
            choices[sheet.answer("date", column)] = (
                f"{column.label} is a spreadsheet's dates: the first is {first}"
            )
    raise AmbiguousDataError(
        "What do the times measure? If they are downtime or labour, the log needs dates or ages too.",
        "columns",
        choices,
    )


def _reach(sheet: Sheet, column: Column, role: str) -> str:
    values, (names, system) = np.nan_to_num(rough(column)), sheet.systems
    total = np.nansum(greatest(system, values, max(1, len(names)))) if role == "age" else values.sum()
    return f"{counted(len(sheet), 'row')}, {total:,.6g} in all"


def shared_clock(sheet: Sheet) -> Sheet:
    """Prototypes that share their fixes are one system, on their summed test time."""
    named, age = sheet.get("system"), sheet.get("age")
    if (
        not named
        or not age
        or named.chosen
        or sheet.get("event", "count")
        or "test" not in words.tokens(age.title)
    ):
        return sheet
    if len(sheet.systems[0]) < 2 or (np.diff(rough(age)) < 0).any():
        return sheet
    choices = {
        sheet.answer("ignore", named): f"The sum over all: one system, {counted(len(sheet), 'failure')}",
        sheet.answer("system", named): f"Each one's own: {counted(len(sheet.systems[0]), 'system')}",
    }
    question = f"Is {age.label} the test time of all in {named.label} together, or each one's own?"
    raise AmbiguousDataError(question, "columns", choices)
