"""The log-likelihood of any distribution, and its surface round a maximum."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Numbers, plain, quietly
from ..distributions import Distribution
from ..errors import FitError
from ..life_data import LifeData

# Candidates times rows in one pass: keeps the working arrays small.
_BLOCK = 250_000


class Likelihood:
    """Call it with a distribution. Parameters of shape (k, 1) give k log-likelihoods.

    They are on the time scale, with no combinatorial constant. Counts are weights.
    """

    def __init__(self, data: LifeData, family: type[Distribution]) -> None:
        data = data.informative
        count = data.count.astype(float)
        lower, upper = data.lower, data.upper
        self._failures = _merged(lower[data.is_exact], count[data.is_exact])
        self._suspensions = _merged(lower[data.is_suspension], count[data.is_suspension])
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
        pairs, weights = _merged(pairs, weights)
        self._intervals = open_at_zero(pairs.real, family), pairs.imag, weights
        self.rows = len(self._failures[0]) + len(self._suspensions[0]) + len(weights)

    @quietly
    def __call__(self, distribution: Distribution) -> Numbers:
        total: Numbers = 0.0
        if len(self._failures[0]):
            total = total + distribution.log_density(self._failures[0]) @ self._failures[1]
        if len(self._suspensions[0]):
            total = total + distribution.log_reliability(self._suspensions[0]) @ self._suspensions[1]
        starts, ends, weights = self._intervals
        if len(weights):
            total = total + distribution.log_probability(starts, ends) @ weights
        return plain(np.where(np.isnan(total), -np.inf, total))

    def at_points(self, distribution_at: Callable[[Floats], Distribution], points: Floats) -> Floats:
        """At each row of `points`, a few at a time."""
        size = max(1, _BLOCK // self.rows)
        blocks = [points[start : start + size, None, :] for start in range(0, len(points), size)]
        return np.concatenate([self(distribution_at(block)) for block in blocks])


@dataclass(frozen=True)
class Surface:
    """A likelihood round its maximum, in coordinates where it is as near concave as can be had."""

    peak: Floats
    """The k coordinates of the maximum."""
    distribution_at: Callable[[Floats], Distribution]
    """Points of shape (..., k) to a distribution with parameters of shape (...)."""
    log_likelihood_at: Callable[[Floats], Floats]
    """Points of shape (n, k) to n values: minus infinity outside the parameter space."""
    information: Callable[[], Floats]
    """Minus the second derivatives at the maximum. A function, since only bounds need it."""

    @cached_property
    def distribution(self) -> Distribution:
        """The distribution at the maximum."""
        found = self.distribution_at(self.peak)
        if not all(np.isfinite(value) for value in found.parameters.values()):
            raise FitError(
                f"The best {found.label} fit has a parameter too large to write down: "
                "the data says almost nothing about life. Give a known shape, or test for longer."
            )
        return found

    @cached_property
    def height(self) -> float:
        return float(self.log_likelihood_at(self.peak[None])[0])

    @cached_property
    def axes(self) -> Floats:
        """Rows are uncorrelated steps of one standard error."""
        try:
            return np.linalg.inv(np.linalg.cholesky(self.information()))
        except np.linalg.LinAlgError:
            raise FitError("The likelihood is flat at its maximum, so the data gives no bounds.") from None


def windows(data: LifeData) -> tuple[Floats, Floats]:
    """For each row, the ages between which a life had to end for the unit to be seen at all."""
    below = np.zeros(len(data)) if data.truncated_below is None else data.truncated_below
    above = np.full(len(data), np.inf) if data.truncated_above is None else data.truncated_above
    return below, above


def open_at_zero(lower: Floats, family: type[Distribution]) -> Floats:
    """An interval from 0 means "by then", so it takes in any probability below 0."""
    return lower if family.positive_times else np.where(lower == 0, -np.inf, lower)


def _merged(values: Numbers, weights: Floats) -> tuple[Numbers, Floats]:
    distinct, index = np.unique(values, return_inverse=True)
    return distinct, np.bincount(index, weights).astype(float)
