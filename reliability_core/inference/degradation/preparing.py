"""Readings taken against each specimen's first, and without those of its running-in."""

from dataclasses import replace

import numpy as np

from reliability_core.life import formatting
from reliability_core.life.readings import Readings
from reliability_core.life.source import Source
from reliability_core.numerics.arrays import Floats

from .lines import ends_of


def initial_readings(readings: Readings) -> Floats:
    """For each specimen, the mean of those at its first time."""
    index = readings.specimen_index
    first = readings.time == readings.time[ends_of(readings)[0]][index]
    return np.bincount(index, readings.reading * first) / np.bincount(index, first)


def from_initial(readings: Readings, *, as_percent: bool) -> Readings:
    """The file's threshold and direction were for the readings as measured, and so are dropped."""
    initial, source = initial_readings(readings)[readings.specimen_index], readings.source
    if late := int((readings.time[ends_of(readings)[0]] > 0).sum()):
        whose = formatting.counted(late, "specimen")
        source = _warned(
            source, f"For {whose} the initial reading is after time 0, so earlier change is missed."
        )
    return readings.changed(
        {
            "reading": 100 * readings.reading / initial if as_percent else readings.reading - initial,
            "reading_unit": "% of initial"
            if as_percent
            else f"{readings.reading_unit or ''} from initial".strip(),
            "threshold": None,
            "direction": None,
            "source": source,
        }
    )


def after_running_in(readings: Readings, ages: int) -> Readings:
    """Without each specimen's readings at its first so many ages. It always keeps its last two."""
    pairs, index = np.unique(readings.specimen_index + 1j * readings.time, return_inverse=True)
    specimen = pairs.real.astype(np.intp)
    counts = np.bincount(specimen)
    place = np.arange(len(pairs)) - (np.cumsum(counts) - counts)[specimen]
    kept = (place >= np.minimum(ages, counts - 2)[specimen])[index]
    if kept.all():
        return readings
    told = f"Left out as running-in: {formatting.counted(int((~kept).sum()), 'reading')}."
    return readings.only(kept).changed({"source": _warned(readings.source, told)})


def _warned(source: Source, text: str) -> Source:
    return replace(source, warnings=(*source.warnings, text))
