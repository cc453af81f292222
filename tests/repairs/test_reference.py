"""Every check in the reference answers."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import reliability_core as rc
from reliability_core.inference.repairs.cumulative import cumulative_steps
from tests.repairs.logs import CASES, reference_log


def mcf(log, given):
    found, steps = rc.mean_cumulative(log, given["ages"]), cumulative_steps(log)
    error = steps.standard_error[np.searchsorted(steps.age, given["ages"], side="right") - 1]
    return {"mcf": found.value, "lower": found.lower, "upper": found.upper, "standard_error": error}


def trend(log, given):
    found = {}
    for method in ("laplace", "mil_hdbk", "lewis_robinson"):
        test = rc.trend_test(log, method=method)
        found |= {
            method: test.statistic,
            f"{method}_p": test.p_value,
            f"{method}_df": test.degrees_of_freedom,
        }
    return found


def ends(ask):
    """The reference has the exact bounds where there are any, and otherwise the likelihood's."""
    found = ask(bounds="auto")
    found = found if found.method == "exact" else ask(bounds="likelihood")
    return [found.lower, found.upper]


def power_law(log, given):
    fit = rc.fit_power_law(log)
    found = fit.parameters | {
        "failures": log.failures,
        "lambda": fit.cumulative_hazard(1, bounds="fisher").value,
        "log_likelihood": fit.log_likelihood,
        "against_constant_p": fit.constant_rate_p_value,
        "unbiased_shape": fit.unbiased_shape,
        "mtbf": fit.mtbf(given.get("age")).value,
        "shape_bounds": ends(lambda bounds: fit.parameter("shape", bounds=bounds)),
        "mtbf_bounds": ends(lambda bounds: fit.mtbf(given.get("age"), bounds=bounds)),
    }
    if "observed_from" in given:
        return found
    test = rc.power_law_test(fit)
    for name in ("cramer_von_mises", "chi_square"):
        found |= {name: test.statistic, f"{name}_p": test.p_value, "df": test.degrees_of_freedom}
    return found


def grouped(log, given):
    start, end = log.since[-1], log.age[-1]
    expected = np.diff(rc.fit_power_law(log).distribution.cumulative_hazard([start, end]))[0]
    return power_law(log, given) | {"last_class_mtbf": (end - start) / expected}


def forecast(log, given):
    fit = rc.fit_power_law(log)
    found = fit.forecast(given["further"])
    variance = fit.expected_ahead(given["further"])[1]
    return {"mean": found.value, "log_mean_variance": variance, "interval": [found.lower, found.upper]}


def overhaul(log, given):
    costs = {"planned_cost": given["overhaul_cost"], "failure_cost": given["repair_cost"]}
    plan = rc.replacement_age(rc.fit_power_law(log), minimal_repair=True, **costs)
    return {"age": plan.age, "cost_rate": plan.cost_rate}


def machines(log, given):
    found = rc.compare_machines(log)
    first = np.argmin(found.adjusted_p_values)
    return {
        "chi_square": found.statistic,
        "df": found.degrees_of_freedom,
        "chi_square_p": stats.chi2.sf(found.statistic, found.degrees_of_freedom),
        "most_suspect": found.names[first],
        "its_failures": found.failures[first],
        "its_expected": found.expected[first],
        "its_adjusted_p": found.adjusted_p_values[first],
        "worse": list(found.worse),
    }


def gaps_as_lives(log, given):
    return rc.fit(rc.gaps_as_lives(log).data).parameters


ANALYSES = {
    f.__name__: f for f in (mcf, trend, power_law, grouped, forecast, overhaul, machines, gaps_as_lives)
}
CHECKS = [
    pytest.param(name, check, id=f"{name}-{check['analysis']}-{index}")
    for name, case in CASES.items()
    for index, check in enumerate(case["checks"])
]


@pytest.mark.parametrize(("name", "check"), CHECKS)
def test_reference(name, check):
    given, tolerance = check["given"], check["tolerance"]
    log = reference_log(name, given)
    found = ANALYSES[check["analysis"]](log, given)
    for key, expected in check["expected"].items():
        if key not in ("most_suspect", "worse", "interval"):
            expected = approx(expected, rel=tolerance["rel"], abs=tolerance.get("abs", {}).get(key, 0))
        assert found[key] == expected, key
