"""Further stresses and conditions, whose levels a fit of one stress would pool."""

from __future__ import annotations

import numpy as np

from reliability_core.life.formatting import listed
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import loads, words
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.cells.patterns import series
from reliability_core.reading.layouts.labels import LABEL_ROLES, source_rows
from reliability_core.reading.layouts.load_ratios import SAME_RATIO, load_ratios
from reliability_core.reading.log import Log
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.log.phrases import some
from reliability_core.reading.options import pairs_text
from reliability_core.reading.roles.fatigue import load_columns
from reliability_core.reading.tables.columns import Column

from .evidence import Evidence
from .unused import MOST_LEVELS, could_be


def further_conditions(evidence: Evidence) -> Doubt | None:
    """One that follows the stress, as the peak load follows the amplitude, adds nothing."""
    stresses, rows = evidence.having("stress"), evidence.rows
    if rows is None or "stress" not in rows.extras or len(stresses) != 1:
        return None
    stress = evidence.by_row(rows.extras["stress"])
    of_load = load_columns(evidence.unused) if rows.stress_measure else {}
    found = _other_load_ratios(evidence, stresses[0], stress, of_load)
    found += [c for c in evidence.unused if rows.stress_measure and _names_load_ratios(c)]
    if not any(column.chosen for column in evidence.having("group", "stress", "condition")):
        levels = np.unique(stress, return_inverse=True)[1]
        rest = (c for c in evidence.unused if c not in of_load or _is_another_load(evidence, c, stress))
        found += [c for c in rest if c not in found and _is_condition(evidence, c, levels)]
    return _doubt(evidence, stresses[0], sorted(found, key=lambda c: c.index)) if found else None


def _doubt(evidence: Evidence, stress: Column, found: list[Column]) -> Doubt:
    def answer(columns: list[Column], role: str) -> str:
        given = {column.name: role if column in columns else "ignore" for column in found}
        return pairs_text({**evidence.options.columns, **given})

    one, is_fatigue = len(found) == 1, bool(evidence.rows and evidence.rows.stress_measure)
    if is_fatigue:
        lead = f"As {'a condition' if one else 'conditions'} of an S-N test, with a curve for each"
    else:
        lead = f"As {'a further stress or condition' if one else 'further stresses'} of an accelerated test"
    choices = {answer(found, "condition"): lead}
    named = [column for column in found if "stress" in column.tags or load_columns([column])]
    if 0 < len(named) < len(found):
        only = f"Only {listed(c.label for c in named)}, with the rest pooled"
        choices = {answer(named, "condition"): only, answer(found, "condition"): f"All of them, a{lead[1:]}"}
    if one:
        choices[answer(found, "group")] = "As groups, to compare"
    choices[answer(found, "ignore")] = f"Not at all: pool {'its' if one else 'their'} levels"
    if (
        one
        and found[0].kind == "number"
        and not stress.chosen
        and "ratio" not in load_columns(found).values()
    ):
        choices[answer(found, "stress")] = "As the stress instead"
    return Doubt(
        f"{some(c.label for c in found)} {'varies' if one else 'vary'} as well as {stress.label}.",
        f"{'It was' if one else 'They were'} not used, so a fit pools {'its' if one else 'their'} levels.",
        f"How should {'it' if one else 'they'} be used?",
        "columns",
        choices,
    )


def _other_load_ratios(
    evidence: Evidence, stress: Column, stresses: Floats, of_load: dict[Column, str]
) -> list[Column]:
    """The column of a load ratio that varies, or else a second measure of the load that shows one."""
    if stated := [c for c, measure in load_columns(evidence.columns).items() if measure == "ratio"]:
        return [c for c in stated if c in of_load and _differ(evidence.numbers(c)[_filled(evidence, c)])][:1]
    if load_columns(c for c in evidence.having("group", "condition", "ignore") if c.chosen):
        return []
    values = {column: evidence.numbers(column)[_filled(evidence, column)] for column in of_load}
    if any(not column.varies and measure in ("mean", "minimum") for column, measure in of_load.items()):
        return []  # A test at one mean stress is one curve, though its ratio moves.
    ratios = {column: load_ratios(stress, stresses, column, values[column]) for column in of_load}
    telling = [c for c, found in ratios.items() if found is not None and c.varies and _differ(found)]
    return sorted(telling, key=evidence.levels)[:1]


