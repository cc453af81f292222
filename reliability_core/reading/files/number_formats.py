"""What a format code, such as `[>=1000]0"+";0`, does to a number's meaning. Rounding does nothing to it."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from reliability_core.reading.cells.caching import cached_by_text

# The East Asian (27 to 36, 50 to 58) and Thai (59 to 81) codes vary by country. These are of the same kinds.
BUILT_IN = {
    **dict.fromkeys([9, 67], "0%"),
    **dict.fromkeys([10, 68], "0.00%"),
    **dict.fromkeys([*range(14, 18), 22, *range(27, 32), 36, *range(50, 55), 57, 58], "yyyy-mm-dd"),
    **dict.fromkeys([*range(71, 75), 77, 81], "yyyy-mm-dd"),
    **dict.fromkeys([*range(18, 22), *range(32, 36), 55, 56, 75, 76], "h:mm:ss"),
    **dict.fromkeys([45, 47, 78, 80], "mm:ss"),
    **dict.fromkeys([46, 79], "[h]:mm:ss"),
}
COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}

_TOKEN = re.compile(
    r"""
    "(?P<quoted>[^"]*)"? | \\(?P<escaped>.) | \[\$(?P<currency>[^-\]]*)[^\]]*\]
    | \[\s*(?P<condition>(?:<>|[<>]=?|=)\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*\]
    | (?P<elapsed>\[(?:h+|m+|s+)\](?:[.,]0+)?) | (?P<ignored>\[[^\]]*\]|[_*].|am/pm|a/p|上午/下午)
    | (?P<digits>general|standard|g/[^\W\d]+|\.?[0#?][0#?,.]*(?:e[-+][0#]+)?(?:\ ?[0#?]*/[\d#?]+)?)
    | (?P<calendar>y+|m+|d+|h+|s+(?:[.,]0+)?|e+|g+|b{2,}|a{3,})
    | (?P<percent>%) | (?P<text>@) | (?P<end>;) | (?P<bare>.)
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_LITERALS = ("quoted", "escaped", "currency", "bare")
LONGEST_CODE = 1_000
MOST_SECTIONS = 10  # Excel and LibreOffice allow four.
# In days: where a clock starts again from zero, by its largest part. The day is that of January 1900.
_WRAPS = {"d": 32.0, "h": 1.0, "m": 1 / 24, "s": 1 / 1440}


class _Token(NamedTuple):
    kind: str
    text: str


class Section(NamedTuple):
    """The part of a code that shows some of the values."""

    kind: Literal["number", "words", "date", "day", "clock", "elapsed", "text"] = "number"
    """ "words" shows none of the value, "day" the day of the month alone, and "elapsed" is as in `[h]`."""
    before: str = ""
    after: str = ""
    inside: str = ""
    """What stands between the digits."""
    scale: float = 1.0
    """What the value is multiplied by to be shown."""
    wraps_at: float = 0.0
    comparison: str = ""
    limit: float = 0.0


PLAIN = Section()


class Format(NamedTuple):
    sections: tuple[Section, ...] = ()
    for_text: Section | None = None
    only_negatives: bool = False
    """Whether it leaves positive numbers alone, as the accountants' formats do."""

    def section(self, value: float) -> Section:
        for section in self.sections:
            if not section.comparison or COMPARISONS[section.comparison](value, section.limit):
                return section
        return PLAIN


GENERAL = Format()


@cached_by_text
def number_format(code: str) -> Format:
    """`GENERAL` itself if the code changes nothing."""
    parts: list[list[_Token]] = [[]]
    for match in _TOKEN.finditer(code[:LONGEST_CODE]):
        kind = match.lastgroup or "ignored"
        if kind == "end" and len(parts) == MOST_SECTIONS:
            break
        if kind == "end":
            parts.append([])
        elif kind != "ignored":
            parts[-1].append(_Token("literal" if kind in _LITERALS else kind, match[kind]))
    sections = [_section(tokens) for tokens in parts]
    for_text = next((s for s in sections if s.kind == "text" and (s.before + s.after).strip()), None)
    if len(sections) == 4 and not any(section.comparison for section in sections):
        sections.pop()
    sections = [section for section in sections if section.kind != "text"]
    if not for_text and ((not parts[0] and len(parts) == 1) or all(s == PLAIN for s in sections)):
        return GENERAL
    only_negatives = sections[:1] == [PLAIN] and not any(section.comparison for section in sections)
    return Format(_with_signs(sections), for_text, only_negatives)


def _with_signs(sections: list[Section]) -> tuple[Section, ...]:
    """Where no condition is given, the sections are for positive numbers, negative ones and the rest."""
    implied = {1: (), 2: (">=",)}.get(len(sections), (">", "<"))
    signed = [
        section if section.comparison else section._replace(comparison=sign)
        for section, sign in zip(sections, implied, strict=False)
    ]
    return (*signed, *sections[len(signed) :])


def _section(tokens: list[_Token]) -> Section:
    kinds = {token.kind for token in tokens}
    calendar = [token.text.lower() for token in tokens if token.kind == "calendar"]
    if "elapsed" in kinds:
        section = _around(tokens, "elapsed", "calendar")._replace(kind="elapsed")
    elif calendar and ("digits" not in kinds or any(part.startswith("yy") for part in calendar)):
        section = _of_calendar(_around(tokens, "calendar"), calendar)
    elif "digits" in kinds:
        last = [token.text for token in tokens if token.kind == "digits"][-1]
        thousands = len(last) - len(last.rstrip(",")) + len(re.findall(r",(?=,*\.)", last))
        scale = (100 if "percent" in kinds else 1) / 1000 ** min(thousands, 5)
        section = _around(tokens, "digits")._replace(scale=scale)
    elif "text" in kinds:
        section = _around(tokens, "text")._replace(kind="text")
    elif kinds == {"condition"}:
        section = PLAIN
    else:
        section = Section("words", _literal(tokens).strip())
    condition = next((token.text for token in tokens if token.kind == "condition"), "")
    limit = condition.lstrip("<=>")
    return section._replace(comparison=condition.removesuffix(limit), limit=float(limit or 0))


def _around(tokens: list[_Token], *kinds: str) -> Section:
    at = [n for n, token in enumerate(tokens) if token.kind in kinds]
    before, inside, after = tokens[: at[0]], tokens[at[0] : at[-1]], tokens[at[-1] + 1 :]
    inside = [token for token in inside if token.kind not in kinds]
    return Section("number", _literal(before).lstrip(), _literal(after).rstrip(), _literal(inside))


def _literal(tokens: list[_Token]) -> str:
    """Letters beside digits are shown as they are, even without quotation marks."""
    return "".join(token.text for token in tokens if token.kind in ("literal", "calendar", "percent"))


def _of_calendar(section: Section, parts: list[str]) -> Section:
    letters = "".join(part[0] for part in parts)
    # An m is a minute after hours or before seconds, and otherwise a month.
    is_clock = re.fullmatch(r"d?(h+m?s*|m?s+)|dh+m?s*", letters)
    if any(len(part) > 2 and part[0] in "dm" for part in parts) or not (is_clock or letters == "d"):
        return Section("date")
    return section._replace(kind="clock" if is_clock else "day", wraps_at=_WRAPS[letters[0]])
