"""Failures in time order, with the units at risk: the start of ranks and of Kaplan–Meier."""

from dataclasses import dataclass

import numpy as np

from reliability_core.life.data import LifeData
from reliability_core.numerics.arrays import Floats, tally

from .window import windows


@dataclass(frozen=True)
class RiskTable:
    """One entry for each distinct failure time."""

    time: Floats
    failed: Floats
    at_risk: Floats
    """Units at or after this time: at equal times, failures come before suspensions."""

    @property
    def surviving(self) -> Floats:
        """The Kaplan–Meier reliability just after each time."""
        return np.exp(self.log_surviving)

    @property
    def log_surviving(self) -> Floats:
        with np.errstate(divide="ignore"):
            return np.cumsum(np.log1p(-self.failed / self.at_risk))

    @property
    def greenwood(self) -> Floats:
        """The variance of `log_surviving`."""
        with np.errstate(divide="ignore"):
            return np.cumsum(self.failed / (self.at_risk * (self.at_risk - self.failed)))


def risk_table(data: LifeData) -> RiskTable:
    """For data with only failures and suspensions. A unit is at risk once it has passed its entry."""
    data = data.informative
    times, leaving = tally(data.lower, data.count)
    failure_times, failed = tally(data.lower[data.is_exact], data.count[data.is_exact])
    at_risk = np.cumsum(leaving[::-1])[::-1]
    if data.truncated_below is not None:
        entry = data.truncated_below
        # A unit seen from new, or one that failed as it came, is at risk at that very age.
        at_once = (entry == 0) | (entry == data.upper)
        joins = np.where(at_once, np.searchsorted(times, entry), np.searchsorted(times, entry, side="right"))
        at_risk -= data.units - np.cumsum(np.bincount(joins, data.count, len(times) + 1))[:-1]
    return RiskTable(failure_times, failed, at_risk[np.searchsorted(times, failure_times)])


def runs_forward(data: LifeData) -> bool:
    """Whether `risk_table` suits the data."""
    return not data.has_intervals and data.truncated_above is None


def runs_backward(data: LifeData) -> bool:
    """Whether `reverse_risk_table` does."""
    timed = not (data.has_intervals or data.suspensions)
    return timed and data.truncated_above is not None and data.truncated_below is None


def reverse_risk_table(data: LifeData) -> RiskTable:
    """For failures seen only if they came by a cut-off: latest first, with time running backwards.

    At risk are the units that failed by then and would have been seen had they failed then.
    """
    data = data.informative
    times, failed = tally(data.lower, data.count)
    unseen_from = np.searchsorted(times, windows(data)[1], side="right")
    at_risk = np.cumsum(failed - np.bincount(unseen_from, data.count, len(times) + 1)[:-1])
    return RiskTable(times[::-1], failed[::-1], at_risk[::-1])
