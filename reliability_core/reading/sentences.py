"""From the log to what the user is told: what was used, what was skipped, and what the cells hide."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TypeVar

import numpy as np

from .files.frame_names import FrameNames
from .log import Log, ReadingCaution, ReadingNote, cautions, frames, notes
from .log.doubts import Doubt, Insisted, OtherKind
from .log.phrases import MOST_LISTED
from .options import ROLES, Options
from .result import TableReading
from .tables.body import Body

T = TypeVar("T")
S = TypeVar("S", ReadingNote, ReadingCaution, Doubt)


def notes_of(table: TableReading, log: Log) -> list[ReadingNote]:
    said = log.of(ReadingNote)
    overruled = tuple(kind for note in said for kind in note.overrules)
    corrections = table.body.options.corrections
    kept = _once(note for note in said if not isinstance(note, overruled))
    return [*_of_table(table), *kept, *([notes.Corrected(corrections)] if corrections else [])]


def cautions_of(table: TableReading, log: Log) -> list[ReadingCaution]:
    body = table.body
    found = [*_once(log.of(ReadingCaution)), *_hidden(table), *_not_as_shown(body)]
    apart = [] if body.grid.transposed else body.grid.rows[sorted(body.table.doubtful)].tolist()
    if isinstance(body.grid.names, FrameNames):
        return [
            *(c for c in found if not isinstance(c, cautions.RowNotInTable)),
            *_not_read(body, body.grid.names, apart),
        ]
    return [*found, cautions.NumbersApart(apart)] if apart else found


def _not_read(body: Body, names: FrameNames, apart: list[int]) -> Iterator[ReadingCaution]:
    if apart:
        yield frames.NotReadInFrame(
            "Numbers that stand apart from the table", frames.index_in_words(names, apart)
        )
    if not body.grid.transposed:
        empty = np.ones(names.top + len(names.index), dtype=bool)
        empty[body.grid.rows] = empty[: names.top] = False
        if rows := np.flatnonzero(empty).tolist():
            yield frames.NotReadInFrame(
                "Rows in which every value is missing", frames.index_in_words(names, rows)
            )


def doubts_of(log: Log) -> tuple[Doubt, ...]:
    """What the table is comes before how it is read."""
    found = _once(doubt for part in log.by_sheet() for doubt in part.of(Doubt))
    return tuple(sorted(found, key=lambda doubt: not isinstance(doubt, OtherKind)))


def insisted(log: Log) -> str:
    return next((str(each) for part in log.by_sheet() for each in part.of(Insisted)), "")


def settings_of(options: Options) -> Iterator[ReadingNote]:
    if options.truncated_below:
        yield notes.Truncated(below=True, age=options.truncated_below)
    if options.truncated_above:
        yield notes.Truncated(below=False, age=options.truncated_above)
    if options.stopped:
        yield notes.Stopped(options.stopped)


def _once(statements: Iterable[S]) -> list[S]:
    return list({str(statement): statement for statement in statements}.values())


def _of_table(reading: TableReading) -> Iterator[ReadingNote]:
    grid, table = reading.body.grid, reading.body.table
    if grid.name:
        yield notes.SheetName(grid.name)
    if grid.transposed:
        yield notes.OnItsSide()
    elif isinstance(grid.names, FrameNames):
        header = frames.index_in_words(grid.names, grid.rows[list(table.header_rows)].tolist())
        yield frames.FrameExtent(header, len(table.rows))
    else:
        first, last = grid.rows[table.rows[[0, -1]]].tolist()
        yield notes.Extent(grid.rows[list(table.header_rows)].tolist(), first, last)
    labels = _by_value((column.label, role) for column, role in reading.roles.items())
    yield from (notes.ColumnsWithRole(role, labels[role]) for role in ROLES if role in labels)
    for reason, rows in _by_value(sorted(table.skipped.items())).items() if not grid.transposed else ():
        places = grid.rows[rows].tolist()
        if isinstance(grid.names, FrameNames):
            yield frames.SkippedInFrame(
                notes.SkippedRows.AS[reason], frames.index_in_words(grid.names, places)
            )
        else:
            yield notes.SkippedRows(reason, places)


def _hidden(reading: TableReading) -> Iterator[ReadingCaution]:
    grid = reading.body.grid
    if grid.hidden:
        yield cautions.HiddenSheet(grid.name)
    if grid.hidden_rows and not grid.transposed:
        places = grid.rows[reading.body.rows]
        if hidden := places[np.isin(places, list(grid.hidden_rows))].tolist():
            yield cautions.HiddenRows(hidden)
    if columns := sorted({grid.columns[column.index] for column in reading.used} & grid.hidden_columns):
        yield cautions.HiddenColumns(columns)


def _not_as_shown(body: Body) -> Iterator[ReadingCaution]:
    grid = body.grid
    rows = set(body.rows.tolist()) if grid.remarks else set()
    inside = sorted(item for item in grid.remarks.items() if (grid.find(item[0]) or [-1])[0] in rows)
    by_remark = _by_value(inside)
    for remark, places in list(by_remark.items())[:MOST_LISTED]:
        yield cautions.NotAsShown(places, remark)
    if len(by_remark) > MOST_LISTED:
        yield cautions.ManyNotAsShown(len(inside))


def _by_value(pairs: Iterable[tuple[T, str]]) -> dict[str, list[T]]:
    grouped = defaultdict(list)
    for key, value in pairs:
        grouped[value].append(key)
    return grouped
