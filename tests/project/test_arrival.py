"""What the frame of every page does with an address or a file on the command line."""

import sys
from urllib.parse import parse_qsl

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import reliability_core as rc
from pages.ui.sharing import tab_storage
from reliability_core.project.link import link_to
from tests.pages_in_process import open_page, project_with, rerun, text_of
from tests.project.projects import VERSION_1, contents, version_1
from tests.shared_files import ROOT


def visit(**query):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120).switch_page("pages/plot.py")
    app.query_params.update(query)
    return rerun(app)


@pytest.fixture
def started_with(monkeypatch):
    return lambda path: monkeypatch.setattr(sys, "argv", [str(ROOT / "app.py"), str(path)])


def test_an_example_by_name():
    app = visit(example="suspensions")
    assert app.session_state["project"].active == "Ten units, four suspended"
    assert not app.query_params
    assert "no built-in example “lamps”. There are: bulbs" in text_of(visit(example="lamps"))


def test_a_link_opens_on_its_tab():
    query = dict(parse_qsl(link_to(version_1(), "", "Requirement").lstrip("?")))
    assert "B10 at least 100 hours" in text_of(visit(**query))


def test_a_cut_link_leaves_the_work_alone():
    app = open_page("plot", version_1())
    app.query_params["project"] = link_to(version_1(), "").partition("=")[2][:200]
    assert "cut short" in text_of(rerun(app))
    assert contents(app.session_state["project"]) == contents(version_1())


def test_a_link_can_be_undone():
    app = visit(example="suspensions")
    app.query_params["project"] = link_to(version_1(), "").partition("=")[2]
    assert rerun(app).session_state["project"].active == "Pumps"
    assert (
        rerun(app.button("repeatable:undo").click()).session_state["project"].active.startswith("Ten units")
    )


def test_work_that_the_tab_cannot_keep_is_called_unsaved():
    app = open_page("plot", version_1())
    assert "Unsaved" not in text_of(app)
    app.session_state["sharing:tab"] = tab_storage._Tab(most_characters=100)
    assert "Unsaved" in text_of(rerun(app))


def test_the_spreadsheet_on_the_command_line_opens_once(started_with, tmp_path):
    (file := tmp_path / "fans.csv").write_text("Hours\n10\n25\n31\n")
    started_with(file)
    project = rerun(visit()).session_state["project"]
    assert list(project.data_sets) == ["fans"]
    assert project.study().data.lower.tolist() == [10, 25, 31]


def test_a_file_with_a_key_opens_only_for_its_holder(started_with, tmp_path, monkeypatch):
    (file := tmp_path / "fans.csv").write_text("Hours\n10\n25\n31\n")
    started_with(file)
    monkeypatch.setenv("WEIBULL_LAB_FILE_KEY", "right")
    holder = visit(key="right")
    assert list(holder.session_state["project"].data_sets) == ["fans"]
    assert not holder.query_params
    for query in ({}, {"key": "wröng"}, {"key": str(file)}):
        assert not visit(**query).session_state["project"].data_sets


def test_a_question_about_it_is_asked_on_the_data_page(started_with, tmp_path):
    (file := tmp_path / "fans.csv").write_text("Hours,Status\n10,1\n25,0\n31,1\n")
    started_with(file)
    app = visit()
    assert "“fans.csv” is not open yet" in text_of(app)
    assert "which code means that the unit failed" in text_of(rerun(app.switch_page("app.py")))


def test_the_project_on_the_command_line_opens(started_with):
    started_with(VERSION_1)
    assert contents(visit().session_state["project"]) == contents(version_1())


@pytest.mark.parametrize(
    ("rows", "told"), [(10, "travel with it: “Mass”"), (900, "goes without them: “Mass”")]
)
def test_the_link_says_whether_the_other_columns_travel(rows, told):
    masses = np.random.default_rng(5).random(rows)
    app = open_page(
        "plot", project_with(rc.LifeData.from_times(range(1, rows + 1)).replace(columns={"Mass": masses}))
    )
    app.session_state["sharing:link"] = True
    assert told in text_of(rerun(app))
