"""From the two tables to lives: each claim that counts, and each sale's survivors."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.formatting import counted, listed
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.layouts.rows import Rows
from reliability_core.reading.log import Log, SheetChosen
from reliability_core.reading.options import Options
from reliability_core.reading.roles.assignment import Roles

from .account import JoinCaution, JoinNote, named, set_aside
from .ages import Ages, ages_of, claims_that_stop, date_of_observation, is_monthly, warranty_age
from .columns import columns_of
from .finding import Tables, side_of
from .matching import Match, match
from .records import Records, read_claims, read_sales, serial_columns, texts_of
from .serials import NO_MATCH
from .sides import Side

_FOR_ONE_LIST = ("time", "columns", "status", "cell_range", "kind", "runouts", "units_on_test", "across")


class Joined(NamedTuple):
    rows: Rows
    roles: Roles
    """Of the claims' table."""
    labels: tuple[tuple[str, str], ...]
    """As `Source.roles`."""


def join(tables: Tables, options: Options, log: Log) -> Joined:
    """Corrections, and rows to leave out, are those of the claims' table."""
    sales, claims = _records(tables, options, log)
    if unused := [name for name in _FOR_ONE_LIST if getattr(options, name)]:
        log.add(JoinCaution(f"These have no effect where sales and claims are joined: {listed(unused)}."))
    as_of = date_of_observation(sales, claims, log)
    found = match(sales, claims, log, is_one_table=tables.is_one, monthly=is_monthly(sales))
    sold_on = np.where(found.sale_of == NO_MATCH, np.nan, sales.started[found.sale_of])
    ages = ages_of(sales, claims, sold_on, as_of, log)
    later = (ages.sold < 0) & (found.units[found.pooled_into] > 0)
    set_aside(log, sales, later, "sale", "after the date of observation", "Those units are not counted.")
    limit = warranty_age(options, ages.unit, log)
    counts = _claims_that_count(claims, found, ages, as_of, limit, log)
    running = _survivors(sales, claims, found, counts) * ~later
    dated = counts & ~np.isnan(claims.ended)
    if dated.any():
        known = ages._replace(sold=np.nan_to_num(ages.sold))
        log.add(
            *claims_that_stop(options, ages.upper[dated].max(), claims.count[dated].sum(), known, running)
        )
    _tell_of_undated(claims, counts & ~dated, log)

    claim, survivor = np.flatnonzero(counts), np.flatnonzero(running > 0)
    sale, claim_of = np.r_[found.sale_of[claim], survivor], np.r_[claim, np.full(len(survivor), -1)]
    rows = Rows(
        sale,
        np.r_[ages.lower[claim], np.minimum(ages.sold[survivor], limit)],
        np.r_[np.minimum(ages.upper[claim], limit), np.full(len(survivor), np.inf)],
        np.r_[claims.count[claim], running[survivor]],
        ages.unit,
        kept=columns_of(sales, claims, found, sale, claim_of),
    )
    for mode in claims.roles.having("mode"):
        rows = rows.adding(mode=np.array([*texts_of(mode), ""], dtype=object)[claim_of])
    return Joined(rows, claims.roles, _labels(sales, claims))


def _opened(grid: Grid, options: Options, log: Log) -> Side:
    grid = grid.corrected(options.corrections)
    log.add(SheetChosen(grid))
    if (side := side_of(grid, options, log)) is None:
        raise DataError("There is no data: no table is left under a header.")
    return side


