"""Bytes to text, text to cells, and damaged workbooks."""

import csv
import io
import random
import zipfile

import openpyxl
import pytest

from reliability_core.errors import DataError
from reliability_core.reading.files import read_grids
from reliability_core.reading.files.sheet import SheetBuilder
from tests.shared_files import lab_file

from .support import lives, read, rows_of


def cells(content, **keywords):
    """The cells of each row that has any, by the row's number, without the empty ones at its end."""
    (grid,) = read_grids(content.encode() if isinstance(content, str) else content, **keywords)
    rows = [[""] * (grid.columns[-1] + 1) for _ in grid.rows]
    for column, held in zip(grid.columns, grid.cells, strict=True):
        for row, text in zip(rows, held.text.to_pylist(), strict=True):
            row[column] = text
    return {int(n) + 1: trimmed(row) for n, row in zip(grid.rows, rows, strict=True)}


def trimmed(row):
    return row[: max((n + 1 for n, cell in enumerate(row) if cell), default=0)]


def numbered(rows):
    return {n: trimmed(row) for n, row in enumerate(rows, 1) if any(row)}


UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
LAB_FILES = [
    ("cp1252", "Hours;Temp (°C)\n410;85\n655;125"),
    ("cp1252", "Time (µs);Status\n410;F\n655;S"),
    ("cp1252", "Hours;Supplier\n410;Müller\n655;Smith"),
    ("cp1252", "AUSFÄLLE;DURCHLÄUFER\n410;1\xa0200\n655;1\xa0500"),
    ("cp1252", "Horas;Estado\n410;falló\n655;sin fallo"),
    ("cp1250", "Czas;Dostawca\n410;Łódź\n655;Poznań"),
    ("cp1251", "Hours;Supplier\n410;Северный завод\n655;Южный завод"),
    ("cp1253", "Ώρες;Κατάσταση\n410;βλάβη\n655;λειτουργεί"),
    ("cp850", "Ausfälle;Durchläufer\n410;1200\n655;1500"),
    ("mac_roman", "Durée;État\n410;défaillant\n655;censuré"),
    ("cp932", "Hours;Supplier\n410;東の工場\n655;西の工場"),
    ("gb18030", "时间;状态\n410;失效\n655;删失"),
]


@pytest.mark.parametrize(("code_page", "text"), LAB_FILES)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_are_found(code_page, text, line_end):
    expected = numbered(line.split(";") for line in text.split("\n"))
    for encoding in (code_page, *UNICODE):
        assert cells(text.replace("\n", line_end).encode(encoding)) == expected, encoding


def test_utf8_whose_first_special_letter_comes_late():
    assert cells("Hours;Lot\n" + "410;A\n" * 60_000 + "655;Müller")[60_002] == ["655", "Müller"]


def test_valid_utf8_is_never_garbled():
    pick = random.Random(0)
    pieces = ["°", "µ", "Ã©", "+AGE-", "~{<:Ky~}", "MZ", "東", "😀", "Ж", "a", " x", "coding: cp1251"]
    for _ in range(200):
        label = "".join(pick.choices(pieces, k=pick.randint(1, 4))).strip()
        assert cells(f"{label};Hours\n{label};410", separator="semicolon")[2] == [label, "410"]


def test_the_end_mark_of_a_dos_file_is_dropped():
    assert cells(b"Hours\r\n" + b"410\r\n" * 30 + b"\x1a") == numbered([["Hours"], *[["410"]] * 30])


@pytest.mark.parametrize(
    "content", [b"Hours\n\x1b[31m410\x1b[0m", b"Hours\n410\n" + bytes(50), b"\xef\xbb\xbfHours\n410"]
)
def test_invisible_marks_are_dropped(content):
    assert cells(content, encoding="utf-8") == {1: ["Hours"], 2: ["410"]}


def test_a_named_encoding_is_used():
    assert cells("시간\n410".encode("cp949"), encoding="cp949")[1] == ["시간"]


@pytest.mark.parametrize(
    ("content", "encoding", "cause"),
    [
        ("Lot\nA\nMüller".encode("cp1252"), "utf-8", "Line 3 .* not utf-8"),
        ("Hours\n410\n655".encode("utf-16")[:-1], None, "Line 3 .* not UTF-16"),
        (random.Random(0).randbytes(2_000), None, "binary data"),
        (bytes(range(1, 256)), None, "binary data"),
        (bytes(range(256)), "latin-1", "binary data"),
    ],
    ids=["wrong name", "cut short", "random", "no null byte", "binary with a name"],
)
def test_bytes_that_are_no_text_are_refused(content, encoding, cause):
    with pytest.raises(DataError, match=f"{cause}.*`encoding`"):
        read_grids(content, encoding=encoding)


def awkward_line(pick, separator):
    """A line as it is written, and its cells."""
    time = str(pick.randint(1, 999))
    note = pick.choice([f"a{separator} b", "leak\nat weld", 'a "b"', f"a{separator}b{separator}c\nat weld"])
    quoted = io.StringIO()
    csv.writer(quoted, delimiter=separator, quoting=pick.choice([0, 1])).writerow([time, "F", note])
    written, row = pick.choice(
        [
            *[([quoted.getvalue().rstrip()], [time, "F", note])] * 3,
            ([time, ' "F"', f' "a{separator}b" '], [time, "F", f"a{separator}b"]),
            ([time, "F", '"6 inch'], [time, "F", "6 inch"]),
            ([f'"{time}', "S", f'"a{separator}b"'], [time, "S", f"a{separator}b"]),
            ([time, "F", '6" pipe'], [time, "F", '6" pipe']),
            ([time, "S"], [time, "S"]),
            ([time, "F", "", "beside"], [time, "F", "", "beside"]),
            (["Second batch"], ["Second batch"]),
            (["--------"], []),
            ([], []),
        ]
    )
    return separator.join(written), row


