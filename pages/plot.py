"""The Weibull plot page."""

import streamlit as st

from pages import ui
from pages.ui.controls import is_edited, key_showing
from pages.ui.data import returns, settings
from reliability_core import FitError
from reliability_core.project import Study
from reliability_core.project.choices import current_model, usage
from reliability_core.project.choices.other_data import other_sets
from reliability_core.project.choices.plot import (
    AGE,
    BOUNDS,
    FURTHER,
    MOST_OVERLAYS,
    OVERLAYS,
    SHARE_RANGE,
    TIME_RANGE,
    overlaid_sets,
)
from reliability_core.views import plot


def line_controls(study: Study) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        if current_model.has_paper(study) and study.data.failures:
            with st.container(width=190):
                ui.control(study, current_model.LINE, look="radio")
        if study.get(current_model.FAMILY) == "weibull":
            ui.control(study, current_model.KNOWN_SHAPE, placeholder="From the data")
    # Both menus are short, so that they open clear of the answer.
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Model and options"), st.container(gap="xsmall", width=460):
            model_options(study)
        with st.popover("Axes and overlays"), st.container(gap="xsmall", width=300):
            axes_and_overlays(study)


def model_options(study: Study) -> None:
    ui.controls(study, current_model.FAMILY, current_model.RANK_FORMULA, across=2)
    left, right = st.columns(2)
    with left:
        ui.control(study, BOUNDS)
    if study.data.failures and study.data.suspensions:
        with right:
            settings.how_stopped(study)
    returns.returns_at(study)


def axes_and_overlays(study: Study) -> None:
    for ends in (TIME_RANGE, SHARE_RANGE):
        for column, end in zip(st.columns(2, gap="xsmall", vertical_alignment="bottom"), ends, strict=True):
            with column:
                ui.control(study, end, placeholder="Automatic")
    others, chosen = other_sets(study), overlaid_sets(study)
    key = key_showing(OVERLAYS.key, chosen)

    def store() -> None:
        if is_edited(key, chosen):
            study.set(OVERLAYS, st.session_state[key] or None)

    st.multiselect(
        OVERLAYS.label,
        others,
        chosen,
        key=key,
        on_change=store,
        max_selections=MOST_OVERLAYS,
        placeholder=f"Up to {MOST_OVERLAYS}" if others else "Open another on the Data page",
        disabled=not others,
    )


def summary(study: Study) -> None:
    try:
        section = plot.summary(study)
    except FitError:
        # The way out of every refusal is among these.
        shape = [current_model.KNOWN_SHAPE] if study.get(current_model.FAMILY) == "weibull" else []
        line = [current_model.LINE] if study.get(current_model.LINE) != "mle" else []
        ui.controls(study, current_model.FAMILY, *shape, *line)
        raise
    ui.show_lead(section, beside=lambda: line_controls(study))


def calculator(study: Study) -> None:
    ui.controls(study, current_model.TIME, current_model.PERCENT, AGE, FURTHER)
    ui.show(plot.calculator(study))


def requirement(study: Study) -> None:
    ui.controls(
        study,
        current_model.REQUIRED_LIFE,
        current_model.REQUIRED_PERCENT,
        current_model.REQUIRED_CONFIDENCE,
    )
    ui.show(plot.requirement(study))


def usage_controls(study: Study) -> None:
    unit, estimated = usage.unit(study), "" if usage.has_no_dates(study) else "From the claims"
    with st.container(gap="xsmall"):
        median, spread = st.columns(2, gap="xsmall")
        with median:
            ui.control(study, usage.MEDIAN, label=f"Median {unit} a year", placeholder=estimated or "Needed")
        with spread:
            ui.control(study, usage.SPREAD, placeholder=estimated or "Such as 0.5")
        limit, percent = st.columns(2, gap="xsmall")
        with limit:
            ui.control(study, usage.LIMIT, label=f"Claims end at ({unit})", placeholder="No limit")
        with percent:
            ui.control(study, current_model.PERCENT)
        ui.control(study, current_model.FAMILY)
        if study.get(current_model.FAMILY) == "weibull" and study.is_set(current_model.KNOWN_SHAPE):
            ui.control(study, current_model.KNOWN_SHAPE, placeholder="From the data")
        if len(columns := usage.columns(study)) > 1:
            ui.control(study, usage.COLUMN, options={name: name for name in columns})


def life_in_usage(study: Study) -> None:
    try:
        section = plot.usage_summary(study)
    except FitError as error:
        st.info(ui.escape(str(error)), icon=":material/speed:")
        with st.container(width=420):
            usage_controls(study)
        return
    ui.show_lead(section, beside=lambda: usage_controls(study))
    st.caption(ui.escape(f"The returns forecast uses this fit. All else stays in {study.unit}."))
    ui.working(lambda: plot.usage_steps(study))


def life_in_time(study: Study) -> None:
    summary(study)
    ui.tabs(
        "plot",
        {
            "Calculator": lambda: calculator(study),
            "Requirement": lambda: requirement(study),
            "Curves": lambda: ui.show(plot.curves(study)),
            "Rank table": lambda: ui.show(plot.rank_table(study)),
            "Why another tool gives another number": lambda: ui.show(plot.other_tools(study)),
        },
    )
    ui.working(lambda: plot.steps(study))


with ui.page("plot") as study:
    if usage.columns(study):
        scales = {"time": f"Life in {study.unit}", "usage": f"Life in {usage.unit(study)}"}
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(width="content"):
                ui.control(study, usage.SCALE, options=scales, look="buttons", show_label=False)
            if usage.has_no_dates(study) and not usage.in_usage(study):
                st.caption(ui.escape(f"The claims have no dates, so the fit in {study.unit} says little."))
    (life_in_usage if usage.in_usage(study) else life_in_time)(study)
