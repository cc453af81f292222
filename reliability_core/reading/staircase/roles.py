"""Which column of a list is the stress, the outcome, the cycles, the order and the series."""

from __future__ import annotations

from collections.abc import Callable

from reliability_core.errors import DataError
from reliability_core.life.formatting import listed
from reliability_core.reading.cells import loads, words
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.roles.fatigue import counts_cycles, load_columns, rank_as_stress
from reliability_core.reading.tables.columns import Column

_ORDER = {"order", "seq", "sequence", "reihenfolge", "ordre", "orden"}
_LEVEL = {"level", "niveau", "horizont", "lasthorizont", "nivel"}
_MOST_OUTCOMES = 6


def cycles(sheet: Sheet) -> Sheet:
    found = [column for column in sheet.free if counts_cycles(column) and column.varies]
    return sheet.giving("time", *found[:1]) if not sheet.get("time") else sheet


def order(sheet: Sheet) -> Sheet:
    named = [c for c in sheet.free if _ORDER & set(words.tokens(c.header)) and c.is_whole]
    return sheet.giving("order", *named[:1]) if not sheet.get("order") else sheet


def stress(sheet: Sheet) -> Sheet:
    if sheet.get("stress"):
        return sheet
    if found := named_stress(sheet.free):
        return sheet.giving("stress", found)
    rest = [c for c in sheet.free if c.kind == "number" and c.varies and not (c.is_row_number or c.is_coded)]
    rest = [column for column in rest if not column.tags & {"id", "index", "other"}]
    if len(rest) > 1:
        names = listed((column.label for column in rest[:12]), "or")
        raise sheet.which(f"Which is the stress: {names}?", "stress", rest[:12])
    if not rest:
        raise DataError("There is no staircase in the table: no column has a stress that goes up and down.")
    return sheet.giving("stress", *rest)


def named_stress(columns: list[Column]) -> Column | None:
    sizes = {
        c: measure for c, measure in load_columns(columns).items() if measure in loads.SIZES and c.varies
    }
    if sizes:
        return min(sizes, key=lambda column: rank_as_stress(column, sizes[column]))
    varying = [c for c in columns if c.varies and all(text[0].isdigit() for text in c.texts)]
    named = [c for c in varying if "stress" in c.tags or _LEVEL & set(words.tokens(c.header))]
    return named[0] if len(named) == 1 else None


def outcome(sheet: Sheet) -> Sheet:
    if sheet.get("status"):
        return sheet
    found = next(filter(None, (list(filter(sign, _coded(sheet))) for sign in _SIGNS)), [])
    if len(found) > 1 and _are_one_mark_each(found):
        found = sorted(found, key=lambda column: "failed" not in column.tags)[:1]
    if len(found) > 1:
        names = listed((column.label for column in found), "or")
        raise sheet.which(f"Which says whether a specimen failed: {names}?", "status", found)
    return sheet.giving("status", *found)


def _coded(sheet: Sheet) -> list[Column]:
    few = (
        c for c in sheet.free if len(set(map(words.key, c.texts))) <= _MOST_OUTCOMES or c.status_share > 0.5
    )
    return [c for c in few if (c.kind == "word" or c.is_coded) and not c.tells_validity]


def _are_one_mark_each(columns: list[Column]) -> bool:
    """As under "Fracture" and "No fracture"."""
    return len(columns) == 2 and not (columns[0].cells.filled & columns[1].cells.filled).any()


_SIGNS: tuple[Callable[[Column], bool], ...] = (
    lambda c: bool(c.tags & {"status", "failed", "running"}) and not c.tags & {"mode", "note"},
    lambda c: c.status_share > 0.5 and c.varies and "group" not in c.tags,
    lambda c: (
        len(set(map(words.key, c.texts))) == 2 and not c.tags & {"group", "place", "other", "id", "note"}
    ),
)


def series(sheet: Sheet) -> Sheet:
    """A batch, a temperature or a load ratio has a staircase of its own."""
    ratios = [column for column, measure in load_columns(sheet.free).items() if measure == "ratio"]
    others = [c for c in sheet.free if c.tags & {"group", "stress"} and not load_columns([c])]
    found = [c for c in (*ratios, *others) if 1 < len(set(c.texts)) <= len(c.cells) / 4]
    return sheet.giving("group", *found[:1]) if not sheet.get("group") else sheet


def no_counts(sheet: Sheet) -> Sheet:
    counts = (c for c in sheet.free if c.is_whole and c.varies and c.values.max() > 1 and c.values.min() <= 3)
    for column in counts:
        if "count" in column.tags or (column.tags & {"failed", "running"} and not column.is_coded):
            raise DataError(
                f"{column.label} counts specimens, so the table does not keep the order of the test, which a "
                "staircase needs. Give a row for each specimen, or the chart of marks."
            )
    return sheet


RULES = (cycles, order, stress, no_counts, outcome, series)
