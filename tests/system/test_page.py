import math

import pytest

import reliability_core as rc
from reliability_core.project import DataSet, Project
from reliability_core.project.choices.system import SYSTEM
from reliability_core.project.system.templates import TEMPLATES
from reliability_core.views import system
from reliability_core.views.blocks import Picture, Step
from reliability_core.views.system.actions import act
from reliability_core.views.system.sections import chance
from tests.pages_in_process import open_page, project_with, rerun, text_of
from tests.system.test_bounds import EXAMPLE_2

FIT = {"kind": "model", "data_set": "Test data", "source": "fit"}
RECORD = {"kind": "record", "passed": 22, "tested": 22}
LIFE = {"kind": "weibull", "shape": 2, "scale": 3000, "repair": 10}
TABS = [
    "What to improve",
    "Life and availability",
    "Cut sets",
    "Table of blocks",
    "Table of links",
    "As text",
]


def study_of(structure, *values, data=EXAMPLE_2, family="exponential", mission=100):
    project = project_with(data.replace(unit="hours"))
    project.data_choices["Test data"] = {"model.family": family}
    blocks = dict(zip(rc.System.parse(structure).names, values, strict=False))
    project.study().set(SYSTEM, {"structure": structure, "blocks": blocks, "mission": mission})
    return project.study()


def field(app, label):
    return next(
        widget for widget in [*app.text_input, *app.selectbox, *app.text_area] if widget.label == label
    )


def test_the_page_opens_on_example_4_and_shows_its_reduction():
    said = text_of(open_page("system", unfold=["How this was computed"]))
    assert "is 0.772, so 22.8% of systems fail. The weakest block is H (criticality 37.6%" in said
    assert "from 0.772 to 0.849" in said
    assert "1 - (1 - 0.7)(1 - 0.7)(1 - 0.7) = 0.973" in said
    assert r"0.95 \times 0.99 \times 0.973 \times 0.9375 \times 0.9 = 0.772121" in said


def test_fixed_reliabilities_have_no_mean_life():
    assert "a mean life has no meaning" in text_of(open_page("system", tab="Life and availability"))


@pytest.mark.parametrize("tab", TABS)
def test_every_tab_with_models_and_with_a_block_unfinished(tab):
    for values in ([FIT, LIFE, LIFE], [FIT]):
        said = text_of(open_page("system", study_of("series(A, standby(B, C))", *values).project, tab=tab))
        assert "nan" not in said.split()
        assert ("lower bound" if len(values) > 1 else 'Block "B" has no value') in said


def test_a_refused_value_leaves_the_system():
    app = rerun(field(open_page("system"), "Reliability").set_value("95"))
    assert 'Block "A": The reliability must be from 0 to 1, not 95.' in text_of(app)
    assert "is 0.772" in text_of(app)
    assert "is 0.406" in text_of(rerun(field(app, "Reliability").set_value("50%")))


def test_refused_text_stays_to_be_mended():
    app = rerun(field(open_page("system", tab="As text"), "The system as text").set_value("series(A, H"))
    assert "Position 12" in text_of(app)
    assert "is 0.772" in text_of(app)
    assert field(app, "The system as text").value == "series(A, H"
    assert "is 0.855" in text_of(rerun(field(app, "The system as text").set_value("series(A, H)")))


def test_a_pasted_table_starts_a_system():
    app = open_page("system", tab="Table of blocks")
    table = "Block, Reliability, MTBF, Maker\nPump, , 10000, Acme\nValve, 0.995,,"
    field(app, "Paste a table of blocks, with its headings").set_value(table)
    said = text_of(rerun(next(b for b in app.button if b.label == "Start a new system from it").click()))
    assert f"at 1,000 hours is {0.995 * math.exp(-0.1):.1f}," in said
    assert "Not used from the table: “Maker”" in said


def test_a_table_asks_about_its_commas_and_says_what_it_converted():
    app = open_page("system", tab="Table of blocks")
    field(app, "Paste a table of blocks, with its headings").set_value("Block\tMTBF (days)\nPump\t1,250")
    app = rerun(next(b for b in app.button if b.label == "Start a new system from it").click())
    said = text_of(rerun(next(b for b in app.button if b.label.endswith("is 1250")).click()))
    assert f"at 1,000 hours is {math.exp(-1000 / 30_000):.3f}" in said
    assert "converted from “days” to hours: multiplied by 24" in said


