"""The other ways into a system: templates, text, a table of links and a table of blocks."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from pages.ui import drafts
from pages.ui.history import name_step
from reliability_core.engineering.system import text
from reliability_core.errors import DataError
from reliability_core.life import checks
from reliability_core.life.formatting import per
from reliability_core.project.system.design import LONGEST_UNIT, Design
from reliability_core.project.system.templates import TEMPLATES
from reliability_core.project.system.values import BlockValue
from reliability_core.project.typed_limits import check_length
from reliability_core.views.system import Converter, LinkRow, Solution, from_link_rows, link_rows, picture

from .editor import Editor, Typed
from .fields import figure_field, text_field

_SYNTAX = """
| Write | For |
|---|---|
| `series(A, B)`, `parallel(A, B)` | all, or any one, must work |
| `k_of_n(2, A, B, C)` | at least 2 must work |
| `consecutive(2, A, B, C, D)` | fails when 2 neighbours have |
| `standby(A, B, switch=0.99)` | B starts when A fails |
| `network(in -> A -> out, ...)` | any links; `<->` runs both ways |
| `common_cause(parallel(A, B), beta=0.1)` | a cause that fails them all |
| `"Main pump"` | a name with spaces or punctuation |
"""
_QUICK_KINDS = {"reliability": "reliability", "rate": "rate", "mean": "mtbf"}


def mission_controls(editor: Editor, solution: Solution) -> None:
    def with_mission(design: Design, mission: float | None) -> Design:
        return replace(design, mission=checks.positive("the mission time", mission or 0))

    with st.container(
        horizontal=True, vertical_alignment="bottom", horizontal_alignment="right", gap="xsmall"
    ):
        label = f"Mission ({solution.unit})"
        figure_field(editor, label, "system_mission", editor.design.mission, with_mission, width=115)
        if chosen := st.menu_button("Start from", list(TEMPLATES), key="system_template"):
            editor.start_from(TEMPLATES[chosen])
            name_step(f"start the system from “{chosen}”")
            st.rerun()
        st.download_button(
            "SVG",
            partial(picture, solution, captioned=True),
            "block-diagram.svg",
            "image/svg+xml",
            help="Download the diagram",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )


def text_form(editor: Editor) -> None:
    # A text that is refused stays in the box to be mended.
    name, written = editor.draft("text"), text.write_indented(editor.design.root)

    def apply() -> None:
        typed = drafts.get(name)
        if typed is not None and editor.change(lambda d: d.with_structure(text.parse(typed)), "text"):
            drafts.put(name, None)

    left, right = st.columns([5, 4], gap="medium")
    with left:
        drafts.entry(st.text_area, "The system as text", name, written, on_change=apply, height=210)
        st.button("Apply", on_click=apply, key="system_apply_text")
        editor.show_problem("text")
    right.markdown(_SYNTAX)
    right.caption("Groups nest freely. A name used twice is one physical block.")


def link_form(editor: Editor) -> None:
    frame = pd.DataFrame(link_rows(editor.design.root), columns=["From", "To", "Both ways"])
    name = editor.draft("links")

    def apply() -> None:
        cells = drafts.edited(name, frame).to_numpy().tolist()
        rows = [LinkRow(_text(a), _text(b), both is True) for a, b, both in cells]
        if editor.change(lambda design: design.with_structure(from_link_rows(rows)), "links"):
            drafts.put(name, None)

    left, right = st.columns([5, 4], gap="medium")
    # Several rows must often change together, so they take effect only on the button.
    with left:
        both_ways = st.column_config.CheckboxColumn(default=False)
        drafts.table(name, frame, num_rows="dynamic", hide_index=True, column_config={"Both ways": both_ways})
        st.button("Apply the links", f"apply:{name}", on_click=apply)
        editor.show_problem("links")
    right.markdown(
        "The system works while working blocks lead from **in** to **out**. Links never fail. "
        "A new name makes a new block, and rows can be pasted from a spreadsheet."
    )
    right.caption(
        "A group that links cannot express, such as a vote or a standby, stands in one cell as text."
    )


def block_form(editor: Editor, solution: Solution) -> None:
    """The table keeps its key while it is typed in, and with that its focus."""
    design = editor.design
    if editor.table.design != design:
        editor.table = Typed(design)
    typed, key = editor.table, f"system_blocks:{editor.table.token}"
    columns: dict[str, Any] = _cells(design)
    repair = columns.pop("repair")
    columns["other"] = [
        "" if design.value(n).kind in _QUICK_KINDS.values() else solution.described(n)
        for n in columns["name"]
    ]
    columns["repair"] = repair

    def apply() -> None:
        _take_cells(editor, typed, st.session_state[key]["edited_rows"], Converter(solution.unit))

    # Text, because a column of numbers takes a pasted 412,5 for 4125, and drops "10 years".
    number = partial(st.column_config.TextColumn, alignment="right")
    st.data_editor(
        pd.DataFrame(columns),
        key=key,
        hide_index=True,
        placeholder="",
        on_change=apply,
        column_config={
            "name": st.column_config.TextColumn("Block", required=True),
            "reliability": number("Reliability"),
            "rate": number(f"Failure rate ({per(solution.unit)})"),
            "mean": number(f"Mean life ({solution.unit})"),
            "other": st.column_config.TextColumn("Or given by", disabled=True),
            "repair": number(f"Mean repair time ({solution.unit})"),
        },
    )
    editor.show_problem("blocks")
    editor.show_notes("blocks")
    text_field(editor, "Time unit of typed values", "system_unit", design.unit, _with_unit, width=180)


def _cells(design: Design) -> dict[str, list[str]]:
    """The table's columns that can be typed in."""
    values = [design.value(name) for name in design.system.names]
    columns = {"name": list(design.system.names)}
    for figure, kind in _QUICK_KINDS.items():
        columns[figure] = [_written(v.figures.get(figure) if v.kind == kind else None) for v in values]
    return columns | {"repair": [_written(value.repair) for value in values]}


