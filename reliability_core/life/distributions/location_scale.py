"""Families that are a standard form, shifted and stretched, of the time or of its logarithm."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from math import comb
from typing import ClassVar, Self

import numpy as np

from reliability_core.numerics.arrays import Numbers, ignore_float_errors, log_difference, plain

from .base import Distribution
from .paper import PaperAxes

# Below this spread of ln T, central moments cancel away their digits and are integrated instead.
_TIGHT = 0.05


class LocationScale(Distribution):
    """z = (axis(time) - centre) / spread follows `standard`: a straight line on the family's paper."""

    centre_parameter: ClassVar[str]
    spread_parameter: ClassVar[str | None]
    """None where the family fixes the spread, as `fixed_spread`."""
    fixed_spread: ClassVar[float | None] = None

    centre: Numbers
    spread: Numbers

    def __init__(self, **parameters: Numbers) -> None:
        super().__init__(**parameters)
        self._draw_line()

    @classmethod
    def unchecked(cls, **parameters: Numbers) -> Self:
        distribution = super().unchecked(**parameters)
        distribution._draw_line()
        return distribution

    @classmethod
    @ignore_float_errors
    def from_line(cls, centre: Numbers, spread: Numbers) -> Self:
        """Unchecked. The line is kept as given, so logs stay right where the scale overflows."""
        line = {cls.centre_parameter: centre, cls.spread_parameter: spread}
        distribution = cls.__new__(cls)
        distribution._parameters = {
            name: plain(cls.parameter_from_line(name, line[name])) for name in cls.parameter_names
        }
        distribution.centre, distribution.spread = centre, spread
        return distribution

    @classmethod
    def regression_paper(cls) -> PaperAxes:
        return cls.paper()

    @classmethod
    def known_line(cls, fixed: Mapping[str, float]) -> tuple[float | None, float | None]:
        """The centre and the spread, each where the family or the user has fixed it."""
        line: dict[str | None, float] = {k: float(cls.parameter_to_line(k, v)) for k, v in fixed.items()}
        return line.get(cls.centre_parameter), line.get(cls.spread_parameter, cls.fixed_spread)

    @classmethod
    def parameter_to_line(cls, name: str, value: Numbers) -> Numbers:
        """The centre or spread that this parameter sets."""
        return value

    @classmethod
    def parameter_from_line(cls, name: str, value: Numbers) -> Numbers:
        return value

    @staticmethod
    @abstractmethod
    def axis(time: Numbers) -> Numbers:
        """The x of the family's paper."""

    @ignore_float_errors
    def standardised(self, time: Numbers) -> Numbers:
        return (self.axis(time) - self.centre) / self.spread

    def log_tails(self, time: Numbers) -> tuple[Numbers, Numbers]:
        z = self.standardised(time)
        return self.standard.log_unreliability(z), self.standard.log_reliability(z)

    def log_reliability(self, time: Numbers) -> Numbers:
        return self.standard.log_reliability(self.standardised(time))

    def log_unreliability(self, time: Numbers) -> Numbers:
        return self.standard.log_unreliability(self.standardised(time))

    @ignore_float_errors
    def _draw_line(self) -> None:
        line = {name: self.parameter_to_line(name, value) for name, value in self._parameters.items()}
        self.centre = line[self.centre_parameter]
        self.spread = line[self.spread_parameter] if self.spread_parameter else self.fixed_spread


class LinearLocationScale(LocationScale):
    """Location-scale in T itself, so some of the probability lies below time 0."""

    positive_times = False
    logarithmic_axis = False

    @staticmethod
    def axis(time: Numbers) -> Numbers:
        return time

    def log_density(self, time: Numbers) -> Numbers:
        return self.standard.log_density(self.standardised(time)) - np.log(self.spread)

    def log_hazard(self, time: Numbers) -> Numbers:
        return self.standard.log_hazard(self.standardised(time)) - np.log(self.spread)

    def _quantile(self, share: Numbers) -> Numbers:
        return self.centre + self.spread * self.standard.quantile(share)

    def _moment(self, order: int) -> Numbers:
        return sum(
            comb(order, k) * np.power(self.centre, order - k) * (np.power(self.spread, k) * moment)
            for k in range(order + 1)
            if (moment := self.standard.moment(k))
        )

    def _central_moment(self, order: int) -> Numbers:
        return np.power(self.spread, order) * self.standard.moment(order, central=True)

    def _standard_moment(self, order: int) -> Numbers:
        return self.standard.moment(order, central=True) / self.standard.cumulant(2) ** (order / 2)


