"""The Weibull plot page."""

import streamlit as st

from pages import ui
from reliability_core import FitError
from reliability_core.analyses import adopted, plot
from reliability_core.analyses.plot.choices import AGE, BOUNDS, FURTHER
from reliability_core.project import Study


def line_controls(study: Study) -> None:
    if adopted.has_paper(study) and study.data.failures:
        ui.control(study, adopted.LINE, look="radio")
    with st.popover("Model and options", icon=":material/tune:"):
        if ui.control(study, adopted.FAMILY) == "weibull":
            ui.control(study, adopted.KNOWN_SHAPE, placeholder="Estimated from the data")
        ui.control(study, adopted.RANK_FORMULA)
        ui.control(study, BOUNDS)


def summary(study: Study) -> None:
    try:
        section = plot.summary(study)
    except FitError:
        # The way out of every refusal is among these.
        shape = [adopted.KNOWN_SHAPE] if study.get(adopted.FAMILY) == "weibull" else []
        line = [adopted.LINE] if study.get(adopted.LINE) != "mle" else []
        ui.controls(study, adopted.FAMILY, *shape, *line)
        raise
    ui.show_lead(section, beside=lambda: line_controls(study))


def calculator(study: Study) -> None:
    ui.controls(study, adopted.TIME, adopted.PERCENT, AGE, FURTHER)
    ui.show(plot.calculator(study))


def requirement(study: Study) -> None:
    ui.controls(
        study,
        adopted.REQUIRED_LIFE,
        adopted.REQUIRED_PERCENT,
        adopted.REQUIRED_CONFIDENCE,
    )
    ui.show(plot.requirement(study))


with ui.page("plot") as study:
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
