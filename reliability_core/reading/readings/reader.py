"""The stages in order: grids, the table, each column's role, the readings."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.readings import Readings
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.log.phrases import some
from reliability_core.reading.options import ALL_SHEETS
from reliability_core.reading.other_kinds.choosing import chosen_grid, sheet_of
from reliability_core.reading.other_kinds.notes import OtherSheets
from reliability_core.reading.other_kinds.reader import Attempt, KindReading, attempted
from reliability_core.reading.reader import Input

from .finding import find
from .options import ReadingsOptions
from .recognition import glances, likeness
from .roles import assigned
from .rows import readings_of
from .sheet import Sheet
from .sheets import together

_NOUN = "table of readings"


def read(file: Input, keywords: Mapping[str, Any]) -> KindReading[Readings]:
    """What is wrong with the file comes back in the reading. A bug is raised."""

    def stages(attempt: Attempt) -> Readings:
        options = ReadingsOptions.of(keywords)
        grids, name = attempt.split(options.table), options.table.sheet
        sheets = glances(grids, options) if len(grids) > 1 else []
        ranks = list(map(likeness, sheets))
        best = [sheet.body.grid for sheet, rank in zip(sheets, ranks, strict=True) if rank == max(ranks)]
        if name == ALL_SHEETS and (options.table.corrections or options.table.leave_out) and len(best) > 1:
            raise DataError("Cells can be corrected, and rows left out, only when one sheet is read.")
        try:
            chosen = (
                (best or grids[:1])
                if name == ALL_SHEETS
                else [chosen_grid(grids, sheets, ranks, name, _NOUN)]
            )
        except AmbiguousDataError as error:
            choices = {**error.choices, ALL_SHEETS: "All of them together, each with specimens of its own"}
            raise AmbiguousDataError(error.question, error.keyword, choices) from None
        data = together({grid.name: _read_grid(attempt, grid, options) for grid in chosen})
        read_names = [grid.name for grid in chosen]
        unread = [s.body.grid.name for s, rank in zip(sheets, ranks, strict=True) if rank]
        if unread := [f"sheet “{each}”" for each in unread if each not in read_names]:
            warnings = (*data.source.warnings, str(OtherSheets(some(unread))))
            return data.changed({"source": replace(data.source, warnings=warnings)})
        return data

    return attempted(file, stages)


def _read_grid(attempt: Attempt, grid: Grid, options: ReadingsOptions) -> Readings:
    found = sheet_of(grid, options.table, attempt.log, _NOUN, "numbers", find)
    sheet = attempt.reached(Sheet(found.body, {}, found.log, options))
    for step in assigned(sheet):
        sheet = attempt.reached(step)
    return readings_of(attempt.file, sheet)
