"""Signs that the paths, though read as they stand, would give a wrong life."""

from __future__ import annotations

import numpy as np

from reliability_core.life.formatting import typed
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import words
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.series import greatest, least, steps

from . import notes
from .cells import Found
from .headers import tags_of
from .sheet import Sheet, combined
from .specimens import Named

_MOST_NAMES = 1_000


def tell_oddities(sheet: Sheet, found: Found, paths: Named | None, times: Floats) -> None:
    sheet.log.add(*filter(None, [_other_scale(found, times)]))
    if paths:
        signs = _controls(paths), _mean(found, paths, times), _renewed(found, paths, times), _broken(sheet)
        sheet.log.add(*filter(None, signs))


def _controls(paths: Named) -> notes.MayBeControl | None:
    controls = [f"“{name}”" for name in paths.names[:_MOST_NAMES] if "control" in tags_of(name)]
    return notes.MayBeControl(some(controls)) if 0 < len(controls) < len(paths.names) else None


def _mean(found: Found, paths: Named, times: Floats) -> notes.MayBeMean | None:
    """The last specimen is at the others' mean each time, far closer than they are to it."""
    is_last = paths.codes == len(paths.names) - 1
    if len(found.columns) < 2 or len(paths.names) < 4 or is_last.sum() < 3:
        return None
    when = combined(times)
    size = when.max() + 1
    sums, counts = (np.bincount(when[~is_last], each, size) for each in (found.value[~is_last], None))
    off = np.abs(found.value - (sums / counts)[when])
    return notes.MayBeMean(paths.names[-1]) if off[is_last].mean() < 0.05 * off[~is_last].mean() else None


def _other_scale(found: Found, times: Floats) -> notes.OtherScale | None:
    """A table may give each first reading in ohms, and the later ones as a change in per cent."""
    first, later = found.value[times == 0], found.value[times > 0]
    if not first.any() or len(np.unique(times)) < 3:
        return None
    start, then = float(np.median(first)), float(np.median(later))
    is_apart = abs(start - then) > 10 * np.ptp(later) and abs(start - then) > 0.15 * abs(start)
    return notes.OtherScale(typed(start), typed(round(then, 6))) if is_apart else None


def _renewed(found: Found, paths: Named, times: Floats) -> notes.MayBeRenewed | None:
    """One step undoes most of a specimen's wear, where nearly all others add to it."""
    codes, size = paths.codes, len(paths.names)
    rise = steps(codes, found.value, times)
    known = rise[~np.isnan(rise)]
    if len(known) < 5 or (way := np.sign(np.median(known))) == 0 or (way * known < 0).mean() > 0.25:
        return None
    span = (greatest(codes, found.value, size) - least(codes, found.value, size))[codes]
    back = np.flatnonzero(-way * rise > np.maximum(0.7 * span, 2.5 * np.median(np.abs(known))))
    back = back[np.bincount(codes)[codes[back]] > 3]
    if not len(back):
        return None
    names = some(f"“{paths.names[code]}”" for code in np.unique(codes[back]))
    return notes.MayBeRenewed(names, found.address(int(back[0])))


def _broken(sheet: Sheet) -> notes.MayHaveBroken | None:
    for column in (column for column in sheet.having("ignore") if column.kind == "word"):
        texts = [text for text in column.cells.distinct[0][:_MOST_NAMES] if len(text) > 2]
        if said := [text for text in texts if words.status_meaning(text) == "failed"]:
            return notes.MayHaveBroken(column.label, said[0][:60])
    return None
