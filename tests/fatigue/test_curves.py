"""S-N curves against formulas worked here, and what they refuse."""

import pickle

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import reliability_core as rc
from reliability_core.inference.fatigue.checking import outliers, scatter_trend
from reliability_core.inference.fatigue.lives import RandomLimitLife
from reliability_core.inference.fatigue.tolerance import adjusted_level
from tests.fatigue.specimens import on_a_line, s_n_data, two_ratios


@pytest.fixture(scope="module")
def superalloy():
    return rc.fit_fatigue(s_n_data("nickel-superalloy"), model="fixed_limit")


def test_any_design_curve_without_runouts_is_the_tolerance_bound_of_least_squares():
    data, stress = on_a_line(), 270
    x, y = np.log(data.stress), np.log(data.lower)
    line = stats.linregress(x, y)
    s = np.std(y - line.intercept - line.slope * x, ddof=2)
    root = np.sqrt(1 / 12 + (np.log(stress) - x.mean()) ** 2 / (12 * x.var()))
    factor = root * stats.nct.ppf(0.95, 10, stats.norm.ppf(0.99) / root)
    life = np.exp(line.intercept + line.slope * np.log(stress) - factor * s)
    curve = rc.fit_fatigue(data)
    assert curve.design_life(stress, reliability=0.99, confidence=0.95) == pytest.approx(life, rel=1e-6)
    assert curve.design_stress(life, reliability=0.99, confidence=0.95) == pytest.approx(stress, rel=1e-6)
    assert curve.at(stress).reliability(life, confidence=0.95, sides="lower").lower == pytest.approx(0.99)
    assert curve.parameter("k").upper == pytest.approx(-line.slope + stats.t.ppf(0.95, 10) * line.stderr)


def test_the_adjusted_level_makes_a_likelihood_bound_exact_on_a_plain_sample():
    fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150, 1600]), "lognormal")
    for side in ("lower", "upper"):
        level = adjusted_level(6, 1, 0.1, side == "upper", 0.9)
        found = fit.b_life(10, confidence=level, sides=side, bounds="likelihood")
        exact = fit.b_life(10, sides=side, bounds="exact")
        assert getattr(found, side) == pytest.approx(getattr(exact, side), rel=1e-4)


def test_a_fixed_limit_s_bound_is_where_the_profile_has_dropped_far_enough(superalloy):
    data, cycles = superalloy.data, 200
    stress = superalloy.design_stress(cycles, bounds="likelihood")

    def negative(point):
        k, sigma, limit = point
        centre = (
            np.log(cycles)
            - sigma * stats.norm.ppf(0.1)
            - k * np.log((data.stress - limit) / (stress - limit))
        )
        life = stats.lognorm(sigma, scale=np.exp(centre))
        return -np.where(data.is_exact, life.logpdf(data.lower), life.logsf(data.lower)).sum()

    best = optimize.minimize(negative, [2.5, 0.65, 55], bounds=[(0.5, 9), (0.2, 2), (0, stress - 0.1)])
    assert 2 * (superalloy.log_likelihood + best.fun) == pytest.approx(stats.norm.ppf(0.9) ** 2, abs=2e-3)
    assert superalloy.design_stress(cycles) < stress


def test_life_and_stress_give_one_design_curve_on_both_sides_of_the_limit(superalloy):
    stresses = superalloy.design_stress([20, 200, 2000])
    assert stresses[-1] < superalloy.parameters["limit"] < stresses[0]
    assert superalloy.design_life(stresses) == pytest.approx([20, 200, 2000], rel=2e-3)
    assert superalloy.at(stresses[-1]).b_life(10).value == np.inf


def test_far_below_a_clear_limit_even_the_bound_is_no_failure():
    life = rc.fit_fatigue(s_n_data("laminate-panels"), model="fixed_limit").at(150)
    assert life.b_life(10).lower == np.inf
    assert life.reliability(1e9).lower == 1


def test_a_straight_line_shows_no_limit():
    data = on_a_line(seed=1).replace(stress=on_a_line().stress - 200)
    curve, line = rc.fit_fatigue(data, model="fixed_limit"), rc.fit_fatigue(data)
    assert curve.parameters == pytest.approx(line.parameters | {"limit": 0})
    assert curve.against_basquin_p == 0.5
    assert curve.fatigue_limit().lower == 0 < curve.fatigue_limit().upper


@pytest.mark.parametrize(("sigma", "limit_sigma"), [(0.3, 0.03), (0.01, 0.1), (0.6, 0.002)])
def test_the_random_limit_s_integral_however_its_scatter_is_shared(sigma, limit_sigma):
    life = RandomLimitLife(
        intercept=30.0, k=5.0, sigma=sigma, limit_mu=5.4, limit_sigma=limit_sigma, stress=260.0
    )

    def failed(cycles):
        def given(z):
            room = 260 - np.exp((30 + sigma * z - np.log(cycles)) / 5)
            return stats.norm.pdf(z) * stats.norm.cdf(np.log(max(room, 1e-9)), 5.4, limit_sigma)

        return integrate.quad(given, -9, 9, points=[-3.1, -1.3, 0], epsabs=1e-11)[0]

    for share in (0.001, 0.5):
        cycles = life.quantile(share)
        assert failed(cycles) == pytest.approx(share, rel=1e-5)
        assert np.exp(life.log_strength(cycles, share)) == pytest.approx(260)
    assert life.density(cycles) == pytest.approx(
        np.diff(life.unreliability(cycles * np.array([0.9999, 1.0001])))[0] / (2e-4 * cycles), rel=1e-4
    )


