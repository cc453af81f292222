"""The Accelerated life page: the life at use stress, from tests at higher ones."""

from reliability_core.project import Study
from reliability_core.project.choices.accelerated import asks_rate, has_stress
from reliability_core.project.choices.accelerated_form import form_of
from reliability_core.views.blocks import Caution, Section
from reliability_core.views.view import View

from . import qualification
from .details import at_use, checks, factors, life_stress
from .steps import steps
from .summary import leading_cautions, model_cautions, summary, summary_of

__all__ = [
    "at_use",
    "borrowed_cautions",
    "checks",
    "factors",
    "life_stress",
    "model_cautions",
    "qualification",
    "steps",
    "summary",
    "summary_of",
]


def report_sections(study: Study) -> list[Section]:
    if view := _other_view(study):
        return view.report_sections(study)
    if not has_stress(study):
        return []
    if asks_rate(study):
        return qualification.report_sections(study)
    return [part(study) for part in (summary, at_use, life_stress, factors, checks, steps)]


def borrowed_cautions(study: Study) -> list[Caution]:
    """For a page that takes the life at use."""
    return qualification.model_cautions(study) if asks_rate(study) else leading_cautions(study)


def _other_view(study: Study) -> View | None:
    """Each is imported on first use, so that start-up is short."""
    if form_of(study) == "several":
        from reliability_core.views import several_stresses

        return several_stresses.VIEW
    if form_of(study) == "steps":
        from reliability_core.views import step_stress

        return step_stress.VIEW
    return None


VIEW = View(
    report_sections,
    lambda study: view.methods(study) if (view := _other_view(study)) else [],
    lambda study: view.workbook_only(study) if (view := _other_view(study)) else (),
)
