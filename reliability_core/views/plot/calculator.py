"""The user's own questions: figures at a time or share, and a requirement."""

from reliability_core.engineering.requirement import RequirementCheck
from reliability_core.inference.fitting.result import Fit
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT, TIME, likelihood_fit, requirement_check
from reliability_core.project.choices.plot import AGE, FURTHER, on_failure, on_life
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Chart, Figures, Note, Pointer, Section, SectionBlock, Verdict
from reliability_core.views.charts.intervals import interval_chart
from reliability_core.views.wording import requirement_sentence

from .regression import line_figure, line_life, line_name, regression_line

_VERDICTS: dict[str, Verdict] = {"shown": "good", "not yet shown": "open", "contradicted": "bad"}


def calculator(study: Study) -> Section:
    fit, unit = likelihood_fit(study), study.unit
    time, percent, age, further = (study.get(choice) for choice in (TIME, PERCENT, AGE, FURTHER))
    reliability = fit.reliability(time, **on_life(study, fit))
    hazard = fit.hazard(time, **on_failure(study, fit))
    life = fit.b_life(percent, **on_life(study, fit))
    lasting = fit.conditional_reliability(further, age=age, **on_life(study, fit))
    at = f"{formatting.typed(time)} {unit}"
    span = f"from {formatting.typed(age)} to {formatting.typed(age + further)} {unit}"
    figures = [
        wording.figure(f"Reliability at {at}", reliability, formatting.percent, digits=3),
        wording.figure(f"Failure rate then ({formatting.per(unit)})", hazard),
        wording.life_figure(f"{formatting.b_name(percent)} life ({unit})", life),
        wording.figure(f"Survives {span}", lasting, formatting.percent),
    ]
    found = wording.with_bounds(reliability, write=formatting.percent)
    named = {"reliability": reliability, "the failure rate": hazard, "the life": life, "survival": lasting}
    caption = f"Ranges are {wording.bounds_of_each(named)}."
    rows = [Figures(figures, caption)]
    if (line := regression_line(study)) is not None:
        drawn, labels = line.distribution, [figure.label for figure in figures]
        own_share = formatting.percent(drawn.reliability(time))
        own = [
            line_figure(labels[0], drawn.reliability(time), formatting.percent, 3),
            line_figure(labels[1], drawn.hazard(time)),
            line_life(labels[2], drawn.quantile(percent / 100)),
            line_figure(labels[3], line.conditional_reliability(further, age=age).value, formatting.percent),
        ]
        found = f"{own_share} on the regression line, and {found} by maximum likelihood"
        rows = [
            Figures(own, f"{line_name(line)}, which has no bounds."),
            Figures(figures, f"By maximum likelihood. {caption}"),
        ]
    return Section(
        "Calculator",
        f"The reliability at {at} is {found}.",
        [*rows, *cautions.beyond_the_data(study.data, "The time asked about", max(time, age + further))],
    )


def requirement(study: Study) -> Section:
    fit = likelihood_fit(study)
    check = requirement_check(study, fit)
    if check is None:
        hint = "Type the required life. It is demonstrated when the lower bound, not the estimate, meets it."
        return Section("Requirement", blocks=[Note(hint)])
    name = formatting.b_name(check.percent)
    value = fit.b_life(check.percent).value
    bounds = wording.from_zero(
        Estimate(value, check.lower, check.upper, check.confidence, "lower", check.method)
    )
    figure = interval_chart({name: bounds}, f"{name} life ({study.unit})", required=check.life)
    caption = f"Each end is one of the {wording.bounds_in_full(bounds)}. The dotted line is the requirement."
    if study.sides == "two":
        caption += " At the same level, one-sided bounds lie inside the plot's two-sided ones."
    if regression_line(study) is not None:
        caption += " The estimate and the bounds are those of maximum likelihood, not of the regression line."
    if on_life(study, fit)["bounds"] not in ("auto", check.method):
        caption += " A requirement is judged by the best method for the data, whichever the plot uses."
    blocks: list[SectionBlock] = [
        Chart("plot.requirement", "Bounds against the requirement", figure, caption)
    ]
    blocks += cautions.on_bounds(study.data, bounds)
    blocks += cautions.beyond_the_data(study.data, "The required life", check.life)
    if check.verdict == "not yet shown":
        blocks.append(Pointer("Plan the further testing that could demonstrate it", "decisions"))
    answer = cautions.pooled_opening(study) + requirement_sentence(check, study.unit, fit.fixed.get("shape"))
    answer += _beside_the_interval(study, fit, check)
    return Section("Requirement", answer, blocks, _VERDICTS[check.verdict], "conclusion")


def _beside_the_interval(study: Study, fit: Fit, check: RequirementCheck) -> str:
    """A pass would seem to contradict an interval that holds the required life."""
    each_end = (1 + study.confidence) / 2
    if check.verdict != "shown" or study.sides != "two" or each_end <= check.confidence:
        return ""
    lower = fit.b_life(check.percent, **on_life(study, fit)).lower
    if lower is None or lower >= check.life:
        return ""
    return (
        f" The plot's {formatting.level(study.confidence)} interval starts lower, because its lower end is "
        f"a one-sided {formatting.level(each_end)} bound."
    )