def test_under_a_random_limit_only_a_share_ever_fails():
    life = RandomLimitLife(
        intercept=30.0, k=5.0, sigma=0.3, limit_mu=np.log(220), limit_sigma=0.03, stress=220.0
    )
    assert life.unreliability([0, np.inf]) == pytest.approx([0, 0.5], abs=1e-6)
    assert np.isfinite(life.quantile([0.4, 0.6])).tolist() == [True, False]


def test_a_random_limit_s_band_over_many_lives_agrees_with_single_bounds():
    data = s_n_data("laminate-panels")
    life = pickle.loads(
        pickle.dumps(rc.fit_fatigue(data.select(np.arange(0, 125, 3)), model="random_limit"))
    ).at(300)
    cycles = np.geomspace(600, 6000, 30)
    band = life.reliability(cycles, sides="lower").lower
    assert band[10] == pytest.approx(life.reliability(cycles[10], sides="lower").lower, abs=2e-3)


def test_counts_and_narrow_intervals_fit_as_the_specimens_do(superalloy):
    data = superalloy.data
    twice = data.replace(lower=data.lower * 0.9999, upper=data.upper * 1.0001, count=2 * data.count)
    assert rc.fit_fatigue(twice, model="fixed_limit").parameters == pytest.approx(
        superalloy.parameters, rel=1e-3
    )


def test_a_funnel_and_a_slipped_digit_are_found():
    data = on_a_line(each=10)
    assert scatter_trend(rc.fit_fatigue(data)).test.p_value > 0.1
    assert not len(outliers(rc.fit_fatigue(data)))
    median = 5e4 * (data.stress / 400) ** -8
    fanned = median * (data.lower / median) ** ((400 / data.stress) ** 3)
    trend = scatter_trend(rc.fit_fatigue(data.replace(lower=fanned, upper=fanned)))
    assert trend.test.p_value < 0.01
    assert trend.ratio == pytest.approx(1.6**3, rel=0.5)
    slipped = np.where(np.arange(40) == 15, data.lower / 30, data.lower)
    assert outliers(rc.fit_fatigue(data.replace(lower=slipped, upper=slipped))).tolist() == [15]


def _failures(cycles, stress):
    return rc.LifeData.from_times(cycles, stress=stress)


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (rc.LifeData.from_times([1, 2, 3]), {}, "no stresses"),
        (_failures([1, 2, 3], [5, -4, 3]), {}, "Row 2 has stress −4"),
        (_failures([1, 2, 3], [5, 5, 5]), {}, "failed only at stress 5"),
        (_failures([10, 20], [5, 4]), {}, "both a slope and the scatter"),
        (on_a_line(k=-8), {}, "does not fall"),
        (two_ratios(), {}, r"2 stress ratios \(R = −1 and 0.1\)"),
        (_failures([1, 2, 8, 9], [5, 5, 3, 3]), {"model": "fixed_limit"}, "three or more stresses"),
        (
            _failures([10, 12, 10, 11, 900, 800], [5, 5, 4, 4, 3, 3]),
            {"model": "fixed_limit"},
            "nears stress 3",
        ),
        (on_a_line(each=2), {"model": "random_limit"}, "at least 10 failures"),
        (on_a_line(), {"model": "random_limit", "distribution": "weibull"}, "lognormal lives only"),
    ],
)
def test_refusals_name_their_cause(data, options, words):
    with pytest.raises(rc.ReliabilityError, match=words):
        rc.fit_fatigue(data, **options)


def test_a_slope_that_could_be_zero_supports_no_design_stress():
    assert rc.fit_fatigue(on_a_line(k=0.3, seed=1)).design_stress(1e6) == 0


@pytest.mark.parametrize("model", ["basquin", "fixed_limit"])
def test_a_curve_pickles_shows_itself_and_serves_other_analyses(model):
    curve = rc.fit_fatigue(s_n_data("nickel-superalloy", stress_unit="<b>ksi"), model=model)
    life, stress = curve.at(100), curve.design_stress(50)
    assert pickle.loads(pickle.dumps(curve)).design_stress(50) == stress
    assert rc.warranty_period(pickle.loads(pickle.dumps(life)), percent=10).period == life.b_life(10)
    assert curve.summary(cycles=50, sides="lower").iloc[-1]["lower"] == stress
    assert "Runouts" in [trace.name for trace in curve.plot().data]
    assert all(
        "R90C90" in text and "<b>ksi" not in text for text in (curve._repr_html_(), life._repr_html_())
    )
    system = rc.System.parse("series(A, B)").lower_bound({"A": life, "B": curve.at(110)}, time=10)
    assert 0 < system.lower < system.value < life.reliability(10).value
