"""The start and the end that the lines around a log state."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from reliability_core.reading.cells import dates, numbers, units, words

from .sheet import Sheet
from .vocabulary import lexicon

_BETWEEN = re.compile(r"(?i)\W*(to|until|through|thru|and|bis|au|al?|até|hasta|[-–—])\W*")
_AMOUNT = re.compile(r"(?<![\w.,/-])(\d[\d.,]*\d|\d)\s*([^\W\d]*)(?![\w/-]|[.,:]\d)")


class Stated(NamedTuple):
    edge: str
    """ "start", "end", or "" for one that may be either."""
    time: float
    line: str


def stated_dates(sheet: Sheet) -> Iterator[Stated]:
    for line in sheet.titles:
        rest, found = line, list[tuple[float, str]]()
        while last := dates.date_in(rest):
            if (day := dates.to_days(last[0], sheet.date_order)) is not None:
                found.insert(0, (day, last[1]))
            rest = rest[: rest.rindex(last[0], 0, 300)]
        if len(found) == 2 and _BETWEEN.fullmatch(found[1][1]) and _is_of_the_log(found[0][1]):
            yield from (Stated("start", found[0][0], line), Stated("end", found[1][0], line))
        else:
            yield from (Stated(_edge_named(lead), day, line) for day, lead in found)


def stated_ages(sheet: Sheet, unit: str | None) -> Iterator[Stated]:
    for line in sheet.titles:
        for match in () if dates.date_in(line) else _AMOUNT.finditer(line):
            digits, word = match.groups()
            own, shown = units.unit_named(word), numbers.decimal_shown(digits)
            factor = units.factor(own, unit) if own and unit else None if word and not own else 1
            edge = _edge_named(line[: match.start()])
            if not factor or not (edge or own):
                continue
            if shown == "either":  # 1,200 may be either, so both are offered.
                yield from (Stated("", numbers.to_number(digits, mark) * factor, line) for mark in (".", ","))
            else:
                yield Stated(edge, numbers.to_number(digits, "," if shown == "," else ".") * factor, line)


def _edge_named(lead: str) -> str:
    found = lexicon("title").tags(" ".join(words.tokens(lead)[-4:])) & {"start", "end"}
    return found.pop() if len(found) == 1 and _is_of_the_log(lead) else ""


def _is_of_the_log(lead: str) -> bool:
    """ "Records until" is, and "Warranty until" is not."""
    said = lexicon("title").tags(lead)
    unknown = [phrase for phrase, tags in lexicon("title").scan(words.tokens(lead)) if not tags]
    return "other" not in said and ("record" in said or all(len(phrase[0]) < 3 for phrase in unknown))
