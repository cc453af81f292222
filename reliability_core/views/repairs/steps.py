"""How the Repairs page's figures were computed."""

from contextlib import suppress

from reliability_core.errors import FitError
from reliability_core.inference.repairs.cumulative import cumulative_steps
from reliability_core.life.formatting import latex
from reliability_core.project import Study
from reliability_core.project.choices.repairs import FURTHER, log_of, optional_fit
from reliability_core.views.blocks import Section, Step, working

from .ahead import forecast_fit
from .machines import comparison_of
from .trend import verdict_of

_TESTS = {
    "laplace": r"\text{Laplace: } U = \frac{\sum \big(t - (s + e)/2\big)}{\sqrt{\sum (e - s)^2/12}}",
    "lewis_robinson": r"\text{Lewis–Robinson: } Z = "
    r"\frac{\sum\sum_{j<m} (c_j - c_m/2)}{\sqrt{\sum v\,m(m^2 - 1)/12}}",
}


def steps(study: Study) -> Section:
    log, found = log_of(study), []
    if log.failures:
        watched = float(log.exposure.sum())
        average = (
            rf"\text{{MTBF}} = \frac{{{latex(watched, 6)}}}{{{log.failures}}} = "
            rf"{latex(watched / log.failures)}"
        )
        text = "The time for which all the machines were watched, over their failures. It ignores any trend."
        found.append(Step("The average MTBF", text, [average]))
    for part in (_cumulative, _trend, _power_law, _machines, _forecast):
        with suppress(FitError):
            found += part(study)
    return working(*found)


def _cumulative(study: Study) -> list[Step]:
    table = cumulative_steps(log_of(study))
    if not len(table.age) or log_of(study).has_only_totals:
        return []
    terms = [rf"\frac{{{d:.0f}}}{{{y:.0f}}}" for d, y in zip(table.failures[:3], table.watched, strict=False)]
    total = " + ".join(terms) + r" + \dots" * (len(table.age) > 3)
    text = (
        "At each age with failures, it rises by their number d over the y machines watched then. The bounds "
        "come from how much the machines differ (Lawless and Nadeau)."
    )
    formula = rf"M({latex(table.age[-1])}) = \sum \frac{{d}}{{y}} = {total} = {latex(table.mean[-1])}"
    return [Step("The mean cumulative function", text, [formula])]


def _trend(study: Study) -> list[Step]:
    tests = verdict_of(study).tests
    formulas = [
        f"{formula} = {latex(tests[name].statistic)}" for name, formula in _TESTS.items() if name in tests
    ]
    text = (
        "Each failure's age t is set against the middle of its window, from s to e. Lewis–Robinson uses the "
        "running sums c of a window's m gaps, and their variance v. With no trend, each is standard normal."
    )
    return [Step("The trend", text, formulas)] if formulas else []


def _power_law(study: Study) -> list[Step]:
    if (fit := optional_fit(study)) is None:
        return []
    (shape, scale), age = fit.parameters.values(), fit.log.last_age
    likelihood = (
        r"\sum n_k \ln \mu_k - \sum \mu_k,\quad \mu_k = (u_k/\eta)^\beta - (l_k/\eta)^\beta"
        if fit.log.is_counted
        else r"\sum \ln\!\Big(\frac{\beta}{t}\,(t/\eta)^\beta\Big)"
        r" - \sum \big((e/\eta)^\beta - (s/\eta)^\beta\big)"
    )
    formulas = [
        rf"\ell = {likelihood}",
        rf"\beta = {latex(shape)},\quad \eta = {latex(scale)}",
        rf"\text{{MTBF}}({latex(age)}) = "
        rf"\frac{{\eta}}{{\beta}}\Big(\frac{{{latex(age)}}}{{\eta}}\Big)^{{1 - \beta}}"
        rf" = {latex(1 / fit.distribution.hazard(age))}",
    ]
    text = "A machine expects (t/η)^β failures by the age t. These β and η make the log most likely."
    return [Step("The power law", text, formulas)]


def _machines(study: Study) -> list[Step]:
    found = comparison_of(study)
    text = (
        "The log's n failures are shared out by each machine's windows. Its p-value is the binomial "
        "chance of as many as it had, adjusted for the number of machines. For the first in the table:"
    )
    formula = (
        r"E_i = n\,\frac{\sum_i (e^\beta - s^\beta)}{\sum (e^\beta - s^\beta)} = "
        rf"{latex(found.expected[0])},\quad n_i = {found.failures[0]:.0f},\quad \beta = {latex(found.shape)}"
    )
    return [Step("The failures expected of a machine", text, [formula])]


def _forecast(study: Study) -> list[Step]:
    further = study.get(FURTHER)
    mean, variance = forecast_fit(study).expected_ahead(further)
    text = (
        "Each machine runs a further h from its last age e. The count is negative binomial, with the "
        "variance μ + vμ², where v is the fit's variance of ln μ."
    )
    formula = (
        rf"\mu = \sum \frac{{(e + h)^\beta - e^\beta}}{{\eta^\beta}} = {latex(mean)},\quad h = "
        rf"{latex(further)},"
        rf"\quad v = {latex(variance)}"
    )
    return [Step("The forecast", text, [formula])]
