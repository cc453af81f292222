"""Lives made of parts: two populations, a share that can fail, and modes that compete."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, reduce
from typing import ClassVar, Self

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life import checks
from reliability_core.life.distributions import Distribution, Exponential, Weibull
from reliability_core.life.distributions.base import Parameter
from reliability_core.life.distributions.inversion import log_quantile_between
from reliability_core.life.distributions.location_scale import WeibullLaw
from reliability_core.numerics.arrays import Numbers, ignore_float_errors, log1mexp, plain
from reliability_core.numerics.quadrature import LOG_HAZARD_KNOTS, gauss_legendre, quantile_knots


class Shared(Distribution):
    """Has a `share` of the units, and components that are Weibull or exponential."""

    component_family: ClassVar[type[WeibullLaw]]
    suffixes: ClassVar[tuple[str, ...]]
    """What each component adds to its parameters' names."""

    share = Parameter()

    @classmethod
    def of(cls, share: Numbers, *components: Distribution) -> Self:
        """Unchecked. The components are kept as given, so logs stay right where a scale overflows."""
        named = {
            name + suffix: value
            for suffix, component in zip(cls.suffixes, components, strict=True)
            for name, value in component.parameters.items()
        }
        distribution = cls.unchecked(share=plain(share), **named)
        vars(distribution)["components"] = components
        return distribution

    @classmethod
    def check_parameter(cls, name: str, value: Numbers) -> Numbers:
        checked = super().check_parameter(name, value)
        return checks.probability("the share", checked) if name == "share" else checked

    @cached_property
    def components(self) -> tuple[Distribution, ...]:
        family = self.component_family
        return tuple(
            family.unchecked(**{name: self._parameters[name + suffix] for name in family.parameter_names})
            for suffix in self.suffixes
        )


class Mixture(Shared):
    """`share` of the units have the first component's life, and the rest the second's."""

    suffixes = ("_1", "_2")

    @ignore_float_errors
    def log_density(self, time: Numbers) -> Numbers:
        return self._blend(part.log_density(time) for part in self.components)

    @ignore_float_errors
    def log_reliability(self, time: Numbers) -> Numbers:
        first, second = (part.log_reliability(time) for part in self.components)
        failed = -(self.share * np.expm1(first) + (1 - self.share) * np.expm1(second))
        return np.where(failed < 0.5, np.log1p(-failed), self._blend((first, second)))

    @ignore_float_errors
    def log_unreliability(self, time: Numbers) -> Numbers:
        return np.minimum(self._blend(part.log_unreliability(time) for part in self.components), 0.0)

    @ignore_float_errors
    def log_probability(self, lower: Numbers, upper: Numbers) -> Numbers:
        return self._blend(part.log_probability(lower, upper) for part in self.components)

    @ignore_float_errors
    def log_quantile(self, share: Numbers) -> Numbers:
        first, second = (part.log_quantile(share) for part in self.components)
        return log_quantile_between(self, share, np.minimum(first, second), np.maximum(first, second))

    def _quantile(self, share: Numbers) -> Numbers:
        return np.exp(self.log_quantile(share))

    def _moment(self, order: int) -> Numbers:
        first, second = (part._moment(order) for part in self.components)
        return self.share * first + (1 - self.share) * second

    def _blend(self, logs: Iterable[Numbers]) -> Numbers:
        first, second = logs
        return np.logaddexp(np.log(self.share) + first, np.log1p(-self.share) + second)


class WeibullMixture(Mixture):
    """Two Weibull populations mixed together.

    Parameters
    ----------
    share : float or array_like
        Of the units that belong to the first, from 0 to 1.
    shape_1, scale_1, shape_2, scale_2 : float or array_like
        Of the first population and of the second, each above 0.

    Examples
    --------
    >>> import reliability_core as rc
    >>> life = rc.WeibullMixture(share=0.1, shape_1=1, scale_1=10, shape_2=3, scale_2=5000)
    >>> round(life.reliability(200), 3)
    0.9
    """

    name = "weibull_mixture"
    label = "two-Weibull mixture"
    parameter_names = ("share", "shape_1", "scale_1", "shape_2", "scale_2")
    time_parameters = ("scale_1", "scale_2")
    component_family = Weibull

    def __init__(
        self, share: Numbers, shape_1: Numbers, scale_1: Numbers, shape_2: Numbers, scale_2: Numbers
    ) -> None:
        super().__init__(share=share, shape_1=shape_1, scale_1=scale_1, shape_2=shape_2, scale_2=scale_2)


class ExponentialMixture(Mixture):
    """Two exponential populations mixed together.

    Parameters
    ----------
    share : float or array_like
        Of the units that belong to the first, from 0 to 1.
    mean_1, mean_2 : float or array_like
        The mean life of each, above 0.

    Examples
    --------
    >>> import reliability_core as rc
    >>> round(rc.ExponentialMixture(share=0.1, mean_1=10, mean_2=1000).mean)
    901
    """

    name = "exponential_mixture"
    label = "two-exponential mixture"
    parameter_names = ("share", "mean_1", "mean_2")
    time_parameters = ("mean_1", "mean_2")
    component_family = Exponential

    def __init__(self, share: Numbers, mean_1: Numbers, mean_2: Numbers) -> None:
        super().__init__(share=share, mean_1=mean_1, mean_2=mean_2)


