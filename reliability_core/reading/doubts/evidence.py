"""What the checks look at: the table, each column's role, and the rows if the reading got that far."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow.compute as pc  # type: ignore[import-untyped]

from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import dates, words
from reliability_core.reading.cells.grid import Cells, Indices
from reliability_core.reading.layouts.kept import column_numbers
from reliability_core.reading.layouts.labels import LABEL_ROLES
from reliability_core.reading.layouts.rows import Rows
from reliability_core.reading.layouts.values.days import column_days
from reliability_core.reading.layouts.values.numbers import plain_numbers
from reliability_core.reading.log import Log
from reliability_core.reading.log.doubts import Doubt, OtherKind
from reliability_core.reading.log.facts import AccountedFor
from reliability_core.reading.options import COUNT_ROLES, Options, pairs_text
from reliability_core.reading.result import TableReading
from reliability_core.reading.tables.columns import Column

# A pattern that runs through a table shows in its first rows.
_MOST_ROWS = 5_000
_MOST_COLUMNS = 60


@dataclass(frozen=True, eq=False)
class Evidence:
    table: TableReading
    log: Log
    rows: Rows | None = None
    _numbers: dict[Column, Floats] = field(default_factory=dict, repr=False)
    _codes: dict[Column, Indices] = field(default_factory=dict, repr=False)

    @property
    def options(self) -> Options:
        return self.table.body.options

    @property
    def columns(self) -> tuple[Column, ...]:
        return self.table.body.columns[:_MOST_COLUMNS]

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if self.table.roles[column] in roles]

    @cached_property
    def life(self) -> Column | None:
        """The column of times, where there is just one."""
        times = self.having("time")
        return times[0] if len(times) == 1 else None

    @cached_property
    def unused(self) -> list[Column]:
        """Those that the reader, and not the user, passed over."""
        explained = {entry.column for entry in self.log.of(AccountedFor)}
        return [c for c in self.having("ignore") if not c.chosen and c.texts and c.index not in explained]

    @cached_property
    def labels(self) -> list[Column]:
        """Those that say nothing of a unit's life."""
        return [column for column in self.having(*LABEL_ROLES) if column.texts]

    @cached_property
    def size(self) -> int:
        return min(len(self.table.body.rows), _MOST_ROWS)

    @cached_property
    def is_one_list(self) -> bool:
        """Whether each row of the table is one unit."""
        counted = self.having("count", *COUNT_ROLES)
        return not (counted or self.table.side_by_side or self.table.body.table.found_by)

    @cached_property
    def has_own_serials(self) -> bool:
        """Whether each row names a unit that no other does."""
        names = [column for column in self.having("id") if column.kind == "word" or column.is_whole]
        return any(column.is_distinct and not column.is_row_number for column in names)

    @cached_property
    def has_spare_header(self) -> bool:
        """Whether a name of two words may have been split at its space, which shifts the names after it."""
        last = self.table.body.columns[-1]
        is_spare = not last.cells.filled.any() and not last.tags & {"note", "mode", "reason"}
        return is_spare and self.table.body.grid.separator == " "

    @cached_property
    def has_survivors(self) -> bool:
        return self.rows is not None and not self.rows.failed.all()

    @cached_property
    def has_no_status(self) -> bool:
        """Whether every unit was read as failed at its time, because nothing said otherwise."""
        exact = self.rows is None or bool((self.rows.lower == self.rows.upper).all())
        return exact and not self.having("status", "failures", *COUNT_ROLES)

    @cached_property
    def times(self) -> Floats | None:
        """The life in each of the table's first rows, with NaN where a row gave none."""
        if self.rows is None or not self.is_one_list:
            return self.numbers(self.life) if self.life else None
        return self.by_row(self.rows.lower)

    @cached_property
    def failed(self) -> Floats:
        """1 or 0 for each of the table's first rows, with NaN where that is not known."""
        return self.by_row(self.rows.failed.astype(float) if self.rows else np.zeros(0))

    def by_row(self, values: Floats) -> Floats:
        """From one value for each of `rows` to one for each of the table's first rows."""
        found, at = np.full(self.size, np.nan), self.rows.at if self.rows else np.arange(0)
        found[at[at < self.size]] = values[at < self.size]
        return found

    def numbers(self, column: Column) -> Floats:
        """With dates as days, and NaN for a cell that is neither."""
        if column not in self._numbers:
            top = replace(column, cells=column.cells.take(np.arange(self.size)))
            found = column_numbers(top, self.options) if column.kind == "number" else None
            if column.kind == "date":
                found = min(
                    (column_days(top.cells, o) for o in dates.ORDERS), key=lambda d: np.isnan(d).sum()
                )
            elif found is None:
                bare = Cells(pc.utf8_rtrim(top.cells.text, "% "))
                found = plain_numbers(bare, ".")
            self._numbers[column] = found
        return self._numbers[column]

    def codes(self, column: Column) -> Indices:
        """Which of its different texts each cell holds, with -1 for a blank."""
        if column not in self._codes:
            texts, codes = column.cells.take(np.arange(self.size)).distinct
            blank = np.array([words.is_nothing(text) for text in texts])
            self._codes[column] = np.where(blank[codes], -1, codes)
        return self._codes[column]

    def levels(self, column: Column) -> int:
        return len(set(self.codes(column).tolist()) - {-1})

    @cached_property
    def titles(self) -> list[str]:
        """The sheet's name, and the lines around the table."""
        body = self.table.body
        return [body.grid.name, *(" ".join(cells) for cells in body.notes([]))]

    def header_saying(self, *topics: str) -> Column | None:
        return next((column for column in self.columns if says(column.title, *topics)), None)

    def saying(self, *topics: str) -> str | None:
        """A header or a title with a word on one of these topics, as a sentence would name it."""
        if column := self.header_saying(*topics):
            return column.label
        return next((f"“{line[:80]}”" for line in self.titles if says(line, *topics)), None)

    def role_doubt(
        self, column: Column, finding: str, assumed: str, question: str, answers: Mapping[str, str]
    ) -> Doubt:
        """`answers` are by the role that they give the column."""
        choices = {self.answer(column, role): effect for role, effect in answers.items()}
        return Doubt(finding, assumed, question, "columns", choices)

    def answer(self, column: Column, role: str) -> str:
        return pairs_text({**self.options.columns, column.name: role})


def says(text: str, *topics: str) -> bool:
    """By the lists under [kind] in the vocabulary."""
    return bool(words.lexicon("kind").tags(text) & set(topics))


def other_kind(kind: str, finding: str) -> OtherKind:
    """`finding` says what the table seems to be, and why a plain fit would mislead."""
    choices = {"lives": "Yes: each row is the life of a unit of its own"}
    question = "Is it a list of lives all the same?"
    return OtherKind(finding, "It was read as lives all the same.", question, "kind", choices, kind)
