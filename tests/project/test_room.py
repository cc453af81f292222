"""What one visitor may hold, and that all of it can be saved and opened again."""

import tomllib

import numpy as np
import pytest
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager

import reliability_core as rc
from pages.ui import drafts
from reliability_core.project import DataSet, Upload, room
from reliability_core.project.built_in import EXAMPLES
from reliability_core.project.conditions import Labels
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.saved_size import saved_size
from tests.pages_in_process import open_page, project_with, rerun, text_of
from tests.project.projects import VERSION_1, contents, size_in_file, version_1
from tests.reading.test_page import GOOD, labelled, upload
from tests.reading.test_page_answers import RUNOUTS, click, enter
from tests.shared_files import ROOT


def names(app):
    return list(app.session_state["project"].data_sets)


def test_no_kind_of_data_takes_more_of_a_file_than_is_allowed_for():
    for example in EXAMPLES.values():
        data_set = DataSet("Copy", example.data)
        assert size_in_file(data_set) <= saved_size(data_set), example.key


def test_a_usual_table_is_not_much_overcounted(monkeypatch):
    monkeypatch.setattr("reliability_core.project.saved_size._SAMPLE", 100)
    hours = np.random.default_rng(1).weibull(2, 5000).round(5) * 1e4
    columns = {"Serial": [f"SN{n}" for n in range(5000)], "Mass": hours.round(-1)}
    data = rc.LifeData.from_times(hours.round(1)).replace(columns=columns)
    data_set = DataSet("Fleet", data, Upload("fleet.csv", bytes(100_000)))
    assert saved_size(data_set, roughly=True) == pytest.approx(size_in_file(data_set), rel=0.1)
    assert size_in_file(data_set) <= saved_size(data_set) < 1.1 * size_in_file(data_set)


def test_open_takes_the_most_that_can_be_held():
    settings = tomllib.loads((ROOT / ".streamlit/config.toml").read_text(encoding="utf-8"))
    for_choices = 400_000 * room.MOST_DATA_SETS + 20_000_000
    assert room.MOST_SAVED_BYTES + for_choices <= settings["server"]["maxUploadSize"] * 2**20


def test_the_largest_upload_that_is_let_in_saves_within_the_limit_and_opens(monkeypatch):
    content = b"Hours\n" + b"\n".join(b"%d" % (1000 + 7 * n) for n in range(3000))
    project = upload(open_page("data"), content).session_state["project"]
    limit = saved_size(project.study().data_set)
    monkeypatch.setattr(room, "MOST_SAVED_BYTES", limit)
    saved = project_bytes(upload(open_page("data"), content).session_state["project"])
    assert 0.9 * limit < len(saved) <= limit and contents(read_project(saved)) == contents(project)
    app = upload(open_page("data"), content + b"\n99999")
    assert not names(app) and "in a project file, and the limit is 1 MB" in text_of(app)


def test_a_file_with_no_room_waits_with_its_answers(monkeypatch):
    monkeypatch.setattr(room, "MOST_ROWS", 6)
    app = upload(upload(open_page("data"), GOOD, "first.csv"), RUNOUTS)
    rerun(next(button for button in app.button if button.label.startswith("No")).click())
    assert names(app) == ["first"] and "rows in all, with those of subsets, and the limit is 6" in text_of(
        app
    )
    app.session_state["project"].remove("first")
    project = click(rerun(app), "Open “lab.csv”").session_state["project"]
    assert project.study().data.lower.tolist() == [410, 655, 1000, 1000, 1000]


def test_pasted_cells_with_no_room_stay_in_their_field(monkeypatch):
    monkeypatch.setattr(room, "MOST_DATA_SETS", 1)
    app = upload(open_page("data"), GOOD)
    rerun(app.segmented_control(key="data:way").set_value("Paste"))
    click(enter(app.text_area, "Cells copied", "Hours\n5\n8"), "Read these cells")
    assert names(app) == ["lab"] and "2 data sets, and the limit is 1" in text_of(app)
    assert labelled(app.text_area, "Cells copied").value == "Hours\n5\n8"


def test_any_other_way_over_the_limit_is_taken_back(monkeypatch):
    monkeypatch.setattr(room, "MOST_DATA_SETS", 1)
    project = project_with(rc.LifeData.from_times([5, 8, 9]).replace(group=["A", "A", "B"]))
    app = open_page("data", project)
    project.open_subset(project.study().data_set, [Labels("Group", ("A",))])
    assert "the limit is 1" in text_of(rerun(app))
    assert (names(app), project.active) == (["Test data"], "Test data")
    assert labelled(app.button, "Undo").disabled


def test_a_project_over_every_limit_opens_whole_and_can_be_worked_on(monkeypatch):
    for limit in ("MOST_DATA_SETS", "MOST_ROWS", "MOST_SAVED_BYTES"):
        monkeypatch.setattr(room, limit, 1)
    app = upload(open_page("data"), VERSION_1.read_bytes(), "old.weibull.json")
    assert contents(app.session_state["project"]) == contents(version_1())
    app.session_state["project"].rename("Pumps", "Feed pumps")
    assert names(rerun(app)) == ["Feed pumps", "Seals", "Light bulbs"]
    assert len(names(upload(app, GOOD))) == 3
    app.session_state["project"].remove("Seals")
    assert len(names(click(rerun(app), "Undo"))) == 3


def test_too_many_files_at_once_are_not_read(monkeypatch):
    monkeypatch.setattr(room, "MOST_FILES", 2)
    app = open_page("data")
    rerun(app.file_uploader[0].set_value([(f"{n}.csv", GOOD, "text/csv") for n in range(3)]))
    assert not names(app) and "The limit at one time is 2 files" in text_of(app)


def test_files_after_one_with_no_room_are_named_and_not_read(monkeypatch):
    monkeypatch.setattr(room, "MOST_DATA_SETS", 1)
    app = open_page("data")
    rerun(app.file_uploader[0].set_value([(f"{n}.csv", GOOD, "text/csv") for n in "abc"]))
    assert names(app) == ["a"]
    assert "“b.csv” is not open yet" in text_of(app) and "no room to read “c.csv”" in text_of(app)


def test_the_server_lets_go_of_an_upload(monkeypatch):
    removed = []
    monkeypatch.setattr(MemoryUploadedFileManager, "remove_file", lambda *given: removed.append(given))
    assert names(upload(open_page("data"), GOOD)) == ["lab"] and len(removed) == 1


def test_the_largest_earlier_draft_makes_room_and_that_is_said(monkeypatch):
    monkeypatch.setattr(drafts, "_MOST_BYTES", 100_000)
    app = open_page("data")
    rerun(app.segmented_control(key="data:way").set_value("Paste"))
    app.session_state["drafts"].values |= {"small": "kept", "large": "x" * 70_000}
    enter(app.text_area, "Cells copied", "1\n" * 20_000)
    assert set(app.session_state["drafts"].values) == {"data:way", "small", "data:paste"}
    assert "An earlier paste was cleared" in app.toast[0].value
