"""The controls that the forms for one kind of stress share. Each is drawn when it is called."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import streamlit as st

from pages import ui
from pages.ui import drafts
from reliability_core.project import Study
from reliability_core.project.choices import accelerated, current_model
from reliability_core.project.choices.accelerated import GROUP_STRESSES
from reliability_core.project.choices.use_stress import UseStress

Fields = list[Callable[[], object]]


def stress_fields(study: Study, stress: UseStress) -> Fields:
    label, guessed = stress.title(study, "use"), stress.is_guessed(study)
    return [
        partial(ui.control, study, stress.use, label=label, guessed=guessed),
        partial(ui.control, study, stress.relation),
    ]


def temperature_field(study: Study, stress: UseStress) -> Fields:
    return [partial(ui.control, study, stress.temperature)] if stress.is_temperature(study) else []


def model_fields(study: Study, stress: UseStress) -> Fields:
    known = partial(ui.control, study, placeholder="From the data")
    found: Fields = [
        partial(known, accelerated.KNOWN_SLOPES[study.get(stress.relation)]),
        partial(ui.control, study, accelerated.LIFE_FAMILY),
    ]
    if study.get(accelerated.LIFE_FAMILY) == "weibull":
        found.append(partial(known, current_model.KNOWN_SHAPE))
    return found + temperature_field(study, stress)


def group_fields(study: Study) -> Fields:
    return [partial(_group_stress, study, name) for name in accelerated.groups_to_stress(study)]


def _group_stress(study: Study, name: str) -> None:
    def store(typed: str) -> None:
        others = {group: stress for group, stress in study.get(GROUP_STRESSES).items() if group != name}
        stress = accelerated.TEST.parse(typed)
        study.set(GROUP_STRESSES, (others if stress is None else others | {name: stress}) or None)

    ui.checked_text(
        f"{accelerated.stress_title(study)} of {name}",
        drafts.about(study.data_set.name, f"{GROUP_STRESSES.key}:{name}"),
        accelerated.TEST.write(study.get(GROUP_STRESSES).get(name)),
        store,
    )


def in_rows(fields: Fields, across: int, align: Literal["top", "bottom"] = "top") -> None:
    for start in range(0, len(fields), across):
        columns = st.columns(across, gap="xsmall", vertical_alignment=align)
        for column, draw in zip(columns, fields[start:], strict=False):
            with column:
                draw()


def options_menu(fields: Fields) -> None:
    with st.popover("Model and options", icon=":material/tune:"):
        for draw in fields:
            draw()
