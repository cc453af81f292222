"""What a header says: a time, a stress, a quantity with its unit, or one specimen of a series."""

from __future__ import annotations

import re
import string
from collections.abc import Sequence
from typing import NamedTuple

from reliability_core.reading.cells import dates, numbers, units, words
from reliability_core.reading.cells.caching import cached_by_text
from reliability_core.reading.cells.headers import head
from reliability_core.reading.other_kinds.vocabulary import lexicon_of
from reliability_core.reading.tables.columns import Column
from reliability_core.reading.tables.header_rows import _PHYSICAL_UNIT

MEASURED = frozenset({"measure", "breaking", "change", "kept", "value"})
SUMMARY = frozenset({"mean", "spread", "low", "high", "fitted"})
# No unit of stress, so that "85 V" stays a header.
CELL_UNIT = r"%|[µμumnc]m|in|mils?|m?Ah|lm|[mk]?Ω|[Oo]hms?|m?g|dB|[µμunp]F"
UNIT = rf"{CELL_UNIT}|[kMG]?Pa|[pk]si|k?N|[mk]?[VW]|[mµμu]A|Wh|inch(?:es)?|pct|percent"
_UNIT_AT_END = re.compile(rf"(?:\s+in\s+|\s*[/,_]\s*|\s+)({UNIT})$|\s*(%)$")
_DIGITS = r"\d+(?:[.,' ]\d{3}(?!\d))*(?:[.,]\d+)?(?:[eE]\+?\d+)?"
_NUMBER_THEN_UNIT = re.compile(rf"(?<![\d.,])({_DIGITS})\s*(k\b|k(?=[ _]))?[ _-]*([^\W\d_]+)\.?")
_UNIT_THEN_NUMBER = re.compile(rf"(?<![^\W_])([^\W\d_]+)[ _.=:]*({_DIGITS})(?!\w)")
_BARE = re.compile(rf"(?i)(?:(?:t|x|time)[ _.=]*)?({_DIGITS})")


class HeaderTime(NamedTuple):
    digits: str
    unit: str | None
    rest: str
    """The header without its time."""
    times: int = 1


@cached_by_text
def tags_of(text: str) -> frozenset[str]:
    """Of the words outside brackets, with "unknown" for one in no list."""
    found: set[str] = set()
    for phrase, known in lexicon_of(__package__, "header").scan(words.tokens(split_unit(text)[0])):
        found |= known if known or phrase[0].isdecimal() else {"unknown"}
    return frozenset(found - {"filler"})


def tags(column: Column) -> frozenset[str]:
    return tags_of(column.header)


def note_tags(text: str) -> set[str]:
    return lexicon_of(__package__, "note").tags(text)


def split_unit(text: str) -> tuple[str, str | None]:
    """ "Wear" and "mm" from "Wear (mm)", "wear_mm" or "Wear in mm"."""
    if inner := units.bracketed(text):
        return " ".join(units.without_brackets(text).split()), inner[-1] or None
    if text.startswith("%"):
        return text[1:].strip(), "%"
    found = _UNIT_AT_END.search(text)
    if not found or not found.start():
        return text, None
    unit = found[1] or found[2]
    return text[: found.start()], "%" if unit in ("pct", "percent") else unit


@cached_by_text
def time_in(header: str) -> HeaderTime | None:
    """Of "500 h", "Wear after 500 h", "Day 7", "t=500" and "500"."""
    header = header[:200]
    if dates.is_date(header):
        return None
    for found in _NUMBER_THEN_UNIT.finditer(header):
        if unit := units.unit_named(found[3]):
            return HeaderTime(found[1], unit, _without(header, found), 1000 if found[2] else 1)
    for found in _UNIT_THEN_NUMBER.finditer(header):
        # S1 and D1 are specimens.
        if (unit := units.unit_named(found[1])) and (len(found[1]) > 2 or found[1] in ("h", "wk", "hr")):
            return HeaderTime(found[2], unit, _without(header, found))
    name, unit = split_unit(header)
    if bare := _BARE.fullmatch(name):
        of_time = units.unit_named(unit or "")
        return HeaderTime(bare[1], of_time, f"({unit})" if unit and not of_time else "")
    return None


def _without(text: str, found: re.Match[str]) -> str:
    rest = re.sub(r"(?i)(\b(at|after|nach)|\bt ?=|@)[\s_]*$", "", text[: found.start()]) + text[found.end() :]
    return re.sub(r"[(\[]\s*[)\]]", "", rest).strip(" _-,")


