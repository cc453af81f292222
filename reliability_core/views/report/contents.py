"""Gathering what a report says, before it is written as HTML or as a workbook."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal, TypeAlias

from reliability_core.errors import ReliabilityError
from reliability_core.project import DataSet, Study
from reliability_core.project.catalogue import HOME, Page
from reliability_core.project.choices.report import (
    AUTHOR,
    COMPANY,
    DETAILS,
    LOGO,
    NOTES,
    NUMBER,
    REVISION,
    SIGNATURES,
    TITLE,
    WORKING,
    picked_pages,
    subject,
)
from reliability_core.project.kinds import LIVES
from reliability_core.project.logo import Logo, read_logo
from reliability_core.views import cautions, reading, refusals, subsets
from reliability_core.views.blocks import Caution, Chart, Pointer, Section
from reliability_core.views.by_page import view_of
from reliability_core.views.labels import labelled
from reliability_core.views.scope import data_sets_under
from reliability_core.views.view import Facts

from . import record

Length: TypeAlias = Literal["short", "full"]

_MOST_READINGS = 5


@dataclass(frozen=True)
class Header:
    """The firm's own. What was not given is empty, and takes no room."""

    logo: Logo | None
    company: str
    references: Facts
    """The report's number and revision."""
    signatures: Facts
    """Prepared, checked and approved, each with a name or none. A report ends on them, with room to sign."""

    @property
    def running(self) -> str:
        """For the foot of every page."""
        said = (self.company, *(f"{name} {words}" for name, words in self.references))
        return " · ".join(words if len(words) <= 45 else f"{words[:44]}…" for words in said if words)


@dataclass(frozen=True)
class Chapter:
    """What one page has to say."""

    page: Page
    sections: Sequence[Section] = ()
    working: Sequence[Section] = ()
    refusal: str = ""
    """Why it has nothing to say of this data."""


@dataclass(frozen=True)
class Conclusion:
    page: Page
    heading: str
    section: Section
    cautions: Sequence[str] = ()


@dataclass(frozen=True)
class Report:
    study: Study
    title: str
    author: str
    notes: str
    written: date
    conclusions: Sequence[Conclusion]
    data_sets: Sequence[DataSet]
    """All that the chapters rest on."""
    data_charts: Sequence[Chart]
    """Of the first data set."""
    chapters: Sequence[Chapter]
    methods: Facts
    length: Length
    """`outline` does the shortening, so the workbook has every table at either length."""
    header: Header

    @property
    def byline(self) -> str:
        day = f"{self.written.day} {self.written:%B %Y}"
        said = (self.author, day, f"Confidence {record.confidence(self.study)}", record.SOFTWARE[1])
        return " · ".join(filter(None, said))

    @property
    def doubts(self) -> list[str]:
        return reading.doubts(self.data_sets)

    @property
    def pooling(self) -> list[str]:
        """Said before any answer that it undermines."""
        said = [caution.text for conclusion in self.conclusions for caution in conclusion.section.leading]
        return [caution.text for caution in cautions.pooling(self.study) if caution.text in said]

    @property
    def cautions(self) -> list[str]:
        """Those that stand above everything."""
        return [*subsets.warnings(self.data_sets), *self.pooling]

    @property
    def open_doubts(self) -> list[Caution]:
        """The doubts about its conclusions that a click or a figure would settle, each said once."""
        found: dict[str, Caution] = {}
        for section in (conclusion.section for conclusion in self.conclusions):
            for caution in (c for c in section.leading if c.remedies or c.asks):
                earlier = found[caution.text].remedies if caution.text in found else ()
                own = (replace(r, label=f"{section.title}: {r.label}") for r in caution.remedies)
                found[caution.text] = replace(caution, page=None, remedies=(*earlier, *own))
        return list(found.values())

    @property
    def defers_readings(self) -> bool:
        """So many that they would crowd the conclusion off page one."""
        return self.length == "short" and len(self.data_sets) > _MOST_READINGS

    @property
    def readings(self) -> list[str]:
        """A line for each data set."""
        if self.defers_readings:
            return [f"It rests on {len(self.data_sets):,} data sets, whose counts are under “The data”."]
        return [f"{data_set.name}. {reading.of_data_set(data_set)}" for data_set in self.data_sets]


