"""The power law (Crow-AMSAA): a system expects (age / scale)^shape failures, each repaired as it was."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from scipy import special

from reliability_core.errors import DataError, FitError
from reliability_core.inference.bounds.choice import MODIFIED
from reliability_core.inference.bounds.fisher import FisherBounds
from reliability_core.inference.bounds.method import BoundMethod
from reliability_core.inference.bounds.modified.method import ModifiedBounds
from reliability_core.inference.bounds.profile.contour import ContourProfile
from reliability_core.life import checks, quantities
from reliability_core.life.distributions import Distribution, Weibull
from reliability_core.life.estimate import OPPOSITE, Estimate, Sides, known_exactly, one_sided_levels
from reliability_core.life.model import LifeModel, refuse_interval
from reliability_core.life.quantities import Quantity
from reliability_core.life.repair_log import RepairLog, as_repair_log
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors, plain

from .exact import KnownShapeBounds, ShapeAndRateBounds
from .likelihood import PowerLawLikelihood, Spans

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

_BOUNDS = ("auto", "exact", MODIFIED, "likelihood", "fisher")


@dataclass(frozen=True, eq=False, repr=False)
class PowerLawFit(LifeModel):
    """Made by `fit_power_law`.

    Its `hazard` is the rate of failures at an age, and its `cumulative_hazard` the failures expected by then.
    `conditional_reliability` is the chance of a further time with none. `b_life`, `mean_life` and
    `reliability` are of a new system's first failure.
    """

    log: RepairLog
    fixed: Mapping[str, float]

    @cached_property
    def _likelihood(self) -> PowerLawLikelihood:
        return PowerLawLikelihood(self.log)

    @cached_property
    def _best(self) -> Floats:
        if not self.has_estimate:
            raise FitError("No system has failed, so there is no estimate, only a bound.")
        if self.fixed:
            return np.log([self.log.failures, self.fixed["shape"]])
        return self._likelihood.surface.mle

    @property
    def has_estimate(self) -> bool:
        return self.log.failures > 0

    @property
    def family(self) -> type[Distribution]:
        return Weibull

    @cached_property
    def distribution(self) -> Weibull:
        return self._likelihood.distribution_at(self._best)

    @property
    def parameters(self) -> dict[str, float]:
        return {**self.distribution.parameters, **self.fixed}

    @property
    def log_likelihood(self) -> float:
        return float(self._likelihood.at(self._best)) if self.has_estimate else 0.0

    @property
    def unbiased_shape(self) -> float | None:
        """None unless every system was watched from new, with two failures that end no window."""
        exact = self._methods["exact"]
        return exact.unbiased_shape if isinstance(exact, ShapeAndRateBounds) else None

    @property
    def constant_rate_p_value(self) -> float | None:
        """Of the likelihood-ratio test that the shape is 1. None where the shape was fixed."""
        if self.fixed:
            return None
        lead = self.log_likelihood - PowerLawFit(self.log, {"shape": 1.0}).log_likelihood
        return float(special.chdtrc(1, max(2 * lead, 0.0)))

    @ignore_float_errors
    def estimate(
        self,
        quantity: Quantity,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        refuse_interval(interval)
        levels = one_sided_levels(confidence, sides)
        names = list(self._methods) if checks.one_of("bounds", bounds, _BOUNDS) == "auto" else [bounds]
        name = next((n for n in names if (method := self._methods.get(n)) and method.covers(quantity)), None)
        if name is None:
            raise FitError(
                f"There are no {bounds.replace('_', ' ')} bounds here. The default bounds suit it."
            )
        if quantity.kind == "parameter" and quantity.argument in self.fixed:
            return known_exactly(self.fixed[quantity.argument], confidence, sides)
        lower, upper, fell_back_to = cast(BoundMethod, self._methods[name]).limits(quantity, levels)
        value = quantity.of(self.distribution) if self.has_estimate else None
        return Estimate(
            value, lower, upper, confidence, sides, fell_back_to or name, fell_back=bool(fell_back_to)
        )

    @ignore_float_errors
    def mtbf(
        self, age: Numbers = None, *, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> Estimate:
        """Estimate one system's mean time between failures at an age: one over its rate of failures then.

        Parameters
        ----------
        age : float or array_like, optional
            The last age watched, unless given.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "modified_likelihood", "likelihood", "fisher"}, optional
            The method. The default, "auto", is the best for the log.

        Returns
        -------
        Estimate

        Examples
        --------
        >>> import reliability_core as rc
        >>> ages = [5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478, 1500]
        >>> now = rc.fit_power_law(rc.RepairLog("A", ages, ["failure"] * 10 + ["end"])).mtbf(confidence=0.8)
        >>> round(now.value), round(now.lower), round(now.upper)
        (279, 153, 596)
        """
        age = self.log.last_age if age is None else checks.positive("the age", age)
        one_sided_levels(confidence, sides)
        rate = self.estimate(
            quantities.hazard(age), confidence=confidence, sides=OPPOSITE[sides], bounds=bounds
        )
        value, lower, upper = (
            None if each is None else plain(np.divide(1.0, each))
            for each in (rate.value, rate.upper, rate.lower)
        )
        return replace(rate, value=value, lower=lower, upper=upper, sides=sides)

    def forecast(self, further: float, *, confidence: float = 0.9, sides: Sides = "two") -> Estimate:
        """Forecast the failures of all the systems, each run on from the age at which it was last seen.

        Parameters
        ----------
        further : float
            The time that each runs.
        confidence : float, default 0.9
            The level of the prediction interval, which covers chance and the fit's uncertainty.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.

        Returns
        -------
        Estimate
            The expected count, with whole numbers for bounds.

        Examples
        --------
        >>> import reliability_core as rc
        >>> log = rc.RepairLog("pump", [400, 700, 850, 930, 980, 1000], ["failure"] * 5 + ["end"])
        >>> coming = rc.fit_power_law(log).forecast(200)
        >>> round(coming.value, 1), coming.lower, coming.upper
        (4.1, 0, 11)
        """
        mean, variance = self.expected_ahead(further)
        ends = {
            side: _negative_binomial_quantile(mean, variance, level if side == "upper" else 1 - level)
            for side, level in one_sided_levels(confidence, sides).items()
        }
        return Estimate(mean, ends.get("lower"), ends.get("upper"), confidence, sides, "prediction")

    def expected_ahead(self, further: float) -> tuple[float, float]:
        """The mean of the forecast, and the variance of its logarithm by the delta method."""
        if np.ndim(further := checks.positive("the further time", further)):
            raise DataError("Give one further time.")
        log, watched, (log_total, log_shape) = self.log, self._likelihood.watched, self._best
        now, shape = log.windows.end[log.windows.last], np.exp(log_shape)
        if not (now + further > now).any():
            raise FitError("That is too short a time ahead: beside the machines' ages it rounds to 0.")
        ahead = Spans(now, now + further, 1.0, log.last_age)
        log_mean = log_total + ahead.log_total(shape) - watched.log_total(shape)
        if not log_mean < np.log(1e12):
            raise FitError("That is too far ahead: the power law expects over a million million failures.")
        variance = 1 / log.failures
        if not self.fixed:
            slope = shape * (ahead.total_slope(shape) - watched.total_slope(shape))
            variance += slope**2 / self._likelihood.surface.information()[1, 1]
        return float(np.exp(log_mean)), float(variance)

    def summary(
        self, *, percent: float = 10, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> pd.DataFrame:
        """The shape, the scale and the MTBF at the last age. With no B-life, `percent` is not used."""
        from reliability_core.views import notebook

        return notebook.power_law_frame(self, {"confidence": confidence, "sides": sides, "bounds": bounds})

    def plot(self, *, percent: float = 10, confidence: float = 0.9, sides: Sides = "two") -> go.Figure:
        """The fit over the log's mean cumulative function. With no B-life, `percent` is not used."""
        from reliability_core.views import notebook

        return notebook.power_law_figure(self, confidence, sides)

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return next(filter(None, self._methods.values())).draw(size, generator)

    @cached_property
    def _methods(self) -> dict[str, BoundMethod | None]:
        """Best first."""
        if self.fixed:
            return {"exact": KnownShapeBounds(self._likelihood, self.fixed["shape"])}
        surface = self._likelihood.surface
        profile = ContourProfile(surface)
        from_new = not (self.log.is_counted or self.log.windows.start.any())
        return {
            "exact": ShapeAndRateBounds(self.log, surface.distribution, profile) if from_new else None,
            MODIFIED: ModifiedBounds(surface, self._likelihood.tangent(), lambda: profile),
            "likelihood": profile,
            "fisher": FisherBounds(surface),
        }

    def __reduce__(self) -> tuple[Any, ...]:
        return PowerLawFit, (self.log, dict(self.fixed))

    def __repr__(self) -> str:
        found = self.parameters if self.has_estimate else self.fixed
        return f"<PowerLawFit: {', '.join(f'{name} {value:.6g}' for name, value in found.items())}>"


