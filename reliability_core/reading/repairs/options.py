"""The keywords of `read_repair_log`, all plain JSON values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from reliability_core.errors import DataError
from reliability_core.reading.options import Options, _choice, _pairs, status_key
from reliability_core.reading.other_kinds.options import OF_ANY_TABLE, checked_table, unit_of

ROLES = {
    "system": "system",
    "date": "date of the event",
    "age": "age, or cumulative time",
    "meter": "meter reading",
    "gap": "time since the previous failure",
    "event": "kind of event or order",
    "state": "state of the order",
    "order": "order number",
    "downtime": "downtime",
    "restored": "back in service",
    "installed": "date put in service",
    "start": "watched from",
    "end": "watched until",
    "count": "number of failures",
    "total": "number of failures so far",
    "period": "period",
    "exposure": "time watched or run",
    "ignore": "not used",
}
SHARED_ROLES = ("age", "gap", "count", "ignore")
"""Several columns may have one of these. The first three then have a column for each system."""
MEANINGS = {
    "failure": "a failure",
    "planned": "planned work",
    "cancelled": "a cancelled order",
    "skip": "no failure",
    "start": "the start of a system's record",
    "end": "the end of a system's record",
    "keep": "an order that stands",
}
BLANK_COUNTS = {"zero": "no failure", "one": "one failure", "leave_out": "not recorded"}
NONE = "none"
KEYWORDS = (
    *OF_ANY_TABLE,
    "columns",
    "events",
    "start",
    "end",
    "fleet",
    "other_systems",
    "repeats",
    "blank_counts",
    "downtime_unit",
)
_MOST_OTHERS = 100_000

Edge = str | Mapping[str, str] | None


@dataclass(frozen=True)
class LogOptions:
    """Checked, and in one form. docs/repair-logs.md describes each."""

    table: Options
    events: Mapping[str, str] | None
    """By each word's key. None says that every row is a failure."""
    start: Edge
    end: Edge
    fleet: str | None
    other_systems: tuple[str, ...] | None
    repeats: str | None
    blank_counts: str | None
    downtime_unit: str | None

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> LogOptions:
        given = {name: value for name, value in keywords.items() if value is not None}
        events = given.get("events", {})
        return cls(
            checked_table(given, KEYWORDS, ROLES, "a repair log"),
            None if isinstance(events, str) and events == NONE else _pairs("events", events, MEANINGS),
            _edge(given.get("start")),
            _edge(given.get("end")),
            str(given["fleet"]) if "fleet" in given else None,
            _others(given["other_systems"]) if "other_systems" in given else None,
            _choice("repeats", given["repeats"], ("once", "each")) if "repeats" in given else None,
            _choice("blank_counts", given["blank_counts"], BLANK_COUNTS) if "blank_counts" in given else None,
            unit_of(str(given.get("downtime_unit", ""))),
        )

    @property
    def meanings(self) -> dict[str, str]:
        return {status_key(word): meaning for word, meaning in (self.events or {}).items()}


def table_options(keywords: Mapping[str, Any]) -> Options:
    """Raises DataError unless the reader takes them all."""
    return LogOptions.of(keywords).table


def _edge(value: Any) -> Edge:
    if isinstance(value, Mapping):
        return {str(system): str(edge) for system, edge in value.items()}
    return None if value is None else str(value).strip()


def _others(value: Any) -> tuple[str, ...]:
    if isinstance(value, list | tuple):
        return tuple(filter(None, (str(name).strip() for name in value)))
    if isinstance(value, str) and not value.strip().isdecimal():
        return _others(value.split(","))
    if not str(value).strip().isdecimal() or len(str(value)) > 9 or int(value) > _MOST_OTHERS:
        raise DataError(f"Give other_systems as names, or as a count up to {_MOST_OTHERS:,}, not {value!r}.")
    return tuple(f"Unlisted {n + 1}" for n in range(int(value)))
