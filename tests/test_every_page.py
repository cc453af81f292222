"""Every page and tab, with every kind of data, gives a result or a helpful message."""

import base64
import json
import re

import numpy as np
import pytest

import reliability_core as rc
from reliability_core.project import Project
from reliability_core.project.catalogue import PAGES
from reliability_core.views import sampling
from tests.pages_in_process import open_page, project_with, rerun, text_of
from tests.shared_files import READ_WITH_NO_QUESTION, lab_file

LIVES = np.array([52.0, 71, 89, 108, 130, 149, 167, 186])
COLUMNS = {
    "group": ["A", "B"] * 4,
    "mode": ["wear", "wear", "crack", "crack"] * 2,
    "stress": [120] * 4 + [80] * 4,
}
AWKWARD = {
    "no failure": rc.LifeData(LIVES, [None] * 8, **COLUMNS),
    "one failure": rc.LifeData(LIVES, [52] + [None] * 7, **COLUMNS),
    "one unit": rc.LifeData.from_times([40]),
    "two failures": rc.LifeData.from_times([40, 900]),
    "all ties": rc.LifeData([100] * 8, [100] * 8, **COLUMNS),
    "nearly tied": rc.LifeData.from_times([1000.01, 1000.02, 1000.03], [600] * 5),
    "a failure at 0": rc.LifeData.from_times([0, 10, 25, 31], [40]),
    "only suspended at 0": rc.LifeData.from_times(suspensions=[0, 0]),
    "intervals only": rc.LifeData(LIVES - 52, LIVES, **COLUMNS),
    "all failed by the first check": rc.LifeData([0, 0], [10, 20], [3, 4]),
    "tiny times": rc.LifeData(LIVES * 1e-12, LIVES * 1e-12, **COLUMNS),
    "huge times and counts": rc.LifeData(LIVES * 1e12, [*LIVES[:7] * 1e12, None], [10**9] * 8, **COLUMNS),
    "truncated": rc.LifeData(LIVES, [*LIVES[:7], None], truncated_below=LIVES / 3, **COLUMNS),
}
# The others show the same whatever lives are loaded, but for one table, which is swept below.
USING_DATA = [key for key, page in PAGES.items() if page.uses_data and page.takes(Project().study())]
LEAKS = re.compile(r"\b(nan|NaN|inf|Traceback|np\.\w+)\b|(?<=[a-z:=] )None\b|  None  |[\a\x08\f\v]")


def has_points(trace):
    values = trace.get("y", trace.get("z", []))
    if isinstance(values, dict):
        return np.isfinite(np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"])).any()
    return any(value is not None for value in values)


def check(app, place):
    text = text_of(app)
    assert not LEAKS.search(text), f"{place}: {LEAKS.search(text)} in {text}"
    said = [app.main.get(kind) for kind in ("markdown", "success", "info", "warning", "error", "iframe")]
    assert sum(map(len, said)), f"{place} says nothing"
    for chart in app.get("plotly_chart"):
        assert any(map(has_points, json.loads(chart.proto.spec)["data"])), (
            f"{place}: {chart.proto.alt} is empty"
        )


def check_estimators(study):
    """A table for a complete sample of two or more different times, and a refusal for anything else."""
    data = study.data
    if not (data.is_complete and len(set(data.lower[data.count > 0])) > 1):
        with pytest.raises(rc.FitError):
            sampling.estimators_on_data(study)
        return
    table = sampling.estimators_on_data(study).blocks[0].frame.set_index("Estimator")
    assert np.isfinite(table.iloc[:, :-1]).all(axis=None)
    # With its shape unknown, the Weibull has no unbiased estimate of reliability.
    assert table.iloc[:, -1].drop("Unbiased forms", errors="ignore").between(0, 1).all()
    assert len(table) >= 5


def sweep(data):
    project = project_with(data)
    check_estimators(project.study())
    for key in USING_DATA:
        app = open_page(key, project, unfold=["How this was computed"])
        check(app, key)
        for tab in [tab.label for tab in app.tabs][1:]:
            app.session_state[f"tabs:{key}"] = tab
            check(rerun(app), f"{key}, {tab}")
            assert len(next(shown for shown in app.tabs if shown.label == tab).children), (
                f"{key}, {tab} is empty"
            )


@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_data(kind):
    sweep(AWKWARD[kind])


@pytest.mark.parametrize("name", READ_WITH_NO_QUESTION)
def test_lab_file(name):
    sweep(rc.read_life_data(lab_file(name)))
