"""The Accelerated life page: the life at use stress, from tests at higher ones."""

from reliability_core.project import Study
from reliability_core.project.choices.accelerated import asks_rate, has_stress
from reliability_core.views.blocks import Section
from reliability_core.views.view import View

from . import qualification
from .details import at_use, checks, factors, life_stress
from .steps import steps
from .summary import model_cautions, summary, summary_of

__all__ = ["at_use", "checks", "factors", "life_stress", "model_cautions", "steps", "summary", "summary_of"]


def report_sections(study: Study) -> list[Section]:
    if not has_stress(study):
        return []
    if asks_rate(study):
        return qualification.report_sections(study)
    return [part(study) for part in (summary, at_use, life_stress, factors, checks, steps)]


VIEW = View(report_sections)
