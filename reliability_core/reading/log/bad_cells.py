"""Cells that cannot be read. They are gathered, so that one error lists them all."""

from __future__ import annotations

from reliability_core.errors import LONGEST_MESSAGE, DataError, brief, first_lines
from reliability_core.life.formatting import counted
from reliability_core.reading.cells.grid import Place, address_of

from .entries import Decision, Log, SheetChosen

MOST_BAD_CELLS = 200
LONGEST_FAULT = 500
_BAD_CELLS_IN_MESSAGE = 25


class BadCell(Decision):
    place: Place
    text: str
    fault: str
    alone: bool = False
    """Whether the cell can be left out without the rest of its row."""

    @property
    def address(self) -> str:
        return address_of(self.place)

    def __str__(self) -> str:
        return brief(f"{self.address} (row {self.place[0] + 1}): {self.fault}.", LONGEST_FAULT)


class MoreBadCells(Decision):
    """Those beyond the most that are listed."""

    number: int


class BadCellsError(DataError):
    """Lists the cells that cannot be read."""

    def __init__(self, cells: list[BadCell], total: int, sheet: str = "") -> None:
        super().__init__(cells, total, sheet)
        self.cells, self.total, self.sheet = cells, total, sheet

    def __str__(self) -> str:
        where = brief(f" on sheet “{self.sheet}”", 200) if self.sheet else ""
        lines = first_lines([str(c) for c in self.cells[:_BAD_CELLS_IN_MESSAGE]], self.total, LONGEST_MESSAGE)
        return "\n".join([f"{counted(self.total, 'cell')}{where} cannot be read.", *lines])


def bad_cells(log: Log) -> dict[Place, BadCell]:
    """In the sheet's order, each with the first fault that was found in it."""
    first = {cell.place: cell for cell in reversed(log.of(BadCell))}
    return dict(sorted(first.items()))


def stop_if_bad(log: Log) -> None:
    if cells := list(bad_cells(log).values()):
        total = len(cells) + sum(more.number for more in log.of(MoreBadCells))
        raise BadCellsError(cells[:MOST_BAD_CELLS], total, log.of(SheetChosen)[0].grid.name)
