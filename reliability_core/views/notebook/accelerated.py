"""Life against stress."""

import pandas as pd
import plotly.graph_objects as go

from reliability_core.inference.accelerated.model import AcceleratedFit
from reliability_core.inference.accelerated.one_stress import OneStressFit
from reliability_core.inference.accelerated.relations import (
    ARRHENIUS,
    from_celsius,
    temperature_unit,
    to_celsius,
)
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate, Sides
from reliability_core.life.model import BoundOptions, LifeModel
from reliability_core.project import Study
from reliability_core.project.choices.accelerated import RELATION, STRESS
from reliability_core.project.choices.use_stress import UseStress
from reliability_core.views import accelerated, cautions, wording
from reliability_core.views.blocks import Caution, Section

from .display import shown_table
from .shared import Row, doubts, estimate_frame, first_figure, life_rows, study_of


def accelerated_frame(
    model: OneStressFit, at_use: LifeModel | None, percent: float, options: BoundOptions
) -> pd.DataFrame:
    rows = _parameters(model, options)
    if at_use is not None:
        rows |= life_rows(at_use, model.data.unit or "", percent, options)
    return estimate_frame(rows)


def accelerated_figure(
    model: AcceleratedFit,
    use: float | None,
    unit: str | None,
    percent: float,
    confidence: float,
    sides: Sides,
) -> go.Figure:
    study = _with_relation(study_of(model.data, percent, confidence, sides), model)
    if use is not None:
        ask_about(study, STRESS, model, use, unit)
    return first_figure(accelerated.summary_of(study, model))


def ask_about(study: Study, stress: UseStress, model: OneStressFit, use: float, unit: str | None) -> None:
    model.at(use, unit=unit)
    if model.relation is ARRHENIUS:
        # The chart writes every stress in the data's unit.
        use = from_celsius(to_celsius(use, temperature_unit(unit) or "°C"), study.get(stress.temperature))
    study.set(stress.use, float(use))


def accelerated_display(model: AcceleratedFit) -> Section:
    return fit_display(model, accelerated.model_cautions(_with_relation(study_of(model.data), model), model))


def fit_display(model: OneStressFit, found: list[Caution], how: str = "") -> Section:
    data, rows = model.data, _parameters(model, {})
    bounded = {name: estimate for name, (estimate, _) in rows.items() if estimate.method != "none"}
    caption = f"Ranges are {wording.bounds_of_each(bounded)}. For the life at a stress, use at(stress)."
    name = f"{formatting.sentence_case(model.family.label)} life, {model.relation.label} relation{how}"
    return Section(
        f"{name}. {wording.totals(data)}",
        blocks=[
            *doubts([data]),
            shown_table(estimate_frame(rows).drop(columns=["confidence", "method"]), caption),
            *cautions.from_the_reader(data),
            *found,
        ],
    )


def _with_relation(study: Study, model: AcceleratedFit) -> Study:
    study.set(RELATION, model.relation.name)
    return study


def _parameters(model: OneStressFit, options: BoundOptions) -> dict[str, Row]:
    slope = model.relation.slope_name
    units = {slope: "eV" if model.relation is ARRHENIUS else ""}
    names = [name for name in (model.family.spread_parameter, slope) if name]
    rows = {name: (model.parameter(name, **options), units.get(name, "")) for name in names}
    if model.data.failures:
        rows["intercept"] = (
            Estimate(model.parameters["intercept"], None, None, float("nan"), "two", "none"),
            "",
        )
    return rows
