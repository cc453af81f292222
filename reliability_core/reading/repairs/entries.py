"""A log's rows as events on its own clock, less planned work, cancelled orders and repeats."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.cells import units
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.facts import SideBySide
from reliability_core.reading.other_kinds.series import running_totals, steps
from reliability_core.reading.other_kinds.sheet import names_in
from reliability_core.reading.tables.columns import Column

from . import notes
from .meanings import Meanings, meanings_of
from .sheet import Sheet
from .signs import CLOCKS

_SET_ASIDE = {"planned": "planned work", "cancelled": "cancelled", "skip": "no failure"}


@dataclass(frozen=True, eq=False)
class Entries:
    """Rows that are set aside stay, since they show that their system was there."""

    sheet: Sheet
    role: str
    """That of the columns that give `time`."""
    unit: str | None
    names: list[str]
    system: Indices
    time: Floats
    meaning: Meanings
    at: Indices
    """The position of each among the table's rows."""

    @property
    def is_dated(self) -> bool:
        return self.role == "date"

    @property
    def failed(self) -> Mask:
        return np.asarray(self.meaning == "failure")

    def refuse(self, bad: Mask, fault: str) -> None:
        columns = self.sheet.having(self.role)
        for n, column in enumerate(columns):
            rows = np.zeros(len(self.sheet), dtype=bool)
            rows[self.at[bad & ((self.system == n) | (len(columns) == 1))]] = True
            column.refuse(self.sheet.log, rows, fault)

    def without(self, rows: Mask, reason: str, meaning: str = "skip") -> Entries:
        self.sheet.set_aside(self.at[rows], reason)
        return replace(self, meaning=np.where(rows, meaning, self.meaning))


def entries_of(sheet: Sheet) -> Entries:
    if (role := next((role for role in CLOCKS if sheet.get(role)), None)) is None:
        raise DataError("No column says when each event happened. Give one the role of an age or a date.")
    columns = sheet.having(role)
    entries = _of_lists(sheet, role, columns) if len(columns) > 1 else _of_rows(sheet, role, columns[0])
    if role == "meter" and (date := sheet.get("date")):
        live = np.where(entries.meaning == "cancelled", np.nan, entries.time)
        falls = steps(entries.system, live, sheet.days(date)[entries.at]) < 0
        entries.refuse(falls, "the meter reads {}, which is less than on an earlier date")
    stop_if_bad(sheet.log)
    for meaning, reason in _SET_ASIDE.items():
        sheet.set_aside(entries.at[entries.meaning == meaning], reason)
    return _summed(entries) if role == "gap" else _without_repeats(entries)


def _read(sheet: Sheet, role: str, column: Column) -> tuple[Floats, str | None, Mask]:
    """The times, their unit, and which are marked as still running, as is 120+."""
    if role == "date":
        return sheet.days(column), "days", np.zeros(len(sheet), dtype=bool)
    times = sheet.times(column)
    running = np.isinf(times.high)
    odd = (times.low < times.high) & ~running
    if times.marks is not None:
        odd |= times.marks.filled & ~running
    column.refuse(sheet.log, odd, "“{}” is not one time")
    titled = (
        next(filter(None, map(units.unit_in, sheet.titles[:3])), None)
        if len(sheet.having(role)) > 1
        else None
    )
    return times.low, times.unit or titled, running


def _of_rows(sheet: Sheet, role: str, column: Column) -> Entries:
    time, unit, running = _read(sheet, role, column)
    names, system = sheet.systems
    meaning = meanings_of(sheet, np.arange(len(sheet), dtype=float) if role == "gap" else time)
    meaning[running] = "end"
    meaning[sheet.bare_names] = "skip"
    needed = ~np.isin(meaning, ["cancelled"] if role == "gap" else list(_SET_ASIDE)) & ~sheet.bare_names
    column.refuse(
        sheet.log, np.isnan(time) & needed, f"the {'date' if role == 'date' else 'time'} is missing"
    )
    if named := sheet.get("system"):
        named.refuse(sheet.log, (system < 0) & needed, "the system has no name")
    elif len(names) == 1:
        sheet.log.add(notes.OneSystem())
    for aside, reason in _SET_ASIDE.items():
        sheet.set_aside((system < 0) & (meaning == aside), reason)
    at = np.flatnonzero(system >= 0)
    return Entries(sheet, role, unit, names, system[at], time[at], meaning[at], at)


