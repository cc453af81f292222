"""Whether a file that gave no lives, or doubtful ones, seems to be a staircase."""

from __future__ import annotations

from reliability_core.reading.reader import Input
from reliability_core.reading.result import Reading

from .reader import read
from .specimens import follows_the_rule

_MOST_ROWS = 300


def seems(file: Input, reading: Reading) -> bool:
    """`reading` is what the reader of lives made of the file."""
    if (kind := reading.other_kind) and kind.kind == "staircase":
        return True
    given = reading.table.body.options if reading.table else None
    if (given and given.kind) or (reading.grid and len(reading.grid) > _MOST_ROWS):
        return False
    names = ("sheet", "separator", "encoding")
    found = read(file, {name: getattr(given, name) for name in names} if given else {}).data
    return found is not None and follows_the_rule(found.stress, found.failed)
