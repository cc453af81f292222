"""The Accelerated life page, for one stress that is the same throughout each unit's life."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages import ui
from pages.ui import drafts
from reliability_core import ReliabilityError
from reliability_core.inference.accelerated.relations import temperature_unit
from reliability_core.project import Study
from reliability_core.project.choices import accelerated as choices
from reliability_core.project.choices import current_model
from reliability_core.project.choices.accelerated import GROUP_STRESSES, RELATION, USE_TIME
from reliability_core.views import accelerated


def main_controls(study: Study) -> list[Callable[[], object]]:
    return [
        partial(ui.use_stress, study),
        partial(ui.control, study, RELATION),
    ]


def other_controls(study: Study) -> list[Callable[[], object]]:
    control, unit, found = partial(ui.control, study), study.data.stress_unit, []
    if study.data.stress is None and not choices.typed_stresses(study):
        found.append(partial(control, choices.TEST, label=choices.stress_title(study, "test")))
    found.append(partial(control, choices.KNOWN_SLOPES[study.get(RELATION)], placeholder="From the data"))
    found.append(partial(control, choices.LIFE_FAMILY))
    if study.get(choices.LIFE_FAMILY) == "weibull":
        found.append(partial(control, current_model.KNOWN_SHAPE, placeholder="From the data"))
    if study.get(RELATION) == "arrhenius" and (unit is None or temperature_unit(unit)):
        found.append(partial(control, choices.TEMPERATURE))
    return list(found)


def group_controls(study: Study) -> list[Callable[[], object]]:
    return [partial(group_stress, study, name) for name in choices.groups_to_stress(study)]


def group_stress(study: Study, name: str) -> None:
    def store(typed: str) -> None:
        others = {group: stress for group, stress in study.get(GROUP_STRESSES).items() if group != name}
        stress = choices.TEST.parse(typed)
        study.set(GROUP_STRESSES, (others if stress is None else others | {name: stress}) or None)

    ui.checked_text(
        f"{choices.stress_title(study)} of {name}",
        drafts.about(study.data_set.name, f"{GROUP_STRESSES.key}:{name}"),
        choices.TEST.write(study.get(GROUP_STRESSES).get(name)),
        store,
    )


def in_rows(controls: list[Callable[[], object]], across: int) -> None:
    for start in range(0, len(controls), across):
        for column, draw in zip(st.columns(across, gap="xsmall"), controls[start:], strict=False):
            with column:
                draw()


def beside(study: Study) -> None:
    # While the use stress is a guess, the caution above asks for it.
    in_rows(main_controls(study)[choices.use_is_guessed(study) :], 2)
    with st.popover("Model and options", icon=":material/tune:"):
        for draw in other_controls(study) + group_controls(study):
            draw()


def summary(study: Study) -> None:
    try:
        section = accelerated.summary(study)
    except ReliabilityError:
        # The way out of every refusal is among these.
        in_rows(group_controls(study), 4)
        in_rows(main_controls(study) + other_controls(study), 4)
        raise
    ui.show_lead(section, beside=lambda: beside(study))


def at_use(study: Study) -> None:
    ui.controls(study, USE_TIME, current_model.PERCENT)
    ui.show(accelerated.at_use(study))


def draw(study: Study) -> None:
    summary(study)
    ui.tabs(
        "accelerated",
        {
            "Acceleration factors": lambda: ui.show(accelerated.factors(study)),
            "At use stress": lambda: at_use(study),
            "Life–stress plot": lambda: ui.show(accelerated.life_stress(study)),
            "Checks and residuals": lambda: ui.show(accelerated.checks(study)),
        },
    )
    ui.working(lambda: accelerated.steps(study))
