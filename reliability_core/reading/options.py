"""The keywords of `read_life_data`: answers, overrides and mendings, all plain JSON values."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from reliability_core.errors import DataError

from .cells import dates, words
from .cells.grid import Place, place_of
from .files.delimited import SEPARATORS

ROLES = {
    "time": "time",
    "status": "status",
    "count": "number of units",
    "lower": "lower bound of the time",
    "upper": "upper bound of the time",
    "failures": "times of failures",
    "suspensions": "times of suspensions",
    "start": "start (date or meter)",
    "end": "end (date or meter)",
    "failed_on": "failure date",
    "last_seen": "last seen working",
    "failed_count": "number failed",
    "failed_total": "number failed so far",
    "removed_count": "number suspended",
    "remaining": "number still on test",
    "tested": "number tested",
    "entered_count": "number entering late",
    "mode": "failure mode",
    "group": "group",
    "stress": "stress",
    "condition": "further stress or condition",
    "entry": "age at entry",
    "seen_by": "seen only if failed by",
    "unit": "unit of time",
    "stopped": "how the test stopped",
    "id": "serial number",
    "ignore": "not used",
}
SHARED_ROLES = ("ignore", "condition", "failures", "suspensions", "failed_count", "removed_count")
"""Several columns may have each of these."""
TALLY_ROLES = ("failed_count", "failed_total", "removed_count", "remaining")
COUNT_ROLES = (*TALLY_ROLES, "tested")
MEANINGS = {
    "failed": "failed",
    "running": "still running",
    "left": "found failed at that time",
    "interval": "failed between the two times",
    "skip": "left out",
}
LAYOUTS = (
    *("wrapped", "groups", "columns"),
    *("exact", "inspections", "once"),
    *("bounds", "difference", "entry"),
    *("same-period-first", "same-period-merged"),
)
KINDS = ("lives", "readouts", "fatigue")
INVALID = ("leave_out", "running", "as_written")
ACROSS = {
    "counts": ("each_period", "running_totals"),
    "blanks": ("zero", "future", "warranty", "unobserved"),
    "totals": ("ignore",),
}
RETURNS_AT = ("interval", "period_end")
JOIN = {
    "by": ("auto", "serial", "period", "none"),
    **dict.fromkeys(("unmatched", "early", "undated", "resold"), ("leave_out",)),
    "rejected": ("leave_out", "count"),
}
JOIN_NAMES = (
    *("sales", "serial", "sold", "quantity"),
    *("claims", "claim_serial", "claim_sold", "claim_quantity", "claimed", "usage"),
)
"""The topics of `join` that name a sheet or a column."""
ALL_SHEETS = "*"
OTHER_WORDS = "(other)"
BLANK = "(blank)"
NO_STATUS = "none"


@dataclass(frozen=True)
class Options:
    """Checked, and in one form. docs/data.md describes each."""

    sheet: str | None = None
    header_row: int | None = None
    layout: str | None = None
    time: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    status: Mapping[str, str] | None = field(default_factory=dict)
    """None says that no column is a status."""
    decimal: str | None = None
    date_order: str | None = None
    as_of: str | None = None
    units_on_test: int | None = None
    unit: str | None = None
    stopped: str | None = None
    truncated_below: float | None = None
    truncated_above: float | None = None
    separator: str | None = None
    encoding: str | None = None
    corrections: Mapping[Place, str] = field(default_factory=dict)
    leave_out: Mapping[int | Place, str] = field(default_factory=dict)
    """By the row's number as a spreadsheet shows it, or by one cell."""
    cell_range: tuple[Place, Place] | None = None
    kind: str | None = None
    runouts: float | None = None
    """Infinite where the user says that there are none."""
    invalid: str | None = None
    across: Mapping[str, str] = field(default_factory=dict)
    returns_at: str | None = None
    join: Mapping[str, str] = field(default_factory=dict)
    strict: bool = False
    """No answer, and so never stored with the others."""

    @property
    def chosen_roles(self) -> dict[str, str]:
        return dict(self.columns) | ({self.time: "time"} if self.time else {})

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> Options:
        given = {name: value for name, value in keywords.items() if value is not None}
        for name in given.keys() - set(KEYWORDS):
            raise DataError(f"{name} is not a keyword of the reader. These are: {', '.join(KEYWORDS)}.")
        return cls(**{name: _CHECKS.get(name, _text)(name, value) for name, value in given.items()})


KEYWORDS = tuple(option.name for option in fields(Options) if option.name != "strict")


def with_answers(options: Options, keywords: Mapping[str, Any], names: Collection[str]) -> Options:
    """For another kind's reader, which takes these keywords as the reader of lives does."""
    given = Options.of({name: keywords.get(name) for name in names})
    return replace(options, **{name: getattr(given, name) for name in names})


def pairs_text(pairs: Mapping[str, str]) -> str:
    """The form of `columns` and `status` that fits in a choice or on a command line."""
    return ", ".join(f"{name}={value}" for name, value in pairs.items())


def _text(name: str, value: Any) -> str:
    return str(value)


def _choice(name: str, value: Any, allowed: Collection[str]) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise DataError(f"{name} cannot be {value!r}. Give one of: {', '.join(map(repr, allowed))}.")
    return value


