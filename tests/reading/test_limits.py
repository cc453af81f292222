"""Small files that expand to a great deal are read or refused, and no message grows with the file."""

import struct
import warnings
from unittest.mock import Mock

import pandas as pd
import pytest

import reliability_core as rc
from reliability_core.cli.reader_flags import advice
from reliability_core.reading.files import read_grids
from tests.pages_in_process import open_page, rerun, text_of

from . import written
from .support import lives, question, read, refusal, rows_of, units_by, workbook
from .test_page import in_use, labelled, upload
from .written import SHARED, ods_of, ods_row, xlsx

ROWS = [["Hours", "Status"], [5, "F"], [7, "F"], [12, "S"]]
HEADER = ods_row(ROWS[0])
READERS = [rc.read_life_data, rc.read_repair_log, rc.read_readings, rc.read_staircase, rc.read_step_stress]
RULE = '<cfRule dxfId="0"/>'
STRUCK = "<dxfs><dxf><font><strike/></font></dxf></dxfs>"


def noted(rows, note):
    return [["Hours", "Notes"], *([n * n + 1, note] for n in range(rows))]


BEYOND = {
    "sheets": (lambda: xlsx(ROWS, names=range(20_000)), "1,000 sheets"),
    "tables": (lambda: written.html(ROWS) * 1_002, "1,000 sheets or tables"),
    "ods sheets": (lambda: ods_of(*[HEADER] * 1_001), "1,000 sheets"),
    "one part for every sheet": (lambda: xlsx(ROWS, "<a/>" * 800_000, names="AB"), "part “xl/a.xml”"),
    "one large part for every sheet": (lambda: xlsx(ROWS, " " * 2**23, names="ABCD"), "unpacks"),
    "zip parts": (lambda: b"PK\x03\x04" + b"PK\x01\x02" * 50_001, "50,000 parts"),
    "a sheet's name": (lambda: xlsx(ROWS, names=["(" * 100_000]), "255 characters"),
    "repeated rows": (lambda: ods_of(ods_row([5] * 7, 1_000_000)), "6,000,000 filled cells"),
    "repeated rows in parts": (lambda: ods_of(ods_row([5], 600_000) * 2), "1,000,000 rows"),
    "repeated text": (lambda: ods_of(ods_row([5, "é" * 200], 900_000)), "60 MB of text"),
    "repeated formulas": (
        lambda: ods_of(HEADER + ods_row([5], 900_000, of_cells='formula="of:=5"')),
        "cells that repeat from row 2",
    ),
    "repeated columns": (
        lambda: ods_of(ods_row(["a" * 100_000], of_cells='number-columns-repeated="2000"')),
        "cells that repeat from row 1",
    ),
    "no repeats": (lambda: ods_of(HEADER + ods_row([5, "F"], 0) + ods_row([7, "F"])), "damaged"),
    "spans": (lambda: b"<table>" + b"<tr><td colspan=1999 rowspan=60000>5" * 4_000, "merged cells down to"),
    "merges that overlap": (
        lambda: xlsx(noted(2_000, "a"), '<mergeCell ref="B2:B1000000"/>' * 20_000),
        "merged cells in “A”",
    ),
    "merged text": (
        lambda: ods_of(
            ods_row([5, "a" * 999], of_cells='number-rows-spanned="900000"') + ods_row([5], 300_000)
        ),
        "60 MB of text",
    ),
    "conditional formats": (
        lambda: xlsx(
            ROWS,
            f'<conditionalFormatting sqref="A2{" " * 200_000}">{RULE * 20}</conditionalFormatting>',
            styles=STRUCK,
        ),
        "conditional formats",
    ),
    "shared fonts": (
        lambda: xlsx(noted(99, SHARED), shared=f"<r><rPr/><t>{' ' * 5_000_000}a</t></r>"),
        "several fonts",
    ),
    "a cell given twice": (lambda: xlsx(ROWS, '<row r="3"><c><v>99</v></c></row>'), "cell A3 of “A”"),
}


