"""What a column's header and cells suggest, for the rules that give roles."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import dates, words
from reliability_core.reading.cells.headers import shape
from reliability_core.reading.layouts.values.days import column_days
from reliability_core.reading.layouts.values.numbers import plain_numbers
from reliability_core.reading.other_kinds.series import greatest, is_constant, steps
from reliability_core.reading.tables.columns import Column

from .sheet import Sheet
from .vocabulary import header_tags

CLOCKS = ("age", "meter", "gap", "date")
MOST_CHOICES = 8
NO_TIME = {"derived", "downtime", "repair_time", "order", "planned"}


def tags(column: Column) -> frozenset[str]:
    return header_tags(column.title)


def rough(column: Column) -> Floats:
    """Numbers or days, good enough to see their order, before their format is settled."""
    if column.kind == "date":
        readings = [column_days(column.cells, order) for order in dates.ORDERS]
    else:
        readings = [plain_numbers(column.cells, "."), plain_numbers(column.cells, ",")]
    return min(readings, key=lambda values: np.isnan(values).sum())


def names_systems(column: Column) -> bool:
    is_label = column.kind == "word" or (
        column.kind == "number" and 20 * np.count_nonzero(column.values % 1) <= len(column.values)
    )
    return bool(is_label) and tags(column) - {"name", "order"} == {"system"}


def naming_systems(columns: list[Column]) -> list[Column]:
    """A bare "id" does too, where it repeats."""
    named = list(filter(names_systems, columns))
    return named or [c for c in columns if words.key(c.header) == "id" and not c.is_distinct]


def best(sheet: Sheet, role: str, rank: Callable[[Column], float], question: str, none: str = "") -> Sheet:
    """Gives the role to the column that ranks highest above 0."""
    ranks = {} if sheet.get(role) else {column: rank(column) for column in sheet.free}
    top = [column for column, value in ranks.items() if value > 0 and value == max(ranks.values())]
    if len(top) > 1 and question:
        raise sheet.which(question, role, top[:MOST_CHOICES], none)
    return sheet.giving(role, *top[:1])


def time_columns(sheet: Sheet) -> list[Column]:
    """The columns of numbers that could be a time."""
    return [
        column
        for column in sheet.free
        if column.kind == "number"
        and not tags(column) & NO_TIME
        and not (column.is_row_number and not column.is_timed)
        and not ("name" in tags(column) and not column.is_timed and not side_by_side(sheet))
    ]


def side_by_side(sheet: Sheet) -> list[Column]:
    """Columns of numbers under the names of systems."""
    found = [c for c in sheet.body.columns if c.kind == "number" and c.header and not c.is_row_number]
    found = [c for c in found if not header_tags(c.header) & {"period", *NO_TIME} and not c.is_binary]
    if len(found) < 2 or any(column.kind == "date" for column in sheet.body.columns):
        return []
    in_series = len({shape(" ".join(w for w in c.header.split() if len(w) > 1)) for c in found}) == 1
    named = all(header_tags(c.header) <= {"system", "name", "unknown"} and not c.is_timed for c in found)
    ragged = len({int(column.cells.filled.sum()) for column in found}) > 1
    return found if in_series or (named and ragged) else []


def is_attribute(sheet: Sheet, column: Column) -> bool:
    """Whether it is the same in all of each system's rows, where a blank differs from a value."""
    system = sheet.systems[1]
    return not np.nan_to_num(steps(system, column.cells.distinct[1].astype(float))).any()


def closes_each_system(sheet: Sheet, rows: Mask, times: Floats) -> bool:
    """Whether each system has just one of these rows, at its greatest time."""
    names, system = sheet.systems
    if (system < 0).any() or not (np.bincount(system[rows], minlength=len(names)) == 1).all():
        return False
    return bool((times[rows] >= greatest(system, times, len(names))[system[rows]]).all())


def windows_in_columns(sheet: Sheet, kind: str) -> Sheet:
    """A start and an end that are the same in all the rows of a system, beside a time that is not."""
    system = sheet.systems[1]
    alike = [column for column in sheet.free if column.kind == kind]
    if any(not is_constant(system, column) for column in (*alike, *sheet.having(*CLOCKS))):
        for role in ("start", "end"):
            found = [c for c in alike if role in tags(c) and is_constant(system, c) and c in sheet.free]
            sheet = sheet.giving(role, *found) if len(found) == 1 and not sheet.get(role) else sheet
    return sheet
