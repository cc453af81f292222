"""Checks on arguments. Each returns the value, or raises a DataError that names it."""

from collections.abc import Collection, Mapping
from typing import TypeVar

import numpy as np

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Floats, Mask, Numbers, plain

T = TypeVar("T")


def numeric(name: str, value: Numbers) -> Numbers:
    """Any number, infinity included."""
    array = _as_floats(name, value)
    return _require(name, array, ~np.isnan(array), "a number")


def finite(name: str, value: Numbers) -> Numbers:
    array = _as_floats(name, value)
    return _require(name, array, np.isfinite(array), "a finite number")


def positive(name: str, value: Numbers) -> Numbers:
    array = _as_floats(name, value)
    return _require(name, array, np.isfinite(array) & (array > 0), "a number above 0")


def not_negative(name: str, value: Numbers) -> Numbers:
    array = _as_floats(name, value)
    return _require(name, array, np.isfinite(array) & (array >= 0), "0 or more")


def whole(name: str, value: Numbers, *, least: int = 0) -> int:
    array = _as_floats(name, value)
    if array.ndim:
        raise DataError(f"{_opening(name)} must be one number, not a list.")
    valid = np.isfinite(array) & (array >= least) & (array == np.round(array))
    return int(_require(name, array, valid, f"a whole number, {least} or more"))


def probability(name: str, value: Numbers) -> Numbers:
    array = _as_floats(name, value)
    return _require(name, array, (array >= 0) & (array <= 1), "from 0 to 1")


def between(name: str, value: Numbers, low: float, high: float) -> Numbers:
    """Strictly between the two ends."""
    array = _as_floats(name, value)
    return _require(name, array, (array > low) & (array < high), f"above {low:g} and below {high:g}")


def one_of(name: str, value: T, options: Collection[object]) -> T:
    if value not in list(options):
        raise DataError(f"{_opening(name)} must be one of {', '.join(map(repr, options))}, not {value!r}.")
    return value


def by_name(fixed: Mapping[str, float] | None) -> dict[str, float]:
    """The `fixed` keyword of a fit."""
    try:
        known = dict({} if fixed is None else fixed)
    except (TypeError, ValueError):
        raise DataError(f'Give fixed parameters by name, such as {{"shape": 2}}, not {fixed!r}.') from None
    for name, value in known.items():
        if _as_floats(f"the fixed {name}", value).ndim:
            raise DataError(f"The fixed {name} must be one number, not a list.")
    return known


def _as_floats(name: str, value: Numbers) -> Floats:
    try:
        if value is None:
            raise TypeError
        return np.asarray(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise DataError(f"{_opening(name)} must be a number, not {value!r}.") from None


def _require(name: str, array: Floats, valid: Mask, rule: str) -> Numbers:
    if not np.all(valid):
        bad = array[~valid].flat[0]
        shown = "but it is missing" if np.isnan(bad) else f"not {bad:g}"
        raise DataError(f"{_opening(name)} must be {rule}, {shown}.")
    return plain(array)


def _opening(name: str) -> str:
    return name[:1].upper() + name[1:]
