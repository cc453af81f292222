"""Conditional formatting that strikes a cell through, or marks its number with a status."""

from __future__ import annotations

import math
from typing import NamedTuple

from reliability_core.reading.cells import numbers
from reliability_core.reading.cells.grid import place_of

from .archive import Attributes
from .number_formats import COMPARISONS
from .sheet import SheetBuilder
from .shown import says_outcome
from .xlsx_styles import Style

_OPERATORS = {
    "lessThan": "<",
    "lessThanOrEqual": "<=",
    "equal": "=",
    "notEqual": "<>",
    "greaterThanOrEqual": ">=",
    "greaterThan": ">",
}


class Rule(NamedTuple):
    attributes: Attributes
    formulas: list[str]


def apply_rule(builder: SheetBuilder, rule: Rule, style: Style, ranges: str) -> None:
    """Only a comparison with a number is worked out. Under any other rule, the user is told to look."""
    if not style.font.struck and not any(map(says_outcome, style.code.sections)):
        return
    effect = "struck through" if style.font.struck else "marked with a status"
    compare = COMPARISONS.get(_OPERATORS.get(rule.attributes.get("operator", ""), ""))
    limit = numbers.plain_number(rule.formulas[0]) if rule.formulas else math.nan
    builder.spend(len(ranges), "the conditional formats")
    for cells in ranges.split():
        if not (corners := [place for place in map(place_of, cells.split(":")) if place]):
            continue
        for row, column, text in builder.filled(corners[0], corners[-1]):
            if not compare or math.isnan(limit):
                builder.remark(row, column, f"may be {effect} by conditional formatting, which was not read")
            elif not math.isnan(value := numbers.plain_number(text)) and compare(value, limit):
                builder.doubt(row, column, f"is {effect} by conditional formatting")
