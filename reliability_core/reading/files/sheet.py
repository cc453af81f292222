"""Collects a workbook's cells one by one, as text that shows what the spreadsheet shows."""

from __future__ import annotations

import datetime as dt
import re
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from reliability_core.errors import DataError
from reliability_core.numerics.stopping import allow_stop
from reliability_core.reading.cells import units, words
from reliability_core.reading.cells.grid import (
    UNCALCULATED,
    Cells,
    Grid,
    Indices,
    Place,
    address_of,
    check_size,
    column_number,
    kept_of,
    letters,
    size_of,
)

from .allowance import Allowance
from .number_formats import GENERAL, Format, number_format
from .rich_text import STRUCK, Run, shown_runs
from .shown import EPOCH_1900, EPOCH_1904, Shown, serial_of, shown_number, shown_text

# In steps of the allowance.
_STEPS_FOR_A_COLUMN, _STEPS_FOR_A_RUN, _EMPTY_CELLS_FOR_A_STEP = 60, 6, 20
_STEPS_FOR_A_RULE = 4
_CELLS_BETWEEN_STOPS = 10_000
_MOST_REMARKS = 10_000
_LONGEST_NAME = 255
# The limit on cells bounds the text of those that are no longer than this.
_SHORT = 20
_ELAPSED = number_format("[h]:mm:ss")
_ISO_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+\.?\d*)S)?")
_ISO_TIME = re.compile(r"()()T?(\d\d):(\d\d)(?::(\d\d\.?\d*))?Z?")
_POWER = re.compile("10[⁰¹²³⁴-⁹]+")
_TOTAL = re.compile(
    r"\b(?:SUM|AVERAGE|MEDIAN|MIN|MAX|COUNT|STDEV|SUBTOTAL|GEOMEAN)[A-Z.]{0,9}\((?:\d+[,;])?"
    r"\[?\.?\$?([A-Z]+)\$?(\d{1,9}):\.?\$?\1\$?(\d{1,9})"
)


