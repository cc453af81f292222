"""How visitors share the one process."""

import gc
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_TURN = threading.Lock()
_LONGEST_TURN = 0.5
_BETWEEN_COLLECTIONS = 15.0
_next_collection = 0.0


@contextmanager
def in_turn() -> Iterator[None]:
    """Pages at once cost more than in turn, even two. A slow one goes on, and gives up its turn."""
    once = threading.Lock()

    def give_up() -> None:
        if once.acquire(blocking=False):
            _TURN.release()

    timer = threading.Timer(_LONGEST_TURN, give_up)
    _TURN.acquire()
    try:
        timer.start()
        yield
    finally:
        timer.cancel()
        give_up()


def collect_soon() -> None:
    """Frees what departed visitors held. After every run, as Streamlit would, it costs a third more."""
    global _next_collection
    if time.monotonic() > _next_collection:
        _next_collection = time.monotonic() + _BETWEEN_COLLECTIONS
        # Once the page has been sent.
        timer = threading.Timer(1, gc.collect)
        timer.daemon = True
        timer.start()
