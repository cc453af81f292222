"""Invented files shaped like those of courses and laboratories, each beside one that is close to it."""

import pytest

from .doubtful import text
from .support import lives, question, read, readings, rows_of


def at_once(lines):
    return rows_of(read(text(lines), strict=True))


def offered(lines):
    return [rows_of(data) for data in readings(text(lines))]


def s_n_table(header, labels):
    points = zip(labels, (95, 85, 70, 230, 190, 160), (9130, 41700, 388200, 7240, 56900, 612400), strict=True)
    return " / ".join([f"{header},Stress (MPa),Cycles to failure", *(f"{a},{s},{n}" for a, s, n in points)])


@pytest.mark.parametrize("header", ["Stress ratio", "R", "Load ratio"])
def test_a_condition_whose_levels_have_stresses_of_their_own(header):
    asked = question(text(s_n_table(header, [-1, -1, -1, 0.1, 0.1, 0.1])), strict=True)
    assert header in asked.question and "A=group" in asked.choices


@pytest.mark.parametrize(("header", "labels"), [("Stress ratio", [0.1] * 6), ("Rig", [4, 4, 4, 7, 7, 7])])
def test_one_ratio_or_two_rigs_are_no_second_condition(header, labels):
    assert len(at_once(s_n_table(header, labels))) == 6


def test_a_change_of_weight_counts_no_units():
    assert at_once("Days,Failed,wt change / 41,1,7 / 65,0,-3 / 13,1,0 / 98,1,12") == lives("41 65+ 13 98")
    asked = question(text("Days,Failed,wt change / 41,1,7 / 65,0,0 / 13,1,0 / 98,1,1"), strict=True)
    assert "number of units" in asked.question


def test_weights_that_count_units():
    assert at_once("Days,Failed,wt / 41,1,2 / 65,0,3 / 13,1,1") == lives("41*2 65+*3 13")


def test_censored_times_beside_a_flag_are_no_tally():
    lines = "t,t_censored,is_censored / 4.2,4.2,0 / 9.7,6.5,1 / 1.3,1.3,0 / 5.8,5.8,0 / 7.1,6.5,1"
    assert lives("4.2 1.3 5.8 6.5+*2") in offered(lines)


def intervals(codes):
    rows = (f"{10 + 7 * n % 31},{50 + 11 * n % 37},{code}" for n, code in enumerate(codes))
    return " / ".join(["Lower,Upper,zeta", *rows])


def test_codes_in_long_runs_are_not_asked_about_as_counts():
    assert sum(at_once(intervals([1] * 12 + [2] * 12)).values()) == 24
    assert "number of units" in question(text(intervals([1, 2, 2, 1] * 6)), strict=True).question


def test_x_over_noughts_and_ones_is_no_time():
    rows = "Y X / 412 1 / 655 0 / 131 1 / 980 1"
    assert question(text(rows), strict=True).keyword == "status"
    assert at_once(f"1 implies a failure, 0 implies a survivor / {rows}") == lives("412 655+ 131 980")
    assert at_once("X,Failed / 412,1 / 655,0 / 131,1") == lives("412 655+ 131")


@pytest.mark.parametrize(
    "lines",
    [
        "coated,Hours,quit / 0,412,1 / 1,655,0 / 1,131,1 / 0,980,1",
        "Hours,Oiled,Gone / 412,no,yes / 655,yes,no / 131,yes,yes / 980,no,yes",
        "relapse,Hours,hpv status / 1,412,P / 0,655,N / 1,131,N / 1,980,P",
    ],
)
def test_any_of_several_flags_can_be_the_status(lines):
    assert "Which says" in question(text(lines), strict=True).question
    assert lives("412 655+ 131 980") in offered(lines)
    assert lives("412 655 131 980") in [rows_of(data) for data in readings(text(lines), 3)]


def test_a_plain_status_has_no_rival_among_flags():
    rows = "0,412,1 / 1,655,0 / 1,131,1 / 0,980,1"
    assert question(text(f"zeta,Hours,Status / {rows}"), strict=True).keyword == "status"
    assert at_once(f"zeta,Hours,Failed / {rows}") == lives("412 655+ 131 980")


SPACED = " / ".join(
    f"{n:3} {state} {life:4}"
    for n, (life, state) in enumerate([(412, 1), (655, 0), (131, 1), (980, 1), (77, 1), (301, 0)], 1)
)


def test_columns_that_comments_name_by_number():
    notes = "! Seals, rig 4 / ! Column 1 = Serial / !   2 = Status (0=running, 1=failed) / !   3 = Hours / !"
    assert at_once(f"{notes} / {SPACED}") == lives("412 655+ 131 980 77 301+")


def test_numbered_remarks_name_no_columns():
    notes = "! Before the run / ! 1. Clean the seat / ! 2. Failed seals go back / ! 3. Note the hours / !"
    assert question(text(f"{notes} / {SPACED}"), strict=True)


@pytest.mark.parametrize(("note", "asked"), [("log10 of hours", True), ("log of 12 seals, in hours", False)])
def test_comments_with_numbers_in_them_are_no_rows(note, asked):
    notes = f"# Run 3 of 7 (2019), see page 12 / # Column 2 is the {note}."
    lines = f"{notes} /   temp      y /    150   2.31 /    150   2.17 /    180   1.62 /    180   1.48"
    if asked:
        assert "logarithms" in question(text(lines), strict=True).question
    else:
        assert at_once(lines) == lives("2.31 2.17 1.62 1.48")


def test_a_few_row_names_between_commas_may_be_halves_of_numbers():
    lines = "time,event / 1,412,1 / 2,655,0 / 3,700,1"
    assert "1,412" in question(text(lines)).question
    assert offered(lines) == [lives("412 655+ 700")]
    assert lives("412 655+ 700") in offered(lines.replace("event", "status"))


def test_many_row_names_between_commas():
    times = [412, 655, 700, 131, 98, 871, 344, 506]
    rows = " / ".join(f"{n},{time},F" for n, time in enumerate(times, 1))
    assert at_once(f"Hours,Status / {rows}") == lives(" ".join(map(str, times)))


def test_an_unnamed_last_column_shifts_no_header():
    assert at_once("Hours,Status / 1,F,seal / 2,S,seat / 3,F,stem") == lives("1 2+ 3")
