"""Fields that show part of the design and change it through the editor."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import streamlit as st

from reliability_core.analyses.system.design import Design
from reliability_core.analyses.system.values import typed_figure

from ..text import escape
from .editor import Editor

T = TypeVar("T")


def text_field(
    editor: Editor, label: str, key: str, shown: str, change: Callable[[Design, str], Design], **look: Any
) -> None:
    _set(key, shown)
    st.text_input(escape(label), key=key, on_change=_apply, args=(editor, key, change), **look)


def figure_field(
    editor: Editor,
    label: str,
    key: str,
    shown: float | None,
    change: Callable[[Design, float | None], Design],
    *,
    width: int = 130,
    **look: Any,
) -> None:
    """An empty field gives None."""
    text = "" if shown is None else f"{shown:.15g}"
    text_field(
        editor, label, key, text, lambda d, typed: change(d, typed_figure(label, typed)), width=width, **look
    )


def pick_field(
    editor: Editor,
    label: str,
    key: str,
    options: Mapping[T, str],
    shown: T | None,
    change: Callable[[Design, T], Design],
    **look: Any,
) -> None:
    def picked(design: Design, option: T | None) -> Design:
        return design if option is None else change(design, option)

    _set(key, shown if shown in options else None)
    st.selectbox(
        label,
        list(options),
        format_func=options.__getitem__,
        key=key,
        on_change=_apply,
        args=(editor, key, picked),
        **look,
    )


def _set(key: str, shown: object) -> None:
    # Setting it on every run would wipe out what is being typed while another field's change is saved.
    if key not in st.session_state or st.session_state[key] != shown:
        st.session_state[key] = shown


def _apply(editor: Editor, key: str, change: Callable[[Design, Any], Design]) -> None:
    editor.change(lambda design: change(design, st.session_state[key]))
