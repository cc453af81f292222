"""The report's tables as one workbook, unrounded and with every row."""

from collections.abc import Iterator
from itertools import count

import pandas as pd

from reliability_core.reading.export import workbook_bytes
from reliability_core.views.blocks import ResultTable
from reliability_core.views.by_page import view_of
from reliability_core.views.rows import rows_table

from . import record
from .contents import Report

_SHEET_ROWS = 1_000_000


def report_workbook(report: Report) -> bytes:
    """A summary, which lists the sheets, then a sheet for each table."""
    summary = list(_summary(report))
    sheets: dict[str, pd.DataFrame] = {}
    numbers = count(1)
    for subject, table in _tables(report):
        for start in range(0, max(1, len(table.frame)), _SHEET_ROWS):
            # Numbered, since a sheet's name is cut to 31 characters.
            number = next(numbers)
            sheets[f"{number} {table.title}"] = table.frame.iloc[start : start + _SHEET_ROWS].reset_index(
                drop=True
            )
            summary.append((f"Sheet {number}", f"{subject}: {table.title}. {table.caption}".strip()))
    return workbook_bytes({"Summary": pd.DataFrame(summary, columns=["Report", report.title]), **sheets})


def _summary(report: Report) -> Iterator[tuple[str, str]]:
    yield from (("The reading is in doubt", doubt) for doubt in report.doubts)
    yield from (("Caution", text) for text in report.cautions)
    header = report.header
    heading = [("Author", report.author), ("Date", report.written.isoformat()), ("Notes", report.notes)]
    heading += [("Company", header.company), *header.references, *header.signatures]
    yield from ((name, value) for name, value in heading if value)
    yield from (("Reading", line) for line in report.readings)
    for conclusion in report.conclusions:
        yield conclusion.heading, conclusion.section.answer
        yield from (("Caution", text) for text in conclusion.cautions)
    for data_set in report.data_sets:
        for name, value in record.origin(data_set):
            yield from ((name, line) for line in value.split("\n"))
    yield from report.methods
    yield record.SOFTWARE


def _tables(report: Report) -> Iterator[tuple[str, ResultTable]]:
    for chapter in report.chapters:
        blocks = [block for section in (*chapter.sections, *chapter.working) for block in section.blocks]
        extra = () if chapter.refusal else view_of(chapter.page.key).workbook_only(report.study)
        blocks = [*record.estimates(blocks), *extra, *blocks]
        tables = [block for block in blocks if isinstance(block, ResultTable)]
        for index, table in enumerate(tables):
            if not any(table.frame.equals(earlier.frame) for earlier in tables[:index]):
                yield chapter.page.title, table
    for data_set in report.data_sets:
        for table in (
            ResultTable("Data", rows_table(data_set.data)),
            *record.counts(data_set.data),
            *record.left_out(data_set.data),
        ):
            yield data_set.name, table
