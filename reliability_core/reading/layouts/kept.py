"""The columns that do not give the life, kept beside the rows as numbers, dates or text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial

import numpy as np

from reliability_core.life.columns import Columns, Values, blank_of, labels
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import dates, numbers, words
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.options import Options
from reliability_core.reading.roles.assignment import Listing
from reliability_core.reading.tables.columns import Column

from .values.days import column_days
from .values.numbers import plain_numbers

_KEPT = ("ignore", "id", "group", "stress", "condition", "mode", "start")
_UNIX_EPOCH = dates.to_days("1970-01-01", "day-first") or 0.0


def kept_columns(listing: Listing, size: int, rows_of: Callable[[Column], Indices]) -> Columns:
    """`rows_of` gives the cell of a column that each row of life data takes."""
    makers = {
        name: partial(_values, column, listing.roles[column] == "id", listing.options, rows_of)
        for column, name in kept_names(listing).items()
    }
    return Columns(makers, size)


def kept_names(listing: Listing) -> dict[Column, str]:
    """Each kept column's key."""
    roles = listing.roles
    shared = [c for c in roles.having("ignore") if c not in listing.columns and not roles.side_by_side]
    columns = [column for column in listing.having(*_KEPT) + shared if column.kind != "empty"]
    titles = [column.header if roles.side_by_side else column.title for column in columns]
    uses = Counter(titles)
    return {
        column: title if title and uses[title] == 1 else f"{title} ({column.name})" if title else column.name
        for column, title in zip(columns, titles, strict=True)
    }


def with_values(kept: Columns, given: Mapping[str, Values]) -> Columns:
    """With these in place of those of the same name, and the rest still unmade."""
    makers: dict[str, Callable[[], Values]] = {name: partial(kept.__getitem__, name) for name in kept}
    return Columns(makers | {name: partial(np.array, values) for name, values in given.items()}, kept.size)


def joined_columns(parts: Sequence[Columns], sizes: Sequence[int]) -> Columns:
    """One part after another, blank where a part lacks a column."""
    names = dict.fromkeys(name for part in parts for name in part)
    return Columns({name: partial(_joined, name, parts, sizes) for name in names}, sum(sizes))


def _joined(name: str, parts: Sequence[Columns], sizes: Sequence[int]) -> Values:
    found = {n: part[name] for n, part in enumerate(parts) if name in part}
    if len({values.dtype for values in found.values()}) > 1:
        found = {n: labels(values) for n, values in found.items()}
    first = next(iter(found.values()))
    blank, kind = blank_of(first), first.dtype
    return np.concatenate([found.get(n, np.full(size, blank, dtype=kind)) for n, size in enumerate(sizes)])


def _values(
    column: Column, is_serial: bool, options: Options, rows_of: Callable[[Column], Indices]
) -> Values:
    """Text, unless every cell is a number or a date that can be read in one way only."""
    found: Values | None = None
    if column.kind == "date":
        found = _dates(column, options)
    elif column.kind == "number" and not is_serial:
        found = column_numbers(column, options)
    return (column.cells.text.to_numpy(zero_copy_only=False) if found is None else found)[rows_of(column)]


def column_numbers(column: Column, options: Options) -> Floats | None:
    """With NaN for a blank. None unless every other cell is a bare number."""
    cells = column.cells
    with_commas = cells.take(np.flatnonzero(cells.holds(b","))).sample
    seen = filter(None, map(numbers.written, cells.sample[:40] + with_commas))
    shown = {numbers.decimal_shown(digits) for value in seen for digits in value.digits}
    decimal = _decimal(column, options, shown, bool(with_commas))
    if decimal is None or cells.matches(r"^0\d").any():
        return None
    values = plain_numbers(cells, decimal)
    rest = np.flatnonzero(np.isnan(values) & cells.filled)
    texts, codes = cells.take(rest).distinct
    others = []
    for text in texts:
        value = numbers.written(text)
        is_bare = value is not None and value == numbers.Written("plain", value.digits)
        others.append(numbers.to_number(value.digits[0], decimal) if value and is_bare else np.nan)
        if not (np.isfinite(others[-1]) or words.is_nothing(text)):
            return None
    values[rest] = np.array(others)[codes]
    return values


def _decimal(
    column: Column, options: Options, shown: Collection[str | None], commas: bool
) -> numbers.Decimal | None:
    if column.cells.native.any():
        return None if "," in shown else "."
    if "," in shown or ("either" in shown and "." not in shown and options.decimal == ","):
        return ","
    has_points_only = column.grid.separator != ";" and not commas
    return "." if "." in shown or "either" not in shown or options.decimal or has_points_only else None


def _dates(column: Column, options: Options) -> Values | None:
    texts, codes = column.cells.distinct
    blank = np.array([words.is_nothing(text) for text in texts])[codes]
    readings = [column_days(column.cells, o) for o in dates.ORDERS if options.date_order in (None, o)]
    whole = [days for days in readings if (np.isnan(days) == blank).all()]
    if not whole or not np.array_equal(whole[0], whole[-1], equal_nan=True):
        return None
    seconds = np.round(np.nan_to_num(whole[0] - _UNIX_EPOCH) * 86400).astype("datetime64[s]")
    return np.where(blank, np.datetime64("NaT", "s"), seconds)
