"""The posterior of θ in R = exp(-t^shape / θ), under the prior exp(-a / θ) / θ^c."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np
from scipy import special

from reliability_core.errors import DataError, FitError
from reliability_core.inference.bounds.method import working_table
from reliability_core.inference.likelihood import existence
from reliability_core.inference.likelihood.power_sum import log_exposure
from reliability_core.inference.likelihood.surface import Likelihood, windows
from reliability_core.life import checks, formatting
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import Distribution, Weibull
from reliability_core.life.distributions.location_scale import WeibullLaw
from reliability_core.life.estimate import Estimate, Sides
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors, plain
from reliability_core.numerics.quadrature import normal_scores

from .densities import Densities, find_support
from .model import Posterior, QuantileFunction

THETA = Quantity("other", None, lambda d: d.centre / d.spread, np.exp)  # type: ignore[attr-defined]

_ROUNDING = 1e-9


class KnownShape:
    """What the data says of θ, whatever the prior."""

    def __init__(self, data: LifeData, shape: float, family: type[WeibullLaw] = Weibull) -> None:
        data = as_life_data(data)
        self.data, self.family = data, family
        self.shape = one_number("the shape", checks.positive("the shape", shape))
        if self.shape != 1:
            existence.refuse_failure_at_zero(data, family)
        self.is_conjugate = not data.has_intervals and data.truncated_above is None
        self.log_exposure = log_exposure(data, self.shape) if data.informative.lower.any() else -np.inf
        """ln S: each unit counts for as long as it is known to have worked."""
        self.failures = int(data.count @ (~data.is_suspension & (windows(data)[1] == np.inf)))
        """r, less any units that were seen only because they failed: those do not rule out a long life."""

    def distribution_at(self, log_theta: Numbers) -> Distribution:
        return self.family.from_line(log_theta / self.shape, np.full(np.shape(log_theta), 1 / self.shape))

    @ignore_float_errors
    def log_likelihood(self, log_theta: Floats) -> Floats:
        """Up to a constant."""
        if self.is_conjugate:
            return -self.failures * log_theta - np.exp(self.log_exposure - log_theta)
        points = log_theta.reshape(-1, 1)
        values = self._likelihood.at_points(lambda block: self.distribution_at(block[..., 0]), points)
        return values.reshape(log_theta.shape)

    def lack(self, a: float, c: float) -> str | None:
        """What it would take for the posterior to be proper, or None where it is."""
        if self.failures + c - 1 <= _ROUNDING:
            failures = formatting.counted(self.failures, "failure")
            return f"With {failures}, c must be above {formatting.typed(1 - self.failures)}."
        if a == 0 and self.log_exposure == -np.inf and c + self.data.count @ self.data.is_exact >= 1:
            return "No unit is known to have worked for any time, so a must be above 0."
        return None

    @cached_property
    def _likelihood(self) -> Likelihood:
        return Likelihood(self.data, self.family).binned()


class KnownShapePosterior(Posterior):
    """Inverse gamma for failures and suspensions; by quadrature for inspection data."""

    @ignore_float_errors
    def __init__(self, known: KnownShape, a: float, c: float) -> None:
        self.known, self.data = known, known.data
        self.a, self.c = one_number("a", checks.not_negative("the prior's a", a)), one_number("c", c)
        if lack := known.lack(self.a, self.c):
            raise FitError(f"There is no posterior for this prior: it does not add up to 1. {lack}")
        self.gamma_shape = known.failures + self.c - 1
        self.log_total = float(np.logaddexp(known.log_exposure, np.log(self.a)))
        """ln(S + a)."""
        self._origin = self.log_total - np.log(self.gamma_shape)
        if not np.isfinite(self._origin):
            self._origin = known.shape * np.log(self.data.longest_time)

    @property
    def family(self) -> type[Distribution]:
        return self.known.family

    def parameter(
        self,
        name: str,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """Also "theta", which is scale^shape."""
        checks.one_of("the parameter", name, (*self.family.parameter_names, "theta"))
        if name == "theta":
            return self.estimate(THETA, confidence=confidence, sides=sides, bounds=bounds, interval=interval)
        found = super().parameter(name, confidence=confidence, sides=sides, bounds=bounds, interval=interval)
        if name != "shape":
            return found
        shape = self.known.shape
        lower, upper = (None if bound is None else shape for bound in (found.lower, found.upper))
        return Estimate(shape, lower, upper, found.confidence, found.sides, "fixed", mean=shape)

    @property
    def parameters(self) -> dict[str, float]:
        return super().parameters | ({"shape": self.known.shape} if self.family is Weibull else {})

    def quantile_functions(self, quantity: Quantity) -> Iterator[QuantileFunction]:
        def quantile(offset: float, slope: float, share: float) -> float:
            score = np.sign(slope) * special.ndtri(np.array([share]))
            return offset + slope * (self.log_theta_at(score)[0] - self._origin) if slope else offset

        return (partial(quantile, *line) for line in zip(*self._lines(quantity), strict=True))

    @ignore_float_errors
    def mean_of(self, quantity: Quantity) -> Numbers:
        offsets, slopes = self._lines(quantity)
        if quantity.report is np.exp:
            means = np.exp(offsets + np.array([self._log_moment(slope) for slope in slopes]))
            return None if np.isnan(means).any() else plain(means.reshape(quantity.shape))
        rule = normal_scores(12, 385)
        values = quantity.report(offsets + slopes * (self.log_theta_at(rule.nodes)[:, None] - self._origin))
        return plain((rule.weights @ values).reshape(quantity.shape))

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return self.known.distribution_at(self.log_theta_at(generator.standard_normal(size))[:, None])

    @ignore_float_errors
    def log_theta_at(self, scores: Floats) -> Floats:
        """The quantiles of ln θ at these normal scores."""
        if not self.known.is_conjugate:
            return np.where(np.isinf(scores), scores, self._densities.quantiles(scores)[0] + self._origin)
        k, tail = self.gamma_shape, special.ndtr(-np.abs(scores))
        rate = np.where(scores > 0, special.gammaincinv(k, tail), special.gammainccinv(k, tail))
        tiny = (special.log_ndtr(-scores) + special.gammaln(k + 1)) / k
        return self.log_total - np.where(rate > 1e-100, np.log(rate), tiny)

    @ignore_float_errors
    def log_prior(self, log_theta: Floats) -> Floats:
        """Of θ itself, up to a constant."""
        return -np.exp(np.log(self.a) - log_theta) - self.c * log_theta

    @ignore_float_errors
    def _lines(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """Every usual figure is, on its working scale, offset + slope × (ln θ - origin)."""
        candidates = self.known.distribution_at(self._origin + np.array([[0.0], [1.0]]))
        here, beyond = working_table(quantity, candidates, 2)
        return here, np.where(np.isfinite(here), beyond - here, 0.0)

    def _log_moment(self, order: float) -> float:
        """ln E[(θ / exp(origin))^order], or nan where it is infinite."""
        if self.known.lack(self.a, self.c - order):
            return np.nan
        if order == 0:
            return 0.0
        if not self.known.is_conjugate:
            return float(self._tabulate(order).log_mass[0] - self._densities.log_mass[0])
        # The ratio of gamma functions, in a form that keeps its digits for a fleet.
        k, size = self.gamma_shape, abs(order)
        ratio = special.betaln(min(k, k - order), size) - special.gammaln(size)
        return float(order * np.log(k) + np.sign(order) * ratio)

    @cached_property
    def _densities(self) -> Densities:
        return self._tabulate(0.0)

    def _tabulate(self, order: float) -> Densities:
        def log_density(_: Numbers, shift: Floats) -> Floats:
            log_theta = self._origin + shift
            prior = (1 + order - self.c) * shift - np.exp(np.log(self.a) - log_theta)
            return self.known.log_likelihood(log_theta) + prior

        return Densities(log_density, find_support(log_density, np.zeros(1), 1e5)[0], 129)

    def __repr__(self) -> str:
        return f"<Posterior for shape {self.known.shape:g}, with a = {self.a:g} and c = {self.c:g}>"


def known_shape_posterior(data: LifeData, *, shape: float, a: float = 0, c: float = 1) -> KnownShapePosterior:
    """Find the posterior of a Weibull whose shape is known, under the prior exp(-a / θ) / θ^c.

    θ is scale^shape, and can be asked for as the parameter "theta". The default is Jeffreys' prior.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.
    shape : float
        The known Weibull shape.
    a : float, default 0
        0 or more, in the unit of θ.
    c : float, default 1
        The power of θ.

    Returns
    -------
    Posterior

    Raises
    ------
    FitError
        If the posterior is improper.

    Examples
    --------
    >>> import reliability_core as rc
    >>> found = rc.known_shape_posterior(rc.LifeData.from_times([100, 200, 300]), shape=1)
    >>> round(found.parameter("theta").mean)
    300
    """
    return KnownShapePosterior(KnownShape(data, shape), a, c)


def one_number(name: str, value: Numbers) -> float:
    if np.ndim(value := checks.finite(f"the value of {name}", value)):
        raise DataError(f"Give one number for {name}, not a list.")
    return float(value)
