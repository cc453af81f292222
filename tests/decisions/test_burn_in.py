import numpy as np
import pytest
from pytest import approx

import reliability_core as rc
from tests.decisions.lives import NAMES, UNITS, pairs

EARLY = rc.Weibull(0.5, 50_000)


@pytest.mark.parametrize("k", UNITS)
def test_worked_example(k):
    plan = rc.shortest_burn_in(rc.Weibull(0.5, 50_000 * k), mission=1000 * k, reliability=0.92)
    assert plan.time / k == approx(306.07268, abs=5e-6)
    assert plan.reliability == approx(0.92) and plan.outcome == "helps"
    assert plan.lost == approx(1 - np.exp(-np.sqrt(306.07268 / 50_000)))


@pytest.mark.parametrize("k", UNITS)
@pytest.mark.parametrize("name", NAMES)
def test_both_answers_are_those_of_a_fine_grid(name, k):
    ours, theirs = pairs(k)[name]
    times = np.linspace(0, theirs.isf(0.0105 * theirs.sf(0)), 20_001)
    step, mission = times[1], 500 * k
    kept, lasting = theirs.sf(times) / theirs.sf(0), theirs.sf(times + mission) / theirs.sf(times)

    target = lasting[0] + 0.1 * (1 - lasting[0])
    shortest = rc.shortest_burn_in(ours, mission=mission, reliability=target)
    if (lasting >= target).any():
        assert shortest.time == approx(times[np.argmax(lasting >= target)], abs=step)
    else:
        assert shortest.time is None and shortest.lost is None

    costs = (0.002 / k * times + 2 * (1 - kept)) / kept + 100 * (1 - lasting)
    cheapest = rc.cheapest_burn_in(
        ours, mission=mission, cost_per_time=0.002 / k, burn_in_failure_cost=2, field_failure_cost=100
    )
    assert cheapest.time == approx(times[costs.argmin()], abs=step)
    assert cheapest.cost == approx(costs.min(), rel=1e-5)


@pytest.mark.parametrize(
    ("life", "target", "outcome", "time"),
    [
        (EARLY, 0.8, "not needed", 0),
        (EARLY, 0.99999, "out of reach", None),
        (rc.Exponential(5000), 0.9, "cannot help", None),
        (rc.Weibull(2, 2000), 0.9, "cannot help", None),
    ],
)
def test_it_says_where_burn_in_is_no_answer(life, target, outcome, time):
    plan = rc.shortest_burn_in(life, mission=1000, reliability=target)
    assert (plan.outcome, plan.time) == (outcome, time)


def test_a_set_up_cost_can_outweigh_the_gain():
    costs = {"mission": 1000, "cost_per_time": 0.01, "burn_in_failure_cost": 5, "field_failure_cost": 200}
    free = rc.cheapest_burn_in(EARLY, **costs)
    gain = free.cost_of(0) - free.cost
    assert rc.cheapest_burn_in(EARLY, **costs, setup_cost=gain / 2).outcome == "helps"
    dear = rc.cheapest_burn_in(EARLY, **costs, setup_cost=gain * 1.1)
    assert (dear.outcome, dear.time, dear.lost) == ("does not pay", 0, 0)


def test_the_spread_with_a_known_shape_is_the_time_at_each_bound_on_the_scale():
    fit = rc.fit(rc.LifeData.from_times(EARLY.sample(200, seed=2)), fixed={"shape": 0.5})
    scale = fit.parameter("scale")
    ends = [rc.Weibull(0.5, end) for end in (scale.upper, scale.lower)]
    expected = [rc.shortest_burn_in(end, mission=1000, reliability=0.93).time for end in ends]
    spread = rc.shortest_burn_in(fit, mission=1000, reliability=0.93).spread().time
    assert [spread.lower, spread.upper] == approx(expected, rel=0.08)


def test_impossible_input_is_named():
    with pytest.raises(rc.DataError, match="target reliability"):
        rc.shortest_burn_in(EARLY, mission=10, reliability=1)
    with pytest.raises(rc.DataError, match="failure in the field"):
        rc.cheapest_burn_in(EARLY, mission=10, cost_per_time=1, burn_in_failure_cost=1, field_failure_cost=-1)
