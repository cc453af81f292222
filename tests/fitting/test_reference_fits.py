"""Published and hard fits, solved elsewhere at 80 digits."""

import numpy as np
import pytest
from pytest import approx

import reliability_core as rc
from tests.shared_files import from_rows, reference_cases


@pytest.mark.parametrize("case", reference_cases("fits.json", lambda c: "refuse" not in c))
def test_maximum_and_sane_bounds(case):
    fit = rc.fit(from_rows(case["rows"]), case["distribution"])
    assert fit.log_likelihood == approx(case["log_likelihood"], rel=1e-7)
    assert fit.parameters == approx(case["parameters"], rel=1e-3 if len(fit.parameters) == 3 else 1e-5, abs=0)
    for bounds in ("auto", "likelihood", "fisher"):
        life = fit.b_life(10, confidence=0.99, bounds=bounds)
        assert life.lower < life.value < life.upper
        reliability = fit.reliability(np.array([0, life.value]), confidence=0.99, bounds=bounds)
        assert reliability.lower[1] < 0.9 < reliability.upper[1]
        assert not np.isnan([reliability.lower, reliability.upper]).any()


@pytest.mark.parametrize("case", reference_cases("fits.json", lambda c: "refuse" in c))
def test_data_with_no_maximum_is_refused(case):
    with pytest.raises(rc.FitError):
        rc.fit(from_rows(case["rows"]), case["distribution"])
