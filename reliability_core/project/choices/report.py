"""What goes into the report."""

from functools import partial
from typing import Any

from reliability_core.project.catalogue import PAGES, Page
from reliability_core.project.choice_kinds import Choice, Flag, Option, Structured, Text
from reliability_core.project.logo import checked_logo
from reliability_core.project.study import Study
from reliability_core.project.typed_limits import LONGEST_PASSAGE

from . import accelerated
from .suited import has_plain_lives, is_called_for, own_page


def _is_suggested(page: Page, study: Study) -> bool:
    """The standard analyses, those that the data's columns call for, and those that were worked on."""
    if not page.takes(study):
        return False
    if page.is_worked_on(study):
        return True
    # Someone who has opened no data, and worked on what needs none, wants no analysis of an example.
    if study.is_stand_in and any(not p.uses_data and p.is_worked_on(study) for p in reportable_pages()):
        return False
    # A qualification test's own figures are those of the oven, and would stand before the rate in use.
    if has_plain_lives(study) and accelerated.asks_rate(study) and accelerated.known_slope(study) is not None:
        return page.key == "accelerated"
    return (page.in_report == "standard" and has_plain_lives(study)) or is_called_for(page, study)


def _title(study: Study) -> str:
    """A system alone is not about whichever data set is in use."""
    pages = picked_pages(study)
    if len(pages) == 1 and not pages[0].uses_data:
        return f"{pages[0].title} reliability"
    return f"{subject(study)}: {study.data_set.name}"


def subject(study: Study) -> str:
    return "Life data analysis" if has_plain_lives(study) else f"{own_page(study).title} analysis"


TITLE = Text("report.title", "Title", _title)
AUTHOR = Text("report.author", "Author", "", per_data=False)
NOTES = Text("report.notes", "Notes", "", longest=LONGEST_PASSAGE)
LENGTH = Option(
    "report.length",
    "Length",
    "short",
    help="Short gives each analysis's answer, cautions, chart and figures. Full adds all the rest.",
    per_data=False,
    options={"short": "Short", "full": "Full"},
)
LOGO = Structured("report.logo", "Logo", "", per_data=False, validate=checked_logo)
COMPANY = Text("report.company", "Company", "", per_data=False)
NUMBER = Text("report.number", "Report number", "")
REVISION = Text("report.revision", "Revision", "")
# A report on other data has not been checked or approved because this one has.
SIGNATURES = tuple(
    Text(f"report.{done}", f"{done.title()} by", "") for done in ("prepared", "checked", "approved")
)
DETAILS = Flag(
    "report.details",
    "Supporting charts and tables",
    True,
    help="Without them, each analysis gives only its answer, with the chart and figures behind it.",
)
WORKING = Flag(
    "report.working", "How this was computed", True, help="An appendix of formulas with your numbers in them."
)
INCLUDE = {
    page.key: Flag(f"report.include.{page.key}", page.title, partial(_is_suggested, page))
    for page in PAGES.values()
    if page.in_report != "never"
}
CHOICES: tuple[Choice[Any], ...] = (
    TITLE,
    AUTHOR,
    NOTES,
    LENGTH,
    LOGO,
    COMPANY,
    NUMBER,
    REVISION,
    *SIGNATURES,
    DETAILS,
    WORKING,
    *INCLUDE.values(),
)


def reportable_pages() -> list[Page]:
    return [PAGES[key] for key in INCLUDE]


def picked_pages(study: Study) -> list[Page]:
    return [page for page in reportable_pages() if page.takes(study) and study.get(INCLUDE[page.key])]
