"""Units of time and of stress, as headers and cells write them."""

from __future__ import annotations

import re

from .caching import cached_by_text
from .words import lexicon, tokens

# Only units on one scale convert: a month has no fixed number of hours, nor a cycle.
_SCALES: tuple[dict[str, float], ...] = (
    {"milliseconds": 0.001, "seconds": 1, "minutes": 60, "hours": 3600, "days": 86400, "weeks": 604800},
    {"months": 1, "quarters": 3, "years": 12},
    {"km": 1, "miles": 1.609344},
)
_MULTIPLES = {"": 1, "hundreds": 100, "thousands": 1000, "millions": 10**6}
_PREFIXES = {"kilo": "thousands", "k": "thousands", "mega": "millions", "m": "millions"}
# Outside brackets these are more often something else: "F/S", "Min", "Std dev".
_UNSURE = {"s", "d", "j", "min", "std", "mo", "mi", "ms", "period"}
STRESS_UNITS = ("°C", "°F", "K", "kV", "V", "kV/mm", "MPa", "kPa", "psi", "ksi", "bar", "kN", "rpm")
# Elsewhere, "rev" is a revision.
_SCALED_REV = re.compile(r"(?i)(millions?|mio|mill|10\^?[6⁶]|1e6)[\s._]*(?:of )?rev(?![a-z])")
_PER_LENGTH = re.compile(r"(?i)(?<![a-z])(k?)v[\s_/-]*(?:per[\s_-]*)?([cm]m)(?![a-z])")
_BRACKETS = re.compile(r"[(\[（【]([^)\]）】]{0,300}+)[)\]）】]")


def bracketed(text: str) -> list[str]:
    return [inner.strip() for inner in _BRACKETS.findall(text)]


def without_brackets(text: str) -> str:
    return _BRACKETS.sub(" ", text).strip()


@cached_by_text
def unit_named(text: str) -> str | None:
    """The unit of time, if the text is one and nothing else."""
    words = tokens(text)
    if len(words) == 2 and words[0] in ("k", "m"):
        words = ("".join(words),)
    return _unit_of_word(words[0]) if len(words) == 1 and not re.search("[°%]", text) else None


def unit_in(header: str) -> str | None:
    """The unit of time that a header or a title gives, such as "hours" or "thousands of cycles"."""
    header = _SCALED_REV.sub(r"\1 revs", header)
    unit = next(filter(None, map(_unit_of_word, _possible_units(header))), None)
    multiples = lexicon("multiple").tags(header)
    if unit and len(multiples) == 1 and " of " not in unit and _is_scaled(header):
        return f"{multiples.pop()} of {unit}"
    return unit


def _possible_units(header: str) -> list[str]:
    """The words that may name a unit, the likeliest first."""
    inside = [word for inner in bracketed(header) if not re.search("[/=:]", inner) for word in tokens(inner)]
    outside = tokens(without_brackets(header))
    sure = [word for word in outside if word not in _UNSURE]
    after_a_time = outside[-1:] if lexicon("header").tags(" ".join(outside[:-1])) & {"time", "life"} else ()
    if outside[-2:] in (("or", "s"), ("f", "s")):
        after_a_time = ()
    if "miles de" in " ".join(tokens(header)):  # Spanish for thousands.
        inside, sure = ([word for word in words if word != "miles"] for words in (inside, sure))
    return [*inside, *sure, *after_a_time]


def _is_scaled(header: str) -> bool:
    """ "Cycles x 1000" is; "Hours at 1000 rpm" and "Hours (1000 h test)" are not."""
    if not re.search(r"\d", header):
        return True
    scale = r"[x×*]\s*1|\bin 1|10\s*(\^|\*\*|[²³⁶])|1e[36]|0'?s\b|['’(\[]000|[(\[]1[,. ]?000\s*\w*[)\]]"
    return bool(re.search(scale, header, re.IGNORECASE))


def _unit_of_word(word: str) -> str | None:
    found = lexicon("unit").tags(word)
    if found:
        return min(found)
    counted = re.fullmatch(r"(?:n|nb|no|nr|num)(.{4,})", word)  # "Ncycles".
    if counted and (found := lexicon("unit").tags(counted[1])):
        return min(found)
    for prefix, multiple in _PREFIXES.items():
        found = lexicon("unit").tags(word.removeprefix(prefix)) & {
            "cycles",
            "revolutions",
            "hours",
            "operations",
        }
        if found and word.startswith(prefix) and (prefix != "m" or "hours" not in found):
            return f"{multiple} of {min(found)}"
    return None


def factor(unit: str, to: str) -> float | None:
    """What turns a time in one unit into the other, or None if nothing does."""
    (multiple, _, base), (to_multiple, _, to_base) = unit.rpartition(" of "), to.rpartition(" of ")
    ratio = _MULTIPLES.get(multiple, 1) / _MULTIPLES.get(to_multiple, 1)
    if base == to_base:
        return ratio
    return next((ratio * s[base] / s[to_base] for s in _SCALES if base in s and to_base in s), None)


def stress_unit_in(text: str) -> str | None:
    """ "°C" from "Temp (deg C)", "kV" from "voltage_kV", and otherwise what stands in brackets."""
    if field := _PER_LENGTH.search(text):
        return f"{field[1].lower()}V/{field[2].lower()}"
    inner = next(iter(bracketed(text)), "")
    found = lexicon("stress_unit").tags(inner or text)
    if len(found) == 1 and "/" not in inner:
        return found.pop()
    return inner or None


def stress_level(text: str) -> tuple[float, str] | None:
    """The one stress that a name holds: "85 °C", "Oven at 125C", "30 kV"."""
    found = [
        (float(number.replace(",", ".").replace("−", "-")), unit)
        for number, name in re.findall(
            r"((?<!\w)[-−]?\d+(?:[.,]\d{1,2})?)\s*((?:[°º]|deg\w*)?\s*[A-Za-z℃℉]+)", text
        )
        for unit in lexicon("stress_unit").tags(name)
    ]
    return found[0] if len(found) == 1 else None
