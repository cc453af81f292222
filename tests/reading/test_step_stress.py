"""Step-stress tests, wherever the file keeps the steps."""

import io

import numpy as np
import pytest

import reliability_core as rc
from reliability_core.reading.reader import File
from reliability_core.reading.step_stress import read_step_stress
from reliability_core.reading.step_stress.recognition import seems
from tests.shared_files import DATA

from .doubtful import text
from .support import lives, rows_of, workbook
from .test_stresses import EXPECTED


def as_bytes(content):
    return content if isinstance(content, bytes) else text(content).replace("~", "").encode()


def read(content, **keywords):
    return read_step_stress(io.BytesIO(as_bytes(content)), **keywords)


def asked(content, **keywords):
    with pytest.raises(rc.AmbiguousDataError) as raised:
        read(content, **keywords)
    return raised.value


def test_two_tables_with_times_from_the_last_step():
    name = "regression_step_voltage.csv"
    test, expected = read_step_stress(DATA / "other-files" / name), EXPECTED[name]
    upper = [None if np.isinf(time) else time for time in test.upper]
    assert list(map(list, zip(test.lower, upper, test.count, test.profile, strict=True))) == expected["rows"]
    assert {name: list(map(list, steps)) for name, steps in test.profiles.items()} == expected["profiles"]
    assert (test.unit, test.stress_unit, test.source.warnings) == (expected["unit"], "kV", ())


