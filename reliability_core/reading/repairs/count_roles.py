"""The rules that find counts of failures, and the periods that they cover."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.reading.cells import dates, words
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.series import is_constant, steps
from reliability_core.reading.tables.columns import Column

from .sheet import Sheet
from .signs import (
    MOST_CHOICES,
    NO_TIME,
    best,
    rough,
    side_by_side,
    tags,
    time_columns,
)


def count_columns(sheet: Sheet) -> Sheet:
    def is_count(column: Column) -> bool:
        found = tags(column) - {"unknown", "system"}
        plural = {"failures", "breakdowns", "faults", "repairs", "falhas", "fallas", "pannes", "ausfalle"}
        said = bool(plural & set(words.tokens(column.title))) or found in ({"count", "failure"}, {"count"})
        timed = found & {"gap", "meter", *NO_TIME} or column.tags & {"time", "life"}
        return column.kind == "number" and said and not timed and ("period" in found or not column.unit)

    if not sheet.get("count", "total") and not sheet.get("event"):
        counts = [c for c in sheet.free if is_count(c) and not (c.is_row_number and c.values[0] == 1)]
        plain = [column for column in counts if "age" not in tags(column)]
        if len(plain) > 1 or (plain and "failure" not in tags(plain[0])):
            raise sheet.which(
                "Which column counts the failures?", "count", plain, "None: each row is one event"
            )
        sheet = sheet.giving("count", *plain) if plain else sheet.giving("total", *counts[:1])
    return _periods(sheet) if sheet.is_counted else sheet


def _periods(sheet: Sheet) -> Sheet:
    def is_period(column: Column) -> float:
        if column.is_classes:
            return 3
        labelled = column.kind == "word" and all(map(dates.to_period, column.texts))
        numbered = column.is_whole and bool(
            (np.nan_to_num(steps(sheet.systems[1], rough(column)), nan=1) == 1).all()
        )
        is_named = "period" in tags(column) and not tags(column) & {"start", "end", "exposure", "failure"}
        return 2 if labelled else is_named and numbered and len(sheet) > len(sheet.systems[0])

    def is_exposure(column: Column) -> float:
        is_time = column in time_columns(sheet) and not tags(column) & {"age", "meter", "start", "end"}
        return is_time and (2 * ("exposure" in tags(column)))

    for role in ("start", "end"):
        ends = [
            c for c in (*sheet.free, *sheet.having("date", "restored")) if not c.chosen and c.kind != "word"
        ]
        ends = [column for column in ends if role in tags(column)]
        sheet = sheet if sheet.get(role) else sheet.giving(role, *ends[:1])
    sheet = best(sheet, "period", is_period, "")
    return best(sheet, "exposure", is_exposure, "Which column has the time for which each count was made?")


def spare_codes(sheet: Sheet) -> Sheet:
    """Small whole numbers under an unknown header may count the failures, or mark the rows that are none."""

    def role(column: Column) -> str | None:
        found = tags(column)
        if column.kind != "number" or not column.varies or column.is_row_number or column.is_timed:
            return None
        if found & {"detail", *NO_TIME} or ("name" in found and "failure" not in found):
            return None
        if len(sheet) > len(sheet.systems[0]) and is_constant(sheet.systems[1], column):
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
    choices[sheet.answer("ignore", *found)] = f"No: each of the {len(sheet):,} rows is one event"
    question = f"Does {some(column.label for column in found)} say how many failures a row stands for?"
    raise AmbiguousDataError(question, "columns", choices)