def _of_lists(sheet: Sheet, role: str, columns: list[Column]) -> Entries:
    sheet.log.add(SideBySide())
    times, found, running = zip(*(_read(sheet, role, column) for column in columns), strict=True)
    for column, time, unit in zip(columns, times, found, strict=True):
        filled = ~np.isnan(time)
        column.refuse(
            sheet.log, filled & (unit != found[0]), f"“{{}}” is not in the unit of {columns[0].label}"
        )
        hole = ~filled & (np.cumsum(filled[::-1])[::-1] > 0) & (np.cumsum(filled) > 0) & (role == "gap")
        hole[list(column.left_out)] = False
        column.refuse(sheet.log, hole, "the time is missing")
    system, at = np.nonzero(~np.isnan(times))
    meaning = np.where(np.array(running)[system, at], "end", "failure").astype(object)
    return Entries(
        sheet, role, found[0], list_names(columns), system, np.array(times)[system, at], meaning, at
    )


def list_names(columns: list[Column]) -> list[str]:
    names = [column.header for column in columns]
    return names if all(names) and len(set(names)) == len(names) else [column.label for column in columns]


def _summed(entries: Entries) -> Entries:
    """Time runs on through planned work, and through a suspension that is not its system's last row."""
    log, system = entries.sheet.log, entries.system
    log.add(notes.GapsSummed())
    if entries.sheet.body.options.leave_out:
        log.add(notes.GapLeftOut())
    rises = steps(system, entries.time)
    if np.isfinite(rises).sum() >= 5 and not ((rises < 0).any() and (rises > 0).any()):
        log.add(notes.SortedGaps())
    is_last = np.isnan(steps(system[::-1], np.zeros(len(system))))[::-1]
    entries = entries.without((entries.meaning == "end") & ~is_last, "no failure")
    gaps = np.where(entries.meaning == "cancelled", 0, np.nan_to_num(entries.time))
    return replace(entries, time=running_totals(system, gaps))


def _again(rows: Mask, *keys: Floats | Indices) -> Mask:
    """Those of these rows that agree in every key with an earlier one."""
    at = np.flatnonzero(rows)
    at = at[np.lexsort([key[at] for key in keys])]
    again = np.zeros(len(rows), dtype=bool)
    again[at[1:]] = np.all([np.diff(key[at]) == 0 for key in keys], axis=0)
    return again


def _without_repeats(entries: Entries) -> Entries:
    """Two failures at one age are usual in a table of ages. On one date they may be one breakdown."""
    sheet, system, time = entries.sheet, entries.system, entries.time
    same_order = np.zeros(len(time), dtype=bool)
    if column := sheet.get("order"):
        order = names_in(column)[1][entries.at]
        entries = entries.without(
            _again(entries.failed & (order >= 0), system, order, time), "a repeat of an order", "cancelled"
        )
        same_order = _again(entries.failed & (order >= 0), system, order)
    doubtful = same_order.copy()
    if entries.role != "age" or sheet.options.repeats:
        doubtful |= _again(entries.failed, system, time)
    if not doubtful.any() or sheet.options.repeats == "each":
        return entries
    if sheet.options.repeats == "once":
        return entries.without(doubtful, "a repeat of a failure", "cancelled")
    grid, failures, repeats = sheet.body.grid, int(entries.failed.sum()), int(doubtful.sum())
    first = grid.names.row(int(grid.rows[sheet.body.rows[entries.at[doubtful][0]]]))
    has_order = column is not None and bool(column.cells.filled[entries.at[doubtful][0]])
    how = "at the same time" + ", under another order" * has_order
    how = "under the same order" if same_order[doubtful][0] else how
    who = entries.names[system[doubtful][0]] if len(entries.names) > 1 else "the system"
    more = f" There are {repeats:,} such repeats. Is each" if repeats > 1 else " Is that"
    raise AmbiguousDataError(
        f"In {first}, {who} fails again {how}.{more} a failure of its own?",
        "repeats",
        {
            "once": f"No, {'they are repeats' if repeats > 1 else 'it is a repeat'}: "
            f"{counted(failures - repeats, 'failure')}",
            "each": f"Yes: {counted(failures, 'failure')}",
        },
    )
