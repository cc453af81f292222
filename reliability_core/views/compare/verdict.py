"""The exponential against the Weibull: the answer, both fits on one plot, and the headline figures."""

from math import exp, log

from reliability_core.errors import FitError
from reliability_core.inference.compare.classes import is_grouped
from reliability_core.inference.compare.constant_rate import ConstantRateTest, compare_fits
from reliability_core.inference.compare.pearson import pearson_test
from reliability_core.inference.compare.ranking import TIE
from reliability_core.inference.fitting.result import Fit
from reliability_core.life import formatting
from reliability_core.life.distributions import Weibull
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices.compare import SHAPE
from reliability_core.project.choices.current_model import (
    FAMILY,
    RANK_FORMULA,
    TIME,
    fit_of,
    weibayes_shape,
)
from reliability_core.views import cautions, wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, Section, SectionBlock
from reliability_core.views.charts import style
from reliability_core.views.charts.probability import Series, probability_plot, thinning_note

from .decisions import at_level

_PATTERNS = {"falls": "infant mortality", "rises": "wear-out"}
_COSTS = {
    "falls": "understate the risk to new units and overstate it for old ones",
    "rises": "overstate the risk to new units and understate it for old ones",
}


def rate_test(study: Study) -> ConstantRateTest:
    return rate_test_at(study, study.get(SHAPE))


def rate_test_at(study: Study, shape: float | None) -> ConstantRateTest:
    if not study.data.failures:
        raise FitError(
            "No unit has failed, so the data cannot tell one model from another. The exponential life test "
            "below still gives a lower bound on the mean life."
        )
    ranks = study.get(RANK_FORMULA)
    weibull = fit_of(study, "weibull", ranks=ranks, shape=shape)
    return compare_fits(fit_of(study, "exponential", ranks=ranks), weibull, study.significance)


def has_verdict(study: Study) -> bool:
    try:
        rate_test(study)
    except FitError:
        return False
    return True


def has_classes(study: Study) -> bool:
    return study.data_set.remember("grouped", lambda: is_grouped(study.data))


def both_fits(test: ConstantRateTest) -> dict[str, Fit]:
    """By their names in legends and tables. The Weibull is first, so that it keeps its colour."""
    fixed = f", shape {formatting.number(test.weibull.fixed['shape'], 4)}" if test.weibull.fixed else ""
    return {f"Weibull{fixed}": test.weibull, "Exponential": test.exponential}


def verdict(study: Study) -> Section:
    return verdict_of(study, rate_test(study))


def verdict_of(study: Study, test: ConstantRateTest) -> Section:
    # Always two-sided: the failure rate could depart from constant either way.
    shape = test.weibull.parameter("shape", confidence=study.confidence)
    answer = _on_fixed_shape(test) if test.weibull.fixed else _on_free_shape(study, test, shape)
    blocks: list[SectionBlock] = [_chart(study, test), _figures(study, test, shape)]
    return Section(
        "Exponential or Weibull",
        cautions.pooled_opening(study) + answer + _beside_weibayes(study),
        [*blocks, *_cautions(study, test, shape), *cautions.of_one_fit(study)],
        role="conclusion",
    )


def rate_error(study: Study, test: ConstantRateTest) -> str:
    """How the exponential's failure rate stands to the Weibull's at the user's time: "2.7 times too high"."""
    constant, true = _rates(study, test)
    low, high = sorted((constant, true))
    side = "high" if constant > true else "low"
    if high > 1e6 * low:
        return f"over a million times too {side}"
    if high > 2 * low:
        return f"{formatting.number(high / low, 2)} times too {side}"
    error = abs(constant / true - 1)
    return f"{formatting.percent(round(error, 2), 2)} too {side}" if error > 0.01 else "within 1%"


def _beside_weibayes(study: Study) -> str:
    """Else a report would give two shapes for one data set, with no reason."""
    known = weibayes_shape(study, study.get(FAMILY))
    if known is None or known == study.get(SHAPE):
        return ""
    return f" This does not take β as {formatting.typed(known)}, as the Weibull plot does (Weibayes)."


def _on_free_shape(study: Study, test: ConstantRateTest, shape: Estimate) -> str:
    assert test.p_value is not None
    level, p_value = at_level(test.significance), formatting.p_value(test.p_value, test.significance)
    if test.trend is None:
        return (
            f"A constant failure rate is not rejected {level} ({p_value}). That does not prove it: the "
            f"Weibull shape β could be anything from {wording.limits(shape, digits=2, against=1)}."
        )
    low, high = sorted(_rates(study, test))
    at = f"{formatting.typed(study.get(TIME))} {study.unit}"
    # Near the age where the two rates cross, the error there would make the finding look slight.
    cost = (
        f"put the failure rate at {at} {rate_error(study, test)}" if high > 1.5 * low else _COSTS[test.trend]
    )
    return (
        f"The failure rate {test.trend} with age ({_PATTERNS[test.trend]}): a constant rate is rejected "
        f"{level} ({p_value}). That assumption would {cost}."
    )


