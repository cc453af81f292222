"""The Decisions page."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages import ui
from reliability_core import ReliabilityError
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices import Choice, usage
from reliability_core.project.choices.accelerated import use_is_guessed
from reliability_core.project.choices.decisions import (
    burn_in,
    forecast,
    further,
    interference,
    mean_life,
    planning,
    reliability,
    replacement,
    source,
    spares,
    warranty,
)
from reliability_core.project.choices.decisions.typed import TypedDistribution
from reliability_core.views.blocks import Chart, working
from reliability_core.views.decisions import QUESTIONS, stress_options


def pairs(study: Study, *choices: Choice[Any], labels: dict[Any, str] | None = None) -> None:
    for start in range(0, len(choices), 2):
        columns = st.columns(2, gap="xsmall", vertical_alignment="bottom")
        for column, choice in zip(columns, choices[start : start + 2], strict=False):
            with column:
                ui.control(study, choice, label=(labels or {}).get(choice))


def typed_inputs(study: Study, typed: TypedDistribution, *, in_time: bool = True) -> None:
    parameters = list(typed.parameters(study).values())
    ui.control(study, typed.family, show_label=False)
    pairs(study, *parameters, labels=None if in_time else {choice: choice.label for choice in parameters})


def model_inputs(study: Study, life: source.ModelChoice, label: str | None = None) -> None:
    key = ui.control(study, life.model, label=label, options=source.model_options(study))
    if key == source.TYPED:
        typed_inputs(study, life.typed, in_time=label is None)
    elif key == "use" and not use_is_guessed(study):
        # While it is a guess, the caution asks for it.
        ui.use_stress(study)


def warranty_inputs(study: Study) -> None:
    pairs(study, warranty.ALLOWED, warranty.COST)
    ui.control(study, warranty.OFFERED, placeholder="Optional")
    model_inputs(study, warranty.LIFE)


def forecast_inputs(study: Study) -> None:
    pairs(study, forecast.PERIODS, forecast.PERIOD, forecast.SHIPMENTS, warranty.COST)
    ui.control(study, warranty.OFFERED, placeholder="No limit")
    if usage.columns(study):
        ui.control(
            study, forecast.USAGE_LIMIT, label=f"Or up to ({usage.unit(study)})", placeholder="No limit"
        )
    if forecast.in_service(study) is not None:
        ui.control(study, forecast.RUNNING)
    model_inputs(study, forecast.LIFE)
    if forecast.in_service(study) is None and st.button("See an example with field returns", type="tertiary"):
        study.project.open_example(forecast.EXAMPLE)
        st.rerun()


def spares_inputs(study: Study) -> None:
    pairs(study, spares.LEAD_TIME, spares.SERVICE_LEVEL, spares.NEW_UNITS)
    if spares.LIFE.in_service(study) is not None:
        ui.control(study, spares.RUNNING)
    model_inputs(study, spares.LIFE)


def replacement_inputs(study: Study) -> None:
    pairs(study, replacement.PLANNED, replacement.FAILURE)
    ui.control(study, replacement.POLICY, look="radio")
    model_inputs(study, replacement.LIFE)


def burn_in_inputs(study: Study) -> None:
    if ui.control(study, burn_in.GOAL, look="buttons", show_label=False) == "target":
        pairs(study, burn_in.MISSION, burn_in.TARGET)
    else:
        costs = (burn_in.RUNNING_COST, burn_in.SCRAP_COST, burn_in.FIELD_COST, burn_in.SETUP_COST)
        pairs(study, burn_in.MISSION, *costs, labels={costs[0]: f"Cost {formatting.per(study.unit)}"})
    model_inputs(study, burn_in.LIFE)


def plan_inputs(study: Study) -> None:
    kind = study.get(planning.KIND)
    if kind == "reliability":
        pairs(study, planning.KIND, reliability.SOLVE, *reliability.inputs(study))
    elif kind == "mean":
        pairs(study, planning.KIND, mean_life.SOLVE, *mean_life.inputs(study))
    else:
        life, percent, confidence, *_ = further.INPUTS
        short = {life: f"Life ({study.unit})", percent: "May fail by then (%)", confidence: "Confidence (%)"}
        pairs(study, planning.KIND, *further.INPUTS, labels=short)


def stress_inputs(study: Study) -> None:
    model_inputs(study, interference.STRENGTH, "Strength")
    if ui.control(study, interference.STRESS, options=stress_options(study)) == source.TYPED:
        typed_inputs(study, interference.TYPED_STRESS, in_time=False)
    ui.control(study, interference.APPLICATIONS)


INPUTS: dict[str, Callable[[Study], None]] = {
    "warranty": warranty_inputs,
    "forecast": forecast_inputs,
    "spares": spares_inputs,
    "replacement": replacement_inputs,
    "burn_in": burn_in_inputs,
    "plan": plan_inputs,
    "stress": stress_inputs,
}


def tab(study: Study, key: str) -> None:
    """The inputs stay in their place whatever the answer, since they are the way out of a refusal."""
    question = QUESTIONS[key]

    def inputs() -> None:
        with st.container(gap="xsmall"):
            INPUTS[key](study)

    try:
        section = question.section(study)
    except ReliabilityError as error:
        beside(partial(ui.show_refusal, error, key), inputs)
        return
    if any(isinstance(block, Chart) for block in section.blocks):
        ui.show_lead(section, beside=inputs)
    else:
        beside(partial(ui.show, section), inputs)
    ui.working(lambda: working(*question.steps(study)), key=key)


def beside(*parts: Callable[[], object]) -> None:
    for column, draw in zip(st.columns([2.1, 1], gap="medium"), parts, strict=True):
        with column:
            draw()


def open_plan_for_new_requirement(study: Study) -> None:
    """The plot page sends people here with a requirement that is not yet demonstrated: open on its test plan.

    A link or a project file that brings the requirement with it keeps its own tab and kind of plan.
    """
    check, state = planning.open_requirement(study), st.session_state
    is_first_visit = "decisions:requirement" not in state
    is_new = check is not None and state.get("decisions:requirement") != check
    state["decisions:requirement"] = check
    if not is_new or (is_first_visit and "open-tab:decisions" in state):
        return
    state["tabs:decisions"] = QUESTIONS["plan"].title
    if not is_first_visit and study.get(planning.KIND) != "requirement":
        study.set(planning.KIND, None)


with ui.page("decisions") as study:
    open_plan_for_new_requirement(study)
    ui.tabs("decisions", {question.title: partial(tab, study, key) for key, question in QUESTIONS.items()})
