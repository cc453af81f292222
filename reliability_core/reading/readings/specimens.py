"""Whose each reading is: one of a specimen's path, or the only one of a specimen that the test destroyed."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted, typed
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.notes import FilledDown
from reliability_core.reading.other_kinds.series import running_totals

from . import notes
from .cells import Found
from .headers import families, level_in, names_specimens, note_tags, split_unit, tags, tags_of
from .sheet import Sheet, combined, firsts, goes_back, is_written_once, labels, repeated

ONE_SPECIMEN = "Specimen"


class Named(NamedTuple):
    names: list[str]
    codes: Indices
    """Each reading's place among them."""


def specimens_of(
    sheet: Sheet, found: Found, moments: Floats, stress: Floats | None, stress_unit: str | None
) -> Named | None:
    """None for a destructive test."""
    given, said = sheet.options.layout, note_tags(" ".join(sheet.titles))
    if given == "destructive" or (not given and said & {"destructive", "paths"} == {"destructive"}):
        sheet.log.add(notes.Destructive("as you said" if given else "as a note says"))
        return None
    parts = _parts(sheet, found)
    is_named = bool(parts)
    parts = _told_apart(sheet, found, parts, stress, stress_unit)
    paths = _joined(parts, len(moments))
    twice = repeated(paths.codes, moments) & ~repeated(combined(paths.codes, found.row), moments)
    restarts = goes_back(paths.codes, moments)
    if not given and (why := _why_destructive(paths, moments, is_named, twice)):
        sheet.log.add(notes.Destructive(why))
        return None
    is_doubled = 5 * twice.sum() > len(twice)
    if restarts.any() and is_doubled and _runs_forwards(paths, moments):
        sheet.log.add(notes.NewPathAtRestart())
        paths = _joined([*parts, _runs(paths, restarts)], len(moments))
        twice = repeated(paths.codes, moments)
    if not given and "paths" not in said:
        doubt = (
            "Times come more than once for one specimen."
            if is_doubled
            else _doubt(sheet, found, is_named, stress)
        )
        if doubt:
            raise _question(doubt, paths)
    _tell(sheet, found, paths, twice)
    return paths


def _parts(sheet: Sheet, found: Found) -> list[Named]:
    parts = []
    for column in sheet.having("specimen"):
        names, codes = labels(column)
        column.refuse(sheet.log, (codes < 0) & found.rows(len(sheet)), "the specimen has no name")
        sheet.log.add(*[FilledDown(column.label)] * is_written_once(column))
        parts.append(Named(_tidied(names), codes[found.row]))
    stop_if_bad(sheet.log)
    if sheet.across:
        rows = Named([f"Row {n + 1}" for n in sheet.body.grid.rows[sheet.body.rows].tolist()], found.row)
        return parts or ([rows] if found.row[0] < found.row[-1] else [])
    if (
        len(found.columns) > 1
        and parts
        and not names_specimens(found.columns)
        and len(sheet.having("time")) < 2
    ):
        sheet.log.add(notes.ColumnsAreRepeats())
    elif len(found.columns) > 1:
        parts.append(Named(_column_names(found), found.column))
    return parts


def _tidied(names: list[str]) -> list[str]:
    """A program may write specimen 101 as 101.000."""
    bare = [re.sub(r"^(\d+)\.0+$", r"\1", name) for name in names]
    return bare if len(set(bare)) == len(names) else names


def _column_names(found: Found) -> list[str]:
    own = [split_unit(column.header)[0] for column in found.columns]
    if len(set(own)) < len(own):
        bands = [column.parent for column in found.columns]
        own = (
            bands
            if len(set(own)) == 1 and all(bands)
            else [", ".join(filter(None, p)) for p in zip(bands, own, strict=True)]
        )
    uses = Counter(own)
    return [
        n if n and uses[n] == 1 else f"{n or 'Column'} {c.name}"
        for n, c in zip(own, found.columns, strict=True)
    ]


