"""Every regression in regression.json, which SciPy and R's survreg agree on."""

import pytest

import reliability_core as rc
from tests.shared_files import reference_cases


def data_of(case):
    lower, upper, count, *others = zip(*case["rows"], strict=True)
    return rc.LifeData(lower, upper, count, columns=dict(zip(case["columns"][3:], others, strict=True)))


def checks(analysis, key):
    return [
        pytest.param(case, check, id=f"{case['name']}-{number}")
        for (case,) in (each.values for each in reference_cases("regression.json"))
        for number, check in enumerate(case["checks"])
        if check["analysis"] == analysis and key in check
    ]


def fitted(case, given):
    return rc.fit_accelerated(
        data_of(case),
        given["distribution"],
        relation=given["terms"],
        interactions=given.get("interactions", ()),
    )


@pytest.mark.parametrize(("case", "check"), checks("regression", "expected"))
def test_regression(case, check):
    model = fitted(case, check["given"])
    life = model.at(check["given"]["use"]).b_life(10, bounds="likelihood")
    found = {
        "log_likelihood": model.log_likelihood,
        "sigma": model.spread,
        "coefficients": {"intercept": model.parameters["intercept"], **model.slopes},
        "standard_errors": model.standard_errors,
        "b10": life.value,
        "b10_bounds": [life.lower, life.upper],
    }
    for name, expected in check["expected"].items():
        assert found[name] == pytest.approx(expected, rel=check["tolerance"]["rel"]), name


@pytest.mark.parametrize(("case", "check"), checks("regression", "refuse"))
def test_a_cell_with_no_failure_and_a_slope_of_its_own_is_named(case, check):
    with pytest.raises(rc.FitError, match="No unit failed at stroke 50, fahrenheit 500, method New"):
        fitted(case, check["given"])


@pytest.mark.parametrize(("case", "check"), checks("lack_of_fit", "expected"))
def test_lack_of_fit(case, check):
    model = fitted(case, check["given"])
    relation, shape = model.relation_test(), model.shape_test()
    scale_per_cell = model.log_likelihood + relation.statistic / 2
    found = {
        "log_likelihood_scale_per_cell": scale_per_cell,
        "log_likelihood_fit_per_cell": scale_per_cell + shape.statistic / 2,
        "relation_p": relation.p_value,
        "common_shape_p": shape.p_value,
    }
    assert found == pytest.approx(check["expected"], rel=check["tolerance"]["rel"])
