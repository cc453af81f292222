"""Staircases, as lists and as charts of marks."""

import io

import pandas as pd
import pytest

import reliability_core as rc
from reliability_core.reading.reader import File
from reliability_core.reading.staircase import read_staircase
from reliability_core.reading.staircase.recognition import seems
from tests.shared_files import DATA

from .doubtful import text
from .support import workbook
from .test_stresses import EXPECTED

STRESS = [330, 320, 310, 320, 310, 300, 310, 320]
FAILED = [1, 1, 0, 1, 1, 0, 0, 1]
TEST = list(zip(STRESS, FAILED, strict=True))


def read(content, **keywords):
    return read_staircase(
        io.BytesIO(content if isinstance(content, bytes) else text(content).encode()), **keywords
    )


def asked(content, **keywords):
    with pytest.raises(rc.AmbiguousDataError) as raised:
        read(content, **keywords)
    return raised.value


def pairs(test):
    return list(zip(test.stress.tolist(), test.failed.tolist(), strict=True))


def listed(header, failure, runout, order=range(8)):
    rows = ((failure if FAILED[n] else runout).format(s=STRESS[n], n=n + 1) for n in order)
    return " / ".join([header, *rows])


def chart(failure="X", runout="O", levels=(330, 320, 310, 300)):
    marks = [[(failure if failed else runout) * (s == level) for s, failed in TEST] for level in levels]
    return [["MPa", *range(1, 9)], *([level, *row] for level, row in zip(levels, marks, strict=True))]


def as_text(rows):
    return " / ".join(",".join(map(str, row)) for row in rows)


def test_the_usual_chart():
    name = "fatigue_staircase_chart.xlsx"
    test = read_staircase(DATA / "other-files" / name)
    assert list(map(list, pairs(test))) == EXPECTED[name]["rows"]
    assert (test.runout, test.stress_unit) == (EXPECTED[name]["runout_cycles"], "MPa")


