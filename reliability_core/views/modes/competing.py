"""Competing failure modes: each one's fit, which leads at which age, and what removing one would gain."""

from typing import Any

import numpy as np
import pandas as pd

from reliability_core.inference.bounds.choice import MODIFIED
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.modes.competing import NO_MODE, DominantMode, ModesFit
from reliability_core.life import formatting
from reliability_core.life.distributions import FAMILIES, Exponential, Weibull
from reliability_core.life.estimate import Estimate, failure_pattern
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT, TIME, observed_curve
from reliability_core.project.choices.modes import MODE_FAMILY, mode_counts, modes_fit
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, ResultTable, Section
from reliability_core.views.cells import estimate_cells
from reliability_core.views.charts import style
from reliability_core.views.charts.curves import Curve, curve_chart
from reliability_core.views.charts.probability import Series, probability_plot
from reliability_core.views.points import positions_of

from .common import b_life, life_figure, life_sentence, other_pages, paper_chart
from .share_chart import share_chart

_MOST_FIGURES = 3
_ALONE = "Each mode as if it were the only one: failures from the others count as suspensions."


def summary(study: Study) -> Section:
    return summary_of(study, modes_fit(study))


def summary_of(study: Study, model: ModesFit) -> Section:
    life = b_life(study, model)
    lines = [
        Series(f"{mode} alone", fit.distribution, colour=_colour(index), dash=_dash(index, "dash"))
        for index, (mode, fit) in enumerate(model.fits.items())
    ]
    caption = "The solid curve is all the modes acting together, with its bounds."
    family = FAMILIES[study.get(MODE_FAMILY)]
    figures = [life_figure(study, life)]
    for mode, fit in list(model.fits.items())[:_MOST_FIGURES]:
        figures.append(Figure(mode, formatting.counted(fit.data.failures, "failure"), _pattern(study, fit)))
    return Section(
        "Failure modes",
        f"{cautions.groups_opening(study)}{_leaders(study, model)} {life_sentence(study, life)}",
        [
            paper_chart(study, "modes.paper", model, "All modes", lines, caption, family),
            Figures(figures, f"Ranges are {wording.bounds_in_full(life)}."),
            *_cautions(study, model, life),
            *other_pages(study),
        ],
        role="conclusion",
    )


def each_mode(study: Study) -> Section:
    model, percent = modes_fit(study), study.get(PERCENT)
    family, rows, lives = FAMILIES[study.get(MODE_FAMILY)], [], []
    for mode, fit in model.fits.items():
        lives.append(wording.from_zero(fit.b_life(percent, **study.bounds)))
        row: dict[str, Any] = {
            "Mode": mode,
            "Failures": fit.data.failures,
            "Pattern": _pattern(study, fit, shape=False),
        }
        values = fit.parameters
        if fit.family is Exponential and family is Weibull:
            values = {"shape": 1.0, "scale": values["mean"]}
        row |= {
            wording.parameter_column(family, name, study.unit): values.get(name)
            for name in family.parameter_names
        }
        rows.append(row | estimate_cells(f"{formatting.b_name(percent)} life ({study.unit})", lives[-1]))
    caption = f"{_ALONE} Ranges are {wording.bounds_of_each(dict(zip(model.fits, lives, strict=True)))}."
    headings = wording.parameter_headings(family, study.unit)
    table = ResultTable("Fit of each mode", pd.DataFrame(rows), caption, headings=headings, essential=True)
    return Section("Each mode", blocks=[table])


def each_plot(study: Study) -> Section:
    series = [
        Series(mode, fit.distribution, positions_of(study, fit.data), colour=_colour(at), dash=_dash(at))
        for at, (mode, fit) in enumerate(modes_fit(study).fits.items())
    ]
    figure = probability_plot(series, FAMILIES[study.get(MODE_FAMILY)], study.unit)
    return Section("Plot of each mode", blocks=[Chart("modes.each", "Each mode on its own", figure, _ALONE)])


def by_age(study: Study) -> Section:
    model = modes_fit(study)
    first, last = _span(study)
    times = np.linspace(first, last, 200)
    colours = [_colour(index) for index in range(len(model.fits))]
    shares = share_chart(
        times, model.hazard_shares(times), colours, study.unit, "Share of failures", log_time=False
    )
    curves = [
        Curve(mode, fit.distribution, colour=_colour(index), dash=_dash(index, "dash"))
        for index, (mode, fit) in enumerate(model.fits.items())
    ]
    rates = curve_chart("hazard", [Curve("All modes", model.distribution), *curves], study.unit, until=last)
    return Section(
        "Which mode at which age",
        _leaders(study, model),
        [
            Chart(
                "modes.shares",
                "The cause of a failure at each age",
                shares,
                "Best estimates: where two shares are close, either mode could lead.",
            ),
            Chart("modes.rates", "Failure rate of each mode", rates),
        ],
    )


