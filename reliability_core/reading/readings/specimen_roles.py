"""The columns that say whose a reading is, and at what stress that specimen aged."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.reading.cells.headers import head
from reliability_core.reading.tables.columns import Column

from . import notes
from .clock_roles import is_timed
from .headers import (
    MEASURED,
    holds_numbers,
    holds_units,
    in_series,
    is_unaged,
    level_in,
    says_stress,
    tags,
)
from .options import ALL
from .sheet import MOST_CHOICES, MOST_LEVELS, Sheet, labels


def _is_text(column: Column) -> bool:
    return column.kind != "date" and not holds_numbers(column)


def _is_label(column: Column) -> bool:
    if not holds_numbers(column):
        return _is_text(column) and not holds_units(column)
    is_whole = column.is_whole or tags(column) - {"name"} == {"specimen"}
    return is_whole and not (tags(column) & MEASURED or says_stress(column.header))


def _holds_levels(column: Column) -> bool:
    """As "85 °C" and "105 °C". In "85C-1" the stress is part of a name."""
    aged = [text for text in set(column.texts) if not is_unaged(text)] if _is_text(column) else []
    levels = [level for text in aged if (level := level_in(text))]
    is_name = bool(tags(column) & {"specimen", "name"}) and len(set(levels)) < len(levels)
    return 2 * len(levels) > len(aged) and not is_name


def named_specimen(sheet: Sheet) -> Sheet:
    def rank(column: Column) -> int:
        found = tags(column)
        if column in series or not _is_label(column) or (is_timed(column) and not sheet.across):
            return 0
        if not (found & {"specimen", "replicate"} or "id" in head(column.header).tags):
            return int(found == {"name"})
        # Numbers under "Tool offset" are no names.
        is_plain = ("name" in found or not found > {"unknown"}) and not sheet.is_last(column)
        is_name = column.is_whole or sheet.across or np.bincount(labels(column)[1] + 1)[1:].min() > 1
        return 2 * bool(_is_text(column) or (is_plain and is_name))

    if sheet.get("specimen"):
        return sheet
    series = in_series(sheet.numeric)
    named = list(filter(rank, sheet.beside))
    if not sheet.across:  # One that differs in every row numbers the rows, where another does not.
        again = [c for c in named if 1 < len(labels(c)[0]) < (labels(c)[1] >= 0).sum()]
        named = again or [column for column in named if column.varies] or named
    elif not named:
        left = [
            c for c in sheet.free if c.index < sheet.across[0].index and (_is_label(c) or c.is_row_number)
        ]
        named = [
            c
            for c in left
            if not _holds_levels(c) and (_is_text(c) or (c.is_distinct and not says_stress(c.header)))
        ]
    best = min(named, key=lambda column: (sheet.repeats(column), -rank(column)), default=None)
    return sheet.giving("specimen", best) if best else sheet


def named_stress(sheet: Sheet) -> Sheet:
    """A stress is set for a specimen. One that changes along its path is a reading, or the weather."""
    if sheet.get("stress"):
        return sheet
    found, unsure = [], []
    for column in sheet.beside:
        is_named = _holds_levels(column) or (says_stress(column.header) and holds_numbers(column))
        if not is_named or not column.varies or sheet.is_last(column):
            continue
        has_levels = len(labels(column)[0]) <= min(MOST_LEVELS, len(sheet) / 2)
        if sheet.across or _is_set(sheet, column, has_levels):
            found.append(column)
        elif has_levels and not sheet.get("specimen"):
            unsure.append(column)
        elif has_levels:
            sheet.log.add(notes.StressChanges(column.label))
    if len(found) > 1 or (unsure and not found):
        question = "Which column has the stress at which the specimens aged? The analysis takes one."
        raise sheet.which(question, "stress", (found or unsure)[:MOST_CHOICES], "None")
    return sheet.giving("stress", *found)


def _is_set(sheet: Sheet, column: Column, has_levels: bool) -> bool:
    if sheet.get("specimen") and sheet.is_attribute(column):
        return has_levels or sheet.has_paths
    known = sheet.having("specimen", "quantity")
    tells_apart = 2 * sheet.repeats(*known, column) < sheet.repeats(*known)
    is_paired = not sheet.get("specimen") and sheet.repeats(*known, column) < sheet.repeats(*known)
    return has_levels and (
        tells_apart or is_paired or sheet.restarts(*known, column) < sheet.restarts(*known)
    )


def other_names(sheet: Sheet) -> Sheet:
    """Where a specimen seems to be read twice at one time, another column may tell the two apart."""
    if any(column.chosen for column in sheet.having("specimen")) and sheet.options.quantity != ALL:
        return sheet
    known, added = sheet.having("specimen", "stress", "quantity"), list[Column]()
    left = sheet.repeats(*known)
    spare = [column for column in sheet.beside[:MOST_CHOICES] if left and _may_name(sheet, column)]
    while left and spare:
        best = min(spare, key=lambda column: (sheet.repeats(*known, *added, column), not _is_text(column)))
        if (fewer := sheet.repeats(*known, *added, best)) > 0.75 * left:
            break
        left, added, spare = fewer, [*added, best], [column for column in spare if column is not best]
    if sheet.get("specimen"):
        return sheet.giving("specimen", *added)
    if 20 * left > len(sheet):
        return sheet
    for column in (c for c in added if holds_numbers(c) and not says_stress(c.header)):
        choices = {sheet.answer("specimen", *added): "Yes"}
        choices |= {} if sheet.get("stress") else {sheet.answer("stress", column): "No: it is the stress"}
        choices[sheet.answer("ignore", column)] = "No: do not use it"
        raise AmbiguousDataError(f"Does {column.label} name the specimen?", "columns", choices)
    return sheet.giving("specimen", *added)


def _may_name(sheet: Sheet, column: Column) -> bool:
    if not (_is_label(column) or says_stress(column.header)):
        return False
    names, codes = labels(column)
    if len(names) < 2 or (codes < 0).any() or column.status_share > 0.5 or sheet.is_last(column):
        return False
    if "note" in head(column.header).tags or (holds_numbers(column) and is_timed(column)):
        return False
    is_level = holds_numbers(column) and says_stress(column.header) and len(names) <= MOST_LEVELS
    comes_again = 2 * len(names) <= len(sheet) if _is_text(column) else np.bincount(codes).min() > 1
    return (is_level or _is_label(column)) and bool(sheet.across or comes_again)


def unnamed_stress(sheet: Sheet) -> Sheet:
    """A few values, each shared by several specimens. Pooling stresses would give a wrong life."""

    def may_be_stress(column: Column) -> bool:
        is_unnamed = tags(column) <= {"unknown", "measure"} and not head(column.header).tags - {
            "time",
            "other",
        }
        has_levels = 1 < len(set(column.texts)) <= min(MOST_LEVELS, specimens / 2) and not column.is_binary
        if not (is_unnamed and has_levels) or sheet.is_last(column):
            return False
        if sheet.get("specimen") or sheet.across:
            return bool(sheet.across) or sheet.is_attribute(column)
        return 3 * len(set(column.texts)) <= len(sheet) and sheet.repeats(column) < sheet.repeats()

    if sheet.get("stress"):
        return sheet
    named = sheet.having("specimen")
    specimens = sheet.key(*named).max() + 1 if named else len(sheet)
    series = in_series(sheet.numeric)
    if found := [
        c for c in sheet.numeric if c not in series and not is_unaged(c.header) and may_be_stress(c)
    ]:
        question = "Did the specimens age at different stresses, given in one of these columns?"
        raise sheet.which(question, "stress", found[:MOST_CHOICES], "No")
    return sheet
