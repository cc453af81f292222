"""S(shape) = Σ t^shape, the one sum that a Weibull likelihood of failures and suspensions needs."""

from functools import cached_property

import numpy as np

from reliability_core.errors import FitError
from reliability_core.life.data import LifeData
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors
from reliability_core.numerics.roots import scalar_newton
from reliability_core.numerics.stopping import allow_stop

_MOST_TERMS = 20_000
_BIN_WIDTH = 0.002
_BLOCK = 500_000


class PowerSum:
    """Times are divided by the longest, so that no power overflows."""

    @ignore_float_errors
    def __init__(self, data: LifeData) -> None:
        data = data.informative
        longest = data.lower.max()
        self.log_longest = float(np.log(longest))
        self.log_times: Floats = np.log(data.lower) - self.log_longest
        self.counts: Floats = data.count.astype(float)
        self.failures = data.failures
        self.log_product = _dot(self.counts * data.is_exact, self.log_times)
        """The sum of the log failure times."""

    def log(self, shapes: Numbers) -> Numbers:
        """ln S at each shape."""
        allow_stop()
        log_times, counts, half_variances = self._terms
        flat = np.reshape(shapes, (-1, 1))
        size = max(1, _BLOCK // len(counts))
        blocks = [flat[start : start + size] for start in range(0, len(flat), size)]
        sums = [np.exp(block * (log_times + block * half_variances)) @ counts for block in blocks]
        return np.log(np.concatenate(sums)).reshape(np.shape(shapes))

    def best_line(self) -> tuple[float, float]:
        """The maximum-likelihood (ln scale, shape). The caller has checked that they exist.

        With the scale profiled out, the shape solves one rising equation: the mean log time,
        weighted by t^shape, less 1/shape, equals the mean log failure time.
        """
        target = self.log_product / self.failures
        if target == 0:
            raise FitError("The times differ too little for a Weibull shape to be found.")
        total = mean = 0.0

        def excess(shape: float) -> tuple[float, float]:
            nonlocal total, mean
            weights = np.exp(shape * self.log_times)
            weights *= self.counts
            total = float(weights.sum())
            weights *= self.log_times
            mean = float(weights.sum()) / total
            variance = max(_dot(weights, self.log_times) / total - mean**2, 0.0)
            return mean - 1 / shape - target, variance + 1 / shape**2

        least = -1 / target
        found = scalar_newton(excess, 1.5 * least, least, accuracy=1e-8)
        if found is None:
            raise FitError("The search for the Weibull shape did not settle.")
        # The last step is so short that S follows from its slope, which spares a pass over the data.
        last, step = found
        shape, log_total = last + step, np.log(total) + step * mean
        return float(self.log_longest + (log_total - np.log(self.failures)) / shape), shape

    @cached_property
    def _terms(self) -> tuple[Floats, Floats, Floats]:
        """The rows; or, for a fleet, narrow bins of them by mean and variance, good to about 1e-9."""
        log_times, counts = self.log_times, self.counts
        if len(counts) <= _MOST_TERMS:
            return log_times, counts, np.zeros(len(counts))
        distance = np.log(np.maximum(-log_times, 1e-17))
        bins = ((distance - distance.min()) / _BIN_WIDTH).astype(np.intp)
        totals = np.bincount(bins, counts).astype(float)
        means = np.bincount(bins, counts * log_times) / np.maximum(totals, 1)
        variances = np.bincount(bins, counts * (log_times - means[bins]) ** 2) / np.maximum(totals, 1)
        used = totals > 0
        return means[used], totals[used], variances[used] / 2


@ignore_float_errors
def log_exposure(data: LifeData, shape: float) -> float:
    """ln Σ t^shape over all units, less what each had gathered before it came under observation."""
    data = data.informative
    longest = data.lower.max()
    powers = (data.lower / longest) ** shape
    if data.truncated_below is not None:
        powers = powers - (data.truncated_below / longest) ** shape
    return float(shape * np.log(longest) + np.log(powers @ data.count))


def _dot(left: Floats, right: Floats) -> float:
    """Not through BLAS, whose threads take longer to wake than this takes to do."""
    return float(np.einsum("i,i", left, right))
