"""A staircase with a row for each specimen."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.cells import words
from reliability_core.reading.cells.grid import Cells
from reliability_core.reading.layouts.kept import kept_columns
from reliability_core.reading.layouts.labels import labels_of, source_rows
from reliability_core.reading.layouts.stresses import stress_levels
from reliability_core.reading.layouts.values.numbers import Times
from reliability_core.reading.layouts.values.states import leave_out
from reliability_core.reading.layouts.values.validity import invalid_texts, tell_of_invalid
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.log.phrases import quoted
from reliability_core.reading.other_kinds.sheet import Sheet, name_key
from reliability_core.reading.tables.columns import Column

from . import notes
from .options import ALL_SERIES
from .outcomes import outcomes
from .runout import CLOSE, planned
from .specimens import Specimens, follows_the_rule

_MOST_SERIES = 24
_UNIT = re.compile(r"[(\[][^\d)\]]+2?[)\]]|[MGk]Pa|ksi|k?Nm?|N/mm[2²]")


def read_list(sheet: Sheet, stress: Column, series: str | None) -> Specimens:
    status, timed = sheet.get("status"), sheet.get("time")
    levels, stress_unit = stress_levels(sheet.shared, sheet.log, stress)
    wanted = _of_the_series(sheet, series) & _were_tested(sheet) & ~_invalid(sheet)
    if _UNIT.fullmatch(stress.cells[0]) and not (status and words.status_meaning(status.cells[0])):
        sheet.set_aside(np.array([0]), "a row of units")
        wanted[0], stress_unit = False, stress_unit or stress.cells[0].strip("()[] ")
    times = _cycles(sheet, timed, wanted) if timed else None
    stress.refuse(sheet.log, wanted & ~stress.cells.filled, "the stress is missing")
    stress.refuse(sheet.log, wanted & np.isnan(levels), "the stress “{}” is not a number")
    stop_if_bad(sheet.log)
    rows = _in_order(sheet, np.flatnonzero(wanted), levels)
    if not len(rows):
        raise DataError("There is no data: no row of the table holds a specimen.")
    if status:
        meanings = outcomes(sheet, status, [status.cells[n] for n in rows], levels[rows], status.label)
        leave_out(sheet.log, status, rows[meanings == "skip"])
    elif timed and times:
        meanings = _by_the_cycles(sheet, timed, times.low[rows], np.isinf(times.high[rows]), rows)
    else:
        raise DataError("No column says whether a specimen failed, or gives its cycles. Choose that column.")
    kept = kept_columns(sheet.shared.listings[0], len(rows), partial(_same, rows))
    cycles, unit = (times.low[rows], times.unit) if times else (None, None)
    found = Specimens(sheet, levels[rows], meanings == "failed", stress_unit, cycles, unit, kept)
    return found.select(meanings != "skip")


def _cycles(sheet: Sheet, column: Column, wanted: Mask) -> Times:
    """A word for a runout may stand in place of its cycles, which then have no end."""
    texts, codes = column.cells.distinct
    said = np.array([not re.search(r"\d", t) and words.status_meaning(t) == "running" for t in texts])[codes]
    cells = Cells(np.where(said | ~wanted, "", np.array(texts, dtype=object)[codes]), column.cells.native)
    times = sheet.times(replace(column, cells=cells), "number of cycles")
    return replace(times, high=np.where(said, np.inf, times.high))


def _same(rows: Indices, column: Column) -> Indices:
    return rows


def _were_tested(sheet: Sheet) -> Mask:
    """A form may have rows that are numbered, or have their stress, and wait for a result."""
    results = sheet.having("status", "time")
    last = max((np.flatnonzero(c.cells.filled).max(initial=-1) for c in results), default=len(sheet))
    waiting = np.arange(len(sheet)) > last
    status = sheet.get("status")
    # Under "Failed", a last specimen with no mark may have run out.
    if status and not sheet.get("time") and not status.cells.filled[~waiting].all():
        waiting &= ~sheet.having("stress")[0].cells.filled
    sheet.set_aside(waiting, "not yet tested")
    return ~waiting


def _invalid(sheet: Sheet) -> Mask:
    found = np.zeros(len(sheet), dtype=bool)
    for column in (c for c in sheet.having("status", "ignore") if c.kind == "word" or c.tells_validity):
        texts, codes = column.cells.distinct
        said = set(invalid_texts(sheet.shared, column, texts)) - set(sheet.body.options.status or ())
        invalid = np.isin(codes, [n for n, text in enumerate(texts) if text in said]) & ~found
        tell_of_invalid(sheet.shared, sheet.log, column, np.flatnonzero(invalid))
        leave_out(sheet.log, column, np.flatnonzero(invalid), f"{column.label} says")
        found |= invalid
    for doubt in (doubt for doubt in sheet.log.of(Doubt) if doubt.keyword == "invalid"):
        choices = {answer: effect for answer, effect in doubt.choices.items() if answer != "running"}
        raise replace(doubt, choices=choices).as_question()
    if sheet.body.options.invalid == "running":
        raise DataError("An invalid specimen of a staircase is no runout. Give invalid='leave_out'.")
    return found


def _of_the_series(sheet: Sheet, series: str | None) -> Mask:
    column, every = sheet.get("group"), np.ones(len(sheet), dtype=bool)
    if column is None:
        if series not in (None, ALL_SERIES):
            raise DataError("No column names a series. Choose that column, or give no series.")
        return every
    labels = labels_of(column)[source_rows(sheet.log, column, len(sheet.body.grid.cells))]
    names = [name for name in dict.fromkeys(labels) if name]
    if series == ALL_SERIES or (series is None and len(names) < 2):
        sheet.log.add(*[notes.SeveralSeries(column.label)] * (len(names) > 1))
        return every
    chosen = next((name for name in names if name_key(name) == name_key(series or "")), None)
    if chosen is None:
        shown = names[:_MOST_SERIES]
        choices = {name: f"“{name}”: {counted(int((labels == name).sum()), 'specimen')}" for name in shown}
        raise AmbiguousDataError(
            f"{column.label} names several series. Which staircase should be read: {quoted(shown, 'or')}?",
            "series",
            choices | {ALL_SERIES: "All of them, as one staircase"},
        )
    sheet.log.add(notes.OneSeries(column.label, chosen))
    return np.asarray(labels == chosen)


def _in_order(sheet: Sheet, rows: Indices, stress: Floats) -> Indices:
    """That of the rows, unless a column gives it, or the numbers of a sorted list restore the steps."""
    named = sheet.get("order")
    numbering = [c for c in sheet.free if c.is_whole and c.is_distinct and c.tags & {"id", "index", "number"}]
    for column in [named] if named else numbering if not _is_up_and_down(sheet, rows, stress) else []:
        needed = np.isin(np.arange(len(sheet)), rows) & bool(named)
        places = sheet.measures(column, "place in the order", needed=needed)
        column.refuse(sheet.log, needed & np.isnan(places), "the place in the order is missing")
        stop_if_bad(sheet.log)
        ordered = rows[np.argsort(places[rows], kind="stable")]
        if (ordered != rows).any() and (named or _is_up_and_down(sheet, ordered, stress)):
            sheet.log.add(notes.OrderedBy(column.label))
            return ordered
    return rows


def _is_up_and_down(sheet: Sheet, rows: Indices, stress: Floats) -> bool:
    if status := sheet.get("status"):
        codes = status.cells.distinct[1][rows]
        return any(follows_the_rule(stress[rows], codes == code) for code in np.unique(codes))
    return False


def _by_the_cycles(
    sheet: Sheet, column: Column, cycles: Floats, marked: Mask, rows: Indices
) -> NDArray[np.str_]:
    column.refuse(
        sheet.log, np.isin(np.arange(len(sheet)), rows[np.isnan(cycles) & ~marked]), "the cycles are missing"
    )
    stop_if_bad(sheet.log)
    limit = sheet.body.options.runouts
    if limit is None and not marked.any():
        longest = planned(float(cycles[cycles >= CLOSE * cycles.max()].min()))
        ran_out = int((cycles >= longest).sum())
        raise AmbiguousDataError(
            f"No column gives an outcome. Did the specimens that reached {longest:,.10g} run out?",
            "runouts",
            {longest: f"Yes: {counted(len(cycles) - ran_out, 'failure')}, {counted(ran_out, 'runout')}"},
        )
    return np.where(marked | (cycles >= (limit or np.inf)), "running", "failed")
