"""Is it getting worse? The answer over the mean cumulative function, and each machine's history."""

import pandas as pd

from reliability_core.errors import FitError
from reliability_core.inference.repairs.trend import METHODS, TrendTest
from reliability_core.inference.repairs.verdict import SHAPE_TEST, TrendVerdict, trend_verdict
from reliability_core.life import formatting
from reliability_core.life.repair_log import CLOCKS, RepairLog
from reliability_core.project import Study
from reliability_core.project.choices.repairs import constant_rate_fit, log_of, optional_fit, unit_of
from reliability_core.views import wording
from reliability_core.views.blocks import Caution, Chart, Figure, Figures, ResultTable, Section, SectionBlock

from .charts import MOST_MACHINES, cumulative_chart, event_chart, machines_chart
from .log_cautions import fit_cautions, on_the_log
from .machines import comparison_of

TEST_NAMES = {**METHODS, SHAPE_TEST: "power-law shape"}
# Lawless and Nadeau's variance is the spread between machines (docs/repairs.md).
_MANY_MACHINES = 20


def verdict_of(study: Study) -> TrendVerdict:
    level = study.significance
    return study.data_set.remember(("trend", level), lambda: trend_verdict(log_of(study), level))


def summary(study: Study) -> Section:
    log, verdict, fit = log_of(study), verdict_of(study), optional_fit(study)
    average, unit = constant_rate_fit(study).mtbf(**study.bounds), unit_of(log)
    has_trend = fit is not None and verdict.finding in ("shown", "possible", "between machines")
    figures = [Figure("Failures", f"{log.failures:,}", f"on {formatting.counted(len(log.names), 'machine')}")]
    found, mtbf = on_the_log(log), "The MTBF" + " per machine" * (len(log.names) > 1)
    if fit is not None and has_trend:
        now, shape = fit.mtbf(**study.bounds), fit.parameter("shape", confidence=study.confidence)
        when = "now" if len(log.names) == 1 or log.clock == "log" else f"at {_age(log)}"
        rate = f"{mtbf} {when} is {wording.with_bounds(now, unit)}."
        figures += [
            wording.figure(f"MTBF {when} ({unit})", now, digits=3),
            Figure(f"MTBF, whole log ({unit})", formatting.number(average.value, 3), "the average"),
            wording.figure(
                "Power-law shape β", shape, help="At 1 the rate is constant.", digits=3, against=1
            ),
        ]
        ranges, found = (
            wording.bounds_of_each({"the MTBF": now, "β": shape}),
            found + fit_cautions(study, fit),
        )
    else:
        rate = f"{mtbf} over the log is {wording.with_bounds(average, unit)}."
        if average.value is None and average.lower is None:
            rate = "The log sets no upper bound on the MTBF: choose lower or two-sided bounds."
        figures.append(wording.figure(f"MTBF ({unit})", average, digits=3))
        ranges = f"{wording.bounds_name(average)}, for a constant rate"
        found += fit_cautions(study, constant_rate_fit(study)) if log.failures else []
        found += _dissent(study, verdict)
    blocks = [
        *_chart(study, log),
        Figures(figures, f"Ranges are {ranges}. Times are {CLOCKS[log.clock]}."),
        *found,
    ]
    return Section("Is it getting worse?", f"{_trend(study, log, verdict)} {rate}", blocks, role="conclusion")


def event_block(log: RepairLog) -> Chart:
    some = f"The {MOST_MACHINES} with the most failures, of {len(log.names):,}." * (
        len(log.names) > MOST_MACHINES
    )
    return Chart("repairs.events", "Each machine's failures", event_chart(log), some)


def history(study: Study) -> Section:
    blocks: list[SectionBlock] = [event_block(log_of(study))]
    if tests := verdict_of(study).tests:
        rows = [
            (formatting.sentence_case(TEST_NAMES[name]), test.statistic, test.direction, test.p_value)
            for name, test in tests.items()
        ]
        caption = (
            "All are two-sided. Where failures are timed, only Lewis–Robinson can show a trend, since the "
            "others also reject when failures merely come in bursts."
        )
        frame = pd.DataFrame(rows, columns=["Test", "Statistic", "Leans towards", "p-value"])
        blocks.append(ResultTable("Tests of trend", frame, caption, digits=3))
    return Section("History and tests of trend", blocks=blocks)


def _dissent(study: Study, verdict: TrendVerdict) -> list[Caution]:
    """Where no trend is shown, but a test that does not decide finds one."""
    test = min(verdict.tests.values(), key=lambda each: each.p_value, default=None)
    if test is None or test.p_value >= study.significance or (fit := optional_fit(study)) is None:
        return []
    log, p_value = log_of(study), formatting.p_value(test.p_value, study.significance)
    text = (
        f"The tests disagree: the {TEST_NAMES[test.method]} test finds it {test.direction} ({p_value}). By "
        f"the power law, the MTBF at {_age(log)} is "
        f"{wording.with_bounds(fit.mtbf(**study.bounds), unit_of(log))}."
    )
    return [Caution(text, leads=True)]


def _age(log: RepairLog) -> str:
    return formatting.with_unit(log.last_age, log.unit, 4)


def _trend(study: Study, log: RepairLog, verdict: TrendVerdict) -> str:
    def quoted(test: TrendTest) -> str:
        return f"{TEST_NAMES[test.method]} test, {formatting.p_value(test.p_value, study.significance)}"

    if (test := verdict.deciding) is None:
        if not log.failures:
            return "No machine has failed."
        why = "has only totals" if log.has_only_totals else "has too few failures"
        return f"The log {why}, so it cannot show a trend."
    is_worse = test.direction == "worsening"
    state, pace = ("worse", "faster") if is_worse else ("better", "more slowly")
    if verdict.finding == "shown":
        return f"It is getting {state}: failures are coming {pace} ({quoted(test)})."
    if verdict.finding == "possible":
        robust = verdict.tests.get("lewis_robinson")
        agrees = robust and robust.p_value >= study.significance
        other = f" ({quoted(robust)})" if robust and agrees else ""
        return (
            f"It may be getting {state} ({quoted(test)}), but failures in bursts could look the same{other}."
        )
    if verdict.finding == "between machines":
        return (
            f"The older machines fail {'more' if is_worse else 'less'} often ({quoted(test)}), but the log "
            "cannot tell age from other differences between them."
        )
    return f"No trend is shown ({quoted(test)})."


def _chart(study: Study, log: RepairLog) -> list[SectionBlock]:
    try:
        if log.has_only_totals:
            figure = machines_chart(comparison_of(study))
            return [Chart("repairs.totals", "Failures beside those expected", figure)]
        figure = cumulative_chart(
            log, optional_fit(study), study.confidence, study.bounds_on_failure["sides"]
        )
    except FitError as error:
        return [] if log.has_only_totals else [Caution(str(error))]
    caption = "A curve that bends up is getting worse, and a straight one is steady."
    if 1 < len(log.names) < _MANY_MACHINES:
        caption += " With so few machines, the band is too narrow."
    found: list[SectionBlock] = [Chart("repairs.cumulative", "Mean cumulative function", figure, caption)]
    if spans := log.windows.unwatched():
        ages = formatting.listed(
            f"{formatting.number(a, 4)} to {formatting.number(b, 4)}" for a, b in spans[:3]
        )
        more = ", and at other ages" * (len(spans) > 3)
        text = (
            f"No machine was watched from {ages} {unit_of(log)}{more}. The curve leaves those failures out."
        )
        found.append(Caution(text))
    return found
