"""The keywords of `read_staircase`, all plain JSON values."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from reliability_core.reading.options import Options, with_answers
from reliability_core.reading.other_kinds.options import OF_ANY_TABLE, checked_table

ROLES = {
    "stress": "stress",
    "status": "outcome",
    "time": "cycles",
    "order": "order of testing",
    "group": "series",
    "marks": "a specimen's mark",
    "ignore": "not used",
}
SHARED_ROLES = ("marks", "ignore")
"""Several columns may have one of these."""
ALL_SERIES = "*"
_AS_FOR_LIVES = ("status", "runouts", "invalid")
KEYWORDS = (*OF_ANY_TABLE, "columns", *_AS_FOR_LIVES, "series", "stress_unit")


def table_options(keywords: Mapping[str, Any]) -> Options:
    """Raises DataError unless the reader takes them all."""
    return with_answers(checked_table(keywords, KEYWORDS, ROLES, "a staircase"), keywords, _AS_FOR_LIVES)
