"""Correcting cells of a file that has been read, and leaving units out or putting them back."""

import zlib
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from pages.ui import drafts
from pages.ui.text import escape
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.result import TableReading
from reliability_core.reading.tables.columns import Column

from .work import Work, refuses_long_cells, revise

_PAGE = 500
_OUT, _WHY = "Leave out", "Why"
_MOST_LISTED = 30


@dataclass(frozen=True)
class _Marks:
    """The names of the editor's columns for a tick and its reason."""

    out: str = _OUT
    why: str = _WHY
    times: Column | None = None
    """The list that they apply to, where a row holds a unit of each of several."""


def _marks(found: TableReading) -> list[_Marks]:
    if not found.side_by_side:
        return [_Marks()]
    lists = [column for column, role in found.roles.items() if role in ("time", "failures", "suspensions")]
    return [_Marks(f"{_OUT} {column.name}", f"{_WHY} {column.name}", column) for column in lists]


def draw_editor(work: Work, found: TableReading) -> None:
    rows = found.body.table.rows
    if len(rows) > _PAGE:
        first, last = (int(row) + 1 for row in found.body.grid.rows[rows[[0, -1]]])
        start = st.number_input("Show from row", first, last, first, _PAGE, key="data:from", width=200)
        rows = rows[found.body.grid.rows[rows] >= start - 1][:_PAGE]
    # Edits are held by their place in the table, so a draft belongs to these rows.
    name = work.draft(f"editor:{zlib.crc32(found.body.grid.rows[rows].tobytes())}")
    columns: dict[str, Any] = {c.name: f"{c.name}: {c.header}".rstrip(": ") for c in found.body.columns}
    for marks in _marks(found):
        columns[marks.why] = st.column_config.TextColumn(
            _WHY, width=130 if marks.times else "medium", help="Reports list it beside what was left out"
        )
    st.caption(
        f"Type over a cell to correct it, or tick a {'unit' if found.side_by_side else 'row'} to leave it "
        "out. The file itself is not changed."
    )
    with st.container():
        drafts.table(
            name,
            _frame(work, found, rows),
            disabled=["_index"],
            column_config=columns,
            height=min(320, 38 + 35 * len(rows)),
        )
        st.button("Apply changes", work.key("edit"), on_click=_apply, args=(work, found, rows, name))
    _list_changes(work, found)


def _row_key(found: TableReading, row: int) -> str:
    """A table on its side has no row to leave out, so the unit's first cell stands for it."""
    used = found.used[0]
    return (
        found.body.grid.address(row, used.index)
        if found.body.grid.transposed
        else str(found.body.grid.rows[row] + 1)
    )


def _unit_key(found: TableReading, row: int, marks: _Marks) -> str:
    return found.body.grid.address(row, marks.times.index) if marks.times else _row_key(found, row)


def _reasons(work: Work, found: TableReading, row: int) -> dict[_Marks, str]:
    """For each unit of this row that is left out, alone or with the whole row."""
    given = work.options.get("leave_out", {})
    whole = None if found.body.grid.transposed else given.get(_row_key(found, row))
    reasons = {marks: given.get(_unit_key(found, row, marks), whole) for marks in _marks(found)}
    return {marks: reason for marks, reason in reasons.items() if reason is not None}


def _frame(work: Work, found: TableReading, rows: Indices) -> pd.DataFrame:
    reasons = [_reasons(work, found, row) for row in rows]
    beside = {marks.times or found.body.columns[-1]: marks for marks in _marks(found)}
    cells: dict[str, list[Any]] = {}
    for column in found.body.columns:
        cells[column.name] = found.body.grid.cells[column.index].take(rows).text.to_pylist()
        if marks := beside.get(column):
            cells[marks.out] = [marks in each for each in reasons]
            cells[marks.why] = [each.get(marks, "") for each in reasons]
    return pd.DataFrame(cells, index=pd.Index([_row_key(found, row) for row in rows], name="Row"))


def _apply(work: Work, found: TableReading, rows: Indices, draft: str) -> None:
    if not (edited := drafts.edited_cells(draft)):
        st.toast("There is nothing to apply. Type over a cell, or tick “Leave out”.")
        return
    if refuses_long_cells(text for cells in edited.values() for text in cells.values()):
        return
    drafts.put(draft, None)
    corrections = dict(work.options.get("corrections", {}))
    leave_out = dict(work.options.get("leave_out", {}))
    grid, indices = found.body.grid, {column.name: column.index for column in found.body.columns}
    for position, changes in edited.items():
        row = rows[int(position)]
        for column in changes.keys() & indices.keys():
            corrections[grid.address(row, indices[column])] = changes[column] or ""
        before = _reasons(work, found, row)
        if found.side_by_side and not grid.transposed:
            leave_out.pop(_row_key(found, row), None)
        for marks in _marks(found):
            name, why, times = _unit_key(found, row, marks), changes.get(marks.why), marks.times
            is_unit = times is None or changes.get(times.name, grid.cells[times.index][row])
            if is_unit and changes.get(marks.out, marks in before or bool(why)):
                leave_out[name] = why or before.get(marks) or "No reason given"
            else:
                leave_out.pop(name, None)
    revise(work, corrections=corrections, leave_out=leave_out)


def _list_changes(work: Work, found: TableReading) -> None:
    for keyword, title, undo in (
        ("leave_out", "Left out", "Put back"),
        ("corrections", "Corrected", "Restore"),
    ):
        changes = dict(work.options.get(keyword, {}))
        if changes:
            st.markdown(f"**{title}**")
        for place, text in list(changes.items())[:_MOST_LISTED]:
            others = {other: value for other, value in changes.items() if other != place}
            with st.container(horizontal=True, vertical_alignment="center"):
                key = work.key(f"{keyword}:{place}")
                st.button(undo, key=key, on_click=revise, args=(work,), kwargs={keyword: others})
                st.text(f"{'Row' if str(place).isdecimal() else 'Cell'} {place}: {text}")
        if len(changes) > _MOST_LISTED:
            st.button(f"{undo} all {len(changes):,}", on_click=revise, args=(work,), kwargs={keyword: None})
    if skipped := [word for word, meaning in found.statuses.items() if meaning == "skip"]:
        words = ", ".join(f"“{word}”" for word in skipped)
        st.caption(escape(f"Rows with the status {words} are left out. See “Change how it is read”."))
