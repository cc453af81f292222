"""The times between failures as lives, where each repair makes the item new."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.life import checks, formatting
from reliability_core.life.data import LifeData
from reliability_core.life.repair_log import RepairLog, as_repair_log
from reliability_core.life.source import Source
from reliability_core.numerics.arrays import Floats, Indices

from .machines import compare_machines
from .trend import completed_gaps, require_ages, trend_test

_FEWEST_PAIRS = 8


@dataclass(frozen=True)
class Condition:
    """`p_value` is None where the log is too small to test it."""

    name: str
    p_value: float | None
    holds: bool


@dataclass(frozen=True)
class Gaps:
    data: LifeData
    """The gaps whatever the conditions say, by system. A gap that is still open is a suspension."""
    conditions: tuple[Condition, ...]

    @property
    def failed(self) -> tuple[str, ...]:
        return tuple(condition.name for condition in self.conditions if not condition.holds)


def gaps_as_lives(log: RepairLog, *, significance: float = 0.05) -> Gaps:
    """Turn the times between failures into life data, and test whether they can be taken so.

    No log can show the first condition: that each repair renews the item, as with one part in one position.

    Parameters
    ----------
    log : RepairLog
        With an age for each failure.
    significance : float, default 0.05
        Of each test.

    Returns
    -------
    Gaps
        With the `data`, and the `conditions` "no trend", "independent gaps" and "alike systems". Any that
        `failed` is a doubt in the data's source.

    Raises
    ------
    FitError
        If the failures were counted by period, or no gap has a known beginning.

    Examples
    --------
    >>> import reliability_core as rc
    >>> gaps = rc.gaps_as_lives(rc.RepairLog("seal", [100, 250, 330, 480, 500], ["failure"] * 4 + ["end"]))
    >>> gaps.data.lower.tolist(), gaps.failed
    ([100.0, 150.0, 80.0, 150.0, 20.0], ())
    """
    log, significance = as_repair_log(log), checks.between("the significance", significance, 0, 1)
    require_ages(log, "Taking gaps as lives")
    # Where the ages are only the log's own days, no system is known to have been new at 0.
    gaps, window = completed_gaps(log, from_new=log.clock != "log")
    windows, rows = log.windows, log.failure_rows
    renewed = np.where((windows.start == 0) & (log.clock != "log"), 0.0, np.nan)
    np.fmax.at(renewed, rows.window, rows.age)
    running = np.flatnonzero(windows.end > renewed)
    if not len(gaps) + len(running):
        raise FitError("No gap has a known beginning: no system was seen from new, or from a failure.")
    found = {"no trend": None, "independent gaps": _serial_p_value(gaps, window), "alike systems": None}
    with suppress(FitError):
        found["no trend"] = trend_test(log, method="lewis_robinson").p_value
    with suppress(FitError):
        found["alike systems"] = compare_machines(log).p_value
    conditions = tuple(Condition(name, p, p is None or p >= significance) for name, p in found.items())
    doubts = [
        f"These are the gaps between a log's failures. As lives they need {each.name}, which the log rejects "
        f"({formatting.p_value(each.p_value, significance)})."
        for each in conditions
        if each.p_value is not None and not each.holds
    ]
    data = LifeData(
        np.append(gaps, (windows.end - renewed)[running]),
        np.append(gaps, np.full(len(running), np.inf)),
        unit=log.unit,
        columns={"System": np.array(log.names, dtype=object)[windows.system[np.append(window, running)]]},
        source=Source(log.source.name, credit=log.source.credit, doubts=(*log.source.doubts, *doubts)),
    )
    return Gaps(data, conditions)


def _serial_p_value(gaps: Floats, window: Indices) -> float | None:
    """Of the rank correlation between each gap and the next in its window."""
    follows = np.diff(window) == 0
    _, index, ties = np.unique(gaps, return_inverse=True, return_counts=True)
    if follows.sum() < _FEWEST_PAIRS or len(ties) < 2:
        return None
    ranks = (np.cumsum(ties) - ties / 2)[index] - len(gaps) / 2
    correlation = np.mean((ranks[1:] * ranks[:-1])[follows]) / np.mean(ranks**2)
    return float(2 * special.ndtr(-abs(correlation + 1 / (len(gaps) - 1)) * np.sqrt(follows.sum())))
