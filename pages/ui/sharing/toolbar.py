"""Undo, Redo, Save, Open and Copy link, beside every page's heading."""

from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

import streamlit as st

from pages.ui import drafts, history
from pages.ui.components import component
from pages.ui.data.work import waiting
from pages.ui.downloads import after_last_edit, file_stem
from pages.ui.long_work import read_soon
from pages.ui.notices import has_work, refuse, switch_to, tell
from pages.ui.state import current_project, replace_project
from pages.ui.text import escape
from pages.ui.uploads import take_files
from reliability_core.errors import DataError
from reliability_core.life import formatting
from reliability_core.project import Project, Study
from reliability_core.project.catalogue import Page
from reliability_core.project.choices.report import LOGO
from reliability_core.project.file import SUFFIX, project_bytes, read_project
from reliability_core.project.history import History
from reliability_core.project.link import MOST_CHARACTERS, link_to
from reliability_core.reading.log.phrases import some
from reliability_core.views.scope import narrowed

from .tab_storage import mark_saved

_OPEN, _OPENED = "sharing:open", "sharing:files-opened"
_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
_link_field = component(
    Path(__file__).parent / "copy_link.js",
    '<div class="row"><input readonly aria-label="Link"><button aria-live="polite">Copy</button></div>',
)


def draw_toolbar(page: Page, study: Study) -> None:
    with st.container(horizontal=True, width="content", wrap=False, key="toolbar"):
        history.draw_buttons()
        _save_button(current_project(), "Save", key="sharing:save", icon=":material/save:", type="tertiary")
        files = st.popover(
            "Open", type="tertiary", icon=":material/folder_open:", key=_OPEN, on_change="rerun"
        )
        link = st.popover(
            "Copy link", type="tertiary", icon=":material/link:", key="sharing:link", on_change="rerun"
        )
    if files.open:
        with files, st.container(width=380, gap="xsmall"):
            _open_menu(current_project())
    if link.open:
        with link, st.container(width=420, gap="xsmall"):
            _link_menu(page, study)


def _save_button(project: Project, label: str, **look: str) -> None:
    st.download_button(
        label,
        after_last_edit(partial(project_bytes, project)),
        file_stem(project.active or "project") + SUFFIX,
        "application/json",
        help="Download every data set and choice as one project file",
        on_click=mark_saved,
        **look,  # type: ignore[arg-type]
    )


def _open_menu(project: Project) -> None:
    # A new key empties the control, so that the same file can be opened again.
    key = f"sharing:file:{st.session_state.get(_OPENED, 0)}"
    st.file_uploader("Open a project file", "json", key=key, on_change=_open_file, args=(key,))
    st.caption("A spreadsheet is opened on the Data page.")
    is_empty = not (has_work(project) or waiting() or history.current_history().past)
    st.button("Close everything", key="sharing:close", disabled=is_empty, on_click=_close)
    st.caption("That also clears what is typed and not yet applied.")


def _open_file(key: str) -> None:
    if not (files := take_files(key)):
        return
    (file,) = files
    st.session_state[_OPENED] = st.session_state.get(_OPENED, 0) + 1
    st.session_state[_OPEN] = False
    read_soon([file.name], lambda: _open_project(file.getvalue(), file.name))


def _open_project(content: bytes, name: str) -> None:
    try:
        project = read_project(content, name)
    except DataError as error:
        refuse(f"{error} Nothing that was open has changed.")
    else:
        switch_to(project, f"“{name}”")
        mark_saved()


def _close() -> None:
    st.session_state[_OPEN] = False
    history.record()
    replace_project(Project())
    waiting().clear()
    drafts.close()
    history.name_step(history.CLOSING)
    if not history.record():
        history.adopt(History())  # All that was left to close.
        return
    tell("Everything was closed, and this tab keeps no copy. Undo brings it back until you reload.")


def _link_menu(page: Page, study: Study) -> None:
    address = st.context.url or page.address
    tab = st.session_state.get(f"open-tab:{page.key}")
    project, needed = current_project(), narrowed(page, study, tab)
    link, has_columns = _fitting_link(project, address, tab)
    has_more = len(needed.data_sets) < len(project.data_sets)
    if link is None or (has_more and st.checkbox("Only the data that this page uses", key="sharing:narrow")):
        project = needed
        link, has_columns = _fitting_link(project, address, tab)
    if link is None:
        st.markdown(
            f"This is too much for a link, which holds {MOST_CHARACTERS:,} characters. Send the project file."
        )
        _save_button(current_project(), "Save the project file", key="sharing:save-instead")
        return
    others = dict.fromkeys(f"“{name}”" for one in project.data_sets.values() for name in one.data.columns)
    told = "With the table's other columns it would be too long, so it goes without them: {}."
    if others and has_columns:
        told = "The table's other columns travel with it: {}."
        if st.checkbox("Leave out the table's other columns", key="sharing:no-columns"):
            link = link_to(project, address, tab, with_columns=False)
            told = "It goes without the table's other columns: {}."
    _link_field(key="sharing:link-field", data={"link": link})
    st.caption(escape(_contents(project, whole=project is current_project())))
    if others:
        st.caption(escape(told.format(some(others))))
    if LOGO.key in project.choices:
        st.caption("The report's logo is too large for a link, and stays behind. The project file holds it.")
    if urlsplit(address).hostname in _THIS_COMPUTER:
        st.caption(
            "It points to this computer's own address, so it opens only where Weibull Lab runs on the same "
            "port. For a class, open the dashboard at its network address and copy the link there."
        )


def _fitting_link(project: Project, address: str, tab: str | None) -> tuple[str | None, bool]:
    """The link, and whether the tables' other columns fit in it."""
    whole = link_to(project, address, tab)
    return whole or link_to(project, address, tab, with_columns=False), whole is not None


def _contents(project: Project, *, whole: bool) -> str:
    names = [f"“{name}”" for name in project.data_sets]
    held = (
        f"the data itself ({formatting.listed(names)}) and your choices"
        if names
        else "your choices and typed figures, but no data set"
    )
    rest = "" if whole else " What this page does not use is left out."
    return f"The link holds {held}: whoever has it can read them. Nothing is stored on the server.{rest}"
