"""The Accelerated life page for several stresses: the life at a use condition, and what it depends on."""

from reliability_core.project import Study
from reliability_core.project.choices.several_stresses import applies
from reliability_core.views.blocks import Section
from reliability_core.views.view import View

from .checks import checks
from .details import at_use, factors
from .doubts import cautions_of_fit, model_cautions, unsettled
from .effects import effects
from .steps import methods, steps
from .summary import summary, summary_of

__all__ = [
    "at_use",
    "cautions_of_fit",
    "checks",
    "effects",
    "factors",
    "model_cautions",
    "steps",
    "summary",
    "summary_of",
    "unsettled",
]


def report_sections(study: Study) -> list[Section]:
    if not applies(study):
        return []
    return [part(study) for part in (summary, effects, at_use, factors, checks, steps)]


VIEW = View(report_sections, methods)
