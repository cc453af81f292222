"""Tests at several stresses."""

from math import inf

from reliability_core.life.data import LifeData
from reliability_core.life.source import Source

from .example import Example

_TEMPERATURE, _VOLTAGE = "Temperature (°C)", "Voltage (V)"
# The first four failures among the eight units of each cell.
_GLASS_CAPACITORS = {
    (170, 200): (439, 904, 1092, 1105),
    (170, 250): (572, 690, 904, 1090),
    (170, 300): (315, 315, 439, 628),
    (170, 350): (258, 258, 347, 588),
    (180, 200): (959, 1065, 1065, 1087),
    (180, 250): (216, 315, 455, 473),
    (180, 300): (241, 315, 332, 380),
    (180, 350): (241, 241, 435, 455),
}


def _glass_capacitors() -> LifeData:
    rows: list[tuple[float, ...]] = []
    for cell, times in _GLASS_CAPACITORS.items():
        rows += [*((time, time, 1, *cell) for time in times), (times[-1], inf, 4, *cell)]
    lower, upper, count, celsius, volts = zip(*rows, strict=True)
    return LifeData(
        lower,
        upper,
        count,
        stress=celsius,
        unit="hours",
        stress_unit="°C",
        columns={_TEMPERATURE: celsius, _VOLTAGE: volts},
        source=Source(stress_column=_TEMPERATURE, conditions=(_VOLTAGE,)),
    )


EXAMPLES = (
    Example(
        "glass-capacitors",
        "Zelen's glass capacitors",
        "Two temperatures by four voltages, with eight capacitors in each cell, run to its fourth failure.",
        "Zelen (1959), in the form given by the SMRD package for R",
        _glass_capacitors,
        {"accelerated.several.use": {_TEMPERATURE: 150, _VOLTAGE: 200}},
    ),
)
