"""Failures that a remark, a failure mode or a column of validity calls invalid."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np

from reliability_core.reading.cells import words
from reliability_core.reading.log import Log
from reliability_core.reading.log.facts import AccountedFor
from reliability_core.reading.roles.assignment import Listing
from reliability_core.reading.roles.status_words import MOST_WORDS
from reliability_core.reading.tables.columns import Column

from .rows import Rows
from .values.states import leave_out
from .values.validity import invalid_texts, tell_of_invalid


def without_invalid(listing: Listing, log: Log, rows: Rows) -> Rows:
    """A status that says so has been read already."""
    for column in filter(_may_say_invalid, listing.having("ignore", "mode", "group")):
        likely = column.cells.filled if column.tells_validity else column.cells.matches(_sieve())
        texts = column.cells.take(np.flatnonzero(likely)).distinct[0] if likely.any() else []
        if not (said := set(invalid_texts(listing.roles, column, texts[:MOST_WORDS]))):
            continue
        texts, codes = column.cells.distinct
        invalid = np.isin(codes, [n for n, text in enumerate(texts) if text in said])[rows.at]
        invalid &= rows.failed | (listing.options.invalid != "running")
        if _is_answered(listing, said) or not invalid.any():
            continue
        positions = np.unique(rows.at[invalid])
        log.add(AccountedFor(column.index))
        tell_of_invalid(listing.roles, log, column, positions)
        if listing.options.invalid == "running":
            rows = replace(rows, upper=np.where(invalid, np.inf, rows.upper))
        else:
            leave_out(log, column, positions, f"{column.label} says")
            rows = rows.select(~invalid)
    return rows


@cache
def _sieve() -> str:
    """The end of each phrase's longest word, which has no accent: a quick first filter."""
    lists = (words.vocabulary()["validity"][tag].values() for tag in ("invalid", "misplaced"))
    phrases = [
        words.tokens(entry) for found in lists for listing in found for entry in words.entries(listing)
    ]
    return "(?i)" + "|".join(sorted({max(phrase, key=len)[-4:] for phrase in phrases}))


def _may_say_invalid(column: Column) -> bool:
    return column.chosen != "ignore" and (column.kind == "word" or column.tells_validity)


def _is_answered(listing: Listing, said: set[str]) -> bool:
    return set(map(words.key, said)) <= set(map(words.key, listing.options.status or ()))
