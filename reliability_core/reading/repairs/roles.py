"""Each column's role in a repair log, by rules in order. What headers and cells leave open is asked."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import dates, words
from reliability_core.reading.cells.headers import shape
from reliability_core.reading.layouts.values.days import column_days
from reliability_core.reading.layouts.values.numbers import plain_numbers
from reliability_core.reading.log.phrases import some
from reliability_core.reading.tables.columns import Column

from .options import ROLES, SHARED_ROLES
from .sheet import Sheet, greatest, is_constant, steps
from .vocabulary import event_meaning, flag, header_tags, is_live, lexicon

CLOCKS = ("age", "meter", "gap", "date")
_MOST_CHOICES = 8
_NO_TIME = {"derived", "downtime", "repair_time", "order", "planned"}


def tags(column: Column) -> frozenset[str]:
    return header_tags(column.title)


def rough(column: Column) -> Floats:
    """Numbers or days, good enough to see their order, before their format is settled."""
    if column.kind == "date":
        readings = [column_days(column.cells, order) for order in dates.ORDERS]
    else:
        readings = [plain_numbers(column.cells, "."), plain_numbers(column.cells, ",")]
    return min(readings, key=lambda values: np.isnan(values).sum())


def chosen(sheet: Sheet) -> Sheet:
    for name in sheet.body.options.columns:
        if sheet.body.column_named(name) is None:
            raise DataError(
                f"There is no column “{name}”. There are: {some(c.label for c in sheet.body.columns)}."
            )
    for column in sheet.body.columns:
        if column.chosen and column.chosen not in SHARED_ROLES and sheet.get(column.chosen):
            raise DataError(f"Only one column can be the {ROLES[column.chosen]}.")
        sheet = sheet.giving(column.chosen, column) if column.chosen else sheet
    return sheet


def _best(sheet: Sheet, role: str, rank: Callable[[Column], float], question: str, none: str = "") -> Sheet:
    """Gives the role to the column that ranks highest above 0."""
    ranks = {} if sheet.get(role) else {column: rank(column) for column in sheet.free}
    best = [column for column, value in ranks.items() if value > 0 and value == max(ranks.values())]
    if len(best) > 1 and question:
        raise sheet.which(question, role, best[:_MOST_CHOICES], none)
    return sheet.giving(role, *best[:1])


def names_systems(column: Column) -> bool:
    is_label = column.kind == "word" or (column.kind == "number" and column.is_whole)
    return is_label and tags(column) - {"name"} == {"system"}


def _system(sheet: Sheet) -> Sheet:
    named = [column for column in sheet.free if names_systems(column)]
    if sheet.get("system") or _side_by_side(sheet):
        return sheet
    named = named or [c for c in sheet.free if words.key(c.header) == "id" and not c.is_distinct]
    named = [column for column in named if column.varies] or named
    codes = [column.cells.distinct[1].astype(np.intp) for column in named]
    if not all(is_constant(a, column) for a in codes for column in named):
        raise sheet.which("Which column names the machine that failed?", "system", named[:_MOST_CHOICES])
    return sheet.giving("system", *named[:1])


def _order(sheet: Sheet) -> Sheet:
    def rank(column: Column) -> bool:
        mostly_distinct = 2 * len(set(column.texts)) > len(column.texts)
        return tags(column) - {"name"} == {"order"} and column.kind != "date" and mostly_distinct

    return _best(sheet, "order", rank, "")


def _state(sheet: Sheet) -> Sheet:
    def rank(column: Column) -> float:
        texts = set(column.texts) if column.kind == "word" else set()
        cancelled = sum(event_meaning(text) == "cancelled" for text in texts)
        live = sum(is_live(text) and not event_meaning(text) for text in texts)
        if any(event_meaning(text) == "failure" and not is_live(text) for text in texts):
            return 0
        if tags(column) == {"unknown"} and event_meaning(column.header) == "cancelled":
            return 1
        return cancelled + live if "event" in tags(column) or 2 * (cancelled + live) > len(texts) else 0

    return _best(sheet, "state", rank, "")


def _event(sheet: Sheet) -> Sheet:
    def rank(column: Column) -> float:
        found, texts = tags(column), set(column.texts)
        if column.kind == "date" or (column.kind == "number" and not column.is_coded):
            return 0
        if all(flag(text) is not None for text in texts):
            is_count = column.kind == "number" and (
                "count" in found or "failures" in words.tokens(column.title)
            )
            telling = found & {"event", "censored", "failure", "planned"} and not found & {
                "detail",
                "derived",
            }
            return 2 * bool(telling and not is_count and (column.varies or "planned" not in found))
        known = [event_meaning(text) for text in texts]
        of_orders = "type" in found and found & {"order", "work", "event"}
        if column.kind == "number":
            return bool(of_orders or found - {"name"} in ({"event"}, {"censored"}))
        if "planned" in known and "failure" in known:
            return 4 + bool(found & {"type", "event"}) - 2 * ("detail" in found)
        if of_orders or found - {"name"} == {"event"}:
            return 3 if any(known) else 1.5
        if found & {"detail", "system"} or ("failure" in found and set(known) <= {"failure", None}):
            return 0
        return 2.5 * (2 * sum(map(bool, known)) >= len(known) or (any(known) and "type" in found))

    if sheet.options.events is None:
        return sheet
    return _best(sheet, "event", rank, "Which column says whether a row is a failure?")


def _dates(sheet: Sheet) -> Sheet:
    def is_of_the_system(column: Column) -> bool:
        return "installed" in tags(column) and column.kind == "date" and is_constant(sheet.systems[1], column)

    def rank(column: Column) -> float:
        found = tags(column)
        if column.kind != "date" or found & {"planned", "installed"}:
            return 0
        if found & {"end", "finished"} or {"last", "previous"} & set(words.tokens(column.title)):
            return 0.5
        return 4 if found & {"failure", "downtime"} else 3 if "reported" in found else 1 + ("start" in found)

    sheet = _best(sheet, "installed", is_of_the_system, "")
    if sheet.get(*CLOCKS) and not sheet.get("date"):
        return sheet
    sheet = _windows_in_columns(sheet, "date")
    sheet = _best(sheet, "date", rank, "Which column has the date of each failure?")
    return _best(sheet, "restored", lambda c: c.kind == "date" and bool(tags(c) & {"end", "finished"}), "")


def _windows_in_columns(sheet: Sheet, kind: str) -> Sheet:
    """A start and an end that are the same in all the rows of a system, beside a time that is not."""
    system = sheet.systems[1]
    alike = [column for column in sheet.free if column.kind == kind]
    if any(not is_constant(system, column) for column in (*alike, *sheet.having(*CLOCKS))):
        for role in ("start", "end"):
            found = [c for c in alike if role in tags(c) and is_constant(system, c) and c in sheet.free]
            sheet = sheet.giving(role, *found) if len(found) == 1 and not sheet.get(role) else sheet
    return sheet


def _downtime(sheet: Sheet) -> Sheet:
    def rank(column: Column) -> float:
        found, date = tags(column), sheet.get("date")
        if column.kind != "number" or found & {
            "derived",
            "start",
            "end",
            "planned",
            "age",
            "gap",
            "exposure",
        }:
            return 0
        if "breakdown_time" in found and date:
            return 2 * (not column.is_clock or any(":" in text for text in date.texts))
        return 3 if "downtime" in found else float("repair_time" in found)

    return _best(sheet, "downtime", rank, "Which column has the time for which the machine was down?", "None")


def _measures(sheet: Sheet) -> list[Column]:
    """The columns of numbers that could be a time."""
    return [
        column
        for column in sheet.free
        if column.kind == "number"
        and not tags(column) & _NO_TIME
        and not (column.is_row_number and not column.is_timed)
        and not ("name" in tags(column) and not column.is_timed and not _side_by_side(sheet))
    ]


def _counts(sheet: Sheet) -> Sheet:
    def is_count(column: Column) -> bool:
        found = tags(column) - {"unknown", "system"}
        plural = {"failures", "breakdowns", "faults", "repairs", "falhas", "fallas", "pannes", "ausfalle"}
        said = bool(plural & set(words.tokens(column.title))) or found in ({"count", "failure"}, {"count"})
        timed = found & {"gap", "meter", *_NO_TIME} or column.tags & {"time", "life"}
        return column.kind == "number" and said and not timed and ("period" in found or not column.unit)

    if not sheet.get("count", "total") and not sheet.get("event"):
        counts = [c for c in sheet.free if is_count(c) and not (c.is_row_number and c.values[0] == 1)]
        plain = [column for column in counts if "age" not in tags(column)]
        if len(plain) > 1 or (plain and "failure" not in tags(plain[0])):
            raise sheet.which(
                "Which column counts the failures?", "count", plain, "None: each row is one event"
            )
        sheet = sheet.giving("count", *plain) if plain else sheet.giving("total", *counts[:1])
    return _periods(sheet) if sheet.get("count", "total") else sheet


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
        is_time = column in _measures(sheet) and not tags(column) & {"age", "meter", "start", "end"}
        return is_time and (2 * ("exposure" in tags(column)))

    for role in ("start", "end"):
        ends = [
            c for c in (*sheet.free, *sheet.having("date", "restored")) if not c.chosen and c.kind != "word"
        ]
        ends = [column for column in ends if role in tags(column)]
        sheet = sheet if sheet.get(role) else sheet.giving(role, *ends[:1])
    sheet = _best(sheet, "period", is_period, "")
    return _best(sheet, "exposure", is_exposure, "Which column has the time for which each count was made?")


def _side_by_side(sheet: Sheet) -> list[Column]:
    """Columns of numbers under the names of systems."""
    found = [c for c in sheet.body.columns if c.kind == "number" and c.header and not c.is_row_number]
    found = [c for c in found if not header_tags(c.header) & {"period", *_NO_TIME} and not c.is_binary]
    if len(found) < 2 or any(column.kind == "date" for column in sheet.body.columns):
        return []
    in_series = len({shape(" ".join(w for w in c.header.split() if len(w) > 1)) for c in found}) == 1
    named = all(header_tags(c.header) <= {"system", "name", "unknown"} and not c.is_timed for c in found)
    ragged = len({int(column.cells.filled.sum()) for column in found}) > 1
    return found if in_series or (named and ragged) else []


def _lists(sheet: Sheet) -> Sheet:
    columns = [] if sheet.get("system", "count", "total", *CLOCKS) else _side_by_side(sheet)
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
    if all(column.is_whole for column in columns):
        choices[sheet.answer("count", *columns)] = f"Failures in each of {counted(len(sheet), 'period')}"
    question = (
        f"There seems to be a column for each system: {some(c.label for c in columns)}. What do they hold?"
    )
    raise AmbiguousDataError(question, "columns", choices)


def _follows(sheet: Sheet, column: Column, date: Column) -> bool:
    """Whether it rises with the date, as a meter does."""
    rises = steps(sheet.systems[1], rough(column), rough(date))
    return bool((rises > 0).sum() >= 0.7 * max(1, np.isfinite(rises).sum()))


def _named_clock(sheet: Sheet) -> Sheet:
    date = sheet.get("date")
    if sheet.get("age", "meter", "gap", "exposure", "end" if sheet.get("count") else "") or (
        date and date.chosen
    ):
        return sheet
    sheet = _windows_in_columns(sheet, "number") if sheet.get("system") else sheet
    measures = [column for column in _measures(sheet) if "count" not in tags(column) or column.unit]
    gaps = [column for column in measures if "gap" in tags(column)]
    for role, said in (("age", {"age"}), ("meter", {"meter", "exposure"} if date else {"meter"})):
        found = [
            c
            for c in measures
            if tags(c) & said and c not in gaps and (c.is_timed or "failure" not in tags(c))
        ]
        found = [column for column in found if not date or _follows(sheet, column, date)]
        if len(found) > 1:
            raise sheet.which("Which column measures each system's age?", role, found[:_MOST_CHOICES])
        if found:
            return sheet.giving(role, *found)
    if date and gaps and not gaps[0].has_gaps:
        choices = {sheet.answer("gap", column): f"The sum of {column.label}" for column in gaps}
        choices[sheet.answer("date", date)] = f"Calendar days, by {date.label}"
        raise AmbiguousDataError(f"Which clock times the {len(sheet):,} rows?", "columns", choices)
    if len(gaps) > 1 and not date:
        raise sheet.which("Which column has the times between failures?", "gap", gaps[:_MOST_CHOICES])
    return sheet if date else sheet.giving("gap", *gaps)


def _intervals(sheet: Sheet) -> Sheet:
    """R's counting-process form: start, stop and event."""
    starts, stops = ([c for c in _measures(sheet) if role in tags(c)] for role in ("start", "end"))
    if len(starts) == len(stops) == 1 and sheet.get("event") and not sheet.get(*CLOCKS):
        return sheet.giving("start", *starts).giving("age", *stops)
    return sheet


