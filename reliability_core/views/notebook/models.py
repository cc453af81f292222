"""Fits, posteriors, and every other model of one life."""

from dataclasses import replace

import pandas as pd
import plotly.graph_objects as go

from reliability_core.inference.accelerated.model import LifeAtStress
from reliability_core.inference.bayes import Posterior
from reliability_core.inference.fitting.agreement import by_likelihood, is_regression
from reliability_core.inference.fitting.result import METHODS, Fit
from reliability_core.inference.modes.competing import ModesFit
from reliability_core.inference.modes.populations import PopulationFit
from reliability_core.inference.step_stress.model import LifeAfterSteps
from reliability_core.inference.usage import UsageFit
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Exponential
from reliability_core.life.estimate import Sides
from reliability_core.life.model import BoundOptions, LifeModel
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.modes import MODE_FAMILY
from reliability_core.views import bayes, cautions, modes, plot, wording
from reliability_core.views.blocks import Caution, Chart, Section
from reliability_core.views.charts.probability import Mark, Series, probability_plot

from .display import shown_table, with_table
from .shared import Row, doubts, estimate_frame, first_figure, life_rows, study_of


def model_frame(model: LifeModel, percent: float, options: BoundOptions) -> pd.DataFrame:
    return estimate_frame(_rows(model, percent, options))


def model_figure(model: LifeModel, percent: float, confidence: float, sides: Sides) -> go.Figure:
    return first_figure(_page(study_of(_data(model), percent, confidence, sides), model))


def model_display(model: LifeModel) -> Section:
    data, rows = _data(model), _rows(model, 10, {})
    page = _page(study_of(data), model)
    caption = f"Ranges are {wording.bounds_of_each({name: row[0] for name, row in rows.items()})}."
    if is_regression(model):
        caption += " The estimates are the line's, and the bounds those of maximum likelihood."
    if isinstance(model, Posterior):
        caption += " The estimates are posterior medians."
    table = shown_table(estimate_frame(rows).drop(columns=["confidence", "method"]), caption)
    page = replace(page, blocks=[*doubts([data]), *page.blocks])
    return with_table(page, f"{_name(model)}. {wording.totals(data)}", table)


def _data(model: LifeModel) -> LifeData:
    data: LifeData = model.data  # type: ignore[attr-defined]
    return data


def _name(model: LifeModel) -> str:
    family = formatting.sentence_case(_in_force(model).family.label)
    if isinstance(model, Fit):
        return f"{family} fit by {METHODS[model.method]}"
    if isinstance(model, Posterior):
        return f"{family} posterior"
    return (
        f"{family} life at one stress"
        if isinstance(model, LifeAtStress | LifeAfterSteps)
        else f"{family} fit"
    )


def _in_force(model: LifeModel) -> LifeModel:
    return model.single if isinstance(model, PopulationFit) and not model.is_distinct else model


def _rows(model: LifeModel, percent: float, options: BoundOptions) -> dict[str, Row]:
    model, unit = _in_force(model), _data(model).unit or ""
    parts: dict[str, LifeModel] = {"": model}
    if isinstance(model, ModesFit):
        parts = {f"{mode}: ": fit for mode, fit in model.fits.items()}
    rows = {
        prefix + name: (part.parameter(name, **options), unit * (name in part.family.time_parameters))
        for prefix, part in parts.items()
        for name in part.family.parameter_names
    }
    lives = life_rows(model, unit, percent, options)
    return rows | {name: row for name, row in lives.items() if name != "mean life" or "mean" not in rows}


def _page(study: Study, model: LifeModel) -> Section:
    if isinstance(model, Fit):
        if is_regression(model):
            return plot.summary_of(study, by_likelihood(model), model)
        return plot.summary_of(study, model, None)
    if isinstance(model, UsageFit):
        return plot.usage_summary_of(study, model)
    if isinstance(model, ModesFit):
        families = (fit.family.name for fit in model.fits.values() if fit.family is not Exponential)
        study.set(MODE_FAMILY, next(families, Exponential.name))
        return modes.competing.summary_of(study, model)
    if isinstance(model, PopulationFit):
        if model.is_distinct:
            return modes.populations.summary_of(study, model)
        page = _page(study, model.single)
        one = Caution("No second population is found, so these are the figures of one.", leads=True)
        return replace(page, blocks=[one, *page.blocks])
    return _other(study, model)


def _other(study: Study, model: LifeModel) -> Section:
    """A posterior, or a life with no points of its own."""
    data, percent = study.data, study.get(PERCENT)
    life = model.b_life(percent, **study.bounds)
    found = [*cautions.from_the_reader(data), *cautions.beyond_the_data(data, "The B-life", life.value)]
    if isinstance(model, Posterior):
        chart, found = bayes.reliability_chart(study, model), [*found, *cautions.pooling(study)]
        # On the page, a dotted line marks the time that was asked about.
        chart.figure.layout.shapes = []
    else:
        series = Series(
            formatting.sentence_case(model.family.label),
            model.distribution,
            band=lambda times: model.unreliability(times, **study.bounds_on_failure),
            band_label=wording.band_name(study.confidence, study.sides),
        )
        figure = probability_plot([series], model.family, study.unit, mark=Mark(percent, life))
        chart, found = Chart("", "", figure), [*found, *cautions.on_bounds(data, life)]
    return Section("", blocks=[chart, *found])
