"""The answer, the probability plot and the headline figures."""

from reliability_core.inference.fitting.result import Fit
from reliability_core.life import formatting
from reliability_core.life.distributions import Exponential, Weibull
from reliability_core.life.distributions.names import parameter_name
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT, likelihood_fit
from reliability_core.project.choices.plot import on_failure, on_life
from reliability_core.views import cautions, returns, wording
from reliability_core.views.blocks import Caution, Figure, Figures, Section

from .chart import chart, is_weibayes, straightness
from .overlays import overlay_remarks
from .regression import disagreement, line_figure, line_life, line_name, line_sentence, regression_line

_MEANINGS = {
    "shape": "Below 1 the failure rate falls with age, at 1 it is constant, and above 1 it rises.",
    "scale": "The age by which 63.2% have failed. Also called the scale.",
}


def summary(study: Study) -> Section:
    return summary_of(study, likelihood_fit(study), regression_line(study))


def summary_of(study: Study, fit: Fit, line: Fit | None) -> Section:
    """`fit` is by maximum likelihood, and `line` the same model by regression, if one is drawn."""
    life = fit.b_life(study.get(PERCENT), **on_life(study, fit))
    mean = fit.mean_life(**on_life(study, fit))
    answer = _answer(study, fit, life)
    if line is not None:
        answer = f"{line_sentence(study, line)} By maximum likelihood: {answer}"
    paper, unused_ranges = chart(study, fit, line, life)
    return Section(
        f"{formatting.sentence_case(fit.family.label)} plot",
        cautions.pooled_opening(study) + answer,
        [
            paper,
            *([] if line is None else [_line_figures(study, line)]),
            _figures(study, fit, life, mean, beside_line=line is not None),
            *disagreement(study, fit, line),
            *_cautions(study, fit, line or fit, life, mean),
            *cautions.of_one_fit(study),
            *returns.convention(study),
            *unused_ranges,
            *overlay_remarks(study),
        ],
        role="conclusion",
    )


def _answer(study: Study, fit: Fit, life: Estimate) -> str:
    percent = study.get(PERCENT)
    if fit.has_estimate and life.value < 0:
        early = formatting.percent(fit.distribution.unreliability(0.0), 2)
        return (
            f"{_pattern(study, fit)} It has {early} of units failing before time 0, which cannot happen, so "
            f"it gives no {formatting.b_name(percent)} life. Choose a model whose lives start at 0."
        )
    if fit.has_estimate:
        found = wording.with_bounds(wording.from_zero(life), study.unit)
        reach = " The model reaches below time 0, so the bound stops at 0." if _bound_below_0(life) else ""
        return f"{_pattern(study, fit)} {wording.share_fails(percent)} by {found}.{reach}"
    opening = f"No unit has failed. {_pattern(study, fit)}"
    if life.lower is None:
        return f"{opening} The data sets no upper bound on life: choose lower or two-sided bounds."
    answer = f"{opening} The {formatting.b_name(percent)} life is {wording.with_bounds(life, study.unit)}."
    if life.sides == "two":
        answer += f" On its own, that is a {formatting.level((1 + life.confidence) / 2)} lower bound."
    return answer


def _pattern(study: Study, fit: Fit) -> str:
    if fit.family is Exponential:
        return "A constant failure rate is assumed."
    if fit.family is not Weibull:
        return f"{formatting.sentence_case(fit.family.label)} model."
    if is_weibayes(fit):
        return f"The shape β is taken as {formatting.number(fit.fixed['shape'], 4)} (Weibayes)."
    shape = _shape(study, fit)
    shown = f"= {formatting.number(shape.value, formatting.digits_to_tell_apart([shape.value, 1], 2))}"
    if (shape.lower > 1 >= shape.value) or (shape.upper < 1 <= shape.value):
        # At a low level the bounds, which allow for the estimate's bias, can leave it out.
        shown = f"{wording.limits(shape, digits=2, against=1)}, allowing for the estimate's bias"
    if shape.lower > 1:
        return f"Wear-out (shape β {shown})."
    if shape.upper < 1:
        return f"Infant mortality (shape β {shown})."
    return f"Failures may be random (shape β {shown}, not clearly different from 1)."


def _shape(study: Study, fit: Fit) -> Estimate:
    """Always two-sided: the failure rate could depart from constant either way."""
    return fit.parameter("shape", confidence=study.confidence, bounds=on_life(study, fit)["bounds"])


def _bound_below_0(life: Estimate) -> bool:
    return life.lower is not None and life.lower < 0


