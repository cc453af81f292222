import pytest
from playwright.sync_api import expect

import reliability_core as rc
from reliability_core.project.choices.accelerated import KNOWN_SLOPES
from reliability_core.project.choices.accelerated_form import FORM
from reliability_core.project.choices.models import find_model
from reliability_core.project.choices.step_stress import PROFILES, STRESS, stepped_test
from reliability_core.project.choices.typed_profiles import read_profiles
from reliability_core.project.file import project_bytes, read_project
from reliability_core.views import accelerated, step_stress
from tests.groups.by_hand import words_of
from tests.pages_in_process import open_page, project_with, rerun, text_of
from tests.report.test_still_images import check
from tests.shared_files import DATA
from tests.step_stress.test_fits import EVERY_KIND, LIVES, TEST, TWO

TYPED = "2 V for 250\n3 V for 100\n4 V for 20\n5 V for 10\n6 V for 10\n7 V"


def typed_project(data, text):
    project = project_with(data)
    project.study().set(FORM, "steps")
    project.study().set(PROFILES, text)
    return project


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("2.5 kV for 120\n\n3kV for 60 min\n4 kV", "kV"),
        ("2,5\t120\n3\t60\n4\t60", None),
        ("2.5, 120\n3; 60\n4", None),
        ("2.5 C for 2 h\n3 °C for 3,600 s\n4 deg C", "°C"),
        ("2.5 from 0\n3 from 120\n4 From 3 hours", None),
    ],
)
def test_steps_are_read_however_they_are_written(text, unit):
    typed = read_profiles(text, "minutes")
    assert list(typed.steps.values()) == [[(0, 2.5), (120, 3), (180, 4)]]
    assert typed.stress_unit == unit


@pytest.mark.parametrize(
    ("data", "text", "said"),
    [
        (LIVES, "2 for 250\n3 for ten", "Line 2 of the steps, “3 for ten”"),
        (LIVES, "0 2\n250 3", "For start times"),
        (LIVES, "2 0\n3 250", "For start times"),
        (LIVES, "1 2 250\n2 3 100", "Line 1"),
        (LIVES, "2\n3", "has no hold"),
        (LIVES, "2 from 10\n3 from 250", "must start at 0"),
        (LIVES, "2 from 0\n3 from 250\n4 from 100", "after the step before"),
        (LIVES, "900 V for 250\n1 kV", "one unit"),
        (LIVES, "2 for 250 cycles\n3", "cannot be turned into the data's hours"),
        (LIVES, "2 for 250\n3 for 100", "end at 350 hours, but a unit was on test until 385"),
        (LIVES, "A:\n2\nB:\n3", "has no groups"),
        (EVERY_KIND, "Slow:\n80", "“Fast” has no steps"),
        (EVERY_KIND, "Slow:\n80\nQuick:\n90", "no group “Quick”"),
        (EVERY_KIND, "Slow:\n80\nFast:", "under its name"),
    ],
)
def test_steps_that_could_mislead_are_refused(data, text, said):
    with pytest.raises(rc.DataError, match=said):
        stepped_test(typed_project(data, text).study())


def test_typed_steps_outlive_a_refusal_and_give_the_answer():
    app = open_page("accelerated", typed_project(LIVES, ""))
    wrong = TYPED.replace("for 20", "for twenty")
    app = rerun(app.text_area(PROFILES.key).input(wrong))
    assert "Line 3 of the steps" in text_of(app)
    saved = read_project(project_bytes(app.session_state["project"]))
    assert saved.study().get(PROFILES) == app.text_area(PROFILES.key).value == wrong
    app.session_state["project"].study().set(STRESS.use, 2)
    text = text_of(rerun(app.text_area(PROFILES.key).input(TYPED)))
    assert "At 2 V, one unit in ten fails by 508 hours" in text
    assert "B10 if lognormal: 800" in text


def test_each_group_has_its_own_typed_steps():
    text = "Fast:\n100 °C for 50\n150 for 70\n120\nSlow:\n80 from 0\n110 from 400\n140 from 700"
    project = typed_project(EVERY_KIND, text)
    sections = accelerated.report_sections(project.study())
    assert "At a guessed 40 °C" in words_of(sections)
    assert "bounds are optimistic" in words_of(sections)  # Late entry has only the plain ones.
    check([block for section in sections for block in section.blocks])
    expected = rc.fit_step_stress(EVERY_KIND, profiles=TWO).at(40).parameters
    assert find_model(project, "Test data", "use:steps").parameters == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("project", [project_with(TEST), typed_project(LIVES, TYPED)])
def test_a_system_in_another_unit_gets_the_same_life(project):
    project.study().set(STRESS.use, 2)
    life = find_model(project, "Test data", "use:steps", "days").b_life(10)
    assert life.value == pytest.approx(507.9439 / 24, rel=1e-5)


def test_stresses_with_no_unit_make_the_relation_a_guess():
    study = typed_project(LIVES, TYPED.replace(" V", "")).study()
    assert any("power relation is a guess" in each.text for each in step_stress.summary(study).leading)


def test_failures_in_one_step_are_answered_once_the_exponent_is_known():
    test = TEST.changed(
        {"lower": [260, 300, 400], "upper": [260, 300, None], "count": None, "profile": None, "columns": None}
    )
    app = open_page("accelerated", project_with(test))
    assert "every failure is in step 2" in text_of(app)
    assert "The exponent is taken as 4" in text_of(
        rerun(app.text_input(KNOWN_SLOPES["power"].key).input("4"))
    )


def test_a_lab_file_goes_from_upload_to_an_answer_in_the_browser(visitor):
    visitor.open()
    file = DATA / "other-files" / "regression_step_voltage.csv"
    visitor.page.locator("input[type=file]").first.set_input_files(file)
    visitor.click("Read it as a step-stress test")
    expect(visitor.answer).to_contain_text("A step-stress test in 5 steps from 10 to 26 kV")
    visitor.go_to("Accelerated life")
    visitor.type_into("Use stress (kV)", "6")
    expect(visitor.answer).to_contain_text("This test does not settle the life at 6 kV")
    chart = visitor.page.locator(".js-plotly-plot").first.bounding_box()
    assert chart["y"] + chart["height"] < 768
