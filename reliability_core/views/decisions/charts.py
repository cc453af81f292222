"""A figure against the thing to be decided, a forecast by period, and stress over strength."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import plotly.graph_objects as go

from reliability_core.life import formatting
from reliability_core.life.distributions import Distribution
from reliability_core.life.estimate import Estimate
from reliability_core.numerics.arrays import Floats, ignore_float_errors
from reliability_core.views import wording
from reliability_core.views.charts import style

HEIGHT = 400


@dataclass(frozen=True)
class DecisionCurve:
    """One curve, with the places and levels on it that the answer speaks of."""

    name: str
    x: Floats
    y: Floats | None
    band: Estimate | None = None
    marks: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    levels: Mapping[str, float] = field(default_factory=dict)


def decision_chart(
    curve: DecisionCurve, x_axis: style.Axis, y_axis: style.Axis, *, height: int = HEIGHT
) -> go.Figure:
    """Both axes must have a range."""
    low, high = y_axis["range"]
    # Far off the chart but finite, so that a curve leaves it at the right slope.
    limits = (1e-300, 1e300) if y_axis.get("type") == "log" else (low - 9 * (high - low), 10 * high - 9 * low)
    traces: list[style.Trace] = []
    if curve.y is not None:
        traces.append(style.line(curve.x, np.clip(curve.y, *limits), curve.name))
    if curve.band is not None and curve.band.method != "fixed":
        lower, upper = (
            None if v is None else np.clip(v, *limits) for v in (curve.band.lower, curve.band.upper)
        )
        traces += style.band(curve.x, lower, upper, _band_name(curve.band))
    for name, level in curve.levels.items():
        if np.isfinite(level):
            traces.append(style.line(curve.x[[0, -1]], [level, level], name, style.GREY, dash="dash"))
    for index, (name, (x, y)) in enumerate(curve.marks.items()):
        if np.isfinite(x) and np.isfinite(y):
            marker = {"color": style.colour(index + 1), "symbol": style.SYMBOLS[2 * index], "size": 12}
            traces.append(style.points(x, y, name, marker=marker, cliponaxis=False))
    return style.figure(traces, x_axis, y_axis, height=height)


def forecast_chart(ends: Floats, failures: Estimate, unit: str) -> go.Figure:
    """A bar across each period, and its prediction interval."""
    length = ends[0]
    middles = ends - length / 2
    traces: list[style.Trace] = []
    if failures.value is not None:
        traces.append(
            {
                "type": "bar",
                "name": "Expected",
                "x": middles,
                "y": failures.value,
                "width": 0.86 * length,
                "marker": {"color": style.tint(style.BLUE, 0.55)},
                "customdata": np.arange(1, len(ends) + 1),
                "hovertemplate": "Period %{customdata}: %{y:,.4~r}<extra></extra>",
            }
        )
    # Gaps part the whiskers, so that they are one trace.
    sides = [side for side in (failures.lower, failures.upper) if side is not None]
    y = np.column_stack([*sides, np.full(len(ends), np.nan)]).ravel()
    name = f"{formatting.level(failures.confidence)} prediction {'interval' if len(sides) == 2 else 'bound'}"
    cap = {
        "symbol": "line-ew",
        "size": 9 if len(ends) < 40 else 3,
        "line": {"color": style.ORANGE, "width": 2},
    }
    whiskers = style.line(np.repeat(middles, len(sides) + 1), y, name, style.ORANGE)
    traces.append(whiskers | {"mode": "lines+markers", "marker": cap})
    x_axis = style.axis(f"Time from now ({unit})", 0, ends[-1], showgrid=False)
    y_axis = style.axis("Failures in the period", rangemode="tozero")
    return style.figure(traces, x_axis, y_axis, height=HEIGHT, showlegend=True)


@ignore_float_errors
def overlap_chart(stress: Distribution, strength: Distribution, title: str) -> go.Figure:
    """The two densities, with the area under both shaded."""
    both = (stress, strength)
    own = [d.quantile(np.linspace(0.001, 0.995, 200) * d.unreliability(1e300)) for d in both]
    low, high = min(x[0] for x in own), max(x[-1] for x in own)
    # Failures happen within reach of the stress, which a broad strength would squeeze against the axis.
    high = min(high, low + 5 * (max(own[0][-1], own[1][0]) - low))
    margin = 0.05 * (high - low)
    start = max(low - margin, 0.0) if low >= 0 else low - margin
    x = np.unique(np.concatenate([np.linspace(start, high + margin, 300), *own]))
    x = x[x <= high + margin]
    # A density can be infinite where it starts, which would flatten the rest.
    top = 1.12 * max(np.max(d.density(values[20:])) for d, values in zip(both, own, strict=True))
    load, capacity = (np.minimum(d.density(x), 5 * top) for d in both)
    shading = {"fill": "tozeroy", "fillcolor": style.tint(style.RED, 0.45), "line": {"width": 0}}
    traces = [
        style.line(x, load, "Stress", style.ORANGE, dash="dash"),
        style.line(x, capacity, "Strength"),
        style.line(x, np.minimum(load, capacity), "Overlap") | shading,
    ]
    return style.figure(traces, style.axis(title, x[0], x[-1]), style.axis("Density", 0, top), height=HEIGHT)


def _band_name(band: Estimate) -> str:
    return wording.band_name(band.confidence, band.sides)
