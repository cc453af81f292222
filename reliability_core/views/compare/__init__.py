"""The Compare models page: is a constant failure rate good enough, and if not, what is?"""

from collections.abc import Callable
from contextlib import suppress

from reliability_core.errors import ReliabilityError
from reliability_core.project import Study
from reliability_core.project.choices.compare import (
    DURATION,
    GOODNESS,
    REPLACED,
    SOURCE,
    STATED,
    STATED_FIGURE,
    TOTAL_TIME,
)
from reliability_core.views.blocks import Caution, Section
from reliability_core.views.view import View

from .families import current_model_note, ranking, ranking_details, selectable_families
from .goodness import goodness
from .grouped import grouped_counts
from .life_test import life_test, spacings
from .side_by_side import side_by_side
from .stated_figure import figure_options, stated_figure
from .steps import steps
from .verdict import has_classes, has_verdict, verdict, verdict_of

__all__ = [
    "current_model_note",
    "figure_options",
    "goodness",
    "grouped_counts",
    "has_classes",
    "has_verdict",
    "life_test",
    "ranking",
    "ranking_details",
    "selectable_families",
    "side_by_side",
    "spacings",
    "stated_figure",
    "steps",
    "verdict",
    "verdict_of",
]


def report_sections(study: Study) -> list[Section]:
    sections = _sections(study, with_details=True)
    with suppress(ReliabilityError):
        sections.append(steps(study))
    return sections


def short_sections(study: Study) -> list[Section]:
    """With no verdict, the ranking is the conclusion."""
    return _sections(study, with_details=not has_verdict(study))


def _sections(study: Study, *, with_details: bool) -> list[Section]:
    """The verdict and the ranking, and any test that the user set up. One that fails gives its reason."""
    compared, failed = with_details and has_verdict(study), study.data.failures > 0
    typed = study.get(SOURCE) == "typed" and study.get(DURATION if study.get(REPLACED) else TOTAL_TIME)
    parts: list[tuple[str, Callable[[Study], Section], object]] = [
        ("Exponential or Weibull", verdict, True),
        ("The two models side by side", side_by_side, compared),
        ("Counts in each class", grouped_counts, compared and has_classes(study)),
        ("All models", ranking, with_details and failed),
        ("Goodness of fit", goodness, failed and study.get(GOODNESS)),
        ("Exponential life test", life_test, typed or study.get(STATED) or not failed),
        ("Test of a stated figure", stated_figure, study.get(STATED_FIGURE) is not None),
    ]
    sections = []
    for title, make, wanted in parts:
        try:
            sections += [make(study)] if wanted else []
        except ReliabilityError as error:
            sections.append(Section(title, blocks=[Caution(str(error))]))
    return sections


VIEW = View(report_sections, short_sections=short_sections)
