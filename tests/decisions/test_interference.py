import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import reliability_core as rc
from tests.decisions.lives import NAMES, UNITS, pairs


def test_worked_example():
    found = rc.stress_strength(stress=rc.Normal(35, 5), strength=rc.Normal(50, 4))
    assert found.reliability == approx(0.9904252, abs=5e-8)


@pytest.mark.parametrize("k", UNITS)
@pytest.mark.parametrize("chance", [1e-3, 1e-12, 1e-40])
@pytest.mark.parametrize(("narrow", "wide"), [(3, 4), (1e-4, 5)])
def test_a_tiny_chance_keeps_its_digits(chance, k, narrow, wide):
    gap = stats.norm.isf(chance) * np.hypot(narrow, wide)
    weak, strong = rc.Normal(-20 * k, narrow * k), rc.Normal((gap - 20) * k, wide * k)
    assert rc.stress_strength(stress=weak, strength=strong).unreliability == approx(chance, rel=1e-9, abs=0)
    assert rc.stress_strength(stress=strong, strength=weak).reliability == approx(chance, rel=1e-9, abs=0)


@pytest.mark.parametrize("shape", [0.2, 1, 12])
def test_two_weibulls_of_one_shape(shape):
    found = rc.stress_strength(
        stress=rc.Weibull(shape, 3), strength=rc.Weibull(shape, 3 * 1e12 ** (1 / shape))
    )
    assert found.unreliability == approx(1 / (1 + 1e12), rel=1e-9, abs=0)


@pytest.mark.parametrize("name", NAMES)
def test_n_stresses_like_the_strength_are_survived_once_in_n_plus_one(name):
    life, _ = pairs(1)[name]
    for n in (1, 1000):
        found = rc.stress_strength(stress=life, strength=life, applications=n)
        assert found.reliability == approx(1 / (n + 1), rel=1e-7)


@pytest.mark.parametrize(("first", "second"), list(zip(NAMES, np.roll(NAMES, 5), strict=True)))
def test_unlike_families_against_a_sum_over_quantiles(first, second):
    (stress, load), (strength, capacity) = pairs(0.4)[first], pairs(1)[second]
    shares = np.linspace(0, 1, 4001)
    expected = integrate.trapezoid(load.cdf(capacity.ppf(shares)) ** 3, shares)
    found = rc.stress_strength(stress=stress, strength=strength, applications=3)
    assert found.reliability == approx(expected, abs=2e-4)


def test_distributions_that_cannot_meet():
    found = rc.stress_strength(stress=rc.Weibull(50, 1), strength=rc.Exponential2P(1, 100))
    assert (found.reliability, found.unreliability) == (1, 0)


def test_the_spread_follows_the_bounds_on_a_fitted_strength():
    fit = rc.fit(rc.LifeData.from_times(rc.Exponential(100).sample(12, seed=3)), "exponential")
    mean = fit.mean_life()
    spread = rc.stress_strength(stress=rc.Exponential(2), strength=fit).spread()
    assert [spread.lower, spread.upper] == approx([2 / (2 + mean.upper), 2 / (2 + mean.lower)], rel=0.06)


def test_impossible_input_is_named():
    with pytest.raises(rc.DataError, match="number of stresses"):
        rc.stress_strength(stress=rc.Normal(1, 1), strength=rc.Normal(2, 1), applications=0)
    with pytest.raises(rc.DataError, match="The strength must be"):
        rc.stress_strength(stress=rc.Normal(1, 1), strength=50)
