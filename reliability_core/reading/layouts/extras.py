"""What comes along with the times: failure mode, group, stress, truncation and serial numbers."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow.compute as pc  # type: ignore[import-untyped]
from numpy.typing import NDArray

from reliability_core.errors import DataError
from reliability_core.life.columns import Columns
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import units, words
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.cells.headers import head
from reliability_core.reading.log import Log, cautions, notes
from reliability_core.reading.roles.assignment import Listing, Roles
from reliability_core.reading.tables.columns import Column

from .invalid import without_invalid
from .kept import joined_columns, kept_columns
from .labels import LABEL_ROLES, MOST_MERGED_LABELS, labels_of, source_rows
from .rows import Rows
from .stresses import with_conditions, with_stress
from .values.numbers import read_times

_MOST_SERIALS = 50_000


def with_extras(listing: Listing, log: Log, rows: Rows) -> Rows:
    labels = listing.having(*LABEL_ROLES)
    first_time = min(column.index for column in listing.columns if column not in labels)
    if column := listing.get("group"):
        rows = rows.adding(group=labels_of(column)[source_rows(log, column, first_time)[rows.at]])
    if column := listing.get("stress"):
        rows = with_stress(listing.roles, log, column, rows, source_rows(log, column, first_time))
    rows = _with_modes(listing, log, without_invalid(listing, log, rows))
    if column := listing.get("entry"):
        rows = _with_entry(listing.roles, log, column, rows)
    if column := listing.get("seen_by"):
        rows = _with_limit(listing.roles, log, column, rows)
    if listing.options.kind == "readouts":
        rows = _last_readouts(listing, log, rows)
    elif (column := listing.get("id")) and not listing.options.kind:
        _look_for_repairs(log, column, rows)
    rows = _with_kept_columns(listing, log, rows, first_time)
    rows = with_conditions(listing, log, rows, lambda column: source_rows(log, column, first_time)[rows.at])
    return named(rows, np.full(len(rows.at), listing.name, dtype=object)) if listing.name else rows


def _with_kept_columns(listing: Listing, log: Log, rows: Rows, first_time: int) -> Rows:
    unlisted = int(bool(log.of(notes.UnlistedSurvivors)) and not listing.roles.lists)
    at = rows.at[: len(rows.at) - unlisted]

    def rows_of(column: Column) -> Indices:
        is_label = listing.roles[column] in ("group", "stress") or column.tags & {"group", "stress"}
        return source_rows(Log(), column, first_time)[at] if is_label else at

    kept = kept_columns(listing, len(at), rows_of)
    return replace(rows, kept=joined_columns([kept, Columns({}, 1)], [len(at), 1]) if unlisted else kept)


def named(rows: Rows, names: NDArray[np.object_]) -> Rows:
    """With the name of their list, section or sheet: as their stress if it is one, and as their group."""
    distinct = list(dict.fromkeys(names))
    levels = {name: level for name in distinct if (level := units.stress_level(name))}
    if levels and len(levels) == len(distinct) and "stress" not in rows.extras:
        rows = rows.adding(stress=np.array([levels[name][0] for name in names]))
        rows = replace(rows, stress_unit=levels[distinct[0]][1])
    return rows.adding(group=names) if any(distinct) and "group" not in rows.extras else rows


def _mode_column(listing: Listing) -> Column | None:
    """A status that names more than one kind of damage is the mode too."""
    column, status = listing.get("mode"), listing.get("status")
    if column or status is None:
        return column
    damage = {words.key(text) for text in status.texts if words.status_tags(text) == {"damage"}}
    return status if len(damage) > 1 else None


def _with_modes(listing: Listing, log: Log, rows: Rows) -> Rows:
    column = _mode_column(listing)
    if column is None or "mode" in rows.extras:
        return rows
    texts, codes = column.cells.distinct
    few = texts[:MOST_MERGED_LABELS]
    empty = np.isin(codes, [n for n, text in enumerate(few) if words.is_nothing(text)])[rows.at]
    survived = [n for n, text in enumerate(few) if len(text) > 1 and words.status_meaning(text) == "running"]
    clash = np.isin(codes, survived)[rows.at] & rows.failed & ~empty
    if clash.any() and listing.roles[column] == "mode":
        position = rows.at[clash.argmax()]
        log.add(cautions.ModeSaysRunning(column.address(position), column.cells[position]))
    has_mode = rows.failed & ~empty
    return rows.adding(mode=np.where(has_mode, labels_of(column)[rows.at], "")) if has_mode.any() else rows


def _with_entry(roles: Roles, log: Log, column: Column, rows: Rows) -> Rows:
    entry = _edge(roles, log, column, rows, 0)
    # Found failed at a first inspection, a unit failed after it entered.
    lower = np.where((rows.lower == 0) & rows.failed & (entry < rows.upper), entry, rows.lower)
    _refuse(log, column, rows, entry > lower, "the age at entry, {}, is not before the unit's time")
    return replace(rows, lower=lower).adding(truncated_below=entry)


def _with_limit(roles: Roles, log: Log, column: Column, rows: Rows) -> Rows:
    limit = _edge(roles, log, column, rows, np.inf)
    _refuse(
        log, column, rows, rows.upper > limit, "only units that failed by {} were seen, but this one had not"
    )
    return rows.adding(truncated_above=limit)


def _edge(roles: Roles, log: Log, column: Column, rows: Rows, blank: float) -> Floats:
    """A truncation time for each of the rows, in their unit."""
    times = read_times(roles, log, column)
    factor = units.factor(times.unit, rows.unit) if times.unit and rows.unit else 1
    edge = np.where(times.blank, blank, times.low * (factor or 1))[rows.at]
    _refuse(log, column, rows, edge < 0, "the time {} is negative")
    fault = f"“{{}}” is in {times.unit}, but the lives are in {rows.unit}"
    _refuse(log, column, rows, np.full(len(edge), factor is None), fault)
    return edge


def _refuse(log: Log, column: Column, rows: Rows, bad: Mask, fault: str) -> None:
    cells = np.zeros(len(column.cells), dtype=bool)
    cells[rows.at[bad]] = True
    column.refuse(log, cells, fault)


def _last_readouts(listing: Listing, log: Log, rows: Rows) -> Rows:
    """Each unit's first row as failed, or else its latest."""
    column = listing.get("id")
    if column is None:
        raise DataError(
            "No column holds serial numbers, so a unit's rows cannot be told. Choose that column."
        )
    unnamed = ~column.cells.filled[rows.at]
    serials = np.where(unnamed, -1 - np.arange(len(rows.at)), column.cells.distinct[1][rows.at])
    told = listing.get("status", "mode", "upper", "failed_on") or not rows.failed.all()
    failed = rows.failed & bool(told)
    order = np.lexsort((np.where(failed, rows.upper, -rows.lower), ~failed, serials))
    keep = np.zeros(len(order), dtype=bool)
    keep[order[np.unique(serials[order], return_index=True)[1]]] = True
    log.add(notes.LastReadouts(column.label, int((~keep).sum())))
    return rows.select(keep)


def _look_for_repairs(log: Log, column: Column, rows: Rows) -> None:
    failed = np.flatnonzero(rows.failed & column.cells.filled[rows.at] & (rows.count == 1))[:_MOST_SERIALS]
    serials = column.cells.text.take(rows.at[failed])
    if pc.count_distinct(serials).as_py() == len(serials) or head(column.header).tags & {"group"}:
        return
    # Specimens are often numbered afresh in each group.
    labels = [rows.extras[name][failed] for name in ("group", "stress") if name in rows.extras]
    seen: set[tuple[Any, ...]] = set()
    again: dict[str, None] = {}
    for row in zip(serials.to_pylist(), *labels, strict=True):
        if row in seen and not words.is_nothing(row[0]):
            again[row[0]] = None
        seen.add(row)
    if again:
        log.add(cautions.FailedAgain(column.label, list(again)[:4]))