class SheetBuilder:
    """Sparse, so that a stray cell far from the table costs no more than any other."""

    def __init__(self, name: str, allowance: Allowance, hidden: bool = False, from_1904: bool = False):
        self.name, self.allowance, self.hidden = name, allowance, hidden
        if len(name) > _LONGEST_NAME:
            raise DataError(
                f"The name of sheet “{name}” is longer than {_LONGEST_NAME} characters, which is the limit."
            )
        self.merged: list[tuple[Place, Place]] = []
        self.hidden_rows: set[int] = set()
        self._hidden_columns: set[tuple[int, int]] = set()
        self.epoch = EPOCH_1904 if from_1904 else EPOCH_1900
        self._remarks: dict[Place, str] = {}
        self._uncertain: dict[Place, str] = {}
        self._totals: set[Place] = set()
        self._powers: dict[int, dict[int, str]] = defaultdict(dict)
        self._zeros: dict[int, list[int]] = defaultdict(list)
        self._calculated: set[int] = set()
        self._scale_named: dict[int, tuple[int, bool]] = {}
        self._columns: dict[int, tuple[array[int], list[str], bytearray]] = defaultdict(
            lambda: (array("q"), [], bytearray())
        )

    def text(self, row: int, column: int, text: str, native: bool = False) -> None:
        if text := text.strip():
            if len(text) > _SHORT:
                text = kept_of(text)
                self.allowance.add_text(size_of(text))
            rows, texts, natives = self._columns[column]
            rows.append(row)
            texts.append(text)
            natives.append(native)
            self.allowance.cells_left -= 1
            if self.allowance.cells_left < 0:
                self.allowance.check_cells()
            if not self.allowance.cells_left % _CELLS_BETWEEN_STOPS:
                allow_stop()

    @property
    def is_filled(self) -> bool:
        return bool(self._columns)

    def spend(self, steps: int, on: str) -> None:
        self.allowance.spend(steps, f"{on} in “{self.name}”")

    def hide_columns(self, first: int, stop: int) -> None:
        self._hidden_columns.add((first, stop))

    def copy_down(self, row: int, columns: Sequence[int], copies: int) -> bool:
        """Repeats the latest row at one stroke, unless one of its cells has more to it than its text."""
        noted = any((row, column) in self._remarks or (row, column) in self._uncertain for column in columns)
        if noted or len(self._remarks) >= _MOST_REMARKS or any(row in self._powers[n] for n in columns):
            return False
        for rows, texts, natives in filter(None, map(self._columns.get, columns)):
            if rows[-1] == row:
                self.allowance.add_text(size_of(texts[-1]) * copies)
                self.allowance.cells_left -= copies
                rows.frombytes(np.arange(row + 1, row + 1 + copies, dtype=np.int64).tobytes())
                texts += texts[-1:] * copies
                natives += natives[-1:] * copies
        return True

    def number(self, row: int, column: int, value: float, code: Format) -> None:
        if code is GENERAL or (code.only_negatives and value > 0):
            self.text(row, column, repr(value).removesuffix(".0"), True)
        else:
            self.add(row, column, shown_number(value, code, self.epoch, lambda: self._names_scale(column)))

    def runs(self, row: int, column: int, runs: Sequence[Run], code: Format = GENERAL) -> None:
        if len(runs) == 1 and not runs[0][1].struck and not code.for_text:
            self.text(row, column, runs[0][0])
            return
        steps = sum(_STEPS_FOR_A_RUN + len(text) // 100 for text, _ in runs)
        self.spend(steps, "the text in several fonts")
        shown = shown_runs(runs)
        self.add(row, column, shown if shown.uncertain else shown_text(shown.text, code))
        if any(font.shift for _, font in runs) and _POWER.search(shown.text):
            self._powers[column][row] = shown.text

    def moment(self, row: int, column: int, iso: str, code: Format) -> None:
        """A date, a time or a duration, as ISO 8601 writes it."""
        if match := _ISO_DURATION.fullmatch(iso) or _ISO_TIME.fullmatch(iso):
            parts = zip(match.groups()[1:], (1, 24, 1440, 86400), strict=True)
            days = sum(float(part or 0) / per_day for part, per_day in parts) * (-1 if match[1] else 1)
            is_time = code.section(days).kind in ("clock", "elapsed", "day")
            self.number(row, column, days, code if is_time else _ELAPSED)
            return
        try:
            moment = dt.datetime.fromisoformat(iso).replace(tzinfo=None)
        except ValueError:
            self.text(row, column, iso)
            return
        days = serial_of(moment, self.epoch if moment >= self.epoch else EPOCH_1900)
        if code.section(days).kind in ("clock", "elapsed", "day"):
            self.number(row, column, days, code)
        elif moment.year == 1899:  # A time with no date.
            self.number(row, column, days, _ELAPSED)
        else:
            self.text(row, column, str(moment.replace(microsecond=0)).removesuffix(" 00:00:00"))

    def add(self, row: int, column: int, shown: Shown) -> None:
        self.text(row, column, shown.text, shown.native)
        if shown.uncertain:
            self.doubt(row, column, shown.remark)
        elif shown.remark:
            self.remark(row, column, shown.remark)

    def strike(self, row: int, column: int) -> None:
        self.doubt(row, column, STRUCK)

    def error(self, row: int, column: int, text: str) -> None:
        self.text(row, column, text or "#ERROR")
        self.remark(row, column, f"holds the error {text or '#ERROR'}")

    def uncalculated(self, row: int, column: int, formula: str) -> None:
        self.text(row, column, "=" + formula)
        self.doubt(row, column, UNCALCULATED)

    def stale_result(self, row: int, column: int, is_zero: bool) -> None:
        """Programs that cannot calculate save 0 for every formula, and ask for it to be done on opening."""
        if is_zero:
            self._zeros[column].append(row)
        else:
            self._calculated.add(column)

    def formula(self, row: int, column: int, formula: str) -> None:
        match = _TOTAL.search(formula) if letters(column) in formula else None
        if match and column_number(match[1]) == column and int(match[2]) < int(match[3]) <= row:
            self._totals.add((row, column))

    def remark(self, row: int, column: int, remark: str) -> None:
        if len(self._remarks) < _MOST_REMARKS:
            self._remarks[row, column] = remark

    def doubt(self, row: int, column: int, reason: str) -> None:
        self._uncertain[row, column] = reason
        self.remark(row, column, f"{reason}, and was read like any other" if reason == STRUCK else reason)

    def filled(self, first: Place, last: Place) -> Iterator[tuple[int, int, str]]:
        """The row, column and text of each cell between two corners."""
        self.spend(len(self._columns) // 10, "the conditional formats")
        for column, (rows, texts, _) in self._columns.items():
            if first[1] <= column <= last[1]:
                inside = range(bisect_left(rows, first[0]), bisect_left(rows, last[0] + 1))
                self.spend(1 + _STEPS_FOR_A_RULE * len(inside), "the conditional formats")
                yield from ((rows[n], column, texts[n]) for n in inside)

    def _names_scale(self, column: int) -> bool:
        """Whether a header so far in the column says "%", or "thousands" and the like."""
        seen, named = self._scale_named.get(column, (0, False))
        if not named and column in self._columns:
            _, texts, natives = self._columns[column]
            for n in range(seen, len(texts)):
                named = named or (not natives[n] and not texts[n][0].isdigit() and _is_scale(texts[n]))
            self._scale_named[column] = len(texts), named
        return named

    def _doubt_by_column(self) -> None:
        for column in self._zeros.keys() - self._calculated:
            for row in self._zeros[column]:
                self.doubt(row, column, UNCALCULATED)
        for column, powers in self._powers.items():
            if set(powers.values()) in ({"10²"}, {"10³"}):
                for row, text in powers.items():
                    self.doubt(row, column, f"holds {text}, which may be a power or 10 with a footnote")

    def grid(self) -> Grid:
        self._doubt_by_column()
        columns = sorted(self._columns)
        filled = [np.array(self._columns[column][0], dtype=np.intp) for column in columns]
        rows = np.unique(np.concatenate([np.empty(0, np.intp), *filled]))
        check_size(len(rows), len(columns))
        if columns:
            self.allowance.add_sheet()
        steps = len(columns) * (_STEPS_FOR_A_COLUMN + len(rows) // _EMPTY_CELLS_FOR_A_STEP)
        self.spend(steps, f"the {len(rows):,} rows by {len(columns):,} columns")
        cells = []
        for column, held in zip(columns, filled, strict=True):
            _, texts, natives = self._columns.pop(column)
            self._check_once_each(held, column)
            where = np.searchsorted(rows, held)
            text, native = np.full(len(rows), "", dtype=object), np.zeros(len(rows), dtype=bool)
            text[where], native[where] = np.array(texts, dtype=object), np.frombuffer(natives, dtype=bool)
            cells.append(Cells(text, native))
        grid = Grid(
            self.name,
            tuple(cells),
            rows,
            tuple(columns),
            hidden=self.hidden,
            merged=tuple(self.merged),
            remarks=self._remarks,
            uncertain=self._uncertain,
            totals=frozenset(self._totals),
            hidden_rows=frozenset(self.hidden_rows),
            hidden_columns=self._hidden_among(columns),
        )
        self._count_merged(grid)
        return grid

    def _check_once_each(self, rows: Indices, column: int) -> None:
        in_order = np.sort(rows, kind="stable")
        if len(twice := in_order[1:][np.diff(in_order) == 0]):
            raise DataError(
                f"The file is damaged: it gives cell {address_of((int(twice[0]), column))} of “{self.name}” "
                "more than once. Open it in your spreadsheet program and save it again."
            )

    def _hidden_among(self, columns: list[int]) -> frozenset[int]:
        hidden = np.zeros(len(columns), dtype=bool)
        for first, stop in self._hidden_columns:
            hidden[bisect_left(columns, first) : bisect_left(columns, stop)] = True
        return frozenset(compress(columns, hidden))

    def _count_merged(self, grid: Grid) -> None:
        """A cell that is merged downwards will stand in each of its rows."""
        for column, cells in zip(grid.columns, grid.cells, strict=True):
            if spans := grid.merged_down.get(column):
                first, stop = np.array(spans).T
                self.spend(int((stop - first).sum()) // _EMPTY_CELLS_FOR_A_STEP, "the merged cells")
                self.allowance.add_text(int(cells.sizes[first] @ (stop - first - 1)))


def _is_scale(header: str) -> bool:
    if re.search(r"(?i)%|per ?cent|prozent|pourcent|porcent|\bpct\b", header):
        return True
    in_brackets = any(words.lexicon("multiple").tags(inner) for inner in units.bracketed(header))
    unit = units.unit_in(header)
    return " of " in unit if unit else in_brackets