def _names_load_ratios(column: Column) -> bool:
    in_words = loads.measure_of(column.header) == "ratio" or all(map(loads.states_ratio, column.texts))
    return column.kind == "word" and column.varies and in_words


def _differ(ratios: Floats) -> bool:
    known = ratios[np.isfinite(ratios)]
    return len(known) > 1 and bool(np.ptp(known) > SAME_RATIO * max(1, np.abs(known).min()))


def _is_another_load(evidence: Evidence, column: Column, stresses: Floats) -> bool:
    """As is the torsion of a test in two axes. Another measure of the same load has been looked at."""
    stress = evidence.having("stress")[0]
    measures = load_columns(evidence.columns)
    is_ratio = measures[column] == "ratio"
    return not is_ratio and load_ratios(stress, stresses, column, evidence.numbers(column)) is None


def _filled(evidence: Evidence, column: Column) -> Indices:
    """For each row, the cell that holds for it."""
    first_time = min(c.index for c, role in evidence.table.roles.items() if role not in LABEL_ROLES)
    return source_rows(Log(), column, first_time)[: evidence.size]


def _is_condition(evidence: Evidence, column: Column, stresses: Indices) -> bool:
    if not 1 < evidence.levels(column) <= MOST_LEVELS or _numbers_the_levels(column):
        return False
    codes, what = evidence.codes(column)[_filled(evidence, column)], could_be(evidence, column)
    # One with fewer levels than the stress may follow from it, and yet be a stress of its own.
    is_coarser = "stress" in column.tags and not column.tags & {"other", "place"} and what is None
    is_coarser = is_coarser and evidence.levels(column) < len(np.unique(stresses))
    if (what == "a stress" or is_coarser) and column.kind == "number" and _was_set(evidence, column, codes):
        return True
    crossed = what in ("a stress", "a group") and _varies_within(codes, stresses)
    return crossed or _has_stresses_of_its_own(column, codes, stresses)


def _numbers_the_levels(column: Column) -> bool:
    """As "Stress level no." does."""
    return "stress" in column.tags and bool(column.tags & {"number", "id", "index"}) and column.is_whole


def _was_set(evidence: Evidence, column: Column, codes: Indices) -> bool:
    """Whether it has a few levels well apart, as a setting has. A reading of one setting has close ones."""
    values = evidence.numbers(column)
    apart = np.nanmax(values) - np.nanmin(values) > 0.05 * np.nanmax(np.abs(values))
    return bool(apart and (codes >= 0).all() and 2 * evidence.levels(column) <= evidence.size)


def _varies_within(inner: Indices, outer: Indices) -> bool:
    """Whether half the levels of `outer`, or half its rows, hold several of `inner`, each in several rows."""
    levels = series(outer)
    mixed = [len(series(inner[rows], 2)) > 1 for rows in levels]
    sizes = list(map(len, levels))
    return len(levels) > 1 and bool(max(np.mean(mixed), np.average(mixed, weights=sizes)) >= 0.5)


def _has_stresses_of_its_own(column: Column, codes: Indices, stresses: Indices) -> bool:
    """Each load ratio or temperature has its own S-N curve, and is tested at the stresses that suit it."""
    named = "stress" in column.tags or column.header == "R" or "ratio" in words.tokens(column.header)
    levels = series(codes)
    curves = sum(len(np.unique(stresses[rows])) > 2 for rows in levels)
    return named and curves >= max(2, len(levels) / 2)
