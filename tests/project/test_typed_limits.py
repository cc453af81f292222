"""Text that is too long is refused where it is typed, and kept where it was stored."""

import pytest

import reliability_core as rc
from reliability_core.project import Project
from reliability_core.project.choices import Numeric, Text
from reliability_core.project.choices.bayes import A
from reliability_core.project.choices.report import NOTES, TITLE
from reliability_core.project.choices.system import SYSTEM
from reliability_core.project.choices.table import CHOICES
from reliability_core.project.choices.typed_profiles import read_profiles
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.system.effort import check_effort
from tests.pages_in_process import open_page, rerun, text_of
from tests.project.projects import VERSION_1, version_1
from tests.reading.test_page import BAD, labelled, upload
from tests.reading.test_page_answers import click, enter

LONG = "1 " * 15_000


def test_every_typed_choice_states_its_limit():
    for choice in (A, *(each for each in CHOICES.values() if isinstance(each, Text | Numeric))):
        with pytest.raises(rc.DataError, match=r"characters long, and the limit is [\d,]+\.$") as refusal:
            choice.parse(LONG)
        assert len(str(refusal.value)) < 200


def test_a_stored_text_over_the_limit_is_kept_and_an_edit_stays_in_its_field():
    project = version_1()
    project.study().set(NOTES, LONG)
    app = enter(open_page("report", read_project(project_bytes(project))).text_area, "Notes", LONG + "2")
    assert app.session_state["project"].study().get(NOTES) == LONG
    assert labelled(app.text_area, "Notes").value == LONG + "2"
    assert "the limit is 20,000" in text_of(app) and len(app.error[0].value) < 600


@pytest.mark.parametrize(
    ("page", "tab", "label", "limit"),
    [
        ("data", "Settings", "Name", "200"),
        ("report", None, TITLE.label, "2,000"),
        ("system", "Table of blocks", "Time unit of typed values", "40"),
        ("system", None, "Mission", "200"),
    ],
)
def test_a_long_entry_stays_in_its_field(page, tab, label, limit):
    typed = "7" * (int(limit.replace(",", "")) + 1)
    app = enter(open_page(page, version_1(), tab=tab).text_input, label, typed)
    assert labelled(app.text_input, label).value == typed and f"the limit is {limit}." in text_of(app)


def test_a_long_chart_label_stays_in_its_field():
    app = open_page("plot", project := version_1())
    menu = "image:plot.paper"
    for typed in ("Hours run", "x" * 201):
        app.session_state[menu] = True
        field = labelled(rerun(app).text_input, "Horizontal axis").set_value(typed)
        app.session_state[menu] = True
        rerun(field)
    assert labelled(app.text_input, "Horizontal axis").value == typed and "the limit is 200" in text_of(app)
    assert project.data_choices["Pumps"]["chart.labels"]["plot.paper"]["x"] == "Hours run"


def test_typed_steps_have_a_limit():
    assert read_profiles("2 kV for 5\n" * 200, None).ends == {"All units": 1000}
    with pytest.raises(rc.DataError, match="201 typed steps, and the limit is 200"):
        read_profiles("2 kV for 5\n" * 201, None)


def test_a_typed_table_over_its_limit_keeps_its_rows(monkeypatch):
    monkeypatch.setattr("pages.ui.data.intake._MOST_TYPED_ROWS", 9)
    app = click(open_page("data", Project(), tab="Cleaned table"), "Edit a copy")
    assert "The table has 10 rows, and the limit is 9" in text_of(click(app, "Use these rows"))
    monkeypatch.undo()
    assert click(app, "Use these rows").session_state["project"].study().data.units == 10


def test_a_long_correction_stays_in_its_field():
    app = enter(upload(open_page("data"), BAD).text_input, "Correct B3", LONG)
    assert "the limit is 2,000" in text_of(click(app, "Apply"))
    assert labelled(app.text_input, "Correct B3").value == LONG


def nested(word, depth):
    return "".join(f"{word}(B{n}, " for n in range(depth)) + "Z" + ")" * depth


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (nested("standby", 41), "41 standby spares, and the limit on this page is 40"),
        (nested("standby", 10), "9 groups that are parts of standby groups"),
        (f"k_of_n(400, {', '.join(f'B{n}' for n in range(800))})", "nodes in its decision diagram"),
        (f"network({', '.join(f'in -> B{n % 101} -> C{n // 101} -> out' for n in range(10_000))})", "links"),
    ],
    ids=["spares", "groups", "nodes", "links"],
)
def test_a_system_that_would_be_slow_is_refused(text, told):
    with pytest.raises(rc.DataError, match=told):
        check_effort(rc.System.parse("A"), rc.System.parse(text))


def test_a_saved_system_over_a_limit_can_shrink_but_not_grow():
    project = version_1()
    project.study().set(SYSTEM, {"structure": nested("standby", 12)})
    app = enter(open_page("system", project, tab="As text").text_area, "as text", nested("standby", 13))
    assert "the limit on this page is 8" in text_of(app)
    assert labelled(app.text_area, "as text").value == nested("standby", 13)
    enter(app.text_area, "as text", nested("standby", 11))
    assert project.study().get(SYSTEM)["structure"] == nested("standby", 11)


def test_a_damaged_file_is_quoted_only_in_part():
    text = VERSION_1.read_text(encoding="utf-8").replace('"active": "Pumps"', f'"active": "{LONG}"')
    with pytest.raises(rc.DataError, match=r"The data set in use, .* is not among") as refusal:
        read_project(text.encode())
    assert len(str(refusal.value)) < 2000
