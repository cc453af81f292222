"""A log with a row for each event, as rows of a `RepairLog`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.formatting import counted, typed
from reliability_core.life.repair_log import Clock
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.cells import dates
from reliability_core.reading.cells.grid import MOST_ROWS
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.series import greatest, is_constant, steps

from . import notes
from .blank_counts import counts_in
from .edges import Edge, Edges
from .entries import Entries, entries_of
from .rows import LogRows, with_other_systems
from .sheet import Sheet
from .signs import rough


def read_events(sheet: Sheet, fleet: Sheet | None) -> LogRows:
    entries = _with_ties(entries_of(sheet))
    entries = replace(entries, names=with_other_systems(sheet, fleet, entries.names))
    if not entries.is_dated and (start := sheet.get("start")) and not is_constant(sheet.systems[1], start):
        entries = _with_intervals(entries, sheet.numbers(start).low[entries.at])
    _check_ends_are_single(entries)
    if (
        sheet.get("system")
        and not fleet
        and sheet.options.other_systems is None
        and "end" not in entries.meaning
    ):
        sheet.log.add(notes.OnlyListedSystems(counted(len(entries.names), "system")))
    edges = Edges(entries, fleet)
    installed = edges.listed("installed") if entries.is_dated else np.full(edges.size, np.nan)
    too_early = entries.failed & (entries.time < installed[entries.system])
    entries.refuse(too_early, "{} is before the system was put in service")
    stop_if_bad(sheet.log)
    start_edge = edges.settle("start", installed)
    end = edges.settle("end", installed)
    start_edge.time = np.where(np.isnan(start_edge.time), np.nan, np.fmax(start_edge.time, installed))
    entries = _within(entries, start_edge, end)
    origin, clock = _origin(entries, start_edge, installed)
    return _rows(entries, start_edge, end, origin, clock)


def _with_ties(entries: Entries) -> Entries:
    """A failure row with a count stands for that many."""
    sheet = entries.sheet
    if not (column := sheet.get("count")):
        return entries
    failing, closing = (
        np.isin(np.arange(len(sheet)), entries.at[entries.meaning == m]) for m in ("failure", "end")
    )
    (counts,) = counts_in(sheet, [column], failing)
    sheet.set_aside(failing & (counts == 0), "no failure")
    counts = np.nan_to_num(counts)
    column.refuse(sheet.log, closing & (counts > 1), "{} systems end here, and each needs a row and a name")
    stop_if_bad(sheet.log)
    if counts[failing].sum() > MOST_ROWS:
        raise DataError(f"{column.label} counts more than {MOST_ROWS:,} failures, which is the limit.")
    rows = np.repeat(np.arange(len(entries.at)), np.where(entries.failed, counts[entries.at], 1).astype(int))
    kept = {name: getattr(entries, name)[rows] for name in ("system", "time", "meaning", "at")}
    return replace(entries, **kept)


def _check_ends_are_single(entries: Entries) -> None:
    """Warranty data often has one end row for all the machines of one age that never failed."""
    sheet, ends = entries.sheet, entries.meaning == "end"
    has_failed = np.isin(entries.system, entries.system[entries.failed])
    if not (ends & has_failed).any():
        return
    for column in (c for c in sheet.having("ignore") if c.kind == "number" and not c.is_timed):
        values = rough(column)[entries.at]
        sizes = values[ends & ~has_failed]
        if not (values[ends & has_failed] > 1).any() and (sizes > 1).any() and not np.nansum(sizes % 1):
            rows = counted(int((sizes > 1).sum()), "end row")
            sheet.log.add(notes.EndsMayBeGroups(column.label, rows, f"{sizes[sizes > 1].sum():,.0f}"))


def _with_intervals(entries: Entries, starts: Floats) -> Entries:
    """Each row was watched from its own start. Rows that meet make one window."""
    system, stops = entries.system, entries.time
    entries.refuse(~(starts <= stops), "{} does not come after its start")
    order = np.lexsort((stops, system))
    before = stops - steps(system, stops, stops)
    entries.refuse(starts < before - 1e-9, "the interval that ends at {} overlaps the one before")
    stop_if_bad(entries.sheet.log)
    opens = ~np.isclose(starts, before, rtol=1e-12)[order]
    first, last, failures = order[opens], order[np.append(opens[1:], True)], np.flatnonzero(entries.failed)
    rows = np.concatenate([first, failures, last])
    meaning = np.repeat(
        np.array(["start", "failure", "end"], dtype=object), [len(first), len(failures), len(last)]
    )
    time = np.concatenate([starts[first], stops[failures], stops[last]])
    return replace(entries, system=system[rows], time=time, meaning=meaning, at=entries.at[rows])


def _within(entries: Entries, start: Edge, end: Edge) -> Entries:
    system, time = entries.system, entries.time
    if start.rule in ("first_failure", "first_row"):
        opening = entries.failed & start.by_rule[system] & (time == start.time[system])
        entries = entries.without(opening, "the failure that starts a system's record")
    for edge, beyond, word in (
        (start, time < start.time[system], "before the start"),
        (end, time > end.time[system], "after the end"),
    ):
        entries = entries.without(entries.failed & beyond & edge.given[system], f"{word} that you gave")
        entries.refuse(entries.failed & beyond, f"the failure at {{}} is {word} of its system's record")
    stop_if_bad(entries.sheet.log)
    return entries


def _origin(entries: Entries, start: Edge, installed: Floats) -> tuple[Floats, Clock]:
    """The time on the log's clock at which each system's age is 0."""
    if not entries.is_dated:
        return np.zeros(len(installed)), "meter"
    if not np.isnan(installed).any():
        entries.sheet.log.add(notes.Clock("each system was put in service"))
        return installed, "service"
    first = float(np.fmin.reduce(start.time))
    if np.isnan(first):
        raise DataError("No system was watched for any time. Check the start.")
    entries.sheet.log.add(notes.Clock(f"{dates.in_words(first)}, and not the systems' own ages"))
    return np.full(len(installed), first), "log"


def _rows(entries: Entries, start: Edge, end: Edge, origin: Floats, clock: Clock) -> LogRows:
    log, size, failed = entries.sheet.log, len(entries.names), entries.failed
    system, time = entries.system, _off_the_start(entries, start)
    failing = np.bincount(system[failed], minlength=size) > 0
    open_ended = end.by_rule & (end.rule == "last_failure") if end.rule else np.zeros(size, dtype=bool)
    if end.rule == "last_row":
        open_ended = end.by_rule & (greatest(system[failed], time[failed], size) >= end.time)
    watched = np.where(open_ended, failing, end.time > start.time) | failing
    if not watched.any():
        raise DataError("No system was watched for any time. Check the start and the end.")
    if not watched.all():
        log.add(notes.NotWatched(some(np.array(entries.names)[~watched])))
    if (watched & ~failing).any():
        log.add(notes.NeverFailed(some(np.array(entries.names)[watched & ~failing])))

    def count(meaning: str) -> Indices:
        return np.bincount(system[entries.meaning == meaning], minlength=size)

    ends = np.fmax(end.time, greatest(system[failed], time[failed], size))
    starters = np.flatnonzero(watched & (count("start") == 0) & (start.time > origin))
    enders = np.flatnonzero(watched & ~open_ended & (count("end") < np.maximum(count("start"), 1)))
    own: Mask = np.isin(entries.meaning, ["failure", "start", "end"]) & watched[system]
    own &= ~_ended_by_failure(entries, end)
    every = np.concatenate([starters, system[own], enders])
    age = (np.concatenate([start.time[starters], time[own], ends[enders]]) - origin[every]).round(9)
    event = np.concatenate(
        [["start"] * len(starters), entries.meaning[own], ["end"] * len(enders)], dtype=object
    )
    at = np.concatenate([np.full(len(starters), -1), entries.at[own], np.full(len(enders), -1)])
    order = np.lexsort((event == "end", age, every))
    return LogRows(entries.names, every[order], age[order], event[order], at[order], entries.unit, clock)


def _ended_by_failure(entries: Entries, end: Edge) -> Mask:
    """The ends that stand only for the failure that stops a system's last interval."""
    system, failed = entries.system, entries.failed
    rows = entries.at * len(entries.names) + system
    is_last = (entries.meaning == "end") & (entries.time == end.time[system])
    return np.asarray(is_last & np.isin(rows, rows[failed]))


def _off_the_start(entries: Entries, start: Edge) -> Floats:
    """A failure on the first day came some time into it."""
    time = entries.time
    early = entries.failed & (time == start.time[entries.system])
    if not early.any():
        return time
    after = (time - start.time[entries.system])[entries.failed]
    step = float(after[after > 0].min(initial=1.0)) / 2
    amount = f"{typed(float(f'{step:.3g}'))} {entries.unit or ''}".strip()
    entries.sheet.log.add(notes.MovedFromStart(counted(int(early.sum()), "failure"), amount))
    return time + step * early
