"""Expected ages are counted by hand, or by pandas from the files."""

import io

import numpy as np
import pandas as pd
import pytest

import reliability_core as rc
from reliability_core.cli.report import main
from reliability_core.reading.reader import File, paired
from tests.reading.support import question, read, refusal, workbook

from .support import SALES_AND_RETURNS, VEHICLES

SALES = """Serial,Sale date,Model
AB-001,2024-01-01,X
AB-002,2024-01-11,X
00317,2024-01-21,Y
42,2024-02-05,Y
"""
ANSWERED = "unmatched=leave_out, early=leave_out, undated=leave_out, resold=leave_out"


def joined(claims, sales=SALES, **keywords):
    return read(sales, claims=io.BytesIO(claims.encode()), **{"as_of": "2024-03-01"} | keywords)


def lives(data):
    return sorted(zip(data.lower.tolist(), data.upper.tolist(), data.count.tolist(), strict=True))


def test_one_table_asks_only_for_the_date_and_keeps_its_columns():
    asked = question(VEHICLES.read_bytes(), strict=True)
    assert asked.keyword == "as_of" and "2026-06-21" in asked.choices
    assert question(VEHICLES.read_bytes()).keyword == "as_of"
    data = rc.read_life_data(VEHICLES, as_of="2026-06-30", strict=True)
    table = pd.read_excel(VEHICLES, engine="openpyxl").set_index("VIN").loc[data.columns["VIN"]]
    ends = table["Claim date"].fillna(pd.Timestamp("2026-06-30"))
    assert (data.units, data.failures, data.unit) == (5000, 45, "days")
    assert data.lower.tolist() == (ends - table["In-service date"]).dt.days.tolist()
    np.testing.assert_array_equal(data.columns["Mileage"], table["Mileage"])


def test_two_sheets_are_joined_by_period():
    assert question(SALES_AND_RETURNS.read_bytes(), strict=True).keyword == "as_of"
    data = rc.read_life_data(SALES_AND_RETURNS, as_of="2010-12-01", strict=True)
    assert (data.units, data.failures) == (226, 14)
    assert {(0, 365, 1), (365, np.inf, 8), (214, np.inf, 21), (30, np.inf, 29)} <= set(lives(data))
    assert np.nansum(data.columns["Usage at Return Date (miles)"]) == 79_839


def test_serial_numbers_as_people_type_them():
    data = joined("S/N,Claim date\n ab 002,2024-01-31\n317.0,2024-02-01\n0042,2024-02-05", strict=True)
    assert lives(data) == [(0, 1, 1), (11, 11, 1), (20, 20, 1), (60, np.inf, 1)]
    assert data.columns["Model"].tolist() == ["X", "Y", "Y", "X"]


def test_serial_numbers_that_differ_only_by_zeros_stay_apart():
    sales = "Serial,Sale date\n007,2024-01-02\n7,2024-01-12\n8,2024-01-22"
    claims = "Serial,Claim date\n7,2024-02-01\n07,2024-02-01"
    with pytest.warns(rc.DataWarning, match=r"07 \(row 3\)"):
        assert lives(joined(claims, sales))[0] == (20, 20, 1)


def test_every_row_that_does_not_count_is_named():
    sales = SALES + "42,2024-02-20,Y\nZ1,2024-04-01,X\nZ2,in stock,X\n"
    claims = (
        "Serial,Claim date,Mileage\nAB-001,2024-02-10,900\nAB-001,2024-01-31,700\nQQ-9,2024-02-01,5\n"
        "AB-002,2024-01-05,3\n00317,2024-03-15,800"
    )
    with pytest.warns(rc.DataWarning):
        assert len(joined(claims, sales).source.doubts) == 4
    data = joined(claims, sales, join=ANSWERED, strict=True)
    assert lives(data) == [(25, np.inf, 1), (30, 30, 1), (40, np.inf, 1), (50, np.inf, 1)]
    assert np.nansum(data.columns["Mileage"]) == 700
    said = " ".join(data.source.warnings)
    for words in (
        "no matching sale: QQ-9 (row 4)",
        "had one before: AB-001 (row 2)",
        "before the sale: AB-002 (row 5)",
        "claim after the date of observation: 00317 (row 6)",
        "sale after the date of observation: Z1 (row 7)",
        "sold before: 42 (row 6)",
        "or quantity: Z2 (row 8)",
    ):
        assert words in said
    assert len(data.source.left_out) == 7


