"""Keeping one visitor's work within its limits, so that the server has room for the others."""

import streamlit as st

from reliability_core.errors import DataError
from reliability_core.project.room import check_room

from . import history
from .notices import refuse
from .state import current_project

_PROJECT = "room:project"


def take_back_excess() -> bool:
    """Before a step is recorded, whichever control made it. Whether it had to be taken back."""
    is_newly_opened = st.session_state.get(_PROJECT) is not current_project()
    st.session_state[_PROJECT] = current_project()
    before, after = history.current_history().now.held, history.current_state().held
    if is_newly_opened or before == after:
        return False
    try:
        check_room(before, after)
    except DataError as error:
        history.take_back()
        refuse(f"{error} Nothing has changed.")
        return True
    return False
