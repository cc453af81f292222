"""One table's readings, with its other columns, as `Readings`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np

from reliability_core.life.columns import Columns, Values
from reliability_core.life.readings import Readings
from reliability_core.numerics.arrays import Floats, Indices
from reliability_core.reading.cells.headers import head
from reliability_core.reading.layouts.kept import _UNIX_EPOCH, _values
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.source import source_of
from reliability_core.reading.reader import Input

from . import notes
from .cells import Found, readings_in
from .headers import MEASURED, SUMMARY, says_stress, split_unit, tags, tags_of, time_in
from .oddities import tell_oddities
from .options import ROLES
from .sheet import Sheet, combined, is_written_once, labels, row_above
from .specimens import specimens_of
from .stresses import stresses_of
from .thresholds import threshold_of
from .times import CALENDAR, ages_of, moments_of

_MOST_GROUPS = 8


def readings_of(file: Input, sheet: Sheet) -> Readings:
    sheet.check_cells()
    found = readings_in(sheet)
    moments, clock = moments_of(sheet, found)
    stress, stress_unit = stresses_of(sheet, found, moments)
    paths = specimens_of(sheet, found, moments, stress, stress_unit)
    specimen = paths.codes if paths else None
    times, unit = ages_of(sheet, found, moments, clock, specimen)
    quantity, reading_unit = _quantity(sheet, found)
    threshold, direction = threshold_of(sheet, found, times, quantity, reading_unit)
    is_wide = specimen is not None and len(found.columns) > 1
    order = np.argsort(specimen, kind="stable") if specimen is not None and is_wide else np.arange(len(times))
    columns = _columns(sheet, found, order, specimen, stress, moments if clock == CALENDAR else None)
    tell_oddities(sheet, found, paths, times)
    _tell_unread(sheet)
    return Readings(
        times[order],
        found.value[order],
        np.array(paths.names, dtype=object)[paths.codes[order]] if paths else None,
        None if stress is None else stress[order],
        unit=unit,
        quantity=quantity,
        reading_unit=reading_unit,
        stress_unit=stress_unit,
        threshold=threshold,
        direction=direction,
        columns=columns,
        source=source_of(file, sheet, ROLES),
    )


def _quantity(sheet: Sheet, found: Found) -> tuple[str, str | None]:
    """What was measured, and its unit. Where the headers name specimens or times, a title may say."""
    column = found.columns[-1]
    if sheet.is_turned:
        return next((split_unit(level.header)[0] for level in sheet.having("reading")), ""), found.unit
    if found.quantity:
        return split_unit(found.quantity)[0], found.unit
    if len(found.columns) == 1 and tags(column) != {"value"}:
        return split_unit(column.header)[0], found.unit
    timed = time_in(column.header)
    for text in (timed.rest if timed else column.header, column.parent, *sheet.titles[:5]):
        first, *rest = re.split(r"[.,;:]\s+", text)
        name, unit = split_unit(first)
        if tags_of(name) & (MEASURED - {"value"}) and not tags_of(name) & {"limit", *SUMMARY}:
            unit = unit or ("%" if rest and rest[0].startswith("%") else None)
            unit = (
                unit
                if unit and len(unit) < 15 and not re.search(r"\d\d", unit) and not head(unit).unit
                else None
            )
            return _shared_words(name, found) if text == column.header else name[:60], found.unit or unit
    return split_unit(column.header)[0] if len(found.columns) == 1 else "", found.unit


def _shared_words(name: str, found: Found) -> str:
    """ "Wear" of "Wear pad 1" and "Wear pad 2"."""
    every = [set(re.split(r"[\s_.]+", column.header)) for column in found.columns]
    shared = [word for word in re.split(r"[\s_.]+", name) if all(word in own for own in every)]
    return " ".join(word for word in shared if "specimen" not in tags_of(word))


def _columns(
    sheet: Sheet,
    found: Found,
    order: Indices,
    specimen: Indices | None,
    stress: Floats | None,
    days: Floats | None,
) -> Columns:
    kept = sheet.having("ignore", "date", "installed", "threshold")
    kept += sheet.having("specimen") if specimen is None or len(sheet.having("specimen")) > 1 else []
    kept = [
        c
        for c in kept
        if c.texts
        and c not in sheet.across
        and not (len(found.columns) > 1 and tags(c) & SUMMARY and sheet.roles.get(c) != "threshold")
    ]
    uses, rows = Counter(column.title for column in kept), found.row[order]
    makers: dict[str, Callable[[], Values]] = {}
    groups: dict[str, tuple[list[str], Indices]] = {}
    for column in kept:
        name = (column.title if uses[column.title] == 1 else f"{column.title} ({column.name})").strip()
        is_filled_down = is_written_once(column) and (
            sheet.roles.get(column) == "specimen" or "group" in head(column.header).tags
        )
        at = row_above(column)[rows] if is_filled_down else rows
        makers[name or column.name] = partial(_values, column, False, sheet.body.options, partial(_same, at))
        if says_stress(column.header) or head(column.header).tags & {"group", "group_name"}:
            groups[column.label] = labels(column)[0], labels(column)[1][found.row]
    bands = [column.parent for column in found.columns]
    around = {
        "Band": (bands, found.by_column([bands.index(band) for band in bands])),
        "Heading": (sheet.section[0], sheet.section[1][found.row]),
    }
    for name, (texts, codes) in around.items():
        if len(set(texts)) > 1 and name not in makers:
            makers[name] = partial(_same, np.array(texts, dtype=object)[codes[order]])
            groups[f"their {name.lower()}"] = texts, codes
    if days is not None:
        # As they were read: the cells may be headers, or be ambiguous when taken alone.
        name = next(
            (c.title.strip() for c in sheet.having("date") if c.title.strip() in makers),
            "Date of the reading",
        )
        seconds = np.round((days[order] - _UNIX_EPOCH) * 86400)
        makers[name] = partial(_same, seconds.astype("datetime64[s]"))
    _tell_pooled(sheet, groups, specimen, stress)
    return Columns(makers, len(order))


def _same(values: Values, *_: object) -> Values:
    return values


def _tell_pooled(
    sheet: Sheet,
    groups: dict[str, tuple[list[str], Indices]],
    specimen: Indices | None,
    stress: Floats | None,
) -> None:
    """Of groups that have several specimens each, and that the stress does not account for."""
    for what, (names, codes) in groups.items():
        levels = np.unique(codes[codes >= 0])
        is_own = specimen is None or (combined(specimen, codes).max() == specimen.max() >= len(levels))
        is_stress = stress is not None and combined(stress, codes).max() == combined(stress).max()
        if 1 < len(levels) <= _MOST_GROUPS and is_own and not is_stress:
            sheet.log.add(notes.Pooled(what, some(names[level][:30] for level in levels)))


def _tell_unread(sheet: Sheet) -> None:
    grid, table = sheet.body.grid, sheet.body.table
    beside = [
        n for n in range(len(grid.cells)) if n not in table.columns and table.valued[n, table.rows].sum() > 2
    ]
    if beside:
        sheet.log.add(
            notes.NotInTable(some(grid.names.label(table.headers[n], grid.columns[n], False) for n in beside))
        )
