"""Turnbull's estimate: the maximum-likelihood distribution, with no family assumed, for any rows."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from reliability_core.errors import FitError
from reliability_core.life.data import LifeData
from reliability_core.numerics.arrays import Floats, Indices, Mask, ignore_float_errors

from .window import Window, observed_window, windows

_TOLERANCE = 1e-8
_MOST_ROUNDS = 2000


@dataclass(frozen=True)
class Turnbull:
    """The probability `mass` lies somewhere from `start` to `end`; the data cannot say where."""

    start: Floats
    end: Floats
    mass: Floats
    window: Window
    """The masses are shares of the lives that end between these ages."""
    units: int
    rows: "_Ranges"
    windows: "_Ranges"
    kept: Mask
    """Which of the places that the ranges count hold a mass."""

    def information(self) -> Floats:
        """The curvature of the log-likelihood in the share failed after each place but the last."""
        failed, size = np.append(0.0, np.cumsum(self.mass)), len(self.mass) + 1
        place, matrix = np.append(0, np.cumsum(self.kept)), np.zeros((size, size))
        for ranges, sign in ((self.rows, self.units), (self.windows, -self.units)):
            first, after = place[ranges.first], place[ranges.after]
            weight = sign * ranges.share / (failed[after] - failed[first]) ** 2
            for i, j, part in ((first, first, 1), (after, after, 1), (first, after, -1), (after, first, -1)):
                np.add.at(matrix, (i, j), part * weight)
        return matrix[1:-1, 1:-1]


def turnbull(data: LifeData) -> Turnbull:
    data = data.informative
    start, end, ranges = _innermost_intervals(data)
    share = data.count.astype(float)
    if data.is_truncated:
        rows, low, high = _largest_linked_block(ranges, share, len(start))
        data, share, start, end = data.select(rows), share[rows], start[low:high], end[low:high]
        ranges = np.clip(ranges[:, rows], low, high) - low
    share, size = share / share.sum(), len(start)
    masses = _Masses(_Ranges.merged(ranges[:2], share, size), _Ranges.merged(ranges[2:], share, size))
    mass, observed = masses.solve()
    # One unit always carries more than this; what is left is the iteration's remainder.
    keep = observed > 1e-4 / data.units
    mass, window = mass[keep] / mass[keep].sum(), observed_window(data)
    return Turnbull(start[keep], end[keep], mass, window, data.units, masses.rows, masses.windows, keep)


def _innermost_intervals(data: LifeData) -> tuple[Floats, Floats, Indices]:
    """The only places that can hold probability, and four rows of indices into them: where each
    row's own range starts and stops, and where its window does.

    Probability gains by lying just outside a window, so an entry closes a place and a cut-off opens one.
    """
    size = len(data)
    below, above = windows(data)
    edges = np.concatenate([data.lower, data.upper, np.where(below > 0, below, -np.inf), above])
    # At equal times: an exact failure opens, then intervals close, then intervals open.
    priority = np.concatenate([np.where(data.is_exact, 0, 2), np.repeat([1, 1, 2], size)])
    order = np.lexsort((priority, edges))
    opens = priority[order] != 1
    closings = np.flatnonzero(opens[:-1] & ~opens[1:]) + 1
    place = np.empty(4 * size, dtype=np.intp)
    place[order] = np.arange(4 * size)
    first, after = np.searchsorted(closings, place[: 2 * size], side="right").reshape(2, size)
    closings = closings[_covering(first, after, len(closings)) > 0]
    ranges = np.searchsorted(closings, place, side="right").reshape(4, size)
    # A unit that failed at the very age of its entry was seen to.
    ranges[2] = np.minimum(ranges[2], ranges[0])
    return edges[order[closings - 1]], edges[order[closings]], ranges


def _covering(first: Indices, after: Indices, size: int, values: Floats | None = None) -> Floats:
    """At each place, the sum of `values` over the ranges that hold it."""
    changes = np.bincount(first, values, size + 1) - np.bincount(after, values, size + 1)
    return np.cumsum(changes, dtype=float)[:-1]


def _largest_linked_block(ranges: Indices, count: Floats, size: int) -> tuple[Indices, int, int]:
    """The rows and the range of places that can be estimated together.

    Where no unit was seen to live through an age, nothing ties the lives after it to those before,
    and likewise backwards. The block with the most units then stands for the data.
    """
    rows, low, high = np.arange(len(count)), 0, size
    while True:
        first, after, entry, cut_off = np.clip(ranges[:, rows], low, high)
        # Entry i is about the boundary between places i and i + 1.
        lived_through = _covering(entry, first, size)[low : high - 1] > 0
        failed_before = _covering(after - 1, cut_off - 1, size)[low : high - 1] > 0
        # A break matters only where some window starts, or ends, at it.
        lived_through |= ~np.isin(np.arange(low + 1, high), entry)
        failed_before |= ~np.isin(np.arange(low + 1, high), cut_off)
        if lived_through.all() and failed_before.all():
            return rows, low, high
        linked, home = (failed_before, cut_off - 1) if lived_through.all() else (lived_through, entry)
        edges = np.concatenate([[low], low + 1 + np.flatnonzero(~linked), [high]])
        block = np.searchsorted(edges, home, side="right") - 1
        best = np.bincount(block, count[rows]).argmax()
        rows, low, high = rows[block == best], int(edges[best]), int(edges[best + 1])


@dataclass(frozen=True)
class _Ranges:
    """Ranges of places, each with the share of the units that it stands for."""

    first: Indices
    after: Indices
    share: Floats
    size: int

    @classmethod
    def merged(cls, ends: Indices, share: Floats, size: int) -> "_Ranges":
        spans, index = np.unique(ends[0] * (size + 1) + ends[1], return_inverse=True)
        first, after = np.divmod(spans, size + 1)
        return cls(first, after, np.bincount(index, share).astype(float), size)

    def chances(self, failed: Floats) -> Floats:
        return failed[self.after] - failed[self.first]

    def scores(self, failed: Floats) -> Floats:
        """The slope of Σ share · ln(chance) in each mass."""
        return _covering(self.first, self.after, self.size, self.share / self.chances(failed))

    def gain(self, failed: Floats, trial: Floats) -> float:
        return float(self.share @ np.log(self.chances(trial) / self.chances(failed)))


@dataclass(frozen=True)
class _Masses:
    """Maximises Σ share · ln(chance of the row / chance of its window) over rising F.

    Self-consistency steps alone converge slowly, so each is followed by a Newton step on F, made monotone.
    """

    rows: _Ranges
    windows: _Ranges

    @ignore_float_errors
    def solve(self) -> tuple[Floats, Floats]:
        """The masses, and the share of the observed units that each accounts for."""
        failed = np.linspace(0, 1, self.rows.size + 1)
        for _ in range(_MOST_ROUNDS):
            scores = self.rows.scores(failed)
            growth = scores / self.windows.scores(failed)
            observed, mass = np.diff(failed) * scores, np.diff(failed) * growth
            if not growth.max() >= 1 + _TOLERANCE:
                break
            failed = self._newton_step(np.append(0.0, np.cumsum(mass)) / mass.sum())
        if not growth.max() < 1 + 1e-3:
            raise FitError("The Turnbull estimate did not settle for these intervals and windows.")
        return mass, observed

    def _newton_step(self, failed: Floats) -> Floats:
        rows, windows = self.rows, self.windows
        curvature = rows.share / rows.chances(failed) ** 2
        weights = sum(np.bincount(ends, curvature, rows.size + 1)[1:-1] for ends in (rows.first, rows.after))
        weights = np.maximum(weights, curvature.min())
        target = failed.copy()
        wanted = failed[1:-1] - np.diff(rows.scores(failed) - windows.scores(failed)) / weights
        target[1:-1] = np.clip(isotonic_regression(wanted, weights=weights).x, 0, 1)
        for length in 0.5 ** np.arange(8):
            trial = failed + length * (target - failed)
            if 0 < rows.gain(failed, trial) - windows.gain(failed, trial) < np.inf:
                return trial
        return failed
