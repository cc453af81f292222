"""Starts and ends that are known only to the month, and look like ranges of numbers."""

import pytest

import reliability_core as rc

TABLE = (
    "Installed,Removed,Status\n2020-01,2021-03,F\n2020-02,2021-07,F\n2020-05,2022-01,S\n2020-06,2020-11,F\n"
)


def test_the_life_is_in_months(tmp_path):
    (path := tmp_path / "units.csv").write_text(TABLE)
    data = rc.read_life_data(path, strict=True)
    assert (data.lower.tolist(), data.failures, data.unit) == ([14, 17, 20, 5], 3, "months")


def test_one_mistyped_month_does_not_turn_the_rest_into_years(tmp_path):
    (path := tmp_path / "units.csv").write_text(TABLE.replace("2021-07", "2021-17"))
    with pytest.raises(rc.DataError, match="2021-17"):
        rc.read_life_data(path)
