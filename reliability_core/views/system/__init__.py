"""The System page: how reliable a block diagram is, how sure that is, and what to improve or test next."""

from reliability_core.project import Study
from reliability_core.project.choices.system import SYSTEM, stored_design
from reliability_core.views.blocks import Picture, Section
from reliability_core.views.view import View

from .block_figures import Converter
from .block_table import block_frame, with_table
from .diagram.svg import BlockLabel, diagram_svg, part_title, path_text
from .link_table import LinkRow, from_link_rows, link_rows
from .over_time import over_time
from .sections import block_list, cut_sets, improvements, picture, summary
from .solution import ModelKey, Solution, available_models, solve
from .steps import steps

__all__ = [
    "BlockLabel",
    "Converter",
    "LinkRow",
    "ModelKey",
    "Solution",
    "available_models",
    "block_frame",
    "block_list",
    "cut_sets",
    "diagram_svg",
    "from_link_rows",
    "improvements",
    "link_rows",
    "over_time",
    "part_title",
    "path_text",
    "picture",
    "report_sections",
    "solve",
    "steps",
    "stored_design",
    "summary",
    "with_table",
]


def report_sections(study: Study) -> list[Section]:
    """Nothing until the user has made a system of their own."""
    if not study.is_set(SYSTEM):
        return []
    solution = solve(study)
    drawing = Picture("Block diagram", picture(solution, captioned=True))
    lead = summary(solution)
    blocks = [drawing, *lead.blocks, block_list(solution)]
    sections = [Section("System", lead.answer, blocks, role="conclusion")]
    if not solution.problem:
        timed = [over_time(solution, study)] if solution.ages else []
        sections += [improvements(solution), *timed, cut_sets(solution), steps(solution)]
    return sections


VIEW = View(report_sections)