def test_a_claim_that_looks_like_a_footer_is_read_and_a_footer_is_not():
    sales = "Serial,Sale date\n" + "\n".join(f"A{n},2024-01-{n + 1:02}" for n in range(20))
    claims = "Serial,Claim date,Mileage\n" + "".join(f"A{n},2024-02-11,{n + 1}00\n" for n in range(7))
    claims += "ZZ,2024-02-01,44\n\n\nA9,2024-02-02,50\n\nData as of,2024-03-05,"
    data = joined(claims, sales, as_of=None, join=ANSWERED, strict=True)
    assert (data.failures, data.longest_time) == (8, 57)
    assert [row.cells[0] for row in data.source.left_out] == ["ZZ"]


def test_rejected_claims_are_asked_about():
    claims = "Serial,Claim date,Status\nAB-001,2024-02-03,Rejected\n42,2024-02-13,Paid"
    with pytest.raises(rc.AmbiguousDataError, match=r"rejected: AB-001") as raised:
        joined(claims, strict=True)
    assert [joined(claims, join=each, strict=True).failures for each in raised.value.choices] == [1, 2]


@pytest.mark.parametrize("none", ["", "-", "0"])
def test_one_table_may_mark_no_mileage_in_any_way(none):
    table = (
        "VIN,In-service date,Claim date,Mileage\nA,2024-01-02,2024-03-01,900\nE,2024-02-02,2024-04-02,3000"
    )
    table += "".join(f"\n{vin},2024-01-05,,{none}" for vin in "BCF")
    # With zeros, it has always been read as lives in miles.
    assert question(table, strict=True).keyword == ("join" if none == "0" else "as_of")
    assert read(table, as_of="2024-12-01", join="auto", strict=True).suspensions == 3


def test_undated_claims_alone_are_not_taken_for_survivors():
    returns = pd.read_excel(SALES_AND_RETURNS, "Returns", engine="openpyxl").to_csv(index=False)
    for keywords in ({}, {"as_of": "2010-12-01"}):
        assert "list of claims" in question(returns, strict=True, **keywords).question


def test_each_answer_settles_its_doubt():
    claims, keywords = "Serial,Claim date\nQ,2024-02-01\nAB-002,2024-01-05\n42,2024-02-09", {}
    for _ in range(2):
        with pytest.raises(rc.AmbiguousDataError) as raised:
            joined(claims, strict=True, **keywords)
        keywords[raised.value.keyword] = next(iter(raised.value.choices))
    assert joined(claims, strict=True, **keywords).failures == 1


def test_a_bad_date_is_mended_and_a_missing_one_still_fails():
    claims = "Serial,Claim date,Mileage\nAB-001,soon,9\nAB-002,,7\n42,2024-02-09,3"
    with pytest.raises(rc.DataError, match=r"B2 .*“soon” is not a date"):
        joined(claims)
    assert lives(joined(claims, corrections={"B2": "2024-01-03"}))[:2] == [(0, 50, 1), (2, 2, 1)]


@pytest.mark.parametrize(("reading", "shape"), [("interval", 1.3937), ("period_end", 2.4928)])
def test_months_are_read_as_the_nevada_chart_is(reading, shape):
    sales = "Month,Units sold\nJun 2010,100\nJul 2010,140\nAug 2010,150"
    cells = [("Jun", 7, 3), ("Jun", 8, 3), ("Jun", 9, 5), ("Jul", 8, 2), ("Jul", 9, 4), ("Aug", 9, 4)]
    claims = "Sold in,Return date,Qty\n" + "\n".join(f"{m} 2010,2010-0{r}-17,{n}" for m, r, n in cells)
    data = joined(claims, sales, as_of="2010-09-30", returns_at=reading, strict=True)
    assert data.unit == "months" and rc.fit(data).parameters["shape"] == pytest.approx(shape, abs=1e-4)


