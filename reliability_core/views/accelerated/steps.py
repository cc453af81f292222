"""How the life at use stress was reached, with the user's own numbers."""

import numpy as np

from reliability_core.inference.accelerated.model import AcceleratedFit
from reliability_core.life.formatting import latex, latex_from_log
from reliability_core.project import Study
from reliability_core.project.choices.accelerated import STRESS, accelerated_fit
from reliability_core.views.at_stress import SYMBOLS, AtStress
from reliability_core.views.blocks import Section, Step, working


def steps(study: Study) -> Section:
    model = accelerated_fit(study)
    at = AtStress(study, model, STRESS)
    found = [at.relation_step(), Step("Fit all the levels together", _how_fitted(model), at.fitted_values())]
    if model.data.failures:
        found.append(at.life_step())
    return working(*found, factor_step(model, at.x), at.bounds_step())


def _how_fitted(model: AcceleratedFit) -> str:
    if model.relation.slope_name in model.fixed:
        label = model.relation.slope_label
        return f"With the {label} known, each time is carried to use stress and fitted there."
    return (
        "One likelihood takes in every unit at its own stress: a density for a failure, a probability for an "
        "interval, and a reliability for a unit still running. So a level with no failure counts too."
    )


def factor_step(model: AcceleratedFit, use: float) -> Step:
    """`use` is the relation's x there."""
    harshest, which = float(np.min(model.x)), " For the harshest level:" if np.ptp(model.x) else ""
    return Step(
        "Acceleration factor",
        f"The ratio of any B-life at use stress to the same one on test.{which}",
        [
            rf"e^{{{SYMBOLS[model.relation.name]}\,(x_\text{{use}} - x_\text{{test}})}} = "
            rf"e^{{{latex(model.slope)} \times ({latex(use, 6)} - ({latex(harshest, 6)}))}} = "
            + latex_from_log(model.slope * (use - harshest))
        ],
    )
