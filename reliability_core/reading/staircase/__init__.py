"""Reads a staircase test, as a list or as the usual chart of marks, from a file or a DataFrame."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, BinaryIO

from reliability_core.life.staircase import StaircaseTest

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["read_staircase"]


def read_staircase(
    file: str | os.PathLike[str] | BinaryIO | DataFrame,
    *,
    sheet: str | None = None,
    header_row: int | None = None,
    cell_range: str | None = None,
    columns: Mapping[Any, str] | str | None = None,
    status: Mapping[Any, str] | str | None = None,
    runouts: float | None = None,
    invalid: str | None = None,
    series: str | None = None,
    unit: str | None = None,
    stress_unit: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    corrections: Mapping[str, str] | None = None,
    leave_out: Mapping[Any, str] | Iterable[Hashable] | None = None,
) -> StaircaseTest:
    """Read a staircase: a row for each specimen, or a chart with a mark at each specimen's level.

    A clear file needs no keyword. Each answers a question, overrules the reader, or mends a cell.

    Parameters
    ----------
    file : path, binary file or DataFrame
        Any kind that `read_life_data` takes.
    sheet, header_row, cell_range : optional
        Where the table is, as for `read_life_data`.
    columns : mapping or str, optional
        From a header or a letter to "stress", "status", "time", "order", "group" or "ignore", as
        ``{"B": "stress"}`` or ``"B=stress, C=status"``.
    status : mapping or str, optional
        From a word or a mark to "failed", "running" or "skip", in the same two forms.
    runouts : float, optional
        The cycles at which the test stopped. A specimen that reached them ran out, even if it broke later.
    invalid : {"leave_out", "as_written"}, optional
        What to do with specimens that the table calls invalid.
    series : str, optional
        Which staircase to read, where a column names several. ``"*"`` reads them as one.
    unit, stress_unit : str, optional
        The names of the units. They convert nothing.
    decimal, date_order, separator, encoding : str, optional
        As for `read_life_data`.
    corrections, leave_out : optional
        Cells to read differently and rows to leave out, as for `read_life_data`.

    Returns
    -------
    StaircaseTest
        In the order of the test. Its `source` tells how it was read, and what was left out.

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
    >>> file = io.BytesIO(b"MPa,1,2,3,4,5\\n330,X,,,,X\\n315,,X,,O,\\n300,,,O,,")
    >>> rc.read_staircase(file).stress.tolist()
    [330.0, 315.0, 300.0, 315.0, 330.0]
    """
    keywords = {name: value for name, value in locals().items() if name != "file"}
    # Late, so that importing the package loads neither Arrow nor pandas.
    from reliability_core.reading.other_kinds.opening import data_from

    from .reader import read

    return data_from(file, keywords, read)
