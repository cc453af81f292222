import pickle

import numpy as np
import pytest
from scipy import optimize, stats

import reliability_core as rc
from tests.shared_files import DATA

from .samples import DAMP, LOT, PECK, RH, SQUARE, TEMP, USE, K, damp_heat, with_columns

MODEL = rc.fit_accelerated(DAMP, relation=PECK)
LOTS = with_columns(DAMP, Lot=["B", "A", "C"] * 10)


def ends(estimate):
    return [estimate.lower, estimate.value, estimate.upper]


def test_every_kind_of_row_gives_the_maximum_that_scipy_finds():
    lower, upper = DAMP.lower.copy(), DAMP.upper.copy()
    lower[7:12] *= 0.7
    lower[20] = 0
    entry, count = np.where(np.arange(30) % 4 == 1, lower / 2, 0), np.arange(30) % 3
    data = DAMP.replace(lower=lower, upper=upper, count=count, truncated_below=entry)
    kelvin, humidity = data.columns[TEMP] + 273.15, data.columns[RH]

    def log_likelihood(shape, energy, exponent, intercept):
        scale = np.exp(intercept + energy / (K * kelvin) - exponent * np.log(humidity)) / kelvin
        life = stats.weibull_min(shape, scale=scale)
        chance = np.where(data.is_exact, life.pdf(lower), life.sf(lower) - life.sf(upper))
        return count @ np.log(chance / life.sf(entry))

    model = rc.fit_accelerated(data, relation={TEMP: "eyring", RH: "power"})
    found = np.array(list(model.parameters.values()))
    assert model.log_likelihood == pytest.approx(log_likelihood(*found), rel=1e-10)
    better = optimize.minimize(lambda p: -log_likelihood(*p), found)
    assert -better.fun == pytest.approx(model.log_likelihood, abs=1e-7)


def test_default_bounds_are_close_to_students_t_where_that_is_exact():
    data = damp_heat(SQUARE, 3, stop=np.inf)
    model = rc.fit_accelerated(data, "lognormal", relation=PECK)
    x = np.column_stack([np.ones(12), 1 / (K * (data.columns[TEMP] + 273.15)), -np.log(data.columns[RH])])
    best, (squares,), *_ = np.linalg.lstsq(x, np.log(data.lower), rcond=None)
    use = np.array([1, 1 / (K * 313.15), -np.log(50)])
    factor = model.acceleration_factor({TEMP: 110, RH: 65}, use=USE)
    for weights, found in [
        ([1, 0, 0], ends(model.parameter("intercept"))),
        ([0, 1, 0], ends(model.parameter("activation_energy"))),
        ([0, 0, 1], ends(model.parameter("RH"))),
        (use, np.log(ends(model.at(USE).b_life(50)))),
        (use - x[0], np.log(ends(factor))),
    ]:
        margin = stats.t.ppf(0.95, 9) * np.sqrt(squares / 9 * (weights @ np.linalg.solve(x.T @ x, weights)))
        assert (np.array(found) - weights @ best) / margin == pytest.approx([-1, 0, 1], abs=0.02)
    # The corrected test of a term is then close to the F test, as the plain one is not.
    t = best[2] / np.sqrt(squares / 9 * np.linalg.inv(x.T @ x)[2, 2])
    test = model.term_tests()[RH]
    assert test.statistic == pytest.approx(12 * np.log1p(t**2 / 9))
    assert test.corrected_p_value == pytest.approx(2 * stats.t.sf(abs(t), 9), rel=0.05)


def test_one_column_gives_the_one_stress_fit():
    data = DAMP.replace(stress=DAMP.columns[TEMP], columns=None)
    one, several = rc.fit_accelerated(data), rc.fit_accelerated(data, relation={"stress": "arrhenius"})
    assert ends(several.at({"stress": 55}).b_life(10)) == pytest.approx(ends(one.at(55).b_life(10)), rel=1e-5)


@pytest.mark.parametrize(
    ("header", "convert", "units"),
    [
        ("Oven (°F)", lambda c: 1.8 * c + 32, None),
        ("temp_K", lambda c: c + 273.15, None),
        ("Oven", lambda c: c + 273.15, {"Oven": "K"}),
    ],
)
def test_a_temperature_is_in_its_columns_unit(header, convert, units):
    data = DAMP.replace(columns={header: convert(DAMP.columns[TEMP]), RH: DAMP.columns[RH]})
    model = rc.fit_accelerated(data, relation={header: "arrhenius", RH: "power"}, units=units)
    assert model.parameters[header] == pytest.approx(MODEL.parameters[TEMP])
    life = model.at({header: convert(40), RH: 50}).distribution
    assert life.median == pytest.approx(MODEL.at(USE).distribution.median)


