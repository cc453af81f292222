"""The data's own reliability curve."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliability_core.inference.nonparametric import SurvivalCurve
from reliability_core.inference.nonparametric.window import ALL_AGES
from reliability_core.life import formatting
from reliability_core.numerics.arrays import Floats
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Section
from reliability_core.views.charts import style

from .display import shown_table
from .shared import doubts


def curve_frame(curve: SurvivalCurve) -> pd.DataFrame:
    names = ("start", "end", "reliability", "lower", "upper")
    return pd.DataFrame({name: getattr(curve, name) for name in names}, dtype=float)


def curve_figure(curve: SurvivalCurve) -> go.Figure:
    """Where the data cannot say when within an interval units failed, the step slopes across it."""
    bounds, data = (curve.lower, curve.upper), curve.data
    assert data is not None
    until = max(data.longest_time, curve.end.max(initial=0.0))
    kept = style.thinned(curve.end, curve.unreliability)
    times = np.concatenate(
        [[curve.window[0]], np.column_stack([curve.start, curve.end])[kept].ravel(), [until]]
    )

    def steps(after: Floats) -> Floats:
        return np.repeat(np.append(1.0, after[kept]), 2)

    # Before the first failure the method has no bounds, and a band of no width would claim certainty.
    lower, upper = (None if side is None else steps(side)[2:] for side in bounds)
    traces = style.band(times[2:], lower, upper, _bounds_name(curve)) if len(curve.end) else []
    traces.append(style.line(times, steps(curve.reliability), curve.method))
    x_axis = style.axis(f"Time ({data.unit or formatting.UNKNOWN_UNIT})", 0, 1.02 * until)
    return style.figure(traces, x_axis, style.percent_axis("Reliability"))


def curve_display(curve: SurvivalCurve) -> Section:
    frame, data = curve_frame(curve), curve.data
    assert data is not None
    if (curve.start == curve.end).all():
        frame = frame.drop(columns="start").rename(columns={"end": "time"})
    found = doubts([data])
    if curve.window != ALL_AGES:
        start, end = (formatting.number(age) for age in curve.window)
        ages = f"after {start}" if curve.window[1] == np.inf else f"from {start} to {end}"
        found.append(Caution(f"The data is truncated: this is the curve of the lives that end {ages}."))
    table = shown_table(frame, f"{_bounds_name(curve)}, for each step taken alone.")
    return Section(f"{curve.method} curve. {wording.totals(data)}", blocks=[table, *found])


def _bounds_name(curve: SurvivalCurve) -> str:
    kind = "bounds" if curve.sides == "two" else f"{curve.sides} bound"
    return f"{formatting.level(curve.confidence)} {kind}"
