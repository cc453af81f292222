"""How much may be typed in a field. A stored value is kept whatever its length."""

from reliability_core.errors import DataError

LONGEST_NAME = 200
"""Of a number too."""
LONGEST_LINE = 2_000
LONGEST_PASSAGE = 20_000


def check_length(label: str, text: str, most: int) -> str:
    if len(text) > most:
        raise DataError(f"{label}: this is {len(text):,} characters long, and the limit is {most:,}.")
    return text
