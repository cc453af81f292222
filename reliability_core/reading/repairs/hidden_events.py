"""Columns that no rule has used, and that could say which rows are failures."""

from __future__ import annotations

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Mask
from reliability_core.reading.cells import words
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.series import steps
from reliability_core.reading.other_kinds.sheet import described
from reliability_core.reading.tables.columns import Column

from . import notes
from .sheet import Sheet
from .signs import MOST_CHOICES, NO_TIME, is_attribute, rough, tags
from .vocabulary import event_meaning, flag, lexicon

_MOST_TEXTS = 2_000
_FEW_WORDS = 30
_FEW_NUMBERS = 6


def _texts(column: Column) -> list[str]:
    return list(column.cells.distinct[0][:_MOST_TEXTS]) if column.kind == "word" else []


def _last_rows(sheet: Sheet) -> Mask:
    """Each system's last, in time. Times between failures stand in that order."""
    system, clock = sheet.systems[1], sheet.get("age", "meter", "date")
    order = rough(clock) if clock else np.arange(len(sheet), dtype=float)
    places = np.arange(len(sheet), dtype=float)
    return np.isnan(steps(system, -places, -order)) & ~np.isnan(order)


def _ends_records(sheet: Sheet, column: Column) -> bool:
    """Whether one value, or a blank, stands in the systems' last rows and in no other."""
    texts, codes = column.cells.distinct
    last, size = _last_rows(sheet), len(sheet.systems[0])
    only_last = np.bincount(codes[~last], minlength=len(texts)) == 0
    if any(only_last[n] and event_meaning(text) == "end" for n, text in enumerate(_texts(column))):
        return True
    closes_all = only_last & (np.bincount(codes[last], minlength=len(texts)) == size)
    # Two systems often end on the same mode by chance, but seldom both on a blank.
    return len(sheet) > size and any(size > 2 or not texts[n] for n in np.flatnonzero(closes_all))


def _planned_rows(column: Column) -> Mask:
    found = [n for n, t in enumerate(_texts(column)) if lexicon("event").tags(t) & {"planned", "cancelled"}]
    return np.isin(column.cells.distinct[1], found)


def _is_free_text(column: Column) -> bool:
    return len(column.cells.distinct[0]) > _FEW_WORDS


def _names_other_rows(column: Column) -> bool:
    """Whether some of its words speak of planned work, a start, or a machine that had not failed."""
    planned = int(_planned_rows(column).sum())
    if _is_free_text(column):
        return 20 * planned >= len(column.rows) or column.status_share > 0.5
    return bool(planned) or any(
        event_meaning(text) == "start"
        or (words.status_meaning(text) == "running" and event_meaning(text) != "end" and flag(text) is None)
        for text in _texts(column)
    )


def _is_unexplained(sheet: Sheet, column: Column) -> bool:
    """A few codes, under a header that does not say what else they are."""
    found, system, (texts, codes) = tags(column), sheet.systems[1], column.cells.distinct
    if found & {"detail", "system", "period"} or lexicon("attribute").tags(column.title):
        return False
    if column.kind == "number":
        is_coded = column.is_whole and len(texts) <= _FEW_NUMBERS and not column.is_distinct
        if not is_coded or column.is_timed or column.is_row_number or found & {"count", "failure", *NO_TIME}:
            return False
    elif "failure" in found:  # It names the mode, unless it mostly says whether there was a failure.
        return column.status_share > 0.5 and any(event_meaning(text) != "failure" for text in column.texts)
    elif len(texts) > max(_FEW_WORDS, len(sheet) // 4):
        return False
    # What stays the same in a system's rows describes the system, unless it marks those that have just one.
    several = (np.bincount(system + 1)[system + 1] > 1) & column.cells.filled
    is_borne_out = set(codes[column.cells.filled]) <= set(codes[several])
    return not (is_borne_out and is_attribute(sheet, column))


def may_tell_events(sheet: Sheet, column: Column) -> bool:
    if sheet.get("event", "count", "total") or sheet.options.events is None or column.kind == "date":
        return False
    if len(column.cells.distinct[0]) < 2:
        return _names_other_rows(column)
    if column.kind == "word" and (_names_other_rows(column) or _ends_records(sheet, column)):
        return True
    return _is_unexplained(sheet, column)


def event_choices(sheet: Sheet, columns: list[Column]) -> dict[str, str]:
    return {sheet.answer("event", c): f"The kind of event is in {described(c)}" for c in columns}


def hidden_events(sheet: Sheet) -> Sheet:
    """Every row is taken for a failure only if no other column could say otherwise."""
    if sheet.get("event", "count", "total") or sheet.options.events is None:
        return sheet
    is_listed = len(sheet.having("age", "gap")) > 1  # A row is then no one event.
    found = [column for column in sheet.free if not is_listed and may_tell_events(sheet, column)]
    if found := sorted(found, key=lambda column: len(column.cells.distinct[0]))[:MOST_CHOICES]:
        choices = event_choices(sheet, found)
        choices[sheet.answer("ignore", *found)] = f"No: {counted(len(sheet), 'failure')}"
        question = f"Does {some(column.label for column in found)} tell failures from other rows?"
        raise AmbiguousDataError(question, "columns", choices)
    for column in sheet.free:
        _beware(sheet, column, _planned_rows(column))  # A few remarks in free text.
    return sheet


def _contradicted(sheet: Sheet, column: Column, event: Column) -> Mask:
    """The failures, by the column of events, that this one calls planned work or an end."""
    if column.kind != "word" or _is_free_text(column) or "detail" in tags(column):
        return np.zeros(len(sheet), dtype=bool)

    def is_failure(text: str) -> bool:
        meaning = sheet.options.meanings.get(words.key(text)) or event_meaning(text)
        return (
            meaning == "failure"
            if meaning
            else bool(flag(text)) and not tags(event) & {"planned", "censored"}
        )

    texts, codes = event.cells.distinct
    failed = np.array([is_failure(text) for text in texts])[codes]
    texts, codes = column.cells.distinct
    meanings = np.array([event_meaning(text) or "" for text in texts])[codes]
    ends = meanings == "end"
    are_ends = not event.varies and _last_rows(sheet)[ends].all()
    return np.asarray(failed & ((meanings == "planned") | (ends & are_ends)))


def _beware(sheet: Sheet, column: Column, rows: Mask) -> None:
    if rows.any():
        example = column.cells[int(rows.argmax())][:60]
        sheet.log.add(notes.MayBePlanned(counted(int(rows.sum()), "row"), column.label, example))


def second_opinion(sheet: Sheet) -> Sheet:
    """A repair may be planned all the same, or cancelled in a remark."""
    if not (event := sheet.get("event")):
        return sheet
    for column in sheet.free:
        is_flag = column.varies and all(flag(text) is not None for text in column.texts)
        is_rival = is_flag and tags(column) in ({"planned"}, {"failure"})
        contradicted = _contradicted(sheet, column, event)
        if not event.chosen and (is_rival or contradicted.any()):
            raise sheet.which("Which column says whether a row is a failure?", "event", [event, column])
        _beware(sheet, column, contradicted)
        if not sheet.get("state") and (
            said := [t for t in _texts(column) if event_meaning(t) == "cancelled"]
        ):
            sheet.log.add(notes.MayBeCancelled(column.label, said[0][:60]))
    return sheet
