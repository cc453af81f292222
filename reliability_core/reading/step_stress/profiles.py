"""The profiles: from tables of their own, or from the steps that the results' rows tell of."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import DataError
from reliability_core.reading.cells import numbers, units
from reliability_core.reading.log.bad_cells import BadCellsError, stop_if_bad
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.tables.columns import Column

from . import notes, roles
from .options import ONE_PROFILE, STEP_TIMES
from .schedule import (
    Schedule,
    Steps,
    Timetable,
    check_numbering,
    in_order,
    profile_names,
    rows_by,
    step_key,
    with_plain_time,
)


def from_tables(tables: list[Sheet], results: Sheet, step_times: str | None) -> Schedule:
    """Each of several goes by its title, or by the name of its sheet."""
    found = []
    for table in tables:
        titles, grid = table.body.table.titles, table.body.grid
        name = (titles[-1] if titles else grid.name).rstrip(": ") if len(tables) > 1 else ONE_PROFILE
        try:
            found.append(_from_table(table, name, step_times))
        except BadCellsError as error:
            # Only the results' sheet can be corrected in place.
            raise error if grid.name == results.body.grid.name else DataError(str(error)) from None
        place = table.body.table.header_place if table.body.table.header_rows else "the top"
        results.log.add(notes.StepsFrom(f"the table under {place}" + f" of “{grid.name}”" * bool(grid.name)))
    unit = next((schedule.unit for schedule in found if schedule.unit), None)
    found = [schedule.in_unit(unit) if unit else schedule for schedule in found]
    profiles = {name: steps for schedule in found for name, steps in schedule.profiles.items()}
    stress_units = {schedule.stress_unit for schedule in found} - {None}
    if len(profiles) < sum(len(schedule.profiles) for schedule in found) or len(stress_units) > 1:
        raise DataError("There are several tables of steps. Give each a title of its own, and all one unit.")
    return Schedule(profiles, unit, next(iter(stress_units), None))


def _from_table(sheet: Sheet, name: str, step_times: str | None) -> Schedule:
    across = [c for c in roles.stress_columns(sheet.free) if "profile" in roles.tags(c)]
    sheet = roles.with_labels(
        sheet.giving("stress", *across) if len(across) > 1 else roles.with_stress(sheet)
    )
    series = rows_by(profile_names(sheet, name))
    sheet = with_plain_time(roles.with_clock(sheet, rows_are_steps=True), list(series.values()), step_times)
    if not sheet.get(*STEP_TIMES):
        raise DataError("The table of steps has no column for when each starts, or how long it lasts.")
    profiles: dict[str, Steps] = {}
    for column in sheet.having("stress"):
        timetable = Timetable(sheet, column)
        for label, rows in series.items():
            if len(across) > 1:
                label, rows = units.without_brackets(column.header), rows[column.cells.filled[rows]]
            profiles[label] = timetable.steps(in_order(sheet, rows))
            check_numbering(sheet, profiles[label], label)
    return Schedule(profiles, timetable.unit, timetable.stress_unit)


def from_results(sheet: Sheet, stress: Column) -> Schedule:
    """Each unit's row tells of the step in which it ended."""
    timetable, step = Timetable(sheet, stress), sheet.get("step")
    order = timetable.start if sheet.get("step_start") else timetable.end
    if not sheet.get("step_start", "step_end"):
        if step is None:
            raise DataError(
                "The table has each step's length, but not its number or its start. Add one of them."
            )
        order = np.array([numbers.plain_number(step_key(text)) for text in step.cells.text.to_pylist()])
    (step or timetable.clock).refuse(sheet.log, np.isnan(order), "the step is missing, or is no number")
    stop_if_bad(sheet.log)
    facts = np.c_[timetable.stress, timetable.start, timetable.end, timetable.hold]
    profiles = {}
    for name, rows in rows_by(profile_names(sheet)).items():
        _, first, which = np.unique(order[rows], return_index=True, return_inverse=True)
        differs = np.zeros(len(sheet), dtype=bool)
        differs[rows] = ~np.isclose(facts[rows], facts[rows[first][which]], equal_nan=True).all(axis=1)
        stress.refuse(sheet.log, differs, "an earlier row gives this step another stress or time")
        profiles[name] = timetable.steps(rows[first])
        check_numbering(sheet, profiles[name], name)
    sheet.log.add(notes.StepsFrom("the results' own rows"))
    if not step and len(sheet.having(*STEP_TIMES)) < 2:
        sheet.log.add(notes.StepsMayBeMissing())
    return Schedule(profiles, timetable.unit, timetable.stress_unit)
