"""How much may be typed in a field. A stored value is kept whatever its length."""

from reliability_core.errors import DataError

LONGEST_NAME = 200
"""Of a number too."""
LONGEST_LINE = 2_000
LONGEST_PASSAGE = 20_000

_LONGEST_MESSAGE = 1_200


def check_length(label: str, text: str, most: int) -> str:
    if len(text) > most:
        raise DataError(f"{label}: this is {len(text):,} characters long, and the limit is {most:,}.")
    return text


def abridged(message: str, most: int = _LONGEST_MESSAGE) -> str:
    """For one that quotes what it refuses. Its start has the place, and its end the reason."""
    return message if len(message) <= most else f"{message[: most // 2]} … {message[-(most // 2) :]}"
