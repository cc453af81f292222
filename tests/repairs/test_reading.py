"""Repair logs as they are kept. Expected rows are worked out from each file's text, or come with the file."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import reliability_core as rc
from tests.shared_files import DATA

OTHER = DATA / "other-files"
HARD = DATA / "hard-files" / "made"
EXPECTED = json.loads((DATA / "cases" / "repair-logs-expected.json").read_text(encoding="utf-8"))
YEAR = {"start": "2024-01-01", "end": "2024-12-31"}


def read(text, **keywords):
    return rc.read_repair_log(io.BytesIO(text.replace("|", "\n").encode()), **keywords)


def rows(log):
    return sorted(zip(log.system, log.age.round(6).tolist(), log.event, strict=True))


def short(log):
    return " ".join(f"{system}:{age:g}{event[0]}" for system, age, event in rows(log))


def question(text, **keywords):
    with pytest.raises(rc.AmbiguousDataError) as raised:
        read(text, **keywords)
    return raised.value


def workbook(**sheets):
    import openpyxl

    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines.split("|"):
            sheet.append([int(cell) if cell.isdecimal() else cell for cell in line.split(",")])
    book.save(file)
    return file


@pytest.mark.parametrize("name", EXPECTED)
def test_a_clear_file_needs_no_question(name):
    log, expected = rc.read_repair_log(OTHER / name), EXPECTED[name]
    assert rows(log) == sorted(("System" if s == "1" else s, age, e) for s, age, e in expected["rows"])
    assert log.unit == expected["unit"]
    for system, hours in expected.get("downtime_hours", {}).items():
        assert np.nansum(log.downtime[log.system == system]) == pytest.approx(hours)


def test_the_reading_says_what_was_set_aside():
    log = rc.read_repair_log(OTHER / "repairs_work_orders.csv")
    reasons = [row.reason for row in log.source.left_out]
    assert {r: reasons.count(r) for r in reasons} == {
        "Planned work": 21,
        "Cancelled": 1,
        "A repeat of an order": 1,
    }
    assert "Set aside as planned work: 21 rows." in log.source.reading
    assert ("system", "“Asset” (column B)") in log.source.roles
    assert (log.clock, log.downtime_unit) == ("log", "hours")
    assert "other systems" in log.source.warnings[0]


@pytest.mark.parametrize(
    ("path", "answers", "systems", "failures", "exposure"),
    [
        (
            DATA / "cases" / "work-orders.xlsx",
            {"repeats": "each", "start": "2022-01-01", "end": "2025-12-31"},
            6,
            74,
            6 * 1460,
        ),
        (HARD / "breakdown_log.xlsx", {"start": "2024-02-01", "end": "2024-03-31"}, 3, 8, 3 * 60),
        (HARD / "failures_per_machine.csv", {}, 6, 89, 16990),
        (HARD / "growth_test.csv", {"end": "last_failure"}, 1, 10, 1478),
        (HARD / "times_between_failures.csv", {"end": "last_failure"}, 1, 71, 25518),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_file_is_asked_only_what_it_leaves_open(path, answers, systems, failures, exposure):
    given = {}
    for keyword, answer in answers.items():
        with pytest.raises(rc.AmbiguousDataError) as raised:
            rc.read_repair_log(path, **given)
        assert raised.value.keyword == keyword and answer in raised.value.choices
        given[keyword] = answer
    log = rc.read_repair_log(path, **given)
    assert (len(log.names), log.failures, log.exposure.sum()) == (systems, failures, pytest.approx(exposure))


TWO = "A:10f A:30f A:50e B:20f B:40e"
LAYOUTS = {
    "F is no false": ("System,Age,Failure|A,10,F|A,30,F|A,50,S|B,20,F|B,40,S", {}, TWO),
    "serial dates": ("Asset,Failed|A,45302|A,45312", YEAR | {"columns": "B=date"}, "A:10f A:20f A:365e"),
    "R": ("id,time,status|A,10,1|A,30,1|A,50,0|B,20,1|B,40,0", {}, TWO),
    "1 ends": ("System,Age,Censored|A,10,0|A,30,0|A,50,1|B,20,0|B,40,1", {}, TWO),
    "JMP": ("Engine,Age,Cost|A,10,250|A,30,90|A,50,0|B,20,90|B,40,0", {}, TWO),
    "words": (
        "Unit,Days,Event|A,10,Replacement|A,30,Replacement|A,50,End|B,20,Replacement|B,40,End",
        {},
        TWO,
    ),
    "Weibull++": (
        "System ID,Event,Time to Event|A,S,0|A,F,10|A,E,50|B,S,5|B,F,20|B,E,40",
        {},
        "A:0s A:10f A:50e B:5s B:20f B:40e",
    ),
    "two windows": (
        "System,Age,Event|A,0,start|A,10,failure|A,20,end|A,30,start|A,35,failure",
        {"end": 60},
        "A:0s A:10f A:20e A:30s A:35f A:60e",
    ),
    "intervals": (
        "id,start,stop,event|A,0,10,1|A,10,30,1|A,30,50,0|B,5,20,1|B,25,40,0",
        {},
        "A:0s A:10f A:30f A:50e B:5s B:20e B:20f B:25s B:40e",
    ),
    "labelled gaps": ("Pump,TBF (h),Status|A,10,F|B,20,F|A,20,F|A,20,S|B,20,S", {}, TWO),
    "gaps through planned work": (
        "Pump,TBF (h),Event|A,10,failure|A,5,PM|A,15,failure",
        {"end": 50},
        "A:10f A:30f A:50e",
    ),
    "lists of gaps": ("Hours between failures||A,B|10,20|20,20+|20+,", {}, TWO),
    "ties": ("System,Age,Event,Count|A,10,failure,2|A,50,end,1", {"columns": "D=count"}, "A:10f A:10f A:50e"),
    "an end for each": ("System,Age|A,10|A,30|B,20", {"end": {"A": 50, "b": 40}}, TWO),
    "ends in a column": ("System,Age,End of observation|A,10,50|A,30,50|B,20,40", {}, TWO),
    "end in another unit": (
        "Test ended after 2 days||Cumulative hours|10|30",
        {},
        "System:10f System:30f System:48e",
    ),
    "meters": (
        "Truck,Odometer,Job type|A,100,PM|A,300,Breakdown|A,500,PM",
        {"start": "first_row", "end": "last_row"},
        "A:100s A:300f A:500e",
    ),
    "first day": ("Machine,Failure date|A,2024-01-01|A,2024-01-11", YEAR, "A:0.5f A:10f A:365e"),
    "last day": (
        "Machine,Failure date|A,2024-01-01 06:00|A,2024-12-31 18:00",
        YEAR,
        "A:0.25f A:365.75f A:366e",
    ),
    "from the first failure": (
        "Machine,Failure date|A,2024-01-01|A,2024-01-11|B,2024-01-06|B,2024-01-08",
        {"start": "first_failure", "end": "last_failure"},
        "A:10f B:5s B:7f",
    ),
    "in service": (
        "Machine,Installed,Failure date|"
        "A,2023-12-22,2024-01-11|A,2023-12-22,2024-01-21|B,2024-12-01,2024-12-11",
        YEAR,
        "A:10s A:20f A:30f A:375e B:10f B:30e",
    ),
    "a bare name": (
        "Machine,Failure date|M1,2024-01-11|M2,|M1,2024-01-21|M1,2024-01-31",
        YEAR,
        "M1:10f M1:20f M1:30f M1:365e M2:365e",
    ),
    "others": (
        "Machine,Failure date|A,2024-01-11|a,2024-01-21",
        YEAR | {"other_systems": ["Z"]},
        "A:10f A:20f A:365e Z:365e",
    ),
    "a shorter span": ("Machine,Failure date|A,2023-05-05|A,2024-01-11|A,2025-01-21", YEAR, "A:10f A:365e"),
    "German": (
        "Zeitraum 01.01.2024 bis 31.12.2024||"
        "Anlage;Datum;Auftragsart|A;11.01.2024;Störung|A;15.01.2024;Wartung",
        {},
        "A:10f A:365e",
    ),
}


@pytest.mark.parametrize(("text", "keywords", "expected"), LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(text, keywords, expected):
    assert short(read(text, **keywords)) == expected


COUNTS = {
    "numbered months": ("Month,Failures|2023-12,3|2024-01,0", [(0, 1, 3), (1, 2, 0)], "months"),
    "bounds": ("From (h),To (h),Failures|0,20,13|20,50,0", [(0, 20, 13), (20, 50, 0)], "hours"),
    "classes": ("Hours,Failures|0-20,13|20-50,4", [(0, 20, 13), (20, 50, 4)], "hours"),
    "months": (
        "Month,Failures|Dec 2023,3|Jan 2024,0|Feb 2024,5",
        [(0, 1, 3), (1, 2, 0), (2, 3, 5)],
        "months",
    ),
    "dates": (
        "Date,Failures|2024-01-01,3|2024-01-08,0|2024-01-15,5",
        [(0, 1, 3), (1, 2, 0), (2, 3, 5)],
        "weeks",
    ),
    "whole days": (
        "From,To,Failures|2024-01-01,2024-01-31,3|2024-02-01,2024-02-29,4",
        [(0, 31, 3), (31, 60, 4)],
        "days",
    ),
    "hours run": (
        "Month,Operating hours,Failures|Feb 2024,50,1|Jan 2024,100,4|Mar 2024,0,0",
        [(100, 150, 1), (0, 100, 4)],
        "hours",
    ),
    "totals": (
        "Cumulative hours,Cumulative failures|100,4|250,9|300,9",
        [(0, 100, 4), (100, 250, 5), (250, 300, 0)],
        "hours",
    ),
}


@pytest.mark.parametrize(("text", "expected", "unit"), COUNTS.values(), ids=COUNTS)
def test_counts_by_period(text, expected, unit):
    log = read(text)
    assert (list(zip(log.since, log.age, log.count, strict=True)), log.unit) == (expected, unit)


QUESTIONS = {
    "T and F": ("System,Age,Failed|A,10,T|A,30,T|A,50,F|B,20,T|B,40,F", {}, "events"),
    "a last 1": ("System,Age,Event|A,10,0|A,30,0|A,50,1|B,20,0|B,40,1", {}, "events"),
    "a warranty is no end": (
        "Warranty until 2030-12-31||Asset,Failure date|A,2024-01-11",
        {"start": "2024-01-01"},
        "end",
    ),
    "nor a contract": ("Contract 2020-01-01 to 2030-12-31||Asset,Failure date|A,2024-01-11", {}, "start"),
    "since an overhaul": ("Pump,Hours since last overhaul|A,100|A,130|A,170", {"end": 900}, "columns"),
    "an age is no exposure": ("Machine,Age (years),Failures|A,10,3|B,9,0|C,5,1", {}, "columns"),
    "shared test time": ("Prototype,Cumulative test hours|P1,10|P2,30|P1,70", {"end": 90}, "columns"),
    "planned repairs": (
        "Asset,Date,Job type,Planned|A,2024-01-11,Repair,yes|A,2024-01-12,Repair,no",
        YEAR,
        "columns",
    ),
    "unknown type": ("Asset,Date,Order type|A,2024-02-01,CM|A,2024-03-01,ZM02", YEAR, "events"),
    "unknown state": ("Asset,Failure date,Status|A,2024-02-01,Closed|A,2024-03-01,Parked", YEAR, "events"),
    "a negation": ("Asset,Date,Order type|A,2024-02-01,CM|A,2024-03-01,No fault", YEAR, "events"),
    "nothing says failure": ("Asset,Date|A,2024-02-01|A,2024-03-01", YEAR, "events"),
    "planned in the text": (
        "Asset,Failure date,Description|A,2024-02-01,Leak|A,2024-03-01,Yearly routine job",
        YEAR,
        "columns",
    ),
    "gaps or ages": ("Hours|10|30|45", {}, "columns"),
    "unnamed system": (
        "Line,Failure date|North,2024-02-01|South,2024-03-01|North,2024-04-01",
        YEAR,
        "columns",
    ),
    "unnamed count": ("Cumulative hours,Zed|10,4|20,0|30,4|40,1", {}, "columns"),
    "unnamed flag": ("Cumulative hours,Zed|10,1|20,0|30,1|40,1", {}, "columns"),
    "lists": ("Pump 1,Pump 2|10,20|25,7|4,", {}, "columns"),
    "codes": ("System,Age,Status|A,10,1|A,20,0|B,5,1|B,30,0|C,4,0|C,9,1", {}, "events"),
    "same day": ("Asset,Failure date|A,2024-02-01|A,2024-02-01|A,2024-03-01", YEAR, "repeats"),
    "a meter's start": ("Truck,Odometer,Job type|A,100,PM|A,300,Breakdown|A,500,PM", {"end": 600}, "start"),
    "an export is no end": (
        "Exported 2024-12-31||Asset,Failure date|A,2024-02-01|A,2024-03-01",
        {"start": "2024-01-01"},
        "end",
    ),
    "an end before a failure": ("Test stopped at 20 h||Cumulative hours|10|30", {}, "end"),
    "an end for some": ("System,Age,Event|A,10,failure|A,50,end|B,20,failure", {}, "end"),
    "downtime's unit": ("Asset,Failure date,Downtime|A,2024-02-01,5|A,2024-03-01,90", YEAR, "downtime_unit"),
    "date order": ("Asset,Failure date|A,01/02/2024|A,03/04/2024", YEAR, "date_order"),
}


@pytest.mark.parametrize(("text", "keywords", "keyword"), QUESTIONS.values(), ids=QUESTIONS)
def test_what_is_open_is_asked_and_each_choice_moves_on(text, keywords, keyword):
    asked = question(text, **keywords)
    assert asked.keyword == keyword and asked.choices
    for choice in json.loads(json.dumps(list(asked.choices))):
        try:
            read(text, **keywords, **{keyword: choice})
        except rc.AmbiguousDataError as again:
            assert again.question != asked.question
        except rc.DataError as error:  # A wrong answer may contradict the rows.
            assert "cannot be read" in str(error) or "alternate" in str(error) or "watched" in str(error)


@pytest.mark.parametrize(
    ("text", "keywords", "words"),
    [
        ("Machine,Downtime (h)|A,5|A,9|B,2", {}, "downtime, which is no age"),
        (
            "Machine,Failure date|A,2024-02-01|A,soon|A,2024-03-01",
            YEAR,
            r"B3 \(row 3\): “soon” is not a date",
        ),
        ("Machine,Failure date|A,2024-02-01|,2024-02-05|A,2024-03-01", YEAR, "A3 .* no name"),
        (
            "Truck,Failure date,Odometer|A,2024-01-01,100|A,2024-02-01,200|"
            "A,2024-03-01,30|A,2024-04-01,400|A,2024-05-01,500",
            {},
            "C4 .* less than",
        ),
        ("Date,Failures|2024-01-01,3|2024-01-02,1|2024-03-15,5|2024-03-16,2", {}, "not evenly spaced"),
        ("Cumulative hours|10|30", {"end": "soon"}, "Give end as a number"),
        ("Cumulative hours|10|30", {"columns": {"Z": "age"}}, "no column “Z”"),
    ],
)
def test_refusals_name_the_cause(text, keywords, words):
    with pytest.raises(rc.DataError, match=words):
        read(text, **keywords)


@pytest.mark.parametrize(
    ("text", "keywords", "words"),
    [
        ("TBF (h)|3|5|7|18|43|85", {"end": "last_failure"}, "order of size"),
        ("TBF (h)|30|5|70", {"end": 200, "leave_out": [3]}, "too low"),
        ("Month,Failures|Jan 2024,3|Mar 2024,5|Apr 2024,2", {}, "not watched"),
        ("Machine,Age|P-1,5|P1,9|P1,20", {"end": 30}, "alike"),
        ("Machine,Age|A,5|A,9", {"end": "last_failure", "other_systems": 1}, "no time watched"),
    ],
)
def test_warnings(text, keywords, words):
    assert words in " ".join(read(text, **keywords).source.warnings)


def test_bad_cells_can_be_corrected_or_left_out():
    log = read("Cumulative hours|10|x|-3|40", end=50, corrections={"A3": "20"}, leave_out={"4": "typo"})
    assert log.age.tolist() == [10, 20, 40, 50]
    assert [(row.row, row.reason) for row in log.source.left_out] == [(4, "typo")]


def test_a_frame_goes_by_its_labels():
    frame = pd.DataFrame(
        {
            "asset": "A",
            "date": pd.to_datetime(["2024-01-11", "2024-02-01", None]),
            "job type": ["CM", "PM", "CM"],
        },
        index=[7, 8, 9],
    )
    with pytest.raises(rc.DataError, match="index 9"):
        rc.read_repair_log(frame, **YEAR)
    log = rc.read_repair_log(frame, leave_out=[9], **YEAR)
    assert (short(log), [row.row for row in log.source.left_out]) == ("A:10f A:365e", [8, 9])


def test_a_subset_by_an_attribute_keeps_whole_machines():
    text = (
        "Asset,Site,Date,Job type,Cause|A,East,2024-01-11,CM,Seal|A,East,2024-01-21,CM,Belt|"
        "B,West,2024-03-01,PM,|C,East,2024-03-01,PM,"
    )
    log = read(text, **YEAR)
    assert short(log.only(log.columns["Site"] == "East")) == "A:10f A:20f A:365e C:365e"
    assert log.columns["Cause"].tolist() == ["Seal", "Belt", "", "", ""]


def test_a_list_of_machines_with_no_windows_is_asked_about():
    file = workbook(
        Assets="Asset,Model,Power|A,X,5|B,Y,7|C,Y,7", Log="Asset,Failure date|A,2024-01-11|A,2024-01-21"
    )
    with pytest.raises(rc.AmbiguousDataError) as raised:
        rc.read_repair_log(file, **YEAR)
    assert (raised.value.keyword, list(raised.value.choices)) == ("fleet", ["Assets", "none"])
    log = rc.read_repair_log(file, fleet="Assets", **YEAR)
    assert short(log.only(log.columns["Model"] == "Y")) == "B:365e C:365e"


ORDERS = (OTHER / "repairs_work_orders.csv").read_text(encoding="utf-8")
RETYPED = {
    "semicolons": lambda text: text.replace("; ", " ").replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "capitals": str.upper,
    "empty rows": lambda text: "Plant 4\n\n" + text.replace("\nWO-41357", "\n\nWO-41357"),
    "day first": lambda text: pd.Series([text]).str.replace(
        r"(\d{4})-(\d\d)-(\d\d)", r"\3/\2/\1", regex=True
    )[0],
}


@pytest.mark.parametrize("retype", RETYPED.values(), ids=RETYPED)
def test_other_spellings_give_the_same_log(retype):
    log = read(retype(ORDERS))
    assert rows(log) == sorted(map(tuple, EXPECTED["repairs_work_orders.csv"]["rows"]))
    assert np.nansum(log.downtime) == pytest.approx(22.1 + 25.3 + 97.4 + 53.6)
