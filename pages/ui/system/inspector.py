"""The fields under the diagram, which belong to the selected block or group."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TypeVar

import streamlit as st

from reliability_core import checks
from reliability_core.analyses.system import Solution, editing
from reliability_core.analyses.system.design import Design
from reliability_core.analyses.system.diagram.svg import part_title, path_text
from reliability_core.analyses.system.solution import ModelKey, available_models
from reliability_core.analyses.system.values import KINDS, BlockValue, field_word
from reliability_core.analyses.wording import sentence_case
from reliability_core.systems.structure import Block, CommonCause, Group, Kind, names_in

from ..links import page_link
from ..text import escape
from .editor import Editor
from .fields import figure_field, pick_field, text_field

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
    # In the keys, so that a value typed for one selection can never land on the next.
    tag = f"{path_text(editor.selected)}:{names[0]}:{len(names)}"
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="system_inspector"):
        if isinstance(part, Block):
            rename = lambda design, new: design.renamed(part.name, new)  # noqa: E731
            text_field(editor, "Block name", f"system_name:{tag}", part.name, rename, width=170)
        else:
            _group_fields(editor, tag)
        _value_fields(editor, solution, names, tag)
        if isinstance(part, Block):
            _sameness(editor, part.name, tag)
        elif isinstance(group := editing.inner_group(part), Group) and group.kind not in (
            "series",
            "parallel",
        ):
            st.button(
                "Add a block to it",
                on_click=editor.act,
                args=("inside",),
                type="tertiary",
                icon=":material/add:",
            )
    if not isinstance(part, Block):
        st.caption(escape(f"{part_title(part)}. A value set here goes to every block in it."))


def _group_fields(editor: Editor, tag: str) -> None:
    path, part = editor.selected, editor.part
    if isinstance(group := editing.inner_group(part), Group):
        kind, k = group.kind, min(2, len(group.parts))
        regroup = lambda design, new: design.regrouped(path, new, k=k)  # noqa: E731
        pick_field(editor, "Group", f"system_group:{tag}", _GROUP_KINDS, kind, regroup, width=150)
        if kind in ("k_of_n", "consecutive"):
            figure_field(
                editor,
                "k that must work" if kind == "k_of_n" else "k failed neighbours",
                f"system_k:{tag}",
                group.k,
                lambda design, new: design.regrouped(path, kind, k=checks.whole("k", new, least=1)),
            )
        if kind == "standby":
            figure_field(
                editor,
                "Switch reliability",
                f"system_switch:{tag}",
                group.switch,
                lambda design, new: design.regrouped(path, kind, switch=1.0 if new is None else new),
            )
    figure_field(
        editor,
        "Common cause β",
        f"system_beta:{tag}",
        part.beta if isinstance(part, CommonCause) else None,
        lambda design, beta: design.with_structure(editing.with_common_cause(design.root, path, beta or 0)),
        placeholder="None",
        help="The share of each block's failures that fail all of them at once, such as 0.1.",
        width=140,
    )


def _value_fields(editor: Editor, solution: Solution, names: tuple[str, ...], tag: str) -> None:
    values = [editor.design.value(name) for name in names]
    kind = _common(value.kind for value in values)
    models = available_models(editor.study.project)

    def with_model(design: Design, key: ModelKey) -> Design:
        return design.with_values(names, lambda _, value: replace(value, data_set=key[0], source=key[1]))

    def with_kind(design: Design, new: str) -> Design:
        design = design.with_values(names, lambda _, value: value.as_kind(new, design.mission))
        in_use = next((key for key in models if key[0] == editor.study.data_set.name), None)
        return with_model(design, in_use) if new == "model" and in_use else design

    pick_field(
        editor, "Given by", f"system_kind:{tag}", KINDS, kind, with_kind, width=210, placeholder="Various"
    )
    if kind is None:
        return
    if kind == "model" and models:
        chosen = _common((value.data_set, value.source) for value in values)
        pick_field(editor, "Model", f"system_model:{tag}", models, chosen, with_model, width=280)
    elif kind == "model":
        page_link("data", "Open a data set first")
    for name in (*values[0].fields, *(["repair"] if values[0].ages else [])):
        figures = [value.figures.get(name) for value in values]
        unit = BlockValue(kind).unit_of(name, solution.unit)
        label = sentence_case(field_word(name)) + (f" ({unit})" if unit else "")
        figure_field(
            editor,
            label,
            f"system_figure_{name}:{tag}",
            _common(figures),
            partial(_with_figure, names, name),
            placeholder="Various" if len(set(figures)) > 1 else "Optional" if name == "repair" else None,
            width=max(120, 7 * len(label)),
        )


def _with_figure(names: tuple[str, ...], name: str, design: Design, figure: float | None) -> Design:
    return design.with_figure(names, name, figure)


def _sameness(editor: Editor, name: str, tag: str) -> None:
    if others := {other: other for other in editor.design.system.names if other != name}:
        with st.popover("Shared block", type="tertiary"):
            st.caption("One physical unit, such as a power supply, can stand in several places.")
            pick_field(
                editor,
                "This is the same unit as",
                f"system_same:{tag}",
                others,
                None,
                lambda design, other: design.with_structure(editing.renamed(design.root, {name: other})),
                placeholder="Choose a block",
            )


def _common(items: Iterable[T]) -> T | None:
    first, *others = set(items)
    return None if others else first
