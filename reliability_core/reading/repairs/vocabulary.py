"""Looks headers, order types and titles up in this folder's vocabulary.toml."""

from __future__ import annotations

import re

from reliability_core.reading.cells import units, words
from reliability_core.reading.cells.caching import cached_by_text
from reliability_core.reading.other_kinds.vocabulary import lexicon_of

_AFTER_INITIALS = re.compile(r"(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")  # As in "PMType" and "WOStatus".


def lexicon(section: str) -> words.Lexicon:
    return lexicon_of(__package__, section)


@cached_by_text
def header_tags(header: str) -> frozenset[str]:
    """With "unknown" if a word outside brackets is in no list."""
    outside = _AFTER_INITIALS.sub(" ", units.without_brackets(header))
    found = {tag for text in units.bracketed(header) for tag in lexicon("header").tags(text)}
    found &= {"age", "gap", "derived"}
    for phrase, tags in lexicon("header").scan(words.tokens(outside)):
        found |= tags if tags or phrase[0].isdecimal() else {"unknown"}
    return frozenset(found)


@cached_by_text
def event_meaning(text: str) -> str | None:
    """What an order type says, or None unless that is beyond doubt."""
    tags = lexicon("event").tags(text)
    if "?" in text or "negation" in tags or len(words.tokens(text)) > 4:
        return None
    return "cancelled" if "cancelled" in tags else tags.pop() if len(tags) == 1 else None


def is_live(state: str) -> bool:
    """Whether an order in this state stands."""
    return bool(lexicon("state").tags(state)) and not lexicon("event").tags(state) & {"cancelled", "negation"}


def flag(text: str) -> bool | None:
    """What 1, 0, yes or no says. F and S are no "false" and "sí": they are states too."""
    if words.key(text) in ("f", "s"):
        return None
    if words.key(text) == "1" or words.is_word(text, "yes"):
        return True
    return False if words.key(text) == "0" or words.is_word(text, "no") else None
