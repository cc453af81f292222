"""Lives against the stress that they ran at."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.estimate import Estimate
from reliability_core.numerics.arrays import Floats, Numbers, tally

from . import style


@dataclass(frozen=True)
class StressAxis:
    """`place` spaces stresses so that the relation is a straight line. It rises with the stress."""

    title: str
    place: Callable[[Numbers], Numbers]
    named: Sequence[float]
    """Stresses to label, in order of preference."""

    def layout(self) -> style.Axis:
        places = self.place(np.array(self.named))
        span = float(np.ptp(places)) or abs(float(places[0])) / 10 or 1.0
        ticks: dict[float, str] = {}
        for stress, place in zip(self.named, places.tolist(), strict=True):
            if all(abs(place - other) > span / 16 for other in ticks):
                ticks[place] = formatting.number(stress, 4)
        low, high = places.min() - 0.06 * span, places.max() + 0.06 * span
        return style.axis(self.title, low, high, tickvals=list(ticks), ticktext=list(ticks.values()))


def life_stress_chart(
    data: LifeData,
    stress: StressAxis,
    unit: str,
    lines: Mapping[str, Callable[[Floats], Floats]],
    *,
    use: float,
    life: Estimate,
    life_name: str,
) -> go.Figure:
    """`lines` give a time for each stress. `life` is drawn at `use`, with its bounds."""
    ends = np.array([min(stress.named), max(stress.named)])
    lives = {name: line(ends) for name, line in lines.items()}
    traces = _rows(data, stress, unit)
    for (name, times), dash in zip(lives.items(), style.DASHES, strict=False):
        line = style.line(stress.place(ends), times, name, style.GREEN, dash=dash)
        traces.append(
            line | {"hovertemplate": f"%{{y:,.4~r}} {style.text(unit)}<extra>{style.text(name)}</extra>"}
        )
    marks = {"line-ew": [life.lower, life.upper], "diamond": [life.value]}
    shown = sorted((t, mark) for mark, times in marks.items() for t in times if t and np.isfinite(t))
    times = np.array([time for time, _ in shown])
    marker = {"symbol": [mark for _, mark in shown], "size": 10, "line": {"color": style.RED, "width": 1.6}}
    traces.append(
        style.line(np.full(len(times), stress.place(use)), times, life_name, style.RED)
        | {"mode": "lines+markers", "marker": marker, "hovertemplate": "%{y:,.4~r}<extra></extra>"}
    )
    y_axis = _log_axis(f"Time ({unit})", [trace["y"] for trace in traces])
    return style.figure(traces, stress.layout(), y_axis, height=400)


def residual_chart(residuals: LifeData, stress: StressAxis) -> go.Figure:
    traces = _rows(residuals, stress, "times the fitted scale")
    y_axis = _log_axis("Time ÷ fitted scale", [1.0, *(trace["y"] for trace in traces)])
    return style.figure(traces, stress.layout(), y_axis, height=360, shapes=[style.rule(y=1)])


def _log_axis(title: str, values: Sequence[Any]) -> style.Axis:
    flat = np.concatenate([np.ravel(each) for each in values]).astype(float)
    flat = np.clip(flat[np.isfinite(flat) & (flat > 0)], 1e-150, 1e150)
    margin = max((flat.max() / flat.min()) ** 0.05, 1.1)
    return style.log_axis(title, flat.min() / margin, flat.max() * margin)


def _rows(data: LifeData, stress: StressAxis, unit: str) -> list[style.Trace]:
    data = data.informative
    assert data.stress is not None
    kinds = (
        ("Failures", data.is_exact, data.upper, style.BLUE, "circle", "failed at"),
        ("Found failed", data.is_interval, data.upper, style.BLUE, "triangle-down", "found failed at"),
        ("Suspensions", data.is_suspension, data.lower, style.GREY, "triangle-up", "still running at"),
    )
    traces = []
    for name, rows, times, hue, symbol, verb in kinds:
        rows = rows & (times > 0)
        if not rows.any():
            continue
        pairs, counts = tally(data.stress[rows] + 1j * times[rows], data.count[rows])
        x = stress.place(pairs.real)
        shown = style.thinned(x, np.log(pairs.imag))
        hover = f"%{{customdata[0]:,}} {verb} %{{y:,.4~r}} {style.text(unit)}, stress %{{customdata[1]:,}}"
        traces.append(
            style.points(x[shown], pairs.imag[shown], name, hue, symbol=symbol)
            | {
                "customdata": np.column_stack([counts, pairs.real])[shown],
                "hovertemplate": hover + "<extra></extra>",
            }
        )
    return traces
