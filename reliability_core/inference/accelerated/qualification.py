"""A qualification test: one stress, a known acceleration, few failures or none, and a constant rate."""

import numpy as np

from reliability_core.life.data import LifeData


def as_time_on_test(data: LifeData) -> LifeData:
    """The rows as the χ² bound on a constant rate takes them, which is with 2r + 2 degrees of freedom.

    A unit found failed at a readout is credited with the time up to its last good one. The test is taken
    as stopped at a set time unless the data says otherwise: a failure that was found at the last readout
    did not stop it.
    """
    upper = np.where(data.is_interval, data.lower, data.upper)
    return data.replace(upper=upper, stopped=data.stopped or "time")