class LogLocationScale(LocationScale):
    """Location-scale in ln T."""

    @staticmethod
    @ignore_float_errors
    def axis(time: Numbers) -> Numbers:
        return np.log(np.maximum(time, 0.0))

    @ignore_float_errors
    def log_density(self, time: Numbers) -> Numbers:
        return self._per_unit_time(self.standard.log_density(self.standardised(time)), time)

    @ignore_float_errors
    def log_hazard(self, time: Numbers) -> Numbers:
        return self._per_unit_time(self.standard.log_hazard(self.standardised(time)), time)

    def log_quantile(self, share: Numbers) -> Numbers:
        return self.centre + self.spread * self.standard.quantile(share)

    def log_mean(self) -> Numbers:
        return self.centre + self.standard.log_moment(self.spread)

    def _quantile(self, share: Numbers) -> Numbers:
        return np.exp(self.log_quantile(share))

    def _moment(self, order: int) -> Numbers:
        return np.exp(order * self.centre + self.standard.log_moment(order * self.spread))

    def _log_density_at_zero(self) -> Numbers:
        return -np.inf

    def _per_unit_time(self, log_rate: Numbers, time: Numbers) -> Numbers:
        result = log_rate - np.log(self.spread) - self.axis(time)
        if np.all(time > 0):
            return result
        return np.where(time > 0, result, np.where(time == 0, self._log_density_at_zero(), -np.inf))

    @ignore_float_errors
    def _central_moment(self, order: int) -> Numbers:
        return np.exp(order * self.log_mean()) * self._relative_moment(order)

    @ignore_float_errors
    def _standard_moment(self, order: int) -> Numbers:
        relative = self._relative_moment(order)
        return np.where(np.isinf(relative), np.inf, relative / self._relative_moment(2) ** (order / 2))

    def _relative_moment(self, order: int) -> Numbers:
        """E[(T / mean - 1)^order]."""
        spread = np.asarray(self.spread, dtype=float)
        log_moment = self.standard.log_moment
        raw = [np.exp(log_moment(k * spread) - k * log_moment(spread)) for k in range(order + 1)]
        expanded = sum(comb(order, k) * (-1) ** (order - k) * raw[k] for k in range(order + 1))
        z = np.arange(-80, 80, 0.2)
        weights = 0.2 * np.exp(self.standard.log_density(z))
        excess = np.expm1(np.minimum(spread, _TIGHT)[..., None] * z)
        average = (excess @ weights)[..., None]
        integrated = ((excess - average) / (1 + average)) ** order @ weights
        return np.where(spread < _TIGHT, integrated, np.where(np.isfinite(raw[order]), expanded, np.inf))


class PowerLaw(LogLocationScale):
    """Written with a shape and a scale: z = shape * ln(t / scale)."""

    @classmethod
    def parameter_to_line(cls, name: str, value: Numbers) -> Numbers:
        return np.log(value) if name == cls.centre_parameter else np.divide(1.0, value)

    @classmethod
    def parameter_from_line(cls, name: str, value: Numbers) -> Numbers:
        return np.exp(value) if name == cls.centre_parameter else np.divide(1.0, value)

    def log_parameter(self, name: str) -> Numbers:
        return self.centre if name == self.centre_parameter else super().log_parameter(name)

    def _log_density_at_zero(self) -> Numbers:
        return np.where(self.spread == 1, -self.centre, np.where(self.spread > 1, np.inf, -np.inf))


class WeibullLaw(PowerLaw):
    """R = exp(-(t / scale)^shape), whether the shape is free or fixed."""

    @ignore_float_errors
    def log_further_hazard(self, time: Numbers, age: Numbers) -> Numbers:
        growth = np.log1p(np.divide(time, age)) / self.spread
        return np.where(time > 0, self.standardised(age + time) + log_difference(0.0, -growth), -np.inf)

    @ignore_float_errors
    def log_probability(self, lower: Numbers, upper: Numbers) -> Numbers:
        """R(lower) times the chance of failing under the further hazard: a third of the general work."""
        lower = np.maximum(lower, 0.0)
        growth = np.log1p(np.divide(upper - lower, lower))
        log_further = self.standardised(upper) + np.log(-np.expm1(-growth / self.spread))
        failing = np.where(log_further < -40, log_further, np.log(-np.expm1(-np.exp(log_further))))
        return np.where(upper > lower, failing - np.exp(self.standardised(lower)), -np.inf)
