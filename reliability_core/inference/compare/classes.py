"""Grouped data as a table of classes that follow one another."""

from dataclasses import dataclass

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.likelihood.surface import windows
from reliability_core.life import formatting
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.numerics.arrays import Floats


@dataclass(frozen=True)
class Classes:
    """They cover every life that could have been seen, so the last is usually open."""

    lower: Floats
    upper: Floats
    observed: Floats
    """Units whose life ended in the class. For the open one, those still running at its start."""
    at_risk: Floats
    """Units on test at the start of the class."""

    @property
    def has_withdrawals(self) -> bool:
        """Whether working units left before the last inspection."""
        return bool(self.observed.sum() < self.at_risk[0])

    @property
    def reliability(self) -> Floats:
        """The data's own, at the start of each class."""
        return np.append(1.0, np.cumprod(1 - self.observed / np.maximum(self.at_risk, 1))[:-1])


def classes_of(data: LifeData) -> Classes:
    """Raises FitError unless all units were inspected at the same times."""
    data = as_life_data(data)
    if not data.has_intervals or data.count @ data.is_exact:
        raise FitError("Pearson's χ² needs grouped data: every failure counted in a class, none timed.")
    # A row with a count of 0 still tells of an inspection.
    listed = data.select(data.is_interval)
    data = data.informative
    below, above = windows(data)
    if (below != below[0]).any() or (above != above[0]).any():
        raise FitError("Pearson's χ² needs all units to have been observed over the same ages.")
    edges = np.unique(np.concatenate([below[:1], above[:1], listed.lower, listed.upper, data.lower]))
    edges = edges[(edges >= below[0]) & (edges <= above[0])]
    first = np.searchsorted(edges, data.lower)
    straddles = data.is_interval & (edges[first + 1] != data.upper)
    if straddles.any():
        row = straddles.argmax()
        start, inside, end = map(formatting.typed, (data.lower[row], edges[first[row] + 1], data.upper[row]))
        raise FitError(
            f"Pearson's χ² needs all units inspected at the same times, but the class from {start} to {end} "
            f"spans another row's inspection at {inside}."
        )
    size = len(edges) - 1
    observed = np.bincount(first, data.count * (edges[first + 1] == data.upper), size).astype(float)
    withdrawn = np.bincount(first, data.count, size) - observed
    at_risk = data.units - np.cumsum(withdrawn) - (np.cumsum(observed) - observed)
    return Classes(edges[:-1], edges[1:], observed, at_risk)


def is_grouped(data: LifeData) -> bool:
    try:
        classes_of(data)
    except FitError:
        return False
    return True
