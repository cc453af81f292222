"""The data's own reliability curve."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..life_data import LifeData
from .risk_table import risk_table
from .turnbull import turnbull


@dataclass(frozen=True)
class SurvivalCurve:
    """Reliability falls to `reliability[i]` somewhere from `start[i]` to `end[i]`.

    The two are equal for a failure whose time is known.
    """

    start: Floats
    end: Floats
    unreliability: Floats
    method: str

    @property
    def reliability(self) -> Floats:
        return 1 - self.unreliability


def survival_curve(data: LifeData) -> SurvivalCurve:
    """Kaplan–Meier's estimate, or Turnbull's where failures were found at inspections."""
    if not data.has_intervals:
        table = risk_table(data)
        return SurvivalCurve(table.time, table.time, -np.expm1(table.log_surviving), "Kaplan–Meier")
    estimate = turnbull(data)
    failed = np.cumsum(estimate.mass)
    failed[-1] = 1.0
    seen = np.isfinite(estimate.end)
    return SurvivalCurve(estimate.start[seen], estimate.end[seen], failed[seen], "Turnbull")
