"""The design stress for a life, and the S-N plot."""

import numpy as np

from reliability_core.inference.fatigue import FatigueFit
from reliability_core.inference.fatigue.loading import stress_ratios
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, Section, SectionBlock
from reliability_core.views.charts import style

from . import charts, design, doubts


def curve_summary(study: Study) -> Section:
    return summary_of(study, choices.fatigue_fit(study))


def summary_of(study: Study, curve: FatigueFit) -> Section:
    stress = design.design_stress(study, curve, study.get(choices.CYCLES))
    blocks: list[SectionBlock] = [
        _chart(study, curve, stress),
        _figures(study, curve, stress),
        *_cautions(study, curve, stress),
    ]
    return Section("Fatigue", _answer(study, curve, stress), blocks, role="conclusion")


def specimens_chart(study: Study) -> Chart | None:
    """With no curve, for beside a refusal."""
    data = choices.rows_of(study)
    if data.stress is None or data.stress.min() <= 0:
        return None
    return Chart("fatigue.curve", "S-N plot", charts.s_n_plot(study, data, charts.cycles_shown(data), []))


def opening(study: Study) -> str:
    """What the curve is of, to go before an answer that may be quoted alone."""
    ratios = stress_ratios(choices.rows_of(study))
    if not choices.all_series(study):
        return "All stress ratios pooled. " if len(ratios) > 1 else f"R = {ratios[0]}: " if ratios else ""
    name = choices.series_name(study)
    if name == choices.POOLED:
        return f"{name}. "
    return f"{name}{', all stress ratios pooled' * (len(ratios) > 1)}: "


def _answer(study: Study, curve: FatigueFit, stress: Estimate) -> str:
    cycles, name = study.get(choices.CYCLES), choices.design_name(study)
    life, noun = f"{formatting.typed(cycles)} {study.unit}", choices.stress_name(study)
    median = design.amount(study, design.median_stress(curve, cycles))
    level, share = formatting.level(stress.confidence), formatting.typed(study.get(choices.RELIABILITY))
    if not stress.lower > 0:
        return (
            f"{opening(study)}The data is too thin for an {name} design {noun} at {life}. On "
            f"{design.CURVE_NAMES[curve.model]}, half of the specimens fail by then at {median}."
        )
    bound, on = design.amount(study, design.promised(stress.lower)), design.CURVE_NAMES[curve.model]
    answer = f"{opening(study)}For {life}, the {name} design {noun} is {bound}"
    if objection := doubts.objection(study, curve, stress.lower):
        return f"{answer} on {on}, but do not rely on it yet: {objection}. The median strength is {median}."
    return (
        f"{answer}: with {level} confidence, at least {share}% of specimens last that long there. The median "
        f"strength is {median}, on {on}."
    )


def _chart(study: Study, curve: FatigueFit, stress: Estimate) -> Chart:
    cycles = study.get(choices.CYCLES)
    ends = charts.cycles_shown(curve.data, cycles)
    traces = [
        charts.median_line(study, curve, ends, "Median", style.GREEN),
        *charts.design_line(study, curve, ends),
    ]
    if stress.lower > 0:
        traces.append(charts.design_point(study, cycles, stress.lower))
    figure = charts.s_n_plot(study, curve.data, ends, traces, stress.lower)
    caption = formatting.sentence_case(design.specimens(curve))
    is_part = choices.series_name(study) in choices.all_series(study)
    caption += " in this series." if is_part else "."
    if curve.data.suspensions:
        caption += " Arrows are runouts, with their number."
    if curve.model == "fixed_limit" and not study.is_set(choices.MODEL):
        caption += " The points bend, so a limit is fitted."
    return Chart("fatigue.curve", "S-N plot", figure, caption)


def _figures(study: Study, curve: FatigueFit, stress: Estimate) -> Figures:
    name, share = choices.design_name(study), formatting.typed(study.get(choices.RELIABILITY))
    bound = formatting.number(design.promised(stress.lower)) if stress.lower > 0 else "None"
    median = formatting.number(design.median_stress(curve, study.get(choices.CYCLES)))
    items = [
        Figure(
            design.titled(study, name),
            bound,
            f"R{share} estimate {formatting.number(stress.value)}",
            estimate=stress,
        ),
        Figure(design.titled(study, "Median"), median, "half fail by then"),
    ]
    if curve.model == "basquin":
        ranged = curve.parameter("k", confidence=study.confidence)
        items.append(
            wording.figure(
                "Slope k", ranged, help="Life is proportional to stress to the power −k.", digits=3
            )
        )
    else:
        ranged = doubts.limit_of(study, curve)
        label = "Fatigue limit" if curve.model == "fixed_limit" else "Median limit"
        items.append(wording.figure(design.titled(study, label), ranged, digits=3))
    items.append(_scatter(study, curve))
    level = formatting.level(ranged.confidence)
    is_optimistic = ranged.method == "likelihood" and curve.data.failures < cautions.OPTIMISTIC_BELOW
    # In fatigue, a "range" is a measure of stress.
    interval = f"The {'slope' if curve.model == 'basquin' else 'limit'}'s interval is {level} two-sided"
    doubt = ", and may be too narrow" * is_optimistic
    return Figures(items, f"{name} is {design.bound_name(stress)}. {interval}{doubt}.")


def _scatter(study: Study, curve: FatigueFit) -> Figure:
    values = curve.parameters
    if curve.model == "random_limit":
        share = formatting.percent(round(values["limit_sigma"], 5), 2)
        return Figure("Scatter of the limit", share, "sd of its logarithm")
    if curve.distribution_name == "weibull":
        return Figure("Shape β", formatting.number(1 / values["sigma"]), "at every stress")
    help = "By maximum likelihood. Least squares, which divides by n − 2, gives a little more."
    return Figure("Scatter", formatting.number(values["sigma"] / np.log(10)), "sd of log₁₀ life", help)


def _cautions(study: Study, curve: FatigueFit, stress: Estimate) -> list[Caution]:
    cycles, longest = study.get(choices.CYCLES), curve.data.longest_time
    found = [
        *cautions.from_the_reader(curve.data),
        *doubts.of_the_data(study),
        *doubts.curve_cautions(study, curve),
    ]
    beyond = doubts.extrapolated(study, curve, stress.lower, f"The design {choices.stress_noun(study)}")
    if cycles > 1.05 * longest:
        text = (
            f"The design life is {formatting.number(cycles / longest, 2)} times the longest test "
            f"({formatting.with_unit(longest, study.unit)}), so the answer rests on the curve's form alone."
        )
        beyond = [Caution(text, leads=cycles > 2 * longest or any(each.leads for each in beyond))]
    return [*found, *beyond, *(cautions.on_bounds(curve.data, stress) if stress.lower > 0 else ())]
