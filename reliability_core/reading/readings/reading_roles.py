"""The columns that hold the readings, among those that are left."""

from __future__ import annotations

from collections.abc import Callable

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.reading.cells.headers import head
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.series import steps
from reliability_core.reading.other_kinds.sheet import described
from reliability_core.reading.tables.columns import Column

from . import notes
from .clock_roles import is_timed
from .headers import (
    MEASURED,
    SUMMARY,
    families,
    in_series,
    names_specimens,
    says_stress,
    tags,
    tags_of,
    unit_of_readings,
)
from .sheet import MOST_CHOICES, MOST_LEVELS, Sheet, rough


def reading_columns(sheet: Sheet) -> Sheet:
    if sheet.get("reading") or sheet.is_turned:
        return sheet
    groups = families([c for c in sheet.across if c not in sheet.roles] if sheet.across else _measured(sheet))
    if any(len(group) > 1 for group in groups):
        groups = [group for group in groups if len(group) > 1 or not (sheet.across or _is_beside(group[0]))]
    if not groups:
        raise DataError("The table has times, but no column of readings: numbers that change with time.")
    has_names = bool(sheet.get("specimen") and not sheet.across and len(sheet.having("time")) < 2)
    if len(groups) == 1 and (len(groups[0]) == 1 or not has_names or names_specimens(groups[0])):
        return sheet.giving("reading", *groups[0])
    raise _which_quantity(sheet, groups, has_names)


def _is_beside(column: Column) -> bool:
    """Whether, beside a series of specimens, it is none of them."""
    return bool(tags(column) & SUMMARY) or says_stress(column.header)


def _measured(sheet: Sheet) -> list[Column]:
    """The columns that may be readings. Each test gives way where it would leave none."""
    found = sheet.numeric
    # A specimen that has not changed yet is one of its series all the same.
    series = in_series(found)
    is_other: tuple[Callable[[Column], object], ...] = (
        lambda c: not c.varies and c not in series,
        lambda c: c.is_time_of_day or (is_timed(c) and _keeps_time(sheet, c)),
        lambda c: (_numbers_rows(c) and c not in series) or tags(c) == {"name"} or "condition" in tags(c),
        lambda c: says_stress(c.header) and 4 * len(set(c.texts)) <= min(len(c.texts), 4 * MOST_LEVELS),
        lambda c: c.is_binary and c not in series and not tags(c) & MEASURED,
        lambda c: sheet.has_paths and c not in series and sheet.is_attribute(c),
        lambda c: tags(c) & {"spread", "fitted"} and tags(c) <= SUMMARY | MEASURED,
        lambda c: tags(c) and tags(c) <= SUMMARY and "mean" not in tags(c),
        lambda c: tags(c) == {"mean"},
    )
    for test in is_other:
        found = [column for column in found if not test(column)] or found
    return found if any(column.varies for column in found) else []


def _keeps_time(sheet: Sheet, column: Column) -> bool:
    """Whether it is a second clock, which never goes back as the first goes on."""
    return not (steps(sheet.key(*sheet.having("specimen", "stress")), rough(column), sheet.moments) < 0).any()


def _numbers_rows(column: Column) -> bool:
    is_unnamed = not column.header or bool(head(column.header).tags & {"index", "number", "id"})
    return column.is_row_number and is_unnamed and not tags(column) & MEASURED


def _which_quantity(sheet: Sheet, groups: list[list[Column]], has_names: bool) -> AmbiguousDataError:
    every = [column for group in groups for column in group]
    offers = sorted(groups, key=lambda group: not tags_of(group[0].title) & MEASURED)
    if has_names:
        offers = [*([c] for group in offers for c in group), *(g for g in offers if len(g) > 1)]
    choices = {}
    for group in offers[:MOST_CHOICES]:
        several = f"{counted(len(group), 'column')}, from {group[0].label} to {group[-1].label}"
        several += ", as repeated readings" if has_names and not names_specimens(group) else ""
        choices[sheet.answer("reading", *group)] = several if len(group) > 1 else described(group[0])
    if not has_names and len({unit_of_readings(column) for column in every} - {None}) < 2:
        each = "band of columns has specimens of its own" if sheet.across else "column is a specimen"
        choices[sheet.answer("reading", *every)] = f"All of them: each {each}"
    return AmbiguousDataError("Several things seem to be measured. Which one degrades?", "columns", choices)


def summaries(sheet: Sheet) -> Sheet:
    readings = sheet.having("reading")
    found = [c for c in sheet.numeric if tags(c) & SUMMARY and (len(readings) > 1 or tags(c) <= SUMMARY)]
    if found:
        sheet.log.add(notes.Summaries(some(column.label for column in found)))
    means = [column for column in readings if "mean" in tags(column)]
    if means and not (sheet.get("specimen") and len(readings) == 1):
        sheet.log.add(notes.OnlyMeans(means[0].label))
    return sheet
