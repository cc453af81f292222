"""The life of units whose y, at each τ, is normal about a line: F(t) is the share past the threshold."""

from abc import abstractmethod
from functools import cached_property

import numpy as np
from scipy import special

from reliability_core.life.distributions import Distribution
from reliability_core.life.distributions.base import Parameter
from reliability_core.life.distributions.standard import GAUSSIAN
from reliability_core.numerics.arrays import Numbers, ignore_float_errors

from .paths import Criterion

# Stands in for an infinite τ, and leaves room to square it.
_FAR = 1e100


class NormalPaths(Distribution):
    """Those past the threshold from the start fail at time 0."""

    standard = GAUSSIAN

    start = Parameter()
    rate = Parameter()

    def __init__(self, criterion: Criterion, **parameters: Numbers) -> None:
        """Unchecked: only fits make these, and a search's trial values may have overflowed."""
        self.criterion, self._parameters = criterion, parameters

    @abstractmethod
    def score(self, tau: Numbers) -> Numbers:
        """The normal score of the share failed."""

    @abstractmethod
    def _score_slope(self, tau: Numbers) -> Numbers: ...

    @abstractmethod
    def tau_at(self, score: Numbers) -> Numbers:
        """The first τ with this score: infinite, either way, where there is none."""

    @property
    def _gap(self) -> Numbers:
        """At τ = 0, and negative short of the threshold."""
        return self.criterion.sign * (self.start - self.criterion.level)

    @property
    def _closing(self) -> Numbers:
        return self.criterion.sign * self.rate

    def _tau(self, time: Numbers) -> Numbers:
        return np.clip(self.criterion.path.tau(np.maximum(time, 0.0)), -_FAR, _FAR)

    @ignore_float_errors
    def standardised(self, time: Numbers) -> Numbers:
        score = self.score(self._tau(time))
        return np.where(np.less(time, 0), -np.inf, np.where(np.abs(score) > 1e30, score * np.inf, score))

    def log_reliability(self, time: Numbers) -> Numbers:
        return GAUSSIAN.log_reliability(self.standardised(time))

    def log_unreliability(self, time: Numbers) -> Numbers:
        return GAUSSIAN.log_unreliability(self.standardised(time))

    @ignore_float_errors
    def log_density(self, time: Numbers) -> Numbers:
        slope = np.log(np.maximum(self._score_slope(self._tau(time)), 0.0))
        height = GAUSSIAN.log_density(self.standardised(time)) + slope
        return np.where(height > -np.inf, height + self.criterion.path.log_speed(time), -np.inf)

    @ignore_float_errors
    def _quantile(self, share: Numbers) -> Numbers:
        return self.criterion.path.time(self.tau_at(special.ndtri(share)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NormalPaths) and other.criterion == self.criterion and super().__eq__(other)

    def __hash__(self) -> int:
        return hash((self.criterion, super().__hash__()))


class DestructiveLife(NormalPaths):
    """y has one scatter at all ages, so the τ of failure is normal."""

    name = "destructive"
    label = "destructive-test"
    parameter_names = ("start", "rate", "sigma")
    signed_parameters = ("start", "rate")

    sigma = Parameter()

    def score(self, tau: Numbers) -> Numbers:
        return (self._gap + self._closing * tau) / self.sigma

    def _score_slope(self, tau: Numbers) -> Numbers:
        return self._closing / self.sigma

    @ignore_float_errors
    def tau_at(self, score: Numbers) -> Numbers:
        return np.divide(score * self.sigma - self._gap, self._closing)

    @ignore_float_errors
    def _moment(self, order: int) -> Numbers:
        mean, sd, path = self.tau_at(0.0), np.divide(self.sigma, self._closing), self.criterion.path
        if not order:
            return np.ones(np.shape(mean + sd))
        if path.logs_time:
            return np.exp(order * mean + (order * sd) ** 2 / 2)
        # The moments of a normal variable's positive part follow one from another.
        before = special.ndtr(mean / sd)
        moment = mean * before + sd * np.exp(GAUSSIAN.log_density(mean / sd))
        for power in range(1, round(order / path.exponent)):
            before, moment = moment, mean * moment + power * sd**2 * before
        return moment


class RandomSlopeLife(NormalPaths):
    """Each unit has its own line, with start and rate jointly normal. Some never reach the threshold.

    The share past the threshold has one turning point, where lines that head away from it outweigh the rest.
    No failed unit recovers, so F is held level on the far side of that.
    """

    name = "random_slope"
    label = "random-slope"
    parameter_names = ("start", "rate", "start_sd", "rate_sd", "correlation")
    signed_parameters = parameter_names

    start_sd = Parameter()
    rate_sd = Parameter()
    correlation = Parameter()

    @ignore_float_errors
    def score(self, tau: Numbers) -> Numbers:
        tau = np.clip(tau, *self._rising)
        return (self._gap + self._closing * tau) / self._sd(tau)

    @ignore_float_errors
    def _score_slope(self, tau: Numbers) -> Numbers:
        constant, slope = self._turning
        return (constant + slope * tau) / self._sd(tau) ** 3

    @ignore_float_errors
    def tau_at(self, score: Numbers) -> Numbers:
        gap, closing, start, rate = self._gap, self._closing, self.start_sd, self.rate_sd
        shared, apart = self.correlation * start * rate, 1 - self.correlation**2
        square = (closing * start - self.correlation * gap * rate) ** 2
        root = score * np.sqrt(np.maximum(square + apart * rate**2 * (gap**2 - (score * start) ** 2), 0.0))
        # Of the quadratic's two roots, that where the score is rising, in whichever form does not cancel.
        middle = score**2 * shared - gap * closing
        tau = np.where(
            middle * root >= 0,
            np.divide(middle + root, closing**2 - (score * rate) ** 2),
            np.divide(gap**2 - (score * start) ** 2, middle - root),
        )
        first, last = self.score(self._tau(0.0)), self.score(_FAR)
        return np.where(score <= first, -np.inf, np.where(score >= last, np.inf, tau))

    def _moment(self, order: int) -> Numbers:
        return np.full(np.shape(self._gap), np.inf if order else 1.0)

    def _sd(self, tau: Numbers) -> Numbers:
        along = self.correlation * self.start_sd + tau * self.rate_sd
        return np.hypot(along, self.start_sd * np.sqrt(1 - self.correlation**2)) + 1e-300

    @cached_property
    def _turning(self) -> tuple[Numbers, Numbers]:
        """The score's slope has the sign of the first plus τ times the second."""
        shared = self.correlation * self.start_sd * self.rate_sd
        return (
            self._closing * self.start_sd**2 - self._gap * shared,
            self._closing * shared - self._gap * self.rate_sd**2,
        )

    @cached_property
    @ignore_float_errors
    def _rising(self) -> tuple[Numbers, Numbers]:
        """The span of τ over which the score rises."""
        (constant, slope), first = self._turning, self._tau(0.0)
        turn = np.clip(np.divide(-constant, slope), first, _FAR)
        # Where lines meet in a point, the score there is 0 / 0 or jumps, so the span stops just short of it.
        turn = turn + np.sign(slope) * 1e-12 * np.abs(turn)
        leaning: Numbers = np.where(constant == 0, self._closing, constant)
        flat = np.where(leaning > 0, _FAR, first)
        return np.where(slope > 0, turn, first), np.where(slope < 0, turn, np.where(slope > 0, _FAR, flat))
