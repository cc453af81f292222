"""What became of each unit. A word that is not known is asked about, and never taken for a failure."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np
import pyarrow.compute as pc  # type: ignore[import-untyped]
from numpy.typing import NDArray

from reliability_core.life.source import LeftOut
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import words
from reliability_core.reading.cells.grid import Cells, Indices
from reliability_core.reading.log import Log, notes
from reliability_core.reading.log.facts import RowLeftOut
from reliability_core.reading.options import (
    BLANK,
    MEANINGS,
    OTHER_WORDS,
    status_key,
)
from reliability_core.reading.roles.assignment import Listing, Roles
from reliability_core.reading.roles.status import which_status
from reliability_core.reading.roles.status_words import (
    MOST_WORDS,
    Meanings,
    is_blank,
    meanings_of,
)
from reliability_core.reading.tables.columns import Column

from .runout_codes import by_the_modes, by_the_times
from .status_question import status_question
from .validity import invalid_texts, tell_of_invalid

States = NDArray[np.int8]
FAILED, RUNNING, LEFT, INTERVAL, SKIP, UNSAID = range(6)

_STATES = {meaning: state for state, meaning in enumerate(MEANINGS)}
_MOST_ROWS_QUOTED = 1_000


def states_of(listing: Listing, log: Log, present: Mask, counts: Floats, blank: str | None = None) -> States:
    """From the status, or else from the failure mode. UNSAID where neither is there."""
    status, mode = listing.get("status"), listing.get("mode")
    if status is None and mode is not None and listing.options.status is not None:
        silent = blank and not any(map(words.mentions_survival, mode.texts)) and "reason" not in mode.tags
        status = None if silent else mode
    if status is None:
        return np.full(len(present), UNSAID, dtype=np.int8)
    states = read_states(listing.roles, log, status, present, counts, blank=blank)
    leave_out(log, status, np.flatnonzero((states == SKIP) & present))
    return states


def leave_out(log: Log, status: Column, positions: Indices, by: str = "Its status is") -> None:
    for number, position in enumerate(positions, len(log.of(RowLeftOut))):
        row = status.rows[position]
        reason = f"{by} “{status.cells[position]}”" if status.cells[position] else "It has no status"
        cells = tuple(status.grid.row(row)) if number < _MOST_ROWS_QUOTED else ()
        log.add(RowLeftOut(LeftOut(status.grid.place(row, status.index)[0] + 1, reason, cells)))


def read_states(
    roles: Roles,
    log: Log,
    column: Column,
    needed: Mask,
    counts: Floats,
    cells: Cells | None = None,
    blank: str | None = None,
) -> States:
    """`cells` are marks beside the column's numbers. `blank` is what an empty cell means, if known."""
    if cells is None and column.kind == "date":
        dated = column.cells.matches(r"\d.*\d")
        cells = Cells(pc.if_else(dated, notes.A_DATE, column.cells.text))
        blank = "running"
    texts, codes = (cells or column.cells).distinct
    totals = _units_by_text(texts, codes, needed, counts)
    meanings = _meanings(roles, column, list(totals), cells is not None, blank)
    if cells is None and (settled := by_the_times(roles, column, meanings)):
        meanings = settled
        log.add(notes.CodesByTheTimes(column.label))
    elif cells is None and (settled := by_the_modes(roles, column, meanings)):
        meanings = settled
        log.add(notes.CodesByTheModes(column.label))
    if cells is None and roles[column] == "status" and (invalid := _invalid(roles, column, list(totals))):
        meanings |= dict.fromkeys(invalid, "running" if roles.options.invalid == "running" else "skip")
        said = np.isin(codes, [texts.index(text) for text in invalid])
        tell_of_invalid(roles, log, column, np.flatnonzero(said & needed))
    broken = [
        n for n, text in enumerate(texts) if re.match(r"#[A-Z]|=[A-Z(]", text) and not meanings.get(text)
    ]
    if broken:
        column.refuse(log, np.isin(codes, broken) & needed, "“{}” is not a status")
        meanings |= {texts[n]: "unsaid" for n in broken if texts[n] in totals}
    if not all(meanings.values()):
        raise which_status(roles, column) or status_question(roles, column, meanings, totals)
    _report(log, column, meanings, totals)
    return np.array([_STATES.get(meanings.get(text) or "", UNSAID) for text in texts], dtype=np.int8)[codes]


def _invalid(roles: Roles, column: Column, texts: list[str]) -> list[str]:
    """But for words whose meaning the user gave."""
    answered = set(map(status_key, roles.options.status or ()))
    return [
        text for text in invalid_texts(roles, column, texts[:MOST_WORDS]) if words.key(text) not in answered
    ]


def _units_by_text(
    texts: list[str], codes: NDArray[np.int32], needed: Mask, counts: Floats
) -> dict[str, int]:
    """For the texts that the needed rows hold."""
    wanted = codes.astype(np.intp) if needed.all() else codes[needed].astype(np.intp)
    rows = np.bincount(wanted, minlength=len(texts))
    units = np.bincount(wanted, np.nan_to_num(counts[needed]), len(texts)) if (counts != 1).any() else rows
    return {text: int(total) for text, total, used in zip(texts, units, rows, strict=True) if used}


def _meanings(roles: Roles, column: Column, texts: list[str], marks: bool, blank: str | None) -> Meanings:
    answers = {status_key(word): meaning for word, meaning in (roles.options.status or {}).items()}
    meanings = meanings_of(roles, column, texts[:MOST_WORDS], answers, marks)
    if blank and "" not in answers:
        meanings |= {text: blank for text in texts if is_blank(text)}
    return meanings | dict.fromkeys(texts[MOST_WORDS:], answers.get(OTHER_WORDS))


def _report(log: Log, column: Column, meanings: Meanings, totals: Mapping[str, int]) -> None:
    merged: dict[str, tuple[str, str, int]] = {}
    for text, meaning in meanings.items():
        if meaning and meaning in MEANINGS:
            key = "" if is_blank(text) else words.key(text)
            word, _, total = merged.get(key, (text if key else BLANK, meaning, 0))
            merged[key] = word, meaning, total + totals[text]
    for word, meaning, total in list(merged.values())[:30]:
        log.add(notes.StatusMeaning(column.label, word, meaning, total))
