"""The usual chart: a row for each level, and a column for each specimen with one mark in it."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Indices, Mask
from reliability_core.reading.cells import numbers, units, words
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.cells.headers import is_value
from reliability_core.reading.layouts.stresses import stress_levels
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.tables.columns import Column
from reliability_core.reading.tables.table import Table

from . import notes
from .outcomes import outcomes
from .specimens import Specimens

_MOST_LINES = 300
_FEWEST_SPECIMENS = 4
_MARK = re.compile(r"[^\s\d.\-–—]{1,2}|[01]")


def find_chart(grid: Grid) -> Table | None:
    """It may lie on its side, with the levels across the top."""
    if max(len(grid), len(grid.cells)) > _MOST_LINES:
        return None
    return _upright(grid) or _upright(grid.on_its_side())


def _upright(grid: Grid) -> Table | None:
    texts = np.array([cells.text.to_pylist() for cells in grid.cells], dtype=object)
    valued, marked = np.vectorize(_is_level)(texts), np.vectorize(_is_mark)(texts)
    for levels in range(min(len(texts), 6)):
        for rows in _runs(
            np.flatnonzero(valued[levels] & (marked | (texts == ""))[levels + 1 :].any(axis=0))
        ):
            # A first row of specimens' numbers is the header, whatever stands over the levels.
            rows = rows[valued[levels + 1 :, rows].sum(axis=0) <= marked[levels + 1 :, rows].sum(axis=0) + 4]
            marks = _columns_of_marks(texts[:, rows], marked[:, rows], levels)
            if len(marks) >= _FEWEST_SPECIMENS and len(set(texts[levels, rows])) == len(rows) > 1:
                above = [int(rows[0]) - 1] if rows[0] else []
                headers = grid.row(above[0]) if above else [""] * len(texts)
                roles = {n: "stress" for n in range(marks[0]) if valued[n, rows].all()}
                roles |= dict.fromkeys(marks, "marks")
                return Table(
                    grid, valued, rows, sorted(roles), above, headers, [""] * len(texts), [], roles=roles
                )
    return None


def _runs(rows: Indices) -> list[Indices]:
    return [run for run in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(run) > 1]


def _columns_of_marks(texts: NDArray[np.object_], marked: Mask, levels: int) -> list[int]:
    """Those to the right that count the marks at each level have more than one cell, or other numbers."""
    filled = np.vectorize(lambda text: not words.is_nothing(text) or text == "*", otypes=[bool])(texts)
    single = [n for n in range(levels + 1, len(texts)) if filled[n].sum() == marked[n].sum() == 1]
    if not single:
        return []
    # A column among them with two marks, or with a slip in it, is a specimen too, and will be named.
    between = [n for n in range(single[0], single[-1] + 1) if filled[n].any()]
    used = {words.key(text) for n in single for text in texts[n][marked[n]]}
    beside = [n for n in range(levels + 1, len(texts)) if filled[n].any() and n not in between]
    between += [n for n in beside if set(map(words.key, texts[n][filled[n]])) <= used - {"0", "1"}]
    return sorted(between) if len(single) >= 0.8 * len(between) else []


def _is_level(text: str) -> bool:
    return bool(text) and (is_value(text) or (text[0].isdigit() and units.stress_level(text) is not None))


def _is_mark(text: str) -> bool:
    return bool(text) and bool(_MARK.fullmatch(text) or (len(text) < 20 and words.status_meaning(text)))


def read_chart(sheet: Sheet, stress: Column) -> Specimens:
    marks = _in_order(sheet.having("marks"))
    levels, stress_unit = stress_levels(sheet.shared, sheet.log, stress)
    at, found = [], []
    for column in marks:
        filled = np.array([not words.is_nothing(t) or t == "*" for t in column.cells.text.to_pylist()])
        column.refuse(sheet.log, filled & (filled.sum() > 1), "“{}” is one of several marks for one specimen")
        if filled.any():
            at.append(int(filled.argmax()))
            found.append(column.cells[at[-1]])
    stress.refuse(sheet.log, np.isnan(levels), "the stress “{}” is not a number")
    stop_if_bad(sheet.log)
    sheet.log.add(notes.Chart(counted(len(at), "specimen")))
    meanings = outcomes(sheet, marks[0], found, levels[at], "the chart")
    specimens = Specimens(sheet, levels[at], meanings == "failed", stress_unit)
    return specimens.select(meanings != "skip")


def _in_order(marks: list[Column]) -> list[Column]:
    """That of the columns, unless their numbers run backwards."""
    steps = np.diff([numbers.plain_number(column.header) for column in marks])
    return marks[::-1] if len(steps) and (steps < 0).all() else marks
