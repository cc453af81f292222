"""Reads the log of repaired machines as it is kept, from a file or a DataFrame."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, BinaryIO

from reliability_core.life.repair_log import RepairLog

if TYPE_CHECKING:
    from pandas import DataFrame, Series

__all__ = ["read_repair_log"]


def read_repair_log(
    file: str | os.PathLike[str] | BinaryIO | DataFrame | Series[Any],
    *,
    sheet: str | None = None,
    header_row: int | None = None,
    cell_range: str | None = None,
    columns: Mapping[Any, str] | str | None = None,
    events: Mapping[Any, str] | str | None = None,
    start: str | float | Mapping[Any, str | float] | None = None,
    end: str | float | Mapping[Any, str | float] | None = None,
    fleet: str | None = None,
    other_systems: int | Sequence[str] | None = None,
    repeats: str | None = None,
    blank_counts: str | None = None,
    unit: str | None = None,
    downtime_unit: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    corrections: Mapping[str, str] | None = None,
    leave_out: Mapping[Any, str] | Iterable[Hashable] | None = None,
) -> RepairLog:
    """Read work orders, meter readings, times between failures, ages or counts as a repair log.

    A clear file needs no keyword. Each answers a question, overrules the reader, or mends a cell.

    Parameters
    ----------
    file : path, binary file, DataFrame or Series
        Any kind that `read_life_data` takes.
    sheet, header_row, cell_range : optional
        Where the log is, as for `read_life_data`.
    columns : mapping or str, optional
        From a header or a letter to a role, as ``{"B": "system"}`` or ``"B=system, C=gap"``.
    events : mapping or str, optional
        From an order type or a code to "failure", "planned", "cancelled", "skip", "start" or "end", in the
        same two forms. ``"none"`` says that every row is a failure.
    start, end : str, float or mapping, optional
        For systems whose start or end the file does not list: a date, an age, or one for each system.
        `start` may also be "new", "first_failure" or "first_row", and `end` "last_failure" or "last_row".
    fleet : str, optional
        The sheet that lists the systems, or ``"none"``.
    other_systems : int or list of str, optional
        Systems that were watched, and have no row.
    repeats : {"once", "each"}, optional
        How a system's failures at one time count.
    blank_counts : {"zero", "one", "leave_out"}, optional
        What an empty count of failures means. One that is left out takes its time watched with it.
    unit, downtime_unit : str, optional
        The names of the units. They convert nothing.
    decimal, date_order, separator, encoding : str, optional
        As for `read_life_data`.
    corrections, leave_out : optional
        Cells to read differently and rows to leave out, as for `read_life_data`.

    Returns
    -------
    RepairLog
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
    >>> file = io.BytesIO(b"Hours between failures\\n410\\n95\\n230")
    >>> rc.read_repair_log(file, end=800).age.tolist()
    [410.0, 505.0, 735.0, 800.0]
    """
    keywords = {name: value for name, value in locals().items() if name != "file"}
    # Late, so that importing the package loads neither Arrow nor pandas.
    from reliability_core.reading.other_kinds.opening import data_from

    from .reader import read

    return data_from(file, keywords, read)
