import pickle
from itertools import pairwise
from operator import attrgetter

import numpy as np
import pytest
from scipy import optimize, stats

import reliability_core as rc
from tests.shared_files import reference_cases

VOLTS = {"A": [(0, 2), (250, 3), (350, 4), (370, 5), (380, 6), (390, 7)]}
TIMES = [280, 310, 330, 352, 360, 366, 371, 374, 378, 381, 385]
LIVES = rc.LifeData.from_times(TIMES, unit="hours")
TEST = rc.StepStressTest(TIMES, profiles=VOLTS, unit="hours", stress_unit="V")
TWO = {"Slow": [(0, 80), (400, 110), (700, 140)], "Fast": [(0, 100), (50, 150), (120, 120)]}
# Failures, one of them at a change of stress; readouts, one across a change; survivors; and a late entry.
EVERY_KIND = rc.LifeData(
    [310, 400, 560, 0, 650, 720, 790, 800, 45, 66, 90, 100, 170, 300],
    [310, 400, 560, 450, 750, 720, 790, None, 45, 66, 90, 150, 170, None],
    [1, 1, 2, 1, 3, 1, 1, 4, 1, 1, 2, 2, 1, 3],
    group=["Slow"] * 8 + ["Fast"] * 6,
    truncated_below=[0, 0, 420] + [0] * 11,
)


def by_hand(data, profiles, standard, intercept, energy, spread):
    """The log-likelihood under Arrhenius, a row and a step at a time."""

    def spent(time, steps):
        total = rate = 0.0
        for (start, celsius), (end, _) in pairwise([*steps, (np.inf, 0)]):
            if time > start:
                rate = np.exp(-intercept - energy / (8.617333262e-5 * (celsius + 273.15)))
                total += rate * (min(time, end) - start)
        return total, rate

    total, entries = 0.0, data.truncated_below if data.is_truncated else 0 * data.lower
    for lower, upper, count, name, entry in zip(
        data.lower, data.upper, data.count, data.group, entries, strict=True
    ):
        (low, rate), (high, _), (first, _) = (spent(time, profiles[name]) for time in (lower, upper, entry))
        with np.errstate(divide="ignore"):
            z = np.log([low, high, first]) / spread
        reached, beyond, entered = standard.sf(z)
        chance = standard.pdf(z[0]) * rate / (low * spread) if lower == upper else reached - beyond
        total += count * np.log(chance / entered)
    return total


@pytest.mark.parametrize("case", reference_cases("regression.json", lambda case: "profiles" in case))
def test_the_reference_answers(case):
    lower, upper, count, group = zip(*case["rows"], strict=True)
    data = rc.LifeData(lower, upper, count, group=group)
    assert len(case["checks"]) == 2
    for check in case["checks"]:
        given, expected = check["given"], dict(check["expected"])
        model = rc.fit_step_stress(
            data, given["distribution"], relation=given["relation"], profiles=case["profiles"]
        )
        life = model.at(given["use"]).b_life(10, bounds="likelihood")
        assert [life.lower, life.upper] == pytest.approx(expected.pop("b10_bounds"), **check["tolerance"])
        assert {
            "log_likelihood": model.log_likelihood,
            "sigma": model.spread,
            "slope": model.parameters["exponent"],
            "intercept": model.parameters["intercept"],
            "b10": life.value,
        } == pytest.approx(expected, **check["tolerance"])


@pytest.mark.parametrize(
    ("family", "standard", "fixed"),
    [
        ("weibull", stats.gumbel_l, {}),
        ("lognormal", stats.norm, {"sigma": 0.8}),
        ("loglogistic", stats.logistic, {"activation_energy": 0.5}),
        ("exponential", stats.gumbel_l, {}),
    ],
)
def test_every_kind_of_row_on_two_profiles_is_at_the_maximum(family, standard, fixed):
    model = rc.fit_step_stress(EVERY_KIND, family, profiles=TWO, fixed=fixed)
    best = np.array([model.parameters["intercept"], model.slope, model.spread])
    height = by_hand(EVERY_KIND, TWO, standard, *best)
    assert model.log_likelihood == pytest.approx(height, rel=1e-9)
    free = [True, "activation_energy" not in fixed, family in ("weibull", "loglogistic")]
    # A change of energy that leaves the life near 110 °C alone.
    for move in np.array([[0.01, 0, 0], [-0.03, 0.001, 0], [0, 0, 0.01]])[free]:
        assert max(by_hand(EVERY_KIND, TWO, standard, *(best + sign * move)) for sign in (1, -1)) < height


def test_steady_profiles_are_an_ordinary_accelerated_test():
    times, stress = [400, 600, 800, 950, 100, 150, 200, 330], [10] * 4 + [20] * 4
    data = rc.LifeData.from_times(times, stress=stress, group=stress)
    stepped = rc.fit_step_stress(data, relation="power", profiles={10: [(0, 10)], 20: [(0, 20)]})
    steady = rc.fit_accelerated(data, relation="power")
    for ask in (
        lambda model, **how: model.at(5).b_life(10, **how),
        lambda model, **how: model.parameter("shape", **how),
        lambda model, **how: model.acceleration_factor(10, use=15, **how),
    ):
        ours, plain = (ask(model, bounds="likelihood") for model in (stepped, steady))
        figures = attrgetter("value", "lower", "upper")
        assert figures(ours) == pytest.approx(figures(plain), rel=1e-3)
        # Two forms of r*, which differ a little.
        ours, theirs = ask(stepped), ask(steady)
        outer = [min(plain.lower, theirs.lower), max(plain.upper, theirs.upper)]
        assert [ours.lower, ours.upper] == pytest.approx(outer, rel=0.03)


