"""A second sheet that lists the systems, with when each was watched."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.reading.cells import dates
from reliability_core.reading.log.phrases import quoted
from reliability_core.reading.other_kinds.sheet import name_key, names_in
from reliability_core.reading.tables.columns import Column

from .options import NONE
from .sheet import Sheet
from .signs import names_systems, tags


def fleet_of(sheet: Sheet, others: list[Sheet]) -> Sheet | None:
    wanted = sheet.options.fleet
    if wanted == NONE:
        return None
    others = [other for other in others if not wanted or name_key(other.body.grid.name) == name_key(wanted)]
    fleets = [fleet for other in others if (fleet := _as_fleet(other, sheet, bool(wanted)))]
    if wanted and not fleets:
        raise DataError(f"There is no other sheet “{wanted}” that lists the log's systems, each once.")
    timed = [fleet for fleet in fleets if fleet.get("start", "end", "installed")]
    if len(timed) == 1 or (wanted and fleets):
        return (timed or fleets)[0]
    listed = set(map(name_key, sheet.systems[0]))
    if all(set(map(name_key, fleet.systems[0])) <= listed for fleet in fleets) and not timed:
        return fleets[0] if len(fleets) == 1 else None
    choices = {f.body.grid.name: f"“{f.body.grid.name}”: {counted(len(f), 'system')}" for f in fleets}
    question = f"Does {quoted(choices, 'or')} list all the systems that this log covers?"
    raise AmbiguousDataError(
        question, "fleet", choices | {NONE: f"No: only the log's {counted(len(listed), 'system')}"}
    )


def _as_fleet(other: Sheet, sheet: Sheet, is_wanted: bool) -> Sheet | None:
    listed = set(map(name_key, sheet.systems[0]))

    def shared(column: Column) -> int:
        names, codes = names_in(column)
        is_list = len(names) == (codes >= 0).sum() and (column.kind == "word" or names_systems(column))
        return len(listed & set(map(name_key, names))) if is_list else 0

    column = max(other.free, key=shared, default=None)
    if not column or not sheet.get("system") or 2 * shared(column) < (1 if is_wanted else len(listed)):
        return None
    return _with_edges(other.giving("system", column), not sheet.get("age", "meter", "gap"))


def _with_edges(fleet: Sheet, is_dated: bool) -> Sheet:
    def role(column: Column) -> str | None:
        found = tags(column)
        if column.kind != ("date" if is_dated else "number") or found & {
            "failure",
            "derived",
            "planned",
            "work",
        }:
            return None
        if is_dated and "installed" in found:
            return "installed"
        if not is_dated and not (found & {"meter", "age"} or column.is_timed or found <= {"start", "end"}):
            return None
        if len(edge := found & {"start", "end"}) == 1:
            return min(edge)
        return "dated" if not is_dated and dates.date_in(column.title) else None

    roles = {column: found for column in fleet.free if (found := role(column))}
    dated = [column for column, found in roles.items() if found == "dated"]  # As is "Meter on 30 June 2025".
    dated.sort(key=lambda column: float(np.sum(column.values)))
    lacking = [edge for edge in ("start", "end") if edge not in roles.values()]
    roles |= dict(zip(dated, lacking, strict=True)) if len(dated) == len(lacking) else {}
    once = {c: r for c, r in roles.items() if r != "dated" and list(roles.values()).count(r) == 1}
    return replace(fleet, roles={**fleet.roles, **once})
