"""A tab's model is its own, and a doubt about a model goes wherever its figures do."""

import numpy as np
import pytest
from scipy import stats

import reliability_core as rc
from reliability_core.project import Project
from reliability_core.project.choices import accelerated, current_model
from reliability_core.project.choices.decisions import (
    burn_in,
    forecast,
    interference,
    reliability,
    replacement,
    warranty,
)
from reliability_core.views.decisions import QUESTIONS
from reliability_core.views.report.contents import gather
from reliability_core.views.report.page import report_html
from tests.pages_in_process import open_page, project_with, rerun, text_of

from .cases import follow, opened

LIVES = {
    "warranty": warranty.LIFE,
    "forecast": forecast.LIFE,
    "replacement": replacement.LIFE,
    "burn_in": burn_in.LIFE,
    "stress": interference.STRENGTH,
}


def answers(study):
    return {key: question.section(study).answer for key, question in QUESTIONS.items()}


@pytest.mark.parametrize("key", LIVES)
def test_a_typed_model_changes_its_own_tab_alone(key):
    study, life = opened("wear.csv").study(), LIVES[key]
    before = answers(study)
    assert before["warranty"].startswith("A warranty of 283 hours")
    study.set(life.model, "typed")
    study.set(life.typed.parameters(study)["scale"], 500)
    assert [tab for tab, answer in answers(study).items() if answer != before[tab]] == [key]


@pytest.mark.parametrize("key", LIVES)
def test_a_pooled_fit_and_then_a_guessed_stress_are_said_with_the_answer(key):
    study, section = opened("alt.xlsx").study(), QUESTIONS[key].section
    assert section(study).answer.startswith("All 3 stress levels pooled. ")
    follow(study, section(study), "Life at use stress")
    assert section(study).answer.startswith("At a guessed 40 °C. ")
    assert [ask.choice for caution in section(study).leading for ask in caution.asks] == [accelerated.USE]
    study.set(accelerated.USE, 40)
    (left,) = section(study).leading
    assert left.text.startswith("The levels do not share one shape") and "guess" not in section(study).answer
    assert "40 °C" in section(study).blocks[0].caption


def test_the_use_stress_is_asked_for_and_the_guess_can_be_confirmed():
    app = open_page("accelerated", opened("alt.xlsx"))
    (field,) = [field for field in app.text_input if field.label.startswith("Use temperature")]
    assert field.value == "" and "At a guessed 40 °C, one unit" in text_of(app)
    said = text_of(rerun(field.input("40")))
    assert "At 40 °C, one unit" in said and "guess" not in said


def test_a_mixture_is_one_click_from_the_burn_in_and_its_doubt_is_in_the_report():
    project = opened("mix.csv")
    study = project.study()
    study.set(burn_in.MISSION, 200)
    study.set(burn_in.TARGET, 89)
    (found,) = [each for each in gather(study).conclusions if each.heading == "Warranty and plans"]
    assert found.section.answer.startswith("From a model in doubt. Burn in for 1,240 hours")
    assert "more than one population" in found.cautions[0]
    assert "more than one population" in report_html(gather(study))
    app = open_page("decisions", project, tab="Burn-in")
    (button,) = [button for button in app.button if "Mixed populations" in button.label]
    said = text_of(rerun(button.click()))
    assert "Burn in for 27.9 hours" in said and "in doubt" not in said


def test_the_report_page_offers_the_better_model():
    project = opened("mix.csv")
    project.study().set(burn_in.MISSION, 200)
    (button,) = [b for b in open_page("report", project).button if "Mixed populations" in b.label]
    rerun(button.click())
    assert project.study().get(burn_in.LIFE.model) == "mixture"


def test_a_plan_is_in_doubt_only_while_it_leans_on_the_fitted_shape():
    study, section = opened("mix.csv").study(), QUESTIONS["plan"].section
    assert not section(study).leading
    study.set(reliability.TEST_TIME, 3 * study.get(reliability.MISSION))
    assert "more than one population" in section(study).leading[0].text
    study.set(reliability.SHAPE, 2)
    assert not section(study).leading


def test_a_bend_that_another_family_straightens_leads_to_that_family():
    times = stats.lognorm(1.5, scale=1000).ppf((np.arange(150) + 0.5) / 150)
    study = project_with(rc.LifeData.from_times(times)).study()
    follow(study, QUESTIONS["warranty"].section(study), "lognormal")
    assert study.get(current_model.FAMILY) == "lognormal"
    assert not QUESTIONS["warranty"].section(study).leading


def test_groups_are_in_doubt_only_where_they_differ():
    assert (
        "2 groups, which differ"
        in QUESTIONS["warranty"].section(Project().study("suppliers")).leading[0].text
    )
    assert (
        QUESTIONS["warranty"].section(Project().study("suppliers")).answer.startswith("Both groups pooled. ")
    )
    alike = rc.LifeData.from_times([300, 520, 700, 910, 310, 500, 720, 900], group=[*"AAAABBBB"])
    assert not QUESTIONS["warranty"].section(project_with(alike).study()).leading


@pytest.mark.parametrize("page", ["plot", "compare", "bayes", "modes"])
def test_each_page_with_one_fit_says_above_its_chart_that_it_pools(page):
    said = list(open_page(page, opened("alt.xlsx")).main)
    caution = next(n for n, e in enumerate(said) if e.type == "warning" and "One fit pools" in e.value)
    assert caution < next(n for n, e in enumerate(said) if e.type == "plotly_chart")
