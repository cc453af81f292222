"""A header of one, two or three rows, as one name for each column."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from reliability_core.numerics.arrays import Mask
from reliability_core.reading.cells import units, words
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.cells.headers import head, shape

from .table import filled_cells, is_heading

_SYMBOL = (
    r"(?:[nµμumcdkMG]?(?:m|g|N|Nm|Pa|V|A|Ah|W|Wh|J|Hz|Ω|[Oo]hms?|bar|mol|[lL]|s|ε)"
    r"|[pk]si|rpm|ppm|dB|kgf|lbf?|in|ft|h|min|K|°[CF]?|%|1|cycles?)(?:\^?-?[23]|[²³])?"
)
# A lone letter is as often a label.
_PHYSICAL_UNIT = re.compile(rf"(?![A-Za-z]\d?$){_SYMBOL}(?: ?[/·*.√-] ?{_SYMBOL}){{0,3}}")
_COLUMNS = re.compile(r"(?i)\b(vari[aá](ble|ve)|col[ou][nm]|spalte|field|attribute)")
_ITEM = re.compile(r"[*•-]\s+(.+)")
_NUMBERED = re.compile(r"(?i)[#!%/ ]*(col(?:umn|\.)? ?)?(\d\d?) ?[=:.)] +(.+)")


class Header(NamedTuple):
    rows: list[int]
    names: list[str]
    parents: list[str]


def read_header(grid: Grid, row: int, run: list[int], over_values: Mask) -> Header:
    """`run` is the rows of words around `row`. `over_values` marks the columns with numbers under them."""
    if row + 1 in run and _is_second_row(grid, row + 1, over_values):
        header = _joined(grid, row, row + 1)
    elif (upper := _upper_row(grid, row, run)) is not None:
        header = _joined(grid, upper, row)
    else:
        header = Header([row], _names(grid, row), [""] * len(grid.cells))
    below = header.rows[-1] + 1
    if below in run and all(map(_is_unit, filled_cells(grid, below))):
        names = list(map(_with_unit, header.names, grid.row(below)))
        return Header([*header.rows, below], names, header.parents)
    return header


def listed_header(grid: Grid, run: list[int]) -> Header | None:
    """A description above a text file's rows may name the columns in a list, with one item for each."""
    width = len(grid.cells)
    if grid.separator is None or width < 3 or any(len(filled_cells(grid, row)) > 1 for row in run):
        return None
    numbered = {row: item for row in run if (item := _NUMBERED.fullmatch(grid.row(row)[0]))}
    if [int(item[2]) for item in numbered.values()] == list(range(1, width + 1)):
        first = min(numbered)
        if numbered[first][1] or (first - 1 in run and _COLUMNS.search(grid.row(first - 1)[0])):
            return Header(
                [row for row in run if row >= first], [i[3] for i in numbered.values()], [""] * width
            )
    items = {row: item[1] for row in run if (item := _ITEM.fullmatch(grid.row(row)[0]))}
    lead = min(items, default=0) - 1  # Without its word for columns, the list may be one of remarks.
    if len(items) != width or lead not in run or not _COLUMNS.search(grid.row(lead)[0]):
        return None
    return Header([row for row in run if row > lead], list(items.values()), [""] * width)


def _names(grid: Grid, row: int) -> list[str]:
    """Names in a comment are often set apart otherwise than the cells under them."""
    cells = grid.row(row)
    if grid.separator is None or len(cells) < 2 or any(cells[1:]):
        return cells
    line = cells[0].lstrip("#%/! ")
    splits = (re.split(mark, line) for mark in (r"\s*[,;|]\s*", r"\s{2,}"))
    return next((names for names in splits if len(names) == len(cells)), cells)


def _is_second_row(grid: Grid, row: int, over_values: Mask) -> bool:
    cells, filled = grid.row(row), filled_cells(grid, row)
    if all(map(_is_unit, filled)) or _is_like_data(grid, row, over_values):
        return False
    if any(cell and not above for cell, above in zip(cells, grid.row(row - 1), strict=True)):
        return True
    names_numbers = any(cell and over for cell, over in zip(cells, over_values, strict=True))
    known = names_numbers and all(map(_is_known, filled))
    return known and (len(filled) > 1 or not is_heading(filled[0]))


