"""Readings against time, with their paths carried on to the threshold."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.checking import residuals
from reliability_core.inference.degradation.lines import ends_of
from reliability_core.inference.degradation.pseudo_times import PseudoTimes, pseudo_times
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.life.readings import Readings
from reliability_core.numerics.arrays import Floats, Indices, Mask, Numbers
from reliability_core.project.choices.degradation import reading_words
from reliability_core.views.charts import style
from reliability_core.views.charts.probability import Mark

from .phrases import reading_title, time_title, titled

_SPECIMEN_HUES = (style.BLUE, *style.LEVEL_HUES)
_MOST_PATHS = 40
_MOST_LEVELS = 10
# Beyond this many times the test's length, a linear axis would squeeze the readings out of sight.
_LOG_BEYOND = 12
_HEIGHT = 400


@dataclass(frozen=True)
class _Group:
    name: str
    rows: Mask
    hue: str = style.BLUE
    symbol: str = "circle"
    stress: float | None = None


@dataclass(frozen=True)
class _TimeAxis:
    low: float
    high: float

    def between(self, start: Numbers, end: Numbers) -> Floats:
        """A row of times for each pair of ends, close enough for a curve."""
        start, end = np.clip(start, self.low, self.high), np.clip(end, self.low, self.high)
        if self.low:
            return np.geomspace(start, end, 20, axis=-1)
        return np.linspace(np.sqrt(start), np.sqrt(end), 20, axis=-1) ** 2

    def layout(self, title: str) -> style.Axis:
        if self.low:
            return style.log_axis(title, self.low, self.high)
        return style.axis(title, -0.015 * self.high, self.high)


def readings_chart(readings: Readings, threshold: float | None) -> tuple[go.Figure, str]:
    """With no model: each specimen's readings are joined. Also gives the caption."""
    rows = np.ones(len(readings), dtype=bool)
    if readings.has_paths:
        latest = np.zeros(readings.specimens)
        order = np.argsort(readings.time, kind="stable")
        latest[readings.specimen_index[order]] = readings.reading[order]
        rows = np.isin(readings.specimen_index, _spread_over(latest))
    traces = []
    for group in _groups(readings):
        if readings.has_paths:
            traces.append(_joined(readings, group, group.rows & rows))
        traces.append(_points(readings, group, group.rows & rows, readings.reading))
    axis = _TimeAxis(0.0, 1.03 * float(readings.time.max()) or 1.0)
    return _figure(readings, traces, axis, threshold, height=320), _drawn_note(readings)


def paths_chart(
    model: DegradationFit, mark: Mark | None, use: str = "", is_guessed: bool = False
) -> tuple[go.Figure, str]:
    """`use` names the stress at which the mark is. Also gives the caption."""
    readings, life = model.readings, mark.life if mark else None
    each = pseudo_times(readings, model.criterion) if readings.has_paths else None
    axis = _time_axis(model, each, life)
    seen = readings.time >= axis.low
    if each is None:
        traces = list(_median_paths(model, axis, seen, use))
        caption = "Each point is a specimen. Lines are the fitted median, dotted beyond the readings."
    else:
        traces = list(_own_paths(model, each, axis, seen))
        caption = (
            "Each specimen's line is dotted beyond its last reading. A cross is its pseudo-failure time."
        )
        if beyond := int((each.time > axis.high).sum()):
            caption += f" {beyond:,} of those {'is' if beyond == 1 else 'are'} off the chart."
    caption += f" {_drawn_note(readings)}"
    if axis.low:
        caption += " The time axis is logarithmic" + ", and has no place for time 0" * (not seen.all()) + "."
    figure = _figure(
        readings, traces, axis, model.criterion.threshold, mark=mark, use=use, is_guessed=is_guessed
    )
    return figure, " ".join(caption.split())


def residual_chart(model: DegradationFit) -> go.Figure:
    readings, found = model.readings, residuals(model)
    values = np.zeros(len(readings))
    values[found.rows] = found.values
    traces = [_points(readings, group, group.rows & found.rows, values) for group in _groups(readings)]
    times, index, counts = np.unique(readings.time[found.rows], return_inverse=True, return_counts=True)
    if np.median(counts) > 2:
        traces.append(style.line(times, np.bincount(index, found.values) / counts, "Mean", style.RED))
    y_axis = style.axis(titled("Reading less fitted", readings.reading_unit))
    return style.figure(
        traces, style.axis(time_title(readings)), y_axis, height=300, shapes=[style.rule(y=0)]
    )


def crossings_chart(readings: Readings, fitted: Floats, observed: Floats) -> go.Figure:
    both = np.flatnonzero(np.isfinite(fitted + observed))
    both = both[style.thinned(observed[both], fitted[both])]
    ends = [np.minimum(fitted, observed)[both].min(), np.maximum(fitted, observed)[both].max()]
    points = style.points(observed[both], fitted[both], "Specimens") | _hover(readings.names[both])
    unit = readings.unit or formatting.UNKNOWN_UNIT
    return style.figure(
        [style.line(ends, ends, "Equal", style.GREY, dash="dot"), points],
        style.axis(titled("Observed crossing", unit)),
        style.axis(titled("Pseudo-failure time", unit)),
        height=300,
    )