def _records(tables: Tables, options: Options, log: Log) -> tuple[Records, Records]:
    if tables.is_one:
        both = _opened(tables.sales.body.grid, options, log)
        serial = serial_columns(both, both)[0]
        claims = read_claims(both, serial, log, with_sales=True)
        sales = read_sales(both, serial, Log()) if claims.end is None else _sales_beside(claims)
    else:
        of_sales, of_claims = Log(), Log()
        ours = _opened(tables.sales.body.grid, replace(options, corrections={}, leave_out={}), of_sales)
        theirs = _opened(tables.claims.body.grid, options, of_claims)
        serials = serial_columns(ours, theirs)
        # One sheet's entries after the other's, as far as the reading gets.
        try:
            sales = read_sales(ours, serials[0], of_sales)
        finally:
            log.extend(of_sales)
        try:
            claims = read_claims(theirs, serials[1], of_claims, with_sales=False)
        finally:
            log.extend(of_claims)
    assert sales.start
    log.add(JoinNote(f"Lives come from {tables.label}. They begin at {sales.start.label}."))
    log.add(*(JoinNote(f"A unit failed at its first {end.label}.") for end in [claims.end] if end))
    log.add(*(JoinNote(f"{usage.label} is kept, for life in miles.") for usage in [claims.usage] if usage))
    return sales, claims


def _sales_beside(claims: Records) -> Records:
    """With the order of dates that the claims' column may have helped to prove."""
    body = claims.side.body
    side = Side(replace(body, options=replace(body.options, date_order=claims.order)))
    return replace(read_sales(side, claims.serial, Log()), side=claims.side)


def _claims_that_count(
    claims: Records, found: Match, ages: Ages, as_of: float, limit: float, log: Log
) -> Mask:
    counts: Mask = (found.sale_of != NO_MATCH) & (claims.count > 0)

    def drop(rows: Mask, fault: str, effect: str, topic: str = "") -> None:
        set_aside(log, claims, counts & rows, "claim", fault, effect, topic=topic)
        counts[rows] = False

    no_failure = "Such a claim is not counted as a failure."
    drop(ages.upper < 0, "dated before the sale", no_failure, "early")
    if claims.roles.options.join.get("rejected") != "count":
        drop(_rejected(claims), "marked as rejected", no_failure, "rejected")
    reached = ages.sold[found.sale_of]
    late = ages.upper > reached if ages.unit == "months" else np.floor(claims.ended) > as_of
    drop(late | (reached < 0), "after the date of observation", no_failure)
    drop(~np.isnan(claims.ended) & (ages.upper > limit), "after the end of the warranty", no_failure)
    if claims.serial:
        rows = np.flatnonzero(counts)
        rows = rows[np.lexsort((claims.used[rows], claims.ended[rows]))]
        again = counts.copy()
        again[rows[np.unique(found.sale_of[rows], return_index=True)[1]]] = False
        drop(again, "for a unit that had one before", "Only a unit's first claim ends its life.")
    return counts


def _rejected(claims: Records) -> Mask:
    said = r"^(?i:rejected|denied|declined|cancell?ed|void|no (fault|trouble) found|nff|ntf|abgelehnt)$"
    marks = [column.cells.matches(said) for column in claims.side.body.columns if column.kind == "word"]
    found: Mask = np.any([np.zeros(len(claims), dtype=bool), *marks], axis=0)
    return found


def _survivors(sales: Records, claims: Records, found: Match, counts: Mask) -> Floats:
    claimed = np.bincount(found.sale_of[counts], claims.count[counts], len(sales))
    if (over := claimed > found.units).any():
        raise DataError(
            f"There are more claims than units sold for {named(sales, over)}. "
            "If units came back more than once, join by serial number."
        )
    return found.units - claimed


def _tell_of_undated(claims: Records, undated: Mask, log: Log) -> None:
    effect = "known only to have failed by the date of observation"
    if claims.end is None:
        log.add(JoinNote(f"The claims have no date, so in time each is {effect}."))
    elif undated.any():
        log.add(
            JoinCaution(
                f"{counted(int(undated.sum()), 'claim')} with no date, {effect}: {named(claims, undated)}."
            )
        )


def _labels(sales: Records, claims: Records) -> tuple[tuple[str, str], ...]:
    assert sales.start
    failed = ("failed_on", claims.end.label) if claims.end else ("failed_count", claims.side.label)
    return ("start", sales.start.label), failed
