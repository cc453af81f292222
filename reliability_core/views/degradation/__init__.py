"""The Degradation page: when will readings that drift reach the threshold?"""

from reliability_core.inference.degradation.model import METHODS
from reliability_core.project import Study
from reliability_core.project.choices.degradation import has_stresses, life_in_use, readings_of
from reliability_core.views.blocks import Section
from reliability_core.views.view import Facts, View

from .charts import paths_chart, readings_chart
from .checks import random_slope_check, stresses
from .doubts import model_cautions, on_the_shape, on_the_specimens, on_the_stress
from .life import life, requirement
from .path_choice import path_choice
from .phrases import totals
from .specimens import line_words, readings_frame, specimens
from .steps import steps
from .summary import overview, summary, without_a_model

__all__ = [
    "life",
    "line_words",
    "model_cautions",
    "on_the_shape",
    "on_the_specimens",
    "on_the_stress",
    "overview",
    "path_choice",
    "paths_chart",
    "random_slope_check",
    "readings_chart",
    "readings_frame",
    "requirement",
    "specimens",
    "steps",
    "stresses",
    "summary",
    "totals",
    "without_a_model",
]


def report_sections(study: Study) -> list[Section]:
    found = [summary(study), requirement(study), life(study), path_choice(study)]
    if has_stresses(study):
        found.append(stresses(study))
    elif readings_of(study).has_paths:
        found.append(random_slope_check(study))
    return [*filter(None, found), specimens(study), steps(study)]


def _methods(study: Study) -> Facts:
    model = life_in_use(study)
    relation = f", with the {model.relation.label} relation" if model.relation else ""
    family = f" ({model.family.label})" * (model.method == "pseudo_times")
    return [
        ("Degradation path", f"{line_words(model)}. The bounds take it as right."),
        ("Life from degradation", f"By {METHODS[model.method]}{family}{relation}, by maximum likelihood."),
    ]


VIEW = View(report_sections, _methods)
