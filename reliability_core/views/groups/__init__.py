"""The Groups page: does one supplier, batch or design last longer than another?"""

from reliability_core.project import Study
from reliability_core.project.choices.groups import DATA_SETS, from_column, is_fleet
from reliability_core.views.blocks import Note, Section
from reliability_core.views.view import View

from .details import contours, lives, pairs, supporting_tests
from .every_group import every_group, shape_assumed_for
from .ranking import ranking, ranking_steps
from .steps import steps
from .summary import summary, summary_of

__all__ = [
    "contours",
    "every_group",
    "lives",
    "pairs",
    "ranking",
    "ranking_steps",
    "shape_assumed_for",
    "steps",
    "summary",
    "summary_of",
    "supporting_tests",
]


def report_sections(study: Study) -> list[Section]:
    """Data sets that merely happen to be open together are no comparison until the user makes one."""
    if not (from_column(study) or study.is_set(DATA_SETS)):
        return []
    if is_fleet(study):
        return [ranking(study), every_group(study), ranking_steps(study)]
    parts = [part(study) for part in (summary, lives, pairs, contours, supporting_tests, steps)]
    if from_column(study):
        parts.insert(-1, every_group(study))
    return [part for part in parts if not all(isinstance(block, Note) for block in part.blocks)]


VIEW = View(report_sections)