def test_a_slope_with_an_interaction_is_the_one_at_the_condition():
    model = rc.fit_accelerated(
        LOTS, relation=PECK | {LOT: "category"}, interactions=[(TEMP, RH), (TEMP, LOT)]
    )
    use = USE | {LOT: "C"}
    factor = model.acceleration_factor(use | {TEMP: 85}, use=use)
    gap = 1 / (K * 313.15) - 1 / (K * 358.15)
    with pytest.raises(rc.DataError, match="depends on the condition"):
        model.parameter("activation_energy")
    assert ends(model.slope_at(TEMP, use)) == pytest.approx(np.log(ends(factor)) / gap, rel=1e-3)
    assert {name: test.degrees_of_freedom for name, test in model.term_tests().items()} == {
        TEMP: 4,
        RH: 2,
        LOT: 4,
        f"{TEMP}*{RH}": 1,
        f"{TEMP}*{LOT}": 2,
    }


def test_a_known_slope_at_its_fitted_value_changes_only_the_bounds():
    model = rc.fit_accelerated(DAMP, relation=PECK, fixed={"exponent": MODEL.parameters[RH]})
    assert model.parameters == pytest.approx(MODEL.parameters)
    assert model.log_likelihood == pytest.approx(MODEL.log_likelihood)
    assert model.at(USE).b_life(10).lower > MODEL.at(USE).b_life(10).lower


def test_one_cell_with_no_failure_and_known_slopes_gives_the_chi_square_bound():
    data = rc.LifeData([1000], [None], [77], columns={TEMP: [85], RH: [85]})
    model = rc.fit_accelerated(data, "exponential", relation=PECK, fixed={TEMP: 0.8, RH: 2.7})
    factor = (85 / 50) ** 2.7 * np.exp(0.8 / K * (1 / 313.15 - 1 / 358.15))
    bound = model.at(USE).mean_life(confidence=0.6, sides="lower").lower
    assert bound == pytest.approx(2 * 77_000 * factor / stats.chi2.ppf(0.6, 2))


def test_a_large_sample_finds_the_truth():
    model = rc.fit_accelerated(damp_heat(units=5000), relation=PECK)
    assert list(model.parameters.values())[:3] == pytest.approx([2, 0.7, 2.7], rel=0.02)
    assert model.at(USE).b_life(10).method == "fisher"


def _found(failed, running):
    """Each unit is checked once: found failed at the first times, or working at the second, in every cell."""
    lower, upper = [0] * len(failed) + running, failed + [None] * len(running)
    celsius, humidity = np.repeat(SQUARE, len(lower), axis=0).T
    return rc.LifeData(lower * 4, upper * 4, columns={TEMP: celsius, RH: humidity})


HOT = DAMP.columns[TEMP] == 130
IN_C = LOTS.columns[LOT] == "C"


@pytest.mark.parametrize(
    ("data", "given", "said"),
    [
        (damp_heat(SQUARE[1:]), {"interactions": [(TEMP, RH)]}, r"cannot carry “Temp \(°C\) × RH \(%\)”"),
        (damp_heat([(110, 65), (130, 85)]), {}, r"cannot carry “RH \(%\)”: it changes only along with “Temp"),
        (DAMP.select(HOT), {}, r"“Temp \(°C\)” is the same for every unit"),
        (with_columns(DAMP, Lot=["A"] * 30), {"relation": {LOT: "category"}}, "“Lot” is the same"),
        (
            LOTS.replace(upper=np.where(IN_C, np.inf, LOTS.upper)),
            {"relation": PECK | {LOT: "category"}},
            "No unit failed at Lot C,",
        ),
        (
            LOTS.replace(lower=np.where(IN_C, 0, LOTS.lower), upper=np.where(IN_C, 50, LOTS.upper)),
            {"relation": PECK | {LOT: "category"}},
            "Every unit at Lot C had failed by its first check",
        ),
        (
            DAMP.replace(upper=np.where(DAMP.columns[RH] == 65, np.inf, DAMP.upper)),
            {},
            "No unit failed at 65% RH",
        ),
        (damp_heat(SQUARE[1:], 1, stop=np.inf), {}, "cannot show how lives spread"),
        (_found([500], [200]), {}, "cannot show how lives spread"),
        (_found([100, 300], [200, 400]), {}, "does not rise with age"),
        (damp_heat(stop=1), {}, "No unit has failed"),
        (damp_heat(units=13, Lot=np.arange(65)), {"relation": {LOT: "category"}}, "serial number"),
    ],
)
def test_what_has_no_fit_is_refused_by_name(data, given, said):
    with pytest.raises(rc.FitError, match=said):
        rc.fit_accelerated(data, **{"relation": PECK} | given)


