"""The life at use stress, the probability plot by level, and how far the answer is extrapolated."""

import numpy as np

from reliability_core.inference.accelerated.checking import levels_of, line_test, shape_test, spans_beyond
from reliability_core.inference.accelerated.likelihood import rescaled
from reliability_core.inference.accelerated.model import AcceleratedFit
from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.groups.supporting import RatioTest
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices.accelerated import (
    STRESS,
    USE,
    accelerated_fit,
    stress_unit,
    typed_stresses,
    use_words,
)
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.views import cautions, doubts
from reliability_core.views.at_stress import AtStress, times_as_long
from reliability_core.views.blocks import Caution, Chart, Section
from reliability_core.views.charts import style
from reliability_core.views.charts.probability import Mark, Series, probability_plot, thinning_note
from reliability_core.views.points import positions_of
from reliability_core.views.stress_plots import use_series

from .forms import against_one_stress


def summary(study: Study) -> Section:
    return summary_of(study, accelerated_fit(study))


def summary_of(study: Study, model: AcceleratedFit) -> Section:
    at = AtStress(study, model, STRESS)
    life, mean = at.life, at.use.mean_life(**study.bounds)
    taken_apart = ("accelerated", "groups") if typed_stresses(study) else ("accelerated",)
    return Section(
        "Accelerated life",
        at.answer(life),
        [
            _chart(study, model, life),
            at.figures(life, {f"Mean life, MTTF ({study.unit})": mean}, beside_digits=3),
            *_cautions(study, model, life),
            *(pointer for pointer in cautions.other_pages(study) if pointer.page not in taken_apart),
        ],
        role="conclusion",
    )


def tests_of(study: Study, model: AcceleratedFit) -> tuple[RatioTest | None, RatioTest | None]:
    """Of one shape, and of the line."""
    return study.data_set.remember(("level tests", model), lambda: (shape_test(model), line_test(model)))


def _chart(study: Study, model: AcceleratedFit, life: Estimate) -> Chart:
    use, unit, fitted = AtStress(study, model, STRESS).use, stress_unit(study), life.value is not None
    series, levels = [], levels_of(model.data)
    for index, (stress, rows) in enumerate(reversed(levels.items())):
        line = model.at(stress, unit=unit).distribution if fitted else None
        label = written(stress, unit) + ("" if rows.failures else " (no failure)")
        dash = style.DASHES[index // len(style.LEVEL_HUES)] if rows.failures else "dot"
        hue = style.LEVEL_HUES[index % len(style.LEVEL_HUES)]
        series.append(Series(label, line, positions_of(study, rows), suspensions=rows, colour=hue, dash=dash))
    caption = "The lines are one fit to all the levels, with one shape."
    if not levels:
        gap = model.relation.x(study.get(USE), unit) - model.x
        carried = rescaled(model.data, np.exp(np.clip(model.slope * gap, -300, 300)))
        series.append(
            Series("Failures, carried to use stress", None, positions_of(study, carried), colour=style.GREEN)
        )
        caption = (
            "There are too many levels to draw apart, so each time is multiplied by its acceleration factor."
        )
    words = use_words(study)
    series.append(use_series(study, use, life, f"Use: {words}", words))
    figure = probability_plot(series, model.family, study.unit, mark=Mark(study.get(PERCENT), life))
    thinning = thinning_note(*(one.positions for one in series if one.positions))
    caption = f"{caption} The bounds are for use stress. {thinning}" if fitted else ""
    return Chart("accelerated.paper", "Probability plot by stress level", figure, caption.strip())


def unit_assumed(study: Study) -> list[Caution]:
    if study.data.stress is None or study.data.stress_unit or not STRESS.is_temperature(study):
        return []
    return [Caution(f"The data gives its stresses no unit. They are read as {stress_unit(study)}.")]


def _cautions(study: Study, model: AcceleratedFit, life: Estimate) -> list[Caution]:
    data = model.data
    found = [
        *against_one_stress(study),
        *cautions.from_the_reader(data),
        *doubts.guessed_use(study),
        *unit_assumed(study),
    ]
    if typed := typed_stresses(study):
        each = [f"“{name}” at {written(stress, stress_unit(study))}" for name, stress in typed.items()]
        found.append(Caution(f"The stresses were typed, and are not in the data: {formatting.listed(each)}."))
    found += [*_extrapolation(study, model, life), *model_cautions(study, model)]
    return found + cautions.on_bounds(data, life)


def leading_cautions(study: Study) -> list[Caution]:
    """Those that undermine the life at use."""
    found = model_cautions(study, accelerated_fit(study))
    return [*against_one_stress(study), *(each for each in found if each.leads)]


def model_cautions(study: Study, model: AcceleratedFit) -> list[Caution]:
    """Those that hold at any use stress."""
    found = AtStress(study, model, STRESS).on_the_slope()
    shape, line = tests_of(study, model)
    if shape and shape.p_value < study.significance:
        found.append(
            Caution(
                f"The levels do not share one {model.family.spread_parameter} "
                f"({formatting.p_value(shape.p_value, study.significance)}). "
                "The mechanism may change with stress, and then no one factor carries life to use stress.",
                leads=True,
            )
        )
    if line and line.p_value < study.significance:
        found.append(
            Caution(
                f"The levels do not follow this {model.relation.label} relation "
                f"({formatting.p_value(line.p_value, study.significance)}). "
                "Try another, or leave out the harshest level.",
                leads=True,
            )
        )
    return found + cautions.few_failures(model.data)


def _extrapolation(study: Study, model: AcceleratedFit, life: Estimate) -> list[Caution]:
    data, use, unit = model.data.informative, study.get(USE), stress_unit(study)
    assert data.stress is not None
    levels = data.stress[~data.is_suspension] if data.failures else data.stress
    if levels.min() <= use <= levels.max():
        return cautions.beyond_the_data(data, "The B-life", life.lower if life.value is None else life.value)
    nearest = float(np.clip(use, levels.min(), levels.max()))
    factor = model.acceleration_factor(nearest, use=use, unit=unit).value
    which = "the nearest level with failures" if data.failures else "the nearest level tested"
    change = times_as_long(factor)
    text = (
        f"This is an extrapolation: life at {use_words(study)} is {change} that at "
        f"{written(nearest, unit)}, {which}"
    )
    if spans := spans_beyond(model, model.relation.x(use, unit)):
        text += f". That step is {formatting.number(spans, 2)} times the range of the levels with failures"
    time = life.lower if life.value is None else life.value
    if time is not None and time > data.longest_time:
        text += f". The B-life is {formatting.number(time / data.longest_time, 2)} times the longest test"
    return [Caution(f"{text}. The bounds hold only if the same mechanism and relation apply there.")]
