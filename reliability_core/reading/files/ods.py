"""OpenDocument spreadsheets. Runs of empty cells are counted, never built."""

from __future__ import annotations

import datetime as dt
import math
import re
from bisect import bisect_right
from typing import NamedTuple

from reliability_core.reading.cells import numbers
from reliability_core.reading.cells.grid import Grid, check_size

from .allowance import LAST_COLUMN, STEPS_FOR_A_CELL, Allowance
from .archive import Archive, Attributes
from .damage import damaged, integer, locked, real, required
from .number_formats import GENERAL, Format, number_format
from .ods_styles import Styles
from .rich_text import Font, Run, with_breaks
from .sheet import SheetBuilder

_CELLS = ("table-cell", "covered-table-cell")
_PARAGRAPHS = ("p", "h")
_NUMBERS = ("float", "percentage", "currency")
# What is attached to a cell's text or lies over the sheet, and the tables that are no sheets.
_ASIDE = {
    "annotation",
    "frame",
    "custom-shape",
    "ruby-text",
    "note",
    "shapes",
    "dde-links",
    "tracked-changes",
}
_SPECIAL = {"formula", "number-rows-spanned", "number-columns-spanned"}


class _Cell(NamedTuple):
    column: int
    found: Attributes
    style: str
    runs: list[Run]


def read_ods(archive: Archive) -> list[Grid]:
    if any(tag == "encryption-data" for tag, _ in archive.elements("META-INF/manifest.xml")):
        raise locked()
    styles = Styles()
    if "styles.xml" in archive:
        archive.parse(
            "styles.xml", lambda tag, found: styles.start(tag, _local(found)), styles.end, styles.text
        )
    content = _Content(styles, archive.allowance)
    archive.parse("content.xml", content.start, content.end, content.text)
    return content.grids


def _local(attributes: Attributes) -> Attributes:
    return {name.rpartition(":")[2]: value for name, value in reversed(attributes.items())}


def _repeats(found: Attributes, way: str) -> int:
    """Fewer than one would drop a cell, or lay the next one over it."""
    if (repeats := integer(found.get(f"number-{way}-repeated", 1))) < 1:
        raise damaged()
    return repeats


