"""The Fatigue page."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st

from pages import ui
from reliability_core import ReliabilityError
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.project.kinds import STAIRCASE
from reliability_core.views import fatigue
from reliability_core.views.blocks import Section


def choose_series(study: Study) -> None:
    if series := choices.all_series(study):
        names = {name: name for name in (*series, choices.POOLED)}
        in_use = choices.series_name(study)
        # A control whose choice is gone shows the first option, so that must be the one in use.
        first = {} if study.get(choices.SERIES) in names else {in_use: names[in_use]}
        ui.control(study, choices.SERIES, options=first | names)


def curve_controls(study: Study) -> None:
    choose_series(study)
    ui.controls(study, choices.CYCLES, choices.MODEL, across=2)
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        label = fatigue.titled(study, f"{choices.stress_noun(study).capitalize()} in use")
        ui.control(study, choices.STRESS, label=label, guessed=choices.stress_is_guessed(study))
    with right, st.popover("Options", icon=":material/tune:"):
        ui.controls(study, choices.RELIABILITY, choices.DESIGN_CONFIDENCE, across=2)
        if study.get(choices.MODEL) != "random_limit":
            ui.control(study, choices.FAMILY)
        ui.control(study, choices.MEASURE)
    if not choices.stress_is_guessed(study):
        with suppress(ReliabilityError):  # The page or its first tab gives the refusal.
            st.markdown(ui.escape(fatigue.life_at_stress(study).answer))


def comparison(study: Study) -> None:
    if study.get(choices.MODEL) != "random_limit":
        ui.control(study, choices.COMPARE_RANDOM)
    ui.show(fatigue.comparison(study))


def s_n_test(study: Study) -> None:
    try:
        section = fatigue.summary(study)
    except ReliabilityError as error:
        if (chart := fatigue.specimens_chart(study)) is None:
            raise
        # Another curve or series may have a fit, and the specimens show why this one has none.
        ui.show_refusal(error)
        ui.show_lead(Section("", blocks=[chart]), beside=partial(curve_controls, study), is_main=False)
        return
    ui.show_lead(section, beside=partial(curve_controls, study))
    tabs: dict[str, Callable[[], object]] = {
        "Life at a stress": lambda: ui.show(fatigue.life_at_stress(study)),
        "Stress for a life": lambda: ui.show(fatigue.design_table(study)),
        "Compare curves": partial(comparison, study),
        "Checks": lambda: ui.show(fatigue.checks(study)),
    }
    if choices.all_series(study):
        tabs["Each series"] = lambda: ui.show(fatigue.each_series(study))
    ui.tabs("fatigue", tabs)
    ui.working(lambda: fatigue.steps(study))


def staircase_controls(study: Study) -> None:
    ui.controls(study, choices.RELIABILITY, choices.DESIGN_CONFIDENCE, across=2)
    with st.popover("Options", icon=":material/tune:"):
        ui.control(study, choices.RUNOUT)
        ui.control(study, choices.MEASURE)


def staircase(study: Study) -> None:
    try:
        section = fatigue.summary(study)
    except ReliabilityError as error:
        ui.show_refusal(error)
        ui.show(fatigue.overview(study))
        return
    ui.show_lead(section, beside=partial(staircase_controls, study))
    tabs = {
        "The two methods": lambda: ui.show(fatigue.up_and_down.both_methods(study)),
        "Each level": lambda: ui.show(fatigue.up_and_down.levels(study)),
        "The order": lambda: ui.show(fatigue.up_and_down.order(study)),
    }
    ui.tabs("fatigue.staircase", tabs)
    ui.working(lambda: fatigue.steps(study))


with ui.page("fatigue") as study:
    (staircase if study.data_set.kind is STAIRCASE else s_n_test)(study)
