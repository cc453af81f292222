"""Readings, a staircase and a step-stress test in a project: stored, divided and kept from other pages."""

import json

import numpy as np
import pytest

import reliability_core as rc
from reliability_core.life.source import Source
from reliability_core.project.conditions import Labels, Range
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.history import History
from reliability_core.project.link import link_to, read_link
from reliability_core.project.state import State
from reliability_core.project.stored_history import read_history, store_history
from reliability_core.views import subsets
from tests.pages_in_process import open_page, project_with, text_of

READINGS = rc.Readings(
    [0, 100, 0, 100, 0],
    [3.0, 2.5, 3.1, 2.2, 2.9],
    list("AABBC"),
    [85, 85, 105, 105, np.nan],
    unit="hours",
    quantity="Margin",
    threshold=0,
    direction="falling",
    columns={"Lot": list("xxyyy")},
)
STAIRCASE = rc.StaircaseTest(
    [330, 315, 330, 345], [1, 0, 0, 1], runout=5e6, stress_unit="MPa", columns={"Lot": ["x", "x", "y", ""]}
)
STEPS = rc.StepStressTest(
    [280, 310, 400],
    [280, 310, None],
    [1, 2, 4],
    list("AAB"),
    profiles={"A": [(0, 2), (250, 3.5)], "B": [(0, 3)]},
    unit="hours",
    columns={"Lot": list("xyy")},
)
EACH = pytest.mark.parametrize("data", [READINGS, STAIRCASE, STEPS], ids=lambda data: type(data).__name__)


def from_link(project, **how):
    return read_link(link_to(project, "/", **how).partition("project=")[2])


@EACH
def test_it_survives_a_file_a_link_and_undo_after_a_reload(data):
    project = project_with(data)
    copies = [read_project(project_bytes(project)), from_link(project)]
    held = [copy.study().data_set for copy in copies]
    history = History(State.of(project))
    project.remove("Test data")
    history.record(State.of(project))
    again = read_history(store_history(history).text, project)
    again.undo()
    for copy in (*held, again.now.data_sets[0]):
        assert copy.has_rows_of(data) and list(copy.data.columns["Lot"]) == list(data.columns["Lot"])
        for name in copy.kind.settings:
            assert getattr(copy.data, name) == getattr(data, name)


@pytest.mark.parametrize(
    ("data", "change", "why"),
    [
        (READINGS, {"threshold": "0"}, "“threshold” must be a number"),
        (READINGS, {"direction": "up"}, "direction must be one of"),
        (READINGS, {"rows": [[5, 1, "A", None]]}, "Row 1: the stress is missing"),
        (READINGS, {"runout": 5}, "no field “runout”"),
        (STAIRCASE, {"rows": [[330, "yes"]]}, "“failed” must be true or false"),
        (STAIRCASE, {"runout": -1}, "runout must be a number above 0"),
        (STEPS, {"profiles": None}, "“profiles” is missing"),
        (STEPS, {"profiles": {"A": [[0, 2]]}}, "Row 3: the profile must be “A”"),
        (STEPS, {"profiles": {"A": [[5, 2]], "B": 3}}, "must start at 0"),
    ],
)
def test_a_damaged_one_is_refused(data, change, why):
    document = json.loads(project_bytes(project_with(data)))
    document["data_sets"][0] |= {"other_columns": None} | change
    with pytest.raises(rc.DataError, match=why):
        read_project(json.dumps(document).encode())


@pytest.mark.parametrize(
    ("data", "told"),
    [
        (READINGS, "3 of the 5 readings in “Test data”."),
        (STAIRCASE, "1 of the 4 specimens in “Test data”. Left out for a blank in that column: 1 specimen."),
        (STEPS, "6 of the 7 units in “Test data”."),
    ],
)
def test_a_subset_is_counted_in_its_own_terms(data, told):
    project = project_with(data)
    taken = project.open_subset(project.study().data_set, [Labels("Lot", ("y",))])
    assert type(taken.data) is type(data) and subsets.named(taken) == f"Subset where Lot is y: {told} "


def test_a_subset_by_the_reading_itself_is_warned_of():
    source = Source(roles=(("reading", "“Margin” (column C)"),))
    project = project_with(READINGS.changed({"columns": {"Margin": READINGS.reading}, "source": source}))
    taken = project.open_subset(project.study().data_set, [Range("Margin", least=2.4)])
    assert "“Margin” is the result of the test" in subsets.warnings([taken])[0]


def test_a_link_with_no_room_for_other_columns_keeps_the_stresses():
    columns = {"Temp": [85, 105], "RH": [85, 60], "Serial": ["a", "b"]}
    source = Source(stress_column="Temp", conditions=("RH",))
    data = rc.LifeData.from_times([5, 7], stress=columns["Temp"], columns=columns, source=source)
    copy = from_link(project_with(data), with_columns=False).study().data
    assert list(copy.columns) == ["Temp", "RH"] and copy.source.reading[-1].endswith("columns: “Serial”.")


@EACH
def test_the_plot_does_not_take_it_for_lives(data):
    app = open_page("plot", project_with(data))
    assert "and this page needs life data" in text_of(app) and not app.get("plotly_chart")
