"""How life depends on stress: ln scale = intercept + slope × x, where each relation has its own x."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life import checks, formatting
from reliability_core.numerics.arrays import Numbers, plain

BOLTZMANN = 8.617333262e-5
"""In eV per kelvin."""
ZERO_CELSIUS = 273.15
TEMPERATURE_UNITS = ("°C", "°F", "K")
_SPELLINGS = {"c": "°C", "celsius": "°C", "f": "°F", "fahrenheit": "°F", "k": "K", "kelvin": "K"}


def temperature_unit(unit: str | None) -> str | None:
    """The usual spelling, or None where this is no unit of temperature."""
    return _SPELLINGS.get((unit or "").lower().replace("°", "").replace("deg", "").strip())


def to_celsius(temperature: Numbers, unit: str) -> Numbers:
    if unit == "°F":
        return (temperature - 32) / 1.8
    return temperature - ZERO_CELSIUS if unit == "K" else temperature


def from_celsius(celsius: Numbers, unit: str) -> Numbers:
    if unit == "°F":
        return celsius * 1.8 + 32
    return celsius + ZERO_CELSIUS if unit == "K" else celsius


def written(stress: float, unit: str | None) -> str:
    """ "85 °C"; with no unit, "stress 85"."""
    number = formatting.number(stress, 6)
    return f"{number} {unit}" if unit else f"stress {number}"


@dataclass(frozen=True)
class Relation:
    name: str
    label: str
    slope_name: str
    slope_label: str
    _x: Callable[[Numbers], Numbers]
    _least: float
    """Stresses must be above this."""

    @property
    def is_thermal(self) -> bool:
        return self.slope_name == "activation_energy"

    def x(self, stress: Numbers, unit: str | None = None) -> Numbers:
        """Falls as the stress rises, so that the usual slope is positive. Only temperatures heed `unit`."""
        given = stress = checks.finite("the stress", stress)
        if self.is_thermal:
            known = temperature_unit(unit or "°C")
            if known is None:
                raise DataError(
                    f"The {self.label} relation needs °C, °F or K, but the stress is in {unit}. "
                    "Use the power or exponential relation."
                )
            stress, unit = to_celsius(stress, known), known
        if np.any(stress <= self._least):
            limit = "absolute zero" if self.is_thermal else "0"
            raise DataError(
                f"The {self.label} relation needs every stress above {limit}, "
                f"and {written(float(np.min(given)), unit)} is not."
            )
        return plain(self._x(stress))

    def __reduce__(self) -> str:
        """Each is told by identity, so a copy must be the same object."""
        return self.name.upper()


ARRHENIUS = Relation(
    "arrhenius",
    "Arrhenius",
    "activation_energy",
    "activation energy",
    lambda celsius: 1 / (BOLTZMANN * (celsius + ZERO_CELSIUS)),
    -ZERO_CELSIUS,
)
POWER = Relation("power", "power", "exponent", "exponent", lambda stress: -np.log(stress), 0.0)
EXPONENTIAL = Relation("exponential", "exponential", "coefficient", "coefficient", np.negative, -np.inf)
RELATIONS = {relation.name: relation for relation in (ARRHENIUS, POWER, EXPONENTIAL)}
EYRING = replace(ARRHENIUS, name="eyring", label="Eyring")
"""Life is also in proportion to 1 / kelvin. Only the fit of several stresses adds that offset."""
