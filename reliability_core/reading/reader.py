"""The stages in order: bytes, grids, the table, each column's role, rows."""

from __future__ import annotations

import hashlib
import logging
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.data import LifeData
from reliability_core.life.formatting import typed
from reliability_core.life.source import Source

from . import sentences
from .cells import units
from .cells.grid import Grid
from .claims.account import NotCounted
from .claims.finding import Tables, candidates, not_joined, the_one, undated_claims_alone
from .claims.joining import join
from .doubts.checks import doubts_about, recognised_kind
from .doubts.evidence import Evidence, says
from .doubts.frames import check_labels, index_from_data
from .doubts.lives import other_sheets
from .doubts.uncertain_cells import check_uncertain_cells, with_uncalculated
from .files import read_grids
from .files.bundle import bundle, is_bundle, unbundled
from .files.frame_names import FrameNames
from .layouts.assembly import read_rows, under_names
from .layouts.catalogue import find_table
from .layouts.rows import Rows, in_one_unit
from .log import Log, ReadingCaution, ReadingNote, SheetChosen, cautions
from .log.bad_cells import BadCellsError
from .log.doubts import Doubt
from .log.frames import by_labels
from .log.notes import ColumnsWithRole
from .log.returns import CountedByPeriod
from .options import Options
from .outcomes import with_counts
from .result import Reading, TableReading
from .roles.assignment import Roles
from .roles.fatigue import counts_cycles
from .roles.rules import assign_roles
from .tables.body import body_of
from .tables.choosing import choose_sheets, choose_table

Stages = Callable[[list[Grid], Options, Log], Reading]

_OUR_FAULT = (
    "Weibull Lab's reader met a fault of its own ({}), so nothing need be wrong with the file. Please report "
    "it. Until it is mended, copy the times and statuses to a plain table with one header row."
)


