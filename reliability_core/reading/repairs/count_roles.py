"""The rules that find counts of failures, and the periods that they cover."""

from __future__ import annotations

import re

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted
from reliability_core.reading.cells import dates, words
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.series import steps
from reliability_core.reading.other_kinds.sheet import names_in
from reliability_core.reading.tables.columns import Column

from .hidden_events import event_choices, may_tell_events
from .sheet import Sheet
from .signs import (
    CLOCKS,
    MOST_CHOICES,
    NO_TIME,
    best,
    is_attribute,
    rough,
    side_by_side,
    tags,
    time_columns,
)


def _is_count(column: Column) -> bool:
    found = tags(column) - {"unknown", "system"}
    plural = {"failures", "breakdowns", "faults", "repairs", "falhas", "fallas", "pannes", "ausfalle"}
    said = bool(plural & set(words.tokens(column.title))) or found in ({"count", "failure"}, {"count"})
    timed = found & {"gap", "meter", *NO_TIME} or column.tags & {"time", "life"}
    return column.kind == "number" and said and not timed and ("period" in found or not column.unit)


def is_tally(sheet: Sheet) -> bool:
    """Whether the rows plainly count failures, and are not events."""
    if sheet.get("exposure", "period", "total"):
        return True
    counts = sheet.having("count") or [c for c in sheet.free if _is_count(c) and "failure" in tags(c)]
    is_watched = any("exposure" in tags(column) for column in time_columns(sheet))
    is_listed = sheet.has_one_row_each and not sheet.get(*CLOCKS) and not all(c.is_binary for c in counts)
    return bool(counts) and (is_listed or (is_watched and not sheet.get(*CLOCKS)))


def count_columns(sheet: Sheet) -> Sheet:
    if not sheet.get("count", "total") and not sheet.get("event"):
        counts = [c for c in sheet.free if _is_count(c) and not (c.is_row_number and c.values[0] == 1)]
        plain = [column for column in counts if "age" not in tags(column)]
        if len(plain) > 1 or (plain and "failure" not in tags(plain[0])):
            raise sheet.which(
                "Which column counts the failures?", "count", plain, "None: each row is one event"
            )
        sheet = sheet.giving("count", *plain) if plain else sheet.giving("total", *counts[:1])
    return _periods(sheet) if sheet.is_counted else sheet


def _dates_a_failure(column: Column) -> bool:
    """As does "Last failure", which says nothing of the time that a count covers."""
    is_one = {"last", "latest", "previous", "first", "recent"} & set(words.tokens(column.title))
    return bool(is_one) and bool(tags(column) & {"failure", "work", "downtime"})


def _are_periods(sheet: Sheet, column: Column) -> bool:
    """Classes may as well be bands of size, or of MTBF."""
    if tags(column) & {"detail", *NO_TIME}:
        return False
    if column.is_timed or "period" in tags(column):
        return not sheet.has_one_row_each or "period" in tags(column)
    pairs = set(zip(sheet.systems[1].tolist(), column.cells.distinct[1].tolist(), strict=True))
    return len(pairs) == len(sheet) and not sheet.has_one_row_each


def _may_be_names(column: Column) -> bool:
    """P1 is a pump as often as a period, and M1 a machine as often as a month."""
    is_short = all(re.fullmatch(r"[^\W\d_]{1,2}\W*\d{1,4}", text) for text in column.texts)
    return is_short and not column.chosen and "period" not in tags(column) and not column.is_timed


def _periods(sheet: Sheet) -> Sheet:
    def is_period(column: Column) -> float:
        if column.is_classes:
            return 3 * _are_periods(sheet, column)
        labelled = column.kind == "word" and all(map(dates.to_period, column.texts))
        numbered = column.is_whole and bool(
            (np.nan_to_num(steps(sheet.systems[1], rough(column)), nan=1) == 1).all()
        )
        is_named = "period" in tags(column) and not tags(column) & {"start", "end", "exposure", "failure"}
        return 2 if labelled else is_named and numbered and len(sheet) > len(sheet.systems[0])

    def is_exposure(column: Column) -> float:
        is_time = column in time_columns(sheet) and not tags(column) & {"age", "meter", "start", "end"}
        return is_time and (2 * ("exposure" in tags(column)))

    sheet = sheet.without(
        *(c for c in sheet.having("date", "restored") if _dates_a_failure(c) and not c.chosen)
    )
    for role in ("start", "end"):
        ends = [
            c for c in (*sheet.free, *sheet.having("date", "restored")) if not c.chosen and c.kind != "word"
        ]
        ends = [column for column in ends if role in tags(column) and not _dates_a_failure(column)]
        sheet = sheet if sheet.get(role) else sheet.giving(role, *ends[:1])
    sheet = best(sheet, "period", is_period, "")
    if (period := sheet.get("period")) and _may_be_names(period):
        if not sheet.has_one_row_each:
            raise _names_or_periods(sheet, period)
        sheet = sheet.without(period)
    return best(sheet, "exposure", is_exposure, "Which column has the time for which each count was made?")


