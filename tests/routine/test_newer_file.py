"""Next month's file: what carries over, what is asked, and what changed."""

from math import exp, log, log2

import numpy as np
import pytest
from scipy import stats

import reliability_core as rc
from reliability_core.cli import report as command
from reliability_core.engineering.decisions.outturn import outturn
from reliability_core.project import Study, Upload
from reliability_core.project.choices.current_model import REQUIRED_LIFE
from reliability_core.project.choices.decisions.interference import STRESS
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.newer_file import as_before, first_options, queries, replace_data
from reliability_core.reading.export import workbook_bytes
from reliability_core.reading.reader import File
from reliability_core.views import changes

from .fleets import CASES, case, opened, text_file

HOURS = "Serial,Hours,Status\nA1,410,Failed\nA2,620,Failed\nA3,15,Failed\nA4,900,Running\n"
DATED = "Serial,Installed,Failed on\nA1,2024-01-01,2024-03-01\nA2,2024-01-01,2024-04-10\nA3,2024-02-01,\n"


def tried(old, new, options, given=None):
    project, earlier = opened(old if isinstance(old, File) else text_file(old), **options)
    file = new if isinstance(new, File) else text_file(new, "newer.csv")
    keywords = first_options(earlier, file, given or {})
    reading = file.read(keywords, strict=True)
    return reading, queries(project, earlier, file, keywords, reading)


def test_august_to_september():
    project, august = opened(case("returns-august.csv"))
    project.study().set(REQUIRED_LIFE, 2)
    project.study().set(STRESS, "returns-august\nfit")
    project.open_label(august, "Jun 2010", "Month")
    file = case("returns-september.csv")
    reading = file.read(first_options(august, file, {}), strict=True)
    assert not queries(project, august, file, {}, reading)
    now = replace_data(project, august.name, reading.data, Upload(file.name, file.content))
    assert project.active == "Month is Jun 2010 (returns-september)" and project.study().data.failures == 11
    assert Study(project, now).get(STRESS) == "returns-september\nfit"

    # August has two ages, so its Weibull passes through both cumulative hazards.
    first = -log(235 / 240)
    second = first - log(94 / 97)
    shape = log2(second / first)
    expected = 138 * 3 / 97 + 94 * (1 - exp(second - first * 3**shape))
    before = as_before(project, now.name, august)
    section = changes.changes(Study(before, before.data_sets[now.name]), Study(project, now))
    assert section.answer.startswith(
        f"In 1 month, 9 failures came among the 232 units that were running, against {expected:.1f} forecast"
    )
    assert section.answer.endswith("within the interval. Another 4 came among units that are new.")
    rows = {name: values for name, *values in section.blocks[0].frame.itertuples(index=False)}
    assert rows["Units"] == ["240", "390"] and rows["Failed"] == ["8", "21"]
    assert [cell.split()[0] for cell in rows["Shape β"]] == [f"{shape:.3f}", "1.394"]
    assert rows["B10 life"][1].startswith(f"{15.35 * (-log(0.9)) ** (1 / 1.3937):.2f} months")
    assert any(
        "Jun 2010" in caution.text and "not demonstrated" in caution.text for caution in section.leading
    )
    june = changes.changes(before.study(), project.study())
    assert "The requirement was “demonstrated”, and is now “not demonstrated”." in june.answer


def test_a_fleet_that_aged_alike_is_set_beside_a_binomial():
    earlier = rc.LifeData([50, 100], [50, None], [1, 200])
    later = rc.LifeData([50, 120, 150, 10, 30], [50, 120, None, 10, None], [1, 40, 160, 2, 25])
    found, law = outturn(rc.Exponential(500), earlier, later), stats.binom(200, 1 - exp(-0.1))
    assert (found.came, found.among_new, found.elapsed) == (40, 2, 50)
    assert found.expected.value == pytest.approx(law.mean())
    assert [found.expected.lower, found.expected.upper] == pytest.approx(law.ppf([0.05, 0.95]), abs=1)


def test_a_fleet_in_uneven_use_is_set_beside_a_poisson_count():
    generator = np.random.default_rng(1)
    ages, further = generator.uniform(100, 900, 400), generator.uniform(0, 200, 400)
    earlier = rc.LifeData.from_times([70], ages)
    later = rc.LifeData.from_times([70, *(ages + further)[:30]], (ages + further)[30:])
    found = outturn(rc.Weibull(2, 1000), earlier, later)
    mean = (((ages + further) / 1000) ** 2 - (ages / 1000) ** 2).sum()
    assert (found.came, found.elapsed) == (30, None) and found.expected.value == pytest.approx(mean)
    limits = stats.poisson(mean).ppf([0.05, 0.95])
    assert [found.expected.lower, found.expected.upper] == pytest.approx(limits, abs=1)
    # A fit to one failure is far less sure than a Poisson count alone.
    for model in (rc.fit(earlier, "exponential"), rc.fit(earlier, fixed={"shape": 2})):
        unsure = outturn(model, earlier, later).expected
        assert unsure.upper > stats.poisson(unsure.value).ppf(0.95)


