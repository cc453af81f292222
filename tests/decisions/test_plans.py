import numpy as np
import pytest
from pytest import approx
from scipy import stats

import reliability_core as rc


def test_worked_examples():
    assert rc.demonstration_plan(reliability=0.9, confidence=0.9).units == 22
    assert rc.demonstration_plan(reliability=0.9, confidence=0.9, test_time=1.5, shape=2).units == 10
    assert rc.mean_life_plan(mean=1000, confidence=0.9, failures=2).total_time == approx(5322.3203, abs=5e-5)


def test_ten_survivors_bound_the_scale_alike_as_a_plan_and_as_a_fit():
    plan = rc.demonstration_plan(solve="reliability", units=10, test_time=500, mission=100, shape=2)
    assert 100 / np.sqrt(-np.log(plan.reliability)) == approx(1041.9867, abs=5e-5)
    fit = rc.fit(rc.LifeData.from_times(suspensions=[500] * 10), fixed={"shape": 2})
    assert fit.parameter("scale", sides="lower").lower == approx(1041.9867, abs=5e-5)


@pytest.mark.parametrize("seed", range(20))
def test_each_unknown_agrees_with_the_binomial(seed):
    random = np.random.default_rng(seed)
    reliability, confidence = 1 - 10 ** random.uniform(-4, -0.7), random.uniform(0.5, 0.999)
    failures, shape, mission = random.integers(6), random.uniform(0.5, 4), 10 ** random.uniform(-6, 9)
    known = {"reliability": reliability, "confidence": confidence, "failures": failures}
    known["test_time"] = mission * random.uniform(0.5, 2)

    def shown(plan, units=0, failures=0):
        chance = 1 - plan.reliability ** ((plan.test_time / mission) ** shape)
        return stats.binom.sf(plan.failures + failures, plan.units + units, chance)

    def solved(name):
        others = {key: value for key, value in known.items() if key != name}
        return rc.demonstration_plan(solve=name, mission=mission, shape=shape, **others)

    plan = solved("units")
    assert shown(plan, units=-1) < confidence <= shown(plan) == approx(plan.achieved_confidence)
    known["units"] = plan.units + 7
    assert shown(solved("failures"), failures=1) < confidence <= shown(solved("failures"))
    for name in ("test_time", "reliability", "confidence"):
        assert shown(solved(name)) == approx(solved(name).confidence, rel=1e-8)


def test_a_plan_that_just_meets_its_confidence_needs_no_more_units():
    assert rc.demonstration_plan(reliability=0.5, confidence=0.875).units == 3
    assert rc.demonstration_plan(reliability=0.1, confidence=0.99).units == 2


def test_the_chance_that_a_good_product_passes():
    plan = rc.demonstration_plan(reliability=0.9)
    assert plan.pass_chance([0.97, 1, 0]) == approx([0.97**22, 1, 0])
    assert plan.reliability_to_pass(0.9) == approx(0.9 ** (1 / 22))
    mean = rc.mean_life_plan(mean=1000, failures=2)
    assert mean.pass_chance(3000) == approx(stats.poisson.cdf(2, 5322.3203 / 3000))


def test_the_mean_life_plan_solves_for_each_figure():
    assert rc.mean_life_plan(solve="mean", total_time=5322.3203, failures=2).mean == approx(1000)
    plan = rc.mean_life_plan(solve="confidence", total_time=5322.3203, failures=2, mean=1000)
    assert plan.confidence == approx(0.9)
    allowed = [rc.mean_life_plan(solve="failures", total_time=t, mean=1000).failures for t in (5322, 5323)]
    assert allowed == [1, 2]


@pytest.mark.parametrize(
    ("plan", "named"),
    [
        (lambda: rc.demonstration_plan(reliability=0.9, confidence=1), "confidence must be"),
        (lambda: rc.demonstration_plan(reliability=1), "reliability must be"),
        (lambda: rc.demonstration_plan(reliability=0.9, test_time=2), "needs the Weibull shape"),
        (lambda: rc.demonstration_plan(reliability=0.9, units=5), "solved for units"),
        (lambda: rc.demonstration_plan(solve="failures", reliability=0.9, units=21), "Even with no failure"),
        (lambda: rc.demonstration_plan(solve="reliability", units=2, failures=2), "cannot be failed"),
        (lambda: rc.demonstration_plan(reliability=0.9, test_time=1e-9, shape=3), "a billion units"),
        (lambda: rc.mean_life_plan(solve="failures", mean=1000, total_time=2000), "takes 2,303"),
        (lambda: rc.mean_life_plan(mean=-1), "mean life must be"),
    ],
)
def test_impossible_input_is_named(plan, named):
    with pytest.raises(rc.DataError, match=named):
        plan()


@pytest.mark.parametrize("shape", [0.8, 2.0])
@pytest.mark.parametrize("allowed", [0, 1])
def test_the_further_test_brings_the_bound_just_to_the_requirement(shape, allowed):
    failed, running = [410.0, 780.0], np.array([600.0, 900.0, 900.0])
    data = rc.LifeData.from_times(failed, running)
    plan = rc.further_testing(data, life=500, shape=shape, failures=allowed)

    def bound(failures, suspensions):
        after = rc.LifeData.from_times(failures, suspensions, stopped="time")
        return rc.fit(after, fixed={"shape": shape}).b_life(10, sides="lower").lower

    new = [plan.time_for(8)] * (8 - allowed)
    assert bound(failed + [1e-12] * allowed, [*running, *new]) == approx(500)
    assert plan.units_for(plan.time_for(8) * 1.0001) == 8
    worst = min(
        bound(failed + list(order[:allowed]), order[allowed:] + plan.run_on)
        for order in (running, running[::-1])
    )
    assert worst == approx(500)


def test_a_known_shape_alone_can_be_enough():
    data = rc.LifeData.from_times([900, 1000, 1100])
    plan = rc.further_testing(data, life=300, shape=4)
    assert rc.check_requirement(rc.fit(data, fixed={"shape": 4}), life=300).verdict == "shown"
    assert plan.shown and plan.time_for(5) == 0 and plan.run_on is None
