"""Text to a grid. Arrow's CSV parser splits every file that has a separator, whatever its size."""

from __future__ import annotations

import re
from array import array
from collections import Counter
from collections.abc import Iterable
from itertools import islice, zip_longest
from typing import Any

import numpy as np
import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.compute as pc  # type: ignore[import-untyped]
import pyarrow.csv  # type: ignore[import-untyped]

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.reading.cells import words
from reliability_core.reading.cells.grid import MOST_ROWS, Cells, Grid, check_size
from reliability_core.reading.cells.headers import head, is_value

from . import spaced
from .printed import printed_rows
from .quotes import without_stray_quotes
from .separators import find_separator, without_quoted_separators

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": ""}

# A code fence, Excel's "sep=;" or a ruled line. The lookahead passes quickly over every other line.
_DECORATION = re.compile(
    r'\n(?=[-=+|:_ `~s"])(?:```.*|~~~.*|sep=.|"sep=."|(?=[-=+|:_ ]*+$).*?[-=_]{3}.*|(?:\|[-: ]+)+\|)$', re.M
)
# Arrow needs an ASCII separator, and decoding leaves this one out of every text.
_SPARE_SEPARATOR = "\x1a"
# Lives with a comma in them seldom begin 1, 2, 3 for so long.
_ROWS_TO_BE_SURE = 8


def read_text(text: str, separator: str | None = None) -> Grid:
    if re.match(r'\s*(\{\s*"|\[\s*\{)', text[:200]):
        raise DataError("This file is JSON, not a spreadsheet or a text table. Give the data as CSV.")
    stated = re.match(r'"?sep=([^"\n])"?\n', text)
    text = _without_decoration(text).rstrip("\n")
    lines = text.count("\n") + 1
    _check_length(text, lines)
    if separator is None and (lists := printed_rows(text) or spaced.listed_values(text)):
        return _grid(_columns_of(lists), " ")
    is_chosen = bool(separator)
    if separator:
        separator = SEPARATORS.get(separator, separator)
    else:
        separator = stated[1] if stated else find_separator(spaced.sample_of(text))
    return _grid(_split(text, separator, lines, is_chosen), separator)


def _without_decoration(text: str) -> str:
    """Such lines are left empty, so that the rows keep their numbers."""
    if not any(character in text for character in "-=_|`~"):
        return text
    return _DECORATION.sub("\n", "\n" + text)[1:]


