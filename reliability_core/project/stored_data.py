"""One data set as plain JSON, and back. docs/project.md states the format."""

import base64
import math
from dataclasses import replace
from typing import Any

from reliability_core.errors import DataError
from reliability_core.life import checks
from reliability_core.life.formatting import listed
from reliability_core.life.source import LeftOut, Source
from reliability_core.reading.log.phrases import some

from .built_in import EXAMPLES
from .data_set import DataSet, Upload
from .fields import Fields, filled, passed, place
from .kinds import KINDS, LIVES, READINGS, Data, Kind, table_options
from .stored_columns import read_columns, write_columns
from .stored_subset import read_subset, write_subset

_SETTINGS = tuple(dict.fromkeys(name for kind in KINDS.values() for name in kind.settings))
FIELDS = (
    *("name", "example", "kind", "source"),
    *_SETTINGS,
    *("columns", "rows", "other_columns", "upload", "subset"),
)

_NUMBER, _OPEN_ENDED = {int, float}, {int, float, type(None)}
_COLUMNS: dict[str, set[Any]] = {
    "lower": _NUMBER,
    "upper": _OPEN_ENDED,
    "count": _NUMBER,
    "mode": {str},
    "group": {str},
    "stress": _NUMBER,
    "truncated_below": _NUMBER,
    "truncated_above": _OPEN_ENDED,
    "system": {str},
    "age": _NUMBER,
    "event": {str},
    "since": _NUMBER,
    "downtime": _OPEN_ENDED,
    "time": _NUMBER,
    "reading": _NUMBER,
    "specimen": {str},
    "failed": {bool},
    "profile": {str},
}
_FORMS = {str: "text", bool: "true or false"}
_NUMERIC_SETTINGS = ("threshold", "runout")


def write_data_set(
    data_set: DataSet, *, with_upload: bool = True, with_columns: bool = True
) -> dict[str, Any]:
    if data_set.example:
        return {"name": data_set.name, "example": data_set.example}
    data, head = data_set.data, write_head(data_set, with_columns=with_columns)
    columns = ([_plain(cell) for cell in getattr(data, name).tolist()] for name in head["columns"])
    others = {name: data.columns[name] for name in data.columns if with_columns or _is_a_stress(data, name)}
    return head | filled(
        rows=[list(row) for row in zip(*columns, strict=True)],
        other_columns=write_columns(others),
        upload=_write_upload(data_set.upload) if data_set.upload and with_upload else None,
    )


def write_head(data_set: DataSet, *, with_columns: bool = True) -> dict[str, Any]:
    """All that stands before the rows."""
    data, kind = data_set.data, data_set.kind
    names = [name for name in kind.row_arrays if getattr(data, name) is not None]
    if kind is LIVES and (data_set.life_data.count == 1).all():
        names.remove("count")
    head = filled(
        name=data_set.name,
        kind=None if kind is LIVES else kind.key,
        subset=write_subset(data_set.subset) if data_set.subset else None,
    )
    # A threshold may be 0.
    head |= {name: value for name in kind.settings if (value := getattr(data, name)) not in (None, "")}
    source = data.source if with_columns else _noting_lost_columns(data)
    return head | filled(source=_write_source(source), columns=names)


def read_data_set(fields: Fields) -> DataSet:
    name = fields.get("name", str)
    if not name.strip():
        raise DataError("Its name is empty.")
    if "example" in fields:
        if any(key in fields for key in FIELDS[2:]):
            raise DataError("A built-in example cannot have data of its own.")
        key = known_example(fields.get("example", str))
        return DataSet(name, EXAMPLES[key].data, example=key)
    kind = KINDS[checks.one_of("its kind", fields.get("kind", str, LIVES.key), KINDS)]
    if foreign := [key for key in _SETTINGS if key in fields and key not in kind.settings]:
        raise DataError(f"There is no field “{foreign[0]}” in {kind.noun}.")
    with place("Its source"):
        source = _read_source(fields.get("source", dict, {}), kind)
    with place("Its original file"):
        upload = _read_upload(fields.get("upload", dict)) if "upload" in fields else None
    with place("Its subset"):
        subset = read_subset(fields.get("subset", dict)) if "subset" in fields else None
    settings = {
        key: _read_setting(fields, key) for key in kind.settings if key in fields or key == "profiles"
    }
    rows = _read_rows(fields, kind)
    others = read_columns(fields.get("other_columns", list, []), len(fields.get("rows", list)))
    data = kind.holder(**rows, **settings, source=source, columns=others)
    return DataSet(name, data, upload, subset=subset)


def _read_setting(fields: Fields, key: str) -> Any:
    if key in _NUMERIC_SETTINGS:
        return fields.number(key)
    return fields.get(key, dict) if key == "profiles" else fields.get(key, str) or None


