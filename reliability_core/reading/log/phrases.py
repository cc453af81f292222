"""Lists of rows, columns and names, short enough for a sentence."""

from collections.abc import Iterable, Sequence

from reliability_core.life.formatting import listed

MOST_LISTED = 8


def some(items: Iterable[str], conjunction: str = "and", *, most: int = MOST_LISTED) -> str:
    every = list(items)
    extra = len(every) - most
    return listed([*every[:most], f"{extra:,} more"] if extra > 1 else every, conjunction)


def rows_in_words(rows: Sequence[int]) -> str:
    """From the sheet's rows, counted from 0."""
    return ("row " if len(rows) == 1 else "rows ") + some(str(row + 1) for row in rows)


def quoted(names: Iterable[str], conjunction: str = "and") -> str:
    return some((f"“{name}”" for name in names), conjunction)