def is_in_other_unit(header: str) -> bool:
    """As is "T-min (mm)", which is no time in minutes."""
    return any(re.fullmatch(UNIT, inner) for inner in units.bracketed(header))


def names_time(header: str) -> bool:
    return bool(head(header).unit) and not is_in_other_unit(header) and words.key(header) != "t min"


def is_unaged(text: str) -> bool:
    return "initial" in tags_of(text)


def level_in(text: str) -> tuple[float, str] | None:
    """The stress that a name holds. "2C" is a battery's rate, or a label, and no temperature."""
    level = units.stress_level(text.replace("_", " "))
    is_label = level and level[1] == "°C" and 0 < level[0] < 20 and not re.search("(?i)[°º℃]|deg", text)
    return None if is_label or (re.fullmatch(r"\d+[A-Za-z]", text) and level and level[0] < 10) else level


def says_stress(text: str) -> bool:
    found = tags_of(text)
    return ("stress" in head(text).tags or "condition" in found) and not found & {
        *MEASURED - {"value"},
        "limit",
    }


def is_number(text: str) -> bool:
    return numbers.written(text) is not None or bool(re.fullmatch(rf"(?i)[-+]?[\d.,]+ ?(?:{UNIT})", text))


def holds_numbers(column: Column) -> bool:
    if column.kind != "word":
        return column.kind == "number" and not column.is_classes  # As are the names 1-1 and 1-2.
    return 2 * sum(map(is_number, column.texts)) > len(column.texts)


def holds_units(column: Column) -> bool:
    """As a column headed "Unit" may, with "mm" in it. Lone letters are as often names."""
    texts = column.texts if column.kind == "word" else []
    are_units = all(_PHYSICAL_UNIT.fullmatch(text) or text in ("V", "A", "N") for text in texts)
    return are_units and any(len(text) > 1 or text == "%" for text in texts)


def names_specimens(columns: Sequence[Column]) -> bool:
    return all(tags_of(column.title) & {"specimen", "replicate"} for column in columns)


def reading_in(header: str) -> tuple[str, str | None] | None:
    """The digits and the unit of "12 mm" or "12"."""
    found = re.fullmatch(rf"(?i)({_DIGITS}) ?({CELL_UNIT})?", header)
    return (found[1], found[2]) if found else None


def unit_in_cells(column: Column) -> str | None:
    """That of "97.9%"."""
    found = (re.fullmatch(rf"(?i)[-+]?[\d.,]+ ?({UNIT})", text) for text in column.texts)
    return next((each[1] for each in found if each), None)


def unit_of_readings(column: Column) -> str | None:
    timed = time_in(column.header)
    stated = (split_unit(text)[1] for text in (timed.rest if timed else column.header, column.parent))
    found = (
        unit for unit in stated if unit and not level_in(unit) and not (timed and units.unit_named(unit))
    )
    return next(found, None) or unit_in_cells(column)


def families(columns: Sequence[Column]) -> list[list[Column]]:
    """Columns that differ only in a number, a time, a stress or a letter of a series measure one thing."""
    named = {column: _words(column) for column in columns}
    letters = sorted(
        {word for found in named.values() for word in found if len(word) == 1 and word.isalpha()}
    )
    series = {letter for letter, due in zip(letters, string.ascii_lowercase, strict=False) if letter == due}
    grouped: dict[tuple[object, ...], list[Column]] = {}
    for column, found in named.items():
        is_lettered = len(series) > 1 or "specimen" in tags_of(column.title)
        key = [w for w in found if not (is_lettered and len(w) == 1 and (w in series or len(series) < 2))]
        grouped.setdefault((*key, unit_of_readings(column)), []).append(column)
    return list(grouped.values())


def in_series(columns: Sequence[Column]) -> set[Column]:
    return {column for family in families(columns) if len(family) > 1 for column in family}


def _words(column: Column) -> list[str]:
    timed = time_in(column.header)
    parts = column.parent, timed.rest if timed else "" if dates.is_date(column.header) else column.header
    text = " ".join(split_unit(part)[0] for part in parts)
    text = re.sub(r"\d\s*(?:[°º]|deg\w*)\s*[CF]\b", " ", text)
    known = lexicon_of(__package__, "header").scan(words.tokens(text))
    kept = (phrase for phrase, found in known if not found & {"initial", "filler"})
    return [word for phrase in kept for word in phrase if not word.isdecimal()]
