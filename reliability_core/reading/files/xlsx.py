"""xlsx and xlsm workbooks.

Read here in one pass, because no library gives error values, uncalculated formulas, number formats and
hidden rows without either building the whole sheet in memory or being several times slower.
"""

from __future__ import annotations

import posixpath
import re
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from reliability_core.errors import DataError
from reliability_core.reading.cells.grid import (
    UNCALCULATED,
    Grid,
    check_size,
    column_number,
    kept_of,
    place_of,
)

from .allowance import LAST_COLUMN, check_sheets
from .archive import Archive, Attributes
from .damage import damaged, integer, real, required
from .number_formats import GENERAL
from .rich_text import UPRIGHT, Font
from .sheet import SheetBuilder
from .xlsx_rules import Rule, apply_rule
from .xlsx_styles import TRUE, Style, Styles, changed_font, read_styles

_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_WHOLE_LINES = re.compile(r"[A-Z]+:[A-Z]+|\d+:\d+")
_COMMON = frozenset({"v", "is", "t", "f"})
_UNSTYLED = Style()

_String = str | list[tuple[str, Font | None]]
"""Plain text, or runs. A run with no font has the cell's."""


class _Link(NamedTuple):
    kind: str
    path: str


def main_part(archive: Archive) -> str:
    named = (link.path for link in _links(archive, "").values() if link.kind == "officeDocument")
    return next((path for path in named if path in archive), "xl/workbook.xml")


def read_xlsx(archive: Archive, main: str) -> list[Grid]:
    book, links = archive.elements(main), _links(archive, main)
    if book[0][0] != "workbook":
        raise DataError("This file is an Office document, but not a workbook.")
    by_kind = dict(links.values())
    strings = _shared_strings(archive, by_kind.get("sharedStrings", "xl/sharedStrings.xml"))
    styles = read_styles(archive, by_kind.get("styles", "xl/styles.xml"))
    settings = {name: value for tag, found in book if tag.endswith("Pr") for name, value in found.items()}
    from_1904 = settings.get("date1904") in TRUE
    stale = settings.get("fullCalcOnLoad") in TRUE or settings.get("calcOnSave", "1") not in TRUE
    sheets = [found for tag, found in book if tag == "sheet"]
    check_sheets(len(sheets))
    grids = []
    for sheet in sheets:
        link = links.get(next((value for name, value in sheet.items() if name.endswith(":id")), ""))
        if link is None:  # A macro module.
            continue
        # Rows that end in a value: too many are refused before the slow work starts.
        check_size(archive.count(link.path, b"</v></c></row>", b"</is></c></row>"))
        builder = SheetBuilder(
            required(sheet, "name"), archive.allowance, sheet.get("state", "visible") != "visible", from_1904
        )
        handler = _Sheet(builder, strings, styles, stale)
        archive.parse(link.path, handler.start, handler.end, handler.pieces.append)
        grids.append(builder.grid())
    return grids


def _links(archive: Archive, part: str) -> dict[str, _Link]:
    """The parts that this one names, by their ids."""
    folder, name = posixpath.split(part)
    links = {}
    for tag, found in archive.elements(posixpath.join(folder, "_rels", f"{name}.rels")):
        if tag == "Relationship":
            target = required(found, "Target").replace("\\", "/")
            path = posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")
            kind = required(found, "Type").rpartition("/")[2]
            links[required(found, "Id")] = _Link(kind, path if path in archive else unquote(path))
    return links


@lru_cache(maxsize=LAST_COLUMN)
def _column_number(letters: str) -> int:
    if len(letters) > len("XFD"):
        raise damaged()
    return column_number(letters)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


class _Text:
    """Gathers one string after another, shared or inline. Most are plain, and for speed just joined."""

    def __init__(self) -> None:
        self._plain: list[str] = []
        self._is_rich = False
        self._runs: list[tuple[str, Font | None]] = []
        self._font: Font | None = None
        self._is_phonetic = False

    def start(self, tag: str, found: Attributes) -> None:
        if tag in ("rPr", "rPh"):  # The second is a guide to pronunciation, not part of the text.
            self._font, self._is_phonetic, self._is_rich = UPRIGHT, tag == "rPh", True
        elif self._font:
            self._font = changed_font(self._font, tag, found)

    def add(self, text: str) -> None:
        if not self._is_rich:
            self._plain.append(text)
        elif not self._is_phonetic:
            self._runs.append((_unescaped(text), self._font))
        self._font = None

    def take(self) -> _String:
        plain, self._plain = "".join(self._plain), []
        if not self._is_rich:
            return _unescaped(plain) if "_x" in plain else plain
        runs, self._runs, self._is_rich = self._runs, [], False
        return [(_unescaped(plain), None), *runs]


