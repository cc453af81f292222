"""The life at the use condition, and the probability plot by cell."""

from dataclasses import replace

import plotly.graph_objects as go

from reliability_core.inference.accelerated.relations import ARRHENIUS, POWER
from reliability_core.inference.accelerated.several import SeveralStressesFit
from reliability_core.inference.accelerated.terms import group_header
from reliability_core.inference.accelerated.usual import is_humidity
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices.several_stresses import guessed
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Chart, Figures, Section
from reliability_core.views.charts import style
from reliability_core.views.charts.probability import Mark, Series, probability_plot, thinning_note
from reliability_core.views.points import positions_of
from reliability_core.views.stress_plots import use_series

from .answer import Answer, answer_of, slope_unit
from .doubts import cautions_of, is_pooled, unsettled

_MOST_DRAWN = 9
_MOST_SLOPES = 2


def summary(study: Study) -> Section:
    return _summary(study, answer_of(study))


def summary_of(study: Study, model: SeveralStressesFit) -> Section:
    return _summary(study, answer_of(study, model))


def _summary(study: Study, answer: Answer) -> Section:
    pools_groups = is_pooled(answer.model, group_header(study.data))
    taken_apart = ("accelerated",) if pools_groups else ("accelerated", "groups")
    return Section(
        "Accelerated life",
        _sentence(study, answer),
        [
            _chart(study, answer),
            _figures(study, answer),
            *unsettled(answer.model, cautions.from_the_reader(answer.model.data)),
            # This page has a field for every use value beside its chart.
            *(replace(caution, asks=()) for caution in cautions_of(study, answer)),
            *cautions.on_bounds(answer.model.data, answer.life),
            *(pointer for pointer in cautions.other_pages(study) if pointer.page not in taken_apart),
        ],
        role="conclusion",
    )


def _sentence(study: Study, answer: Answer) -> str:
    life = answer.life
    if life.value is not None:
        fails = wording.share_fails(answer.percent)
        said = f"At {answer.words}, {fails[0].lower()}{fails[1:]} by {wording.with_bounds(life, study.unit)}."
    elif life.lower is None:
        return (
            "No unit has failed, so the data sets no upper bound on life: choose lower or two-sided bounds."
        )
    else:
        bound = wording.with_bounds(life, study.unit)
        said = f"No unit has failed. At {answer.words}, the {answer.life_name} is {bound}."
    # What was assumed goes wherever the answer is pasted.
    known = [
        f"{answer.slope_label(each)} is taken as {formatting.typed(value)} {slope_unit(each)}".strip()
        for each in answer.stresses
        if (value := answer.model.fixed.get(each.name)) is not None
    ]
    if known:
        return f"{said} The {formatting.listed(known, 'and the')}."
    for factor in sorted(answer.stresses, key=lambda each: slope_unit(each) != "eV")[:1]:
        slope = wording.with_bounds(answer.slope(factor), slope_unit(factor))
        there = " there" * answer.model.design.interacts(factor.name)
        said += f" The {answer.slope_label(factor)}{there} is {slope}."
    return said