class Input(ABC):
    """Whatever gives grids of cells."""

    name: str = ""

    @property
    def sha256(self) -> str:
        return ""

    @property
    def is_pair(self) -> bool:
        """Whether it was given as sales and claims."""
        return False

    @abstractmethod
    def _split(self, options: Options) -> list[Grid]: ...

    def read(self, keywords: Mapping[str, Any], *, strict: bool = False) -> Reading:
        """What is wrong with the file comes back in the reading. A bug is raised."""
        reading = self._attempt(keywords, strict)
        if not strict:
            return reading
        if reading.doubts and (reading.data or _can_be_answered(reading.error)):
            reading = replace(reading, data=None, error=reading.doubts[0].as_question())
        if isinstance(reading.error, AmbiguousDataError):
            grids = [reading.grid] if reading.grid else []
            if not grids and reading.sheets:  # No sheet is chosen yet, so each try reads them all.
                grids = self._split(Options.of(keywords))
            return replace(reading, error=with_counts(grids, reading.error, keywords, self._attempt))
        return reading

    def read_for_page(self, keywords: Mapping[str, Any], *, strict: bool = True) -> Reading:
        """A bug comes back as an error that says whose fault it is, and its traceback goes to the log."""
        try:
            return self.read(keywords, strict=strict)
        except Exception as error:
            logging.getLogger(__name__).exception("The reader failed.")
            return Reading(error=DataError(_OUR_FAULT.format(type(error).__name__)))

    def _attempt(self, keywords: Mapping[str, Any], strict: bool = False) -> Reading:
        """What gives lives without a join goes on giving them, with a doubt."""
        try:
            options = Options.of(keywords)
            if options.join.get("by") != "none" and (options.join or self.is_pair):
                return self._run(self._joined, keywords, strict)
            with np.errstate(all="ignore"):
                found = [] if options.join else _unasked_joins(self._split(options), options)
        except DataError as error:
            return Reading(error=error)
        plain = self._run(self._read, keywords, strict)
        if not found and plain.table and (alone := undated_claims_alone(plain.table)):
            return _doubting(plain, alone)
        read = plain.grid.name if plain.grid else ""
        if not found or (found[0].is_one and plain.table and "start" in plain.table.roles.values()):
            return plain
        if plain.data is None and options.sheet is None:
            return self._run(self._joined, keywords, strict)
        if found := [each for each in found if read in (each.sales.name, each.claims.name)]:
            return _doubting(plain, not_joined(found[0]))
        return plain

    def _run(self, read: Stages, keywords: Mapping[str, Any], strict: bool) -> Reading:
        log, grids = Log(), list[Grid]()
        with np.errstate(all="ignore"):  # Bad cells are NaN until they are reported.
            try:
                options = replace(Options.of(keywords), strict=strict)
                grids = self._split(options)
                reading = read(grids, options, log)
            except DataError as error:
                reading = _stopped(with_uncalculated(error, grids), log if read == self._read else Log())
        shown = [entry.grid for entry in log.of(SheetChosen)] or (grids if len(grids) == 1 else [])
        names = tuple(grid.name for grid in grids if grid.name)
        return replace(reading, sheets=names, grid=next(iter(shown), None), table=TableReading.of(log))

    def _read(self, grids: list[Grid], options: Options, log: Log) -> Reading:
        chosen, others = choose_sheets(grids, options, find_table)
        if len(chosen) > 1 and (options.corrections or options.leave_out):
            raise DataError("Cells can be corrected, and rows left out, only when one sheet is read.")
        sheets = [_read_sheet(grid, options, log, len(chosen) > 1) for grid in chosen]
        if others and options.sheet is None:
            log.add(other_sheets(chosen, others))
        notes, source = self._account(log, options, others)
        doubts = sentences.doubts_of(log)
        source = replace(source, doubts=tuple(map(str, doubts)), insisted=sentences.insisted(log))
        data = _life_data(in_one_unit([rows for _, rows in sheets]), sheets[0][0], source)
        return Reading(
            notes=notes, doubts=doubts, data=data, at=sheets[0][1].at if len(sheets) == 1 else None
        )

    def _joined(self, grids: list[Grid], options: Options, log: Log) -> Reading:
        found = candidates(grids, options, is_wanted=bool(options.join) or self.is_pair)
        if self.is_pair:
            found = [each for each in found if not each.is_one]
        joined = join(the_one(found, options), options, log)
        notes, source = self._account(log, options, [])
        notes = tuple(note for note in notes if not isinstance(note, ColumnsWithRole))
        doubts = sentences.doubts_of(log)
        source = replace(
            source,
            reading=tuple(map(str, notes)),
            doubts=tuple(map(str, doubts)),
            roles=joined.labels,
            left_out=(*source.left_out, *(row for each in log.of(NotCounted) for row in each.rows)),
        )
        return Reading(notes=notes, doubts=doubts, data=_life_data(joined.rows, joined.roles, source))

    def _account(
        self, log: Log, options: Options, others: list[Grid]
    ) -> tuple[tuple[ReadingNote, ...], Source]:
        tables = [(table, part) for part in log.by_sheet() if (table := TableReading.of(part))]
        notes = (
            *(note for each in tables for note in sentences.notes_of(*each)),
            *sentences.settings_of(options),
        )
        warnings: list[ReadingCaution] = [
            caution for each in tables for caution in sentences.cautions_of(*each)
        ]
        warnings += [cautions.OtherSheets([grid.name for grid in others])] if others else []
        left_out = tuple(row for table, _ in tables for row in table.left_out)
        roles = tuple((table.roles[c], c.label) for table, _ in tables[:1] for c in table.used)
        told = tuple(map(str, notes)), tuple(map(str, warnings))
        by_period = any(part.of(CountedByPeriod) for _, part in tables)
        returns_at = (options.returns_at or "interval") if by_period else ""
        return notes, Source(self.name, self.sha256, *told, left_out, roles=roles, returns_at=returns_at)


