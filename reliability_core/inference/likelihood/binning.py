"""A few hundred weighted times that stand for a fleet's many thousands in any smooth sum."""

from heapq import heappop, heappush
from itertools import count

import numpy as np
from scipy.optimize import nnls

from reliability_core.numerics.arrays import Floats, Indices, ignore_float_errors

# Fewer rows than this are left as they are.
MANY_ROWS = 1500


@ignore_float_errors
def condensed(times: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Each narrow bin of the sorted times becomes two, with the same weight and first three moments.

    Bins shrink to single rows at both ends, where a threshold or a tail makes each time count.
    """
    if len(times) < MANY_ROWS:
        return times, weights
    size, positive = len(times), times[times > 0]
    from_end = np.geomspace(1, size, 70).astype(int)
    even = np.append(np.linspace(times[0], times[-1], 60), np.geomspace(positive[0], positive[-1], 40))
    edges = [from_end, size - from_end, np.arange(0, size, size // 60), np.searchsorted(times, even)]
    starts = np.unique(np.concatenate(edges))
    starts = starts[starts < size]
    sizes = np.diff(starts, append=size)
    total = np.add.reduceat(weights, starts)

    def average(values: Floats) -> Floats:
        return np.add.reduceat(weights * values, starts) / total

    mean = times[starts] + average(times - np.repeat(times[starts], sizes))
    apart = times - np.repeat(mean, sizes)
    deviation = np.sqrt(average(apart * apart))
    half_skewness = np.nan_to_num(average(apart * apart * apart) / deviation**3 / 2, posinf=0.0, neginf=0.0)
    root = np.hypot(1, half_skewness)
    nodes = mean + deviation * np.array([half_skewness - root, half_skewness + root])
    nodes = np.clip(nodes, times[starts], times[starts + sizes - 1])
    return nodes.T.ravel(), (
        total * np.array([root + half_skewness, root - half_skewness]) / (2 * root)
    ).T.ravel()


def thinned(weights: Floats, blocks: int = 500) -> tuple[np.ndarray, Floats]:
    """The middle row of each block of sorted rows, with the block's weight. Rough: for a start only."""
    size = len(weights)
    if size < 3 * blocks:
        return np.arange(size), weights
    from_end = np.geomspace(1, size, 60).astype(int)
    starts = np.unique(np.concatenate([from_end[:-1], size - from_end, np.arange(0, size, size // blocks)]))
    return starts + np.diff(starts, append=size) // 2, np.add.reduceat(weights, starts)


def representatives(places: Floats, weights: Floats, *, cells: int, degree: int) -> tuple[Indices, Floats]:
    """Some of the rows (n, d), reweighted so that each cell keeps its moments up to this degree.

    They are real rows and the weights stay positive (Tchakaloff's theorem), so no term becomes impossible.
    """
    order = np.argsort(places[:, 0])
    outermost = np.union1d(order[:degree], order[-degree:])
    found = [(outermost, weights[outermost])]
    powers = np.array([p for p in np.ndindex((degree + 1,) * places.shape[1]) if sum(p) <= degree])
    for rows in _cells(places, weights, np.delete(np.arange(len(weights)), outermost), cells, degree):
        own = weights[rows]
        if len(rows) > len(powers):
            low, high = places[rows].min(axis=0), places[rows].max(axis=0)
            scaled = (2 * places[rows] - low - high) / np.where(high > low, high - low, 1)
            each = np.polynomial.legendre.legvander(scaled, degree)
            terms = np.prod([each[:, axis, power] for axis, power in enumerate(powers.T)], axis=0).T
            own = own.sum() * nnls(terms, terms @ (own / own.sum()))[0]
        found.append((rows[own > 0], own[own > 0]))
    kept, counts = map(np.concatenate, zip(*found, strict=True))
    return kept, counts


def _cells(places: Floats, weights: Floats, rows: Indices, cells: int, degree: int) -> list[Indices]:
    """The cell that would err most is halved across its longest side, until there are enough."""
    heap: list[tuple[float, int, Indices]] = []
    turn = count()

    def add(rows: Indices) -> None:
        error = np.sqrt(weights[rows].sum()) * np.ptp(places[rows], axis=0).max() ** (degree + 1)
        heappush(heap, (-error, next(turn), rows))

    add(rows)
    while len(heap) < cells and heap[0][0] < -1e-30:
        rows = heappop(heap)[2]
        side = places[rows, np.ptp(places[rows], axis=0).argmax()]
        is_low = side <= side.min() + np.ptp(side) / 2
        add(rows[is_low])
        add(rows[~is_low])
    return [cell[2] for cell in heap]
