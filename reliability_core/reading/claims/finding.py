"""Whether a file holds sales and claims, and where."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.numerics.arrays import Mask
from reliability_core.reading.cells import dates, numbers, words
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.cells.headers import head
from reliability_core.reading.cells.usage import names_usage
from reliability_core.reading.doubts.evidence import other_kind
from reliability_core.reading.log import Log
from reliability_core.reading.log.doubts import OtherKind
from reliability_core.reading.options import Options
from reliability_core.reading.result import TableReading
from reliability_core.reading.tables.body import body_of
from reliability_core.reading.tables.columns import Column
from reliability_core.reading.tables.finding import find_tables
from reliability_core.reading.tables.table import Table
from reliability_core.reading.tables.trimming import trimmed

from .sides import CLAIMS, SALES, Side, answer

_MOST_PAIRS, _HEADING_ROWS = 132, 20
_OF_NOTES = {"as_of", "date"}


class Tables(NamedTuple):
    sales: Side
    claims: Side
    """The very same, where one table has both."""

    @property
    def is_one(self) -> bool:
        return self.sales is self.claims

    @property
    def label(self) -> str:
        if self.is_one:
            return f"the sales and the claims in {self.sales.label}"
        return f"the sales in {self.sales.label} and the claims in {self.claims.label}"


def side_of(grid: Grid, options: Options, log: Log) -> Side | None:
    """The longest table under a header."""
    headed = [table for table in find_tables(grid, options.header_row) if table.header_rows]
    table = trimmed(max(headed, key=lambda table: len(table.rows))) if headed else None
    if table is None or not (len(table.rows) and table.header_rows):
        return None
    others = [other for other in headed if other.headers != table.headers]
    end = min((other.header_rows[0] for other in others if other.rows[0] > table.rows[0]), default=len(grid))
    return Side(body_of(_with_dated_rows(table, end), options, log))


def _with_dated_rows(table: Table, end: int) -> Table:
    """A row with an odd serial number, or after a gap, looks like a footer but for its date."""
    grid = table.grid
    named = [n for n in table.columns if not names_usage(table.headers[n])]
    dated = [n for n in named if any(_is_date(grid.cells[n][row]) for row in table.rows[:50])]

    def is_a_record(cells: list[str]) -> bool:
        first = next(filter(None, cells), "")
        is_label = words.opens_with(first, "summary") or first.endswith(":") or head(first).tags & _OF_NOTES
        return any(_is_date(cells[n]) for n in dated) and sum(map(bool, cells)) > 1 and not is_label

    apart = np.setdiff1d(np.arange(max(table.header_rows) + 1, end), table.rows)
    back = {row for row in apart.tolist() if dated and is_a_record(grid.row(row))}
    return replace(
        table,
        rows=np.union1d(table.rows, np.array(list(back), dtype=np.intp)),
        skipped={row: why for row, why in table.skipped.items() if row not in back},
        doubtful=[row for row in table.doubtful if row not in back],
    )


def _is_date(text: str) -> bool:
    return dates.is_date(text) or not np.isnan(dates.serial_days(numbers.plain_number(text)))


def candidates(grids: list[Grid], options: Options, *, is_wanted: bool) -> list[Tables]:
    """Unless a join `is_wanted`, the file's own words must speak of sales or claims."""
    if not (is_wanted or _may_hold_claims(grids)):
        return []
    whole = replace(options, leave_out={}, columns={}, time=None)
    sides = [side for grid in grids if (side := side_of(grid, whole, Log()))]
    sales, claims = (_named(sides, options, topic) for topic in ("sales", "claims"))
    if {"sales", "claims"} <= options.join.keys():
        return [Tables(sales[0], claims[0])]
    sold, claimed = [s for s in sales if _may_be_sales(s, is_wanted)], list(filter(_may_be_claims, claims))
    every = (Tables(s, c) for s in sold for c in claimed if s is not c and _are_a_pair(s, c, is_wanted))
    pairs = list(islice(every, _MOST_PAIRS))
    both = [Tables(s, s) for s in sales if s in claims and len(grids) == 1 and _has_both(s, is_wanted)]
    return pairs or both