def test_a_block_follows_its_data():
    study = study_of("series(A, B, C)", FIT, FIT, FIT)
    assert "is 0.933 (90% lower bound: 0.906, exact)" in system.summary(system.solve(study)).answer
    study.project.update(DataSet("Test data", rc.LifeData.from_times([100, 500])))
    assert system.solve(study.project.study()).chances.working == pytest.approx(math.exp(-1))
    study.project.remove("Test data")
    assert "“Test data” is no longer open" in system.summary(system.solve(study.project.study())).answer


def test_a_test_with_no_failure_gives_only_a_bound():
    study = study_of("series(A, B)", FIT, FIT, data=rc.LifeData.from_times([], [500] * 10))
    assert f"is at least {0.1**0.04:.3f} (90% lower bound, exact)" in system.report_sections(study)[0].answer


def test_copies_of_a_tested_block_rest_on_its_one_test():
    study = study_of("A", RECORD)
    study.set(SYSTEM, act(system.stored_design(study), (), "copy_parallel")[0].to_json())
    assert system.solve(study).bound.lower == pytest.approx(1 - (1 - 0.1 ** (1 / 22)) ** 2)


def test_the_test_with_most_uncertainty_is_named():
    summary = system.summary(system.solve(study_of("series(A, B)", FIT, RECORD | {"passed": 3, "tested": 3})))
    assert "approximate" in summary.answer
    assert "Most of the uncertainty comes from the pass/fail test behind B" in summary.blocks[0].text


def test_a_record_typed_for_a_group_is_one_test_until_the_user_says_otherwise():
    app = open_page("system", study_of("series(A, B)").project)
    app.session_state["system:editor"].select(())
    app = rerun(field(rerun(app), "Given by").set_value("record"))
    for label in ("Number passed", "Number tested"):
        app = rerun(field(app, label).set_value("22"))
    assert f"lower bound: {0.1 ** (2 / 22):.3f}" in text_of(app)
    assert f"lower bound: {0.1 ** (1 / 22):.3f}" in text_of(rerun(app.checkbox[0].uncheck()))


def test_a_model_that_pools_groups_is_pointed_out():
    study = study_of("A", FIT, data=EXAMPLE_2.replace(group=["old"] * 25 + ["new"] * 25))
    assert any("One fit pools" in block.text for block in system.summary(system.solve(study)).blocks)


def test_a_dead_end_is_pointed_out():
    study = study_of("network(in -> A -> out, A <-> B)", LIFE, LIFE)
    assert "never depends on B" in system.summary(system.solve(study)).blocks[0].text


def test_availability_and_mean_life():
    block = {"kind": "mtbf", "mean": 1980, "repair": 20}
    study = study_of("parallel(A, B)", block, block)
    answer = system.over_time(system.solve(study), study).answer
    assert "Mean life (MTTF) is 2,970 hours" in answer
    assert "up 99.99% of the time" in answer


@pytest.mark.parametrize("template", TEMPLATES)
def test_the_report_has_every_template_with_its_diagram_and_working(template):
    study = Project().study()
    assert system.report_sections(study) == []
    study.set(SYSTEM, TEMPLATES[template].to_json())
    first, *_, working = system.report_sections(study)
    assert isinstance(first.blocks[0], Picture)
    assert template == "One block" or any(isinstance(block, Step) for block in working.blocks)


@pytest.mark.parametrize("mission", [1e-300, 1, 1e300])
@pytest.mark.parametrize("shape", [0.02, 3000])
def test_extreme_values_still_give_every_section(mission, shape):
    life = LIFE | {"shape": shape}
    study = study_of("series(parallel(A, B), standby(C, D))", FIT, life, life, FIT, mission=mission)
    for section in system.report_sections(study):
        assert "nan" not in section.answer
        assert "–" not in section.answer


@pytest.mark.parametrize(
    ("working", "failed", "written"),
    [(0.7721, None, "0.772"), (0.99987, None, "0.99987"), (1.0, 4e-15, "1 − 4×10⁻¹⁵"), (1.0, 0.0, "1")],
)
def test_a_reliability_never_rounds_to_one(working, failed, written):
    assert chance(working, failed) == written


@pytest.mark.parametrize(
    ("example", "source"),
    [("bulbs", "fit"), ("glass-capacitors", "use:several"), ("gaas-lasers", "use:degradation")],
)
def test_a_block_given_by_a_model_starts_from_the_one_that_suits_the_data(example, source):
    project = Project()
    project.add(project.example(example))
    app = rerun(field(open_page("system", project), "Given by").select("model"))
    assert project.study().get(SYSTEM)["blocks"]["A"]["source"] == source
    assert "no longer has" not in text_of(app)
