"""What a header says about its column."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from . import dates, numbers, units, words
from .caching import cached_by_text

TIME_TAGS = frozenset({"time", "life", "unit"})
# Tags that make a row of words the header of life data, where they stand over numbers or dates.
LIFE_TAGS = TIME_TAGS | {"lower", "upper", "start", "end", "failed", "running", "inspection", "date", "meter"}

_LEGEND = re.compile(r"[(\[][^)\]]*[=:][^)\]]*[)\]]|\S{1,3}\s*=.*", re.DOTALL)
_CONDITION = re.compile(r"(?:\s(?:at|under|bei|à|to)\s|@)(.*)", re.IGNORECASE)
_SINCE_LAST = re.compile(
    r"(?i)\w\W+(since|seit|depuis|desde)\b.*\b(last|prev|prior|letzt|vor|derni|pr[eé]c|[uú]ltim|anterior)"
)
_LOGARITHM = re.compile(
    r"(?i)(?:(?<![a-z])|(?-i:(?<=[a-z])(?=L)))(?:logari[a-zé]*|(?:log|lg|ln)(?:[_ ]?(?:10|1p|2)|e)?"
    r"(?:(?![a-z])|(?-i:(?=[A-Z][a-z]))|(?=2?[nty][fri]?(?![a-z])|time|life|ttf|cyc|hour|day|surv|rupt|temp|vid)))"
    r"|[对對対][数數]|логарифм\w*|\bлог\b|로그|λογ[αά]ρ\w*|logarytm\w*"
)


class Head(NamedTuple):
    tags: frozenset[str]
    unit: str | None
    unknown: tuple[str, ...]
    """The words that are in no list."""


@cached_by_text
def head(header: str) -> Head:
    text = _LEGEND.sub(" ", header[:300])
    unit = units.unit_in(text)
    condition = _CONDITION.search(text)
    # "Life at 80% load" is a life, whatever follows "at".
    if condition and re.search(r"\d|load|stress|volt|temp", condition[1], re.IGNORECASE):
        front = head(text[: condition.start()])
        if front.tags & (TIME_TAGS | {"failed"}):
            return Head(front.tags | ({"unit"} if unit else set()), unit, front.unknown)
    tags, unknown = _tags_and_unknown_words(text, unit)
    if "suspension" in words.tokens(text) and (unknown or tags & {"life", "group", "id"}):
        tags.discard("running")  # That of a car.
    return Head(frozenset(_corrected(tags, text)), unit, tuple(unknown))


def _tags_and_unknown_words(text: str, unit: str | None) -> tuple[set[str], list[str]]:
    tags: set[str] = {"unit"} if unit else set()
    unknown: list[str] = []
    outside = units.without_brackets(text)
    for part in (outside, *units.bracketed(text)):
        in_brackets = part != outside
        if in_brackets and unit and units.unit_in(f"({part})"):
            continue
        in_degrees = in_brackets and re.fullmatch(r"[°º] ?[CF]", part)  # Not censored, nor failed.
        for phrase, found in words.lexicon("header").scan(_known_parts(words.tokens(part))):
            if in_brackets and tags - {"unit"}:
                found &= {"other", "status", "date", "cumulative", "failed", "running", "inspection"}
            tags |= {"stress"} if in_degrees else found
            unknown += [] if found or in_brackets or units.unit_named(phrase[0]) else phrase
    return tags, unknown


def _known_parts(tokens: tuple[str, ...]) -> tuple[str, ...]:
    """With "toollife" and "nfailures" taken apart, and "tempos" made singular."""
    if tokens[-2:-1] == ("in",) and len(tokens) > 2 and units.unit_named(tokens[-1]):
        tokens = (*tokens[:-2], tokens[-1])  # "Time in hours" is no time of coming in.
    return tuple(part for word in tokens for part in _parts_of(word))


def _parts_of(word: str) -> tuple[str, ...]:
    if len(word) < 6 or _is_known(word) or words.lexicon("header").is_in_a_phrase(word):
        return (word,)
    if word.endswith("s") and _is_known(word[:-1]):
        return (word[:-1],)
    # Shorter parts would find an age in "leakage".
    cuts = [*range(4, len(word) - 3), *([1] if word[0] == "n" else [])]
    return next(((word[:n], word[n:]) for n in cuts if _is_known(word[:n]) and _is_known(word[n:])), (word,))


def _is_known(word: str) -> bool:
    return bool(words.lexicon("header").tags(word) or units.unit_named(word))


def _corrected(tags: set[str], text: str) -> set[str]:
    if text.strip(" ?").casefold() == "censuré":  # Without its accent, the French for "censoring".
        return {"running"}
    if text.strip().casefold() == "à":
        return {"upper"}
    if "failed" in tags and not tags & TIME_TAGS and _SINCE_LAST.search(text):  # A count, and no bound.
        return {"failed", "inspection"}
    if re.search(r"\w\s*/\s*(day|week|month|year|h|hr|s|min|tag|jour)\b", text, re.IGNORECASE):
        is_unit = re.match(r"[^/]*\s/\s*(h|hr|s|min)$|t\s*/", text, re.IGNORECASE) or tags & {"time", "life"}
        tags |= set() if is_unit else {"per"}
    return _negated(tags) if _is_negated(tags, text) else tags - {"filler"}


def _is_negated(tags: set[str], text: str) -> bool:
    if "running" in tags and "failed" not in tags and words.status_meaning(text) == "running":
        return False  # The negation is part of a known phrase, as in "Not failed".
    negations = set(words.tokens(text)) - {"no", "non", "before", "zero", "un"}
    opens_with_non = re.match(r"\W*non\b", text, re.IGNORECASE)
    return bool(opens_with_non) or any(map(words.is_negation, negations))


def _negated(tags: set[str]) -> set[str]:
    turned = {"failed": "running", "running": "failed"}
    return {turned.get(tag, tag) for tag in tags - {"filler"}}


@cached_by_text
def is_value(cell: str) -> bool:
    if re.match(r"2 ?N_?f\b", cell):  # Reversals to failure.
        return False
    return numbers.written(cell) is not None or dates.is_date(cell)


def shape(label: str) -> str:
    """The same for the labels of one series: "P-01" and "P-12"."""
    return re.sub(r"\d+", "0", label.casefold())


def under_logarithm(header: str) -> str | None:
    """What the header says its numbers are the logarithms of: "Nf" of "log10_Nf". Else None."""
    rest, found = _LOGARITHM.subn(" ", unicodedata.normalize("NFKC", header[:300]))
    return re.sub(r"[\W_]+", " ", rest).strip() if found else None
