"""Turnbull's estimate: the maximum-likelihood distribution, with no family assumed, for any rows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import isotonic_regression

from ..arrays import Floats, quietly
from ..errors import FitError
from ..life_data import LifeData

_TOLERANCE = 1e-8
_MOST_ROUNDS = 2000


@dataclass(frozen=True)
class Turnbull:
    """The probability `mass` lies somewhere from `start` to `end`; the data cannot say where."""

    start: Floats
    end: Floats
    mass: Floats


def turnbull(data: LifeData) -> Turnbull:
    data = data.informative
    start, end, first, after = _innermost_intervals(data)
    spans, index = np.unique(first * (len(start) + 1) + after, return_inverse=True)
    first, after = np.divmod(spans, len(start) + 1)
    mass = _Masses(first, after, np.bincount(index, data.count) / data.units, len(start)).solve()
    # One unit always carries more than this; what is left is the iteration's remainder.
    keep = mass > 1e-4 / data.units
    return Turnbull(start[keep], end[keep], mass[keep] / mass[keep].sum())


def _innermost_intervals(data: LifeData) -> tuple[Floats, Floats, NDArray[np.intp], NDArray[np.intp]]:
    """The only places that can hold probability, and for each row the range of them that it covers."""
    size = len(data)
    edges = np.concatenate([data.lower, data.upper])
    # At equal times: an exact failure opens, then intervals close, then intervals open.
    priority = np.concatenate([np.where(data.is_exact, 0, 2), np.ones(size, dtype=int)])
    order = np.lexsort((priority, edges))
    opens = order < size
    closings = np.flatnonzero(opens[:-1] & ~opens[1:]) + 1
    place = np.empty(2 * size, dtype=np.intp)
    place[order] = np.arange(2 * size)
    covered = np.searchsorted(closings, place, side="right")
    return edges[order[closings - 1]], edges[order[closings]], covered[:size], covered[size:]


@dataclass(frozen=True)
class _Masses:
    """Maximises Σ share · ln(F[after] - F[first]) over rising F.

    Self-consistency (EM) steps alone crawl, so each is followed by a Newton step on F, made monotone.
    """

    first: NDArray[np.intp]
    after: NDArray[np.intp]
    share: Floats
    size: int

    @quietly
    def solve(self) -> Floats:
        failed = np.linspace(0, 1, self.size + 1)
        for _ in range(_MOST_ROUNDS):
            growth = np.cumsum(-self._gradient(failed))[:-1]
            mass = np.diff(failed) * growth
            if growth.max() < 1 + _TOLERANCE:
                return mass
            failed = self._newton_step(np.append(0.0, np.cumsum(mass)) / mass.sum())
        if growth.max() > 1 + 1e-4:
            raise FitError("The Turnbull estimate did not settle for these inspection intervals.")
        return mass

    def _chances(self, failed: Floats) -> Floats:
        return failed[self.after] - failed[self.first]

    def _sums(self, at: NDArray[np.intp], values: Floats) -> Floats:
        return np.bincount(at, values, minlength=self.size + 1).astype(float)

    def _gradient(self, failed: Floats) -> Floats:
        ratio = self.share / self._chances(failed)
        return self._sums(self.after, ratio) - self._sums(self.first, ratio)

    def _newton_step(self, failed: Floats) -> Floats:
        chances = self._chances(failed)
        bend = self.share / chances**2
        weights = (self._sums(self.after, bend) + self._sums(self.first, bend))[1:-1]
        target = failed.copy()
        wanted = failed[1:-1] + self._gradient(failed)[1:-1] / weights
        target[1:-1] = np.clip(isotonic_regression(wanted, weights=weights).x, 0, 1)
        for length in 0.5 ** np.arange(8):
            trial = failed + length * (target - failed)
            if self.share @ np.log(self._chances(trial) / chances) > 0:
                return trial
        return failed
