"""The Repairs page."""

from dataclasses import replace

import streamlit as st

from pages import ui
from pages.ui.links import page_link, script_of
from reliability_core.project import Study
from reliability_core.project.choices import repairs as choices
from reliability_core.views import repairs
from reliability_core.views.blocks import Caution, Section


def lead(section: Section, above: Section) -> None:
    """A tab's answer, with its chart beside its figures. Of the cautions `above`, only the grave recur."""
    said = [block for block in above.rest if isinstance(block, Caution)]
    blocks = [block for block in section.blocks if not (isinstance(block, Caution) and block in said)]
    ui.show_lead(replace(section, blocks=blocks), is_main=False)


def power_law(study: Study, above: Section) -> None:
    if choices.optional_fit(study):
        ui.controls(study, choices.TARGET)
        ui.show(repairs.growth(study))
    lead(repairs.power_law(study), above)


def machines(study: Study) -> None:
    ui.show(repairs.machines(study))
    if not choices.log_of(study).has_only_totals:
        ui.show(repairs.history(study))
    if not study.is_stand_in:
        page_link("system", "On the System page, a block can take a machine's rate as its model")


def ahead(study: Study, above: Section) -> None:
    has_shape = choices.optional_fit(study) is not None
    ui.controls(study, choices.FURTHER, *[choices.RATE] * has_shape)
    with ui.attempt("repairs:forecast"):
        lead(repairs.ahead(study), above)
    if has_shape:
        ui.folded("The best age for an overhaul", lambda: overhaul(study, above))


def overhaul(study: Study, above: Section) -> None:
    if choices.log_of(study).clock != "log":
        ui.controls(study, choices.REPAIR_COST, choices.OVERHAUL_COST)
    lead(repairs.overhaul(study), above)


def as_lives(study: Study) -> None:
    ui.show(repairs.bridge(study))
    is_sound = not repairs.gaps_of(study).failed
    label = "Open the gaps on the Weibull plot" if is_sound else "Open them on the Weibull plot all the same"
    if st.button(label, type="primary" if is_sound else "tertiary", icon=":material/show_chart:"):
        ui.current_project().open_once(repairs.gaps_data_set(study))
        st.switch_page(script_of("plot"))


def other_answers(study: Study) -> None:
    with ui.attempt("repairs:other answers"):
        ui.show(repairs.other_answers(study))


with ui.page("repairs") as study:
    ui.show_lead(summary := repairs.summary(study), beside=lambda: other_answers(study))
    tabs = {
        "Power law": lambda: power_law(study, summary),
        "Machines": lambda: machines(study),
        "What comes next": lambda: ahead(study, summary),
        "As lives": lambda: as_lives(study),
    }
    if choices.log_of(study).has_only_totals:
        del tabs["Power law"]
    if choices.log_of(study).is_counted:
        del tabs["As lives"]
    ui.tabs("repairs", tabs)
    ui.working(lambda: repairs.steps(study))
