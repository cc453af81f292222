"""The Degradation page."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from pages import ui
from reliability_core import ReliabilityError
from reliability_core.project import Study
from reliability_core.project.choices import current_model
from reliability_core.project.choices import degradation as choices
from reliability_core.views import degradation

Control = Callable[[], object]


def main_controls(study: Study, *, with_guesses: bool) -> list[Control]:
    """A figure that is only a guess is otherwise asked for by its caution."""
    typed = [(choices.THRESHOLD, choices.threshold_title(study), choices.threshold_is_guessed(study))]
    if choices.has_stresses(study):
        typed.append((choices.USE, choices.use_title(study), choices.use_is_guessed(study)))
    found: list[Control] = [
        partial(ui.control, study, choice, label=label, guessed=guessed)
        for choice, label, guessed in typed
        if with_guesses or not guessed
    ]
    return [*found, partial(ui.control, study, choices.PATH)]


def other_controls(study: Study) -> list[Control]:
    control = partial(ui.control, study)
    found: list[Control] = [partial(control, choices.DIRECTION)]
    if choices.has_stresses(study):
        found.append(partial(control, choices.RELATION))
        found += [partial(control, choices.TEMPERATURE)] * choices.reads_temperature(study)
    if choices.readings_of(study).has_paths:
        found += [
            partial(control, choices.BASIS, options=choices.bases(study)),
            partial(control, choices.RUNNING_IN),
        ]
        found += [partial(control, choices.METHOD)] * (not choices.has_stresses(study))
        names = (*choices.USUAL_FAMILIES, study.get(choices.FAMILY))
        found.append(partial(control, choices.FAMILY, options={k: choices.FAMILY.options[k] for k in names}))
    return found


def in_rows(controls: Sequence[Control], across: int) -> None:
    for start in range(0, len(controls), across):
        columns = st.columns(across, gap="xsmall", vertical_alignment="bottom")
        for column, draw in zip(columns, controls[start:], strict=False):
            with column:
                draw()


def options(study: Study) -> None:
    with st.popover("Options", icon=":material/tune:"):
        for draw in other_controls(study):
            draw()


def summary(study: Study) -> None:
    try:
        section = degradation.summary(study)
    except ReliabilityError as error:
        # The way out of every refusal is among these, and the readings show which.
        ui.show_refusal(error)
        in_rows(main_controls(study, with_guesses=True) + other_controls(study), 4)
        ui.show(degradation.without_a_model(study))
        return
    beside: list[Control] = [*main_controls(study, with_guesses=False), partial(options, study)]
    ui.show_lead(section, beside=lambda: in_rows(beside, 2))
    details(study)


def life(study: Study) -> None:
    ui.controls(study, choices.TIME, current_model.PERCENT, current_model.REQUIRED_LIFE)
    if (requirement := degradation.requirement(study)) is not None:
        ui.controls(study, current_model.REQUIRED_PERCENT, current_model.REQUIRED_CONFIDENCE)
        ui.show(requirement)
    section = degradation.life(study)
    *charts, table = section.blocks
    ui.show(replace(section, blocks=()))
    left, right = st.columns([1.4, 1], gap="medium")
    with left:
        ui.show_blocks(charts)
    with right:
        ui.show_block(table)


def details(study: Study) -> None:
    tabs = {
        "Choice of path": lambda: ui.show(degradation.path_choice(study)),
        "Life and reliability": lambda: life(study),
        "Specimens": lambda: ui.show(degradation.specimens(study)),
    }
    if choices.has_stresses(study):
        tabs["Stress"] = lambda: ui.show(degradation.stresses(study))
    elif choices.readings_of(study).has_paths:
        tabs["Random-slope check"] = lambda: ui.show(degradation.random_slope_check(study))
    ui.tabs("degradation", tabs)
    ui.working(lambda: degradation.steps(study))


with ui.page("degradation") as study:
    summary(study)
