"""The Accelerated life page for a test at one level, answered as a failure rate."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from pages import ui
from pages.ui import drafts
from reliability_core.inference.accelerated.relations import RELATIONS
from reliability_core.project import Study
from reliability_core.project.choices import accelerated as choices
from reliability_core.project.choices.accelerated import RELATION, STRESS
from reliability_core.views.accelerated import qualification
from reliability_core.views.blocks import Caution

from .fields import group_fields, stress_fields, temperature_field

_USUAL_ENERGY = (
    "Each failure mechanism has its own. Where none is known, makers of chips often quote at 0.7 eV."
)


def question(study: Study) -> None:
    ui.control(study, choices.QUESTION, look="buttons")


def slope_field(study: Study) -> None:
    relation = study.get(RELATION)
    choice = choices.KNOWN_SLOPES[relation]
    ui.checked_text(
        choice.label.replace("Known", "Assumed"),
        drafts.about(study.data_set.name, f"assumed:{choice.key}"),
        choice.write(study.get(choice)),
        lambda typed: choices.assume_slope(study, choice.parse(typed)),
        placeholder="Such as 0.7" if relation == "arrhenius" else None,
        help=_USUAL_ENERGY if relation == "arrhenius" else choice.help,
    )


def fields(study: Study) -> None:
    """Above the answer, where they keep their place as it fills in."""
    by_group = group_fields(study) if choices.typed_stresses(study) else []
    use, relation = stress_fields(study, STRESS)
    level = partial(ui.control, study, choices.TEST, label=STRESS.title(study, "test"), explain=False)
    asked: list[tuple[Callable[[], object], int]] = [
        *([(level, 150)] if study.data.stress is None and not by_group else []),
        (partial(slope_field, study), 220),
        (use, 150),
        (partial(ui.control, study, choices.RATE_CONFIDENCE, label="Confidence (%)"), 125),
    ]
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        for draw, width in asked:
            with st.container(width=width):
                draw()
        with st.container(width="content"):
            question(study)
        with st.popover("Options", icon=":material/tune:"):
            for draw in [relation, *temperature_field(study, STRESS), *by_group]:
                draw()


def in_service(study: Study) -> None:
    ui.controls(study, choices.SERVICE_TIME)
    ui.show(qualification.in_service(study))


def draw(study: Study) -> None:
    fields(study)
    section = qualification.summary(study)
    # The field that a caution would ask with is there already.
    blocks = [replace(block, asks=()) if isinstance(block, Caution) else block for block in section.blocks]
    ui.show_lead(replace(section, blocks=blocks))
    if choices.has_stress(study) and choices.known_slope(study) is not None:
        label = RELATIONS[study.get(RELATION)].slope_label
        ui.tabs(
            "accelerated",
            {
                f"With another {label}": lambda: ui.show(qualification.by_slope(study)),
                "At other use stresses": lambda: ui.show(qualification.by_use(study)),
                "Over a time in use": lambda: in_service(study),
            },
        )
    ui.working(lambda: qualification.steps(study))