def _take_cells(
    editor: Editor, typed: Typed, edited: dict[int, dict[str, Any]], converter: Converter
) -> None:
    """The browser sends every edit each time. A refused one stays in its cell, and is named again."""
    shown = {(int(row), column): cell for row, cells in edited.items() for column, cell in cells.items()}
    typed.cells = {at: taken for at, taken in typed.cells.items() if at in shown and shown[at] == taken[0]}

    def take(row: int, column: str) -> bool:
        return editor.change(partial(_with_cells, {row: {column: shown[row, column]}}, converter), "blocks")

    refused = []
    for row, column in [at for at in shown if at not in typed.cells]:
        if take(row, column):
            typed.cells[row, column] = shown[row, column], _cells(editor.design)[column][row]
        else:
            refused.append((row, column))
    if refused:
        take(*refused[0])
    editor.tell("blocks", converter.notes)
    typed.design, cells = editor.design, _cells(editor.design)
    # A figure that another has displaced must leave the table.
    if any(cells[column][row] != written for (row, column), (_, written) in typed.cells.items()):
        editor.table = Typed(editor.design)


def _with_unit(design: Design, unit: str) -> Design:
    return replace(design, unit=check_length("Time unit", unit.strip(), LONGEST_UNIT) or design.unit)


def _with_cells(edited: dict[int, dict[str, Any]], converter: Converter, design: Design) -> Design:
    """A figure in another column takes the place of the block's old value."""
    names = design.system.names
    for row, cells in edited.items():
        name = names[int(row)]
        for column in (column for column in cells if column != "name"):
            kind = _QUICK_KINDS.get(column, design.value(name).kind)
            try:
                figure = converter.typed(kind, column, _text(cells[column]))
            except DataError as error:
                raise DataError(f'Block "{name}": {error}') from None
            if kind != design.value(name).kind:
                if figure is None:
                    continue
                emptied = BlockValue(kind).with_figure("repair", design.value(name).repair)
                design = replace(design, values={**design.values, name: emptied})
            design = design.with_figure([name], column, figure)
        if "name" in cells:
            design = design.renamed(name, _text(cells["name"]))
    return design


def _written(figure: float | None) -> str:
    return "" if figure is None else f"{figure:.15g}"


def _text(cell: object) -> str:
    return cell if isinstance(cell, str) else ""
