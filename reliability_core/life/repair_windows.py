"""The spans of age in which each system of a repair log was watched."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Floats, Indices, Mask


@dataclass(frozen=True)
class Windows:
    """In order of system and then of age."""

    system: Indices
    start: Floats
    end: Floats
    failure_ended: Mask

    def holding(self, system: Indices, age: Floats) -> tuple[Indices, Mask]:
        """The window of each event, and whether it has one. Where two windows meet, it is the earlier."""
        # Complex numbers sort by their real part first.
        window = np.minimum(
            np.searchsorted(self.system + 1j * self.end, system + 1j * age), len(self.end) - 1
        )
        return window, (self.system[window] == system) & (self.start[window] <= age) & (
            age <= self.end[window]
        )

    @property
    def last(self) -> Mask:
        """Each system's last."""
        return np.append(np.diff(self.system) > 0, True)

    def unwatched(self) -> list[tuple[float, float]]:
        """The spans, before the last end, in which no system was watched."""
        order = np.argsort(self.start)
        starts, reached = self.start[order], np.append(0.0, np.maximum.accumulate(self.end[order])[:-1])
        return list(zip(reached[starts > reached].tolist(), starts[starts > reached].tolist(), strict=True))


def windows_of_events(
    names: Sequence[str], system: Indices, age: Floats, event: NDArray[np.object_]
) -> Windows:
    def of(kind: str) -> tuple[Indices, Floats, Floats, Floats]:
        """Its systems and ages, and each system's least and greatest."""
        rows = event == kind
        least, greatest = np.full(len(names), np.inf), np.full(len(names), -np.inf)
        np.minimum.at(least, system[rows], age[rows])
        np.maximum.at(greatest, system[rows], age[rows])
        return system[rows], age[rows], least, greatest

    starters, starts, first_start, _ = of("start")
    enders, ends, first_end, _ = of("end")
    last_failure = of("failure")[3]
    more_ends = np.bincount(enders, minlength=len(names)) > np.bincount(starters, minlength=len(names))
    from_new = np.flatnonzero(np.isinf(first_start) | (first_end < first_start) | more_ends)
    starters, starts = np.append(starters, from_new), np.append(starts, np.zeros(len(from_new)))
    lacking = np.bincount(starters, minlength=len(names)) - np.bincount(enders, minlength=len(names))
    _refuse(names, np.flatnonzero((lacking < 0) | (lacking > 1)), "has starts and ends that do not alternate")
    open_ended = np.flatnonzero(lacking)
    by_start, by_end = np.lexsort((starts, starters)), np.lexsort((ends, enders))
    # An open window comes after its system's others.
    places = np.searchsorted(enders[by_end], open_ended, side="right")
    windows = Windows(
        starters[by_start],
        starts[by_start],
        np.insert(ends[by_end], places, last_failure[open_ended]),
        np.insert(np.zeros(len(ends), dtype=bool), places, True),
    )
    backwards = windows.end < windows.start
    _refuse(
        names,
        windows.system[backwards & windows.failure_ended],
        "has a start with no end or failure after it",
    )
    overlapping = ~windows.last & (np.roll(windows.start, -1) < windows.end)
    _refuse(names, windows.system[backwards | overlapping], "has starts and ends that do not alternate")
    return windows


def windows_of_counts(names: Sequence[str], system: Indices, since: Floats, until: Floats) -> Windows:
    """Periods, given in order, are joined where they meet."""
    same = np.diff(system) == 0
    _refuse(names, system[1:][same & (since[1:] < until[:-1])], "has periods that overlap")
    breaks = ~same | (since[1:] > until[:-1])
    first, last = np.append(True, breaks), np.append(breaks, True)
    return Windows(system[first], since[first], until[last], np.zeros(first.sum(), dtype=bool))


def _refuse(names: Sequence[str], systems: Indices, why: str) -> None:
    if len(systems):
        raise DataError(f"The system “{names[systems[0]]}” {why}.")
