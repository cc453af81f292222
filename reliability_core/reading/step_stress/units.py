"""Results with a row for each unit. The reader of lives gives the times, and the steps place them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.doubts import survivors
from reliability_core.reading.doubts.evidence import Evidence
from reliability_core.reading.layouts.assembly import read_rows, with_runouts
from reliability_core.reading.layouts.rows import Rows
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.notes import UnlistedSurvivors
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.roles.assignment import Roles
from reliability_core.reading.roles.rules import assign_roles
from reliability_core.reading.tables.columns import Column

from . import notes, roles
from .options import STEP_ROLES
from .placing import last_steps, profiles_of
from .schedule import Schedule, Steps, tidied

_CHECKS = (
    survivors.unused_status,
    survivors.flag_against_the_times,
    survivors.unmarked_runouts,
    survivors.unlisted_units,
)


def life_roles(sheet: Sheet) -> tuple[Sheet, Roles]:
    """The reader of lives gives the other columns their roles."""
    body, of_steps = sheet.body, {*sheet.having(*STEP_ROLES), *roles.stress_columns(sheet.free)}
    within = [c for c in sheet.free if c.kind == "number" and "within" in roles.tags(c) and c not in of_steps]
    totals = [c for c in sheet.free if c.is_timed and c.kind == "number" and "total" in roles.tags(c)]
    settled = dict.fromkeys(of_steps, "ignore")
    if len(within) == 1 and not sheet.get("time", "lower", "upper"):
        settled |= {(totals or within)[0]: "time"} | (dict.fromkeys(within, "ignore") if totals else {})
    columns = tuple(replace(c, chosen=settled.get(c, c.chosen)) for c in body.columns)
    # The runouts count from the start of the test, and the table's times may not.
    plain = replace(body, columns=columns, options=replace(body.options, runouts=None))
    found = assign_roles(plain, sheet.log)
    if found.lists or found.having("entry", "seen_by", "entered_count"):
        raise DataError("Put the results of a step-stress test in one list, with every unit from its start.")
    given = {c: found[twin] for c, twin in zip(body.columns, columns, strict=True) if c not in of_steps}
    used = {column: role for column, role in given.items() if role not in ("ignore", "stress")}
    return replace(sheet, roles={**sheet.roles, **used}), found


def read_units(
    sheet: Sheet, found: Roles, schedule: Schedule, times_from: str | None
) -> tuple[Rows, Schedule]:
    """With each row's profile as its group."""
    rows = read_rows(found, sheet.log)
    if rows.unit and schedule.unit and rows.unit != schedule.unit:
        sheet.log.add(notes.StepsConverted(schedule.unit, rows.unit))
    elif bool(rows.unit) != bool(schedule.unit) and not sheet.body.options.unit and schedule.is_from_file:
        sheet.log.add(notes.SameUnitAssumed(rows.unit or schedule.unit or ""))
    schedule = schedule.in_unit(rows.unit) if rows.unit else schedule
    names = profiles_of(sheet, list(schedule.profiles), rows.at)
    rows = _from_the_start(sheet, rows, [schedule.profiles[name] for name in names], times_from)
    rows = with_runouts(replace(found, body=replace(found.body, options=sheet.body.options)), sheet.log, rows)
    for name, steps in schedule.profiles.items():
        if late := int(rows.count[(np.array(names) == name) & (rows.lower > steps.end)].sum()):
            sheet.log.add(notes.PastTheSchedule(counted(late, "unit"), name))
    evidence = Evidence(sheet.reading(), sheet.log, rows)
    sheet.log.add(*filter(None, (check(evidence) for check in _CHECKS)))
    return rows.adding(group=np.array(names, dtype=object)), schedule


def _from_the_start(sheet: Sheet, rows: Rows, profiles: list[Steps], times_from: str | None) -> Rows:
    time = sheet.get("time", "upper", "lower", "failures", "suspensions", "end") or sheet.body.columns[0]
    said = (
        "last_step" if "within" in roles.tags(time) else "test_start" if "total" in roles.tags(time) else None
    )
    start, end = last_steps(sheet, rows.at, profiles)
    if np.isnan(start).all():
        if (times_from or said) == "last_step":
            raise DataError(f"{time.label} counts from each unit's last step, and no column gives that step.")
        sheet.log.add(notes.TimesFrom(False, "since no column gives a unit's last step"))
        return rows
    unlisted = np.arange(len(start)) >= len(start) - bool(sheet.log.of(UnlistedSurvivors))
    latest = np.where(rows.failed, rows.upper, rows.lower)
    is_last = end == np.array([steps.end for steps in profiles])
    # With no step of its own, a unit's time can only be from the start of the test.
    outside = {
        "test_start": (latest < start) | ((latest > end) & ~is_last),
        "last_step": (np.isnan(start) & ~unlisted) | (tidied(start + latest) > end),
    }
    chosen = times_from or said or _by_the_times(time, outside, start)
    why = (
        "as you said" if times_from else f"as {time.label} says" if said else "as they fit the steps only so"
    )
    sheet.log.add(notes.TimesFrom(chosen == "last_step", why))
    bad = outside[chosen] & ~(is_last & (chosen == "last_step"))
    time.refuse(
        sheet.log, np.isin(np.arange(len(sheet)), rows.at[bad]), "{} is not within the unit's last step"
    )
    stop_if_bad(sheet.log)
    if chosen == "test_start":
        return rows
    lower, upper = tidied(start + rows.lower), tidied(start + rows.upper)
    lower[unlisted], upper[unlisted] = np.nanmax(start + latest), np.inf
    sheet.log.add(*(notes.UnlistedFromTheStart(int(units), lower[-1]) for units in rows.count[unlisted]))
    return replace(rows, lower=lower, upper=upper)


def _by_the_times(time: Column, outside: dict[str, Mask], start: Floats) -> str:
    possible = [way for way, bad in outside.items() if not bad.any()]
    if len(possible) == 1 or (possible and not (start > 0).any()):
        return possible[0]
    leads = {
        "test_start": "From the start of the test",
        "last_step": "From the start of the unit's last step",
    }
    choices = {
        way: lead + (f" ({counted(int(bad.sum()), 'time')} then outside the step)" if bad.any() else "")
        for (way, bad), lead in zip(outside.items(), leads.values(), strict=True)
    }
    raise AmbiguousDataError(f"From when does {time.label} count?", "times_from", choices)
