"""The units in service, counted by age."""

from collections.abc import Sequence
from math import inf

import numpy as np

from reliability_core.life.data import LifeData
from reliability_core.numerics.arrays import Floats, Numbers


def in_service(data: LifeData | Sequence[float] | None, younger_than: float = inf) -> tuple[Floats, Numbers]:
    """The distinct ages, rising, and the units at each: life data's suspensions, or a list of ages."""
    if not isinstance(data, LifeData):
        if data is None or not np.size(data):
            return np.empty(0), np.empty(0, dtype=np.int64)
        data = LifeData.from_times(suspensions=data)
    rows = data.is_suspension & (data.count > 0) & (data.lower < younger_than)
    ages, which = np.unique(data.lower[rows], return_inverse=True)
    return ages, np.bincount(which, data.count[rows], len(ages)).astype(np.int64)


def merged(ages: Floats, counts: Numbers, most: int) -> tuple[Floats, Numbers]:
    """About `most` groups, narrow both in age and in their share of the units, each at its mean age."""
    if len(ages) <= most:
        return ages, counts
    by_count = np.cumsum(counts) / counts.sum()
    by_age = (ages - ages[0]) / np.ptp(ages)
    _, group = np.unique(((by_count + by_age) * most / 2).astype(int), return_inverse=True)
    sizes = np.bincount(group, counts)
    return np.bincount(group, counts * ages) / sizes, sizes.astype(np.int64)
