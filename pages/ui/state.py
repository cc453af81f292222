"""The visitor's project. It lives in their session and nowhere else on the server."""

import streamlit as st

from reliability_core.project import Project

_KEY = "project"
# Where the frame leaves the page being drawn, and its study.
PAGE, STUDY = "page", "study"
WAITING = "data:waiting"
"""The files that are not data sets yet."""
SELECTED = "system:selected"
"""The draft that holds the path of the selected block."""


def current_project() -> Project:
    if _KEY not in st.session_state:
        st.session_state[_KEY] = Project()
    project: Project = st.session_state[_KEY]
    return project


def replace_project(project: Project) -> None:
    st.session_state[_KEY] = project


def use_data_set(name: str) -> None:
    """A late click may name one that has gone."""
    if name in current_project().data_sets:
        current_project().active = name
