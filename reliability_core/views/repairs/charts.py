"""The charts of a repair log."""

import numpy as np
import plotly.graph_objects as go

from reliability_core.inference.repairs.cumulative import at_ages, cumulative_steps
from reliability_core.inference.repairs.machines import MachineComparison
from reliability_core.inference.repairs.power_law import PowerLawFit
from reliability_core.life import formatting
from reliability_core.life.estimate import Sides
from reliability_core.life.repair_log import RepairLog
from reliability_core.numerics.arrays import Floats, Numbers
from reliability_core.project.choices.repairs import unit_of
from reliability_core.views import wording
from reliability_core.views.charts import style

MOST_MACHINES, MOST_RANKED = 45, 12
_LONGEST_NAME = 24


def age_title(log: RepairLog) -> str:
    return f"{'Time since the log began' if log.clock == 'log' else 'Age'} ({unit_of(log)})"


def cumulative_chart(log: RepairLog, fit: PowerLawFit | None, confidence: float, sides: Sides) -> go.Figure:
    """`sides` are those of the count of failures."""
    steps, first = cumulative_steps(log), float(log.windows.start.min())
    ages = steps.age[style.thinned(steps.age, steps.mean)]
    found = at_ages(log, steps, ages, confidence, sides)
    # Counts by period are known only at the periods' ends, so those are joined straight.
    x = (
        np.append(first, ages)
        if log.is_counted
        else np.concatenate([[first], ages.repeat(2), [log.last_age]])
    )

    def drawn(values: Floats) -> Floats:
        return np.append(0.0, values).repeat(1 if log.is_counted else 2)

    traces: list[style.Trace] = []
    if np.isfinite(span := _span(found.lower, found.upper, ages)).any():
        bounded = np.isfinite(drawn(span))
        lower, upper = (None if side is None else drawn(side)[bounded] for side in (found.lower, found.upper))
        traces += style.band(x[bounded], lower, upper, wording.band_name(confidence, sides))
    traces.append(
        style.line(x, drawn(found.value), "The log", mode="lines+markers" if log.is_counted else "lines")
    )
    if fit is not None and fit.has_estimate:
        along = np.linspace(first, log.last_age, 120)
        expected = fit.distribution.cumulative_hazard(along)
        name = "Constant rate" if fit.fixed.get("shape") == 1 else "Power law"
        traces.append(style.line(along, expected - expected[0], name, style.ORANGE, dash="dash"))
    title = "Failures so far" if len(log.names) == 1 else "Failures so far, mean per machine"
    x_axis = style.axis(age_title(log), 0, 1.01 * log.last_age)
    return style.figure(traces, x_axis, style.axis(title, rangemode="tozero"), height=400)


def _span(lower: Numbers, upper: Numbers, ages: Floats) -> Floats:
    """Infinite at the ages with no bounds to draw."""
    if lower is None and upper is None:
        return np.full(len(ages), np.inf)
    return np.where(lower > 0, lower, np.inf) if upper is None else upper


def event_chart(log: RepairLog) -> go.Figure:
    """A line for each machine. Of many, those with the most failures."""
    shown = np.sort(np.argsort(-log.system_failures, kind="stable")[:MOST_MACHINES])
    place = np.full(len(log.names), np.nan)
    place[shown] = np.arange(len(shown))
    windows, rows = log.windows, log.failure_rows
    seen = ~np.isnan(y := place[windows.system])
    gap = np.full(seen.sum(), np.nan)
    spans = np.column_stack([windows.start[seen], windows.end[seen], gap]).ravel()
    traces = [style.line(spans, np.column_stack([y[seen], y[seen], gap]).ravel(), "Watched", style.GREY)]
    failed = np.flatnonzero(seen[rows.window] & (rows.count > 0))
    failed = failed[style.thinned(rows.age[failed], y[rows.window][failed])]
    name = "Failures, at their period's end" if log.is_counted else "Failures"
    hover = {
        "customdata": rows.count[failed],
        "hovertemplate": "%{customdata:,} at %{x:,.6~r}<extra></extra>",
    }
    marks = style.points(rows.age[failed], y[rows.window][failed], name, style.RED, symbol="diamond")
    x_axis = style.axis(age_title(log), 0, 1.01 * log.last_age)
    y_axis = _names_axis([log.names[index] for index in shown])
    return style.figure([*traces, marks | hover], x_axis, y_axis, height=140 + 16 * len(shown))