def _is_known(cell: str) -> bool:
    return bool(head(cell).tags and not head(cell).unknown) or _is_unit(cell)


def _is_like_data(grid: Grid, row: int, over_values: Mask) -> bool:
    below = grid.row(min(row + 1, len(grid) - 1))
    return any(
        (not over and words.status_meaning(cell)) or (cell and shape(cell) == shape(under))
        for cell, under, over in zip(grid.row(row), below, over_values, strict=True)
    )


def _upper_row(grid: Grid, header: int, run: list[int]) -> int | None:
    """The upper row of a two-row header. One that names failures and suspensions may stand apart."""
    for row in range(header - 1, run[0] - 1, -1):
        states = [head(cell).tags & {"failed", "running"} for cell in filled_cells(grid, row)]
        if all(states) and {"running"} in states and {"failed"} in states:
            return row
    return header - 1 if header - 1 in run and _is_upper_row(grid, header - 1) else None


def _is_upper_row(grid: Grid, row: int) -> bool:
    cells = grid.row(row)
    filled = [column for column, cell in enumerate(cells) if cell]
    if grid.follows_gap(row + 1) or cells[filled[0]].endswith(":"):
        return False
    under = grid.row(row + 1)
    if any(not under[column] for column in filled) or filled[0] > 0:
        return True
    # Two cells at the left are more often a name and its value: "Operator", "Lee".
    return len(filled) > 1 and (filled != [0, 1] or len(cells) == 2 or is_heading(cells[1]))


def _joined(grid: Grid, upper: int, lower: int) -> Header:
    below = grid.row(lower)
    above = _repeated_under_each(grid.row(upper), below) or _spread_rightwards(grid, upper, below)
    names, parents = [], []
    for parent, own in zip(above, below, strict=True):
        is_one_name = not own or (above.count(parent) == 1 and _is_unit(own))
        names.append(_with_unit(parent, own) if is_one_name else own)
        parents.append("" if is_one_name else parent)
    return Header([upper, lower], names, parents)


def _repeated_under_each(above: list[str], below: list[str]) -> list[str]:
    """Each column's parent where the same columns recur under each name, wherever over them it stands."""
    names = [cell for cell in above if cell]
    size = len(below) // len(names)
    if len(names) > 1 and size > 1 and all(below) and below == below[:size] * len(names):
        return [names[column // size] for column in range(len(below))]
    return []


def _spread_rightwards(grid: Grid, upper: int, below: list[str]) -> list[str]:
    spread, row = grid.row(upper), int(grid.rows[upper])
    merge_ends = {last[1] for first, last in grid.merged if first[0] <= row <= last[0]}
    for left, right in pairwise(range(len(spread))):
        adjacent = grid.columns[right] == grid.columns[left] + 1 and grid.columns[left] not in merge_ends
        if not spread[right] and below[right] and below[left] and adjacent:
            spread[right] = spread[left]
    return spread


def _is_unit(cell: str) -> bool:
    bare = cell.strip("()[] ")
    if words.is_nothing(bare) or (cell[0] in "([" and cell[-1] in ")]"):
        return True
    if _PHYSICAL_UNIT.fullmatch(bare):
        return True
    if len(words.tokens(bare)) > 3 or (words.status_meaning(bare) and "°" not in bare and bare != "s"):
        return False
    others = ("pcs", "unit", "units", "mm", "n", "kg", "%", "#", "text", "date")
    is_stress = len(bare) < 7 and units.stress_unit_in(bare) and not any(map(str.isdigit, bare))
    return bool(units.unit_named(bare.removeprefix("in ")) or is_stress or bare.casefold() in others)


def _with_unit(header: str, unit: str) -> str:
    bare = unit.strip("()[] ")
    return header if words.is_nothing(bare) else f"{header} ({bare})" if header else unit