class _Content:
    def __init__(self, styles: Styles, allowance: Allowance) -> None:
        self.grids: list[Grid] = []
        self._styles = styles
        self._builder = SheetBuilder("", allowance)
        self._row = self._column = self._filled_rows = 0
        self._from_1904 = False
        self._column_starts: list[int] = []
        self._column_styles: list[str] = []
        self._of_row: Attributes = {}
        self._cell: _Cell | None = None
        self._cells: list[_Cell] = []
        self._fonts: list[Font] = []
        """One for each open tag of the cell's text."""
        self._depth_aside = 0

    def text(self, text: str) -> None:
        if self._cell and self._fonts and not self._depth_aside:
            self._cell.runs.append((text, self._fonts[-1]))
        elif not self._cell:
            self._styles.text(text)

    def start(self, tag: str, attributes: Attributes) -> None:
        is_drawing = self._cell and not self._fonts and tag not in _PARAGRAPHS
        if self._depth_aside or is_drawing or tag in _ASIDE:
            self._depth_aside += 1
            return
        found = _local(attributes)
        if self._cell:
            self._cell.found["has-text"] = "true"
            around = self._fonts[-1] if self._fonts else self._styles.font(self._cell.style)
            self._fonts.append(self._styles.font(found.get("style-name", ""), around))
            if tag in ("s", "tab", "line-break") or (tag in _PARAGRAPHS and self._cell.runs):
                self.text(" " if tag == "s" else "\n")
        elif tag in _CELLS:
            if attributes.get("calcext:value-type") == "error":
                found["value-type"] = "error"
            self._cell = _Cell(self._column, found, self._style_at(self._column, found), [])
        elif tag == "table-row":
            self._of_row, self._column, self._cells = found, 0, []
        elif tag == "table-column":
            self._add_columns(found)
        elif tag == "table":
            hidden = found.get("style-name") in self._styles.hidden_tables
            self._builder = SheetBuilder(
                found.get("name", ""), self._builder.allowance, hidden, self._from_1904
            )
            self._row, self._column, self._column_starts, self._column_styles = 0, 0, [], []
            self._filled_rows = 0
        elif tag == "null-date":
            self._from_1904 = found.get("date-value", "").startswith("1904")
        else:
            self._styles.start(tag, found)

    def end(self, tag: str) -> None:
        if self._depth_aside:
            self._depth_aside -= 1
        elif self._fonts:
            self._fonts.pop()
        elif self._cell:
            self._close_cell(self._cell)
            self._cell = None
        elif tag == "table-row":
            self._add_rows()
        elif tag == "table":
            self.grids += [self._builder.grid()] if self._builder.is_filled else []
        else:
            self._styles.end(tag)

    def _add_columns(self, found: Attributes) -> None:
        repeats = min(integer(found.get("number-columns-repeated", 1)), LAST_COLUMN)
        if found.get("visibility", "visible") != "visible":
            self._builder.hide_columns(self._column, self._column + repeats)
        self._column_starts.append(self._column)
        self._column_styles.append(found.get("default-cell-style-name", ""))
        self._column += repeats

    def _style_at(self, column: int, found: Attributes) -> str:
        if own := found.get("style-name") or self._of_row.get("default-cell-style-name"):
            return own
        index = bisect_right(self._column_starts, column) - 1
        return self._column_styles[index] if index >= 0 else ""

    def _close_cell(self, cell: _Cell) -> None:
        repeats = _repeats(cell.found, "columns")
        if any(text.strip() for text, _ in cell.runs) or cell.found.keys() & {"value-type", "formula"}:
            check_size(1, len(self._cells) + repeats)
            self._spend_on(cell, repeats - 1)
            runs = with_breaks(cell.runs)
            columns = range(self._column, self._column + repeats)
            self._cells += [_Cell(n, cell.found, self._style_at(n, cell.found), runs) for n in columns]
        self._column += repeats

    def _add_rows(self) -> None:
        repeats = _repeats(self._of_row, "rows")
        if self._cells:
            check_size(repeats, len(self._cells))
            self._builder.allowance.check_cells(repeats * len(self._cells))
            rows = range(self._row, self._row + repeats)
            check_size(self._filled_rows + repeats)
            self._filled_rows += repeats
            if self._of_row.get("visibility", "visible") != "visible":
                self._builder.spend(repeats, "the hidden rows")
                self._builder.hidden_rows.update(rows)
            self._fill(rows[:1])
            if repeats > 1 and not self._copied_down(repeats - 1):
                for cell in self._cells:
                    self._spend_on(cell, repeats - 1)
                self._fill(rows[1:])
        self._row += repeats
        self._cells = []

    def _fill(self, rows: range) -> None:
        for row in rows:
            for cell in self._cells:
                self._add_cell(row, cell)

    def _copied_down(self, copies: int) -> bool:
        is_plain = not any(cell.found.keys() & _SPECIAL for cell in self._cells)
        return is_plain and self._builder.copy_down(self._row, [cell.column for cell in self._cells], copies)

    def _spend_on(self, cell: _Cell, copies: int) -> None:
        if copies > 0:
            length = sum(len(text) + 1 for text in (*cell.found.values(), *(text for text, _ in cell.runs)))
            steps = STEPS_FOR_A_CELL + len(cell.runs) + length // 50
            self._builder.spend(copies * steps, f"the cells that repeat from row {self._row + 1:,}")

    def _add_cell(self, row: int, cell: _Cell) -> None:
        builder, column, found, kind = self._builder, cell.column, cell.found, cell.found.get("value-type")
        shown = "".join(text for text, _ in cell.runs).strip()
        down, across = (integer(found.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            builder.merged.append(((row, column), (row + down, column + across)))
        formula = found.get("formula", "").partition("=")[2]
        builder.formula(row, column, formula)
        has_no_value = kind is None or (kind in _NUMBERS and not found.get("value"))
        if kind == "error" or (formula and shown.startswith(("#", "Err:")) and shown.strip("#")):
            builder.error(row, column, shown)
        elif formula and has_no_value and not shown and "has-text" not in found:
            builder.uncalculated(row, column, formula)
        else:
            self._add_value(row, cell, shown)
            if formula:  # A spreadsheet program saves the text of each result too.
                builder.stale_result(
                    row, column, "has-text" not in found and found.get("value") in ("0", "0.0")
                )

    def _add_value(self, row: int, cell: _Cell, shown: str) -> None:
        builder, column, found, kind = self._builder, cell.column, cell.found, cell.found.get("value-type")
        code, font = self._styles.format(cell.style), self._styles.font(cell.style)
        if kind in _NUMBERS:
            value = real(required(found, "value"))
            builder.number(row, column, value, _format_showing(value, shown) if code is GENERAL else code)
        elif kind == "date":
            self._add_date(row, column, required(found, "date-value"), code)
        elif kind == "time":
            builder.moment(row, column, required(found, "time-value"), code)
        elif kind == "boolean":
            builder.text(row, column, required(found, "boolean-value").upper())
        else:
            builder.runs(row, column, cell.runs if shown else [(found.get("string-value", ""), font)])
            return
        if any(font.struck for _, font in cell.runs or [("", font)]):
            builder.strike(row, column)

    def _add_date(self, row: int, column: int, iso: str, code: Format) -> None:
        """Unlike Excel, OpenDocument counts no 29 February 1900."""
        try:
            days = (dt.datetime.fromisoformat(iso).replace(tzinfo=None) - self._builder.epoch) / dt.timedelta(
                1
            )
        except ValueError:
            days = math.nan
        if days < 366 and code.section(days).kind in ("clock", "elapsed", "day"):
            self._builder.number(row, column, days, code)
        else:
            self._builder.moment(row, column, iso, code)


def _format_showing(value: float, shown: str) -> Format:
    """For a number with no format of its own, which a conditional style may yet give a unit or a mark."""
    said = numbers.written(shown)
    if said and math.isclose(said.hours, 24 * value, abs_tol=1 / 60):
        return number_format("[h]" + '"+"' * (said.form == "more"))
    match = re.fullmatch(rf'([^\d"-]*?)-?{numbers.NUMBER}([^\d"]*)', shown)
    if not match or not any(match.groups()):
        return GENERAL
    return number_format("0%" if match[2].strip() == "%" else f'"{match[1]}"0"{match[2]}"')
