"""The Accelerated life page for several stresses."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from pages import ui
from pages.ui.controls import is_edited, key_showing
from reliability_core import ReliabilityError
from reliability_core.inference.accelerated.terms import CATEGORY
from reliability_core.project import Study
from reliability_core.project.choices import Choice, current_model
from reliability_core.project.choices import several_stresses as choices
from reliability_core.project.choices.accelerated import LIFE_FAMILY
from reliability_core.views import several_stresses as view

from .lead import show_lead


def draw(study: Study) -> None:
    try:
        section = view.summary(study)
    except ReliabilityError:
        # The way out of every refusal is among these.
        _model_controls(study)
        with suppress(ReliabilityError):
            _use_controls(study, across=4)
        raise
    show_lead(section, beside=partial(_beside, study))
    ui.tabs(
        "accelerated.several",
        {
            "Which terms matter": lambda: ui.show(view.effects(study)),
            "Acceleration factors": lambda: ui.show(view.factors(study)),
            "At the use condition": partial(_at_use, study),
            "Checks and residuals": lambda: ui.show(view.checks(study)),
        },
    )
    ui.working(lambda: view.steps(study))


def _beside(study: Study) -> None:
    _use_controls(study, across=2)
    with st.popover("Terms and model", icon=":material/tune:"), st.container(width=620):
        _model_controls(study)


def _use_controls(study: Study, across: int) -> None:
    factors = list(choices.several_fit(study).design.factors.values())
    for start in range(0, len(factors), across):
        for column, factor in zip(st.columns(across, gap="xsmall"), factors[start:], strict=False):
            choice = choices.use_choice(factor)
            with column:
                if factor.relation:
                    ui.control(study, choice, guessed=not study.is_set(choice))
                else:
                    ui.control(study, choice, options={level: level for level in factor.levels})


def _model_controls(study: Study) -> None:
    chosen = study.get(choices.COLUMNS)
    names = {name: name for name in (*chosen, *choices.candidates(study))}
    _pick_several(study, choices.COLUMNS, names, chosen, "Choose columns")
    for name in choices.columns_in_use(study):
        row: list[Callable[[], object]] = [partial(ui.control, study, choices.relation_choice(name))]
        if (relation := study.get(choices.relation_choice(name))) != CATEGORY:
            row.append(
                partial(ui.control, study, choices.known_choice(name, relation), placeholder="From the data")
            )
        if choices.needs_unit(study, name):
            row.append(partial(ui.control, study, choices.unit_choice(name)))
        for column, control in zip(
            st.columns(max(2, len(row)), vertical_alignment="bottom"), row, strict=False
        ):
            with column:
                control()
    if possible := {" × ".join(term): term for term in choices.possible_interactions(study)}:
        _pick_several(study, choices.INTERACTIONS, possible, choices.interactions(study), "None")
    left, right = st.columns(2)
    with left:
        family = ui.control(study, LIFE_FAMILY, label="Life at each condition")
    if family == "weibull":
        with right:
            ui.control(study, current_model.KNOWN_SHAPE, placeholder="From the data")


def _pick_several(
    study: Study, choice: Choice[Any], options: Mapping[str, Any], chosen: list[Any], placeholder: str
) -> None:
    shown = [label for label, value in options.items() if value in chosen]
    key = key_showing(choice.key, shown)

    def store() -> None:
        if is_edited(key, shown):
            study.set(choice, [options[label] for label in st.session_state[key] if label in options])

    st.multiselect(
        ui.escape(choice.label),
        list(options),
        shown,
        key=key,
        help=ui.escape(choice.help) or None,
        placeholder=placeholder,
        max_selections=max(choices.MOST_COLUMNS, len(shown)) if choice is choices.COLUMNS else None,
        on_change=store,
    )


def _at_use(study: Study) -> None:
    ui.controls(study, choices.USE_TIME, current_model.PERCENT)
    ui.show(view.at_use(study))
