"""One cell as a date, or as a period of the calendar."""

from __future__ import annotations

import datetime as dt
import math
import re
import unicodedata
from functools import cache
from typing import Literal, NamedTuple

from . import units, words
from .caching import cached_by_text

Order = Literal["day-first", "month-first"]
ORDERS: tuple[Order, Order] = ("day-first", "month-first")

_TIME_OF_DAY = re.compile(
    r"(?:[T, ]+)(\d{1,2}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m\.?)?\s*"
    r"(?:Z|UTC|GMT|Uhr|([-+])(\d\d):?(\d\d))?$",
    re.IGNORECASE,
)
_NUMERIC = re.compile(r"(\d{1,4})([-/.]) ?(\d{1,2})\2 ?(\d{1,4})\.?|(\d{4})(年)(\d{1,2})月(\d{1,2})日")
_WEEKDAY = re.compile(r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b", re.IGNORECASE)
_FILLERS = {"st", "nd", "rd", "th", "of", "de", "del", "er"}
_IN_TEXT = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}(?:[T ]\d\d?:\d\d(?::\d\d)?)?"
    r"|\d{1,2}(?:st|nd|rd|th|er|\.)?[- ](?:de |of )?[^\W\d]{3,10}\.?[-, ]+(?:de )?\d{4}"
    r"|[^\W\d]{3,10}\.? \d{1,2}(?:st|nd|rd|th)?,? \d{4}"
)
# Day 0 of spreadsheets, so that a date saved as its serial number reads the same.
_EPOCH = dt.datetime(1899, 12, 30)


class Period(NamedTuple):
    number: int
    """Periods that follow each other have numbers that do."""
    unit: str
    has_year: bool = True


@cache
def _months() -> dict[str, int]:
    listings = words.vocabulary()["calendar"]["months"]
    return {words.key(name): n for n, names in enumerate(listings, 1) for name in words.entries(names)}


@cached_by_text
def to_days(cell: str, order: Order) -> float | None:
    """The date as a spreadsheet's serial number. None if it is no date in this order."""
    if not 6 <= len(cell) <= 50:
        return None
    text = unicodedata.normalize("NFKC", cell)
    clock = _TIME_OF_DAY.search(text)
    parts = _year_month_day(text[: clock.start()] if clock else text, order)
    if parts is None:
        return None
    try:
        day = dt.datetime(_full_year(parts[0]), parts[1], parts[2])
    except (ValueError, OverflowError):
        return None
    return (day - _EPOCH).days + (_share_of_day(clock) if clock else 0) if 1900 <= day.year < 2200 else None


def serial_days(number: float) -> float:
    """The number if it is a spreadsheet's for a day from 1954 to 2119, and otherwise NaN."""
    return number if 20_000 < number < 80_000 else math.nan


def is_date(cell: str) -> bool:
    return any(to_days(cell, order) is not None for order in ORDERS)


def in_words(days: float) -> str:
    day = _EPOCH + dt.timedelta(days=days)
    return f"{day.day} {day:%B %Y}"


def iso(days: float) -> str:
    return f"{_EPOCH + dt.timedelta(days=days):%Y-%m-%d}"


def date_in(text: str) -> tuple[str, str] | None:
    """The last date within a sentence, and the words before it."""
    found = [match for match in _IN_TEXT.finditer(text[:300]) if is_date(match[0])]
    if not found:
        return None
    return found[-1][0], text[found[-2].end() if len(found) > 1 else 0 : found[-1].start()]


def order_named(header: str) -> Order | None:
    """The order that a header such as "Installed (dd/mm/yyyy)" states."""
    if re.search(r"\b(dd?|tt|jj)[-/.]mm?\b", header, re.IGNORECASE) and not re.search("(?i)y[-/.]", header):
        return "day-first"
    return "month-first" if re.search(r"\bmm?[-/.]dd?[-/.]y", header, re.IGNORECASE) else None


def _full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 69 else 1900)


