"""A lab test's life at a condition, on the pages that borrow it, in a link, and in the menu."""

import pytest
from pytest import approx

from reliability_core.cli import report
from reliability_core.life import formatting
from reliability_core.project import Project
from reliability_core.project.catalogue import PAGES
from reliability_core.project.choices.models import models_of
from reliability_core.project.choices.report import picked_pages
from reliability_core.project.choices.suited import own_page, suits
from reliability_core.project.choices.system import SYSTEM
from reliability_core.project.choices.table import CHOICES
from reliability_core.project.link import link_to, read_link
from reliability_core.views import system
from reliability_core.views.decisions import QUESTIONS
from reliability_core.views.scope import narrowed
from tests.shared_files import DATA

TESTS = {
    "glass-capacitors": ("accelerated", "use:several"),
    "voltage-steps": ("accelerated", "use:steps"),
    "gaas-lasers": ("degradation", "use:degradation"),
    "laminate-panels": ("fatigue", "use:fatigue"),
}


def opened(example):
    project = Project()
    project.open_example(example)
    return project.study()


def life_of(study):
    return next(m for m in models_of(study) if m.key == TESTS[study.data_set.example][1]).make()


def as_a_block(study, mission, unit):
    block = {"kind": "model", "data_set": study.data_set.name, "source": TESTS[study.data_set.example][1]}
    study.set(SYSTEM, {"structure": "A", "blocks": {"A": block}, "mission": mission, "unit": unit})
    return system.solve(study)


@pytest.mark.parametrize("example", TESTS)
def test_it_leads_to_its_own_page_and_reports_no_pooled_fit(example):
    study = opened(example)
    assert [own_page(study)] == picked_pages(study) == [PAGES[TESTS[example][0]]]


@pytest.mark.parametrize("example", TESTS)
def test_warranty_and_plans_start_on_it(example):
    study = opened(example)
    answers = {key: QUESTIONS[key].section(study).answer for key in ("warranty", "forecast", "plan")}
    b5 = formatting.number(life_of(study).b_life(5).value, 3)
    assert f"A warranty of {b5} {study.unit}" in answers["warranty"]
    # The test's own survivors are not in service.
    assert "units to be shipped" in answers["forecast"] and "running" not in answers["forecast"]


@pytest.mark.parametrize("example", TESTS)
def test_a_block_has_its_reliability_in_any_unit(example):
    study = opened(example)
    b10 = life_of(study).b_life(10).value
    unit, by = ("days", 24) if study.unit == "hours" else (study.unit, 1)
    assert as_a_block(study, b10 / by, unit).chances.working == approx(0.9, abs=1e-4)


def test_a_link_to_the_system_keeps_the_threshold():
    study = opened("gaas-lasers")
    before = as_a_block(study, 4000, "hours").chances.working
    study.set(CHOICES["degradation.threshold"], 8)
    after = system.solve(study).chances.working
    link = link_to(narrowed(PAGES["system"], study), "/system")
    assert system.solve(read_link(link.partition("project=")[2]).study()).chances.working == after < before


def test_a_guessed_stress_opens_the_answer_and_is_asked_for():
    study = opened("laminate-panels")
    section = QUESTIONS["warranty"].section(study)
    assert section.answer.startswith("At a guessed ")
    (ask,) = (ask for caution in section.leading for ask in caution.asks)
    study.set(ask.choice, 310)
    assert "guessed" not in QUESTIONS["warranty"].section(study).answer


@pytest.mark.parametrize(
    ("example", "grey"),
    [
        ("bulbs", {"groups", "repairs", "accelerated", "degradation", "fatigue"}),
        ("suppliers", {"repairs", "accelerated", "degradation", "fatigue"}),
        ("glass-capacitors", {"groups", "repairs", "degradation", "fatigue"}),
        ("laminate-panels", {"groups", "repairs", "degradation"}),
        ("gaas-lasers", {"plot", "compare", "bayes", "groups", "modes", "repairs", "accelerated", "fatigue"}),
    ],
)
def test_the_menu_knows_which_pages_need_other_data(example, grey):
    study = opened(example)
    assert {key for key, page in PAGES.items() if not suits(page, study)} == grey


@pytest.mark.parametrize(
    ("name", "kind", "heading"),
    [
        ("degradation_lumen_wide.csv", "readings", "Degradation"),
        ("fatigue_staircase_chart.xlsx", "staircase", "Fatigue"),
        ("regression_step_voltage.csv", "step_stress", "Accelerated life"),
    ],
)
def test_the_command_reports_on_it(name, kind, heading, tmp_path, capsys):
    file = DATA / "other-files" / name
    assert report.main([str(file), "-o", str(tmp_path), "--length=short", f"--kind={kind}"]) == 0
    assert f"  {heading}: " in capsys.readouterr().out
    assert f"{heading} analysis" in (tmp_path / f"{file.stem}.html").read_text(encoding="utf-8")
