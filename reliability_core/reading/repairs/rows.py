"""A log's rows, with their downtime and the table's other columns, as a `RepairLog`."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.columns import Columns, Values, blank_of
from reliability_core.life.formatting import counted
from reliability_core.life.repair_log import Clock
from reliability_core.numerics.arrays import Floats, Indices
from reliability_core.reading.cells import words
from reliability_core.reading.layouts.kept import _values
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.series import is_constant
from reliability_core.reading.other_kinds.sheet import name_key
from reliability_core.reading.tables.columns import Column

from . import notes
from .options import ROLES
from .sheet import Sheet

_KEPT = ("ignore", "event", "state", "order", "date", "restored", "installed", "period")


@dataclass(frozen=True, eq=False)
class LogRows:
    names: list[str]
    system: Indices
    age: Floats
    event: NDArray[np.object_]
    at: Indices
    """The position of each among the table's rows, or -1 for a start or an end that has no row."""
    unit: str | None
    clock: Clock
    since: Floats | None = None
    count: Floats | None = None


def with_other_systems(sheet: Sheet, fleet: Sheet | None, names: list[str]) -> list[str]:
    """The log's own, then those that only the fleet's sheet or the user names."""
    every = {name_key(name): name for name in names}
    if fleet:
        listed = {name_key(name): name for name in fleet.systems[0]}
        used = [f"{c.label} as “{ROLES[role]}”" for c, role in fleet.roles.items() if role != "system"]
        title = fleet.body.grid.name
        sheet.log.add(
            notes.FleetSheet(title, counted(len(listed), "system"), f", with {some(used)}" if used else "")
        )
        if missing := [name for key, name in every.items() if key not in listed]:
            sheet.log.add(notes.NotInFleet(title, some(missing)))
        every |= {key: name for key, name in listed.items() if key not in every}
    for name in sheet.options.other_systems or ():
        if name_key(name) in every:
            raise DataError(f"other_systems names “{name}”, which is in the log already.")
        every[name_key(name)] = name
    alike = defaultdict(list)
    for name in names:
        alike[words.tokens(name) or name].append(name)
    if pairs := [" / ".join(group) for group in alike.values() if len(group) > 1]:
        sheet.log.add(notes.LikeNames(some(pairs)))
    return list(every.values())


def downtime_of(sheet: Sheet, rows: LogRows) -> tuple[Floats | None, str | None]:
    date, restored = sheet.get("date"), sheet.get("restored")
    if column := sheet.get("downtime"):
        times = sheet.numbers(column, "downtime")
        values, unit = times.low, times.unit or sheet.options.downtime_unit
        if not unit:
            raise _unit_question(column, values)
    elif date and restored and rows.count is None:
        began, ended = sheet.days(date), sheet.days(restored)
        if not restored.chosen and not (np.nansum(began % 1) and np.nansum(ended % 1)):
            return None, None  # Whole days say too little.
        values, unit = (24 * (ended - began)).round(6), "hours"
        is_failure = np.isin(np.arange(len(sheet)), rows.at[rows.event == "failure"])
        restored.refuse(sheet.log, (values < 0) & is_failure, "{} is before the failure")
        sheet.log.add(notes.DowntimeFromDates(date.label, restored.label))
    else:
        return None, None
    stop_if_bad(sheet.log)
    failed = rows.event == "failure"
    sharing = np.bincount(rows.at[failed], minlength=len(sheet))  # A row may stand for several failures.
    downtime = np.where(failed, (values / sharing)[rows.at], np.nan)
    if missing := int((np.isnan(downtime) & failed & (rows.count != 0)).sum()):
        sheet.log.add(notes.DowntimeMissing(counted(missing, "failure")))
    return downtime, unit


def _unit_question(column: Column, values: Floats) -> AmbiguousDataError:
    total = f"{np.nansum(values):,.6g}"
    choices = {unit: f"{total} {unit} in all" for unit in ("minutes", "hours", "days")}
    return AmbiguousDataError(f"In what unit is the downtime, {column.label}?", "downtime_unit", choices)


def columns_of(sheet: Sheet, fleet: Sheet | None, rows: LogRows) -> Columns:
    found = [(sheet, column) for column in sheet.having(*_KEPT) if column.texts]
    titles = {column.title for _, column in found}
    found += [(fleet, c) for c in fleet.having(*_KEPT) if c.texts and c.title not in titles] if fleet else []
    uses = Counter(column.title for _, column in found)
    makers: dict[str, Callable[[], Values]] = {}
    for owner, column in found:
        name = column.title if uses[column.title] == 1 else f"{column.title} ({column.name})"
        makers[name.strip() or column.name] = partial(_column, owner, column, rows, owner is sheet)
    return Columns(makers, len(rows.at))


def _column(sheet: Sheet, column: Column, rows: LogRows, is_log: bool) -> Values:
    """What is the same in all of a system's rows stands on its start and its end too."""
    names, system = sheet.systems
    at = rows.at if is_log else np.full(len(rows.at), -1)
    is_attribute = sheet.roles.get(column, "ignore") in ("ignore", "installed") and is_constant(
        system, column
    )
    if not is_log or is_attribute:
        filled = np.flatnonzero(column.cells.filled & (system >= 0))
        row_of = {
            name_key(names[n]): row for n, row in zip(system[filled].tolist(), filled.tolist(), strict=True)
        }
        own = np.array([row_of.get(name_key(name), -1) for name in rows.names])[rows.system]
        at = np.where(own < 0, at, own)
    values = _values(column, sheet.roles.get(column) == "order", sheet.body.options, lambda _: at)
    values[at < 0] = blank_of(values)
    return values
