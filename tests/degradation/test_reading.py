import io
import json
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

import reliability_core as rc
from reliability_core import read_readings
from reliability_core.reading.reader import File
from reliability_core.reading.readings.reader import read
from reliability_core.reading.readings.recognition import seems
from tests.shared_files import DATA, LAB_FILES

from .tables import ASKED, CLEAR, FOUR, TWO

EXPECTED = json.loads((DATA / "cases" / "readings-expected.json").read_text(encoding="utf-8"))
FILES = list(EXPECTED)
LONG, ACROSS = CLEAR["long"][0], "Pad,0 h,100 h,200 h\nA,9,8.5,8.1\nB,9.2,8.4,7.7"


def parsed(paths):
    rows = []
    for path in paths.split(" | "):
        who, _, points = path.rpartition(": ")
        name, _, stress = who.partition("@")
        for time, value in (point.split("=") for point in points.split()):
            rows.append((name, str(float(stress)) if stress else "", float(time), float(value)))
    return sorted(rows)


def rows_of(data):
    names = ["-"] * len(data) if data.specimen is None else data.specimen
    stresses = [""] * len(data) if data.stress is None else map(str, data.stress.tolist())
    return sorted(zip(names, stresses, data.time.tolist(), data.reading.tolist(), strict=True))


def of(text, **keywords):
    return read_readings(text.encode(), **keywords)


def told(data):
    return " ".join((*data.source.reading, *data.source.warnings))


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([float(c) if re.fullmatch(r"[\d.]+", c) else c or None for c in line.split(",")])
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("name", FILES)
def test_a_lab_file_gives_its_rows_with_no_question(name):
    expected, data = EXPECTED[name], read_readings(DATA / "other-files" / name)
    if expected["kind"] == "destructive":
        rows = [("-", str(float("nan" if s is None else s)), t, y) for t, y, s in expected["rows"]]
    else:
        rows = [(who, "", t, y) for who, t, y in expected["rows"]]
    assert rows_of(data) == sorted(rows)
    for setting in ("unit", "threshold", "direction"):
        assert getattr(data, setting) == expected[setting]
    assert not data.source.warnings


@pytest.mark.parametrize(("table", "paths", "settings"), CLEAR.values(), ids=CLEAR)
def test_a_clear_table_needs_no_question(table, paths, settings):
    data = of(table)
    assert rows_of(data) == parsed(paths)
    assert {name: getattr(data, name) for name in settings} == settings
    assert not data.source.warnings


@pytest.mark.parametrize(("table", "keyword", "answer", "paths"), ASKED.values(), ids=ASKED)
def test_what_is_open_is_asked_with_the_right_answer_among_the_choices(table, keyword, answer, paths):
    with pytest.raises(rc.AmbiguousDataError) as asked:
        of(table)
    assert asked.value.keyword == keyword and answer in asked.value.choices
    assert rows_of(of(table, **{keyword: answer})) == parsed(paths)
    for choice in asked.value.choices:
        again = read(File(table.encode()), {keyword: choice}).error
        assert str(again) != str(asked.value)


SAVED = {
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "a title": lambda text: f"Second series on rig 4\n\n{text}",
    "empty rows and columns": lambda text: (
        "\r\n" + "\r\n".join(f",{line}," for line in text.split("\n")) + "\r\n,,\r\n"
    ),
}


@pytest.mark.parametrize("name", [name for name, case in CLEAR.items() if '"' not in case[0]])
def test_a_table_means_the_same_however_it_is_saved(name):
    table, paths, _ = CLEAR[name]
    for way, save in SAVED.items():
        assert rows_of(of(save(table))) == parsed(paths), way
    assert rows_of(read_readings(workbook(Data=table))) == parsed(paths)
    assert [row[1:] for row in rows_of(of(table.upper()))] == [row[1:] for row in parsed(paths)]


@pytest.mark.parametrize(
    ("note", "threshold", "direction"),
    [
        ("Limit 7 mm", 7, "falling"),
        ("Failure threshold = 12.5", 12.5, "rising"),
        ("Replace when worn. Minimum allowed: 6 mm", 6, "falling"),
        ("Fails below 6 mm, tested at 85 °C", 6, "falling"),
        ("Limit after 5000 h: 7 mm", 7, "falling"),
        ("Time limit 5000", None, None),
        ("Temperature limit 85 °C", None, None),
        ("Detection limit 0.1 mm", None, None),
        ("To specification 4711", None, None),
    ],
)
def test_a_note_may_state_the_threshold(note, threshold, direction):
    for text in (f'"{note}"\n{LONG}', f'{LONG}\n\n"{note}"'):
        data = of(text)
        assert (data.threshold, data.direction) == (threshold, direction)
        assert rows_of(data) == parsed(TWO)


