"""The rows of a `scipy.stats.CensoredData`."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Floats

_KINDS = ("uncensored", "left", "right", "interval")


def is_censored_data(value: object) -> bool:
    """Nobody holds one without having imported scipy.stats, which is slow to import."""
    return isinstance(value, getattr(sys.modules.get("scipy.stats"), "CensoredData", ()))


def bounds_of(data: Any) -> tuple[Floats, Floats]:
    """The lower and upper ends, in the order of scipy's arguments."""
    if not is_censored_data(data):
        raise DataError(f"Give a scipy.stats.CensoredData, not {type(data).__name__}.")
    exact, left, right, interval = parts = _parts(data)
    for kind, values in zip(_KINDS, parts, strict=True):
        if (bad := values[~(values >= 0) | np.isinf(values)]).size:
            raise DataError(
                f"The CensoredData has {bad[0]:.12g} in {kind}, but a life is finite and not negative."
            )
    return (
        np.concatenate([exact, np.zeros(len(left)), right, interval[:, 0]]),
        np.concatenate([exact, left, np.full(len(right), np.inf), interval[:, 1]]),
    )


def _parts(data: Any) -> list[Floats]:
    """scipy has no public way to the values, so its private arrays are held to its public counts."""
    parts = [np.asarray(getattr(data, f"_{kind}", ()), dtype=float) for kind in _KINDS]
    sizes = [len(part) for part in parts]
    if (sum(sizes), sum(sizes[1:]), parts[3].shape[1:]) != (len(data), data.num_censored(), (2,)):
        raise DataError(
            "This scipy's CensoredData cannot be read. Give its values to LifeData(lower, upper)."
        )
    return parts
