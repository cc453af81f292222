"""A column's cells as labels, with one that is written once standing for the rows below it."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from reliability_core.reading.cells import words
from reliability_core.reading.export.tables import FORMULA_START
from reliability_core.reading.log import Log, notes
from reliability_core.reading.tables.columns import Column

LABEL_ROLES = ("ignore", "id", "group", "stress", "condition", "mode")
"""Those that say nothing of a unit's life."""
MOST_MERGED_LABELS = 2_000


def source_rows(log: Log, column: Column, first_time: int) -> NDArray[np.intp]:
    """A label at the left that is written once, at the top of its rows, stands for them all."""
    rows, filled = np.arange(len(column.cells)), column.cells.filled
    if filled.all() or not filled[0] or column.index > first_time or filled.mean() > 0.5:
        return rows
    if (filled[1:] & filled[:-1]).sum() > filled.sum() / 3:
        return rows
    log.add(notes.FilledDown(column.label))
    return np.maximum.accumulate(np.where(filled, rows, 0))


def labels_of(column: Column) -> NDArray[np.object_]:
    texts, codes = column.cells.distinct
    guarded = column.grid.separator is not None  # Only in a text file does an apostrophe stop a formula.
    names = [t[1:] if guarded and t[:1] == "'" and FORMULA_START.match(t) else t for t in texts]
    if len(names) <= MOST_MERGED_LABELS:
        # "Leak" and "leak" are one mode, but groups "a" and "A" may well be two.
        spelling: dict[str, str] = {}
        plain = [" ".join(name.split()) for name in names]
        names = [spelling.setdefault(words.folded(name) if len(name) > 2 else name, name) for name in plain]
    return np.array(names, dtype=object)[codes]
