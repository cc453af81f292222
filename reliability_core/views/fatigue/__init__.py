"""The Fatigue page: an S-N curve with its design curve, or the strength from a staircase."""

from collections.abc import Callable

from reliability_core.inference.fatigue.curve import MODELS
from reliability_core.project import Study
from reliability_core.project.choices import fatigue as choices
from reliability_core.project.kinds import STAIRCASE
from reliability_core.views.blocks import Section
from reliability_core.views.view import Facts, View

from . import staircase, up_and_down
from .checks import checks
from .design import titled
from .details import design_table, each_series, life_at_stress, life_of
from .doubts import curve_cautions, model_cautions
from .models import comparison
from .s_n_curve import curve_summary, specimens_chart, summary_of
from .staircase import overview
from .steps import curve_steps

__all__ = [
    "checks",
    "comparison",
    "curve_cautions",
    "design_table",
    "each_series",
    "life_at_stress",
    "life_of",
    "model_cautions",
    "overview",
    "specimens_chart",
    "staircase",
    "steps",
    "summary",
    "summary_of",
    "titled",
    "up_and_down",
]


def summary(study: Study) -> Section:
    return staircase.summary(study) if study.data_set.kind is STAIRCASE else curve_summary(study)


def steps(study: Study) -> Section:
    return up_and_down.steps(study) if study.data_set.kind is STAIRCASE else curve_steps(study)


def report_sections(study: Study) -> list[Section]:
    parts: list[Callable[[Study], Section]]
    if study.data_set.kind is STAIRCASE:
        parts = [up_and_down.both_methods, up_and_down.levels, up_and_down.order]
    elif choices.is_in_use(study):
        parts = [life_at_stress] * (not choices.stress_is_guessed(study))
        parts += [design_table, *[each_series] * bool(choices.all_series(study)), comparison, checks]
    else:
        return []
    return [part(study) for part in (summary, *parts, steps)]


def _methods(study: Study) -> Facts:
    name = choices.design_name(study)
    if study.data_set.kind is STAIRCASE:
        words = (
            f"A normal strength, by Dixon–Mood and by maximum likelihood. {name} is the likelihood's bound."
        )
        return [("Staircase", words)]
    if not choices.is_in_use(study):
        return []
    words = (
        f"{MODELS[study.get(choices.MODEL)]}, by maximum likelihood, with runouts as suspensions. The {name} "
        "curve is a one-sided lower bound, point by point."
    )
    return [("S-N curve", words)]


VIEW = View(report_sections, _methods)
