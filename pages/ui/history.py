"""The visitor's one Undo and Redo. No control tells it anything: each run records what has changed."""

from typing import Protocol

import streamlit as st

from reliability_core.project.history import History
from reliability_core.project.state import State, Unread

from . import drafts
from .state import WAITING, current_project
from .text import escape

CLOSING = "close everything"
_KEY, _NAME, _TOLD = "history", "history:next-name", "history:told"


class _Waiting(Protocol):
    @property
    def unread(self) -> Unread: ...


def current_history() -> History:
    if _KEY not in st.session_state:
        st.session_state[_KEY] = History(current_state())
    history: History = st.session_state[_KEY]
    return history


def current_state() -> State:
    files: list[Unread | _Waiting] = st.session_state.get(WAITING, [])
    return State.of(current_project(), tuple(f if isinstance(f, Unread) else f.unread for f in files))


def name_step(name: str) -> None:
    """For a change that is about to be recorded, and that its effects would not name well."""
    st.session_state[_NAME] = name


def record() -> bool:
    return current_history().record(current_state(), st.session_state.pop(_NAME, None))


def absorb() -> None:
    """What a page fills in as it is drawn is no step: it would come straight back when undone."""
    history, state = current_history(), current_state()
    if state != history.now:
        history.now = state


def take_back() -> None:
    """All that has changed since the last step. It is no step itself."""
    st.session_state.pop(_NAME, None)
    _put_in_place(current_history().now)


def adopt(history: History) -> None:
    st.session_state[_KEY] = history
    _put_in_place(history.now)


def undo() -> None:
    record()
    name = current_history().undo()
    if name == CLOSING:
        drafts.reopen()
    _took("Undone", name)


def redo() -> None:
    record()
    name = current_history().redo()
    if name == CLOSING:
        drafts.close()
    _took("Redone", name)


def draw_buttons() -> None:
    """Their labels are fixed, so that neither moves from under the pointer."""
    history = current_history()
    for label, steps, act in (("Undo", history.past, undo), ("Redo", history.future, redo)):
        st.button(
            label,
            key=f"repeatable:{label.lower()}",
            help=escape(f"{label}: {steps[-1].name}" if steps else f"Nothing to {label.lower()}"),
            icon=f":material/{label.lower()}:",
            type="tertiary",
            disabled=not steps,
            on_click=act,
        )
    if told := st.session_state.pop(_TOLD, None):
        st.toast(escape(told))


def _took(verb: str, name: str | None) -> None:
    if name:
        _put_in_place(current_history().now)
        st.session_state[_TOLD] = f"{verb}: {name}"


def _put_in_place(state: State) -> None:
    state.put_into(current_project())
    st.session_state[WAITING] = list(state.unread)
