"""The short report: what it says, who gets it, and how it prints."""

import re
import shutil
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import docx
import numpy as np
import pytest

import reliability_core as rc
from reliability_core.cli import main
from reliability_core.project import DataSet, Project
from reliability_core.project.built_in import find_example
from reliability_core.project.catalogue import PAGES
from reliability_core.project.choices.current_model import REQUIRED_LIFE
from reliability_core.project.choices.report import INCLUDE, LENGTH
from reliability_core.project.choices.system import SYSTEM
from reliability_core.project.choices.table import CHOICES
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.link import read_link
from reliability_core.views.blocks import Caution, Section
from reliability_core.views.report.contents import Chapter, gather
from reliability_core.views.report.outline import outline
from reliability_core.views.report.page import report_html
from tests.pages_in_process import open_page, project_with
from tests.released.test_saved_work import LINKS, PROJECT
from tests.report.reading_back import Page
from tests.report.test_browser import LETTER_PAGE, OVERRUNNING
from tests.report.test_header import picture, with_header
from tests.shared_files import ROOT

APPENDIX = "Appendix: how this was computed"


@pytest.fixture
def three(tmp_path):
    return Path(shutil.copy(ROOT / "tests/data/cases/three.csv", tmp_path))


@pytest.fixture(scope="module")
def unscripted(chromium):
    with chromium.new_context(offline=True, java_script_enabled=False) as context:
        page = context.new_page()
        page.emulate_media(media="print")
        yield page


def text_of(file):
    return Page(file.read_text(encoding="utf-8")).text


def printed_pages(page):
    return max(len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) for paper in ("A4", "Letter"))


def bottom_of(locator):
    box = locator.first.bounding_box()
    return box["y"] + box["height"]


def alone(study, key):
    for each, choice in INCLUDE.items():
        study.set(choice, each == key)
    return study


def previewed(project):
    return Page(open_page("report", project).get("iframe")[0].proto.srcdoc).text


def test_the_page_gives_a_new_project_the_short_report_and_an_old_one_the_full():
    assert APPENDIX not in previewed(Project())
    (packed,) = parse_qs(urlsplit(LINKS["narrowed"]).query)["project"]
    assert read_link(packed).study().get(LENGTH) == "full"
    old = read_project(project_bytes(read_project(PROJECT)))
    assert old.study().get(LENGTH) == "full"
    new = Project()
    new.study().set(LENGTH, "full")
    assert APPENDIX in previewed(new)


def test_write_report_takes_a_length(three):
    data, file = rc.read_life_data(three), three.with_suffix(".html")
    rc.write_report(data, file, length="short")
    assert APPENDIX not in text_of(file) and "8 units: 3 failed, 5 still running" in text_of(file)
    with pytest.raises(rc.DataError, match="Length must be"):
        rc.write_report(data, file, length="brief")


@pytest.mark.parametrize(
    ("chosen", "flags", "is_full"),
    [(None, [], True), ("short", [], False), ("short", ["--length=full"], True)],
)
def test_the_command_is_full_unless_told(chosen, flags, is_full, tmp_path):
    study = alone(Project().study(), "plot")
    study.set(LENGTH, chosen)
    (file := tmp_path / "p.weibull.json").write_bytes(project_bytes(study.project))
    assert main(["report", str(file), "-o", str(tmp_path), *flags]) == 0
    assert (APPENDIX in text_of(tmp_path / "p.html")) == is_full


def test_the_analysis_that_takes_stress_levels_apart_comes_first():
    project = Project()
    project.open_example("accelerated")
    keys = [part.key for part in outline(gather(project.study(), length="short"))]
    assert keys == ["accelerated", "data", "plot", "compare", "methods"]


def test_a_question_that_has_no_answer_is_mentioned():
    report = gather(alone(Project().study(), "decisions"), length="short")
    (chapter,) = report.chapters
    refused = Section("Burn-in", blocks=[Caution("It needs a model.")])
    report.chapters[0] = Chapter(chapter.page, [*chapter.sections, refused])
    assert Caution("Burn-in: It needs a model.") in outline(report)[0].items


def test_three_failures_print_on_two_pages_with_their_charts(three, unscripted):
    assert main(["report", str(three), "-o", str(three.parent), "--length", "short"]) == 0
    file = three.with_suffix(".html")
    assert file.stat().st_size < 1_000_000
    unscripted.goto(file.as_uri())
    assert printed_pages(unscripted) <= 2
    charts = unscripted.locator(".chart img").all()
    assert [chart.evaluate("image => image.naturalWidth") for chart in charts] == [670, 670]
    assert "Time (hours)" in Page(unscripted.content()).drawn_text
    # The shape and scale are those of scipy.stats.weibull_min.fit on this censored data.
    for words in ("8 units: 3 failed", "Life: “Hours” (column A)", "Only 3 failures", "2.376", "1,362"):
        assert bottom_of(unscripted.get_by_text(words)) < LETTER_PAGE, words


def test_a_requirement_and_a_header_leave_the_figures_on_page_one(three, unscripted):
    study = with_header(project_with(rc.read_life_data(three)).study())
    study.set(CHOICES["requirement.life"], 200)
    unscripted.set_content(report_html(gather(study, length="short")))
    for part in (".answer.open", ".chart", ".headline"):
        assert bottom_of(unscripted.locator(part)) < LETTER_PAGE, part