def duane_chart(fit: PowerLawFit, target: float | None) -> go.Figure:
    log, life = fit.log, fit.distribution
    steps = cumulative_steps(log)
    some = np.flatnonzero(steps.mean > 0)
    some = some[style.thinned(np.log(steps.age[some]), np.log(steps.mean[some]))]
    ages, ends = steps.age[some], np.array([steps.age[some[0]], log.last_age])
    # What came before anyone watched is the model's.
    so_far = ages / (steps.mean[some] + life.cumulative_hazard(log.windows.start.min()))
    lines = {
        "Fitted, so far": ends / life.cumulative_hazard(ends),
        "Fitted, at that age": 1 / life.hazard(ends),
    }
    traces = [
        style.points(ages, so_far, "MTBF so far"),
        *(
            style.line(ends, values, name, hue, dash=dash)
            for (name, values), hue, dash in zip(lines.items(), style.COLOURS, style.DASHES, strict=False)
        ),
    ]
    if target is not None:
        traces.append(style.line(ends, [target] * 2, "Target", style.GREEN, dash="dot"))
    every = np.clip(np.concatenate([trace["y"] for trace in traces]), 1e-100, 1e100)
    x_axis = style.log_axis(age_title(log), ends[0] / 1.15, ends[1] * 1.15)
    y_axis = style.log_axis(f"MTBF ({unit_of(log)})", every.min() / 1.2, every.max() * 1.2)
    return style.figure(traces, x_axis, y_axis, height=380)


def machines_chart(comparison: MachineComparison) -> go.Figure:
    """Each machine's failures, joined to those expected of it."""
    names = comparison.names[:MOST_RANKED]
    seen, expected, rows = (
        comparison.failures[: len(names)],
        comparison.expected[: len(names)],
        np.arange(len(names)),
    )
    worse, gap = np.isin(names, comparison.worse), np.full(len(names), np.nan)
    joins = np.column_stack([expected, seen, gap]).ravel(), np.column_stack([rows, rows, gap]).ravel()
    traces = [
        style.line(*joins, "", style.GREY, hoverinfo="skip", hovertemplate=None),
        style.points(expected, rows, "Expected", style.GREY, symbol="square"),
    ]
    for name, chosen, hue, symbol in (
        ("Failures", ~worse, style.BLUE, "circle"),
        ("Failures, worse than chance", worse, style.RED, "diamond"),
    ):
        traces += [style.points(seen[chosen], rows[chosen], name, hue, symbol=symbol)] if chosen.any() else []
    for trace in traces[1:]:
        trace["hovertemplate"], trace["marker"]["size"] = "%{x:,.3~r}<extra></extra>", 11
    x_axis = style.axis("Failures", rangemode="tozero")
    return style.figure(traces, x_axis, _names_axis(list(names)), height=max(240, 130 + 22 * len(names)))


def forecast_chart(fit: PowerLawFit, further: float, confidence: float, sides: Sides) -> go.Figure:
    times = further * np.linspace(0, 1, 25)
    found = [fit.forecast(time, confidence=confidence, sides=sides) for time in times[1:]]
    value, lower, upper = (
        None
        if getattr(found[0], part) is None
        else np.array([0, *(getattr(one, part) for one in found)], float)
        for part in ("value", "lower", "upper")
    )
    name = f"{formatting.level(confidence)} prediction {'interval' if sides == 'two' else 'bound'}"
    traces = [*style.band(times, lower, upper, name), style.line(times, value, "Expected")]
    x_axis = style.axis(f"Time from now ({unit_of(fit.log)})", 0, further)
    return style.figure(traces, x_axis, style.axis("Failures, all machines", rangemode="tozero"), height=340)


def _names_axis(names: list[str]) -> style.Axis:
    labels = [style.text(n if len(n) <= _LONGEST_NAME else f"{n[: _LONGEST_NAME - 1]}…") for n in names]
    ticks = {"tickvals": list(range(len(names))), "ticktext": labels, "tickfont": {"size": 11}}
    return style.axis("", len(names) - 0.4, -0.6, showgrid=False, **ticks)
