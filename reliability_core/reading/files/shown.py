"""A stored number as text that means what the spreadsheet shows, with every digit kept."""

from __future__ import annotations

import datetime as dt
import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from reliability_core.reading.cells import dates, numbers, units, words
from reliability_core.reading.cells.caching import cached_by_text

from .number_formats import Format, Section

# Day 0 from March 1900 on. Excel counts a 29 February 1900, so before it the count starts a day later.
EPOCH_1900, EPOCH_1904 = dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1)
_FALSE_LEAP_DAY = 60
_LAST_DAY = 2_957_000
_LONGEST_DURATION = 1e9
_MULTIPLE = re.compile(
    r"\s*(?:([kK]\b|thousands?|Tsd\.?|[x×]\s*10\^?[3³])"
    r"|M\b|Mio\.?|millions?|[x×]\s*10\^?[6⁶])"
)
_FIRST_WORD = re.compile(r"\s*[^\W\d]+\.?")


class Shown(NamedTuple):
    text: str
    native: bool = False
    """Whether the text holds a number as it was stored, with a decimal point."""
    remark: str = ""
    """The rest of a sentence that begins with the cell's address."""
    uncertain: bool = False
    """Whether the text is only the likeliest of its meanings."""


def digits_of(value: float) -> str:
    return repr(value).removesuffix(".0")


def duration_text(days: float) -> str:
    minutes, seconds = divmod(round(abs(days) * 86400, 6), 60)
    hours, minutes = divmod(int(minutes), 60)
    return f"{'-' * (days < 0)}{hours}:{minutes:02}:" + f"{seconds:09.6f}".rstrip("0").removesuffix(".")


def serial_of(moment: dt.datetime, epoch: dt.datetime) -> float:
    days = (moment - epoch) / dt.timedelta(days=1)
    return days - 1 if epoch == EPOCH_1900 and 1 <= days <= _FALSE_LEAP_DAY + 1 - 1e-9 else days


def shown_number(value: float, code: Format, epoch: dt.datetime, scale_is_named: Callable[[], bool]) -> Shown:
    """`scale_is_named`: whether the header says "%" or "thousands", and so speaks of the figure shown."""
    section = code.section(value)
    if not math.isfinite(value):
        return Shown(digits_of(value), True)
    if value < 0 and section != code.section(1) and says_outcome(section):
        value = -value  # Some type a suspension as a negative number, and show it as "120+".
    if section.kind == "number":
        return _number(value, section, scale_is_named())
    if section.kind == "words":
        return _words(value, section, code)
    if section.kind == "date" or (section.kind != "elapsed" and not math.isnan(dates.serial_days(value))):
        return _date(value, epoch)
    if section.kind == "day":
        return _number(value, section, False)
    return _duration(value, section) if abs(value) < _LONGEST_DURATION else Shown(digits_of(value), True)


def shown_text(text: str, code: Format) -> Shown:
    """A number that was typed as text takes the marks of the format's section for text."""
    if code.for_text and numbers.written(text):
        marked = code.for_text.before + text + code.for_text.after
        if numbers.written(marked):
            return Shown(marked, remark=_as_shown(text, marked))
    return Shown(text)


@lru_cache(maxsize=512)
def says_outcome(section: Section) -> bool:
    """Whether the section marks a number as a suspension, or with any other status."""
    if section.kind == "words":
        return bool(words.status_meaning(section.before))
    said = numbers.written(f"{section.before}1{section.after}")
    return bool(said and (said.form in ("more", "less") or said.mark not in ("", "( )", "leading +")))


def _as_shown(held: str, text: str) -> str:
    return f"holds {held} but is formatted to show {text}, and was read as shown"


def _as_held(held: str, text: str) -> str:
    return f"is formatted to show {text} but holds {held}, which was read"


@lru_cache(maxsize=4096)
def _date(value: float, epoch: dt.datetime) -> Shown:
    if not 0 <= value < _LAST_DAY:
        return Shown(digits_of(value), True)
    days = value + (epoch == EPOCH_1900 and 1 <= value < _FALSE_LEAP_DAY)
    return Shown(str(epoch + dt.timedelta(seconds=round(days * 86400))).removesuffix(" 00:00:00"))


