"""DataFrames and Series, through the same reader as files."""

import io
import pickle
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import reliability_core as rc
from tests.shared_files import ROOT

from .support import lives, rows_of

HOURS, FLAGS = [410, 655.125, 1000], [True, True, False]
LIVES = lives("410 655.125 1000+")
STARTS = pd.to_datetime(["2024-01-02", "2024-03-04", "2024-02-01"])
ENDS = pd.to_datetime(["2024-06-02", None, "2024-02-11"])


def read(frame, **keywords):
    before = frame.copy()
    try:
        return rc.read_life_data(frame, strict=True, **keywords)
    finally:
        assert frame.equals(before) and all(
            a.identical(b) for a, b in zip(frame.axes, before.axes, strict=True)
        )


def stop(frame, **keywords):
    with pytest.raises(rc.DataError) as raised:
        read(frame, **keywords)
    return raised.value


def by_pandas(text):
    return pd.read_csv(io.StringIO(text))


@pytest.mark.parametrize(
    "dtype",
    [float, "float32", "Float64", "double[pyarrow]", object, "category", str, pd.SparseDtype(float)],
    ids=str,
)
@pytest.mark.parametrize("flags", [bool, "boolean", "bool[pyarrow]", "category", object, "Int8", float])
def test_dtypes(dtype, flags):
    frame = pd.DataFrame({"hours": HOURS, "failed": FLAGS}).astype({"hours": dtype, "failed": flags})
    assert rows_of(read(frame)) == LIVES


def test_values_of_mixed_types():
    assert rows_of(read(pd.Series([Decimal("1.125"), 3, "7+", 2.375], name="hours"))) == lives(
        "1.125 3 7+ 2.375"
    )


def test_floats_keep_every_digit():
    times = 10 ** np.random.default_rng(1).uniform(-12, 22, 2000)
    assert read(pd.DataFrame({"hours": times, "failed": True})).lower.tolist() == times.tolist()


@pytest.mark.parametrize(
    ("header", "rows"), [("failed", LIVES), ("event", LIVES), ("censored", lives("410+ 655.125+ 1000"))]
)
def test_booleans_follow_their_header(header, rows):
    assert rows_of(read(pd.DataFrame({"hours": HOURS, header: FLAGS}))) == rows


@pytest.mark.parametrize("answer", [{True: "failed"}, {1: "failed"}, "True=failed, False=running"])
def test_booleans_under_status_are_asked_about(answer):
    frame = pd.DataFrame({"hours": HOURS, "status": FLAGS})
    assert stop(frame).keyword == "status"
    assert rows_of(read(frame, status=answer)) == LIVES


@pytest.mark.parametrize("blank", [None, np.nan, pd.NA, pd.NaT], ids=repr)
def test_missing_values(blank):
    bounds = pd.DataFrame({"lower": [0, 100, 200], "upper": pd.Series([100, 200, blank], dtype=object)})
    assert rows_of(read(bounds)) == lives("0-100 100-200 200+")
    states = pd.DataFrame({"hours": HOURS, "failed": pd.Series([True, blank, False], dtype=object)})
    assert stop(states).keyword == "status"
    assert rows_of(read(states, status={blank: "failed"})) == LIVES


@pytest.mark.parametrize(
    "form",
    [
        lambda days: days,
        lambda days: days.date,
        lambda days: days.to_period("D"),
        lambda days: days.tz_localize("UTC").tz_convert("Asia/Tokyo"),
        lambda days: pd.Series(days).astype(pd.ArrowDtype(pa.date32())),
    ],
)
def test_dates(form):
    data = read(
        pd.DataFrame({"installed": form(STARTS), "failed": form(ENDS)}), as_of=pd.Timestamp("2024-12-31")
    )
    assert (rows_of(data), data.unit) == (lives("152 302+ 10"), "days")


