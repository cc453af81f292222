"""Links between pages."""

import streamlit as st

from reliability_core.project.catalogue import HOME, PAGES

from .text import escape


def script_of(key: str) -> str:
    return "app.py" if key == HOME.key else f"pages/{key}.py"


def page_link(key: str, label: str | None = None) -> None:
    page = PAGES[key]
    st.page_link(script_of(key), label=escape(label or page.title), icon=f":material/{page.icon}:")
