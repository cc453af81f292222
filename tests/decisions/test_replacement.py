from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import integrate

import reliability_core as rc
from tests.decisions.lives import NAMES, UNITS, pairs

WEAR = rc.Weibull(2.5, 1000)


def test_worked_example():
    plan = rc.replacement_age(WEAR, planned_cost=1, failure_cost=5)
    assert plan.age == approx(493.04696, abs=5e-6)
    assert plan.cost_rate == approx(0.00346204, abs=5e-9)
    assert plan.run_to_failure_rate == approx(0.00563530, abs=5e-9)
    assert plan.saving == approx(1 - 0.00346204 / 0.00563530, rel=1e-5)
    repaired = rc.replacement_age(WEAR, planned_cost=1, failure_cost=5, minimal_repair=True)
    assert repaired.age == approx(446.65839, abs=5e-6)
    assert repaired.run_to_failure_rate == inf


@pytest.mark.parametrize("k", UNITS)
@pytest.mark.parametrize("name", NAMES)
def test_the_best_age_is_that_of_a_fine_grid(name, k):
    ours, theirs = pairs(k)[name]
    ages = k * np.linspace(0, 4000, 20_001)
    alive = theirs.sf(ages)
    rates = (alive + 5 * (1 - alive))[1:] / integrate.cumulative_trapezoid(alive, ages)
    plan = rc.replacement_age(ours, planned_cost=1, failure_cost=5)
    if name in ("early weibull", "exponential", "wide lognormal", "early gamma"):
        assert plan.run_to_failure and plan.saving == 0
        assert plan.cost_rate == approx(5 / theirs.mean()) and plan.cost_rate < rates.min()
    else:
        assert plan.age == approx(ages[1 + rates.argmin()], abs=0.3 * k)
        assert plan.cost_rate == approx(rates.min(), rel=1e-6)


@pytest.mark.parametrize("k", UNITS)
@pytest.mark.parametrize("name", NAMES)
def test_minimal_repair_against_a_fine_grid(name, k):
    ours, theirs = pairs(k)[name]
    ages = k * np.linspace(0, 4000, 20_001)[1:]
    rates = (1 - 5 * np.log(theirs.sf(ages))) / ages
    plan = rc.replacement_age(ours, planned_cost=1, failure_cost=5, minimal_repair=True)
    if "lognormal" in name or "loglogistic" in name or "early weibull" in name:
        assert plan.run_to_failure and plan.cost_rate == 0
    elif name in ("exponential", "early gamma"):
        assert plan.run_to_failure and plan.cost_rate == approx(5 / theirs.kwds["scale"])
    else:
        assert plan.age == approx(ages[rates.argmin()], abs=0.3 * k)
        assert plan.cost_rate == approx(rates.min(), rel=1e-6)


@pytest.mark.parametrize("shape", [1.001, 1.3, 40, 139_499])
@pytest.mark.parametrize("planned", [1e-9, 1, 1000])
def test_minimal_repair_matches_the_weibull_formula(shape, planned):
    plan = rc.replacement_age(rc.Weibull(shape, 7), planned_cost=planned, failure_cost=2, minimal_repair=True)
    assert plan.age == approx(7 * (planned / 2 / (shape - 1)) ** (1 / shape), rel=1e-8)


@pytest.mark.parametrize(
    ("life", "failure_cost", "reason"),
    [
        (WEAR, 1, "failure costs no more"),
        (WEAR, 0.5, "failure costs no more"),
        (rc.Exponential(10), 50, "no wear-out"),
        (rc.Weibull(0.7, 10), 50, "no wear-out"),
        # A gamma life has a best age only where the cost ratio exceeds shape / (shape - 1).
        (rc.Gamma(2, 10), 1.9, "too little wear-out"),
        (rc.Gamma(2, 10), 2.5, None),
        (rc.Lognormal(3, 1), 3, "failure rate falls again"),
        (rc.Loglogistic(0.8, 10), 3, "no wear-out"),
    ],
)
def test_running_to_failure_says_why(life, failure_cost, reason):
    assert rc.replacement_age(life, planned_cost=1, failure_cost=failure_cost).reason == reason


def test_near_best_ages_cost_that_much_more():
    plan = rc.replacement_age(WEAR, planned_cost=1, failure_cost=5)
    low, high = plan.near_best(0.05)
    assert low < plan.age < high
    for age in (low, high):
        rate = (1 + 4 * WEAR.unreliability(age)) / integrate.quad(WEAR.reliability, 0, age)[0]
        assert rate == approx(1.05 * 0.00346204, rel=1e-5)


def test_the_spread_with_a_known_shape_is_the_age_at_each_bound_on_the_scale():
    data = rc.LifeData.from_times(WEAR.sample(6, seed=1), [1500] * 2, stopped="time")
    fit = rc.fit(data, fixed={"shape": 2.5})
    scale = fit.parameter("scale")
    spread = rc.replacement_age(fit, planned_cost=1, failure_cost=5).spread()
    assert [spread.age.lower, spread.age.upper] == approx(
        [0.49305 * scale.lower, 0.49305 * scale.upper], rel=0.03
    )
    assert spread.chance_of_saving > 0.99


def test_an_unsure_shape_leaves_running_to_failure_open():
    fit = rc.fit(rc.LifeData.from_times([20, 45, 90, 160, 260]))
    spread = rc.replacement_age(fit, planned_cost=1, failure_cost=10).spread()
    assert spread.age.upper == inf and 0.3 < spread.chance_of_saving < 0.9


@pytest.mark.parametrize(
    ("life", "costs", "named"),
    [
        (WEAR, (-1, 5), "cost of a planned replacement"),
        (WEAR, (1, float("nan")), "cost of a failure"),
        ("weibull", (1, 5), "must be a distribution"),
        (rc.Weibull([2, 3], 10), (1, 5), "one number for each parameter"),
    ],
)
def test_impossible_input_is_named(life, costs, named):
    with pytest.raises(rc.DataError, match=named):
        rc.replacement_age(life, planned_cost=costs[0], failure_cost=costs[1])
