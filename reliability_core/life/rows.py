"""What every kind of data other than lives shares: read-only arrays with an entry for each row."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Indices, Mask

from . import formatting
from .columns import Columns, labels
from .notebook import ShownInNotebook
from .source import Source


class Rows(ShownInNotebook):
    _ARRAYS: ClassVar[tuple[str, ...]]
    _SETTINGS: ClassVar[tuple[str, ...]]
    """With `_ARRAYS`, "columns" and "source", the constructor's arguments. Each is an attribute too."""
    _ROWS_ARE: ClassVar[str]
    """What the first array holds, in the plural."""

    unit: str | None
    columns: Columns
    source: Source

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """A copy with these arguments of the constructor changed."""
        names = (*self._ARRAYS, *self._SETTINGS, "columns", "source")
        return type(self)(**{name: getattr(self, name) for name in names} | dict(changes))

    def only(self, rows: Mask | Indices) -> Self:
        """A copy with only these rows."""
        arrays = {name: a[rows] for name in self._ARRAYS if (a := getattr(self, name)) is not None}
        return self.changed(arrays | {"columns": self.columns.select(rows)})

    def __len__(self) -> int:
        return self.columns.size

    def _begin(self, size: int, columns: Mapping[str, Any] | None, source: Source | None) -> None:
        self.columns, self.source = Columns.of(columns, size), source or Source()

    def _freeze(self) -> None:
        for name in self._ARRAYS:
            if (array := getattr(self, name)) is not None:
                array.flags.writeable = False

    def _texts(self, name: str, values: Any) -> NDArray[np.object_]:
        """One name stands for every row."""
        if isinstance(values, str) or not hasattr(values, "__iter__"):
            return labels([values]).repeat(len(self))
        cells = values.tolist() if hasattr(values, "tolist") else list(values)
        try:
            # A long table has few distinct names, so each is written out once.
            distinct = list(dict.fromkeys(cells))
        except TypeError:
            raise DataError(f"Give each {name} as one name, in a flat list.") from None
        written = dict(zip(distinct, labels(distinct), strict=True))
        return self._sized(name, np.fromiter(map(written.__getitem__, cells), object, len(cells)))

    def _sized(self, name: str, values: NDArray[Any]) -> NDArray[Any]:
        if len(values) != len(self):
            raise DataError(
                f"There are {len(self):,} {self._ROWS_ARE} but {len(values):,} entries in {name}."
            )
        return values

    def _refuse(self, wrong: Mask, why: str) -> None:
        if wrong.any():
            others = int(wrong.sum()) - 1
            more = f" The same goes for {formatting.counted(others, 'more row')}." if others else ""
            raise DataError(f"Row {wrong.argmax() + 1}: {why}.{more}")
