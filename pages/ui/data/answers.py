"""Which of the reader's keywords outlive a change to another."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from reliability_core.project.kinds import KINDS, LIVES, kind_asked

if TYPE_CHECKING:
    from reliability_core.reading.result import TableReading

_OF_THE_FILE = ("sheet", "separator", "encoding", "decimal", "date_order")
# Each of these picks the table. Any answer not listed with it was about the old one, new keywords included.
_OUTLIVING = {
    "sheet": _OF_THE_FILE,
    "separator": _OF_THE_FILE,
    "cell_range": _OF_THE_FILE,
    "header_row": (*_OF_THE_FILE, "cell_range"),
}
_MENDINGS = ("corrections", "leave_out")
_OF_ANY_KIND = (*_OF_THE_FILE, "cell_range", "header_row", *_MENDINGS)
ANSWERS = {kind: tuple(name for name in kind.keywords if name not in _MENDINGS) for kind in KINDS.values()}


def changed(
    options: Mapping[str, Any], changes: Mapping[str, Any], found: TableReading | None = None
) -> dict[str, Any]:
    """None takes a keyword away. To confirm the table that was `found` is no change of table."""
    kept, kind = dict(options), kind_asked({**options, **changes})
    if kind is not kind_asked(options):
        kept = {name: value for name, value in kept.items() if name in _OF_ANY_KIND}
    in_effect = {"sheet": found.body.grid.name, "header_row": header_row_of(found)} if found else {}
    for keyword in changes.keys() & _OUTLIVING.keys():
        if changes[keyword] not in (options.get(keyword), (in_effect | dict(options)).get(keyword)):
            kept = {name: value for name, value in kept.items() if name in _OUTLIVING[keyword]}
    if kind is not LIVES:  # It says which reader to use, whatever the table.
        kept["kind"] = kind.key
    return {name: value for name, value in {**kept, **changes}.items() if value not in (None, "", {})}


def header_row_of(found: TableReading) -> int | None:
    """As the keyword gives it. A table on its side has none to give."""
    grid, rows = found.body.grid, found.body.table.header_rows
    return None if grid.transposed else max((int(grid.rows[row]) + 1 for row in rows), default=0)
