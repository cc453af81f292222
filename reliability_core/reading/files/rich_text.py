"""Text whose parts are raised, lowered or struck through."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from reliability_core.reading.cells import numbers
from reliability_core.reading.cells.headers import is_value

from .shown import Shown

STRUCK = "is struck through"
_RAISED = str.maketrans("0123456789-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻", "+")
_EXPONENT = re.compile(r"[-−–+]?[0-9]+")
_NEAR = 100  # Longer than any number.
_ORDINALS = ("st", "nd", "rd", "th", "er", "re", "e")


class Font(NamedTuple):
    struck: bool = False
    shift: int = 0
    """1 if raised, -1 if lowered."""


Run = tuple[str, Font]
UPRIGHT = Font()


def shown_runs(runs: Sequence[Run]) -> Shown:
    whole = "".join(text for text, _ in runs).strip()
    struck = " ".join("".join(text if font.struck else " " for text, font in runs).split())
    kept = [(text, font) for text, font in runs if not font.struck or text.isspace()]
    if not struck:
        return _shifted(runs)
    if not any(text.strip() for text, _ in kept):
        return Shown(_shifted(runs).text, remark=STRUCK, uncertain=True)
    remark = f"holds “{whole[:60]}”, of which “{struck[:60]}” is struck through"
    return Shown(_shifted(kept).text, remark=remark, uncertain=True)


def with_breaks(runs: list[Run]) -> list[Run]:
    """Line breaks become spaces, except between digits: 410 above 455 is not "410 455"."""
    if len(runs) < 2:
        return runs
    gaps = re.finditer(r"(?<=\d)\s+(?=\d)", "".join(text for text, _ in runs))
    kept = {at for gap in gaps for at in range(*gap.span())}
    at, found = 0, []
    for text, font in runs:
        found.append((" " if text == "\n" and at not in kept else text, font))
        at += len(text)
    return found


def _shifted(runs: Sequence[Run]) -> Shown:
    grouped = groupby((run for run in runs if run[0]), lambda run: run[1].shift)
    parts = [(shift, "".join(text for text, _ in group)) for shift, group in grouped]
    if len({shift for shift, text in parts if text.strip()}) < 2:
        return Shown("".join(text for _, text in parts).strip())
    text = base = ""
    marks = []
    for n, (shift, part) in enumerate(parts):
        following = parts[n + 1][1] if n + 1 < len(parts) else ""
        level = _as_level(part, shift, text[-_NEAR:], following)
        if level is None:
            marks.append(part.strip())
            text += _as_mark(part, text[-_NEAR:])
        else:
            text, base = text + level, base + level
    if marks and is_value(base.strip()):
        remark = f"has a raised or lowered “{marks[0][:20]}” beside {base.strip()}"
        return Shown(base.strip(), remark=remark, uncertain=True)
    return Shown(text.strip())


def _as_level(part: str, shift: int, before: str, after: str) -> str | None:
    """The part as it would be typed on the line. None if it may be a footnote's mark."""
    mark = part.strip()
    if not shift or not mark or (shift > 0 and mark in ("+", "*", "**", "†")):
        return part
    if shift < 0:
        return None if before[-1:].isdigit() else part
    if mark in ("o", "O", "0", "°") and re.match(r"\s*[CF]\b", after):
        return "°"
    if _EXPONENT.fullmatch(mark):
        raised = part.translate(_RAISED)
        is_power = re.search(r"(?<!\d)10$", before) and numbers.written(before + raised)
        return raised if is_power or re.search(r"(?<![^\W\d])([cmk]?m|in|ft)$", before) else None
    return part if mark in _ORDINALS and re.search(r"\d$", before) and after.strip() else None


def _as_mark(part: str, before: str) -> str:
    """So that it does not run into the word or the number before it."""
    if _EXPONENT.fullmatch(part.strip()):
        return part.translate(_RAISED)
    if len(part) <= 2 and re.search(r"[^\W\d]{3}$", before):
        return ""
    return f"^{part}" if before[-1:].isdigit() else part
