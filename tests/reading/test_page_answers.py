"""Answering the reader on the Data page: by hand, taking back, insisting, and rows saved earlier."""

import base64
import json

import pytest

import reliability_core as rc
from pages.ui.data.answers import ANSWERS, changed
from reliability_core.project.file import read_project
from reliability_core.project.kinds import LIVES
from reliability_core.reading.options import KEYWORDS
from tests.pages_in_process import open_page, rerun, text_of
from tests.project.projects import VERSION_1
from tests.shared_files import ROOT

from .support import lives, rows_of, workbook
from .test_page import in_use, labelled, on_tab, upload

RUNOUTS = b"Hours\n410\n655\n1000\n1000\n1000\n"
REPAIRS = (ROOT / "tests/data/hard-files/made/breakdown_log.xlsx").read_bytes()


def click(app, label):
    return rerun(labelled(app.button, label).click())


def enter(widgets, label, value):
    return rerun(labelled(widgets, label).set_value(value))


def by_hand(content, name="lab.csv"):
    return click(upload(open_page("data"), content, name), "Change how it is read")


def test_runouts_are_asked_about_and_can_be_set_and_forgotten():
    app = upload(open_page("data"), RUNOUTS)
    assert "A question about “lab.csv”" in text_of(app) and not app.session_state["project"].data_sets
    enter(click(app, "Change how it is read").number_input, "Runouts at", 600)
    assert rows_of(in_use(app).data) == lives("410 655+ 1000+ 1000+ 1000+")
    assert "runouts?" in text_of(click(app, "Forget my answers"))
    click(app, "Undo")
    assert "1 failed, 4 still running" in text_of(app)


def test_a_wrong_answer_is_taken_back_from_the_next_question():
    coded, plain = [["Hours", "Status"], [10, 1], [20, 0], [30, 1]], [["Hours", "Status"], [7, "F"], [9, "S"]]
    app = click(upload(open_page("data"), workbook(Old=coded, New=plain), "book.xlsx"), "“Old”")
    assert "Which sheet" not in text_of(app)
    click(click(app, "Take back my last answer"), "“New”")
    assert rows_of(in_use(app).data) == lives("7 9+")


def test_another_kind_of_data_is_the_message_and_insisting_is_quiet():
    app = upload(open_page("data"), REPAIRS, "log.xlsx")
    assert "repair log" in app.warning[0].value and not app.session_state["project"].data_sets
    assert labelled(app.button, "each row is the life").proto.type == "tertiary"
    project = click(app, "each row is the life").session_state["project"]
    for page in ("data", "plot", "compare", "bayes", "modes", "decisions"):
        assert "seems to be a repair log" in text_of(open_page(page, project)), page
    assert "seems to be a repair log" in open_page("report", project).get("iframe")[0].proto.srcdoc


@pytest.mark.parametrize("change", [{"sheet": "B"}, {"cell_range": "A5:B9"}, {"cell_range": None}])
def test_another_table_forgets_the_old_ones_answers(change):
    of_file = {"sheet": "A", "decimal": ",", "encoding": "cp1250"}
    old = of_file | {"cell_range": "A1:B4", "kind": "lives", "runouts": 5, "units_on_test": 9, "time": "B"}
    assert changed(old, change) == {name: value for name, value in (of_file | change).items() if value}
    assert changed(old, {"sheet": "A"}) == old


def test_forgetting_leaves_only_the_mended_cells():
    every = dict.fromkeys(KEYWORDS, "x") | dict.fromkeys(["sheet", "separator", "cell_range", "header_row"])
    assert changed(every, dict.fromkeys(ANSWERS[LIVES])) == {"corrections": "x", "leave_out": "x"}


def test_any_of_many_columns_can_be_seen_and_given_a_role():
    header = [*(f"q{n}" for n in range(69)), "Hours"]
    rows = [[*(f"w{n}" for n in range(60)), 11 * r, *"abcdefgh", 100 * r + 3] for r in (1, 2, 3)]
    app = by_hand(workbook(Wide=[header, *rows]), "wide.xlsx")
    assert "q60" not in text_of(app) and "303" in text_of(app)
    assert "q60" in text_of(enter(app.text_input, "Show from cell", "BH1"))
    enter(enter(app.selectbox, "Another column", "BI").selectbox, "BI: q60", "time")
    assert rows_of(in_use(app).data) == lives("11 22 33")


