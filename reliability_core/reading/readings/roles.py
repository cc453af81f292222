"""Each column's role, by rules in order. What headers and cells leave open is asked."""

from __future__ import annotations

from collections.abc import Iterator

from reliability_core.reading.tables.columns import Column

from .clock_roles import headed_times, start_column, time_column, times_to_levels
from .headers import MEASURED, holds_numbers, names_time, says_stress, tags, tags_of
from .options import ALL, ROLES, SHARED_ROLES
from .reading_roles import reading_columns, summaries
from .sheet import MOST_LEVELS, Sheet
from .specimen_roles import named_specimen, named_stress, other_names, unnamed_stress


def _chosen(sheet: Sheet) -> Sheet:
    return sheet.with_chosen(ROLES, SHARED_ROLES)


def _threshold(sheet: Sheet) -> Sheet:
    def is_limit(column: Column) -> bool:
        found = tags(column)
        is_edge = bool(found & {"low", "high"}) and not column.varies and len(sheet) > 2
        is_of_other = names_time(column.header) or "°" in column.header or "condition" in found
        # "Threshold voltage" is a reading where it differs from row to row.
        is_set = not column.varies or (
            2 * len(set(column.texts)) <= len(column.texts) and not sheet.is_last(column)
        )
        return ("limit" in found or is_edge) and is_set and not is_of_other

    found = [] if sheet.get("threshold") else list(filter(is_limit, sheet.numeric))
    if len(found) > 1:
        question = "Which column has the reading at which a specimen fails?"
        raise sheet.which(question, "threshold", found, "None")
    return sheet.giving("threshold", *found)


def _quantity(sheet: Sheet) -> Sheet:
    def is_quantity(text: str) -> bool:
        return bool(tags_of(text) & MEASURED or says_stress(text)) and not any(map(str.isdigit, text))

    def names_quantities(column: Column) -> bool:
        if column.kind != "word" or holds_numbers(column):
            return False
        texts = set(column.texts)
        said = sum(map(is_quantity, texts)) if len(texts) <= MOST_LEVELS else 0
        return tags(column) - {"name"} == {"quantity"} or (said > 1 and 2 * said > len(texts))

    found = [] if sheet.get("quantity") else list(filter(names_quantities, sheet.free))
    return sheet.giving("specimen" if sheet.options.quantity == ALL else "quantity", *found[:1])


RULES = (
    _chosen,
    times_to_levels,
    headed_times,
    time_column,
    start_column,
    _threshold,
    _quantity,
    named_specimen,
    named_stress,
    other_names,
    unnamed_stress,
    reading_columns,
    summaries,
)


def assigned(sheet: Sheet) -> Iterator[Sheet]:
    """After each rule, so that a question leaves the roles so far to be shown."""
    for rule in RULES:
        yield (sheet := rule(sheet))
