"""A column of the table: its header, its cells, and what kind of thing they hold."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow.compute as pc  # type: ignore[import-untyped]

from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import dates, numbers, units, words
from reliability_core.reading.cells.grid import Cells, Grid, Indices
from reliability_core.reading.cells.headers import TIME_TAGS, head, shape
from reliability_core.reading.log import Log
from reliability_core.reading.log.bad_cells import MOST_BAD_CELLS, BadCell, MoreBadCells
from reliability_core.reading.log.facts import SideBySide

from .table import Table

_INHERITED = {"failed", "running", "inspection", "date", "cumulative"}
_RATIO = r"^(\d+)\s*/\s*(\d+)$"
_STRESS_SYMBOL = re.compile(
    r"(?:[Δ∆]|[dD]elta)?[\s_]*(?:[σεϵτγ].*|(?i:sigma|eps|tau).*|S[\s_]?(?:[amr]|max|min|eq)?\s*([(\[].*)?)"
)


@dataclass(frozen=True, eq=False)
class Column:
    grid: Grid
    rows: Indices
    """The grid's row for each of `cells`."""
    index: int
    header: str
    parent: str
    cells: Cells
    chosen: str = ""
    """The role that the user gave it, if any."""
    left_out: tuple[int, ...] = ()
    """The positions of cells that are left out. They are empty in `cells`."""

    @property
    def name(self) -> str:
        """Its letter."""
        return self.grid.column_name(self.index)

    def address(self, position: int | np.integer[Any]) -> str:
        return self.grid.address(self.rows[position], self.index)

    def refuse(self, log: Log, bad: Mask, fault: str, other: Column | None = None) -> None:
        """Logs cells as bad. In `fault`, {} stands for the cell's text and then for that of `other`."""
        if not bad.any():
            return
        positions = np.flatnonzero(bad)
        alone = self.grid.transposed or bool(log.of(SideBySide))
        for position in positions[:MOST_BAD_CELLS]:
            text = self.cells[position]
            shown = [cell[:60] for cell in (text, other.cells[position] if other else "")]
            place = self.grid.place(self.rows[position], self.index)
            remark = self.grid.remarks.get(place, "")
            message = f"it {remark}" if remark and text[:1] in "#=" else fault.format(*shown)
            log.add(BadCell(place, text, message, alone))
        if len(positions) > MOST_BAD_CELLS:
            log.add(MoreBadCells(len(positions) - MOST_BAD_CELLS))

    @property
    def title(self) -> str:
        return " ".join(f"{self.parent} {self.header}".split())

    @property
    def label(self) -> str:
        return self.grid.names.label(self.title, self.grid.columns[self.index], self.grid.transposed)

    @cached_property
    def tags(self) -> frozenset[str]:
        own, above = head(self.header).tags, head(self.parent).tags
        if not self.texts or not self._mostly_numbers or own & {"id", "index", "other", "stress", "place"}:
            return own if own or self._mostly_numbers else above
        inherited = above & _INHERITED if not own & {"failed", "running"} else above & {"count", "inspection"}
        return own | inherited | (above & TIME_TAGS if not own & {"count", "number", "status"} else set())

    @property
    def unit(self) -> str | None:
        return head(self.header).unit or head(self.parent).unit

    @property
    def is_timed(self) -> bool:
        """Whether the header or the cells say that this is a time."""
        return bool(self.tags & TIME_TAGS) or self.has_time_marks

    @property
    def is_tr(self) -> bool:
        """The symbol for the time to rupture, and SurPyval's for right truncation."""
        found = "".join(word for word in words.tokens(self.header) if not units.unit_named(word))
        return self.kind == "number" and found in ("tr", "trin", "trup")

    @property
    def is_stress_symbol(self) -> bool:
        """As are σa, Δε and Smax."""
        return bool(_STRESS_SYMBOL.fullmatch(self.header))

    @property
    def is_named_a_life(self) -> bool:
        named = "life" in self.tags or (self.is_timed and "failed" in self.tags)
        return self.kind == "number" and "other" not in self.tags and named

    @property
    def is_weakly_named(self) -> bool:
        """Whether its role rests on a symbol, or on one word among others that are not known."""
        return len(words.key(units.without_brackets(self.header))) <= 2 or any(
            map(str.isalpha, head(self.header).unknown)
        )

    @property
    def counts_flaws(self) -> bool:
        """Whether it is like "Cracks" or "n_defects", of which one specimen may have several."""
        flaws = {"cracks", "leaks", "defects", "faults", "fractures"} & set(words.tokens(self.header))
        return bool(flaws) and self.is_whole and self.values.max() > 1

    @property
    def tells_validity(self) -> bool:
        """Whether the header is like "Valid?"."""
        return "valid" in words.lexicon("validity").tags(self.header)

    @property
    def is_last_check(self) -> bool:
        """Whether the header is like "Last inspected"."""
        return bool(re.search(r"(?i)last|prev|prior|letzt|derni|[uú]ltim", self.header))

    @cached_property
    def texts(self) -> list[str]:
        """A sample of the cells that say something."""
        return [
            text for text in self.cells.sample if not words.is_nothing(text) and not words.is_infinity(text)
        ]

    @property
    def has_gaps(self) -> bool:
        """Whether some cells are empty, or as good as empty."""
        return len(self.texts) < len(self.cells.sample) or not self.cells.filled.all()

    @cached_property
    def _written(self) -> list[numbers.Written]:
        return [value for value in map(numbers.written, self.texts) if value]

    @cached_property
    def _mostly_numbers(self) -> bool:
        return 2 * len(self._written) >= len(self.texts)

    @cached_property
    def values(self) -> Floats:
        """The sample's plain numbers."""
        found = np.array([numbers.plain_number(text) for text in self.texts])
        return found[~np.isnan(found)]

    @cached_property
    def kind(self) -> str:
        """ "empty", "date", "number" or "word"."""
        if not self.texts:
            return "empty"
        dated = sum(map(dates.is_date, self.texts))
        says_running = sum(bool(words.status_meaning(text)) for text in self.texts)
        if dated and 2 * dated >= len(self.texts) - says_running:
            return "date"
        if not self._mostly_numbers:
            # Many bad cells do not stop a column headed "Hours" from being the time.
            timed = self._written and self.tags & TIME_TAGS and not self.tags & {"status", "id", "note"}
            return "number" if timed else "word"
        serial = len(self.values) and not np.isnan([dates.serial_days(value) for value in self.values]).any()
        on_a_day = "date" in self.tags or re.search(
            r"(?i)\b(on|am|le|el|installed|commissioned)$", self.header
        )
        return "date" if serial and on_a_day and not self.tags & {"cumulative", "unit"} else "number"

    @cached_property
    def has_time_marks(self) -> bool:
        marked = [v for v in self._written if v.unit or v.form in ("more", "less") or v.mark]
        return self._mostly_numbers and bool(marked or self.is_classes)

    @property
    def is_classes(self) -> bool:
        """Whether most cells are like "0-20"."""
        return 2 * sum(value.form == "range" for value in self._written) > len(self.texts)

    @property
    def is_ratio(self) -> bool:
        """Whether every cell is like "2/77": two failures among 77."""
        return bool(self.texts) and all(re.match(_RATIO, text) for text in self.texts)

    def ratio_parts(self) -> tuple[Column, Column]:
        """The failures, and the number tested. A cell that is no ratio stands in both."""
        first, second = (
            replace(self, cells=Cells(pc.replace_substring_regex(self.cells.text, _RATIO, part)))
            for part in (r"\1", r"\2")
        )
        size_first = re.fullmatch(r"(?i)\W*(ss|n|sample size|tested|qty)\W*/.*", self.header)  # "SS/Fails".
        return (second, first) if size_first else (first, second)

    @property
    def is_clock(self) -> bool:
        """Whether every cell could be a time of day."""
        return bool(self._written) and all(v.form == "clock" and v.hours < 24 for v in self._written)

    @property
    def is_time_of_day(self) -> bool:
        return self.is_clock and not self.unit and words.key(self.header) in ("time", "uhrzeit", "hora")

    @property
    def has_clock(self) -> bool:
        return any(not value.digits for value in self._written)

    @property
    def is_all_clock(self) -> bool:
        return all(not value.digits for value in self._written)

    @property
    def has_zero_decimals(self) -> bool:
        """Whether every cell is like 1.000."""
        return all(re.search(r"[.,]0+$", text) for text in self.texts)

    @property
    def is_whole(self) -> bool:
        return len(self.values) > 0 and bool((self.values % 1 == 0).all()) and not self.has_time_marks

    @property
    def is_binary(self) -> bool:
        return len(self.values) > 0 and set(self.values) <= {0, 1}

    @property
    def is_coded(self) -> bool:
        """A few small whole numbers, as a status would be."""
        return self.is_whole and len(set(self.values)) <= 4 and bool((np.abs(self.values) <= 3).all())

    @property
    def is_like_labels(self) -> bool:
        """Whether small numbers come about equally often, as a test's levels do. Counts are mostly 1."""
        levels, sizes = np.unique(self.values, return_counts=True)
        if len(self.values) < 12 or len(levels) < 2 or np.ptp(levels) > 1.5 * len(levels):
            return False
        return bool(sizes[0] <= 1.3 * sizes.mean() and sizes.mean() > 2)

    def is_lettered_factor(self, columns: Sequence[Column]) -> bool:
        """Whether a letter heads it, and it is one of several at a design's levels of −1 and +1."""
        if len(self.header) != 1 or not self._has_design_levels or self not in columns:
            return False
        return any(c is not self and c.header and c._has_design_levels for c in columns)

    @cached_property
    def _has_design_levels(self) -> bool:
        return {-1, 1} <= set(self.values) <= {-1, 0, 1}

    def is_one_of_the_factors(self, columns: Sequence[Column]) -> bool:
        """Whether it is one of several columns of codes whose headers say nothing of failure."""
        if self.is_lettered_factor(columns):
            return True
        coded = [
            c for c in columns if c.varies and (c.is_coded or (c.kind == "word" and len(set(c.texts)) == 2))
        ]
        unknown = [c for c in coded if c.is_coded and head(c.header).unknown and len(c.header) > 3]
        in_series = [
            c
            for c in coded
            if self.header and shape(c.header) == shape(self.header) != self.header.casefold()
        ]
        factors = max(unknown, in_series, key=len)
        return len(factors) > 2 and self in factors and not self.tags & {"failed", "running"}

    @cached_property
    def is_row_number(self) -> bool:
        """1, 2, 3 and so on, perhaps starting again."""
        first = self.values[:60]
        if len(first) < 2 or not self.is_whole or (len(first) < 4 and first[0] > 1):
            return False
        steps = np.diff(first) == 1
        again = first[1:] == first[0]
        return bool(
            steps.all()
            or (steps[:2].all() and first[0] == 1 and (steps | again).all() and steps.mean() > 0.6)
        )

    @property
    def is_distinct(self) -> bool:
        return len(set(self.texts)) == len(self.texts)

    @property
    def varies(self) -> bool:
        return len(set(self.texts)) > 1

    @property
    def looks_like_count(self) -> bool:
        return self.is_whole and self.values.min() in (0, 1) and not self.is_distinct

    @cached_property
    def status_share(self) -> float:
        """The share of cells that are known status words."""
        known = sum(words.status_meaning(text) is not None for text in self.texts)
        return known / len(self.texts) if self.texts else 0

    @property
    def stress_level(self) -> tuple[float, str] | None:
        return units.stress_level(self.header)

    @cached_property
    def keys(self) -> set[str]:
        """Of the names that it answers to."""
        return {words.key(self.header), words.key(f"{self.parent} {self.header}")} if self.header else set()

    def is_named(self, name: str) -> bool:
        return words.key(name) in self.keys


def columns_of(table: Table, rows: Indices) -> list[Column]:
    found = [
        Column(table.grid, rows, n, table.headers[n], table.parents[n], _cells(table, n, rows))
        for n in table.columns
    ]
    return [column for column in found if column.header or column.cells.filled.any()]


def _cells(table: Table, column: int, rows: Indices) -> Cells:
    """The column's cells, with a cell that is merged downwards standing in each of its rows."""
    grid = table.grid
    cells, spans = grid.cells[column], grid.merged_down.get(grid.columns[column])
    if not spans or not len(rows):
        return cells.take(rows)
    source = np.arange(len(grid))
    for first, stop in spans:
        if first >= rows[0]:
            source[first:stop] = first
    return Cells(cells.text.take(source[rows]), cells.native[source[rows]])
