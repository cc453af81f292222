"""A DataFrame's places by its own index and column labels. Nothing here imports pandas."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from reliability_core.reading.cells.grid import Names, Place


class FrameNames(Names):
    """The grid has `top` rows of column labels, and the index's levels in its first `left` columns."""

    source = "the frame"
    sheet = "The frame"

    def __init__(self, index: Any, labels: Sequence[Hashable], top: int, left: int) -> None:
        self.index, self.labels, self.top, self.left = index, list(labels), top, left
        self._texts = [_as_text(label) for label in labels]
        self._uses = Counter(self._texts)

    def index_at(self, row: int) -> Hashable:
        """None for a row of column labels."""
        return None if row < self.top else _plain(self.index[row - self.top])

    def index_text(self, row: int) -> str:
        label = self.index_at(row)
        shown = repr(label) if isinstance(label, str | tuple) else str(label)
        return shown if self.index.is_unique else f"{shown} (position {row - self.top})"

    def cell(self, place: Place) -> str:
        column = self._column_in_words(place[1])
        return f"{column} {'in' if place[0] < self.top else 'at'} {self.row(place[0])}"

    def row(self, row: int) -> str:
        return "the column labels" if row < self.top else f"index {self.index_text(row)}"

    def column(self, column: int) -> str:
        """Its label, or its position where the label cannot stand in an answer such as "Hours=time"."""
        text = self._texts[column]
        if self._uses[text] == 1 and text and not re.search(r"=|^#\d", text):
            return text
        if column >= self.left:
            return f"#{column - self.left}"
        return "index" if self.left == 1 and not self._uses["index"] else f"index #{column}"

    def label(self, title: str, column: int, transposed: bool) -> str:
        place = self.row(column) if transposed else self._column_in_words(column)
        return (
            place
            if not title or (not transposed and title == self._texts[column])
            else f"“{title[:60]}” ({place})"
        )

    def _column_in_words(self, column: int) -> str:
        text = self._texts[column]
        if not text:
            return "the index" if column < self.left else f"column {self.column(column)}"
        if self._uses[text] > 1:
            return f"“{text[:60]}” (column {self.column(column)})"
        return f"column {text}" if isinstance(self.labels[column], int) else f"“{text[:60]}”"

    @cached_property
    def index_may_be_data(self) -> bool:
        """Whether it has no name, and is unlike the row numbers that filtering or shuffling leaves."""
        index = self.index
        if any(name is not None for name in index.names):
            return False
        return bool(index.dtype.kind not in "iu" or np.median(index) > 10 * len(index))


def _as_text(label: Hashable) -> str:
    parts = label if isinstance(label, tuple) else (label,)
    return " ".join(" ".join(str(part) for part in parts if part is not None).split())


def _plain(label: Any) -> Any:
    if isinstance(label, tuple):
        return tuple(map(_plain, label))
    return label.item() if isinstance(label, np.number | np.bool_) else label
