"""Places in long work where whoever asked for it may break it off."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_CHECK: ContextVar[Callable[[], object] | None] = ContextVar("check", default=None)


def allow_stop() -> None:
    """Call it in any loop that can run for long, where nothing that is kept is half made."""
    if check := _CHECK.get():
        check()


@contextmanager
def stoppable(check: Callable[[], object]) -> Iterator[None]:
    """`check` stops the work by raising. No ReliabilityError will do, since views take that for an answer."""
    token = _CHECK.set(check)
    try:
        yield
    finally:
        _CHECK.reset(token)
