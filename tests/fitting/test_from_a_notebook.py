"""What an analyst does with results and inputs that no page does."""

import copy
import pickle

import numpy as np
import pytest

import reliability_core as rc

DATA = rc.LifeData.from_times([100, 200, 300, 40, 60, 90], stress=[50] * 3 + [80] * 3, mode=list("ababab"))


@pytest.mark.parametrize(
    "make",
    [
        lambda: rc.fit(DATA, method="rrx", ranks="mean"),
        lambda: rc.fit(DATA, "gamma", fixed={"shape": 2}),
        lambda: rc.fit_accelerated(DATA).at(40),
        lambda: rc.fit_modes(DATA, "exponential"),
    ],
)
def test_a_used_model_survives_pickling(make):
    model = make()
    before = model.b_life(10)
    assert pickle.loads(pickle.dumps(model)).b_life(10) == before


def test_a_copied_arrhenius_fit_still_converts_temperatures():
    model = rc.fit_accelerated(DATA)
    for twin in (copy.deepcopy(model), pickle.loads(pickle.dumps(model))):
        assert twin.at(104, unit="°F").parameters == pytest.approx(model.at(40).parameters)


def test_copied_data_stays_read_only():
    assert not copy.deepcopy(DATA).lower.flags.writeable


def test_a_masked_time_is_missing():
    with pytest.raises(rc.DataError, match="Row 2: the time is missing"):
        rc.LifeData.from_times(np.ma.array([1, 2, 3], mask=[0, 1, 0]))


@pytest.mark.parametrize("fitter", [rc.fit, rc.fit_accelerated])
@pytest.mark.parametrize("fixed", [2, "shape", {"shape": [1, 2]}])
def test_fixed_parameters_are_single_numbers_by_name(fitter, fixed):
    with pytest.raises(rc.DataError, match="fixed"):
        fitter(DATA, fixed=fixed)
