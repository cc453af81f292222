"""Each column's role in a repair log, by rules in order. What headers and cells leave open is asked."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.reading.cells import words
from reliability_core.reading.other_kinds.series import is_constant
from reliability_core.reading.other_kinds.sheet import described
from reliability_core.reading.tables.columns import Column

from .clock_roles import date_columns, intervals, lists, named_clock, shared_clock, unnamed_clock
from .count_roles import count_columns, is_tally, spare_codes, unused_times, without_spares
from .hidden_events import event_choices, hidden_events, may_tell_events, second_opinion
from .options import ROLES, SHARED_ROLES
from .sheet import Sheet
from .signs import (
    MOST_CHOICES,
    NO_TIME,
    best,
    closes_each_system,
    naming_systems,
    rough,
    side_by_side,
    tags,
    time_columns,
)
from .vocabulary import event_meaning, flag, is_live


def chosen(sheet: Sheet) -> Sheet:
    return sheet.with_chosen(ROLES, SHARED_ROLES)


def _system(sheet: Sheet) -> Sheet:
    if sheet.get("system") or side_by_side(sheet):
        return sheet
    named = naming_systems(sheet.free)
    named = [column for column in named if column.varies] or named
    codes = [column.cells.distinct[1].astype(np.intp) for column in named]
    if not all(is_constant(a, column) for a in codes for column in named):
        raise sheet.which("Which column names the machine that failed?", "system", named[:MOST_CHOICES])
    return sheet.giving("system", *named[:1])


def _order(sheet: Sheet) -> Sheet:
    def rank(column: Column) -> bool:
        mostly_distinct = 2 * len(set(column.texts)) > len(column.texts)
        return tags(column) - {"name"} == {"order"} and column.kind != "date" and mostly_distinct

    return best(sheet, "order", rank, "")


def _state(sheet: Sheet) -> Sheet:
    def rank(column: Column) -> float:
        texts = set(column.texts) if column.kind == "word" else set()
        cancelled = sum(event_meaning(text) == "cancelled" for text in texts)
        live = sum(is_live(text) and not event_meaning(text) for text in texts)
        if any(event_meaning(text) == "failure" and not is_live(text) for text in texts):
            return 0
        if tags(column) == {"unknown"} and event_meaning(column.header) == "cancelled":
            return 1
        is_state = "event" in tags(column) or (cancelled and 2 * (cancelled + live) > len(texts))
        return cancelled + live if is_state else 0

    return best(sheet, "state", rank, "")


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
        if {words.key(text) for text in texts} in ({"f", "s"}, {"f", "t"}):
            return 3
        if found & {"detail", "system"} or ("failure" in found and set(known) <= {"failure", None}):
            return 0
        return 2.5 * (2 * sum(map(bool, known)) >= len(known) or (any(known) and "type" in found))

    def rank_in_tally(column: Column) -> float:
        """Beside counts, a status that stays the same in a machine's rows is the machine's own."""
        is_list = not sheet.get("system") and any(c.is_distinct and "system" in tags(c) for c in sheet.free)
        is_own = is_list or is_constant(sheet.systems[1], column)
        return rank(column) * (not is_own or "planned" in map(event_meaning, set(column.texts)))

    if sheet.options.events is None:
        return sheet
    question = "Which column says whether a row is a failure?"
    return best(sheet, "event", rank_in_tally if is_tally(sheet) else rank, question)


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

    return best(sheet, "downtime", rank, "Which column has the time for which the machine was down?", "None")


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
        is_other = found & {"detail", "failure", "type", "event", "period", "work", *NO_TIME}
        if (is_other and "system" not in found) or not column.varies:
            return False
        is_named = "system" in found and not is_other
        if column.kind == "number":
            # A list of totals names each machine once. So may a short log.
            has_time = sheet.get("exposure") or any(other.is_timed for other in time_columns(sheet))
            is_listed = (is_named or (sheet.is_counted and has_time)) and not sheet.get("period")
            is_label = column.is_whole and not column.is_timed and (is_listed or not column.is_distinct)
            return is_label and bool(found & {"name", "system"} or column is sheet.body.columns[0])
        is_listed = is_named or bool(sheet.get("exposure")) or (sheet.is_counted and not sheet.get("period"))
        is_label = column.kind == "word" and any(flag(text) is None for text in column.texts)
        return is_label and (is_listed or not column.is_distinct)

    if sheet.get("system") or side_by_side(sheet):
        return sheet
    found = sorted(filter(may_name, sheet.free), key=lambda c: "system" not in tags(c))[:MOST_CHOICES]
    is_list = sheet.get("exposure") and not sheet.get("period", "date")
    if is_list and len(found) == 1 and found[0].is_distinct and found[0].kind == "word":
        return sheet.giving("system", *found)
    if not found:
        return sheet
    # "None" sets these columns aside for good, so what else they may be is offered now.
    events = event_choices(sheet, [c for c in found if "system" not in tags(c) and may_tell_events(sheet, c)])
    choices = {sheet.answer("system", column): described(column) for column in found}
    choices |= dict(list(events.items())[:3])
    rows = f"all {len(sheet):,} rows are {'failures ' * bool(events)}of one system"
    choices[sheet.answer("ignore", *found)] = f"None: {rows}"
    raise AmbiguousDataError("Which column names the machine?", "columns", choices)


RULES = (
    chosen,
    _system,
    _order,
    _state,
    _event,
    date_columns,
    _downtime,
    count_columns,
    _unnamed_system,
    without_spares,
    lists,
    named_clock,
    intervals,
    unnamed_clock,
    unused_times,
    shared_clock,
    second_opinion,
    _zero_cost,
    spare_codes,
    hidden_events,
)


def assigned(sheet: Sheet) -> Iterator[Sheet]:
    """After each rule, so that a question leaves the roles so far to be shown."""
    for rule in RULES:
        yield (sheet := rule(sheet))
