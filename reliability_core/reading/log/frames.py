"""What is said of a DataFrame's rows and cells, by its own labels."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from reliability_core.errors import brief
from reliability_core.life.formatting import counted
from reliability_core.reading.files.frame_names import FrameNames

from .bad_cells import LONGEST_FAULT, BadCell, BadCellsError
from .entries import ReadingCaution, ReadingNote
from .phrases import MOST_LISTED, some


def index_in_words(names: FrameNames, rows: Sequence[int]) -> str:
    inside = [row for row in rows if row >= names.top]
    # Only the first few are shown, so the rest need no text.
    texts = [names.index_text(row) if n <= MOST_LISTED else "" for n, row in enumerate(inside)]
    parts = ["the column labels"] if len(inside) < len(rows) else []
    return " and ".join([*parts, f"index {some(texts)}"] if inside else parts)


class FrameExtent(ReadingNote):
    header: str
    """Empty if there is none."""
    rows: int

    @property
    def is_routine(self) -> bool:
        return bool(self.header)

    def sentence(self) -> str:
        header = f"The header is in {self.header}" if self.header else "There is no header"
        return f"{header}, and the data is in {counted(self.rows, 'row')} of the frame."


class SkippedInFrame(ReadingNote):
    reason: str
    rows: str
    wording = "Skipped as {reason}: {rows}."


class NotReadInFrame(ReadingCaution):
    what: str
    rows: str
    wording = "{what} were not read: see {rows}."


class BadValue(BadCell):
    """Its `place` is that of `iloc`."""

    index: Hashable = None
    column: Hashable = None
    where: str = ""

    @property
    def address(self) -> str:
        return self.where

    def __str__(self) -> str:
        return brief(f"{self.where[:1].upper()}{self.where[1:]}: {self.fault}.", LONGEST_FAULT)


def by_labels(error: BadCellsError, names: FrameNames) -> BadCellsError:
    def renamed(cell: BadCell) -> BadValue:
        row, column = cell.place
        place, labels = (row - names.top, column - names.left), (names.index_at(row), names.labels[column])
        return BadValue(place, cell.text, cell.fault, cell.alone, *labels, names.cell(cell.place))

    return BadCellsError([renamed(cell) for cell in error.cells], error.total)
