"""Where the failures stand on probability paper."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from reliability_core.life import checks, formatting
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import Distribution
from reliability_core.numerics.arrays import Floats

from .risk_table import RiskTable, reverse_risk_table, risk_table, runs_backward, runs_forward
from .survival import survival_curve
from .window import ALL_AGES, Window, among_all_lives, observed_window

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
    """The place among all units, in time order. None for inspection or truncated data, as is the next."""
    adjusted_order: Floats | None
    """Johnson's order among the failures, had no unit been suspended."""
    label: str
    window: Window = ALL_AGES
    """The shares are of the lives that end between these ages: all, unless the sample is truncated."""


def plotting_positions(
    data: LifeData, *, ranks: str = "bernard", model: Distribution | None = None
) -> PlottingPositions:
    """Estimate the share failed at each failure, for a probability plot.

    Inspection data has no order, so it is placed by the Turnbull estimate whatever `ranks` says.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.
    ranks : {"bernard", "exact", "mean", "kaplan_meier"}, default "bernard"
        The formula for the plotting positions.
    model : Distribution, optional
        A truncated sample gives shares of the lives inside its `window`. With a model for the lives outside
        it, they become shares of all units (Meeker and Escobar's adjustment).

    Returns
    -------
    PlottingPositions
        With the arrays `time`, `unreliability`, `order` and `adjusted_order`, and a `label`.

    Examples
    --------
    >>> import reliability_core as rc
    >>> points = rc.plotting_positions(rc.LifeData.from_times([10, 20, 30]), ranks="mean")
    >>> points.unreliability.tolist()
    [0.25, 0.5, 0.75]
    """
    data = as_life_data(data)
    checks.one_of("ranks", ranks, RANKS)
    if runs_forward(data):
        points = _from_orders(data, risk_table(data), ranks)
    elif runs_backward(data):
        mirror = _from_orders(data, reverse_risk_table(data), ranks)
        failed = np.maximum(1 - mirror.unreliability[::-1], np.finfo(float).tiny)
        points = replace(mirror, time=mirror.time[::-1], unreliability=failed, weight=mirror.weight[::-1])
    else:
        points = _from_curve(data)
    return _for_truncation(points, data.unit, model) if data.is_truncated else points


def _for_truncation(
    points: PlottingPositions, unit: str | None, model: Distribution | None
) -> PlottingPositions:
    start, end = points.window
    failed, label = points.unreliability, f"{points.label} allowing for truncation"
    if points.window != ALL_AGES:
        limits = [("before", start)] * (start > 0) + [("after", end)] * (end < np.inf)
        unseen = " and ".join(f"{side} {formatting.with_unit(age, unit)}" for side, age in limits)
        if model is None:
            label += f", leaving out the unseen failures {unseen}"
        else:
            label += f", with the unseen failures {unseen} taken from the fitted {model.label} model"
            failed = among_all_lives(failed, points.window, model)
    failed = np.clip(failed, np.finfo(float).tiny, np.nextafter(1.0, 0.0))
    window = points.window if model is None else ALL_AGES
    return PlottingPositions(points.time, failed, points.weight, None, None, label, window)


def _from_orders(data: LifeData, table: RiskTable, ranks: str) -> PlottingPositions:
    n: float = data.units
    if data.is_truncated:
        # The units seen are the survivors of more: enough that the last rank stays among them.
        n = max(n, np.exp(min(-np.log1p(-table.failed / (1 + table.at_risk)).sum(), 30)) - 1)
    # Johnson's increment changes only where units have left or come since the failure before.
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
    adjusted = np.minimum(previous[row] + increment[row] * within, n)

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
    return PlottingPositions(
        table.time[row], failed, weight, order, adjusted, RANKS[ranks], observed_window(data)
    )


def _from_curve(data: LifeData) -> PlottingPositions:
    """The share failed is known at an inspection; a failure at a known time stands at mid-step."""
    curve = survival_curve(data)
    step = np.diff(curve.unreliability, prepend=0.0)
    failed = np.where(curve.start == curve.end, curve.unreliability - step / 2, curve.unreliability)
    on_paper = failed < 1
    weight = np.ones(on_paper.sum())
    label = f"the {curve.method} estimate"
    return PlottingPositions(curve.end[on_paper], failed[on_paper], weight, None, None, label, curve.window)
