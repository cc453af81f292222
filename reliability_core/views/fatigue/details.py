"""The life at a stress, the design curve as a table, and each series beside the others."""

from math import inf

import numpy as np
import pandas as pd

from reliability_core.errors import FitError
from reliability_core.inference.fatigue import FatigueFit
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.numerics.arrays import ignore_float_errors
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views import cautions
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, ResultTable, Section
from reliability_core.views.charts import style

from . import charts, design, doubts
from .s_n_curve import opening

_NO_FAILURE = "No failure"


def life_at_stress(study: Study) -> Section:
    return life_of(study, choices.fatigue_fit(study))


def life_of(study: Study, curve: FatigueFit) -> Section:
    stress = study.get(choices.STRESS)
    life, best = design.design_life(study, curve), curve.life.at(stress)
    cycles, percent = study.get(choices.CYCLES), choices.design_percent(study)
    name, median = choices.design_name(study), float(best.median)
    items = [
        Figure(f"{name} life ({study.unit})", _life(design.promised(life.lower)), estimate=life),
        Figure(f"{formatting.b_name(percent)} life, estimate ({study.unit})", _life(life.value)),
        Figure(f"Median life ({study.unit})", _life(median)),
        Figure(f"Outlast {formatting.typed(cycles)} {study.unit}", _share(float(best.reliability(cycles)))),
    ]
    found = doubts.extrapolated(study, curve, stress, f"This {choices.stress_noun(study)}")
    found += cautions.beyond_the_data(curve.data, "The design life", life.lower)
    caption = f"{name} is {design.bound_name(life)}. The other figures are estimates."
    return Section(
        "Life at a stress",
        _life_answer(study, curve, life),
        [Figures(items, caption), *found],
        role="conclusion",
    )


def _life(cycles: float) -> str:
    return _NO_FAILURE if cycles == inf else formatting.number(cycles)


def _share(reliability: float) -> str:
    return (
        "over 99.99%"
        if reliability > 0.9999
        else "under 0.01%"
        if reliability < 1e-4
        else formatting.percent(reliability)
    )


def _life_answer(study: Study, curve: FatigueFit, life: Estimate) -> str:
    at = f"{opening(study)}At {choices.stress_words(study)}"
    name, percent = choices.design_name(study), formatting.typed(choices.design_percent(study))
    if life.lower == inf:
        return (
            f"{at}, {design.CURVE_NAMES[curve.model]} has fewer than {percent}% of specimens ever failing, "
            f"with {formatting.level(life.confidence)} confidence. That rests on the curve's form: no test "
            "ran for ever."
        )
    answer = (
        f"{at}, the {name} design life is {formatting.with_unit(design.promised(life.lower), study.unit)}."
    )
    if objection := doubts.objection(study, curve, study.get(choices.STRESS)):
        answer += f" Do not rely on it yet: {objection}."
    if life.value == inf:
        return f"{answer} On the best curve under {percent}% ever fail there, but its limit is in doubt."
    return f"{answer} The estimate is that {percent}% fail by {formatting.with_unit(life.value, study.unit)}."


def design_table(study: Study) -> Section:
    curve, name = choices.fatigue_fit(study), choices.design_name(study)
    cycles = _round_lives(study, curve)
    stress, share = design.design_stress(study, curve, cycles), choices.design_percent(study) / 100
    own = cycles.index(study.get(choices.CYCLES))
    frame = pd.DataFrame(
        {
            f"Life ({study.unit})": cycles,
            design.titled(study, "Median"): [design.median_stress(curve, each) for each in cycles],
            design.titled(study, f"R{formatting.typed(100 - 100 * share)} estimate"): stress.value,
            design.titled(study, name): [
                design.promised(each) if each > 0 else np.nan for each in stress.lower
            ],
            "Extrapolated": [_reach(curve, *each) for each in zip(cycles, stress.lower, strict=True)],
        }
    )
    caption = (
        f"Each figure is a {choices.stress_name(study)}. The {name} column is rounded down, and holds for "
        "each life on its own, not for the whole curve at once. The last column is about that bound."
    )
    table = ResultTable("Stress for a life", frame, caption, digits=_digits(cycles[own]), strong_rows=[own])
    return Section("The design curve", equation(study, curve), [table])


