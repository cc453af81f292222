"""What is said of a join, and of each row that it does not count."""

from __future__ import annotations

import numpy as np

from reliability_core.life.formatting import counted
from reliability_core.life.source import LeftOut
from reliability_core.numerics.arrays import Mask
from reliability_core.reading.files.frame_names import FrameNames
from reliability_core.reading.log import Decision, Log, ReadingCaution, ReadingNote
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.log.phrases import MOST_LISTED, some
from reliability_core.reading.options import JOIN

from .records import Records
from .sides import answer


class JoinNote(ReadingNote):
    text: str
    wording = "{text}"


class JoinCaution(ReadingCaution):
    text: str
    wording = "{text}"


class NotCounted(Decision):
    rows: tuple[LeftOut, ...]


def named(records: Records, rows: Mask) -> str:
    """ "V17 (row 4) and V90 (row 9) of “Claims”"."""
    grid, key = records.side.body.grid, records.serial or records.start
    names = [""] * int(rows.sum())  # Only the first few are shown.
    for n, at in enumerate(np.flatnonzero(rows)[: MOST_LISTED + 1]):
        place = grid.names.row(int(grid.rows[records.side.body.rows[at]]))
        names[n] = f"{key.cells[at][:40]} ({place})" if key and key.cells[at] else place
    return some(names) + (f" of {records.side.label}" if records.side.name else "")


def set_aside(
    log: Log, records: Records, rows: Mask, noun: str, fault: str, effect: str, *, topic: str = ""
) -> None:
    """Names and lists the rows. With a `topic` of `join` it is a doubt, until that topic is answered."""
    if not rows.any():
        return
    body = records.side.body
    finding = f"{counted(int(rows.sum()), noun)} {fault}: {named(records, rows)}."
    if topic and topic not in body.options.join:
        told = {"leave_out": f"Go on. {effect}", "count": "Count them as failures"}
        choices = {answer(body.options, **{topic: each}): told[each] for each in JOIN[topic]}
        log.add(Doubt(finding, effect, "Mend the file, or go on?", "join", choices))
    else:
        log.add(JoinCaution(f"{finding} {effect}"))
    grid, where = body.grid, f" in {records.side.label}" if records.side.name else ""
    # A frame that is read alone has no name, and gives its rows their labels itself.
    labels = grid.names if isinstance(grid.names, FrameNames) and grid.name else None
    left_out = []
    for row in body.rows[rows]:
        place = int(grid.rows[row])
        number = labels.index_at(place) if labels else place + 1
        left_out.append(LeftOut(number, f"A {noun}{where} {fault}", tuple(grid.row(row))))
    log.add(NotCounted(tuple(left_out)))
