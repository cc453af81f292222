"""The power law's figures, its Duane plot, and a growth test's target."""

from contextlib import suppress
from math import inf

from reliability_core.errors import FitError
from reliability_core.inference.repairs import growth_target, power_law_test
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices.repairs import TARGET, log_of, optional_fit, power_law_fit, unit_of
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, Note, Section, SectionBlock

from .charts import duane_chart
from .log_cautions import fit_cautions

NO_SHAPE = "This log cannot show how the rate of failures changes with age, so there is no power law."


def power_law(study: Study) -> Section:
    if (fit := optional_fit(study)) is None:
        return Section("The power law", blocks=[Note(_why_none(study))])
    log, unit = fit.log, unit_of(fit.log)
    # Always two-sided: the rate could depart from constant either way.
    shape, now = fit.parameter("shape", confidence=study.confidence), fit.mtbf(**study.bounds)
    at = formatting.with_unit(log.last_age, log.unit, 4)
    figures = [
        wording.figure(
            "Shape β", shape, help="Above 1 the rate rises, and below 1 it falls.", digits=3, against=1
        ),
        wording.figure(f"MTBF at {at}", now, digits=3),
        Figure(
            f"Scale ({unit})",
            formatting.number(fit.parameters["scale"], 4),
            help="One failure is expected by then.",
        ),
    ]
    if shape.value < 1:
        figures.append(Figure("Growth rate, 1 − β", formatting.number(1 - shape.value, 3)))
    if fit.unbiased_shape is not None:
        bias = "The fitted β runs high with few failures. The bounds already allow for that."
        figures.append(Figure("Unbiased β", formatting.number(fit.unbiased_shape, 3), help=bias))
    caption = f"Ranges are {wording.bounds_of_each({'β': shape, 'the MTBF': now})}."
    try:
        test = power_law_test(fit)
        caption += f" Test of fit: {test.method}, {formatting.p_value(max(test.p_value, 0.00009), 0.05)}."
    except FitError as error:
        caption += f" The fit is not tested. {error}"
    blocks: list[SectionBlock] = [Figures(figures, caption), *fit_cautions(study, fit)]
    with suppress(FitError):
        figure = duane_chart(fit, study.get(TARGET))
        blocks.insert(0, Chart("repairs.duane", "Duane plot", figure, "A power law is a straight line here."))
    answer = (
        f"By the power law (Crow-AMSAA), the shape β is {wording.with_bounds(shape, against=1)}, and the "
        f"MTBF{' per machine' * (len(fit.log.names) > 1)} at {at} is {wording.with_bounds(now, unit)}."
    )
    return Section("The power law", answer, blocks)


def growth(study: Study) -> Section:
    title, target = "The target MTBF", study.get(TARGET)
    if target is None or (fit := optional_fit(study)) is None:
        return Section(title, blocks=[] if target is None else [Note(NO_SHAPE)])
    check, unit = growth_target(fit, mtbf=target, confidence=study.confidence), unit_of(fit.log)
    lower = formatting.with_unit(check.mtbf.lower, unit, wording.digits_against(target, [check.mtbf.lower]))
    answer = (
        f"An MTBF of {formatting.typed(target)} {unit} is "
        f"{'' if check.demonstrated else 'not '}demonstrated at {formatting.level(study.confidence)} "
        f"confidence: the one-sided lower bound is {lower}."
    )
    found = [caution for caution in fit_cautions(study, fit) if caution.leads]
    if check.demonstrated:
        if fit.parameter("shape", confidence=study.confidence).lower > 1:
            found.append(Caution("The MTBF is falling, so this holds only for now.", leads=True))
        return Section(title, answer, found, verdict="good", role="conclusion")
    if check.further_to_demonstrate == inf:
        answer += " At this rate of growth, more testing would not demonstrate it."
        return Section(title, answer, found, verdict="bad", role="conclusion")
    reach, show = (
        formatting.with_unit(formatting.rounded_up(time, 2), unit, 2) if time else ""
        for time in (check.further_to_reach, check.further_to_demonstrate)
    )
    each = " on each machine" * (len(fit.log.names) > 1)
    answer += f" If growth goes on as it has, about {show} more{each} would demonstrate it"
    answer += f", and the estimate would reach it after {reach}." if reach else "."
    found.append(
        Caution("That projection is at the fitted β, and holds only while faults go on being fixed.")
    )
    if fit.parameter("shape", confidence=study.confidence).upper >= 1:
        found.append(Caution("The log does not show growth: β could be 1 or more.", leads=True))
    return Section(title, answer, found, verdict="open", role="conclusion")


def _why_none(study: Study) -> str:
    """The library's reason, less its advice to a programmer."""
    log = log_of(study)
    if log.failures > 1 and not log.has_only_totals and not log.failure_rows.age.all():
        try:
            power_law_fit(study)
        except FitError as error:
            return str(error)
    return NO_SHAPE
