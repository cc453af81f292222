"""The Bayes page."""

from typing import Any

import streamlit as st

from pages import ui
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices import Choice, current_model
from reliability_core.project.choices import bayes as choices
from reliability_core.project.choices.other_data import other_sets
from reliability_core.project.choices.posteriors import (
    chosen_posterior,
    mean_limits,
    one_range,
    priors_in_use,
)
from reliability_core.views import bayes
from reliability_core.views.blocks import Chart, ResultTable, Section

OWN_PARAMETERS = "The prior's own parameters"


def lead(study: Study) -> None:
    """The priors are drawn first, so that they can be mended when the answer is refused."""
    top = st.container()
    for prior in priors_in_use(study):
        prior_controls(study, prior)
    *others, last = st.columns(4)
    asked: tuple[Choice[Any], ...] = (current_model.REQUIRED_LIFE, current_model.PERCENT, choices.PRIOR_COUNT)
    for column, choice in zip(others, asked, strict=True):
        with column:
            ui.control(study, choice)
    with last:
        ui.control(
            study,
            choices.DRAWN,
            options=dict(list(choices.DRAWN.options.items())[: study.get(choices.PRIOR_COUNT)]),
        )
    with top:
        section = bayes.side_by_side(study)
        ui.show_answer(section)
        table_beside_chart(section)


def table_beside_chart(section: Section) -> None:
    pair = [block for block in section.rest if isinstance(block, ResultTable | Chart)]
    for column, block in zip(st.columns([1.75, 1], gap="medium"), pair, strict=False):
        with column:
            ui.show_block(block)
    ui.show_blocks(section.rest[len(pair) :])


def prior_controls(study: Study, prior: choices.StatedPrior) -> None:
    first, rest = st.columns([1, 3.4])
    with first:
        kind = ui.control(study, prior.kind)
    with rest:
        if kind in ("shape_from", "earlier"):
            names = {"": "Choose an open data set"} | {name: name for name in other_sets(study)}
            ui.control(study, prior.earlier, options=names)
            return
        shape = [] if kind == "life" else [prior.shape_low, prior.shape_high]
        life = [] if kind == "shape" else [prior.percent, prior.life_low, prior.life_high]
        fields = [prior.sure, *shape, *life]
        for column, choice in zip(st.columns(6, vertical_alignment="bottom"), fields, strict=False):
            with column:
                ui.control(study, choice)


def shape_unknown(study: Study) -> None:
    ui.show(bayes.each_prior(study))
    ui.controls(study, current_model.TIME, choices.OFFERED, across=3)


def known_shape(study: Study) -> None:
    further = [current_model.TIME] if study.get(choices.CELL) == "reliability" else []
    ui.controls(study, choices.SHAPE, choices.CELL, *further)
    ui.folded(OWN_PARAMETERS, lambda: ui.controls(study, choices.A, choices.C, across=2), key="bayes.grid")
    section = bayes.sensitivity(study)
    st.markdown(ui.escape(section.answer))
    table_beside_chart(section)
    ui.folded("How this table was computed", lambda: ui.show(bayes.known_shape_steps(study)))


def one_prior_controls(study: Study) -> None:
    def own_parameters() -> None:
        if one_range(study) is None:
            ui.controls(study, choices.ONE_A, choices.ONE_C)
            return
        found = chosen_posterior(study)
        a, c = (formatting.number(value, 5) for value in (found.a, found.c))
        st.markdown(ui.escape(f"The range gives a = {a} and c = {c}. Empty it to set them yourself."))

    ui.controls(study, choices.SHAPE, choices.ONE_LOW, choices.ONE_HIGH, current_model.TIME)
    ui.folded(OWN_PARAMETERS, own_parameters, key="bayes.one")


def one_prior(study: Study) -> None:
    one_prior_controls(study)
    ui.show(bayes.one_prior(study))


def prior_to_posterior(study: Study) -> None:
    one_prior_controls(study)
    ui.show(bayes.prior_to_posterior(study))


def other_models(study: Study) -> None:
    ui.controls(study, choices.MODEL, current_model.TIME)
    if study.get(choices.MODEL) == "inverse_gaussian":
        limits = (choices.MEAN_LOW, choices.MEAN_HIGH)
        for column, choice, limit in zip(st.columns(4), limits, mean_limits(study), strict=False):
            with column:
                ui.control(study, choice, placeholder=formatting.typed(limit))
    ui.show(bayes.other_model(study))


with ui.page("bayes") as study:
    with ui.attempt():
        lead(study)
    first = {"Shape unknown": lambda: shape_unknown(study), "Known shape": lambda: known_shape(study)}
    if not study.is_stand_in and study.data_set.example in choices.GRID_EXAMPLES:
        first = dict(reversed(first.items()))
    ui.tabs(
        "bayes",
        {
            **first,
            "One prior in full": lambda: one_prior(study),
            "Prior to posterior": lambda: prior_to_posterior(study),
            "Other models": lambda: other_models(study),
        },
    )
    ui.working(lambda: bayes.steps(study))
