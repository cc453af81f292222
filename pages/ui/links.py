"""Links between pages."""

from pathlib import Path

import streamlit as st

from reliability_core.analyses.catalogue import PAGES

from .text import escape

_ROOT = Path(__file__).resolve().parents[2]


def script_of(key: str) -> str:
    return "app.py" if key == "data" else f"pages/{key}.py"


def is_built(key: str) -> bool:
    return (_ROOT / script_of(key)).is_file()


def page_link(key: str, label: str | None = None, *, stretch: bool = False) -> None:
    if is_built(key):
        page = PAGES[key]
        st.page_link(
            script_of(key),
            label=escape(label or page.title),
            icon=f":material/{page.icon}:",
            width="stretch" if stretch else "content",
        )
