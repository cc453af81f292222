"""What each row is: a failure, a start, an end, or something to set aside."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.cells import words
from reliability_core.reading.log.phrases import some
from reliability_core.reading.options import BLANK, OTHER_WORDS, pairs_text
from reliability_core.reading.other_kinds.series import greatest
from reliability_core.reading.tables.columns import Column

from . import notes
from .options import MEANINGS, NONE
from .sheet import Sheet
from .signs import closes_each_system, rough, tags
from .vocabulary import event_meaning, flag, header_tags, is_live

Meanings = NDArray[np.object_]


def meanings_of(sheet: Sheet, times: Floats) -> Meanings:
    """`times` puts each system's rows in order."""
    found = np.full(len(sheet), "failure", dtype=object)
    cancelled = _cancelled(sheet)
    if column := sheet.get("event"):
        found = _events(sheet, column, times, ~cancelled & ~sheet.bare_names)
    else:
        _check_all_are_failures(sheet)
    found[cancelled] = "cancelled"
    return found


def _words(column: Column) -> tuple[list[str], Indices]:
    """One spelling of each word, and which of them each row holds."""
    texts, codes = column.cells.distinct
    first: dict[str, tuple[int, str]] = {}
    places = [first.setdefault(words.key(text), (len(first), text))[0] for text in texts]
    return [text for _, text in first.values()], np.array(places, dtype=np.intp)[codes]


def _check_all_are_failures(sheet: Sheet) -> None:
    texts = [*(column.title for column in sheet.body.columns), *sheet.titles, sheet.body.grid.name]
    said = {tag for text in texts for tag in header_tags(text)} & {"failure", "breakdown_time"}
    if (
        sheet.get("date", "meter")
        and not sheet.get("age", "gap")
        and not said
        and sheet.options.events is not None
    ):
        raise AmbiguousDataError(
            "Nothing says that these rows are failures. If some are planned work, give the column that tells "
            "them apart the role “event”. Is every row a failure?",
            "events",
            {NONE: f"Yes: {counted(len(sheet), 'failure')}"},
        )
    sheet.log.add(notes.EveryRowFails())


def _cancelled(sheet: Sheet) -> Mask:
    if not (column := sheet.get("state")):
        return np.zeros(len(sheet), dtype=bool)
    texts, codes = _words(column)
    is_flag = event_meaning(column.header) == "cancelled"

    def meaning(text: str) -> str | None:
        if given := sheet.options.meanings.get(words.key(text)) if text else None:
            return given
        if event_meaning(text) == "cancelled" or (is_flag and flag(text)):
            return "cancelled"
        return "keep" if not text or is_live(text) or (is_flag and flag(text) is False) else None

    found = list(map(meaning, texts))
    if None in found:
        n = found.index(None)
        rows = counted(int((codes == n).sum()), "row")
        choices = {
            _answer(sheet, {texts[n]: m}): f"{MEANINGS[m].capitalize()}: {rows}"
            for m in ("keep", "cancelled")
        }
        raise AmbiguousDataError(f"In {column.label}, what is “{texts[n][:60]}”?", "events", choices)
    return np.array([each not in ("keep", "failure") for each in found])[codes]


def _events(sheet: Sheet, column: Column, times: Floats, live: Mask) -> Meanings:
    texts, codes = _words(column)
    sizes = np.bincount(codes[live], minlength=len(texts))
    given, known = sheet.options.meanings, _known(sheet, column, texts, codes, times)
    found = [
        given.get(words.key(text)) or meaning or given.get(OTHER_WORDS) or (None if size else "cancelled")
        for text, meaning, size in zip(texts, known, sizes, strict=True)
    ]
    if unknown := [n for n in np.argsort(-sizes, kind="stable").tolist() if found[n] is None]:
        raise _question(sheet, column, {texts[n] or BLANK: int(sizes[n]) for n in unknown})
    meanings = np.array(["failure" if each == "keep" else each for each in found], dtype=object)
    for meaning in MEANINGS:
        if (these := (meanings == meaning) & (sizes > 0)).any():
            listing = some(f"“{texts[n][:40] or BLANK}”" for n in np.flatnonzero(these))
            sheet.log.add(notes.Meaning(listing, MEANINGS[meaning], counted(int(sizes[these].sum()), "row")))
    return meanings[codes]


