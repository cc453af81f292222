"""The stock of spares that covers a lead time."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.usage import UsageFit
from reliability_core.life import checks, formatting
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors, plain

from . import fleet, uncertainty
from .renewal import MOST_RENEWALS, Renewals

MOST_UNITS = 10**9
_AGES, _STEPS = 400, (512, 4096)
# Each of thousands of draws is worked out on a coarser grid.
_DRAWN_AGES, _DRAWN_STEPS = 40, (24, 256)
_FUTURES = 5
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Demand:
    """The chance that the failures in the lead time are at most each of `totals`."""

    totals: Floats
    chances: Floats

    def covered_by(self, stock: Numbers) -> Numbers:
        return plain(np.append(0.0, self.chances)[np.searchsorted(self.totals, stock, side="right")])

    def stock_for(self, service_level: float) -> float:
        """Infinite where no stock will do."""
        return float(np.append(self.totals, np.inf)[np.searchsorted(self.chances, service_level - _ROUNDING)])


@dataclass(frozen=True)
class Spares:
    """Made by `spares_stock`."""

    stock: int
    service_level: float
    lead_time: float
    units: int
    expected: float | None
    """The mean of the failures, by the best estimate of life. None where no unit has failed."""
    stock_if_certain: int | None
    """Were that estimate known to be right."""
    demand: Demand
    demand_if_certain: Demand | None

    def chance(self, stock: Numbers) -> Numbers:
        """That this many spares last through the lead time."""
        return self.demand.covered_by(checks.not_negative("the stock", stock))


def spares_stock(
    model: uncertainty.Model,
    *,
    lead_time: float,
    service_level: float = 0.95,
    running: LifeData | Sequence[float] | None = None,
    new_units: int = 0,
) -> Spares:
    """Find the fewest spares that last through a lead time with a given chance.

    A failed unit is at once replaced by a new one, which can fail in its turn. The chance allows for the
    model's uncertainty.

    Parameters
    ----------
    model : Distribution, Fit, Posterior or other fitted model
        The life of a unit. A distribution is taken as certain.
    lead_time : float
        The running time that each unit gains before more spares can arrive, in the time unit.
    service_level : float, default 0.95
        The chance that the stock does not run out, up to 0.9999.
    running : LifeData or sequence of float, optional
        The units in service: life data's suspensions, or a list of ages. Unless given, the fit's own.
    new_units : int, default 0
        More units, which start now.

    Returns
    -------
    Spares
        With the `stock`, the `expected` failures, the `stock_if_certain`, and any stock's `chance(stock)`.

    Raises
    ------
    DataError
        If no unit is in service, or the lead time spans hundreds of lives.
    FitError
        If the data leaves life so uncertain that no stock reaches the service level.

    Examples
    --------
    >>> import reliability_core as rc
    >>> spares = rc.spares_stock(rc.Exponential(1000), lead_time=500, new_units=20)
    >>> spares.stock, round(spares.expected, 2), round(spares.chance(15), 3)
    (15, 10.0, 0.951)
    """
    model, lead_time = uncertainty.checked(model), checks.positive("the lead time", lead_time)
    service_level = checks.between("the service level", service_level, 0, 1)
    if np.ndim(lead_time) or np.ndim(service_level):
        raise DataError("Give one lead time and one service level.")
    if service_level > 0.9999:
        raise DataError(f"The service level can be at most 99.99%, not {100 * service_level:.10g}%.")
    if isinstance(model, UsageFit) and running is None:
        raise DataError("This life is in usage, so give each unit's usage so far as running.")
    ages, counts = _fleet(getattr(model, "data", None) if running is None else running, new_units)
    life = uncertainty.best_of(model) if uncertainty.has_estimate(model) else None

    def renewals(most_ages: int, steps: tuple[int, int]) -> Renewals:
        return Renewals(*fleet.merged(ages, counts, most_ages), lead_time, _steps(life, lead_time, *steps))

    expected, certain = (None, None) if life is None else _exact(renewals(_AGES, _STEPS), life)
    if isinstance(model, Distribution):
        assert certain is not None
        demand = certain
    else:
        demand = _simulated(renewals(_DRAWN_AGES, _DRAWN_STEPS), model, service_level)
    if (stock := demand.stock_for(service_level)) == np.inf:
        raise FitError(
            f"The data allows lives so short that no stock is {formatting.level(service_level)} sure to "
            "last. Give a known shape, or a lower service level."
        )
    if_certain = None if certain is None else int(certain.stock_for(service_level))
    return Spares(
        int(stock), service_level, lead_time, int(counts.sum()), expected, if_certain, demand, certain
    )


def _fleet(running: LifeData | Sequence[float] | None, new_units: int) -> tuple[Floats, Numbers]:
    ages, counts = fleet.in_service(running)
    new_units = checks.whole("the number of new units", new_units)
    if not 0 < new_units + int(counts.sum()) <= MOST_UNITS:
        if new_units or len(ages):
            raise DataError(f"The fleet can have at most {MOST_UNITS:,} units.")
        raise DataError("No unit is in service. Give the number of new units.")
    return (np.append(0.0, ages), np.append(new_units, counts)) if new_units else (ages, counts)


@ignore_float_errors
def _steps(life: Distribution | None, lead_time: float, fewest: int, most: int) -> int:
    """Enough that a step is short beside the spread of the lives."""
    if life is None:
        return fewest
    spans = lead_time / np.ptp(life.quantile([0.25, 0.5]))
    return ceil(np.clip(np.nan_to_num(fewest * spans / 4), fewest, most))


def _exact(renewals: Renewals, life: Distribution) -> tuple[float, Demand]:
    if (found := renewals.distribution(life)) is None:
        raise DataError(
            f"In this lead time one unit might be replaced over {MOST_RENEWALS} times. Check that the lead "
            "time is in the data's own unit."
        )
    totals, chances = found
    return float(totals @ chances), Demand(totals, np.minimum(np.cumsum(chances), 1.0))


def _simulated(renewals: Renewals, model: uncertainty.Model, service_level: float) -> Demand:
    """Of the two ways in which a test may have stopped, the one that needs more."""
    generator = np.random.default_rng(uncertainty.SEED + 2)
    batches = uncertainty.batches_for(service_level, "upper", least=4)
    tables = uncertainty.simulate(
        [model], lambda life: renewals.simulated(life, _FUTURES, generator), batches
    )
    totals = np.unique(np.concatenate(tables))
    totals = totals[np.isfinite(totals)]
    shares = [np.searchsorted(np.sort(table), totals, side="right") / len(table) for table in tables]
    return Demand(totals, np.min(shares, axis=0))
