"""Lives that run from a start to an end: dates, or readings of a meter."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import dates
from reliability_core.reading.log import Log, notes
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.roles.assignment import Listing, Roles
from reliability_core.reading.tables.columns import Column

from .rows import Rows
from .values.days import as_of_day, as_of_question, calendar_months, date_order, read_days, stated_start
from .values.numbers import counts_of, read_times
from .values.states import FAILED, LEFT, RUNNING, SKIP, UNSAID, States, states_of

_ENDS = ("failed_on", "end", "last_seen")

Moments = dict[Column, Floats]
"""Days or readings, with NaN for a blank."""


def matches(listing: Listing) -> bool:
    return bool(listing.get("start", *_ENDS))


def read(listing: Listing, log: Log) -> Rows:
    roles, start, columns = listing.roles, listing.get("start"), listing.having("start", *_ENDS)
    dated = any(column.kind == "date" for column in columns)
    order = date_order(roles, log, start, listing.having(*_ENDS)) if dated else None
    months = None if dated or not start else calendar_months(columns)
    values = months or {column: _moments(roles, log, column, order) for column in columns}
    began = (
        values[start]
        if start
        else np.full(len(listing.present), stated_start(roles, log, order) if order else 0)
    )
    counts = counts_of(listing, log, listing.present)
    states = _states(listing, log, counts, values)
    present = listing.present & (states != SKIP)
    last = _last(listing, values, states != RUNNING)
    if order and (waiting := present & (states == RUNNING) & np.isnan(last)).any():
        last[waiting] = _as_of(listing, log, order, values, int(counts[waiting].sum()))
    _check(listing, log, present, began, last, values)
    rows = _rows(listing, began, last, states, counts, dated)
    rows = replace(rows, unit="months") if months else rows
    rows = _found_at_inspection(listing, log, rows, _latest(listing, "last_seen", values) - began)
    if start and listing.options.layout != "entry":
        log.add(notes.LifeFromStart(start.label, in_days=dated))
    return rows.select(present)


def _moments(roles: Roles, log: Log, column: Column, order: dates.Order | None) -> Floats:
    if order:
        return read_days(roles, log, column, order)
    times = read_times(roles, log, column)
    column.refuse(log, (times.low < times.high) | (times.low > times.high), "“{}” is not one time")
    return np.where(np.isinf(times.low), np.nan, times.low)


def _first_of(*arrays: Floats) -> Floats:
    found = arrays[0].copy()
    for array in arrays[1:]:
        found = np.where(np.isnan(found), array, found)
    return found


def _latest(listing: Listing, role: str, values: Moments) -> Floats:
    blank = np.full(len(listing.present), np.nan)
    return np.fmax.reduce([blank, *(values[column] for column in listing.having(role))])


def _last(listing: Listing, values: Moments, failed: Mask) -> Floats:
    """When each unit failed, or was last known to work."""
    failed_on, end, seen = (_latest(listing, role, values) for role in _ENDS)
    last = np.where(failed, _first_of(failed_on, end), _first_of(end, seen, failed_on))
    return _first_of(last, seen) if listing.get("status") else last


def _states(listing: Listing, log: Log, counts: Floats, values: Moments) -> States:
    failed_on, end, present = (
        _latest(listing, "failed_on", values),
        _latest(listing, "end", values),
        listing.present,
    )
    column = listing.get("failed_on")
    if column and not listing.get("status"):
        states = states_of(listing, log, present & ~np.isnan(failed_on), counts, "unsaid")
        states[np.isnan(failed_on)] = UNSAID
    else:
        unended = np.isnan(failed_on) & np.isnan(end) & bool(listing.get("end", "failed_on"))
        blank = listing.get("status", "mode")
        silent = unended & ~blank.cells.filled if blank else unended
        states = states_of(listing, log, present & ~silent, counts, "unsaid" if column else None)
        states[silent] = UNSAID
    ended = ~np.isnan(failed_on if column else end)
    if not column and (states == UNSAID).all() and (named := listing.get("end")):
        log.add(notes.EndIsFailure(named.label))
    return np.where(states == UNSAID, np.where(ended, FAILED, RUNNING), states).astype(np.int8)


def _as_of(listing: Listing, log: Log, order: dates.Order, values: Moments, waiting: int) -> float:
    latest = float(np.nanmax([0, *(np.nanmax(np.r_[0, days]) for days in values.values())]))
    day = as_of_day(listing.roles, order, latest)
    if day is None:
        stop_if_bad(log)
        raise as_of_question(listing.roles, order, latest, waiting, listing.having(*_ENDS))
    log.add(notes.RunningAsOf(day, waiting))
    return day


def _rows(listing: Listing, began: Floats, last: Floats, states: States, counts: Floats, dated: bool) -> Rows:
    if listing.options.layout == "entry":
        lives, extras = last, {"truncated_below": began}
    else:
        # Rounding takes off what the size of a date's number adds, and keeps a thousandth of a second.
        lives, extras = np.round((last - began) * 86400, 3) / 86400 if dated else last - began, {}
    lower, upper = np.where(states == LEFT, 0, lives), np.where(states == RUNNING, np.inf, lives)
    unit = "days" if dated else _unit_of(listing.having("start", *_ENDS))
    return Rows(np.arange(len(last)), lower, upper, counts, unit, extras)


def _unit_of(columns: list[Column]) -> str | None:
    named = next((column.unit for column in columns if column.unit), None)
    return named or ("hours" if any(column.has_clock for column in columns) else None)


def _found_at_inspection(listing: Listing, log: Log, rows: Rows, last_good: Floats) -> Rows:
    """ "Last good" beside "Found failed" is an interval."""
    seen, found = listing.get("last_seen"), listing.get("failed_on")
    if not (seen and found and "lower" in seen.tags and found.tags & {"upper", "inspection"}):
        return rows
    lower = np.where(rows.failed, np.nan_to_num(last_good), rows.lower)
    found.refuse(log, lower > rows.upper, "{} is before the last good inspection, {}", seen)
    log.add(notes.FailedBetween(seen.label, found.label))
    return replace(rows, lower=lower)


def _check(listing: Listing, log: Log, present: Mask, began: Floats, last: Floats, values: Moments) -> None:
    start, ends = listing.get("start"), listing.having(*_ENDS)
    if start:
        start.refuse(log, present & np.isnan(began), "the start is missing")
    where = listing.get("failed_on") or (ends or listing.having("start"))[0]
    where.refuse(log, present & np.isnan(last), "the end is missing")
    early = present & (last < began)
    for column in ends:
        here = early & (values[column] == last)
        fault = "the end, {}, is before the start, {}" if start else "{} is before the start"
        column.refuse(
            log, here, fault if start or column.kind == "date" else "the time {} is negative", start
        )
        early &= ~here
    (start or where).refuse(log, early, "the start, {}, is after the as-of date")