def gather(
    study: Study,
    progress: Callable[[float], object] = lambda done: None,
    *,
    length: Length = "full",
    for_workbook: bool = True,
) -> Report:
    """`progress` is given the share done as each analysis starts. A workbook needs all, at either length."""
    pages = picked_pages(study)
    chapters = []
    for index, page in enumerate(pages):
        progress(index / len(pages))
        chapters.append(_chapter(study, page, length, for_workbook))
    if length == "short":
        # Page one goes to the analysis that takes apart what the others wrongly pool.
        apart = {caution.page for caution in cautions.pooling(study)}
        chapters.sort(key=lambda chapter: bool(chapter.refusal) or chapter.page.key not in apart)
    data_sets = data_sets_of(study)
    return Report(
        study,
        study.get(TITLE).strip() or subject(study),
        study.get(AUTHOR).strip(),
        study.get(NOTES).strip(),
        date.today(),
        _conclusions(study, chapters),
        data_sets,
        _data_charts(study)
        if study.data_set in data_sets[:1] and study.get(DETAILS) and length == "full"
        else [],
        chapters,
        record.methods(study, [view_of(page.key) for page in pages]),
        length,
        _header(study),
    )


def _header(study: Study) -> Header:
    references = [(choice.label, study.get(choice).strip()) for choice in (NUMBER, REVISION)]
    signatures = [(choice.label, study.get(choice).strip()) for choice in SIGNATURES]
    logo, company = read_logo(study.get(LOGO)), study.get(COMPANY).strip()
    # A firm's report has lines to sign, even where no one is named yet.
    is_signed = logo or company or any(words for _, words in (*references, *signatures))
    return Header(logo, company, [fact for fact in references if fact[1]], signatures if is_signed else [])


def _chapter(study: Study, page: Page, length: Length, for_workbook: bool) -> Chapter:
    view = view_of(page.key)
    sections_of = view.report_sections
    if length == "short" and not for_workbook and view.short_sections:
        sections_of = view.short_sections
    try:
        sections = sections_of(study)
    except ReliabilityError as error:
        return Chapter(page, refusal=refusals.explained(study, error))
    if not sections:
        return Chapter(page, refusal="Nothing to report. Its page says what this analysis needs.")
    sections = [_with_own_labels(study, section) for section in sections]
    shown = [section for section in sections if section.role != "working"]
    if length == "full" and not study.get(DETAILS):
        shown = [section for section in shown if section.role == "conclusion"] or shown[:1]
    working = [section for section in sections if section.role == "working" and study.get(WORKING)]
    return Chapter(page, shown, working)


def _with_own_labels(study: Study, section: Section) -> Section:
    blocks = [labelled(study, block) if isinstance(block, Chart) else block for block in section.blocks]
    return replace(section, blocks=blocks)


def _conclusions(study: Study, chapters: Sequence[Chapter]) -> list[Conclusion]:
    """Each with its cautions, since many readers stop there. No caution is said twice."""
    conclusions, said = [], {caution.text for caution in cautions.pooling(study)}
    for chapter in chapters:
        page = chapter.page
        if chapter.refusal:
            conclusions.append(Conclusion(page, page.title, Section(page.title, chapter.refusal, (), "open")))
        answered = [section for section in chapter.sections if section.answer]
        leading = [section for section in answered if section.role == "conclusion"] or answered[:1]
        for section in leading:
            new = [text for text in dict.fromkeys(_cautions(study, section)) if text not in said]
            said.update(new)
            conclusions.append(
                Conclusion(page, page.title if section is leading[0] else section.title, section, new)
            )
    return conclusions


def _cautions(study: Study, section: Section) -> list[str]:
    pooled = cautions.other_pages(study)
    return [
        # The pointer's last sentence is an invitation to click.
        block.text if isinstance(block, Caution) else block.text.rpartition(". ")[0] + "."
        for block in (*section.leading, *section.rest)
        if isinstance(block, Caution) or (isinstance(block, Pointer) and block in pooled)
    ]


def _data_charts(study: Study) -> list[Chart]:
    if study.data_set.kind is not LIVES:
        return []  # Its own chapter draws it.
    blocks = (block for section in view_of(HOME.key).report_sections(study) for block in section.blocks)
    return [labelled(study, block) for block in blocks if isinstance(block, Chart)]


def data_sets_of(study: Study) -> list[DataSet]:
    return data_sets_under(picked_pages(study), study)
