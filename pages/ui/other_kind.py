"""What stands in place of a page that does not analyse the kind of data in use."""

import streamlit as st

from reliability_core.project import Study
from reliability_core.project.built_in import find_example
from reliability_core.project.catalogue import Page
from reliability_core.project.choices.suited import own_page
from reliability_core.views.reading import why_not

from .links import script_of
from .state import current_project, use_data_set
from .text import escape


def draw_other_kind(page: Page, study: Study) -> None:
    project, own = study.project, own_page(study)
    with st.container(key="answer"):
        st.info(escape(why_not(study.data_set, page.kinds[0])), icon=":material/info:")
    with st.container(horizontal=True, gap="xsmall"):
        if st.button(f"Go to the {own.title} page", type="primary", icon=f":material/{own.icon}:"):
            st.switch_page(script_of(own.key))
        suited = [d for d in project.data_sets.values() if d.kind in page.kinds and d.example != page.example]
        for data_set in suited[-1:]:
            st.button(escape(f"Use “{data_set.name}”"), on_click=use_data_set, args=(data_set.name,))
        label = escape(f"Open the example “{find_example(page.example).title}”")
        st.button(label, on_click=_open_example, args=(page.example,))


def _open_example(key: str) -> None:
    current_project().open_example(key)
