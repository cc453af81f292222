"""Small browser scripts, for what Streamlit has no element for."""

from pathlib import Path

import streamlit as st
from streamlit.components.v2.types import ComponentRenderer

_STYLE = (Path(__file__).parent / "components.css").read_text(encoding="utf-8")


def component(script: Path, html: str | None = None) -> ComponentRenderer:
    js = script.read_text(encoding="utf-8")
    return st.components.v2.component(f"weibull_lab_{script.stem}", html=html, css=html and _STYLE, js=js)