def _rates(study: Study, test: ConstantRateTest) -> list[float]:
    return [fit.distribution.hazard(study.get(TIME)) for fit in (test.exponential, test.weibull)]


def _on_fixed_shape(test: ConstantRateTest) -> str:
    shape = test.weibull.fixed["shape"]
    if shape == 1:
        return "A Weibull with shape 1 is the exponential. Fix another shape, or leave it to the data."
    pair = [f"the Weibull with shape {formatting.number(shape, 4)}", "the exponential"]
    better, worse = pair if test.statistic > 0 else pair[::-1]
    lead = abs(test.statistic) / 2
    shown = formatting.number(lead, 2)
    if 2 * lead <= TIE:
        return f"The two fit about equally well: {better} leads {worse} by only {shown} in log-likelihood."
    odds = formatting.number(exp(lead), 2) if lead < log(1e6) else "over a million"
    return (
        f"{formatting.sentence_case(better)} fits better than {worse}: the data is {odds} times as likely "
        "under it."
    )


def _chart(study: Study, test: ConstantRateTest) -> Chart:
    (name, weibull), (_, exponential) = both_fits(test).items()
    positions = weibull.positions
    series = [
        Series("Data", None, positions, suspensions=study.data, points_label="Failures", colour=style.GREY),
        Series(name, weibull.distribution, colour=style.BLUE),
        Series("Exponential", exponential.distribution, colour=style.ORANGE, dash="dash"),
    ]
    notes = [
        "On Weibull paper a constant failure rate has slope 1.",
        f"Points at {positions.label}." if len(positions.time) else "",
        thinning_note(positions),
    ]
    figure = probability_plot(series, Weibull, study.unit, height=420)
    return Chart("compare.paper", "Both fits on Weibull paper", figure, " ".join(filter(None, notes)))


def _figures(study: Study, test: ConstantRateTest, shape: Estimate) -> Figures:
    time, per = study.get(TIME), formatting.per(study.unit)
    weibull, constant = (fit.hazard(time, **study.bounds_on_failure) for fit in both_fits(test).values())
    if test.p_value is None:
        lead = formatting.number(test.statistic / 2, 3)
        evidence = Figure("Weibull's lead", lead, "in log-likelihood")
    else:
        evidence = Figure(
            "p-value",
            wording.bare_p_value(test.p_value, test.significance),
            f"{wording.method_name(str(test.method))} test",
            "How often a truly constant rate would give data this far from one.",
        )
    items = [
        wording.figure("Weibull shape β", shape, help="At 1 the failure rate is constant.", against=1),
        evidence,
        wording.figure("Weibull rate", weibull, _short),
        wording.figure("Constant rate", constant, _short),
    ]
    ranges = wording.bounds_of_each({"the Weibull rate": weibull, "the constant rate": constant})
    caption = f"Rates are {per}, at {formatting.typed(time)} {study.unit}. Ranges are {ranges}"
    differs = study.sides != "two" and not test.weibull.fixed
    return Figures(items, caption + ("; the shape's are two-sided." if differs else "."))


def _short(value: float | None, digits: int) -> str:
    """Two rates with their bounds must fit side by side."""
    return formatting.number(value, digits - 1)


def _cautions(study: Study, test: ConstantRateTest, shape: Estimate) -> list[Caution]:
    data = study.data
    found = [*cautions.from_the_reader(data), *cautions.few_failures(data)]
    if test.method != "likelihood":
        found += cautions.on_bounds(data, shape)
    elif data.failures < cautions.OPTIMISTIC_BELOW:
        found.append(
            Caution(
                "The small-sample test does not apply to this data. With so few failures the "
                "likelihood-ratio test rejects more often than its level says, and its bounds are optimistic."
            )
        )
    if has_classes(study) and all(
        pearson_test(data, fit, significance=study.significance).rejected for fit in both_fits(test).values()
    ):
        found.append(
            Caution(
                "Neither model fits the counts in each class (Pearson's χ²). The verdict only weighs one "
                "against the other."
            )
        )
    if not test.weibull.fixed:
        found += cautions.bent_plot(study, test.weibull)
    return found + cautions.beyond_the_data(data, "The time asked about", study.get(TIME))
