"""The ways in: a file, pasted cells, a typed table, or an example."""

from dataclasses import asdict
from functools import partial

import streamlit as st

from pages.ui import drafts
from pages.ui.downloads import XLSX
from pages.ui.long_work import read_soon
from pages.ui.notices import refuse, switch_to
from pages.ui.state import current_project
from pages.ui.text import escape
from pages.ui.uploads import SHEET_MEGABYTES, take_files
from reliability_core.errors import DataError
from reliability_core.life.data import LifeData
from reliability_core.project.built_in import EXAMPLES
from reliability_core.project.file import is_project_file, read_project
from reliability_core.project.room import check_files
from reliability_core.reading.export import template, workbook_bytes
from reliability_core.reading.reader import File, paired
from reliability_core.views.data import TypedTable

from .work import discard_all, open_files

_WAY, _ROUND, _TO_EDIT, _PROBLEM = "data:way", "data:round", "data:to-edit", "data:typed-problem"
_PASTED, _TYPED = "data:paste", "data:typed"
_MOST_TYPED_ROWS = 20_000


def draw_intake() -> None:
    ways = {"Upload": _upload, "Paste": _paste, "Type": _type, "Example": _example}
    way = drafts.get(_WAY)
    st.session_state[_WAY] = way = way if way in ways else "Upload"
    left, right = st.columns([1, 2.6], gap="small")
    with left, st.container(gap="xxsmall"):
        st.segmented_control(
            "Add data",
            list(ways),
            key=_WAY,
            on_change=lambda: _choose(st.session_state[_WAY]),
            required=True,
            label_visibility="collapsed",
        )
        st.download_button(
            "Download a template",
            lambda: workbook_bytes(template()),
            "life-data-template.xlsx",
            XLSX,
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
    with right:
        ways[way]()


def start_typing(data: LifeData, name: str) -> None:
    """Opens the typed table on a copy of these rows."""
    _show(TypedTable.copy_of(data, name))


def _show(table: TypedTable) -> None:
    drafts.put(_TO_EDIT, asdict(table))
    drafts.put(_TYPED, None)
    _choose("Type")


def _table() -> TypedTable:
    if (kept := drafts.get(_TO_EDIT)) is None:
        return TypedTable.blank()
    return TypedTable(kept["name"], tuple(kept["headings"]), tuple(map(tuple, kept["rows"])), kept["known"])


def _choose(way: str) -> None:
    drafts.put(_WAY, None if way == "Upload" else way)


def _key(name: str) -> str:
    return f"data:{name}:{st.session_state.get(_ROUND, 0)}"


def _next_round() -> None:
    """Empties the controls, so that the uploader keeps no second copy of a file."""
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
    _choose("Upload")


def _upload() -> None:
    label = "The lab's file as it is: xlsx, xls, ods, CSV or text"
    key = _key("upload")
    with st.container(gap="xxsmall", key="intake"):
        st.file_uploader(
            label,
            accept_multiple_files=True,
            key=key,
            on_change=_uploaded,
            args=(key,),
            label_visibility="collapsed",
        )
        if not current_project().data_sets:
            kinds = "xlsx, xlsm, xls, ods, CSV or text"
            st.caption(f"Drop in the lab's file as it is: {kinds}, up to {SHEET_MEGABYTES} MB.")


def _uploaded(key: str) -> None:
    files = [File(upload.getvalue(), upload.name) for upload in take_files(key)]
    if not files:
        return  # See `is_edited`.
    projects = [file for file in files if is_project_file(file.name, file.content)]
    for file in projects[:1]:
        read_soon([file.name], partial(_open_project, file))
    sheets = [file for file in files if file not in projects]
    read_soon([file.name for file in sheets], partial(_open_sheets, sheets, set(current_project().data_sets)))
    _next_round()


def _open_project(file: File) -> None:
    try:
        switch_to(read_project(file.content, file.name), f"“{file.name}”")
    except DataError as error:
        refuse(str(error))


def _open_sheets(sheets: list[File], earlier: set[str]) -> None:
    try:
        check_files([len(file.content) for file in sheets])
    except DataError as error:
        refuse(str(error))
        return
    # A run that was cut short may have opened the first of them.
    added = [each for name, each in current_project().data_sets.items() if name not in earlier]
    opened = [each.upload.content for each in added if each.upload]
    open_files([file for file in paired(sheets) if not any(file.content is other for other in opened)])


def _paste() -> None:
    drafts.entry(
        st.text_area,
        "Cells copied from Excel, with their headers",
        _PASTED,
        "",
        height=140,
        placeholder="Hours\tStatus\n410\tFailed\n1000\tSuspended",
    )
    key = _key("read")
    st.button("Read these cells", key, type="primary", on_click=_pasted, args=(key,))


def _pasted(key: str) -> None:
    if key != _key("read"):
        return  # A second click.
    if open_files([File(drafts.get(_PASTED, "").encode(errors="replace"), "Pasted cells")]):
        drafts.put(_PASTED, None)
        _next_round()


def _type() -> None:
    table = _table()
    # Text, because other kinds of column change or drop what is pasted before the reader sees it.
    columns = {
        name: st.column_config.TextColumn(label, width=None if name in table.headings else 60)
        for name, label in table.labels.items()
    }
    key = _key("use")
    with st.container(key="typed-table"):
        drafts.table(
            _TYPED,
            table.frame(),
            num_rows="dynamic",
            hide_index=False,
            disabled=["_index"],
            column_config=columns,
            height=280,
            placeholder="",
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Use these rows", key, type="primary", on_click=_typed, args=(key,))
            st.caption(
                "Status is Failed or Suspended (still running), or F or S. Count is optional. "
                "Pasted cells may bring their own headers."
            )
    if problem := st.session_state.pop(_PROBLEM, None):
        st.error(escape(problem), icon=":material/error:")


def _typed(key: str) -> None:
    if key != _key("use"):
        return  # A second click.
    table = _table()
    table = table.with_rows(drafts.edited(_TYPED, table.frame()).to_dict("records"))
    if len(table.rows) > _MOST_TYPED_ROWS:
        st.session_state[_PROBLEM] = (
            f"The table has {len(table.rows):,} rows, and the limit is {_MOST_TYPED_ROWS:,}. "
            "Give them under “Paste”, or as a file."
        )
        return
    try:
        file, options = table.as_file()
    except DataError as error:
        st.session_state[_PROBLEM] = str(error)
    else:
        if open_files([file], options):
            drafts.put(_TO_EDIT, None)
            drafts.put(_TYPED, None)
            _next_round()
            return
    # Drawn afresh, so that rows that were added or moved up bear the numbers that the reader gives them.
    _show(table)


def _example() -> None:
    examples, key = EXAMPLES, _key("example")
    st.selectbox(
        "Built-in example",
        examples,
        None,
        lambda name: f"{examples[name].title}: {examples[name].summary}",
        key=key,
        on_change=_example_chosen,
        args=(key,),
        placeholder="Choose a built-in example",
        label_visibility="collapsed",
    )


def _example_chosen(key: str) -> None:
    if chosen := st.session_state[key]:
        discard_all()
        current_project().open_example(chosen)
        _next_round()
        _choose("Example")
