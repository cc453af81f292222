"""Each column's role, by rules in order. What headers and cells leave open is asked."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.reading.cells.headers import head
from reliability_core.reading.cells.patterns import rank_correlation
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.series import is_constant
from reliability_core.reading.other_kinds.sheet import described
from reliability_core.reading.tables.columns import Column
from reliability_core.reading.tables.header_rows import _PHYSICAL_UNIT

from . import notes
from .clock_roles import is_timed, start_column, time_column, times_across
from .headers import (
    MEASURED,
    SUMMARY,
    families,
    holds_numbers,
    is_unaged,
    level_in,
    says_stress,
    tags,
    tags_of,
    unit_of_readings,
)
from .options import ALL, ROLES, SHARED_ROLES
from .sheet import MOST_CHOICES, Sheet, labels, rough

_MOST_LEVELS = 12


def _chosen(sheet: Sheet) -> Sheet:
    return sheet.with_chosen(ROLES, SHARED_ROLES)


def holds_units(column: Column) -> bool:
    """As a column headed "Unit" may, with "mm" in it."""
    return (
        column.kind == "word"
        and all(_PHYSICAL_UNIT.fullmatch(text) or text in "VAN" for text in column.texts)
        and any(len(text) > 1 or text == "%" for text in column.texts)
    )


def _threshold(sheet: Sheet) -> Sheet:
    def is_limit(column: Column) -> bool:
        is_edge = bool(tags(column) & {"low", "high"}) and not column.varies and len(sheet) > 2
        of_other = says_stress(column.header.casefold().replace("limit", "")) and not tags(column) <= {
            "limit",
            "low",
            "high",
        }
        return ("limit" in tags(column) or is_edge) and not of_other and not head(column.header).unit

    if sheet.get("threshold"):
        return sheet
    found = list(filter(is_limit, sheet.numeric))
    if len(found) == len(sheet.numeric) and not sheet.across and not sheet.get("reading"):
        found = [column for column in found if not column.varies]  # "Threshold voltage" is a reading.
    found = [
        column
        for column in found
        if not column.varies or 2 * len(set(column.texts)) <= len(column.texts) or sheet.across
    ]
    if len(found) > 1:
        raise sheet.which(
            "Which column has the reading at which a specimen fails?", "threshold", found, "None"
        )
    return sheet.giving("threshold", *found)


def _quantity(sheet: Sheet) -> Sheet:
    def names_quantities(column: Column) -> bool:
        if column.kind != "word" or not column.varies or holds_numbers(column):
            return False
        texts = set(column.texts)
        said = sum(
            bool(tags_of(t) & MEASURED or says_stress(t)) and not any(map(str.isdigit, t)) for t in texts
        )
        return tags(column) - {"name"} == {"quantity"} or (
            len(texts) <= _MOST_LEVELS and said > 1 and 2 * said > len(texts)
        )

    if sheet.get("quantity"):
        return sheet
    found = list(filter(names_quantities, sheet.free))[:1]
    return sheet.giving("specimen" if sheet.options.quantity == ALL else "quantity", *found)


def _is_label(column: Column) -> bool:
    if column.kind == "word":
        return not holds_numbers(column) and not holds_units(column)
    return column.kind == "number" and not tags(column) & MEASURED and not says_stress(column.header)


def _named_specimen(sheet: Sheet) -> Sheet:
    def rank(column: Column) -> int:
        found = tags(column)
        if not _is_label(column) or column in sheet.across or (is_timed(column) and not sheet.across):
            return 0
        if column.kind == "number" and (not column.is_whole or column in numbered):
            return 0
        if found & {"specimen", "replicate"} or "id" in head(column.header).tags:
            return (
                2
                if column.kind == "word" or "unknown" not in found or found & {"name"} or len(found) == 1
                else 0
            )
        return int(found == {"name"})

    if sheet.get("specimen"):
        return sheet
    numbered = [column for family in families(sheet.numeric) if len(family) > 1 for column in family]
    named = [column for column in sheet.free if rank(column)]
    if not named and sheet.across:
        left = [c for c in sheet.free if c.index < sheet.across[0].index and _is_label(c)]
        named = [c for c in left if (c.kind == "word" and not _holds_levels(c)) or c.is_row_number]
    elif not sheet.across:  # One that differs in every row numbers the rows, where another does not.
        again = [c for c in named if 1 < len(labels(c)[0]) < (labels(c)[1] >= 0).sum()]
        named = again or [column for column in named if column.varies] or named
    best = min(named, key=lambda column: (sheet.repeats(column), -rank(column)), default=None)
    return sheet.giving("specimen", best) if best else sheet


def _holds_levels(column: Column) -> bool:
    """As "85 °C" and "105 °C"."""
    aged = [text for text in set(column.texts) if not is_unaged(text)]
    return column.kind == "word" and 2 * sum(bool(level_in(text)) for text in aged) > len(aged)


def _stress(sheet: Sheet) -> Sheet:
    """A stress is set for a specimen. One that changes along its path is a reading, or the weather."""
    if sheet.get("stress"):
        return sheet
    specimen, found, unsure = sheet.having("specimen", "quantity"), [], []
    for column in sheet.free:
        is_named = says_stress(column.header) and (holds_numbers(column) or _holds_levels(column))
        if column in sheet.across or not column.varies or not (is_named or _holds_levels(column)):
            continue
        if sheet.numeric == [column] and not sheet.across and not sheet.get("reading"):
            continue
        has_levels = len(labels(column)[0]) <= min(_MOST_LEVELS, len(sheet) / 2)
        if sheet.across or (_is_set(sheet, column, has_levels) and (has_levels or specimen)):
            found.append(column)
        elif has_levels and not specimen:
            unsure.append(column)
        elif has_levels:
            sheet.log.add(notes.StressChanges(column.label))
    if len(found) > 1 or (unsure and not found):
        question = "Which column has the stress at which the specimens aged? The analysis takes one."
        raise sheet.which(question, "stress", (found or unsure)[:MOST_CHOICES], "None")
    return sheet.giving("stress", *found)


def _is_set(sheet: Sheet, column: Column, has_levels: bool) -> bool:
    specimen = sheet.having("specimen", "quantity")
    if sheet.get("specimen") and _is_attribute(sheet, column):
        return has_levels or not sheet.having("specimen")[0].is_distinct
    tells_apart = sheet.repeats(*specimen, column) < sheet.repeats(*specimen)
    return has_levels and (tells_apart or sheet.restarts(*specimen, column) < sheet.restarts(*specimen))


def _is_attribute(sheet: Sheet, column: Column) -> bool:
    """Whether each specimen has one value in it."""
    return is_constant(sheet.key(*sheet.having("specimen", "stress")), column)


def _other_names(sheet: Sheet) -> Sheet:
    """Where a specimen seems to be read twice at one time, another column may tell the two apart."""
    if any(column.chosen for column in sheet.having("specimen")) and sheet.options.quantity != ALL:
        return sheet
    known, added = sheet.having("specimen", "stress", "quantity"), list[Column]()
    spare = [c for c in sheet.free if c not in sheet.across and _may_name(sheet, c)][:MOST_CHOICES]
    left = sheet.repeats(*known)
    while left and spare:
        best = min(spare, key=lambda column: (sheet.repeats(*known, *added, column), column.kind != "word"))
        if (fewer := sheet.repeats(*known, *added, best)) > 0.75 * left:
            break
        left, added, spare = fewer, [*added, best], [column for column in spare if column is not best]
    if 20 * left > len(sheet) and not sheet.get("specimen"):
        return sheet
    numbers = [column for column in added if column.kind == "number" and not says_stress(column.header)]
    if numbers and not sheet.get("specimen"):
        question = f"Does {numbers[0].label} name the specimen?"
        raise AmbiguousDataError(
            question,
            "columns",
            {
                sheet.answer("specimen", *added): "Yes",
                sheet.answer("stress", numbers[0]): "No: it is the stress",
                sheet.answer("ignore", numbers[0]): "No: do not use it",
            }
            if not sheet.get("stress")
            else {
                sheet.answer("specimen", *added): "Yes",
                sheet.answer("ignore", numbers[0]): "No: do not use it",
            },
        )
    return sheet.giving("specimen", *added)


def _may_name(sheet: Sheet, column: Column) -> bool:
    names, codes = labels(column)
    if column.kind == "date" or len(names) < 2 or (codes < 0).any() or column.status_share > 0.5:
        return False
    if column.kind == "word":
        return _is_label(column) and (bool(sheet.across) or 2 * len(names) <= len(sheet))
    is_only = sheet.numeric == [column] and not sheet.across and not sheet.get("reading")
    is_level = says_stress(column.header) or (column.is_whole and _is_label(column))
    return (
        is_level
        and not is_only
        and not is_timed(column)
        and (bool(sheet.across) or np.bincount(codes).min() > 1)
    )


def _unnamed_stress(sheet: Sheet) -> Sheet:
    """A few values, each shared by several specimens. Pooling stresses would give a wrong life."""
    if sheet.get("stress") or not (sheet.get("specimen") or sheet.across):
        return sheet
    specimens = len(np.unique(sheet.key(*sheet.having("specimen")))) if sheet.get("specimen") else len(sheet)
    found = [
        column
        for column in sheet.numeric
        if 1 < len(set(column.texts)) <= min(_MOST_LEVELS, specimens / 2)
        and tags(column) <= {"unknown"}
        and not head(column.header).tags - {"time"}
        and not column.is_binary
        and (sheet.across or (len(sheet.numeric) > 1 and _is_attribute(sheet, column)))
    ]
    if found:
        question = "Did the specimens age at different stresses, given in one of these columns?"
        raise sheet.which(question, "stress", found[:MOST_CHOICES], "No")
    return sheet


def _readings(sheet: Sheet) -> Sheet:
    if sheet.get("reading"):
        return sheet
    found = [c for c in sheet.across if c in sheet.free] if sheet.across else _measured(sheet)
    groups = families(found)
    if any(len(group) > 1 for group in groups):
        groups = [group for group in groups if len(group) > 1 or not (sheet.across or _is_beside(group[0]))]
    if not groups:
        raise DataError("The table has times, but no column of readings: numbers that change with time.")
    has_names = sheet.get("specimen") and not sheet.across
    if len(groups) == 1 and not (has_names and len(groups[0]) > 1 and not names_specimens(groups[0])):
        return sheet.giving("reading", *groups[0])
    raise _which_quantity(sheet, groups, bool(has_names))


def names_specimens(columns: list[Column]) -> bool:
    return all(
        tags_of(column.title) & {"specimen", "replicate"} and "sensor" not in column.title.casefold()
        for column in columns
    )


def _is_beside(column: Column) -> bool:
    """Whether, beside a series of specimens, it is none of them."""
    return bool(tags(column) & SUMMARY) or says_stress(column.header)


def _measured(sheet: Sheet) -> list[Column]:
    """The columns that may be readings. Each test gives way where it would leave none."""
    found, times = sheet.numeric, sheet.moments
    has_paths = sheet.get("specimen") and not sheet.having("specimen")[0].is_distinct
    for is_other in (
        lambda c: not c.varies and "specimen" not in tags(c),
        lambda c: c.is_time_of_day or (is_timed(c) and abs(rank_correlation(times, rough(c))) > 0.99),
        lambda c: _numbers_rows(c) or tags(c) == {"name"} or "condition" in tags(c),
        lambda c: c.is_binary and not tags(c) & {*MEASURED, "specimen"},
        lambda c: has_paths and _is_attribute(sheet, c),
        lambda c: tags(c) & {"spread", "fitted"} and tags(c) <= SUMMARY | MEASURED,
        lambda c: tags(c) and tags(c) <= SUMMARY,
    ):
        found = [column for column in found if not is_other(column)] or found
    return [column for column in found if column.varies or len(found) > 1]


def _numbers_rows(column: Column) -> bool:
    is_unnamed = not column.header or bool(head(column.header).tags & {"index", "number", "id"})
    return (
        column.is_row_number
        and is_unnamed
        and not tags(column) & MEASURED
        and len(column.header) < 12
        and "specimen" not in tags(column)
    )


def _which_quantity(sheet: Sheet, groups: list[list[Column]], has_names: bool) -> AmbiguousDataError:
    every = [column for group in groups for column in group]
    offers = sorted(groups, key=lambda group: not tags_of(group[0].title) & MEASURED)
    if has_names:
        offers = [*([c] for group in offers for c in group), *(g for g in offers if len(g) > 1)]
    choices = {}
    for group in offers[:MOST_CHOICES]:
        several = f"{counted(len(group), 'column')}, from {group[0].label} to {group[-1].label}"
        several += ", as repeated readings" if has_names and not names_specimens(group) else ""
        choices[sheet.answer("reading", *group)] = several if len(group) > 1 else described(group[0])
    if not has_names and len({unit_of_readings(column) for column in every} - {None}) < 2:
        each = "band of columns has specimens of its own" if sheet.across else "column is a specimen"
        choices[sheet.answer("reading", *every)] = f"All of them: each {each}"
    return AmbiguousDataError("Several things seem to be measured. Which one degrades?", "columns", choices)


def _summaries(sheet: Sheet) -> Sheet:
    readings = sheet.having("reading")
    found = [c for c in sheet.numeric if tags(c) & SUMMARY and (len(readings) > 1 or tags(c) <= SUMMARY)]
    if found:
        sheet.log.add(notes.Summaries(some(column.label for column in found)))
    if "mean" in tags(readings[0]) and not (sheet.get("specimen") and len(readings) == 1):
        sheet.log.add(notes.OnlyMeans(readings[0].label))
    return sheet


RULES = (
    _chosen,
    times_across,
    time_column,
    start_column,
    _threshold,
    _quantity,
    _named_specimen,
    _stress,
    _other_names,
    _unnamed_stress,
    _readings,
    _summaries,
)


def assigned(sheet: Sheet) -> Iterator[Sheet]:
    """After each rule, so that a question leaves the roles so far to be shown."""
    for rule in RULES:
        yield (sheet := rule(sheet))
