"""Each column's role in a repair log, by rules in order. What headers and cells leave open is asked."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from reliability_core.life.formatting import counted
from reliability_core.reading.cells import words
from reliability_core.reading.other_kinds.series import is_constant
from reliability_core.reading.tables.columns import Column

from . import notes
from .clock_roles import date_columns, intervals, lists, named_clock, shared_clock, unnamed_clock
from .count_roles import count_columns, spare_codes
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
)
from .vocabulary import event_meaning, flag, is_live, lexicon

_MOST_TEXTS = 2_000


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

    if sheet.options.events is None:
        return sheet
    return best(sheet, "event", rank, "Which column says whether a row is a failure?")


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
        if column.kind == "number":
            is_label = column.is_whole and not column.is_timed and not column.is_distinct
            return is_label and bool(found & {"name", "system"} or column is sheet.body.columns[0])
        repeats = not column.is_distinct or bool(sheet.get("exposure"))
        return column.kind == "word" and repeats and any(flag(text) is None for text in column.texts)

    if sheet.get("system") or side_by_side(sheet):
        return sheet
    found = list(filter(may_name, sheet.free))
    if len(found) == 1 and found[0].is_distinct and not sheet.get("period", "date"):
        return sheet.giving("system", *found)
    if found:
        one = f"None: all {len(sheet):,} rows are of one system"
        raise sheet.which("Which column names the machine?", "system", found[:MOST_CHOICES], one)
    return sheet


def _second_opinion(sheet: Sheet) -> Sheet:
    """A repair may be planned all the same, or cancelled in a remark."""
    if not (event := sheet.get("event")):
        return sheet
    for column in sheet.free:
        is_flag = column.varies and all(flag(text) is not None for text in column.texts)
        if is_flag and tags(column) in ({"planned"}, {"failure"}) and not event.chosen:
            raise sheet.which("Which column says whether a row is a failure?", "event", [event, column])
        texts = column.cells.distinct[0][:_MOST_TEXTS] if column.kind == "word" else []
        if not sheet.get("state") and (said := [t for t in texts if event_meaning(t) == "cancelled"]):
            sheet.log.add(notes.MayBeCancelled(column.label, said[0][:60]))
    return sheet


def _hidden_types(sheet: Sheet) -> Sheet:
    """With no column of order types, planned work may show in another."""
    if sheet.get("event", "count", "total") or sheet.options.events is None:
        return sheet
    for column in (column for column in sheet.free if column.kind == "word"):
        texts, codes = column.cells.distinct
        texts = texts[:_MOST_TEXTS]
        planned = [n for n, t in enumerate(texts) if lexicon("event").tags(t) & {"planned", "cancelled"}]
        rows = int(np.isin(codes, planned).sum())
        example = (texts[planned[0]] if planned else column.texts[0])[:60]
        is_type = tags(column) == {"type"} and not is_constant(sheet.systems[1], column)
        if rows and 20 * rows < len(sheet) and len(texts) > 30:  # A few remarks in free text.
            sheet.log.add(notes.MayBePlanned(counted(rows, "row"), column.label, example))
        elif rows or is_type or column.status_share > 0.5:
            question = f"{column.label} has “{example}”. Does it tell failures from other rows?"
            raise sheet.which(question, "event", [column], f"No: {counted(len(sheet), 'failure')}")
    return sheet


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
    lists,
    named_clock,
    intervals,
    unnamed_clock,
    shared_clock,
    _second_opinion,
    _zero_cost,
    spare_codes,
    _hidden_types,
)


def assigned(sheet: Sheet) -> Iterator[Sheet]:
    """After each rule, so that a question leaves the roles so far to be shown."""
    for rule in RULES:
        yield (sheet := rule(sheet))
