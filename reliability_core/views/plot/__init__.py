"""The Weibull plot page: the data set's model on its probability paper."""

from reliability_core.project import Study
from reliability_core.project.choices.current_model import REQUIRED_LIFE, current_fit
from reliability_core.project.choices.usage import in_usage
from reliability_core.views.blocks import Section
from reliability_core.views.view import View

from .calculator import calculator, requirement
from .curves import curves
from .methods import methods
from .other_tools import other_tools
from .ranks import rank_table
from .steps import steps
from .summary import summary, summary_of
from .usage import usage_methods, usage_steps, usage_summary, usage_summary_of

__all__ = [
    "calculator",
    "curves",
    "other_tools",
    "rank_table",
    "requirement",
    "steps",
    "summary",
    "summary_of",
    "usage_steps",
    "usage_summary",
    "usage_summary_of",
]


def short_sections(study: Study) -> list[Section]:
    stated = [] if study.get(REQUIRED_LIFE) is None else [requirement(study)]
    return [usage_summary(study) if in_usage(study) else summary(study), *stated]


def report_sections(study: Study) -> list[Section]:
    conclusions = short_sections(study)
    if in_usage(study):
        return [*conclusions, usage_steps(study)]
    details = [other_tools(study)] if current_fit(study).has_estimate else []
    return [*conclusions, calculator(study), *details, steps(study)]


VIEW = View(
    report_sections,
    methods=lambda study: usage_methods(study) if in_usage(study) else methods(study),
    workbook_only=lambda study: () if in_usage(study) else rank_table(study).blocks,
    short_sections=short_sections,
)