def _shared_strings(archive: Archive, path: str) -> list[_String]:
    strings: list[_String] = []
    pieces: list[str] = []
    text = _Text()

    def start(tag: str, found: Attributes) -> None:
        pieces.clear()
        if tag not in ("t", "si"):
            text.start(tag, found)

    def end(tag: str) -> None:
        if tag == "t":
            text.add("".join(pieces))
        elif tag == "si":
            string = text.take()
            strings.append(kept_of(string) if isinstance(string, str) else string)

    if path in archive:
        archive.parse(path, start, end, pieces.append)
    return strings


class _Sheet:
    def __init__(self, builder: SheetBuilder, strings: list[_String], styles: Styles, stale: bool) -> None:
        self.pieces: list[str] = []
        self._builder, self._strings, self._stale = builder, strings, stale
        self._styles, self._rule_styles = styles
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._value: str | None = None
        self._formula: str | None = None
        self._inline: _String = ""
        self._text = _Text()
        self._ranges = ""
        self._rule = Rule({}, [])

    def start(self, tag: str, found: Attributes) -> None:
        self.pieces.clear()
        if tag == "c":
            self._cell, self._inline = found, ""
            self._value = self._formula = None
            address = found.get("r")
            self._column = _column_number(address.rstrip("0123456789")) if address else self._column + 1
        elif tag == "row":
            self._row, self._column = integer(found.get("r", self._row + 2)) - 1, -1
            if found.get("hidden") in TRUE:
                self._builder.hidden_rows.add(self._row)
        elif tag not in _COMMON:
            self._start_rare(tag, found)

    def _start_rare(self, tag: str, found: Attributes) -> None:
        if tag == "col" and found.get("hidden") in TRUE:
            self._builder.hide_columns(integer(required(found, "min")) - 1, integer(required(found, "max")))
        elif tag == "mergeCell":
            if corners := [place for place in map(place_of, required(found, "ref").split(":")) if place]:
                self._builder.merged.append((corners[0], corners[-1]))
            elif not _WHOLE_LINES.fullmatch(found["ref"]):
                raise damaged()
        elif tag == "conditionalFormatting":
            self._ranges = found.get("sqref", "")
        elif tag == "cfRule":
            self._rule = Rule(found, [])
        else:
            self._text.start(tag, found)

    def end(self, tag: str) -> None:
        if tag == "v":
            self._value = "".join(self.pieces)
        elif tag == "c":
            self._add_cell()
        elif tag == "t":
            self._text.add("".join(self.pieces))
        elif tag == "is":
            self._inline = self._text.take()
        elif tag == "f":
            self._formula = "".join(self.pieces)
        elif tag == "formula":
            self._rule.formulas.append("".join(self.pieces))
        elif tag == "cfRule" and (style := self._rule_styles.get(self._rule.attributes.get("dxfId", ""))):
            apply_rule(self._builder, self._rule, style, self._ranges)

    def _add_cell(self) -> None:
        builder, row, column, value = self._builder, self._row, self._column, self._value
        kind = self._cell.get("t", "n")
        if self._formula is not None:
            self._add_formula(self._formula, kind)
        if not value and not self._inline:
            return
        style = self._styles.get(self._cell.get("s", "0"), _UNSTYLED)
        if not value or (self._inline and kind == "inlineStr"):
            self._add_string(self._inline, style)
        elif kind == "s":
            self._add_string(self._shared_string(integer(value)), style)
        elif kind in ("str", "inlineStr"):
            self._add_string(_unescaped(value), style)
        else:
            if kind == "n":
                builder.number(row, column, real(value), style.code)
            elif kind == "b":
                builder.text(row, column, "TRUE" if value in TRUE else "FALSE")
            elif kind == "e":
                builder.error(row, column, value)
            else:
                builder.moment(row, column, value.strip(), style.code)
            if style.font.struck:
                builder.strike(row, column)

    def _add_formula(self, formula: str, kind: str) -> None:
        builder, row, column, value = self._builder, self._row, self._column, self._value
        builder.formula(row, column, formula)
        if value is None and kind == "str":  # Some programs save a result of no text this way.
            builder.doubt(row, column, UNCALCULATED)
        elif not value and not self._inline and kind != "str":
            builder.uncalculated(row, column, formula)
        elif self._stale:
            builder.stale_result(row, column, value in ("0", "0.0") and kind in ("n", "str"))

    def _add_string(self, string: _String, style: Style) -> None:
        if not isinstance(string, str):
            runs = [(text, font or style.font) for text, font in string]
            self._builder.runs(self._row, self._column, runs, style.code)
        elif style.code is GENERAL and not style.font.struck:
            self._builder.text(self._row, self._column, string)
        else:
            self._builder.runs(self._row, self._column, [(string, style.font)], style.code)

    def _shared_string(self, index: int) -> _String:
        if not 0 <= index < len(self._strings):
            raise damaged()
        return self._strings[index]
