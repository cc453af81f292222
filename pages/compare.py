"""The Compare models page."""

from collections.abc import Callable

import streamlit as st

from pages import ui
from pages.ui.links import page_link
from reliability_core import FitError
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices import compare as choices
from reliability_core.project.choices import current_model
from reliability_core.views import compare


def verdict_controls(study: Study) -> None:
    left, right = st.columns(2, gap="xsmall")
    with left:
        ui.control(study, current_model.TIME)
    with right:
        ui.control(study, choices.SHAPE, placeholder="Free")


def verdict(study: Study) -> None:
    try:
        section = compare.verdict(study)
    except FitError:
        if study.data.failures:
            # A fixed shape can be the cause of a refusal, or the way out of one.
            ui.controls(study, choices.SHAPE)
        raise
    ui.show_lead(section, beside=lambda: verdict_controls(study))


def goodness(study: Study) -> None:
    ui.controls(study, choices.SAMPLES)
    with ui.progress("Simulating tests") as advance:
        section = compare.goodness(study, advance)
    ui.show(section)


def all_models(study: Study) -> None:
    ui.show(compare.ranking(study))
    pick, note = st.columns([1, 2], vertical_alignment="bottom")
    with pick:
        label = "Adopt as this data set's model"
        ui.control(
            study,
            current_model.FAMILY,
            label=label,
            options=compare.selectable_families(study),
            explain=False,
        )
    with note, st.container(horizontal=True, vertical_alignment="center"):
        ui.show_block(compare.current_model_note(study))
        page_link("plot", "See its plot")
    ui.show(compare.ranking_details(study))
    if ui.control(study, choices.GOODNESS):
        goodness(study)


def life_test(study: Study) -> None:
    source, replacement = st.columns([1, 2], vertical_alignment="center")
    with source:
        typed = ui.control(study, choices.SOURCE, look="buttons", show_label=False) == "typed"
    with replacement:
        replaced = ui.control(study, choices.REPLACED)
    if typed:
        time = (choices.AT_ONCE, choices.DURATION) if replaced else (choices.TOTAL_TIME,)
        ui.controls(study, *time, choices.FAILURES, choices.STOPPED)
    elif replaced:
        ui.controls(study, choices.AT_ONCE)
    kind, value, against, _ = st.columns(4)
    with kind:
        is_rate = ui.control(study, choices.STATED_AS) == "rate"
    with value:
        unit = formatting.per(study.unit) if is_rate else study.unit
        ui.control(study, choices.STATED, label=f"Stated value ({unit})", placeholder="Type a value")
    with against:
        ui.control(study, choices.AGAINST)
    ui.show(compare.life_test(study))
    if not typed and not replaced:
        ui.folded("Total-time-on-test plot and Bartlett's test", lambda: ui.show(compare.spacings(study)))


def stated_figure(study: Study) -> None:
    kind, value, against, where = st.columns(4)
    with kind:
        figure = ui.control(study, choices.FIGURE, options=compare.figure_options(study))
    with value:
        ui.control(study, choices.STATED_FIGURE, placeholder="Type a value")
    with against:
        ui.control(study, choices.FIGURE_AGAINST)
    with where:
        if figure in ("reliability", "life"):
            ui.control(
                study,
                current_model.TIME if figure == "reliability" else current_model.PERCENT,
                place=":stated",
            )
    ui.show(compare.stated_figure(study))


def tabs_for(study: Study) -> dict[str, Callable[[], object]]:
    tabs: dict[str, Callable[[], object]] = {}
    if compare.has_verdict(study):
        if compare.has_classes(study):
            tabs["Counts in each class"] = lambda: ui.show(compare.grouped_counts(study))
        tabs["Side by side"] = lambda: ui.show(compare.side_by_side(study))
    if study.data.failures:
        tabs["All models"] = lambda: all_models(study)
    tabs["Exponential life test"] = lambda: life_test(study)
    tabs["Test a stated figure"] = lambda: stated_figure(study)
    return tabs


with ui.page("compare") as study:
    # Data with no verdict still has its ranking and its life test.
    with ui.attempt():
        verdict(study)
    ui.tabs("compare", tabs_for(study))
    ui.working(lambda: compare.steps(study))
