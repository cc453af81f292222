"""From what a public function was given, a file or a frame, to the data or the error."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from reliability_core.errors import DataError
from reliability_core.reading import _content, _is_frame
from reliability_core.reading.cells.grid import MOST_BYTES
from reliability_core.reading.reader import File, Frame, Input

from .reader import D, KindReading


def data_from(
    given: Any, keywords: Mapping[str, Any], read: Callable[[Input, Mapping[str, Any]], KindReading[D]]
) -> D:
    if _is_frame(given):
        # Late, so that reading a file does not load pandas.
        from reliability_core.reading.files.frame import frame_grid
        from reliability_core.reading.files.frame_keywords import frame_keywords

        grid, names = frame_grid(given, str(keywords["unit"]) if keywords.get("unit") else None)
        reading = read(Frame(grid, names), frame_keywords(keywords, names))
    else:
        reading = read(File(*_content(given, MOST_BYTES + 1)), keywords)
    if reading.data is None:
        raise reading.error or DataError("There is no data.")
    return reading.data
