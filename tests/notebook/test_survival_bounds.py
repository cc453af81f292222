"""Bounds on the data's own curve, where R and lifelines have none to compare with."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import reliability_core as rc

Z = stats.norm.ppf(0.95)


def log_log(reliability, variance):
    power = np.exp(Z * np.sqrt(variance) / (reliability * -np.log(reliability)))
    return reliability**power, reliability ** (1 / power)


def test_one_schedule_of_inspections_gives_greenwoods_formula():
    data = rc.LifeData([0, 10, 10, 20, 20, 30], [10, None, 20, None, 30, None], [3, 2, 5, 1, 4, 9])
    failed, at_risk = np.array([3, 5, 4]), np.array([24, 19, 13])
    reliability = np.cumprod(1 - failed / at_risk)
    lower, upper = log_log(reliability, reliability**2 * np.cumsum(failed / at_risk / (at_risk - failed)))
    curve = rc.survival_curve(data)
    assert curve.method == "Turnbull"
    assert (curve.lower, curve.upper) == (approx(lower, rel=1e-5), approx(upper, rel=1e-5))


def test_units_looked_at_once_give_binomial_variances():
    data = rc.LifeData([0, 10, 0, 20], [10, None, 20, None], [4, 16, 18, 12])
    reliability = np.array([0.8, 0.4])
    lower, upper = log_log(reliability, reliability * (1 - reliability) / [20, 30])
    curve = rc.survival_curve(data)
    assert (curve.lower, curve.upper) == (approx(lower, rel=1e-5), approx(upper, rel=1e-5))


def test_units_that_enter_at_an_inspection_join_those_at_risk():
    data = rc.LifeData(
        [0, 10, 20, 10, 20], [10, 20, None, 20, None], [2, 3, 5, 4, 6], truncated_below=[0, 0, 0, 10, 10]
    )
    reliability = np.array([0.8, 0.8 * 11 / 18])
    lower, _ = log_log(reliability, reliability**2 * np.cumsum([2 / 10 / 8, 7 / 18 / 11]))
    assert rc.survival_curve(data).lower == approx(lower, rel=1e-5)


def test_one_side_at_95_is_an_end_of_the_90_interval():
    data = rc.LifeData.from_times([10, 30, 35], [20, 40])
    lower = rc.survival_curve(data, confidence=0.95, sides="lower")
    assert lower.upper is None and lower.lower == approx(rc.survival_curve(data).lower)


@pytest.mark.parametrize(
    "data", [rc.LifeData.from_times([1, 2, 3]), rc.LifeData([0, 1, 2], [1, 2, 3])], ids=["timed", "inspected"]
)
def test_a_curve_that_reaches_0_does_not_claim_that_no_unit_lasts_longer(data):
    curve = rc.survival_curve(data)
    assert (curve.reliability[-1], curve.lower[-1]) == (0, 0)
    assert curve.upper[-1] == curve.upper[-2] > 0.5


def test_one_step_and_none():
    for data in (rc.LifeData.from_times([5, 5]), rc.LifeData([0], [5], [2])):
        curve = rc.survival_curve(data)
        assert (curve.lower.tolist(), curve.upper.tolist()) == ([0], [1])
    assert rc.survival_curve(rc.LifeData.from_times(suspensions=[5])).summary().empty


def test_with_a_model_the_bounds_are_of_all_units_too():
    data, model = rc.LifeData.from_times([30, 50], [60]).replace(truncated_below=20), rc.Exponential(100)
    whole, seen = rc.survival_curve(data, model=model), rc.survival_curve(data)
    assert whole.lower == approx(seen.lower * np.exp(-0.2))


def test_too_many_steps_still_give_the_curve():
    times = np.arange(1.0, 4100)
    curve = rc.survival_curve(rc.LifeData(times, np.append(2.5, times[1:])))
    assert curve.reliability[2048] == approx(0.5, abs=0.001)
    with pytest.raises(rc.FitError, match="at most 4,000"):
        _ = curve.lower


@pytest.mark.parametrize("inspected", [False, True])
def test_coverage(inspected):
    """At the median of 40 units, with staggered suspensions, or inspections on two schedules."""
    generator, held = np.random.default_rng(1), []
    for _ in range(400):
        lives, ends = generator.exponential(10 / np.log(2), 40), 10 * generator.integers(1, 4, 40)
        step = np.tile([2.0, 5.0], 20)
        low, high = (
            (step * np.floor(lives / step), step * np.ceil(lives / step)) if inspected else (lives, lives)
        )
        curve = rc.survival_curve(rc.LifeData(np.minimum(low, ends), np.where(lives <= ends, high, np.inf)))
        at = np.searchsorted(curve.end, 10, side="right") - 1
        held.append(curve.lower[at] <= 0.5 <= curve.upper[at])
    assert np.mean(held) == approx(0.9, abs=0.045)
