"""The other columns of a table of life data: serial numbers, lots, dates, test conditions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Mask

Values = NDArray[Any]


class Columns(Mapping[str, Values]):
    """Read-only arrays by header: floats with NaN, dates with NaT, or text with "" for a blank.

    Each is made on first use, so a wide file costs a fit nothing.
    """

    def __init__(self, makers: Mapping[str, Callable[[], Values]], size: int) -> None:
        self._makers, self.size = dict(makers), size
        self._made: dict[str, Values] = {}

    @classmethod
    def of(cls, given: Mapping[str, Any] | None, size: int) -> Columns:
        if isinstance(given, Columns) and (given.size == size or not given):
            return given if given else cls({}, size)
        if not (given is None or hasattr(given, "items")):
            raise DataError("Give columns as a mapping from each header to its values.")
        arrays = {
            str(name): _array(str(name), v, size) for name, v in (() if given is None else given.items())
        }
        return cls({name: partial(np.asarray, array) for name, array in arrays.items()}, size)

    def select(self, rows: Mask | NDArray[np.intp]) -> Columns:
        positions = np.arange(self.size)[rows] if self else ()
        return Columns({name: partial(self._taken, name, positions) for name in self}, len(positions))

    def _taken(self, name: str, positions: Any) -> Values:
        return self[name][positions]

    def __getitem__(self, name: str) -> Values:
        if name not in self._made:
            made = self._makers[name]()
            made.flags.writeable = False
            self._made[name] = made
        return self._made[name]

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)

    def __reduce__(self) -> tuple[Any, ...]:
        return Columns.of, (dict(self), self.size)

    def __repr__(self) -> str:
        return f"<Columns: {', '.join(self) or 'none'}>"


def is_pandas_blank(value: object) -> bool:
    return type(value).__name__ in ("NAType", "NaTType")


def labels(values: Any) -> NDArray[np.object_]:
    """As text. A missing label arrives as None, or as NaN from pandas."""
    return np.array(
        [
            v if type(v) is str else "" if v is None or str(v) in ("nan", "<NA>", "NaT") else str(v)
            for v in values
        ],
        dtype=object,
    )


def blank_of(values: Values) -> object:
    return {"f": np.nan, "M": np.datetime64("NaT", "s")}.get(values.dtype.kind, "")


def as_labels(values: Values) -> Values:
    if values.dtype.kind not in "fM":
        return values
    distinct, index = np.unique(values, return_inverse=True)
    return np.array([label_of(value) for value in distinct], dtype=object)[index]


def label_of(value: Any) -> str:
    """1001.0 is "1001", a midnight is its date, and a blank is ""."""
    if isinstance(value, str):
        return value
    if value is None or value != value:  # NaN and NaT.
        return ""
    if isinstance(value, int | float | np.number):
        return repr(float(value)).removesuffix(".0")
    return str(np.datetime64(value, "s")).removesuffix("T00:00:00")


def _array(name: str, values: Any, size: int) -> Values:
    if isinstance(values, str) or not hasattr(values, "__iter__"):
        raise DataError(f"Give the column “{name}” as a list, with one value for each row.")
    cells = values if hasattr(values, "dtype") else np.fromiter(values, object)
    array = np.asarray(cells)
    if array.shape != (size,):
        raise DataError(f"There are {size} times in lower but {array.size} entries in the column “{name}”.")
    if array.dtype.kind == "M":
        return array.astype("datetime64[s]")
    if array.dtype.kind in "iuf":
        return array.astype(float)
    if array.dtype == object:
        array = np.where(
            np.array([is_pandas_blank(cell) for cell in array], dtype=bool), np.array(None), array
        )
    given = [cell for cell in array.tolist() if cell is not None]
    if given and all(isinstance(c, int | float | np.number) and not isinstance(c, bool) for c in given):
        return array.astype(float)
    if given and all(isinstance(cell, np.datetime64) or hasattr(cell, "toordinal") for cell in given):
        return np.array(array.tolist(), dtype="datetime64[s]")
    return labels(array)
