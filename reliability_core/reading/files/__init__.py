"""Bytes to grids of cells. The kind of file is known by its content."""

from __future__ import annotations

from reliability_core.errors import DataError
from reliability_core.reading.cells.grid import MOST_BYTES, Grid

from .archive import Archive
from .decoding import decode
from .delimited import read_text
from .markup import is_markup, read_markup
from .ods import read_ods
from .xls import read_xls
from .xlsx import main_part, read_xlsx

_ADVICE = "Give the data as an Excel or OpenDocument workbook, or as CSV."
_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "a text document",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"Rar!": "a compressed archive",
    b"SQLite format": "a database",
    b"PAR1": "a Parquet file",
}


def read_grids(content: bytes, separator: str | None = None, encoding: str | None = None) -> list[Grid]:
    """One grid for each sheet that holds anything."""
    if len(content) > MOST_BYTES:
        raise DataError(f"The file is larger than {MOST_BYTES >> 20} MB, which is the limit.")
    for start, kind in _OTHER_FILES.items():
        if content.startswith(start):
            raise DataError(f"This file is {kind}, not a spreadsheet or a text table. {_ADVICE}")
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        grids = _read_archive(Archive(content))
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        grids = read_xls(content)
    else:
        text = decode(content, encoding)
        grids = read_markup(text) if is_markup(text) else [read_text(text, separator)]
    grids = [grid.shortened() for grid in grids if len(grid)]
    if not grids:
        raise DataError("The file is empty: it has no data.")
    return grids


def _read_archive(archive: Archive) -> list[Grid]:
    if "content.xml" in archive:
        return read_ods(archive)
    main = main_part(archive)
    if main.endswith(".bin") or "xl/workbook.bin" in archive:
        raise DataError("This is a binary workbook (.xlsb), which cannot be read. Save it as .xlsx.")
    if main in archive and not main.startswith(("word/", "ppt/")):
        return read_xlsx(archive, main)
    kind = "a Word document" if "word/document.xml" in archive else "a zip archive"
    raise DataError(f"This file is {kind}, not a spreadsheet or a text table. {_ADVICE}")
