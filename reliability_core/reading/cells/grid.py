"""A sheet as columns of text, whatever kind of file it came from."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.compute as pc  # type: ignore[import-untyped]
from numpy.typing import NDArray

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Mask

Indices = NDArray[np.intp]
Place = tuple[int, int]
"""A row and a column of the sheet, counted from 0."""

MOST_BYTES = 50 * 2**20
MOST_ROWS = 1_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 25_000_000
MOST_TEXT = 200 * 2**20
LONGEST_CELL = 2_000
UNCALCULATED = "holds a formula that was never calculated (open the workbook and save it)"
# Room for titles, headers and notes around a full table.
_SPARE_ROWS = 1_000
_SAMPLE = 240
_CUT = f"is too long, and only its first {LONGEST_CELL:,} characters were read"
_MOST_CUTS_NOTED = 10_000
_SIGNS = np.isin(np.arange(256), list(b"<>.,+-*([]'=\xe2\xef"))


def check_size(rows: int, columns: int = 1) -> None:
    if rows > MOST_ROWS + _SPARE_ROWS:
        raise DataError(
            f"The file has more than {MOST_ROWS:,} rows, which is the limit. "
            "Put equal rows together, with a column for their count."
        )
    if columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
        raise DataError(
            f"The sheet has {rows:,} rows by {columns:,} columns, beyond the limit of {MOST_COLUMNS:,} "
            f"columns and {MOST_CELLS:,} cells. Copy the life data to a file of its own."
        )


def check_text(size: int, most: int = MOST_TEXT) -> None:
    if size > most:
        raise DataError(
            f"The cells hold more than {most >> 20} MB of text, which is the limit for this input. "
            "Leave out the columns of long notes."
        )


def kept_of(text: str) -> str:
    """Enough of a cell for `Grid.shortened` to see whether it is too long."""
    text = text.strip()
    return text[:LONGEST_CELL] + "…" if len(text) > LONGEST_CELL else text


def size_of(text: str) -> int:
    """In bytes, as a column holds it."""
    return len(text) if text.isascii() else len(text.encode(errors="replace"))


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def column_number(name: str) -> int:
    number = 0
    for letter in name.upper():
        number = 26 * number + ord(letter) - 64
    return number - 1


def place_of(address: str) -> Place | None:
    match = re.fullmatch(r"([A-Za-z]{1,3})([1-9][0-9]{0,6})", address.strip())
    return (int(match[2]) - 1, column_number(match[1])) if match else None


def address_of(place: Place) -> str:
    return f"{letters(place[1])}{place[0] + 1}"


class Names:
    """What messages and answers call a grid's places. These are a spreadsheet's."""

    source = "the file"
    sheet = "The sheet"

    def cell(self, place: Place) -> str:
        return address_of(place)

    def row(self, row: int) -> str:
        return f"row {row + 1}"

    def column(self, column: int) -> str:
        return letters(column)

    def label(self, title: str, column: int, transposed: bool) -> str:
        place = self.row(column) if transposed else f"column {self.column(column)}"
        return f"“{title[:60]}” ({place})" if title else place


def as_mask(flags: Any) -> Mask:
    return flags.to_numpy(zero_copy_only=False)


class Cells:
    """A column of text. Where `native`, a workbook stored a number, so its point is a decimal point."""

    def __init__(self, text: Any, native: Mask | None = None) -> None:
        self.text = text if isinstance(text, pa.Array) else pa.array(text, pa.string())
        self.native = np.zeros(len(self.text), dtype=bool) if native is None else native

    def __len__(self) -> int:
        return len(self.text)

    def __getitem__(self, index: int | np.integer[Any]) -> str:
        return self.text[int(index)].as_py()

    def take(self, rows: Indices) -> Cells:
        """`rows` must be in order."""
        if len(rows) and rows[-1] - rows[0] == len(rows) - 1:
            return Cells(self.text[int(rows[0]) : int(rows[-1]) + 1], self.native[rows[0] : rows[-1] + 1])
        return Cells(self.text.take(pa.array(rows, pa.int64())), self.native[rows])

    @cached_property
    def _offsets(self) -> NDArray[np.int32]:
        if not len(self):
            return np.zeros(1, dtype=np.int32)
        return np.frombuffer(self.text.buffers()[1], np.int32, len(self) + 1, 4 * self.text.offset)

    @cached_property
    def filled(self) -> Mask:
        return self._offsets[1:] > self._offsets[:-1]

    @property
    def sizes(self) -> NDArray[np.int32]:
        """Of each cell, in bytes."""
        return np.diff(self._offsets)

    @property
    def too_long(self) -> Indices:
        may_be = self.sizes.max(initial=0) > LONGEST_CELL
        return np.flatnonzero(pc.utf8_length(self.text).to_numpy() > LONGEST_CELL if may_be else [])

    def cut(self) -> Cells:
        """A cell that is too long ends in an ellipsis, so that what is left cannot pass for a value."""
        extra = pc.utf8_length(self.text).to_numpy() - LONGEST_CELL
        if (extra <= as_mask(pc.ends_with(self.text, "…"))).all():  # By `kept_of`, and a copy would be large.
            return self
        ends = pc.if_else(extra > 0, "…", "")
        starts = pc.utf8_slice_codeunits(self.text, 0, LONGEST_CELL)
        return Cells(pc.binary_join_element_wise(starts, ends, ""), self.native)

    @cached_property
    def numeric(self) -> Mask:
        """Which cells begin as a number does: a first filter that is quick on a million rows."""
        if not self.filled.any():
            return self.filled
        first = np.frombuffer(self.text.buffers()[2], np.uint8).take(self._offsets[:-1], mode="clip")
        found = self.filled & (first - np.uint8(48) < 10)
        signed = np.flatnonzero(self.filled & _SIGNS[first])
        if len(signed):
            found[signed] = self.take(signed).matches(r"^[^\pL]{1,3}\p{Nd}")
        return found

    def trimmed(self) -> Cells:
        """Without the spaces around each cell."""
        if not self.filled.any():
            return self
        content = np.frombuffer(self.text.buffers()[2], np.uint8)[self._offsets[0] : self._offsets[-1]]
        plain = content.min() > 32 and content.max() < 128
        return self if plain else Cells(pc.utf8_trim_whitespace(self.text), self.native)

    def may_start_with(self, starts: Iterable[str]) -> Mask:
        """A filter on the first three letters, in any case. What starts with no ASCII letter passes."""
        if not self.filled.any():
            return self.filled
        content = np.frombuffer(self.text.buffers()[2], np.uint8)
        letters = [content.take(self._offsets[:-1] + n, mode="clip") | np.uint8(32) for n in range(3)]
        found = letters[0] - np.uint8(97) > 25
        for start in {start.lower().encode()[:3] for start in starts if start[:1].isascii()}:
            same = letters[0] == start[0]
            if same.any():
                for held, wanted in zip(letters[1:], start[1:], strict=False):
                    same &= held == wanted | 32
                found |= same
        return found & self.filled

    def holds(self, characters: bytes) -> Mask:
        """Which cells hold any of these ASCII characters."""
        found = np.zeros(len(self), dtype=bool)
        if self.filled.any():
            start, stop = self._offsets[0], self._offsets[-1]
            content = np.frombuffer(self.text.buffers()[2], np.uint8)[start:stop]
            for character in characters:
                at = np.flatnonzero(content == character) + start
                found[np.searchsorted(self._offsets, at, side="right") - 1] = True
        return found

    def matches(self, pattern: str) -> Mask:
        return as_mask(pc.match_substring_regex(self.text, pattern))

    @cached_property
    def distinct(self) -> tuple[list[str], NDArray[np.int32]]:
        """The different texts, and which of them each cell holds."""
        encoded = self.text.dictionary_encode()
        return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()

    @cached_property
    def sample(self) -> list[str]:
        """Filled cells in order: all of a short column, or the first ones and an even spread."""
        rows = np.flatnonzero(self.filled)
        if len(rows) > _SAMPLE:
            spread = np.linspace(_SAMPLE // 3, len(rows) - 1, 2 * _SAMPLE // 3).astype(np.intp)
            rows = np.concatenate([rows[: _SAMPLE // 3], rows[spread]])
        return self.take(rows).text.to_pylist()


@dataclass(frozen=True)
class Grid:
    """The rows and columns that hold anything, and their places in the sheet."""

    name: str
    cells: tuple[Cells, ...]
    rows: Indices
    columns: tuple[int, ...]
    separator: str | None = None
    """None for a workbook."""
    hidden: bool = False
    merged: tuple[tuple[Place, Place], ...] = ()
    remarks: Mapping[Place, str] = field(default_factory=dict)
    """What a cell hides, as the rest of a sentence that begins with its address."""
    uncertain: Mapping[Place, str] = field(default_factory=dict)
    """Why a cell's text is only the likeliest of its meanings, in the same form."""
    totals: frozenset[Place] = frozenset()
    """Cells with a formula over the cells above them."""
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    transposed: bool = False
    names: Names = field(default_factory=Names)

    @classmethod
    def of(
        cls, name: str, cells: Sequence[Cells], rows: Indices, columns: Iterable[int], **rest: Any
    ) -> Grid:
        """Drops the empty rows and columns."""
        kept = [(column, held) for column, held in zip(columns, cells, strict=True) if held.filled.any()]
        used = np.zeros(len(rows), dtype=bool)
        for _, held in kept:
            used |= held.filled
        keep = np.flatnonzero(used)
        trimmed = tuple(held if used.all() else held.take(keep) for _, held in kept)
        return cls(name, trimmed, rows[keep], tuple(column for column, _ in kept), **rest)

    def __len__(self) -> int:
        return len(self.rows)

    def row(self, index: int | np.integer[Any]) -> list[str]:
        return [cells[index] for cells in self.cells]

    def place(self, row: int | np.integer[Any], column: int) -> Place:
        place = int(self.rows[row]), self.columns[column]
        return place[::-1] if self.transposed else place

    def address(self, row: int | np.integer[Any], column: int) -> str:
        return self.names.cell(self.place(row, column))

    def column_name(self, column: int) -> str:
        """As a spreadsheet labels it: a letter, or a row's number if the table lies on its side."""
        return str(self.columns[column] + 1) if self.transposed else self.names.column(self.columns[column])

    def find(self, place: Place) -> tuple[int, int] | None:
        row, column = place[::-1] if self.transposed else place
        index = int(np.searchsorted(self.rows, row))
        found = index < len(self) and self.rows[index] == row and column in self.columns
        return (index, self.columns.index(column)) if found else None

    @cached_property
    def merged_down(self) -> dict[int, list[tuple[int, int]]]:
        """By the sheet's column: where each cell that is merged only downwards starts and stops, by index."""
        found = defaultdict(list)
        spans = [(top, bottom + 1, left) for (top, left), (bottom, right) in self.merged if left == right]
        ends = np.searchsorted(self.rows, [span[:2] for span in spans]).tolist()
        for (top, _, column), (first, stop) in zip(spans, ends, strict=True):
            if stop > first + 1 and self.rows[first] == top:
                found[column].append((first, stop))
        return dict(found)

    def follows_gap(self, row: int) -> bool:
        return row > 0 and self.rows[row] - self.rows[row - 1] > 1

    def on_its_side(self) -> Grid:
        native = np.array([cells.native for cells in self.cells])
        cells = tuple(Cells(self.row(row), native[:, row]) for row in range(len(self)))
        rows, columns = np.array(self.columns, dtype=np.intp), tuple(self.rows.tolist())
        return replace(self, cells=cells, rows=rows, columns=columns, transposed=True, merged=())

    def within(self, first: Place, last: Place) -> Grid:
        """The part between two corners."""
        rows = np.flatnonzero((first[0] <= self.rows) & (self.rows <= last[0]))
        inside = [n for n, column in enumerate(self.columns) if first[1] <= column <= last[1]]
        cells = [self.cells[n].take(rows) for n in inside]
        part = Grid.of(self.name, cells, self.rows[rows], [self.columns[n] for n in inside])
        if not len(part):
            raise DataError(f"The range {address_of(first)}:{address_of(last)} is empty.")
        return replace(self, cells=part.cells, rows=part.rows, columns=part.columns)

    def shortened(self) -> Grid:
        """With every cell that is too long cut, and remarked on. No later stage need fear a long text."""
        cells, remarks = list(self.cells), dict(self.remarks)
        for column, held in enumerate(self.cells):
            if len(rows := held.too_long):
                cells[column] = held.cut()
                room = max(1, _MOST_CUTS_NOTED - len(remarks))
                remarks |= {self.place(row, column): _CUT for row in rows[:room]}
        return replace(self, cells=tuple(cells), remarks=remarks)

    def corrected(self, corrections: Mapping[Place, str]) -> Grid:
        """A copy with these cells retyped."""
        if not corrections:
            return self
        cells = list(self.cells)
        for place, text in corrections.items():
            found = self.find(place)
            if found is None:
                raise DataError(f"Cell {address_of(place)} cannot be corrected: it is outside the table.")
            row, column = found
            old = cells[column]
            native = old.native.copy()
            native[row] = False
            parts = [old.text[:row], pa.array([text.strip()], pa.string()), old.text[row + 1 :]]
            cells[column] = Cells(pa.concat_arrays(parts), native)
        remarks = {place: remark for place, remark in self.remarks.items() if place not in corrections}
        uncertain = {place: reason for place, reason in self.uncertain.items() if place not in corrections}
        return replace(self, cells=tuple(cells), remarks=remarks, uncertain=uncertain)
