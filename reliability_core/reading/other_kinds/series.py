"""Figures for each system or specimen, from each row's place among them."""

from __future__ import annotations

import numpy as np

from reliability_core.numerics.arrays import Floats, Indices
from reliability_core.reading.tables.columns import Column


def greatest(system: Indices, values: Floats, size: int) -> Floats:
    """For each system, with NaN for one that has no value."""
    found = np.full(size, np.nan)
    np.fmax.at(found, system, values)
    return found


def least(system: Indices, values: Floats, size: int) -> Floats:
    return -greatest(system, -values, size)


def steps(system: Indices, values: Floats, by: Floats | None = None) -> Floats:
    """Each row's rise over its system's row before, in the file's order or that of `by`. NaN for a first."""
    order = np.argsort(system, kind="stable") if by is None else np.lexsort((values, by, system))
    order = order[~np.isnan(values if by is None else values + by)[order]]
    found = np.full(len(values), np.nan)
    found[order[1:]] = np.where(np.diff(system[order]) == 0, np.diff(values[order]), np.nan)
    return found


def is_constant(system: Indices, column: Column) -> bool:
    """Whether each system has one value in the column, blanks apart."""
    filled = column.cells.filled
    return not np.nan_to_num(steps(system[filled], column.cells.distinct[1][filled].astype(float))).any()


def running_totals(system: Indices, values: Floats) -> Floats:
    """Within each system, in the order given."""
    order = np.argsort(system, kind="stable")
    parts = np.split(values[order], np.flatnonzero(np.diff(system[order])) + 1)
    totals = np.empty(len(values))
    totals[order] = np.concatenate([np.cumsum(part) for part in parts])
    return totals.round(9)
