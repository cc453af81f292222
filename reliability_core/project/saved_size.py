"""The most that a data set can take in a project file, found without writing it."""

import json
from weakref import WeakKeyDictionary

import numpy as np

from reliability_core.life.columns import Values
from reliability_core.numerics.arrays import Floats, ignore_float_errors

from .data_set import DataSet
from .kinds import Data
from .stored_data import write_head

_NULL, _LONGEST_NUMBER = len("null"), len("-1.2345678901234567e-123")
_DATE, _DATE_AND_TIME = len('"2025-06-30"'), len('"2025-06-30T14:05:00"')
_COMMA, _NEW_LINE = len(", "), 20
_AT_ONCE, _SAMPLE = 50_000, 10_000
_sizes: WeakKeyDictionary[Data, int] = WeakKeyDictionary()


def saved_size(data_set: DataSet, *, roughly: bool = False) -> int:
    """`roughly` goes by a sample of the rows, which is quick but could fall short."""
    if data_set.example:
        return _laid_out({"name": data_set.name, "example": data_set.example})
    data, upload, head = data_set.data, data_set.upload, write_head(data_set)
    file = upload and {"name": upload.name, "options": dict(upload.options), "base64": ""}
    others = [{"name": name, "kind": "number", "values": []} for name in data.columns]
    size = _laid_out(head | {"rows": [], "other_columns": others, "upload": file})
    size += (len(upload.content) + 2) * 4 // 3 if upload else 0
    if roughly and data not in _sizes and len(data) > _SAMPLE:
        return size + _rows(data, head["columns"], every=len(data) // _SAMPLE | 1)
    if data not in _sizes:
        _sizes[data] = _rows(data, head["columns"], every=1)
    return size + _sizes[data]


def _rows(data: Data, names: list[str], every: int) -> int:
    size = sum(_cells(getattr(data, name)[::every]) for name in names)
    for values in (column[::every] for column in data.columns.values()):
        has_lines = values.dtype == object and max(map(len, values.tolist()), default=0) > 30
        size += _cells(values) + has_lines * _NEW_LINE * len(values)
    return every * size + len(data) * len("        []")


def _laid_out(value: object) -> int:
    """As if a new line began wherever one could."""
    text = json.dumps(value)
    return len(text) + _NEW_LINE * sum(map(text.count, ",[]{}"))


def _cells(values: Values) -> int:
    parts = (values[start : start + _AT_ONCE] for start in range(0, len(values), _AT_ONCE))
    return _COMMA * len(values) + sum(map(_part, parts))


def _part(values: Values) -> int:
    if values.dtype.kind in "fiu":
        finite = values[np.isfinite(values)]
        return len(finite) * _width(finite) + (len(values) - len(finite)) * len('"-inf"')
    if values.dtype.kind == "M":
        are_days = (values == values.astype("datetime64[D]"))[~np.isnat(values)].all()
        return len(values) * (_DATE if are_days else _DATE_AND_TIME)
    if values.dtype.kind == "b":
        return len(values) * len("false")
    texts = values.tolist()
    joined = json.dumps("".join(texts), ensure_ascii=False).encode(errors="replace")
    return len(joined) + len('""') * len(texts) + (_NULL - len('""')) * texts.count("")


@ignore_float_errors
def _width(numbers: Floats) -> int:
    """Of the longest, as it is written."""
    if len(numbers) and (largest := np.abs(numbers).max()) < 1e9:
        for decimals in (0, 2, 4, 6):
            if all((some.round(decimals) == some).all() for some in (numbers[:100], numbers)):
                return int(numbers.min() < 0) + len(f"{largest:.{decimals}f}")
    return _LONGEST_NUMBER
