"""S-N curves and staircases."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliability_core.errors import DataError
from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.fatigue import FatigueFit, StaircaseFit
from reliability_core.inference.fatigue.at_stress import FatigueLife
from reliability_core.inference.fatigue.curve import MODELS
from reliability_core.inference.fatigue.strength import METHODS
from reliability_core.life import formatting
from reliability_core.life.estimate import Sides
from reliability_core.life.model import BoundOptions
from reliability_core.life.staircase import StaircaseTest
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.views import fatigue, wording
from reliability_core.views.blocks import Section
from reliability_core.views.fatigue import staircase
from reliability_core.views.rows import rows_table

from .display import shown_table, with_table
from .shared import Row, doubts, estimate_frame, first_figure, one_percent, study_of


def fatigue_frame(
    curve: FatigueFit, stress: float | None, cycles: float | None, percent: float, options: BoundOptions
) -> pd.DataFrame:
    rows, data, percent = _parameters(curve, options), curve.data, one_percent(percent)
    if stress is not None:
        life = curve.at(stress).b_life(percent, **options)
        rows[f"{formatting.b_name(percent)} life at {written(stress, data.stress_unit)}"] = (
            life,
            data.unit or "",
        )
    if cycles is not None:
        if np.ndim(cycles):
            raise DataError("Give one life here. For several, use stress_for.")
        found = curve.stress_for(cycles, percent, **options)
        name = f"stress for a {formatting.b_name(percent)} life of {formatting.typed(cycles)}"
        rows[name] = found, data.stress_unit or ""
    return estimate_frame(rows)


def fatigue_figure(curve: FatigueFit, percent: float, confidence: float) -> go.Figure:
    return first_figure(fatigue.summary_of(_study(curve, percent, confidence), curve))


def staircase_frame(fit: StaircaseFit, percent: float, options: BoundOptions) -> pd.DataFrame:
    unit, percent = fit.test.stress_unit or "", one_percent(percent)
    rows = {name: (fit.parameter(name, **options), unit) for name in fit.parameters}
    name = f"strength at {formatting.typed(percent)}% failed"
    return estimate_frame(rows | {name: (fit.strength(percent, **options), unit)})


def staircase_figure(fit: StaircaseFit, percent: float, confidence: float, sides: Sides) -> go.Figure:
    study = study_of(fit.test, percent, confidence, sides)
    bound = fit.strength(percent, confidence=confidence, sides="lower").lower
    lines = {
        "Mean": fit.parameters["mean"],
        choices.design_name(study): bound if bound and bound > 0 else None,
    }
    return staircase.chart(study, lines).figure


def _study(curve: FatigueFit, percent: float = 10, confidence: float = 0.9) -> Study:
    data = curve.data
    # Whoever calls fit_fatigue has said that this is an S-N test.
    source = replace(data.source, stress_measure=data.source.stress_measure or "unstated")
    study = study_of(data.replace(source=source, unit=data.unit or "cycles"), percent, confidence)
    study.set(choices.SERIES, choices.POOLED)
    study.set(choices.MODEL, curve.model)
    study.set(choices.FAMILY, curve.distribution_name)
    return study


def _parameters(curve: FatigueFit, options: BoundOptions) -> dict[str, Row]:
    unit = curve.data.stress_unit or ""
    return {name: (curve.parameter(name, **options), unit * (name == "limit")) for name in curve.parameters}


def _curve_display(curve: FatigueFit) -> Section:
    rows, page = _parameters(curve, {}), fatigue.summary_of(_study(curve), curve)
    caption = f"Ranges are {wording.bounds_of_each({name: row[0] for name, row in rows.items()})}."
    table = shown_table(estimate_frame(rows).drop(columns=["confidence", "method"]), caption)
    title = f"S-N curve: {MODELS[curve.model]}, {curve.line.family.label} life. {wording.totals(curve.data)}"
    return with_table(replace(page, blocks=[*doubts([curve.data]), *page.blocks]), title, table)


def _life_display(life: FatigueLife) -> Section:
    assert isinstance(life.curve, FatigueFit)
    study = _study(life.curve)
    study.set(choices.STRESS, life.stress)
    page = fatigue.life_of(study, life.curve)
    page = replace(
        page, blocks=[*doubts([life.data]), *page.blocks, *fatigue.curve_cautions(study, life.curve)]
    )
    lives = {f"B{percent} life": life.b_life(percent) for percent in (10, 50)}
    frame = estimate_frame({name: (each, study.unit) for name, each in lives.items()})
    table = shown_table(
        frame.drop(columns=["confidence", "method"]), f"Ranges are {wording.bounds_of_each(lives)}."
    )
    return with_table(page, f"Fatigue life at one stress. {wording.totals(life.data)}", table)


def _strength_display(fit: StaircaseFit) -> Section:
    caption = (
        'For bounds, use method="likelihood".'
        if fit.dixon_mood
        else "Ranges are 90% two-sided likelihood-ratio bounds."
    )
    table = shown_table(staircase_frame(fit, 10, {}).drop(columns=["confidence", "method"]), caption)
    found = staircase.strength_cautions(study_of(fit.test), staircase.Results({fit.method: fit}, {}))
    return Section(
        f"Fatigue strength: {METHODS[fit.method]}. {wording.totals(fit.test)}", blocks=[table, *found]
    )


def _test_display(test: StaircaseTest) -> Section:
    return with_table(fatigue.overview(study_of(test)), "Staircase", shown_table(rows_table(test)))


DISPLAYS: dict[type, Callable[[Any], Section]] = {
    FatigueFit: _curve_display,
    FatigueLife: _life_display,
    StaircaseFit: _strength_display,
    StaircaseTest: _test_display,
}
