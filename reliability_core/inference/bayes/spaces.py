"""Each two-parameter model in coordinates (x, u) that suit quadrature, with its prior.

x sets one parameter and rises with it. Given x, every usual figure rises or falls steadily with u.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import special

from reliability_core.inference.likelihood.power_sum import PowerSum
from reliability_core.inference.likelihood.surface import Likelihood
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution, Exponential2P, InverseGaussian, Weibull
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats, ignore_float_errors

from .priors import Belief, Range


class Space(ABC):
    parameter: str
    """The one that x sets."""
    guess = 0.0
    """Of x."""
    nodes = 65
    """Along u."""
    fineness = 1
    """More where a bounded parameter leaves corners in the figures' distributions."""

    def __init__(self, data: LifeData, family: type[Distribution]) -> None:
        self.data, self.family = data, family

    @abstractmethod
    def distribution_at(self, x: Floats, u: Floats) -> Distribution: ...

    @abstractmethod
    def log_prior(self, x: Floats) -> Floats:
        """The factor of the prior's density in (x, u) that does not depend on u."""

    @abstractmethod
    def has_mean(self, quantity: Quantity) -> bool:
        """For a figure that is not bounded."""

    def log_density(self, x: Floats, u: Floats, *, rough: bool = False) -> Floats:
        """The likelihood times the rest of the prior, for x (n, 1) and u (n, m)."""
        points = np.stack(np.broadcast_arrays(x, u), axis=-1).reshape(-1, 2)
        likelihood = self._likelihood.coarse if rough else self._likelihood.binned()
        values = likelihood.at_points(lambda at: self.distribution_at(at[..., 0], at[..., 1]), points)
        return values.reshape(u.shape)

    @cached_property
    def _likelihood(self) -> Likelihood:
        return Likelihood(self.data, self.family)


class LineSpace(Space):
    """The normal and lognormal: x is ln sigma, and u the standardised longest time."""

    family: type[LocationScale]
    parameter = "sigma"

    def __init__(self, data: LifeData, family: type[LocationScale], tail: float) -> None:
        """Towards wide spreads, the density of ln spread falls as spread^-tail."""
        super().__init__(data, family)
        self.anchor, self.tail = float(family.axis(data.longest_time)), tail
        self.guess = 0.0 if family.positive_times else float(np.log(data.longest_time))

    def distribution_at(self, x: Floats, u: Floats) -> Distribution:
        spread = np.exp(x)
        return self.family.from_line(self.anchor - u * spread, spread)

    def log_prior(self, x: Floats) -> Floats:
        return x

    def has_mean(self, quantity: Quantity) -> bool:
        if quantity.kind in ("quantile", "mean") and self.family.positive_times:
            return False
        return self.tail > 1 or quantity.kind in ("hazard", "probability")


class WeibullSpace(Space):
    """x is ln shape. u measures how far the longest time lies beyond the scale, or the prior's B-life."""

    parameter = "shape"

    def __init__(
        self, data: LifeData, log_shape_prior: Callable[[Floats], Floats], life: Belief | None, share: float
    ) -> None:
        super().__init__(data, Weibull)
        self._log_shape_prior, self._life, self._share = log_shape_prior, life, share
        self.anchor = float(np.log(data.longest_time))
        self._offset = 0.0 if life is None else float(Weibull.standard.quantile(share))
        self._sums = None if data.has_intervals or data.is_truncated else PowerSum(data)
        if self._sums is not None or life is not None:
            # A prior on life can be far wider than the steep fall that survivors put in the likelihood.
            self.nodes = 97 if life is None else 193

    def distribution_at(self, x: Floats, u: Floats) -> Distribution:
        spread = np.exp(-x)
        return Weibull.from_line(self.anchor - u * self._step(x) - self._offset * spread, spread)

    def log_prior(self, x: Floats) -> Floats:
        return self._log_shape_prior(x) + np.log(self._step(x))

    def log_density(self, x: Floats, u: Floats, *, rough: bool = False) -> Floats:
        sums, distance = self._sums, u * self._step(x)
        if sums is None:
            values = super().log_density(x, u, rough=rough)
        else:
            shape = np.exp(x)
            log_hazard = distance * shape + self._offset
            values = sums.failures * (x + log_hazard - self.anchor) + (shape - 1) * sums.log_product
            values -= np.exp(log_hazard + sums.log(shape))
        return values if self._life is None else values + self._life.log_density(self.anchor - distance)

    def log_joint(self, x: Floats, log_life: Floats) -> Floats:
        """The likelihood times the whole prior, as a density of x (n, 1) and ln of the prior's B-life (m)."""
        return self.log_density(x, (self.anchor - log_life) / self._step(x)) + self._log_shape_prior(x)

    @ignore_float_errors
    def has_mean(self, quantity: Quantity) -> bool:
        if quantity.kind in ("hazard", "probability"):
            # At steep shapes the hazard beyond the data grows as fast as the likelihood falls, or faster.
            data = self.data.informative
            fall = data.count @ np.maximum(self.anchor - np.log(data.upper), 0)
            return bool(np.all(np.log(quantity.argument) - self.anchor < max(fall, 1e-300)))
        if quantity.kind == "quantile":
            return self._life is not None and bool(np.all(quantity.argument <= self._share))
        return quantity.kind == "parameter" and quantity.argument == "shape"

    def _step(self, x: Floats) -> Floats:
        """About the width of ln life's distribution, given the shape."""
        return 1 / (np.exp(x) + (0 if self._life is None else 1 / self._life.spread))


class InverseGaussianSpace(Space):
    """x is ln shape, and u the logit of where ln mean lies between its limits."""

    parameter = "shape"
    nodes = 129
    fineness = 4

    def __init__(self, data: LifeData, limits: Range) -> None:
        super().__init__(data, InverseGaussian)
        self._low, self._high = np.log(limits)
        self.guess = float(np.log(data.longest_time))

    def distribution_at(self, x: Floats, u: Floats) -> Distribution:
        mean = np.exp(self._low + (self._high - self._low) * special.expit(u))
        return InverseGaussian.unchecked(mean=mean, shape=np.exp(x) + np.zeros(u.shape))

    def log_prior(self, x: Floats) -> Floats:
        return np.zeros(x.shape)

    def log_density(self, x: Floats, u: Floats, *, rough: bool = False) -> Floats:
        return super().log_density(x, u, rough=rough) + _log_logistic(u)

    def has_mean(self, quantity: Quantity) -> bool:
        return True


class ShiftedExponentialSpace(Space):
    """x is the logit of where the location lies between 0 and the first failure, and u is ln scale."""

    parameter = "location"
    fineness = 4

    def __init__(self, data: LifeData, failures: int) -> None:
        super().__init__(data, Exponential2P)
        self._first, self._failures = float(data.informative.upper.min()), failures

    def distribution_at(self, x: Floats, u: Floats) -> Distribution:
        scale = self.data.longest_time * np.exp(u)
        return Exponential2P.unchecked(scale=scale, location=self._first * special.expit(x))

    def log_prior(self, x: Floats) -> Floats:
        return _log_logistic(x)

    def has_mean(self, quantity: Quantity) -> bool:
        grows_with_scale = quantity.kind in ("quantile", "mean") or (
            quantity.kind == "parameter" and quantity.argument == "scale"
        )
        return self._failures > 1 or not grows_with_scale


def _log_logistic(logit: Floats) -> Floats:
    """The density of the logit of an evenly spread share."""
    return special.log_expit(logit) + special.log_expit(-logit)
