"""The rows of the sales and of the claims, as dates and numbers."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import dates, words
from reliability_core.reading.doubts.uncertain_cells import check_uncertain_cells
from reliability_core.reading.layouts.values.days import column_days, date_order
from reliability_core.reading.layouts.values.numbers import read_counts, read_times
from reliability_core.reading.log import Log
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.facts import RoleGiven
from reliability_core.reading.roles.assignment import Roles
from reliability_core.reading.tables.columns import Column

from . import serials
from .sides import Side, answer, holds_months, month_of


@dataclass(frozen=True, eq=False)
class Records:
    """The arrays follow the table's rows. NaN is a blank, or a column that the table lacks."""

    side: Side
    roles: Roles
    order: dates.Order
    serial: Column | None
    start: Column | None
    end: Column | None
    usage: Column | None
    started: Floats
    ended: Floats
    used: Floats
    count: Floats

    def __len__(self) -> int:
        return len(self.count)


def texts_of(column: Column) -> list[str]:
    return ["" if words.is_nothing(text) else text for text in column.cells.text.to_pylist()]


def serial_columns(sales: Side, claims: Side) -> tuple[Column | None, Column | None]:
    """The two that share the most values. None where the join is by period."""
    options = sales.body.options
    if sales is claims:
        column = sales.column("serial", sorted(sales.serials, key=lambda c: -len(set(c.texts)))[:1], "")
        return column, column
    in_lots = any((column.values > 1).any() for column in sales.quantities)
    by = "serial" if "serial" in options.join else options.join.get("by", "auto")
    if by == "period" or (in_lots and by == "auto"):
        return None, None
    ours = sales.column("serial", [], "")
    theirs = claims.column("claim_serial", [], "") or (ours and claims.namesake(ours))
    pairs = [
        (s, c) for s in ([ours] if ours else sales.serials) for c in ([theirs] if theirs else claims.serials)
    ]
    if not pairs:
        if by == "serial":
            raise DataError("To join by serial number, both tables need one. Name the columns with join.")
        return None, None
    # Two columns of row numbers match by chance, so a header that says "serial" goes first.
    pairs = [pair for pair in pairs if all(words.key(c.title) not in ("id", "no") for c in pair)] or pairs
    if len(pairs) == 1 and (ours or not pairs[0][1].is_row_number or not pairs[0][1].is_weakly_named):
        return pairs[0]
    matched = [(serials.positions(texts_of(s), texts_of(c))[0] >= 0).sum() for s, c in pairs]
    best = [pair for pair, n in zip(pairs, matched, strict=True) if n == max(matched)]
    if len(best) == 1 and len(pairs) > 1:
        return best[0]
    choices = {
        answer(options, serial=s.name, claim_serial=c.name): f"{s.label} and {c.label}" for s, c in best
    }
    choices |= {answer(options, by="period"): "None: join by the date in service"} if claims.starts else {}
    raise AmbiguousDataError("Which columns name the same unit in the sales and the claims?", "join", choices)


def read_sales(side: Side, serial: Column | None, log: Log) -> Records:
    """A cell that cannot be read is NaN, since corrections by address are for the claims."""
    start = side.column("sold", side.starts, "the date in service")
    quantity = side.column("quantity", side.quantities, "the number of units")
    if start is None:
        raise DataError(f"No column of {side.label} gives the date in service. Name it: join='sold=B'.")
    roles = _roles(side, log, id=serial, start=start, count=quantity)
    order = _order(roles, log, start, None)
    count = np.ones(len(side.body.rows))
    if quantity:
        found = read_times(roles, Log(), quantity, "count").low
        count = np.where((found >= 0) & (found % 1 == 0), found, np.nan)
    blank = np.full(len(count), np.nan)
    return Records(side, roles, order, serial, start, None, None, _days(start, order), blank, blank, count)


def read_claims(side: Side, serial: Column | None, log: Log, *, with_sales: bool) -> Records:
    """`with_sales`: the table has a row for each unit sold, claimed or not."""
    sold, counted = ("sold", "quantity") if with_sales else ("claim_sold", "claim_quantity")
    start = side.column(sold, side.starts, "the date in service") if with_sales or not serial else None
    end = side.column("claimed", side.ends, "the date of the failure")
    usage = side.column("usage", side.usages, "the mileage at the failure")
    # Beside a serial number, a quantity counts the parts that were fitted.
    quantity = None if serial else side.column(counted, side.quantities, "the number of units")
    if not (serial or start):
        raise DataError(
            f"The claims in {side.label} cannot be traced to the sales: they need the date in service, or a "
            "serial number that the sales have too."
        )
    mode = next((c for c in side.body.columns if "mode" in c.tags and c.kind == "word"), None)
    roles = _roles(side, log, id=serial, start=start, failed_on=end, count=quantity, mode=mode)
    check_uncertain_cells(roles, log)
    order, size = _order(roles, log, start, end), len(side.body.rows)
    started, ended, used = (np.full(size, np.nan) for _ in range(3))
    for column, days in ((start, started), (end, ended)):
        if column:
            days[:] = _days(column, order)
            if column is end or not with_sales:
                column.refuse(log, np.isnan(days) & _says_something(column), "“{}” is not a date")
    if usage:
        used = read_times(roles, log, usage, "mileage").low
        usage.refuse(log, (used < 0) | np.isinf(used), "the mileage {} is negative or endless")
    is_claim = ~(np.isnan(ended) & ~(used > 0)) if with_sales else np.ones(size, dtype=bool)
    count = read_counts(roles, log, quantity, is_claim) if quantity else np.ones(size)
    stop_if_bad(log)
    return Records(side, roles, order, serial, start, end, usage, started, ended, used, count * is_claim)


def months_of(days: Floats) -> Floats:
    """Counted from January 1970."""
    months = _as_dates(days).astype("datetime64[M]").astype(float)
    return np.where(np.isnan(days), np.nan, months)


def are_first_days(days: Floats) -> Mask:
    return months_of(days - 1) != months_of(days)


def first_day(month: float) -> float:
    year, index = divmod(int(month), 12)
    return dates.to_days(f"{1970 + year}-{index + 1:02}-01", "day-first") or np.nan


def today() -> float:
    return dates.to_days(dt.date.today().isoformat(), "day-first") or np.nan


def _as_dates(days: Floats) -> NDArray[Any]:
    return np.datetime64(dates.iso(0)) + np.floor(np.nan_to_num(days)).astype("timedelta64[D]")


def _says_something(column: Column) -> Mask:
    texts, codes = column.cells.distinct
    return np.array([not words.is_nothing(t) and words.status_meaning(t) != "running" for t in texts])[codes]


def _roles(side: Side, log: Log, **columns: Column | None) -> Roles:
    given = {column: role for role, column in columns.items() if column}
    log.add(*(RoleGiven(column.index, role, "sales and claims") for column, role in given.items()))
    return Roles(side.body, dict.fromkeys(side.body.columns, "ignore") | given)


def _order(roles: Roles, log: Log, start: Column | None, end: Column | None) -> dates.Order:
    return date_order(roles, log, start, [end] if end else [])


def _days(column: Column, order: dates.Order) -> Floats:
    """A month's name stands for its first day."""
    days = column_days(column.cells, order)
    if not holds_months(column):
        return days
    texts, codes = column.cells.distinct
    firsts = [np.nan if (month := month_of(text)) is None else first_day(month - 12 * 1970) for text in texts]
    return np.where(np.isnan(days), np.array(firsts)[codes], days)
