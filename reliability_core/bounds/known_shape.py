"""Exact χ² bounds for the exponential, and for any Weibull whose shape is known."""

import numpy as np
from scipy import special

from ..arrays import Numbers, quietly
from ..distributions import Distribution
from ..distributions.location_scale import WeibullLaw
from ..fitting.power_sum import log_exposure
from ..life_data import LifeData
from ..quantities import Quantity
from .method import BoundMethod, working_table


class KnownShapeBounds(BoundMethod):
    """2 Σ (t / scale)^shape is χ² with 2r degrees of freedom.

    A test stopped at a time could have seen one more failure the next moment, so its lower bound on
    life takes 2r + 2.
    """

    def __init__(self, data: LifeData, family: type[WeibullLaw], shape: float) -> None:
        self.family, self.shape = family, shape
        self.log_exposure = log_exposure(data, shape)
        self.failures = data.failures
        self.cautious_failures = data.failures + (0 if data.stopped_at_failure else 1)

    @quietly
    def working_bound(self, quantity: Quantity, upper: bool, level: float) -> Numbers:
        gentle, harsh = working_table(quantity, self._given(np.array([[1.0], [2.0]])), 2)
        short_life = special.gammaincinv(self.cautious_failures, level)
        long_life = special.gammainccinv(self.failures, level) if self.failures else 0.0
        short, long = working_table(quantity, self._given(np.array([[short_life], [long_life]])), 2)
        bound = np.where((harsh > gentle) == upper, short, long)
        return np.where(harsh == gentle, gentle, bound).reshape(quantity.shape)

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return self._given(generator.gamma(self.cautious_failures, size=(size, 1)))

    @quietly
    def _given(self, expected_failures: Numbers) -> Distribution:
        """The distribution under which the test's exposure would give this many failures on average."""
        centre = (self.log_exposure - np.log(expected_failures)) / self.shape
        return self.family.from_line(centre, np.full(np.shape(centre), 1 / self.shape))
