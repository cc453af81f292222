"""One cell as a number or a time: `1.234,5`, `1200+`, `<24`, `0-20`, `3 h`, `36:15`."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import Literal, NamedTuple

from . import units, words
from .caching import cached_by_text

Decimal = Literal[".", ","]
Form = Literal["plain", "more", "less", "range", "clock"]

NUMBER = r"(?:\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?"
_LETTERS = r"[^\W\d]+\.?"
_WITH_WORDS = re.compile(rf"([^\d]*?)\s*(-?{NUMBER})\s*([^\d]*)")
_RANGE = re.compile(
    rf"(?:[(\[\]>]|from|von|de|between)?\s*({NUMBER})\s*(?:{_LETTERS}\s*)??"
    rf"(?:-+\s*<?|\.{{2,3}}|~|;|<=?\s*[tx]\s*<=?|(?:to|bis|à|a|and)\s*(?:<|under|unter)?)"
    rf"\s*({NUMBER}|inf|∞)?\s*[)\]\[]?\s*({_LETTERS})?",
    re.IGNORECASE,
)
_PAIR = re.compile(r"[(\[]\s*([\d.]+)(?:\s*,\s*|\s+)([\d.]+|inf|∞)()\s*[)\]]", re.IGNORECASE)
_SURV_PAIR = re.compile(r"[(\[]\s*([\d.]+(?:e[-+]\d+)?)\s*,\s*([\d.]+(?:e[-+]\d+)?)\s*([+?]?)\s*\]")
_CLOCK = re.compile(
    r"(?:(\d+)\s*(?:days?|d)[, ]*|(\d+)\.)?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*h?\s*(\+)?"
)
_PART = re.compile(rf"(\d+(?:[.,]\d+)?)\s*({_LETTERS})[, ]*")
_POWER = re.compile(r"\s*[x×*·]\s*10\s*(?:\^|\*\*)\s*([-+]?\d+)")
_SUPERSCRIPTS = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'", "≥": ">", "≤": "<", "\u200b": ""})
_VALID = {
    ".": re.compile(r"-?(?:[1-9]\d{0,2}(?:(?:,\d\d)*,\d{3}|(?:[, ']\d{3})+)|\d*)(?:\.\d*)?(?:[eE][-+]?\d+)?"),
    ",": re.compile(r"-?(?:[1-9]\d{0,2}(?:[. ']\d{3})+|\d*)(?:,\d*)?(?:[eE][-+]?\d+)?"),
}
_LONGEST = 80


class Written(NamedTuple):
    """A time as it is written, before the decimal mark is known."""

    form: Form
    digits: tuple[str, ...]
    """One number, or a range's two. A clock has none."""
    unit: str | None = None
    mark: str = ""
    """What else is in the cell and may be a status: "S", "*", "(running)"."""
    hours: float = math.nan
    times: int = 1


def to_number(digits: str, decimal: Decimal) -> float:
    """NaN unless the digits are well formed with this decimal mark."""
    if not _VALID[decimal].fullmatch(digits):
        return math.nan
    bare = re.sub("[, ']" if decimal == "." else "[. ']", "", digits)
    try:
        number = float(bare.replace(",", "."))
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan


def decimal_shown(digits: str) -> Decimal | Literal["either"] | None:
    """The decimal mark that these digits prove, "either" for `1,200`, or None if they show none."""
    if "." not in digits and "," not in digits:
        return None
    point, comma = (not math.isnan(to_number(digits, mark)) for mark in (".", ","))
    return "either" if point and comma else "." if point else "," if comma else None


@cached_by_text
def written(cell: str) -> Written | None:
    """None unless the cell is a number with, at most, a unit and a mark."""
    if len(cell) > _LONGEST or not re.search(r"\d", cell):
        return None
    text = unicodedata.normalize("NFKC", _SUPERSCRIPTS.sub(r"^\g<0>", cell)).translate(_TYPOGRAPHY)
    text = re.sub(r"(?<![\d.,])10\^(\d+)", r"1e\1", _POWER.sub(r"e\1", text.strip().lstrip("'")))
    return _surv_pair(text) or _single(text) or _range(text) or _clock(text) or _compound(text)


