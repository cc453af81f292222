"""Figures at use stress, the life–stress plot, acceleration factors and the checks on the model."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from reliability_core.errors import FitError
from reliability_core.inference.accelerated.checking import levels_of
from reliability_core.inference.accelerated.model import AcceleratedFit
from reliability_core.inference.groups.comparison import fit_group
from reliability_core.life import formatting
from reliability_core.numerics.arrays import Floats
from reliability_core.project import Study
from reliability_core.project.choices.accelerated import (
    STRESS,
    USE,
    USE_TIME,
    accelerated_fit,
    life_at_use,
    stress_title,
    stress_unit,
    use_words,
)
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.views import wording
from reliability_core.views.at_stress import AtStress
from reliability_core.views.blocks import Chart, Note, ResultTable, Section, SectionBlock
from reliability_core.views.cells import estimate_cells
from reliability_core.views.charts.life_stress import StressAxis, life_stress_chart, residual_chart
from reliability_core.views.stress_plots import residual_paper

from .summary import tests_of

_NO_FAILURE = "With no failure there is no fitted line, only the lower bounds."


def at_use(study: Study) -> Section:
    return AtStress(study, accelerated_fit(study), STRESS).at_time(study.get(USE_TIME))


def life_stress(study: Study) -> Section:
    model, percent, title = accelerated_fit(study), study.get(PERCENT), "Life–stress plot"
    if not model.data.failures:
        return Section(title, blocks=[Note(_NO_FAILURE)])

    def line(share: float) -> Callable[[Floats], Floats]:
        offset = model.spread * model.family.standard.quantile(share / 100)
        return lambda stress: np.exp(
            np.clip(model.centres(model.relation.x(stress, stress_unit(study))) + offset, -600, 600)
        )

    name = f"{formatting.b_name(percent)} life"
    figure = life_stress_chart(
        model.data,
        _axis(study, model, study.get(USE)),
        study.unit,
        {"Median life": line(50)} | ({} if percent == 50 else {name: line(percent)}),
        use=study.get(USE),
        life=life_at_use(study).b_life(percent, **study.bounds),
        life_name=f"{name} at {use_words(study)}",
    )
    caption = f"The stresses are spaced so that the {model.relation.label} relation is a straight line."
    return Section(title, blocks=[Chart("accelerated.life_stress", title, figure, caption)])


def factors(study: Study) -> Section:
    model, unit, percent = accelerated_fit(study), stress_unit(study), study.get(PERCENT)
    assert model.data.stress is not None
    levels = levels_of(model.data)
    rows, found = [], []
    for stress in (
        levels or np.quantile(model.data.stress, [0, 0.25, 0.5, 0.75, 1], method="nearest").tolist()
    ):
        found.append(model.acceleration_factor(stress, use=study.get(USE), unit=unit, **study.bounds))
        row: dict[str, Any] = {stress_title(study): stress}
        if levels:
            row |= {"Units": levels[stress].units, "Failed": levels[stress].failures}
        row["Acceleration factor"] = found[-1].value
        if found[-1].method != "fixed":
            row |= estimate_cells("Acceleration factor", found[-1])
        if model.data.failures:
            life = model.at(stress, unit=unit).distribution.quantile(percent / 100)
            row[f"{formatting.b_name(percent)} life ({study.unit})"] = life
        rows.append(row)
    caption = f"How many times as long a unit lasts at {use_words(study)} as at each level."
    if found[0].method != "fixed":
        caption += f" Ranges are {wording.bounds_in_full(*found)}."
    return Section(
        "Acceleration factors", blocks=[ResultTable("Acceleration factors", pd.DataFrame(rows), caption)]
    )


def checks(study: Study) -> Section:
    model, title = accelerated_fit(study), "Checks on the model"
    if not model.data.failures:
        return Section(title, blocks=[Note(_NO_FAILURE)])
    residuals = model.residuals()
    paper = residual_paper(study, model, residuals)
    blocks: list[SectionBlock] = [
        Chart(
            "accelerated.residuals", "Residuals of all levels together", paper, "They should follow the line."
        ),
        Chart(
            "accelerated.residuals_by_stress",
            "Residuals by stress",
            residual_chart(residuals, _axis(study, model)),
            "They should show no trend. Where units are still running, the longest lives are unseen.",
        ),
    ]
    return Section(title, _test_sentences(study, model), blocks + _own_fits(study, model))


def _test_sentences(study: Study, model: AcceleratedFit) -> str:
    (shape, line), spread = tests_of(study, model), model.family.spread_parameter
    said = []
    for test, claim in (
        (shape, f"one {spread} at every level"),
        (line, f"this {model.relation.label} relation"),
    ):
        if test is not None:
            verdict = "speaks against" if test.p_value < study.significance else "is consistent with"
            figures = (
                f"χ² = {formatting.number(test.statistic)} on "
                f"{formatting.counted(test.degrees_of_freedom, 'degree')} of freedom, "
                f"{formatting.p_value(test.p_value, study.significance)}"
            )
            said.append(f"The data {verdict} {claim} (likelihood ratio: {figures}).")
    if shape is None and spread and spread not in model.fixed:
        said.append(f"One {spread} cannot be tested: that takes two levels, each with a fit of its own.")
    if line is None:
        said.append("The relation cannot be tested: too few separate levels have failures.")
    return " ".join(said)


def _own_fits(study: Study, model: AcceleratedFit) -> list[SectionBlock]:
    rows, family, unit = [], model.family, stress_unit(study)
    for stress, data in levels_of(model.data).items():
        with suppress(FitError):
            own = fit_group(data, family.name, None)
            row: dict[str, Any] = {stress_title(study): stress, "Failed": data.failures}
            if name := family.spread_parameter:
                row |= estimate_cells(f"Own {name}", own.parameter(name, confidence=study.confidence))
            row[f"Own median ({study.unit})"] = own.distribution.median
            row[f"Model's median ({study.unit})"] = model.at(stress, unit=unit).distribution.median
            rows.append(row)
    caption = f"Bounds are {formatting.level(study.confidence)} two-sided." if family.spread_parameter else ""
    return [ResultTable("Each level fitted on its own", pd.DataFrame(rows), caption)] if rows else []


def _axis(study: Study, model: AcceleratedFit, *first: float) -> StressAxis:
    assert model.data.stress is not None
    levels = list(levels_of(model.data))
    if not levels:
        low, high = float(model.data.stress.min()), float(model.data.stress.max())
        levels = [low, high, *(float(f"{s:.3g}") for s in np.linspace(low, high, 7)[1:-1])]
    unit = stress_unit(study)
    return StressAxis(stress_title(study), lambda stress: -model.relation.x(stress, unit), [*first, *levels])
