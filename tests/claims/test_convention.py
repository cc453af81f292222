"""ReliaSoft's published example gives β 2.4928 and η 6.6951. The interval figures are scipy's."""

import pytest

import reliability_core as rc
from reliability_core.project import DataSet, Project, Upload
from reliability_core.project.choices.decisions.forecast import PERIOD
from tests.pages_in_process import open_page, rerun, text_of
from tests.shared_files import DATA

from .support import reopened

FILE = DATA / "cases" / "returns-september.csv"


@pytest.mark.parametrize(
    ("reading", "shape", "scale", "returns"),
    [(None, 1.3937, 15.35, 15.4), ("interval", 1.3937, 15.35, 15.4), ("period_end", 2.4928, 6.695, 28.6)],
)
def test_both_readings(reading, shape, scale, returns):
    fit = rc.fit(rc.read_life_data(FILE, returns_at=reading, strict=True))
    assert fit.parameters == pytest.approx({"shape": shape, "scale": scale}, rel=3e-4)
    assert rc.forecast_failures(fit, periods=1).total.value == pytest.approx(returns, abs=0.05)


def test_the_switch_is_explained_and_saved():
    project = Project()
    project.add(DataSet("Returns", rc.read_life_data(FILE), Upload(FILE.name, FILE.read_bytes())))
    assert "2.49 in place of 1.39, and 28.6 failures in the next period in place of 15.4" in text_of(
        open_page("plot", project)
    )
    switch = next(r for r in open_page("data", project).radio if r.label == "A return failed")
    rerun(switch.set_value("period_end"))
    for opened in reopened(project):
        assert opened.study().get(PERIOD) == 1
        assert "β of 1.39 in place of 2.49" in text_of(open_page("decisions", opened, tab="Returns forecast"))
