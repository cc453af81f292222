"""The tests of the relations and of one shape, the residuals, and what other models would say."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliability_core.errors import FitError
from reliability_core.inference.accelerated.terms import Factor
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Lognormal, Weibull
from reliability_core.project import Study
from reliability_core.views import wording
from reliability_core.views.blocks import Chart, Note, ResultTable, Section, SectionBlock
from reliability_core.views.cells import estimate_cells
from reliability_core.views.charts import style
from reliability_core.views.charts.life_stress import StressAxis, residual_chart
from reliability_core.views.stress_plots import residual_paper

from .answer import NO_FAILURE, Answer, answer_of
from .details import condition_cells
from .doubts import p_of
from .effects import stress_axis


def checks(study: Study) -> Section:
    answer, title = answer_of(study), "Checks on the model"
    if not answer.model.data.failures:
        return Section(title, blocks=[Note(NO_FAILURE)])
    tables = [*_own_fits(study, answer), *_other_models(study, answer)]
    return Section(title, _sentences(study, answer), [*_residuals(study, answer), *tables])


def _sentences(study: Study, answer: Answer) -> str:
    model, spread, said = answer.model, answer.model.family.spread_parameter, []
    shape, relation = model.shape_test(), model.relation_test()
    for test, claim in ((relation, "these relations"), (shape, f"one {spread} in every cell")):
        if test is not None:
            verdict = (
                "speaks against" if test.corrected_p_value < study.significance else "is consistent with"
            )
            freedom = formatting.counted(test.degrees_of_freedom, "degree")
            said.append(
                f"The data {verdict} {claim} ({p_of(study, test)}; likelihood ratio "
                f"{formatting.number(test.statistic)} on {freedom} of freedom)."
            )
    if said:
        said.append("The p-values are corrected for small samples.")
    if not model.cells:
        return "There are too many conditions to test the model cell by cell. Judge it by the residuals."
    if relation is None:
        said.append(
            "The relations cannot be tested: that takes failures in more cells than they have parameters."
        )
    if shape is None and spread and spread not in model.fixed:
        said.append(f"One {spread} cannot be tested: that takes two cells, each with a fit of its own.")
    return " ".join(said)


def _residuals(study: Study, answer: Answer) -> list[SectionBlock]:
    model, key = answer.model, "accelerated.several.residuals"
    residuals = model.residuals()
    paper = residual_paper(study, model, residuals)
    charts: list[SectionBlock] = [
        Chart(key, "Residuals of all cells together", paper, "They should follow the line.")
    ]
    caption = "They should show no trend. Where units are still running, the longest lives are unseen."
    for number, factor in enumerate(model.design.factors.values(), 1):
        figure = _by_column(answer, residuals, factor)
        charts.append(Chart(f"{key}.{number}", f"Residuals by {factor.label}", figure, caption))
    return charts


def _by_column(answer: Answer, residuals: LifeData, factor: Factor) -> go.Figure:
    values = answer.model.table[factor.name]
    if factor.relation:
        return residual_chart(residuals.replace(stress=values), stress_axis(answer, factor))
    places = list(range(len(factor.levels)))
    axis = StressAxis(factor.label, np.positive, [-0.4, places[-1] + 0.4])
    figure = residual_chart(residuals.replace(stress=factor.x(values) @ places[1:]), axis)
    figure.update_traces(hovertemplate="%{y:,.4~r} times the fitted scale<extra></extra>")
    return figure.update_xaxes(tickvals=places, ticktext=list(map(style.text, factor.levels)))


def _own_fits(study: Study, answer: Answer) -> list[SectionBlock]:
    model, name, rows = answer.model, answer.model.family.spread_parameter, []
    for cell, own in model.own_fits:
        row = condition_cells(answer, cell.condition) | {"Failed": cell.data.failures}
        if name:
            row |= estimate_cells(f"Own {name}", own.parameter(name, confidence=study.confidence))
        row[f"Own median ({study.unit})"] = own.distribution.median
        row[f"Model's median ({study.unit})"] = model.at(cell.condition).distribution.median
        rows.append(row)
    caption = f"Bounds are {formatting.level(study.confidence)} two-sided." if name else ""
    return [ResultTable("Each cell fitted on its own", pd.DataFrame(rows), caption, digits=3)] if rows else []


def _other_models(study: Study, answer: Answer) -> list[SectionBlock]:
    model, design = answer.model, answer.model.design
    others = {"This model": model}
    for factor, rival in answer.rivals.items():
        others[f"{formatting.sentence_case(factor.kind)} relation for {factor.label}"] = rival
    for family in (each for each in (Weibull, Lognormal) if each is not model.family):
        with suppress(FitError):
            others[f"{formatting.sentence_case(family.label)} lives"] = model.varied(family=family)
    if design.interactions:
        with suppress(FitError):
            others["No interaction"] = model.varied(design=replace(design, interactions=()))
    for pair, test in model.interaction_tests.items():
        wider = replace(design, interactions=(*design.interactions, pair))
        others[f"With {design.label(pair)} ({p_of(study, test)})"] = model.varied(design=wider)
    rows = []
    for name, other in others.items():
        with suppress(FitError):
            life = other.at(answer.use).b_life(answer.percent, **study.bounds)
            gain = {
                "Log-likelihood, less this model's": round(other.log_likelihood - model.log_likelihood, 2)
            }
            rows.append({"Model": name} | estimate_cells(f"{answer.life_name} ({study.unit})", life) | gain)
    caption = (
        f"At {answer.words}, with {wording.bounds_name(answer.life)}. Each differs from this model in "
        "one thing. The data cannot choose between log-likelihoods within about 2 of each other."
    )
    return [
        ResultTable("What other models would say", pd.DataFrame(rows), caption, digits=3, strong_rows=[0])
    ]
