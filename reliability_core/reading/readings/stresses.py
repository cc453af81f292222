"""Each reading's stress: from a column, a band over the headers, a row of its own, or headings."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import numbers, units
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.notes import FilledDown
from reliability_core.reading.log.phrases import quoted
from reliability_core.reading.other_kinds.series import greatest, least
from reliability_core.reading.tables.columns import Column

from . import notes
from .cells import Found
from .headers import is_unaged, level_in, says_stress
from .sheet import Sheet, is_written_once, labels, row_above

Stresses = tuple[Floats, str | None]


def stresses_of(sheet: Sheet, found: Found, moments: Floats) -> tuple[Floats | None, str | None]:
    if column := sheet.get("stress"):
        stress, unit = _in_column(sheet, found, column, moments)
    elif named := _in_names(sheet, found):
        stress, unit = named
    else:
        return None, None
    for n in np.flatnonzero(np.isnan(stress) & (moments > 0))[:1]:
        raise DataError(
            f"The reading in {found.address(n)} has no stress, and only one at time 0 may lack it."
        )
    if unaged := int(np.isnan(stress).sum()):
        sheet.log.add(notes.Unaged(counted(unaged, "reading")))
    return stress, sheet.options.stress_unit or unit


def _in_column(sheet: Sheet, found: Found, column: Column, moments: Floats) -> Stresses:
    """At time 0 a word, such as "Unaged" or "RT", says that there is none."""
    texts, codes = column.cells.distinct
    levels = [level_in(text) for text in texts]
    stated = np.array([level[0] if level else np.nan for level in levels])[codes]
    aged = found.rows(len(sheet), moments > 0)
    values = np.where(
        np.isnan(stated), sheet.measures(column, "stress", "%", aged & np.isnan(stated)), stated
    )
    unit = _one_unit(levels) or units.stress_unit_in(column.title)
    named = [text for text, level in zip(texts, levels, strict=True) if level]
    figures = {tuple(re.findall(r"[\d.,]+", text)) for text in named}
    if len({each[1:] for each in figures}) > 1:
        sheet.log.add(notes.PartOfCondition(column.label, quoted(named[:4]), unit or ""))
    if is_written_once(column):
        sheet.log.add(FilledDown(column.label))
        values = values[row_above(column)]
    elif specimen := sheet.having("specimen"):
        key = sheet.key(*specimen)
        low, high = least(key, values, key.max() + 1)[key], greatest(key, values, key.max() + 1)[key]
        values = np.where(np.isnan(values) & (low == high), low, values)
    column.refuse(sheet.log, np.isnan(values) & aged, "the stress is missing")
    stop_if_bad(sheet.log)
    return values[found.row], unit


def _in_names(sheet: Sheet, found: Found) -> Stresses | None:
    headings, section = sheet.section
    places = [
        ("the band over the headers", [column.parent for column in found.columns], found.column),
        ("the headers", [column.header for column in found.columns], found.column),
        ("the headings", headings, section[found.row]),
    ]
    places += [
        ("the specimens' names", labels(c)[0], labels(c)[1][found.row]) for c in sheet.having("specimen")
    ]
    for where, names, codes in places:
        used = set(codes.tolist())
        if levels := levels_in([name if n in used else "unaged" for n, name in enumerate(names)]):
            sheet.log.add(notes.StressFrom(where))
            return levels[0][codes], levels[1]
    return _in_row(sheet, found)


def levels_in(names: Sequence[str]) -> Stresses | None:
    """Where each name holds a stress or says "unaged", and the stresses differ."""
    levels = list(map(level_in, names))
    if len(set(levels) - {None}) < 2 or not all(
        level or is_unaged(name) for level, name in zip(levels, names, strict=True)
    ):
        return None
    return np.array([level[0] if level else np.nan for level in levels]), _one_unit(levels)


def _one_unit(levels: Sequence[tuple[float, str] | None]) -> str | None:
    found = sorted({level[1] for level in levels if level})
    if len(found) > 1:
        raise DataError(f"The stresses are in different units: {quoted(found)}. Convert them to one.")
    return found[0] if found else None


def _in_row(sheet: Sheet, found: Found) -> Stresses | None:
    """Such as "Oven (°C), 85, 85, 105, 105", just over or under the headers."""
    grid, table = sheet.body.grid, sheet.body.table
    for row in range(max(0, min(table.header_rows, default=0) - 2), int(table.rows[0])):
        cells = grid.row(row)
        label = " ".join(cells[: found.columns[0].index])
        values = np.array([numbers.plain_number(cells[column.index]) for column in found.columns])
        if says_stress(label) and row not in table.header_rows and len(set(values[~np.isnan(values)])) > 1:
            sheet.log.add(notes.StressFrom(grid.names.row(int(grid.rows[row]))))
            spread = np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))
            return found.by_column(values[spread]), units.stress_unit_in(label)
    return None
