"""What a page shows while it is slow, and how it is stopped."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from reliability_core.numerics.stopping import stoppable

from .state import PAGE

# Streamlit shows its spinner, and its Stop button, after half a second.
_SLOW = 0.4


@contextmanager
def long_work() -> Iterator[None]:
    """A stopped run can draw nothing more, so its note is drawn beforehand, and hidden while it runs."""
    note, slow_at, has_note = st.empty(), time.monotonic() + _SLOW, False

    def check() -> None:
        nonlocal has_note
        # Here Streamlit ends a run that was stopped, or that a newer one has replaced.
        _ = PAGE in st.session_state
        if not has_note and time.monotonic() > slow_at:
            has_note = True
            with note.container(horizontal=True, vertical_alignment="center", key="stopped"):
                st.info("Stopped, so the page is unfinished. Nothing is lost.", icon=":material/stop_circle:")
                st.button("Go on")

    with stoppable(check), st.spinner("Working", show_time=True):
        yield
    if has_note:
        note.empty()
