"""Where the failures stand on probability paper."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from .. import checks
from ..arrays import Floats
from ..life_data import LifeData
from .risk_table import risk_table
from .survival import survival_curve

RANKS = {
    "bernard": "Bernard's median ranks",
    "exact": "exact median ranks",
    "mean": "mean ranks",
    "kaplan_meier": "Kaplan–Meier positions",
}
_MOST_POINTS = 1_000_000


@dataclass(frozen=True)
class PlottingPositions:
    """One point for each failed unit, or for each step of the Turnbull estimate."""

    time: Floats
    unreliability: Floats
    weight: Floats
    """1, except above a million failures, where a point stands for all the failures at its time."""
    order: Floats | None
    """The place among all units, in time order. None for inspection data, as is `adjusted_order`."""
    adjusted_order: Floats | None
    """Johnson's order among the failures, had no unit been suspended."""
    label: str


def plotting_positions(data: LifeData, *, ranks: str = "bernard") -> PlottingPositions:
    """The estimated share failed at each failure.

    `ranks` is "bernard", "exact", "mean" or "kaplan_meier". Inspection data has no order, so it is
    placed by the Turnbull estimate whatever `ranks` says.
    """
    checks.one_of("ranks", ranks, RANKS)
    return _from_curve(data) if data.has_intervals else _from_orders(data, ranks)


def _from_orders(data: LifeData, ranks: str) -> PlottingPositions:
    table, n = risk_table(data), data.units
    # Johnson's increment changes only where suspensions have left since the failure before.
    left_before = np.append(n, table.at_risk - table.failed)[:-1]
    increment = np.cumprod((1 + left_before) / (1 + table.at_risk))
    previous = np.cumsum(increment * table.failed) - increment * table.failed

    if data.failures > _MOST_POINTS:
        row, within, weight = np.arange(len(table.time)), (table.failed + 1) / 2, table.failed
    else:
        counts = table.failed.astype(int)
        row = np.repeat(np.arange(len(counts)), counts)
        within = np.arange(1.0, len(row) + 1) - (np.cumsum(counts) - counts)[row]
        weight = np.ones(len(row))
    adjusted = previous[row] + increment[row] * within

    if ranks == "kaplan_meier":
        log_before = np.append(0.0, table.log_surviving)[row]
        failed = -np.expm1(log_before + np.log1p(-(within - 0.5) / table.at_risk[row]))
    elif ranks == "exact":
        failed = special.betaincinv(adjusted, n - adjusted + 1, 0.5)
    elif ranks == "mean":
        failed = adjusted / (n + 1)
    else:
        failed = (adjusted - 0.3) / (n + 0.4)
    order = n - table.at_risk[row] + within
    return PlottingPositions(table.time[row], failed, weight, order, adjusted, RANKS[ranks])


def _from_curve(data: LifeData) -> PlottingPositions:
    """The share failed is known at an inspection; a failure at a known time stands at mid-step."""
    curve = survival_curve(data)
    step = np.diff(curve.unreliability, prepend=0.0)
    failed = np.where(curve.start == curve.end, curve.unreliability - step / 2, curve.unreliability)
    on_paper = failed < 1
    weight = np.ones(on_paper.sum())
    label = f"the {curve.method} estimate"
    return PlottingPositions(curve.end[on_paper], failed[on_paper], weight, None, None, label)
