"""Text that is too long is refused where it is typed, and kept where it was stored."""

import pytest

import reliability_core as rc
from reliability_core.project.choices import Numeric, Text
from reliability_core.project.choices.bayes import A
from reliability_core.project.choices.report import NOTES, TITLE
from reliability_core.project.choices.table import CHOICES
from reliability_core.project.file import project_bytes, read_project
from tests.pages_in_process import open_page, text_of
from tests.project.projects import VERSION_1, version_1
from tests.reading.test_page import labelled
from tests.reading.test_page_answers import enter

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


def test_a_damaged_file_is_quoted_only_in_part():
    text = VERSION_1.read_text(encoding="utf-8").replace('"active": "Pumps"', f'"active": "{LONG}"')
    with pytest.raises(rc.DataError, match=r"The data set in use, .* is not among") as refusal:
        read_project(text.encode())
    assert len(str(refusal.value)) < 2000