def _groups(readings: Readings) -> list[_Group]:
    """By stress, or a few specimens each in its own colour."""
    if readings.stress is not None and 1 < len(readings.levels) <= _MOST_LEVELS:
        stress = np.where(readings.time > 0, readings.stress, np.nan)
        if readings.has_paths:
            of_each = np.full(readings.specimens, np.nan)
            np.fmax.at(of_each, readings.specimen_index, stress)
            stress = np.where(np.isnan(stress), of_each[readings.specimen_index], stress)
        found = [
            _Group(written(level, readings.stress_unit), stress == level, level_hue(n), _symbol(n), level)
            for n, level in enumerate(readings.levels[::-1].tolist())
        ]
        unaged = np.isnan(stress)
        return found + [_Group("Unaged", unaged, style.GREY, "cross")] * bool(unaged.any())
    if readings.has_paths and readings.specimens <= len(_SPECIMEN_HUES):
        return [
            _Group(name[:24], readings.specimen_index == n, _SPECIMEN_HUES[n], _symbol(n))
            for n, name in enumerate(readings.names)
        ]
    return [_Group("Readings", np.ones(len(readings), dtype=bool))]


def level_hue(place: int) -> str:
    """Counting from the harshest stress."""
    return style.LEVEL_HUES[place % len(style.LEVEL_HUES)]


def _symbol(place: int) -> str:
    return style.SYMBOLS[place % len(style.SYMBOLS)]


def _spread_over(values: Floats) -> Indices:
    """The specimens to draw: evenly through the ranks of these values, with both extremes."""
    places = np.linspace(0, len(values) - 1, min(len(values), _MOST_PATHS)).round().astype(int)
    return np.argsort(values)[places]


def _drawn_rows(readings: Readings, rows: Mask) -> Indices:
    """By specimen and time. Of very many, an even spread."""
    order = np.flatnonzero(rows)[np.lexsort((readings.time[rows], readings.specimen_index[rows]))]
    return order[np.linspace(0, len(order) - 1, min(len(order), style.MOST_POINTS)).round().astype(int)]


def _drawn_note(readings: Readings) -> str:
    if not readings.has_paths or readings.specimens <= _MOST_PATHS:
        return "Not every reading is drawn." * (len(readings) > style.MOST_POINTS)
    return f"{_MOST_PATHS} of the {readings.specimens:,} paths are drawn, evenly from extreme to extreme."


def _time_axis(model: DegradationFit, each: PseudoTimes | None, life: Estimate | None) -> _TimeAxis:
    time = model.readings.time
    ends = [float(time.max())]
    if life is not None and 0 < life.value < np.inf:
        ends += [life.value, min(life.upper or 0, 3 * life.value)]
    if each is None:
        ends += [] if model.needs_stress else [min(model.distribution.median, 3 * max(ends))]
    elif len(times := each.time[each.is_timed]):
        ends.append(min(times.max(), 2 * max(float(np.median(times)), *ends)))
    if (end := min(max(ends), 1e100)) <= _LOG_BEYOND * ends[0]:
        return _TimeAxis(0.0, 1.04 * end)
    return _TimeAxis(float(time[time > 0].min()) / 1.3, 1.5 * end)


def _own_paths(
    model: DegradationFit, each: PseudoTimes, axis: _TimeAxis, seen: Mask
) -> Iterator[style.Trace]:
    readings, lines, specimen = model.readings, each.lines, model.readings.specimen_index
    drawn = _spread_over(np.where(each.is_past_at_start, 0.0, each.time))
    earliest = np.maximum(readings.time[ends_of(readings)[0]], readings.time[lines.rows].min())
    faint = 0.45 if len(drawn) > 20 else 0.8
    for group in _groups(readings):
        members = np.unique(specimen[group.rows])
        shown = np.intersect1d(members, drawn)[:, None]
        last, end = each.last[shown[:, 0]], np.nan_to_num(each.time[shown[:, 0]], nan=axis.high)
        end = np.where(each.is_past_at_start[shown[:, 0]], last, np.maximum(last, end))
        for times, dash in (
            (axis.between(earliest[shown[:, 0]], last), "solid"),
            (axis.between(last, end), "dot"),
        ):
            yield _curves(times, lines.reading_at(shown, times), group, dash, faint)
        yield _points(readings, group, group.rows & seen & np.isin(specimen, drawn), readings.reading)
        timed = members[each.time[members] <= axis.high]
        level = np.full(len(timed), model.criterion.threshold)
        kept = style.thinned(each.time[timed], level)
        crosses = style.points(each.time[timed][kept], level[kept], "", group.hue, symbol="x")
        yield crosses | _hover(readings.names[timed][kept]) | {"legendgroup": group.name}


