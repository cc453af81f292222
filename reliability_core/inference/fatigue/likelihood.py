"""The likelihood of an S-N test, and coordinates in which it is nearly round.

A curve is pinned at two points inside the data, so that moving its limit bends it and hardly shifts it. What
cannot be negative but may well be 0, such as the limit, is an even function of its coordinate. A maximum or a
bound at 0 is then an ordinary stationary point, and no search meets a wall.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

from reliability_core.inference.likelihood.binning import MANY_ROWS, condensed
from reliability_core.inference.likelihood.surface import BLOCK, interval_sum, windows
from reliability_core.life.data import LifeData
from reliability_core.numerics.arrays import Floats, Mask, Numbers, ignore_float_errors, plain, tally

from .lives import CurveLife, FixedLimitLife, RandomLimitLife

# A coordinate of 1 is this change in ln stress, which is a large one.
STRESS_SCALE = 0.1
# Keeps the random limit's integral defined where a scatter is 0.
LEAST_SCATTER = 1e-7


@dataclass(frozen=True)
class PinnedAtStresses:
    """A point is the centre at `high`, ln of its rise from there to `low`, and ln sigma, each measured from
    the values here. A fourth coordinate is the limit's, which runs from 0 up to `low`."""

    life: type[FixedLimitLife]
    low: float
    high: float
    centre: float
    rise: float
    sigma: float

    def limit(self, coordinate: Numbers) -> Numbers:
        return -self.low * np.expm1(-np.square(coordinate))

    @ignore_float_errors
    def life_at(self, points: Floats, stress: Numbers) -> CurveLife:
        limit = self.limit(points[..., 3]) if points.shape[-1] > 3 else np.zeros(points.shape[:-1])
        k = self.rise * np.exp(points[..., 1]) / np.log((self.high - limit) / (self.low - limit))
        return self.life.unchecked(
            intercept=plain(self.centre + points[..., 0] + k * np.log(self.high - limit)),
            k=plain(k),
            sigma=plain(self.sigma * np.exp(points[..., 2])),
            limit=plain(limit),
            stress=stress,
        )


@dataclass(frozen=True)
class PinnedAtLives:
    """For the random limit, whose median may lie above a stress that broke a specimen.

    A point is ln of the stress at the `short` life and at the `long` one, sigma, the limit's sigma, and the
    coordinate of the median limit, which runs from 0 up to the second stress.
    """

    short: float
    long: float
    """Both as ln N."""
    high: float
    low: float
    """The stresses at coordinates of 0."""

    @staticmethod
    def sigma(coordinate: Numbers) -> Numbers:
        return np.hypot(coordinate, LEAST_SCATTER)

    @staticmethod
    def limit_sigma(coordinate: Numbers) -> Numbers:
        return np.hypot(STRESS_SCALE * coordinate, LEAST_SCATTER)

    @ignore_float_errors
    def life_at(self, points: Floats, stress: Numbers) -> CurveLife:
        high, low = (s * np.exp(STRESS_SCALE * points[..., i]) for i, s in enumerate((self.high, self.low)))
        limit = -low * np.expm1(-np.square(points[..., 4]) - 1e-30)
        k = np.where(high > low, (self.long - self.short) / np.log((high - limit) / (low - limit)), np.nan)
        return RandomLimitLife.unchecked(
            intercept=plain(self.short + k * np.log(high - limit)),
            k=plain(k),
            sigma=plain(self.sigma(points[..., 2])),
            limit_mu=plain(np.log(limit)),
            limit_sigma=plain(self.limit_sigma(points[..., 3])),
            stress=stress,
        )


class Coordinates(Protocol):
    def life_at(self, points: Floats, stress: Numbers) -> CurveLife: ...


class CurveLikelihood:
    """Call it with points (n, k) for n log-likelihoods, on the scale of cycles."""

    def __init__(self, data: LifeData, coordinates: Coordinates) -> None:
        data = data.informative
        self.coordinates = coordinates
        self._failures, self._runouts = _merged(data, data.is_exact), _merged(data, data.is_suspension)
        self._intervals = np.array([data.lower, data.upper, data.stress, data.count])[:, data.is_interval]
        if data.is_truncated:
            self._intervals = np.hstack([self._intervals, [*windows(data), data.stress, -data.count]])
        self.rows = sum(part.shape[1] for part in (self._failures, self._runouts, self._intervals))

    @ignore_float_errors
    def __call__(self, points: Floats) -> Floats:
        size = max(1, BLOCK // self.rows)
        values = np.concatenate(
            [self._block(points[i : i + size, None]) for i in range(0, len(points), size)]
        )
        return np.where(values < np.inf, values, -np.inf)

    def _block(self, points: Floats) -> Floats:
        life_at = partial(self.coordinates.life_at, points)
        cycles, stress, count = self._failures
        total = life_at(stress).log_density(cycles) @ count
        cycles, stress, count = self._runouts
        if len(count):
            total += life_at(stress).log_reliability(cycles) @ count
        starts, ends, stress, count = self._intervals
        if len(count):
            total += interval_sum(life_at(stress), starts, ends, count)
        return np.asarray(total)


def _merged(data: LifeData, rows: Mask) -> Floats:
    """Rows of cycles, stress and count, with equal rows merged and a crowded level condensed."""
    assert data.stress is not None
    pairs, counts = tally(data.stress[rows] + 1j * data.lower[rows], data.count[rows])
    table = np.array([pairs.imag, pairs.real, counts])
    starts = np.unique(pairs.real, return_index=True)[1]
    if len(pairs) < MANY_ROWS or len(starts) > 100:
        return table
    levels = [(*condensed(level[0], level[2]), level[1, 0]) for level in np.split(table, starts[1:], axis=1)]
    return np.hstack([[cycles, np.full(len(cycles), stress), count] for cycles, count, stress in levels])
