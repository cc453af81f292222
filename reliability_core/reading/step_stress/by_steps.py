"""Results with a run of rows for each unit, one for each step that it went through."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import DataError
from reliability_core.reading.cells.grid import letters
from reliability_core.reading.layouts.kept import kept_columns
from reliability_core.reading.layouts.labels import labels_of, source_rows
from reliability_core.reading.layouts.rows import Rows
from reliability_core.reading.layouts.values.states import FAILED, RUNNING, SKIP, leave_out, read_states
from reliability_core.reading.log import Log
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.roles.guesses import guess
from reliability_core.reading.tables.columns import Column

from . import notes, roles
from .options import STEP_TIMES
from .schedule import Schedule, Steps, Timetable, profile_names, rows_by, with_plain_time

_MOST_PROFILES = 200


def with_units(sheet: Sheet) -> Sheet | None:
    """None unless units come back, row after row, at another stress."""
    stress = sheet.get("stress")
    for column in sheet.having("id") or [c for c in sheet.free if "id" in c.tags]:
        series = rows_by(_names(column)).values()
        if stress and 2 * sum(len({stress.cells[row] for row in rows}) > 1 for rows in series) >= len(series):
            return sheet.giving("id", column)
    return None


def _names(column: Column) -> list[str]:
    return list(labels_of(column)[source_rows(Log(), column, len(column.grid.cells))])


def timed(sheet: Sheet, step_times: str | None) -> Sheet:
    named = sheet.get("id")
    series = rows_by(_names(named) if named else profile_names(sheet))
    sheet = with_plain_time(roles.with_clock(sheet, rows_are_steps=True), list(series.values()), step_times)
    if not sheet.get(*STEP_TIMES):
        raise DataError("The table has no column for when each step starts or ends, or how long it lasts.")
    return sheet


def with_status(sheet: Sheet) -> Sheet:
    found = sheet.having("status") or [column for column in sheet.free if guess(column) == "status"]
    if not found:
        raise DataError("No column says whether a unit failed in its last step. Choose that column.")
    if len(found) > 1:
        raise sheet.which("Which column says whether a unit failed?", "status", found)
    return sheet.giving("status", *found)


def read_steps_by_unit(sheet: Sheet) -> tuple[Rows, Schedule]:
    named, status = sheet.having("id")[0], sheet.having("status")[0]
    timetable, series = Timetable(sheet, sheet.having("stress")[0]), list(rows_by(_names(named)).values())
    last = np.array([rows[-1] for rows in series], dtype=np.intp)
    is_last = np.isin(np.arange(len(sheet)), last)
    states = read_states(
        sheet.shared, sheet.log, status, is_last | status.cells.filled, is_last.astype(np.float64)
    )
    status.refuse(sheet.log, ~is_last & (states == FAILED), "the unit failed here, and yet has later rows")
    status.refuse(
        sheet.log, is_last & ~np.isin(states, (FAILED, RUNNING, SKIP)), "“{}” gives the unit no end"
    )
    own = [timetable.steps(rows) for rows in series]
    ends = np.array([steps.end for steps in own])
    timetable.clock.refuse(
        sheet.log, np.isin(np.arange(len(sheet)), last[np.isinf(ends)]), "the unit's last time is missing"
    )
    stop_if_bad(sheet.log)
    leave_out(sheet.log, status, last[states[last] == SKIP])
    profiles, names = _shared_profiles(own)
    sheet.log.add(notes.RowsAreSteps(named.label))
    kept = kept_columns(sheet.shared.listings[0], len(last), lambda column: last)
    upper = np.where(states[last] == FAILED, ends, np.inf)
    rows = Rows(last, ends, upper, np.ones(len(last)), timetable.unit, kept=kept)
    rows = rows.adding(group=np.array(names, dtype=object)).select(states[last] != SKIP)
    return rows, Schedule(profiles, timetable.unit, timetable.stress_unit)


def _shared_profiles(own: list[Steps]) -> tuple[dict[str, Steps], list[str]]:
    """A unit that ended early went through the first steps of one that lasted longer."""
    profiles: dict[str, Steps] = {}
    names = [""] * len(own)
    for n in sorted(range(len(own)), key=lambda n: -own[n].end):
        steps = own[n]
        same = (name for name, longer in profiles.items() if _until(longer, steps.end) == steps.profile)
        names[n] = next(same, letters(len(profiles)))
        profiles.setdefault(names[n], steps)
        if len(profiles) > _MOST_PROFILES:
            raise DataError(f"The units went through more than {_MOST_PROFILES} different profiles.")
    return profiles, names


def _until(steps: Steps, time: float) -> tuple[tuple[float, float], ...]:
    return tuple(step for step in steps.profile if step[0] < time)
