"""A table's other columns as plain JSON, and back: for each its name, its kind and a value for each row."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.columns import Values

from .fields import Fields, place

_DATE = re.compile(r"-?\d{3,9}-\d\d-\d\d(T\d\d:\d\d:\d\d)?", re.ASCII)
_INFINITE = ("inf", "-inf")


def write_columns(columns: Mapping[str, Values]) -> list[dict[str, Any]]:
    return [{"name": name, **_written(values)} for name, values in columns.items()]


def read_columns(stored: list[Any], rows: int) -> dict[str, Values]:
    columns: dict[str, Values] = {}
    for number, entry in enumerate(stored, 1):
        with place(f"Other column {number}"):
            fields = Fields(entry, ("name", "kind", "values"))
            if (name := fields.get("name", str)) in columns:
                raise DataError(f"Another column is already called “{name[:60]}”.")
            columns[name] = _read(fields.get("kind", str), fields.get("values", list), rows)
    return columns


def _written(values: Values) -> dict[str, Any]:
    """A blank is null, whatever the kind."""
    if values.dtype.kind == "f":
        return {"kind": "number", "values": list(map(_plain, values.tolist()))}
    if values.dtype.kind == "M":
        texts = np.datetime_as_string(values).tolist()
        return {
            "kind": "date",
            "values": [None if t == "NaT" else t.removesuffix("T00:00:00") for t in texts],
        }
    return {"kind": "text", "values": [text or None for text in values.tolist()]}


def _plain(number: float) -> float | str | None:
    if not math.isfinite(number):
        return None if math.isnan(number) else str(number)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def _number(cell: Any) -> float:
    if type(cell) not in (int, float) and cell not in _INFINITE:
        raise TypeError
    return float(cell)


def _date(cell: Any) -> np.datetime64:
    if not _DATE.fullmatch(cell):  # numpy would take "today" too.
        raise ValueError
    return np.datetime64(cell, "s")


def _text(cell: Any) -> str:
    if not isinstance(cell, str):
        raise TypeError
    return cell


_KINDS: dict[str, tuple[Callable[[Any], Any], Values, str]] = {
    "number": (_number, np.array([np.nan]), "a number"),
    "date": (_date, np.array(["NaT"], "datetime64[s]"), "a date such as 2025-06-30 or 2025-06-30T14:05:00"),
    "text": (_text, np.array([""], object), "text"),
}


def _read(kind: str, cells: list[Any], rows: int) -> Values:
    if kind not in _KINDS:
        raise DataError(f"Its kind must be one of: {', '.join(_KINDS)}.")
    if len(cells) != rows:
        raise DataError(f"It must have a value for each row: {rows:,}, not {len(cells):,}.")
    convert, blank, expected = _KINDS[kind]
    values = blank.repeat(rows)
    for row, cell in enumerate(cells):
        try:
            if cell is not None:
                values[row] = convert(cell)
        except (OverflowError, TypeError, ValueError):
            raise DataError(f"Row {row + 1} must be {expected}, or null.") from None
    return values
