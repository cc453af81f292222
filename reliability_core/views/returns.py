"""The two readings of returns that were counted by period, and what the other one would give."""

from contextlib import suppress

import numpy as np

from reliability_core.errors import ReliabilityError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.groups.each import failures_in_next
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.project import Study

from .blocks import Note

READINGS = {"interval": "At some time in its period", "period_end": "At the end of its period (as ReliaSoft)"}
WHY = (
    "The table gives only the period of each return. Putting them all at its end, as ReliaSoft's Weibull++ "
    "does, makes the youngest failures look older, so the fit is steeper and forecasts more returns."
)
_SAID = {
    "interval": "Each return is read as a failure at some time in its period. ReliaSoft puts it at the end",
    "period_end": "Each return is read as a failure at the end of its period, as ReliaSoft does. Our default "
    "puts it at some time in the period",
}


def convention(study: Study) -> list[Note]:
    if (said := _SAID.get(study.data_set.data.source.returns_at)) is None:
        return []
    gives = study.data_set.remember("returns.other", lambda: _other_gives(study.data))
    return [Note(f"{said}{gives}. The Data page has the switch.", small=True)]


def _other_gives(data: LifeData) -> str:
    with suppress(ReliabilityError):
        ends = data.upper - (data.source.returns_at == "period_end")
        # A claim with no date has a wider interval, which neither reading changes.
        counted = data.upper - data.lower <= 1
        other = data.replace(lower=np.where(counted, ends, data.lower))
        fits = fit(data), fit(other)
        own, rival = (formatting.number(each.parameters["shape"], 3) for each in fits)
        ours, theirs = (formatting.number(failures_in_next(1, each), 3) for each in fits)
        return (
            f". For a Weibull of all these units, that gives a shape β of {rival} in place of {own}, and "
            f"{theirs} failures in the next period in place of {ours}"
        )
    return ""
