"""The colours, axes and traces that every chart is made of.

Traces are plain dictionaries, checked once when `figure` builds them. Colours suit light and dark
backgrounds alike, so a figure needs no knowledge of the theme. Every function here escapes the text
that it is given.
"""

import html
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import plotly.graph_objects as go

from reliability_core.life import formatting
from reliability_core.life.formatting import round_number
from reliability_core.numerics.arrays import Floats, Mask, Numbers, ignore_float_errors

Trace: TypeAlias = dict[str, Any]
Axis: TypeAlias = dict[str, Any]

# After Okabe and Ito: told apart under every common colour blindness.
BLUE, ORANGE, GREEN, PINK, RED, SKY = "#1F83C4", "#E08A00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9"
GREY = "#858C96"
GRID = "rgba(133,140,150,0.22)"
FAINT_GRID = "rgba(133,140,150,0.10)"
COLOURS = (BLUE, ORANGE, GREEN, PINK, RED, SKY, GREY)
LEVEL_HUES = (GREEN, ORANGE, PINK, GREY, SKY)
"""For a test's stress levels. Blue is kept for the use stress, and red for its B-life."""
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross")
DASHES = ("solid", "dash", "dashdot", "longdash", "dot")

MOST_POINTS = 2000
MARGIN = {"l": 10, "r": 14, "t": 30, "b": 10}


def text(words: str) -> str:
    """Plotly renders tags, and hover templates expand %{...}."""
    return html.escape(words, quote=False).replace("%{", "%&#123;")


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def tint(hex_colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(hex_colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def figure(traces: Sequence[Trace], x: Axis, y: Axis, *, height: int = 340, **layout: Any) -> go.Figure:
    """Users' text in `layout` must go through `text`."""
    defaults = {
        "xaxis": x,
        "yaxis": y,
        "height": height,
        "template": {},
        "margin": MARGIN,
        "legend": {"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom", "traceorder": "normal"},
        "hovermode": "closest",
    }
    return go.Figure(list(traces), defaults | layout)


def axis(title: str, low: float | None = None, high: float | None = None, **more: Any) -> Axis:
    """Linear, over the data unless both ends are given."""
    base = {
        "title": {"text": text(title)},
        "showgrid": True,
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        "separatethousands": True,
        "exponentformat": "power",
        "minexponent": 5,
    }
    return base | ({} if low is None or high is None else {"range": [low, high]}) | more


def percent_axis(title: str, low: float | None = None, high: float | None = None) -> Axis:
    """For shares from 0 to 1."""
    return axis(title, low, high, tickformat=".6~%")


@ignore_float_errors
def log_axis(title: str, low: float, high: float) -> Axis:
    """Labelled with whole numbers as the pages write them. Annotations on it take log10 of the value."""
    ends = np.log10([low, high])
    decades = np.arange(np.floor(ends[0]), np.ceil(ends[1]) + 1)
    span = ends[1] - ends[0]
    minor: dict[str, Any] = {}
    if span < 0.8:
        step = round_number((high - low) / 6)
        ticks = step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)
    elif span < 1.5:
        ticks = np.outer(10.0**decades, [1, 2, 3, 5, 7]).ravel()
    elif span < 3.2:
        ticks = np.outer(10.0**decades, [1, 2, 5]).ravel()
    else:
        ticks = 10.0 ** decades[:: int(np.ceil(span / 8))]
    if 0.8 <= span < 8:
        between = np.outer(10.0**decades, np.arange(2, 10)).ravel()
        minor = {"tickvals": between.tolist(), "showgrid": True, "gridcolor": FAINT_GRID}
    labels = [formatting.number(tick, 12) for tick in ticks]
    return axis(title, *ends, type="log", tickvals=ticks.tolist(), ticktext=labels, tickangle=0, minor=minor)


def line(x: Numbers, y: Numbers, name: str, hue: str = BLUE, *, dash: str = "solid", **more: Any) -> Trace:
    """An empty name keeps it out of the legend."""
    return _scatter(x, y, name, mode="lines", line={"color": hue, "width": 2.2, "dash": dash}) | more


def points(
    x: Numbers, y: Numbers, name: str, hue: str = BLUE, *, symbol: str = "circle", **more: Any
) -> Trace:
    marker = {"color": hue, "symbol": symbol, "size": 8 if np.size(x) < 150 else 4}
    return _scatter(x, y, name, mode="markers", marker=marker) | more


def band(x: Floats, lower: Floats | None, upper: Floats | None, name: str, hue: str = BLUE) -> list[Trace]:
    """Shaded between two bounds; a dashed line for one."""
    if lower is None or upper is None:
        edge = {"color": hue, "width": 1.4, "dash": "dash"}
        return [_scatter(x, upper if lower is None else lower, name, mode="lines", line=edge)]
    outline = {"color": tint(hue, 0.45), "width": 0.8}
    shading = {"fill": "toself", "fillcolor": tint(hue, 0.14), "hoverinfo": "skip", "hovertemplate": None}
    return [
        _scatter(
            np.append(x, x[::-1]), np.append(lower, upper[::-1]), name, mode="lines", line=outline, **shading
        )
    ]


def rule(*, x: float | None = None, y: float | None = None, hue: str = GREY) -> dict[str, Any]:
    """A dotted line right across the chart, for `figure(shapes=[...])`."""
    place = {"x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper"}
    if x is None:
        place = {"y0": y, "y1": y, "x0": 0, "x1": 1, "xref": "paper"}
    return {"type": "line", "line": {"color": hue, "width": 1.2, "dash": "dot"}, "layer": "below", **place}


def thinned(x: Floats, y: Floats) -> Mask:
    """For drawing only: one point in each cell of a fine grid, so that both tails stay whole."""
    if len(x) <= MOST_POINTS:
        return np.ones(len(x), dtype=bool)
    column, row = (
        ((v - v.min()) / (np.ptp(v) or 1) * cells).astype(int) for v, cells in ((x, 900), (y, 600))
    )
    keep = np.zeros(len(x), dtype=bool)
    cell = column * 601 + row
    first = np.full(cell.max() + 1, len(x))
    np.minimum.at(first, cell, np.arange(len(x)))
    keep[first[first < len(x)]] = True
    keep[[x.argmax(), y.argmax()]] = True
    return keep


def _scatter(x: Numbers, y: Numbers, name: str, **more: Any) -> Trace:
    hover = f"%{{x:,.4~r}}, %{{y:,.4~r}}<extra>{text(name)}</extra>"
    common = {"type": "scatter", "name": text(name), "showlegend": bool(name), "hovertemplate": hover}
    return common | {"x": np.atleast_1d(x), "y": np.atleast_1d(y)} | more