def fit_power_law(log: RepairLog, *, fixed: Mapping[str, float] | None = None) -> PowerLawFit:
    """Fit the power law by maximum likelihood. A shape above 1 is wear, and one below 1 is growth.

    Parameters
    ----------
    log : RepairLog
        The failures, timed or counted by period. All the systems are taken to be alike.
    fixed : mapping, optional
        A known shape. {"shape": 1} is a constant rate, and gives a bound even with no failure.

    Returns
    -------
    PowerLawFit
        With the `parameters` shape and scale, `mtbf(age)`, `forecast(further)` and a fit's other questions.

    Raises
    ------
    FitError
        If the log cannot show a shape.

    Examples
    --------
    >>> import reliability_core as rc
    >>> log = rc.RepairLog("pump", [400, 700, 850, 930, 980, 1000], ["failure"] * 5 + ["end"])
    >>> round(rc.fit_power_law(log).parameters["shape"], 2)
    3.27
    """
    log, known = as_repair_log(log), checks.by_name(fixed)
    if set(known) - {"shape"}:
        raise DataError("Only the shape of a power law can be fixed.")
    known = {name: float(checks.positive("the shape", value)) for name, value in known.items()}
    constant = ' For a constant rate, give fixed={"shape": 1}.'
    if not known and log.failures < 2:
        raise FitError(
            f"The power law needs at least two failures, and the log has {log.failures}.{constant}"
        )
    if not known and log.has_only_totals:
        raise FitError(f"One total for each system does not show how failures change with age.{constant}")
    if known.get("shape") != 1 and not log.failure_rows.age.all():
        raise FitError(
            "The power law cannot take a failure at age 0. Give its true age, or leave it out if the system "
            "never ran."
        )
    fit = PowerLawFit(log, known)
    if fit.has_estimate and not 0 < fit.parameters["scale"] < inf:
        raise FitError(f"The best power law has a scale too large or too small to write down.{constant}")
    return fit


def as_power_law(fit: object) -> PowerLawFit:
    if not isinstance(fit, PowerLawFit):
        raise DataError(f"This needs a fit from fit_power_law, not {type(fit).__name__}.")
    return fit


def _negative_binomial_quantile(mean: float, log_variance: float, share: float) -> int:
    size, chance = 1 / log_variance, 1 / (1 + log_variance * mean)
    # The inverse is continuous, and the count is the first whole number that reaches it.
    return max(0, int(np.ceil(special.nbdtrik(share, size, chance) - 1e-9)))
