"""What each form says where the data speaks for another, or does not settle the answer."""

import reliability_core as rc
from reliability_core.project.choices import several_stresses as several
from reliability_core.project.choices.accelerated import KNOWN_SLOPES
from reliability_core.project.choices.accelerated_form import FORM, answers_doubt
from reliability_core.project.choices.step_stress import STRESS
from reliability_core.views import accelerated, several_stresses, step_stress
from reliability_core.views.borrowed import doubts_about
from tests.groups.by_hand import words_of
from tests.pages_in_process import open_page, project_with, text_of
from tests.shared_files import DATA

FILES = DATA / "other-files"


def damp_heat():
    data = rc.read_life_data(FILES / "regression_damp_heat.csv", columns="C=condition")
    return project_with(data).study()


def test_one_stress_says_that_it_leaves_out_another():
    study = damp_heat()
    study.set(FORM, "one")
    first = accelerated.summary(study).leading[0]
    assert "leaves out “RH (%)”" in first.text
    assert [(remedy.choice, remedy.value) for remedy in first.remedies] == [(FORM, "several")]
    assert first.text in [doubt.caution.text for doubt in doubts_about(study, "use")]


def test_the_nearest_condition_is_judged_by_the_effects_on_life():
    study = damp_heat()
    study.set(several.USE, {"Chamber temp (°C)": 30, "RH (%)": 60})
    assert "nearest condition (85 °C, 85% RH)" in words_of([several_stresses.summary(study)])


def test_the_doubt_about_steps_is_answered_by_their_form(tmp_path):
    rows = [(60, 2), (90, 2), (120, 3), (150, 3), (170, 3), (210, 4), (220, 4), (240, 4)]
    file = tmp_path / "test.csv"
    file.write_text("Hours,Voltage (V)\n" + "".join(f"{time},{volts}\n" for time, volts in rows))
    study = project_with(rc.read_life_data(file, kind="lives")).study()
    assert "in doubt" in text_of(open_page("accelerated", study.project))
    study.set(FORM, "steps")
    assert "in doubt" not in text_of(open_page("accelerated", study.project))
    assert "in doubt" in text_of(open_page("plot", study.project))
    assert not answers_doubt(study, "The dates may be read two ways.")


def test_a_slope_that_could_be_zero_settles_no_life_beyond_the_steps():
    study = project_with(rc.read_step_stress(FILES / "regression_step_voltage.csv")).study()
    study.set(STRESS.use, 8)
    assert step_stress.summary(study).answer.startswith("This test does not settle the life at 8 kV.")
    study.set(KNOWN_SLOPES["power"], 4)
    assert step_stress.summary(study).answer.startswith("At 8 kV, one unit in ten fails by")