@pytest.mark.parametrize(
    ("note", "why"),
    [
        ("Limit 0.25 in", "it is in in"),
        ("End of life: 80% of initial", "it is in %"),
        ("Failure: a loss of 2 mm", "it is a change"),
        ("Limits: 7 to 11 mm", "several figures"),
        ("Lower limit 7 mm. Upper limit 11 mm", "they differ"),
        ("Maximum allowed 3 mm", "beyond it from the start"),
    ],
)
def test_a_threshold_in_any_doubt_is_left_to_the_user(note, why):
    data = of(f"{note}\n{LONG}")
    assert data.threshold is None and why in data.source.warnings[0]


def test_a_threshold_may_stand_in_a_row_or_differ_by_specimen():
    assert of("CML,T-min (mm),Years,Wall (mm)\n1,6,0,9\n1,6,4,8.5\n1,6,9,8").threshold == 6
    assert of(f"{ACROSS}\nLimit,6,6,6").threshold == 6
    data = of("Pad,Hours,Wall,Limit\nA,0,9,6\nA,100,8.5,6\nB,0,9.2,5\nB,100,8.4,5")
    assert data.threshold is None and "from 5 to 6" in told(data)
    assert data.columns["Limit"].tolist() == [6, 6, 5, 5]


def test_what_is_missing_or_set_aside_is_named():
    data = of("Hours,A,B,Average\n0,9,9.2,9.1\n100,n/a,8.4,8.4\n150,,,\n200,8.1,7.7,7.9")
    assert "Missing: 1 reading (B3)" in told(data) and "summary of the readings: “Average”" in told(data)
    assert [(row.row, row.reason) for row in data.source.left_out] == [(4, "Having no reading")]


@pytest.mark.parametrize(
    ("table", "caution"),
    [
        ("Hours,Mean wear,SD\n0,1,0.1\n100,2,0.2\n200,3.5,0.4", "averages"),
        (f"{ACROSS}\nC,9.4,8,7\nKeskiarvo,9.2,8.3,7.6", "equals the mean"),
        ("Unit,Initial,168 h,500 h\nA,1002,0.1,0.3\nB,998,0.2,0.5", "different scales"),
        ("Pad,0 h,1 h,2 h,3 h,4 h,5 h\nA,9,7,5,3,9,7\nB,9,8,7,5,4,2", "“A” go back at one step, as in F2"),
        ("Pad,0 h,1 h,2 h,Remark\nA,9,7,,broken\nB,9,8,7,", "has “broken”"),
        ("Lot,Condition,0 h,9 h\nA,25C/60%RH,9,8\nB,40C/75%RH,9,7", "the rest differs too"),
        (f"{ACROSS}\nControl,9,9,9.1", "control"),
        (f"{LONG}\nB,200,7.7", "another at the same time"),
        ("Pad,Supplier,0 h,9 h\nA,X,9,8\nB,X,9,7\nC,Y,9,6\nD,Y,9,5", "differ in “Supplier”"),
    ],
)
def test_what_could_mislead_is_a_caution(table, caution):
    assert caution in " ".join(of(table).source.warnings)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (ACROSS.replace("8.4", "broke"), "C3 .*“broke” is not a number"),
        (ACROSS.replace("8.4", "<5"), "C3 .*“<5” is not a number"),
        (ACROSS.replace("8.4", "-999"), "C3 .*code for a missing reading"),
        (LONG.replace("B,100", "B,"), "B6 .*time is missing"),
        (LONG.replace("B,100", "B,-100"), "B6 .*negative"),
        (LONG.replace("B,100", ",100"), "A6 .*no name"),
        ("Pad,Hours\nA,0\nA,100\nB,0", "no column of readings"),
        ("Pad,Wear\nA,1\nB,2\nC,2.5", "no times"),
        ("Pad,0 h,100 cycles,200 h\nA,9,8,7", "cannot be converted"),
        (
            "Pad,Installed,Date,Wear\nA,2020-03-01,2020-02-01,1\nA,2020-03-01,2021-02-01,2",
            "B2 .*after the reading",
        ),
        ("", "empty|no data"),
    ],
)
def test_a_fault_is_named_with_its_place(table, message):
    with pytest.raises(rc.DataError, match=message):
        of(table)


