"""A control for each kind of choice.

The project is the only store. A control is set from it before being drawn and writes to it when changed,
so choices survive a change of page, and follow a change of data set or project.
"""

from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeVar

import streamlit as st

from reliability_core.errors import DataError
from reliability_core.project import Study
from reliability_core.project.choices import Choice, Flag, Numeric, Option, Slider, Whole

from .text import escape

T = TypeVar("T")
Look = Literal["auto", "buttons", "radio", "area"]


def control(
    study: Study,
    choice: Choice[T],
    *,
    label: str | None = None,
    look: Look = "auto",
    options: Mapping[str, str] | None = None,
    placeholder: str | None = None,
    explain: bool = True,
    show_label: bool = True,
    place: str = "",
) -> T:
    """Draw it and return its value. A value that is refused is named, and the last good one stays.

    `options` narrows an Option, or turns a Text into a pick among names found in the data. `place`
    tells apart two controls for one choice on the same page.
    """
    key, value = choice.key + place, study.get(choice)
    unit = f" ({study.unit})" if isinstance(choice, Numeric) and choice.is_time else ""
    common: dict[str, Any] = {
        "label": escape(label or choice.label + unit),
        "key": key,
        "help": escape(choice.help) if choice.help and explain else None,
        "on_change": _store,
        "args": (study, choice, key),
        "label_visibility": "visible" if show_label else "collapsed",
    }
    if options is None and isinstance(choice, Option):
        options = choice.options
    if options is not None:
        st.session_state[key] = shown = value if value in options else next(iter(options), None)
        _pick(options, look, common)
        return shown  # type: ignore[return-value]
    if isinstance(choice, Flag | Whole | Slider):
        st.session_state[key] = value
        if isinstance(choice, Whole):
            st.number_input(step=1, **common)
        elif isinstance(choice, Slider):
            st.slider(min_value=choice.least, max_value=choice.most, step=choice.step, format="%g", **common)
        else:
            st.checkbox(**common)
    else:
        st.session_state[key] = (
            "" if value is None else f"{value:.12g}" if isinstance(value, float) else value
        )
        field: Callable[..., object] = st.text_area if look == "area" else st.text_input
        field(placeholder=placeholder, **common)
    if problem := st.session_state.pop(f"problem:{key}", None):
        st.error(escape(f"{problem} It was left as it was."))
    return value


def controls(study: Study, *choices: Choice[Any], across: int = 4) -> None:
    """Side by side, each in one of `across` columns."""
    for start in range(0, len(choices), across):
        for column, choice in zip(st.columns(across), choices[start : start + across], strict=False):
            with column:
                control(study, choice)


def _pick(options: Mapping[str, str], look: Look, common: dict[str, Any]) -> None:
    keys = list(options)
    if look == "buttons":
        st.segmented_control(options=keys, format_func=lambda k: escape(options[k]), required=True, **common)
    elif look == "radio":
        st.radio(options=keys, format_func=lambda k: escape(options[k]), **common)
    else:
        st.selectbox(options=keys, format_func=options.__getitem__, **common)


def _store(study: Study, choice: Choice[Any], key: str) -> None:
    entered = st.session_state[key]
    try:
        if isinstance(choice, Numeric) and isinstance(entered, str):
            entered = choice.parse(entered) if entered.strip() else None
        study.set(choice, entered)
    except DataError as error:
        st.session_state[f"problem:{key}"] = str(error)