BY_STRESS = sorted(range(8), key=STRESS.__getitem__)
FORMS = {
    "words": listed("Stress (MPa),Result", "{s},Fracture", "{s},Run-out"),
    "codes, settled by the steps": listed("Load,Code", "{s},0", "{s},1"),
    "marks, and no header of note": listed("Level,Mark", "{s},x", "{s},o"),
    "a cross under one of two headers": listed("Nr.;Last [MPa];kein Bruch;Bruch", "{n};{s};;x", "{n};{s};x;"),
    "a cross for failures only": listed("Sa,Failed", "{s},x", "{s},"),
    "the amplitude beside the maximum": listed("Smax,Sa,Result", "9{s},{s},F", "9{s},{s},S"),
    "sorted, with the order": listed("Test order,Stress,Result", "{n},{s},F", "{n},{s},S", BY_STRESS),
    "sorted, with the specimens' numbers": listed(
        "Specimen,Stress,Result", "{n},{s},F", "{n},{s},S", BY_STRESS
    ),
    "a word in place of the cycles": listed("Stress,Cycles", "{s},9{n}000", "{s},runout"),
    "a list on its side": as_text([["Stress", *STRESS], ["Result", *("SF"[n] for n in FAILED)]]),
    "a row of units": listed("Sa,N,Result / [N/mm²],[-],", "{s},91000,Riss", "{s},1000000,i.O."),
    "rows that wait": listed("No.,Stress,Result", "{n},{s},F", "{n},{s},S") + " / 9,310, / 10,,",
    "a plus after the cycles": listed("Stress,Cycles", "{s},9{n}000", "{s},2000000+"),
    "a chart in other marks": as_text(chart("●", "○", (300, 310, 320, 330, 340))),
    "a chart of ones and zeros": as_text(chart("1", "0")),
    "a chart on its side": as_text(zip(*chart(), strict=True)),
    "a chart with its sums": as_text(
        row + sums for row, sums in zip(chart(), [["i", "n"], [3, 1], [2, 3], [1, 1], [0, 0]], strict=True)
    ),
    "a chart behind a cover": workbook(Cover=[["Job", "Operator"], [4471, "JB"]], Results=chart()),
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_the_test_in_order(name):
    assert pairs(read(FORMS[name])) == TEST


@pytest.mark.parametrize("name", FORMS)
def test_each_form_is_offered_and_never_fitted_unasked(name):
    content = FORMS[name]
    file = File(content if isinstance(content, bytes) else text(content).encode())
    reading = file.read({}, strict=True)
    assert reading.data is None and seems(file, reading)


def test_marks_under_a_negated_header_need_no_steps():
    assert read(listed("Last;kein Bruch;Bruch", "{s};;x", "{s};x;", BY_STRESS)).failures == 5


def test_a_frame():
    assert pairs(read_staircase(pd.DataFrame({"stress": STRESS, "failed": FAILED}))) == TEST


@pytest.mark.parametrize("title", ["2 million cycles", "2×10⁶ cycles", "2e6 cycles", "2.000.000 Lastspiele"])
def test_the_runout_in_a_title(title):
    assert read(workbook([f"Tested to {title}"], *chart())).runout == 2e6


def test_the_runout_by_the_cycles():
    content = listed("Stress,Cycles", "{s},{n}12000", "{s},500018{n}")
    assert list(asked(content).choices) == [5e6]
    assert pairs(read(content, runouts=5e6)) == TEST
    assert read(listed("Stress,Cycles,Result", "{s},{n}12000,F", "{s},500018{n},S")).runout == 5e6


def test_a_specimen_that_broke_after_the_runout_ran_out():
    test = read(listed("Stress,Cycles,Result", "{s},{n}12000,F", "{s},2000000,S"), runouts=8e5)
    assert test.failed.tolist() == [*map(bool, FAILED[:7]), False]


def test_outcomes_at_no_one_life_are_cautioned():
    test = read(listed("Stress,Cycles,Result", "{s},{n}12000,F", "{s},{n}50000,S"))
    assert test.runout is None and "not all at one life" in test.source.warnings[0]


def test_codes_that_the_steps_do_not_settle_are_asked():
    content = listed("Stress,Code", "{s},0", "{s},1", BY_STRESS)
    assert asked(content).keyword == "status"
    assert read(content, status="0=failed").failures == 5


def test_a_legend_against_the_steps_is_asked():
    question = asked(workbook(["O = failure, X = runout"], *chart()))
    assert pairs(read(workbook(*chart()), status=next(iter(question.choices)))) == TEST


def test_two_marks_for_one_specimen_are_named():
    rows = chart()
    rows[4][2] = "O"
    with pytest.raises(rc.DataError, match="C5"):
        read(as_text(rows))
    assert pairs(read(as_text(rows), corrections={"C5": ""})) == TEST


def test_an_invalid_specimen_is_left_out():
    content = FORMS["words"].replace("/ 300,", "/ 300,Invalid / 300,")
    assert list(asked(content).choices) == ["leave_out"]
    test = read(content, invalid="leave_out")
    assert pairs(test) == TEST and [row.row for row in test.source.left_out] == [7]


def test_counts_at_each_level_have_no_order():
    with pytest.raises(rc.DataError, match=r"“Count” .* order"):
        read("Stress,Result,Count / 330,F,3 / 320,F,4 / 320,S,2 / 310,S,4")


def test_two_staircases_are_kept_apart():
    content = listed("R,Stress,Result", "0.1,{s},F", "0.1,{s},S") + listed("", "-1,1{s},F", "-1,1{s},S")
    assert list(asked(content).choices) == ["0.1", "-1", "*"]
    assert pairs(read(content, series="0.1")) == TEST


def test_readings_that_start_afresh_in_each_batch_are_no_staircase():
    rows = [f"{batch},{reading}" for batch in "WXYZ" for reading in ("1,0.10", "3,0.13", "6,0.14")]
    kind = File(text(" / ".join(["Batch,Time (months),Impurity (%)", *rows])).encode()).read({}).other_kind
    assert kind is None or kind.kind != "staircase"


def test_a_list_of_lives_is_no_staircase():
    file = File(text("Stress,Cycles / 300,412 / 300,655 / 250,1000 / 250,1000 / 200,1000").encode())
    assert not seems(file, file.read({}, strict=True))
