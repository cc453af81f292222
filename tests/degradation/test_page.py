"""The page without a browser, the pages that borrow its model, and its report."""

import pytest

import reliability_core as rc
from reliability_core.project.choices import degradation as choices
from reliability_core.views.decisions import QUESTIONS
from tests.degradation.samples import reference_readings
from tests.degradation.test_sections import example
from tests.pages_in_process import open_page, project_with, rerun, text_of
from tests.shared_files import DATA


@pytest.mark.parametrize(
    ("key", "tab", "expected"),
    [
        ("gaas-lasers", "Random-slope check", "3,810 hours by the random-slope model"),
        ("alloy-a-cracks", "Specimens", "87,590"),
        ("carbon-film-resistors", "Stress", "The activation energy is 0.432 eV"),
        ("insulation-breakdown", "Life and reliability", "5,050"),
    ],
)
def test_each_tab(key, tab, expected):
    assert expected in text_of(
        open_page("degradation", example(key).project, tab=tab, unfold=["How this was computed"])
    )


def test_a_refusal_keeps_the_controls_that_mend_it():
    app = open_page("degradation", project_with(reference_readings("gaas-lasers", threshold=-1)))
    assert "No specimen's readings fall towards the threshold" in text_of(app)
    field = next(each for each in app.text_input if each.label == "Threshold")
    assert "fails by 3,840" in text_of(rerun(field.set_value("10")))


def test_warranty_takes_the_model_that_leads_here():
    study = example("gaas-lasers")
    study.set(choices.METHOD, "random_slope")
    assert "a threshold of 10%" in text_of(
        open_page("decisions", study.project, tab=QUESTIONS["warranty"].title)
    )


@pytest.mark.parametrize("length", ["short", "full"])
def test_the_report_has_the_answer_and_every_path(tmp_path, length):
    readings = rc.read_readings(DATA / "other-files" / "degradation_lumen_wide.csv")
    rc.write_report(readings, path := tmp_path / "report.html", length=length)
    text = path.read_text(encoding="utf-8")
    assert "Failure is a fall to 70%" in text and "B10 life under each path" in text