def _duration(days: float, section: Section) -> Shown:
    text = duration_text(days)
    if says_outcome(section):
        marked = section.before + text + section.after
        if (said := numbers.written(marked)) and said.form == "more":
            return Shown(marked, remark=_as_shown(text, marked))
        return Shown(text, remark=f"holds {text} but is formatted to show {marked}", uncertain=True)
    if section.kind == "clock" and days >= section.wraps_at:
        return Shown(text, remark="holds a longer time than its format can show, and was read in full")
    return Shown(text)


def _words(value: float, section: Section, code: Format) -> Shown:
    digits, text = digits_of(value), section.before
    if value == 0 and not re.search(r"\w", text):  # Accountants show zero as a dash, or not at all.
        return Shown(digits, True)
    shows_digits = any(s.kind != "words" and (s.comparison, s.limit) != ("<", 0) for s in code.sections)
    is_code = section.comparison == "=" or value == 0 or not shows_digits
    if says_outcome(section) and not is_code:  # "Runout" in place of the longest times.
        return Shown(f"{digits} {text}", True, _as_shown(digits, text))
    is_flag = words.is_word(text, "yes") or words.is_word(text, "no")
    if text and (says_outcome(section) or is_flag):
        return Shown(text)
    if value in (numbers.to_number(text, "."), numbers.to_number(text, ",")):
        return Shown(digits, True)
    said = numbers.written(text)
    if (said and said.form != "plain") or words.is_infinity(text):
        return Shown(text, remark=_as_shown(digits, text))
    return Shown(digits, True, f"holds {digits} but is formatted to show {text or 'nothing'}", bool(text))


def _number(value: float, section: Section, scale_is_named: bool) -> Shown:
    held, remark = digits_of(value), ""
    after, factor, is_seen = _scaling(section, scale_is_named)
    digits = held if factor == 1 else digits_of(float(f"{value * factor:.15g}"))
    if not is_seen:
        figure = f"{value * section.scale:.15g}{section.after}"
        remark = _as_held(held, figure) if factor == 1 else _as_shown(held, figure)
    keeps, changes_digits = _affixes(section.before, after)
    if changes_digits or ":" in section.inside:
        return Shown(digits, True, f"holds {held} but is formatted to show another number", True)
    if not keeps or (value < 0 and section.before):
        return Shown(digits, True, remark)
    text = section.before + digits + after
    return Shown(text, True, remark if units.unit_named(after) else _as_shown(digits, text))


@lru_cache(maxsize=512)
def _scaling(section: Section, scale_is_named: bool) -> tuple[str, float, bool]:
    """What is left after the digits, what to multiply the value by, and whether that needs no remark."""
    after, scale = section.after, section.scale
    multiple = _MULTIPLE.match(after)
    if multiple and (scale < 1 or after.strip() != "K"):  # Alone, that is kelvin.
        factor = scale if scale_is_named else scale * (1e3 if multiple[1] else 1e6)
        factor = 1 if math.isclose(factor, 1) else factor
        return after[multiple.end() :], factor, scale_is_named or factor == 1
    if scale == 1:
        return after, 1, True
    if scale > 1:
        return after.replace("%", ""), scale if scale_is_named else 1, True
    word = _FIRST_WORD.match(after)
    if scale_is_named or (word and units.unit_named(word[0])):
        return after, scale, True
    return after, 1, False


@cached_by_text
def _affixes(before: str, after: str) -> tuple[bool, bool]:
    """Whether these add a unit or a status to a number, and whether they make it another number."""
    if re.search(r"[1-9][.,]?$", before) or re.match(r"[ ,.']?\d+\b|\s*[eE][-+]?\d|\s*[x×]\s*10", after):
        return False, True
    said = numbers.written(f"{before}1{after}")
    if not (before or after) or said is None or said.digits != ("1",) or said.times != 1:
        return False, False
    return said.mark != "leading +" and not units.stress_level("1" + after), False