def test_a_cell_with_no_failure_is_harmless_and_one_check_of_each_unit_is_enough():
    assert rc.fit_accelerated(damp_heat(stop=500), relation=PECK).cells[0].data.failures == 0
    assert rc.fit_accelerated(_found([200, 400], [100, 300]), relation=PECK).slopes[RH] == pytest.approx(0)


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: rc.fit_accelerated(DAMP, relation={"Volts": "power"}), "no column “Volts”. Its columns are"),
        (lambda: rc.fit_accelerated(DAMP, relation={RH: "peck"}), "must be one of 'arrhenius'"),
        (lambda: rc.fit_accelerated(DAMP, relation={RH: "arrhenius"}), "needs °C, °F or K"),
        (lambda: rc.fit_accelerated(DAMP, relation={}), "at least one column"),
        (lambda: rc.fit_accelerated(LOTS, relation={LOT: "power"}), "holds “B”, which is no number"),
        (lambda: rc.fit_accelerated(DAMP, relation=PECK, interactions=(TEMP, RH)), "two or more different"),
        (lambda: rc.fit_accelerated(DAMP, interactions=[(TEMP, RH)]), "are for several stresses"),
        (
            lambda: rc.fit_accelerated(DAMP, relation=PECK, interactions=[(TEMP, RH)], fixed={RH: 3}),
            "an interaction makes it vary",
        ),
        (
            lambda: rc.fit_accelerated(with_columns(DAMP, V=[5, None, 6] * 10), relation={"V": "power"}),
            "blank in 10 rows, first in row 2",
        ),
        (lambda: MODEL.at(55), "as a mapping"),
        (lambda: MODEL.at({TEMP: 55}), "no value for “RH"),
        (lambda: MODEL.at(USE | {"V": 5}), "no column “V”"),
        (lambda: MODEL.at(USE | {RH: 0}), "above 0"),
        (lambda: MODEL.at(USE | {RH: [40, 50]}), "one value"),
        (
            lambda: rc.fit_accelerated(LOTS, relation={LOT: "category"}).at({LOT: "D"}),
            "'A', 'B', 'C', not 'D'",
        ),
    ],
)
def test_bad_input_is_named(call, said):
    with pytest.raises(rc.DataError, match=said):
        call()


def test_a_fit_and_its_life_survive_pickling():
    life = MODEL.at(USE)
    expected = life.b_life(10)
    assert pickle.loads(pickle.dumps(MODEL)).at(USE).b_life(10) == expected
    assert pickle.loads(pickle.dumps(life)).b_life(10) == expected


def test_two_conditions_of_one_test_share_their_doubt_in_a_system():
    first, second = MODEL.at(USE), MODEL.at(USE | {RH: 50.001})
    both = rc.System.parse("series(A, B)").lower_bound({"A": first, "B": second}, 20_000)
    alone = first.reliability(20_000, sides="lower").lower
    assert both.lower == pytest.approx(alone**2, rel=2e-3)


def test_the_notebook_has_a_table_a_chart_and_a_display():
    frame = MODEL.summary(use=USE)
    assert frame.loc["B10 life", "lower"] == MODEL.at(USE).b_life(10).lower
    assert frame.loc[TEMP, "unit"] == "eV"
    assert frame.loc[RH, "corrected_p_value"] == MODEL.term_tests()[RH].corrected_p_value
    assert "Use: 55 °C, 40% RH" in [trace.name for trace in MODEL.plot(use={"temp": 55, "rh": 40}).data]
    assert "Guessed use: 40 °C, 50% RH" in [trace.name for trace in MODEL.plot().data]
    odd = rc.fit_accelerated(with_columns(DAMP, **{"<b>": ["<i>", "x"] * 15}), relation={"<b>": "category"})
    assert "&lt;b&gt;=x" in odd._repr_html_()


def test_a_column_that_the_reader_left_unused_is_not_called_so_once_it_is_a_term():
    with pytest.warns(rc.DataWarning):
        data = rc.read_life_data(DATA / "other-files" / "regression_damp_heat.csv")
    assert "not used" in rc.fit_accelerated(data, relation={"Chamber temp": "arrhenius"})._repr_html_()
    both = rc.fit_accelerated(data, relation={"Chamber temp": "arrhenius", "RH": "power"})
    assert "not used" not in both._repr_html_()
