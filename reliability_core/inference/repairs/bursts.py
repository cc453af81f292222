"""Do a machine's failures come in bursts, or singly, as a Poisson process's do?"""

import numpy as np
from scipy import special

from reliability_core.life.repair_log import RepairLog

from .trend import is_inner

_FEWEST_FAILURES = 8


def bursts_p_value(log: RepairLog, shape: float) -> float | None:
    """By Greenwood's statistic, summed over the windows. None where too few failures are timed.

    On the scale age**shape, a window's failures cut it at random, whatever that machine's own rate.
    """
    if log.since is not None:
        return None
    rows, windows = log.failure_rows, log.windows
    start, end = ((edge / log.last_age) ** shape for edge in (windows.start, windows.end))
    inner = is_inner(log) & (end > start)[rows.window]
    if inner.sum() < _FEWEST_FAILURES:
        return None
    window = rows.window[inner]
    place = ((rows.age[inner] / log.last_age) ** shape - start[window]) / (end - start)[window]
    is_first, is_last = np.diff(window, prepend=-1) != 0, np.diff(window, append=-1) != 0
    spacings = np.append(np.where(is_first, place, np.diff(place, prepend=0.0)), 1 - place[is_last])
    pieces = np.unique(window, return_counts=True)[1] + 1.0
    # Weighted by the pieces, so that a window counts by its failures.
    weights = np.repeat(pieces + 1, pieces.astype(np.intp) - 1)
    statistic = np.append(weights, pieces + 1) @ spacings**2
    least, mean = np.sum((pieces + 1) / pieces), 2.0 * len(pieces)
    variance = np.sum(4 * (pieces - 1) / ((pieces + 2) * (pieces + 3)))
    # The statistic is skewed, so a gamma law from its least value takes the normal's place.
    scale = variance / (mean - least)
    return float(special.gammaincc((mean - least) / scale, max(statistic - least, 0) / scale))
