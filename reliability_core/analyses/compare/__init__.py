"""The Compare models page: is a constant failure rate good enough, and if not, what is?"""

from collections.abc import Callable
from contextlib import suppress

from ...errors import FitError
from ...project import Study
from ..blocks import Section
from .choices import GOODNESS, SOURCE, STATED, STATED_FIGURE
from .families import adoptable, adoption_note, ranking, ranking_details
from .goodness import goodness
from .grouped import grouped_counts, has_classes
from .life_test import life_test, spacings
from .side_by_side import side_by_side
from .stated_figure import figure_options, stated_figure
from .steps import steps
from .verdict import has_verdict, verdict

__all__ = [
    "adoptable",
    "adoption_note",
    "figure_options",
    "goodness",
    "grouped_counts",
    "has_classes",
    "has_verdict",
    "life_test",
    "ranking",
    "ranking_details",
    "side_by_side",
    "spacings",
    "stated_figure",
    "steps",
    "verdict",
]


def report_sections(study: Study) -> list[Section]:
    """The verdict and the ranking, where the data gives them, and any test that the user set up."""
    wanted: dict[Callable[[Study], Section], bool] = {
        verdict: True,
        side_by_side: True,
        grouped_counts: has_classes(study),
        ranking: True,
        goodness: study.get(GOODNESS),
        life_test: study.get(STATED) is not None or (study.is_set(SOURCE) and study.get(SOURCE) == "typed"),
        stated_figure: study.get(STATED_FIGURE) is not None,
        steps: True,
    }
    sections = []
    for make in filter(wanted.get, wanted):
        with suppress(FitError):
            sections.append(make(study))
    return sections
