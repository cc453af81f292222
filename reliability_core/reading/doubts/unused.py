"""Columns that vary and were not used, though they could bear on the answer."""

from __future__ import annotations

import numpy as np

from reliability_core.reading.cells import words
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.cells.headers import TIME_TAGS
from reliability_core.reading.cells.patterns import are_proportional, known, series
from reliability_core.reading.log import ReadingCaution, cautions
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.tables.columns import Column

from .evidence import Evidence, says

_MOST_LEVELS = 12
_BY_TAGS = (
    ({"stress"}, "a stress"),
    ({"group"}, "a group"),
    ({"lower", "upper", "start", "end", "entry", "seen_by"}, "a bound of the life"),
    ({"status", "mode", "reason"}, "a status"),
    ({"count", "tested", "remaining", "removed"}, "a count"),
    (TIME_TAGS | {"meter"}, "another measure of life"),
    ({"failed", "running"}, "a status"),
)


def second_condition(evidence: Evidence) -> Doubt | None:
    """One that follows the stress, as the peak load follows the amplitude, adds nothing."""
    stresses = evidence.having("stress")
    if evidence.rows is None or "stress" not in evidence.rows.extras or len(stresses) != 1:
        return None
    stress = evidence.by_row(evidence.rows.extras["stress"])
    levels = np.unique(stress, return_inverse=True)[1]
    if any(column.chosen for column in evidence.having("group", "stress")):
        return None
    for column in evidence.unused:
        codes = evidence.codes(column)
        if evidence.levels(column) > _MOST_LEVELS:
            continue
        crossed = could_be(evidence, column) in ("a stress", "a group") and _varies_within(codes, levels)
        if crossed or _has_stresses_of_its_own(column, codes, levels):
            answers = {"group": "As groups, to compare", "ignore": "Not at all: pool its levels"}
            return evidence.role_doubt(
                column,
                f"{column.label} varies as well as {stresses[0].label}, and a fit takes one stress.",
                "It was not used, so its levels are pooled.",
                "How should it be used?",
                answers | ({"stress": "As the stress instead"} if column.kind == "number" else {}),
            )
    return None


def _varies_within(inner: Indices, outer: Indices) -> bool:
    """Whether at least half the levels of `outer` hold several of `inner`, each in several rows."""
    levels = series(outer)
    return len(levels) > 1 and 2 * sum(len(series(inner[rows], 2)) > 1 for rows in levels) >= len(levels)


def _has_stresses_of_its_own(column: Column, codes: Indices, stresses: Indices) -> bool:
    """Each load ratio or temperature has its own S-N curve, and is tested at the stresses that suit it."""
    named = "stress" in column.tags or column.header == "R" or "ratio" in words.tokens(column.header)
    levels = series(codes)
    curves = sum(len(np.unique(stresses[rows])) > 2 for rows in levels)
    return named and curves >= max(2, len(levels) / 2)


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
    if levels <= max(2, min(_MOST_LEVELS, evidence.size / 3)) and levels < evidence.size:
        return "a group"
    return "a stress or a count" if column.kind == "number" and not column.tags & {"id", "number"} else None


def _adds_nothing(evidence: Evidence, column: Column, codes: Indices) -> bool:
    """Whether it only repeats a column that was used, or is worked out from one."""
    if says(column.title, "working"):
        return True
    values = evidence.numbers(column)
    if (
        column.kind == "number"
        and evidence.times is not None
        and len(known(values))
        and are_proportional(values, evidence.times)
    ):
        return True
    used = (evidence.codes(other) for other in evidence.having("status", "group", "stress", "mode"))
    return any(
        len(set(zip(codes.tolist(), other.tolist(), strict=True))) == len(set(other)) for other in used
    )