# In each, 2 V for 100 hours, 3 V for 50, then 4 V until 200. A tilde is an empty line.
PROFILE = ((0, 2), (100, 3), (150, 4))
HOLDS = "Step,Volts,Hold (h) / 1,2,100 / 2,3,50 / 3,4,50"
RESULTS = "Hours,Status / 80,Failed / 120,Failed / 170,Failed / 200,Running"
FORMS = {
    "starts": f"Start (h),Volts / 0,2 / 100,3 / 150,4 / ~ / {RESULTS}",
    "starts and ends, below": f"{RESULTS} / ~ / Segment start,Segment end,Stress / 0,100,2 / "
    "100,150,3 / 150,200,4",
    "plain times from 0": f"Time (h),Volts / 0,2 / 100,3 / 150,4 / ~ / {RESULTS}",
    "steps out of order": f"Step,Volts,Hold (h) / 2,3,50 / 1,2,100 / 3,4,50 / ~ / {RESULTS}",
    "ranges": f"Hours,Volts / 0-100,2 / 100-150,3 / 150-200,4 / ~ / {RESULTS}",
    "holds in minutes": f"Volts,Dwell (min) / 2,6000 / 3,3000 / 4,until failure / ~ / {RESULTS}",
    "a second sheet": workbook(
        Steps=[["Voltage (V)", "Duration (h)"], [2, 100], [3, 50], [4, 50]],
        Units=[["Hours", "Failed"], [80, "yes"], [120, "yes"], [170, "yes"], [200, "no"]],
    ),
    "side by side": "Hours,Status,,Step,Volts,Hold (h) / 80,F,,1,2,100 / 120,F,,2,3,50 / "
    "170,F,,3,4,50 / 200,S",
    "times that fit the last step only": f"{HOLDS} / ~ / Step,Hours,Status / 1,80,F / 2,20,F / 3,20,F / "
    "3,50,S",
    "times that fit the test only": f"{HOLDS} / ~ / Step,Hours,Status / 1,80,F / 2,120,F / 3,170,F / 3,200,S",
    "the last step by its stress": f"{HOLDS} / ~ / Volts,Hours,Status / 2,80,F / 3,20,F / 4,20,F / 4,50,S",
    "each unit's step start": "Volts,Step start (h),Hours,Status / 4,150,170,F / 2,0,80,F / "
    "3,100,120,F / 4,150,200,S",
    "each unit's hold": "Step,Volts,Hold (h),Hours in step,Status / 1,2,100,80,F / 2,3,50,20,F / "
    "3,4,50,20,F / 3,4,50,50,S",
    "a row for each unit's step": "Unit,Volts,Duration (h),Status / a,2,80,Failed / b,2,100,OK / "
    "b,3,20,Failed / "
    "c,2,100,OK / c,3,50,OK / c,4,20,Failed / d,2,100,OK / d,3,50,OK / d,4,50,OK",
    "starts and stops": "id,start,stop,volts,event / 1,0,80,2,1 / 2,0,100,2,0 / 2,100,120,3,1 / "
    "3,0,100,2,0 / "
    "3,100,150,3,0 / 3,150,170,4,1 / 4,0,100,2,0 / 4,100,150,3,0 / 4,150,200,4,0",
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form(name):
    test = read(FORMS[name])
    assert rows_of(test) == lives("80 120 170 200+") and test.profiles == {"A": PROFILE}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_is_offered_and_never_fitted_unasked(name):
    file = File(as_bytes(FORMS[name]))
    reading = file.read({}, strict=True)
    assert reading.data is None and seems(file, reading)


def test_failures_counted_in_each_step():
    content = "Step,Volts,Hold (h),Failures / 1,2,100,0 / 2,3,50,3 / 3,4,50,5"
    assert asked(content).keyword == "units_on_test"
    test = read(content, units_on_test=10)
    assert rows_of(test) == lives("100-150*3 150-200*5 200+*2") and test.profiles == {"A": PROFILE}
    on_test = "Volts,Hold (h),On test,Failures / 2,100,10,2 / 3,50,7,3 / 4,50,4,1"
    assert rows_of(read(on_test)) == lives("0-100*2 100+ 100-150*3 150-200 200+*3")


def test_steps_alone_beside_a_table_of_steps():
    counts = read(f"{HOLDS} / ~ / Step,Failures / 1,1 / 2,2 / 3,4", units_on_test=10)
    assert rows_of(counts) == lives("0-100 100-150*2 150-200*4 200+*3")
    assert rows_of(read(f"{HOLDS} / ~ / Unit,Failed at step / a,1 / b,3 / c,3")) == lives("0-100 150-200*2")
    by_stress = read(f"{HOLDS} / ~ / Unit,Volts,Result / a,3,F / b,4,F / c,4,S")
    assert rows_of(by_stress) == lives("100-150 150-200 200+")


def test_units_that_are_not_listed_ran_to_the_last_time():
    test = read(f"{HOLDS} / ~ / Step,Hours in step / 1,83 / 2,21 / 3,27", units_on_test=10)
    assert rows_of(test) == lives("83 121 177 177+*7")
    assert any("the last time, 177" in line for line in test.source.reading)


def test_times_that_fit_both_ways_are_asked():
    content = "Step,Volts,Hold (h) / 1,2,10 / 2,3,50 / ~ / Step,Hours,Status / 1,8,F / 2,20,F / 2,45,F"
    assert asked(content).keyword == "times_from"
    assert rows_of(read(content, times_from="last_step")) == lives("8 30 55")
    assert rows_of(read(content, times_from="test_start")) == lives("8 20 45")


def test_rising_times_of_the_steps_are_asked():
    content = f"Time (h),Volts / 100,2 / 150,3 / 200,4 / ~ / {RESULTS}"
    assert list(asked(content).choices) == ["step_end", "hold"]
    assert read(content, step_times="step_end").profiles["A"] == PROFILE
    assert read(content, step_times="hold").profiles["A"] == ((0, 2), (100, 3), (250, 4))


BOTH = "Profile,Hours,Status / A,80,F / B,120,F / B,170,F / A,200,S"


@pytest.mark.parametrize(
    "steps",
    [
        "Profile,Volts,Hold (h) / A,2,100 / A,3,100 / B,3,100 / B,5,100",
        "Hold (h),Profile A (V),Profile B (V) / 100,2,3 / 100,3,5",
        "Profile A / Volts,Hold (h) / 2,100 / 3,100 / ~ / Profile B / Volts,Hold (h) / 3,100 / 5,100",
    ],
)
def test_several_profiles(steps):
    test = read(f"{steps} / ~ / {BOTH}")
    assert [test.profiles[name][1] for name in test.profile] == [(100, 3), (100, 5), (100, 5), (100, 3)]


def test_typed_profiles():
    assert read(RESULTS, profiles="0=2, 100=3, 150=4").profiles == {"A": PROFILE}
    assert read(BOTH, profiles="A: 0=2, 100=3; B: 0=3").profile.tolist() == list("ABBA")


def test_unmarked_survivors_are_asked_about():
    content = f"{HOLDS} / ~ / Last step,Hours in step / 1,83 / 2,21 / 3,50 / 3,50 / 3,50"
    assert 200 in asked(content).choices
    assert rows_of(read(content, runouts=200)) == lives("83 121 200+*3")


REFUSED = {
    "when the stress changed": "Hours,Volts / 120,2 / 190,2 / 280,3 / 310,3",
    "no step 2": "Step,Volts,Hold (h),Hours,Status / 1,2,100,80,F / 3,4,50,170,F / 3,4,50,200,S",
    "a step may be missing": f"Start,End,Volts / 0,100,2 / 150,200,4 / ~ / {RESULTS}",
    "B8 .* not within": f"{HOLDS} / ~ / Step,Hours in step,Status / 1,80,F / 2,70,F / 3,20,F",
    "no step “7”": f"{HOLDS} / ~ / Step,Hours,Status / 1,80,F / 7,20,F / 3,20,F",
    "takes one stress": f"Volts,Temp,Hold (h) / 2,85,100 / 3,90,50 / 4,125,50 / ~ / {RESULTS}",
    "cannot be converted": f"Volts,Hold (cycles) / 2,100 / 3,50 / ~ / {RESULTS}",
    "no column says which each": f"Profile,Volts,Hold (h) / A,2,100 / A,3,9 / B,3,100 / ~ / {RESULTS}",
    "later rows": "Unit,Volts,Duration,Status / a,2,80,Failed / a,3,5,Failed / b,2,100,OK / b,3,20,Failed",
}


@pytest.mark.parametrize("reason", REFUSED)
def test_what_cannot_be_known_is_refused(reason):
    with pytest.raises(rc.DataError, match=reason):
        read(REFUSED[reason])


def test_a_unit_past_the_last_step_is_named():
    assert "1 unit" in read(f"{HOLDS} / ~ / {RESULTS.replace('200', '260')}").source.warnings[0]
