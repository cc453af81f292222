"""The data's own reliability curve."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from reliability_core.errors import FitError
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import Distribution
from reliability_core.life.estimate import Side, Sides, one_sided_levels
from reliability_core.life.notebook import ShownInNotebook
from reliability_core.numerics.arrays import Floats

from .risk_table import reverse_risk_table, risk_table, runs_backward, runs_forward
from .survival_bounds import failed_bounds
from .turnbull import turnbull
from .window import ALL_AGES, Window, among_all_lives, observed_window

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go


@dataclass(frozen=True)
class SurvivalCurve(ShownInNotebook):
    """Reliability falls to `reliability[i]` somewhere from `start[i]` to `end[i]`.

    The two are equal for a failure whose time is known.
    """

    start: Floats
    end: Floats
    unreliability: Floats
    method: str
    window: Window = ALL_AGES
    """A truncated sample shows only the lives that end between these ages, and the curve is theirs."""
    confidence: float = field(default=0.9, kw_only=True)
    sides: Sides = field(default="two", kw_only=True)
    data: LifeData | None = field(default=None, kw_only=True, repr=False, compare=False)
    model: Distribution | None = field(default=None, kw_only=True, repr=False, compare=False)

    @property
    def reliability(self) -> Floats:
        return 1 - self.unreliability

    @property
    def lower(self) -> Floats | None:
        """Of the reliability after each step. None where that side was not asked for."""
        return self._bounds.get("lower")

    @property
    def upper(self) -> Floats | None:
        return self._bounds.get("upper")

    @cached_property
    def _bounds(self) -> dict[Side, Floats]:
        """Left until they are read, since most uses of a curve need none."""
        if self.data is None:
            raise FitError("This curve was saved without its data. Make it again with survival_curve.")
        failed = failed_bounds(self.data, one_sided_levels(self.confidence, self.sides))
        if self.model is not None:
            window = _within_window(self.data).window
            failed = {side: among_all_lives(shares, window, self.model) for side, shares in failed.items()}
        return {side: 1 - np.minimum(shares, 1.0) for side, shares in failed.items()}

    def summary(self) -> pd.DataFrame:
        """A row for each step: its `start` and `end`, and the `reliability` after it with its bounds."""
        from reliability_core.views import notebook

        return notebook.curve_frame(self)

    def plot(self) -> go.Figure:
        """The steps, with their bounds."""
        from reliability_core.views import notebook

        return notebook.curve_figure(self)


def survival_curve(
    data: LifeData, *, model: Distribution | None = None, confidence: float = 0.9, sides: Sides = "two"
) -> SurvivalCurve:
    """Estimate reliability with no model: Kaplan–Meier's curve, or Turnbull's for inspection data.

    Units that entered late are at risk only from then on. Failures seen only before a cut-off get
    the same product taken backwards (Lynden-Bell), and any other truncation gets Turnbull's.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.
    model : Distribution, optional
        For the lives that truncation hid. With it, the curve is that of all units. Its bounds take the
        model as known.
    confidence : float, default 0.9
        The level of the interval, or of the one bound, at each step taken alone.
    sides : {"two", "lower", "upper"}, default "two"
        The bounds to give.

    Returns
    -------
    SurvivalCurve
        Its `reliability` falls between each `start` and `end`, with the bounds `lower` and `upper`. It
        names its `method`.

    Raises
    ------
    FitError
        If Turnbull's iteration does not converge.

    Examples
    --------
    >>> import reliability_core as rc
    >>> curve = rc.survival_curve(rc.LifeData.from_times([10, 30], suspensions=[20, 40]))
    >>> curve.method, curve.reliability.round(3).tolist()
    ('Kaplan–Meier', [0.75, 0.375])
    >>> curve.lower.round(3).tolist()
    [0.223, 0.029]
    """
    data = as_life_data(data)
    one_sided_levels(confidence, sides)
    curve = replace(_within_window(data), confidence=confidence, sides=sides, data=data)
    if model is None or curve.window == ALL_AGES:
        return curve
    failed = np.minimum(among_all_lives(curve.unreliability, curve.window, model), 1.0)
    return replace(curve, unreliability=failed, window=ALL_AGES, model=model)


def _within_window(data: LifeData) -> SurvivalCurve:
    if runs_forward(data):
        table = risk_table(data)
        failed = -np.expm1(table.log_surviving)
        return SurvivalCurve(table.time, table.time, failed, "Kaplan–Meier", observed_window(data))
    if runs_backward(data):
        table = reverse_risk_table(data)
        time, failed = table.time[::-1], np.append(1.0, table.surviving[:-1])[::-1]
        return SurvivalCurve(time, time, failed, "Lynden-Bell", observed_window(data))
    estimate = turnbull(data)
    failed = np.minimum(np.cumsum(estimate.mass), 1.0)
    failed[-1] = 1.0
    seen = np.isfinite(estimate.end)
    return SurvivalCurve(estimate.start[seen], estimate.end[seen], failed[seen], "Turnbull", estimate.window)
