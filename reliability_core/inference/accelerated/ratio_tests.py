"""Likelihood-ratio tests whose level holds in cells of a few units.

With four failures in a cell, a true common shape is rejected in a third of tests at the 10% level. So each
statistic is scaled to have the mean of its χ², as Bartlett's is. That mean is exact for normal samples.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.inference.groups.supporting import RatioTest
from reliability_core.life.data import LifeData


@dataclass(frozen=True)
class CorrectedTest(RatioTest):
    corrected_p_value: float
    """For small samples. `p_value` is that of the plain χ²."""


def of_centres(test: RatioTest, cells: Sequence[LifeData], most: int, *, free_spread: bool) -> CorrectedTest:
    """Of fewer parameters in the centres, against `most`."""
    size, freedom = max(sum(map(_size, cells)), most + 1), test.degrees_of_freedom
    mean = size * (special.digamma((size - most + freedom) / 2) - special.digamma((size - most) / 2))
    return _scaled(test, mean if free_spread else freedom)


def of_spreads(test: RatioTest, cells: Sequence[LifeData]) -> CorrectedTest:
    """Of one spread, against a spread for each cell."""
    sizes = np.maximum([_size(cell) for cell in cells], 2).astype(float)
    total = sizes.sum()
    common = total * (special.digamma((total - len(sizes)) / 2) - np.log(total))
    return _scaled(test, common - sizes @ (special.digamma((sizes - 1) / 2) - np.log(sizes)))


def _size(cell: LifeData) -> int:
    """Units that outlive a set time steady the spread, as those stopped by a failure do not."""
    return cell.failures if cell.replace(stopped=None).stopped_at_failure or not cell.failures else cell.units


def _scaled(test: RatioTest, mean: float) -> CorrectedTest:
    freedom = test.degrees_of_freedom
    corrected = special.chdtrc(freedom, test.statistic * min(1.0, freedom / mean))
    return CorrectedTest(test.statistic, freedom, test.p_value, float(corrected))
