"""The rule that finds the stress of an S-N table, which may give several measures of one load."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from reliability_core.reading.cells import loads, units, words
from reliability_core.reading.log import cautions
from reliability_core.reading.tables.columns import Column

from .assignment import Roles

_CYCLES = ("n", "nf", "n f", "2 nf", "2 n f")
_BARE = {"range": "range", "max": "maximum", "maximum": "maximum", "min": "minimum", "minimum": "minimum"}


def stress_of_a_fatigue_test(roles: Roles) -> Roles:
    """Beside a life in cycles, “σmax” is no upper bound, “Stress range” no life and “R” no right end."""
    measures = load_columns(roles.columns)
    titles = [column.header for column in measures]
    if not any(map(counts_cycles, roles.columns)):
        return roles
    if len(set(titles)) < len(titles):  # Lists side by side.
        is_one_size = len(set(titles)) == 1 and set(measures.values()) <= set(loads.SIZES)
        return roles.giving(measures if is_one_size and titles[0] != "S" else (), "stress")
    measures = {column: measure for column, measure in measures.items() if not _may_be_tally(roles, column)}
    sizes = [column for column, measure in measures.items() if measure in loads.SIZES and not column.chosen]
    is_chosen = any(column.chosen == "stress" for column in roles.columns)
    if not (is_chosen or any(column.varies for column in sizes)):
        return roles
    roles = roles.giving(measures, "ignore")
    if is_chosen:
        return roles
    best = min(sizes, key=lambda column: rank_as_stress(column, measures[column]))
    others = [column for column in roles.having("stress") if column.varies]
    if others and not _is_spread(best):
        return roles
    roles = roles.logging(*(cautions.SecondStress(column.label, best.label) for column in others))
    return roles.ignoring("stress").giving([best], "stress")


def _is_spread(column: Column) -> bool:
    """A load that was only measured, in a test of some other stress, stays close to one value."""
    return len(column.values) > 0 and bool(np.ptp(column.values) > 0.1 * np.abs(column.values).max())


def load_columns(columns: Iterable[Column]) -> dict[Column, str]:
    """Each column that measures a mechanical load, with its measure."""
    numeric = (c for c in columns if c.kind == "number" and not c.stress_level and not c.is_row_number)
    found = {c: loads.measure_of(c.header) or (c.parent and loads.measure_of(c.title)) for c in numeric}
    if "ratio" in found.values():
        # Beside a load ratio, a bare "Range" or "Max" is that of the load.
        found |= {
            c: _BARE.get(words.key(units.without_brackets(c.header))) for c, m in found.items() if not m
        }
    return {column: measure for column, measure in found.items() if measure and not counts_cycles(column)}


def counts_cycles(column: Column) -> bool:
    if column.kind != "number":
        return False
    if (column.unit or "").endswith(("cycles", "reversals")):
        return True
    is_many = len(column.values) > 0 and np.median(column.values) >= 100
    return bool(is_many and words.key(column.header.partition("(")[0].partition("[")[0]) in _CYCLES)


def _may_be_tally(roles: Roles, column: Column) -> bool:
    """Beside F, or where it is small, S counts suspensions."""
    is_small = len(column.values) == 0 or column.values.min() <= 3
    beside = roles.having("failed_count", "failed_total")
    return column.header == "S" and bool(beside or (is_small and column.is_whole))


def rank_as_stress(column: Column, measure: str) -> tuple[bool, bool, bool, int, int]:
    """Of a stress and a strain, the one that was set has fewer levels than the one that was measured."""
    kinds = loads.is_force(column.title), loads.SIZES.index(measure)
    is_partial = column.has_gaps or bool((column.values == 0).any())
    return not column.varies, is_partial, *kinds, len(set(column.texts))
