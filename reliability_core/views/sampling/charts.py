"""Pictures of many samples from a known truth."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from reliability_core.inference.sampling.experiments import BoundsExperiment
from reliability_core.life.distributions import Distribution
from reliability_core.numerics.arrays import Floats
from reliability_core.views.charts import style
from reliability_core.views.charts.paper import Paper

_TIME = "Time (hours)"


def scattered_lines(truth: Distribution, lines: Sequence[Distribution]) -> go.Figure:
    shares = [0.01, 0.99]
    paper = Paper.around(truth.paper(), [truth.quantile(shares)], [shares])
    times = paper.times(24)
    # One trace with gaps draws far faster than a hundred.
    x = np.tile(np.append(times, np.nan), len(lines))
    y = np.ravel([np.append(paper.y(line.unreliability(times)), np.nan) for line in lines])
    faint = {
        "line": {"color": style.tint(style.BLUE, 0.3), "width": 1},
        "hoverinfo": "skip",
        "hovertemplate": None,
    }
    traces = [
        style.line(x, y, "Each sample's fit") | faint,
        style.line(times, paper.y(truth.unreliability(times)), "Truth", style.RED)
        | {"hovertemplate": None, "hoverinfo": "skip"},
    ]
    return style.figure(traces, paper.time_axis(_TIME), paper.share_axis(400), height=400)


def interval_panels(tried: BoundsExperiment, names: Mapping[str, str], title: str) -> go.Figure:
    """A panel for each method, with a vertical stroke for each sample's interval."""
    low, high = _axis_range(tried)
    traces: list[style.Trace] = []
    layout: dict[str, Any] = {"annotations": [], "shapes": [style.rule(y=tried.true_life)]}
    for panel, (method, lives) in enumerate(tried.lives.items()):
        missed = np.logical_or(tried.too_high(method), tried.too_low(method))
        ends = np.clip(
            [[low if e.lower is None else e.lower, high if e.upper is None else e.upper] for e in lives],
            low,
            high,
        )
        place = panel + 0.04 + 0.92 * np.linspace(0, 1, len(lives))
        for name, chosen, hue, width in (
            ("Holds", ~missed, style.GREY, 0.7),
            ("Misses", missed, style.RED, 1.8),
        ):
            x = np.repeat(place[chosen], 3)
            y = np.column_stack([ends[chosen], np.full(chosen.sum(), np.nan)]).ravel()
            stroke = {"line": {"color": hue, "width": width}, "hoverinfo": "skip", "hovertemplate": None}
            traces.append(style.line(x, y, name if panel == 0 else "") | stroke)
    labels = [
        f"{names[method]}<br>{sum(tried.too_high(method))} too high<br>{sum(tried.too_low(method))} too low"
        for method in tried.lives
    ]
    x_axis = style.axis(
        "",
        0,
        len(labels),
        tickvals=np.arange(len(labels)) + 0.5,
        ticktext=labels,
        showgrid=False,
        tickangle=0,
    )
    y_axis = (style.log_axis if low > 0 else style.axis)(title, low, high)
    return style.figure(traces, x_axis, y_axis, height=400, **layout)


def remaining_life(times: Floats, curves: Mapping[str, Floats]) -> go.Figure:
    """The exponential's curves coincide, so each is drawn thinner than the one under it."""
    traces = []
    for index, (name, reliability) in enumerate(curves.items()):
        look = {"color": style.colour(index), "width": 6 - 2 * index}
        traces.append(style.line(times, reliability, name) | {"line": look})
    return style.figure(
        traces, style.axis("Further time (hours)"), style.percent_axis("Still working", 0, 1.02)
    )


def spacing_bars(tests: Mapping[str, tuple[Floats, Floats]]) -> go.Figure:
    """For each kind of test, the simulated mean gaps as bars and the expected ones as a line."""
    traces: list[style.Trace] = []
    for index, (name, (simulated, expected)) in enumerate(tests.items()):
        order, hue = np.arange(1, len(expected) + 1), style.colour(index)
        bars = {
            "type": "bar",
            "x": order,
            "y": simulated,
            "name": name,
            "marker": {"color": style.tint(hue, 0.55)},
        }
        traces += [
            bars | {"hovertemplate": "%{y:,.3~r} hours<extra></extra>"},
            style.line(order, expected, "", hue),
        ]
    x_axis = style.axis("Gap before failure number", showgrid=False, tickformat="d")
    return style.figure(traces, x_axis, style.axis("Mean gap (hours)"), height=380)


def _axis_range(tried: BoundsExperiment) -> tuple[float, float]:
    """A range that shows most intervals whole, on a log axis where it can."""
    ends = [end for lives in tried.lives.values() for e in lives for end in (e.lower, e.value, e.upper)]
    low, high = np.quantile([end for end in ends if end is not None and np.isfinite(end)], [0.03, 1.0])
    truth = tried.true_life
    if low < 0:
        return low, max(high, 1.1 * truth)
    return float(np.clip(low, truth / 300, truth / 1.05)), float(
        np.clip(1.1 * high, truth * 1.05, truth * 100)
    )
