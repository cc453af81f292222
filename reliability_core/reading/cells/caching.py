"""A cache for what is worked out from a cell's text. All visitors share it, so it is bounded by size."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

_SHORT, _MOST_SHORT = 100, 8192
_LONG, _MOST_LONG = 32_767, 32


def cached_by_text(function: F) -> F:
    """For a function whose first argument is the text."""
    short, long = lru_cache(_MOST_SHORT)(function), lru_cache(_MOST_LONG)(function)

    @wraps(function)
    def cached(text: str, *rest: Any, **named: Any) -> Any:
        suited = short if len(text) <= _SHORT else long if len(text) <= _LONG else function
        return suited(text, *rest, **named)

    return cast(F, cached)
