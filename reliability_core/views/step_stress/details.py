"""Other models of the same test, the life at use stress, the fit step by step, and the working."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd

from reliability_core.inference.bounds.choice import MODIFIED
from reliability_core.inference.step_stress import StepStressFit
from reliability_core.life import formatting
from reliability_core.life.formatting import latex, sentence_case
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.step_stress import STRESS, USE_TIME, step_fit
from reliability_core.views import wording
from reliability_core.views.at_stress import SYMBOLS, AtStress
from reliability_core.views.blocks import Chart, Note, ResultTable, Section, SectionBlock, Step, working
from reliability_core.views.cells import estimate_cells
from reliability_core.views.charts import style
from reliability_core.views.charts.intervals import interval_chart
from reliability_core.views.charts.probability import Mark, Series, probability_plot
from reliability_core.views.points import positions_of

from .profiles import HUES, each_profile, last_seen, step_at, step_frame, stress_title
from .rivals import TIE, rivals_of

_MOST_TERMS = 6


def other_models(study: Study) -> Section:
    rivals, title = rivals_of(study), "Other models of the same test"
    if not rivals.own.model.data.failures:
        return Section(title, blocks=[Note("With no failure there is nothing to compare models on.")])
    name, words = f"{formatting.b_name(study.get(PERCENT))} life", STRESS.words(study)
    heading, lives = f"{name} ({study.unit})", {label: at.life for label, at in rivals.fitted.items()}
    best = rivals.best.model.log_likelihood
    rows = [
        {"Model": label, "Log-likelihood below the best": round(best - at.model.log_likelihood, 2)}
        | estimate_cells(heading, lives[label])
        for label, at in rivals.fitted.items()
    ]
    notes = [Note(f"{label}: {why}", small=True) for label, why in rivals.refused.items()]
    tied = rivals.tied_lives()
    least, most = formatting.number(min(tied)), formatting.number(max(tied))
    answer = f"The model that fits clearly best puts the {name} at {least} {study.unit}, at {words}."
    if len(tied) > 1:
        among = "these models" if len(tied) == len(rows) else f"the best {len(tied)} of these models"
        answer = (
            f"The data cannot choose among {among}. At {words} their best estimates of the {name} "
            f"run from {least} to {most} {study.unit}."
        )
    caption = (
        f"The model in use is first. Log-likelihoods within {TIE:g} of each other are a tie. "
        f"Ranges are {wording.bounds_name(*lives.values())}."
    )
    chart = Chart("accelerated.steps.models", f"The {name} by each model", interval_chart(lives, heading))
    table = ResultTable(title, pd.DataFrame(rows), caption, 3, strong_rows=[0])
    return Section(title, answer, [table, chart, *notes])


def at_use(study: Study) -> Section:
    model = step_fit(study)
    section = AtStress(study, model, STRESS).at_time(study.get(USE_TIME))
    return Section(section.title, section.answer, [*section.blocks, paper_chart(study, model)])


def paper_chart(study: Study, model: StepStressFit) -> Chart:
    at = AtStress(study, model, STRESS)
    use, life = at.use, at.life
    carried = model.carried_to(study.get(STRESS.use), unit=STRESS.unit(study))
    series = Series(
        f"{sentence_case(model.family.label)} at {at.words}",
        use.distribution if model.data.failures else None,
        positions_of(study, carried),
        carried,
        band=lambda times: use.unreliability(times, **study.bounds_on_failure),
        band_label=wording.band_name(study.confidence, study.sides),
        points_label="Failures, carried to use stress",
    )
    figure = probability_plot(
        [series], model.family, study.unit, mark=Mark(study.get(PERCENT), life), height=400
    )
    caption = (
        "Each point is the time at use stress that does the same harm as that unit's steps. The points move "
        f"with the {model.relation.slope_label}, so a straight line does not confirm it."
    )
    return Chart("accelerated.steps.paper", "Probability plot at use stress", figure, caption)


def step_by_step(study: Study) -> Section:
    model = step_fit(study)
    frame, at = step_frame(model.data, model.profiles), AtStress(study, model, STRESS)
    frame["Acceleration factor"] = at.factors(frame[stress_title(model.data.stress_unit)].to_numpy())
    fitted, blocks = "Fitted share failed by its end", list[SectionBlock]()
    if model.data.failures:
        ends = zip(frame[f"To ({study.unit})"], frame["Profile"], strict=True)
        frame[fitted] = [model.share_failed(end, name) for end, name in ends]
        blocks.append(_fit_chart(study, model))
    caption = f"The factor is how many times as long a unit lasts at {at.words} as at that step's stress."
    if model.data.has_intervals:
        caption += " A unit that was found failed counts in the step where it was found."
    frame = frame.drop(columns=["Profile"] * (len(model.profiles) == 1))
    table = ResultTable("Each step", frame, caption, percent_columns=[fitted] * bool(blocks))
    return Section("Step by step", blocks=[table, *blocks])


def _fit_chart(study: Study, model: StepStressFit) -> Chart:
    traces, several = [], len(model.profiles) > 1
    for index, (name, rows, starts, _) in enumerate(
        islice(each_profile(model.data, model.profiles), len(HUES))
    ):
        edges = np.append(starts, rows.longest_time)
        times = np.unique(np.linspace(edges[:-1], edges[1:], max(3, 200 // len(starts))))
        failed, hue = model.share_failed(times, name), HUES[index]
        traces.append(
            style.line(times, failed, name if several else "The model", hue, dash=style.DASHES[index])
        )
        if seen := positions_of(study, rows):
            shown = style.thinned(seen.time, seen.unreliability)
            label, symbol = "" if several else "Failures", style.SYMBOLS[index]
            traces.append(
                style.points(seen.time[shown], seen.unreliability[shown], label, hue, symbol=symbol)
            )
    x_axis = style.axis(f"Time on test ({study.unit})", 0, 1.03 * model.data.longest_time)
    caption = "The points should follow the line, which bends at each change of stress."
    if len(model.profiles) > len(HUES):
        caption += f" These are the first {len(HUES)} of {len(model.profiles):,} profiles."
    figure = style.figure(traces, x_axis, style.percent_axis("Share failed"))
    return Chart("accelerated.steps.fit", "The fit to the test as it ran", figure, caption)


def steps(study: Study) -> Section:
    model = step_fit(study)
    at = AtStress(study, model, STRESS)
    text = (
        "Given the slope, the exposures are an ordinary sample, and a failure's density is multiplied by the "
        "factor of its step. A failure at a change of stress belongs to the step that ends there."
    )
    if model.relation.slope_name not in model.fixed:
        text += " The likelihood may have several peaks, so every slope is scanned for the highest."
    found = [at.relation_step(), _exposure(at, model), Step("Fit the exposures", text, at.fitted_values())]
    bounds = at.bounds_step()
    if at.life.method == MODIFIED and model.relation.slope_name not in model.fixed:
        bounds = replace(bounds, text=f"{bounds.text} Where r alone gives a wider bound, that one is kept.")
    return working(*found, *([at.life_step()] if model.data.failures else []), bounds)


def _exposure(at: AtStress, model: StepStressFit) -> Step:
    _, rows, starts, stresses = max(
        each_profile(model.data, model.profiles), key=lambda each: each[1].longest_time
    )
    end = float(last_seen(rows).max())
    reached = int(step_at(starts, np.array(end))) + 1
    held = np.diff(np.append(starts[:reached], end))
    factors = at.factors(stresses[:reached])
    terms = [rf"{latex(time)} \times {latex(factor)}" for time, factor in zip(held, factors, strict=True)]
    if len(terms) > _MOST_TERMS:
        terms = [*terms[: _MOST_TERMS - 2], r"\dots", terms[-1]]
    return Step(
        "Add up the exposure",
        "The time in each step, multiplied by its acceleration factor, is the time at use stress that does "
        "the same harm. "
        f"For a unit that was on test for {formatting.with_unit(end, at.study.unit, 6)}:",
        [
            rf"t_\text{{use}} = \sum_j \Delta t_j\, "
            rf"e^{{{SYMBOLS[model.relation.name]}\,(x_\text{{use}} - x_j)}}",
            f"= {' + '.join(terms)} = {latex(float(held @ factors))}",
        ],
    )
