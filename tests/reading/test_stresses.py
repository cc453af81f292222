"""Tables of several stresses, and S-N tables, come out as life data with every condition in reach."""

import json

import numpy as np
import pytest

import reliability_core as rc
from reliability_core.reading.cells.loads import measure_of
from tests.shared_files import DATA, lab_file

from .doubtful import text
from .support import lives, question, read, readings, refusal, rows_of

EXPECTED = json.loads((DATA / "cases" / "test-lab-expected.json").read_text(encoding="utf-8"))


def first_answer(content):
    """The data after one click on the first choice."""
    asked = question(content, strict=True)
    return read(content, strict=True, **{asked.keyword: next(iter(asked.choices))})


def other_file(name):
    return first_answer((DATA / "other-files" / name).read_bytes()), EXPECTED[name]


@pytest.mark.parametrize(
    ("name", "unit"), [("regression_damp_heat.csv", "hours"), ("regression_bearing_rig.xlsx", "revolutions")]
)
def test_several_stresses_take_one_answer(name, unit):
    data, expected = other_file(name)
    stresses = [data.columns[key] for key in (data.source.stress_column, *data.source.conditions)]
    upper = [None if np.isinf(time) else time for time in data.upper]
    assert [list(row) for row in zip(data.lower, upper, data.count, *stresses, strict=True)] == expected[
        "rows"
    ]
    assert data.unit.endswith(unit) and not data.source.stress_measure and not data.source.warnings


@pytest.mark.parametrize("name", ["fatigue_sn_results.csv", "fatigue_woehler.csv"])
def test_an_s_n_table_takes_one_answer(name):
    data, expected = other_file(name)
    assert np.c_[data.stress, data.lower, ~data.is_suspension].tolist() == expected["rows"]
    assert data.source.stress_measure == expected["stress"] and not data.source.insisted


@pytest.mark.parametrize(
    ("name", "header", "measure", "lowest"),
    [
        ("made/humidity_unused.csv", "Temp (°C)", "", 85),
        ("made/stress_with_compound_unit.csv", "voltage_kv_per_mm", "", 28.5),
        ("made/loads_plural.xlsx", "loads", "unstated", 9300),
        ("public/rflm_laminate.txt", "ΔS [MPa]", "range", 270),
    ],
)
def test_hard_files_have_their_stress(name, header, measure, lowest):
    data = readings(lab_file(name, "hard-files").read_bytes())[0]
    assert (data.source.stress_column, data.source.stress_measure) == (header, measure)
    assert data.stress.min() == lowest


HEADERS = {
    "amplitude": "Stress amplitude (MPa); σa; S_a [MPa]; Spannungsamplitude; Strain amplitude (%); Fa (kN)",
    "range": "Stress range; ΔS [MPa]; Δσ; delta_sigma; Spannungsschwingbreite; Pressure range (bar)",
    "maximum": "Max stress (MPa); σ_max; Smax; Peak load (kN); Oberspannung; Fmax [kN]; stress_max",
    "minimum": "Min stress; σmin",
    "mean": "Mean stress (MPa); σm; Mittelspannung",
    "ratio": "R; R ratio; stress_ratio; Load ratio R; Spannungsverhältnis; R [-]",
    "unstated": "Stress; S; Stress S [Mpa]; loads; Strain",
    None: "F; Temp range (°C); Stress (V); Load current (A); Yield stress; Aspect ratio; Cycles at max load",
}


@pytest.mark.parametrize(("measure", "headers"), HEADERS.items())
def test_what_a_header_measures(measure, headers):
    assert {header: measure_of(header) for header in headers.split("; ")} == dict.fromkeys(
        headers.split("; "), measure
    )


def test_the_amplitude_is_used_and_named():
    data = read(text("σmax,σmin,σa,Nf / 800,80,360,4430 / 711,71,320,12470 / 622,62,280,37180"), strict=True)
    assert data.stress.tolist() == [360, 320, 280] and rows_of(data) == lives("4430 12470 37180")
    assert data.unit == "cycles" and not data.source.warnings
    assert any("the amplitude, from “σa”" in line and "“σmax”" in line for line in data.source.reading)


def test_another_measure_can_be_chosen():
    content = text("Stress range,Max stress,Cycles / 720,800,4430 / 640,711,12470 / 560,622,37180")
    assert read(content, strict=True).source.stress_measure == "range"
    assert read(content, strict=True, columns={"B": "stress"}).source.stress_measure == "maximum"


def test_one_odd_load_ratio_is_asked_about_whatever_was_chosen():
    content = text("Sa,R,Cycles / 360,0.1,4430 / 320,0.1,12470 / 280,0.1,37180 / 300,-1,99100")
    assert "“R”" in question(content, strict=True, columns={"Sa": "stress"}).question
    assert first_answer(content).columns["R"].tolist() == [0.1, 0.1, 0.1, -1]


def test_load_ratios_that_only_two_measures_show():
    rows = "800,80,4430 / 711,71,12470 / 622,62,37180 / 400,-400,9100 / 350,-350,28800 / 300,-300,95200"
    data = first_answer(text(f"Max stress (MPa),Min stress (MPa),Cycles / {rows}"))
    (name,) = data.source.conditions
    assert data.columns[name].tolist() == [0.1] * 3 + [-1] * 3


def test_load_ratios_in_words():
    rows = "300,R=0.1,12000 / 280,R=0.1,55000 / 400,R=-1,12500 / 380,R=-1,51000"
    assert first_answer(text(f"Stress,R,Cycles / {rows}")).source.conditions == ("R",)


