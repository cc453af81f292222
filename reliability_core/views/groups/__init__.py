"""The Groups page: does one supplier, batch or design last longer than another?"""

from reliability_core.project import Study
from reliability_core.project.choices.groups import DATA_SETS, from_column
from reliability_core.views.blocks import Note, Section
from reliability_core.views.view import View

from .details import contours, lives, pairs, supporting_tests
from .steps import steps
from .summary import summary, summary_of

__all__ = ["contours", "lives", "pairs", "steps", "summary", "summary_of", "supporting_tests"]


def report_sections(study: Study) -> list[Section]:
    """Data sets that merely happen to be open together are no comparison until the user makes one."""
    if not (from_column(study) or study.is_set(DATA_SETS)):
        return []
    parts = [part(study) for part in (summary, lives, pairs, contours, supporting_tests, steps)]
    return [part for part in parts if not all(isinstance(block, Note) for block in part.blocks)]


VIEW = View(report_sections)
