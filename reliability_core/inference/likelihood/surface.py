"""The log-likelihood of any distribution, and its surface round a maximum."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.nonparametric.window import windows as windows
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution
from reliability_core.life.distributions.threshold import Threshold
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors, plain, tally
from reliability_core.numerics.stopping import allow_stop

from .binning import MANY_ROWS, condensed, representatives, thinned
from .profile import Profile

# Candidates times rows in one pass: keeps the working arrays small.
BLOCK = 50_000
# Where a window's log probability is below this, dividing by it leaves only rounding.
_UNSEEN = -1e6
# The cells, and the degree in each, by which a few of many intervals stand for all.
_FINE, _COARSE = (24, 4), (9, 2)
_FEW = 20
_WIDE = 1e-4


class Likelihood:
    """Call it with a distribution. Parameters of shape (k, 1) give k log-likelihoods.

    They are on the time scale, with no combinatorial constant. Counts are weights.
    """

    def __init__(self, data: LifeData, family: type[Distribution], *, is_smooth: bool = True) -> None:
        """Without `is_smooth`, a term may change sharply with an interval's ends: none is then binned."""
        data = data.informative
        count = data.count.astype(float)
        lower, upper = data.lower, data.upper
        self._failures = tally(lower[data.is_exact], count[data.is_exact])
        self._suspensions = tally(lower[data.is_suspension], count[data.is_suspension])
        rows = data.is_interval
        starts, ends, weights = lower[rows], upper[rows], count[rows]
        if data.is_truncated:
            # Dividing by a window's probability is an interval with a negative count.
            below, above = windows(data)
            starts, ends = np.append(starts, below), np.append(ends, above)
            weights = np.append(weights, -count)
        # As complex numbers, pairs sort and merge in one pass.
        pairs = starts.astype(complex)
        pairs.imag = ends
        pairs, weights = tally(pairs, weights)
        pairs, weights = pairs[weights != 0], weights[weights != 0]
        self._intervals = open_at_zero(pairs.real, family), pairs.imag, weights
        self._origin = float(open_at_zero(np.zeros(1), family)[0])
        # A threshold puts a corner wherever it passes an interval's start.
        self._is_smooth = is_smooth and not issubclass(family, Threshold)

    @property
    def rows(self) -> int:
        return len(self._failures[0]) + len(self._suspensions[0]) + len(self._intervals[0])

    def binned(self, *, thin: bool = False) -> Likelihood:
        """Nearly the same function from far fewer rows, or this very one where rows are few.

        `thin` is quicker to make, and good for no more than a start.
        """
        return self._thinned if thin else self._represented

    @cached_property
    def coarse(self) -> Likelihood:
        """From fewer intervals still: enough to show where a posterior's mass lies."""
        return self._thinned if self._represented is self._condensed else self._represented._by_few(*_COARSE)

    def split_wide(self) -> tuple[Likelihood, tuple[Floats, Floats, Floats]]:
        """All the other terms, and the starts, ends and counts of the suspensions and the wide intervals."""
        starts, ends, weights = self._intervals
        wide = (weights > 0) & (starts < (1 - _WIDE) * ends)
        rest = self._with_intervals([(starts[~wide], ends[~wide], weights[~wide])])
        rest._suspensions = np.empty(0), np.empty(0)
        times, counts = self._suspensions
        running = times, np.full(len(times), np.inf), counts
        return rest, self._with_intervals([(starts[wide], ends[wide], weights[wide]), running])._intervals

    @ignore_float_errors
    def __call__(self, distribution: Distribution) -> Numbers:
        allow_stop()
        total: Numbers = np.zeros(np.broadcast_shapes(*map(np.shape, distribution.parameters.values()))[:-1])
        if len(self._failures[0]):
            total = total + distribution.log_density(self._failures[0]) @ self._failures[1]
        if len(self._suspensions[0]):
            total = total + distribution.log_reliability(self._suspensions[0]) @ self._suspensions[1]
        starts, ends, weights = self._intervals
        if len(weights):
            total = total + interval_sum(distribution, starts, ends, weights)
        return plain(np.where(np.isnan(total), -np.inf, total))

    def at_points(self, distribution_at: Callable[[Floats], Distribution], points: Floats) -> Floats:
        """At each row of `points`, a few at a time."""
        size = max(1, BLOCK // max(self.rows, 1))
        blocks = [points[start : start + size, None, :] for start in range(0, len(points), size)]
        values = np.concatenate([self(distribution_at(block)) for block in blocks])
        return np.where(values < np.inf, values, -np.inf)

    @cached_property
    def _condensed(self) -> Likelihood:
        if self.rows < MANY_ROWS:
            return self
        starts, ends, weights = self._intervals
        by_then = (starts == self._origin) & (ends < np.inf)
        entries = (starts != self._origin) & (ends == np.inf)
        rest = ~(by_then | entries)
        parts = [(starts[rest], ends[rest], weights[rest])]
        for rows in (by_then & (weights > 0), by_then & (weights < 0)):
            times, counts = condensed(ends[rows], weights[rows])
            parts.append((np.full(len(times), self._origin), times, counts))
        times, counts = condensed(starts[entries], weights[entries])
        parts.append((times, np.full(len(times), np.inf), counts))
        binned = self._with_intervals(parts)
        binned._failures, binned._suspensions = condensed(*self._failures), condensed(*self._suspensions)
        return binned

    @cached_property
    def _thinned(self) -> Likelihood:
        starts, ends, weights = self._condensed._intervals
        two_ended = (starts != self._origin) & (ends < np.inf)
        if two_ended.sum() < MANY_ROWS:
            return self._condensed
        parts = [(starts[~two_ended], ends[~two_ended], weights[~two_ended])]
        for rows in (np.flatnonzero(two_ended & (weights > 0)), np.flatnonzero(two_ended & (weights < 0))):
            rows = rows[np.argsort(starts[rows] + ends[rows])]
            kept, counts = thinned(weights[rows])
            parts.append((starts[rows[kept]], ends[rows[kept]], counts))
        return self._condensed._with_intervals(parts)

    @cached_property
    def _represented(self) -> Likelihood:
        if not self._is_smooth or self._thinned is self._condensed:
            return self._condensed
        return self._condensed._by_few(*_FINE)

    @ignore_float_errors
    def _by_few(self, cells: int, degree: int) -> Likelihood:
        """A term is smooth in where its interval ends and in the logarithm of its relative width."""
        starts, ends, weights = self._intervals
        where = np.log(np.where(ends < np.inf, ends, starts))
        places = np.column_stack([where / (where.std() or 1), np.log(np.log1p((ends - starts) / starts))])
        kind = (starts == self._origin) + 2 * (ends == np.inf) + 4 * (weights < 0)
        parts = []
        for rows in (np.flatnonzero(kind == each) for each in np.unique(kind)):
            two_ended = not kind[rows[0]] % 4
            own, counts = places[rows, : 1 + two_ended], np.abs(weights[rows])
            if len(rows) > _FEW and np.isfinite(own).all():
                kept, counts = representatives(
                    own, counts, cells=cells if two_ended else cells // 3, degree=degree
                )
                rows = rows[kept]
            parts.append((starts[rows], ends[rows], counts * np.sign(weights[rows])))
        return self._with_intervals(parts)

    def _with_intervals(self, parts: list[tuple[Floats, Floats, Floats]]) -> Likelihood:
        other = copy(self)
        starts, ends, weights = map(np.concatenate, zip(*parts, strict=True))
        other._intervals = starts, ends, weights
        return other


@dataclass(frozen=True)
class Surface:
    """A likelihood round its maximum, in coordinates where it is as near concave as can be had."""

    mle: Floats
    """The k coordinates of the maximum."""
    distribution_at: Callable[[Floats], Distribution]
    """Points of shape (..., k) to a distribution with parameters of shape (...)."""
    log_likelihood_at: Callable[[Floats], Floats]
    """Points of shape (n, k) to n values: minus infinity outside the parameter space."""
    information: Callable[[], Floats]
    """Minus the second derivatives at the maximum. A function, since only bounds need it."""
    profile: Profile | None = None
    """Where the likelihood is far from concave: the profile that its bounds must follow."""
    smooth: bool = True
    """False where the maximum may be a corner, which has no `information`."""
    affordable_calls: float = np.inf
    """Where each call of `log_likelihood_at` is itself a search: how many a contour may spend."""

    @cached_property
    def distribution(self) -> Distribution:
        """The distribution at the maximum."""
        found = self.distribution_at(self.mle)
        vanished = any(
            value == 0 for name, value in found.parameters.items() if name not in found.signed_parameters
        )
        if vanished or not all(np.isfinite(value) for value in found.parameters.values()):
            raise FitError(
                f"The best {found.label} fit has a parameter too large or too small to write down: "
                "the data says almost nothing about life. Give a known shape, or test for longer."
            )
        return found

    @cached_property
    def max_log_likelihood(self) -> float:
        return float(self.log_likelihood_at(self.mle[None])[0])

    @cached_property
    def axes(self) -> Floats:
        """Rows are uncorrelated steps of one standard error."""
        try:
            return np.linalg.inv(np.linalg.cholesky(self.information()))
        except np.linalg.LinAlgError:
            raise FitError("The likelihood is flat at its maximum, so the data gives no bounds.") from None


def interval_sum(distribution: Distribution, starts: Floats, ends: Floats, weights: Floats) -> Numbers:
    """The log-likelihood of intervals. A window of truncation has a negative weight."""
    terms = distribution.log_probability(starts, ends)
    return np.where((terms[..., weights < 0] < _UNSEEN).any(axis=-1), -np.inf, terms @ weights)


def open_at_zero(lower: Floats, family: type[Distribution]) -> Floats:
    """An interval from 0 means "by then", so it takes in any probability below 0."""
    return lower if family.positive_times else np.where(lower == 0, -np.inf, lower)
