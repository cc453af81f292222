"""The Accelerated life page."""

import streamlit as st

from pages import ui
from reliability_core.project import Study
from reliability_core.project.choices.accelerated_form import FORM, form_of
from reliability_core.project.kinds import LIVES


def draw(study: Study) -> None:
    """Each form is imported on first use, so that start-up is short."""
    match form_of(study):
        case "several":
            from pages.ui.accelerated import several

            several.draw(study)
        case "steps":
            from pages.ui.accelerated import steps

            steps.draw(study)
        case _:
            from pages.ui.accelerated import one

            one.draw(study)


with ui.page("accelerated") as study:
    if study.data_set.kind is LIVES:
        with st.container(key="form"):
            ui.control(study, FORM, look="buttons", show_label=False)
    draw(study)