def test_the_full_report_shows_its_charts_with_scripts_off(unscripted):
    unscripted.set_content(report_html(gather(alone(Project().study(), "plot"))))
    widths = [
        chart.locator("img").evaluate("i => i.naturalWidth") for chart in unscripted.locator(".chart").all()
    ]
    assert len(widths) > 1 and set(widths) == {670}


def assert_three_pages_at_most(study, key, page):
    report = gather(with_header(alone(study, key)), length="short")
    assert not report.chapters[0].refusal
    page.set_content(html := report_html(report))
    assert len(html.encode()) < 1_000_000 and printed_pages(page) <= 3
    assert page.evaluate(OVERRUNNING) == []
    assert bottom_of(page.locator("figure")) < LETTER_PAGE
    text = Page(html).text
    for conclusion in report.conclusions:
        sentences = (caution.split(": ", 1)[-1] for caution in conclusion.cautions)
        assert all(words in text for words in (conclusion.section.answer, *sentences))


@pytest.mark.parametrize("key", INCLUDE)
def test_every_analysis_prints_on_three_pages_at_most(key, unscripted):
    study = Project().study(PAGES[key].example)
    study.set(SYSTEM, study.get(SYSTEM))
    assert_three_pages_at_most(study, key, unscripted)
    if key == "repairs":
        project = project_with(rc.read_repair_log(ROOT / "tests/data/other-files/repairs_work_orders.csv"))
    elif key == "degradation":
        project = project_with(rc.read_readings(ROOT / "tests/data/other-files/degradation_seal_pulls.xlsx"))
    elif key == "fatigue":
        project = project_with(
            rc.read_staircase(ROOT / "tests/data/other-files/fatigue_staircase_chart.xlsx")
        )
    else:
        project = read_project(PROJECT)
    assert_three_pages_at_most(project.study(), key, unscripted)


@pytest.mark.parametrize("key", ["groups", "modes"])
def test_so_do_many_groups_and_modes(key, unscripted):
    times = 1000 * np.random.default_rng(1).weibull(2, 240)
    modes, groups = ([f"{name} {n % 12}" for n in range(240)] for name in ("Mode", "Lot"))
    study = project_with(rc.LifeData(times, times, None, modes, groups)).study()
    assert_three_pages_at_most(study, key, unscripted)


def test_a_system_of_many_data_sets_says_a_shared_caution_once():
    project = Project()
    for n, name in enumerate("ABCDEF"):
        project.add(DataSet(name, rc.LifeData.from_times([100 + 7 * n, 300 + 11 * n, 500 + n])))
    study = alone(project.study(), "system")
    blocks = {name: {"kind": "model", "source": "fit", "data_set": name} for name in project.data_sets}
    study.set(SYSTEM, {"structure": "series(A, B, C, D, E, F)", "blocks": blocks, "mission": 20})
    above, _, below = Page(report_html(gather(study, length="short"))).text.partition("Block diagram")
    assert above.count("Only 3 failures") == 1 and "A, B, C, D, E and F: Only 3 failures" in above
    assert "6 data sets" in above and below.count("3 units") == 6


def test_upload_report_download(visitor, three):
    page = visitor.page
    visitor.open()
    page.locator("input[type=file]").first.set_input_files(three)
    page.get_by_text("8 units").first.wait_for()
    visitor.go_to("Report")

    def downloaded():
        with page.expect_download() as download:
            page.get_by_role("button", name="Download report").click()
        return download.value.path().read_text(encoding="utf-8")

    html = downloaded()
    assert len(html) < 1_000_000 and "8 units: 3 failed" in html and APPENDIX not in html

    visitor.click("Logo, company and sign-off")
    logo = page.locator(".st-key-logo input[type=file]")
    logo.set_input_files({"name": "big.bmp", "mimeType": "image/bmp", "buffer": picture((1000, 900), "BMP")})
    page.get_by_text("The logo is too large").wait_for()
    visitor.settle()
    logo.set_input_files(three)
    page.get_by_text("The logo is not a picture").wait_for()
    visitor.settle()
    logo.set_input_files({"name": "logo.png", "mimeType": "image/png", "buffer": picture()})
    page.get_by_role("button", name="Remove logo").wait_for()
    assert 'alt="Logo"' in downloaded()
    with page.expect_download() as word:
        page.get_by_role("button", name="Word (docx)").click()
    assert "8 units: 3 failed" in " ".join(p.text for p in docx.Document(str(word.value.path())).paragraphs)
    visitor.click("Remove logo")
    assert 'alt="Logo"' not in downloaded()


@pytest.mark.parametrize(
    "data",
    [
        *(find_example(PAGES[key].example).data for key in ("plot", "compare", "groups", "modes")),
        rc.LifeData.from_times([], [100, 200]),
        rc.LifeData.from_times([100], [50]),
        rc.LifeData([0, 10, 20, 30], [10, 20, 30, None], [5, 9, 4, 6]),
    ],
)
@pytest.mark.parametrize("choices", [{}, {"compare.goodness": True, REQUIRED_LIFE.key: 40.0}])
def test_it_is_the_same_without_the_work_that_only_the_workbook_needs(data, choices):
    study = project_with(data).study()
    for key, value in choices.items():
        study.set(CHOICES[key], value)
    quick, whole = (gather(study, length="short", for_workbook=needed) for needed in (False, True))
    assert report_html(quick) == report_html(whole)
    if data.failures > 1:
        assert "All models" not in [section.title for each in quick.chapters for section in each.sections]
