"""Why there is no answer, and the ways on from there."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from reliability_core.errors import DataError, FitError, ReliabilityError
from reliability_core.project import DataSet, Study, failures_at_zero
from reliability_core.project.built_in import find_example
from reliability_core.project.catalogue import HOME, MODEL_PAGE, PAGES
from reliability_core.project.choices.current_model import TIME
from reliability_core.project.choices.suited import own_page
from reliability_core.project.kinds import OtherKindError
from reliability_core.views import refusals

from .links import page_link
from .state import PAGE, STUDY
from .text import escape


def show_refusal(error: ReliabilityError, place: str = "") -> None:
    """`place` names the part of the page that refuses. Without one it is the whole page."""
    study, page = st.session_state[STUDY], st.session_state[PAGE]
    st.warning(escape(refusals.explained(study, error)), icon=":material/info:")
    if isinstance(error, OtherKindError):
        page_link(error.page, f"Go to the {PAGES[error.page].title} page")
        return
    if not page.uses_data and place.rpartition(":")[2] not in page.tabs_using_data:
        return  # What it refuses was typed on the page, and can be typed again.
    if refusals.is_about_zero(study, str(error)):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            offer_mending(study, str(error), place)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if isinstance(error, FitError) and page is not MODEL_PAGE and MODEL_PAGE.takes(study):
            page_link(MODEL_PAGE.key, "Choose another model")
        if (own := own_page(study)) not in (page, MODEL_PAGE):
            page_link(own.key, f"Go to the {own.title} page")
        if page is not HOME:
            page_link(HOME.key, "Check the data")
        if not place and study.data_set.example != page.example:
            label = escape(f"Open the example “{find_example(page.example).title}”")
            st.button(label, on_click=study.project.open_example, args=(page.example,))


def offer_mending(study: Study, refusal: str, place: str) -> None:
    """Where the refusal is one that can be mended on the spot."""
    if not refusals.is_about_zero(study, refusal):
        return
    key = f"zero:{place}"
    units = int(study.data.count[failures_at_zero.at_zero(study.data)].sum())
    them = "it" if units == 1 else f"all {units:,}"

    def before(data_set: DataSet) -> DataSet:
        time = TIME.parse(st.session_state[key])
        return data_set if time is None else failures_at_zero.failed_before(data_set, time)

    mend = partial(_mend, study, key)
    st.button(f"Leave {them} out", key=f"{key}:out", on_click=mend, args=(failures_at_zero.left_out,))
    st.text_input(
        escape(f"Or treat {them} as failed before ({study.unit})"),
        key=key,
        placeholder="The time of the first check",
        on_change=mend,
        args=(before,),
        width=300,
    )
    if problem := st.session_state.pop(f"problem:{key}", None):
        st.error(escape(problem))


def _mend(study: Study, key: str, mended: Callable[[DataSet], DataSet]) -> None:
    data_sets, name = study.project.data_sets, study.data_set.name
    if data_sets.get(name) is not study.data_set:
        return  # A second click, on data that the first has mended.
    try:
        # In the parent, or the subset's next change would bring them back.
        whole = study.project.whole_of(study.data_set)
        study.project.put(replace(mended(whole), subset=whole.subset))
    except DataError as error:
        st.session_state[f"problem:{key}"] = str(error)
