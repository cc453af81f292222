"""Every store of results is bounded by what they weigh."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pyarrow as pa
import pytest

import reliability_core as rc
from reliability_core.project import DataSet, Project, Study, history, results
from reliability_core.project.choices.report import NOTES
from reliability_core.project.state import State
from reliability_core.project.system import solved
from reliability_core.project.weights import weigh
from reliability_core.reading.cells.caching import cached_by_text
from tests.pages_in_process import open_page, project_with

MB = 1_000_000
DATA = rc.LifeData.from_times([5, 8, 9])


def megabyte():
    return np.zeros(MB // 8)


def closing_over(array):
    return lambda: array


@pytest.mark.parametrize(
    "make",
    [
        lambda: {"a": [megabyte()[:1]]},
        lambda: [megabyte()] * 9,
        lambda: closing_over(megabyte()),
        lambda: pd.DataFrame({"a": megabyte()}),
        lambda: pa.array(megabyte()),
        lambda: go.Figure(go.Scatter(y=megabyte())),
        lambda: np.array([f"{n:043}" for n in range(10_000)], dtype=object),
        lambda: {n + 0.5: bytes(900) for n in range(1000)},
    ],
    ids=["view", "shared", "closure", "frame", "arrow", "figure", "texts", "many"],
)
def test_a_megabyte_weighs_a_megabyte(make):
    assert weigh(make()) == pytest.approx(MB, rel=0.15)


def is_kept(data_set, key):
    return data_set.remember(key, lambda: None) is not None


def test_idle_results_share_one_budget_and_those_in_use_stay(monkeypatch):
    monkeypatch.setattr(results, "MOST_IDLE_BYTES", 2.5 * MB)
    project = Project()
    one, two = (project.add(DataSet(name, DATA)) for name in "AB")
    one.remember("small", lambda: 1)
    for data_set, key in ((one, 1), (two, 2), (one, 3)):
        data_set.remember(key, list).append(megabyte())  # Many results are filled in later.
        project.release_results()
    two.remember("on show", lambda: np.zeros(MB))
    project.release_results()
    asked = ((one, 1), (two, 2), (one, 3), (one, "small"), (two, "on show"))
    assert [is_kept(*each) for each in asked] == [False, True, True, True, True]


def test_what_results_share_or_the_data_holds_is_not_counted_again(monkeypatch):
    monkeypatch.setattr(results, "MOST_IDLE_BYTES", 1.5 * MB)
    project, shared = project_with(rc.LifeData.from_times(1 + megabyte())), megabyte()
    data_set = project.study().data_set
    for key in range(3):
        data_set.remember(key, lambda: (shared, data_set.data.lower, Study(project, data_set)))
    project.release_results()
    project.release_results()
    assert all(is_kept(data_set, key) for key in range(3))


def test_a_page_lets_go_of_what_it_does_not_use(monkeypatch):
    monkeypatch.setattr(results, "MOST_IDLE_BYTES", MB / 2)
    project = project_with(DATA)
    project.study().data_set.remember("earlier", megabyte)
    project.release_results()
    open_page("plot", project)
    assert not is_kept(project.study().data_set, "earlier")


def test_the_history_counts_choices_and_texts(monkeypatch):
    monkeypatch.setattr(history, "MOST_BYTES", 2.5 * MB)
    project, steps = project_with(DATA), history.History()
    for letter in "abcde":
        project.study().set(NOTES, letter * MB)
        steps.record(State.of(project))
    assert len(steps.past) == 2
    for letter in "abcde":
        project.put(DataSet("Test data", DATA.replace(columns={"Remark": [letter * MB, "", ""]})))
        steps.record(State.of(project))
    assert len(steps.past) == 2


def test_solved_systems_are_kept_by_size(monkeypatch):
    monkeypatch.setattr(solved, "_kept", {})
    monkeypatch.setattr(solved, "MOST_BYTES", 200_000)
    small, large = "series(A, B)", f"k_of_n(50, {', '.join(f'B{n}' for n in range(100))})"
    first = solved.solved(small)
    solved.solved("parallel(A, B)")
    assert solved.solved(small) is first
    assert solved.solved(large) is solved.solved(large)
    assert solved.solved(small) is not first


def test_the_reader_keeps_few_long_cells():
    calls = []
    cached = cached_by_text(calls.append)
    short, long = (["x" * length + str(n) for n in range(100)] for length in (10, 1000))
    for text in (*short, *long, *short, long[-1], long[0]):
        cached(text)
    assert calls == [*short, *long, long[0]]