def test_a_period_is_split_by_the_labels_that_both_tables_have():
    sales = "Sale date,Model,Plant,Qty\n2024-01-10,X,A,5\n2024-01-10,X,B,2\n2024-01-10,Y,A,3"
    data = joined("Sale date,Model,Claim date\n2024-01-10,y,2024-01-20", sales, strict=True)
    rows = zip(data.columns["Model"], data.columns["Plant"], data.count, data.is_suspension, strict=True)
    assert list(rows) == [("Y", "A", 1, False), ("X", "", 7, True), ("Y", "A", 2, True)]
    with pytest.raises(rc.DataError, match="more claims than units"):
        joined("Sale date,Model,Claim date,Qty\n2024-01-10,Y,2024-01-20,4", sales)


def test_claims_that_stop_at_an_age_are_asked_about():
    sales = "Serial,Sale date\n" + "\n".join(f"S{n},2021-01-{n % 28 + 1:02}" for n in range(200))
    claims = "Serial,Claim date\n" + "\n".join(f"S{n},2021-{n % 11 + 2:02}-28" for n in range(30))
    with pytest.raises(rc.AmbiguousDataError, match="warranty ends") as raised:
        joined(claims, sales, strict=True)
    assert {"warranty=12", "warranty=none"} <= set(raised.value.choices)
    assert joined(claims, sales, join="warranty=12", strict=True).longest_time == 366


def test_frames_go_by_their_labels():
    sales = pd.DataFrame({"vin": [7, 8, 9], "sold": pd.to_datetime(["2024-01-05"] * 3)})
    claims = pd.DataFrame({"vin": ["007", "x"], "claim_date": pd.Timestamp("2024-01-15")}, index=[10, 11])
    data = rc.read_life_data(sales, claims=claims, as_of="2024-02-04", join="unmatched=leave_out")
    assert lives(data) == [(10, 10, 1), (30, np.inf, 1), (30, np.inf, 1)]
    assert [row.row for row in data.source.left_out] == [11]


def test_a_sheet_that_gave_lives_alone_still_does_but_is_doubted():
    sales = [["Serial", "Sale date"], *([f"A{n}", f"2024-01-1{n}"] for n in range(6))]
    claims = [["Serial", "Claim date", "Mileage"], *([f"A{n}", "2024-02-20", 900 + 70 * n] for n in range(3))]
    book = workbook(Sales=sales, Claims=claims)
    with pytest.warns(rc.DataWarning) as warned:
        assert read(book, sheet="Claims").lower.tolist() == [900, 970, 1040]
    assert "join='auto'" in str(warned[0].message)
    assert question(book, sheet="Claims", strict=True).keyword == "join"
    assert "list of claims" in question(book, sheet="Claims", join="none", strict=True).question
    assert read(book, sheet="Claims", join="auto", as_of="2024-03-01", strict=True).units == 6


def test_two_files_are_paired_in_either_order_and_others_are_not():
    sales, claims = File(SALES.encode(), "a.csv"), File(b"Serial,Claim date\n42,2024-02-09", "b.csv")
    (both,) = paired([claims, sales])
    assert File(both.content).read({"as_of": "2024-03-01"}, strict=True).data.units == 4
    assert len(paired([sales, File(b"Serial,Hours\n42,410\n43,500", "c.csv")])) == 2
    assert "damaged" in refusal(both.content[:40] + both.content[-40:])


def test_the_command_joins_two_files(tmp_path):
    (sales := tmp_path / "sales.csv").write_text(SALES)
    (claims := tmp_path / "claims.csv").write_text(
        "Serial,Claim date\n42,2024-02-09\nAB-001,2024-02-01\nQ,2024-02-02"
    )
    flags = ["--claims", str(claims), "--as-of", "2024-03-01", "--join", "unmatched=leave_out"]
    assert main([str(sales), *flags, "--strict", "-o", str(tmp_path)]) == 0
    assert "no matching sale: Q (row 4)" in (tmp_path / "sales.html").read_text(encoding="utf-8")
