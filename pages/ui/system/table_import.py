"""Blocks pasted or uploaded as a table."""

import streamlit as st

from pages.ui import drafts
from pages.ui.text import escape
from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.project.system.design import Design
from reliability_core.reading.cells.numbers import Decimal
from reliability_core.reading.export import csv_bytes
from reliability_core.views.system import block_frame, with_table

from .editor import Editor

_QUESTION, _PASTED = "system:table-question", "system:pasted"
_MOST_MEGABYTES = 5
_EXAMPLE = "Block, Reliability, MTBF (hours)\nPump, , 12000\nValve, 0.995,"
_HEADINGS = (
    "Headings: Block; then Reliability, Failure rate, Mean life (or MTBF), Passed and Tested, or "
    "Distribution with its parameters; and Repair time. New names are added in series. A unit in a heading "
    "or a cell is converted: MTBF (years), 30 min, Failure rate (FIT)."
)


def table_import(editor: Editor) -> None:
    design = editor.design
    with st.container():
        left, right = st.columns([5, 4], gap="medium")
        label = "Paste a table of blocks, with its headings"
        drafts.entry(left.text_area, label, _PASTED, "", placeholder=_EXAMPLE)
        right.file_uploader("Or upload one", key="system_file", max_upload_size=_MOST_MEGABYTES)
        with st.container(horizontal=True):
            st.button("Update the blocks", on_click=_take, args=(editor, False))
            st.button("Start a new system from it", on_click=_take, args=(editor, True))
    if asked := st.session_state.pop(_QUESTION, None):
        _ask(editor, *asked)
    else:
        editor.show_problem("table")
    editor.show_notes("table")
    st.caption(_HEADINGS)
    st.download_button(
        "These blocks as CSV",
        lambda: csv_bytes(block_frame(design)),
        "blocks.csv",
        "text/csv",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def _ask(editor: Editor, afresh: bool, error: AmbiguousDataError) -> None:
    st.markdown(f"**{escape(error.question)}**")
    with st.container(horizontal=True):
        for decimal, effect in error.choices.items():
            st.button(escape(effect), on_click=_take, args=(editor, afresh, decimal))


def _take(editor: Editor, afresh: bool, decimal: Decimal | None = None) -> None:
    file, pasted = st.session_state["system_file"], drafts.get(_PASTED, "")
    notes: list[str] = []

    def make(design: Design) -> Design:
        if (file is None) != bool(pasted.strip()):
            raise DataError("Paste a table or upload one." if file is None else "Clear the text or the file.")
        content = pasted.encode() if file is None else file.getvalue()
        try:
            design, notes[:] = with_table(design, content, afresh=afresh, decimal=decimal)
        except AmbiguousDataError as error:
            if error.keyword == "decimal":
                st.session_state[_QUESTION] = afresh, error
            raise
        return design

    if editor.change(make, "table"):
        editor.tell("table", notes)
