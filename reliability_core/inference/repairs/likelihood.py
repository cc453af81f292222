"""The power law's likelihood, in two coordinates that do not bear on each other.

They are ln of the failures expected in the whole log, and ln of the shape. Ages are over the log's last.
"""

from functools import cached_property

import numpy as np
from scipy import optimize, special

from reliability_core.errors import FitError
from reliability_core.inference.likelihood.surface import Surface
from reliability_core.inference.likelihood.tangent import TangentModel
from reliability_core.life.distributions import Weibull
from reliability_core.life.repair_log import RepairLog
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors

_LOG_SHAPES = (-12.0, 12.0)
_STEP = 1e-4
# Points times spans in one array.
_MOST_CELLS = 2_000_000


class Spans:
    """Distinct spans of age, each with a weight."""

    @ignore_float_errors
    def __init__(self, start: Floats, end: Floats, weight: Numbers, last_age: float) -> None:
        kept = end > start
        pairs, self.index = np.unique(start[kept] + 1j * end[kept], return_inverse=True)
        self.start, self.end = pairs.real, pairs.imag
        self.weight = np.bincount(self.index, np.broadcast_to(weight, kept.shape)[kept]).astype(float)
        self._log_end, self._log_ratio = np.log(self.end / last_age), np.log(self.start / self.end)

    @ignore_float_errors
    def logs(self, shape: Numbers) -> Floats:
        """ln(end^β - start^β), along a new last axis."""
        shape = np.asarray(shape)[..., None]
        return shape * self._log_end + np.log(-np.expm1(shape * self._log_ratio))

    @ignore_float_errors
    def slopes(self, shape: float) -> Floats:
        """Of those, in β."""
        late = np.isfinite(self._log_ratio)
        return self._log_end - np.where(late, self._log_ratio / np.expm1(-shape * self._log_ratio), 0.0)

    def log_total(self, shape: Numbers) -> Floats:
        shapes, index = np.unique(shape, return_inverse=True)
        blocks = np.array_split(shapes, 1 + len(shapes) * len(self.end) // _MOST_CELLS)
        totals = [special.logsumexp(self.logs(block) + np.log(self.weight), axis=-1) for block in blocks]
        return np.concatenate(totals)[index].reshape(np.shape(shape))

    def total_slope(self, shape: float) -> float:
        return float(special.softmax(self.logs(shape) + np.log(self.weight)) @ self.slopes(shape))


class PowerLawLikelihood:
    @ignore_float_errors
    def __init__(self, log: RepairLog) -> None:
        self.log, self.failures, last = log, log.failures, log.last_age
        self.watched = Spans(log.windows.start, log.windows.end, 1.0, last)
        self.periods: Spans | None = None
        if log.since is None or log.count is None:
            self._log_ages = float(np.log(log.failure_rows.age / last).sum())
            self._constant = -self.failures * np.log(last)
        else:
            self.periods = Spans(log.since, log.age, log.count, last)
            self.systems = np.bincount(self.periods.index)
            """How many were watched in each of the periods."""
            self._constant = -special.gammaln(log.count + 1).sum()

    @ignore_float_errors
    def at(self, points: Floats) -> Floats:
        log_total, shape = points[..., 0], np.exp(points[..., 1])
        if self.periods is None:
            # At a shape of 1, a failure at age 0 is like any other.
            placed = self.failures * points[..., 1] + np.where(shape == 1, 0.0, (shape - 1) * self._log_ages)
        else:
            placed = self.periods.logs(shape) @ self.periods.weight
        rate = self.failures * (log_total - self.watched.log_total(shape)) - np.exp(log_total)
        return np.nan_to_num(placed + rate + self._constant, nan=-np.inf, neginf=-np.inf)

    @ignore_float_errors
    def distribution_at(self, points: Floats) -> Weibull:
        """Its cumulative hazard is the expected failures, and it is the life to the first of them."""
        shape = np.exp(np.clip(points[..., 1], -300, 300))
        centre = np.log(self.log.last_age) + (self.watched.log_total(shape) - points[..., 0]) / shape
        return Weibull.from_line(centre, 1 / shape)

    def score(self, log_shape: float) -> float:
        """The slope in ln β."""
        shape = np.exp(log_shape)
        if self.periods is None:
            placed = self.failures / shape + self._log_ages
        else:
            placed = self.periods.slopes(shape) @ self.periods.weight
        return float(shape * (placed - self.failures * self.watched.total_slope(shape)))

    @cached_property
    def surface(self) -> Surface:
        low, high = _LOG_SHAPES
        if not self.score(low) > 0 or not self.score(high) < 0 or self._all_in_one_period:
            raise FitError(
                "The power law has no fit: the failures lie so much at one end of the ages watched that they "
                'cannot show a shape. For a constant rate, give fixed={"shape": 1}.'
            )
        best = optimize.brentq(self.score, low, high, xtol=1e-13)
        curvature = (self.score(best - _STEP) - self.score(best + _STEP)) / (2 * _STEP)
        mle = np.array([np.log(self.failures), best])
        return Surface(mle, self.distribution_at, self.at, lambda: np.diag([self.failures, curvature]))

    @property
    def _all_in_one_period(self) -> bool:
        """The first or the last, where the likelihood rises for ever, by less than rounding shows."""
        if self.periods is None:
            return False
        failed, watched = self.periods.weight > 0, self.watched
        at_end = self.periods.end[failed] == watched.end.max()
        return bool(at_end.all() or not self.periods.start[failed].any()) and failed.sum() == 1

    def tangent(self) -> TangentModel:
        surface = self.surface
        return TangentModel(surface.mle, surface.axes, self.at, self._canonical, len(self.watched.end))

    def _canonical(self, points: Floats) -> Floats:
        """Timed failures are an exponential family in ln λβ and β. Counts are Poisson, in their log means."""
        shape = np.exp(points[:, 1])
        log_rate = points[:, 0] - self.watched.log_total(shape)
        if self.periods is None:
            return np.column_stack([log_rate + points[:, 1], shape])
        best = np.exp(self.surface.mle[1])
        shares = special.softmax(self.periods.logs(best) + np.log(self.systems))
        directions = np.column_stack([shares, shares * self.periods.slopes(best)])
        return (log_rate[:, None] + self.periods.logs(shape)) @ directions
