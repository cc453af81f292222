"""A repair log in a project: stored, divided, replaced, reported, and as a system's block."""

import json
import math

import numpy as np
import openpyxl
import pytest
from pytest import approx
from scipy import stats

import reliability_core as rc
from reliability_core.cli import report
from reliability_core.project import DataSet, Project, Upload, newer_file
from reliability_core.project.built_in import find_example
from reliability_core.project.choices.system import SYSTEM
from reliability_core.project.conditions import Labels, Range
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.history import History
from reliability_core.project.kinds import read_file
from reliability_core.project.link import link_to, read_link
from reliability_core.project.snapshot import read_snapshot, take_snapshot
from reliability_core.project.state import State
from reliability_core.project.stored_history import read_history, store_history
from reliability_core.project.subset import columns_to_choose_by
from reliability_core.reading.reader import File
from reliability_core.views import system
from tests.pages_in_process import open_page, project_with, text_of
from tests.shared_files import DATA

from .logs import reference_log

ORDERS = DATA / "other-files" / "repairs_work_orders.csv"
# B's record ends at its last failure.
PUMPS = rc.RepairLog(
    list("AAAABBC"),
    [100, 300, 700, 1000, 200, 800, 500],
    ["failure"] * 3 + ["end", "failure", "failure", "end"],
    downtime=[2, np.nan, 4, np.nan, 1, 1, np.nan],
    unit="hours",
    columns={
        "Part": ["seal", "motor", "seal", "", "seal", "motor", ""],
        "Site": list("NNNNSSS"),
        "Maker": ["X"] * 4 + ["Y", "Y", ""],
        "Day": np.array(
            ["2024-01-05", "2024-02-01", "2024-03-01", "NaT", "2024-01-09", "2024-04-01", "NaT"], "M8[D]"
        ),
    },
)


def opened(content, name="log.csv", **answers):
    project, options = Project(), {"kind": "repairs", **answers}
    data = read_file(File(content, name), options).data
    project.add(DataSet("log", data, Upload(name, content, options)))
    return project


def subset(*conditions):
    project = project_with(PUMPS)
    return project.open_subset(project.study().data_set, conditions)


@pytest.mark.parametrize(
    ("key", "case", "by"), [("valve-seats", "valve-seats", 1), ("halfbeak", "halfbeak-diesel", 1000)]
)
def test_the_examples_are_the_published_logs(key, case, by):
    log, published = find_example(key).data, reference_log(case)
    assert log.age == approx(published.age * by) and log.event.tolist() == published.event.tolist()


def test_a_log_and_its_subset_survive_a_file_a_link_and_the_tab():
    project = opened(ORDERS.read_bytes())
    project.open_subset(project.study().data_set, [Labels("Asset", ("P-204",))])
    project.add(DataSet("Pumps", PUMPS))
    project.add(DataSet("Counts", reference_log("growth-grouped-counts")))
    project.open_example("growth-test")
    copies = (
        read_project(project_bytes(project)),
        read_link(link_to(project, "/repairs").partition("project=")[2]),
        read_snapshot(take_snapshot(project).text),
    )
    for copy in copies:
        for name, own in project.data_sets.items():
            same = copy.data_sets[name]
            assert same.has_rows_of(own.data) and same.subset == own.subset
            assert (same.data.source, same.data.clock) == (own.data.source, own.data.clock)


def test_undo_brings_a_log_back_after_a_reload():
    project = opened(ORDERS.read_bytes())
    history, log = History(State.of(project)), project.study().data_set
    project.remove("log")
    history.record(State.of(project))
    again = read_history(store_history(history).text, project)
    again.undo()
    assert again.now.data_sets[0].has_rows_of(log.data) and again.now.data_sets[0].upload == log.upload


@pytest.mark.parametrize(
    "change",
    [{"kind": "other"}, {"kind": None}, {"stopped": "time"}, {"clock": "sun"}, {"rows": [["A", 5, "x", 1]]}],
)
def test_a_damaged_log_is_refused(change):
    document = json.loads(project_bytes(project_with(PUMPS)))
    document["data_sets"][0] |= {"other_columns": None} | change
    with pytest.raises(rc.DataError, match="Data set 1"):
        read_project(json.dumps(document).encode())


def test_a_kind_of_failure_keeps_every_window():
    log = subset(Labels("Part", ("seal",))).data
    assert (log.exposure.tolist(), log.system_failures.tolist()) == ([1000, 800, 500], [2, 1, 0])
    assert not log.windows.failure_ended.any()


def test_an_attribute_keeps_whole_machines():
    log = subset(Labels("Site", ("S",)), Labels("Part", ("motor",))).data
    assert (log.names, log.exposure.tolist(), log.failures) == (("B", "C"), [800, 500], 1)
    assert subset(Labels("System", ("C",))).data.failures == 0
    assert "no failure" in subset(Labels("Maker", ("X",))).subset.warnings[0]


def test_dates_cannot_drop_failures_and_keep_their_time():
    assert "Day" not in columns_to_choose_by(PUMPS)
    with pytest.raises(rc.DataError, match="start and end"):
        subset(Range("Day", "2024-02-01"))


