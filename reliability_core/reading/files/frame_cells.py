"""A pandas column of any dtype as the text that the reader takes, with every digit."""

from __future__ import annotations

import datetime as dt
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.compute as pc  # type: ignore[import-untyped]

from reliability_core.errors import DataError
from reliability_core.reading.cells import units
from reliability_core.reading.cells.grid import Cells, check_text, kept_of, size_of
from reliability_core.reading.cells.headers import head

_HOUR = pd.Timedelta(hours=1)


def cells_of(values: pd.Series[Any], header: str, unit: str | None) -> Cells:
    """`unit` is the user's, in which durations are wanted."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        kinds = cells_of(pd.Series(values.cat.categories), header, unit)
        codes = values.cat.codes.to_numpy()
        check_text(int(kinds.sizes[codes[codes >= 0]].sum()))
        text = kinds.text.take(pa.array(codes, mask=codes < 0)).fill_null("")
        return Cells(text, np.append(kinds.native, False)[codes])
    values = _shortened(values).infer_objects() if values.dtype == object else values
    kind = values.dtype.kind
    if kind in "iuf":
        return _native(_numbers(values))
    if kind == "b":
        return Cells(pc.if_else(_arrow(values), "True", "False").fill_null(""))
    if kind == "M":
        return Cells(_moments(values).fill_null(""))
    if kind == "m":
        return _native(_durations(values, header, unit))
    if pd.api.types.infer_dtype(values) == "string":
        text = _arrow(values)
        check_text(pc.sum(pc.binary_length(text)).as_py() or 0)
        return Cells(text.cast(pa.string()).fill_null("")).trimmed()
    return _one_by_one(values.astype(object).tolist(), header, unit)


def text_of(value: Any) -> str:
    """One value, or one label."""
    if _is_missing(value):
        return ""
    if isinstance(value, float | np.floating):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, dt.datetime | np.datetime64):
        moment = pd.Timestamp(value)
        return str(moment.tz_convert(None) if moment.tz else moment).removesuffix(" 00:00:00")
    if isinstance(value, pd.Period) and value.freqstr == "M":
        return value.strftime("%b %Y")  # "2024-01" would pass for a range of times.
    if isinstance(value, pd.Interval) and _is_number(value.left):
        ends = (0 if value.left == -np.inf else value.left), value.right
        return "({}, {}]".format(*(np.format_float_positional(float(end), trim="-") for end in ends))
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip()


def _shortened(values: pd.Series[Any]) -> pd.Series[Any]:
    """One long text may stand in a million rows at no cost to pandas."""
    held = values.to_numpy().copy()
    size = 0
    for n, value in enumerate(held):
        if isinstance(value, str):
            held[n] = text = kept_of(value)
            check_text(size := size + size_of(text))
    return pd.Series(held, dtype=object)


def _is_missing(value: Any) -> bool:
    return bool(pd.api.types.is_scalar(value) and pd.isna(value))


def _is_duration(value: Any) -> bool:
    return isinstance(value, dt.timedelta | np.timedelta64)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal | np.number) and not isinstance(
        value, bool | np.timedelta64
    )


def _arrow(values: pd.Series[Any]) -> Any:
    array = pa.array(
        np.asarray(values) if isinstance(values.dtype, pd.SparseDtype) else values, from_pandas=True
    )
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array


def _native(text: Any) -> Cells:
    return Cells(text.fill_null(""), text.is_valid().to_numpy(zero_copy_only=False))


def _numbers(values: pd.Series[Any]) -> Any:
    if values.dtype.kind in "iu":
        return _arrow(values).cast(pa.string())
    floats = values.to_numpy(dtype=float, na_value=np.nan)
    return pa.array(floats + 0.0, from_pandas=True).cast(pa.string())  # The sum turns -0 into 0.


def _moments(values: pd.Series[Any]) -> Any:
    """In UTC where they have a zone, so that a difference is the time that passed."""
    moments = _arrow(values)
    if pa.types.is_timestamp(moments.type):
        moments = moments.cast(pa.timestamp(moments.type.unit))
        for coarser, step in ((pa.date32(), "day"), (pa.timestamp("s"), "second")):
            if pc.floor_temporal(moments, unit=step).equals(moments):
                return moments.cast(coarser).cast(pa.string())
    return moments.cast(pa.string())


def _durations(values: pd.Series[pd.Timedelta], header: str, unit: str | None) -> Any:
    """In the unit that the user or the header names, since the reader labels times with it."""
    hours = (values / _HOUR).to_numpy(dtype=float, na_value=np.nan)
    given, named = unit and (units.unit_named(unit) or unit), head(header).unit
    if given and named and given != named:
        raise DataError(
            f"“{header}” is named in {named}, but unit is {unit!r}. Rename it, or leave unit out."
        )
    wanted = given or named or ("hours" if (np.nan_to_num(hours) % 24).any() else "days")
    size = units.factor(wanted, "hours")
    if size is None:
        raise DataError(
            f"The durations in {f'“{header}”' if header else 'the frame'} cannot be converted to {wanted}. "
            "Turn them into numbers first, as with column / pd.Timedelta(days=1)."
        )
    numbers = _numbers(values / (_HOUR * size).round("us"))
    return pc.binary_join_element_wise(numbers, wanted, " ")


def _one_by_one(values: list[Any], header: str, unit: str | None) -> Cells:
    texts, size = np.empty(len(values), dtype=object), 0
    for n, value in enumerate(values):
        texts[n] = text = kept_of(text_of(value))
        check_text(size := size + size_of(text))
    native = np.array([_is_number(value) for value in values], dtype=bool)
    if timed := [n for n, value in enumerate(values) if _is_duration(value)]:
        durations = cells_of(pd.Series(pd.to_timedelta([values[n] for n in timed])), header, unit)
        texts[timed], native[timed] = durations.text.to_pylist(), True
    return Cells(texts, native & (texts != ""))
