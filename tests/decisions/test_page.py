import html
import re

import pytest

import reliability_core as rc
from reliability_core.project import DataSet, Project
from reliability_core.project.choices import current_model
from reliability_core.project.choices import decisions as choices
from reliability_core.project.file import project_bytes, read_project
from reliability_core.views.blocks import Caution, Chart, ResultTable
from reliability_core.views.decisions import (
    QUESTIONS,
    burn_in,
    forecast,
    interference,
    planning,
    replacement,
    report_sections,
    warranty,
)
from reliability_core.views.decisions.charts import overlap_chart
from reliability_core.views.report.contents import gather
from reliability_core.views.report.page import report_html
from tests.pages_in_process import open_page, project_with, rerun, text_of

UNWRITTEN = re.compile(r"\bnan\b|\binf\b|∞|–")


def typed(study, which, family, **parameters):
    study.set(which.family, family)
    for name, choice in which.parameters(study).items():
        study.set(choice, parameters[name])


def with_typed_life(family, **parameters):
    study = Project().study()
    study.set(choices.source.SHARED_MODEL, choices.source.TYPED)
    typed(study, choices.source.SHARED_TYPED, family, **parameters)
    return study


def cautions(section):
    return " ".join(block.text for block in section.blocks if isinstance(block, Caution))


def check_every_answer(study):
    for question in QUESTIONS.values():
        section = question.section(study)
        assert section.answer and not UNWRITTEN.search(section.answer + cautions(section))
        assert isinstance(section.blocks[0], Chart)
        assert not any("nan" in line for step in question.steps(study) for line in step.formulas)


@pytest.mark.parametrize("title", [question.title for question in QUESTIONS.values()])
def test_each_tab_answers_with_no_data_loaded(title):
    key = next(key for key, question in QUESTIONS.items() if question.title == title)
    app = open_page("decisions", tab=title, unfold=[key])
    assert QUESTIONS[key].section(Project().study()).answer in text_of(app)
    assert app.latex and not app.error


@pytest.mark.parametrize("family", choices.source.SHARED_TYPED.family.options)
def test_every_typed_family_answers_at_its_defaults(family):
    study = Project().study()
    study.set(choices.source.SHARED_MODEL, choices.source.TYPED)
    study.set(choices.source.SHARED_TYPED.family, family)
    check_every_answer(study)


@pytest.mark.parametrize(
    ("example", "key"),
    [
        ("suppliers", "group:Supplier B"),
        ("failure-modes", "modes"),
        ("mixed-batch", "mixture"),
        ("accelerated", "use"),
    ],
)
def test_other_pages_models_answer_too(example, key):
    study = Project().study(example)
    pooled = warranty.section(study)
    assert re.search("One fit pools|may be far out", cautions(pooled))
    study.set(choices.source.SHARED_MODEL, key)
    check_every_answer(study)
    assert warranty.section(study).answer != pooled.answer


@pytest.mark.parametrize(("key", "running"), [("fit", 30), ("group:A", 10), ("mode:wear", 30)])
def test_the_forecast_follows_the_units_that_the_model_speaks_for(key, running):
    times, ends = [2, 5, 7, 3, 4, 8, 9, 9], [2, 5, 7, 3, 4, 8, None, None]
    data = rc.LifeData(times, ends, [1] * 6 + [10, 20], ["wear", "leak"] * 3 + ["", ""], list("AAABBBAB"))
    study = project_with(data).study()
    study.set(choices.source.SHARED_MODEL, key)
    assert f"the {running} units still running" in forecast.section(study).answer


