"""Which answers about one file hold for a newer export of the same table, and where they then apply."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count
from typing import TYPE_CHECKING, Any

from reliability_core.reading.cells.grid import Grid, address_of
from reliability_core.reading.options import Options

from .data_set import Upload
from .kinds import AnyReading, read_file, table_options

if TYPE_CHECKING:
    from reliability_core.reading.reader import File

OF_ONE_FILE = {
    "as_of": "date of observation",
    "cell_range": "range of cells",
    "units_on_test": "number of units on test",
    "runouts": "time of the runouts",
    "truncated_above": "age by which a unit had to fail to be seen",
    "stopped": "way that the test stopped",
    "sheet": "sheet",
    "series": "series",
    "end": "end of the log",
    "other_systems": "list of systems with no row",
}
"""Each may be true of one export only. Any other keyword is about the export's form, and carries over."""
_MENDINGS = ("corrections", "leave_out")


@dataclass(frozen=True)
class Carried:
    options: dict[str, Any]
    """The keywords to read the new file with."""
    lapsed: dict[str, Any]
    """Earlier answers that are not among them, and that nothing has taken the place of."""
    lost_mendings: list[str]
    """Each correction or exclusion whose row is not in the new file as it was, in words."""


def carry(earlier: Upload | None, file: File, given: Mapping[str, Any]) -> Carried:
    """`given` holds the answers about the new file so far, which prevail."""
    if earlier is None or not earlier.options:
        return Carried(dict(given), {}, [])
    old_file, answers = earlier.as_file(), earlier.options
    old = read_file(old_file, _without(answers, *_MENDINGS), strict=False)
    sheets = file.read_for_page({}, strict=False).sheets if "sheet" in answers else ()
    lapsed = {key: value for key, value in answers.items() if _lapses(key, value, old.sheets, sheets)}
    options = _without(answers, *lapsed, *_MENDINGS)
    if answers.keys() & {"columns", "time", *_MENDINGS}:
        new = read_file(file, _without(options | dict(given), "columns", "time", *_MENDINGS), strict=False)
        options = _without(options, "columns", "time") | _roles(options, old, new)
        mendings, lost = _mendings(answers, old.grid, new.grid)
    else:
        mendings, lost = {}, []
    return Carried(options | mendings | dict(given), _without(lapsed, *given), lost)


def grown_range(cell_range: str, grid: Grid | None) -> str | None:
    """The same columns, down to the last row before a gap. None where the table has not grown."""
    corners = Options.of({"cell_range": cell_range}).cell_range
    if grid is None or grid.transposed or corners is None:
        return None
    first, (last, right) = corners
    inside = (cells for cells, n in zip(grid.cells, grid.columns, strict=True) if first[1] <= n <= right)
    filled = {row for cells in inside for row in grid.rows[cells.filled].tolist()}
    end = next(row for row in count(last) if row + 1 not in filled)
    return f"{address_of(first)}:{address_of((end, right))}" if end > last else None


def _without(options: Mapping[str, Any], *keywords: str) -> dict[str, Any]:
    return {keyword: value for keyword, value in options.items() if keyword not in keywords}


def _lapses(keyword: str, value: Any, old_sheets: tuple[str, ...], new_sheets: tuple[str, ...]) -> bool:
    if keyword == "sheet":
        # A sheet for each month leaves last month's in the workbook.
        return value != "*" and (value not in new_sheets or not set(new_sheets) <= set(old_sheets))
    # These say that there is no such figure, which stays true.
    lasting = (("stopped", "time"), ("runouts", "none"), ("units_on_test", 0), ("units_on_test", "0"))
    return keyword in OF_ONE_FILE and (keyword, value) not in lasting


def _roles(options: Mapping[str, Any], old: AnyReading, new: AnyReading) -> dict[str, Any]:
    """A role follows its column's header, since a new column may have moved the letters."""
    if not (old.table and new.table):
        return {keyword: options[keyword] for keyword in ("columns", "time") if keyword in options}
    before, after = old.table.body, new.table.body

    def moved(name: str) -> str | None:
        if (column := before.column_named(name)) is None:
            return None
        alike = [each.name for each in after.columns if each.title == column.title]
        if column.title and len(alike) == 1:
            return alike[0]
        return column.name if column.name in alike and len(before.columns) == len(after.columns) else None

    chosen = table_options(options)
    columns = {now: role for name, role in chosen.columns.items() if (now := moved(name))}
    found = {"columns": columns, "time": chosen.time and moved(chosen.time)}
    return {keyword: value for keyword, value in found.items() if value}


def _mendings(
    answers: Mapping[str, Any], old: Grid | None, new: Grid | None
) -> tuple[dict[str, Any], list[str]]:
    """Those that carry over, at their rows' new places, and the rest in words."""
    chosen = table_options(answers)
    if not (chosen.corrections or chosen.leave_out):
        return {}, []
    rows = _same_rows(old, new) if old and new else {}
    carried: dict[str, Any] = {}
    lost = []
    for keyword, done in zip(_MENDINGS, ("corrected to", "left out for"), strict=True):
        for where, text in getattr(chosen, keyword).items():
            row, column = (where - 1, None) if isinstance(where, int) else where
            if row in rows:
                now = str(rows[row] + 1) if column is None else address_of((rows[row], column))
                carried.setdefault(keyword, {})[now] = text
            else:
                was = f"row {where}" if column is None else f"cell {address_of(where)}"
                lost.append(f"{was}, {done} “{text}”")
    return carried, lost


def _same_rows(old: Grid, new: Grid) -> dict[int, int]:
    """From a row's old place to its new. Where several rows are alike, only if nothing above has changed."""
    if old.transposed or new.transposed or old.columns != new.columns:
        return {}
    before, after = (list(zip(*(c.text.to_pylist() for c in grid.cells), strict=True)) for grid in (old, new))
    in_old, in_new = Counter(before), Counter(after)
    places = dict(zip(after, new.rows.tolist(), strict=True))
    found, unchanged = {}, True
    for index, (row, cells) in enumerate(zip(old.rows.tolist(), before, strict=True)):
        unchanged = unchanged and index < len(after) and after[index] == cells
        if unchanged:
            found[row] = int(new.rows[index])
        elif in_old[cells] == in_new[cells] == 1:
            found[row] = places[cells]
    return found
