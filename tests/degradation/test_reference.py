"""Every check in the reference answers."""

import numpy as np
import pytest
from pytest import approx

import reliability_core as rc
from tests.degradation.samples import CASES, reference_readings


def fitted(readings, given, method):
    keywords = {name: value for name, value in given.items() if name not in ("use", "only_stress")}
    if "only_stress" in given:
        readings = readings.only(readings.stress == given["only_stress"])
    model = rc.fit_degradation(readings, method=method, **keywords)
    return model, model.at(given["use"]) if "use" in given else model


def pseudo_times(readings, given):
    model, at_use = fitted(readings, given, "pseudo_times")
    lines, life = model.specimens.lines, at_use.distribution
    return {
        "first_unit_line": [lines.start[0], lines.rate[0]],
        "times": model.lives.upper,
        "mu": life.centre,
        "sigma": life.spread,
        "b10": at_use.b_life(10, bounds="fisher").value,
        "slope": model.parameters.get("activation_energy"),
    }


def observed_crossings(readings, given):
    crossings = fitted(readings, given, "pseudo_times")[0].crossings
    return {"times": {n: t for n, t in zip(readings.names, crossings, strict=True) if not np.isnan(t)}}


def random_slope(readings, given):
    model, _ = fitted(readings, given, "random_slope")
    found, b10 = model.parameters, model.b_life(10, sides="lower")
    assert model.on_edge == ("only_stress" in given)
    return found | {
        "log_likelihood": model.log_likelihood,
        "mean": [found["start"], found["rate"]],
        "sd": [found["start_sd"], found["rate_sd"]],
        "noise_share": model.noise_share,
        "median": model.b_life(50).value,
        "b10": b10.value,
        "b10_lower": b10.lower,
    }


def destructive(readings, given):
    model, at_use = fitted(readings, given, "destructive")
    found = at_use.parameters
    return found | {
        "rate_at_use": found["rate"],
        "slope": model.parameters[model.relation.slope_name],
        "residual_sum_of_squares": np.square(np.log(readings.reading / model.regression.fitted)).sum(),
        "median": at_use.b_life(50).value,
        "b10": at_use.b_life(10).value,
    }


ANALYSES = {each.__name__: each for each in (pseudo_times, observed_crossings, random_slope, destructive)}


@pytest.mark.parametrize(
    ("name", "check"),
    [
        pytest.param(name, check, id=f"{name}-{place}-{check['analysis']}")
        for name, case in CASES.items()
        for place, check in enumerate(case["checks"])
    ],
)
def test_reference(name, check):
    found = ANALYSES[check["analysis"]](reference_readings(name), check["given"])
    for figure, expected in check["expected"].items():
        margin = check["tolerance"].get("abs", {}).get(figure)
        tolerance = {"rel": check["tolerance"]["rel"], "abs": 0} if margin is None else {"abs": margin}
        assert found[figure] == approx(expected, **tolerance), figure
