"""The life at one stress on an S-N curve: ln N = intercept - k·ln(stress - limit) + sigma·ε."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from typing import Self

import numpy as np
from scipy import special

from reliability_core.life.distributions import Distribution
from reliability_core.life.distributions.base import Parameter
from reliability_core.life.distributions.location_scale import LogLocationScale
from reliability_core.life.distributions.standard import GAUSSIAN
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors
from reliability_core.numerics.roots import newton

from . import lognormal_sum


class CurveLife(Distribution):
    """Its parameters are the whole curve's, so it also gives the strength at any life."""

    signed_parameters = ("intercept", "limit", "limit_mu")

    intercept, k, sigma, stress = Parameter(), Parameter(), Parameter(), Parameter()

    def at(self, stress: Numbers) -> Self:
        return self.unchecked(**self._parameters | {"stress": stress})

    @abstractmethod
    def log_strength(self, cycles: Numbers, share: Numbers) -> Numbers:
        """ln of the stress at which this share has failed by `cycles`."""

    @abstractmethod
    def limit_for(self, share: Numbers) -> Numbers:
        """The stress at which this share ever fails."""


class FixedLimitLife(CurveLife, LogLocationScale):
    """At or below the limit, nothing fails. Basquin's curve has a limit of 0."""

    parameter_names = ("intercept", "k", "sigma", "limit", "stress")
    spread_parameter = "sigma"

    limit = Parameter()

    @ignore_float_errors
    def _draw_line(self) -> None:
        self.centre = self.intercept - self.k * np.log(np.maximum(self.stress - self.limit, 0.0))
        self.spread = self.sigma

    @ignore_float_errors
    def standardised(self, time: Numbers) -> Numbers:
        return np.where(self.centre == np.inf, -np.inf, super().standardised(time))

    @ignore_float_errors
    def log_strength(self, cycles: Numbers, share: Numbers) -> Numbers:
        excess = (self.intercept + self.sigma * self.standard.quantile(share) - np.log(cycles)) / self.k
        return np.logaddexp(np.log(self.limit), excess)

    def limit_for(self, share: Numbers) -> Numbers:
        return self.limit + np.zeros(np.shape(share))


class LognormalFixedLimit(FixedLimitLife):
    name = "lognormal_fixed_limit"
    label = "lognormal with a fatigue limit"
    standard = GAUSSIAN


class WeibullFixedLimit(FixedLimitLife):
    name = "weibull_fixed_limit"
    label = "Weibull with a fatigue limit"


class RandomLimitLife(CurveLife):
    """ε and ln limit are normal, so the strength at any life is the sum of two lognormal variables."""

    name = "random_limit"
    label = "lognormal with a random fatigue limit"
    parameter_names = ("intercept", "k", "sigma", "limit_mu", "limit_sigma", "stress")
    standard = GAUSSIAN

    limit_mu, limit_sigma = Parameter(), Parameter()

    @ignore_float_errors
    def log_density(self, time: Numbers) -> Numbers:
        rate = self._sum(lognormal_sum.fall_with_centre, self._centre(time), np.log(self.stress))[0]
        return np.where(time > 0, np.log(rate / (self.k * time)), -np.inf)

    @ignore_float_errors
    def log_tails(self, time: Numbers) -> tuple[Numbers, Numbers]:
        failed, surviving = self._sum(lognormal_sum.tails, self._centre(time), np.log(self.stress))
        failed = np.where(time > 0, failed, 0.0)
        early = failed < 0.5
        return (
            np.where(early, np.log(failed), np.log1p(-surviving)),
            np.where(early, np.log1p(-failed), np.log(surviving)),
        )

    def log_reliability(self, time: Numbers) -> Numbers:
        return self.log_tails(time)[1]

    def log_unreliability(self, time: Numbers) -> Numbers:
        return self.log_tails(time)[0]

    def standardised(self, time: Numbers) -> Numbers:
        failed, surviving = self.log_tails(time)
        return np.where(failed < surviving, special.ndtri_exp(failed), -special.ndtri_exp(surviving))

    @ignore_float_errors
    def log_strength(self, cycles: Numbers, share: Numbers) -> Numbers:
        centre, score = self._centre(cycles), special.ndtri(share)

        def parts(z: Numbers) -> tuple[Numbers, Numbers]:
            return self.limit_mu + self.limit_sigma * z, centre + self.sigma / self.k * z

        def excess(log_stress: Floats, _: object) -> tuple[Floats, Floats]:
            reached, by_stress, _ = self._sum(lognormal_sum.score, centre, log_stress)
            return reached - score, by_stress

        # The sum is above each part, and is below a stress where both parts are below their shares of it.
        low, high = np.maximum(*parts(score)), np.logaddexp(*parts(special.ndtri(np.sqrt(share))))
        start = np.clip(np.logaddexp(*parts(0.8 * score)), low, high)
        return newton(excess, start, low - 1e-6, high + 1e-6, accuracy=1e-6)

    @ignore_float_errors
    def log_quantile(self, share: Numbers) -> Numbers:
        log_stress, spread, score = np.log(self.stress), self.sigma / self.k, special.ndtri(share)
        ever = special.ndtr((log_stress - self.limit_mu) / self.limit_sigma)
        is_reached = (share > 0) & (share < ever)

        def excess(lowered: Floats, _: object) -> tuple[Floats, Floats]:
            reached, _, by_centre = self._sum(lognormal_sum.score, -lowered, log_stress)
            return np.where(is_reached, reached - score, 0.0), np.where(is_reached, by_centre, 1.0)

        # The bracket of `log_strength`, with the share split evenly between the two parts.
        split = np.sqrt(share * ever)
        room = np.log(self.stress - self.limit_for(split))
        low = np.where(is_reached, spread * score - log_stress, 0.0)
        high = np.where(is_reached, spread * special.ndtri(share / split) - room, 0.0)
        start = np.clip(np.nan_to_num(-np.log(self.stress - self.limit_for(share))), low, high)
        lowered = newton(excess, start, low - 1e-6, high + 1e-6, accuracy=1e-6)
        return np.where(is_reached, self.intercept + self.k * lowered, np.where(share > 0, np.inf, -np.inf))

    def limit_for(self, share: Numbers) -> Numbers:
        return np.exp(self.limit_mu + self.limit_sigma * special.ndtri(share))

    def _quantile(self, share: Numbers) -> Numbers:
        return np.exp(self.log_quantile(share))

    def _moment(self, order: int) -> Numbers:
        """At any stress some specimens, however few, have a limit above it."""
        return np.full(np.shape(self.intercept), np.inf if order else 1.0)

    def _centre(self, cycles: Numbers) -> Numbers:
        """Of ln(strength - limit)."""
        return np.clip((self.intercept - np.log(np.maximum(cycles, 0.0))) / self.k, -600, 600)

    def _sum(self, what: Callable[[lognormal_sum.Edge], Floats], centre: Numbers, total: Numbers) -> Floats:
        return lognormal_sum.integrate(
            what, self.limit_mu - total, self.limit_sigma, centre - total, self.sigma / self.k
        )
