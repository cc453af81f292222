"""Whatever the input, each reader gives data or a short DataError, and no warning but a DataWarning."""

import warnings
from functools import partial

import pandas as pd
import pytest
from hypothesis import given, note
from hypothesis import strategies as st

import reliability_core as rc
from reliability_core.project.kinds import KINDS, likely_kind
from reliability_core.reading.reader import File

from . import written
from .generated import TEXTS, cells, files, overwritten, remarked, repacked, spliced, tables

pytestmark = pytest.mark.fuzz

READERS = {
    "lives": rc.read_life_data,
    "repairs": rc.read_repair_log,
    "readings": rc.read_readings,
    "staircase": rc.read_staircase,
    "step_stress": rc.read_step_stress,
}
WRITERS = [
    *(partial(written.delimited, separator=separator) for separator in ",;\t "),
    written.html,
    written.xml2003,
    written.xlsx,
    written.ods,
    lambda rows: pd.DataFrame(rows[1:], columns=rows[0]),
]
SALES = [["Serial", "Sale date", "Qty"], *([f"P{n}", f"2024-0{n + 1}-13", "1"] for n in range(5))]
CLAIMS = [["Serial", "Claim date", "Mileage"], ["P1", "2024-03-15", "900"], ["P3", "2024-06-20", "1500"]]


def check(read, content, data, **keywords):
    """Questions are answered, so that the later stages are reached."""
    for _ in range(4):
        note(f"{content!r:.600} {keywords}")
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.simplefilter("ignore", rc.DataWarning)
            try:
                read(content, **keywords)
                return
            except rc.DataError as error:
                assert len(str(error)) < 2_000
                if not getattr(error, "choices", None):
                    return
                keywords[error.keyword] = data.draw(st.sampled_from(list(error.choices)))


@pytest.mark.parametrize("kind", READERS)
@given(data=st.data())
def test_changed_tables_in_any_kind_of_file(kind, data):
    rows, write = data.draw(tables(kind)), data.draw(st.sampled_from(WRITERS))
    note(rows)
    check(
        READERS[kind], write(rows), data, **({"strict": data.draw(st.booleans())} if kind == "lives" else {})
    )


@given(st.sampled_from(list(READERS)).flatmap(tables), st.sampled_from(list(READERS)), st.data())
def test_a_table_of_one_kind_read_as_another_with_roles_given_by_hand(rows, kind, data):
    file = File(written.delimited(rows))
    likely_kind(file, file.read({}))
    roles = st.dictionaries(st.sampled_from("ABCD"), st.sampled_from(list(KINDS[kind].roles)), max_size=2)
    check(READERS[kind], file.content, data, columns=data.draw(roles))


@given(st.data())
def test_sales_and_claims(data):
    sales, claims = [[list(row) for row in rows] for rows in (SALES, CLAIMS)]
    for row in data.draw(st.lists(st.sampled_from(sales + claims), min_size=1, max_size=3)):
        row[data.draw(st.integers(0, 2))] = data.draw(cells("lives"))
    check(rc.read_life_data, written.delimited(sales), data, claims=written.delimited(claims))


@given(st.data())
def test_pasted_text(data):
    pieces = st.sampled_from([*',;\t |\n"[]():=', "  ", "\n\n", "sep=", "[1] ", "# "]) | cells("lives")
    text = data.draw(st.sampled_from(TEXTS["lives"]).flatmap(partial(spliced, pieces=pieces)) | st.text())
    encoding = data.draw(st.sampled_from(["utf-8", "utf-8", "utf-16", "cp1252"]))
    check(rc.read_life_data, text.encode(encoding, "replace"), data)


@given(st.data())
def test_changed_markup(data):
    tags = [
        "<td colspan=3>",
        "<td rowspan='9'>",
        "<table>",
        "</table>",
        "<tr hidden>",
        "<s>",
        "<sup>",
        "<br>",
    ]
    tags += ["<style>", "<![", "<!--", "&#", "&#xD800;", '<Cell ss:Index="-1">', '<Row ss:Span="-4">']
    made = st.sampled_from([written.html(SALES), written.xml2003(SALES), *files(b"<")]).flatmap(remarked)
    pieces = st.sampled_from([tag.encode() for tag in tags])
    check(rc.read_life_data, data.draw(made | made.flatmap(partial(spliced, pieces=pieces))), data)


@pytest.mark.parametrize("is_ods", [False, True], ids=["xlsx", "ods"])
@given(data=st.data())
def test_a_workbook_with_a_changed_part(is_ods, data):
    books = [content for content in files(b"PK") if (b"content.xml" in content) == is_ods]
    check(rc.read_life_data, data.draw(repacked(books[data.draw(st.integers(0, len(books) - 1))])), data)


@pytest.mark.parametrize("start", [b"\xd0\xcf", b"PK"], ids=["xls", "zip"])
@given(data=st.data())
def test_a_workbook_with_changed_bytes(start, data):
    books = files(start)
    check(rc.read_life_data, data.draw(overwritten(books[data.draw(st.integers(0, len(books) - 1))])), data)
