"""Runs a reader's stages, and keeps how far they got for the page to show."""

from __future__ import annotations

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np

from reliability_core.errors import DataError
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.doubts.uncertain_cells import with_uncalculated
from reliability_core.reading.log import Log, SheetChosen
from reliability_core.reading.log.bad_cells import BadCellsError
from reliability_core.reading.log.frames import by_labels
from reliability_core.reading.options import Options
from reliability_core.reading.reader import Frame, Input
from reliability_core.reading.result import TableReading

from .sheet import Sheet

D = TypeVar("D", covariant=True)
S = TypeVar("S", bound=Sheet)

_OUR_FAULT = (
    "Weibull Lab's reader met a fault of its own ({}), so nothing need be wrong with the file. Please report "
    "it. Until it is mended, copy the data to a plain table with one header row."
)


@dataclass(frozen=True, eq=False)
class KindReading(Generic[D]):
    """It has either data or an error, which may be a question. The roles in `table` are its kind's own."""

    sheets: tuple[str, ...] = ()
    grid: Grid | None = None
    table: TableReading | None = None
    data: D | None = None
    error: DataError | None = None


@dataclass(eq=False)
class Attempt:
    """One reading under way."""

    file: Input
    log: Log = field(default_factory=Log)
    grids: list[Grid] = field(default_factory=list)
    sheet: Sheet | None = None

    def split(self, options: Options) -> list[Grid]:
        self.grids = self.file._split(options)
        return self.grids

    def reached(self, sheet: S) -> S:
        """Call it after each rule, so that a question leaves the roles so far to be shown."""
        self.sheet = sheet
        return sheet


def attempted(file: Input, stages: Callable[[Attempt], D]) -> KindReading[D]:
    """What is wrong with the file comes back in the reading. A bug is raised."""
    attempt, data, error = Attempt(file), None, None
    with np.errstate(all="ignore"):  # Bad cells are NaN until they are reported.
        try:
            data = stages(attempt)
        except DataError as raised:
            error = _named(file, with_uncalculated(raised, attempt.grids))
    grids = attempt.grids
    shown = [entry.grid for entry in attempt.log.of(SheetChosen)] or (grids if len(grids) == 1 else [])
    names = tuple(grid.name for grid in grids if grid.name)
    table = None if attempt.sheet is None else attempt.sheet.reading()
    return KindReading(names, next(iter(shown), None), table, data, error)


def read_for_page(
    read: Callable[[Input, Mapping[str, Any]], KindReading[D]], file: Input, keywords: Mapping[str, Any]
) -> KindReading[D]:
    """A bug comes back as an error that says whose fault it is, and its traceback goes to the log."""
    try:
        return read(file, keywords)
    except Exception as error:
        logging.getLogger(__name__).exception("The reader failed.")
        return KindReading(error=DataError(_OUR_FAULT.format(type(error).__name__)))


def _named(file: Input, error: DataError) -> DataError:
    """A frame's bad cells go by its labels."""
    if isinstance(error, BadCellsError) and isinstance(file, Frame):
        return by_labels(error, file.names)
    return error
