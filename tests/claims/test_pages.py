import pytest

import reliability_core as rc
from reliability_core.cli.report import main
from reliability_core.project.choices import usage
from reliability_core.project.choices.current_model import FAMILY
from reliability_core.project.choices.decisions import forecast, warranty
from reliability_core.project.file import project_bytes
from tests.pages_in_process import open_page, project_with, text_of

from .support import SALES_AND_RETURNS, reopened


@pytest.fixture
def project():
    project = project_with(rc.read_life_data(SALES_AND_RETURNS, as_of="2010-12-01"))
    project.study().set(usage.SCALE, "usage")
    return project


def give_usage(study):
    for choice, value in ((FAMILY, "lognormal"), (usage.MEDIAN, 11_849), (usage.SPREAD, 0.085)):
        study.set(choice, value)


def test_nothing_shows_without_a_mileage():
    app = open_page("plot", project_with(rc.LifeData.from_times([4, 6, 9], [12], unit="months")))
    assert not any(usage.SCALE.key in (group.key or "") for group in app.get("button_group"))


def test_usage_is_asked_for_and_then_saved(project):
    assert "Give the yearly usage" in text_of(open_page("plot", project))
    give_usage(project.study())
    for opened in reopened(project):
        text = text_of(open_page("plot", opened))
        # exp(10.424 − 1.2816 × 1.087) is 8,360.
        assert "One unit in ten fails by 8,360 miles" in text and "10.42" in text and "1.087" in text


def test_the_reports_have_the_plot_and_the_forecast(project, tmp_path):
    give_usage(study := project.study())
    study.set(warranty.OFFERED, 730)
    study.set(forecast.USAGE_LIMIT, 20_000)
    (file := tmp_path / "cars.weibull.json").write_bytes(project_bytes(project))
    assert main([str(file), "-o", str(tmp_path)]) == 0
    report = next(tmp_path.glob("*.html")).read_text(encoding="utf-8")
    assert "8,360 miles" in report and "within a warranty of 730 days or 20,000 miles" in report
    assert main([str(file), "-o", str(tmp_path / "cars.docx"), "--length", "full"]) == 0


def test_a_decision_in_time_says_that_the_claims_have_no_dates(project):
    assert "The claims have no dates" in text_of(open_page("decisions", project))
