"""A DataFrame or a Series to a grid: its labels on top, and an index that says something at the left."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.compute as pc  # type: ignore[import-untyped]

from reliability_core.errors import DataError
from reliability_core.reading.cells.grid import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Cells, Grid, check_text
from reliability_core.reading.cells.headers import head, is_value

from .frame_cells import cells_of, text_of
from .frame_names import FrameNames

_UNNAMED = re.compile(r"Unnamed: \d+(_level_\d+|\.\d+)*")
_SEPARATORS = {";": ";", "\t": r"\t", "|": "|", ",": ","}


def frame_grid(given: pd.DataFrame | pd.Series[Any], unit: str | None) -> tuple[Grid, FrameNames]:
    frame = given.to_frame() if isinstance(given, pd.Series) else given
    _check_size(*frame.shape)
    levels = _telling_levels(frame)
    labels = [*(level.name for level in levels), *frame.columns.tolist()]
    headers = _headers(frame.columns, [level.name for level in levels])
    columns = [*map(pd.Series, levels), *(column for _, column in frame.items())]
    names = FrameNames(frame.index, labels, len(headers), len(levels))
    tops = [[row[n] for row in headers] for n in range(len(labels))]
    bodies, size = [], 0
    for column, top in zip(columns, tops, strict=True):
        bodies.append(cells_of(column, " ".join(top).strip(), unit))
        check_text(size := size + int(bodies[-1].sizes.sum()))
    if not any(body.filled.any() for body in bodies):
        raise DataError("There is no data: every value in the frame is missing.")
    _check_split(bodies[names.left :], [" ".join(top).strip() for top in tops[names.left :]])
    if len(bodies) == 1 and columns[0].dtype.kind in "iufm" and not bodies[0].filled.all():
        # An empty line of a file is no unit, but a NaN in a list of times is one whose time is lost.
        bodies = [Cells(pc.if_else(bodies[0].filled, bodies[0].text, "NaN"), bodies[0].native)]
    if len(frame.columns) == 1 and levels and _is_title(tops, bodies):
        tops.reverse()
    cells = [_under(top, body) for top, body in zip(tops, bodies, strict=True)]
    return Grid.of("", cells, np.arange(len(cells[0])), range(len(cells)), names=names).shortened(), names


def _check_size(rows: int, columns: int) -> None:
    if not rows or not columns:
        raise DataError(f"There is no data: the frame has no {'columns' if rows else 'rows'}.")
    if rows > MOST_ROWS or columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
        raise DataError(
            f"The frame has {rows:,} rows by {columns:,} columns, beyond the limit of {MOST_ROWS:,} rows, "
            f"{MOST_COLUMNS:,} columns and {MOST_CELLS:,} values. Select fewer, or give arrays to LifeData."
        )


def _telling_levels(frame: pd.DataFrame) -> list[pd.Index[Any]]:
    """Whole numbers with no name only number the rows, unless `value_counts` has counted them."""
    levels = [frame.index.get_level_values(n) for n in range(frame.index.nlevels)]
    labels = frame.columns.tolist()
    return [
        level
        for level in levels
        if (
            level.dtype.kind not in "iu" or labels == ["count"]
            if level.name is None
            else level.name not in labels
        )
    ]


def _headers(labels: pd.Index[Any], of_index: Sequence[Hashable]) -> list[list[str]]:
    """No row, one, or two, without what pandas adds to labels that are empty or repeated."""
    if labels.dtype.kind in "iu" and labels.tolist() == list(range(len(labels))):
        rows = [[""] * len(labels)]
    else:
        rows = [[_header(label) for label in labels.get_level_values(n)] for n in range(labels.nlevels)]
    lowest = list(filter(None, rows[-1]))
    if len(set(lowest)) == len(lowest) and not any(map(is_value, lowest)):
        # Upper levels stay a row of their own only over lists that stand side by side.
        rows = [[" ".join(filter(None, parts)) for parts in zip(*rows, strict=True)]]
    own = [*map(_header, of_index), *(_as_first_written(rows[-1]) if len(rows) == 1 else rows[-1])]
    parents = [*[""] * len(of_index), *(" ".join(above).strip() for above in zip(*rows[:-1], strict=True))]
    return [row for row in (parents, own) if any(row)]


def _header(label: Hashable) -> str:
    text = " ".join(map(text_of, label)).strip() if isinstance(label, tuple) else text_of(label)
    return "" if _UNNAMED.fullmatch(text) else text


def _as_first_written(headers: list[str]) -> list[str]:
    """pandas calls a second "Hours" "Hours.1". With numbers, only the user can tell."""
    seen, found = Counter[str](), []
    for header in headers:
        stem, _, number = header.rpartition(".")
        repeated = stem and seen[stem] and number == str(seen[stem]) and not is_value(stem)
        found.append(stem if repeated else header)
        seen[found[-1]] += 1
    return found


def _is_title(tops: list[list[str]], bodies: list[Cells]) -> bool:
    """Under a line of one cell, pandas makes an index of all columns but the last, header and all."""
    return not any(map(any, tops[:-1])) and all(body[0] and not is_value(body[0]) for body in bodies)


def _under(top: list[str], body: Cells) -> Cells:
    text = pa.concat_arrays([pa.array(top, pa.string()), body.text])
    return Cells(text, np.concatenate([np.zeros(len(top), dtype=bool), body.native]))


def _check_split(bodies: list[Cells], headers: list[str]) -> None:
    """Refuses whole lines in one column, since "10;20" and "1 410" would pass for times."""
    for body, header in zip(bodies, headers, strict=True):
        if not body.native.any() and (separator := _separator_in(body.sample, header, len(bodies) == 1)):
            shown = next((text for text in body.sample if re.search(r"[;|,\s]", text)), "")
            raise DataError(
                f"The frame has several values in one column, as in {shown[:60]!r}. Give read_life_data the "
                f"path, or split the columns with pd.read_csv(path, sep={separator})."
            )


def _separator_in(texts: list[str], header: str, alone: bool) -> str | None:
    lines = [text for text in texts if text[0] not in "([" and re.search(r"\d", text)]
    if 2 * len(lines) <= len(texts):
        return None
    for mark, written in _SEPARATORS.items():
        holding = [line for line in lines if mark in line]
        if 2 * len(holding) <= len(lines):
            continue
        alike = all(line.count(mark) == header.count(mark) for line in holding)
        if mark == "," and not (alone and alike and not any(map(is_value, holding))):
            continue
        if alone or alike or (mark in header and mark != "|"):
            return f'"{written}"'
    return r'r"\s+"' if alone and _are_spaced(lines, header.split()) else None


def _are_spaced(lines: list[str], header: list[str]) -> bool:
    spaced = [line.split() for line in lines]
    several = 2 * sum(sum(map(is_value, parts)) > 1 for parts in spaced) > len(lines)
    if len(header) > 1 and all(len(parts) == len(header) for parts in spaced):
        return several or "status" in head(header[-1]).tags
    return several and not all(map(is_value, lines))