def _surv_pair(text: str) -> Written | None:
    """The plus of "(2, 8+]" is read with its whole column. "[3,5]" may be one number in brackets."""
    pair = _SURV_PAIR.fullmatch(text)
    if not pair or (text[0] == "[" and (pair[3] == "+" or " " not in text)):
        return None
    return Written("range", (pair[1], pair[2]), mark=pair[3].strip("+"))


def _single(text: str) -> Written | None:
    match = _WITH_WORDS.fullmatch(text)
    if not match or ".." in text:
        return None
    before, digits, after = match.groups()
    if before in ("(", "[") and after in (")", "]"):
        return Written("plain", (digits,), mark="( )")
    form: Form = "plain"
    if before in (">", ">=", "=>") or words.is_word(before, "more"):
        form = "more"
    elif before in ("<", "<=", "=<") or words.is_word(before, "less"):
        form = "less"
    elif before in ("*", "+"):
        after += "*" if before == "*" else "leading +"
    elif before:
        return None
    if "+" in after and before != "+":
        form, after = "more", after.replace("+", " ", 1).strip()
    return _with_suffix(Written(form, (digits,)), after)


def _with_suffix(value: Written, suffix: str) -> Written | None:
    if suffix[:1] == "k" and not suffix[1:2].isalpha():
        value, suffix = value._replace(times=1000), suffix[1:].strip()
    first = re.match(_LETTERS, suffix)
    # A capital S is a suspension, not seconds.
    if first and first[0] != "S" and units.unit_named(first[0]):
        value, suffix = value._replace(unit=units.unit_named(first[0])), suffix[first.end() :].strip()
    if not suffix:
        return value
    if words.is_word(suffix, "more") or words.is_word(suffix, "less"):
        return value._replace(form="more" if words.is_word(suffix, "more") else "less")
    if re.match(r"[°º]|deg|c$", suffix, re.IGNORECASE):  # A temperature.
        return None
    if suffix in ("*", "**", "†", "?", "leading +") or words.status_meaning(suffix):
        return value._replace(mark=suffix.strip("()[],;- "))
    return None


def _range(text: str) -> Written | None:
    match = _PAIR.fullmatch(text) or _RANGE.fullmatch(re.sub(r"\.{2,3}", " .. ", text))
    if not match:
        return None
    low, high, name = match.groups()
    unit = units.unit_named(name) if name else None
    if name and not unit:
        return None
    if high is None or words.is_infinity(high):
        return None if text[-1].isalpha() and not (unit or high) else Written("more", (low,), unit)
    return Written("range", (low, high), unit)


def _clock(text: str) -> Written | None:
    match = _CLOCK.fullmatch(text.removeprefix(">").strip())
    if not match:
        return None
    days, dotted_days, hours, minutes, seconds, plus = match.groups()
    total = 24 * int(days or dotted_days or 0) + int(hours) + int(minutes) / 60
    total += float((seconds or "0").replace(",", ".")) / 3600
    return Written("more" if plus or text[0] == ">" else "clock", (), "hours", hours=total)


def _compound(text: str) -> Written | None:
    """ "2 d 4 h", "1h 30m", "12h30" and "PT5H30M"."""
    body = re.sub(r"^P(?=T|\d+D)(\d+D)?T?", r"\1", text.rstrip("+ "))
    body = re.sub(r"(?<=\dh)(\d\d)$", r"\1min", body)
    parts = _PART.findall(body)
    if _PART.sub("", body) or len(parts) < (1 if text[0] == "P" else 2):
        return None
    total = 0.0
    for digits, name in parts:
        unit = "minutes" if name in ("m", "M") else units.unit_named(name)
        to_hours = units.factor(unit, "hours") if unit else None
        if to_hours is None:
            return None
        total += float(digits.replace(",", ".")) * to_hours
    return Written("more" if text.endswith("+") else "clock", (), "hours", hours=total)


def plain_number(cell: str) -> float:
    """The cell's value under whichever decimal mark fits, to judge what a column holds. Otherwise NaN."""
    value = written(cell)
    if value is None or value.form != "plain" or value.unit or value.mark:
        return math.nan
    number = to_number(value.digits[0], ".")
    return to_number(value.digits[0], ",") if math.isnan(number) else number
