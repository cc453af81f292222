"""Recognises the records of machines that are repaired and fail again."""

from __future__ import annotations

from itertools import permutations

import numpy as np

from reliability_core.reading.cells.headers import head
from reliability_core.reading.cells.patterns import are_gaps, known, rank_correlation, rises, series
from reliability_core.reading.log.doubts import OtherKind
from reliability_core.reading.tables.columns import Column

from .evidence import Evidence, other_kind, says
from .serials import repeated_serials

_WHY = (
    "A life distribution takes each failure for that of a new unit, and so hides whether a repaired "
    "machine is getting better or worse."
)


def times_between_failures(evidence: Evidence) -> OtherKind | None:
    lives = evidence.having("time", "failures") or [c for c in evidence.columns if c.kind == "number"]
    named = next((column.label for column in lives if says(column.title, "between")), None)
    if not named and evidence.life and not evidence.life.tags & {"life", "failed"}:
        named = next((f"“{line[:80]}”" for line in evidence.titles if says(line, "between")), None)
    if named:
        sign = f"{named} names times between failures"
    elif pair := _gaps_and_totals(evidence):
        sign = f"{pair[1].label} is the running total of {pair[0].label}"
    elif totals := _running_total(evidence):
        sign = f"each time is the step from one row of {totals.label} to the next"
    elif trend := _trend_down_the_list(evidence):
        sign = f"the times grow {trend} down the list, far more than chance allows"
    else:
        return None
    return other_kind(
        "repairs",
        f"This seems to be the history of a repaired machine: {sign}. Fitted as lives they lose their "
        "order, and with it any trend: a machine that is wearing out can show infant mortality.",
    )


def _trend_down_the_list(evidence: Evidence) -> str | None:
    """Lives are in no order, or else sorted. Other columns could explain a trend."""
    if evidence.times is None or not evidence.has_no_status or not evidence.is_one_list:
        return None
    times = known(evidence.times)
    if len(times) < 20 or not all(column.is_row_number for column in evidence.labels):
        return None
    steps, trend = np.diff(times), rank_correlation(times, np.arange(len(times), dtype=float))
    unsorted = min((steps > 0).mean(), (steps < 0).mean()) > 0.3 and not evidence.table.body.table.sections
    return (
        ("longer" if trend > 0 else "shorter") if unsorted and abs(trend) * len(times) ** 0.5 > 3.5 else None
    )


def _gaps_and_totals(evidence: Evidence) -> tuple[Column, Column] | None:
    """Where no column is settled as the life."""
    numeric = [c for c in evidence.columns[:8] if c.kind == "number"] if evidence.times is None else []
    pairs = ((a, b) for a, b in permutations(numeric, 2) if not rises(evidence.numbers(a)))
    found = ((a, b) for a, b in pairs if are_gaps(evidence.numbers(a), evidence.numbers(b)))
    return next(found, None) if evidence.rows is None and evidence.is_one_list else None


def _running_total(evidence: Evidence) -> Column | None:
    """Beside sorted lives, a running total is the time on test of a textbook's working."""
    if (times := evidence.times) is None or not evidence.is_one_list or rises(times):
        return None
    for column in evidence.labels:
        values = evidence.numbers(column)
        follows_dates = column.kind == "date" and rises(values) and len(known(values)) > 6
        if are_gaps(times, values) or (follows_dates and rank_correlation(times[1:], np.diff(values)) > 0.9):
            return column
    return None


def cumulative_times(evidence: Evidence) -> OtherKind | None:
    """Times in order are no sign by themselves: lives are often sorted."""
    life, times = evidence.life, evidence.times
    if life is None or times is None or not evidence.is_one_list or not rises(times):
        return None
    if evidence.has_own_serials:
        return None
    gaps = next((c for c in evidence.labels if are_gaps(evidence.numbers(c), times)), None)
    if gaps:
        sign = f"{life.label} is the running total of {gaps.label}"
    elif "cumulative" in life.tags:
        sign = f"{life.label} is a running total"
    elif said := evidence.saying("growth", "between"):
        sign = f"the times only rise, under {said}"
    elif work := [word for word in evidence.table.statuses if says(word, "overhaul")]:
        sign = f"the times only rise, through failures and “{work[0][:30]}”"
    else:
        return None
    return other_kind(
        "repairs", f"This seems to be a growth test, or the failures of one repaired machine: {sign}. {_WHY}"
    )