def _median_paths(model: DegradationFit, axis: _TimeAxis, seen: Mask, use: str) -> Iterator[style.Trace]:
    readings, path = model.readings, model.criterion.path
    earliest = float(readings.time[path.rows_of(readings)].min())

    def curve(own: DegradationFit, start: float, end: float) -> tuple[Floats, Floats]:
        times, found = axis.between([start], [end]), own.distribution.parameters
        return times, path.reading(found["start"] + found["rate"] * path.tau(times))

    for group in _groups(readings):
        yield _points(readings, group, group.rows & seen, readings.reading)
        if model.relation is None or group.stress is not None:
            own = model if group.stress is None else model.at(group.stress, unit=readings.stress_unit)
            last = float(readings.time[group.rows].max())
            yield _curves(*curve(own, earliest, last), group, "solid")
            yield _curves(*curve(own, last, max(last, own.distribution.median)), group, "dot")
    if model.stress is not None:
        (times,), (values,) = curve(model, earliest, model.distribution.median)
        yield style.line(times, values, f"Use: {use}", dash="dash")


def _curves(times: Floats, values: Floats, group: _Group, dash: str, opacity: float = 0.9) -> style.Trace:
    """One trace for many lines, parted by gaps."""
    x, y = (np.pad(each, ((0, 0), (0, 1)), constant_values=np.nan).ravel() for each in (times, values))
    return _thin_line(x, np.where(np.isfinite(y), y, np.nan), group, dash, opacity)


def _joined(readings: Readings, group: _Group, rows: Mask) -> style.Trace:
    order = _drawn_rows(readings, rows)
    gaps = np.flatnonzero(np.diff(readings.specimen_index[order])) + 1
    x, y = (np.insert(each[order], gaps, np.nan) for each in (readings.time, readings.reading))
    return _thin_line(x, y, group, "solid", 0.6)


def _thin_line(x: Floats, y: Floats, group: _Group, dash: str, opacity: float) -> style.Trace:
    line = {"color": style.tint(group.hue, opacity), "width": 1.2, "dash": dash}
    return style.line(x, y, "", line=line, hoverinfo="skip", hovertemplate=None, legendgroup=group.name)


def _points(readings: Readings, group: _Group, rows: Mask, values: Floats) -> style.Trace:
    shown = _drawn_rows(readings, rows)
    name = group.name if len(shown) else ""
    trace = style.points(readings.time[shown], values[shown], name, group.hue, symbol=group.symbol)
    trace["marker"]["size"] = 6 if len(readings) < 150 else 4
    hover = _hover(readings.names[readings.specimen_index[shown]]) if readings.has_paths else {}
    return trace | hover | {"legendgroup": group.name}


def _hover(names: Numbers) -> style.Trace:
    template = "%{hovertext}: %{x:,.4~r}, %{y:,.4~r}<extra></extra>"
    return {"hovertext": [style.text(name) for name in names], "hovertemplate": template}


def _figure(
    readings: Readings,
    traces: list[style.Trace],
    axis: _TimeAxis,
    threshold: float | None,
    *,
    mark: Mark | None = None,
    use: str = "",
    is_guessed: bool = False,
    height: int = _HEIGHT,
) -> go.Figure:
    low, high = float(readings.reading.min()), float(readings.reading.max())
    if threshold is not None:
        low, high = min(low, threshold), max(high, threshold)
        name = "Guessed threshold: " if is_guessed else "Threshold: "
        name += reading_words(threshold, readings.reading_unit)
        line = {"color": style.RED, "width": 1.2, "dash": "dash"}
        traces = [
            style.line([axis.low, axis.high], [threshold] * 2, name, line=line, legendrank=1004),
            *traces,
        ]
    margin = 0.06 * (high - low) or abs(high) / 10 or 1.0
    if mark is not None and threshold is not None:
        # Just beyond the threshold, clear of the crosses on it.
        side = 1 if threshold - low > high - threshold else -1
        place = threshold + 0.9 * side * margin
        low, high = min(low, place), max(high, place)
        traces += _life_mark(mark, place, axis, use)
    y_axis = style.axis(reading_title(readings), low - margin, high + margin)
    return style.figure(traces, axis.layout(time_title(readings)), y_axis, height=height)


def _life_mark(mark: Mark, place: float, axis: _TimeAxis, use: str) -> list[style.Trace]:
    life = mark.life
    if not 0 < life.value < np.inf:
        return []
    ends = {"lower": life.lower, "value": life.value, "upper": life.upper}
    shown = {part: time for part, time in ends.items() if time is not None}
    name = f"{formatting.b_name(mark.percent)} life" + " in use" * bool(use)
    marker = {
        "symbol": ["diamond" if part == "value" else "line-ns" for part in shown],
        "size": 10,
        "line": {"color": style.RED, "width": 1.6},
    }
    times = np.clip(list(shown.values()), axis.low / 2, 2 * axis.high)
    return [
        style.line(
            times, [place] * len(times), name, style.RED, mode="lines+markers", marker=marker, legendrank=1005
        )
        | {
            "text": [formatting.number(time) for time in shown.values()],
            "hovertemplate": "%{text}<extra></extra>",
        }
    ]