def test_the_worked_examples_read_the_same_on_the_page():
    study = with_typed_life("weibull", shape=2.5, scale=1000)
    assert (
        replacement.section(study).answer
        == "Replace at 493 hours. That costs 39% less than running to failure."
    )
    study.set(choices.replacement.POLICY, "minimal")
    assert replacement.section(study).answer.startswith("Replace at 447 hours.")

    study = with_typed_life("weibull", shape=0.5, scale=50_000)
    study.set(choices.burn_in.MISSION, 1000)
    study.set(choices.burn_in.TARGET, 92)
    assert burn_in.section(study).answer.startswith("Burn in for 306 hours.")
    assert replacement.section(study).answer.startswith("Run to failure: the failure rate does not rise")

    study = with_typed_life("normal", mu=50, sigma=4)
    typed(study, choices.interference.TYPED_STRESS, "normal", mu=35, sigma=5)
    assert "in 99.04% of units" in interference.section(study).answer

    assert planning.section(study).answer.startswith("Test 22 units")
    study.set(choices.reliability.TEST_TIME, 1.5 * study.get(choices.reliability.MISSION))
    study.set(choices.reliability.SHAPE, 2)
    assert planning.section(study).answer.startswith("Test 10 units")
    study.set(choices.planning.KIND, "mean")
    study.set(choices.mean_life.MEAN, 1000)
    study.set(choices.planning.FAILURES, 2)
    assert planning.section(study).answer.startswith("Test for 5,323 hours in all")


def test_a_test_with_no_failure_still_gets_answers_that_say_so():
    study = project_with(rc.LifeData.from_times(suspensions=[500] * 10)).study()
    study.set(current_model.KNOWN_SHAPE, 2)
    check_every_answer(study)
    assert "as short as its 95% one-sided lower bound" in cautions(replacement.section(study))


def test_data_that_cannot_be_fitted_leaves_typed_parameters_open():
    app = open_page("decisions", project_with(rc.LifeData.from_times(suspensions=[500] * 10)))
    assert "No unit has failed" in app.warning[0].value
    assert "A warranty of" in text_of(
        rerun(app.selectbox(key=choices.warranty.LIFE.model.key).set_value(choices.source.TYPED))
    )


@pytest.mark.parametrize(
    ("tab", "choice", "text", "message"),
    [
        (
            "Replacement",
            choices.replacement.FAILURE,
            "-5",
            "A failure costs must be a number above 0, not -5",
        ),
        ("Test planning", choices.planning.CONFIDENCE, "100", "must be from 50 to 99.99, not 100"),
        ("Test planning", choices.reliability.TEST_TIME, "0.001", "No test of up to a billion units"),
        ("Returns forecast", choices.forecast.SHIPMENTS, "10 <b>", "not “<b>”"),
    ],
)
def test_impossible_input_is_named_and_can_be_put_right(tab, choice, text, message):
    app = rerun(open_page("decisions", tab=tab).text_input(key=choice.key).set_value(text))
    assert message in text_of(app)
    assert message not in text_of(rerun(app.text_input(key=choice.key).set_value("")))


@pytest.mark.parametrize(
    ("text", "shipped"), [("1,200", "14,400"), ("1,200, 300;5", "1,505"), ("10,20 0", "30")]
)
def test_shipments_are_read_as_typed(text, shipped):
    study = Project().study()
    study.set(choices.forecast.SHIPMENTS, text)
    assert f"the {shipped} units to be shipped" in forecast.section(study).answer


def test_the_forecast_counts_only_failures_under_warranty():
    study = Project().study(choices.forecast.EXAMPLE)
    study.set(choices.warranty.OFFERED, 12)
    life, data = current_model.current_fit(study).distribution, study.data
    ages, counts = data.lower[data.is_suspension], data.count[data.is_suspension]
    expected = counts @ (1 - life.reliability(12) / life.reliability(ages))
    section = forecast.section(study)
    assert section.answer.startswith(f"Expect {round(expected)} failures within a warranty of 12 months")
    table = next(block for block in section.blocks if isinstance(block, ResultTable))
    assert table.frame["Expected"].sum() == pytest.approx(expected)


def test_a_requirement_not_yet_shown_opens_on_its_plan_and_the_plan_would_show_it():
    project = Project()
    study = project.study()
    study.set(current_model.REQUIRED_LIFE, 6500)
    text = text_of(open_page("decisions", project))
    found = re.search(r"run 10 new units for ([\d,]+) hours with no failure.*shape β is ([\d.]+)\.", text)
    time, shape = float(found[1].replace(",", "")), float(found[2])

    def verdict(time):
        data = rc.LifeData.from_times(study.data.lower, [time] * 10, stopped="time")
        return rc.check_requirement(rc.fit(data, fixed={"shape": shape}), life=6500).verdict

    assert (verdict(time), verdict(0.98 * time)) == ("shown", "not yet shown")


