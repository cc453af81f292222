"""The mean cumulative function: the failures that a system has had by each age, with no model."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.life import checks, formatting
from reliability_core.life.estimate import Estimate, Sides, one_sided_levels
from reliability_core.life.repair_log import RepairLog, as_repair_log
from reliability_core.numerics.arrays import Floats, Indices, Numbers, ignore_float_errors, plain

_ROUNDING = 1e-10


@dataclass(frozen=True)
class CumulativeSteps:
    """An entry for each age at which there are failures."""

    age: Floats
    failures: Floats
    watched: Floats
    mean: Floats
    standard_error: Floats


def mean_cumulative(
    log: RepairLog, ages: Numbers, *, confidence: float = 0.9, sides: Sides = "two"
) -> Estimate:
    """Estimate the mean number of failures that a system has had by each age.

    The bounds are Lawless and Nadeau's, which allow for systems that differ. They need many systems.

    Parameters
    ----------
    log : RepairLog
        The failures, and the ages at which each system was watched.
    ages : float or array_like
        From 0 to the last age watched.
    confidence : float, default 0.9
        The level of the interval, or of the one bound, at each age taken alone.
    sides : {"two", "lower", "upper"}, default "two"
        The bounds to give.

    Returns
    -------
    Estimate
        One system has no bounds. They are open at an age by which the systems show no spread.

    Raises
    ------
    FitError
        If an age is beyond the log, or the log does not say when the failures came.

    Examples
    --------
    >>> import reliability_core as rc
    >>> log = rc.RepairLog(["A", "A", "A", "B"], [120, 410, 500, 450], ["failure", "failure", "end", "end"])
    >>> rc.mean_cumulative(log, [100, 200, 450]).value.tolist()
    [0.0, 0.5, 1.0]
    """
    log, ages = as_repair_log(log), checks.not_negative("the age", ages)
    if np.any(ages > log.last_age):
        raise FitError(
            f"No system was watched beyond {formatting.with_unit(log.last_age, log.unit, 6)}. To go further, "
            "use fit_power_law."
        )
    return at_ages(log, cumulative_steps(log), ages, confidence, sides)


@ignore_float_errors
def at_ages(
    log: RepairLog, steps: CumulativeSteps, ages: Numbers, confidence: float, sides: Sides
) -> Estimate:
    levels, passed = one_sided_levels(confidence, sides), np.searchsorted(steps.age, ages, side="right")
    mean, error = (np.append(0.0, values)[passed] for values in (steps.mean, steps.standard_error))
    if len(log.names) == 1:
        return Estimate(plain(mean), None, None, confidence, sides, "none")
    ends = {}
    for side, level in levels.items():
        sign, open_end = (-1, 0.0) if side == "lower" else (1, np.inf)
        ends[side] = plain(
            np.where(error > 0, mean * np.exp(sign * special.ndtri(level) * error / mean), open_end)
        )
    return Estimate(plain(mean), ends.get("lower"), ends.get("upper"), confidence, sides, "Lawless–Nadeau")


def cumulative_steps(log: RepairLog) -> CumulativeSteps:
    _require_common_ages(log)
    rows, windows = log.failure_rows, log.windows
    ages, step = np.unique(rows.age, return_inverse=True)
    # Each window covers the steps from `opens` to before `closes`.
    opens = np.where(windows.start > 0, np.searchsorted(ages, windows.start, side="right"), 0)
    np.minimum.at(opens, rows.window, step)
    closes = np.searchsorted(ages, windows.end, side="right")
    watched = _running_total(opens, 1.0, len(ages)) - _running_total(closes, 1.0, len(ages))
    failures = np.bincount(step, rows.count, len(ages)).astype(float)

    # System i's term of the variance is (own[i] - shared)² while it is watched, and own[i]² while it is not.
    # `own` changes only at its own events, so the sum over systems needs no table of ages by systems.
    shared = np.append(0.0, np.cumsum(failures / watched**2))
    every = np.arange(len(opens))
    window = np.concatenate([every, rows.window, every])
    order = np.argsort(window, kind="stable")
    at = np.concatenate([opens, step, closes])[order]
    change = np.concatenate([shared[opens], rows.count / watched[step], -shared[closes]])[order]
    kind = np.repeat([-1, 0, 1], [len(every), len(step), len(every)])[order]
    system, total = windows.system[window[order]], np.cumsum(change)
    own = total - (total - change)[np.searchsorted(system, system)]
    before = own - change
    squares = _running_total(at, own**2 - before**2, len(ages))
    while_watched = _running_total(at, own * (kind < 1) - before * (kind > -1), len(ages))
    variance = squares - 2 * shared[1:] * while_watched + watched * shared[1:] ** 2
    error = np.sqrt(np.where(variance > _ROUNDING * squares, variance, 0.0))
    return CumulativeSteps(ages, failures, watched, np.cumsum(failures / watched), error)


def _running_total(steps: Indices, changes: Numbers, size: int) -> Floats:
    return np.cumsum(np.bincount(steps, np.broadcast_to(changes, steps.shape), size + 1), dtype=float)[:size]


def _require_common_ages(log: RepairLog) -> None:
    if log.since is None:
        return
    edges = np.unique([log.since, log.age])
    if np.any(np.searchsorted(edges, log.age) - np.searchsorted(edges, log.since) > 1):
        raise FitError(
            "A mean cumulative function needs the age at each failure, or counts over the same periods of "
            "age for every system."
        )
