"""What a header says of a cyclic load: its amplitude, range, maximum, minimum, mean or ratio."""

from __future__ import annotations

import re

from . import units, words
from .caching import cached_by_text

SIZES = ("amplitude", "range", "maximum", "unstated")
"""The measures that an S-N curve can be drawn against, the most usual first."""

_SYMBOL = re.compile(
    r"(?P<delta>[Δ∆]|[dD]elta|d(?=[Sσ]))?[\s_]*(?:(?P<stress>[σεϵτS]|(?i:sigma|sig|epsilon|eps|tau))|[FP])"
    r"[\s_,]*(?P<index>(?i:a|amp|alt|r|max|o|min|u|m|mean))?"
)
_BY_INDEX = {
    **dict.fromkeys(("a", "amp", "alt"), "amplitude"),
    **dict.fromkeys(("max", "o"), "maximum"),
    **dict.fromkeys(("m", "mean"), "mean"),
    "min": "minimum",
    "r": "range",
    "": "unstated",
}
_NOT_MECHANICAL = ("°C", "°F", "K", "V", "kV", "kV/mm", "rpm")


@cached_by_text
def measure_of(header: str) -> str | None:
    """One of SIZES, "minimum", "mean" or "ratio". None for what is no mechanical load."""
    tags = words.lexicon("load").tags(header)
    if "other" in tags or units.stress_unit_in(header) in _NOT_MECHANICAL or units.unit_in(header):
        return None
    tags |= {"force"} if {"N", "Nm", "kNm"} & set(units.bracketed(header)) else set()
    if _is_ratio(header, tags):
        return "ratio"
    if symbol := _symbol(header):
        index = (symbol["index"] or "").lower()
        is_named = symbol["stress"] or symbol["delta"] or index or "force" in tags  # A bare F is a failure.
        return None if not is_named else "range" if symbol["delta"] else _BY_INDEX.get(index)
    is_pressure = "pressure" in words.tokens(header) and tags & {"amplitude", "range"}
    if not (tags & {"stress", "force"} or is_pressure or words.key(_name(header)) == "amplitude"):
        return None
    return next((m for m in ("amplitude", "range", "mean", "minimum", "maximum") if m in tags), "unstated")


def is_force(header: str) -> bool:
    """As against a stress or a strain."""
    symbol = _symbol(header)
    return not (symbol["stress"] if symbol else "stress" in words.lexicon("load").tags(header))


def states_ratio(text: str) -> bool:
    """As "R = −1" does."""
    return bool(re.search(r"\bR\s*=\s*[-−–+]?\d", text))


def _is_ratio(header: str, tags: set[str]) -> bool:
    rest = set(words.tokens(_name(header))) - {"r", "ratio"}
    is_of_load = tags & {"stress", "force"} or not rest or (len(rest) == 1 and "ratio" not in header.lower())
    return _name(header) in ("R", "r") or bool("ratio" in tags and is_of_load)


def _name(header: str) -> str:
    return re.sub(r"(?i)[\s_/,]+(in\s+)?([mg]pa|ksi|kn|n/mm[2²])$", "", units.without_brackets(header))


def _symbol(header: str) -> re.Match[str] | None:
    """Such as σa, ΔS and Fmax, alone or after a name: "Stress Sa"."""
    name = _name(header)
    first, _, last = name.partition(" ")
    is_after_name = words.lexicon("load").tags(first) in ({"stress"}, {"force"}) and last
    return _SYMBOL.fullmatch(name) or (_SYMBOL.fullmatch(last) if is_after_name else None)
