"""A list of numbers in one field: `0, 1, 2`, `0,5; 1,5`, `1,200 1,300`, or cells from a spreadsheet."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from reliability_core.errors import DataError
from reliability_core.life.formatting import counted

from . import numbers
from .numbers import Decimal

Numbers = tuple[float, ...]

# A spreadsheet sets off thousands with a space that does not break.
_FIXED_SPACE = re.compile(r"(?<=\d)[\xa0\u202f\u2009](?=\d{3}(?!\d))")
_SPACED = r"(?<![\d.,])[1-9]\d{0,2}(?: \d{3})+(?!\d)"
# "50 100 150" is a list. These are as likely to be thousands: "1 300 950", "12 500 13 500".
_SPACED_THOUSANDS = re.compile(r"(?<![\d.,])[1-9] \d{3}(?!\d)|^(?:[1-9]\d \d{3}(?: |$))+$")
_BETWEEN_NUMBERS = r",(?!\d{3}(?!\d))"
_MOST_QUOTED = 60


def number_list(text: str, *, whole: bool = False, noun: str = "value") -> list[float]:
    """Text that could be two different lists is a DataError, which says how to write each.

    `whole` says that the numbers are counts, so that a comma is no decimal mark.
    """
    text = _FIXED_SPACE.sub("", text).strip().strip("[]()").replace("−", "-")
    cells = _spreadsheet_cells(text)
    items = cells or _items(text)
    by_commas = not cells and (bool(re.search(r",\s", text)) or any(map(_is_list, items)))
    has_decimal_commas = not by_commas and "," in map(numbers.decimal_shown, items)
    # In "12,500, 13,500" the commas with no space after them are all alike.
    all_grouped = len(items) > 1 and all(map(_is_grouped, items))
    found: list[float] = []
    for item in items:
        ends_a_list = ";" not in text and bool(re.match(r"\d{3},\d{3}", item))  # "500 600 700,800"
        may_part = not (cells or all_grouped) and (len(items) == 1 or by_commas or ends_a_list)
        readings = _readings(item, whole, may_part, has_decimal_commas)
        readings = [reading for reading in readings if len(reading) == 1 or not cells]
        if not readings:
            kind = "a whole number" if whole else "a number"
            raise DataError(f"Each {noun} must be {kind}, not “{item[:_MOST_QUOTED]}”.")
        if len(readings) > 1:
            raise _ambiguous(item, readings)
        found += readings[0]
    return found


def list_text(values: Iterable[float]) -> str:
    """As `number_list` reads it back."""
    return ", ".join(f"{value:.15g}" for value in values)


def _spreadsheet_cells(text: str) -> list[str]:
    """Empty unless tabs or lines part the text into single numbers."""
    cells = [cell.strip() for cell in re.split(r"\t|\r?\n", text)]
    if len(cells) > 1 and "" in cells:
        raise DataError(f"Cell {cells.index('') + 1} of those pasted is empty. Give it a number.")
    are_numbers = len(cells) > 1 and not any(math.isnan(numbers.plain_number(cell)) for cell in cells)
    return [cell.replace(" ", "") for cell in cells if are_numbers]


def _items(text: str) -> list[str]:
    """What stands between separators. A comma with no space after it is left for later."""
    parts = [" ".join(part.split()) for part in re.split(r"[;\t\n]|,\s", text)]
    for part in parts:
        # Who writes 1000 does not write 1 100.
        may_group = _SPACED_THOUSANDS.search(part) and not re.search(r"(?<![.,\d])\d{4}", part)
        if (
            may_group
            or re.search(r"\d 0\d\d(?!\d)", part)
            or (len(parts) > 1 and re.fullmatch(_SPACED, part))
        ):
            _refuse_spaces(part)
    words = (word.strip(",") for part in parts for word in re.sub(" ?/ ?", "/", part).split())
    return [word for word in words if word]


def _refuse_spaces(part: str) -> None:
    joined = re.sub(_SPACED, lambda number: number[0].replace(" ", ""), part)
    if joined == part:
        return
    one, other = (f"“{text.replace(' ', ', ')}”" for text in (joined, part))
    ways = f"thousands with no space, as in {one}" if re.search(r" 0\d", part) else f"{one} or {other}"
    raise DataError(
        f"In “{part[:_MOST_QUOTED]}”, a space could set off thousands or part two numbers. Write {ways}."
    )


def _readings(item: str, whole: bool, may_part: bool, has_decimal_commas: bool) -> list[Numbers]:
    """`may_part` is whether a comma may part two numbers where it could also be within one."""
    if "," not in item:
        could_group = numbers.decimal_shown(item) == "either" and (whole or has_decimal_commas)
        return _valid([_each([item], "."), _each([item], ",") if could_group else ()], whole)
    grouped, decimal = _each(re.split(_BETWEEN_NUMBERS, item), "."), _each([item], ",")
    parted = () if re.search(r",0\d", item) else _each(item.split(","), ".")
    if _is_grouped(item):
        is_plain = item.count(",") == 1 and (not may_part or re.match(r"-?\d,", item))
        rival = decimal if has_decimal_commas and not whole else ()
        return _valid([grouped, rival, () if is_plain else parted], whole)
    if whole:
        return _valid([grouped, parted], whole) or _valid([decimal], whole)
    if _valid([decimal], whole) and not may_part:
        return [decimal]
    return _valid([decimal, grouped, parted], whole)


def _is_grouped(item: str) -> bool:
    return "," in item and not math.isnan(_number(item, "."))


def _is_list(item: str) -> bool:
    return "," in item and not _is_grouped(item) and math.isnan(_number(item, ","))


def _each(words: list[str], decimal: Decimal) -> Numbers:
    return tuple(math.nan if re.match(r"0\d", w) and len(words) > 1 else _number(w, decimal) for w in words)


def _number(word: str, decimal: Decimal) -> float:
    top, slash, bottom = word.removeprefix("+").partition("/")
    return numbers.to_number(top, decimal) / (
        (numbers.to_number(bottom, decimal) or math.nan) if slash else 1
    )


def _valid(readings: list[Numbers], whole: bool) -> list[Numbers]:
    def fits(value: float) -> bool:
        return value.is_integer() if whole else math.isfinite(value)

    return list(dict.fromkeys(reading for reading in readings if reading and all(map(fits, reading))))


def _ambiguous(item: str, readings: list[Numbers]) -> DataError:
    sizes = {len(reading) for reading in readings}
    ways = [
        f"“{_unmistakable(reading)}”" + (f" for {counted(len(reading), 'number')}" if len(sizes) > 1 else "")
        for reading in readings
    ]
    return DataError(f"“{item[:_MOST_QUOTED]}” can be read in more than one way. Write {', or '.join(ways)}.")


def _unmistakable(reading: Numbers) -> str:
    return ", ".join(unlike_thousands(list_text([value])) for value in reading)


def unlike_thousands(text: str) -> str:
    """1.125 as 1.1250, and 1.125e-05 as 1.1250e-05."""
    digits, e, exponent = text.partition("e")
    return digits + "0" * (numbers.decimal_shown(text) == "either") + e + exponent
