"""The probability plot: one or several sets of points, lines and bands on one family's paper."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from reliability_core.inference.nonparametric import PlottingPositions
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution
from reliability_core.life.distributions.paper import PaperAxes
from reliability_core.life.distributions.standard import SMALLEST_EXTREME
from reliability_core.life.estimate import Estimate
from reliability_core.numerics.arrays import Floats, tally

from . import style
from .box import with_box
from .paper import Limits, Paper


@dataclass(frozen=True)
class Series:
    """Whichever parts are given are drawn, in one colour."""

    label: str
    distribution: Distribution | None = None
    positions: PlottingPositions | None = None
    suspensions: LifeData | None = None
    """Data whose suspensions are marked along the time axis."""
    band: Callable[[Floats], Estimate] | None = None
    """Bounds on the share failed at given times."""
    band_label: str = ""
    points_label: str = ""
    """For a legend entry apart from the line's."""
    colour: str | None = None
    dash: str = "solid"
    symbol: str | None = None
    extent: tuple[float, ...] = ()
    """Times that the axis must take in, besides the data's."""


@dataclass(frozen=True)
class Mark:
    """A B-life to point out, with its bounds."""

    percent: float
    life: Estimate


def probability_plot(
    series: Sequence[Series],
    family: type[Distribution],
    unit: str | None,
    *,
    mark: Mark | None = None,
    height: int = 440,
    axes: PaperAxes | None = None,
    limits: Limits | None = None,
    box: Sequence[str] = (),
) -> go.Figure:
    """On the family's own paper, unless `axes` gives another. `box` has plain lines to set under it."""
    paper = _paper(series, axes or family.paper(), mark)
    if limits is not None and limits != Limits():
        paper = paper.within(limits)
        box = [*box, *_cut_off(series, paper)]
    unit = unit or formatting.UNKNOWN_UNIT
    traces = [trace for index, one in enumerate(series) for trace in _traces(one, index, paper, unit)]
    shapes, notes = [], []
    if paper.scale is SMALLEST_EXTREME and paper.y_range[0] < 0 < paper.y_range[1]:
        shapes.append(style.rule(y=0))
        notes.append(_note("63.2%", 0.0, 0.0, xref="paper", xanchor="left", yanchor="bottom"))
    if mark is not None:
        traces += _mark(mark, paper, unit)
    x, y = paper.time_axis(f"Time ({unit})"), paper.share_axis(height)
    return style.figure(traces, x, y, shapes=shapes, **with_box(notes, height, box))


def _cut_off(series: Sequence[Series], paper: Paper) -> list[str]:
    """A range that hides failures can make a poor fit look good, so the image owns up to it."""
    (first, last), (low, high), hidden = paper.time_range, paper.y_range, 0
    for positions in (one.positions for one in series if one.positions is not None):
        time, y = positions.time, paper.y(positions.unreliability)
        hidden += int(np.sum((time < first) | (time > last) | (y < low) | (y > high)))
    return [f"The axes' ranges leave out {formatting.counted(hidden, 'plotted point')}."] if hidden else []


def thinning_note(*positions: PlottingPositions) -> str:
    """For the caption."""
    if all(len(one.time) <= style.MOST_POINTS for one in positions):
        return ""
    return "Overlapping points are drawn once; the fit uses them all."


def _paper(series: Sequence[Series], axes: PaperAxes, mark: Mark | None) -> Paper:
    times: list[Any] = []
    shares: list[Any] = [0.01]
    for one in series:
        times += one.extent
        if one.positions is not None and len(one.positions.time):
            times.append(one.positions.time[[0, -1]])
            shares.append(one.positions.unreliability[[0, -1]])
        elif one.distribution is not None and one.suspensions is None and len(series) == 1:
            times.append(one.distribution.quantile([0.01, 0.99]))
        if one.suspensions is not None:
            times.append(one.suspensions.longest_time)
    highest = max(np.max(share) for share in shares)
    shares.append(0.99 if highest > 0.5 or len(shares) == 1 else 0.75 if highest > 0.05 else 0.2)
    if mark is not None:
        shares.append(mark.percent / 100)
        times += _near_the_data([mark.life.value, mark.life.lower, mark.life.upper], times)
    # A line with no points of its own, such as that at use stress, must cross the frame.
    lone = [one.distribution for one in series if one.distribution is not None and one.positions is None]
    if not times or any(one.positions is not None and one.distribution is not None for one in series):
        times += [distribution.quantile([0.05, 0.5]) for distribution in lone]
    return Paper.around(axes, times or [1.0], shares)


def _near_the_data(lives: list[float | None], times: list[Any]) -> list[float]:
    """A bound from two failures can lie many decades away, and would squeeze the data into a corner."""
    known = np.concatenate([np.ravel(time) for time in times]) if times else np.array([])
    found = [life for life in lives if life is not None and np.isfinite(life)]
    if not len(known):
        return found
    return [float(np.clip(life, known.min() / 30, known.max() * 30)) for life in found]


