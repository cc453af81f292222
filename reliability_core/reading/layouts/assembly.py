"""The layouts stage: reads each list of units by its layout, and joins the rows."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from reliability_core.numerics.arrays import Mask
from reliability_core.reading.cells import units, words
from reliability_core.reading.cells.headers import TIME_TAGS, head
from reliability_core.reading.log import Log, cautions, notes
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.roles.assignment import Roles
from reliability_core.reading.roles.status_words import (
    SURVIVAL,
)

from .catalogue import layout_of
from .extras import named, with_extras
from .rows import Rows, in_one_unit

_TELLING = {"status", "count", "failed", "running", "removed"}


def read_rows(roles: Roles, log: Log) -> Rows:
    rows = in_one_unit([with_extras(each, log, layout_of(each).read(each, log)) for each in roles.listings])
    _check_overflow(roles, log)
    empty = [column for column in roles.having("ignore") if column.kind == "empty" and column.tags & _TELLING]
    log.add(*(cautions.EmptyColumn(column.label) for column in empty))
    stop_if_bad(log)
    rows = with_runouts(roles, log, _under_sections(roles, log, rows))
    if rows.failed.all() and not roles.having("status"):  # Survivors may be marked by colour alone.
        log.add(*map(cautions.SurvivorsInNote, filter(SURVIVAL.search, roles.note_lines)))
    return replace(rows, unit=rows.unit or _unit_elsewhere(roles))


def with_runouts(roles: Roles, log: Log, rows: Rows) -> Rows:
    limit = roles.options.runouts
    if limit is None or limit == np.inf:
        return rows
    reached = (rows.lower == rows.upper) & (rows.lower >= limit)
    log.add(notes.Runouts(limit, int(rows.count[reached].sum())))
    rows = rows.adding(mode=np.where(reached, "", rows.extras["mode"])) if "mode" in rows.extras else rows
    return replace(rows, upper=np.where(reached, np.inf, rows.upper))


def _check_overflow(roles: Roles, log: Log) -> None:
    """In a file with commas between cells, an unquoted 1,200 or 12,5 falls apart into two."""
    if roles.body.grid.separator != "," or not roles.body.table.header_rows or roles.side_by_side:
        return
    spilled = _beyond_the_header(roles)
    by_index = {column.index: column for column in roles.columns}
    for column in roles.having("time", "lower", "upper", "failures", "suspensions") if spilled else ():
        if (after := by_index.get(column.index + 1)) and roles[after] != "status":
            split = (
                np.any(spilled, axis=0) & column.cells.matches(r"^\d+$") & after.cells.matches(r"^\d+\+?$")
            )
            fault = (
                "the row has more cells than the header: if {},{} is one number, write it without the comma"
            )
            column.refuse(log, split, fault, after)


def _beyond_the_header(roles: Roles) -> list[Mask]:
    last = max(column.index for column in roles.columns if column.header or column is roles.columns[0])
    return [
        c.cells.filled for c in roles.columns if c.index > last and not (c.header or c.parent or c.chosen)
    ]


def under_names(roles: Roles, log: Log, rows: Rows, names: NDArray[np.object_], what: str) -> Rows:
    """Headings that say failed or suspended are the status. Any others are groups."""
    states = {name: head(name).tags & {"failed", "running"} for name in dict.fromkeys(names)}
    running = [name for name, tags in states.items() if tags == {"running"}]
    if running and not roles.having("status"):
        log.add(notes.RunningUnder(running))
        return replace(rows, upper=np.where(np.isin(names, running), np.inf, rows.upper))
    if any(states.values()):
        return rows
    log.add(notes.NamesAreGroups(what))
    return named(rows, names)


def _under_sections(roles: Roles, log: Log, rows: Rows) -> Rows:
    sections = roles.body.table.sections
    if not sections:
        return rows
    starts = sorted(sections)
    names = np.array(["", *(sections[row].rstrip(": ") for row in starts)], dtype=object)
    of_rows = names[np.searchsorted(starts, roles.body.rows[rows.at], side="right")]
    if len(set(of_rows)) > 1 or head(of_rows[0] if len(of_rows) else "").tags & {"running"}:
        return under_names(roles, log, rows, of_rows, "heading within the table")
    return rows


def _unit_elsewhere(roles: Roles) -> str | None:
    """A unit that only a title states, or a word in the time's header that is in no list: "Life (washes)"."""
    for column in roles.having("time", "upper", "failures"):
        for inner in units.bracketed(column.header):
            is_word = re.fullmatch(r"[^\W\d]{2}[\w ]{0,28}", inner) and not words.status_meaning(inner)
            if is_word and column.tags & (TIME_TAGS | {"upper"}) and not head(inner).tags - {"id", "number"}:
                return inner
    lines = [line for line in roles.note_lines if not re.search(r"\d", line) or units.bracketed(line)]
    stated = {units.unit_in(line) for line in lines if not re.search(r"\d\s*[a-z]+\)", line)} - {None}
    return stated.pop() if len(stated) == 1 else None
