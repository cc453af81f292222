"""What holds the reader's stages together: the log, the rules, the table of layouts, and honest errors."""

import dataclasses
import inspect
import pickle

import numpy as np
import pytest

import reliability_core as rc
from reliability_core.reading import reader
from reliability_core.reading.files import read_grids
from reliability_core.reading.layouts import catalogue
from reliability_core.reading.layouts.rows import Rows
from reliability_core.reading.log import Log, SheetChosen
from reliability_core.reading.log.facts import RoleGiven
from reliability_core.reading.options import KEYWORDS, Options
from reliability_core.reading.roles.rules import assign_roles
from reliability_core.reading.tables.body import body_of
from reliability_core.reading.tables.choosing import choose_table
from tests.pages_in_process import open_page, rerun, text_of

from .support import lives, read, refusal, rows_of


def stages(text):
    (grid,), options = read_grids(text.encode()), Options()
    log = Log([SheetChosen(grid)])
    table = choose_table(grid, options, catalogue.find_table)
    body = body_of(table, options, log)
    return table, body, assign_roles(body, log), log


def test_each_stage_gives_a_frozen_result():
    table, body, roles, log = stages("Hours,Status\n10,F\n20,S")
    listing = roles.listings[0]
    rows = catalogue.layout_of(listing).read(listing, log)
    for result in (table, body, body.columns[0], roles, rows, log.of(RoleGiven)[0]):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(result, dataclasses.fields(result)[0].name, None)


def test_the_log_names_the_rule_behind_each_role():
    *_, log = stages("Hours,Number of failures\n10,1\n20,0\n30,1")
    assert [(entry.role, entry.rule) for entry in log.of(RoleGiven) if entry.column == 1] == [
        ("failed_count", "own_header_and_cells"),
        ("status", "lone_tally_is_a_status"),
    ]


def test_a_layout_is_one_line_in_the_table(monkeypatch):
    def matches(listing):
        return listing.get("time").header == "Half life"

    def read_doubled(listing, log):
        times = 2 * listing.get("time").values
        return Rows(np.arange(len(times)), times, times, np.ones(len(times)))

    monkeypatch.setattr(catalogue, "LAYOUTS", (catalogue.Layout(matches, read_doubled), *catalogue.LAYOUTS))
    data = read("Half life,Lot\n10,A\n20,A\n35,B")
    assert (rows_of(data), list(data.group)) == (lives("20 40 70"), ["A", "A", "B"])
    assert rows_of(read("Life\n10\n20")) == lives("10 20")


@pytest.fixture
def bug(monkeypatch):
    monkeypatch.setattr(reader, "read_rows", lambda roles, log: [][0])


def test_a_notebook_gets_the_real_error_of_a_bug(bug):
    with pytest.raises(IndexError):
        read("Hours\n10\n20")


def test_a_page_says_that_a_bug_is_ours(bug, caplog):
    app = open_page("data")
    app.file_uploader[0].upload("lives.csv", b"Hours\n10\n20")
    assert "a fault of its own (IndexError)" in text_of(rerun(app))
    assert any(record.exc_info for record in caplog.records)


def test_the_signature_has_every_keyword_and_no_other():
    assert list(inspect.signature(rc.read_life_data).parameters) == ["file", *KEYWORDS, "claims", "strict"]
    assert "sheets is not a keyword" in refusal("Hours\n10", sheets="A")


def test_bad_cells_cross_to_another_process():
    with pytest.raises(rc.DataError) as raised:
        read("Hours,Status\n-5,F\n20,S")
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_one_cell_of_a_table_of_returns_is_not_left_out_in_silence():
    data = read("Month,Shipped,Feb 2024,Mar 2024\nJan 2024,100,3,4\nFeb 2024,100,,2", leave_out=["C2"])
    assert data.failures == 9
    assert "C2 was not left out" in data.source.warnings[0]


def test_too_few_units_on_test_for_lists_side_by_side():
    assert "more than the 2 said" in refusal("Lot A,Lot B\n10,15\n20,25\n30,35", units_on_test=2)
