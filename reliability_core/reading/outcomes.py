"""Says what each answer to a question would give, by trying it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted

from .cells.grid import Grid
from .log.bad_cells import BadCellsError
from .result import Reading

# Beyond these, trying every answer would keep the user waiting.
_MOST_CELLS_TRIED = 1_000_000
_MOST_TRIES = 24
# Judging what a column is takes as long as reading this many of its rows.
_ROWS_FOR_A_HEADER = 500


def with_counts(
    grids: Sequence[Grid],
    question: AmbiguousDataError,
    keywords: Mapping[str, Any],
    read: Callable[[Mapping[str, Any]], Reading],
) -> AmbiguousDataError:
    cells = sum((len(grid) + _ROWS_FOR_A_HEADER) * len(grid.cells) for grid in grids)
    too_many = len(question.choices) > _MOST_TRIES or cells * len(question.choices) > _MOST_CELLS_TRIED
    if too_many or question.keyword == "status":  # The meanings of a status come with their counts.
        return question
    choices = {
        answer: f"{effect} ({_outcome(read({**keywords, question.keyword: answer}))})"
        for answer, effect in question.choices.items()
    }
    return AmbiguousDataError(question.question, question.keyword, choices)


def _outcome(reading: Reading) -> str:
    if data := reading.data:
        further = "; a further question follows" if reading.doubts else ""
        return f"{counted(data.failures, 'failure')}, {data.suspensions:,} running{further}"
    if isinstance(reading.error, BadCellsError):
        return f"{counted(reading.error.total, 'cell')} to mend"
    return "a further question follows" if isinstance(reading.error, AmbiguousDataError) else "not readable"
