"""The number formats and fonts of an xlsx workbook."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from .allowance import Allowance
from .archive import Archive, Attributes
from .damage import integer, required
from .number_formats import BUILT_IN, GENERAL, Format, number_format
from .rich_text import UPRIGHT, Font

TRUE = ("1", "true")
_SECTIONS = ("numFmts", "fonts", "fills", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")


class Style(NamedTuple):
    code: Format = GENERAL
    font: Font = UPRIGHT


class Styles(NamedTuple):
    """By their numbers, as the sheets write them."""

    of_cells: dict[str, Style]
    of_rules: dict[str, Style]


def changed_font(font: Font, tag: str, found: Attributes) -> Font:
    if tag == "strike":
        return font._replace(struck=found.get("val", "1") in TRUE)
    if tag == "vertAlign":
        return font._replace(shift={"superscript": 1, "subscript": -1}.get(found.get("val", ""), 0))
    return font


def read_styles(archive: Archive, path: str) -> Styles:
    codes = dict(BUILT_IN)
    parsed = cache(partial(_format_within, archive.allowance))
    fonts: list[Font] = []
    cells: list[Style] = []
    rules: list[Style] = []
    for section, tag, found in _by_section(archive.elements(path)):
        if (section, tag) == ("numFmts", "numFmt"):
            codes[integer(required(found, "numFmtId"))] = found.get("formatCode", "")
        elif (section, tag) == ("fonts", "font"):
            fonts.append(UPRIGHT)
        elif section == "fonts" and fonts:
            fonts[-1] = changed_font(fonts[-1], tag, found)
        elif (section, tag) == ("cellXfs", "xf"):
            font = integer(found.get("fontId", 0))
            code = parsed(codes.get(integer(found.get("numFmtId", 0)), ""))
            cells.append(Style(code, fonts[font] if 0 <= font < len(fonts) else UPRIGHT))
        elif (section, tag) == ("dxfs", "dxf"):
            rules.append(Style())
        elif section == "dxfs" and rules:
            code = parsed(found.get("formatCode", "")) if tag == "numFmt" else rules[-1].code
            rules[-1] = Style(code, changed_font(rules[-1].font, tag, found))
    return Styles(*({str(n): style for n, style in enumerate(styles)} for styles in (cells, rules)))


def _format_within(allowance: Allowance, code: str) -> Format:
    allowance.spend(3 * len(code), "the number formats")
    return number_format(code)


def _by_section(elements: list[tuple[str, Attributes]]) -> Iterator[tuple[str, str, Attributes]]:
    """Of the alternatives that some programs write for one style, only the fallback counts."""
    section, is_alternative = "", False
    for tag, found in elements:
        if tag in _SECTIONS:
            section, is_alternative = tag, False
        elif tag in ("Choice", "Fallback"):
            is_alternative = tag == "Choice"
        elif not is_alternative:
            yield section, tag, found
