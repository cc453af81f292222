"""Reads life data from a file as the lab saved it, or from a DataFrame."""

from __future__ import annotations

import inspect
import os
import sys
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, ParamSpec

from reliability_core.errors import DataError, DataWarning, brief
from reliability_core.life.censored import bounds_of, is_censored_data
from reliability_core.life.data import LifeData

if TYPE_CHECKING:
    from pandas import DataFrame, Series
    from scipy.stats import CensoredData

    from .result import Reading

__all__ = ["read_life_data"]

P = ParamSpec("P")

_OF_ANY_DATA = ("unit", "stopped", "truncated_below", "truncated_above")


def _checking_keywords(read: Callable[P, LifeData]) -> Callable[P, LifeData]:
    """Keywords often come from a user's file, so an unknown one is a DataError rather than a TypeError."""
    known = list(inspect.signature(read).parameters)

    @wraps(read)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> LifeData:
        for name in keywords.keys() - known:
            raise DataError(f"{name} is not a keyword of the reader. These are: {', '.join(known[1:])}.")
        return read(*arguments, **keywords)

    return checked


@_checking_keywords
def read_life_data(
    file: str | os.PathLike[str] | BinaryIO | DataFrame | Series[Any] | CensoredData[Any],
    *,
    sheet: str | None = None,
    header_row: int | None = None,
    layout: str | None = None,
    time: Hashable | None = None,
    columns: Mapping[Any, str] | str | None = None,
    status: Mapping[Any, str] | str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    as_of: str | None = None,
    units_on_test: int | None = None,
    unit: str | None = None,
    stopped: str | None = None,
    truncated_below: float | None = None,
    truncated_above: float | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    corrections: Mapping[str, str] | None = None,
    leave_out: Mapping[Any, str] | Iterable[Hashable] | None = None,
    cell_range: str | None = None,
    kind: str | None = None,
    runouts: float | str | None = None,
    invalid: str | None = None,
    across: Mapping[str, str] | str | None = None,
    returns_at: str | None = None,
    join: Mapping[str, Any] | str | None = None,
    claims: str | os.PathLike[str] | BinaryIO | DataFrame | None = None,
    strict: bool = False,
) -> LifeData:
    """Read life data from a workbook (xlsx, xlsm, xls, ods), a text table or a DataFrame.

    Most files need no keyword. Each answers a question, overrules the reader, or mends a cell.

    Parameters
    ----------
    file : path, binary file, DataFrame, Series or scipy.stats.CensoredData
        A file's kind is known by its content. A frame's columns and rows go by its own labels.
    sheet : str, optional
        A sheet's name, or ``"*"`` for all that hold life data, each as a group.
    header_row : int, optional
        As the spreadsheet numbers it, or 0 for none. A frame's column labels are row 1.
    layout : str, optional
        Of a block of numbers: "wrapped", "groups" or "columns". Of counts: "exact", "inspections" or
        "once". Of a start and an end: "bounds", "difference" or "entry". Of returns in the period of
        shipment: "same-period-first" or "same-period-merged".
    time : str or label, optional
        The header or the letter of the column of times, or its label in a frame.
    columns : mapping or str, optional
        From a header or a letter to a role, as ``{"B": "time"}`` or ``"B=time, C=status"``.
    status : mapping or str, optional
        From a word to "failed", "running", "left", "interval" or "skip", in the same two forms.
        ``"none"`` says that every unit failed.
    decimal : {".", ","}, optional
        The decimal mark.
    date_order : {"day-first", "month-first"}, optional
        For dates that work in both orders.
    as_of : str, optional
        The date on which units with no end were still running, such as "2025-06-30".
    units_on_test : int, optional
        Units that the table does not list are suspended at its last time.
    unit : str, optional
        The time unit's name. It labels the times, and converts only cells in mixed units.
    stopped : {"failure", "time"}, optional
        How the test ended.
    truncated_below, truncated_above : float, optional
        Every unit was seen only because it outlived the first, and failed by the second.
    separator : {"comma", "semicolon", "tab", "bar", "space", "none"}, optional
        Between the cells of a text file.
    encoding : str, optional
        Of a text file, such as "cp1250".
    corrections : mapping, optional
        From a cell's address to the text to read in its place.
    leave_out : mapping or list, optional
        From a row's number, or the address of one unit in a list, to the reason. In a frame, from an
        index label.
    cell_range : str, optional
        The table with its header, such as "B4:E40". No cell outside it is read.
    kind : {"lives", "readouts", "fatigue"}, optional
        "lives" reads each row as a unit's life, whatever the table seems to be. "readouts" says that
        a serial number's rows are looks at one unit, of which the last counts. "fatigue" confirms an
        S-N test that reaches its fatigue limit.
    runouts : float or "none", optional
        Units that reached this time were still running, though the table does not mark them.
    invalid : {"leave_out", "running", "as_written"}, optional
        What to do with specimens that the table calls invalid, such as those that broke in the grip: leave
        them out, which is the default, take them as still running, or pass over that remark.
    across : mapping or str, optional
        Of a table with periods across the top, as ``"counts=running_totals, size=B"``. "counts" is
        "each_period" or "running_totals". "blanks", at the ends of rows, is "zero", "future", "warranty"
        or "unobserved". "size" names the column of units shipped. "totals" is "ignore".
    returns_at : {"interval", "period_end"}, optional
        When a return that was counted by period failed: within that period, which is the default, or at
        its very end, as ReliaSoft's Weibull++ reads it.
    claims : path, binary file or DataFrame, optional
        Warranty claims, to be joined to the sales in `file`.
    join : mapping or str, optional
        How sales and claims are joined: "auto", "serial", "period" or "none". Or answers by topic, as
        ``"serial=VIN, unmatched=leave_out, warranty=36"``, which docs/claims.md lists.
    strict : bool, default False
        Raise each doubt as a question, as the dashboard does.

    Returns
    -------
    LifeData
        Its `source` tells how it was read, what is in doubt, and what was left out.

    Raises
    ------
    AmbiguousDataError
        Where the file can be read in more than one way. Pass one of its `choices` as its `keyword`.
    DataError
        Where it cannot be read. The message names the cells.

    Warns
    -----
    DataWarning
        For each of `source.doubts`, with the keyword that settles it.

    Examples
    --------
    >>> import io
    >>> import reliability_core as rc
    >>> file = io.BytesIO(b"Hours,Status\\n410,1\\n1000,0\\n655,1")
    >>> rc.read_life_data(file, status={"1": "failed", "0": "running"})
    <LifeData: 3 units, 2 failed, 1 still running>
    >>> import pandas as pd
    >>> rc.read_life_data(pd.DataFrame({"hours": [410, 1000, 655], "failed": [True, False, True]}))
    <LifeData: 3 units, 2 failed, 1 still running>
    """
    keywords = {name: value for name, value in locals().items() if name not in ("file", "strict")}
    if is_censored_data(file):
        return _from_scipy(file, keywords)
    reading = _read(file, keywords, strict)
    if reading.data is None:
        raise reading.error or DataError("There is no data.")
    for doubt in reading.doubts:
        answers = " or ".join(f"{doubt.keyword}={choice!r}" for choice in doubt.choices) or doubt.keyword
        warnings.warn(f"{doubt} To settle it, give {brief(answers, 400)}.", DataWarning, stacklevel=3)
    return reading.data


