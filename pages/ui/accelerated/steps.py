"""The Accelerated life page for a test whose stress was changed in steps."""

from functools import partial

import streamlit as st

from pages import ui
from reliability_core import DataError, ReliabilityError
from reliability_core.project import Study
from reliability_core.project.choices import accelerated, current_model
from reliability_core.project.choices import step_stress as choices
from reliability_core.project.choices.step_stress import STRESS
from reliability_core.views import step_stress

from .fields import in_rows, model_fields, options_menu, stress_fields
from .lead import show_lead

_EXAMPLE = "10 kV for 120\n14 kV for 120\n18 kV for 60\n22 kV"


def steps_field(study: Study) -> None:
    label = f"The steps, one to a line: the stress, and how long it was held ({study.unit})"
    ui.control(study, choices.PROFILES, label=label, look="lines", placeholder=_EXAMPLE)
    said = "Press Ctrl+Enter, or click elsewhere, to use them."
    if groups := accelerated.groups_to_stress(study):
        said += f" Where groups had different steps, put a line such as “{groups[0]}:” above each one's."
    st.caption(ui.escape(said))


def beside(study: Study) -> None:
    use, relation = stress_fields(study, STRESS)
    # A step test seldom settles the slope, so a known one is asked for in plain sight.
    known_slope, *others = model_fields(study, STRESS)
    # While the use stress is a guess, the caution above asks for it.
    in_rows([known_slope] if STRESS.is_guessed(study) else [use, known_slope], 2, align="bottom")
    with st.container(horizontal=True, gap="xsmall"):
        options_menu([relation, *others])
        if choices.is_typed(study):
            with st.popover("Steps", icon=":material/edit:"):
                steps_field(study)


def ask_for_steps(study: Study, problem: str) -> None:
    st.markdown(
        "Was the stress raised in steps? Type them. The data's times must count from the test's start."
    )
    with st.container(width=640):
        steps_field(study)
        if problem:
            st.error(ui.escape(problem))


def without_answer(study: Study, error: ReliabilityError) -> None:
    """The way out of every refusal is among these."""
    ui.show_refusal(error, "steps")
    in_rows(stress_fields(study, STRESS) + model_fields(study, STRESS), 3)
    chart = partial(ui.show_block, step_stress.overview(study).blocks[0])
    in_rows([chart, partial(steps_field, study)] if choices.is_typed(study) else [chart], 2)


def at_use(study: Study) -> None:
    ui.controls(study, choices.USE_TIME, current_model.PERCENT)
    ui.show(step_stress.at_use(study))


def draw(study: Study) -> None:
    try:
        choices.stepped_test(study)
    except DataError as error:
        ask_for_steps(study, str(error) if choices.has_steps(study) else "")
        return
    try:
        section = step_stress.summary(study)
    except ReliabilityError as error:
        without_answer(study, error)
        return
    show_lead(section, beside=lambda: beside(study))
    ui.tabs(
        "accelerated",
        {
            "Other models": lambda: ui.show(step_stress.other_models(study)),
            "At use stress": lambda: at_use(study),
            "Step by step": lambda: ui.show(step_stress.step_by_step(study)),
        },
    )
    ui.working(lambda: step_stress.steps(study))
