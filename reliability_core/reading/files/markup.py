"""Tables in HTML or in Excel 2003's XML, which lab systems often export under the name .xls."""

from __future__ import annotations

import html
import re

from reliability_core.errors import DataError
from reliability_core.reading.cells.grid import Grid

from .allowance import Allowance
from .html_tables import HtmlTables
from .xml2003 import Xml2003Tables

_MOST_CHARACTERS = 10 * 2**20
_START = re.compile(r"\s*<(\?xml|!doctype|!--|html|table|head|body|meta|div|style|(\w+:)?workbook)", re.I)


def is_markup(text: str) -> bool:
    return bool(_START.match(text[:200]))


def read_markup(text: str) -> list[Grid]:
    if len(text) > _MOST_CHARACTERS:
        raise DataError("This is a web page or XML file of over 10 MB, which is the limit. Save it as CSV.")
    text = re.sub(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", lambda match: html.escape(match[1]), text, flags=re.DOTALL)
    first_row = re.search(r"<(?:\w+:)?(row|tr)[\s>/]", text, re.IGNORECASE)
    kind = Xml2003Tables if first_row and first_row[1].lower() == "row" else HtmlTables
    tables = kind(Allowance(len(text)))
    try:
        tables.feed(text)
        tables.close_cell()
    except DataError:
        raise
    except (AssertionError, ValueError, OverflowError) as error:
        raise DataError("This web page or XML file is damaged, and cannot be read.") from error
    if not tables.sheets:
        raise DataError("This is a web page or XML file with no table in it, not a spreadsheet.")
    return [sheet.grid() for sheet in tables.sheets if sheet.is_filled]
