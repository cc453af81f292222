"""The one description of a report's body, in reading order. Every format writes these parts and no others.

Above them stand the report's `header`, `title`, `byline`, `readings`, `doubts` and `cautions`, and below
them the header's `signatures`.
"""

from collections.abc import Iterator
from dataclasses import replace

from reliability_core.project.catalogue import HOME
from reliability_core.views import table_html
from reliability_core.views.blocks import Caution, Pointer, ResultTable, Section

from . import record
from .contents import Chapter, Report
from .parts import Answer, FactList, Item, OwnText, Part, Subheading
from .short import short_analyses, short_data
from .tables import for_paper


def outline(report: Report) -> list[Part]:
    notes = Part("notes", "Notes", [OwnText(report.notes)] if report.notes else [])
    methods = Part("methods", "Methods", [FactList([*report.methods, record.SOFTWARE])])
    if report.length == "short":
        analyses = short_analyses(report)
        parts = [*analyses[:1], Part(HOME.key, "The data", short_data(report)), *analyses[1:], notes, methods]
    else:
        body = [Part(HOME.key, "The data", list(_data(report))), *map(_chapter, report.chapters), methods]
        body = [part for part in body if part.items]
        parts = [
            Part("conclusions", "Conclusions", report.conclusions),
            notes,
            *(replace(part, heading=f"{number}. {part.heading}") for number, part in enumerate(body, 1)),
            Part("working", "Appendix: how this was computed", list(_working(report))),
        ]
    return [part for part in parts if part.items]


def _data(report: Report) -> Iterator[Item]:
    for data_set in report.data_sets:
        if len(report.data_sets) > 1:
            yield Subheading(data_set.name)
        yield FactList(record.origin(data_set))
        for table in record.counts(data_set.data):
            yield from for_paper(table)
        for table in record.left_out(data_set.data):
            yield from for_paper(table, table_html.MOST_ROWS)
        if data_set is report.data_sets[0]:
            yield from report.data_charts


def _chapter(chapter: Chapter) -> Part:
    items: list[Item] = [Caution(chapter.refusal)] if chapter.refusal else []
    for section in chapter.sections:
        if section.title != chapter.page.title:
            items.append(Subheading(section.title))
        items += _section(section)
    return Part(chapter.page.key, chapter.page.title, items)


def _working(report: Report) -> Iterator[Item]:
    for chapter in report.chapters:
        if chapter.working:
            yield Subheading(chapter.page.title)
        for section in chapter.working:
            yield from _section(section)


def _section(section: Section) -> Iterator[Item]:
    if section.answer:
        yield Answer(section.answer, section.verdict)
    for block in (*section.leading, *section.rest):
        if isinstance(block, ResultTable):
            yield from for_paper(block)
        elif not isinstance(block, Pointer):
            yield block