class LimitedFailure(Shared):
    """A share of the units have a Weibull life, and the rest never fail. So the mean life is infinite.

    Parameters
    ----------
    share : float or array_like
        Of the units that can fail, from 0 to 1.
    shape, scale : float or array_like
        Of those units' Weibull, each above 0.

    Examples
    --------
    >>> import reliability_core as rc
    >>> round(rc.LimitedFailure(share=0.05, shape=1, scale=100).reliability(1e6), 6)
    0.95
    """

    name = "limited_failure"
    label = "limited-failure Weibull"
    parameter_names = ("share", "shape", "scale")
    time_parameters = ("scale",)
    component_family = Weibull
    suffixes = ("",)

    def __init__(self, share: Numbers, shape: Numbers, scale: Numbers) -> None:
        super().__init__(share=share, shape=shape, scale=scale)

    @ignore_float_errors
    def log_density(self, time: Numbers) -> Numbers:
        return np.log(self.share) + self.components[0].log_density(time)

    @ignore_float_errors
    def log_reliability(self, time: Numbers) -> Numbers:
        weak = self.components[0].log_reliability(time)
        failed = -self.share * np.expm1(weak)
        late = np.logaddexp(np.log(self.share) + weak, np.log1p(-self.share))
        return np.where(failed < 0.5, np.log1p(-failed), late)

    @ignore_float_errors
    def log_unreliability(self, time: Numbers) -> Numbers:
        return np.log(self.share) + self.components[0].log_unreliability(time)

    @ignore_float_errors
    def log_probability(self, lower: Numbers, upper: Numbers) -> Numbers:
        """An interval with no end takes in the units that never fail."""
        weak = np.log(self.share) + self.components[0].log_probability(lower, upper)
        return np.where(upper == np.inf, self.log_reliability(lower), weak)

    @ignore_float_errors
    def log_quantile(self, share: Numbers) -> Numbers:
        return self.components[0].log_quantile(np.minimum(share / self.share, 1.0))

    def _quantile(self, share: Numbers) -> Numbers:
        return np.exp(self.log_quantile(share))

    def _moment(self, order: int) -> Numbers:
        return np.where((self.share < 1) & (order > 0), np.inf, self.components[0]._moment(order))


class CompetingRisks(Distribution):
    """Every unit is open to every mode, and the first to occur ends its life: R is the product.

    Parameters
    ----------
    modes : mapping of str to Distribution
        The life that a unit would have with each mode alone.

    Raises
    ------
    DataError
        If there is no mode, or one whose family allows times below 0.

    Examples
    --------
    >>> import reliability_core as rc
    >>> life = rc.CompetingRisks({"seal": rc.Exponential(300), "bearing": rc.Exponential(600)})
    >>> round(life.mean)
    200
    """

    name = "competing_risks"
    label = "competing-risks"
    parameter_names = ()

    def __init__(self, modes: Mapping[str, Distribution]) -> None:
        parts = list(modes.values()) if isinstance(modes, Mapping) else []
        if not parts or not all(isinstance(part, Distribution) and part.positive_times for part in parts):
            raise DataError("Give each failure mode a distribution of positive times, by its name.")
        self.modes = dict(modes)
        self._parameters = {
            f"{mode}: {name}": value
            for mode, part in modes.items()
            for name, value in part.parameters.items()
        }

    @ignore_float_errors
    def log_reliability(self, time: Numbers) -> Numbers:
        return sum(part.log_reliability(time) for part in self.modes.values())

    @ignore_float_errors
    def log_unreliability(self, time: Numbers) -> Numbers:
        return log1mexp(self.log_reliability(time))

    def log_tails(self, time: Numbers) -> tuple[Numbers, Numbers]:
        surviving = self.log_reliability(time)
        return log1mexp(surviving), surviving

    @ignore_float_errors
    def log_hazard(self, time: Numbers) -> Numbers:
        return reduce(np.logaddexp, (part.log_hazard(time) for part in self.modes.values()))

    @ignore_float_errors
    def log_density(self, time: Numbers) -> Numbers:
        surviving = self.log_reliability(time)
        return np.where(surviving == -np.inf, -np.inf, self.log_hazard(time) + surviving)

    @ignore_float_errors
    def log_quantile(self, share: Numbers) -> Numbers:
        low, high = (
            reduce(np.minimum, (part.log_quantile(each) for part in self.modes.values()))
            for each in (share / len(self.modes), share)
        )
        return log_quantile_between(self, share, low, high)

    def _quantile(self, share: Numbers) -> Numbers:
        return np.exp(self.log_quantile(share))

    @ignore_float_errors
    def _moment(self, order: int) -> Numbers:
        """∫ order · t^order · R(t) d ln t, in pieces short enough for every mode."""
        shape = np.broadcast_shapes(*map(np.shape, self._parameters.values()))
        if order == 0:
            return np.ones(shape)
        leading = (-1, *(1,) * len(shape))
        own = [
            quantile_knots(part.log_quantile, len(shape)) + np.zeros(shape) for part in self.modes.values()
        ]
        end = reduce(np.minimum, (x[-1] for x in own))
        knots = np.minimum(np.sort(np.concatenate(own), axis=0), end)
        # A mode of small shape has its first knots far apart, where t^order still changes fast.
        middle = reduce(np.minimum, (x[np.searchsorted(LOG_HAZARD_KNOTS, 0)] for x in own))
        knots = np.sort(np.concatenate([knots, middle - 1.5 * np.arange(1, 14).reshape(leading)]), axis=0)
        widths, rule = np.diff(knots, axis=0), gauss_legendre(8)
        total = np.exp(order * knots[0])
        # A node at a time, since the parameters broadcast along the last axes.
        for node, weight in zip(rule.nodes, rule.weights, strict=True):
            x = knots[:-1] + widths * node
            integrand = np.exp(order * x + self.log_reliability(np.exp(x)))
            total = total + order * weight * (widths * integrand).sum(axis=0)
        return total

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CompetingRisks) and self.modes == other.modes

    def __hash__(self) -> int:
        return hash(frozenset(self.modes.items()))

    def __repr__(self) -> str:
        return f"CompetingRisks({self.modes!r})"
