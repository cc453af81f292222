"""The readings of several sheets as one set: a sheet for each specimen, or for each stress."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.readings import Readings
from reliability_core.reading.layouts.kept import joined_columns

from . import notes
from .specimens import ONE_SPECIMEN
from .stresses import levels_in

_MUST_AGREE = {
    "unit": "unit of time",
    "reading_unit": "unit of the readings",
    "stress_unit": "unit of stress",
    "quantity": "what was measured",
}


def together(sheets: Mapping[str, Readings]) -> Readings:
    parts = list(sheets.values())
    if len(parts) == 1:
        return parts[0]
    settings: dict[str, Any] = {name: _agreed(sheets, name) for name in _MUST_AGREE}
    sizes, source = list(map(len, parts)), parts[0].source
    said = list(dict.fromkeys(line for part in parts for line in part.source.reading))
    warnings = [f"Sheet “{name}”: {line}" for name, part in sheets.items() for line in part.source.warnings]
    stress = _joined([part.stress for part in parts], "have a stress")
    if stress is None and (levels := levels_in(list(sheets))):
        stress, settings["stress_unit"] = np.repeat(levels[0], sizes), levels[1]
        said.append(str(notes.StressFrom("the sheets' names")))
    limits = {(part.threshold, part.direction) for part in parts if part.threshold is not None}
    if len(limits) > 1:
        warnings.append(str(notes.ThresholdNotTaken("the sheets", "they differ")))
    threshold, direction = limits.pop() if len(limits) == 1 else (None, None)
    columns = joined_columns([part.columns for part in parts], sizes)
    names = np.repeat(np.array(list(sheets), dtype=object), sizes)
    return Readings(
        np.concatenate([part.time for part in parts]),
        np.concatenate([part.reading for part in parts]),
        _joined([_names(name, part) for name, part in sheets.items()], "follow each specimen in time"),
        stress,
        threshold=threshold,
        direction=direction,
        columns={"Sheet": names, **columns},
        source=replace(
            source,
            reading=tuple(said),
            warnings=tuple(warnings),
            left_out=tuple(
                replace(row, reason=f"{row.reason} (sheet “{name}”)")
                for name, part in sheets.items()
                for row in part.source.left_out
            ),
        ),
        **settings,
    )


def _agreed(sheets: Mapping[str, Readings], setting: str) -> str | None:
    found = {
        value.casefold(): (name, value) for name, part in sheets.items() if (value := getattr(part, setting))
    }
    if len(found) > 1:
        differ = " and ".join(f"“{value}” on sheet “{name}”" for name, value in list(found.values())[:2])
        raise DataError(f"The sheets differ in {_MUST_AGREE[setting]}: {differ}. Read one at a time.")
    return next((value for _, value in found.values()), None)


def _joined(arrays: list[Any], what: str) -> Any:
    given = [array for array in arrays if array is not None]
    if given and len(given) < len(arrays):
        raise DataError(f"Only some of the sheets {what}. Read one at a time.")
    return np.concatenate(given) if given else None


def _names(sheet: str, part: Readings) -> Any:
    if part.specimen is None:
        return None
    return np.array(
        [sheet if name == ONE_SPECIMEN else f"{name}, {sheet}" for name in part.specimen], dtype=object
    )