def _digits(cycles: float) -> int:
    """Three, unless the user's own life has more."""
    return next(digits for digits in range(3, 18) if float(f"{cycles:.{digits}g}") == cycles)


def _round_lives(study: Study, curve: FatigueFit) -> tuple[float, ...]:
    """The powers of ten across the data, the design life and, where there is room, the steps between."""
    low, high = charts.cycles_shown(curve.data)
    decades = 10.0 ** np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)) + 1)
    lives = np.outer(
        decades, [1, 2, 5] if len(decades) <= 5 and curve.model != "random_limit" else [1]
    ).ravel()
    return tuple(
        np.union1d(lives[(lives >= low / 1.5) & (lives <= 3 * high)], study.get(choices.CYCLES)).tolist()
    )


def _reach(curve: FatigueFit, cycles: float, stress: float) -> str:
    if not stress > 0:
        return "No bound"
    if cycles > 1.05 * curve.data.longest_time:
        return "Beyond the longest test"
    return f"{side.capitalize()} the levels that failed" if (side := design.outside(curve, stress)) else ""


@ignore_float_errors
def equation(study: Study, curve: FatigueFit) -> str:
    """The median curve, as handbooks write it."""
    life, number = curve.life, formatting.number
    limit = float(life.limit_for(0.5))
    intercept = life.intercept + life.sigma * float(life.standard.quantile(0.5))
    stress = f"(S − {number(limit, 5)})" if limit else " S"
    line = f"log₁₀ N = {number(intercept / np.log(10), 6)} − {number(life.k, 5)} log₁₀{stress}"
    if curve.model == "random_limit":
        return f"A specimen with the median limit has the median life {line}."
    if limit or study.unit != "cycles":
        return f"The median curve is {line}."
    coefficient = design.amount(study, float(np.exp((intercept + np.log(2)) / life.k)), 4)
    return (
        f"The median curve is {line}. In Basquin's form S = σ′(2N)ᵇ, σ′ = {coefficient} and "
        f"b = {number(-1 / life.k, 4)}."
    )


def each_series(study: Study) -> Section:
    """By the quick models only, since there may be many."""
    model = "basquin" if study.get(choices.MODEL) == "random_limit" else study.get(choices.MODEL)
    cycles, name = study.get(choices.CYCLES), choices.design_name(study)
    ends, rows, traces, refused = charts.cycles_shown(study.data, cycles), [], [], []
    for index, (series, data) in enumerate(choices.all_series(study).items()):
        figures = [np.nan] * 3
        try:
            curve = choices.fit_of(study, model, series)
        except FitError as error:
            refused.append(Caution(f"{series}: {error}"))
        else:
            bound = design.design_stress(study, curve, cycles).lower
            figures = [
                curve.parameters["k"],
                design.median_stress(curve, cycles),
                design.promised(bound) or np.nan,
            ]
            hue, dash = style.colour(index), style.DASHES[index % len(style.DASHES)]
            traces.append(charts.median_line(study, curve, charts.cycles_shown(data), series, hue, dash))
        rows.append([series, data.failures, data.suspensions, *figures])
    columns = [
        "Series",
        "Failures",
        "Runouts",
        "k",
        design.titled(study, "Median"),
        design.titled(study, name),
    ]
    caption = (
        f"Each is fitted alone, by {design.CURVE_NAMES[model]}, "
        f"and read at {formatting.typed(cycles)} {study.unit}."
    )
    parts = [(data, index) for index, data in enumerate(choices.all_series(study).values())]
    if left := len(study.data) - sum(len(data) for data, _ in parts):
        caption += f" These are the {len(parts)} largest, and leave out {formatting.counted(left, 'row')}."
    table = ResultTable("Each series", pd.DataFrame(rows, columns=columns), caption, digits=3, essential=True)
    chart = Chart(
        "fatigue.series",
        "Each series' median curve",
        charts.s_n_plot(study, study.data, ends, traces, coloured=parts),
    )
    return Section("Each series", "", [table, chart, *refused[:5]])
