from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import reliability_core as rc
from tests.decisions.lives import NAMES, pairs

LIFE = rc.Weibull(1.5, 60)


@pytest.mark.parametrize("name", NAMES)
def test_the_longest_period_and_its_cost(name):
    ours, theirs = pairs(1)[name]
    warranty = rc.warranty_period(ours, percent=2, cost_per_return=150)
    assert warranty.period.value == approx(theirs.ppf(0.02))
    assert warranty.cost_per_unit == approx(3)
    assert warranty.returned(500).value == approx(theirs.cdf(500))


def test_no_period_is_negative():
    assert rc.warranty_period(rc.Normal(10, 10), percent=1).period.value == 0


def test_with_no_failure_there_are_bounds_alone():
    fit = rc.fit(rc.LifeData.from_times(suspensions=[500] * 10), fixed={"shape": 2})
    period = rc.warranty_period(fit, percent=5, sides="lower").period
    assert period.value is None and period.lower == approx(1041.9867 * np.sqrt(-np.log(0.95)))
    total = rc.forecast_failures(fit, period=100, periods=3).total
    assert total.value is None and total.lower == 0 < total.upper < 10


@pytest.mark.parametrize("name", NAMES)
def test_expected_failures_by_hand(name):
    ours, theirs = pairs(1)[name]
    running = rc.LifeData([200, 650, 900, 50], [inf, inf, inf, 50], [30, 20, 7, 99])
    found = rc.forecast_failures(
        ours, period=100, periods=3, running=running, shipments=[0, 40], warranty=800
    )
    sf = theirs.sf
    young = 30 * -np.diff(sf([200, 300, 400, 500])) / sf(200)
    old = 20 * -np.diff(sf([650, 750, 800, 800])) / sf(650)
    new = 40 * -np.diff([1, 1, sf(100), sf(200)])
    assert found.failures.value == approx(young + old + new)
    assert found.total.value == approx(sum(young + old + new))
    assert (found.running, found.shipped) == (50, 40)


def test_a_known_life_gives_the_binomial_interval():
    total = rc.forecast_failures(LIFE, periods=12, shipments=[500]).total
    expected = stats.binom.ppf([0.05, 0.95], 500, 1 - np.exp(-((12 / 60) ** 1.5)))
    assert [total.lower, total.upper] == approx(expected, abs=1)


def test_many_ages_are_merged_without_moving_the_interval():
    ages = np.random.default_rng(0).uniform(0, 80, 20_000)
    total = rc.forecast_failures(LIFE, period=3, periods=2, running=ages).total
    chances = 1 - np.exp((ages / 60) ** 1.5 - ((ages + 6) / 60) ** 1.5)
    reach = 1.645 * np.sqrt(chances @ (1 - chances))
    assert [total.lower, total.upper] == approx(chances.sum() + np.array([-reach, reach]), abs=0.1 * reach)


def field_trial(random, life, family, shipped, ages, horizon):
    """Fit the returns so far, forecast, and count what then happens."""
    lives = life.sample((len(ages), shipped), seed=random)
    failed = lives <= ages[:, None]
    months, returns = np.unique(np.ceil(lives[failed]), return_counts=True)
    if family == "exponential":
        data = rc.LifeData.from_times(lives[failed], np.repeat(ages, (~failed).sum(axis=1)), stopped="time")
    else:
        counts = [*returns, *(~failed).sum(axis=1)]
        data = rc.LifeData([*(months - 1), *ages], [*months, *[inf] * len(ages)], counts)
    total = rc.forecast_failures(rc.fit(data, family), period=horizon, periods=1).total
    return total, np.sum(~failed & (lives <= ages[:, None] + horizon))


@pytest.mark.parametrize(
    ("life", "family", "shipped", "trials"),
    [(LIFE, "weibull", 150, 1000), (rc.Exponential(300), "exponential", 100, 300)],
)
def test_the_prediction_interval_holds_its_level(life, family, shipped, trials):
    random = np.random.default_rng(9)
    results = [
        field_trial(random, life, family, shipped, np.array([3.0, 6.0, 9.0]), 12) for _ in range(trials)
    ]
    low = sum(actual < total.lower for total, actual in results)
    high = sum(actual > total.upper for total, actual in results)
    assert max(low, high) <= 0.05 * trials + 3 * np.sqrt(0.05 * 0.95 * trials)
    assert 0.02 * trials <= low + high <= 0.1 * trials + 3 * np.sqrt(0.1 * 0.9 * trials)
    # Chance alone, with the fit taken as certain, would miss far more often.
    plain = [abs(actual - t.value) > 1.645 * np.sqrt(t.value) for t, actual in results if t.value]
    assert np.mean(plain) > 0.2


def test_the_forecast_is_the_same_every_time():
    fit = rc.fit(rc.LifeData([1, 2, 4, 5], [2, 3, 5, inf], [2, 3, 4, 300]))
    assert rc.forecast_failures(fit, periods=2).total == rc.forecast_failures(fit, periods=2).total


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({}, "No unit is still running"),
        ({"shipments": [10, -1]}, "shipment in period 2"),
        ({"shipments": 10}, "as a list"),
        ({"shipments": [1, 2, 3], "periods": 2}, "shipments for 3 periods"),
        ({"shipments": [1], "period": 0}, "length of a period"),
        ({"shipments": [1], "confidence": 1}, "confidence must be"),
        ({"running": [3, -4]}, "Row 2: the time -4 is negative"),
    ],
)
def test_impossible_input_is_named(options, named):
    with pytest.raises(rc.DataError, match=named):
        rc.forecast_failures(LIFE, **options)
