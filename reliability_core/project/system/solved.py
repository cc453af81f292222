"""The structures lately solved. Solving is slow, and most changes leave the structure alone."""

from threading import Lock

from reliability_core.engineering.system import System
from reliability_core.project.weights import weigh

MOST_SYSTEMS = 200
MOST_BYTES = 100_000_000
"""For all visitors together. The latest is kept whatever its size."""

_kept: dict[str, tuple[System, int]] = {}
_lock = Lock()


def solved(text: str) -> System:
    with _lock:
        if found := _kept.pop(text, None):
            _kept[text] = found
            return found[0]
    system = System.parse(text)
    size = len(text) + weigh(system)
    with _lock:
        _kept[text] = system, size
        while len(_kept) > 1 and (
            len(_kept) > MOST_SYSTEMS or sum(size for _, size in _kept.values()) > MOST_BYTES
        ):
            del _kept[next(iter(_kept))]
    return system
