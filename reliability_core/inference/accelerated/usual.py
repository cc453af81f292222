"""What a column seems to be, from its header, unit and values, and so which relation suits it."""

import re
from typing import Literal

import numpy as np

from reliability_core.life.columns import Values, as_labels
from reliability_core.life.data import LifeData
from reliability_core.reading.cells.headers import head
from reliability_core.reading.cells.units import bracketed

from .relations import temperature_unit
from .terms import CATEGORY, columns_of, stress_header, unit_of

Nature = Literal["temperature", "humidity", "stress", "covariate", "category"]

MOST_LEVELS = 20
"""Of a column of text that is offered as a category."""

_TEMPERATURE = re.compile(r"temp|温度|celsius|kelvin|fahrenheit|^t[jac]\b")
# A swing in temperature follows a power law (Coffin–Manson), and a battery's C is a current.
_NO_TEMPERATURE = re.compile(r"δ|∆|delta|\bdt\b|range|swing|rate\b|ramp")
_HUMIDITY = re.compile(r"humid|humed|feucht|湿度|(?<![a-z])r\.?h(?![a-z])")
_LABELS = frozenset({"id", "index", "group", "place"})


def nature_of(data: LifeData, name: str) -> Nature:
    values, header, unit = columns_of(data)[name], name.casefold(), unit_of(data, name)
    tags = head(name).tags
    is_stress = name == stress_header(data) or "stress" in tags
    if values.dtype.kind != "f" or (tags & _LABELS and not (is_stress or unit or (values % 1 > 0).any())):
        return "category"
    in_degrees = temperature_unit(unit) and (is_stress or bracketed(name))
    if (in_degrees or (_TEMPERATURE.search(header) and not unit)) and not _NO_TEMPERATURE.search(header):
        return "temperature"
    if is_humidity(name):
        return "humidity"
    return "stress" if is_stress or in_degrees or (unit and name in data.source.conditions) else "covariate"


def is_humidity(name: str) -> bool:
    return bool(_HUMIDITY.search(name.casefold()))


def usual_relation(data: LifeData, name: str) -> str:
    """Temperature with humidity comes out as Peck's model."""
    match nature_of(data, name):
        case "category":
            return CATEGORY
        case "temperature":
            return "arrhenius"
        case "humidity" | "stress" if not (columns_of(data)[name] <= 0).any():
            return "power"
    return "exponential"


def varies(values: Values) -> bool:
    return _levels(values) > 1


def can_be_term(values: Values) -> bool:
    """Not a date, a serial number or a remark."""
    if values.dtype.kind == "f":
        return bool(np.isfinite(values).any())
    return values.dtype.kind != "M" and 1 < _levels(values) <= min(MOST_LEVELS, len(values) - 1)


def _levels(values: Values) -> int:
    if values.dtype.kind == "f":
        return len(np.unique(values[~np.isnan(values)]))
    return len(set(as_labels(values)) - {""})
