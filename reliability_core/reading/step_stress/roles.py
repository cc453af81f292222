"""Which columns tell of the steps: the profile, the step, its stress, and its start, end or length."""

from __future__ import annotations

import re

from reliability_core.errors import DataError
from reliability_core.reading.cells import loads, units
from reliability_core.reading.cells.patterns import are_proportional
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.other_kinds.vocabulary import lexicon_of
from reliability_core.reading.tables.columns import Column

from .options import STEP_TIMES

_OUTCOME = frozenset({"status", "failed", "running", "life", "mode"})


def tags(column: Column) -> set[str]:
    return lexicon_of(__package__, "header").tags(column.title)


def stress_columns(columns: list[Column]) -> list[Column]:
    def is_named(column: Column) -> bool:
        has_unit = units.stress_unit_in(column.title) in units.STRESS_UNITS and units.bracketed(column.title)
        named = "stress" in column.tags or loads.measure_of(column.title) in loads.SIZES or has_unit
        return bool(named or all(map(units.stress_level, column.texts)))

    numeric = (c for c in columns if c.texts and all(re.match(r"[-−+]?\d", text) for text in c.texts[:3]))
    plain = [c for c in numeric if is_named(c) and not c.unit and not c.tags & {"time", "life", "other"}]
    return [
        c for c in plain if not ("step" in tags(c) and c.is_whole and c.values.min() <= 1 and len(plain) > 1)
    ]


def has_outcomes(sheet: Sheet) -> bool:
    return any(column.tags & _OUTCOME or column.status_share > 0.5 for column in sheet.free)


def is_schedule(sheet: Sheet) -> bool:
    """Whether the table has stresses with their times, and nothing of what became of any unit."""
    names_units = any("id" in column.tags and not tags(column) & {"step", "profile"} for column in sheet.free)
    is_timed = any(column.is_timed or tags(column) & {"hold", "start", "end"} for column in sheet.free)
    return is_timed and bool(stress_columns(sheet.free)) and not (names_units or has_outcomes(sheet))


def with_labels(sheet: Sheet) -> Sheet:
    """The step and the profile."""
    stresses = stress_columns(sheet.free)
    labels = [
        c for c in sheet.free if not (c in stresses or c.is_timed or tags(c) & {"hold", "start", "end"})
    ]
    if not sheet.get("step"):  # With no word for a time, "Failed at step" holds the step itself.
        sheet = sheet.giving("step", *[c for c in labels if "within" in tags(c) and "failed" in c.tags][:1])
    for role in ("profile", "step"):
        if not sheet.get(role):
            sheet = sheet.giving(role, *[c for c in labels if role in tags(c) and c in sheet.free][:1])
    return sheet


def with_stress(sheet: Sheet) -> Sheet:
    """One that never changes is no step, and one that follows another adds nothing."""
    if sheet.get("stress") or not (found := stress_columns(sheet.free)):
        return sheet
    first, *rest = [column for column in found if column.varies] or found[:1]
    if own := [
        c for c in rest if len(c.values) != len(first.values) or not are_proportional(c.values, first.values)
    ]:
        raise DataError(
            f"{some(column.label for column in (first, *own))} change from step to step, and a step-stress "
            "fit takes one stress. To use one alone, give the profile."
        )
    return sheet.giving("stress", first)


def with_clock(sheet: Sheet, *, rows_are_steps: bool) -> Sheet:
    """Beside each unit's own time, only a header that speaks of the step or of its hold is the step's."""
    for column in [c for c in sheet.free if c.kind == "number"]:
        found = tags(column)
        of_the_step = "step" in found or not (column.tags & _OUTCOME or "within" in found)
        role = "step_start" if "start" in found else "step_end" if "end" in found else "hold"
        if role == "hold":
            is_plain = re.match(r"(?i)\W*(duration|length|dauer|dur[eé]e)", column.title)
            is_named = "hold" in found and "total" not in found and (rows_are_steps or not is_plain)
            of_the_step = (is_named and of_the_step) or (rows_are_steps and "within" in found)
        elif not rows_are_steps:
            of_the_step = "step" in found and "total" not in found
        if of_the_step and not sheet.get(role):
            sheet = sheet.giving(role, column)
    return sheet


def plain_time(sheet: Sheet) -> Column | None:
    """Where no header says what a step's time is."""
    if sheet.get(*STEP_TIMES):
        return None
    return sheet.get("time") or next((c for c in sheet.free if c.kind == "number" and c.is_timed), None)


def stress_unit(sheet: Sheet) -> str | None:
    found = {units.stress_unit_in(c.title) for c in sheet.having("stress") or stress_columns(sheet.free)}
    return found.pop() if len(found) == 1 else None
