"""Reads a step-stress test, with its profile, from a file or a DataFrame."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, BinaryIO

from reliability_core.life.step_stress import StepStressTest

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["read_step_stress"]


def read_step_stress(
    file: str | os.PathLike[str] | BinaryIO | DataFrame,
    *,
    sheet: str | None = None,
    header_row: int | None = None,
    cell_range: str | None = None,
    profiles: Mapping[str, Sequence[tuple[float, float]]] | Sequence[tuple[float, float]] | str | None = None,
    times_from: str | None = None,
    step_times: str | None = None,
    time: Hashable | None = None,
    columns: Mapping[Any, str] | str | None = None,
    status: Mapping[Any, str] | str | None = None,
    layout: str | None = None,
    runouts: float | str | None = None,
    invalid: str | None = None,
    units_on_test: int | None = None,
    as_of: str | None = None,
    unit: str | None = None,
    stress_unit: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    corrections: Mapping[str, str] | None = None,
    leave_out: Mapping[Any, str] | Iterable[Hashable] | None = None,
) -> StepStressTest:
    """Read the results of a step-stress test, and its steps from the same table, another, or another sheet.

    A clear file needs no keyword. Each answers a question, overrules the reader, or mends a cell.

    Parameters
    ----------
    file : path, binary file or DataFrame
        Any kind that `read_life_data` takes.
    sheet, header_row, cell_range : optional
        Where the results are, as for `read_life_data`. The steps are sought in the whole file.
    profiles : mapping, list or str, optional
        The steps as (from time, stress), in the results' units, in place of any in the file. By name where
        there are several. As text, ``"0=10, 120=14"`` or ``"A: 0=10, 120=14; B: 0=12, 60=18"``.
    times_from : {"test_start", "last_step"}, optional
        Whether a unit's time counts from the start of the test, or of the step in which it ended.
    step_times : {"step_start", "step_end", "hold"}, optional
        What a plain column of times says of each step.
    time, columns, status, layout, runouts, invalid, units_on_test, as_of : optional
        As for `read_life_data`. Further roles are "profile", "step", "step_start", "step_end" and "hold".
    unit, stress_unit : str, optional
        The names of the units. They convert nothing.
    decimal, date_order, separator, encoding : str, optional
        As for `read_life_data`.
    corrections, leave_out : optional
        Cells to read differently and rows to leave out, as for `read_life_data`.

    Returns
    -------
    StepStressTest
        With times from the start of the test. Its `source` tells how it was read.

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
    >>> file = io.BytesIO(b"Volts,Hold (h)\\n2,250\\n3,100\\n\\nHours,Status\\n280,Failed\\n350,Running")
    >>> rc.read_step_stress(file).profiles
    {'A': ((0.0, 2.0), (250.0, 3.0))}
    """
    keywords = {name: value for name, value in locals().items() if name != "file"}
    # Late, so that importing the package loads neither Arrow nor pandas.
    from reliability_core.reading.other_kinds.opening import data_from

    from .reader import read

    return data_from(file, keywords, read)
