"""The Accelerated life page for a test whose stress was changed in steps."""

from reliability_core.project import Study
from reliability_core.project.choices.step_stress import applies
from reliability_core.views.blocks import Section
from reliability_core.views.view import Facts, View

from .details import at_use, other_models, paper_chart, step_by_step, steps
from .profiles import overview, profile_chart, step_frame
from .summary import model_cautions, on_the_fit, summary

__all__ = [
    "at_use",
    "model_cautions",
    "on_the_fit",
    "other_models",
    "overview",
    "paper_chart",
    "profile_chart",
    "step_by_step",
    "step_frame",
    "steps",
    "summary",
]


def report_sections(study: Study) -> list[Section]:
    if not applies(study):
        return []
    return [part(study) for part in (summary, other_models, at_use, step_by_step, steps)]


def _methods(study: Study) -> Facts:
    text = "Cumulative exposure, by maximum likelihood. A change of stress does no harm of its own."
    return [("Step stress", text)] if applies(study) else []


VIEW = View(report_sections, _methods)
