"""Serial numbers that repeat, and counts that look like serial numbers."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reliability_core.reading.cells import words
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.cells.patterns import known, rises, series
from reliability_core.reading.log.doubts import Doubt, OtherKind
from reliability_core.reading.log.phrases import quoted
from reliability_core.reading.tables.columns import Column

from .evidence import Evidence, other_kind, says

_NOT_NAMES = {"other", "place", "stress", "group", "date", "time", "unit", "mode", "note", "count"}
_READOUTS = "The same unit, looked at again: only its last row counts"


class Repeats(NamedTuple):
    column: Column
    rows: list[Indices]
    """Those of each serial number that has several."""

    @property
    def examples(self) -> str:
        names = quoted(self.column.cells[rows[0]][:30] for rows in self.rows[:3])
        return f"{names} {'stand' if len(self.rows) > 1 else 'stands'}"


def repeated_serials(evidence: Evidence) -> Repeats | None:
    named = evidence.having("id") + [c for c in evidence.unused if "id" in c.tags and not c.tags & _NOT_NAMES]
    serials = [column for column in named if column.chosen or _names_units(evidence, column)]
    if not serials or not evidence.is_one_list or any(_has_own_name(evidence, c) for c in evidence.labels):
        return None
    for column in serials:
        codes = evidence.codes(column)
        if series(codes, 1) and (repeated := series(_within_parts(evidence, column, codes))):
            return Repeats(column, repeated)
    return None


def _names_units(evidence: Evidence, column: Column) -> bool:
    """ "Pump" and "Seal" under "Component" are kinds of part, whereas "P-101" is one pump."""
    if column.kind == "number" and not column.is_whole:
        return False
    if says(column.title, "serial") or (evidence.saying("maintenance") and not says(column.title, "part")):
        return True
    numbered = all(re.search(r"\d|\b[A-Z]$", text) for text in column.texts)
    return numbered and not says(column.title, "part")


def _has_own_name(evidence: Evidence, column: Column) -> bool:
    """As where each part has a serial number, beside that of its machine."""
    named = (
        says(column.title, "serial")
        and not says(column.title, "maintenance", "entry")
        and "failed" not in column.tags
    )
    return named and not column.is_row_number and evidence.levels(column) == evidence.size


def _within_parts(evidence: Evidence, serial: Column, codes: Indices) -> Indices:
    """Specimens are often numbered afresh in each group."""
    parts = [evidence.codes(column) for column in evidence.having("group", "stress", "condition", "mode")]
    parts = [part for part in parts if _is_in_blocks(part) or not series(_pairs(codes, part), 1)]
    others = (evidence.codes(column) for column in evidence.unused if column is not serial)
    parts += [part for part in others if _is_in_blocks(part)]
    if sections := evidence.table.body.table.sections:
        parts.append(np.searchsorted(sorted(sections), evidence.table.body.rows[: evidence.size]))
    for part in parts:
        codes = _pairs(codes, part)
    return codes


def _pairs(codes: Indices, part: Indices) -> Indices:
    both = np.unique(codes * (part.max() + 2) + part + 1, return_inverse=True)[1]
    return np.where(codes < 0, -1, both)


def _is_in_blocks(codes: Indices) -> bool:
    """Whether each label has one run of rows, of two or more on average."""
    labels = len(np.unique(codes))
    return bool(np.count_nonzero(np.diff(codes)) + 1 == labels <= len(codes) / 2)


def _failed_again(evidence: Evidence, repeats: Repeats) -> list[Indices]:
    return [rows for rows in repeats.rows if np.nansum(evidence.failed[rows]) > 1]


def _name_groups_of_lives(evidence: Evidence, column: Column) -> bool:
    """A few names with many rows each, beside a header that calls the times lives."""
    named = evidence.life is not None and bool(
        evidence.life.tags & {"life"} or "to" in words.tokens(evidence.life.header)
    )
    few = evidence.levels(column) <= min(6, evidence.size / 10) and not says(column.title, "serial")
    return (
        named
        and few
        and not all(
            rises(evidence.numbers(c)[rows])
            for c in evidence.having("time")
            for rows in series(evidence.codes(column))
        )
    )


def machines_that_fail_again(evidence: Evidence) -> OtherKind | None:
    repeats = repeated_serials(evidence)
    if not repeats or not (again := _failed_again(evidence, repeats)):
        return None
    if says(repeats.column.title, "specimen") and not says(repeats.column.title, "serial"):
        return None  # A specimen is not repaired, so the name is that of its kind.
    is_fatigue_life = evidence.life is not None and evidence.life.header == "N"
    if is_fatigue_life or _name_groups_of_lives(evidence, repeats.column):
        return None
    found = other_kind(
        "repairs",
        f"This seems to be a record of repaired machines: in {repeats.column.label}, "
        f"{repeats._replace(rows=again).examples} for more than one failure. A life distribution takes each "
        "failure for that of a new unit, which is right only where the failed part was replaced.",
    )
    return replace(found, choices={**found.choices, "readouts": f"No. {_READOUTS}"})


def units_listed_again(evidence: Evidence) -> Doubt | None:
    repeats = None if evidence.options.kind else repeated_serials(evidence)
    if not repeats or _failed_again(evidence, repeats):
        return None
    return Doubt(
        f"In {repeats.column.label}, {repeats.examples} in more than one row.",
        "Each row was read as a unit of its own.",
        "What is a row with a repeated name?",
        "kind",
        {"readouts": _READOUTS, "lives": "Another unit, or a new part in the same place"},
    )


def count_like_serials(evidence: Evidence) -> Doubt | None:
    """Real counts are often small or equal."""
    for column in evidence.having("count"):
        counts = known(evidence.numbers(column))
        if column.chosen or len(counts) < 3 or len(np.unique(counts)) < 0.9 * len(counts):
            continue
        if counts.min() <= len(counts) and (len(counts) < 15 or counts.min() < 1):
            continue
        in_a_run = np.ptp(counts) < 2 * len(counts) and counts.min() > 20 * len(counts)
        if "count" not in column.tags or says(column.title, "serial") or in_a_run:
            return evidence.role_doubt(
                column,
                f"The numbers in {column.label} are nearly all different, as serial numbers are.",
                f"They were read as counts, of {counts.sum():,.0f} units in all.",
                "What are they?",
                {"id": "Serial numbers: each row is one unit", "count": "The number of units in each row"},
            )
    return None
