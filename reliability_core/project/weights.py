"""Roughly how much memory a thing keeps alive, found quickly."""

import gc
import sys
from collections.abc import Iterable
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

Weights = dict[int, int]
"""Bytes by identity, so that what several things share can be counted once."""

_LARGE = 20_000
_SAMPLE = 64
"""Of a longer collection, about this many stand for the rest."""
_MOST_VISITED = 20_000


def weights_of(thing: object, *, apart: Iterable[object] = ()) -> Weights:
    """Each large part by itself, and the small ones together. What is `apart` is held by someone else."""
    seen, found, small = set(map(id, apart)), {}, 0.0
    queue: list[tuple[Any, float]] = [(thing, 1.0)]
    for part, times in queue:
        if id(part) in seen or isinstance(part, type | ModuleType):
            continue
        seen.add(id(part))
        size, inner = _own(part)
        if size >= _LARGE:
            found[id(part)] = int(size * times)
        else:
            small += size * times
        if len(inner) and len(queue) < _MOST_VISITED:
            # Odd, so that the keys and the values of a dictionary are both met.
            step = len(inner) // _SAMPLE | 1
            queue += [(each, times * step) for each in inner[::step]]
    return found | {id(thing): found.get(id(thing), 0) + int(small)}


def weigh(thing: object, *, apart: Iterable[object] = ()) -> int:
    return sum(weights_of(thing, apart=apart).values())


def _own(part: Any) -> tuple[int, Any]:
    """Its own bytes, and what it refers to."""
    if isinstance(part, np.ndarray):
        if part.base is not None:
            return 0, [part.base]
        return part.nbytes, part.reshape(-1) if part.dtype == object else ()
    if isinstance(part, FunctionType):
        return 0, [part.__closure__, part.__defaults__]  # Not its module's names.
    module = str(type(part).__module__)
    if module.startswith("pyarrow"):
        return sys.getsizeof(part), ()
    if module.startswith("_plotly_utils"):
        return 0, ()  # Every figure shares these.
    # pandas would count every cell, and its arrays are met in any case.
    size = 0 if module.startswith("pandas") else sys.getsizeof(part)
    return size, part if type(part) in (list, tuple) else gc.get_referents(part)