def known_example(key: str) -> str:
    if key not in EXAMPLES:
        raise DataError(f"There is no built-in example “{key[:60]}”. There are: {', '.join(EXAMPLES)}.")
    return key


def _plain(cell: object) -> object:
    """Infinity and NaN, which JSON lacks, are null; 52.0 is 52."""
    if not isinstance(cell, float):
        return cell
    if cell == math.inf or math.isnan(cell):
        return None
    return int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell


def _read_rows(fields: Fields, kind: Kind) -> dict[str, Any]:
    names, rows = fields.texts("columns"), fields.get("rows", list)
    required = kind.required
    if not set(required) <= set(names) <= set(kind.row_arrays) or len(set(names)) < len(names):
        optional = f", and any of {', '.join(kind.optional)}" * bool(kind.optional)
        raise DataError(f"Its columns must be {listed(required)}{optional}, once each.")
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list) or len(row) != len(names):
            raise DataError(f"Row {number} must be a list of {len(names)} values, one for each column.")
    columns = {name: [row[index] for row in rows] for index, name in enumerate(names)}
    for name, cells in columns.items():
        for number, cell in enumerate(cells, 1):
            is_unaged = kind is READINGS and name == "stress" and cell is None
            if type(cell) not in _COLUMNS[name] and not is_unaged:
                form = _FORMS.get(min(_COLUMNS[name], key=str), "a number")
                raise DataError(f"Row {number}: “{name}” must be {form}.")
    return columns


def _noting_lost_columns(data: Data) -> Source:
    if not (names := [f"“{name}”" for name in data.columns if not _is_a_stress(data, name)]):
        return data.source
    lost = f"This copy had no room for the table's other columns: {some(names)}."
    return replace(data.source, reading=(*data.source.reading, lost))


def _is_a_stress(data: Data, name: str) -> bool:
    """Of a test with several, whose answer needs them all."""
    return bool(data.source.conditions) and name in (data.source.stress_column, *data.source.conditions)


def _write_source(source: Source) -> dict[str, Any]:
    return filled(
        name=source.name,
        sha256=source.sha256,
        credit=source.credit,
        reading=list(source.reading),
        warnings=list(source.warnings),
        doubts=list(source.doubts),
        insisted=source.insisted,
        returns_at=source.returns_at,
        stress_column=source.stress_column,
        conditions=list(source.conditions),
        stress_measure=source.stress_measure,
        roles=[list(pair) for pair in source.roles],
        left_out=[
            {"row": int(row.row), "reason": row.reason, **filled(cells=list(row.cells))}
            for row in source.left_out
        ],
    )


def _read_source(value: object, kind: Kind) -> Source:
    texts = ("name", "sha256", "credit", "insisted", "returns_at", "stress_column", "stress_measure")
    fields = Fields(value, (*texts, "reading", "warnings", "doubts", "roles", "left_out", "conditions"))
    rows = [Fields(row, ("row", "reason", "cells")) for row in fields.get("left_out", list, [])]
    if not all(0 <= row.get("row", int) < 2**53 for row in rows):
        raise DataError("A row that was left out has an impossible number.")
    return Source(
        name=fields.get("name", str, ""),
        sha256=fields.get("sha256", str, ""),
        credit=fields.get("credit", str, ""),
        reading=fields.texts("reading"),
        warnings=fields.texts("warnings"),
        left_out=tuple(LeftOut(r.get("row", int), r.get("reason", str), r.texts("cells")) for r in rows),
        doubts=fields.texts("doubts"),
        insisted=fields.get("insisted", str, ""),
        returns_at=fields.get("returns_at", str, ""),
        stress_column=fields.get("stress_column", str, ""),
        conditions=fields.texts("conditions"),
        stress_measure=fields.get("stress_measure", str, ""),
        roles=tuple(_read_role(pair, kind) for pair in fields.get("roles", list, [])),
    )


def _read_role(pair: object, kind: Kind) -> tuple[str, str]:
    match pair:
        case [str(role), str(label)] if role in kind.roles:
            return role, label
        case [str(role), str()]:
            raise DataError(f"There is no role “{role[:60]}”. There are: {', '.join(kind.roles)}.")
    raise DataError("Each of its roles must be a list of two texts: the role, and the column's label.")


def _write_upload(upload: Upload) -> dict[str, Any]:
    content = base64.b64encode(upload.content).decode()
    return {"name": upload.name, "options": dict(upload.options), "base64": content}


def _read_upload(value: object) -> Upload:
    fields = Fields(value, ("name", "options", "base64"))
    encoded = fields.get("base64", str)
    try:
        content = base64.b64decode(encoded, validate=True)
    except ValueError:
        raise DataError("The field “base64” is not base64.") from None
    options = fields.get("options", dict, {})
    passed(table_options, options)
    return Upload(fields.get("name", str), content, options)
