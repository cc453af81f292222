"""Do failures come faster with age, or slower?"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.life import checks
from reliability_core.life.repair_log import RepairLog, as_repair_log
from reliability_core.numerics.arrays import Floats, Indices, Mask

METHODS = {"laplace": "Laplace", "mil_hdbk": "MIL-HDBK-189", "lewis_robinson": "Lewis–Robinson"}


@dataclass(frozen=True)
class TrendTest:
    method: str
    statistic: float
    p_value: float
    """Two-sided."""
    direction: Literal["worsening", "improving"]
    """Which way the log leans, whether or not chance explains it."""
    degrees_of_freedom: int | None = None


def trend_test(log: RepairLog, *, method: str = "laplace") -> TrendTest:
    """Test whether the failures within each system's windows have a trend.

    Parameters
    ----------
    log : RepairLog
        With an age for each failure.
    method : {"laplace", "mil_hdbk", "lewis_robinson"}, default "laplace"
        The first two test a constant Poisson rate, and so take failures that come in bursts for a trend. The
        third tests only that the gaps between failures are in no order.

    Returns
    -------
    TrendTest
        With the `statistic`, its two-sided `p_value`, and the `direction` in which the log leans.

    Raises
    ------
    FitError
        If there are too few failures, or they were counted by period.

    Examples
    --------
    >>> import reliability_core as rc
    >>> log = rc.RepairLog("pump", [400, 700, 850, 930, 980, 1000], ["failure"] * 5 + ["end"])
    >>> test = rc.trend_test(log)
    >>> test.direction, round(test.statistic, 2), round(test.p_value, 3)
    ('worsening', 2.11, 0.035)
    """
    log = as_repair_log(log)
    checks.one_of("the method", method, METHODS)
    require_ages(log, f"The {METHODS[method]} test")
    if method == "lewis_robinson":
        return _normal(method, _lewis_robinson(log))
    age, start, end = inner_failures(log)
    if not np.any(end > start):
        raise FitError("A trend test needs a failure other than one that ends its system's record.")
    if method == "laplace":
        return _normal(method, np.sum(age - (start + end) / 2) / np.sqrt(np.sum((end - start) ** 2) / 12))
    if np.any(age == start):
        raise FitError("The MIL-HDBK-189 test cannot take a failure at the very start of a window.")
    statistic, freedom = float(2 * np.log((end - start) / (age - start)).sum()), 2 * len(age)
    below, above = float(special.chdtr(freedom, statistic)), float(special.chdtrc(freedom, statistic))
    return TrendTest(
        method, statistic, 2 * min(below, above), "worsening" if below < above else "improving", freedom
    )


def require_ages(log: RepairLog, what: str) -> None:
    if log.is_counted:
        raise FitError(f"{what} needs the age at each failure, and this log has only counts.")


def is_inner(log: RepairLog) -> Mask:
    """For each failure, that it does not end its window."""
    window = log.failure_rows.window
    return ~((np.diff(window, append=-1) != 0) & log.windows.failure_ended[window])


def inner_failures(log: RepairLog) -> tuple[Floats, Floats, Floats]:
    """Their ages, with their windows' starts and ends."""
    rows, windows, inner = log.failure_rows, log.windows, is_inner(log)
    return rows.age[inner], windows.start[rows.window[inner]], windows.end[rows.window[inner]]


def completed_gaps(log: RepairLog, *, from_new: bool = True) -> tuple[Floats, Indices]:
    """With the window of each. Before a window that opens late, the last failure is not known."""
    rows = log.failure_rows
    is_first = np.diff(rows.window, prepend=-1) != 0
    gaps = np.where(is_first, rows.age, np.diff(rows.age, prepend=0.0))
    known = ~is_first | ((log.windows.start[rows.window] == 0) & from_new)
    return gaps[known], rows.window[known]


def _lewis_robinson(log: RepairLog) -> float:
    """With the exact variance under every order of each window's gaps."""
    gaps, window = completed_gaps(log)
    _, first, window, sizes = np.unique(window, return_index=True, return_inverse=True, return_counts=True)
    spread = gaps - (np.bincount(window, gaps) / sizes)[window]
    # Σ over j < m of (c_j - c_m / 2), written as a weight on each gap.
    total = spread @ ((sizes[window] - 1) / 2 - (np.arange(len(gaps)) - first[window]))
    variance = np.bincount(window, spread**2) @ (sizes * (sizes + 1.0)) / 12
    if not variance > 1e-20 * (gaps @ gaps):
        raise FitError("The Lewis–Robinson test needs a system with two unequal gaps between failures.")
    return float(total / np.sqrt(variance))


def _normal(method: str, score: float) -> TrendTest:
    p_value = float(2 * special.ndtr(-abs(score)))
    return TrendTest(method, float(score), p_value, "worsening" if score > 0 else "improving")