def _told_apart(
    sheet: Sheet, found: Found, parts: list[Named], stress: Floats | None, unit: str | None
) -> list[Named]:
    """One name at two stresses, or under two headings, is two specimens."""
    others = {}
    if stress is not None:
        levels, codes = np.unique(stress, return_inverse=True)
        names = ["unaged" if np.isnan(level) else f"{typed(level)} {unit or ''}".strip() for level in levels]
        others["stress"] = Named(names, codes)
    others["heading"] = Named(sheet.section[0], sheet.section[1][found.row])
    if sheet.across:
        group = {column: n for n, family in enumerate(families(found.columns)) for column in family}
        bands = [
            column.parent or (f"set {group[column] + 1}" if max(group.values()) else "")
            for column in found.columns
        ]
        others["band"] = Named(bands, found.by_column([bands.index(band) for band in bands]))
    for by, other in others.items():
        known = [np.zeros(len(found.row), dtype=np.intp), *(part.codes for part in parts)]
        if combined(*known, other.codes).max() > combined(*known).max():
            sheet.log.add(*[notes.NamesReused(by)] * bool(parts))
            parts = [*parts, other]
    return parts


def _joined(parts: list[Named], size: int) -> Named:
    if not parts:
        return Named([ONE_SPECIMEN], np.zeros(size, dtype=np.intp))
    codes = combined(*(part.codes for part in parts))
    names = [", ".join(filter(None, (part.names[part.codes[n]] for part in parts))) for n in firsts(codes)]
    return Named([name or ONE_SPECIMEN for name in names], codes)


def _why_destructive(paths: Named, moments: Floats, is_named: bool, twice: Mask) -> str:
    if len(paths.names) == len(moments) > 1:
        return "since none is read twice"
    if not is_named and twice.any() and not _runs_forwards(paths, moments):
        return "since no column names one, and times come more than once"
    return ""


def _runs_forwards(paths: Named, moments: Floats) -> bool:
    """Whether the rows are one series of times after another."""
    runs = _runs(paths, goes_back(paths.codes, moments))
    key = combined(paths.codes, runs.codes)
    return bool(20 * repeated(key, moments).sum() <= len(key) and len(key) >= 2.5 * (key.max() + 1))


def _runs(paths: Named, restarts: Mask) -> Named:
    codes = running_totals(paths.codes, restarts.astype(float)).astype(np.intp)
    return Named([f"series {n + 1}" for n in range(codes.max() + 1)], codes)


def _doubt(sheet: Sheet, found: Found, is_named: bool, stress: Floats | None) -> str:
    """Why what looks like paths may be none."""
    about = [
        found.columns[0].title,
        found.quantity or "",
        *(sheet.titles[:3] if len(found.columns) > 1 else []),
    ]
    if any("breaking" in tags_of(text) for text in about):
        return "What was measured seems to break the specimen."
    if any("replicate" in tags(column) for column in (*found.columns, *sheet.having("specimen"))):
        return "The readings are numbered as replicates."
    if stress is None:
        return ""
    if np.isnan(stress).any():
        return "Some specimens are unaged, and at no stress."
    if not sheet.across and len(found.columns) > 1 and sheet.get("stress") and not sheet.get("specimen"):
        return "Each column has readings at several stresses."
    by_level = all(level_in(column.header) for column in found.columns) and len(set(stress)) == len(
        found.columns
    )
    return "There is one series of readings at each stress." if not is_named or by_level else ""


def _question(doubt: str, paths: Named) -> AmbiguousDataError:
    choices = {
        "paths": f"The same ones: {counted(len(paths.names), 'specimen')}, read again and again",
        "destructive": f"New ones each time: {counted(len(paths.codes), 'specimen')}, read once",
    }
    return AmbiguousDataError(f"{doubt} Were the same specimens measured each time?", "layout", choices)


def _tell(sheet: Sheet, found: Found, paths: Named, twice: Mask) -> None:
    if paths.names == [ONE_SPECIMEN]:
        sheet.log.add(notes.OnePath())
    elif len(found.columns) > 1 and not sheet.across and not sheet.get("specimen"):
        sheet.log.add(notes.ColumnsAreSpecimens())
    if twice.any():
        sheet.log.add(
            notes.ReadTwice(counted(int(twice.sum()), "reading"), found.address(int(twice.argmax())))
        )
