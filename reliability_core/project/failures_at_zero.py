"""Failures at time 0, which most models cannot hold: where they are in the sheet, and two ways to mend them.

A mend is made in the reading of the file wherever it can be, so that the Data page lists it and can
take it back.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.data import LifeData
from reliability_core.life.formatting import counted, typed
from reliability_core.numerics.arrays import Mask

from .data_set import DataSet

_REASON = "Failed at time 0"
_TIME_ROLES = ("time", "failures", "upper")


@dataclass(frozen=True)
class Place:
    row: int | None
    """As a spreadsheet numbers it. None in a table on its side."""
    cell: str
    is_upper_bound: bool


def at_zero(data: LifeData) -> Mask:
    return (data.upper == 0) & (data.count > 0)


def places(data_set: DataSet) -> list[Place]:
    """Empty where the data is not what its file gives."""
    return data_set.remember("failures at zero", lambda: _places(data_set))


def left_out(data_set: DataSet) -> DataSet:
    data, found = data_set.life_data, places(data_set)
    if at_zero(data).all():
        raise DataError("Every unit failed at time 0, so none would be left.")
    by_row = {str(place.row): _REASON for place in found if place.row}
    by_cell = {place.cell: _REASON for place in found}
    return _mended(data_set, data.select(~at_zero(data)), "left out", "leave_out", by_row, by_cell)


def failed_before(data_set: DataSet, time: float) -> DataSet:
    data, found = data_set.life_data, places(data_set)
    wanted = data.replace(upper=np.where(at_zero(data), time, data.upper))
    written = np.format_float_positional(time, trim="-")
    tries = (
        {place.cell: number if place.is_upper_bound else f"<{number}" for place in found}
        for number in (written, written.replace(".", ","))
    )
    taken = f"taken as failed before {typed(time)} {data.unit or ''}".rstrip()
    return _mended(data_set, wanted, taken, "corrections", *tries)


def _mended(
    data_set: DataSet, wanted: LifeData, done: str, keyword: str, *tries: Mapping[str, Any]
) -> DataSet:
    if upload := data_set.upload:
        file = upload.as_file()
        for changes in filter(None, tries):
            options = {**upload.options, keyword: {**upload.options.get(keyword, {}), **changes}}
            data = file.read_for_page(options).data
            if data is not None and DataSet("", data).has_rows_of(wanted):
                return DataSet(data_set.name, data, replace(upload, options=options))
    data = data_set.life_data
    told = f"{counted(int(data.count[at_zero(data)].sum()), 'failure')} at time 0: {done}."
    source = replace(data.source, warnings=(*data.source.warnings, told))
    return DataSet(data_set.name, wanted.replace(source=source), upload)


def _places(data_set: DataSet) -> list[Place]:
    if (upload := data_set.upload) is None:
        return []
    reading = upload.as_file().read_for_page(upload.options, strict=False)
    table = reading.table
    if table is None or reading.at is None or not data_set.has_rows_of(reading.data):
        return []
    body, found = table.body, []
    times = [column for column in table.used if table.roles[column] in _TIME_ROLES]
    for position in np.unique(reading.at[at_zero(data_set.life_data)]):
        row = body.rows[position]
        number = None if body.grid.transposed else int(body.grid.rows[row]) + 1
        zeros = [column for column in times if _is_zero(column.cells[position])]
        for column in zeros or table.used[:1]:
            found.append(Place(number, body.grid.address(row, column.index), table.roles[column] == "upper"))
    return found


def _is_zero(cell: str) -> bool:
    return set(filter(str.isdigit, cell)) == {"0"}
