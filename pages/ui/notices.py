"""One message under the heading: what could not be done, or that the open work was replaced."""

from dataclasses import dataclass

import streamlit as st

from reliability_core.errors import brief
from reliability_core.project import Project
from reliability_core.project.state import State

from .history import current_history, current_state, name_step
from .state import current_project, replace_project
from .text import escape

_KEY = "sharing:notice"
_LONGEST = 1_600


@dataclass
class Notice:
    text: str
    about: State | None = None
    """The work that it is true of. Without it, the notice is an error."""
    page: str | None = None
    """Where it was first shown."""


def refuse(text: str) -> None:
    st.session_state[_KEY] = Notice(brief(text, _LONGEST))


def tell(text: str) -> None:
    """It stands until the next change."""
    st.session_state[_KEY] = Notice(text, current_state())


def switch_to(project: Project, name: str) -> None:
    """Replace the open work with that of a file or a link, given as it would stand in a sentence."""
    dismiss()
    had_work = has_work(current_project())
    replace_project(project)
    name_step(f"open {name}")
    if had_work:
        tell(f"{name[0].upper()}{name[1:]} was opened in place of the earlier work. Undo brings that back.")


def has_work(project: Project) -> bool:
    return bool(project.data_sets or project.choices or any(project.data_choices.values()))


def show_notice(page: str) -> None:
    notice: Notice | None = st.session_state.get(_KEY)
    if notice is None:
        return
    notice.page = notice.page or page
    if notice.page != page if notice.about is None else notice.about != current_history().now:
        dismiss()
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if notice.about is None:
            st.error(escape(notice.text), icon=":material/error:")
        else:
            st.info(escape(notice.text), icon=":material/info:")
        st.button("Dismiss", key="sharing:dismiss", type="tertiary", on_click=dismiss)


def dismiss() -> None:
    st.session_state.pop(_KEY, None)
