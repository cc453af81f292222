"""Cold standby: each spare starts new when the part before it fails, so their lives add up."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors
from reliability_core.numerics.quadrature import gauss_legendre

from .decision_diagram import Chances
from .lives import DistributedLife, Life, TabulatedLife

# Panel edges, in ln t below half the time. Before the last, the other life has no time to change.
_BELOW_HALF = np.array([0, 0.1, 0.3, 0.7, 1.5, 3, 5, 8, 12, 17, 24, 32])
_TIMES_AT_ONCE = 500


def standby_life(parts: tuple[Life, ...], switch: float) -> Life:
    # Any other life is new each time, and to keep it would keep a whole system's diagram.
    are_small = all(isinstance(part, DistributedLife) for part in parts)
    return (_kept if are_small else _added)(parts, switch)


def _added(parts: tuple[Life, ...], switch: float) -> Life:
    if len(parts) == 1:
        return parts[0]
    return _WithSpare(_quick(parts[0]), _quick(standby_life(parts[1:], switch)), switch)


_kept = lru_cache(maxsize=64)(_added)


def standby_on_grid(parts: Sequence[Chances], switch: float) -> Chances:
    """For many candidate lives at once, each a row over equal steps of time from 0. Good to a few digits."""
    rest = parts[-1]
    for first in reversed(parts[:-1]):
        failing = np.diff(first.failed, axis=-1)
        sums = []
        for after in rest[:2]:
            middles = (after[..., 1:] + after[..., :-1]) / 2
            total = first.failed[..., :1] * after
            for step in range(failing.shape[-1]):
                total[..., step + 1 :] += failing[..., step, None] * middles[..., : failing.shape[-1] - step]
            sums.append(total)
        rest = Chances(first.working + switch * sums[0], (1 - switch) * first.failed + switch * sums[1])
    return rest


def _quick(life: Life) -> Life:
    return life if isinstance(life, DistributedLife) else TabulatedLife(life)


class _WithSpare(Life):
    def __init__(self, first: Life, spare: Life, switch: float) -> None:
        self._first, self._spare, self._switch = first, spare, switch

    @ignore_float_errors
    def at(self, times: Numbers, *, density: bool = False) -> Chances:
        flat = np.maximum(np.ravel(times), 1e-300)
        batches = np.array_split(flat, len(flat) // _TIMES_AT_ONCE + 1)
        both = np.concatenate([self._sum(batch, density) for batch in batches], axis=1)
        alone = self._first.at(times, density=density)
        working, failed, rate = (
            self._switch * b.reshape(np.shape(times)) + (1 - self._switch) * a
            for a, b in zip(alone, both, strict=True)
        )
        # The smaller chance has the digits, and the two must add up to 1.
        early = failed < 0.5
        return Chances(np.where(early, 1 - failed, working), np.where(early, failed, 1 - working), rate)

    def _sum(self, times: Floats, density: bool) -> Floats:
        """Rows of R, F and f for the two lives added. If they end by t, one of them ended by t/2."""
        a, b = self._first.at(times / 2), self._spare.at(times / 2)
        total = _ending_early(self._first, self._spare, times, density)
        total += _ending_early(self._spare, self._first, times, density)
        total[0] += a.working * b.working
        total[1] -= a.failed * b.failed
        return np.maximum(total, 0.0)


def _ending_early(early: Life, other: Life, times: Floats, density: bool) -> Floats:
    """The other's R, F and f at t - u, integrated over the early one's failures at u up to t/2."""
    half = np.log(times / 2)[:, None]
    opposite = np.log(np.maximum(times[:, None] - np.exp(other.knots), 0.0))
    own = np.broadcast_to(early.knots, (len(times), len(early.knots)))
    edges = np.sort(np.clip(np.hstack([half - _BELOW_HALF, own, opposite]), half - _BELOW_HALF[-1], half))
    row, column = np.nonzero(np.diff(edges) > 0)
    start, end = edges[row, column], edges[row, column + 1]
    rule = gauss_legendre(8)
    ages = np.exp(rule.points(start, end - start))

    # Each panel's weights are scaled to its exact share of failures, which tames an infinite density.
    before, after = early.at(np.exp(start)), early.at(np.exp(end))
    share = np.where(after.failed < 0.5, after.failed - before.failed, before.working - after.working)
    weights = np.nan_to_num(early.at(ages, density=True).density * ages, posinf=0.0) * rule.weights
    sums = weights.sum(axis=1, keepdims=True)
    weights = np.where(sums > 0, weights / sums, rule.weights) * share[:, None]

    at_once = early.at(np.exp(edges[:, 0])).failed
    later, whole = other.at(times[row, None] - ages, density=density), other.at(times, density=density)
    return np.array(
        [
            np.bincount(row, np.nansum(weights * inner, axis=1), len(times)) + np.nan_to_num(at_once * outer)
            for inner, outer in zip(later, whole, strict=True)
        ]
    )
