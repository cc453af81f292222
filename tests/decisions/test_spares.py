"""The stock of spares, against closed forms and a plain simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import reliability_core as rc
from reliability_core.project.choices.decisions import spares as choices
from reliability_core.views.blocks import Figures
from reliability_core.views.decisions import spares as view
from tests.pages_in_process import project_with


def demand(lives, ages, lead_time, generator):
    """Follows every unit. `lives` is a frozen scipy distribution, and `ages` has a row for each future."""
    clock = lives.isf(lives.sf(ages) * generator.random(ages.shape)) - ages
    total = np.zeros(len(ages), dtype=int)
    while (clock <= lead_time).any():
        total += (clock <= lead_time).sum(axis=1)
        clock = clock + lives.rvs(ages.shape, random_state=generator)
    return total


def fleet_trial(shape, units, lead_time, generator):
    """Whether the stock lasts, with and without the fit's uncertainty, and the failures that were fitted."""
    lives, ages = stats.weibull_min(shape, scale=1000), np.linspace(100, 800, units)
    while (failed := (ends := lives.rvs(units, random_state=generator)) < ages).sum() < 2:
        pass
    fit = rc.fit(rc.LifeData.from_times(ends[failed], ages[~failed]))
    spares = rc.spares_stock(fit, lead_time=lead_time)
    needed = demand(lives, np.tile(ages[~failed], (200, 1)), lead_time, generator)
    return np.mean(needed <= spares.stock), np.mean(needed <= spares.stock_if_certain), failed.sum()


@pytest.mark.parametrize(("units", "lead_time"), [(1, 1), (20, 500), (3, 40_000), (2_000_000, 30)])
@pytest.mark.parametrize("level", [0.5, 0.95, 0.9999])
def test_a_constant_rate_gives_poisson_demand_at_any_ages(units, lead_time, level):
    running = rc.LifeData([0, 700], [None, None], [units // 2, units - units // 2])
    spares = rc.spares_stock(rc.Exponential(1000), lead_time=lead_time, service_level=level, running=running)
    poisson = stats.poisson(units * lead_time / 1000)
    assert (spares.stock, spares.expected) == (poisson.ppf(level), approx(poisson.mean(), rel=1e-4))
    assert spares.chance(spares.stock) == approx(poisson.cdf(spares.stock), abs=2e-4)


def test_gamma_lives_add_up_to_a_gamma():
    spares = rc.spares_stock(rc.Gamma(3, 10), lead_time=200, new_units=1)
    stocks = np.arange(15)
    assert spares.chance(stocks) == approx(stats.gamma(3 * (stocks + 1), scale=10).sf(200), abs=1e-4)


@pytest.mark.parametrize(
    ("ours", "lives", "lead_time"),
    [
        (rc.Weibull(3, 1000), stats.weibull_min(3, scale=1000), 2500),
        (rc.Weibull(0.5, 1000), stats.weibull_min(0.5, scale=1000), 600),
        (rc.Weibull(25, 1000), stats.weibull_min(25, scale=1000), 3000),
        (rc.Normal(500, 400), stats.truncnorm(-1.25, np.inf, 500, 400), 600),
    ],
    ids=["wear-out", "infant mortality", "clockwork", "reaches below 0"],
)
def test_against_a_plain_simulation(ours, lives, lead_time):
    ages = np.array([0, 0, 150, 400, 400, 800, 950.0])
    totals = demand(lives, np.tile(ages, (10_000, 1)), lead_time, np.random.default_rng(3))
    spares, stocks = rc.spares_stock(ours, lead_time=lead_time, running=ages), np.unique(totals)
    assert spares.expected == approx(totals.mean(), abs=4 * stats.sem(totals))
    assert spares.chance(stocks) == approx(stats.ecdf(totals).cdf.probabilities, abs=0.017)


def test_an_uncertain_constant_rate_gives_negative_binomial_demand():
    fit = rc.fit(rc.LifeData.from_times([100, 300, 400, 700, 1000], [1000] * 15), "exponential")
    spares, predicted = rc.spares_stock(fit, lead_time=2000), stats.nbinom(5, 17_500 / (17_500 + 15 * 2000))
    assert spares.chance(np.arange(30)) == approx(predicted.cdf(np.arange(30)), abs=0.02)
    assert spares.stock == approx(predicted.ppf(0.95), abs=1)
    assert spares.stock_if_certain == stats.poisson(5 / 17_500 * 15 * 2000).ppf(0.95) < spares.stock


def test_with_no_failure_there_is_a_stock_but_no_expectation():
    fit = rc.fit(rc.LifeData.from_times(suspensions=[1000] * 10), "exponential")
    spares = rc.spares_stock(fit, lead_time=1000, service_level=0.9)
    assert (spares.expected, spares.stock) == (None, stats.nbinom(1, 0.5).ppf(0.9))


def test_units_that_cannot_fail_need_no_spares():
    spares = rc.spares_stock(rc.Weibull3P(2, 100, 500), lead_time=100, running=[0, 300])
    assert (spares.stock, spares.chance(0)) == (0, approx(1))


def test_the_stock_lasts_about_as_often_as_it_says():
    generator = np.random.default_rng(5)
    ours, if_certain, _ = np.mean([fleet_trial(2, 30, 400, generator) for _ in range(12)], axis=0)
    assert if_certain < ours > 0.9


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"new_units": 0}, "No unit is in service"),
        ({"new_units": 10**30}, "at most 1,000,000,000"),
        ({"lead_time": 1e9}, "data's own unit"),
        ({"lead_time": [1, 2]}, "one lead time"),
        ({"service_level": 95}, "service level must be above 0 and below 1"),
        ({"running": [-1]}, "Row 1"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(rc.DataError, match=message):
        rc.spares_stock(rc.Weibull(2, 100), **{"lead_time": 10, "new_units": 1} | options)


def test_the_page_counts_the_running_units_and_the_new_ones():
    study = project_with(rc.LifeData.from_times([100, 300], [400, 900], unit="hours")).study()
    study.set(choices.LIFE.model, "typed")
    study.set(choices.LIFE.typed.family, "exponential")
    study.set(choices.LIFE.typed.parameters(study)["mean"], 1000)
    study.set(choices.LEAD_TIME, 500)
    study.set(choices.NEW_UNITS, 18)
    section = view.section(study)
    assert section.answer == (
        "Hold 15 spares to cover 20 units for a lead time of 500 hours, at a service level of 95%."
    )
    (figures,) = (block for block in section.blocks if isinstance(block, Figures))
    assert figures.items[0].detail == "95.1% sure to last"
