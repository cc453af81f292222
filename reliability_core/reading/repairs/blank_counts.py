"""Counts of failures, with one answer for all the cells that are empty."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import words
from reliability_core.reading.layouts.values.numbers import read_counts
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.phrases import some
from reliability_core.reading.tables.columns import Column

from . import notes
from .options import BLANK_COUNTS
from .sheet import Sheet

_VALUES = {"zero": 0.0, "one": 1.0, "leave_out": np.nan}


def counts_in(sheet: Sheet, columns: list[Column], needed: Mask) -> list[Floats]:
    """NaN where a count was not recorded."""
    counts = np.array([read_counts(sheet.shared, sheet.log, column, needed, 0) for column in columns])
    blank = np.array([_is_blank(column) & needed for column in columns])
    for n, column in enumerate(columns):
        counts[n, list(column.left_out)], blank[n, list(column.left_out)] = np.nan, False
    if not blank.any():
        return list(counts)
    stop_if_bad(sheet.log)
    if not (answer := sheet.options.blank_counts):
        raise _question(sheet, columns, blank, int(np.nansum(counts[:, needed])))
    sheet.log.add(notes.BlankCounts(counted(int(blank.sum()), "empty count"), BLANK_COUNTS[answer]))
    if answer == "leave_out":
        sheet.set_aside(np.flatnonzero(blank.all(axis=0)), BLANK_COUNTS[answer])
    return list(np.where(blank, _VALUES[answer], counts))


def _is_blank(column: Column) -> Mask:
    texts, codes = column.cells.distinct
    return np.array([words.is_nothing(text) for text in texts], dtype=bool)[codes]


def _question(sheet: Sheet, columns: list[Column], blank: Mask, failures: int) -> AmbiguousDataError:
    size, (which, rows) = int(blank.sum()), np.nonzero(blank)
    choices = {"zero": f"No failure: {counted(failures, 'failure')} in all"}
    if sheet.is_counted:
        choices["leave_out"] = (
            f"Not recorded: leave out the time that {'they cover' if size > 1 else 'it covers'}"
        )
    else:
        choices["one"] = f"One failure: {counted(failures + size, 'failure')} in all"
    where = some(columns[n].label for n in np.unique(which))
    first = columns[which[0]].address(rows[0])
    question = f"{where} has no count in {counted(size, 'cell')}, first in {first}. What does that mean?"
    return AmbiguousDataError(question, "blank_counts", choices)
