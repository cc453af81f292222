"""Recognises tests and records whose rows look like lives, but whose plan a plain fit would ignore."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from reliability_core.reading.cells.headers import TIME_TAGS, head, under_logarithm
from reliability_core.reading.cells.patterns import known
from reliability_core.reading.log.doubts import OtherKind
from reliability_core.reading.tables.columns import Column

from .evidence import Evidence, other_kind, says

_MARK = re.compile("[XOxo×○●]")
# Not plain "log", which is as often a logbook.
_LOGARITHM_OF = re.compile(
    r"(?i)\b(?:log[_ ]?10|ln|natural logs?|logarithms?)\W+(?:of )?(?:the )?(\w+(?: \w+)?)"
)


def staircase(evidence: Evidence) -> OtherKind | None:
    said = evidence.saying("staircase")
    sign = f"it has {said}" if said else _steps_up_and_down(evidence) or _chart_of_marks(evidence)
    if not sign:
        return None
    found = other_kind(
        "staircase",
        f"This seems to be a staircase test: {sign}. It measures the strength at one life, which the Fatigue "
        "page estimates. Each specimen's stress was set by the one before, so one fit of its lives would "
        "mean little.",
    )
    if evidence.rows is None or not evidence.rows.stress_measure:
        return found
    return replace(found, choices={"fatigue": "Read its cycles as an S-N test", **found.choices})


def _steps_up_and_down(evidence: Evidence) -> str | None:
    if not 8 <= evidence.size <= 200:
        return None
    outcomes = [evidence.codes(c) for c in evidence.columns if len(np.unique(evidence.codes(c))) == 2]
    outcomes += [(evidence.failed == 1).astype(np.intp)] if evidence.rows else []
    if evidence.times is not None and len(known(evidence.times)):
        ran_out = evidence.times >= known(evidence.times).max()
        # Failures have times of their own. Readings come back to the same few.
        if len(np.unique(evidence.times[~ran_out])) > 0.7 * np.count_nonzero(~ran_out):
            outcomes.append(ran_out.astype(np.intp))
    # With no column of cycles, the stress may have been taken for the life.
    for column in (*evidence.labels, *(c for c in evidence.having("time") if not c.is_timed)):
        steps = np.diff(evidence.numbers(column))
        if not 3 <= evidence.levels(column) <= evidence.size / 2 + 1 or not np.isfinite(steps).all():
            continue
        if np.mean(np.abs(steps) > 1.5 * np.median(np.abs(steps))) > 0.1 or column.is_row_number:
            continue
        for codes in outcomes:
            expected = np.where(codes[:-1] == codes.max(), 1, -1)
            if abs(np.mean(np.sign(steps) * expected)) >= 0.85 and 0.2 < np.mean(steps > 0) < 0.8:
                return f"{column.label} steps down after each failure and up after each survivor"
    return None


def _chart_of_marks(evidence: Evidence) -> str | None:
    marked = [c for c in evidence.columns if len(c.texts) == 1 and _MARK.fullmatch(c.texts[0])]
    return "each column has one mark, at that specimen's level" if len(marked) >= 6 else None


def claims_alone(evidence: Evidence) -> OtherKind | None:
    said = evidence.saying("claims") or (evidence.saying("sales") if evidence.size >= 10 else None)
    if not said or evidence.rows is None or evidence.has_survivors or evidence.options.truncated_above:
        return None
    if evidence.having("seen_by"):
        return None
    return other_kind(
        "claims",
        f"This seems to be a list of claims: it has {said}, and no unit that is still running. Without the "
        "units that were sold and have not failed, a fit makes life look far too short. Add those survivors.",
    )


def fatigue_limit(evidence: Evidence) -> OtherKind | None:
    rows, stresses = evidence.rows, evidence.having("stress")
    if evidence.options.runouts is not None:  # Who has named the runouts knows what test this is.
        return None
    if rows is None or not rows.stress_measure or not stresses or not says(stresses[0].title, "fatigue"):
        return None
    lowest = rows.extras["stress"] == rows.extras["stress"].min()
    runouts = rows.count[lowest].sum()
    if rows.failed[lowest].any() or runouts < 2 or not rows.failed.any():
        return None
    return OtherKind(
        f"This seems to be an S-N test that reaches the fatigue limit: all {runouts:.0f} specimens ran out "
        f"at the lowest level of {stresses[0].label}. Below that limit some never fail, which an S-N curve "
        "with a limit allows for, and one distribution does not.",
        "Its runouts were read as still running.",
        "Or is it a plain list of lives?",
        "kind",
        {"fatigue": "Read it as an S-N test", "lives": "Plain lives, with the runouts still running"},
        "fatigue",
    )


def calendar_times(evidence: Evidence) -> OtherKind | None:
    life, times = evidence.life, known(evidence.times) if evidence.times is not None else np.zeros(0)
    if life is None or life.chosen or len(times) < 3 or (times % 1).any():
        return None
    are_years = life.unit in (None, "years") and times.min() >= 1950 and times.max() <= 2050
    are_stamps = times.min() > 1e9 and times.max() < min(2e9, 1.3 * times.min())
    if not (are_years or are_stamps):
        return None
    return other_kind(
        "dates",
        f"{life.label} seems to hold {'calendar years' if are_years else 'time stamps'}, and not ages. "
        "A life counts from each unit's own start.",
    )


def named_logarithms(evidence: Evidence) -> OtherKind | None:
    lives = evidence.having("time", "lower", "upper", "failures", "suspensions", "failed_on", "end")
    for column in filter(_is_headed_as_logarithms, lives):
        return other_kind(
            "logarithms",
            f"By its header, {column.label} holds the logarithms of lives. A fit of logarithms has another "
            "shape altogether, so turn them back into times first.",
        )
    return None


def noted_logarithms(evidence: Evidence) -> OtherKind | None:
    life, times = evidence.life, known(evidence.times) if evidence.times is not None else np.zeros(0)
    if life is None or not len(times) or times.max() > 25 or not (times % 1).any():
        return None
    for found in filter(None, map(_LOGARITHM_OF.search, evidence.titles)):
        if head(found[1]).tags & TIME_TAGS:
            return other_kind(
                "logarithms",
                f"A note says “{found[0]}”, so {life.label} may hold the logarithms of lives. "
                "A fit of logarithms has another shape altogether, so turn them back into times first.",
            )
    return None


def _is_headed_as_logarithms(column: Column) -> bool:
    if column.kind != "number" or under_logarithm(column.title) is None:
        return False
    may_be_a_logbook = re.search(r"(?i)\blog\b(?!\s*[(\[\d])", column.title)
    return not (may_be_a_logbook and len(column.values) and np.median(column.values) > 50)


def logarithms(evidence: Evidence) -> OtherKind | None:
    life, times = evidence.life, known(evidence.times) if evidence.times is not None else np.zeros(0)
    if life is None or len(times) < 6 or life.unit != "cycles" or evidence.options.unit:
        return None
    if not (np.median(times) > 2 and times.max() < 11 and (times % 1 != 0).mean() > 0.5):
        return None
    return other_kind(
        "logarithms",
        f"{life.label} may hold the logarithms of lives: cycles come in whole numbers, and these are "
        "fractions below 11. A fit of logarithms has another shape altogether.",
    )
