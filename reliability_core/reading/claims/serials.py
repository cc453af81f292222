"""Serial numbers as people type them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from reliability_core.reading.cells.grid import Indices

NO_MATCH = -1


def loosely(serial: str) -> str:
    """Less its case, spaces, dashes, leading zeros and what a spreadsheet adds to a number."""
    text = re.sub(r"[\s'’\-‐‑–_]", "", unicodedata.normalize("NFKC", serial).casefold())
    if re.fullmatch(r"\d+\.0+|\d{1,3}(,\d{3})+", text):
        text = text.partition(".")[0].replace(",", "")
    return text.lstrip("0") or text[:1]


def positions(sold: Sequence[str], claimed: Sequence[str]) -> tuple[Indices, int]:
    """For each claim the position of its sale, and how many were found only loosely.

    A loose match must be the only one, so that 007 and 7 stay two units where both were sold.
    """
    exact = {serial: position for position, serial in enumerate(sold) if serial}
    found = np.array([exact.get(serial, NO_MATCH) for serial in claimed], dtype=np.intp)
    if not len(rest := np.flatnonzero(found == NO_MATCH)):
        return found, 0
    loose: dict[str, int] = {}
    for serial, position in exact.items():
        key = loosely(serial)
        loose[key] = NO_MATCH if key in loose or not key else position
    found[rest] = [loose.get(loosely(claimed[claim]), NO_MATCH) for claim in rest.tolist()]
    return found, int((found[rest] != NO_MATCH).sum())
