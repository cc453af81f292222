"""Every refusal offers a way on, and names a row as its sheet does."""

import numpy as np
import pytest

import reliability_core as rc
from reliability_core.project import failures_at_zero
from reliability_core.project.catalogue import PAGES
from reliability_core.project.choices import accelerated
from reliability_core.project.file import project_bytes, read_project
from reliability_core.views.refusals import explained
from tests.pages_in_process import open_page, project_with, rerun, text_of

from .cases import opened
from .test_system import with_system

INF = np.inf


def labelled(widgets, words):
    return next(widget for widget in widgets if words in widget.label)


@pytest.mark.parametrize("page", ["plot", "compare", "modes", "decisions", "system", "report"])
def test_a_failure_at_zero_can_be_left_out_where_it_is_refused(page):
    project = opened("zero.csv")
    units = project.study().data.units
    if page == "system":
        with_system(project)
    app = open_page(page, project)
    assert "Row 1" not in text_of(app) and (page == "report" or "row 2 of the sheet" in text_of(app))
    app = rerun(labelled(app.button, "Leave it out").click())
    data = project.study().data
    assert (data.units, [row.row for row in data.source.left_out]) == (units - 1, [2])
    assert "failure at time 0" not in text_of(app)


def test_it_can_be_treated_as_failed_before_a_time():
    project = opened("zero.csv")
    app = rerun(labelled(open_page("plot", project).text_input, "failed before").input("-5"))
    assert "above 0" in app.error[0].value
    app = rerun(labelled(app.text_input, "failed before").input("24"))
    data = read_project(project_bytes(project)).study().data
    assert (data.lower[0], data.upper[0]) == (0, 24) and "fails by" in text_of(app)


@pytest.mark.parametrize(
    ("sheet", "where", "uppers", "in_the_reading"),
    [
        ("Rig 4\n\nHours,Status\n90,F\n0,S\n0,F\n70,F\n0,F", "rows 6 and 8", [90, INF, 2.5, 70, 2.5], True),
        ("Failures,Suspensions\n50,80\n0,90\n70,", "row 3", [50, 2.5, 70, INF, INF], True),
        ("Lower,Upper\n5,9\n0,0\n9,14", "row 3", [9, 2.5, 14], True),
        ("Hours;Status\n10,5;F\n0;F\n20,25;F", "row 3", [10.5, 2.5, 20.25], True),
        (
            "Installed,Failed on\n2020-01-01,2020-01-31\n2020-02-01,2020-02-01\n2020-03-01,2020-03-21",
            "row 3",
            [30, 2.5, 20],
            False,
        ),
    ],
)
def test_each_layout_is_mended_and_nothing_else_changes(sheet, where, uppers, in_the_reading):
    study = opened("sheet.csv", sheet.encode()).study()
    with pytest.raises(rc.FitError) as refused:
        rc.fit(study.data)
    assert f"({where} of the sheet)" in explained(study, refused.value)
    before = failures_at_zero.failed_before(study.data_set, 2.5)
    assert sorted(before.data.upper) == sorted(uppers)
    assert ("corrections" in before.upload.options) == in_the_reading
    assert in_the_reading or "failed before 2.5 days" in before.data.source.warnings[-1]
    without = failures_at_zero.left_out(study.data_set)
    assert sorted(without.data.upper) == sorted(time for time in uppers if time != 2.5)
    assert without.data.source.left_out


def test_data_with_no_file_is_mended_and_says_so():
    data_set = project_with(rc.LifeData([0, 5, 9], [0, 5, 9], [2, 1, 1])).study().data_set
    data = failures_at_zero.left_out(data_set).data
    assert (data.units, data.source.warnings) == (2, ("2 failures at time 0: left out.",))


@pytest.mark.parametrize("page", [key for key, page in PAGES.items() if page.uses_data])
def test_no_refusal_is_a_dead_end(page):
    app = open_page(page, project_with(rc.LifeData.from_times(suspensions=[500] * 4)))
    shown = list(app.main)
    refusals = [n for n, e in enumerate(shown) if e.type == "warning" and e.icon == ":material/info:"]
    assert refusals or page not in ("plot", "compare", "modes", "fatigue", "decisions")
    for n in refusals:
        assert {"page_link", "button"} & {element.type for element in shown[n + 1 : n + 4]}


def test_groups_can_be_given_their_stresses():
    times = [900, 1300, 1700, 2200, 300, 420, 610, 700]
    project = project_with(rc.LifeData.from_times(times, group=["Oven 1"] * 4 + ["Oven 2"] * 4, unit="hours"))
    project.study().set(accelerated.USE, 50)
    app = rerun(labelled(open_page("accelerated", project).text_input, "Oven 1").input("85"))
    assert "Type the stress of “Oven 2” above" in text_of(app)
    app = rerun(labelled(app.text_input, "Oven 2").input("125"))
    assert "At 50 °C, one unit in ten" in text_of(app) and "“Oven 1” at 85 °C" in text_of(app)
    in_a_column = rc.fit_accelerated(rc.LifeData.from_times(times, stress=[85] * 4 + [125] * 4))
    again = read_project(project_bytes(project)).study()
    assert accelerated.life_at_use(again).b_life(10).value == pytest.approx(
        in_a_column.at(50).b_life(10).value
    )
