"""Workbooks of Excel 97 to 2003."""

from __future__ import annotations

import io
import struct
from collections.abc import Iterator
from typing import Any

from reliability_core.errors import DataError
from reliability_core.reading.cells.grid import Grid

from .allowance import STEPS_FOR_A_CELL, Allowance, check_sheets
from .damage import damaged, library_reading, locked
from .number_formats import BUILT_IN, number_format
from .rich_text import UPRIGHT, Font, Run
from .sheet import SheetBuilder

# Kinds of record.
_FORMULA, _SHEET, _START, _CALCULATED = 0x0006, 0x0085, 0x0809, 0x01C1
_CALCULATE_ON_LOAD = 0x02
_NO_TEXT = b"\x03\0\0\0\0\0\xff\xff"


def read_xls(content: bytes) -> list[Grid]:
    import xlrd  # type: ignore[import-untyped]

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise locked()
    if "WordDocument".encode("utf-16-le") in content and "Workbook".encode("utf-16-le") not in content:
        raise DataError("This file is a Word document, not a spreadsheet or a text table.")
    with library_reading():
        _check_chains(content)
        book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
            logfile=io.StringIO(),
        )
        placeholders = _placeholders(book.mem[book.base : book.base + book.stream_len])
    check_sheets(book.nsheets)
    grids, allowance = [], Allowance(len(content))
    for index in range(book.nsheets):
        with library_reading():
            sheet = book.sheet_by_index(index)
        builder = SheetBuilder(sheet.name, allowance, bool(sheet.visibility), bool(book.datemode))
        # xlrd builds every row down to the last, and each row up to its last cell.
        steps = sum(1 + sheet.row_len(row) // 10 for row in range(sheet.nrows))
        builder.spend(steps + len(sheet.merged_cells) + len(sheet.rowinfo_map), f"the {sheet.nrows:,} rows")
        builder.merged += [
            ((top, left), (end - 1, right - 1)) for top, end, left, right in sheet.merged_cells
        ]
        builder.hidden_rows.update(row for row, info in sheet.rowinfo_map.items() if info.hidden)
        for column in (column for column, info in sheet.colinfo_map.items() if info.hidden):
            builder.hide_columns(column, column + 1)
        for row, column, cell in _filled_cells(sheet):
            allowance.spend(STEPS_FOR_A_CELL, "the cells of its sheets")
            _add_cell(builder, book, cell, row, column, sheet.rich_text_runlist_map.get((row, column), []))
        for row, column, is_zero in placeholders.get(index, []):
            if is_zero:
                builder.stale_result(row, column, is_zero)
            else:
                builder.uncalculated(row, column, "FORMULA")
        grids.append(builder.grid())
        book.unload_sheet(index)
    return grids


def _check_chains(content: bytes) -> None:
    """xlrd follows a chain of short sectors that runs in a circle until memory is full."""
    from xlrd.compdoc import CompDoc  # type: ignore[import-untyped]

    document = CompDoc(content, logfile=io.StringIO())
    for stream in document.dirlist:
        if stream.name.lower() in ("workbook", "book") and stream.tot_size < document.min_size_std_stream:
            sector, seen = stream.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise damaged()
                seen.add(sector)
                sector = document.SSAT[sector]


def _filled_cells(sheet: Any) -> Iterator[tuple[int, int, Any]]:
    import xlrd

    with library_reading():
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    yield row, column, sheet.cell(row, column)


def _add_cell(
    builder: SheetBuilder, book: Any, cell: Any, row: int, column: int, changes: list[tuple[int, int]]
) -> None:
    """`changes` says where in its text each new font starts."""
    import xlrd

    if cell.xf_index >= len(book.xf_list):
        raise damaged()
    style = book.xf_list[cell.xf_index]
    stated = getattr(book.format_map.get(style.format_key), "format_str", None)
    code = number_format(stated or BUILT_IN.get(style.format_key, ""))
    if cell.ctype == xlrd.XL_CELL_TEXT:
        builder.runs(row, column, _runs(book, cell.value, [(0, style.font_index), *changes]), code)
        return
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        builder.text(row, column, "TRUE" if cell.value else "FALSE")
    elif cell.ctype == xlrd.XL_CELL_ERROR:
        builder.error(row, column, xlrd.error_text_from_code.get(cell.value, ""))
    else:
        builder.number(row, column, float(cell.value), code)
    if _font(book, style.font_index).struck:
        builder.strike(row, column)


def _runs(book: Any, text: str, starts: list[tuple[int, int]]) -> list[Run]:
    ends = [start for start, _ in starts[1:]] + [len(text)]
    return [(text[start:end], _font(book, font)) for (start, font), end in zip(starts, ends, strict=True)]


def _font(book: Any, index: int) -> Font:
    if index >= len(book.font_list):
        return UPRIGHT
    font = book.font_list[index]
    return Font(bool(font.struck_out), {1: 1, 2: -1}.get(font.escapement, 0))


def _placeholders(stream: bytes) -> dict[int, list[tuple[int, int, bool]]]:
    """If no formula was ever calculated: by sheet, each one's row and column, and whether it holds 0.

    xlrd does not tell a formula from its saved result, so the records are looked through here.
    """
    found: dict[int, list[tuple[int, int, bool]]] = {}
    starts: dict[int, int] = {}
    at = sheet = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        body = stream[at + 4 : at + 4 + size]
        if kind == _CALCULATED:
            return {}
        if kind == _SHEET and body[5:6] == b"\0":  # xlrd numbers only the worksheets.
            starts[int.from_bytes(body[:4], "little")] = len(starts)
        elif kind == _START:
            sheet = starts.get(at, sheet)
        elif kind == _FORMULA and len(body) >= 16:
            row, column, _, result, flags = struct.unpack_from("<HHH8sH", body)
            if result != (bytes(8) if flags & _CALCULATE_ON_LOAD else _NO_TEXT):
                return {}
            found.setdefault(sheet, []).append((row, column, result != _NO_TEXT))
        at += 4 + size
    return found
