"""What comes next: the failures in a coming period, and the best age for an overhaul."""

import numpy as np

from reliability_core.engineering.decisions import replacement_age
from reliability_core.inference.repairs.power_law import PowerLawFit
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices.repairs import (
    FURTHER,
    OVERHAUL_COST,
    RATE,
    REPAIR_COST,
    constant_rate_fit,
    log_of,
    optional_fit,
    unit_of,
)
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, Note, Section, SectionBlock
from reliability_core.views.charts import style
from reliability_core.views.wording import expected_count

from .charts import forecast_chart
from .log_cautions import fit_cautions, on_bursts, on_the_worst
from .machines import comparison_of
from .power_law import NO_SHAPE
from .trend import verdict_of


def forecast_fit(study: Study) -> PowerLawFit:
    return (study.get(RATE) == "power_law" and optional_fit(study)) or constant_rate_fit(study)


def ahead(study: Study) -> Section:
    log, fit, further, title = log_of(study), forecast_fit(study), study.get(FURTHER), "What comes next"
    if not log.failures:
        return Section(title, blocks=[Note("No machine has failed, so there is no rate to forecast from.")])
    coming = _coming(study, fit)
    model = "At the log's average rate" if fit.fixed else "By the power law"
    caption = f"{model}. Every machine runs on from the age at which it was last seen."
    if not fit.fixed and verdict_of(study).finding == "not shown":
        caption += " No trend is shown, but the power law's wider interval leaves room for one."
    figures = [
        Figure("Failures to come", expected_count(coming.value), wording.limits(coming, expected_count))
    ]
    if not fit.fixed:
        steady = constant_rate_fit(study).forecast(further).value
        figures.append(Figure("At the average rate", expected_count(steady), help="Were there no trend."))
    figure = forecast_chart(fit, further, study.confidence, coming.sides)
    blocks: list[SectionBlock] = [
        Chart("repairs.forecast", "Failures to come", figure, caption),
        Figures(figures),
        *_cautions(study, fit),
    ]
    return Section(title, _expect(study, coming), blocks, role="conclusion")


def other_answers(study: Study) -> Section:
    """The tabs' two answers, for beside the first chart. One that has a grave caution says so."""
    log = log_of(study)
    if not log.failures:
        return Section("")
    said = []
    if np.count_nonzero(log.exposure) > 1:
        comparison = comparison_of(study)
        doubt = " That is in doubt: see Machines." * bool(on_the_worst(comparison))
        worst = f"The worst machine is {comparison.worse[0]}." if comparison.worse else ""
        said.append(worst + doubt or "No machine is shown to be worse than the others.")
    fit = forecast_fit(study)
    doubt = " That is in doubt: see What comes next." * any(each.leads for each in _cautions(study, fit))
    said.append(_expect(study, _coming(study, fit)) + doubt)
    return Section("", blocks=[Note(sentence) for sentence in said])


def _coming(study: Study, fit: PowerLawFit) -> Estimate:
    sides = study.bounds_on_failure["sides"]
    return fit.forecast(study.get(FURTHER), confidence=study.confidence, sides=sides)


def _expect(study: Study, coming: Estimate) -> str:
    log, kind = log_of(study), "interval" if coming.sides == "two" else "bound"
    whose = f" on the {len(log.names):,} machines" * (len(log.names) > 1)
    return (
        f"Expect {expected_count(coming.value)} failures{whose} in the next "
        f"{formatting.typed(study.get(FURTHER))} {unit_of(log)} "
        f"({formatting.level(study.confidence)} prediction {kind}: {wording.limits(coming, expected_count)})."
    )


def _cautions(study: Study, fit: PowerLawFit) -> list[Caution]:
    found = fit_cautions(study, fit)
    found += on_bursts(fit.log, fit.parameters["shape"], "the count may stray further than its bounds say.")
    if fit.fixed and verdict_of(study).finding in ("shown", "possible"):
        found.append(
            Caution("The log shows signs of a trend, which the average rate leaves out.", leads=True)
        )
    if study.get(FURTHER) > fit.log.last_age:
        found.append(Caution("The forecast reaches further ahead than the log reaches back."))
    return found


def overhaul(study: Study) -> Section:
    log, fit, title = log_of(study), optional_fit(study), "The best age for an overhaul"
    if fit is None:
        return Section(title, blocks=[Note(NO_SHAPE)])
    if log.clock == "log":
        return Section(
            title, blocks=[Note("An overhaul age needs the machines' true ages, which this log lacks.")]
        )
    shape, unit = fit.parameter("shape", confidence=study.confidence), unit_of(log)
    costs = {"planned_cost": study.get(OVERHAUL_COST), "failure_cost": study.get(REPAIR_COST)}
    plan = replacement_age(fit, minimal_repair=True, **costs)
    if plan.run_to_failure:
        why = (
            "failures do not come faster with age" if shape.value <= 1 else "failures come faster too slowly"
        )
        return Section(
            title,
            f"No overhaul pays: {why} (β = {formatting.number(shape.value, 3)}).",
            fit_cautions(study, fit),
        )
    repair, renewal = (formatting.typed(study.get(cost)) for cost in (REPAIR_COST, OVERHAUL_COST))
    answer = (
        f"Overhaul each machine every {formatting.with_unit(plan.age, unit)}, if a repair costs "
        f"{repair} and an overhaul {renewal}."
    )
    low, high = plan.near_best(0.05)
    ages = plan.age * np.linspace(0.2, 3, 120)
    traces = [
        style.line(ages, plan.policy.rate(ages), "Cost"),
        style.points(plan.age, plan.cost_rate, "Best age", marker={"color": style.ORANGE, "size": 12}),
    ]
    axes = (
        style.axis(f"Age at overhaul ({unit})", 0, ages[-1]),
        style.axis(f"Cost {formatting.per(unit)}", 0, 2.5 * plan.cost_rate),
    )
    caption = "An overhaul makes a machine as good as new, and a repair leaves it as old as it was."
    within = f"{formatting.number(low)} to {formatting.number(high)} costs within 5%"
    figures = [
        Figure(f"Best age ({unit})", formatting.number(plan.age), within),
        Figure(f"Cost {formatting.per(unit)}", formatting.number(plan.cost_rate)),
    ]
    blocks: list[SectionBlock] = [
        Chart("repairs.overhaul", "Cost against the age at overhaul", style.figure(traces, *axes), caption),
        Figures(figures),
        *fit_cautions(study, fit),
    ]
    if shape.lower <= 1:
        blocks.append(
            Caution("The log does not show wear: β could be 1, and then no overhaul pays.", leads=True)
        )
    if plan.age > log.last_age:
        oldest = formatting.with_unit(log.last_age, unit)
        blocks.append(
            Caution(f"No machine has been seen beyond {oldest}, so this age rests on the model.", leads=True)
        )
    return Section(title, answer, blocks, role="conclusion")