def test_a_refused_sheet_still_offers_its_columns_and_a_wrong_range_changes_nothing():
    app = by_hand(workbook(Notes=[["Part", "Life"], ["A", "long"], ["B", "short"]]), "notes.xlsx")
    assert "Time" in labelled(app.selectbox, "B: Life").options
    assert "is not a range" in text_of(enter(app.text_input, "Range of cells", "B2 to B3"))
    assert "short" in text_of(app) and labelled(app.text_input, "Range of cells").value == "B2 to B3"
    assert "is empty" in text_of(enter(app.text_input, "Range of cells", "x5:y9"))
    assert "short" in text_of(click(app, "Undo"))


def test_a_role_overrules_an_earlier_answer_about_that_column():
    app = upload(open_page("data"), b"Hours,Cycles,Status\n10,500,F\n20,300,S\n35,900,F\n")
    click(click(app, "“Hours”"), "Change how it is read")
    enter(app.selectbox, "A: Hours", "ignore")
    assert rows_of(in_use(app).data) == lives("500 300+ 900")


def test_the_encoding_can_be_named():
    app = by_hand("Hours,Status,Supplier\n10,F,ไทย\n20,S,ไทย\n30,F,ลาว\n40,F,ลาว\n".encode("cp874"))
    enter(app.selectbox, "Encoding", "cp874")
    assert set(in_use(app).data.group) == {"ไทย", "ลาว"}


def saved_by_version_1(content, times):
    upload = {"name": "old.csv", "base64": base64.b64encode(content).decode()}
    source = {"name": "old.csv", "reading": ["Time: “Hours” (column A)."]}
    rows = {"columns": ["lower", "upper"], "rows": [[time, time] for time in times]}
    entry = {"name": "Old", "unit": "hours", "source": source, "upload": upload, **rows}
    document = {"format": "weibull-lab-project", "version": 1, "data_sets": [entry]}
    return read_project(json.dumps(document).encode())


@pytest.mark.parametrize(
    ("content", "times", "today"),
    [
        (RUNOUTS, [410, 655, 1000, 1000, 1000], "would ask about it"),
        (b"Hours,Status\n10,F\n20,S\n30,F\n", [10, 20, 30], "differently, as 3 units: 2 failed"),
        (b"Hours,Status\n10,1\n20,0\n30,1\n", [10, 20, 30], "does not read it without help"),
    ],
)
def test_saved_rows_outlive_every_tab_and_setting(content, times, today):
    app = open_page("data", saved_by_version_1(content, times))
    assert today in text_of(app) and "A question about" not in text_of(app)
    assert ("Shaded cells" in text_of(app)) == (content is RUNOUTS)
    for tab in ("Correct or leave out", "Cleaned table", "Settings"):
        on_tab(app, tab)
    rerun(app.selectbox(key="data:setting:unit").set_value("cycles"))
    enter(app.selectbox, "stopped", "time")
    enter(app.number_input, "Age at entry", 5)
    enter(app.text_input, "Name", "Pumps")
    click(app, "Change how it is read")
    data = in_use(app).data
    assert data.lower.tolist() == data.upper.tolist() == times and not app.session_state["data:waiting"]
    assert (data.unit, data.stopped, data.truncated_below[0]) == ("cycles", "time", 5)
    assert in_use(app).upload.options == {"unit": "cycles", "stopped": "time", "truncated_below": 5}


def test_reading_saved_rows_again_can_be_undone():
    app = open_page("data", saved_by_version_1(b"Hours,Status\n10,F\n20,S\n30,F\n", [10, 20, 30]))
    assert rows_of(in_use(click(app, "Read the file again")).data) == lives("10 20+ 30")
    assert rows_of(in_use(click(app, "Undo")).data) == lives("10 20 30")


def test_saved_rows_that_read_the_same_get_no_remark():
    text = text_of(open_page("data", read_project(VERSION_1.read_bytes())))
    assert "Shaded cells" in text and "This version" not in text


def cleaned(content, **roles):
    app = by_hand(content)
    for header, role in roles.items():
        enter(app.selectbox, header, role)
    return on_tab(click(app, "Done"), "Cleaned table")


def test_the_cleaned_table_holds_the_other_columns_only_if_it_reads_back():
    app = cleaned(b"Serial,Hours,Status,Supplier\nA7,10,F,X\nB2,20,S,X\nC9,30,F,Y\nD1,45,F,Y\n")
    frame = app.dataframe[0].value
    assert list(frame) == ["Time (hours)", "Status", "Count", "Group", "Serial"]
    assert rows_of(rc.read_life_data(frame.to_csv(index=False).encode(), strict=True)) == lives(
        "10 20+ 30 45"
    )

    app = cleaned(b"Hours,Status,Supplier\n10,F,X\n20,S,X\n30,F,Y\n45,F,Y\n", Supplier="ignore")
    assert list(app.dataframe[0].value) == ["Time (hours)", "Status", "Count"]
    assert "reads back the same: “Supplier”" in text_of(app)
