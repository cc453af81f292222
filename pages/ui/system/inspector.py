"""The fields under the diagram, which belong to the selected block or group."""

from collections.abc import Iterable
from functools import partial
from typing import TypeVar

import streamlit as st

from pages.ui.text import escape
from reliability_core.engineering.system.structure import Block, CommonCause, Group, Kind, names_in
from reliability_core.life import checks
from reliability_core.life.distributions import FAMILIES
from reliability_core.life.distributions.names import parameter_name
from reliability_core.life.formatting import sentence_case
from reliability_core.project.choices.models import models_of
from reliability_core.project.system import editing
from reliability_core.project.system.design import Design
from reliability_core.project.system.values import KINDS, BlockValue, field_word
from reliability_core.views.system import Solution, part_title

from .editor import Editor
from .fields import figure_field, flag_field, pick_field, text_field
from .model_picker import model_picker, with_usual_model

T = TypeVar("T")

_GROUP_KINDS: dict[Kind, str] = {
    "series": "Series",
    "parallel": "Parallel",
    "k_of_n": "k out of n",
    "standby": "Standby",
    "consecutive": "Consecutive k",
}


def show_inspector(editor: Editor, solution: Solution) -> None:
    part, names = editor.part, names_in(editor.part)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="system_inspector"):
        if isinstance(part, Block):
            name = part.name
            text_field(
                editor, "Block name", "system_name", name, lambda d, new: d.renamed(name, new), width=150
            )
        else:
            _group_fields(editor)
        _value_fields(editor, solution, names)
        if isinstance(part, Block):
            _sameness(editor, part.name)
    if not isinstance(part, Block):
        _group_footer(editor, names)


def _group_footer(editor: Editor, names: tuple[str, ...]) -> None:
    group, values = editing.inner_group(editor.part), [editor.design.value(name) for name in names]
    with st.container(horizontal=True, vertical_alignment="center"):
        title = part_title(editor.part)
        st.caption(escape(f"{title}. A value set here goes to every block in it."), width="content")
        if all(value.kind == "record" for value in values):
            flag_field(
                editor,
                "One test for all",
                "system_one_test",
                bool(_common(value.source for value in values)),
                lambda design, shared: design.with_one_test(names, shared),
                help="Clear this if each block had a test of its own.",
            )
        if isinstance(group, Group) and group.kind not in ("series", "parallel"):
            st.button(
                "Add a block to it",
                "repeatable:inside",
                on_click=editor.act,
                args=("inside",),
                icon=":material/add:",
            )


def _group_fields(editor: Editor) -> None:
    path, part = editor.selected, editor.part
    if isinstance(group := editing.inner_group(part), Group):
        kind, k = group.kind, min(2, len(group.parts))
        pick_field(
            editor,
            "Group",
            "system_group",
            _GROUP_KINDS,
            kind,
            lambda d, new: d.regrouped(path, new, k=k),
            width=150,
        )
        if kind in ("k_of_n", "consecutive"):
            figure_field(
                editor,
                "k that must work" if kind == "k_of_n" else "k failed neighbours",
                "system_k",
                group.k,
                lambda design, new: design.regrouped(path, kind, k=checks.whole("k", new, least=1)),
            )
        if kind == "standby":
            figure_field(
                editor,
                "Switch reliability",
                "system_switch",
                group.switch,
                lambda design, new: design.regrouped(path, kind, switch=1.0 if new is None else new),
            )
    figure_field(
        editor,
        "Common cause β",
        "system_beta",
        part.beta if isinstance(part, CommonCause) else None,
        lambda design, beta: design.with_structure(editing.with_common_cause(design.root, path, beta or 0)),
        placeholder="None",
        help="The share of each block's failures that fail all of them at once, such as 0.1.",
        width=140,
    )


def _value_fields(editor: Editor, solution: Solution, names: tuple[str, ...]) -> None:
    values = [editor.design.value(name) for name in names]
    kind = _common(value.kind for value in values)

    def with_kind(design: Design, new: str) -> Design:
        design = design.with_values(names, lambda _, value: value.as_kind(new, design.mission))
        if new == "record":
            return design.with_one_test(names, shared=len(names) > 1)
        if new == "model" and not editor.study.is_stand_in and models_of(editor.study):
            return with_usual_model(design, names, editor.study)
        return design

    pick_field(editor, "Given by", "system_kind", KINDS, kind, with_kind, width=200, placeholder="Various")
    if kind is None:
        return
    if kind == "model":
        model_picker(editor, names, _common((value.data_set, value.source) for value in values))
    for name in (*values[0].fields, *(["repair"] if values[0].ages else [])):
        figures = [value.figures.get(name) for value in values]
        unit = BlockValue(kind).unit_of(name, solution.unit)
        word = parameter_name(FAMILIES[kind], name) if kind in FAMILIES else name
        label = sentence_case(field_word(word)) + (f" ({unit})" if unit else "")
        figure_field(
            editor,
            label,
            f"system_figure_{name}",
            _common(figures),
            partial(_with_figure, names, name),
            placeholder="Various" if len(set(figures)) > 1 else "Optional" if name == "repair" else None,
            width=max(120, 7 * len(label)),
        )


def _with_figure(names: tuple[str, ...], name: str, design: Design, figure: float | None) -> Design:
    return design.with_figure(names, name, figure)


def _sameness(editor: Editor, name: str) -> None:
    if others := {other: other for other in editor.design.system.names if other != name}:
        with st.popover("Shared block", type="tertiary"):
            st.caption("One physical unit, such as a power supply, can stand in several places.")
            pick_field(
                editor,
                "This is the same unit as",
                "system_same",
                others,
                None,
                lambda design, other: design.with_structure(editing.renamed(design.root, {name: other})),
                placeholder="Choose a block",
                width="stretch",
            )


def _common(items: Iterable[T]) -> T | None:
    first, *others = set(items)
    return None if others else first
