"""The Data page, and the dashboard's entry point: streamlit run app.py."""

import streamlit as st

from pages import ui
from reliability_core.analyses import wording

with ui.page("data") as study:
    st.write(wording.totals(study.data))
