"""The results lately computed from a data set, and the bound on all of one visitor's."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, TypeVar

from .weights import Weights, weights_of

T = TypeVar("T")

MOST_RESULTS = 48
"""For each data set."""
MOST_IDLE_BYTES = 300_000_000
"""For each visitor, of results that the page on show does not use."""

_clock = count()


@dataclass(slots=True)
class _Entry:
    key: Hashable
    """Often a model, which it keeps alive."""
    result: Any
    used_at: int = 0
    is_in_use: bool = True
    weights: Weights | None = None


class Results:
    def __init__(self) -> None:
        self.entries: dict[Hashable, _Entry] = {}
        """The least recently used first."""

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        entry = self.entries.pop(key, None) or _Entry(key, compute())
        entry.used_at, entry.is_in_use, entry.weights = next(_clock), True, None
        self.entries[entry.key] = entry
        # A download is built in another thread, so no key is sure to be there still.
        if len(self.entries) > MOST_RESULTS:
            for oldest in list(self.entries)[:-MOST_RESULTS]:
                self.entries.pop(oldest, None)
        return entry.result

    def values(self) -> list[Any]:
        return [entry.result for entry in list(self.entries.values())]


def release_idle(stores: Iterable[Results], apart: Sequence[object]) -> None:
    """Of the results not asked for since the last call, keep the latest that fit.

    A result grows as it is used, so it is weighed only once it lies idle. No page then waits for that.
    """
    held = [(store, entry) for store in stores for entry in list(store.entries.values())]
    counted: set[int] = set()
    total = 0
    for store, entry in sorted(held, key=lambda each: -each[1].used_at):
        if entry.is_in_use:
            entry.is_in_use = False
            continue
        weights = entry.weights = entry.weights or weights_of(entry, apart=apart)
        added = sum(size for identity, size in weights.items() if identity not in counted)
        if total + added > MOST_IDLE_BYTES:
            store.entries.pop(entry.key, None)
        else:
            total += added
            counted |= weights.keys()
