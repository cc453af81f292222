"""Tables that count units at each time: inspection readouts, life tables and one-shot tests."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import words
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.cells.headers import head
from reliability_core.reading.log import Log, notes
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.options import (
    COUNT_ROLES,
    TALLY_ROLES,
)
from reliability_core.reading.roles.assignment import Listing
from reliability_core.reading.tables.columns import Column

from .entrants import entrants_of, with_entries
from .inspections import layout_question, previous_times
from .rows import Rows, joined
from .tally import Counts, Tally, says_taken_off, summed, tallied
from .tally_checks import check_tallies
from .unlisted import unlisted_units
from .values.numbers import bounds_of, check_times, read_counts, times_of
from .values.surv import read_minus_signs

_USUAL_READOUTS = {24, 48, 72, 96, 100, 168, 200, 250, 300, 336, 500, 504, 750, 1000, 1008, 1500, 2000, 3000}
# The d of SurPyval and the textbooks, beside the number at risk.
_DEATHS = r"^d[\W_]?[ij]?$"


def matches(listing: Listing) -> bool:
    return bool(listing.get(*TALLY_ROLES))


def read(listing: Listing, log: Log) -> Rows:
    listing, present = _with_ratio_split(listing, log), listing.present
    time, low, high, unit = _times(listing, log)
    columns = listing.having(*COUNT_ROLES, "entered_count")
    counts = {column: read_counts(listing.roles, log, column, present, blank=0) for column in columns}
    stop_if_bad(log)
    zeros = np.zeros(len(low))
    listing, tally = tallied(
        listing, log, counts, Tally(low, high, zeros, zeros, _series(listing, present, low))
    )
    entrants = entrants_of(listing, log, counts, tally)
    on_test = counts | entrants.as_if_from_the_start if entrants else counts
    tested = listing.get("tested")
    layout = _layout(listing, time, tally, on_test[tested] if tested else None, bool(entrants))
    if layout == "exact" and not listing.options.layout:
        _doubt_exact_times(log, time, tally)
    if layout == "once":
        unlisted = _survivors_of_one_look(listing, log, counts, tally) - tally.removed
    else:
        unlisted = unlisted_units(listing, log, on_test, tally, layout, entrants)
    check_tallies(listing, log, counts, tally, layout, unlisted)
    log.add(notes.WhenRowsFailed(layout))
    by_mode = {column: counts[column] for column in listing.having("failed_count")}
    rows = _rows(replace(tally, removed=tally.removed + unlisted), layout, by_mode, unit, present)
    return with_entries(log, rows, tally, entrants) if entrants else rows


def _with_ratio_split(listing: Listing, log: Log) -> Listing:
    ratio = listing.get("failed_count")
    if ratio is None or not ratio.is_ratio:
        return listing
    log.add(notes.RatioColumn(ratio.label))
    failed, tested = ratio.ratio_parts()
    roles = listing.roles.forcing([failed], "failed_count").forcing([tested], "tested")
    return Listing(roles, [*(c for c in listing.columns if c is not ratio), failed, tested], listing.name)


def _times(listing: Listing, log: Log) -> tuple[Column, Floats, Floats, str | None]:
    first, second, present = listing.get("lower"), listing.get("upper"), listing.present
    if first and second:
        low, high = bounds_of(listing, log, first, second)
        second.refuse(log, present & low.blank & high.blank, "both times are missing")
        second.refuse(log, high.high < low.low, "the end, {}, is before the start, {}", first)
        return second, np.nan_to_num(low.low), np.where(high.blank, np.inf, high.high), high.unit
    column = listing.get("time", "failures", "suspensions")
    if column is None:
        raise DataError(
            "The table counts failures, but has no column of times. Choose the column that has them."
        )
    times = times_of(listing, log, column)
    read_minus_signs(listing, log, column, times, ~present)
    check_times(log, column, times, present)
    return column, times.low, times.high, times.unit


def _series(listing: Listing, present: Mask, times: Floats) -> list[Indices]:
    labels = np.zeros(len(times), dtype=np.int64)
    for column in listing.having("group", "stress", "condition", "id"):
        labels = _divided(labels, column)
    if _are_lots(listing, times):
        labels = np.arange(len(times), dtype=np.int64)
    for column in listing.having("ignore"):
        # Two readouts at one time are of two test cells, which a second stress tells apart.
        if "stress" in column.tags and len(set(zip(labels, times, strict=True))) < len(times):
            labels = _divided(labels, column)
    rows = np.flatnonzero(present)
    rows = rows[np.lexsort((times[rows], labels[rows]))]
    return np.split(rows, np.flatnonzero(np.diff(labels[rows])) + 1)


def _are_lots(listing: Listing, times: Floats) -> bool:
    """As in a qualification summary, where each row names a sample of its own, and they share a time."""
    named = any(c.is_distinct and c.cells.filled.all() for c in listing.having("group", "id"))
    return named and bool(listing.get("tested")) and len(np.unique(times)) < len(times)


def _divided(labels: NDArray[np.int64], column: Column) -> NDArray[np.int64]:
    if column.is_distinct and column.cells.filled.all():
        return labels
    latest = np.maximum.accumulate(np.where(column.cells.filled, np.arange(len(labels)), 0))
    return np.unique(labels * len(labels) + column.cells.distinct[1][latest], return_inverse=True)[1]


def _layout(listing: Listing, time: Column, tally: Tally, tested: Floats | None, late: bool) -> str:
    """Whether failures came at the times given, since the time before, or at any time before."""
    if listing.options.layout in ("exact", "inspections", "once"):
        return listing.options.layout
    if (tally.low < tally.high).any():
        return "inspections"
    inspected = _speaks_of_inspections(listing)
    if tested is not None and not listing.get("remaining") and _are_other_units(listing, time, tally, tested):
        return "once"
    both = (tally.failed > 0) & (tally.removed > 0)
    if both.mean() > 0.5 and not all(map(says_taken_off, listing.having("removed_count"))):
        raise layout_question(time)
    if inspected:
        return "inspections"
    # As R and lifelines print a Kaplan-Meier table.
    of_events = late or (tested is not None and _any_header(listing.columns, f"event|observed|{_DEATHS}"))
    if not of_events and _is_like_a_schedule(tally) and not time.tags & {"failed", "life"}:
        raise layout_question(time)
    return "exact"


def _doubt_exact_times(log: Log, time: Column, tally: Tally) -> None:
    several = (tally.failed > 1).mean() > 0.5 and len(tally.failed) > 4
    if several and not tally.removed.any() and not time.tags & {"failed", "life"}:
        finding = "Most rows have several failures at one time, as where failures are counted by period."
        log.add(
            Doubt(finding, "They were read as failing at exactly those times.", *layout_question(time).args)
        )


def _any_header(columns: Sequence[Column], pattern: str) -> bool:
    return any(re.search(pattern, column.header, re.IGNORECASE) for column in columns)


def _speaks_of_inspections(listing: Listing) -> bool:
    said = [column.tags for column in listing.columns if listing.roles[column] != "ignore"]
    said += [head(title).tags for title in listing.roles.body.table.titles]
    return any("inspection" in tags for tags in said)


def _are_other_units(listing: Listing, time: Column, tally: Tally, tested: Floats) -> bool:
    """Whether each row tests units of its own. Asks where the numbers tested allow either."""
    if _are_lots(listing, tally.low):
        return True
    gone = tally.failed + tally.removed
    falls = np.concatenate([-np.diff(tested[rows]) - gone[rows[:-1]] for rows in tally.series])
    constant = all(len(set(tested[rows][tested[rows] > 0])) <= 1 for rows in tally.series)
    if (falls < 0).any() and not constant:
        return True
    named = _any_header(listing.having("tested"), "risk|risque|riesgo|risiko|enter|start|subs")
    at_risk = (named or _any_header(listing.having("failed_count"), _DEATHS)) and not constant
    followed = _speaks_of_inspections(listing) and not _any_header(
        listing.having("tested"), "inspec|examin|gepr"
    )
    if falls.any() and not followed and not at_risk:
        raise layout_question(time)
    return False


def _is_like_a_schedule(tally: Tally) -> bool:
    times = np.unique(tally.high[tally.high > 0])
    scheduled = len(times) > 2 and (len(set(np.diff(times))) == 1 or set(times) <= _USUAL_READOUTS)
    idle = ((tally.failed + tally.removed == 0) & (tally.high > 0)).any()
    tied = len(times) > 2 and np.median(tally.failed) > 3  # Units seldom fail together, time after time.
    return bool(scheduled or idle or tied)


def _survivors_of_one_look(listing: Listing, log: Log, counts: Counts, tally: Tally) -> Floats:
    tested = listing.get("tested")
    if tested is None:
        return summed(listing.having("removed_count", "remaining"), counts, tally)
    tested.refuse(
        log, listing.present & (counts[tested] < tally.failed), "only {} were tested, but more failed"
    )
    return counts[tested] - tally.failed


def _rows(tally: Tally, layout: str, by_mode: Counts, unit: str | None, present: Mask) -> Rows:
    low, high, at = tally.low, tally.high, np.arange(len(present))
    starts = {"exact": low, "once": np.zeros(len(low)), "inspections": previous_times(high, tally.series)}
    lower = np.where(low == high, starts[layout], low)
    parts = [Rows(at, lower, high, tally.failed, unit)]
    if len(by_mode) > 1:
        names = [_mode_name(column) for column in by_mode]
        parts = [
            Rows(at, lower, high, counts, unit, {"mode": np.full(len(at), name, dtype=object)})
            for name, counts in zip(names, by_mode.values(), strict=True)
        ]
    parts.append(Rows(at, np.where(np.isinf(high), low, high), np.full(len(at), np.inf), tally.removed, unit))
    return joined([part.select(present & (part.count > 0)) for part in parts])


def _mode_name(column: Column) -> str:
    kept = [word for word in column.header.split() if not head(word).tags & {"failed", "count", "number"}]
    return " ".join(kept).strip("()-:, ") if words.tokens(" ".join(kept)) else column.header