def test_a_life_across_a_change_of_the_clocks_is_the_time_that_passed():
    frame = pd.DataFrame({"installed": STARTS, "failed": ENDS}).dropna()
    data = read(frame.apply(lambda days: days.dt.tz_localize("Europe/Berlin")))
    assert data.lower == pytest.approx([152 - 1 / 24, 10])


def test_months_are_not_taken_for_ranges():
    months = pd.period_range("2020-01", periods=3, freq="M")
    assert "no column of times" in str(stop(pd.DataFrame({"installed": months, "failed": months + 26})))


@pytest.mark.parametrize(
    ("header", "keywords", "rows", "unit"),
    [
        ("life", {}, "36 48 102+", "hours"),
        ("days", {}, "1.5 2 4.25+", "days"),
        ("life", {"unit": "days"}, "1.5 2 4.25+", "days"),
    ],
)
def test_durations(header, keywords, rows, unit):
    data = read(pd.DataFrame({header: pd.to_timedelta([36, 48, 102], unit="h"), "failed": FLAGS}), **keywords)
    assert (rows_of(data), data.unit) == (lives(rows), unit)


def test_intervals_counted_by_pandas():
    classes = pd.cut(pd.Series([5, 15, 15, 35], name="hours"), [0, 10, 20, np.inf])
    assert rows_of(read(classes)) == rows_of(read(classes.value_counts())) == lives("0-10 10-20*2 20+")


@pytest.mark.parametrize(
    "labels", [(0, 1), (1, 0), (10, 20), ("B", "A"), (("a", "x"), ("a", "y")), ("t, x=time", " q ")], ids=repr
)
def test_columns_go_by_their_labels(labels):
    frame = pd.DataFrame(dict(zip(labels, [HOURS, [1, 1, 0]], strict=True)))
    assert rows_of(read(frame, time=labels[0], columns={labels[1]: "status"}, status={1: "failed"})) == LIVES


def test_repeated_labels():
    frame = pd.DataFrame([[410, 5], [655, 70], [131, 9]], columns=["Hours", "Hours"])
    assert "'#0' or '#1'" in str(stop(frame, time="Hours"))
    assert rows_of(read(frame, time="#1", columns={"#0": "ignore"})) == lives("5 70 9")


def test_an_upper_level_of_labels_names_groups():
    lists = {name: pd.DataFrame({"Hours": HOURS, "Failed": FLAGS}) for name in "AB"}
    assert read(pd.concat(lists, axis=1)).group.tolist() == list("AAABBB")


def test_a_named_index_is_a_column():
    frame = pd.DataFrame({"hours": HOURS, "failed": FLAGS, "serial": ["007", "008", "012"]})
    assert rows_of(read(frame.set_index("hours"))) == LIVES
    assert read(frame.set_index("serial")).columns["serial"].tolist() == ["007", "008", "012"]


def test_a_filtered_and_shuffled_frame_keeps_its_order():
    frame = pd.DataFrame({"hours": np.random.default_rng(2).weibull(2, 500) * 900}).sample(20, random_state=3)
    assert read(frame).lower.tolist() == frame["hours"].tolist()


def test_bad_cells_go_by_the_frames_labels():
    error = stop(pd.DataFrame({"failed": FLAGS, "hours": [4, -5, np.nan]}, index=[70, 30, 50]))
    assert str(pickle.loads(pickle.dumps(error))).splitlines()[1:] == [
        "“hours” at index 30: the time -5 is negative.",
        "“hours” at index 50: the time is missing.",
    ]
    first = error.cells[0]
    assert (first.index, first.column, first.place, first.address) == (
        30,
        "hours",
        (1, 1),
        "“hours” at index 30",
    )


def test_rows_are_left_out_by_label():
    frame = pd.DataFrame({"hours": [7, *HOURS, 9], "status": list("FFFSx")}, index=list("abcde"))
    data = read(frame, leave_out={"a": "rig fault"}, status={"x": "skip"})
    assert rows_of(data) == LIVES
    assert [each.row for each in data.source.left_out] == ["a", "e"]


