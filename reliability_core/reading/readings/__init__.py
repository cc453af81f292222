"""Reads degradation readings as they are kept, from a file or a DataFrame."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, BinaryIO

from reliability_core.life.readings import Readings

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["read_readings"]


def read_readings(
    file: str | os.PathLike[str] | BinaryIO | DataFrame,
    *,
    sheet: str | None = None,
    header_row: int | None = None,
    cell_range: str | None = None,
    columns: Mapping[Any, str] | str | None = None,
    layout: str | None = None,
    quantity: str | None = None,
    start: str | None = None,
    unit: str | None = None,
    stress_unit: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    corrections: Mapping[str, str] | None = None,
    leave_out: Mapping[Any, str] | Iterable[Hashable] | None = None,
) -> Readings:
    """Read measurements of wear, drift or strength against time, in long or wide form.

    A clear file needs no keyword. Each answers a question, overrules the reader, or mends a cell.

    Parameters
    ----------
    file : path, binary file or DataFrame
        Any kind that `read_life_data` takes.
    sheet, header_row, cell_range : optional
        Where the readings are, as for `read_life_data`. ``sheet="*"`` reads the sheets together.
    columns : mapping or str, optional
        From a header or a letter to a role, as ``{"C": "reading"}`` or ``"A=specimen, C=reading"``.
    layout : {"paths", "destructive"}, optional
        Whether the same specimens were measured each time, or new ones.
    quantity : str, optional
        Which rows to read, where a column names what each row measures.
    start : str, optional
        For dated readings, the date from which life counts, or ``"first_reading"``.
    unit, stress_unit : str, optional
        The names of the units. Only times from dates are converted.
    decimal, date_order, separator, encoding : str, optional
        As for `read_life_data`.
    corrections, leave_out : optional
        Cells to read differently, and rows or cells to leave out, as for `read_life_data`.

    Returns
    -------
    Readings
        Its `source` tells how it was read, what to beware of, and what was set aside.

    Raises
    ------
    AmbiguousDataError
        Where the file leaves something open. Pass one of its `choices` as its `keyword`.
    DataError
        Where it cannot be read. The message names the cells.

    Examples
    --------
    >>> import io
    >>> import reliability_core as rc
    >>> file = io.BytesIO(b"Pad,0 h,500 h,1000 h\\nA,9.0,8.1,7.3\\nB,9.1,8.4,7.6")
    >>> rc.read_readings(file)
    <Readings: 2 specimens, 6 readings>
    """
    keywords = {name: value for name, value in locals().items() if name != "file"}
    # Late, so that importing the package loads neither Arrow nor pandas.
    from reliability_core.reading.other_kinds.opening import data_from

    from .reader import read

    return data_from(file, keywords, read)
