"""The scales on which a degradation path is a straight line y = a + bτ, and the threshold on them."""

from dataclasses import dataclass

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life import formatting
from reliability_core.life.readings import Direction, Readings
from reliability_core.numerics.arrays import Mask, Numbers, ignore_float_errors


@dataclass(frozen=True)
class Path:
    name: str
    label: str
    logs_reading: bool
    exponent: float
    """τ is the time to this power, or at 0 its logarithm."""

    @property
    def logs_time(self) -> bool:
        return self.exponent == 0

    @ignore_float_errors
    def y(self, reading: Numbers) -> Numbers:
        return np.log(reading) if self.logs_reading else reading

    @ignore_float_errors
    def reading(self, y: Numbers) -> Numbers:
        return np.exp(y) if self.logs_reading else y

    @ignore_float_errors
    def tau(self, time: Numbers) -> Numbers:
        return np.log(time) if self.logs_time else np.power(time, self.exponent)

    @ignore_float_errors
    def time(self, tau: Numbers) -> Numbers:
        """0 for a τ before the start."""
        return np.exp(tau) if self.logs_time else np.maximum(tau, 0.0) ** (1 / self.exponent)

    @ignore_float_errors
    def log_speed(self, time: Numbers) -> Numbers:
        """ln(dτ/dt)."""
        if self.exponent == 1:
            return np.zeros(np.shape(time))
        return np.log(self.exponent or 1.0) + (self.exponent - 1) * np.log(time)

    def rows_of(self, readings: Readings) -> Mask:
        """Those that have a place on these scales. Time 0 has no logarithm."""
        rows = (readings.time > 0) | (not self.logs_time)
        if not rows.any():
            raise DataError("Every reading is at time 0, so nothing has aged yet.")
        if self.logs_reading and (wrong := rows & (readings.reading <= 0)).any():
            row = int(wrong.argmax())
            whose = "" if readings.specimen is None else f"“{readings.specimen[row]}” at "
            when = formatting.with_unit(readings.time[row], readings.unit, 6)
            raise DataError(
                f"The {self.label} path takes the logarithm of each reading, and row {row + 1} "
                f"({whose}{when}) reads {formatting.typed(readings.reading[row])}. "
                "Use the linear or square-root path."
            )
        return rows


PATHS = {
    path.name: path
    for path in (
        Path("linear", "linear", False, 1.0),
        Path("sqrt", "square-root", False, 0.5),
        Path("exponential", "exponential", True, 1.0),
        Path("power", "power", True, 0.0),
    )
}


@dataclass(frozen=True)
class Criterion:
    """A unit fails when its path reaches the threshold."""

    path: Path
    threshold: float
    direction: Direction

    def __post_init__(self) -> None:
        if self.path.logs_reading and self.threshold <= 0:
            raise DataError(
                f"The {self.path.label} path never reaches a threshold of "
                f"{formatting.typed(self.threshold)}. Use the linear or square-root path."
            )

    @property
    def sign(self) -> float:
        return 1.0 if self.direction == "rising" else -1.0

    @property
    def level(self) -> float:
        """The threshold on the y scale."""
        return float(self.path.y(self.threshold))

    def is_past(self, reading: Numbers) -> Numbers:
        return self.sign * (reading - self.threshold) >= 0

    def no_approach(self, what: str) -> str:
        """The message for readings that do not head for the threshold. `what` opens it."""
        verb = "rise" if self.direction == "rising" else "fall"
        return (
            f"{what} {verb} towards the threshold of {formatting.typed(self.threshold)}, so there is no life "
            "to estimate. Check the threshold and the direction, or test for longer."
        )


def first_reading(readings: Readings) -> float:
    """Where the specimens start: the median of each one's earliest reading, or of the earliest of all."""
    return _median_at_end(readings, readings.time)


def last_reading(readings: Readings) -> float:
    """Where they end. In a destructive test, at the stress that took them furthest."""
    if readings.has_paths or readings.stress is None or not len(readings.levels):
        return _median_at_end(readings, -readings.time)
    first, ends = first_reading(readings), []
    for level in readings.levels[[0, -1]]:
        rows = readings.stress == level
        ends.append(float(np.median(readings.reading[rows & (readings.time == readings.time[rows].max())])))
    return max(ends, key=lambda end: abs(end - first))


def _median_at_end(readings: Readings, order: Numbers) -> float:
    if not readings.has_paths:
        return float(np.median(readings.reading[order == order.min()]))
    rows = np.argsort(order, kind="stable")
    earliest = np.unique(readings.specimen_index[rows], return_index=True)[1]
    return float(np.median(readings.reading[rows[earliest]]))


def direction_to(readings: Readings, threshold: float) -> Direction:
    """The way from the first readings to the threshold."""
    return "rising" if threshold > first_reading(readings) else "falling"