def _year_month_day(text: str, order: Order) -> tuple[int, int, int] | None:
    if match := _NUMERIC.fullmatch(text.strip()):
        first, _, second, third = (part for part in match.groups() if part)
        if len(first) == 4:
            return int(first), int(second), int(third)
        if len(third) not in (2, 4) or len(first) > 2:
            return None
        day, month = (first, second) if order == "day-first" else (second, first)
        return int(third), int(month), int(day)
    return _with_month_name(text)


def _with_month_name(text: str) -> tuple[int, int, int] | None:
    parts = [word for word in words.tokens(_WEEKDAY.sub("", text)) if word not in _FILLERS]
    digits = [part for part in parts if part.isdecimal()]
    named = [_months()[part] for part in parts if part in _months()]
    if len(parts) != 3 or len(named) != 1 or len(digits) != 2:
        return None
    year, day = digits if len(digits[0]) == 4 else digits[::-1]
    return int(year), named[0], int(day)


def share_of_day(time_of_day: str) -> float:
    """0 for no text, and NaN for text that is no time of day."""
    clock = _TIME_OF_DAY.fullmatch(" " + time_of_day)
    return _share_of_day(clock) if clock else math.nan if time_of_day else 0


def _share_of_day(clock: re.Match[str]) -> float:
    hour, minute, second, half, sign, zone_hours, zone_minutes = clock.groups()
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    minutes = 60 * hours + int(minute) + float((second or "0").replace(",", ".")) / 60
    if sign:
        minutes -= int(sign + "1") * (60 * int(zone_hours) + int(zone_minutes))
    return minutes / 1440


def to_period(cell: str) -> Period | None:
    """ "Jan 2024", "2024-01", "Jan-24", "Q1 2024", "2024-W05", "March", "Month 3" or "3"."""
    parts = words.tokens(cell.removesuffix(".0"))
    digits = [part for part in parts if part.isdecimal() and len(part) < 7]
    names = [part for part in parts if not part.isdecimal()]
    if not 0 < len(parts) <= 4 or len(digits) + len(names) != len(parts) or len(digits) > 2:
        return None
    if len(names) == 1 and names[0] in _months() and len(digits) < 2:
        year = _full_year(int(digits[0])) if digits else 0
        return Period(12 * year + _months()[names[0]] - 1, "months", bool(digits))
    return _numbered_period(digits, names)


def _numbered_period(digits: list[str], names: list[str]) -> Period | None:
    letters = {"q": "quarters", "w": "weeks", "kw": "weeks", "cw": "weeks", "m": "months", "p": "periods"}
    letters |= {"t": "quarters"} if len(digits) == 2 and 4 in map(len, digits) else {}  # As in "T1 2024".
    unit = next(filter(None, (letters.get(name) or units.unit_named(name) for name in names)), None)
    if names and not unit:
        return None
    if len(digits) == 1:
        return Period(int(digits[0]), unit or ("years" if 1950 < int(digits[0]) < 2200 else "periods"), False)
    return _period_of_year(digits, unit or "months") if len(digits) == 2 else None


def _period_of_year(digits: list[str], unit: str) -> Period | None:
    year, number = map(int, digits if len(digits[0]) == 4 else digits[::-1])
    year = _full_year(year)
    in_year = {"months": 12, "quarters": 4, "weeks": 53}.get(unit, 0)
    if not (1 <= number <= in_year and 1900 <= year < 2200):
        return None
    if unit == "weeks":
        return Period(dt.date.fromisocalendar(year, 1, 1).toordinal() // 7 + number, unit)
    return Period(in_year * year + number - 1, unit)


def periods_of_days(days: list[float], step: float) -> list[Period]:
    """Dates as the days, weeks, months, quarters or years that they fall in, by their usual step."""
    dates = [_EPOCH + dt.timedelta(days=day) for day in days]
    if step < 27:
        size = 7 if step >= 6 else 1
        return [Period(round((day - days[0]) / size), "weeks" if size == 7 else "days") for day in days]
    size, unit = (1, "months") if step < 80 else (3, "quarters") if step < 300 else (12, "years")
    return [Period((12 * date.year + date.month - 1) // size, unit) for date in dates]