@pytest.mark.parametrize(("make", "said"), BEYOND.values(), ids=BEYOND)
def test_a_file_beyond_a_limit_is_refused_by_its_cause(make, said):
    message = refusal(make())
    assert said in message and len(message) < 400


@pytest.mark.parametrize("reader", READERS[1:])
def test_every_reader_has_the_limits(reader):
    with pytest.raises(rc.DataError, match="6,000,000 filled cells"):
        reader(BEYOND["repeated rows"][0]())


def test_a_refused_file_is_not_parsed_again_as_each_kind(monkeypatch):
    spy = Mock(wraps=read_grids)
    monkeypatch.setattr("reliability_core.reading.reader.read_grids", spy)
    app = upload(open_page("data"), BEYOND["repeated rows"][0](), "repeats.ods")
    assert "6,000,000 filled cells" in text_of(app) and spy.call_count == 1


def test_ranges_of_hidden_columns_are_not_built():
    ranges = '<col hidden="1" min="2" max="4000000000"/>' * 20_000
    assert read_grids(xlsx(ROWS, ranges))[0].hidden_columns == {1}


def test_repeated_rows_are_copied_with_what_is_known_of_them():
    hidden = ods_row([7, "F"], 2, 'visibility="collapse"')
    data = read(ods_of(HEADER + ods_row([5, "F"], 3) + hidden + ods_row([12, "S"], 400_000)))
    assert rows_of(data) == lives("5*3 7*2 12+*400000")
    assert "rows 5 and 6" in data.source.warnings[0]
    style = '<style name="s"><text-properties text-line-through-style="solid"/></style>'
    struck = ods_of(HEADER + ods_row([5], 3, of_cells='style-name="s"'), styles=style)
    assert set(read_grids(struck)[0].uncertain) == {(1, 0), (2, 0), (3, 0)}


WRITERS = {
    "csv": written.delimited,
    "html": written.html,
    "xlsx": xlsx,
    "ods": written.ods,
    "xml": written.xml2003,
    "frame": lambda rows: pd.DataFrame(rows[1:], columns=rows[0]),
    "objects": lambda rows: pd.DataFrame(rows[1:], columns=rows[0], dtype=object),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_a_long_cell_is_cut_with_a_warning(write):
    notes = ["é" * 2_000, "é" * 2_001, "word " * 20_000]
    data = rc.read_life_data(write([[*row, note] for row, note in zip(ROWS, ["Notes", *notes], strict=True)]))
    assert data.columns["Notes"].tolist() == [notes[0], *(note[:2_000] + "…" for note in notes[1:])]
    assert [text for text in data.source.warnings if "first 2,000 characters" in text]


def test_what_is_left_of_a_long_cell_is_no_number():
    assert "A3" in refusal(xlsx([["Hours"], [5], ["7" + " " * 5_000 + "000"], [12]]))


def test_a_long_shared_text_is_cut_before_it_is_copied():
    grid = read_grids(xlsx(noted(5_000, SHARED), shared=f"<t>{'word ' * 100_000}</t>"))[0]
    assert grid.cells[1].sizes.max() == len(f"{'a' * 2_000}…".encode())


@pytest.mark.parametrize("dtype", [object, "category"])
def test_a_frames_shared_text_is_counted(dtype):
    notes = pd.Series(["a" * 1_999], dtype=dtype).take([0] * 200_000).reset_index(drop=True)
    with pytest.raises(rc.DataError, match="200 MB of text"):
        rc.read_life_data(pd.DataFrame({"Hours": 5.0, "Notes": notes}))


@pytest.mark.parametrize("piece", ["(", " (1", "1,", "a "])
def test_a_long_header_is_read(piece):
    assert rows_of(read(f'"Hours {piece * 50_000}";Status\n5;F\n7;F\n12;S')) == lives("5 7 12+")


def test_no_sheet_is_passed_over():
    data = read(xlsx(ROWS, names=[f"Rig {n}" for n in range(205)]), sheet="*")
    assert len(units_by(data.group, data.count)) == 205
    fillers = {f"Page {n}": [["Report"]] for n in range(60)}
    log = [["Machine", "Age", "Event"], ["A", 10, "failure"], ["A", 25, "failure"], ["A", 50, "end"]]
    assert rc.read_repair_log(workbook(**fillers, Log=log)).failures == 2
    sales = [["Serial", "Sale date"], *([f"P{n}", f"2024-01-{n + 13}"] for n in range(5))]
    claims = [["Serial", "Claim date"], ["P1", "2024-03-15"]]
    joined = read(workbook(**fillers, Sales=sales, Claims=claims), as_of="2024-06-30")
    assert (joined.units, joined.failures) == (5, 1)


def test_an_xls_file_whose_sectors_run_in_a_circle_is_damaged():
    end, free = -2, -1

    def entry(name, kind, child, start, size):
        title = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBBiii36xii4x", title, len(title), kind, 1, -1, -1, child, start, size)

    def sector(*numbers):
        return struct.pack("<128i", *numbers, *[free] * (128 - len(numbers)))

    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16) + struct.pack("<5H10x", 62, 3, 0xFFFE, 9, 6)
    header += struct.pack("<9i", 1, 1, 0, 4096, 2, 1, end, 0, 0).ljust(512 - len(header), b"\xff")
    directory = (entry("Root Entry", 5, 1, 3, 512) + entry("Workbook", 2, -1, 0, 128)).ljust(512, b"\0")
    assert "damaged" in refusal(header + sector(-3, end, end, end) + directory + sector(1, 0) + bytes(512))


