"""Every check of fatigue.json."""

import numpy as np
import pytest

import reliability_core as rc
from tests.fatigue.specimens import CASES, s_n_data


def _basquin(data, given):
    curve = rc.fit_fatigue(data, given["distribution"])
    options = {"sides": "lower", "bounds": "auto" if given["distribution"] == "lognormal" else "likelihood"}
    life = curve.at(given["stress"]).b_life(10, **options)
    stress = curve.stress_for(given["cycles"], percent=10, **options)
    lives = {"life_r90": life.value, "life_r90c90": life.lower}
    return curve, lives | {"stress_r90": stress.value, "stress_r90c90": stress.lower}


def _fixed_limit(data, given):
    curve = rc.fit_fatigue(data, model="fixed_limit")
    limit = curve.parameter("limit")
    return curve, {"limit_bounds": [limit.lower, limit.upper], "against_basquin_p": curve.against_basquin_p}


def _random_limit(data, given):
    curve = rc.fit_fatigue(data, model="random_limit")
    stress = curve.stress_for(given["cycles"], percent=10, sides="lower", bounds="likelihood")
    return curve, {
        "log_likelihood_of_log_cycles": curve.log_likelihood + np.log(data.lower[data.is_exact]).sum(),
        "life_r95": [curve.at(each).distribution.quantile(0.05) for each in given["stresses"]],
        "stress_r90": stress.value,
        "stress_r90c90": stress.lower,
    }


def _dixon_mood(stress, failed):
    fit = rc.staircase(stress, failed, method="dixon_mood")
    return fit, {name: getattr(fit.dixon_mood, name) for name in ("used", "counted", "ratio")}


def _staircase_likelihood(stress, failed):
    fit = rc.staircase(stress, failed, method="likelihood")
    mean, strength = fit.parameter("mean"), fit.strength(10, sides="lower")
    bounds = {"mean_bounds": [mean.lower, mean.upper]}
    return fit, bounds | {"stress_r90": strength.value, "stress_r90c90": strength.lower}


def _answers(case, check):
    given = check["given"]
    if "cycles" in case["columns"]:
        analyses = {"basquin": _basquin, "fixed_limit": _fixed_limit, "random_limit": _random_limit}
        fit, found = analyses[check["analysis"]](s_n_data(case["name"]), given)
    else:
        analysis = _dixon_mood if check["analysis"] == "dixon_mood" else _staircase_likelihood
        fit, found = analysis(*zip(*case["rows"][: given.get("first")], strict=True))
    return fit.parameters | {"log_likelihood": fit.log_likelihood} | found


@pytest.mark.parametrize(
    ("case", "check"),
    [
        pytest.param(case, check, id=f"{name}-{number}-{check['analysis']}")
        for name, case in CASES.items()
        for number, check in enumerate(case["checks"])
    ],
)
def test_reference_answer(case, check):
    if "refuse" in check:
        with pytest.raises(rc.FitError, match="no runout lies above the lowest failure"):
            _answers(case, check)
        return
    found, tolerance = _answers(case, check), check["tolerance"]
    for name, expected in check["expected"].items():
        within = (
            {"abs": tolerance["abs"][name]} if name in tolerance.get("abs", ()) else {"rel": tolerance["rel"]}
        )
        assert found[name] == (expected if name == "counted" else pytest.approx(expected, **within)), name
