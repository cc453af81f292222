"""The sheet as it was saved, with the cells that were used marked."""

import html
from bisect import bisect_left
from itertools import pairwise

import numpy as np
import streamlit as st

from reliability_core.project.kinds import Kind, table_options
from reliability_core.reading.cells.grid import Grid, Place, address_of, place_of
from reliability_core.reading.result import TableReading

from .work import Work

_TOP, _FOOT, _MOST_MARKED, _MOST_COLUMNS = 60, 8, 100, 40
# About as many rows and columns as show without scrolling.
_IN_SIGHT = (10, 5)
_STYLE = """<style>
.sheet { overflow: auto; max-height: 24rem; width: fit-content; max-width: 100%; }
.sheet table { border-collapse: separate; border-spacing: 0; font-size: 0.85rem; white-space: nowrap; }
.sheet td, .sheet th { padding: 0.15rem 0.6rem; border: solid #858C9640; border-width: 0 1px 1px 0; }
.sheet th { background: rgba(133,140,150,0.14); font-weight: 400; text-align: center; }
.sheet th b { display: block; font-weight: 600; }
.sheet td { max-width: 22rem; overflow: hidden; text-overflow: ellipsis; }
.sheet .used { background: rgba(31,131,196,0.14); }
.sheet .head { background: rgba(31,131,196,0.3); font-weight: 600; }
.sheet .bad { background: rgba(213,94,0,0.3); outline: 2px solid #D55E00; outline-offset: -2px; }
.sheet .mended { background: rgba(0,158,115,0.25); font-style: italic; }
.sheet .out { text-decoration: line-through; opacity: 0.7; }
.sheet .unused, .sheet .why { opacity: 0.7; }
.sheet .why { border: 0; font-style: italic; }
</style>"""


def draw_sheet(work: Work, key: str) -> None:
    """Nothing is marked where the rows in use did not come from this reading."""
    grid, found = work.reading.grid, None if work.differs else work.reading.table
    if found and not (grid and grid.name == found.body.grid.name):  # The last of several sheets.
        grid = found.body.grid.on_its_side() if found.body.grid.transposed else found.body.grid
    if grid is None:
        return
    with st.container(gap="xsmall"):
        cells = st.empty()
        start = _start(work, grid, found)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            extent = f"{address_of(grid.place(0, 0))}:{address_of(grid.place(-1, -1))}"
            notes = ["Shaded cells were used."] if found and work.reading.data else []
            notes.append(f"The sheet's cells fill {extent}.")
            if len(grid) > _TOP + _FOOT or len(grid.cells) > _MOST_COLUMNS or any(start):
                notes.append("Only a part is shown.")
                start = _chosen_start(f"{key}:{work.file.sha256}", grid, start)
            st.caption(" ".join(notes))
        cells.html(f'{_STYLE}<div class="sheet">{_table(grid, found, start, work.kind)}</div>')


def _start(work: Work, grid: Grid, found: TableReading | None) -> Place:
    """The first row and column to show, by index: the table's or its first bad cell's, if out of sight."""
    if found:
        table = found.body.table
        corner = table.grid.place(min([*table.header_rows, table.rows[0]]), found.body.columns[0].index)
        if found.bad and not table.grid.transposed:
            corner = (next(iter(found.bad))[0], corner[1])
    elif cell_range := table_options(work.options).cell_range:
        corner = cell_range[0]
    else:
        return 0, 0
    row, column = _at_or_after(grid, corner)
    return (row - 2 if row > _IN_SIGHT[0] else 0), (column - 1 if column > _IN_SIGHT[1] else 0)


def _chosen_start(key: str, grid: Grid, start: Place) -> Place:
    typed = st.text_input(
        "Show from cell",
        key=f"data:from-cell:{key}:{grid.name}:{start}",
        placeholder=f"Show from cell, as {address_of(grid.place(*start))}",
        label_visibility="collapsed",
        width=190,
    ).strip()
    # A row's number or a column's letters will do.
    place = place_of(typed) or place_of(f"A{typed}") or place_of(f"{typed}1")
    if typed and place is None:
        st.caption("**That is no cell's address.**", width="content")
    return _at_or_after(grid, place) if place else start


