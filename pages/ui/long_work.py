"""What a page shows while it is slow, and how it is stopped.

A stopped run can draw nothing more, so its note is drawn beforehand, and hidden while it runs.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from reliability_core.errors import brief
from reliability_core.numerics.stopping import stoppable
from reliability_core.reading.log.phrases import some

from .state import PAGE
from .text import escape

# Streamlit shows its spinner, and its Stop button, after half a second.
_SLOW = 0.4
_ICON = ":material/stop_circle:"
_TO_READ = "long-work:to-read"


@contextmanager
def long_work() -> Iterator[None]:
    note, slow_at, has_note = st.empty(), time.monotonic() + _SLOW, False

    def check() -> None:
        nonlocal has_note
        _end_if_stopped()
        if not has_note and time.monotonic() > slow_at:
            has_note = True
            with note.container(horizontal=True, vertical_alignment="center", key="stopped"):
                st.info("Stopped, so the page is unfinished. Nothing is lost.", icon=_ICON)
                st.button("Go on")

    with stoppable(check), st.spinner("Working", show_time=True):
        yield
    if has_note:
        note.empty()


def read_soon(names: list[str], read: Callable[[], object]) -> None:
    """For an uploader's callback, in which Stop would leave a blank page, and a click would lose the files.

    `read` is called before the page is drawn, and again by the next run if that one is cut short.
    """
    st.session_state.setdefault(_TO_READ, []).append((names, read))


def read_uploads() -> None:
    place = st.empty()
    if not (waiting := st.session_state.get(_TO_READ)):
        return
    with place.container(key="reading-uploads"):
        with st.container(horizontal=True, vertical_alignment="center"):
            unread = some([f"“{name}”" for names, _ in waiting for name in names])
            st.info(escape(brief(f"Stopped while reading {unread}. Nothing is lost.")), icon=_ICON)
            st.button("Go on", key="long-work:go-on")
            st.button("Leave it unread", on_click=waiting.clear)
        with stoppable(_end_if_stopped):
            while waiting:
                try:
                    waiting[0][1]()
                except Exception:
                    waiting.clear()  # Or a fault of ours would come back at every click.
                    raise
                del waiting[:1]
    place.empty()


def _end_if_stopped() -> None:
    """At any use of the session, Streamlit ends a run that was stopped, or that a newer one has replaced."""
    _ = PAGE in st.session_state
