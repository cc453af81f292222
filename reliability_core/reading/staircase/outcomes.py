"""Which specimens failed: by the words, a legend or an answer, or else by the steps that follow them."""

from __future__ import annotations

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import words
from reliability_core.reading.layouts.values.status_question import status_question
from reliability_core.reading.log.notes import StatusMeaning
from reliability_core.reading.options import BLANK, NO_STATUS, pairs_text, status_key
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.roles.status_words import MOST_WORDS, Meanings, meanings_of
from reliability_core.reading.tables.columns import Column

from . import notes
from .specimens import follows_the_rule


def outcomes(sheet: Sheet, column: Column, texts: list[str], stress: Floats, where: str) -> NDArray[np.str_]:
    """For each specimen in order, "failed", "running" or "skip". `where` names the cells in a sentence."""
    totals = Counter(texts)
    if len(totals) > MOST_WORDS:
        raise DataError(f"There are too many different words in {where} for it to hold the outcomes.")
    answers = {status_key(word): meaning for word, meaning in (sheet.body.options.status or {}).items()}
    meanings = meanings_of(sheet.shared, column, list(totals), answers)
    if not all(meanings.values()):
        meanings = _by_the_steps(sheet, meanings, texts, stress) or meanings
    if not all(meanings.values()):
        asked = status_question(sheet.shared, column, meanings, totals)
        choices = {answer: effect for answer, effect in asked.choices.items() if answer != NO_STATUS}
        raise AmbiguousDataError(asked.question.replace(column.label, where), "status", choices)
    meanings |= {text: "failed" for text, meaning in meanings.items() if meaning in ("left", "interval")}
    found = np.array([meanings[text] for text in texts], dtype=str)
    if not answers:
        _check_against_the_steps(meanings, found, stress, where)
    sheet.log.add(*(StatusMeaning(where, t or BLANK, m, totals[t]) for t, m in meanings.items() if m))
    return found


def _by_the_steps(sheet: Sheet, meanings: Meanings, texts: list[str], stress: Floats) -> Meanings | None:
    keys = np.array([words.key(text) for text in texts])
    for key in set(keys.tolist()) if len(set(keys.tolist())) == 2 else ():
        found: Meanings = {text: "failed" if words.key(text) == key else "running" for text in meanings}
        agrees = all(meaning in (None, found[text]) for text, meaning in meanings.items())
        if agrees and follows_the_rule(stress, keys == key):
            sheet.log.add(notes.CodesByTheSteps(texts[int(np.argmax(keys == key))] or BLANK))
            return found
    return None


def _check_against_the_steps(meanings: Meanings, found: NDArray[np.str_], stress: Floats, where: str) -> None:
    if not follows_the_rule(stress, found == "running"):
        return
    given = {text or BLANK: meaning for text, meaning in meanings.items() if meaning}
    turned = {text: "running" if meaning == "failed" else "failed" for text, meaning in given.items()}
    choices = {
        pairs_text(turned): "The other way round, as the steps show",
        pairs_text(given): "As written: the list may run from the last specimen to the first",
    }
    raise AmbiguousDataError(
        f"By {where}, the stress goes up after each failure and down after each runout, which is the reverse "
        "of a staircase. How should the outcomes be read?",
        "status",
        choices,
    )