def _number(name: str, value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not 0 <= number < math.inf:
        raise DataError(f"{name} must be a number that is not negative, not {value!r}.")
    return number


def _whole(name: str, value: Any) -> int:
    if _number(name, value) % 1:
        raise DataError(f"{name} must be a whole number, not {value!r}.")
    return int(float(value))


def _pairs(name: str, value: Any, allowed: Collection[str]) -> dict[str, str]:
    if isinstance(value, str):
        pair = re.compile(r"\s*(.+?)\s*=\s*([a-z_]+)\s*(?:[,;]|$)", re.DOTALL)
        value = dict(pair.findall(value)) if not pair.sub("", value).strip() else None
    if not isinstance(value, Mapping):
        example = "B=time, C=status" if name == "columns" else "1=failed, 0=running"
        raise DataError(f"Give {name} as a mapping, or as text such as {example!r}.")
    return {str(word): _choice(f"“{word}” in {name}", meaning, allowed) for word, meaning in value.items()}


def _across(name: str, value: Any) -> dict[str, str]:
    if isinstance(value, str):
        value = dict(part.partition("=")[::2] for part in value.split(",") if part.strip())
    if not isinstance(value, Mapping):
        raise DataError(f"Give {name} as a mapping, or as text such as 'counts=running_totals, size=B'.")
    given = {
        _choice(f"A topic of {name}", str(topic).strip(), (*ACROSS, "size")): str(answer).strip()
        for topic, answer in value.items()
    }
    return given | {t: _choice(f"“{t}” in {name}", given[t], ACROSS[t]) for t in given.keys() & ACROSS.keys()}


def _join(name: str, value: Any) -> dict[str, str]:
    topics = (*JOIN, *JOIN_NAMES, "warranty")
    if isinstance(value, str):
        # A sheet's name may hold a comma.
        parts = re.split(r",\s*(?=[a-z_]+\s*=)", value if "=" in value else f"by={value}")
        value = dict(part.partition("=")[::2] for part in parts)
    if not isinstance(value, Mapping):
        raise DataError(f"Give {name} as a mapping, or as text such as 'by=serial, unmatched=leave_out'.")
    given = {_choice(f"A topic of {name}", str(t).strip(), topics): str(v).strip() for t, v in value.items()}
    if given.get("warranty", "none") != "none" and not 0 < _number("The warranty", given["warranty"]) <= 1200:
        raise DataError("Give the warranty in months, above 0 and up to 1,200.")
    return given | {t: _choice(f"“{t}” in {name}", given[t], JOIN[t]) for t in given.keys() & JOIN.keys()}


def _date(name: str, value: Any) -> str:
    days = {dates.to_days(str(value), order) for order in dates.ORDERS} - {None}
    if len(days) != 1:
        raise DataError(f"Give {name} as a date with the year first, such as 2025-06-30, not {value!r}.")
    return str(value)


def _place(name: str, address: Any) -> Place:
    place = place_of(str(address))
    if place is None:
        raise DataError(f"{name} names cells by address, such as 'B8', not {address!r}.")
    return place


def _corrections(name: str, value: Any) -> dict[Place, str]:
    if not isinstance(value, Mapping):
        raise DataError("Give corrections as a mapping from address to new text, such as {'B8': '512'}.")
    return {_place(name, cell): "" if text is None else str(text) for cell, text in value.items()}


def _leave_out(name: str, value: Any) -> dict[int | Place, str]:
    reasons = dict.fromkeys(value, "") if isinstance(value, list | tuple) else value
    if not isinstance(reasons, Mapping):
        raise DataError("Give leave_out as a mapping from row to reason, such as {'8': 'rig fault'}.")
    return {
        int(row) if str(row).isdecimal() else _place(name, row): str(reason or "No reason given")
        for row, reason in reasons.items()
    }


def _cell_range(name: str, value: Any) -> tuple[Place, Place]:
    first, _, last = str(value).replace("$", "").partition(":")
    corners = place_of(first), place_of(last)
    if corners[0] is None or corners[1] is None:
        raise DataError(f"Give {name} as two corners, such as 'B4:E40', not {value!r}.")
    rows, columns = (
        sorted(place[0] for place in corners if place),
        sorted(place[1] for place in corners if place),
    )
    return (rows[0], columns[0]), (rows[1], columns[1])


def _separator(name: str, value: Any) -> str:
    by_mark = {mark: word for word, mark in SEPARATORS.items()}
    return _choice(name, by_mark.get(str(value), value), SEPARATORS)


def status_key(word: str) -> str:
    return word if word == OTHER_WORDS else "" if word == BLANK else words.key(word)


_CHECKS: dict[str, Any] = {
    "header_row": _whole,
    "layout": lambda name, value: _choice(name, value, LAYOUTS),
    "columns": lambda name, value: _pairs(name, value, ROLES),
    "status": lambda name, value: None if value == NO_STATUS else _pairs(name, value, MEANINGS),
    "decimal": lambda name, value: _choice(name, value, (".", ",")),
    "date_order": lambda name, value: _choice(name, value, dates.ORDERS),
    "as_of": _date,
    "units_on_test": _whole,
    "stopped": lambda name, value: _choice(name, value, ("failure", "time")),
    "truncated_below": _number,
    "truncated_above": _number,
    "separator": _separator,
    "corrections": _corrections,
    "leave_out": _leave_out,
    "cell_range": _cell_range,
    "across": _across,
    "returns_at": lambda name, value: _choice(name, value, RETURNS_AT),
    "join": _join,
    "kind": lambda name, value: _choice(name, value, KINDS),
    "invalid": lambda name, value: _choice(name, value, INVALID),
    "runouts": lambda name, value: math.inf if value == NO_STATUS else _number(name, value),
}
