"""Pointwise bounds on the data's own curve: normal on the scale of ln(-ln R), so they stay within 0 and 1."""

from collections.abc import Mapping

import numpy as np
from scipy import linalg, special

from reliability_core.errors import FitError
from reliability_core.life.data import LifeData
from reliability_core.life.estimate import Side
from reliability_core.numerics.arrays import Floats, ignore_float_errors

from .risk_table import reverse_risk_table, risk_table, runs_backward, runs_forward
from .turnbull import turnbull

# The information matrix has a row and a column for each step.
_MOST_TURNBULL_STEPS = 4000


@ignore_float_errors
def failed_bounds(data: LifeData, levels: Mapping[Side, float]) -> dict[Side, Floats]:
    """The share failed after each step that goes with each side's bound on reliability."""
    scores = {side: special.ndtri(level) * (1 if side == "lower" else -1) for side, level in levels.items()}
    if not runs_forward(data) and runs_backward(data):
        # With time reversed, it is the share failed that is a Kaplan–Meier product.
        table = reverse_risk_table(data)
        logs = {side: _moved(table.log_surviving, table.greenwood, -z) for side, z in scores.items()}
        return {side: np.exp(np.append(0.0, log[:-1]))[::-1] for side, log in logs.items()}
    if runs_forward(data):
        table = risk_table(data)
        log, variance = table.log_surviving, table.greenwood
    else:
        log, variance = _turnbull_logs(data)
    return {side: -np.expm1(_moved(log, variance, z)) for side, z in scores.items()}


def _moved(log: Floats, variance: Floats, score: float) -> Floats:
    """A log share, lowered by `score` standard errors."""
    moved = log * np.exp(score * np.sqrt(variance) / -log)
    ended = log == -np.inf
    # At 0 the curve has no spread. The true one only falls, so the last upper bound still holds.
    moved[ended] = -np.inf if score >= 0 else np.append(0.0, moved[~ended])[-1]
    return moved


def _turnbull_logs(data: LifeData) -> tuple[Floats, Floats]:
    """ln R after each step, and its variance from the observed information."""
    estimate = turnbull(data)
    if (steps := len(estimate.mass)) > _MOST_TURNBULL_STEPS:
        raise FitError(
            f"This Turnbull curve has {steps:,} steps, and bounds are given for at most "
            f"{_MOST_TURNBULL_STEPS:,}. Round the times, or fit a distribution."
        )
    surviving = np.append(np.cumsum(estimate.mass[::-1])[::-1][1:], 0.0)
    try:
        root = linalg.cholesky(estimate.information(), lower=True)
    except linalg.LinAlgError:
        raise FitError("These intervals leave the Turnbull curve too loose to have bounds.") from None
    variance = np.sum(linalg.solve_triangular(root, np.eye(steps - 1), lower=True) ** 2, axis=0)
    seen = np.isfinite(estimate.end)
    return np.log(surviving)[seen], (np.append(variance, 0.0) / surviving**2)[seen]
