"""The reading that counts as a failure, where a column or a note states it."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from reliability_core.life.formatting import typed
from reliability_core.life.readings import Direction
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import numbers, units
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.phrases import some

from . import notes
from .cells import Found
from .headers import UNIT, note_tags, tags_of, unit_of_readings
from .sheet import Sheet

_CLAUSE = re.compile(r"[.,;]\s+(?=[^\W\d])|\n")
_NUMBER = re.compile(
    rf"(?<![\w.,])([-+±]?)(\d+(?:[.,]\d+)*(?:[eE][-+]?\d+)?) ?(?:({UNIT})(?!\w)|([°º]?[^\W\d]+))?"
)
_FAILS = re.compile(r"(?i)\bfail(s|ed|ure)?\b *(:|=|at\b|when\b|if\b|is\b|below\b|above\b|level\b)")
_LUMEN = re.compile(r"\bL([5-9]0)\b")


class Stated(NamedTuple):
    value: float
    words: str
    """Those around it, which may say on which side a specimen fails."""
    where: str
    fault: str = ""


def threshold_of(
    sheet: Sheet, found: Found, times: Floats, quantity: str, unit: str | None
) -> tuple[float | None, Direction | None]:
    """A wrong threshold gives a wrong life, so one that is in any doubt is left for the user to type."""
    start = float(np.median(found.value[times <= np.quantile(times, 0.1)]))
    stated = _in_column(sheet, found, unit) or [
        each
        for line in sheet.titles
        for clause in _CLAUSE.split(line)
        if (each := _in_note(clause, quantity, unit, start))
    ]
    if not stated:
        return None, None
    value, words, where, fault = next((each for each in stated if not each.fault), stated[0])
    direction: Direction = "falling" if value < start else "rising"
    said = tags_of(words) | {side for mark, side in (("<", "low"), (">", "high")) if mark in words}
    if len({each.value for each in stated if not each.fault}) > 1:
        where, fault = some(each.where for each in stated), "they differ"
    elif not fault and value == start:
        fault = "the readings begin at it"
    elif (
        not fault
        and not {"<", ">"} & set(words)
        and said & {"low", "high"} == {"high" if value < start else "low"}
    ):
        fault = "the readings are beyond it from the start"
    if fault:
        sheet.log.add(notes.ThresholdNotTaken(where, fault))
        return None, None
    sheet.log.add(
        notes.Threshold(
            "falls" if value < start else "rises",
            f"{typed(value)} {unit or ''}".strip().replace(" %", "%"),
            where,
        )
    )
    return value, direction


def _in_column(sheet: Sheet, found: Found, unit: str | None) -> list[Stated]:
    if not (column := sheet.get("threshold")):
        return []
    own, used = unit_of_readings(column), found.rows(len(sheet))
    values = sheet.measures(column, "threshold", own, used)[used]
    stop_if_bad(sheet.log)
    levels = np.unique(values[~np.isnan(values)])
    fault = _other_unit(own, unit)
    if len(levels) > 1:
        fault = f"it runs from {typed(levels[0])} to {typed(levels[-1])}. Take a subset for each"
    return [Stated(float(level), column.header, column.label, fault) for level in levels[:1]]


def _other_unit(own: str | None, unit: str | None) -> str:
    is_share = own == "%" and not unit
    differs = own and unit and own.casefold() != unit.casefold() and not (own == "%" and own in unit)
    return f"it is in {own}, and the readings are not" if differs or is_share else ""


def _in_note(clause: str, quantity: str, unit: str | None, start: float) -> Stated | None:
    where, said = f"“{clause.strip()[:80]}”", tags_of(re.sub(r"[()\[\]]", " ", clause))
    lumen = _LUMEN.search(clause)
    if not (lumen or "limit" in said or _FAILS.search(clause)) or note_tags(clause) & {"other"}:
        return None
    figures = [n for n in _NUMBER.finditer(clause) if not _is_condition(n)]
    if lumen and not figures:
        scale = next((scale for scale in (100, 1) if abs(start / scale - 1) < 0.05), None)
        return Stated(
            int(lumen[1]) * (scale or 1) / 100, "", where, "" if scale else "the readings are not shares"
        )
    if not figures:
        return None
    sign, digits, own, _ = figures[0].groups()
    own = own or next((inner for inner in units.bracketed(clause) if re.fullmatch(UNIT, inner)), None)
    value = numbers.plain_number(digits) * (-1 if sign == "-" else 1)
    is_change = "change" in tags_of(quantity)
    if len({figure[2] for figure in figures}) > 1 or sign == "±":
        fault = "it has several figures"
    elif np.isnan(value) or (
        numbers.decimal_shown(digits) == "either" and not 0.1 < abs(value / (start or 1)) < 10
    ):
        fault = f"{digits} can be read in two ways"
    elif not is_change and (
        "change" in said or sign == "+" or re.search(r"(?i)\bby\b|\d ?[x×]|\btimes\b", clause)
    ):
        fault = "it is a change, and the readings are not"
    elif (
        own == "%"
        and not is_change
        and "%" in (unit or "")
        and abs(start / 100 - 1) > 0.1
        and "initial" in said
    ):
        fault = "it is a share of the first reading"
    else:
        fault = "" if own == "%" and not unit and abs(start / 100 - 1) < 0.02 else _other_unit(own, unit)
    return Stated(value, clause, where, fault)


def _is_condition(figure: re.Match[str]) -> bool:
    """As are 1000 h and 85 °C."""
    word = figure[4] or ""
    return bool(units.unit_named(word) or re.fullmatch(r"[°º].*|C|K|deg\w*", word))
