"""Columns that vary and were not used, though they could bear on the answer."""

from __future__ import annotations

import numpy as np

from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.cells.headers import TIME_TAGS
from reliability_core.reading.cells.patterns import are_proportional, known
from reliability_core.reading.layouts.load_ratios import load_ratios
from reliability_core.reading.log import ReadingCaution, cautions
from reliability_core.reading.tables.columns import Column

from .evidence import Evidence, says

MOST_LEVELS = 12
_BY_TAGS = (
    ({"stress"}, "a stress"),
    ({"group"}, "a group"),
    ({"lower", "upper", "start", "end", "entry", "seen_by"}, "a bound of the life"),
    ({"status", "mode", "reason"}, "a status"),
    ({"count", "tested", "remaining", "removed"}, "a count"),
    (TIME_TAGS | {"meter"}, "another measure of life"),
    ({"failed", "running"}, "a status"),
)


def unused_columns(evidence: Evidence) -> list[cautions.UnusedColumns]:
    """Those that no doubt or other warning names."""
    named = {getattr(caution, "column", "") for caution in evidence.log.of(ReadingCaution)}
    found = [
        (column.label, what)
        for column in evidence.unused
        if column.label not in named and (what := could_be(evidence, column))
    ]
    return [cautions.UnusedColumns(found)] if found else []


def could_be(evidence: Evidence, column: Column) -> str | None:
    codes = evidence.codes(column)
    if len(np.unique(codes)) < 2 or column.is_row_number or _adds_nothing(evidence, column, codes):
        return None
    if column.kind == "date":
        return "a start or an end"
    if column.tags & {"note", "index", "place"} or ("other" in column.tags and "stress" not in column.tags):
        return None
    if found := next((what for tags, what in _BY_TAGS if column.tags & tags), None):
        return found
    levels = evidence.levels(column)
    if levels <= max(2, min(MOST_LEVELS, evidence.size / 3)) and levels < evidence.size:
        return "a group"
    return "a stress or a count" if column.kind == "number" and not column.tags & {"id", "number"} else None


def _adds_nothing(evidence: Evidence, column: Column, codes: Indices) -> bool:
    """Whether it only repeats a column that was used, or is worked out from one."""
    if says(column.title, "working") or _measures_the_same_load(evidence, column):
        return True
    values = evidence.numbers(column)
    if (
        column.kind == "number"
        and evidence.times is not None
        and len(known(values))
        and are_proportional(values, evidence.times)
    ):
        return True
    used = (
        evidence.codes(other) for other in evidence.having("status", "group", "stress", "condition", "mode")
    )
    return any(
        len(set(zip(codes.tolist(), other.tolist(), strict=True))) == len(set(other)) for other in used
    )


def _measures_the_same_load(evidence: Evidence, column: Column) -> bool:
    """The note on an S-N test's stress names it, and a doubt says if it shows another load ratio."""
    rows = evidence.rows
    if rows is None or not rows.stress_measure or not (stresses := evidence.having("stress")):
        return False
    values = evidence.by_row(rows.extras["stress"]), evidence.numbers(column)
    return load_ratios(stresses[0], values[0], column, values[1]) is not None