@dataclass
class File(Input):
    """A file's bytes. They are split into cells, or refused, once, however often they are read."""

    content: bytes
    name: str = ""
    _grids: dict[tuple[str | None, str | None], list[Grid]] = field(default_factory=dict, repr=False)
    _refusals: dict[tuple[str | None, str | None], DataError] = field(default_factory=dict, repr=False)

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def is_pair(self) -> bool:
        return is_bundle(self.content)

    def _split(self, options: Options) -> list[Grid]:
        key = options.separator, options.encoding
        if key in self._refusals:
            raise copy(self._refusals[key])
        if key not in self._grids:
            try:
                self._grids = {key: self._split_afresh(options)}
            except DataError as error:
                self._refusals = {key: copy(error)}  # Less its traceback, which holds all that was parsed.
                raise
        return self._grids[key]

    def _split_afresh(self, options: Options) -> list[Grid]:
        if not self.is_pair:
            return read_grids(self.content, options.separator, options.encoding)
        first, second = (File(content, name) for name, content in unbundled(self.content))
        return Pair(first, second)._split(options)

    def with_claims(self, other: File) -> File:
        """Both as one file, in either order, to be joined."""
        content = bundle([(self.name, self.content), (other.name, other.content)])
        return File(content, f"{PurePath(self.name).stem} and {PurePath(other.name).stem}.zip")


@dataclass
class Frame(Input):
    """A DataFrame's grid. Its bad cells and the rows left out go by the frame's labels."""

    grid: Grid
    names: FrameNames

    def _split(self, options: Options) -> list[Grid]:
        if options.header_row and options.header_row - 1 not in self.grid.rows:
            raise DataError(
                "header_row names no row with values. Count from 1, beginning with the column labels."
            )
        return [self.grid]

    def read(self, keywords: Mapping[str, Any], *, strict: bool = False) -> Reading:
        reading = super().read(keywords, strict=strict)
        if isinstance(reading.error, BadCellsError):
            return replace(reading, error=by_labels(reading.error, self.names))
        if reading.data is None or not (source := reading.data.source).left_out:
            return reading
        rows = tuple(replace(each, row=self.names.index_at(each.row - 1)) for each in source.left_out)
        return replace(reading, data=reading.data.replace(source=replace(source, left_out=rows)))


@dataclass
class Pair(Input):
    """Sales and claims that came apart. Each one's sheets go by its name."""

    sales: Input
    claims: Input

    def __post_init__(self) -> None:
        self.name = " and ".join(filter(None, (self.sales.name, self.claims.name)))

    @property
    def is_pair(self) -> bool:
        return True

    def _split(self, options: Options) -> list[Grid]:
        names = [self.sales.name, self.claims.name]
        if not all(names) or names[0] == names[1]:
            names = ["sales", "claims"]
        grids = []
        for name, part in zip(names, (self.sales, self.claims), strict=True):
            own = part._split(options)
            grids += [replace(g, name=f"{name}: {g.name}" if len(own) > 1 else name) for g in own]
        return grids

    def read(self, keywords: Mapping[str, Any], *, strict: bool = False) -> Reading:
        reading = super().read(keywords, strict=strict)
        if isinstance(reading.error, BadCellsError) and isinstance(self.claims, Frame):
            return replace(reading, error=by_labels(reading.error, self.claims.names))
        return reading


def paired(files: list[File]) -> list[File]:
    """Two files that are the sales and the claims of one product become one. Any others stay apart."""
    if len(files) != 2:
        return files
    try:
        grids = Pair(*files)._split(Options())
        found = candidates(grids, Options(), is_wanted=False)
    except DataError:
        return files
    first = {grid.name for grid in grids[: len(files[0]._split(Options()))]}
    across = [(each.sales.name in first) != (each.claims.name in first) for each in found]
    if not (across and all(across)):
        return files
    sales, claims = files if found[0].sales.name in first else files[::-1]
    return [sales.with_claims(claims)]


def _unasked_joins(grids: list[Grid], options: Options) -> list[Tables]:
    """None where the user has said how to read the table."""
    if options.time or options.columns or options.cell_range or options.kind:
        return []
    try:
        return candidates(grids, options, is_wanted=False)
    except DataError:
        return []


