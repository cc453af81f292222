"""Excel 2003's XML. It is parsed as HTML is, since lab systems leave stray ampersands in it."""

from __future__ import annotations

import math
from typing import NamedTuple

from reliability_core.reading.cells import numbers

from .allowance import LAST_COLUMN, Allowance
from .archive import Attributes
from .damage import damaged, integer
from .html_tables import HtmlTables
from .number_formats import GENERAL, Format, number_format
from .rich_text import UPRIGHT, Font, Run
from .shown import EPOCH_1900, EPOCH_1904

_NAMED_FORMATS = {
    **dict.fromkeys(["General Date", "Long Date", "Medium Date", "Short Date"], "yyyy-mm-dd"),
    **dict.fromkeys(["Long Time", "Medium Time", "Short Time"], "h:mm:ss"),
    **dict.fromkeys(["General Number", "Fixed", "Scientific", "Currency", "Euro Currency", "On/Off"], ""),
    "Percent": "0%",
    "Yes/No": '"Yes";"Yes";"No"',
    "True/False": '"True";"True";"False"',
}


class _Style(NamedTuple):
    code: Format = GENERAL
    font: Font = UPRIGHT


def _number(found: Attributes, name: str, default: int) -> int:
    """An index below 1, or a span below 0, would put cells outside the sheet."""
    if (number := integer(found.get(name, default))) < (name == "index"):
        raise damaged()
    return number


class Xml2003Tables(HtmlTables):
    CDATA_CONTENT_ELEMENTS = ()  # type: ignore[misc]  # Here a Style holds tags, not CSS.

    def __init__(self, allowance: Allowance) -> None:
        super().__init__(allowance)
        self._styles: dict[str, _Style] = {}
        self._column_styles: dict[int, str] = {}
        self._name = self._style_name = self._table_style = self._row_style = self._kind = self._formula = ""
        self._style = _Style()
        self._epoch = EPOCH_1900
        self._columns = self._rows_spanned = 0

    def start(self, tag: str, found: Attributes) -> None:
        if tag == "cell":
            self._start_cell(found)
        elif tag == "row":
            self.open_row(_number(found, "index", self.row + self._rows_spanned + 2) - 1)
            self._row_style, self._rows_spanned = found.get("styleid", ""), _number(found, "span", 0)
            if found.get("hidden") == "1" and self.sheets:
                self.sheets[-1].hidden_rows.add(self.row)
        elif tag == "data" and not self.is_aside:
            self._kind = found.get("type", "String")
        elif self.runs is not None:
            self.start_in_text(tag, found)
        elif tag == "worksheet":
            self._name = found.get("name", "")
        elif tag == "table":
            self.open_table(self._name)
            self.sheets[-1].epoch, self._table_style = self._epoch, found.get("styleid", "")
            self._column_styles, self._columns, self._rows_spanned = {}, 0, 0
        elif tag == "column" and self.sheets:
            self._add_columns(found)
        elif tag == "date1904":
            self._epoch = EPOCH_1904
        else:
            self._start_in_styles(tag, found)

    def end(self, tag: str) -> None:
        if tag in ("cell", "row"):
            self.close_cell()
        elif tag == "style":
            self._style_name = ""
        else:
            super().end(tag)

    def handle_data(self, data: str) -> None:
        if self.runs is None and self.lasttag.endswith("visible") and "Hidden" in data and self.sheets:
            self.sheets[-1].hidden = True
        for n, line in enumerate(data.split("\n")):
            if n:
                self.start_in_text("br", {})
            super().handle_data(line)

    def add_cell(self, runs: list[Run]) -> None:
        sheet, place, code = self.sheets[-1], (self.row, self.column), self._style.code
        text = "".join(text for text, _ in runs).strip()
        value = numbers.to_number(text, ".") if self._kind == "Number" and "," not in text else math.nan
        if self._formula and not text and self._kind != "String":
            sheet.uncalculated(*place, self._formula.removeprefix("="))
        elif not math.isnan(value):
            sheet.number(*place, value, code)
        elif self._kind == "DateTime":
            sheet.moment(*place, text, code)
        elif self._kind == "Boolean" and text in ("0", "1"):
            sheet.text(*place, "TRUE" if text == "1" else "FALSE")
        elif self._kind == "Error":
            sheet.error(*place, text)
        else:
            sheet.runs(*place, runs, code)
            return
        if text and self._style.font.struck:
            sheet.strike(*place)

    def _start_cell(self, found: Attributes) -> None:
        column = _number(found, "index", 1) - 1 if "index" in found else None
        self.open_cell(column, _number(found, "mergeacross", 0), _number(found, "mergedown", 0), UPRIGHT)
        name = found.get("styleid") or self._row_style or self._column_styles.get(self.column)
        self._style = self._styles.get(name or self._table_style or "Default", _Style())
        self._kind, self._formula = "", found.get("formula", "")
        if self._style.font.struck:
            self.start_in_text("s", {})

    def _add_columns(self, found: Attributes) -> None:
        first = int(found.get("index", self._columns + 1)) - 1
        self._columns = first + 1 + int(found.get("span", 0))
        columns = range(max(first, 0), min(self._columns, LAST_COLUMN))
        self.sheets[-1].spend(len(columns) // 4, "the spans of columns")
        self._column_styles.update(dict.fromkeys(columns, found.get("styleid", "")))
        if found.get("hidden") == "1":
            self.sheets[-1].hide_columns(columns.start, columns.stop)

    def _start_in_styles(self, tag: str, found: Attributes) -> None:
        if tag == "style":
            self._style_name = found.get("id", "")
            self._styles[self._style_name] = self._styles.get(found.get("parent", ""), _Style())
        elif self._style_name and tag == "numberformat":
            code = found.get("format", "")
            style = self._styles[self._style_name]._replace(
                code=number_format(_NAMED_FORMATS.get(code, code))
            )
            self._styles[self._style_name] = style
        elif self._style_name and tag == "font":
            font = Font(struck=found.get("strikethrough") == "1")
            self._styles[self._style_name] = self._styles[self._style_name]._replace(font=font)