def gains(study: Study) -> Section:
    model, percent, time = modes_fit(study), study.get(PERCENT), study.get(TIME)
    name, now = f"{formatting.b_name(percent)} life", b_life(study, model)
    rests = study.data_set.remember(("without", model), lambda: {m: model.without(m) for m in model.fits})
    lives = study.data_set.remember(
        ("gains", model, percent, study.confidence, study.sides),
        lambda: {mode: rest.b_life(percent, **study.bounds) for mode, rest in rests.items()},
    )
    order = sorted(lives, key=lambda mode: -lives[mode].value)
    surviving = f"Reliability at {formatting.typed(time)} {study.unit}"
    frame = pd.DataFrame(
        {
            "Mode removed": label,
            **estimate_cells(f"{name} ({study.unit})", life),
            "Times as long": life.value / now.value,
            surviving: rest.distribution.reliability(time),
        }
        for label, life, rest in [
            ("Nothing: as it is", now, model),
            *((m, lives[m], rests[m]) for m in order),
        ]
    )
    curves = [Curve("As it is", model.distribution)] + [
        Curve(f"Without {mode}", rest.distribution, colour=_colour(index), dash=_dash(index, "dash"))
        for index, (mode, rest) in enumerate(rests.items())
    ]
    until = study.data.longest_time
    figure = curve_chart("reliability", curves, study.unit, until=until, observed=observed_curve(study))
    best = lives[order[0]]
    caption = (
        f"Ranges are {wording.bounds_in_full(now, *lives.values())}. The other modes are taken to stay as "
        "they "
        "are, and no new one to appear."
    )
    return Section(
        "Gain from removing a mode",
        f"For the {name}, removing {order[0]} gains most: it would rise from "
        f"{formatting.number(now.value)} to "
        f"{wording.with_bounds(best, study.unit)}.",
        [
            ResultTable(
                "Life without each mode", frame, caption, percent_columns=[surviving], strong_rows=[1]
            ),
            Chart("modes.gains", "Reliability without each mode", figure),
            *cautions.beyond_the_data(study.data, f"The {name} without {order[0]}", best.value),
        ],
        role="conclusion",
    )


def _colour(index: int) -> str:
    """Blue is kept for all the modes together, and red for the B-life."""
    hues = [hue for hue in style.COLOURS if hue not in (style.BLUE, style.RED)]
    return hues[index % len(hues)]


def _dash(index: int, first: str = "solid") -> str:
    return (first, "dot", "dashdot", "longdash")[index // 5 % 4]


def _pattern(study: Study, fit: Fit, *, shape: bool = True) -> str:
    if fit.family is Exponential:
        return "constant rate assumed"
    if fit.family is not Weibull:
        return fit.family.label
    found = fit.parameter("shape", confidence=study.confidence)
    trend = failure_pattern(found)
    digits = formatting.digits_to_tell_apart([found.value, 1], 2)
    return f"{trend} (shape β = {formatting.number(found.value, digits)})" if shape else trend


def _span(study: Study) -> tuple[float, float]:
    """From the first failure to the longest time."""
    data = study.data
    ends = data.upper[~data.is_suspension & (data.count > 0) & (data.upper > 0)]
    return min(float(ends.min(initial=np.inf)), data.longest_time / 2), data.longest_time


def _leaders(study: Study, model: ModesFit) -> str:
    spans = model.dominant(*_span(study))
    if len(spans) == 1:
        return f"{spans[0].mode} is the main cause of failure at every age seen."

    def until(span: DominantMode) -> str:
        return f"until about {formatting.with_unit(span.end, study.unit, 2)}"

    between = "".join(f"then {span.mode} {until(span)}, " for span in spans[1:-1])
    return f"{spans[0].mode} is the main cause of failure {until(spans[0])}, {between}then {spans[-1].mode}."


def _rough(life: Estimate) -> list[Caution]:
    if life.method != MODIFIED or life.stopped != "failure":
        return []
    return [cautions.rough_bounds("For competing modes in a test stopped at a failure")]


def _cautions(study: Study, model: ModesFit, life: Estimate) -> list[Caution]:
    data, counts = study.data, mode_counts(study)
    found = [*cautions.from_the_reader(data), *(cautions.on_bounds(data, life) or _rough(life))]
    if NO_MODE in counts:
        unnamed = formatting.counted(counts[NO_MODE], "failure")
        found.append(
            Caution(
                f"{unnamed} with no mode: fitted as one more mode, which flatters the others.", page="data"
            )
        )
    if model.assumed_constant:
        names = formatting.listed(model.assumed_constant)
        found.append(
            Caution(f"Too few different failure times for a shape in {names}: a constant rate is assumed.")
        )
    if few := [mode for mode, count in counts.items() if count <= 5 and mode not in model.assumed_constant]:
        found.append(Caution(f"Only 5 failures or fewer from {formatting.listed(few)}: the shape is rough."))
    if data.has_intervals:
        found.append(
            Caution(
                "A unit found failed at an inspection leaves the other modes' fits midway through that "
                "interval."
            )
        )
    what = f"The {formatting.b_name(study.get(PERCENT))} life"
    return found + cautions.beyond_the_data(data, what, life.value)
