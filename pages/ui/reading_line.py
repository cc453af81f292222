"""Under a page's heading: how its data was read, the way to change that, and what is in doubt."""

import streamlit as st

from reliability_core.project import DataSet, Study
from reliability_core.project.catalogue import HOME, Page
from reliability_core.project.choices.accelerated_form import answers_doubt
from reliability_core.project.choices.suited import own_page
from reliability_core.views import reading, subsets
from reliability_core.views.scope import data_sets_under

from .links import script_of
from .sharing.arrival import READING
from .subset_menu import draw_subset_menu
from .text import escape


def draw_reading(page: Page, study: Study) -> None:
    data_sets = data_sets_under([page], study)
    if data_sets and page is not HOME:
        first, *others = data_sets
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="reading"):
            _line(first, study, named=not page.uses_data)
            if page.uses_data:
                draw_subset_menu(study)
            if others:
                with st.popover("Other data sets", type="tertiary"), st.container(gap="xxsmall"):
                    for data_set in others:
                        _line(data_set, study, named=True)
    for doubt in () if page.gathers_pages else reading.doubts(data_sets):  # A report opens with them.
        if not (answers_doubt(study, doubt) and page is own_page(study)):
            st.warning(f"**The reading is in doubt.** {escape(doubt)}", icon=":material/help:")
    for text in () if page.gathers_pages else subsets.warnings(data_sets):
        st.warning(escape(text), icon=":material/warning:")


def _line(data_set: DataSet, study: Study, *, named: bool) -> None:
    name = f"{data_set.name}. " if named else ""
    st.caption(escape(name + reading.of_data_set(data_set)), width="content")
    data_set = study.project.whole_of(data_set)
    if data_set.name not in study.project.data_sets:
        st.page_link(script_of(HOME.key), label="Open your own data")
    else:
        label = "Change" if data_set.upload else "See the data"
        st.page_link(script_of(HOME.key), label=label, query_params={READING: data_set.name})
