"""Results that give only the step of each failure: as a count for each step, or in a row for each unit."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats, Indices
from reliability_core.reading.layouts.inspections import stated_sample_size
from reliability_core.reading.layouts.kept import kept_columns
from reliability_core.reading.layouts.rows import Rows, joined
from reliability_core.reading.layouts.values.numbers import read_counts
from reliability_core.reading.layouts.values.states import FAILED, RUNNING, SKIP, leave_out, read_states
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.notes import SurvivorsAtEnd
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.roles.guesses import guess

from . import notes, roles
from .placing import last_steps, profiles_of
from .schedule import Schedule, Timetable, check_numbering, profile_names, rows_by

_COUNTS = ("failed_count", "removed_count", "tested")


def with_counts(sheet: Sheet) -> Sheet | None:
    """None unless failures are counted at each step or stress in turn."""
    found = {
        c: guess(c)
        for c in sheet.free
        if c.kind == "number" and not (c.is_timed or roles.tags(c) - {"step", "total"})
    }
    level, names_units = sheet.get("step", "stress"), any("id" in column.tags for column in sheet.free)
    if level is None or names_units:
        return None
    # Counts of 0 and 1 look like a status, but then there are no more rows than steps.
    is_short = len(set(zip(profile_names(sheet), level.cells.text.to_pylist(), strict=True))) == len(sheet)
    found |= {
        c: "failed_count" for c, role in found.items() if role == "status" and "failed" in c.tags and is_short
    }
    found |= {c: "tested" for c, role in found.items() if role in ("count", "numbered")}
    for role in (role for role in _COUNTS if not sheet.get(role)):
        sheet = sheet.giving(role, *[column for column in found if found[column] == role][:1])
    return sheet if sheet.get("failed_count") else None


def has_only_steps(sheet: Sheet) -> bool:
    """Whether the rows name a step or a stress, and no time."""
    is_timed = sheet.get("time", "lower", "upper") or any(c.is_timed or c.kind == "date" for c in sheet.free)
    return bool(sheet.get("step", "stress")) and not is_timed


def own_schedule(sheet: Sheet) -> Schedule:
    """Where each row is a step."""
    timetable = Timetable(sheet, sheet.having("stress")[0])
    profiles = {name: timetable.steps(at) for name, at in rows_by(profile_names(sheet)).items()}
    for name, steps in profiles.items():
        check_numbering(sheet, steps, name)
    return Schedule(profiles, timetable.unit, timetable.stress_unit, is_of_the_rows=True)


def read_counts_by_step(sheet: Sheet, schedule: Schedule) -> Rows:
    names, starts, ends = _steps_of_rows(sheet, schedule)
    every, parts = np.ones(len(sheet), dtype=bool), []
    counts = {
        role: sum(read_counts(sheet.shared, sheet.log, c, every, blank=0) for c in sheet.having(role)) * every
        for role in _COUNTS
    }
    for name, at in rows_by(names).items():
        at = at[np.argsort(starts[at], kind="stable")]
        failed, removed = counts["failed_count"][at], counts["removed_count"][at]
        removed = removed + _unlisted(sheet, at, failed + removed, counts["tested"][at])
        lower, upper = np.r_[starts[at], ends[at]], np.r_[ends[at], np.full(len(at), np.inf)]
        rows = Rows(np.r_[at, at], lower, upper, np.r_[failed, removed], schedule.unit)
        parts.append(rows.adding(group=np.full(len(lower), name, dtype=object)).select(rows.count > 0))
    return joined(parts)


def read_last_steps(sheet: Sheet, schedule: Schedule) -> Rows:
    """A row for each unit. One that survived is taken to have finished its step."""
    names, starts, ends = _steps_of_rows(sheet, schedule)
    every, states = np.ones(len(sheet), dtype=bool), np.full(len(sheet), FAILED)
    if status := sheet.get("status"):
        states = read_states(sheet.shared, sheet.log, status, every, np.ones(len(sheet)))
        status.refuse(sheet.log, ~np.isin(states, (FAILED, RUNNING, SKIP)), "“{}” gives the unit no end")
        leave_out(sheet.log, status, np.flatnonzero(states == SKIP))
    counted_by = sheet.get("count")
    count = read_counts(sheet.shared, sheet.log, counted_by, every) if counted_by else np.ones(len(sheet))
    stop_if_bad(sheet.log)
    at, failed = np.arange(len(sheet)), states == FAILED
    kept = kept_columns(sheet.shared.listings[0], len(at), lambda column: at)
    rows = Rows(
        at, np.where(failed, starts, ends), np.where(failed, ends, np.inf), count, schedule.unit, kept=kept
    )
    return rows.adding(group=np.array(names, dtype=object)).select(states != SKIP)


def _steps_of_rows(sheet: Sheet, schedule: Schedule) -> tuple[list[str], Floats, Floats]:
    """Each row's profile, and the start and the end of its step."""
    at = np.arange(len(sheet))
    if schedule.is_of_the_rows:
        names, starts, ends = profile_names(sheet), np.zeros(len(at)), np.zeros(len(at))
        for name, rows in rows_by(names).items():
            starts[rows], ends[rows] = schedule.profiles[name].starts, schedule.profiles[name].ends
    else:
        names = profiles_of(sheet, list(schedule.profiles), at)
        starts, ends = last_steps(sheet, at, [schedule.profiles[name] for name in names])
    (column, *_) = sheet.having("step") or sheet.having("stress")
    column.refuse(sheet.log, np.isnan(starts), "“{}” is no one step of the profile")
    column.refuse(sheet.log, np.isinf(ends), "the step “{}” has no end, so its units have no time")
    stop_if_bad(sheet.log)
    sheet.log.add(notes.CountedBySteps())
    return names, starts, ends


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