def _chart(study: Study, answer: Answer) -> Chart:
    model, life, use = answer.model, answer.life, answer.at_use
    fitted, series = life.value is not None, []
    if 0 < len(model.cells) <= _MOST_DRAWN:
        caption = f"The lines are one fit{_name(answer)} to all the cells, with one shape."
        for cell, (hue, variant) in zip(model.cells, _looks(model), strict=True):
            series.append(
                Series(
                    model.design.brief(cell.condition) + ("" if cell.data.failures else " (no failure)"),
                    model.at(cell.condition).distribution if fitted else None,
                    positions_of(study, cell.data),
                    suspensions=cell.data,
                    colour=style.LEVEL_HUES[hue],
                    dash=style.DASHES[variant] if cell.data.failures else "dot",
                    symbol=style.SYMBOLS[variant] if len(model.cells) > len(style.LEVEL_HUES) else None,
                )
            )
    elif fitted:
        caption = (
            "There are too many cells to draw apart, so each time is multiplied by its acceleration factor."
        )
        points = positions_of(study, answer.carried())
        series.append(Series("Failures, carried to the use condition", None, points, colour=style.GREEN))
    label = f"{'Guessed use' if guessed(study, model) else 'Use'}: {model.design.brief(answer.use)}"
    series.append(use_series(study, use, life, label, answer.words))
    figure = probability_plot(series, model.family, study.unit, mark=Mark(answer.percent, life))
    _show_marks_in_legend(figure, series)
    thinning = thinning_note(*(one.positions for one in series if one.positions))
    caption = f"{caption} The bounds are for the use condition. {thinning}" if fitted else ""
    return Chart("accelerated.several.paper", "Probability plot by test condition", figure, caption.strip())


def _looks(model: SeveralStressesFit) -> list[tuple[int, int]]:
    """Each cell's hue and its variant. Where the hues run out, they stand for one column's levels."""
    hues = len(style.LEVEL_HUES)
    keys = [[cell.condition[name] for cell in model.cells] for name in model.design.factors]
    by_hue = max((key for key in keys if len(set(key)) <= hues), key=lambda k: len(set(k)), default=[])
    looks = [
        (sorted(set(by_hue)).index(level), by_hue[:row].count(level)) for row, level in enumerate(by_hue)
    ]
    if len(looks) > hues and max(variant for _, variant in looks) < len(style.DASHES) - 1:
        return looks
    return [(index % hues, index // hues) for index in range(len(model.cells))]


def _show_marks_in_legend(figure: go.Figure, series: list[Series]) -> None:
    """A line's entry would not say which of two marks in its colour is its own."""
    for index, one in enumerate(series):
        if one.symbol and one.distribution and one.positions and len(one.positions.time):
            line, marks, *_ = figure.select_traces({"legendgroup": str(index)})
            line.showlegend, marks.showlegend, marks.name = False, True, line.name


def _name(answer: Answer) -> str:
    laws = {(factor.kind, is_humidity(factor.name)) for factor in answer.model.design.factors.values()}
    is_peck = laws == {(ARRHENIUS.label, False), (POWER.label, True)} and not answer.model.design.interactions
    return " of Peck's model" * is_peck


def _figures(study: Study, answer: Answer) -> Figures:
    model, slopes = answer.model, _slopes(answer)
    estimates = {f"{answer.life_name} ({study.unit})": answer.life}
    if name := model.family.spread_parameter:
        estimates[wording.parameter_label(model.family, name, study.unit)] = model.parameter(
            name, **study.bounds
        )
    if len(estimates) + len(slopes) < 2 + _MOST_SLOPES:
        estimates[f"Mean life, MTTF ({study.unit})"] = answer.at_use.mean_life(**study.bounds)
    estimates |= slopes
    items = [wording.figure(label, estimate, digits=3) for label, estimate in estimates.items()]
    differs = study.sides != "two" and any(slope.method != "fixed" for slope in slopes.values())
    own = "; those on the effects are two-sided" if differs else ""
    return Figures(items, f"Ranges are {wording.bounds_of_each(estimates)}{own}.")


def _slopes(answer: Answer) -> dict[str, Estimate]:
    """The first few, of the stresses and of the categories with two levels."""
    found: dict[str, Estimate] = {}
    for factor in answer.model.design.factors.values():
        if len(found) == _MOST_SLOPES:
            break
        if factor.relation:
            unit = slope_unit(factor)
            label = formatting.sentence_case(answer.slope_label(factor)) + (f" ({unit})" if unit else "")
            found[label] = answer.slope(factor)
        elif len(factor.levels) == 2:
            first, second = factor.levels
            found[f"Life ratio, {second} to {first}"] = answer.ratio(factor, second)
    return found