def test_a_date_of_observation_is_asked_for_again():
    newer = DATED + "A4,2024-05-01,\n"
    reading, _ = tried(DATED, newer, {"as_of": "2024-05-31"})
    assert reading.error.keyword == "as_of"
    reading, asked = tried(DATED, newer, {"as_of": "2024-05-31"}, {"as_of": "2024-06-30"})
    assert not asked and sorted(reading.data.lower) == [60, 60, 100, 150]


@pytest.mark.parametrize("options", [{"cell_range": "A1:C5"}, {"units_on_test": 10}, {"stopped": "failure"}])
def test_an_answer_about_one_file_is_neither_reused_nor_dropped_in_silence(options):
    reading, asked = tried(HOURS, HOURS + "A5,950,Failed\n", options)
    assert reading.data.units == 5 and reading.data.stopped is None
    assert {query.keyword: query.earlier for query in asked if query.keyword} == options


def test_a_range_is_offered_down_to_the_tables_new_end():
    _, asked = tried(HOURS, HOURS + "A5,950,Failed\nA6,40,Running\n,,\nChecked,,\n", {"cell_range": "A1:C5"})
    assert asked[0].suggested == "A1:C7"


def test_last_months_sheet_is_not_read_again():
    import pandas as pd

    table = pd.DataFrame({"Hours": [410, 620, 900], "Status": ["Failed", "Failed", "Running"]})
    old = File(workbook_bytes({"Jul": table, "Aug": table}), "a.xlsx")
    new = File(workbook_bytes({"Jul": table, "Aug": table, "Sep": table}), "b.xlsx")
    assert tried(old, new, {"sheet": "Aug"})[0].error.keyword == "sheet"


def test_a_role_follows_its_header_and_a_code_keeps_its_meaning():
    old = "Left,Right,Code\n410,7,1\n620,8,1\n900,3,2\n"
    new = "Remarks,Right,Left,Code\nN,7,410,1\nN,8,620,1\nN,4,950,1\nN,2,80,2\n"
    options = {"columns": {"A": "time", "B": "ignore", "C": "status"}, "status": "1=failed, 2=running"}
    reading, asked = tried(old, new, options)
    assert not asked and list(reading.data.lower) == [410, 620, 950, 80] and reading.data.failures == 3


def test_mendings_follow_their_rows():
    options = {"leave_out": {"4": "rig fault"}, "corrections": {"B2": "401"}}
    newer = HOURS.replace("Status\n", "Status\nA0,30,Running\n")
    reading, asked = tried(HOURS, newer, options)
    assert not asked and list(reading.data.lower) == [30, 401, 620, 900]
    reading, asked = tried(HOURS, newer.replace("A3,15", "A3,150"), options)
    assert 150 in reading.data.lower and "row 4, left out for “rig fault”" in asked[0].text


@pytest.mark.parametrize(
    ("newer", "options", "words"),
    [
        (HOURS.replace("Hours", "Days"), {}, "time unit was hours, and is now days"),
        (HOURS.replace("Hours", "Days"), {"unit": "hours"}, "read from “Hours”, and is now read from “Days”"),
        (HOURS.replace("A1,410,Failed\n", ""), {}, "must hold the whole history"),
        (HOURS + "A5,20,Burnt\n", {"status": "Failed=failed, (other)=running"}, "“Burnt” is new"),
    ],
)
def test_what_is_new_is_asked_about(newer, options, words):
    assert any(words in query.text for query in tried(HOURS, newer, options)[1])


def test_the_command_updates_a_project_in_place_once(tmp_path, capsys):
    saved = tmp_path / "fleet.weibull.json"
    saved.write_bytes(august := project_bytes(opened(case("returns-august.csv"))[0]))
    arguments = [str(saved), "--replace-with", str(CASES / "returns-september.csv"), "-o", str(tmp_path)]
    assert command.main([*arguments, "--length", "short", "--title", "September"]) == 0
    project = read_project(saved.read_bytes())
    assert project.study().data.failures == 21 and not project.study().choices_made
    assert (tmp_path / "fleet-before.weibull.json").read_bytes() == august
    assert "Failed: 8 → 21" in (tmp_path / "fleet-changes.txt").read_text(encoding="utf-8")
    assert "390 units: 21 failed" in (tmp_path / "fleet.html").read_text(encoding="utf-8")
    assert command.main(arguments) == 1 and "the very file" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("old", "options", "new", "flags", "words"),
    [
        (DATED, {"as_of": "2024-05-31"}, DATED + "A4,2024-05-01,\n", ["--accept"], "--as-of"),
        (HOURS, {"cell_range": "A1:C5"}, HOURS + "A5,950,Failed\n", ["--accept"], "--cell-range"),
        (HOURS, {}, HOURS.replace("Hours", "Days"), [], "--accept"),
    ],
)
def test_a_question_stops_the_command_and_nothing_is_written(
    tmp_path, capsys, old, options, new, flags, words
):
    saved, newer = tmp_path / "fleet.weibull.json", tmp_path / "newer.csv"
    saved.write_bytes(project_bytes(opened(text_file(old), **options)[0]))
    newer.write_text(new)
    files = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert command.main([str(saved), "--replace-with", str(newer), "-o", str(tmp_path), *flags]) == 1
    assert words in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == files
