"""Readings, and the life that is fitted to them."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.model import METHODS
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate, Sides, one_sided_levels
from reliability_core.life.model import BoundOptions
from reliability_core.life.readings import Readings
from reliability_core.project import Study
from reliability_core.project.choices import degradation as choices
from reliability_core.views import degradation, wording
from reliability_core.views.blocks import Caution, Section
from reliability_core.views.charts.probability import Mark

from .display import shown_table, with_table
from .shared import Row, estimate_frame, life_rows, one_percent, study_of

_UNBOUNDED = ("intercept", "error_sd")


def readings_frame(readings: Readings) -> pd.DataFrame:
    return degradation.readings_frame(readings)


def readings_figure(readings: Readings) -> go.Figure:
    return degradation.readings_chart(readings, readings.threshold)[0]


def readings_display(readings: Readings) -> Section:
    table = shown_table(readings_frame(readings), f"Times are in {readings.unit}." if readings.unit else "")
    found = [*_doubts(readings), *map(Caution, readings.source.warnings)]
    return Section(f"Readings. {degradation.totals(readings)}", blocks=[table, *found])


def degradation_frame(model: DegradationFit, percent: float, options: BoundOptions) -> pd.DataFrame:
    return estimate_frame(_rows(model, percent, options))


def degradation_figure(model: DegradationFit, percent: float, confidence: float, sides: Sides) -> go.Figure:
    percent = one_percent(percent)
    one_sided_levels(confidence, sides)
    if model.needs_stress:
        return degradation.paths_chart(model, None)[0]
    use = "" if model.stress is None else written(model.stress, model.readings.stress_unit)
    life = model.b_life(percent, confidence=confidence, sides=sides)
    return degradation.paths_chart(model, Mark(percent, life), use)[0]


def degradation_display(model: DegradationFit) -> Section:
    rows, study = _rows(model, 10, {}), _study(model)
    bounded = {name: estimate for name, (estimate, _) in rows.items() if name not in _UNBOUNDED}
    caption = f"The path is {degradation.line_words(model)}. Ranges are {wording.bounds_of_each(bounded)}."
    if model.needs_stress:
        caption += " For the life at a stress, use at(stress)."
        found = [degradation.on_the_stress(study, model), degradation.on_the_shape(model)]
        page = Section("", blocks=[c for each in (*found, degradation.on_the_specimens(model)) for c in each])
    else:
        page = degradation.summary(study)
    page = Section("", page.answer, [*_doubts(model.readings), *page.blocks])
    table = shown_table(estimate_frame(rows).drop(columns=["confidence", "method"]), caption)
    return with_table(page, f"Life by {METHODS[model.method]}. {degradation.totals(model.readings)}", table)


def _study(model: DegradationFit) -> Study:
    """One whose choices give this model."""
    study, criterion = study_of(model.readings), model.criterion
    study.set(choices.THRESHOLD, criterion.threshold)
    study.set(choices.DIRECTION, criterion.direction)
    study.set(choices.PATH, criterion.path.name)
    study.set(choices.METHOD, None if model.method == "destructive" else model.method)
    study.set(choices.FAMILY, model.family.name if model.method == "pseudo_times" else None)
    study.set(choices.RELATION, model.relation.name if model.relation else None)
    study.set(choices.USE, model.stress)
    return study


def _rows(model: DegradationFit, percent: float, options: BoundOptions) -> dict[str, Row]:
    unit, rows = model.readings.unit or "", {}
    units = {"activation_energy": "eV"} | dict.fromkeys(model.family.time_parameters, unit)
    for name, value in model.parameters.items():
        alone = Estimate(value, None, None, float("nan"), "two", "none")
        rows[name] = (alone if name in _UNBOUNDED else model.parameter(name, **options), units.get(name, ""))
    if not model.needs_stress:
        rows |= life_rows(model, unit, percent, options)
    if model.method == "random_slope":
        del rows["mean life"]
        rows[f"{formatting.b_name(50)} life"] = (model.b_life(50, **options), unit)
    return rows


def _doubts(readings: Readings) -> list[Caution]:
    return [Caution(f"The reading is in doubt. {text}", leads=True) for text in readings.source.doubts]


DISPLAYS: dict[type, Callable[[Any], Section]] = {
    Readings: readings_display,
    DegradationFit: degradation_display,
}
