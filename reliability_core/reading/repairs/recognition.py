"""Whether a file that gave no lives, or doubtful ones, seems to be a repair log."""

from __future__ import annotations

from reliability_core.errors import DataError
from reliability_core.reading.reader import Input
from reliability_core.reading.result import Reading

from .choosing import glances
from .options import LogOptions
from .sheet import Sheet
from .signs import naming_systems, tags
from .vocabulary import event_meaning


def seems(file: Input, reading: Reading) -> bool:
    """`reading` is what the reader of lives made of the file."""
    if kind := reading.other_kind:
        if kind.kind == "repairs":
            return True
    elif reading.data is not None and not reading.doubts:
        return False
    given = reading.table.body.options if reading.table else None
    if given and given.kind:
        return False
    options = LogOptions.of({"separator": given.separator, "encoding": given.encoding} if given else {})
    try:
        sheets = glances(file._split(options.table), options)
    except DataError:
        return False
    return any(_has_orders(sheet) or (not kind and _has_other_signs(sheet)) for sheet in sheets)


def _meanings(sheet: Sheet) -> list[set[str | None]]:
    return [set(map(event_meaning, set(c.texts))) for c in sheet.free if c.kind == "word"]


def _has_orders(sheet: Sheet) -> bool:
    """Failures and planned work in one column, on dates or at meter readings."""
    is_timed = any(column.kind == "date" or "meter" in tags(column) for column in sheet.free)
    return is_timed and any(found >= {"failure", "planned"} for found in _meanings(sheet))


def _has_other_signs(sheet: Sheet) -> bool:
    columns = sheet.free
    found = {tag for column in columns for tag in tags(column)}
    if any(tags(column) >= {"gap", "failure"} and column.kind == "number" for column in columns):
        return True
    repeats = any(3 * len(set(c.texts)) <= 2 * len(c.texts) for c in naming_systems(columns))
    is_dated = any(column.kind == "date" for column in columns)
    if is_dated and (found & {"downtime", "breakdown_time"} or (repeats and found & {"failure", "order"})):
        return True
    return repeats and (any(each >= {"failure", "end"} for each in _meanings(sheet)) or _ends_by_code(sheet))


def _ends_by_code(sheet: Sheet) -> bool:
    """Whether one of two codes comes just once for each system."""
    for named in naming_systems(sheet.free):
        names, system = named.cells.distinct
        for column in (column for column in sheet.free if column.is_binary and column is not named):
            codes = column.cells.distinct[1]
            for rows in (codes == 0, codes == 1):
                if 1 < len(names) == rows.sum() == len(set(system[rows].tolist())) != (~rows).sum():
                    return True
    return False
