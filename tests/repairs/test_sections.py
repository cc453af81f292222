"""What the Repairs page says of a log."""

import re

import numpy as np
import pytest

import reliability_core as rc
from reliability_core.inference.repairs.bursts import bursts_p_value
from reliability_core.project.choices import repairs as choices
from reliability_core.views import repairs
from reliability_core.views.blocks import Caution, Chart, Figures
from reliability_core.views.charts.static.features import untranslated
from tests.repairs.logs import CASES, reference_log, simulated_log, study_of
from tests.repairs.test_library import NIST, log_of
from tests.shared_files import DATA

MARKUP = "<b>$x$</b>"
LOGS = {
    **{name: lambda name=name: reference_log(name) for name in CASES},
    "late": lambda: reference_log("valve-seats", {"observed_from": 200}),
    "growth": lambda: NIST,
    "none": lambda: log_of("A e100; B e300"),
    "one": lambda: log_of("A f30"),
    "at 0": lambda: log_of("A f0 f4 f8 e9"),
    "never watched": lambda: log_of("A f1 f4 f8 e9; B s5 e5; C f2 e7"),
    "totals": lambda: rc.RepairLog([MARKUP, "B"], [100, 300], "failure", since=[0, 0], count=[30, 5]),
    "one total": lambda: rc.RepairLog("A", [100], "failure", since=[0], count=[3]),
    "unlike periods": lambda: rc.RepairLog(
        list("AABB"), [5, 9, 4, 8], "failure", since=[0, 5, 0, 4], count=[1, 4, 2, 3]
    ),
    "calendar": lambda: log_of(
        "A f10 f20 f30 e100; B e100", downtime=[9, 2, 3, None, None], unit="days", clock="log"
    ),
}


def words(section):
    parts = [section.answer, *(block.text for block in section.blocks if isinstance(block, Caution))]
    for block in section.blocks:
        if isinstance(block, Figures):
            parts += [block.caption, *(f"{item.value} {item.detail}" for item in block.items)]
    return " ".join(parts)


@pytest.mark.parametrize("sides", ["two", "lower", "upper"])
@pytest.mark.parametrize("name", LOGS)
def test_every_log_gets_an_answer_in_plain_words(name, sides):
    study = study_of(LOGS[name](), {"sides": sides, "repairs.target": 400, "repairs.repair_cost": 900})
    sections = repairs.report_sections(study)
    assert sections[0].answer
    for section in sections:
        assert not re.search(r"\bnan\b|\binf\b|None|fixed=| – ", words(section))
        for chart in (block for block in section.blocks if isinstance(block, Chart)):
            assert not untranslated(chart.figure) and MARKUP not in chart.figure.to_json()


@pytest.mark.parametrize(
    ("name", "opening"),
    [
        (
            "halfbeak-diesel",
            "It is getting worse: failures are coming faster (Lewis–Robinson test, p < 0.0001)",
        ),
        ("valve-seats", "It may be getting worse (Laplace test, p = 0.017), but failures in bursts"),
        ("aircraft-air-conditioners", "No trend is shown (Laplace test, p = 0.39)"),
        ("growth-grouped-counts", "It is getting better"),
        ("totals", "The log has only totals"),
        ("none", "No machine has failed. The MTBF per machine over the log is at least 134"),
    ],
)
def test_the_headline(name, opening):
    assert repairs.summary(study_of(LOGS[name]())).answer.startswith(opening)


def test_short_windows_at_different_ages_do_not_prove_wear():
    log = simulated_log(np.random.default_rng(1), [(age, age + 20) for age in range(50, 1000, 50)], 3, 150)
    assert "cannot tell age from other differences" in repairs.summary(study_of(log)).answer


def test_a_rejected_power_law_stands_beside_all_that_comes_from_it():
    study = study_of(reference_log("halfbeak-diesel"), {"repairs.further": 1, "repairs.target": 0.05})
    study.set(choices.REPAIR_COST, 1)
    study.set(choices.OVERHAUL_COST, 20)
    parts = (repairs.summary, repairs.power_law, repairs.growth, repairs.ahead, repairs.overhaul)
    assert all("does not describe this log" in part(study).leading[0].text for part in parts)
    assert re.search(r"Expect 7.9 failures .* 3 to 13\)", repairs.ahead(study).answer)
    assert "every 13.1 " in repairs.overhaul(study).answer
    assert "the gaps have a trend" in repairs.bridge(study).answer


