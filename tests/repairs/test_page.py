"""A repair log in the dashboard: from upload to an answer, and on every other page."""

import pytest

import reliability_core as rc
from reliability_core.project import Project
from reliability_core.project.catalogue import PAGES
from reliability_core.project.choices import groups, plot
from reliability_core.project.choices.other_data import other_sets
from reliability_core.project.choices.report import INCLUDE, picked_pages
from reliability_core.project.kinds import LIVES, REPAIRS
from tests.pages_in_process import open_page, project_with, rerun, text_of
from tests.reading.test_page import in_use, labelled, on_tab, upload
from tests.reading.test_page_answers import click, enter
from tests.shared_files import DATA
from tests.test_every_page import check

AS_A_LOG = "Read it as a repair log"
# What each must be asked, and its failures and machines as counted in the file.
FILES = {
    "other-files/repairs_truck_meters.xlsx": ([], 23, 6),
    "other-files/repairs_work_orders.csv": ([AS_A_LOG], 26, 5),
    "other-files/repairs_growth_test.txt": ([AS_A_LOG], 14, 1),
    "cases/work-orders.xlsx": (["it is a repeat", "start of that year", "end of that year"], 73, 6),
    "hard-files/made/breakdown_log.xlsx": ([AS_A_LOG, "start of that year", "end of that year"], 8, 3),
    "hard-files/made/failures_per_machine.csv": ([AS_A_LOG], 89, 6),
    "hard-files/made/growth_test.csv": ([AS_A_LOG, "last failure"], 10, 1),
    "hard-files/made/times_between_failures.csv": ([AS_A_LOG, "last failure"], 71, 1),
}
GAPS = b"Hours between failures\n410\n95\n230\n"


def example(key):
    project = Project()
    project.open_example(key)
    return project


def every_tab(project):
    app = open_page("repairs", project, unfold=["How this was computed", "The best age for an overhaul"])
    check(app, "repairs")
    for tab in [tab.label for tab in app.tabs][1:]:
        app.session_state["tabs:repairs"] = tab
        check(rerun(app), tab)
    return app


@pytest.mark.parametrize("name", FILES)
def test_from_upload_to_an_answer(name):
    answers, failures, machines = FILES[name]
    app = upload(open_page("data"), (DATA / name).read_bytes(), name.rpartition("/")[2])
    for answer in answers:
        assert not app.session_state["project"].data_sets
        click(app, answer)
    assert labelled(app.button, "Go to Repairs")
    text = text_of(every_tab(app.session_state["project"]))
    assert f"{failures} failures on {machines} machine" in text and "MTBF" in text


@pytest.mark.parametrize(
    "log",
    [
        rc.RepairLog(["A", "B"], [10, 20], "end"),
        rc.RepairLog("A", [5], "failure"),
        rc.RepairLog("A", [0, 0, 7, 9], ["failure"] * 3 + ["end"]),
        rc.RepairLog("A", [10, 20, 30], "failure", since=[0, 10, 20], count=[4, 0, 1]),
    ],
    ids=["no failure", "one failure", "failures at 0", "counts"],
)
def test_awkward_logs(log):
    project = project_with(log)
    every_tab(project)
    for page in ("data", "report"):
        check(open_page(page, project), page)


def test_the_end_is_typed_and_the_kind_is_switched_either_way():
    app = click(upload(open_page("data"), GAPS), AS_A_LOG)
    assert "Give end as a number" in text_of(enter(app.text_input, "Or another end", "soon"))
    enter(app.text_input, "Or another end", "800")
    assert in_use(app).data.age.tolist() == [410, 505, 735, 800]
    enter(click(app, "Change how it is read").text_input, "The log ends", "900")
    assert in_use(app).data.last_age == 900
    enter(app.selectbox, "Read it as", "lives")
    click(click(app, "Answer that"), "each row is the life")
    assert in_use(app).life_data.lower.tolist() == [410, 95, 230]
    click(click(app, "Undo"), "Undo")
    assert in_use(app).data.last_age == 900


@pytest.mark.parametrize("tab", ["How it was read", "Correct or leave out", "Cleaned table", "Settings"])
def test_the_data_pages_tabs(tab):
    app = on_tab(upload(open_page("data"), (DATA / next(iter(FILES))).read_bytes(), "trucks.xlsx"), tab)
    assert len(next(shown for shown in app.tabs if shown.label == tab).children)
    assert "this analysis needs" not in text_of(app)


def test_a_newer_log_is_asked_for_its_end_and_says_what_changed():
    app = click(upload(open_page("data"), GAPS), AS_A_LOG)
    enter(app.text_input, "Or another end", "800")
    rerun(labelled(app.file_uploader, "Replace the data").upload("newer.csv", GAPS + b"100\n20\n"))
    assert "When does the log end?" in text_of(app) and in_use(app).data.failures == 3
    text = text_of(enter(app.text_input, "Or another end", "1000"))
    assert "now 5 failures on 1 machine, where there were 3 failures" in text and "shape β" in text


@pytest.mark.parametrize(
    "key", [key for key, page in PAGES.items() if page.uses_data and LIVES in page.kinds]
)
def test_no_page_of_lives_fits_a_log(key):
    app = open_page(key, example("halfbeak"))
    assert "is a repair log, and this page needs life data" in text_of(app)
    assert not app.get("plotly_chart") and labelled(app.button, "Go to the Repairs page")


@pytest.mark.parametrize(("key", "tab"), [("system", None), ("examples", None), ("sampling", "Estimators")])
def test_pages_that_need_no_data_work_beside_a_log(key, tab):
    app = open_page(key, example("halfbeak"), tab=tab)
    assert app.tabs or key == "examples"
    assert ("is a repair log" in text_of(app)) == bool(tab)


def test_a_log_is_no_overlay_prior_group_or_chapter():
    project = example("halfbeak")
    log, lives = project.study(), project.open_example("bulbs")
    study = project.study()
    for choice in (plot.OVERLAYS, groups.DATA_SETS):
        study.set(choice, [log.data_set.name])
    assert plot.overlaid_sets(study) == groups.chosen_sets(study) == other_sets(study) == []
    for each, other in ((log, "plot"), (study, "repairs")):
        each.set(INCLUDE[other], True)
        assert other not in [page.key for page in picked_pages(each)]
    for key in ("data", "plot", "groups", "bayes", "decisions", "report"):
        check(open_page(key, project), key)
    assert lives.kind is LIVES


def test_with_lives_or_nothing_the_page_has_its_example():
    assert "48 failures on 41 machines" in text_of(open_page("repairs"))
    app = open_page("repairs", example("bulbs"))
    assert "is life data, and this page needs a repair log" in text_of(app)
    assert in_use(click(app, "Open the example")).kind is REPAIRS


def test_one_click_opens_the_gaps_as_lives():
    log = rc.RepairLog("seal", [100, 250, 330, 480, 500], ["failure"] * 4 + ["end"])
    app = click(open_page("repairs", project_with(log, "Seal"), tab="As lives"), "Open the gaps")
    assert in_use(app).life_data.lower.tolist() == [100, 150, 80, 150, 20]
    assert app.title[0].value == "Weibull plot"


def test_gaps_with_a_trend_carry_that_to_the_plot():
    app = click(open_page("repairs", example("halfbeak"), tab="As lives"), "all the same")
    assert "they need no trend" in text_of(app)
