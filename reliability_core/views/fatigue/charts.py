"""The S-N plot. Life is the response, though by custom it runs across."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
from scipy.interpolate import PchipInterpolator

from reliability_core.inference.fatigue import FatigueFit
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.numerics.arrays import Floats, Mask, ignore_float_errors
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views.charts import style

from .design import design_stress

# Of the width of the plot.
_ARROW = 0.035
_SAME_RUNOUT = 1.1
# The axis of life stops here, so that its margins cannot overflow.
_FURTHEST = 1e100
# A bound on the random limit's curve costs a tenth of a second, and a smooth line needs only a few.
_NODES = {"basquin": 21, "fixed_limit": 15, "random_limit": 7}


def cycles_shown(data: LifeData, *also: float) -> tuple[float, float]:
    lives = np.concatenate([data.lower, data.upper[~data.is_suspension], also])
    lives = np.clip(lives[lives > 0], 1 / _FURTHEST, _FURTHEST) if lives.any() else np.ones(1)
    margin = max((lives.max() / lives.min()) ** 0.05, 1.2)
    return float(lives.min() / margin), float(lives.max() * margin**2)


def s_n_plot(
    study: Study,
    data: LifeData,
    ends: tuple[float, float],
    traces: Sequence[style.Trace],
    *also: float,
    coloured: Sequence[tuple[LifeData, int]] = (),
) -> go.Figure:
    """`traces` go over the specimens. The axis takes in the stresses `also`, and some of each curve.

    With `coloured`, those parts of the data are drawn in its place, each in the colour of that number.
    """
    assert data.stress is not None
    stresses = np.append(data.stress, also)
    stresses = stresses[(stresses > 0) & np.isfinite(stresses)]
    low, high = stresses.min(), stresses.max()
    room = max(high / low, 1.1)
    drawn = np.concatenate([stresses, *(trace["y"] for trace in traces)])
    low, high = max(np.nanmin(drawn), low / room**0.3), min(np.nanmax(drawn), high * room**0.1)
    y = style.log_axis(choices.stress_title(study), low / room**0.05, high * room**0.05)
    marks = [mark for part, number in coloured for mark in _specimens(study, part, ends, number)]
    marks = [mark | {"showlegend": False} for mark in marks] or _specimens(study, data, ends)
    title = "Cycles" if study.unit == "cycles" else f"Life ({study.unit})"
    return style.figure([*marks, *traces], _life_axis(title, *ends), y, height=400)


def _life_axis(title: str, low: float, high: float) -> style.Axis:
    """Marked at the powers of ten, as is usual in fatigue. More labels collide in a narrow window."""
    axis = style.log_axis(title, low, high)
    powers = 10.0 ** np.arange(np.ceil(np.log10(low)), np.floor(np.log10(high)) + 1)
    if 2 <= len(powers) <= 4:
        axis |= {"tickvals": powers.tolist(), "ticktext": [formatting.number(each, 12) for each in powers]}
    return axis


def median_line(
    study: Study, curve: FatigueFit, ends: tuple[float, float], name: str, hue: str, dash: str = "solid"
) -> style.Trace:
    cycles = np.geomspace(*ends, 80)
    stress = np.exp(curve.life.log_strength(cycles, 0.5))
    return style.line(cycles, stress, name, hue, dash=dash, hovertemplate=_hover(study, name))


@ignore_float_errors
def design_line(study: Study, curve: FatigueFit, ends: tuple[float, float]) -> list[style.Trace]:
    """Through the design point itself, and only where the bound exists."""
    nodes = np.geomspace(*ends, _NODES[curve.model])
    logs = np.log(design_stress(study, curve, tuple(nodes)).lower)
    own = study.get(choices.CYCLES)
    apart = np.abs(np.log(nodes / own)) > 1e-3
    nodes, logs = (
        np.append(nodes[apart], own),
        np.append(logs[apart], np.log(design_stress(study, curve, own).lower)),
    )
    order = np.argsort(nodes)
    order = order[np.isfinite(logs[order])]
    if len(order) < 2:
        return []
    cycles, name = (
        np.geomspace(nodes[order[0]], nodes[order[-1]], 80),
        f"{choices.design_name(study)} design curve",
    )
    stress = np.exp(PchipInterpolator(np.log(nodes[order]), logs[order])(np.log(cycles)))
    return [style.line(cycles, stress, name, style.RED, dash="dash", hovertemplate=_hover(study, name))]


def design_point(study: Study, cycles: float, stress: float) -> style.Trace:
    marker = {"color": style.RED, "symbol": "diamond", "size": 11}
    return style.points(cycles, stress, "", marker=marker, hovertemplate=_hover(study, "Design point"))


def _hover(study: Study, name: str, opening: str = "") -> str:
    units = style.text(study.unit), style.text(choices.stress_unit(study) or "")
    return f"{opening}%{{x:,.3~r}} {units[0]} at %{{y:,.4~r}} {units[1]}<extra>{style.text(name)}</extra>"


def _distinct(data: LifeData, rows: Mask, cycles: Floats) -> tuple[Floats, Floats, Floats]:
    """Cycles, stress and count."""
    assert data.stress is not None
    rows = rows & (cycles > 0) & (data.count > 0) & (data.stress > 0)
    pairs, index = np.unique(data.stress[rows] + 1j * cycles[rows], return_inverse=True)
    shown = style.thinned(np.log(pairs.imag), np.log(pairs.real))
    return pairs.imag[shown], pairs.real[shown], np.bincount(index, data.count[rows]).astype(float)[shown]


def _gathered(data: LifeData) -> Floats:
    """Runouts that were taken off at nearly the same count share one arrow, from the first of them."""
    assert data.stress is not None
    cycles, first = data.lower.copy(), (np.nan, np.nan)
    rows = np.flatnonzero(data.is_suspension)
    for row in rows[np.lexsort((cycles[rows], data.stress[rows]))]:
        if data.stress[row] != first[0] or cycles[row] > _SAME_RUNOUT * first[1]:
            first = data.stress[row], cycles[row]
        cycles[row] = first[1]
    return cycles


def _specimens(
    study: Study, data: LifeData, ends: tuple[float, float], number: int | None = None
) -> list[style.Trace]:
    broken, unbroken = (style.BLUE, style.ORANGE) if number is None else (style.colour(number),) * 2
    shape, traces = style.SYMBOLS[(number or 0) % len(style.SYMBOLS)], []
    for name, rows, symbol in (
        ("Failures", data.is_exact, shape),
        ("Found failed", data.is_interval, "square"),
    ):
        cycles, stress, count = _distinct(data, rows, data.upper)
        if len(cycles):
            hover = _hover(study, name, "%{customdata:,} at ")
            marker = {
                "color": style.tint(broken, 0.8),
                "symbol": symbol,
                "size": 8 if len(cycles) < 60 else 6,
            }
            traces.append(
                style.points(cycles, stress, name, marker=marker, customdata=count, hovertemplate=hover)
            )
    cycles, stress, count = _distinct(data, data.is_suspension, _gathered(data))
    if not len(cycles):
        return traces
    tips, gaps = cycles * (ends[1] / ends[0]) ** _ARROW, np.full(len(cycles), np.nan)
    x, y = np.column_stack([cycles, tips, gaps]).ravel(), np.column_stack([stress, stress, gaps]).ravel()
    quiet: style.Trace = {"hoverinfo": "skip", "hovertemplate": None, "legendgroup": "runouts"}
    tails = {"color": "rgba(0,0,0,0)", "size": 7, "line": {"color": unbroken, "width": 1.6}}
    labels = {
        "mode": "markers+text",
        "text": [f"{n:,.0f}" if n > 1 else "" for n in count],
        "textposition": "middle right",
    }
    hover = _hover(study, "Runouts", "%{customdata:,} unbroken at ")
    return [
        *traces,
        style.line(x, y, "", line={"color": unbroken, "width": 1.6}, **quiet),
        style.points(
            cycles, stress, "", marker=tails, customdata=count, hovertemplate=hover, legendgroup="runouts"
        ),
        style.points(tips, stress, "Runouts", unbroken, symbol="triangle-right", **quiet, **labels),
    ]
