"""The menu, the data set in use, and the confidence that every page follows."""

from itertools import groupby

import streamlit as st

from reliability_core.project import Inputs, Study
from reliability_core.project.catalogue import PAGES
from reliability_core.project.choices.suited import suits
from reliability_core.project.study import CONFIDENCE, SIDES
from reliability_core.views.glossary import glossary
from reliability_core.views.table_html import table_html

from .controls import control
from .links import script_of
from .text import escape

_UNSUITED = "(does not apply)"


def draw_sidebar(study: Study) -> None:
    # With no data open, each page has its own example.
    unsuited = [] if study.is_stand_in else [key for key, page in PAGES.items() if not suits(page, study)]
    with st.sidebar:
        with st.container(gap=None, key="menu"):
            _menu(unsuited)
        with st.container(gap="xsmall"):
            _data_in_use(study, " Grey pages need other data." * bool(unsuited))
            left, right = st.columns([4, 5], gap="xsmall")
            with left:
                control(study, CONFIDENCE, label="Level (%)")
            with right:
                control(study, SIDES, explain=False)


def _menu(unsuited: list[str]) -> None:
    for section, pages in groupby(PAGES.values(), lambda page: page.section):
        st.caption(section)
        for page in pages:
            note = f" :small[{_UNSUITED}]" * (page.key in unsuited)
            label, icon = escape(page.title) + note, f":material/{page.icon}:"
            st.page_link(script_of(page.key), label=label, icon=icon, width="stretch")
    if st.button("Glossary", key="glossary", type="tertiary", icon=":material/dictionary:"):
        _glossary()


@st.dialog("Glossary", width="large")
def _glossary() -> None:
    table = glossary()
    st.html(f'<div class="glossary">{table_html(table)}</div>')
    st.caption(escape(table.caption))


def _data_in_use(study: Study, note: str) -> None:
    project = study.project
    names = list(project.data_sets) or [study.data_set.name]
    st.session_state["data_set"] = study.data_set.name
    label = "Example in use" if study.is_stand_in else "Data set in use"
    st.selectbox(label, names, key="data_set", on_change=_use_chosen, args=(project,))
    unit = f"Times in {study.unit}" if study.data_set.data.unit else "No time unit given"
    st.caption(escape(f"{unit}.{note}"))


def _use_chosen(project: Inputs) -> None:
    if st.session_state["data_set"] in project.data_sets:
        project.active = st.session_state["data_set"]