def _parameter_labels(study: Study, fit: Fit) -> dict[str, str]:
    names = [name for name in fit.family.parameter_names if name != "mean"]
    return {name: wording.parameter_label(fit.family, name, study.unit) for name in names}


def _life_labels(study: Study) -> tuple[str, str]:
    return f"{formatting.b_name(study.get(PERCENT))} life ({study.unit})", f"Mean life, MTTF ({study.unit})"


def _figures(study: Study, fit: Fit, life: Estimate, mean: Estimate, *, beside_line: bool) -> Figures:
    family, labels = fit.family, _parameter_labels(study, fit)
    parameters = {name: fit.parameter(name, **on_life(study, fit)) for name in labels}
    named = {parameter_name(family, name): found for name, found in parameters.items()}
    named |= {formatting.b_name(study.get(PERCENT)): life, "MTTF": mean}
    rates = []
    if family is Exponential:
        named["the failure rate"] = rate = fit.hazard(study.data.longest_time, **on_failure(study, fit))
        rates.append(wording.figure(f"Failure rate ({formatting.per(study.unit)})", rate))
    caption = f"Ranges are {wording.bounds_of_each(named)}"
    judged = "shape" if family is Weibull and not fit.fixed else None
    if judged and study.sides != "two":
        parameters[judged] = _shape(study, fit)
        caption += "; the shape's are two-sided"
    meanings = _MEANINGS if family is Weibull else {}
    items = [
        wording.figure(
            labels[name], found, help=meanings.get(name, ""), against=1 if name == judged else None
        )
        for name, found in parameters.items()
    ]
    life_label, mean_label = _life_labels(study)
    items += [wording.life_figure(life_label, life), wording.life_figure(mean_label, mean, digits=4)]
    items += rates
    if not beside_line:
        items += _straightness(fit)
    if fit.corrected_shape is not None:
        bias = (
            "The maximum-likelihood β runs high with few failures. This is β(r − 2)/(r − 0.68 r/n), for r "
            "failures in n units. No other figure uses it: the bounds already allow for the bias."
        )
        items.append(Figure("Unbiased β", formatting.number(fit.corrected_shape, 4), help=bias))
    return Figures(items, f"{'By maximum likelihood. ' * beside_line}{caption}.")


def _line_figures(study: Study, line: Fit) -> Figures:
    drawn = line.distribution
    items = [
        line_figure(label, line.parameters[name]) for name, label in _parameter_labels(study, line).items()
    ]
    life = drawn.quantile(study.get(PERCENT) / 100)
    items += [
        line_life(_life_labels(study)[0], life),
        line_life(f"MTTF ({study.unit})", drawn.mean, digits=4),
    ]
    caption = f"{line_name(line)}, which has no bounds. Maximum likelihood's figures are below."
    return Figures([*items, *_straightness(line)], caption)


def _straightness(fit: Fit) -> list[Figure]:
    if (correlation := straightness(fit)) is None:
        return []
    rho, squared = (formatting.number(correlation**power, 4, padded=True) for power in (1, 2))
    meaning = "How straight the points lie: 1 is a perfect line."
    return [Figure("Correlation ρ", rho, f"ρ² = {squared}", meaning)]


def _cautions(study: Study, fit: Fit, line: Fit, life: Estimate, mean: Estimate) -> list[Caution]:
    data = study.data
    name = f"The {formatting.b_name(study.get(PERCENT))} life"
    found = [
        *cautions.from_the_reader(data),
        *cautions.few_failures(data),
        *cautions.on_bounds(data, life, mean),
        *cautions.bent_plot(study, line),
        *(
            cautions.beyond_the_data(data, name, life.lower if life.value is None else life.value)
            or cautions.beyond_the_data(data, "The mean life", mean.value)
        ),
    ]
    if is_weibayes(fit):
        found.append(Caution("Weibayes bounds take the shape as certain, and hold only if it is right."))
    elif fit.fixed:
        known = formatting.listed(parameter_name(fit.family, name) for name in fit.fixed)
        found.append(Caution(f"The bounds take the {known} as certain, and hold only if that is right."))
    if impossible := line.failures_before_location:
        location = formatting.with_unit(line.parameters["location"], study.unit, 4)
        found.insert(
            0,
            Caution(
                f"This line allows no failure before {location}, yet the data has {impossible:,}. Its early "
                "lives are too long: use maximum likelihood, or quote the lower bound."
            ),
        )
    if fit.has_estimate and (early := fit.distribution.unreliability(0.0)) > 0.001:
        found.append(
            Caution(
                f"This model has {formatting.percent(early, 2)} of units failing before time 0.", "compare"
            )
        )
    return found