def the_one(found: list[Tables], options: Options) -> Tables:
    if not found:
        raise DataError(
            "No sales and claims were found to join. The sales need a date in service, and a serial number "
            "or a quantity. The claims need a date or a mileage, and the serial number or the date in "
            "service. Give the columns such headers, or name them with join."
        )
    if len(found) > 1:
        choices = {
            answer(options, sales=each.sales.name, claims=each.claims.name): f"Only {each.label}"
            for each in found
        }
        question = (
            "Several sheets could be the sales or the claims, and only two can be joined. If they belong "
            "together, put all the sales on one sheet and all the claims on another. Otherwise, which two?"
        )
        raise AmbiguousDataError(question, "join", choices)
    return found[0]


def not_joined(tables: Tables) -> OtherKind:
    return OtherKind(
        f"This seems to be warranty data, with {tables.label}. Only together do they give lives with their "
        "survivors.",
        "They were not joined.",
        "Join them?",
        "join",
        {"auto": "Join the sales and the claims", "none": "Do not join them"},
        "sales and claims",
    )


def undated_claims_alone(table: TableReading) -> OtherKind | None:
    """With a date in service and no other, claims would be read as units that are all still running."""
    side, roles = Side(table.body), set(table.roles.values())
    if "start" not in roles or not roles <= {"start", "count", "id", "group", "ignore"}:
        return None
    said = [c for c in side.usages + side.quantities if CLAIMS.search(c.title) and _given(c).all()]
    if not said or table.body.options.kind:
        return None
    return other_kind(
        "claims",
        f"This seems to be a list of claims: every row has {said[0].label}. Without the units that were "
        "sold and have not failed, there is no life to fit. Add the sales.",
    )


def _headings(grid: Grid) -> Iterator[str]:
    yield grid.name
    for row in range(min(len(grid), _HEADING_ROWS)):
        yield from (cell[:100] for cell in grid.row(row) if cell)


def _may_hold_claims(grids: list[Grid]) -> bool:
    """A quick look, since every file is asked."""
    texts = [text for grid in grids for text in _headings(grid)]
    if len(grids) == 1:
        return any(map(CLAIMS.search, texts)) and any(map(names_usage, texts))
    return any(CLAIMS.search(text) or SALES.search(text) for text in texts)


def _named(sides: list[Side], options: Options, topic: str) -> list[Side]:
    if (name := options.join.get(topic)) is None:
        return sides
    if found := [side for side in sides if side.name.casefold() == name.casefold()]:
        return found
    raise DataError(f"There is no sheet “{name}” with a table of {topic}.")


def _may_be_sales(sales: Side, is_wanted: bool) -> bool:
    named = sales.body.options.join
    has_lives = any(
        c.is_named_a_life or "status" in c.tags for c in sales.body.columns
    ) and not sales.speaks_of(SALES)
    return bool(sales.starts or "sold" in named) and not sales.ends and (is_wanted or not has_lives)


def _may_be_claims(claims: Side) -> bool:
    return bool(claims.ends or claims.usages or claims.body.options.join.keys() & {"claimed", "usage"})


def _are_a_pair(sales: Side, claims: Side, is_wanted: bool) -> bool:
    named = sales.body.options.join
    by_serial = (sales.serials and claims.serials) or "serial" in named
    by_period = claims.starts or "claim_sold" in named
    is_said = is_wanted or claims.speaks_of(CLAIMS) or sales.speaks_of(SALES)
    return bool(is_said and (by_serial or by_period))


def _has_both(side: Side, is_wanted: bool) -> bool:
    """With no mileage, such a table is an ordinary one of dates."""
    if is_wanted:
        return bool(side.starts or "sold" in side.body.options.join)
    if not (side.starts and side.usages):
        return False
    used = _given(side.usages[0])
    if not side.ends:
        return bool(CLAIMS.search(side.usages[0].title)) and not used.all()
    dated = _given(side.ends[0])
    # Where survivors have a mileage too, that is the life, and there is nothing to join.
    return not dated.all() and (used & ~dated).sum() < 0.2 * (~dated).sum()


def _given(column: Column) -> Mask:
    """A dash or a 0 stands for no claim."""
    texts, codes = column.cells.distinct
    return np.array([not words.is_nothing(text) and bool(text.strip("0.,")) for text in texts])[codes]