def _at_or_after(grid: Grid, place: Place) -> Place:
    row, column = int(np.searchsorted(grid.rows, place[0])), bisect_left(grid.columns, place[1])
    return min(row, len(grid) - 1), min(column, len(grid.cells) - 1)


def _table(grid: Grid, found: TableReading | None, start: Place, kind: Kind) -> str:
    # By letter, or by the row's number where the table lies on its side.
    roles = {column.name: kind.roles[found.roles[column]] for column in found.used} if found else {}
    used = [n for n in range(start[1], len(grid.cells)) if grid.column_name(n) in roles]
    columns = sorted({*range(len(grid.cells))[start[1] :][:_MOST_COLUMNS], *used[:_MOST_COLUMNS]})
    top = "".join(_heading(grid.column_name(column), roles) for column in columns)
    indices = {column.index for column in found.used} if found else set()
    lines = [f"<tr><th></th>{top}</tr>"]
    for before, row in pairwise([-1, *_rows(grid, found, start[0])]):
        if row > before + 1:
            lines.append("<tr><th>…</th></tr>")
        number = int(grid.rows[row])
        cells = "".join(_cell(grid, found, indices, row, column) for column in columns)
        why = html.escape(_why(found, number)) if found else ""
        lines.append(f'<tr>{_heading(str(number + 1), roles)}{cells}<td class="why">{why}</td></tr>')
    return f"<table>{''.join(lines)}</table>"


def _heading(name: str, roles: dict[str, str]) -> str:
    return f"<th>{name}<b>{roles.get(name, '')}</b></th>"


def _rows(grid: Grid, found: TableReading | None, first: int) -> list[int]:
    rows = {*range(len(grid))[first : first + _TOP], *range(len(grid))[-_FOOT:]}
    if found:
        table = found.body.table
        marked = [place[0] for place in (*found.bad, *found.body.options.corrections)]
        marked += [out.row - 1 for out in found.left_out]
        edges = [*list(table.skipped)[:_MOST_MARKED], *table.header_rows, table.rows[-1]]
        marked = [*marked[:_MOST_MARKED], *(table.grid.place(row, 0)[0] for row in edges)]
        rows |= {_at_or_after(grid, (number, 0))[0] for number in marked}
    return sorted(row for row in rows if row >= first)


def _is_among(rows: np.ndarray, row: int) -> bool:
    at = np.searchsorted(rows, row)
    return bool(at < len(rows) and rows[at] == row)


def _left_out(found: TableReading, number: int) -> str:
    return next((out.reason for out in found.left_out[:1000] if out.row == number + 1), "")


def _why(found: TableReading, number: int) -> str:
    """Of the sheet's row with this number, counted from 0."""
    grid, table = found.body.grid, found.body.table
    if grid.transposed:
        return ""
    if reason := _left_out(found, number):
        return f"left out: {reason}"
    row = int(np.searchsorted(grid.rows, number)) if _is_among(grid.rows, number) else -1
    if row in table.header_rows:
        return "header"
    if row in table.skipped:
        return f"skipped: {table.skipped[row]}"
    if not _is_among(table.rows, row):
        return "outside the table"
    return "hidden row" if number in grid.hidden_rows else ""


def _cell(grid: Grid, found: TableReading | None, used: set[int], row: int, column: int) -> str:
    place, text, look = grid.place(row, column), grid.cells[column][row], ""
    if found:
        text, look = found.body.options.corrections.get(place, text), _look(found, used, place)
    return f'<td class="{look}">{html.escape(text[:120])}</td>'


def _look(found: TableReading, used: set[int], place: Place) -> str:
    body = found.body
    whole_row = not (found.side_by_side or body.grid.transposed)
    if place in found.bad:
        return "bad"
    if place in body.options.leave_out or (whole_row and _left_out(found, place[0])):
        return "out"
    if place in body.options.corrections:
        return "mended"
    row, index = body.grid.find(place) or (-1, -1)
    if index not in used:
        return "unused"
    return "head" if row in body.table.header_rows else "used" if _is_among(body.rows, row) else "unused"
