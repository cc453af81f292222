"""How many failures a fleet has in a span of time, when each failed unit is replaced by a new one."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from scipy import fft

from reliability_core.life.distributions import Distribution
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors

MOST_RENEWALS = 400
"""In one position."""
_NEGLIGIBLE = 1e-14


@dataclass(frozen=True)
class Renewals:
    """Of `counts` positions, whose units have these `ages`, over a `span` cut into `steps`."""

    ages: Floats
    counts: Numbers
    span: float
    steps: int

    def reached(self, life: Distribution) -> Iterator[Floats]:
        """For k = 1, 2, ...: the chance that a position of each age has k failures or more.

        A row for each of the draws in `life`. Each convolution is by the trapezium rule.
        """
        first = np.stack([np.diff(self._failed(life, age)) for age in self.ages], axis=1)
        yield first.sum(axis=2)
        failed = self._failed(life, 0.0)
        size = fft.next_fast_len(2 * self.steps, real=True)
        one_life = fft.rfft(np.diff(failed), size)
        while True:
            midway = (failed[:, 1:] + failed[:, :-1]) / 2
            yield np.einsum("dat,dt->da", first, midway[:, ::-1])
            failed[:, 1:] = np.clip(fft.irfft(one_life * fft.rfft(midway, size), size)[:, : self.steps], 0, 1)

    @ignore_float_errors
    def distribution(self, life: Distribution) -> tuple[Floats, Floats] | None:
        """Each total and its chance, for one life. None where a position may pass MOST_RENEWALS."""
        tails = [np.ones(len(self.ages))]
        for chances in islice(self.reached(life), MOST_RENEWALS):
            tails.append(chances[0])
            if chances.max() < _NEGLIGIBLE:
                break
        else:
            return None
        each, failures = -np.diff(tails, axis=0, append=0.0).T, np.arange(len(tails))
        means = each @ failures
        spread = np.sqrt(max(self.counts @ (each @ failures**2 - means**2), 0.0))
        # The sum is found modulo `size`, which is wider than the totals that can occur.
        size = fft.next_fast_len(int(20 * spread) + 2 * len(tails) + 40, real=True)
        spectrum = np.ones(size // 2 + 1, dtype=complex)
        for chances, count in zip(each, self.counts, strict=True):
            spectrum *= fft.rfft(chances, size) ** count
        totals = max(0, int(self.counts @ means) - size // 2) + np.arange(size)
        return totals.astype(float), np.maximum(fft.irfft(spectrum, size)[totals % size], 0.0)

    @ignore_float_errors
    def simulated(self, life: Distribution, futures: int, generator: np.random.Generator) -> Floats:
        """Totals: `futures` for each draw in `life`. Infinite where a position passes MOST_RENEWALS."""
        going, before, totals = self.counts, np.ones(1), np.zeros(1)
        for chances in islice(self.reached(life), MOST_RENEWALS):
            further = np.clip(np.nan_to_num(chances / before), 0.0, 1.0)
            going, before = generator.binomial(going, further, (futures, *further.shape)), chances
            totals = totals + going.sum(axis=2)
            if not going.any():
                break
        return np.where(going.any(axis=2), np.inf, totals).ravel()

    def _failed(self, life: Distribution, age: float) -> Floats:
        """By the end of each step, of the units that have reached this age."""
        surviving = np.atleast_2d(life.log_reliability(age + np.linspace(0, self.span, self.steps + 1)))
        failed = np.nan_to_num(-np.expm1(surviving - surviving[:, :1]), nan=1.0)
        failed[:, 0] = 0.0
        return failed