def _read(file: Any, keywords: dict[str, Any], strict: bool) -> Reading:
    # Late, so that importing the package loads neither Arrow nor pandas.
    from .cells.grid import MOST_BYTES
    from .reader import File, Frame, Pair

    def opened(given: Any) -> File | Frame:
        if not _is_frame(given):
            return File(*_content(given, MOST_BYTES + 1))
        from .files.frame import frame_grid

        return Frame(*frame_grid(given, keywords["unit"] and str(keywords["unit"])))

    claims = keywords.pop("claims")
    inputs = [opened(given) for given in ([file] if claims is None else [file, claims])]
    if isinstance(inputs[-1], Frame):
        from .files.frame_keywords import frame_keywords

        keywords = frame_keywords(keywords, inputs[-1].names)
    return (inputs[0] if claims is None else Pair(inputs[0], inputs[1])).read(keywords, strict=strict)


def _is_frame(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return isinstance(value, (getattr(pandas, "DataFrame", ()), getattr(pandas, "Series", ())))


def _from_scipy(data: Any, keywords: dict[str, Any]) -> LifeData:
    for name, value in keywords.items():
        if value is not None and name not in _OF_ANY_DATA:
            raise DataError(f"{name} does not apply to a CensoredData. These do: {', '.join(_OF_ANY_DATA)}.")
    return LifeData(*bounds_of(data), **{name: keywords[name] for name in _OF_ANY_DATA})


def _content(file: Any, most: int) -> tuple[bytes, str]:
    if isinstance(file, bytes | bytearray):
        return bytes(file), ""
    if isinstance(file, str | os.PathLike):
        try:
            with Path(file).open("rb") as opened:
                return opened.read(most), Path(file).name
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise DataError(f"The file {str(file)[:200]!r} cannot be opened: {reason}.") from None
    if not hasattr(file, "read"):
        raise DataError(f"Give a path, an open binary file or a pandas DataFrame, not {type(file).__name__}.")
    if hasattr(file, "seekable") and file.seekable():
        file.seek(0)  # After a question, the same file is read again.
    content = file.read(most)
    name = getattr(file, "name", "")
    shown = Path(name).name if isinstance(name, str) else ""
    return content.encode() if isinstance(content, str) else content, shown
