"""The keywords of `read_readings`, all plain JSON values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from reliability_core.reading.options import Options, _choice, _date
from reliability_core.reading.other_kinds.options import OF_ANY_TABLE, checked_table

ROLES = {
    "specimen": "specimen",
    "time": "time",
    "date": "date of the reading",
    "installed": "date put in service",
    "reading": "reading",
    "stress": "stress",
    "threshold": "threshold",
    "quantity": "what was measured",
    "ignore": "not used",
}
SHARED_ROLES = ("specimen", "time", "reading", "ignore")
"""Several columns may have one of these. Together, those of the first name a specimen."""
LAYOUTS = ("paths", "destructive")
FIRST_READING = "first_reading"
ALL = "*"
KEYWORDS = (*OF_ANY_TABLE, "columns", "layout", "quantity", "start", "stress_unit")


@dataclass(frozen=True)
class ReadingsOptions:
    """Checked, and in one form. docs/readings.md describes each."""

    table: Options
    layout: str | None
    quantity: str | None
    start: str | None
    stress_unit: str | None

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> ReadingsOptions:
        table = checked_table(keywords, KEYWORDS, ROLES, "degradation readings")
        given = {name: str(value).strip() for name, value in keywords.items() if value is not None}
        start = given.get("start")
        return cls(
            table,
            _choice("layout", given["layout"], LAYOUTS) if "layout" in given else None,
            given.get("quantity"),
            start if start in (None, FIRST_READING) else _date("start", start),
            given.get("stress_unit") or None,
        )


def table_options(keywords: Mapping[str, Any]) -> Options:
    """Raises DataError unless the reader takes them all."""
    return ReadingsOptions.of(keywords).table
