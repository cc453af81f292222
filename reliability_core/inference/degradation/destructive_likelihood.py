"""The likelihood of readings that each destroy a specimen. Stress speeds up the clock."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.inference.accelerated.relations import Relation
from reliability_core.life.distributions import Normal
from reliability_core.life.readings import Readings
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors, plain
from reliability_core.numerics.maximisers import grid_minimum, maximise

from .distributions import DestructiveLife
from .lines import ROUNDING
from .paths import Criterion

# ln of the acceleration from the mildest stress to the harshest.
_SCAN = np.linspace(-40, 40, 321)


class Regression:
    """The likelihood, over cells of one time and stress, in coordinates of about unit size.

    They are the height, ln of the rate, ln σ and, where stresses differ, ln of the acceleration across them.
    The readings are standardised, and turned so that they rise to the threshold.
    """

    def __init__(self, readings: Readings, criterion: Criterion, relation: Relation | None) -> None:
        path = criterion.path
        self.criterion, self.rows = criterion, path.rows_of(readings)
        time, y = readings.time[self.rows], path.y(readings.reading[self.rows])
        x, aged = np.zeros(len(time)), time > 0
        self.middle, self._span = 0.0, 1.0
        if relation is not None and readings.stress is not None:
            given = relation.x(readings.stress[self.rows][aged], readings.stress_unit)
            self.middle, self._span = float(given.mean()), float(np.ptp(given))
            x[aged] = (given - self.middle) / self._span
        self._level, self._size = float(y.mean()), criterion.sign * (float(y.std()) or 1.0)
        self._clock = float(np.exp(np.log(time).mean()) if path.logs_time else time.max() or 1.0)
        cells, self._cell, self._count = np.unique(time + 1j * x, return_inverse=True, return_counts=True)
        self._tau, self._x = path.tau(cells.real / self._clock), cells.imag
        height = (y - self._level) / self._size
        self._mean = np.bincount(self._cell, height) / self._count
        self._within = float(np.square(height - self._mean[self._cell]).sum())
        self.specimens = len(time)
        self.mle = self._least_squares(relation)

    @ignore_float_errors
    def log_likelihood_at(self, points: Floats) -> Floats:
        squares = self._within + np.square(self._mean - self._fitted(points)) @ self._count
        constant = np.log(abs(self._size) * np.sqrt(2 * np.pi))
        total = -self.specimens * (points[:, 2] + constant) - squares * np.exp(-2 * points[:, 2]) / 2
        return np.nan_to_num(total, nan=-np.inf, neginf=-np.inf)

    @ignore_float_errors
    def life_at(self, x: float, points: Floats) -> DestructiveLife:
        """`x` is the relation's."""
        path, start, rate = self.criterion.path, points[..., 0], np.exp(points[..., 1])
        speed = -np.log(self._clock) - (
            points[..., 3] * (x - self.middle) / self._span if len(self.mle) > 3 else 0
        )
        if path.logs_time:
            start = start + rate * speed
        else:
            rate = rate * np.exp(path.exponent * speed)
        return DestructiveLife(
            self.criterion,
            start=plain(self._level + self._size * start),
            rate=plain(self._size * rate),
            sigma=plain(abs(self._size) * np.exp(points[..., 2])),
        )

    def slope_at(self, points: Floats) -> Normal:
        """Its mean is the slope of ln life on the relation's x, so that the engine can bound it."""
        return Normal.unchecked(mu=plain(points[..., 3] / self._span), sigma=1.0)

    def information(self) -> Floats:
        found = maximise(self.log_likelihood_at, self.mle[None])
        if not found.converged[0]:
            raise FitError("The likelihood is flat at its maximum, so the data gives no bounds.")
        return np.linalg.inv(found.axes[0].T @ found.axes[0])

    def canonical_at(self, points: Floats) -> Floats:
        """The log-likelihood's slope in the readings, along the ways in which the parameters move them."""
        apart = (self._mean - self._fitted(points)) * self._count
        residual = self._mean - self._fitted(self.mle[None])[0]
        slopes = np.column_stack([apart @ self._gradient, apart @ residual + self._within])
        return -slopes * np.exp(-2 * points[:, 2:3])

    @property
    def fitted(self) -> Floats:
        """The median reading for each of `rows`."""
        y = self._level + self._size * self._fitted(self.mle[None])[0, self._cell]
        return np.asarray(self.criterion.path.reading(y))

    @property
    def freedom(self) -> int:
        return self.specimens - len(self.mle) + 1

    @property
    def lack_of_fit(self) -> float | None:
        """The p-value of the F test against a free mean for each cell. None without replicates to spare."""
        replicates = self.specimens - len(self._mean)
        spare = self.freedom - replicates
        if spare < 1 or not replicates or self._within < ROUNDING:
            return None
        between = self.specimens * np.exp(2 * self.mle[2]) - self._within
        return float(special.fdtrc(spare, replicates, max(between, 0) / spare / (self._within / replicates)))

    @cached_property
    def _gradient(self) -> Floats:
        steps = 1e-6 * np.delete(np.eye(len(self.mle)), 2, axis=0)
        return ((self._fitted(self.mle + steps) - self._fitted(self.mle - steps)) / 2e-6).T

    def _fitted(self, points: Floats) -> Floats:
        pace = points[:, 3:] if points.shape[1] > 3 else 0.0
        return points[:, :1] + np.exp(points[:, 1:2]) * self._aged(pace)

    def _aged(self, pace: Numbers) -> Numbers:
        """τ of the time that would age each cell as much at the middle stress."""
        exponent = self.criterion.path.exponent
        return self._tau * np.exp(-exponent * pace * self._x) if exponent else self._tau - pace * self._x

    @ignore_float_errors
    def _lines(self, paces: Floats) -> tuple[Floats, Floats, Floats]:
        """For each pace, the least-squares height and rate, and their sum of squares."""
        aged, weights = self._aged(paces[:, None]), self._count / self.specimens
        across = aged - (aged @ weights)[:, None]
        rate = (across * self._mean) @ weights / (across**2 @ weights)
        squares = self._within + np.square(self._mean - rate[:, None] * across) @ self._count
        return -rate * (aged @ weights), rate, squares

    def _least_squares(self, relation: Relation | None) -> Floats:
        free = 3 if relation else 2
        if len(np.unique(self._tau)) < 2:
            raise FitError(
                "All the specimens are of one age, so the readings cannot show a change with time."
            )
        if len(self._mean) < free or self.specimens <= free:
            raise FitError(
                f"This model needs readings at {free} or more combinations of time and stress, and "
                f"{free + 1} or more specimens."
            )
        pace = grid_minimum(lambda paces: self._lines(paces)[2], _SCAN) if relation else 0.0
        (height, *_), (rate, *_), (squares, *ends) = self._lines(np.array([pace, *_SCAN[[0, -1]]]))
        if not rate > ROUNDING:
            raise FitError(self.criterion.no_approach("The readings do not"))
        if relation and not min(ends) > squares * (1 + 1e-6):
            raise FitError(
                f"The readings cannot show the {relation.slope_label}: they change with time at only one "
                "stress, or time and stress move together. Test the milder stresses for longer."
            )
        if squares < ROUNDING * self.specimens:
            raise FitError(
                "Every reading lies exactly on the path, so the data cannot show how lives scatter."
            )
        return np.array([height, np.log(rate), np.log(squares / self.specimens) / 2, pace][: free + 1])