def failures_with_exposure(evidence: Evidence) -> OtherKind | None:
    """Inspections come in order, and machines do not."""
    counts, times = evidence.having("failed_count", "failed_total"), evidence.times
    if (
        evidence.has_no_status
        and (rate := evidence.header_saying("rate"))
        and rate.varies
        and rate.kind == "number"
    ):
        counts = [rate] if evidence.header_saying("maintenance") else []
    others = evidence.having("tested", "remaining", "removed_count", "upper")
    if len(counts) != 1 or others or times is None or len(known(times)) < 2:
        return None
    names = [c for c in evidence.labels if c.is_distinct and (c.kind == "word" or "id" in c.tags)]
    in_order = (np.diff(known(times)) > 0).all()
    if not (evidence.header_saying("rate") or (names and not in_order) or evidence.having("id")):
        return None
    return other_kind(
        "repairs",
        f"This seems to be a count of repairs beside each machine's exposure: {counts[0].label} does not "
        "say when they came. That gives a failure rate or an MTBF, but any lives would be made up.",
    )


def starts_and_ends(evidence: Evidence) -> OtherKind | None:
    """Each machine has a row for its start or end, and one for each failure."""
    repeated = repeated_serials(evidence) if evidence.rows is None else None
    for column in evidence.having("status") if repeated else ():
        if repeated and any(head(text).tags == {"start"} for text in set(column.texts)):
            sign = f"{column.label} lists a start and failures for each {repeated.column.label}"
            return other_kind("repairs", f"This seems to be a repair log: {sign}. {_WHY}")
    return None


def maintenance_log(evidence: Evidence) -> OtherKind | None:
    """A table with its survivors marked has been made into lives already."""
    said = evidence.saying("maintenance")
    if evidence.has_survivors or not evidence.is_one_list:
        return None
    repeated = repeated_serials(evidence)
    is_dated = evidence.rows is None and any(column.kind == "date" for column in evidence.columns)
    if (
        repeated
        and (said or is_dated)
        and not (evidence.rows is None and evidence.having("status") and not said)
    ):
        sign = f"in {repeated.column.label}, {repeated.examples} more than once"
    elif _are_stoppages(evidence):
        sign = "each row lasts hours, and they are spread over many weeks"
    elif names := _names_on_many_dates(evidence):
        sign = f"the same names in {names.label} come back on one date after another"
    elif (
        said
        and not evidence.has_own_serials
        and (evidence.header_saying("maintenance") or _has_repeats(evidence))
    ):
        sign = f"it has {said}"
    else:
        return None
    return other_kind(
        "repairs",
        f"This seems to be a repair log: {sign}. Its durations may be downtime, and not lives. {_WHY}",
    )


def _names_on_many_dates(evidence: Evidence) -> Column | None:
    """Machines need not be numbered. Beside a time that is called a life, the names are kinds of part."""
    life = evidence.life
    if life is None or life.is_named_a_life or not evidence.has_no_status or evidence.has_own_serials:
        return None
    days = [evidence.codes(column) for column in evidence.unused if column.kind == "date"]
    for column in evidence.having("id"):
        if column.kind != "word" or says(column.title, "part", "specimen"):
            continue
        repeats = series(evidence.codes(column))
        again = sum(len(rows) for rows in repeats if any(len(set(day[rows])) > 1 for day in days))
        if 2 * again > evidence.size:
            return column
    return None


def _has_repeats(evidence: Evidence) -> bool:
    return any(series(evidence.codes(column), 1) for column in evidence.labels if column.kind == "word")


def _are_stoppages(evidence: Evidence) -> bool:
    starts = [column for column in evidence.having("start") if column.kind == "date"]
    if not starts or evidence.rows is None or evidence.rows.unit != "days" or evidence.size < 6:
        return False
    days = known(evidence.numbers(starts[0]))
    return bool(len(days) and np.median(evidence.rows.lower) < min(2, np.ptp(days) / 50))
