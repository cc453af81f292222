"""Figures at the use condition, and the acceleration factor of each cell."""

from typing import Any

import numpy as np
import pandas as pd

from reliability_core.inference.accelerated.cells import condition_in
from reliability_core.life import formatting
from reliability_core.project import Study
from reliability_core.project.choices.several_stresses import USE_TIME
from reliability_core.views import wording
from reliability_core.views.blocks import Figures, ResultTable, Section
from reliability_core.views.cells import estimate_cells

from .answer import Answer, answer_of, title_of


def at_use(study: Study) -> Section:
    answer, unit, time = answer_of(study), study.unit, study.get(USE_TIME)
    use, at = answer.at_use, f"{formatting.typed(time)} {unit}"
    reliability, rate = use.reliability(time, **study.bounds), use.hazard(time, **study.bounds_on_failure)
    figures = [
        wording.figure(f"Reliability at {at}", reliability, formatting.percent),
        wording.figure(f"Failure rate then ({formatting.per(unit)})", rate),
        wording.figure(f"{answer.life_name} ({unit})", answer.life, digits=3),
        wording.figure(f"Median life ({unit})", use.b_life(50, **study.bounds), digits=3),
        wording.figure(f"Mean life, MTTF ({unit})", use.mean_life(**study.bounds), digits=3),
    ]
    share = wording.with_bounds(reliability, write=formatting.percent)
    return Section(
        "At the use condition",
        f"At {answer.words}, the reliability at {at} is {share}.",
        [Figures(figures, f"Ranges are {wording.bounds_in_full(reliability)}.")],
    )


def factors(study: Study) -> Section:
    answer, title = answer_of(study), "Acceleration factors"
    model, rows, found = answer.model, [], []
    tested = [
        (cell.condition, {"Units": cell.data.units, "Failed": cell.data.failures}) for cell in model.cells
    ]
    for condition, counts in tested or [(condition, {}) for condition in _some_conditions(answer)]:
        found.append(factor := model.acceleration_factor(condition, use=answer.use, **study.bounds))
        row = condition_cells(answer, condition) | counts | {"Acceleration factor": factor.value}
        if len(model.regression.slopes):
            row |= estimate_cells("Acceleration factor", factor)
        if model.data.failures:
            row[f"{answer.life_name} ({study.unit})"] = answer.life_under(model, condition)
        rows.append(row)
    each = "each condition tested" if tested else "five of the conditions tested, mildest to harshest"
    caption = f"How many times as long a unit lasts at {answer.words} as at {each}."
    if len(model.regression.slopes):
        caption += f" Ranges are {wording.bounds_in_full(*found)}."
    return Section(title, blocks=[ResultTable(title, pd.DataFrame(rows), caption, digits=3)])


def condition_cells(answer: Answer, condition: dict[str, Any]) -> dict[str, Any]:
    """As text, so that a table's rounding leaves a stress as it was given."""
    return {
        title_of(factor): formatting.number(condition[name], 6) if factor.relation else condition[name]
        for name, factor in answer.model.design.factors.items()
    }


def _some_conditions(answer: Answer) -> list[dict[str, Any]]:
    order = np.argsort(answer.model.log_factors(answer.use))
    return [
        condition_in(answer.model.table, row) for row in order[np.linspace(0, len(order) - 1, 5, dtype=int)]
    ]