def test_one_cell_can_be_corrected_or_left_out():
    table = ACROSS.replace("8.4", "broke")
    assert rows_of(of(table, corrections={"C3": "8.4"})) == parsed(TWO)
    assert rows_of(of(table, leave_out={"C3": "dropped"})) == parsed(TWO.replace(" 100=8.4", ""))
    assert read(File(table.encode()), {}).error.cells[0].alone


def test_roles_can_be_set_by_hand_and_a_question_shows_those_so_far():
    table = "p,q,r\n" + LONG.partition("\n")[2]
    assert rows_of(of(table, columns={"p": "specimen", "q": "time", "C": "reading"})) == parsed(TWO)
    reading = read(File(ASKED["two quantities"][0].encode()), {})
    assert list(reading.table.roles.values()) == ["specimen", "time", "ignore", "ignore"]
    with pytest.raises(rc.DataError, match="no column “Z”"):
        of(table, columns="Z=time")


def test_ages_from_dates_come_in_the_unit_asked_for():
    table = ASKED["dates with no start"][0]
    assert of(table, start="2019-01-01", unit="years").time[0] == pytest.approx(365 / 365.25)
    with pytest.raises(rc.DataError, match="C2 is dated before"):
        of(table, start="2020-02-01")


def test_dates_may_be_a_spreadsheet_s_numbers():
    data = of("Point,In service,Survey date,Wall\nA,43000,43100,9\nA,43000,43400,8.5\nB,43050,43400,9.2")
    assert data.time.tolist() == [100, 400, 350]


def test_a_log_of_cycles_is_not_given_as_lives():
    cycles = np.arange(1, 41)
    drift = 1 - cycles / 200 + np.sin(cycles * 2.0) / 100
    log = pd.DataFrame({"k": cycles, "Time": 1600 * drift, "Q": 2 * drift**2, "U": 3.5 * drift**0.2})
    assert is_recognised(log.to_csv(index=False).encode())
    with pytest.raises(rc.AmbiguousDataError) as asked:
        read_readings(log)
    assert "k=time" in asked.value.choices


def test_sheets_are_chosen_or_read_together():
    hot = "Pad,0 h,100 h,200 h\nC,9.1,7.5,6.1\nD,9.3,7.4,5.7"
    book = workbook(**{"Notes": "Operator,Lee\nRig,4", "85C": ACROSS, "105C": hot})
    with pytest.raises(rc.AmbiguousDataError) as asked:
        read_readings(book)
    assert list(asked.value.choices) == ["85C", "105C", "*"]
    assert "Not read: sheet “105C”" in told(read_readings(book, sheet="85C"))
    together = read_readings(book, sheet="*")
    assert [(name[0], *rest) for name, *rest in rows_of(together)] == parsed(FOUR)
    with pytest.raises(rc.DataError, match="differ in unit of time"):
        read_readings(workbook(One=ACROSS, Two=hot.replace(" h", " days")), sheet="*")


def test_a_frame_is_read_by_its_labels():
    long = pd.read_csv(io.StringIO(LONG))
    assert rows_of(read_readings(long)) == parsed(TWO)
    assert rows_of(
        read_readings(long.pivot(index="Hours", columns="Pad", values="Thickness (mm)"))
    ) == parsed(TWO)
    assert rows_of(
        read_readings(long.pivot(index="Pad", columns="Hours", values="Thickness (mm)"))
    ) == parsed(TWO)
    long.loc[4, "Thickness (mm)"] = np.nan
    assert read_readings(long).source.left_out[0].row == 4


def is_recognised(content):
    file = File(content)
    return seems(file, file.read({}, strict=True))


@pytest.mark.parametrize(
    "path",
    [
        *(f"other-files/{name}" for name in FILES),
        "hard-files/made/wear_readings.csv",
        "hard-files/made/crack_lengths_wide.csv",
    ],
)
def test_a_file_of_readings_is_recognised_and_not_given_as_lives(path):
    assert is_recognised((DATA / path).read_bytes()) and len(read_readings(DATA / path)) >= 12
    with pytest.raises(rc.DataError):
        rc.read_life_data(DATA / path, strict=True)


@pytest.mark.parametrize("name", [*CLEAR, *ASKED])
def test_no_table_of_readings_is_given_as_lives(name):
    assert File((CLEAR | ASKED)[name][0].encode()).read({}, strict=True).data is None


def test_lives_and_logs_are_not_taken_for_readings():
    paths = [DATA / "lab-files" / name for name in LAB_FILES if name.startswith("made/")]
    paths += [path for path in (DATA / "other-files").iterdir() if path.name not in FILES]
    assert [path.name for path in paths if is_recognised(path.read_bytes())] == []
    assert not is_recognised(b"") and not is_recognised(b"\x00\x01")