def _names_or_periods(sheet: Sheet, column: Column) -> AmbiguousDataError:
    size, named = len(names_in(column)[0]), sheet.get("system")
    choices = {
        sheet.answer("system", column): f"Machines: {counted(size, 'system')}",
        sheet.answer("period", column): f"Periods, one after another: {counted(size, 'period')}",
    }
    if named and named.chosen:
        del choices[sheet.answer("system", column)]
        choices[sheet.answer("ignore", column)] = "Neither"
    examples = some(f"“{text}”" for text in list(dict.fromkeys(column.texts))[:3])
    return AmbiguousDataError(
        f"{column.label} has {examples}. Are they machines or periods?", "columns", choices
    )


def without_spares(sheet: Sheet) -> Sheet:
    """A machine's one total needs only the time that it covers. Other columns must not stand in its way."""
    if not sheet.is_counted:
        return sheet
    spare = sheet.having("order", "installed", "restored")
    if sheet.has_one_row_each or (len(sheet) == 1 and sheet.get("exposure")):
        spare += sheet.having("date")
        if sheet.get("exposure"):
            spare += sheet.having("period", "start", "end")
        elif not (sheet.get("start") and sheet.get("end")):
            spare += sheet.having("start", "end")
    return sheet.without(*(column for column in spare if not column.chosen))


def unused_times(sheet: Sheet) -> Sheet:
    """Periods that only a label marks are taken as equal, which a column of times beside them may deny."""
    label = sheet.get("period", "date")
    if not sheet.is_counted or not label or label.is_classes or sheet.get("exposure", "age", "meter"):
        return sheet
    if sheet.get("start") and sheet.get("end"):
        return sheet
    found = [c for c in time_columns(sheet) if c.is_timed and not tags(c) & {"failure", "period"}]
    if not (found := found[: MOST_CHOICES // 2]):
        return sheet
    choices = {}
    for column in found:
        values = rough(column)
        choices[sheet.answer("exposure", column)] = (
            f"{column.label} is the time that each count covers: {np.nansum(values):,.6g} in all"
        )
        if not sheet.has_one_row_each and not (steps(sheet.systems[1], values) < 0).any():
            choices[sheet.answer("age", column)] = f"{column.label} is the age at the end of each period"
    choices[sheet.answer("ignore", *found)] = f"No: go by {label.label} alone"
    question = f"Does {some(column.label for column in found)} measure the time in which the failures came?"
    raise AmbiguousDataError(question, "columns", choices)


def spare_codes(sheet: Sheet) -> Sheet:
    """Small whole numbers under an unknown header may count the failures, or mark the rows that are none."""

    def role(column: Column) -> str | None:
        found = tags(column)
        varies = column.varies or (column.has_gaps and column.kind == "number" and (column.values > 1).any())
        if column.kind != "number" or not varies or column.is_row_number or column.is_timed:
            return None
        if found & {"detail", *NO_TIME} or ("name" in found and "failure" not in found):
            return None
        if len(sheet) > len(sheet.systems[0]) and is_attribute(sheet, column):
            return None
        if sheet.get("event"):
            return "count" if "count" in found or "count" in column.tags else None
        is_count = column.looks_like_count and not sheet.get("date") and not sheet.get("gap")
        return "event" if column.is_binary else "count" if is_count else None

    if sheet.get("count", "total") or sheet.options.events is None or side_by_side(sheet):
        return sheet
    found = {column: name for column in sheet.free if (name := role(column))}
    if not found:
        return sheet
    choices = {
        sheet.answer(name, c): f"{c.label} counts the failures: {np.nansum(rough(c)):,.0f} in all"
        if name == "count"
        else f"{c.label} says which rows are failures: {int((rough(c) == 1).sum()):,} have 1"
        for c, name in list(found.items())[:MOST_CHOICES]
    }
    choices |= event_choices(
        sheet, [c for c, name in found.items() if name == "count" and may_tell_events(sheet, c)]
    )
    choices[sheet.answer("ignore", *found)] = f"No: each of the {len(sheet):,} rows is one event"
    question = f"Does {some(column.label for column in found)} say how many failures a row stands for?"
    raise AmbiguousDataError(question, "columns", choices)
