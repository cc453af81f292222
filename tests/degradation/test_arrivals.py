"""Which specimen reaches the threshold first, and when."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import reliability_core as rc
from reliability_core.inference.degradation.paths import PATHS, Criterion
from reliability_core.inference.degradation.pseudo_times import own_times, pseudo_times
from reliability_core.views import degradation
from tests.degradation.samples import from_paths
from tests.pages_in_process import project_with


def test_a_bound_is_where_that_of_the_line_reaches_the_threshold():
    paths = {"steep": [10, 8.9, 8.1, 6.8], "nearly level": [10, 10.1, 9.8, 9.9]}
    readings = from_paths({name: dict(enumerate(values)) for name, values in paths.items()})
    criterion = Criterion(PATHS["linear"], 5, "falling")
    found = own_times(pseudo_times(readings, criterion), criterion, 0.9, "two")
    fits = [np.polyfit(range(4), values, 1, full=True) for values in paths.values()]
    margin = stats.t.ppf(0.95, 4) * np.sqrt(sum(fit[1][0] for fit in fits) / 4)

    def gap(time, line, side):
        return np.polyval(line, time) + side * margin * np.sqrt(1 / 4 + (time - 1.5) ** 2 / 5) - 5

    assert found.lower == approx([optimize.brentq(gap, 0, 1e3, (fit[0], -1)) for fit in fits])
    assert found.upper == approx([optimize.brentq(gap, 0, 1e3, (fits[0][0], 1)), np.inf])


# "Old" loses 1 mm in 1,000 days from 1 January 2010, so is at 4 mm on 6 June 2026.
# "New" is there at half that age, but later.
LONG = """Location,In service,Survey date,Wall thickness (mm),Minimum allowed (mm)
Old,01/01/2010,27/09/2012,9,4
Old,01/01/2010,24/06/2015,8,4
New,01/01/2020,01/01/2020,10,4
New,01/01/2020,27/09/2022,8,4
"""
WIDE = """Location,In service,2012-09-27,2015-06-24,2020-01-01,2022-09-27,Minimum allowed (mm)
Old,2010-01-01,9,8,,,4
New,2020-01-01,,,10,8,4
"""


@pytest.mark.parametrize("text", [LONG, WIDE], ids=["long", "wide"])
def test_dated_specimens_come_in_the_order_of_the_calendar(text, tmp_path):
    (file := tmp_path / "walls.csv").write_text(text)
    study = project_with(rc.read_readings(file)).study()
    assert degradation.summary(study).answer.endswith(
        "The first to reach the threshold is “Old”, in June 2026."
    )
    frame = degradation.specimens(study).blocks[0].frame
    assert frame["Date"].tolist() == ["2026-06-06", "2028-03-19"]


def test_running_hours_give_no_date():
    dates = np.array(["2024-01-01", "2024-03-01"] * 2, "datetime64[s]")
    readings = from_paths(
        {"A": {0: 0, 500: 1}, "B": {0: 0, 500: 2}}, unit="hours", threshold=4, columns={"Date": dates}
    )
    assert "“B”, at 1,000 hours." in degradation.specimens(project_with(readings).study()).answer


@pytest.mark.parametrize(
    ("times", "values", "expected"),
    [
        ([0, 100, 200], [10, 5.9, 7.5], "“B” has already been read at or past the threshold."),
        ([0, 5, 10], [10, 10.1, 9.95], "“B” is less certain, and could be sooner."),
    ],
)
def test_the_first_line_does_not_hide_another_specimen(times, values, expected):
    paths = {"A": {0: 10, 100: 9.3, 200: 8}, "B": dict(zip(times, values, strict=True))}
    dates = np.datetime64("2024-01-01") + np.array([0, 100, 200, *times])
    readings = from_paths(paths, unit="days", threshold=6, columns={"Date": dates})
    assert degradation.summary(project_with(readings).study()).answer.endswith(expected)
