"""The report's description, written part by part into a Word document."""

import io
from collections import Counter
from datetime import UTC, datetime

from docx.document import Document
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.shared import Pt
from docx.text.paragraph import Paragraph

from reliability_core.views.blocks import Caution, Chart, Figures, Note, Picture, ResultTable, Step
from reliability_core.views.charts.standalone import axis_title
from reliability_core.views.charts.static import Image, chart_png, diagram_png
from reliability_core.views.report.contents import Conclusion, Header, Report
from reliability_core.views.report.outline import outline
from reliability_core.views.report.parts import Answer, FactList, Item, OwnText, Subheading
from reliability_core.views.report.record import SOFTWARE
from reliability_core.views.report.short import PICTURE_HEIGHT

from . import tables
from .equations import equation_lines
from .styles import WIDTH, new_document
from .text import add_field, add_picture, clean, fill, pixels, write

_TALLEST = 780
_LONGEST_PROPERTY = 255
_LONGEST_IN_FOOTER = 90


def report_docx(report: Report) -> bytes:
    document = new_document()
    _describe(document, report)
    _add_header(document, report.header)
    _add_footer(document, report.title)
    body = _Body(document, PICTURE_HEIGHT if report.length == "short" else _TALLEST)
    body.say("Title", report.title)
    for line in (report.byline, *report.readings):
        body.say("Byline", line)
    for doubt in report.doubts:
        body.say("Caution", doubt, lead="The reading is in doubt: ")
    for text in report.cautions:
        body.add(Caution(text))
    for part in outline(report):
        body.say("Heading 1", part.heading)
        for item in part.items:
            body.add(item)
    if report.header.signatures:
        body.say("Table End").paragraph_format.space_after = Pt(12)
        tables.add_signatures(document, report.header.signatures)
        body.say("Table End")
    document.save(file := io.BytesIO())
    return file.getvalue()


class _Body:
    def __init__(self, document: Document, tallest_picture: float) -> None:
        self._document, self._tallest_picture = document, tallest_picture
        self._numbered: Counter[str] = Counter()

    def say(self, style: str, text: str = "", *, lead: str = "") -> Paragraph:
        return write(self._document.add_paragraph(), style, text, lead=lead)

    def add(self, item: Item) -> None:
        match item:
            case Subheading():
                self.say("Heading 2", item.text)
            case Conclusion():
                self.add(Subheading(item.heading))
                self.add(Answer(item.section.answer, item.section.verdict))
                for text in item.cautions:
                    self.add(Caution(text))
            case Answer():
                self.say(f"Answer {(item.verdict or '').title()}", item.text)
            case Caution():
                self.say("Caution", item.text, lead="Caution: ")
            case OwnText():
                self.say("Normal", item.text)
            case Note():
                paragraph = self.say("Remark" if item.small else "Normal", item.text)
                paragraph.paragraph_format.keep_with_next = item.text.endswith(":")
            case FactList():
                tables.add_facts(self._document, item.facts)
                self._end_table("")
            case Figures():
                tables.add_figures(self._document, item)
                self._end_table(item.caption)
            case ResultTable():
                self._caption("Table", item.title)
                tables.add_results(self._document, item)
                self._end_table(item.caption)
            case Chart():
                axes = filter(None, (axis_title(item.figure, axis) for axis in "yx"))
                self._picture(item, chart_png(item.figure, WIDTH), _TALLEST, " against ".join(axes))
            case Picture():
                self._picture(item, diagram_png(item.svg), self._tallest_picture, "")
            case Step():
                self._step(item)
            case _:
                raise TypeError(f"A Word file has no place for a {type(item).__name__}.")

    def _end_table(self, caption: str) -> None:
        """Word joins two tables that have no paragraph between them."""
        self.say("Remark" if caption else "Table End", caption)

    def _caption(self, kind: str, title: str) -> None:
        self._numbered[kind] += 1
        paragraph = self.say("Caption", f"{kind} ")
        add_field(paragraph, f"SEQ {kind} \\* ARABIC", self._numbered[kind])
        paragraph.add_run(clean(f". {title}"))

    def _picture(self, block: Chart | Picture, image: Image, tallest: float, shows: str) -> None:
        self._caption("Figure", block.title)
        scale = min(1, WIDTH / image.width, tallest / image.height)
        paragraph = self.say("Picture")
        description = ". ".join(filter(None, (block.title, shows, block.caption)))
        add_picture(paragraph, image.png, scale * image.width, scale * image.height, description)
        remarks = [block.caption]
        if image.undrawn:
            remarks.append(f"Labels with characters that no font could draw: {'; '.join(image.undrawn)}.")
        if remark := " ".join(filter(None, remarks)):
            paragraph.paragraph_format.keep_with_next = True
            self.say("Remark", remark)

    def _step(self, step: Step) -> None:
        paragraphs = [self.say("Step", step.text, lead=f"{step.title}. ")]
        for formula in step.formulas:
            lines = equation_lines(formula)
            for line in lines:
                paragraphs.append(self.say("Formula"))
                paragraphs[-1]._p.append(line)
            if not lines:
                paragraphs.append(self.say("Formula", formula))
        for paragraph in paragraphs[:-1]:
            paragraph.paragraph_format.keep_with_next = True


def _describe(document: Document, report: Report) -> None:
    properties = document.core_properties
    properties.title = clean(report.title)[:_LONGEST_PROPERTY]
    properties.author = properties.last_modified_by = clean(report.author)[:_LONGEST_PROPERTY]
    properties.comments = SOFTWARE[1]
    properties.created = properties.modified = datetime.now(UTC)


def _add_header(document: Document, firm: Header) -> None:
    """On every page, since pages of a controlled report get parted."""
    if not (firm.logo or firm.company or firm.references):
        return
    header = document.sections[0].header
    closing = fill(header, "Table End")
    closing.paragraph_format.space_after = Pt(8)
    logo_width = [firm.logo.width + 14] if firm.logo else []
    widths = [*logo_width, WIDTH - sum(logo_width) - 220, 220]
    table = tables.flush(header.add_table(1, len(widths), pixels(WIDTH)))
    closing._p.addprevious(table._tbl)
    (cells,) = tables.laid_out(table, widths)
    for cell in cells:
        cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
    if logo := firm.logo:
        add_picture(
            fill(cells[0], "Header"), logo.content, logo.width, logo.height, f"{firm.company} logo".strip()
        )
    fill(cells[-2], "Company", firm.company)
    references = "\n".join(f"{name}: {words}" for name, words in firm.references)
    fill(cells[-1], "Header", references).alignment = WD_ALIGN_PARAGRAPH.RIGHT


def _add_footer(document: Document, title: str) -> None:
    title = " ".join(title.split())
    title = title if len(title) <= _LONGEST_IN_FOOTER else title[: _LONGEST_IN_FOOTER - 1] + "…"
    paragraph = fill(document.sections[0].footer, "Footer", f"{title}\tPage ")
    paragraph.paragraph_format.tab_stops.add_tab_stop(pixels(WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    add_field(paragraph, "PAGE", 1)
    paragraph.add_run(" of ")
    add_field(paragraph, "NUMPAGES", 1)