@pytest.mark.parametrize(
    "table",
    [
        "Sa,Nf / R = 0.1 / 300,12000 / 280,55000 / R = -1 / 400,12500 / 380,51000",
        "R = 0.1,,R = -1, / Sa,Nf,Sa,Nf / 300,12000,400,12500 / 280,55000,380,51000",
    ],
)
def test_load_ratios_as_headings_are_groups(table):
    data = read(text(table), strict=True)
    assert data.group.tolist() == ["R = 0.1"] * 2 + ["R = -1"] * 2
    assert data.stress.tolist() == [300, 280, 400, 380]


def test_a_load_that_was_only_measured_is_not_the_stress():
    rows = "85,3.1,4000 / 85,3.3,5000 / 125,3.2,400 / 125,3.05,700 / 150,3.15,100 / 150,3.25,120"
    data = read(text(f"Temp (°C),Peak load (kN),Cycles / {rows}"), strict=True)
    assert (data.source.stress_column, data.source.stress_measure) == ("Temp (°C)", "")


def test_a_temperature_is_a_condition_though_no_stress_repeats():
    rows = "20,410,4000 / 20,380,9000 / 650,300,4100 / 650,260,27000"
    assert first_answer(text(f"Temp (°C),Stress (MPa),Cycles / {rows}")).source.conditions == ("Temp (°C)",)


def test_one_mean_stress_is_one_curve():
    content = text("Sa,Sm,Smax,Cycles / 360,100,460,4430 / 320,100,420,12470 / 200,100,300,37180")
    assert read(content, strict=True).source.conditions == ()


def test_the_mechanical_stress_leads_a_temperature():
    rows = " / ".join(f"{t},{s},{s * t % 977 * 91}" for t in (20, 650) for s in (300, 350, 400))
    data = first_answer(text(f"Temp (°C),Stress (MPa),Cycles / {rows}"))
    assert (data.source.stress_column, data.source.conditions) == ("Stress (MPa)", ("Temp (°C)",))


def test_three_stresses_take_one_answer_with_units_in_their_cells():
    cells = [(t, h, v) for t in (85, 110) for h in (60, 85) for v in (3, 5)]
    rows = " / ".join(f"{t} °C,{h}%,{v} V,{t * h * v % 997}" for t, h, v in cells)
    data = first_answer(text(f"Temp,Humidity,Bias,Hours / {rows}"))
    assert list(zip(*(data.columns[key] for key in ("Temp", *data.source.conditions)), strict=True)) == cells


def test_a_condition_written_once_holds_for_the_rows_below():
    rows = "4,Li,145 / ,,186 / ,,27 / ,PU,162 / ,,46 / ,,91 / 6,Li,14 / ,,61 / ,,18 / ,PU,58 / ,,74 / ,,35"
    data = first_answer(text(f"Load (kN),Grease,Hours / {rows}"))
    assert data.columns["Grease"].tolist() == (["Li"] * 3 + ["PU"] * 3) * 2


def test_a_faulty_condition_is_named():
    content, columns = "Temp,RH,Hours / 85,60,900 / 85,{},700 / 110,85,655 / 110,60,97", {"RH": "condition"}
    assert "B3 (row 3): the condition is missing" in refusal(text(content.format("")), columns=columns)
    assert "B3" in read(text(content.format("S5")), columns=columns).source.warnings[0]


def test_two_chosen_stresses_are_both_kept():
    data = read(text("Temp,Volts,Hours / 85,3,900 / 85,5,700 / 110,3,97"), columns="A=stress, B=stress")
    assert data.source.conditions == ("Volts",)


def test_readouts_of_cells_that_share_a_temperature():
    rows = "85,60,500,1,20 / 85,60,1000,2,19 / 85,85,500,3,20 / 85,85,1000,5,17 / 110,85,500,9,20"
    data = first_answer(text(f"Temp,RH,Readout (h),Failed,On test / {rows}"))
    assert [data.count[data.columns["RH"] == level].sum() for level in (60, 85)] == [20, 40]


def test_lots_of_a_qualification_are_samples_of_their_own():
    content = text(
        "Lot,Sample size,Hours,Failures,Temp (C) / A,77,1000,0,125 / B,77,1000,1,125 / C,77,500,0,125"
    )
    assert rows_of(read(content, strict=True)) == lives("0-1000 1000+*153 500+*77")
    assert read(content, layout="exact").units == 231


INVALID = {
    "in the status": "Sa,Cycles,Result / 360,4430,Failed / 320,980,Invalid / 280,37180,Failed",
    "in a remark": "Sa,Cycles,Failed,Notes / 360,4430,1, / 320,980,1,broke in the grip / 280,37180,1,",
    "as a mode": "Sa,Cycles,Failure location / 360,4430,Gauge / 320,980,Grip / 280,37180,Gauge",
    "as a flag": "Sa,Cycles,Valid? / 360,4430,yes / 320,980,no / 280,37180,yes",
    "in German": "Sa;Lastspiele;Ergebnis / 360;4430;Bruch / 320;980;Einspannbruch / 280;37180;Bruch",
}


@pytest.mark.parametrize("name", INVALID)
def test_an_invalid_specimen_is_never_a_failure(name):
    content = text(INVALID[name])
    assert question(content, strict=True).keyword == "invalid"
    with pytest.warns(rc.DataWarning, match="invalid"):
        data = read(content)
    assert rows_of(data) == lives("4430 37180") and [row.row for row in data.source.left_out] == [3]
    assert rows_of(read(content, strict=True, invalid="running")) == lives("4430 980+ 37180")


@pytest.mark.parametrize("mode", ["Grip cracked", "Invalid checksum"])
def test_elsewhere_those_words_are_failures(mode):
    assert read(text(f"Hours,Failure mode / 412,Leak / 655,{mode} / 98,Leak"), strict=True).failures == 3
