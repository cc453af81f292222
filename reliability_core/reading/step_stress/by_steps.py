"""Results whose rows are steps: with counts of failures in each, or a run of rows for each unit."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats, Indices
from reliability_core.reading.cells.grid import letters
from reliability_core.reading.layouts.inspections import stated_sample_size
from reliability_core.reading.layouts.kept import kept_columns
from reliability_core.reading.layouts.labels import labels_of, source_rows
from reliability_core.reading.layouts.rows import Rows, joined
from reliability_core.reading.layouts.values.numbers import read_counts
from reliability_core.reading.layouts.values.states import FAILED, RUNNING, SKIP, leave_out, read_states
from reliability_core.reading.log import Log
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.notes import SurvivorsAtEnd
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.roles.guesses import guess
from reliability_core.reading.tables.columns import Column

from . import notes, roles
from .options import STEP_TIMES
from .schedule import Schedule, Steps, Timetable, check_numbering, profile_names, rows_by, with_plain_time

_COUNTS = ("failed_count", "removed_count", "tested")
_MOST_PROFILES = 200


def with_counts(sheet: Sheet) -> Sheet | None:
    """None unless failures are counted at each stress in turn."""
    found = {
        c: guess(c)
        for c in sheet.free
        if c.kind == "number" and not (c.is_timed or roles.tags(c) - {"step", "total"})
    }
    stress, names_units = sheet.get("stress"), any("id" in column.tags for column in sheet.free)
    if stress is None or names_units:
        return None
    # Counts of 0 and 1 look like a status, but then there are no more rows than steps.
    is_short = len(set(zip(profile_names(sheet), stress.cells.text.to_pylist(), strict=True))) == len(sheet)
    found |= {
        c: "failed_count" for c, role in found.items() if role == "status" and "failed" in c.tags and is_short
    }
    found |= {c: "tested" for c, role in found.items() if role in ("count", "numbered")}
    for role in (role for role in _COUNTS if not sheet.get(role)):
        sheet = sheet.giving(role, *[column for column in found if found[column] == role][:1])
    return sheet if sheet.get("failed_count") else None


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


def read_counts_by_step(sheet: Sheet) -> tuple[Rows, Schedule]:
    timetable, every = Timetable(sheet, sheet.having("stress")[0]), np.ones(len(sheet), dtype=bool)
    counts = {
        role: sum(read_counts(sheet.shared, sheet.log, c, every, blank=0) for c in sheet.having(role)) * every
        for role in _COUNTS
    }
    profiles, parts = {}, []
    for name, at in rows_by(profile_names(sheet)).items():
        profiles[name] = steps = timetable.steps(at)
        check_numbering(sheet, steps, name)
        if np.isinf(steps.end):
            raise DataError(f"The last step of profile “{name}” has no end, so its units have no time.")
        failed, removed = counts["failed_count"][at], counts["removed_count"][at]
        removed = removed + _unlisted(sheet, at, failed + removed, counts["tested"][at])
        lower, upper = np.r_[steps.starts, steps.ends], np.r_[steps.ends, np.full(len(at), np.inf)]
        rows = Rows(np.r_[at, at], lower, upper, np.r_[failed, removed], timetable.unit)
        parts.append(rows.adding(group=np.full(len(lower), name, dtype=object)).select(rows.count > 0))
    sheet.log.add(notes.CountedBySteps())
    return joined(parts), Schedule(profiles, timetable.unit, timetable.stress_unit)


def _unlisted(sheet: Sheet, at: Indices, gone: Floats, tested: Floats) -> Floats:
    """The units last seen working at each step's end, that no column counts."""
    column, stated = sheet.get("tested"), stated_sample_size(sheet.shared)
    if column and len(set(tested[tested > 0])) > 1:
        unlisted = tested - gone - np.r_[tested[1:], 0]
    elif total := tested.max() or stated:
        unlisted = np.r_[np.zeros(len(at) - 1), total - gone.sum()]
    elif sheet.get("removed_count") or sheet.body.options.units_on_test is not None:
        return np.zeros(len(at))
    else:
        raise AmbiguousDataError(
            f"The table counts {counted(int(gone.sum()), 'failure')}, and no survivors. "
            "How many units began the test?",
            "units_on_test",
            {0: "Only those that failed"},
        )
    fault = "more units failed or were removed than the number on test allows"
    (column or sheet.having("failed_count")[0]).refuse(
        sheet.log, np.isin(np.arange(len(sheet)), at[unlisted < 0]), fault
    )
    stop_if_bad(sheet.log)
    sheet.log.add(*[SurvivorsAtEnd(int(unlisted[-1]))] * bool(unlisted[-1]))
    return unlisted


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
