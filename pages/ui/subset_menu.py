"""The menu that takes a subset of the data set in use, or changes one."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any

import streamlit as st

from reliability_core.errors import DataError
from reliability_core.project import DataSet, Study, conditions
from reliability_core.project.kinds import REPAIRS, Data
from reliability_core.project.stored_subset import read_condition, write_condition
from reliability_core.project.subset import Subset, columns_to_choose_by, divides, take
from reliability_core.views import subsets, wording

from . import drafts
from .controls import is_edited, key_showing
from .notices import refuse
from .room import take_back_excess
from .state import current_project, use_data_set
from .text import escape

Entry = dict[str, Any]
"""A condition as a project file holds it, which may yet lack its labels or its ends."""

_OPEN = "subset:menu"
_TESTS = {"is": "is", "is_not": "is not", "range": "is within"}
_OF_A_LOG = (
    "Choose machines, or a kind of failure: every machine then counts for all the time it was watched."
)
_MOST_LABELS, _FEW_NUMBERS = 2000, 12


def draw_subset_menu(study: Study) -> None:
    """Nothing, where the data has no column to choose by."""
    own = study.data_set
    whole = study.project.whole_of(own)
    if whole is not own:
        st.button(
            "All the data",
            "subset:all",
            type="tertiary",
            icon=":material/filter_alt_off:",
            on_click=use_data_set,
            args=(whole.name,),
        )
    if not divides(whole.data):
        return
    label = "Take a subset" if whole is own else "Change the subset"
    menu = st.popover(label, type="tertiary", icon=":material/filter_alt:", key=_OPEN, on_change="rerun")
    if menu.open:
        with menu, st.container(width=640, gap="xsmall"):
            _menu(own, whole)


def _menu(own: DataSet, whole: DataSet) -> None:
    names, current = columns_to_choose_by(whole.data), own.subset if whole is not own else None
    draft = drafts.about(own.name, "subset:conditions")
    stored = list(map(write_condition, current.conditions)) if current else [_blank(whole, names[0])]
    entries: list[Entry] = drafts.get(draft) or stored
    for number in range(len(entries)):
        _row(whole, draft, entries, number)
    unused = next((name for name in names if all(name != entry["column"] for entry in entries)), names[0])
    st.button(
        "Add a condition",
        type="tertiary",
        icon=":material/add:",
        on_click=lambda: drafts.put(draft, [*entries, _blank(whole, unused)]),
    )
    wanted = _preview(whole, entries, current)
    with st.container(horizontal=True, gap="xsmall"):
        offers = (
            [("Change this subset", True), ("Open as another", False)]
            if current
            else [("Use this subset", False)]
        )
        for label, in_place in offers:
            st.button(
                label,
                type="primary" if label == offers[0][0] else "secondary",
                disabled=wanted is None,
                on_click=_apply,
                args=(own, wanted, draft, in_place),
            )


def _blank(whole: DataSet, column: str) -> Entry:
    values = conditions.ordered_column(whole.data, column)
    is_range = values is not None and len(_labels(whole, column)) > _FEW_NUMBERS
    return {"column": column} if is_range else {"column": column, "is": []}


def _labels(whole: DataSet, column: str) -> list[str]:
    return whole.remember(("labels", column), lambda: conditions.labels_in(whole.data, column))


def _row(whole: DataSet, draft: str, entries: list[Entry], number: int) -> None:
    entry, names = entries[number], columns_to_choose_by(whole.data)
    column, test = entry["column"], next((key for key in ("is", "is_not") if key in entry), "range")

    def control(name: str, shown: object, changed: Callable[[Any], Entry]) -> dict[str, Any]:
        key = key_showing(f"{draft}:{number}:{name}", shown)

        def store() -> None:
            if is_edited(key, shown):
                drafts.put(draft, [*entries[:number], changed(st.session_state[key]), *entries[number + 1 :]])

        return {"key": key, "on_change": store, "label_visibility": "collapsed" if number else "visible"}

    def with_test(new: str) -> Entry:
        return {"column": column} | ({} if new == "range" else {new: entry.get(test, [])})

    first, second, third, last = st.columns([3, 2.1, 4.6, 0.6], gap="xsmall", vertical_alignment="bottom")
    listed = list(dict.fromkeys([*names, column]))
    first.selectbox(
        "Column", listed, listed.index(column), **control("column", column, lambda new: _blank(whole, new))
    )
    if len(entries) > 1:
        others = [*entries[:number], *entries[number + 1 :]]
        last.button(
            "✕",
            f"{draft}:{number}:out",
            "Remove this condition",
            drafts.put,
            (draft, others),
            type="tertiary",
        )
    if column not in names:
        return
    has_order = test == "range" or conditions.ordered_column(whole.data, column) is not None
    tests = [key for key in _TESTS if key != "range" or has_order]
    second.selectbox(
        "Condition",
        tests,
        tests.index(test),
        _TESTS.__getitem__,
        **control(f"{column}:test", test, with_test),
    )
    with third:
        if test == "range":
            _ends(whole.data, entry, control)
        else:
            labels, chosen = _labels(whole, column), entry[test]
            is_long = len(labels) > _MOST_LABELS
            st.multiselect(
                "Labels",
                list(dict.fromkeys([*labels[:_MOST_LABELS], *chosen])),
                chosen,
                lambda label: label or "(blank)",
                placeholder="Choose, or type any other" if is_long else "Choose one or more",
                accept_new_options=is_long,
                **control(f"{column}:labels", chosen, lambda new: entry | {test: new}),
            )


def _ends(data: Data, entry: Entry, control: Callable[..., dict[str, Any]]) -> None:
    values = conditions.ordered_column(data, entry["column"])
    of_dates = values is not None and values.dtype.kind == "M"
    for place, end in zip(st.columns(2, gap="xsmall"), ("from", "to"), strict=True):

        def changed(new: date | float | None, end: str = end) -> Entry:
            return entry | {end: new.isoformat() if isinstance(new, date) else new}

        given, label, name = entry.get(end), end.capitalize(), f"{entry['column']}:{end}"
        named: dict[str, Any] = {"label_visibility": "visible"}
        if of_dates:
            day = date.fromisoformat(given) if isinstance(given, str) else None
            place.date_input(
                label, day, date.min, date.max, format="YYYY-MM-DD", **control(name, day, changed) | named
            )
        else:
            number = float(given) if isinstance(given, int | float) else None
            place.number_input(
                label,
                value=number,
                format="%.15g",
                placeholder="Any",
                **control(name, number, changed) | named,
            )


def _preview(whole: DataSet, entries: list[Entry], current: Subset | None) -> Subset | None:
    """Says what the conditions would give. None where they give nothing."""
    if not all(any(e.get(key) not in (None, []) for key in ("is", "is_not", "from", "to")) for e in entries):
        rule = f"A {whole.kind.counted_in} is in the subset if it meets every condition."
        st.caption(f"{_OF_A_LOG if whole.kind is REPAIRS else rule} Both ends of a range count.")
        return None
    try:
        wanted = replace(current or Subset(whole.name, ()), conditions=tuple(map(read_condition, entries)))
        subset, data = take(wanted, whole.data)
    except DataError as error:
        st.error(escape(str(error)), icon=":material/error:")
        return None
    st.caption(escape(f"{subsets.in_words(subset, data)}\n{wording.totals(data)}."))
    for text in subsets.warnings_of(subset):
        st.warning(escape(text), icon=":material/warning:")
    return wanted


def _apply(own: DataSet, wanted: Subset, draft: str, in_place: bool) -> None:
    project = current_project()
    if project.active is not None and project.study().data_set is not own:
        return  # A second click.
    try:
        if in_place:
            project.change_subset(own, wanted)
        else:
            project.open_subset(own, wanted.conditions, narrowing=False)
    except DataError as error:
        refuse(str(error))
    if not take_back_excess():
        drafts.put(draft, None)
    st.session_state[_OPEN] = False
