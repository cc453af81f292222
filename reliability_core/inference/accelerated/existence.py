"""Whether a regression's likelihood has a maximum. Exact without truncation, and needed with it.

Each check takes informative rows, and a row of u for each, whose columns are about 1 in size.
"""

import numpy as np
from scipy import linalg, optimize

from reliability_core.life.data import LifeData
from reliability_core.numerics.arrays import Floats, Mask, ignore_float_errors

from .likelihood import distinct_rows

_ROUNDING = 1e-9
# A linear program's own tolerance is 1e-7.
_SLACK = 1e-6
# Constraints that join a linear program at a time. A few hundred settle it, however many rows there are.
_BATCH = 200


def dependent_column(x: Floats) -> tuple[int, list[int]] | None:
    """The first column that is constant, or a combination of earlier ones, and which ones those are."""
    centred = x - x.mean(axis=0)
    lengths = np.linalg.norm(centred, axis=0)
    is_constant = np.ptp(x, axis=0) <= 1e-12 * np.abs(x).max(axis=0)
    triangle = np.asarray(np.linalg.qr(centred / np.where(is_constant, np.inf, lengths), mode="r"))
    for column in range(x.shape[1]):
        if is_constant[column]:
            return column, []
        if column >= len(triangle) or abs(triangle[column, column]) < _ROUNDING:
            shares = linalg.solve_triangular(triangle[:column, :column], triangle[:column, column])
            return column, np.flatnonzero(np.abs(shares) > _SLACK).tolist()
    return None


def independent_columns(x: Floats) -> Mask:
    """Those that are neither constant nor a combination of earlier ones."""
    kept = np.ones(x.shape[1], dtype=bool)
    while kept.any() and (found := dependent_column(x[:, kept])):
        kept[np.flatnonzero(kept)[found[0]]] = False
    return kept


def free_direction(data: LifeData, u: Floats) -> Mask | None:
    """The rows whose lives can run off to infinity or to 0 while the likelihood only rises, if any can.

    They are suspensions, or units that had failed by their first check.
    """
    design = np.column_stack([np.ones(len(u)), u])
    signs = data.is_suspension - 1.0 * (data.is_interval & (data.lower == 0))
    held = design[signs == 0]
    free = linalg.null_space(np.linalg.qr(held, mode="r"), _ROUNDING) if len(held) else np.eye(len(design.T))
    if not free.size:
        return None
    gains = signs[:, None] * design @ free
    distinct = distinct_rows(gains)[0]
    direction = _solution(-distinct.mean(axis=0), -distinct, np.zeros(len(distinct)), 1.0)
    running = None if direction is None else gains @ direction > _SLACK
    return running if running is not None and running.any() else None


@ignore_float_errors
def has_plane_through_all(data: LifeData, u: Floats) -> bool:
    """Whether one plane passes through every row's interval, so that the spread can shrink to nothing."""
    design = np.column_stack([np.ones(len(u)), u])
    exact, logs = design[data.is_exact], np.log(data.lower[data.is_exact])
    if len(exact) and np.abs(exact @ np.linalg.lstsq(exact, logs, rcond=None)[0] - logs).max() > _SLACK:
        return False
    limits = np.append(-np.log(data.lower), np.log(data.upper))
    rows = np.vstack([-design, design])[np.isfinite(limits)]
    return _solution(np.zeros(len(design.T)), rows, limits[np.isfinite(limits)], None) is not None


def _solution(costs: Floats, rows: Floats, limits: Floats, farthest: float | None) -> Floats | None:
    """The cheapest point with rows @ point ≤ limits, if there is one. Rows join as they are found broken."""
    used = np.zeros(len(rows), dtype=bool)
    used[:: max(1, len(rows) // _BATCH)] = True
    bounds = (None, None) if farthest is None else (-farthest, farthest)
    while (found := optimize.linprog(costs, rows[used], limits[used], bounds=bounds)).x is not None:
        excess = np.where(used, 0.0, rows @ found.x - limits)
        if excess.max() < _ROUNDING:
            return found.x
        used[np.argsort(excess)[-_BATCH:]] = True
    return None
