"""Logs and their analyses, where the reference answers do not reach."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

import reliability_core as rc
from reliability_core.inference.repairs.availability import availability_of
from reliability_core.inference.repairs.cumulative import cumulative_steps
from tests.repairs.logs import reference_log, renewal_log, simulated_log

NIST = rc.RepairLog("A", [5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478, 1500], ["failure"] * 10 + ["end"])
EVENTS = {"f": "failure", "s": "start", "e": "end"}


def log_of(text, **options):
    """ "A s10 f20 e30; B e5"."""
    rows = [
        (name, float(e[1:]), EVENTS[e[0]])
        for name, *events in map(str.split, text.split(";"))
        for e in events
    ]
    return rc.RepairLog(*zip(*rows, strict=True), **options)


def test_windows_in_any_order_of_rows():
    log = log_of("A f90 s50 e30 f10; B e5; C s7 e7; D s20 e40 e20 f20; E f3")
    found = zip(
        log.windows.system, log.windows.start, log.windows.end, log.windows.failure_ended, strict=True
    )
    assert list(found) == [
        (0, 0, 30, False),
        (0, 50, 90, True),
        (1, 0, 5, False),
        (2, 7, 7, False),
        (3, 0, 20, False),
        (3, 20, 40, False),
        (4, 0, 3, True),
    ]
    assert log.windows.unwatched() == [(40, 50)] and log.exposure.tolist() == [70, 5, 0, 40, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A f10 e5", "Row 1: “A” failed at 10, when it was not being watched"),
        ("A e9; B s5 f2 e8", "Row 3: “B” failed at 2"),
        ("A e5 e9", "“A” has starts and ends that do not alternate"),
        ("A s1 s2 e5 e9", "do not alternate"),
        ("A s5", "a start with no end"),
        ("A f-1", "Row 1: the age must be finite"),
        ("A fnan", "the age is missing"),
        ("A e0", "No system was watched"),
    ],
)
def test_bad_logs(text, message):
    with pytest.raises(rc.DataError, match=message):
        log_of(text)


@given(st.lists(st.lists(st.integers(0, 12), min_size=2, max_size=9), min_size=2, max_size=5))
def test_the_mean_cumulative_function_by_its_definition(systems):
    """Each system's least and greatest numbers are its window, which is cut at 5 to 7 where it spans them."""
    windows, failures = [], []
    for name, ages in enumerate(systems):
        start, end = min(ages), max(ages) + 1
        own = [(start, 5), (7, end)] if start < 5 and end > 7 and name % 2 else [(start, end)]
        windows += [(name, *window) for window in own]
        failures += [(name, age) for age in ages if any(s < age <= e for s, e in own)]
    rows = [(name, age, "failure") for name, age in failures]
    rows += [row for name, s, e in windows for row in ((name, s, "start"), (name, e, "end"))]
    steps = cumulative_steps(rc.RepairLog(*zip(*rows, strict=True)))
    mean, terms = 0, np.zeros(len(systems))
    for index, age in enumerate(sorted({age for _, age in failures})):
        watched = [name for name, s, e in windows if s < age <= e]
        own = np.array([failures.count((name, age)) for name in watched])
        mean += own.mean()
        terms[watched] += (own - own.mean()) / len(watched)
        assert (steps.mean[index], steps.standard_error[index]) == approx(
            (mean, np.hypot.reduce(terms)), abs=1e-6
        )


def test_no_spread_is_not_certainty():
    assert rc.mean_cumulative(NIST, 100).lower is None
    early = rc.mean_cumulative(log_of("A f5 e9; B e9"), 2)
    assert (early.value, early.lower, early.upper) == (0, 0, np.inf)
    with pytest.raises(rc.FitError, match="beyond 1,500"):
        rc.mean_cumulative(NIST, 1501)


def test_totals_give_a_rate_and_nothing_about_age():
    log = rc.RepairLog(["A", "B"], [100, 300], "failure", since=[0, 0], count=[3, 5])
    for ask in (rc.fit_power_law, rc.trend_test, rc.gaps_as_lives, lambda log: rc.mean_cumulative(log, 50)):
        with pytest.raises(rc.FitError):
            ask(log)
    mtbf = rc.fit_power_law(log, fixed={"shape": 1}).mtbf()
    assert (mtbf.value, mtbf.lower, mtbf.upper) == approx(
        (50, *(800 / stats.chi2.ppf([0.95, 0.05], [18, 16])))
    )


def test_no_failure_gives_a_bound():
    mtbf = rc.fit_power_law(log_of("A e100; B e300"), fixed={"shape": 1}).mtbf(sides="lower")
    assert (mtbf.value, mtbf.lower) == (None, approx(400 / np.log(10)))


@pytest.mark.parametrize("text", ["A f5 f5", "A s10 f10.1 f10.2 e100", "A f0 f4 e9", "A f3 e9"])
def test_logs_that_show_no_shape(text):
    with pytest.raises(rc.FitError):
        rc.fit_power_law(log_of(text))


@pytest.mark.parametrize("counts", [[4, 0, 0], [0, 0, 4]])
def test_counts_that_show_no_shape(counts):
    with pytest.raises(rc.FitError):
        rc.fit_power_law(rc.RepairLog("A", [1, 2, 3], "failure", since=[0, 1, 2], count=counts))


