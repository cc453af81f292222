"""The styles of an OpenDocument spreadsheet. Its number styles are rewritten as Excel's format codes."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from .archive import Attributes
from .number_formats import GENERAL, LONGEST_CODE, MOST_SECTIONS, Format, number_format
from .rich_text import UPRIGHT, Font

_DATA_STYLES = {f"{kind}-style" for kind in ("number", "percentage", "currency", "date", "time", "text")}
_CODES = {
    **dict.fromkeys(["scientific-number", "fraction"], "0"),
    **{"year": "yyyy", "month": "mmm", "day": "d", "day-of-week": "ddd", "week-of-year": "yyyy"},
    **{"quarter": "yyyy", "hours": "h", "minutes": "mm", "seconds": "ss", "text-content": "@"},
}
_DEEPEST = 20


@dataclass
class _Style:
    parent: str = ""
    data_style: str = ""
    properties: Attributes = field(default_factory=dict)


@dataclass
class _DataStyle:
    kind: str
    is_elapsed: bool
    code: str = ""
    maps: list[tuple[str, str]] = field(default_factory=list)
    """Each condition, and the style for the values that meet it."""


class Styles:
    """Fed with the tags outside the tables. Attributes come without their prefixes."""

    def __init__(self) -> None:
        self.hidden_tables: set[str] = set()
        self._styles: dict[str, _Style] = {}
        self._data_styles: dict[str, _DataStyle] = {}
        self._formats: dict[str, Format] = {}
        self._fonts: dict[tuple[str, Font], Font] = {}
        self._name = ""
        self._open: _DataStyle | None = None
        self._literal: list[str] = []

    def start(self, tag: str, found: Attributes) -> None:
        self._literal.clear()
        if tag == "style":
            self._name = found.get("name", "")
            self._styles[self._name] = _Style(
                found.get("parent-style-name", ""), found.get("data-style-name", "")
            )
        elif tag in _DATA_STYLES:
            self._open = _DataStyle(tag, found.get("truncate-on-overflow") == "false")
            self._data_styles[found.get("name", "")] = self._open
        elif self._open:
            _add_part(self._open, tag, found)
        elif tag == "text-properties" and self._name:
            self._styles[self._name].properties = found
        elif tag == "table-properties" and found.get("display") == "false":
            self.hidden_tables.add(self._name)

    def text(self, text: str) -> None:
        if self._open:
            self._literal.append(text)

    def end(self, tag: str) -> None:
        if tag == "style":
            self._name = ""
        elif tag in _DATA_STYLES:
            self._open = None
        elif (
            self._open
            and len(self._open.code) < LONGEST_CODE
            and tag in ("text", "currency-symbol", "embedded-text")
        ):
            literal = "".join(self._literal)[:LONGEST_CODE]
            sign = "%" if self._open.kind == "percentage-style" else ""
            self._open.code += "".join(c if c == sign else f"\\{c}" for c in literal)
            self._open.code += "0" * (tag == "embedded-text")

    def font(self, name: str, around: Font = UPRIGHT) -> Font:
        """The font of text in this style, within text of another font."""
        if (name, around) not in self._fonts:
            font = around
            for style in reversed(self._lineage(name)):
                lines = {style.properties.get(f"text-line-through-{part}") for part in ("style", "type")}
                if lines - {None}:
                    font = font._replace(struck="none" not in lines)
                if position := style.properties.get("text-position"):
                    level = re.match(r"-?0+(\.0*)?%", position)
                    font = font._replace(shift=0 if level else -1 if position.startswith(("sub", "-")) else 1)
            self._fonts[name, around] = font
        return self._fonts[name, around]

    def format(self, name: str) -> Format:
        if name not in self._formats:
            named = next((style.data_style for style in self._lineage(name) if style.data_style), None)
            own = self._data_styles.get(named or "")
            self._formats[name] = number_format(self._code(own)) if own else GENERAL
        return self._formats[name]

    def _code(self, style: _DataStyle) -> str:
        mapped = [(condition, self._data_styles.get(name)) for condition, name in style.maps]
        return ";".join([*(f"[{condition}]{part.code}" for condition, part in mapped if part), style.code])

    def _lineage(self, name: str) -> list[_Style]:
        found: list[_Style] = []
        while name in self._styles and len(found) < _DEEPEST:
            found.append(self._styles[name])
            name = found[-1].parent
        return found


def _add_part(style: _DataStyle, tag: str, found: Attributes) -> None:
    if len(style.code) >= LONGEST_CODE or (tag == "map" and len(style.maps) >= MOST_SECTIONS):
        return
    if tag == "map":
        condition = found.get("condition", "").removeprefix("value()").replace("!=", "<>")
        style.maps.append((condition, found.get("apply-style-name", "")))
    elif tag == "number":
        style.code += "0" + "," * (found.get("display-factor", "").partition(".")[0].count("0") // 3)
    elif tag in ("hours", "minutes", "seconds") and style.is_elapsed:
        style.code, style.is_elapsed = f"{style.code}[{_CODES[tag]}]", False
    else:
        style.code += _CODES.get(tag, "")
