"""Looks text up in vocabulary.toml."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import Any, Literal

from .caching import cached_by_text

Meaning = Literal["failed", "running", "left", "interval"]

_TOKEN = re.compile(r"[^\W\d_]+|\d+|[#%$€£✓✔✗✘☑☐✅❌∑]")
_CAMEL_CASE_BREAK = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_SPELT_UMLAUT = re.compile(r"(?<=[aou])e")
_LONGEST_PHRASE = 5
_LONGEST_TEXT = 300


@cache
def vocabulary() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))


@cached_by_text
def tokens(text: str) -> tuple[str, ...]:
    """The words and numbers, without case, accents or punctuation. "Prüfling" and "Pruefling" agree."""
    spaced = _CAMEL_CASE_BREAK.sub(" ", text[:_LONGEST_TEXT].replace("º", "°").replace("œ", "oe"))
    plain = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return tuple(_TOKEN.findall(_SPELT_UMLAUT.sub("", plain.casefold())))


def key(text: str) -> str:
    """The same for every way of typing one word or code."""
    code = re.fullmatch(r"([-+]?\d+)(?:[.,]0*)?", text.strip())
    if code:
        return code[1].lstrip("+")
    doubt = "?" if "?" in text else ""
    return " ".join(tokens(text)) + doubt if tokens(text) else text.strip()


def entries(listing: str) -> list[str]:
    return [" ".join(entry.split()) for entry in listing.split(",") if entry.strip()]


class Lexicon:
    """Finds the lists that a text's words stand in."""

    def __init__(self, lists: Mapping[str, str]) -> None:
        self._whole: dict[tuple[str, ...], set[str]] = defaultdict(set)
        self._phrases: dict[tuple[str, ...], set[str]] = defaultdict(set)
        stems: dict[str, list[str]] = defaultdict(list)
        for tag, listing in lists.items():
            for entry in entries(listing):
                words = tokens(entry)
                if "*" in entry and words:
                    stems[tag].append("^" * (entry[0] != "*") + words[0] + "$" * (entry[-1] != "*"))
                else:
                    (self._whole if entry[0] == "=" else self._phrases)[words].add(tag)
        self._words = {word for phrase in (*self._phrases, *self._whole) for word in phrase}
        self._stems = {tag: re.compile("|".join(patterns)) for tag, patterns in stems.items()}

    def scan(self, words: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], set[str]]]:
        """Each phrase in turn, longest first, with its tags. An unknown word has none."""
        if words and words in self._whole:
            yield words, set(self._whole[words])
            return
        start = 0
        while start < len(words):
            sizes = range(min(_LONGEST_PHRASE, len(words) - start), 1, -1)
            size = next((n for n in sizes if words[start : start + n] in self._phrases), 1)
            phrase = words[start : start + size]
            stemmed = (tag for tag, stem in self._stems.items() if stem.search(phrase[0]))
            yield phrase, set(self._phrases.get(phrase) or stemmed)
            start += size

    def is_in_a_phrase(self, word: str) -> bool:
        return word in self._words

    def tags(self, text: str) -> set[str]:
        return {tag for _, tags in self.scan(tokens(text)) for tag in tags}


@cache
def lexicon(section: str, language: str | None = None) -> Lexicon:
    def listing(entry: str | dict[str, str]) -> str:
        if isinstance(entry, str):
            return entry
        return entry.get(language, "") if language else ",".join(entry.values())

    return Lexicon({tag: listing(entry) for tag, entry in vocabulary()[section].items()})


@cache
def _cell_words(name: str, as_typed: bool) -> frozenset[str]:
    words = entries(",".join(vocabulary()["cell"][name].values()))
    return frozenset(words if as_typed else map(key, words))


def is_word(text: str, name: str) -> bool:
    """Whether the whole text stands in the list cell.<name>."""
    return key(text) in _cell_words(name, False)


def is_nothing(text: str) -> bool:
    return not text or text.casefold() in _cell_words("nothing", True)


def is_infinity(text: str) -> bool:
    return text.casefold() in _cell_words("infinity", True)


def opens_with(text: str, name: str) -> bool:
    """Whether the text's first words stand in the list cell.<name>."""
    return name in next(lexicon("cell").scan(tokens(text)), ((), set()))[1]


def is_foreign(header: str) -> bool:
    """Whether a header has a word that is known, but not from English."""
    english = lexicon("header", "en")
    phrases = lexicon("header", "other").scan(tokens(header))
    return any(tags and len(words[0]) > 3 and not english.tags(" ".join(words)) for words, tags in phrases)


@cached_by_text
def status_meaning(text: str) -> Meaning | None:
    """What a status cell says, or None unless that is beyond doubt."""
    if "?" in text:
        return None
    meanings: set[Meaning | None] = set()
    negated = has_unknown_word = False
    for words, tags in _status_phrases(text):
        if "doubt" in tags:
            return None
        if tags & {"left", "interval", "failed", "damage", "sound", "running"}:
            meanings.add(_phrase_meaning(tags, negated))
        elif "not" in tags:
            if "failed" in meanings:  # "Failure not confirmed".
                return None
            negated = True
        elif not tags and not words[0].isdigit():
            has_unknown_word = True
    if negated and _ends_in_negation(text):
        return None
    return _one_meaning(meanings, has_unknown_word)


def _status_phrases(text: str) -> list[tuple[tuple[str, ...], set[str]]]:
    """With "leak free" and "0 failures" turned into "no leak" and "no failures"."""
    phrases = list(lexicon("status").scan(tokens(text)))
    for n, ((first, before), (_, after)) in enumerate(pairwise(phrases.copy())):
        if before & {"failed", "damage"} and "free" in after:
            phrases[n : n + 2] = [(("no",), {"not"}), (first, before)]
        elif first == ("0",) and after & {"failed", "damage"} and re.match(r"\W*0 +\w", text):
            phrases[n] = ("no",), {"not"}
    return phrases


def _phrase_meaning(tags: set[str], negated: bool) -> Meaning | None:
    if tags & {"left", "interval"}:
        return "left" if "left" in tags else "interval"
    if tags & {"failed", "damage"}:
        return "running" if negated else "failed"
    if "sound" in tags:
        return "failed" if negated else "running"
    return None if negated else "running"


def _one_meaning(meanings: set[Meaning | None], has_unknown_word: bool) -> Meaning | None:
    if meanings == {"running"} and has_unknown_word:  # "Running rough" is not "running".
        return None
    if meanings - {"failed"} in ({"left"}, {"interval"}):
        meanings = meanings - {"failed"}
    return next(iter(meanings)) if len(meanings) == 1 else None


def _ends_in_negation(text: str) -> bool:
    """ "Failed: no" and "läuft nicht" turn round what came before them."""
    meaningful = [tags for _, tags in _status_phrases(text) if "filler" not in tags]
    return "not" in meaningful[-1] and "not" not in meaningful[0]


def status_tags(text: str) -> set[str]:
    return {tag for _, tags in _status_phrases(text) for tag in tags}


def is_negation(word: str) -> bool:
    """Before another word. Alone in a cell, "kein" says that there was no failure."""
    return "not" in next(lexicon("status").scan((word, "")))[1]


def mentions_survival(text: str) -> bool:
    """Whether free text says anywhere that something had not failed."""
    tags = status_tags(text)
    return bool(tags & {"running", "sound", "stopped"} or ("not" in tags and tags & {"failed", "damage"}))


def folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().removesuffix(".")