def test_the_likelihood_is_that_of_weibull_lives_seen_from_each_repair():
    log = log_of("A s100 f150 f380 f420 e500; B f210 f260 e300; C s50 e400")
    rows = [
        (100, 150, 1),
        (150, 380, 1),
        (380, 420, 1),
        (420, 500, 0),
        (0, 210, 1),
        (210, 260, 1),
        (260, 300, 0),
    ]
    entry, age, failed = np.array([*rows, (50, 400, 0)]).T

    def misfit(logs):
        life = stats.weibull_min(np.exp(logs[0]), scale=np.exp(logs[1]))
        return -np.sum(np.where(failed, life.logpdf(age), life.logsf(age)) - life.logsf(entry))

    best, fit = optimize.minimize(misfit, [0, 5]), rc.fit_power_law(log)
    assert list(fit.parameters.values()) == approx(np.exp(best.x), rel=1e-4)
    assert fit.log_likelihood == approx(-best.fun)


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_the_unit_of_time_does_not_matter(unit):
    log = reference_log("valve-seats", {"observed_from": 200})
    usual, scaled = (
        rc.fit_power_law(log).mtbf(),
        rc.fit_power_law(log.changed({"age": log.age * unit})).mtbf(),
    )
    assert (scaled.value / unit, scaled.lower / unit) == approx((usual.value, usual.lower), rel=1e-5)


def test_r_star_is_close_to_the_exact_bounds_that_it_stands_in_for():
    fit = rc.fit_power_law(NIST)
    exact, close, plain = (
        fit.parameter("shape", bounds=b).lower for b in ("exact", "modified_likelihood", "likelihood")
    )
    assert abs(close - exact) < abs(plain - exact) / 10


@pytest.mark.parametrize("further", [1, 300, 20_000])
def test_forecast_bounds_are_negative_binomial_quantiles(further):
    fit = rc.fit_power_law(NIST)
    (mean, variance), found = fit.expected_ahead(further), fit.forecast(further)
    assert [found.lower, found.upper] == stats.nbinom(1 / variance, 1 / (1 + variance * mean)).ppf(
        [0.05, 0.95]
    ).tolist()


def test_a_growth_test_that_goes_on_as_expected_demonstrates_its_target_when_foretold():
    fit = rc.fit_power_law(NIST)
    (shape, scale), check = fit.parameters.values(), rc.growth_target(fit, mtbf=500)
    assert 1 / fit.distribution.hazard(1500 + check.further_to_reach) == approx(500)
    end = 1500 + check.further_to_demonstrate
    count = round((end / scale) ** shape)
    ages = end * ((np.arange(count) + 0.5) / count) ** (1 / shape)
    later = rc.fit_power_law(rc.RepairLog("A", [*ages, end], ["failure"] * count + ["end"]))
    assert later.mtbf(sides="lower").lower == approx(500, rel=0.04)
    assert rc.growth_target(fit, mtbf=150).demonstrated and not check.demonstrated
    assert (
        rc.growth_target(rc.fit_power_law(reference_log("halfbeak-diesel")), mtbf=1).further_to_reach
        == np.inf
    )


@pytest.mark.parametrize(("clock", "up"), [("meter", 100), ("log", 97)])
def test_availability(clock, up):
    downtime = [12, np.nan, 36, np.nan, np.nan]
    log = log_of(
        "A f10 f20 f30 e100; B e100", downtime=downtime, unit="days", downtime_unit="hours", clock=clock
    )
    found = availability_of(log)
    assert (found.mtbf.tolist(), found.mttr[0]) == ([approx(up / 3), np.inf], 24)
    assert found.availability == approx([up / (up + 3), 1])


def test_gaps_leave_out_those_whose_beginning_is_unknown():
    data = rc.gaps_as_lives(log_of("A s10 f30 f70 e75; B e50; C s5 e60; D f8")).data
    rows = zip(data.columns["System"], data.lower, data.is_suspension, strict=True)
    assert sorted(rows) == [("A", 5, True), ("A", 40, False), ("B", 50, True), ("D", 8, False)]
    assert rc.gaps_as_lives(log_of("A f30 f70 e75; B e50", clock="log")).data.lower.tolist() == [40, 5]


def test_gaps_say_which_condition_failed():
    gaps = rc.gaps_as_lives(reference_log("halfbeak-diesel"))
    assert "no trend" in gaps.failed and "no trend" in gaps.data.source.doubts[0]
    assert "alike systems" in rc.gaps_as_lives(reference_log("aircraft-air-conditioners")).failed
    assert rc.gaps_as_lives(rc.RepairLog("A", np.cumsum([1, 9] * 15), "failure")).failed == (
        "independent gaps",
    )


def test_false_alarms_where_failures_come_in_bursts():
    generator = np.random.default_rng(1)
    logs = [renewal_log(generator, 1, 30, 0.6) for _ in range(400)]
    laplace, robust = (
        np.mean([rc.trend_test(g, method=m).p_value < 0.05 for g in logs])
        for m in ("laplace", "lewis_robinson")
    )
    assert laplace > 0.15 and robust == approx(0.05, abs=0.03)


def test_the_default_bound_on_the_mtbf_holds_for_a_small_fleet_seen_late():
    generator, held = np.random.default_rng(2), []
    for _ in range(150):
        log = simulated_log(generator, [(0, 300), (200, 600), (500, 800)], 1.8, 200)
        held.append(rc.fit_power_law(log).mtbf(800, sides="lower").lower <= 200 / 1.8 * 4**-0.8)
    assert np.mean(held) == approx(0.9, abs=0.07)


def test_results_can_be_pickled():
    fit = rc.fit_power_law(reference_log("growth-grouped-counts"))
    assert pickle.loads(pickle.dumps((fit.mtbf(), fit)))[1].mtbf() == fit.mtbf()