def test_a_newer_log_that_lacks_the_earliest_failures_is_queried():
    project = opened(b"Pump,Age at failure\nA,10\nA,50\n", end=60)
    earlier, file = project.study().data_set, File(b"Pump,Age at failure\nA,50\nA,70\nA,80\n", "new.csv")
    assert "end" not in newer_file.first_options(earlier, file, {})
    options = newer_file.first_options(earlier, file, {"end": 90})
    (query,) = newer_file.queries(project, earlier, file, options, read_file(file, options))
    assert "whole history" in query.text


def solved(log, structure, mission, unit="hours", **blocks):
    project = project_with(log, "Log")
    values = {name: {"kind": "model", "data_set": "Log", "source": key} for name, key in blocks.items()}
    project.study().set(SYSTEM, {"structure": structure, "blocks": values, "mission": mission, "unit": unit})
    return system.solve(project.study())


@pytest.mark.parametrize(("mission", "unit"), [(48, "hours"), (2, "days")])
def test_a_machine_with_few_failures_gives_a_constant_rate_and_its_chi_square_bound(mission, unit):
    solution = solved(PUMPS, "P", mission, unit, P="machine:A")
    assert solution.chances.working == approx(math.exp(-48 * 3 / 1000))
    assert solution.bound.lower == approx(math.exp(-48 * stats.chi2.ppf(0.9, 8) / 2000))


def test_a_machine_with_no_failure_gives_only_a_bound():
    assert solved(PUMPS, "P", 48, P="machine:C").bound.lower == approx(0.1 ** (48 / 500))


def test_a_worn_machine_is_taken_at_its_present_rate_and_not_as_new():
    solution = solved(find_example("halfbeak").data, "P", 100, P="machine:Halfbeak")
    assert solution.chances.working == approx(math.exp(-100 / 130.2063532))  # The reference MTBF.
    text = text_of(open_page("system", solution.project))
    assert "where the log ends" in text and "does not describe" in text


def test_two_machines_in_series_are_bounded_as_their_gamma_rates_give():
    solution = solved(PUMPS, "series(P, Q)", 48, P="machine:A", Q="machine:B")
    draws = np.random.default_rng(1)
    rates = draws.gamma(4, 1 / 1000, 10**5) + draws.gamma(2, 1 / 800, 10**5)
    assert solution.bound.lower == approx(math.exp(-48 * np.quantile(rates, 0.9)), rel=0.02)
    assert "its average over the log" in text_of(open_page("system", solution.project))


def test_a_rate_in_a_unit_that_nothing_converts_is_not_used():
    assert "Its model is in km" in solved(PUMPS.changed({"unit": "km"}), "P", 48, P="machine:A").problem


@pytest.mark.parametrize(
    ("name", "length"), [("a.html", "full"), ("a.html", "short"), ("a.docx", "full"), ("a.docx", "short")]
)
def test_both_reports_and_the_workbook(tmp_path, name, length):
    rc.write_report(PUMPS, tmp_path / name, workbook=tmp_path / "a.xlsx", length=length)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    said = " ".join(str(cell) for row in book["Summary"].values for cell in row)
    assert "5 failures on 3 machines" in said and "Weibull plot" not in said
    assert [row[1] for row in list(book.worksheets[-1].values)[1:]] == PUMPS.age.tolist()
    assert (tmp_path / name).stat().st_size > 10_000


def test_the_command_asks_for_the_end_and_takes_it(tmp_path, capsys):
    growth = [str(DATA / "hard-files/made/growth_test.csv"), "-o", str(tmp_path), "--length=short"]
    assert report.main([*growth, "--kind=repairs"]) == 1
    assert '--end="last_failure"' in capsys.readouterr().err
    assert report.main([*growth, "--end=last_failure"]) == 0
    assert report.main([str(ORDERS), *growth[1:]]) == 0
    assert "26 failures on 5 machines" in (tmp_path / "repairs_work_orders.html").read_text(encoding="utf-8")


def test_the_command_replaces_a_log(tmp_path, capsys):
    saved, newer = tmp_path / "log.weibull.json", tmp_path / "new.csv"
    saved.write_bytes(project_bytes(opened(b"Pump,Age at failure\nA,10\nA,50\n", end=60)))
    newer.write_bytes(b"Pump,Age at failure\nA,10\nA,50\nA,70\n")
    command = [str(saved), "--replace-with", str(newer), "-o", str(tmp_path), "--length=short"]
    assert report.main(command) == 1 and report.main([*command, "--end=90"]) == 0
    assert "Failures: 2 → 3" in capsys.readouterr().out


def test_the_short_report_gives_the_records_ends_and_why_rows_were_left_out(tmp_path):
    rc.write_report(rc.read_repair_log(ORDERS), path := tmp_path / "log.html", length="short")
    text = path.read_text(encoding="utf-8")
    assert "starts on 1 January 2023" in text and "ends on 31 December 2024" in text
    assert "Planned work: 21 rows" in text