def test_empty_rows_are_told_of():
    data = read(pd.DataFrame({"hours": [4, None, 7], "status": ["F", None, "S"]}, index=[5, 6, 7]))
    assert data.source.warnings == ("Rows in which every value is missing were not read: see index 6.",)


@pytest.mark.parametrize(
    ("frame", "keywords", "words"),
    [
        (pd.DataFrame(), {}, "no rows"),
        (pd.DataFrame(index=[1]), {}, "no columns"),
        (pd.Series([np.nan]), {}, "every value in the frame is missing"),
        (pd.Series(["a", "b"]), {}, "no data in the frame"),
        (pd.Series([1, np.nan, 5], name="h"), {}, "index 1: the time is missing"),
        (pd.Series([1, np.inf, 5], name="h"), {}, "index 1: the time “inf” is not a number"),
        (pd.Series([1, -5], index=[3, 3]), {}, "index 3 (position 1)"),
        (pd.Series(HOURS, name="x"), {"time": "A"}, "no column “A”"),
        (pd.Series(HOURS), {"time": pd.Series(HOURS)}, "by its label"),
        (pd.Series(HOURS), {"leave_out": [3]}, "not in the frame's index"),
        (pd.Series(HOURS), {"cell_range": "A1:A3"}, "does not apply to a frame"),
        (pd.Series(pd.to_timedelta(HOURS, unit="h")), {"unit": "cycles"}, "cannot be converted"),
        (pd.Series(pd.to_timedelta(HOURS, unit="h"), name="days"), {"unit": "hours"}, "named in days"),
        (by_pandas("Hours;Status\n410,5;F\n655,2;S"), {}, 'sep=";"'),
        (by_pandas("10;20\n30;40\n50;60"), {}, 'sep=";"'),
        (by_pandas("Unit Hours\n1 410\n2 655"), {}, "several values in one column"),
        (by_pandas("Zeit Status\n10,5 F\n20,25 S"), {}, "several values in one column"),
        (by_pandas("410,410\n655,700\n131,90"), {"header_row": 0}, "header=None"),
        (by_pandas("Hours,410,410,655\nStatus,F,S,F"), {}, "header=None"),
    ],
)
def test_refusals(frame, keywords, words):
    assert words in str(stop(frame, **keywords))


def test_a_first_row_that_became_the_labels():
    frame = by_pandas("410,F\n655.125,F\n1000,S")
    with pytest.raises(rc.AmbiguousDataError, match="look like a row of data"):
        rc.read_life_data(frame)
    assert rows_of(read(frame, header_row=0)) == LIVES


@pytest.mark.parametrize(
    "text",
    [
        ",Hours,Status\n0,410,F\n1,655.1250,F\n2,1000,S",
        "Pump test,,\nUnit,Hours,Status\nP1,410,F\nP2,655.1250,F\nP3,1000,S",
        "Pump test\nUnit,Hours,Status\nP1,410,F\nP2,655.1250,F\nP3,1000,S",
    ],
)
def test_a_saved_index_or_a_title_does_no_harm(text):
    assert rows_of(read(by_pandas(text))) == LIVES


@pytest.mark.parametrize(
    "text", ["Hours\n410,5\n655,2\n131,7", "Unit,Hours,Qty\nP1,410,3,\nP2,655,4,\nP3,131,1,"]
)
def test_columns_that_pandas_shifted_are_in_doubt(text):
    question = stop(by_pandas(text))
    assert "shifted" in question.question
    assert read(by_pandas(text), **{question.keyword: next(iter(question.choices))}).units == 3


def test_importing_the_package_loads_neither_pandas_nor_scipy_stats():
    code = "import sys; from reliability_core import *\n"
    code += "sys.exit('pandas' in sys.modules or 'scipy.stats' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
