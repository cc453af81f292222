"""fit_degradation, against scipy, simulation and figures that can be worked on paper."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

import reliability_core as rc
from reliability_core.inference.degradation.checking import bend
from reliability_core.inference.degradation.distributions import DestructiveLife, RandomSlopeLife
from reliability_core.inference.degradation.paths import PATHS, Criterion
from tests.degradation.samples import from_paths, on_lines, reference_readings

LASERS = reference_readings("gaas-lasers", unit="hours")
RESISTORS = reference_readings("carbon-film-resistors", stress_unit="°C")
INSULATION = reference_readings("insulation-breakdown-destructive")
MODELS = {
    "pseudo_times": lambda: rc.fit_degradation(LASERS, threshold=10),
    "random_slope": lambda: rc.fit_degradation(LASERS, threshold=10, method="random_slope"),
    "stresses": lambda: rc.fit_degradation(RESISTORS, threshold=5, relation="arrhenius").at(50),
    "destructive": lambda: rc.fit_degradation(
        INSULATION, threshold=2, path="exponential", method="destructive", relation="arrhenius"
    ).at(250),
}
ODD = {
    "fast": {0: 0, 10: 5},
    "slow": {0: 0, 10: 2},
    "level": {0: 0.1, 10: 0.1, 30: 0.1},
    "away": {0: 1, 20: 0},
    "past": {0: 11, 10: 12},
    "past by its first reading": {10: 12, 20: 24},
    "once": {10: 3},
}


def test_odd_specimens_are_suspended_or_named():
    model = rc.fit_degradation(from_paths(ODD), threshold=10, direction="rising")
    assert model.lives.lower == approx([20, 50, 30, 20, 25 / 3])
    assert model.lives.is_suspension.tolist() == [False, False, True, True, False]
    assert list(model.left_out) == ["past", "once"] and "past the threshold" in model.left_out["past"]


@pytest.mark.parametrize("method", ["pseudo_times", "random_slope"])
def test_direction_units_and_row_order_change_nothing(method):
    rows = np.random.default_rng(1).permutation(len(LASERS))
    turned = rc.Readings(3.6e6 * LASERS.time, 1e-6 * (50 - LASERS.reading), LASERS.specimen).only(rows)
    found = rc.fit_degradation(turned, threshold=40e-6, method=method).b_life(10, sides="lower")
    expected = MODELS[method]().b_life(10, sides="lower")
    assert [found.value, found.lower] == approx([3.6e6 * expected.value, 3.6e6 * expected.lower], rel=1e-6)


def test_the_random_slope_fit_is_the_maximum_of_the_whole_likelihood_with_readings_missing():
    generator = np.random.default_rng(3)
    whole = on_lines(generator, generator.normal(5, 1, 8), generator.normal(1, 0.3, 8), np.arange(6.0), 0.3)
    readings = whole.only((generator.random(len(whole)) > 0.3) | (whole.time < 2))
    model = rc.fit_degradation(readings, threshold=20, method="random_slope")

    def log_likelihood(values):
        *mean, start_sd, rate_sd, correlation, error_sd = values
        shared, total = correlation * start_sd * rate_sd, 0.0
        for name in readings.names:
            own = readings.specimen == name
            x = np.column_stack([np.ones(own.sum()), readings.time[own]])
            spread = x @ [[start_sd**2, shared], [shared, rate_sd**2]] @ x.T + error_sd**2 * np.eye(len(x))
            total += stats.multivariate_normal.logpdf(readings.reading[own], x @ mean, spread)
        return total

    best = np.array(list(model.parameters.values()))
    assert model.log_likelihood == approx(log_likelihood(best))
    assert all(
        log_likelihood(best + s) < model.log_likelihood for s in np.vstack([np.eye(6), -np.eye(6)]) / 500
    )


def test_specimens_that_differ_only_by_noise_get_one_life_and_a_bound_below_it():
    paths = {
        name: {t: t + 0.3 * size * (-1) ** t for t in range(5)}
        for name, size in zip("ABCD", [1, -1] * 2, strict=True)
    }
    model = rc.fit_degradation(from_paths(paths), threshold=10, method="random_slope")
    life = model.b_life(10)
    assert model.on_edge and model.parameters["rate_sd"] == 0
    assert life.value == approx(10) and life.lower < 10
    assert model.reliability([9, 11]).value.tolist() == [1, 0]


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("correlation", [-0.9, 0.0, 1.0])
def test_the_random_slope_life_is_that_of_simulated_units(path, correlation):
    criterion = Criterion(PATHS[path], PATHS[path].reading(4.0), "rising")
    life = RandomSlopeLife(criterion, start=1.0, rate=1.0, start_sd=0.3, rate_sd=0.4, correlation=correlation)
    first, second = np.random.default_rng(1).standard_normal((2, 100_000))
    start, rate = 1 + 0.3 * first, 1 + 0.4 * (correlation * first + np.sqrt(1 - correlation**2) * second)
    lives = np.where(rate > 0, PATHS[path].time((4 - start) / np.maximum(rate, 0.01)), np.inf)
    shares = np.array([0.01, 0.1, 0.5, 0.9])
    times = life.quantile(shares)
    assert (lives[:, None] <= times).mean(axis=0) == approx(shares, abs=0.004)
    assert life.unreliability(times) == approx(shares)
    assert integrate.quad(life.density, times[0], times[2])[0] == approx(0.49)
    assert life.quantile(0.999) == life.mean == np.inf
    assert (np.diff(life.unreliability(np.geomspace(1e-9, 1e9, 200))) >= -1e-15).all()


@pytest.mark.parametrize("path", PATHS)
def test_the_destructive_mean_life_is_the_area_under_its_reliability(path):
    life = DestructiveLife(
        Criterion(PATHS[path], PATHS[path].reading(1.0), "falling"), start=2, rate=-1, sigma=0.6
    )
    assert life.mean == approx(integrate.quad(life.reliability, 0, np.inf)[0], rel=1e-6)


def test_random_slope_bounds_on_life_and_on_reliability_agree():
    model = MODELS["random_slope"]()
    for percent in (10, 80):
        life = model.b_life(percent)
        assert model.unreliability(life.lower).upper == approx(percent / 100, abs=1e-3)
        assert model.unreliability(life.upper).lower == approx(percent / 100, abs=1e-3)


def test_draws_from_noiseless_lines_give_the_tolerance_bound():
    generator = np.random.default_rng(2)
    readings = on_lines(
        generator, generator.normal(0, 1, 6), generator.normal(1, 0.1, 6), np.arange(4.0), 1e-4
    )
    model = rc.fit_degradation(readings, threshold=10, method="random_slope")
    lower = model.b_life(10, sides="lower").lower
    assert (model.draw(20_000, generator).quantile(0.1) < lower).mean() == approx(0.1, abs=0.007)


def test_destructive_bounds_at_one_stress_are_close_to_the_exact_ones():
    time = np.repeat([0.0, 1, 2, 4], 4)
    values = np.random.default_rng(1).normal(20 - time, 1)
    line = stats.linregress(time, values)
    sd = np.sqrt(np.square(values - line.intercept - line.slope * time).sum() / 14)

    def margin(t):
        root = np.sqrt(1 / 16 + (t - time.mean()) ** 2 / (16 * time.var()))
        return (
            line.intercept
            + line.slope * t
            - sd * root * stats.nct.ppf(0.95, 14, stats.norm.ppf(0.9) / root)
            - 12
        )

    model = rc.fit_degradation(rc.Readings(time, values), threshold=12, method="destructive")
    exact = optimize.brentq(margin, 0, 20)
    assert model.b_life(10).lower == approx(exact, rel=0.005)
    assert model.b_life(10, bounds="likelihood").lower > 1.02 * exact
    assert model.log_likelihood == approx(
        stats.norm.logpdf(values, line.intercept + line.slope * time, sd * np.sqrt(14 / 16)).sum()
    )


def test_the_destructive_slopes_likelihood_bounds_lie_on_its_profile():
    model = MODELS["destructive"]()
    y, x = np.log(INSULATION.reading), 1 / (8.617333262e-5 * (INSULATION.stress + 273.15))

    def deviance(energy):
        return len(y) * np.log(
            1 - np.corrcoef(INSULATION.time * np.exp(energy * (x.min() - x)), y)[0, 1] ** 2
        )

    found = model.parameter("activation_energy", bounds="likelihood")
    rises = [deviance(end) - deviance(found.value) for end in (found.lower, found.upper)]
    assert rises == approx([stats.chi2.ppf(0.9, 1)] * 2, rel=2e-3)


def test_the_destructive_power_path_is_a_plane_in_log_time_and_stress():
    plane = np.column_stack([np.ones(128), np.log(INSULATION.time), INSULATION.stress])
    height, rate, heat = np.linalg.lstsq(plane, np.log(INSULATION.reading), rcond=None)[0]
    model = rc.fit_degradation(
        INSULATION, threshold=2, path="power", method="destructive", relation="exponential"
    )
    assert model.at(200).distribution.median == approx(np.exp((np.log(2) - height - 200 * heat) / rate))


def test_repeats_on_a_destroyed_specimen_count_once():
    time, values = [0, 0, 1, 1, 2, 2], np.array([10, 10.4, 9.1, 8.7, 8.3, 7.8])
    twice = rc.Readings(time * 2, np.append(values + 0.1, values - 0.1), list("ABCDEF") * 2)
    one, other = (
        rc.fit_degradation(r, threshold=5, method="destructive") for r in (twice, rc.Readings(time, values))
    )
    assert one.b_life(10).lower == approx(other.b_life(10).lower)
    assert "mean is used" in one.readings.source.warnings[0]


def test_a_bend_is_measured_as_the_change_of_rate():
    paths = {size: {t: size * (t + 0.1 * t**2) for t in range(5)} for size in (1.0, 1.1, 1.2, 1.3)}
    found = bend(rc.fit_degradation(from_paths(paths), threshold=20).specimens.lines)
    assert found.change == approx((1.8 - 1) / 1.4) and found.p_value < 0.001


def test_a_temperature_is_in_celsius_unless_its_unit_is_given():
    kelvin = RESISTORS.changed({"stress": RESISTORS.stress + 273.15, "stress_unit": "K"})
    model, expected = rc.fit_degradation(kelvin, threshold=5, relation="arrhenius"), MODELS["stresses"]()
    for at_use in (model.at(50), model.at(122, unit="°F"), model.at(323.15, unit="K")):
        assert at_use.distribution.median == approx(expected.distribution.median)
    with pytest.raises(rc.FitError, match=r"at\(stress\)"):
        model.b_life(10)
    assert list(model.summary().index) == ["sigma", "activation_energy", "intercept"]
    assert "at(stress)" in model._repr_html_() and model.plot().data


@pytest.mark.parametrize("name", MODELS)
def test_each_model_serves_wherever_a_fit_does(name):
    model = MODELS[name]()
    life = model.b_life(10, sides="lower")
    assert pickle.loads(pickle.dumps(model)).b_life(10, sides="lower") == life
    assert model.summary(sides="lower").loc["B10 life", "lower"] == life.lower
    assert any(trace.name.startswith("B10 life") for trace in model.plot().data)
    assert "one unit in ten fails" in model._repr_html_().lower()
    assert rc.warranty_period(model, percent=10, sides="lower").period.lower == life.lower
    hazard = model.hazard(life.value)
    assert hazard.lower < hazard.value < hazard.upper
    system = rc.System.parse("series(A, B)")
    # Fitted twice it is still one test, so both blocks stand at its own bound of 0.9.
    assert system.lower_bound({"A": model, "B": MODELS[name]()}, life.lower).lower == approx(0.81, abs=1e-3)
    assert 0.7 < system.lower_bound({"A": model, "B": rc.PassFail(200, 200)}, life.lower).lower < 0.91


def test_lives_at_two_stresses_share_their_test_in_a_system():
    fit = rc.fit_degradation(RESISTORS, threshold=5, relation="arrhenius")
    time = fit.at(50).b_life(10, sides="lower").lower
    bound = rc.System.parse("series(A, B)").lower_bound({"A": fit.at(50), "B": fit.at(50.01)}, time)
    assert bound.lower == approx(0.81, abs=0.005)


TWO = {"A": {0: 1, 1: 2, 2: 3.2}, "B": {0: 1, 1: 3, 2: 4.5}}
_HOT_ONLY = rc.Readings(
    [0, 0, 1, 2, 1, 2], [10, 10.2, 10.1, 10.3, 8, 6.1], stress=[None, None, 80, 80, 120, 120]
)


@pytest.mark.parametrize(
    ("readings", "keywords", "error", "words"),
    [
        (LASERS, {"threshold": None}, rc.DataError, "Give the threshold"),
        (LASERS, {"threshold": [1, 2]}, rc.DataError, "one threshold"),
        (LASERS, {"path": "exponential"}, rc.DataError, "row 1 .“101” at 0 hours. reads 0"),
        (LASERS, {"path": "power", "threshold": 0}, rc.DataError, "never reaches a threshold of 0"),
        (LASERS, {"direction": "falling"}, rc.FitError, "below the threshold of 10 from the start"),
        (LASERS, {"threshold": -5}, rc.FitError, "No specimen's readings fall"),
        (LASERS, {"threshold": -5, "method": "random_slope"}, rc.FitError, "readings do not fall"),
        (LASERS, {"method": "destructive"}, rc.DataError, "different specimens at each age"),
        (LASERS, {"method": "random_slope", "distribution": "weibull"}, rc.DataError, "has its own"),
        (LASERS, {"relation": "power"}, rc.FitError, "no stresses"),
        (RESISTORS, {}, rc.DataError, "3 stresses"),
        (RESISTORS, {"method": "random_slope"}, rc.FitError, "for one stress"),
        (RESISTORS.changed({"specimen": "A"}), {"relation": "arrhenius"}, rc.DataError, "“A” is at 83 °C"),
        (INSULATION, {}, rc.DataError, 'method="destructive"'),
        (from_paths({"A": TWO["A"]}), {}, rc.FitError, "Only one specimen's path .* at 8.21"),
        (from_paths(TWO), {"method": "random_slope"}, rc.FitError, "3 or more specimens"),
        (
            from_paths({k: {0: 0, 1: k} for k in (1, 2, 3)}),
            {"method": "random_slope"},
            rc.FitError,
            "two readings",
        ),
        (
            from_paths({k: {0: 0, 1: k, 2: 2 * k} for k in (1, 2, 3)}),
            {"method": "random_slope"},
            rc.FitError,
            "exactly",
        ),
        (rc.Readings([5] * 4, [1, 2, 3, 4]), {"method": "destructive"}, rc.FitError, "of one age"),
        (
            _HOT_ONLY,
            {"method": "destructive", "relation": "arrhenius", "threshold": 5},
            rc.FitError,
            "only one stress",
        ),
        (rc.LifeData.from_times([1, 2]), {}, rc.DataError, "needs Readings"),
    ],
)
def test_refusals(readings, keywords, error, words):
    with pytest.raises(error, match=words):
        rc.fit_degradation(readings, **{"threshold": 10} | keywords)


def test_a_model_with_no_mean_life_gives_no_replacement_age():
    assert rc.replacement_age(MODELS["pseudo_times"](), planned_cost=1, failure_cost=10).age < 4000
    with pytest.raises(rc.FitError, match="no mean life"):
        rc.replacement_age(MODELS["random_slope"](), planned_cost=1, failure_cost=10)