def _known(sheet: Sheet, column: Column, texts: list[str], codes: Indices, times: Floats) -> list[str | None]:
    if column.kind == "number" or all(flag(text) is not None for text in texts if text):
        return _coded(sheet, column, texts, codes, times)
    keys = [words.key(text) for text in texts]
    found = [event_meaning(text) for text in texts]
    if "s" in keys and set(keys) <= {"s", "f", "e"}:  # Weibull++'s start, or else a suspension.
        found[keys.index("s")] = "start" if "e" in keys else "end"
    if "f" in keys and ("t" in keys or "censored" in tags(column)):  # It may be "false".
        found[keys.index("f")] = None
    if "e" in keys and not set(keys) <= {"s", "f", "e"}:  # Among order types it may be an emergency.
        found[keys.index("e")] = None
    if "end" in found and sum(each not in ("start", "end") for each in found) == 1:
        found = [
            "failure" if key.startswith("replace") else each for key, each in zip(keys, found, strict=True)
        ]
    if "start" in found or sheet.get("gap", "start"):
        return found
    return [
        None if m == "end" and not _are_last(sheet, codes == n, times) else m for n, m in enumerate(found)
    ]


def _are_last(sheet: Sheet, rows: Mask, times: Floats) -> bool:
    names, system = sheet.systems
    return not (times < greatest(system, times, len(names) + 1)[system])[rows].any()


def _coded(sheet: Sheet, column: Column, texts: list[str], codes: Indices, times: Floats) -> list[str | None]:
    """Programs differ on whether 0 or 1 is the end, so the rows must show it, or the header."""
    found, flags = tags(column), [flag(text) for text in texts]
    if "planned" in found:
        return [None if each is None else "planned" if each else "failure" for each in flags]
    if "derived" in found and closes_each_system(sheet, rough(column) == 0, times):
        return ["end" if words.key(text) == "0" else "failure" if text else None for text in texts]
    if None in flags:
        return [None] * len(texts)
    closing = [closes_each_system(sheet, codes == n, times) for n in range(len(texts))]
    says_failure = (
        "failure" in found and "censored" not in found and not {"0", "1"} <= set(words.tokens(column.title))
    )
    if len(texts) == 2 and sum(closing) == 1:
        if flags[closing.index(True)] == ("censored" in found):
            return ["end" if closes else "failure" for closes in closing]
        if not says_failure:  # A last 1 may be the end, or the one failure after many readings.
            return [None, None]
    if says_failure or words.key(column.header) == "event":
        rows = np.array([not each for each in flags])[codes]
        ends = sheet.get("gap", "start") or (sheet.get("age") and _are_last(sheet, rows, times))
        return ["failure" if each else "end" if ends else "skip" for each in flags]
    return [None] * len(texts)


def _answer(sheet: Sheet, meanings: dict[str, str]) -> str:
    return pairs_text({**(sheet.options.events or {}), **meanings})


def _question(sheet: Sheet, column: Column, unknown: dict[str, int]) -> AmbiguousDataError:
    (word, size), *others = unknown.items()
    if len(others) == 1 and all(flag(text) is not None for text in unknown):
        choices = {
            _answer(sheet, {failure: "failure", other: meaning}): (
                f"{failure} is a failure ({unknown[failure]:,}), "
                f"and {other} is {MEANINGS[meaning]} ({unknown[other]:,})"
            )
            for failure, other in (list(unknown), list(unknown)[::-1])
            for meaning in ("end", "skip")
        }
        return AmbiguousDataError(f"What do the codes in {column.label} mean?", "events", choices)
    is_of_orders = sheet.get("order", "state") or tags(column) & {"order", "work"}
    offered = ("failure", "planned", "skip", *(() if is_of_orders else ("end", "start")))
    choices = {
        _answer(sheet, {word: m}): f"{MEANINGS[m].capitalize()}: {counted(size, 'row')}" for m in offered
    }
    more = ""
    if others:
        more = f" Also not known: {some(f'“{text[:30]}”' for text, _ in others)}."
        rows = counted(sum(unknown.values()), "row")
        choices[_answer(sheet, {OTHER_WORDS: "failure"})] = f"All {len(unknown):,} are failures: {rows}"
        choices[_answer(sheet, {OTHER_WORDS: "skip"})] = f"None of the {len(unknown):,} is a failure: {rows}"
    return AmbiguousDataError(f"In {column.label}, what is “{word[:60]}”?{more}", "events", choices)
