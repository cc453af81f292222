"""Whether a file that gave no lives, or doubtful ones, seems to be a step-stress test with its steps."""

from __future__ import annotations

from reliability_core.errors import AmbiguousDataError
from reliability_core.reading.log.bad_cells import BadCellsError
from reliability_core.reading.reader import Input
from reliability_core.reading.result import Reading

from .reader import read

_MOST_ROWS = 20_000


def seems(file: Input, reading: Reading) -> bool:
    """`reading` is what the reader of lives made of the file. Where it has no steps, they are typed later."""
    given = reading.table.body.options if reading.table else None
    said = reading.other_kind is not None and reading.other_kind.kind == "step_stress"
    if (given and given.kind) or (not said and reading.grid and len(reading.grid) > _MOST_ROWS):
        return False
    found = read(file, {"separator": given.separator, "encoding": given.encoding} if given else {})
    if found.data is not None:
        return any(len(steps) > 1 for steps in found.data.profiles.values())
    if isinstance(found.error, AmbiguousDataError) and found.error.keyword in ("times_from", "step_times"):
        return said or found.error.keyword == "times_from"
    return said and isinstance(found.error, AmbiguousDataError | BadCellsError)