def _doubting(reading: Reading, doubt: Doubt) -> Reading:
    data = reading.data
    if data is not None:
        data = data.replace(source=replace(data.source, doubts=(str(doubt), *data.source.doubts)))
    return replace(reading, data=data, doubts=(doubt, *reading.doubts))


def _can_be_answered(error: DataError | None) -> bool:
    return isinstance(error, AmbiguousDataError | BadCellsError)


def _stopped(error: DataError, log: Log) -> Reading:
    """Where the table seems to be another kind of data, that is said first."""
    table = TableReading.of(log)
    kind = recognised_kind(Evidence(table, log)) if table and not table.body.options.kind else None
    if kind and table and kind.kind == "staircase" and not _has_cycles(table):
        error = DataError(f"{kind.finding} It has no lives. Read it with read_staircase.")
    elif kind and isinstance(error, AmbiguousDataError):
        error = AmbiguousDataError(f"{kind.finding} {error.question}", error.keyword, error.choices)
    elif kind and not _can_be_answered(error):
        error = DataError(f"{kind.finding} Nor can it be read as lives. {error}")
    return Reading(error=error, doubts=(kind,) if kind else ())


def _has_cycles(table: TableReading) -> bool:
    """A chart's title may speak of cycles, and stand over its stresses."""
    return any(
        (c.is_timed or counts_cycles(c)) and not says(c.title, "staircase") for c in table.body.columns
    )


def _read_sheet(grid: Grid, options: Options, log: Log, one_of_several: bool) -> tuple[Roles, Rows]:
    grid = grid.corrected(options.corrections)
    log.add(SheetChosen(grid))
    table = choose_table(grid, options, find_table)
    check_labels(table, options)
    roles = assign_roles(body_of(table, options, log), log)
    check_uncertain_cells(roles, log)
    rows = read_rows(roles, log)
    of_survivors = re.fullmatch(r"(?i)suspensions|suspended|(right[- _])?censored|survivors", grid.name)
    if one_of_several or (of_survivors and rows.failed.all()):
        rows = under_names(roles, log, rows, np.full(len(rows.at), grid.name, dtype=object), "sheet")
    if table_reading := TableReading.of(log):
        evidence = Evidence(table_reading, log, rows)
        log.add(*filter(None, [index_from_data(evidence)]), *doubts_about(evidence))
    return roles, rows


def _life_data(rows: Rows, roles: Roles, source: Source) -> LifeData:
    if not len(rows.at):
        raise DataError("There is no data: no row of the table holds a unit.")
    options = roles.options
    stated = {text for column in roles.having("stopped") for text in column.texts}
    stopped: Any = options.stopped or (stated.pop() if stated in ({"failure"}, {"time"}) else None)
    unit = (units.unit_named(options.unit) or options.unit.strip()) if options.unit else rows.unit
    extras: dict[str, Any] = {**rows.extras, **_given_window(rows, options)}
    return LifeData(
        rows.lower,
        rows.upper,
        rows.count,
        unit=unit,
        stress_unit=rows.stress_unit,
        stopped=stopped,
        source=replace(
            source,
            stress_column=rows.stress_column,
            conditions=rows.conditions,
            stress_measure=rows.stress_measure,
        ),
        columns=rows.kept,
        **extras,
    )


def _given_window(rows: Rows, options: Options) -> dict[str, float]:
    below, above = options.truncated_below, options.truncated_above
    found_failed = (rows.lower == 0) & rows.failed
    if below and np.where(found_failed, rows.upper <= below, rows.lower < below).any():
        raise DataError(f"Some times are before the age at entry, {typed(below)}.")
    if above and (rows.upper > above).any():
        raise DataError(f"Some units had not failed by {typed(above)}, and yet were seen.")
    return {name: edge for name, edge in (("truncated_below", below), ("truncated_above", above)) if edge}