def test_the_slopes_bound_is_where_the_profile_has_dropped():
    model = rc.fit_step_stress(TEST, relation="power")

    def drop(exponent):
        held = rc.fit_step_stress(TEST, relation="power", fixed={"exponent": exponent})
        return 2 * (model.log_likelihood - held.log_likelihood) - stats.chi2.ppf(0.9, 1)

    slope = model.parameter("exponent", bounds="likelihood")
    ends = [optimize.brentq(drop, *bracket, xtol=1e-4) for bracket in ((0, 4), (4, 20))]
    assert [slope.lower, slope.upper] == pytest.approx(ends, rel=1e-3)


def test_the_default_bounds_take_in_the_plain_ones():
    life = rc.fit_step_stress(TEST, relation="exponential").at(2)
    times = np.array([100, 350, 2000])
    default, plain = life.reliability(times), life.reliability(times, bounds="likelihood")
    assert (default.lower <= plain.lower).all()
    assert (default.upper >= plain.upper).all()
    assert default.lower[0] < plain.lower[0]


def test_a_large_test_finds_its_model():
    lives = 1000 * np.random.default_rng(3).weibull(2, 3000)
    # Twice the stress from 400 on is eight times the wear.
    times = np.where(lives < 400, lives, 400 + (lives - 400) / 8)
    model = rc.fit_step_stress(
        rc.LifeData.from_times(times), relation="power", profiles={"A": [(0, 1), (400, 2)]}
    )
    assert model.at(1).parameters == pytest.approx({"shape": 2, "scale": 1000}, rel=0.07)
    assert model.slope == pytest.approx(3, rel=0.07)


def test_a_known_slope_carries_each_time_to_use():
    data = rc.LifeData([250, 300, 360], [250, 300, None], [1, 1, 5])
    model = rc.fit_step_stress(data, "exponential", relation="power", profiles=VOLTS, fixed={"exponent": 2})
    carried = [250, 250 + 50 * 2.25, 250 + 100 * 2.25 + 10 * 4]
    assert model.carried_to(2).lower == pytest.approx(carried)
    mean = (carried @ data.count) / 2
    assert model.at(2).mean_life().value == pytest.approx(mean)
    assert model.share_failed(300) == pytest.approx(1 - np.exp(-carried[1] / mean))
    assert model.acceleration_factor(6, use=2).value == pytest.approx(9)


@pytest.mark.parametrize(
    ("data", "profiles", "said"),
    [
        (rc.LifeData.from_times([260, 300, 350], [400]), VOLTS, "every failure is in step 2"),
        (rc.LifeData([250, 300], [300, 350], [2, 3]), VOLTS, "every failure is in step 2"),
        (rc.LifeData.from_times([], [400]), VOLTS, "no unit has failed"),
        (rc.LifeData.from_times([100, 200]), VOLTS, "no unit was on test at a second stress"),
        # Nothing fails but at the higher stress, so no exponent is too large.
        (
            rc.LifeData.from_times([12, 17, 33, 36]),
            {"A": [(0, 1), (10, 2), (20, 1), (30, 2)]},
            "keeps rising",
        ),
        # Two readouts cannot give three parameters.
        (rc.LifeData([0, 250, 350], [250, 350, None], [2, 5, 4]), VOLTS, "is level"),
        (
            rc.LifeData.from_times([50, 20], group="AB"),
            {"A": [(0, 1), (9, 2)], "B": [(0, 1), (9, 3)]},
            "cannot show",
        ),
        (rc.LifeData.from_times([0, 300, 360]), VOLTS, "failure at time 0"),
    ],
)
def test_a_test_that_cannot_show_the_slope_is_refused(data, profiles, said):
    with pytest.raises(rc.FitError, match=said):
        rc.fit_step_stress(data, relation="power", profiles=profiles)


@pytest.mark.parametrize(
    ("data", "profiles", "said"),
    [
        (LIVES, None, "Give the profiles by name"),
        (LIVES, TWO, "each row must name its own"),
        (EVERY_KIND, {"Slow": TWO["Slow"]}, "“Fast” has no profile"),
        (LIVES, {"A": [(5, 2), (250, 3)]}, "must start at 0"),
        (LIVES, {"A": [(0, 2), (250, 3), (250, 4)]}, "Step 3 of the profile"),
        (LIVES, {"A": [(0, 0), (250, 3)]}, "every stress above 0"),
    ],
)
def test_bad_profiles_are_named(data, profiles, said):
    with pytest.raises(rc.DataError, match=said):
        rc.fit_step_stress(data, relation="power", profiles=profiles)


def test_it_pickles_shows_itself_and_serves_other_analyses():
    model = rc.fit_step_stress(TEST, relation="power")
    life = model.at(2).b_life(10)
    assert pickle.loads(pickle.dumps(model)).at(2).b_life(10) == life
    assert pickle.loads(pickle.dumps(model.at(2))).b_life(10) == life
    assert model.summary(use=2).loc["B10 life", "lower"] == life.lower
    assert sorted(model.plot().data[1].x) == TIMES
    assert "Weibull at 2 V" in [trace.name for trace in model.plot(use=2).data]
    assert "trade off" in model._repr_html_()
    assert "Units at its start" in TEST._repr_html_()
    assert rc.warranty_period(model.at(2), percent=10).period.lower == pytest.approx(life.lower)