def closes_each_system(sheet: Sheet, rows: np.ndarray, times: Floats) -> bool:
    """Whether each system has just one of these rows, at its greatest time."""
    names, system = sheet.systems
    if (system < 0).any() or not (np.bincount(system[rows], minlength=len(names)) == 1).all():
        return False
    return bool((times[rows] >= greatest(system, times, len(names))[system[rows]]).all())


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


def _unnamed_clock(sheet: Sheet) -> Sheet:
    if sheet.get(*CLOCKS, "exposure", "period") or (sheet.get("count", "total") and sheet.get("end")):
        return sheet
    measures = _measures(sheet)
    measures = [column for column in measures if column.is_timed] or measures
    if not measures and sheet.get("count", "total") and len(sheet.having("count")) > 1:
        return sheet
    if not measures:
        down = f" {column.label} is downtime, which is no age." if (column := sheet.get("downtime")) else ""
        raise DataError(
            f"No column says when the failures came.{down} A repair log needs dates, ages, meter readings, "
            "times between failures, or counts with the time watched."
        )
    if len(measures) == 1 and _is_age(sheet, measures[0]):
        return sheet.giving("age", *measures)
    counts = sheet.get("count", "total")
    meanings = (
        {"exposure": "the time in which that row's failures came", "age": "the age at the end of each period"}
        if counts
        else {"age": "the system's age at each event", "gap": "the time since the event before"}
    )
    choices = {
        sheet.answer(role, column): f"{column.label} is {meaning}: {_reach(sheet, column, role)}"
        for column in measures[: _MOST_CHOICES // 2]
        for role, meaning in meanings.items()
    }
    raise AmbiguousDataError(
        "What do the times measure? Downtime and labour are no ages.", "columns", choices
    )


def _reach(sheet: Sheet, column: Column, role: str) -> str:
    values, (names, system) = np.nan_to_num(rough(column)), sheet.systems
    total = np.nansum(greatest(system, values, max(1, len(names)))) if role == "age" else values.sum()
    return f"{counted(len(sheet), 'row')}, {total:,.6g} in all"


def _zero_cost(sheet: Sheet) -> Sheet:
    """JMP ends each system with a row whose cost is 0."""
    clock = sheet.get("age", "meter")
    if clock and not sheet.get("event", "count", "total") and sheet.options.events is not None:
        for column in sheet.free:
            is_cost = column.kind == "number" and (column.is_binary or "derived" in tags(column))
            if is_cost and closes_each_system(sheet, rough(column) == 0, rough(clock)):
                return sheet.giving("event", column)
    return sheet


def _unnamed_system(sheet: Sheet) -> Sheet:
    def may_name(column: Column) -> bool:
        found = tags(column)
        if found & {"detail", "failure", "type", "event", "period", "work", *_NO_TIME} or not column.varies:
            return False
        if column.kind == "number":
            is_label = column.is_whole and not column.is_timed and not column.is_distinct
            return is_label and bool(found & {"name", "system"} or column is sheet.body.columns[0])
        repeats = not column.is_distinct or bool(sheet.get("exposure"))
        return column.kind == "word" and repeats and any(flag(text) is None for text in column.texts)

    if sheet.get("system") or _side_by_side(sheet):
        return sheet
    found = list(filter(may_name, sheet.free))
    if len(found) == 1 and found[0].is_distinct and not sheet.get("period", "date"):
        return sheet.giving("system", *found)
    if found:
        one = f"None: all {len(sheet):,} rows are of one system"
        raise sheet.which("Which column names the machine?", "system", found[:_MOST_CHOICES], one)
    return sheet


def _hidden_types(sheet: Sheet) -> Sheet:
    """With no column of order types, planned work may show in another."""
    if sheet.get("event", "count", "total") or sheet.options.events is None:
        return sheet
    for column in sheet.free:
        texts = column.cells.distinct[0][:2000] if column.kind == "word" else []
        planned = [text for text in texts if lexicon("event").tags(text) & {"planned", "cancelled"}]
        is_type = tags(column) == {"type"} and not is_constant(sheet.systems[1], column)
        if planned or is_type:
            question = (
                f"{column.label} has “{(planned or column.texts)[0][:60]}”. Does it tell failures from "
                "other work?"
            )
            raise sheet.which(
                question, "event", [column], f"No: it says nothing of that in {len(sheet):,} rows"
            )
    return sheet


RULES = (
    *(chosen, _system, _order, _state, _event, _dates, _downtime, _counts, _unnamed_system, _lists),
    *(_named_clock, _intervals, _unnamed_clock, _zero_cost, _hidden_types),
)


def assigned(sheet: Sheet) -> Iterator[Sheet]:
    """After each rule, so that a question leaves the roles so far to be shown."""
    for rule in RULES:
        yield (sheet := rule(sheet))
