"""The stages in order: the results' table, its form, the profiles, and each unit's time from the start."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from reliability_core.errors import DataError
from reliability_core.life.formatting import typed
from reliability_core.life.step_stress import StepStressTest
from reliability_core.reading.layouts.rows import Rows
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.choosing import chosen_grid, glances, sheet_of
from reliability_core.reading.other_kinds.options import unit_of
from reliability_core.reading.other_kinds.reader import Attempt, KindReading, attempted
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.other_kinds.source import source_of
from reliability_core.reading.reader import Input

from . import by_steps, counted, notes, profiles, roles, tables
from .options import KEYWORDS, ROLES, SHARED_ROLES, STEP_TIMES, StepOptions
from .schedule import Schedule, Steps
from .units import life_roles, read_units

_NOUN = "results of the test"
_MOST_TOLD = 8


def read(file: Input, keywords: Mapping[str, Any]) -> KindReading[StepStressTest]:
    return attempted(file, partial(_stages, keywords))


def _stages(keywords: Mapping[str, Any], attempt: Attempt) -> StepStressTest:
    options = StepOptions.of(keywords)
    rows, schedule = _rows(attempt, _results(attempt, options), options)
    assert attempt.sheet
    attempt.sheet.check_cells()
    for doubt in attempt.log.of(Doubt):
        raise doubt.as_question() if doubt.keyword in KEYWORDS else DataError(doubt.finding)
    if not len(rows.at):
        raise DataError("There is no data: no row of the table holds a unit.")
    unit, stress_unit = (
        unit_of(options.table.unit) or schedule.unit,
        options.stress_unit or schedule.stress_unit,
    )
    used = {name: steps for name, steps in schedule.profiles.items() if name in set(rows.extras["group"])}
    for name, steps in list(used.items())[:_MOST_TOLD]:
        attempt.log.add(notes.ProfileSteps(name, _in_words(steps, unit, stress_unit)))
    return StepStressTest(
        rows.lower,
        rows.upper,
        rows.count,
        rows.extras["group"],
        profiles={name: steps.profile for name, steps in used.items()},
        unit=unit,
        stress_unit=stress_unit,
        columns=rows.kept,
        source=source_of(attempt.file, attempt.sheet, ROLES),
    )


def _results(attempt: Attempt, options: StepOptions) -> Sheet:
    grids, name = attempt.split(options.table), options.table.sheet
    sheets = glances(grids, options.table, tables.results_in) if len(grids) > 1 and name is None else []
    grid = chosen_grid(grids, sheets, [tables.rank(sheet) for sheet in sheets], name, _NOUN)
    sheet = sheet_of(grid, options.table, attempt.log, "step-stress test", "times", tables.results_in)
    sheet = attempt.reached(roles.with_labels(sheet.with_chosen(ROLES, SHARED_ROLES)))
    return sheet if options.profiles else attempt.reached(roles.with_stress(sheet))


def _rows(attempt: Attempt, sheet: Sheet, options: StepOptions) -> tuple[Rows, Schedule]:
    schedule = _schedule_apart(attempt, sheet, options)
    if schedule is None:
        if found := by_steps.with_units(sheet):
            found = by_steps.with_status(attempt.reached(by_steps.timed(found, options.step_times)))
            return by_steps.read_steps_by_unit(attempt.reached(found))
        if found := counted.with_counts(sheet):
            schedule = counted.own_schedule(
                found := attempt.reached(by_steps.timed(found, options.step_times))
            )
            return counted.read_counts_by_step(found, schedule), schedule
    elif counted.has_only_steps(sheet):
        if found := counted.with_counts(sheet):
            return counted.read_counts_by_step(attempt.reached(found), schedule), schedule
        return counted.read_last_steps(attempt.reached(_with_outcome(sheet)), schedule), schedule
    sheet, of_lives = life_roles(attempt.reached(roles.with_clock(sheet, rows_are_steps=False)))
    attempt.reached(sheet)
    if schedule is None and (stress := sheet.get("stress")) and sheet.get(*STEP_TIMES):
        schedule = profiles.from_results(sheet, stress)
    if schedule is None:
        raise DataError(
            "The file does not say when the stress changed. Add a table with each step's stress and "
            "length, or give the profile, such as profiles='0=10, 120=14'. On the dashboard, read the file "
            "as life data and type the steps on the Accelerated life page."
        )
    return read_units(sheet, of_lives, schedule, options.times_from)


def _schedule_apart(attempt: Attempt, sheet: Sheet, options: StepOptions) -> Schedule | None:
    """As it was typed, or from tables of its own."""
    if options.profiles:
        steps = {name: Steps.of(profile) for name, profile in options.profiles.items()}
        return Schedule(steps, stress_unit=roles.stress_unit(sheet), is_from_file=False)
    found = tables.schedules(attempt.grids, sheet)
    return profiles.from_tables(found, sheet, options.step_times) if found else None


def _with_outcome(sheet: Sheet) -> Sheet:
    """Under "Failed at step", and with no status, every unit failed."""
    counts = [] if sheet.get("count") else [c for c in sheet.free if "count" in c.tags and c.is_whole]
    sheet = sheet.giving("count", *counts[:1])
    says_failed = any("failed" in column.tags for column in sheet.having("step", "stress"))
    has_status = sheet.get("status") or roles.has_outcomes(sheet)
    return sheet if says_failed and not has_status else by_steps.with_status(sheet)


def _in_words(steps: Steps, unit: str | None, stress_unit: str | None) -> str:
    told = [
        f"{typed(stress)} {stress_unit or ''}".strip() + f" from {typed(start)}"
        for start, stress in steps.profile
    ]
    return f"{some(told)} {unit or ''}".strip()
