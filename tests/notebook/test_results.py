"""summary(), plot() and the table that a result shows."""

import html
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from pytest import approx
from scipy import stats

import reliability_core as rc
from reliability_core.project.choices import accelerated, current_model, modes
from reliability_core.project.study import CONFIDENCE, SIDES
from reliability_core.views.blocks import Chart
from reliability_core.views.by_page import view_of
from reliability_core.views.report.standard import standard_study
from tests.notebook.results import DATA, LABELLED, MAKERS, MARKUP, MIXED, STRESSED, TIMES, result
from tests.shared_files import ROOT


@pytest.mark.parametrize("name", MAKERS)
def test_each_result_shows_itself_and_can_then_be_pickled(name):
    found = result(name)
    frame, figure, shown = found.summary(), found.plot(), found._repr_html_()
    assert isinstance(frame, pd.DataFrame) and len(frame)
    assert isinstance(figure, go.Figure) and (figure.data or figure.layout.images)
    assert "<table" in shown and "nan" not in shown.lower().split("</style>")[1]
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(found)).summary(), frame)


def test_the_other_results_can_be_pickled():
    fit, system = result("fit"), result("system")
    blocks = {"A": fit, "B": rc.PassFail(9, 10), "C": 0.9}
    for found in (
        system.lower_bound(blocks, 200),
        system.importance(blocks, 200),
        rc.check_requirement(fit, life=100),
        rc.b_life_test(fit, value=100),
        rc.plotting_positions(DATA),
        rc.forecast_failures(fit, periods=2, period=100),
        rc.warranty_period(fit, percent=5),
        rc.replacement_age(fit, planned_cost=1, failure_cost=10),
        rc.demonstration_plan(reliability=0.9),
    ):
        assert repr(pickle.loads(pickle.dumps(found))) == repr(found)


def test_a_summary_against_the_chi_square_bounds():
    total, failures = sum(TIMES[:13]) + 3 * TIMES[12], 13
    fit = rc.fit(rc.LifeData.from_times(TIMES[:13], [TIMES[12]] * 3, unit="hours"), "exponential")
    frame = fit.summary(percent=5, confidence=0.8)
    assert list(frame.index) == ["mean", "B5 life"] and set(frame.unit) == {"hours"}
    mean = np.array([total / failures, *(2 * total / stats.chi2.ppf([0.9, 0.1], 2 * failures))])
    assert frame[["estimate", "lower", "upper"]].to_numpy() == approx(np.outer([1, -np.log(0.95)], mean))
    assert fit.summary(sides="lower").upper.isna().all()
    assert set(fit.summary(bounds="fisher").method) == {"fisher"}


def test_with_no_failure_there_is_no_estimate():
    frame = result("no failure").summary(sides="lower")
    assert frame.estimate.dropna().to_dict() == {"shape": 2}
    assert frame.lower["scale"] == approx((10 * 500**2 / np.log(10)) ** 0.5)


@pytest.mark.parametrize(
    ("page", "data", "choices", "draw"),
    [
        ("plot", DATA, {}, lambda: result("fit").plot()),
        (
            "plot",
            DATA,
            {CONFIDENCE: 95, SIDES: "lower", current_model.PERCENT: 1},
            lambda: result("fit").plot(percent=1, confidence=0.95, sides="lower"),
        ),
        (
            "plot",
            DATA,
            {current_model.LINE: "rrx", current_model.RANK_FORMULA: "mean"},
            lambda: result("regression").plot(),
        ),
        ("compare", DATA, {}, lambda: result("constant rate").plot()),
        ("groups", LABELLED, {current_model.FAMILY: "lognormal"}, lambda: result("groups").plot()),
        ("modes", LABELLED, {}, lambda: result("modes").plot()),
        ("modes", MIXED, {modes.VIEW: "weibull"}, lambda: result("mixture").plot()),
        ("accelerated", STRESSED, {accelerated.USE: 86}, lambda: result("accelerated").plot(use=30)),
    ],
)
def test_the_figure_is_the_dashboards(page, data, choices, draw):
    study = standard_study(data)
    for choice, value in choices.items():
        study.set(choice, value)
    lead = view_of(page).report_sections(study)[0]
    assert draw().to_json() == next(b for b in lead.blocks if isinstance(b, Chart)).figure.to_json()


def test_a_fixed_parameter_is_called_weibayes_only_when_it_is_a_weibulls_shape():
    assert "Weibayes" in result("no failure")._repr_html_()
    for name in ("known scale", "known gamma shape"):
        shown = result(name)._repr_html_() + result(name).plot().to_json()
        assert "Weibayes" not in shown and "as certain" in shown


@pytest.mark.parametrize("name", ["groups", "modes"])
def test_labels_stay_text(name):
    shown = result(name)._repr_html_()
    assert html.escape(MARKUP) in shown and "<script" not in shown + result(name).plot().to_json()


def test_what_undermines_a_fit_is_shown_with_it(tmp_path):
    assert "pools the data" in rc.fit(STRESSED)._repr_html_()
    assert "Only 2 failures" in rc.fit(rc.LifeData.from_times([3, 9]))._repr_html_()
    assert "No second population" in result("no mixture")._repr_html_()
    (path := tmp_path / "lab.csv").write_text("Hours\n" + "\n".join(map(str, [*TIMES[:6], *[1000] * 8])))
    with pytest.warns(rc.DataWarning):
        data = rc.read_life_data(path)
    for found in (rc.fit(data), rc.posterior(data), rc.survival_curve(data), rc.exponential_vs_weibull(data)):
        assert html.escape(data.source.doubts[0]) in found._repr_html_()


def test_the_life_at_use_stress_joins_the_parameters():
    model = result("accelerated")
    assert list(model.summary().index) == ["shape", "activation_energy", "intercept"]
    frame = model.summary(use=86, unit="°F").estimate
    scale = np.exp(frame["intercept"] + frame["activation_energy"] / (8.617333262e-5 * 303.15))
    assert frame["B10 life"] == approx(stats.weibull_min(frame["shape"], scale=scale).ppf(0.1))
    assert any("a guessed" in trace.name for trace in model.plot().data)


def test_a_group_with_no_fit_keeps_its_row():
    frame = result("a group with no fit").summary()
    assert frame.failures.to_dict() == {"old": 13, "new": 0}
    assert np.isnan(frame.loc["new", "B10 life"]) and frame.reason["new"] == "No unit has failed."


def test_a_system_with_and_without_its_values():
    system = result("system")
    assert system.summary().single_point.to_dict() == {"A": True, "B": False, "C": False}
    frame = system.summary({"A": 0.9, "B": 0.8, "C": 0.5})
    assert frame.reliability["(system)"] == approx(0.81) and frame.birnbaum["B"] == approx(0.45)
    tested = rc.System.parse("A").summary({"A": rc.PassFail(10, 10)}, confidence=0.8)
    assert tested.lower["(system)"] == approx(0.2**0.1)


def test_a_systems_curve():
    blocks = dict.fromkeys("ABC", rc.Exponential(1e7))
    line = result("system").plot(blocks).data[0]
    one = np.exp(-line.x / 1e7)
    assert line.y == approx(one * (1 - (1 - one) ** 2)) and line.y.min() < 0.05
    with pytest.raises(rc.DataError, match="Give a time"):
        result("system").plot(blocks | {"A": 0.9})
    assert result("system").plot(dict.fromkeys("ABC", 0.9)).layout.images


def test_importing_the_package_loads_nothing_that_draws():
    code = "import sys; from reliability_core import *\n"
    code += "print({'streamlit', 'plotly', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"
