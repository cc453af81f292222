"""The tables of a web page, with each cell's text as a browser shows it."""

from __future__ import annotations

import re
from collections import defaultdict
from html.parser import HTMLParser
from typing import NamedTuple

from .allowance import Allowance, check_sheets
from .archive import Attributes
from .rich_text import UPRIGHT, Font, Run, with_breaks
from .sheet import SheetBuilder

_BREAKS = ("br", "p", "div", "li", "hr")
_NEVER_CLOSED = ("br", "hr", "img", "input", "meta", "link", "col", "wbr")
# Pronunciation guides, and the comments of LibreOffice and of Excel 2003's XML.
_UNSEEN = ("script", "style", "rt", "rp", "comment", "phonetictext")
_WIDEST_MERGE = 100
_DEEPEST = 100
_SHIFTS = {"sup": 1, "sub": -1}
_EFFECT = re.compile(r"vertical-align\s*:\s*(sup|sub)|display\s*:\s*(none)")


class _Open(NamedTuple):
    tag: str
    font: Font
    unseen: bool = False


class HtmlTables(HTMLParser):
    def __init__(self, allowance: Allowance) -> None:
        super().__init__()
        self._allowance = allowance
        self._tables = 0
        self.sheets: list[SheetBuilder] = []
        self.row = self.column = self._next_column = 0
        self.runs: list[Run] | None = None
        """Of the open cell."""
        self._row_font = UPRIGHT
        self._open: list[_Open] = []
        self._classes: dict[str, dict[str, None]] = defaultdict(dict)
        """Of each class, the declarations that matter, in order."""
        self._covered_until: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.start(tag.rpartition(":")[2], {name.rpartition(":")[2]: value or "" for name, value in attrs})

    def handle_endtag(self, tag: str) -> None:
        self.end(tag.rpartition(":")[2])

    def handle_data(self, data: str) -> None:
        if self.cdata_elem == "style":
            for rule in data.split("}"):
                selectors, _, declarations = rule.rpartition("{")
                effects = dict.fromkeys(_effects(declarations))
                for name in re.findall(r"\.([\w-]++)\s*+(?:,|$)", selectors):
                    self._classes[name] |= effects
        elif self.runs is not None and not self._open[-1].unseen:
            self.runs.append((re.sub(r"\s+", " ", data), self._open[-1].font))

    def start(self, tag: str, found: Attributes) -> None:
        if tag == "table":
            self.open_table()
        elif tag == "tr":
            self.open_row(self.row + 1)
            self._row_font = self._font(tag, found, UPRIGHT)
            if self.sheets and self._is_unseen(tag, found):
                self.sheets[-1].hidden_rows.add(self.row)
        elif tag in ("td", "th"):
            across, down = (_span(found.get(span, "")) - 1 for span in ("colspan", "rowspan"))
            self.open_cell(None, across, down, self._font(tag, found, self._row_font))
        else:
            self.start_in_text(tag, found)

    def end(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self.close_cell()
        elif self.runs is not None:
            depth = next((n for n in range(len(self._open) - 1, 0, -1) if self._open[n].tag == tag), None)
            del self._open[depth or len(self._open) :]
            self._break_at(tag)

    def start_in_text(self, tag: str, found: Attributes) -> None:
        if self.runs is not None:
            self._break_at(tag)
            around = self._open[-1]
            if tag not in _NEVER_CLOSED and len(self._open) < _DEEPEST:
                unseen = around.unseen or self._is_unseen(tag, found)
                self._open.append(_Open(tag, self._font(tag, found, around.font), unseen))

    @property
    def is_aside(self) -> bool:
        """Whether what is being read is no part of a cell's own text."""
        return self.runs is None or self._open[-1].unseen

    def open_table(self, name: str = "") -> None:
        self.close_cell()
        if self.sheets and not self.sheets[-1].is_filled:
            self.sheets.pop()
        check_sheets(len(self.sheets))
        self._tables += 1
        self.sheets.append(SheetBuilder(name or f"Table {self._tables}", self._allowance))
        self.row, self._covered_until = -1, {}

    def open_row(self, row: int) -> None:
        self.close_cell()
        self.row, self._next_column = row, 0

    def open_cell(self, column: int | None, across: int, down: int, font: Font) -> None:
        self.close_cell()
        if not self.sheets:
            return
        self.row = max(self.row, 0)  # A browser opens a row for a cell that has none.
        column, across = self._next_column if column is None else column, min(across, _WIDEST_MERGE)
        start = column
        while self._covered_until.get(column, -2) >= self.row:
            column += 1
        if covered := column - start + max(across, 0):
            self.sheets[-1].spend(covered // 5, f"the merged cells down to row {self.row + 1:,}")
        if across or down:
            self.sheets[-1].merged.append(((self.row, column), (self.row + down, column + across)))
            self._cover(range(column, column + across + 1), down)
        self.column, self._next_column = column, column + across + 1
        self.runs, self._open = [], [_Open("", font)]

    def _cover(self, columns: range, down: int) -> None:
        if down:
            self._covered_until.update(dict.fromkeys(columns, self.row + down))

    def close_cell(self) -> None:
        if self.runs is not None:
            self.add_cell(_without_double_spaces(with_breaks(self.runs)))
        self.runs = None

    def add_cell(self, runs: list[Run]) -> None:
        self.sheets[-1].runs(self.row, self.column, runs)

    def _break_at(self, tag: str) -> None:
        if tag in _BREAKS and self.runs and not self.is_aside:
            self.runs.append(("\n", self._open[-1].font))

    def _css(self, found: Attributes) -> list[str]:
        of_classes = [each for name in found.get("class", "").split() for each in self._classes.get(name, ())]
        return [*of_classes, *_effects(found.get("style", ""))] if found else []

    def _font(self, tag: str, found: Attributes, around: Font) -> Font:
        css = self._css(found)
        struck = around.struck or tag in ("s", "strike", "del") or "line-through" in css
        align = next((each for each in css if each in _SHIFTS), tag) if tag not in ("td", "th", "tr") else tag
        return Font(struck, _SHIFTS.get(align, around.shift))

    def _is_unseen(self, tag: str, found: Attributes) -> bool:
        is_anchor = "msocomanchor" in found.get("class", "")  # The "[1]" that Excel puts for a comment.
        is_hidden = "hidden" in found or "none" in self._css(found)
        return tag in _UNSEEN or is_anchor or is_hidden


def _effects(declarations: str) -> list[str]:
    """Of "line-through", "sup", "sub" and "none", those that the CSS asks for."""
    found = []
    for declaration in declarations.lower().split(";"):
        found += ["line-through"] * ("line-through" in declaration.partition(":")[2])
        found += [align or unseen for align, unseen in _EFFECT.findall(declaration)]
    return found


def _span(text: str) -> int:
    """A browser takes the digits that it starts with."""
    digits = re.match(r"\s*([0-9]{1,7})", text)
    return max(int(digits[1]), 1) if digits else 1


def _without_double_spaces(runs: list[Run]) -> list[Run]:
    found: list[Run] = []
    for text, font in runs:
        last = found[-1][0][-1] if found else ""
        if kept := text.lstrip() if last == "\n" else text.lstrip(" ") if last == " " else text:
            found.append((kept, font))
    return found