LONG = "x”“y " * 380
WORDY = {
    "sheets": xlsx(ROWS, names=[f"{n} {'long name ' * 20}" for n in range(30)]),
    "columns": written.delimited([[f"Hours {n} {LONG}" for n in range(40)], *([n] * 40 for n in (5, 7, 12))]),
    "tables": b"\n".join(written.delimited([[f"Hours {n}", "Status", LONG], *ROWS[1:]]) for n in range(25)),
    "status": written.delimited([*ROWS, *([n + 1, f"{n}{LONG}"] for n in range(50))]),
    "bad cells": written.delimited([*ROWS, *([f"{n}{LONG}", "F"] for n in range(50)), [9, "F"]]),
    "unused": written.delimited(
        [[*row, *([f"Count{LONG}"] if n == 0 else [n]) * 30] for n, row in enumerate(ROWS)]
    ),
}


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("content", WORDY.values(), ids=WORDY)
def test_no_message_grows_with_the_file(content, reader):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            source = reader(content).source
            said = [*source.reading, *source.warnings, *source.doubts]
        except rc.AmbiguousDataError as error:
            said = [str(error), advice(error), *error.choices.values()]
        except rc.DataError as error:
            said = [str(error)]
    assert max(map(len, [*said, *(str(each.message) for each in caught)])) < 2_000


def test_a_question_keeps_the_choices_that_it_has_no_room_to_list():
    asked = question(xlsx(ROWS, names=[f"Rig {n}" for n in range(300)]))
    listed = str(asked).count("\n  sheet=")
    assert len(asked.choices) == 301 and str(asked).endswith(f"And {301 - listed} more.")
    assert "“Rig 7” or 292 more?" in asked.question


def test_the_page_offers_many_choices_in_a_list():
    app = upload(open_page("data"), xlsx(ROWS, names=[f"Rig {n}" for n in range(40)]), "rigs.xlsx")
    assert sum("Rig" in button.label for button in app.button) == 20
    app = rerun(labelled(app.selectbox, "Or one of 21 more").set_value("Rig 33"))
    assert "Rig 33" in in_use(app).data.source.reading[0] and "3 units" in text_of(app)
