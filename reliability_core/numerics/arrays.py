"""Array types and the few numerical helpers that every layer uses."""

from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
# A float where plain numbers went in, an array where arrays did.
# Any, since the union `float | Floats` would need a cast at some 500 places that know which they hold.
Numbers: TypeAlias = Any

P = ParamSpec("P")
R = TypeVar("R")

_IGNORING = ContextVar("ignoring_float_errors", default=False)


def ignore_float_errors(function: Callable[P, R]) -> Callable[P, R]:
    """Silence numpy's warnings where log(0) and overflow to infinity are the right answers."""

    @wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        # These calls nest deeply, and numpy's switch costs more than most of them.
        if _IGNORING.get():
            return function(*args, **kwargs)
        token = _IGNORING.set(True)
        try:
            with np.errstate(all="ignore"):
                return function(*args, **kwargs)
        finally:
            _IGNORING.reset(token)

    return wrapper


def plain(values: Numbers) -> Numbers:
    """A Python float for a single number, otherwise an array."""
    array = np.asarray(values, dtype=float)
    return float(array) if array.ndim == 0 else array


@ignore_float_errors
def log1mexp(x: Numbers) -> Numbers:
    """ln(1 - exp(x)) for x <= 0, accurate at both ends."""
    return np.where(x > -np.log(2), np.log(-np.expm1(x)), np.log1p(-np.exp(x)))


@ignore_float_errors
def log_difference(larger: Numbers, smaller: Numbers) -> Numbers:
    """ln(exp(larger) - exp(smaller)), without leaving logs."""
    return np.where(larger == -np.inf, -np.inf, larger + log1mexp(np.minimum(smaller - larger, 0.0)))


def tally(values: Numbers, counts: Numbers) -> tuple[Numbers, Floats]:
    """The distinct values in order, and each one's total count."""
    if (counts == 1).all():  # A plain sort is five times as quick.
        distinct, totals = np.unique(values, return_counts=True)
        return distinct, totals.astype(float)
    distinct, index = np.unique(values, return_inverse=True)
    return distinct, np.bincount(index, counts).astype(float)
