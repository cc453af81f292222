"""The cycles at which a staircase stopped: given, stated in a title, or shown by the runouts."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from reliability_core.life.formatting import counted
from reliability_core.reading.cells import numbers

from . import notes
from .specimens import Specimens

_POWERS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_CYCLES = r"\s*(?:load )?(?:cycles?|lastspiel\w*|schwingspiel\w*|zyklen|lw|ciclos)\b"
_FACTOR = r"(?<![\d.,])(\d+(?:[.,]\d{1,2})?)"
_STATED = (
    re.compile(rf"(?i){_FACTOR}\s*(?:million(?:en|s)?|mio\.?|m)(){_CYCLES}"),
    re.compile(
        rf"(?i)(?:{_FACTOR}\s*[x×*·]\s*|(?<![\d.,]))10(?:\^|\*\*|(?=[⁰¹⁴-⁹]))([\d⁰¹⁴-⁹]{{1,2}}){_CYCLES}"
    ),
    re.compile(rf"(?i){_FACTOR}e\+?(\d{{1,2}}){_CYCLES}"),
)
_IN_FULL = re.compile(rf"(?i)(?<![\d.,])(\d{{1,3}}(?:[ ,.']\d{{3}})+|\d{{4,12}}){_CYCLES}")
CLOSE = 0.99


def with_runout(specimens: Specimens) -> tuple[Specimens, float | None]:
    """The strength is that at this life, so a specimen that broke after it is a runout."""
    sheet, cycles = specimens.sheet, specimens.cycles
    given, unit = sheet.body.options.runouts, specimens.unit or "cycles"
    stated = _stated([sheet.body.grid.name, *sheet.titles]) if unit == "cycles" else None
    runout = given if given and given < np.inf else stated or _shown(specimens)
    if runout is None:
        sheet.log.add(*[notes.NoOneRunout()] * _a_failure_outlasts_a_runout(specimens))
        return specimens, None
    by = "as given" if runout == given else "as a title says" if runout == stated else "as the runouts show"
    words = f"{runout:,.10g} {unit}"
    sheet.log.add(notes.RunoutAt(words, by))
    if cycles is None:
        return specimens, runout
    if (early := ~specimens.failed & (cycles < CLOSE * runout)).any():
        sheet.log.add(notes.StoppedEarly(counted(int(early.sum()), "specimen"), words))
    if (late := specimens.failed & (cycles >= runout) & ((cycles > runout) | (runout == given))).any():
        sheet.log.add(notes.BrokeLate(counted(int(late.sum()), "specimen")))
    return replace(specimens, failed=specimens.failed & ~late), runout


def _stated(lines: list[str]) -> float | None:
    found = {float(re.sub(r"\D", "", match)) for line in lines for match in _IN_FULL.findall(line)}
    for factor, power in (match for line in lines for pattern in _STATED for match in pattern.findall(line)):
        found.add(
            numbers.plain_number(factor.replace(",", ".") or "1") * 10 ** int(power.translate(_POWERS) or 6)
        )
    return found.pop() if len(found) == 1 and min(found) > 0 else None


def _shown(specimens: Specimens) -> float | None:
    """The shortest runout. None if a failure outlasted it."""
    if specimens.cycles is None:
        return None
    cycles, failed = specimens.cycles, specimens.failed
    survived = cycles[~failed & (cycles > 0)]
    if not len(survived) or _a_failure_outlasts_a_runout(specimens):
        return None
    return planned(float(survived.min()))


def _a_failure_outlasts_a_runout(specimens: Specimens) -> bool:
    if (cycles := specimens.cycles) is None:
        return False
    shortest = cycles[~specimens.failed & (cycles > 0)].min(initial=np.inf)
    return bool((cycles[specimens.failed] > shortest).any())


def planned(reached: float) -> float:
    """Less the few cycles that a rig takes to stop."""
    rounded = float(f"{reached:.2g}")
    return rounded if CLOSE * reached <= rounded <= reached else reached
