"""What one file may expand to. Each repeat, span and shared text is counted before it is built."""

from __future__ import annotations

from reliability_core.errors import DataError
from reliability_core.reading.cells.grid import MOST_TEXT, check_text

MOST_WORKBOOK_CELLS = 6_000_000
MOST_SHEETS = 1_000
LAST_COLUMN = 16_384
# A step is about the work of one XML tag. Real workbooks take under four for each byte of the file.
_FREE_STEPS, _STEPS_FOR_A_BYTE = 1_500_000, 10
STEPS_FOR_A_CELL = 6
_FREE_TEXT, _TEXT_FOR_A_BYTE = 60 * 2**20, 30
_ADVICE = "Save the sheet with the life data as CSV."


class Allowance:
    """Shared by all the sheets of a file of `size` bytes."""

    def __init__(self, size: int) -> None:
        self.cells_left = MOST_WORKBOOK_CELLS
        self._steps_left = _FREE_STEPS + _STEPS_FOR_A_BYTE * size
        self._most_text = min(MOST_TEXT, _FREE_TEXT + _TEXT_FOR_A_BYTE * size)
        self._text = self._sheets = 0

    def spend(self, steps: int, on: str) -> None:
        """`on` names the cause and its place."""
        self._steps_left -= max(steps, 0)
        if self._steps_left < 0:
            raise DataError(
                f"The file expands to far more than its size, beyond the limit of what can be read: "
                f"see {on}. {_ADVICE}"
            )

    def check_cells(self, more: int = 0) -> None:
        if more > self.cells_left:
            raise DataError(
                f"The workbook has more than {MOST_WORKBOOK_CELLS:,} filled cells, which is the limit. "
                + _ADVICE
            )

    def add_text(self, size: int) -> None:
        self._text += size
        check_text(self._text, self._most_text)

    def add_sheet(self) -> None:
        self._sheets += 1
        check_sheets(self._sheets)


def check_sheets(sheets: int) -> None:
    if sheets > MOST_SHEETS:
        raise DataError(
            f"The file has more than {MOST_SHEETS:,} sheets or tables, which is the limit. {_ADVICE}"
        )
