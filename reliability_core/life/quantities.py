"""The figures that can be asked of a model, each on the scale where its bounds are worked out."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import wraps
from typing import Literal, ParamSpec

import numpy as np

from reliability_core.numerics.arrays import Numbers, ignore_float_errors, plain

from . import checks
from .distributions import Distribution

Family = type[Distribution]
_Arguments = ParamSpec("_Arguments")


@dataclass(frozen=True)
class Quantity:
    """A function of a distribution.

    `working` gives it on an unbounded scale: ln of a time, rate or positive parameter, or the
    standardised variable for a probability. `report` maps that back. Both broadcast: parameters of
    shape (k, 1) and an `argument` of shape (m,) give (k, m).
    """

    kind: Literal["parameter", "quantile", "mean", "probability", "hazard", "further", "other"]
    argument: Numbers
    """The parameter's name, the share failed or the times, for bounds that have a formula."""
    working: Callable[[Distribution], Numbers]
    report: Callable[[Numbers], Numbers]
    rising: bool = True
    """Whether `report` rises with the working value."""
    key: Hashable = field(default=None, init=False, compare=False, repr=False)
    """The same for the same single figure, so that its bounds can be kept. `replace` drops it."""

    @property
    def shape(self) -> tuple[int, ...]:
        """() for one figure, (m,) for a curve."""
        return np.shape(self.argument)

    @ignore_float_errors
    def of(self, distribution: Distribution) -> Numbers:
        if self.kind == "parameter":
            return distribution.parameters[self.argument]
        return plain(self.report(self.working(distribution)))


def _keyed(make: Callable[_Arguments, Quantity]) -> Callable[_Arguments, Quantity]:
    @wraps(make)
    def keyed(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Quantity:
        quantity = make(*arguments, **keywords)
        if not keywords and all(isinstance(each, type | str | float | int) for each in arguments):
            object.__setattr__(quantity, "key", (make.__name__, *arguments))
        return quantity

    return keyed


@_keyed
def parameter(family: Family, name: str) -> Quantity:
    checks.one_of(f"the {family.label} parameter", name, family.parameter_names)
    if name in family.signed_parameters:
        return Quantity("parameter", name, lambda d: d.parameters[name], _same)
    return Quantity("parameter", name, lambda d: d.log_parameter(name), np.exp)


@_keyed
def b_life(family: Family, percent: Numbers) -> Quantity:
    share = _flat(checks.between("the percent failed", percent, 0, 100)) / 100
    if family.positive_times:
        return Quantity("quantile", share, lambda d: d.log_quantile(share), np.exp)
    return Quantity("quantile", share, lambda d: d.quantile(share), _same)


@_keyed
def mean_life(family: Family) -> Quantity:
    if family.positive_times:
        return Quantity("mean", None, lambda d: d.log_mean(), np.exp)
    return Quantity("mean", None, lambda d: d.mean, _same)


@_keyed
def reliability(family: Family, time: Numbers) -> Quantity:
    return _at_time(time, lambda z: np.exp(family.standard.log_reliability(z)), rising=False)


@_keyed
def unreliability(family: Family, time: Numbers) -> Quantity:
    return _at_time(time, lambda z: np.exp(family.standard.log_unreliability(z)))


@_keyed
def cumulative_hazard(family: Family, time: Numbers) -> Quantity:
    return _at_time(time, lambda z: 0.0 - family.standard.log_reliability(z))


def standardised(time: Numbers) -> Quantity:
    """The y of the family's probability paper."""
    return _at_time(time, _same)


@_keyed
def hazard(time: Numbers) -> Quantity:
    time = _times(time)
    return Quantity("hazard", time, lambda d: d.log_hazard(time), np.exp)


@_keyed
def conditional_reliability(time: Numbers, age: Numbers) -> Quantity:
    time, age = np.broadcast_arrays(_times(time), _flat(checks.not_negative("the age", age)))
    return Quantity("further", time, lambda d: d.log_further_hazard(time, age), _survival, rising=False)


def _at_time(time: Numbers, report: Callable[[Numbers], Numbers], rising: bool = True) -> Quantity:
    time = _times(time)
    return Quantity("probability", time, lambda d: d.standardised(time), report, rising)


def _times(time: Numbers) -> Numbers:
    return _flat(checks.not_negative("the time", time))


def _flat(values: Numbers) -> Numbers:
    return np.ravel(values) if np.ndim(values) > 1 else values


def _same(value: Numbers) -> Numbers:
    return value


def _survival(log_cumulative_hazard: Numbers) -> Numbers:
    return np.exp(-np.exp(log_cumulative_hazard))
