import io

import docx
import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect

import reliability_core as rc
from reliability_core.inference.groups import each
from reliability_core.project.choices.groups import ASSUMED_SHAPE, COLUMN, PERIOD, other_columns
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.study import SIDES
from reliability_core.views import groups, plot
from reliability_core.views.blocks import Figures
from reliability_core.views.charts.static.features import untranslated
from tests.groups.by_hand import stopped_at, words_of
from tests.pages_in_process import open_page, project_with, rerun, text_of
from tests.shared_files import DATA

ODD = ["007", "=1+1", "<b>*x*</b>", ""]


def fleet(**changes):
    """Of 22 parts, 007 is far the worst and <b>*x*</b> the next. Most have no failure."""
    labels = np.repeat([*ODD, *(f"P{n}" for n in range(18))], 8)
    scales = np.repeat([30, 110, 70, 150] + [900] * 18, 8)
    times = np.random.default_rng(3).weibull(2, len(labels)) * scales
    return stopped_at(times, 100, group=labels, unit="hours").replace(**changes)


def frame_of(study):
    frame = groups.every_group(study).blocks[0].frame
    return frame.set_index(frame.columns[0])


def test_the_page_answers_then_lists_every_part():
    app = open_page("groups", project_with(fleet()), unfold=["How this was computed"])
    text = text_of(app)
    assert "of the 22 groups fail more often than the fleet" in text
    assert "the clearest case is 007, with 8 failures" in text
    assert "Rows with no label are kept" in text and "groups with 5 failures or more" in text
    assert len(app.dataframe[0].value) == 22
    assert not [box for box in app.main.selectbox if box.label == "Group by"]


@pytest.mark.parametrize("sides", ["two", "lower"])
@pytest.mark.parametrize("label", ["007", "=1+1", ""])
def test_a_row_has_the_bounds_of_its_own_plot(label, sides):
    project = project_with(fleet(stopped="failure"))
    project.study().set(SIDES, sides)
    row = frame_of(project.study()).loc[label or "(no group given)"]
    project.open_label(project.study().data_set, label)
    section = plot.summary(project.study())
    shape, scale, life, *_ = next(block for block in section.blocks if isinstance(block, Figures)).items
    assert row[["β lower", "β upper", "η lower (hours)", "B10 lower (hours)"]].tolist() == [
        *(shape.estimate.lower, shape.estimate.upper, scale.estimate.lower, life.estimate.lower)
    ]
    assert row["Pattern"] in section.answer.lower()


def test_bounds_are_worked_out_once_even_when_cut_short(monkeypatch):
    study, calls, bounds_of = project_with(fleet()).study(), [], each.bounds_of
    monkeypatch.setattr(each, "bounds_of", lambda *given: calls.append(1) or bounds_of(*given))

    def interrupt(share):
        if share > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        groups.every_group(study, interrupt)
    groups.every_group(study)
    study.set(PERIOD, 40)
    assert "Failures in the next 40 hours" in frame_of(study)
    assert len(calls) == 22
    study.set(ASSUMED_SHAPE, 3)
    assert "a Weibull shape of 3, as given" in words_of([groups.every_group(study)])
    assert frame_of(study).loc["P0", "B10 lower (hours)"] == pytest.approx(
        100 * (8 * np.log(0.9) / np.log(0.05)) ** (1 / 3)
    )


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"upper": [None] * 176}, "No unit has failed, so the groups cannot be ranked"),
        ({"upper": fleet().lower}, "Every unit in this data has failed"),
        ({"upper": fleet().lower, "truncated_above": 100}, "Only failures were recorded"),
        ({"group": [f"P{n % 22}" for n in range(176)]}, "None of the 22 groups is shown to fail more often"),
        ({"group": range(176)}, "Check that these are not serial numbers"),
        ({"group": np.where(fleet().is_exact, np.arange(176).astype(str), "")}, "filled only for failures"),
        ({"stress": np.arange(176) // 88}, "different stresses"),
        ({"lower": fleet().lower // 25 * 25, "upper": np.ceil(fleet().upper / 25) * 25}, "Turnbull"),
    ],
)
def test_awkward_fleets(changes, said):
    assert said in words_of(groups.report_sections(project_with(fleet(**changes)).study()))


def test_the_grouping_column_is_the_users_choice():
    project = project_with(rc.read_life_data(DATA / "hard-files" / "made" / "lot_and_supplier.csv"))
    assert other_columns(project.study()) == ["Supplier"]
    app = open_page("groups", project, tab="Every group")
    assert "L1" in text_of(app)
    app = rerun(app.selectbox(key=COLUMN.key).set_value("Supplier"))
    assert "of Borg is" in text_of(app) and "not used" not in text_of(app)
    assert app.dataframe[0].value.iloc[:, 0].tolist() == ["Acme", "Borg"]
    assert "Borg" in groups.summary(read_project(project_bytes(project)).study()).answer
    project.study().set(COLUMN, "Plant")
    assert "“Plant” cannot group this data" in groups.summary(project.study()).leading[0].text


def test_data_with_no_group_column_may_pick_one():
    app = open_page("groups", project_with(fleet(group=None, columns={"Part": fleet().group})))
    assert "of the 22 parts" in text_of(rerun(app.selectbox(key=COLUMN.key).set_value("Part")))


def test_the_table_is_in_the_reports_and_its_labels_stay_text(tmp_path):
    word, workbook = tmp_path / "short.docx", tmp_path / "tables.xlsx"
    rc.write_report(fleet(), word, workbook=workbook, length="short")
    assert any(cell.text == "007" for table in docx.Document(word).tables for cell in table.columns[0].cells)
    sheet = next(sheet for sheet in openpyxl.load_workbook(workbook) if "Every group" in sheet.title)
    assert {*ODD[:3], "(no group given)"} <= {cell.value for cell in sheet["A"] if cell.data_type == "s"}
    figure = groups.ranking(project_with(fleet()).study()).blocks[0].figure
    assert not untranslated(figure) and "<b>" not in str(figure.layout.yaxis.ticktext)


def test_from_upload_to_a_parts_plot_and_back(visitor):
    data, page = fleet(), visitor.page
    names = np.repeat([f"PN-{n}" for n in range(10, 32)], 8)
    rows = zip(names, data.lower.round(1), np.where(data.is_exact, "Failed", "Running"), strict=True)
    text = "Part number,Hours,Status\n" + "\n".join(",".join(map(str, row)) for row in rows)
    visitor.open()
    upload = {"name": "fleet.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("input[type=file]").first.set_input_files(upload)
    page.get_by_role("link", name="Compare them").click()
    expect(visitor.answer).to_contain_text("the clearest case is PN-10")
    with page.expect_download() as download:
        page.get_by_role("button", name="Excel").click()
    assert (
        openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())).active["A2"].value == "PN-10"
    )
    chart = page.get_by_test_id("stPlotlyChart").bounding_box()
    assert chart["y"] + chart["height"] < 768
    table = page.get_by_test_id("stDataFrame")
    # Two clicks on the first heading sort the labels downwards.
    for y in (16, 16, 50):
        table.click(position={"x": 40, "y": y})
        page.wait_for_timeout(600)
    expect(visitor.answer).to_contain_text("No unit has failed. The shape β is taken as")
    assert "Part number is PN-31" in visitor.text
    visitor.go_to("Groups")
    page.get_by_role("button", name="Back to all").click()
    expect(visitor.answer).to_contain_text("the clearest case is PN-10")