@pytest.mark.parametrize("seed", range(40))
def test_a_table_is_split_alike_whether_short_or_long(seed):
    pick = random.Random(seed)
    separator = pick.choice(",;\t|")
    title = [("Pump test", ["Pump test"]), ("=====", [])] * pick.randint(0, 1)
    header = (separator.join(["Hours", "Status", "Note"]), ["Hours", "Status", "Note"])
    plain = (separator.join(["1000", "S", "none"]), ["1000", "S", "none"])
    awkward = [line for _ in range(6) for line in (awkward_line(pick, separator), plain, plain)]
    at = pick.choice([0, 9, 18])
    for padding in (0, 6_000):
        lines, rows = zip(*title, header, *awkward[:at], *[plain] * padding, *awkward[at:], strict=True)
        assert cells("\n".join(lines)) == numbered(rows)


TYPED = {
    "header with spaces": ("Hours  Status\n", "10\tF\n", "20\tS", ["Hours", "Status"], ["20", "S"]),
    "row with spaces": ("Hours\tStatus\n", "10\tF\n", "20 S", ["Hours", "Status"], ["20", "S"]),
    "doubled tab": ("Hours\tStatus\n", "10\tF\n", "20\t\tS", ["Hours", "Status"], ["20", "S"]),
    "fixed widths": (
        "From  To   Qty\n",
        "10    20   1\n",
        "30         2",
        ["From", "To", "Qty"],
        ["30", "", "2"],
    ),
    "stated separator": ("sep=¦\nHours¦Lot\n", "10¦A\n", '20¦"A¦B"', ["Hours", "Lot"], ["20", "A¦B"]),
}


@pytest.mark.parametrize("name", TYPED)
@pytest.mark.parametrize("rows", [3, 12_000])
def test_typed_tables_are_split_alike_whether_short_or_long(name, rows):
    top, line, bottom, header, last = TYPED[name]
    found = list(cells(top + line * rows + bottom).values())
    assert (found[0], found[-1], len(found)) == (header, last, rows + 2)


@pytest.mark.parametrize("rows", [3, 12_000])
def test_row_names_have_an_empty_header(rows):
    found = cells('"time","event"\n' + "".join(f'"{n + 1}",10,1\n' for n in range(rows)))
    assert (found[1], found[rows + 1]) == (["", "time", "event"], [str(rows), "10", "1"])


@pytest.mark.parametrize("lines", [2, 300])
def test_a_vector_that_r_printed(lines):
    assert len(cells("".join(f"[{3 * n + 1}] 10 20 30\n" for n in range(lines)))) == 3 * lines


def test_rows_between_two_stray_quotation_marks_are_rows():
    found = cells('Hours,Status,Note\n10,F,"6 inch\n20,S,\n30,F,pipe 2"')
    assert [found[2], found[3], found[4]] == [["10", "F", "6 inch"], ["20", "S"], ["30", "F", "pipe 2"]]


def test_a_lone_quotation_mark_is_an_empty_file():
    with pytest.raises(DataError, match="empty"):
        read_grids(b'"', separator="comma")


def test_numbers_after_a_note_over_two_lines_are_no_row():
    assert cells('Unit,Note,Hours\n1,"leak\nat weld",410')[2] == ["1", "leak\nat weld", "410"]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ('Hours,Note\n5,"leak\nat weld"\n\n10,"6 inch\n20,pipe 2"\n30,', 4),
        ('Hours,"Status\n10,F"\n20,S', 1),
        ('Hours,Status,Note\n10,F,"6 inch\n20,S"', 2),
    ],
)
def test_a_quoted_cell_that_may_hold_a_row_is_refused(text, row):
    with pytest.raises(DataError, match=f"quotation mark in row {row} "):
        read_grids(text.encode())


def workbook(old=b"", new=b""):
    book, saved, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append([410])
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return changed.getvalue()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"<v>410", b"<v>4x0"),
        (b't="n"', b't="s"'),
        (b'<row r="1"', b'<row r="one"'),
        (b'<row r="1"', b'<row r="99999999999999999999"'),
        (b"</sheetData>", b""),
        (b"</sheetData>", b'</sheetData><mergeCell ref="?"/>'),
        (b"<worksheet", b'<?xml version="1.0" encoding="klingon"?><worksheet'),
        (b"<worksheet", b'<?xml version="1.0" encoding="shift_jis"?><worksheet'),
        (b"sheet1.xml", b"sheet9.xml"),
        (b"Target=", b"Other="),
    ],
)
def test_damage_inside_a_workbook_is_named(old, new):
    with pytest.raises(DataError, match="damaged"):
        read_grids(workbook(old, new))


def test_a_bug_of_ours_is_not_taken_for_damage(monkeypatch):
    def broken(*_):
        raise KeyError("ours")

    monkeypatch.setattr(SheetBuilder, "text", broken)
    for content in (workbook(), lab_file("made/state_end_time.xls").read_bytes()):
        with pytest.raises(KeyError, match="ours"):
            read_grids(content)


@pytest.mark.parametrize("mark", "\t;|")
def test_another_separator_inside_a_cell_of_the_only_row(mark):
    assert rows_of(read(f"Hours,Status,Qty,Notes\n1000,Running,231,oven{mark}two")) == lives("1000+*231")
