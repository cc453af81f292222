"""Keywords that name a frame's own labels, as the reader's plain values."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.formatting import listed

from .frame_cells import text_of
from .frame_names import FrameNames

_FOR_FILES = {
    "sheet": "Choose the sheet in pd.read_excel",
    "separator": "Give it to pd.read_csv as sep",
    "encoding": "Give it to pd.read_csv",
    "cell_range": "Select the rows and columns with .loc",
    "corrections": "Change the values with .loc",
}
_SAME_STATUS = {"True": "1", "False": "0", "1": "True", "0": "False"}


def frame_keywords(keywords: Mapping[str, Any], names: FrameNames) -> dict[str, Any]:
    given = {name: value for name, value in keywords.items() if value is not None}
    for name in sorted(given.keys() & _FOR_FILES.keys()):
        raise DataError(f"{name} does not apply to a frame. {_FOR_FILES[name]}.")
    named = [given["time"]] if "time" in given else []
    if "time" in given:
        given["time"] = _column(given["time"], names)
    if isinstance(given.get("columns"), Mapping):
        named += given["columns"]
        given["columns"] = {_column(label, names): role for label, role in given["columns"].items()}
    if names.top and any(not isinstance(label, str | tuple) for label in named):
        given.setdefault("header_row", names.top)  # Whoever names the column 85 knows that it is a label.
    if isinstance(given.get("status"), Mapping):
        given["status"] = _statuses(given["status"])
    if "leave_out" in given:
        given["leave_out"] = _rows(given["leave_out"], names)
    return given


def _column(label: Any, names: FrameNames) -> str:
    """What is no label goes on as text, which may be a header in another case."""
    if not isinstance(label, str | tuple) and np.ndim(label):
        raise DataError(f"Name a column by its label, not with a {type(label).__name__}.")
    found = [names.column(n) for n, own in enumerate(names.labels) if own in {label}]
    if len(found) > 1:
        raise DataError(
            f"The frame has {len(found)} columns labelled {label!r}. "
            f"Name one by its position: {listed(map(repr, found), 'or')}."
        )
    return found[0] if found else str(label)


def _statuses(status: Mapping[Any, str]) -> dict[str, str]:
    """In Python, True is 1."""
    words = {text_of(word) or "(blank)": meaning for word, meaning in status.items()}
    return {_SAME_STATUS[word]: meaning for word, meaning in words.items() if word in _SAME_STATUS} | words


def _rows(leave_out: Any, names: FrameNames) -> dict[int, str]:
    if isinstance(leave_out, str) or not isinstance(leave_out, Iterable):
        raise DataError("Give leave_out as a list of index labels, or a mapping from each to its reason.")
    reasons = leave_out if isinstance(leave_out, Mapping) else dict.fromkeys(leave_out, "")
    numbers, rows = np.arange(len(names.index)) + names.top + 1, dict[int, str]()
    for label, reason in reasons.items():
        if isinstance(label, bool | np.bool_) or label not in names.index:
            raise DataError(f"{label!r} cannot be left out: it is not in the frame's index.")
        rows |= dict.fromkeys(np.atleast_1d(numbers[names.index.get_loc(label)]).tolist(), reason)
    return rows