def _check_length(text: str, lines: int) -> None:
    """Empty lines do not count, up to two for each row."""
    check_size(lines // 3)
    if lines > MOST_ROWS:
        check_size(lines - text.startswith("\n") - len(re.findall(r"\n(?=\n)", text)))


def _grid(columns: list[Any], separator: str) -> Grid:
    cells = [Cells(column).trimmed() for column in columns]
    rows = np.arange(len(cells[0]) if cells else 0)
    return Grid.of("", cells, rows, range(len(cells)), separator=separator)


def _split(text: str, separator: str, lines: int, is_chosen: bool = False) -> list[Any]:
    if not separator:
        return [pc.utf8_trim(pc.split_pattern(pa.array([text]), "\n").flatten(), '"')]
    if separator == " ":
        return _columns_of(spaced.split_on_spaces(text))
    if not separator.isascii():
        columns = _split(text.replace(separator, _SPARE_SEPARATOR), _SPARE_SEPARATOR, lines)
        return [pc.replace_substring(column, _SPARE_SEPARATOR, separator) for column in columns]
    if separator == "\t":
        text = spaced.without_padding_tabs(spaced.with_tabs_throughout(text))
    columns, widths = _parse(without_stray_quotes(text, separator), separator, lines)
    top = [[column[row].as_py() for column in columns[:width]] for row, width in enumerate(widths)]
    is_plain = separator != "," or '\n"1",' in text[:999]  # R quotes its row names, unless told not to.
    if spaced.has_row_names(top) and (is_plain or _numbers_comma_rows(top, is_chosen)):
        header = ["", *top[0], *[""] * len(columns)]
        return [pa.concat_arrays([pa.array([header[n]]), column[1:]]) for n, column in enumerate(columns)]
    return columns


def _numbers_comma_rows(top: list[list[str]], is_chosen: bool) -> bool:
    """Whether the first cells number the rows. They may instead be times, or halves of numbers."""
    header, *rows = top
    if not _fits_one_further_on(header, rows):
        return False
    may_be_one_number = all(row[1].isdecimal() for row in rows)
    counts_up = all(int(row[0]) == n for n, row in enumerate(rows, int(rows[0][0])))
    if is_chosen or not may_be_one_number or (counts_up and len(rows) >= _ROWS_TO_BE_SURE):
        return True
    first, second = rows[0][:2]
    raise AmbiguousDataError(
        f"Each row has one cell more than the header. If {first},{second} is one number, write it without "
        "the comma. Or does the first cell number the rows?",
        "separator",
        {"comma": f"Yes: “{header[0][:60]}” begins with {second}"},
    )


def _fits_one_further_on(header: list[str], rows: list[list[str]]) -> bool:
    """Whether a status is named one cell short of its codes, or else a time stands over the row numbers."""
    for n, name in enumerate(header):
        if "status" in head(name).tags or words.key(name) in ("event", "failed", "censored"):
            here, next_on = ({row[place].strip() for row in rows} for place in (n, n + 1))
            return _are_states(next_on) and not _are_states(here)
    is_counted = any(head(name).tags & {"count", "number", "failed", "running"} for name in header[1:])
    has_times = all(is_value(row[1]) for row in rows)
    return bool(head(header[0]).tags & {"time", "life"}) and has_times and not is_counted


def _are_states(cells: set[str]) -> bool:
    return len(cells) <= 3 and all(cell in ("0", "1", "2") or not is_value(cell) for cell in cells)


def _parse(text: str, separator: str, lines: int) -> tuple[list[Any], list[int]]:
    """The columns, and how many cells each of the top rows has.

    Arrow reads rows of one width. Those of other widths are set aside, padded, read, and put back in place.
    """
    counts = Counter(without_quoted_separators(line).count(separator) for line in spaced.sample_of(text))
    usual = max(counts, key=counts.__getitem__, default=0) + 1
    check_size(min(lines, MOST_ROWS), usual)
    places, widths, texts = array("q"), array("q"), []

    def set_aside(row: Any) -> str:
        places.append(row.number - 1)
        widths.append(row.actual_columns)
        texts.append(row.text)
        return "skip"

    columns = _read_csv(text, separator, usual, set_aside)
    rows = len(columns[0]) + len(places)
    top = dict(zip(places[: spaced.TOP_ROWS], widths, strict=False))
    if places:
        widest = max(usual, max(widths))
        check_size(min(rows, MOST_ROWS), widest)
        for n, width in enumerate(widths):
            texts[n] += separator * (widest - width)
        columns = _merged(columns, _read_csv("\n".join(texts), separator, widest), places)
    return columns, [top.get(row, usual) for row in range(min(rows, spaced.TOP_ROWS))]


def _read_csv(text: str, separator: str, width: int, on_other_width: Any = None) -> list[Any]:
    names = [str(n) for n in range(width)]
    table = pyarrow.csv.read_csv(
        pa.BufferReader(text.encode() or b"\n"),
        # One block, so that no quoted cell is cut in two and each column is one array.
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=2**28),
        pyarrow.csv.ParseOptions(
            delimiter=separator,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=on_other_width,
        ),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
    )
    return [column.chunk(0) if column.num_chunks == 1 else column.combine_chunks() for column in table]


def _merged(columns: list[Any], others: list[Any], places: array[int]) -> list[Any]:
    """`others` are the columns, perhaps more of them, of the rows that belong at `places`."""
    rows = len(columns[0])
    order = np.insert(np.arange(rows), places - np.arange(len(places)), rows + np.arange(len(places)))
    columns += [pa.repeat("", rows)] * (len(others) - len(columns))
    for n, other in enumerate(others):
        columns[n] = pa.concat_arrays([columns[n], other]).take(order)
    return columns


def _columns_of(records: Iterable[list[str]]) -> list[Any]:
    """A batch at a time, so that a long file is never held as Python strings."""
    remaining = iter(records)
    chunks: list[list[Any]] = []
    rows = 0
    while batch := list(islice(remaining, 5_000)):
        width = max(len(chunks), *map(len, batch), 1)
        check_size(min(rows + len(batch), MOST_ROWS), width)
        chunks += [[pa.repeat("", rows)] for _ in range(width - len(chunks))]
        batch[0] = batch[0] + [""] * (width - len(batch[0]))
        for chunk, column in zip(chunks, zip_longest(*batch, fillvalue=""), strict=True):
            chunk.append(pa.array(column, pa.string()))
        rows += len(batch)
    return [pa.concat_arrays(chunk) for chunk in chunks]
