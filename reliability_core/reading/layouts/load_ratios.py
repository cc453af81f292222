"""The load ratio R, the least stress of a cycle over the greatest, from any two measures of the load."""

from __future__ import annotations

import numpy as np

from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import loads, units, words
from reliability_core.reading.roles.fatigue import load_columns
from reliability_core.reading.tables.columns import Column

# Each measure in terms of the maximum and the minimum.
_WEIGHTS = {
    "amplitude": (0.5, -0.5),
    "range": (1, -1),
    "maximum": (1, 0),
    "minimum": (0, 1),
    "mean": (0.5, 0.5),
}
SAME_RATIO = 0.04
"""Ratios that are closer than this differ by rounding, or by the rig's control."""


def load_ratios(first: Column, of_first: Floats, second: Column, of_second: Floats) -> Floats | None:
    """None unless the two are measures of one load that fix its ratio."""
    measures = list(load_columns([first, second]).values())
    if len(measures) < 2 or not set(measures) <= _WEIGHTS.keys() or _quantity(first) != _quantity(second):
        return None
    weights = np.array([_WEIGHTS[measure] for measure in measures])
    if not np.linalg.det(weights):
        return None
    greatest, least = np.linalg.inv(weights) @ np.array([of_first, of_second])
    return least / greatest if (greatest != 0).all() else None


def rounded_ratios(ratios: Floats) -> Floats:
    """Each run of close ratios as its median, to two places."""
    order = np.argsort(ratios)
    found = np.empty(len(ratios))
    for run in np.split(order, np.flatnonzero(np.diff(ratios[order]) > SAME_RATIO / 2) + 1):
        is_one = np.ptp(ratios[run]) <= SAME_RATIO
        found[run] = np.round(np.median(ratios[run]) if is_one else ratios[run], 2) + 0.0
    return found


def _quantity(column: Column) -> tuple[bool, bool, str | None]:
    is_strain = bool({"strain", "eps", "epsilon"} & set(words.tokens(column.title))) or "ε" in column.title
    return loads.is_force(column.title), is_strain, units.stress_unit_in(column.title)