def _traces(series: Series, index: int, paper: Paper, unit: str) -> list[style.Trace]:
    hue = series.colour or style.colour(index)
    times = paper.times()
    traces: list[style.Trace] = []
    if series.band is not None:
        seen = times[times >= 0]
        bounds = series.band(seen)
        lower, upper = (None if side is None else paper.y(side) for side in (bounds.lower, bounds.upper))
        shaded = style.band(seen, lower, upper, series.band_label, hue)
        traces += [
            trace | {"hoverinfo": "skip", "hovertemplate": None, "legendrank": 1003} for trace in shaded
        ]
    if series.distribution is not None:
        failed = series.distribution.unreliability(times)
        hover = (
            "%{customdata:.3~p} failed by %{x:,.4~r} "
            f"{style.text(unit)}<extra>{style.text(series.label)}</extra>"
        )
        line = style.line(times, paper.y(failed), series.label, hue, dash=series.dash)
        traces.append(line | {"customdata": failed, "hovertemplate": hover})
    if series.positions is not None and len(series.positions.time):
        name = series.points_label or ("" if series.distribution is not None else series.label)
        symbol = series.symbol or style.SYMBOLS[index % len(style.SYMBOLS)]
        traces.append(_failures(series.positions, paper, unit, name, series.label, hue, symbol))
    if series.suspensions is not None and series.suspensions.suspensions:
        named = bool(series.points_label)
        name = "Suspensions" if named else "" if traces else series.label
        traces.append(_suspensions(series.suspensions, paper, unit, style.GREY if named else hue, name))
    return [trace | {"legendgroup": str(index)} if not series.points_label else trace for trace in traces]


def _failures(
    positions: PlottingPositions, paper: Paper, unit: str, name: str, label: str, hue: str, symbol: str
) -> style.Trace:
    y = paper.y(positions.unreliability)
    shown = np.flatnonzero(np.isfinite(paper.x(positions.time)))
    shown = shown[style.thinned(paper.x(positions.time[shown]), y[shown])]
    columns = [positions.unreliability]
    hover = f"%{{x:,.6~r}} {style.text(unit)}<br>"
    if positions.order is None or positions.adjusted_order is None:
        hover += "Share failed %{customdata[0]:.4~p}"
    else:
        columns += [positions.order, positions.adjusted_order]
        hover += "Order %{customdata[1]:,}, adjusted %{customdata[2]:,.3~f}<br>Rank %{customdata[0]:.4~p}"
    return style.points(positions.time[shown], y[shown], name, hue, symbol=symbol) | {
        "customdata": np.column_stack([column[shown] for column in columns]),
        "hovertemplate": f"{hover}<extra>{style.text(name or label)}</extra>",
        "legendrank": 999 if name and name != label else 1000,
    }


def _suspensions(data: LifeData, paper: Paper, unit: str, hue: str, name: str) -> style.Trace:
    data = data.informative
    times, counts = tally(data.lower[data.is_suspension], data.count[data.is_suspension])
    low, high = paper.y_range
    y = np.full(len(times), low + 0.022 * (high - low))
    shown = style.thinned(paper.x(times), y)
    hover = f"%{{customdata:,}} still running at %{{x:,.6~r}} {style.text(unit)}<extra></extra>"
    marks = style.points(times[shown], y[shown], name, hue, symbol="triangle-right")
    return marks | {"customdata": counts[shown], "hovertemplate": hover, "legendrank": 1004}


def _mark(mark: Mark, paper: Paper, unit: str) -> list[style.Trace]:
    life, name = mark.life, f"B{formatting.typed(mark.percent)} life"
    ends = [time for time in (life.lower, life.value, life.upper) if time is not None and np.isfinite(time)]
    if not ends:
        return []
    x = np.clip(ends, paper.time_range[0] / 10 if paper.logarithmic else -np.inf, None)
    symbols = ["diamond" if time is life.value else "line-ns" for time in ends]
    hover = [f"{formatting.with_unit(time, unit, 4)}" for time in ends]
    trace = style.line(x, np.full(len(x), paper.y(mark.percent / 100)), name, style.RED)
    marker = {"symbol": symbols, "size": 9, "color": style.RED, "line": {"color": style.RED, "width": 1.6}}
    return [
        trace
        | {
            "mode": "lines+markers",
            "marker": marker,
            "line": {"color": style.RED, "width": 1.6},
            "text": [style.text(words) for words in hover],
            "hovertemplate": f"%{{text}}<extra>{name}</extra>",
            "legendrank": 1005,
        }
    ]


def _note(words: str, x: float, y: float, **more: Any) -> dict[str, Any]:
    return {
        "text": words,
        "x": x,
        "y": y,
        "showarrow": False,
        "font": {"color": style.GREY, "size": 12},
        **more,
    }
