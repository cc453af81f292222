"""Life data from pandas' arrays and from scipy's CensoredData."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import reliability_core as rc
from reliability_core.life.data import as_life_data

CENSORED = stats.CensoredData(
    [410, 620, 790, 930], left=[300], right=[1000, 1200], interval=[[500, 700], [650, np.inf], [-np.inf, 450]]
)


@pytest.mark.parametrize(
    "upper",
    [
        [5, np.nan],
        [5, pd.NA],
        pd.Series([5, None]),
        pd.array([5, None], "Int64"),
        pd.array([5, None], "double[pyarrow]"),
    ],
)
def test_a_missing_upper_end_is_a_suspension(upper):
    assert rc.LifeData([5, 9], upper).upper.tolist() == [5, np.inf]


def test_series_count_by_position_and_are_not_changed():
    lower, upper = pd.Series([5.0, 9.0], index=[1, 0]), pd.Series([5.0, np.nan])
    data = rc.LifeData(lower, upper, group=pd.Series(["a", None], index=[7, 3]), columns={"load": [2, pd.NA]})
    assert (data.lower.tolist(), data.group.tolist()) == ([5, 9], ["a", ""])
    np.testing.assert_equal(data.columns["load"], [2, np.nan])
    assert np.isnan(upper[1])


@pytest.mark.parametrize("take", [rc.read_life_data, rc.LifeData.from_scipy, as_life_data])
def test_every_kind_of_censoring(take):
    data = take(CENSORED)
    exact = [(time, time) for time in (410, 620, 790, 930)]
    rows = [*exact, (0, 300), (0, 450), (1000, np.inf), (1200, np.inf), (650, np.inf), (500, 700)]
    assert list(zip(data.lower, data.upper, strict=True)) == rows


def test_fits_agree_with_scipys():
    data = rc.LifeData.from_scipy(CENSORED)
    shape, _, scale = stats.weibull_min.fit(CENSORED, 2, floc=0, scale=900)
    assert list(rc.fit(data).parameters.values()) == pytest.approx([shape, scale], rel=1e-4)
    normal = stats.norm.fit(CENSORED, loc=700, scale=300)
    assert list(rc.fit(data, "normal").parameters.values()) == pytest.approx(normal, rel=1e-4)


def test_keywords_that_describe_the_test_apply():
    data = rc.read_life_data(
        stats.CensoredData.right_censored([5, 9], [0, 1]), unit="days", truncated_below=2
    )
    assert (data.failures, data.unit, data.truncated_below.tolist()) == (1, "days", [2, 2])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: rc.read_life_data(CENSORED, time="t"), "time does not apply"),
        (lambda: rc.read_life_data(stats.CensoredData([1], left=[-2])), "-2 in left"),
        (lambda: rc.read_life_data(stats.CensoredData()), "no data"),
        (lambda: rc.LifeData.from_scipy([1, 2]), "not list"),
        (lambda: as_life_data(pd.DataFrame()), r"rc.read_life_data\(frame\)"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(rc.DataError, match=words):
        call()