def test_a_link_keeps_its_tab_until_the_requirement_changes():
    project = Project()
    project.study().set(current_model.REQUIRED_LIFE, 6500)
    app = open_page("decisions", project, tab="Warranty")
    assert "A warranty of" in text_of(app)
    project.study().set(current_model.REQUIRED_LIFE, 6600)
    assert "new units for" in text_of(rerun(app))


def test_extreme_figures_give_valid_formulas_or_a_refusal():
    study = Project().study()
    study.set(choices.reliability.RELIABILITY, 1e-7)
    assert r"(1\times 10^{-9})^{" in planning.steps(study)[0].formulas[0]
    study.set(choices.reliability.RELIABILITY, 90)
    study.set(choices.reliability.SOLVE, "confidence")
    study.set(choices.reliability.TEST_TIME, 1e300)
    with pytest.raises(rc.DataError, match="beyond any real test"):
        planning.section(study)


def test_where_only_the_shape_is_in_doubt_the_plan_takes_its_bound():
    study = Project().study()
    study.set(current_model.REQUIRED_LIFE, 4500)
    bound = current_model.current_fit(study).parameter("shape", sides="lower").lower
    assert planning.section(study).answer.endswith(f"the Weibull shape β is {bound:.3g}.")
    study.set(choices.further.SHAPE, 2.8)
    assert planning.section(study).answer.startswith(
        "No further testing is needed if the Weibull shape β is 2.8"
    )


def test_the_stress_can_be_another_data_set():
    project = project_with(rc.LifeData.from_times([20, 31, 35, 42, 44, 50], unit="MPa"), "Loads")
    project.add(DataSet("Bolts", rc.LifeData.from_times([48, 55, 58, 61, 66, 70], unit="psi")))
    study = project.study()
    study.set(choices.interference.STRESS, "Loads\nfit")
    stress, strength = (rc.fit(each.data) for each in project.data_sets.values())
    expected = rc.stress_strength(stress=stress, strength=strength).unreliability
    section = interference.section(study)
    assert f"failure is {100 * expected:.3g}% (90% interval" in section.answer
    assert "in MPa and the strength in psi" in cautions(section)
    project.remove("Loads")
    assert "no longer open" in cautions(interference.section(study))


def test_the_report_has_the_questions_worked_on_or_else_the_first():
    study = Project().study()
    assert [section.title for section in report_sections(study)] == ["Warranty", "How this was computed"]
    study.set(choices.replacement.FAILURE, 900)
    study.set(choices.forecast.SHIPMENTS, "none")
    refused, answered, steps = report_sections(study)
    assert "Each shipment must be" in cautions(refused)
    assert (answered.title, answered.role, steps.role) == ("Replacement", "conclusion", "working")


def test_a_project_file_brings_back_the_same_report():
    project = Project()
    project.open_example(choices.forecast.EXAMPLE)
    study = project.study()
    study.set(choices.source.SHARED_MODEL, choices.source.TYPED)
    typed(
        study,
        choices.source.SHARED_TYPED,
        "weibull_mixture",
        share=0.05,
        shape_1=1,
        scale_1=0.5,
        shape_2=3,
        scale_2=90,
    )
    made = {
        choices.warranty.OFFERED: 24,
        choices.forecast.SHIPMENTS: "5 6",
        choices.spares.LEAD_TIME: 2,
        choices.replacement.POLICY: "minimal",
        choices.burn_in.GOAL: "cost",
    }
    for choice, value in (
        made | {choices.planning.FAILURES: 1, choices.interference.APPLICATIONS: 30}
    ).items():
        study.set(choice, value)
    answers = [section.answer for section in report_sections(study)[:-1]]
    report = html.unescape(report_html(gather(read_project(project_bytes(project)).study())))
    assert len(answers) == len(QUESTIONS) and all(answer and answer in report for answer in answers)


def test_the_safe_warranty_is_never_rounded_up():
    study = Project().study(choices.forecast.EXAMPLE)
    assert 11.95 < current_model.current_fit(study).b_life(5).lower < 12
    assert warranty.section(study).answer.endswith("offer no more than 11.9 months.")


def test_a_broad_strength_does_not_squeeze_the_overlap_against_the_axis():
    figure = overlap_chart(rc.Normal(4, 1), rc.Weibull(0.9, 240), "Load")
    assert 7 < figure.layout.xaxis.range[1] < 40
