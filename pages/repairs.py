"""The Repairs page."""

import streamlit as st

from pages import ui
from pages.ui.links import page_link, script_of
from reliability_core.project import Study
from reliability_core.project.choices import repairs as choices
from reliability_core.views import repairs
from reliability_core.views.blocks import Section


def lead(section: Section) -> None:
    """A tab's answer, with its chart beside its figures."""
    ui.show_lead(section, is_main=False)


def power_law(study: Study) -> None:
    lead(repairs.power_law(study))
    if choices.optional_fit(study):
        ui.controls(study, choices.TARGET)
        ui.show(repairs.growth(study))


def machines(study: Study) -> None:
    ui.show(repairs.machines(study))
    if not choices.log_of(study).has_only_totals:
        ui.show(repairs.history(study))
    if not study.is_stand_in:
        page_link("system", "On the System page, a block can take a machine's rate as its model")


def ahead(study: Study) -> None:
    has_shape = choices.optional_fit(study) is not None
    ui.controls(study, choices.FURTHER, *[choices.RATE] * has_shape)
    with ui.attempt("repairs:forecast"):
        lead(repairs.ahead(study))
    if has_shape:
        ui.folded("The best age for an overhaul", lambda: overhaul(study))


def overhaul(study: Study) -> None:
    ui.controls(study, choices.REPAIR_COST, choices.OVERHAUL_COST)
    lead(repairs.overhaul(study))


def as_lives(study: Study) -> None:
    ui.show(repairs.bridge(study))
    is_sound = not repairs.gaps_of(study).failed
    label = "Open the gaps on the Weibull plot" if is_sound else "Open them on the Weibull plot all the same"
    if st.button(label, type="primary" if is_sound else "tertiary", icon=":material/show_chart:"):
        ui.current_project().open_once(repairs.gaps_data_set(study))
        st.switch_page(script_of("plot"))


with ui.page("repairs") as study:
    ui.show_lead(repairs.summary(study))
    tabs = {
        "Power law": lambda: power_law(study),
        "Machines": lambda: machines(study),
        "What comes next": lambda: ahead(study),
        "As lives": lambda: as_lives(study),
    }
    if choices.log_of(study).has_only_totals:
        del tabs["Power law"]
    if choices.log_of(study).is_counted:
        del tabs["As lives"]
    ui.tabs("repairs", tabs)
    ui.working(lambda: repairs.steps(study))
