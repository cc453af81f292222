"""What each word or code of a status column means, as far as the file says."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from reliability_core.reading.cells import numbers, words
from reliability_core.reading.cells.headers import head
from reliability_core.reading.log.notes import A_DATE
from reliability_core.reading.options import OTHER_WORDS
from reliability_core.reading.tables.columns import Column

from .assignment import Roles

Meanings = dict[str, str | None]

MOST_WORDS = 2_000
MOST_CODES = 6
SURVIVAL = re.compile(
    r"(?i)suspen|censor|zensi|censur|still (run|work|in |op)|surviv|not fail|unfailed|run-?out"
)
_OPPOSITE = {"failed": "running", "running": "failed"}
_CODE = r"(-?\d|[A-Za-z]{1,2}|[*†]+|blank|empty)"


def is_blank(text: str) -> bool:
    return words.is_nothing(text) and text != "*" and not words.status_meaning(text)


def is_flag(column: Column) -> bool:
    return all(words.is_word(text, "yes") or words.is_word(text, "no") for text in column.texts)


def meanings_of(
    roles: Roles, column: Column, texts: list[str], answers: Mapping[str, str], marks: bool = False
) -> Meanings:
    """By the words themselves, then by the file's legend, then by the user's answers."""
    found = _from_marks(texts) if marks else _from_cells(column, roles[column], texts)
    names_censoring = re.search("(?i)cens|zens", column.header) and "failed" not in column.tags
    if names_censoring or {"complete", "censored"} == set(map(words.key, texts)):
        found |= {text: "failed" for text in texts if words.is_word(text, "uncensored")}
    legend = _legend(roles.note_lines, column)
    found |= _stated(texts, legend)
    found |= _other_code(found, legend)
    found |= _other_code(found, answers) | _stated(texts, answers)
    return {text: meaning or answers.get(OTHER_WORDS) for text, meaning in found.items()}


def _key(text: str) -> str:
    return "" if is_blank(text) else words.key(text)


def _stated(texts: list[str], source: Mapping[str, str]) -> Meanings:
    return {text: source[_key(text)] for text in texts if _key(text) in source}


def _other_code(found: Meanings, source: Mapping[str, str]) -> Meanings:
    """With two codes, the meaning of one gives that of the other."""
    keys = set(map(_key, found))
    stated = {source[key] for key in keys if key in source}
    if len(keys) != 2 or len(stated) != 1 or not all(map(is_code, found)):
        return {}
    other = _OPPOSITE.get(stated.pop())
    return {text: meaning or other for text, meaning in found.items() if _key(text) not in source}


def _from_marks(texts: list[str]) -> Meanings:
    return {text: "failed" if text == A_DATE else words.status_meaning(text) for text in texts}


def _from_cells(column: Column, role: str, texts: list[str]) -> Meanings:
    return _from_modes(column, texts) if role == "mode" else _from_flags(column, texts) or _from_words(texts)


def is_code(text: str) -> bool:
    return not np.isnan(numbers.plain_number(text)) or words.is_word(text, "yes") or words.is_word(text, "no")


def _from_words(texts: list[str]) -> Meanings:
    found: Meanings = {text: words.status_meaning(text) for text in texts}
    found |= _from_letters(texts)
    stopped = [text for text, meaning in found.items() if not meaning and _says_stopped(text)]
    others = {found[text] for text in texts if text not in stopped}
    if others - {"left", "interval"} == {"failed"} and len(set(map(words.key, stopped))) == 1:
        found |= dict.fromkeys(stopped, "running")
    return found


def _from_letters(texts: list[str]) -> Meanings:
    """Letters whose meaning depends on those beside them."""
    keys, found = set(map(words.key, texts)), Meanings()
    if {"t", "f"} <= keys or {"s", "n"} <= keys or {"v", "f"} <= keys:  # True and false, sí and no.
        found |= {text: None for text in texts if len(text) == 1}
    if {"l", "r"} <= keys or {"i", "r"} <= keys:
        sides = {"l": "left", "i": "interval", "r": "running"}
        found |= {text: sides[words.key(text)] for text in texts if words.key(text) in sides}
    return found


def _says_stopped(text: str) -> bool:
    phrases = [tags for _, tags in words.lexicon("status").scan(words.tokens(text))]
    return (
        "?" not in text and {"stopped"} in phrases and all(tags & {"stopped", "filler"} for tags in phrases)
    )


def _from_flags(column: Column, texts: list[str]) -> Meanings | None:
    """Yes and no, under a header that says what yes is."""
    said = [text for text in texts if not is_blank(text)]
    yes, no = _yes_and_no(said)
    state = _state_of_yes(column, by_word=not any(text[0].isdigit() for text in said))
    yes += [text for text in said if text == ">" and state == "running"]
    if not state or (not no and _are_two_marks(yes)):
        return None
    blanks = Meanings.fromkeys(filter(is_blank, texts), _OPPOSITE[state])
    found: Meanings = {text: words.status_meaning(text) for text in texts}
    if blanks and len(set(map(words.key, said))) == 1 and found[said[0]] == state:
        return found | dict.fromkeys(said, state) | blanks
    if not (yes or no) or _are_other_codes(said):
        return None
    return found | dict.fromkeys(yes, state) | (dict.fromkeys(no, _OPPOSITE[state]) or blanks)


def _are_two_marks(yes: list[str]) -> bool:
    """X and O can each mean yes, but not side by side."""
    return len({words.key(text) for text in yes if len(text) == 1}) > 1


def _yes_and_no(texts: list[str]) -> tuple[list[str], list[str]]:
    yes = [text for text in texts if words.is_word(text, "yes") or text in ("+", "*")]
    no = [text for text in texts if words.is_word(text, "no")]
    if any(words.is_word(text, "tick") for text in texts):
        no += [text for text in texts if words.is_word(text, "cross")]
    return yes, no


def _are_other_codes(texts: list[str]) -> bool:
    """Beside a 2, a 1 need not be yes. Nor are S and F sí and false."""
    letters = set(map(words.key, texts))
    above_one = any(text.isdecimal() and int(text[:9]) > 1 for text in texts)
    return above_one or bool(letters & {"s", "f"} and letters <= {"s", "f", "c"})


def _state_of_yes(column: Column, by_word: bool) -> str | None:
    if words.key(column.header) in ("delta", "δ"):  # The event indicator of survival analysis.
        return "failed"
    found = head(column.header)
    states = [state for state in ("failed", "running") if state in column.tags]
    says_yes = re.search(r"(?i)\b1\s*[=:]\s*(yes|true|ja|oui|s[ií])\b", column.header)
    if re.search(r"(?i)\b0\s*[=:]\s*(yes|true|ja|oui|s[ií])\b|^\W*no (?!of)\w+[^s]$", column.header):
        return None
    if not states and re.match(r"(?i)cens|zens", column.header) and (by_word or says_yes):
        return "running"
    strange = [word for word in found.unknown if not word.isdigit() and not words.is_negation(word)]
    mixed = re.search(r"(?i)\bcensor(ing)?\b", column.header) and "failed" in states
    return states[0] if len(states) == 1 and not strange and not mixed else None


def _from_modes(column: Column, texts: list[str]) -> Meanings:
    """Any mode is a failure. A reason for removal need not be one."""
    found = _from_words(texts)
    if "reason" not in column.tags or "failed" in column.tags:
        found |= {text: "failed" for text in texts if found[text] is None and not _may_be_no_mode(text)}
    keys = {text: words.key(text) for text in texts}
    named: Meanings = {"left": "failed", "right": "failed"}
    if {key for key in keys.values() if len(key) == 1 and key.isalpha()} - {"f", "s", "c"}:
        named |= {"c": "failed" if "b" in keys.values() else None, "s": None}  # Modes A, B and C.
    return found | {text: named[key] for text, key in keys.items() if key in named}


def _may_be_no_mode(text: str) -> bool:
    return is_blank(text) or words.key(text) == "0" or words.mentions_survival(text)


def _legend(notes: list[str], column: Column) -> dict[str, str]:
    """Codes that the header or a note explains: "1 = failed", "running: 0", "* still running"."""
    legend: dict[str, str] = {}
    for line in [*notes, f"{column.parent} {column.header}"]:
        for part in re.split(r"[,;/()\[\]\n]|\s(?=(?:-?\d|[A-Z])\s*=)", line):
            link = (
                r"(?:\s*[=:]\s*|\s+(?:-|–|if|for|means|denotes|indicates|implies|specifies)\s+|(?<=[*†])\s*)"
            )
            forward = re.search(rf"(?<![\w.])['\"]?{_CODE}['\"]?{link}(\D{{2,}})$", part.strip())
            backward = re.search(r"(\D{3,}?)\s*=\s*([01])$", part.strip())
            if forward and (meaning := words.status_meaning(forward[2])):
                legend["" if forward[1] in ("blank", "empty") else words.key(forward[1])] = meaning
            elif backward and column.header in line and (meaning := words.status_meaning(backward[1])):
                legend[backward[2]] = meaning
    return legend
