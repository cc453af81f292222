"""Failures to come among the units in the field and those still to be shipped."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from reliability_core.errors import DataError
from reliability_core.inference.usage import UsageFit
from reliability_core.inference.usage.mileage_grid import MileageGrid
from reliability_core.inference.usage.yearly import in_a_year
from reliability_core.life import checks
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution
from reliability_core.life.estimate import Estimate, Sides
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors

from . import uncertainty
from .fleet import in_service, merged

MOST_PERIODS = 120
# For the interval only, units of nearly one age are taken together.
_MOST_AGES = 120
_MANY_ROWS = 2000


@dataclass(frozen=True)
class Forecast:
    """Each estimate has the expected counts as its value, and their prediction interval as its bounds."""

    ends: Floats
    """The time from now to the end of each period."""
    failures: Estimate
    """In each period."""
    cumulative: Estimate
    """From now to the end of each period."""
    running: int
    """The units in service now, and still under warranty."""
    shipped: int
    """The units that join them."""

    @property
    def total(self) -> Estimate:
        whole = self.cumulative
        value, lower, upper = (
            None if part is None else float(part[-1]) for part in (whole.value, whole.lower, whole.upper)
        )
        return replace(whole, value=value, lower=lower, upper=upper)


@dataclass(frozen=True)
class _Fleet:
    ages: Floats
    """Negative for units that are yet to start."""
    counts: Numbers
    ends: Floats
    warranty: float

    def chances(self, life: Distribution) -> Iterator[Floats]:
        """For each period, that a unit which starts it fails in it under warranty."""
        before = self._log_surviving(life, 0.0)
        for end in self.ends:
            after = self._log_surviving(life, end)
            yield np.clip(np.nan_to_num(-np.expm1(after - before), nan=1.0), 0.0, 1.0)
            before = after

    @ignore_float_errors
    def expected(self, life: Distribution) -> Floats:
        alive, failures = self.counts.astype(float), []
        for chance in self.chances(life):
            failures.append(alive @ chance)
            alive = alive * (1 - chance)
        return np.array(failures)

    def simulated(self, life: Distribution, generator: np.random.Generator) -> Floats:
        alive, failures = np.tile(self.counts, (uncertainty.BATCH, 1)), []
        for chance in self.chances(life):
            failed = generator.binomial(alive, chance)
            failures.append(failed.sum(axis=1))
            alive -= failed
        return np.column_stack(failures).astype(float)

    def _log_surviving(self, life: Distribution, elapsed: float) -> Floats:
        ages = np.minimum(self.ages + elapsed, self.warranty)
        return np.where(ages > 0, life.log_reliability(np.maximum(ages, 0.0)), 0.0)


@dataclass(frozen=True)
class _DrivenFleet(_Fleet):
    """Its life is in miles, and its ages in time."""

    model: UsageFit
    usage_limit: float

    @cached_property
    def _weights(self) -> tuple[MileageGrid, dict[float, Floats]]:
        """By the time elapsed, for the share that has claimed."""
        times, year = np.append(0.0, self.ends), in_a_year(self.model.lives)
        years = np.minimum(self.ages + times[:, None], self.warranty) / year
        grid = MileageGrid(self.model.usage, years.ravel())
        # Up to now, claims were made under the data's own limit.
        past = grid.weights(years[0], self.model.usage_limit) - grid.weights(years[0], self.usage_limit)
        return grid, {t: past + grid.weights(y, self.usage_limit) for t, y in zip(times, years, strict=True)}

    def _log_surviving(self, life: Distribution, elapsed: float) -> Floats:
        grid, weights = self._weights
        return np.log1p(-grid.failed(life, weights[elapsed]))


def forecast_failures(
    model: uncertainty.Model,
    *,
    period: float = 1,
    periods: int = 12,
    running: LifeData | Sequence[float] | None = None,
    shipments: Sequence[float] = (),
    warranty: float | None = None,
    usage_limit: float | None = None,
    confidence: float = 0.9,
    sides: Sides = "two",
) -> Forecast:
    """Forecast the failures in each period to come, with a prediction interval.

    A failed unit is not replaced. The interval covers both chance and the model's uncertainty.

    Parameters
    ----------
    model : Distribution, Fit, Posterior or other fitted model
        The life of a unit. A distribution is taken as certain.
    period : float, default 1
        The length of each period, in the time unit.
    periods : int, default 12
        How many, up to 120.
    running : LifeData or sequence of float, optional
        The units in service: life data's suspensions, or a list of ages. Unless given, the fit's own.
    shipments : sequence of int, optional
        The new units that start at the beginning of each period.
    warranty : float, optional
        Failures beyond this age are not counted.
    usage_limit : float, optional
        Nor are those beyond this mileage, whichever comes first. It needs a model from `fit_usage`, whose
        own limit it is unless given. Periods, ages and `warranty` are then still in the data's time unit.
    confidence : float, default 0.9
        The level of the interval, or of the one bound.
    sides : {"two", "lower", "upper"}, default "two"
        The bounds to give.

    Returns
    -------
    Forecast
        With an `Estimate` for the `failures` in each period, for their `cumulative` sum and for the `total`.

    Raises
    ------
    DataError
        If no unit is running and none is to be shipped.

    Examples
    --------
    >>> import reliability_core as rc
    >>> forecast = rc.forecast_failures(rc.Exponential(100), periods=3, shipments=[1000])
    >>> forecast.failures.value.round(2).tolist()
    [9.95, 9.85, 9.75]
    """
    model, period = uncertainty.checked(model), checks.positive("the length of a period", period)
    periods = checks.whole("the number of periods", periods, least=1)
    if periods > MOST_PERIODS:
        raise DataError(f"The number of periods must be at most {MOST_PERIODS}, not {periods:,}.")
    limit = inf if warranty is None else checks.positive("the warranty period", warranty)
    own_data = model.lives if isinstance(model, UsageFit) else getattr(model, "data", None)
    most_usage = _usage_limit(model, usage_limit)
    ages, counts = in_service(own_data if running is None else running, limit)
    new = _shipments(shipments, periods)
    if not counts.sum() + new.sum():
        under = "" if warranty is None else " under warranty"
        raise DataError(f"No unit is still running{under} and none is to be shipped. Give some shipments.")
    edges = period * np.arange(periods + 1.0)

    def fleet(ages: Floats, counts: Numbers) -> _Fleet:
        starts = edges[: len(new)][new > 0]
        if not isinstance(model, UsageFit):
            return _Fleet(np.append(ages, -starts), np.append(counts, new[new > 0]), edges[1:], limit)
        ages, counts = merged(ages, counts, _MOST_AGES)
        units = np.append(ages, -starts), np.append(counts, new[new > 0])
        return _DrivenFleet(*units, edges[1:], limit, model, most_usage)

    expected = (
        fleet(ages, counts).expected(uncertainty.best_of(model)) if uncertainty.has_estimate(model) else None
    )
    coarse, generator = fleet(*merged(ages, counts, _MOST_AGES)), np.random.default_rng(uncertainty.SEED + 1)
    costly = isinstance(own_data, LifeData) and len(own_data) > _MANY_ROWS
    batches = uncertainty.batches_for(confidence, sides, least=1 if costly else 4)
    tables = uncertainty.simulate([model], lambda life: coarse.simulated(life, generator), batches)
    return Forecast(
        edges[1:],
        _interval(tables, expected, confidence, sides),
        _interval(
            [t.cumsum(axis=1) for t in tables],
            None if expected is None else expected.cumsum(),
            confidence,
            sides,
        ),
        int(counts.sum()),
        int(new.sum()),
    )


def _usage_limit(model: uncertainty.Model, given: float | None) -> float:
    if given is None:
        return model.usage_limit if isinstance(model, UsageFit) else inf
    if not isinstance(model, UsageFit):
        raise DataError("A limit on usage needs a life in miles, from fit_usage.")
    return checks.positive("the usage limit", given)


def _interval(tables: list[Floats], expected: Floats | None, confidence: float, sides: Sides) -> Estimate:
    found = replace(uncertainty.bounds_from(tables, expected, confidence, sides), method="prediction")
    if expected is None and found.lower is not None:
        # With no failure so far, the data allows a life without end.
        return replace(found, lower=np.zeros_like(found.lower))
    return found


def _shipments(shipments: Sequence[float], periods: int) -> Numbers:
    if np.ndim(shipments) != 1:
        raise DataError("Give the shipments as a list, with one number for each period.")
    if len(shipments) > periods:
        raise DataError(f"There are shipments for {len(shipments)} periods, but only {periods} are forecast.")
    counts = [checks.whole(f"the shipment in period {k + 1}", count) for k, count in enumerate(shipments)]
    if sum(counts) > 2**53:
        raise DataError("The shipments come to more than 9e15 units.")
    return np.array(counts, dtype=np.int64)
