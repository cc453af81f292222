"""The Fatigue page, its chapter of the report, and the life that it offers."""

import numpy as np
import pytest

import reliability_core as rc
from reliability_core.project import Project
from reliability_core.project.choices import fatigue as choices
from reliability_core.project.choices.models import models_of
from reliability_core.views import fatigue
from reliability_core.views.blocks import Caution, Chart
from reliability_core.views.charts.static.features import untranslated
from tests.fatigue.specimens import CASES, on_a_line, two_ratios
from tests.pages_in_process import open_page, project_with, text_of


def _example(key):
    project = Project()
    project.open_example(key)
    return project.study()


def _leading(section):
    return " ".join(caution.text for caution in section.leading)


def test_the_page_opens_on_a_bent_curve_and_fits_no_random_limit_unasked(monkeypatch):
    monkeypatch.delattr("reliability_core.inference.fatigue.search.best_random_limit")
    text = text_of(open_page("fatigue", tab="Compare curves", unfold=["How this was computed"]))
    assert "on the fixed-limit curve" in text
    assert "175 to 229" in text
    assert "fits clearly best" in text


def test_basquin_s_design_figures_are_the_reference_s_rounded_down_and_the_bend_leads():
    study = _example("laminate-panels")
    study.set(choices.MODEL, "basquin")
    study.set(choices.STRESS, 300)
    assert "R90C90 design stress is 289 MPa" in fatigue.summary(study).answer
    assert "design life is 1,140,000 cycles" in fatigue.life_at_stress(study).answer
    assert fatigue.summary(study).leading[0].remedies[0].value == "fixed_limit"


def test_stress_ratios_are_kept_apart_until_they_are_pooled():
    study = project_with(two_ratios()).study()
    assert fatigue.summary(study).answer.startswith("R = 0.1: ")
    assert choices.fatigue_fit(study).parameters == pytest.approx(rc.fit_fatigue(on_a_line()).parameters)
    assert fatigue.each_series(study).blocks[0].frame["Failures"].tolist() == [12, 8]
    study.set(choices.SERIES, choices.POOLED)
    assert "pools the stress ratios (R = −1 and 0.1)" in _leading(fatigue.summary(study))


@pytest.mark.parametrize(
    ("role", "opening"), [("ignore", "All stress ratios pooled. "), ("condition", "R = 0.1: ")]
)
def test_the_reader_s_answer_on_the_stress_ratio_decides_the_series(tmp_path, role, opening):
    data, file = two_ratios(), tmp_path / "ratios.csv"
    rows = zip(data.stress, data.columns["R"], data.lower, strict=True)
    file.write_text("Stress amplitude (MPa),R,Cycles\n" + "".join(f"{s},{r},{n:.0f}\n" for s, r, n in rows))
    study = project_with(rc.read_life_data(file, columns={"R": role})).study()
    assert fatigue.summary(study).answer.startswith(opening)
    assert choices.fatigue_fit(study).data.failures == (20 if role == "ignore" else 12)
    assert ("pools the stress ratios" in _leading(fatigue.summary(study))) == (role == "ignore")
    assert ("with 90% confidence" in fatigue.summary(study).answer) == (role == "condition")


def test_no_confidence_is_promised_where_the_scatter_belies_the_curve():
    study = _example("laminate-panels")
    assert "do not rely on it yet: lives scatter more" in fatigue.summary(study).answer
    study.set(choices.CYCLES, 5e4)
    assert "with 90% confidence" in fatigue.summary(study).answer


def test_failures_and_runouts_the_wrong_way_round_are_noticed():
    data = _example("laminate-panels").data
    upper = np.where(data.is_suspension, data.lower, np.inf)
    study = project_with(data.replace(upper=upper)).study()
    assert "wrong way round" in fatigue.summary(study).answer
    assert "Check the status" in _leading(fatigue.summary(study))


def test_a_group_that_repeats_the_measured_ratio_divides_nothing_further():
    data = two_ratios()
    study = project_with(data.replace(group=data.columns["R"].astype(str))).study()
    assert list(choices.all_series(study)) == ["R = 0.1", "R = −1"]


def test_answers_far_from_the_test_say_so_first():
    study = project_with(on_a_line()).study()
    assert not fatigue.summary(study).leading
    study.set(choices.CYCLES, 1e9)
    assert "times the longest test" in _leading(fatigue.summary(study))
    study.set(choices.STRESS, 500)
    assert "above 400 MPa" in _leading(fatigue.life_at_stress(study))


def test_a_chance_bend_through_four_failures_is_not_taken_up():
    study = project_with(on_a_line().select(np.arange(0, 12, 3))).study()
    assert choices.fit_of(study, "fixed_limit").against_basquin_p < 0.001
    assert "on Basquin's line" in fatigue.summary(study).answer


def test_a_curve_that_has_no_fit_leaves_the_controls_to_choose_another():
    project = project_with(two_ratios())
    project.study().set(choices.SERIES, "R = −1")
    project.study().set(choices.MODEL, "random_limit")
    app = open_page("fatigue", project)
    assert "at least 10 failures" in text_of(app)
    series = next(box for box in app.selectbox if box.label == "Series")
    assert series.options == ["R = 0.1", "R = −1", "All series pooled"]


def test_data_with_no_stress_is_told_what_it_needs():
    app = open_page("fatigue", project_with(rc.LifeData.from_times([410, 620, 790])))
    assert "needs each specimen's stress" in text_of(app)
    assert any("laminate panels" in button.label for button in app.button)


def test_only_an_s_n_test_offers_its_life_and_a_guessed_stress_is_asked_for():
    assert "use:fatigue" not in [model.key for model in models_of(_example("accelerated"))]
    study = _example("laminate-panels")
    offered = next(model for model in models_of(study) if model.key == "use:fatigue")
    assert offered.condition() == "a guessed 300 MPa"
    assert fatigue.model_cautions(study)[0].asks
    study.set(choices.STRESS, 200)
    with pytest.raises(rc.FitError, match="below the fitted fatigue limit"):
        offered.make()


def test_a_staircase_gives_a_design_strength_only_where_the_likelihood_has_one():
    text = text_of(open_page("fatigue", _example("steel-staircase").project))
    assert "389 MPa by Dixon–Mood" in text
    assert "design strength is 350 MPa" in text
    short = rc.StaircaseTest(*zip(*CASES["staircase-steel"]["rows"][:12], strict=True))
    section = fatigue.summary(project_with(short).study())
    assert "too small to give an R90C90" in section.answer
    assert any("The step, not the data" in b.text for b in section.blocks if isinstance(b, Caution))


def test_every_chart_of_the_report_has_a_still_image():
    slipped = rc.StaircaseTest([30, 20, 30, 40, 20, 30, 20, 10], [1, 0, 0, 1, 0, 1, 1, 0])
    studies = [
        _example("nickel-superalloy"),
        *(project_with(data).study() for data in (two_ratios(), slipped)),
    ]
    sections = [section for study in studies for section in fatigue.VIEW.report_sections(study)]
    charts = [block for section in sections for block in section.blocks if isinstance(block, Chart)]
    assert len({chart.key for chart in charts}) == 6
    assert not set().union(*(untranslated(chart.figure) for chart in charts))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("cycles", [1e-320, 1.7e308])
def test_an_extreme_design_life_does_not_overflow_the_chart(cycles):
    study = _example("laminate-panels")
    study.set(choices.CYCLES, cycles)
    assert any(isinstance(block, Chart) for block in fatigue.summary(study).blocks)
