"""Lives made of parts, against their reliability written out by hand."""

from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import integrate

import reliability_core as rc
from tests.decisions.lives import UNITS


def weibull(t, shape, scale):
    return np.exp(-((t / scale) ** shape))


def mixed(k):
    return {
        "weak batch": (
            rc.WeibullMixture(0.08, 1.2, 20 * k, 4, 2000 * k),
            lambda t: 0.08 * weibull(t, 1.2, 20) + 0.92 * weibull(t, 4, 2000),
        ),
        "two humps": (
            rc.WeibullMixture(0.3, 12, 500 * k, 12, 2000 * k),
            lambda t: 0.3 * weibull(t, 12, 500) + 0.7 * weibull(t, 12, 2000),
        ),
        "bathtub": (
            rc.CompetingRisks({"a": rc.Weibull(0.5, 40_000 * k), "b": rc.Weibull(5, 2000 * k)}),
            lambda t: weibull(t, 0.5, 40_000) * weibull(t, 5, 2000),
        ),
        "limited": (rc.LimitedFailure(0.1, 1.5, 80 * k), lambda t: 0.9 + 0.1 * weibull(t, 1.5, 80)),
    }


TIMES = np.linspace(0, 3000, 60_001)


@pytest.mark.parametrize("k", UNITS)
@pytest.mark.parametrize("name", ["weak batch", "two humps", "bathtub"])
@pytest.mark.parametrize("failure_cost", [4, 40])
def test_replacement_finds_the_lowest_of_several_dips(name, k, failure_cost):
    life, alive = mixed(k)[name]
    rates = (alive(TIMES) + failure_cost * (1 - alive(TIMES)))[1:] / integrate.cumulative_trapezoid(
        alive(TIMES), TIMES
    )
    plan = rc.replacement_age(life, planned_cost=1, failure_cost=failure_cost)
    assert plan.age / k == approx(TIMES[1 + rates.argmin()], abs=0.1)
    assert plan.cost_rate * k == approx(rates.min(), rel=1e-6)
    repaired = (1 - failure_cost * np.log(alive(TIMES[1:]))) / TIMES[1:]
    plan = rc.replacement_age(life, planned_cost=1, failure_cost=failure_cost, minimal_repair=True)
    assert plan.age / k == approx(TIMES[1 + repaired.argmin()], abs=0.1)


@pytest.mark.parametrize("k", UNITS)
@pytest.mark.parametrize("name", list(mixed(1)))
def test_burn_in_against_a_fine_grid(name, k):
    life, alive = mixed(k)[name]
    times = TIMES[:40_000]
    lasting = alive(times + 600) / alive(times)
    target = lasting.max() - 0.002
    shortest = rc.shortest_burn_in(life, mission=600 * k, reliability=target)
    assert shortest.time / k == approx(times[np.argmax(lasting >= target)], abs=0.05)
    assert shortest.lost == approx(1 - alive(shortest.time / k))
    costs = (0.01 * times + 3 * (1 - alive(times))) / alive(times) + 500 * (1 - lasting)
    cheapest = rc.cheapest_burn_in(
        life, mission=600 * k, cost_per_time=0.01 / k, burn_in_failure_cost=3, field_failure_cost=500
    )
    assert cheapest.time / k == approx(times[costs.argmin()], abs=0.05)


def test_a_target_beyond_the_bathtub_floor_is_out_of_reach():
    life, alive = mixed(1)["bathtub"]
    lasting = alive(TIMES + 600) / alive(TIMES)
    plan = rc.shortest_burn_in(life, mission=600, reliability=lasting.max() + 1e-6)
    assert (plan.outcome, plan.time) == ("out of reach", None)
    assert plan.best_time == approx(TIMES[lasting.argmax()], abs=0.05)
    assert rc.shortest_burn_in(life, mission=600, reliability=lasting.max() - 1e-9).outcome == "helps"


def test_units_that_never_fail():
    life, _ = mixed(1)["limited"]
    for minimal in (False, True):
        plan = rc.replacement_age(life, planned_cost=1, failure_cost=50, minimal_repair=minimal)
        assert (plan.age, plan.cost_rate, plan.reason) == (inf, 0, "failure rate falls again")
    warranty = rc.warranty_period(life, percent=15, cost_per_return=40)
    assert (warranty.period.value, warranty.cost_per_unit) == (inf, approx(4))
    assert rc.forecast_failures(life, period=1000, periods=2, shipments=[500]).total.value == approx(50)
    found = rc.stress_strength(stress=rc.Weibull(1.5, 80), strength=life)
    assert found.unreliability == approx(0.05, rel=1e-9)


def test_a_dip_that_only_the_far_tail_beats_is_still_named():
    life = rc.WeibullMixture(0.1, 0.9, 20, 4, 2000)
    ages = TIMES[1:]
    rates = (1 - 5 * np.log(0.1 * weibull(ages, 0.9, 20) + 0.9 * weibull(ages, 4, 2000))) / ages
    plan = rc.replacement_age(life, planned_cost=1, failure_cost=5, minimal_repair=True)
    assert plan.run_to_failure and plan.dip == approx(ages[rates.argmin()], abs=0.05)
    assert (
        rc.replacement_age(rc.Exponential(9), planned_cost=1, failure_cost=5, minimal_repair=True).dip is None
    )
