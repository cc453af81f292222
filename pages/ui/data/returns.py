"""The switch between the two readings of returns that were counted by period."""

import streamlit as st

from reliability_core.project import Study
from reliability_core.views import returns

from .overrides import changing
from .work import work_of


def returns_at(study: Study) -> None:
    if not (reading := study.data_set.data.source.returns_at):
        return
    work = work_of(study.data_set)
    if work is None or work.differs:
        st.caption("To change when a return is taken to have failed, upload the file again.")
        return
    st.radio(
        "A return failed",
        list(returns.READINGS),
        list(returns.READINGS).index(reading),
        returns.READINGS.__getitem__,
        help=returns.WHY,
        **changing(work, "returns-at", lambda value: {"returns_at": value}),
    )