def test_the_worst_machine_is_named_only_beyond_chance():
    named, unnamed = (
        repairs.machines(study_of(reference_log(name), {"confidence": 95})).answer
        for name in ("aircraft-air-conditioners", "valve-seats")
    )
    assert named.startswith("A3 is worse than the others: it had 10 failures against 3.15 expected (p = 0.02")
    assert unnamed.startswith("No machine is shown to be worse than the others. The nearest is E409")


def test_a_target_is_judged_by_the_one_sided_bound():
    met, missed = (repairs.growth(study_of(NIST, {"repairs.target": target})) for target in (150, 160))
    assert (met.verdict, missed.verdict) == ("good", "open") and "lower bound is 153 " in missed.answer


@pytest.mark.parametrize("name", ["valve-seats", "growth-grouped-counts", "totals", "calendar", "none"])
def test_in_a_notebook(name):
    log = LOGS[name]()
    fit = rc.fit_power_law(log, fixed={"shape": 1} if name in ("totals", "none") else None)
    assert log.summary().failures.sum() == log.failures and list(fit.summary().index) == [
        "shape",
        "scale",
        "MTBF",
    ]
    for result in (log, fit, *([rc.compare_machines(log)] if log.failures and len(log.names) > 1 else [])):
        assert result.plot().data and "<table" in result._repr_html_() and MARKUP not in result._repr_html_()
    if name == "valve-seats":
        assert fit.plot().to_json() == repairs.summary(study_of(log)).blocks[0].figure.to_json()


def test_a_worse_machine_and_a_forecast_are_cautioned_where_failures_come_in_bursts():
    others = [(name, age, "failure") for name in "BCD" for age in (300, 700)]
    ends = [(name, 1000, "end") for name in "ABCD"]
    bursts, singly = (
        study_of(rc.RepairLog(*zip(*[("A", age, "failure") for age in ages], *others, *ends, strict=True)))
        for ages in ([*range(200, 207), *range(800, 807)], range(60, 900, 60))
    )
    assert all(repairs.machines(study).answer.startswith("A is worse") for study in (bursts, singly))
    assert "come in bursts" in repairs.machines(bursts).leading[0].text
    assert "come in bursts" in words(repairs.ahead(bursts))
    assert "come in bursts" not in words(repairs.machines(singly)) + words(repairs.ahead(singly))


def test_the_p_value_of_bursts_is_near_a_simulation_of_greenwoods_statistic():
    ages = np.array([3, 5, 6, 30, 31, 33, 70, 71, 72, 95])
    spacings = np.random.default_rng(1).dirichlet(np.ones(11), 50_000)
    simulated = np.mean((spacings**2).sum(axis=1) >= np.sum((np.diff([0, *ages, 100]) / 100) ** 2))
    log = rc.RepairLog("A", [*ages, 100], ["failure"] * 10 + ["end"])
    assert bursts_p_value(log, 1.0) == pytest.approx(simulated, abs=0.01)


def growth_test(confidence):
    log = rc.read_repair_log(DATA / "other-files" / "repairs_growth_test.txt")
    return study_of(log, {"confidence": confidence})


def test_a_trend_that_the_headline_shows_fails_the_gaps_too():
    study = growth_test(90)
    assert repairs.summary(study).answer.startswith("It is getting better")
    assert "the gaps have a trend" in repairs.bridge(study).answer


def test_no_trend_is_not_said_alone_where_another_test_finds_one():
    section = repairs.summary(growth_test(95))
    assert section.answer.startswith("No trend is shown")
    assert re.match(r"The tests disagree: .* improving .* is 162 hours", section.leading[0].text)


def test_the_other_two_answers_stand_beside_the_first():
    study = study_of(reference_log("halfbeak-diesel"), {"repairs.further": 1})
    (forecast,) = repairs.other_answers(study).blocks
    assert re.match(r"Expect 7.9 failures .* 3 to 13\). That is in doubt", forecast.text)
    study = study_of(reference_log("aircraft-air-conditioners"), {"confidence": 95})
    assert repairs.other_answers(study).blocks[0].text == "The worst machine is A3."


def test_a_target_met_by_a_worsening_machine_holds_only_for_now():
    worsening = repairs.growth(study_of(reference_log("halfbeak-diesel"), {"repairs.target": 0.05}))
    assert worsening.verdict == "good" and "only for now" in words(worsening)
    assert "only for now" not in words(repairs.growth(study_of(NIST, {"repairs.target": 150})))
