"""Counts by period, and failures with each system's exposure, as rows of a `RepairLog`."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.formatting import counted
from reliability_core.life.repair_log import Clock
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.cells import dates
from reliability_core.reading.layouts.values.days import calendar_months
from reliability_core.reading.layouts.values.numbers import read_counts
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.other_kinds.series import least, running_totals, steps
from reliability_core.reading.tables.columns import Column

from . import notes
from .blank_counts import counts_in
from .entries import list_names
from .rows import LogRows
from .sheet import Sheet

Spans = tuple[Floats, Floats, str | None, Clock]


def read_counted(sheet: Sheet) -> LogRows:
    for name in ("start", "end", "other_systems", "events"):
        if getattr(sheet.options, name):
            raise DataError(f"{name} does not apply to counts: their rows say what was watched.")
    names, system = sheet.systems
    every = np.ones(len(sheet), dtype=bool)
    if named := sheet.get("system"):
        named.refuse(sheet.log, system < 0, "the system has no name")
    columns = sheet.having("count") or sheet.having("total")
    if sheet.get("count"):
        counts = counts_in(sheet, columns, every)
    else:
        counts = [read_counts(sheet.shared, sheet.log, columns[0], every)]
    since, until, unit, clock = _spans(sheet, system)
    stop_if_bad(sheet.log)
    if not sheet.get("count"):
        rises = steps(system, counts[0], until)
        columns[0].refuse(sheet.log, rises < 0, "the running total {} is less than the one before")
        counts = [np.where(np.isnan(rises), counts[0], rises)]
    if holes := int((since > _previous(system, until) + 1e-9).sum() - _late(system, since, clock)):
        sheet.log.add(notes.PeriodsMissing(counted(holes, "gap")))
    idle = since == until
    for column, count in zip(columns, counts, strict=True):
        column.refuse(sheet.log, idle & (count > 0), "the count is {}, in no time at all")
    stop_if_bad(sheet.log)
    sheet.set_aside(idle, "a period of no length")
    which, at = np.nonzero(~np.isnan(counts) & ~idle)
    if not len(at):
        raise DataError("No row has both a count and some time watched.")
    system = system[at]
    if len(columns) > 1:
        names, system = list_names(columns), which
    elif len(names) == 1 and not named:
        sheet.log.add(notes.OneSystem())
    count = np.array(counts)[which, at]
    return LogRows(
        names, system, until[at], np.full(len(at), "failure", dtype=object), at, unit, clock, since[at], count
    )


def _late(system: Indices, since: Floats, clock: Clock) -> int:
    """How many systems are first watched at an age above 0. On the log's own clock, that is a hole too."""
    return 0 if clock == "log" else int((least(system, since, system.max() + 1) > 1e-9).sum())


def _spans(sheet: Sheet, system: Indices) -> Spans:
    start, end = sheet.get("start"), sheet.get("end")
    if column := sheet.get("exposure"):
        return _end_to_end(sheet, system, column)
    if start and end:
        return _between(sheet, start, end)
    if column := sheet.get("age", "meter") or (end if end and end.kind == "number" else None):
        until, unit = _needed(sheet, column)
        rises = steps(system, until, until)
        sheet.log.add(notes.CountsSinceLastRow(column.label))
        first = (
            until if sheet.roles[column] == "meter" else 0
        )  # A meter's first reading only opens the record.
        return np.where(np.isnan(rises), first, _previous(system, until)), until, unit, "meter"
    if column := sheet.get("period", "date", "start", "end"):
        return _labelled(sheet, column)
    raise DataError(
        "The counts have no periods. Add a column with each row's period, or the time that it covers."
    )


def _needed(sheet: Sheet, column: Column) -> tuple[Floats, str | None]:
    if column.kind == "date":
        values, unit = sheet.days(column), "days"
    else:
        times = sheet.numbers(column)
        values, unit = times.low, times.unit or ""
    column.refuse(sheet.log, np.isnan(values), "the time is missing")
    return values, unit or None


def _previous(system: Indices, until: Floats, idle: Mask | None = None) -> Floats:
    """The end of each row's period before, or 0."""
    since = np.zeros(len(until))
    order = np.lexsort((until, system) if idle is None else (idle, until, system))
    since[order[1:]] = np.where(np.diff(system[order]) == 0, until[order[:-1]], 0)
    return since


def _end_to_end(sheet: Sheet, system: Indices, column: Column) -> Spans:
    lengths, unit = _needed(sheet, column)
    order = np.arange(len(sheet))
    if period := sheet.get("period", "date", "start"):
        order = np.argsort(_labelled(sheet, period, regular=False)[0], kind="stable")
    if len(np.unique(system)) < len(system):
        sheet.log.add(notes.PeriodsSummed())
    until = np.empty(len(sheet))
    until[order] = running_totals(system[order], lengths[order])
    return np.where(lengths == 0, until, _previous(system, until, lengths == 0)), until, unit, "meter"


def _between(sheet: Sheet, start: Column, end: Column) -> Spans:
    (since, first_unit), (until, unit) = _needed(sheet, start), _needed(sheet, end)
    end.refuse(sheet.log, until < since, "the period ends at {}, before it starts")
    if first_unit and unit and first_unit != unit:
        raise DataError(f"{start.label} is in {first_unit}, but {end.label} is in {unit}.")
    if start.kind != "date":
        return since, until, unit or first_unit, "meter"
    stop_if_bad(sheet.log)
    until = until + (not np.isin(until, since).any() and not (until % 1).any())  # 1 to 31 March is 31 days.
    sheet.log.add(notes.Clock(dates.in_words(since.min())))
    return since - since.min(), until - since.min(), "days", "log"


def _labelled(sheet: Sheet, column: Column, regular: bool = True) -> Spans:
    if column.is_classes and not calendar_months([column]):
        times = sheet.times(column)
        column.refuse(
            sheet.log, ~(times.low < times.high) | np.isinf(times.high), "“{}” is not a period with two ends"
        )
        return times.low, times.high, times.unit, "meter"
    if column.kind == "date":
        days = _needed(sheet, column)[0]
        stop_if_bad(sheet.log)
        if not regular:
            return days, days, None, "log"
        distinct, codes = np.unique(days, return_inverse=True)
        periods: list[dates.Period | None] = [*_periods_of_dates(column, distinct)]
    else:
        texts, found = column.cells.distinct
        periods, codes = [dates.to_period(text) for text in texts], found.astype(np.intp)
    number = np.array([period.number if period else np.nan for period in periods])[codes]
    column.refuse(sheet.log, np.isnan(number), "“{}” is not a period")
    stop_if_bad(sheet.log)
    first = next(filter(None, periods))
    if not first.has_year and first.unit != "years" and column.kind == "word":  # January follows December.
        turns = np.nan_to_num(steps(sheet.systems[1], number)) < 0
        column.refuse(sheet.log, turns, "“{}” comes before the period above it: add the year")
    since = number - number.min()
    return since, since + 1, (column.unit or first.unit) if first.unit == "periods" else first.unit, "log"


def _periods_of_dates(column: Column, days: Floats) -> list[dates.Period]:
    periods = dates.periods_of_days(days.tolist(), float(np.median(np.diff(days))) if len(days) > 1 else 1)
    if len(days) < 2 or (np.diff([period.number for period in periods]) != 1).any():
        raise DataError(
            f"The {counted(len(days), 'date')} in {column.label} are not evenly spaced, so the time that "
            "each count covers is not known. Give every period a row, or add its start and its end."
        )
    return periods
