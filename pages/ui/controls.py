"""A control for each kind of choice.

The project is the only store. A control shows its value and writes to it when changed,
so choices survive a change of page, and follow a change of data set or project.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Literal, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from reliability_core.errors import DataError, brief
from reliability_core.project import Study
from reliability_core.project.choices import Choice, Flag, Numeric, Option, Slider, Whole, accelerated
from reliability_core.project.typed_limits import LONGEST_LINE, LONGEST_NAME, check_length

from . import drafts
from .text import escape

T = TypeVar("T")
Look = Literal["auto", "buttons", "radio", "area", "lines"]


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
    guessed: bool = False,
) -> T:
    """Draw it and return its value. A refused entry stays in its field, and the last good value in use.

    `options` narrows an Option, or turns a Text into a pick among names found in the data. `place`
    tells apart two controls for one choice on the same page. A `guessed` value leaves the field empty.
    """
    value = study.get(choice)
    if options is None and isinstance(choice, Option):
        options = choice.options
    shown: Any = value
    is_typed = options is None and not isinstance(choice, Flag | Whole | Slider)
    if options is not None:
        shown = value if value in options else next(iter(options), None)
    elif is_typed:
        shown = "" if guessed else choice.write(value)
        placeholder = f"Guess: {choice.write(value)}" if guessed else placeholder
    if refused := drafts.refused(_refusal(study, choice), _written(choice, value)):
        shown = refused["typed"]
    key = key_showing(choice.key + place, shown)
    unit = f" ({study.unit})" if isinstance(choice, Numeric) and choice.is_time else ""
    common: dict[str, Any] = {
        "label": escape(label or choice.label + unit),
        "key": key,
        "help": escape(choice.help) if choice.help and explain else None,
        "on_change": _store,
        "args": (study, choice, key, is_typed, (shown, value)),
        "label_visibility": "visible" if show_label else "collapsed",
    }
    if options is not None:
        _pick(options, shown, look, common)
    elif isinstance(choice, Whole):
        st.number_input(value=shown, step=1, **common)
    elif isinstance(choice, Slider):
        st.slider(
            min_value=choice.least,
            max_value=choice.most,
            value=shown,
            step=choice.step,
            format="%g",
            **common,
        )
    elif isinstance(choice, Flag):
        st.checkbox(value=shown, **common)
    else:
        field: Callable[..., object] = st.text_area if look == "area" else st.text_input
        field = partial(st.text_area, height=220) if look == "lines" else field
        field(value=shown, placeholder=placeholder, **common)
    if refused:
        _explain(refused)
    elif problem := st.session_state.pop(f"problem:{key}", None):
        st.error(escape(f"{problem} It was left as it was."))
    return value if options is None else shown


def controls(study: Study, *choices: Choice[Any], across: int = 4) -> None:
    """Side by side, each in one of `across` columns."""
    for start in range(0, len(choices), across):
        for column, choice in zip(st.columns(across), choices[start : start + across], strict=False):
            with column:
                control(study, choice)


def checked_text(
    label: str,
    name: str,
    in_use: str,
    apply: Callable[[str], object],
    *,
    inside: DeltaGenerator | None = None,
    **look: Any,
) -> None:
    """A field for what is not a choice. Text that `apply` refuses stays, as the draft `name`.

    `inside` takes the field alone, where it is too narrow for the reason.
    """
    refused = drafts.refused(name, in_use)
    shown = refused["typed"] if refused else in_use
    key = key_showing(name, shown)

    def store() -> None:
        if is_edited(key, shown):
            drafts.put(name, None)
            try:
                apply(check_length(label, st.session_state[key], LONGEST_LINE))
            except DataError as error:
                drafts.keep_refused(name, st.session_state[key], str(error), in_use)

    (inside or st).text_input(escape(label), shown, key=key, on_change=store, **look)
    if refused:
        _explain(refused)


def use_stress(study: Study) -> None:
    label = accelerated.stress_title(study, "use")
    control(study, accelerated.USE, label=label, guessed=accelerated.use_is_guessed(study))


def key_showing(name: str, shown: object) -> str:
    """The key for a widget that must show this value, which is also to be passed as its default.

    To show a value that the visitor did not enter, it becomes a new widget. Were the old one set instead,
    a browser that had not yet drawn it (in a closed menu, or on a quick second click) would send its old
    value back, and that would pass for an edit.
    """
    count = st.session_state.get(f"remade:{name}", 0)
    key = f"{name}:{count}" if count else name
    if st.session_state.get(key, shown) == shown:
        return key
    st.session_state[f"remade:{name}"] = count + 1
    return f"{name}:{count + 1}"


def is_edited(key: str, shown: object) -> bool:
    """Streamlit also calls back for untouched controls, when a change of page cuts a run short."""
    return bool(st.session_state.get(key, shown) != shown)


def _pick(options: Mapping[str, str], shown: str | None, look: Look, common: dict[str, Any]) -> None:
    keys = list(options)
    index = None if shown is None else keys.index(shown)
    if look == "buttons":
        st.segmented_control(
            options=keys, default=shown, format_func=lambda k: escape(options[k]), required=True, **common
        )
    elif look == "radio":
        st.radio(options=keys, index=index, format_func=lambda k: escape(options[k]), **common)
    else:
        st.selectbox(options=keys, index=index, format_func=options.__getitem__, **common)


def _refusal(study: Study, choice: Choice[Any]) -> str:
    name = f"refused:{choice.key}"
    return drafts.about(study.data_set.name, name) if choice.per_data else name


def _written(choice: Choice[T], value: T) -> str:
    return str(value) if isinstance(choice, Whole) else choice.write(value)


def _explain(refused: Mapping[str, Any]) -> None:
    in_use = (
        f"“{brief(refused['over'], LONGEST_NAME)}” is still in use." if refused["over"] else "It is not used."
    )
    st.error(escape(f"{brief(refused['problem'])} {in_use}"))


def _store(study: Study, choice: Choice[Any], key: str, is_typed: bool, drawn: tuple[object, object]) -> None:
    """`drawn` is what the control showed, and the choice's value then."""
    if key not in st.session_state or (not is_edited(key, drawn[0]) and study.get(choice) == drawn[1]):
        return
    entered = st.session_state[key]
    drafts.put(_refusal(study, choice), None)
    try:
        study.set(choice, choice.parse(entered) if is_typed else entered)
    except DataError as error:
        if is_typed or isinstance(choice, Whole):
            over = _written(choice, study.get(choice))
            drafts.keep_refused(_refusal(study, choice), entered, str(error), over)
            return
        st.session_state[f"problem:{key}"] = str(error)
    kept = choice.write(study.get(choice)) if is_typed else study.get(choice)
    if kept != entered:
        st.session_state[key] = kept
