"""Failures in time order, with the units at risk: the start of ranks and of Kaplan–Meier."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..life_data import LifeData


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


def risk_table(data: LifeData) -> RiskTable:
    """For data with only failures and suspensions."""
    data = data.informative
    times, index = np.unique(data.lower, return_inverse=True)
    leaving = np.bincount(index, data.count).astype(float)
    failed = np.bincount(index, data.count * data.is_exact).astype(float)
    at_risk = np.cumsum(leaving[::-1])[::-1]
    return RiskTable(times[failed > 0], failed[failed > 0], at_risk[failed > 0])
