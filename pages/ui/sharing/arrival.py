"""What a visitor arrives with: the file named on the command line, a link, an example, or the tab's work."""

import hashlib
from dataclasses import dataclass
from uuid import uuid4

import streamlit as st

from pages.ui.data.work import open_files, set_by_hand, waiting, work_of
from pages.ui.history import adopt, current_state, record
from pages.ui.layout import choose_tab
from pages.ui.links import page_link
from pages.ui.notices import refuse, switch_to
from pages.ui.state import current_project
from pages.ui.text import escape
from reliability_core.errors import DataError, ReliabilityError
from reliability_core.project import Project, Upload
from reliability_core.project.catalogue import HOME
from reliability_core.project.file import is_project_file, read_project
from reliability_core.project.history import History
from reliability_core.project.link import PARAMETER, read_link
from reliability_core.project.stored_data import known_example

from .start_file import start_file

READING = "reading"
"""The parameter that names a data set whose reading is to be changed."""

_KEY = "sharing:arrival"
_BY_LINK = "the link"


@dataclass
class Arrival:
    session: str
    file: str = ""
    """Tells apart the files that the dashboard may be started with."""
    example: str | None = None
    by_link: bool = False


def arrival() -> Arrival:
    found: Arrival = st.session_state[_KEY]
    return found


def arrive(page: str) -> None:
    """On every run, before anything is drawn."""
    if _KEY not in st.session_state:
        st.session_state[_KEY] = Arrival(uuid4().hex)
        _open_command_line_file()
    if page != HOME.key:
        set_by_hand(None)
    try:
        _follow_address(page)
    except ReliabilityError as error:
        refuse(str(error))


def point_to_questions() -> None:
    """For the other pages, which would otherwise show an example in the file's place without a word."""
    if waiting():
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            name = waiting()[0].file.name
            st.warning(
                escape(f"“{name}” is not open yet: the {HOME.title} page says why."), icon=":material/help:"
            )
            page_link(HOME.key, f"Go to the {HOME.title} page")


def resume(earlier: History, file: str) -> None:
    """The tab's storage answers after the first run, so join its work to what that run opened."""
    opened = Project()
    current_state().put_into(opened)
    adopt(earlier)
    if arrival().by_link:
        switch_to(opened, _BY_LINK)
    elif file != arrival().file:
        _open_command_line_file()
    if (example := arrival().example) and not arrival().by_link:
        current_project().open_example(example)
    record()


def _follow_address(page: str) -> None:
    """The address is then cleared, so that a reload gives the work as it stands and not the link again."""
    packed, example, tab = (st.query_params.pop(name, None) for name in (PARAMETER, "example", "tab"))
    if tab is not None:
        choose_tab(page, tab)
    if packed is not None:
        switch_to(read_link(packed), _BY_LINK)
        arrival().by_link = True
    if example is not None:
        current_project().open_example(known_example(example))
        arrival().example = example
    if data_set := current_project().data_sets.get(st.query_params.pop(READING, "")):
        current_project().update(data_set)
        work = work_of(data_set)
        set_by_hand(work.file if work else None)


def _open_command_line_file() -> None:
    if (path := start_file()) is None:
        return
    try:
        content = path.read_bytes()
        arrival().file = hashlib.sha256(content).hexdigest()
        if is_project_file(path.name, content):
            switch_to(read_project(content, path.name), f"“{path.name}”")
        else:
            open_files([Upload(path.name, content).as_file()])
    except OSError as error:
        refuse(f"The file “{path.name}” cannot be opened: {error.strerror}.")
    except DataError as error:
        refuse(str(error))
