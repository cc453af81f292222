"""The failures that came between two records of one fleet, beside those that the earlier model foresaw."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import DataError
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution
from reliability_core.life.estimate import Estimate
from reliability_core.numerics.arrays import Floats, ignore_float_errors

from . import uncertainty
from .forecast import forecast_failures

_DECIMALS = 6
_MOST_AGES = 200
_MOST_EXPECTED = 1e15


@dataclass(frozen=True)
class Outturn:
    came: int
    expected: Estimate
    """With its two-sided prediction interval."""
    elapsed: float | None
    """Where every unit aged by the same time. The figures are then of the units that were running."""
    running: int
    """The units that were running."""
    among_new: int = 0
    """Failures that are not in `came`, since their units entered service after the earlier record."""
    revised: int = 0
    """Earlier failures that the later record does not hold as they were."""


def outturn(
    model: uncertainty.Model, earlier: LifeData, later: LifeData, *, confidence: float = 0.9
) -> Outturn:
    """`later` holds the whole history, as `earlier` did, and `model` knows only `earlier`."""
    if earlier.truncated_above is not None or later.truncated_above is not None:
        raise DataError("The data holds only units that failed, so it has no fleet to forecast.")
    if earlier.unit != later.unit:
        raise DataError("The time unit has changed.")
    if later.units < earlier.units or later.failures < earlier.failures:
        raise DataError("The new data does not hold all the earlier units and failures.")
    before, after = _failures(earlier), _failures(later)
    came, revised = later.failures - earlier.failures, (before - after).total()
    if not revised and (aged := _aged_alike(earlier, later, after - before)):
        elapsed, lost = aged
        forecast = forecast_failures(model, period=elapsed, periods=1, running=earlier, confidence=confidence)
        return Outturn(lost, forecast.total, elapsed, earlier.suspensions, among_new=came - lost)
    expected = _for_the_service(model, earlier, later, confidence)
    return Outturn(came, expected, None, earlier.suspensions, revised=revised)


def _failures(data: LifeData) -> Counter[tuple[float, ...]]:
    rows = ~data.is_suspension
    return _tally(data.count[rows], data.lower[rows], data.upper[rows])


def _running(data: LifeData, older_by: float = 0.0) -> Counter[tuple[float, ...]]:
    rows = data.is_suspension & (data.lower > 0)
    return _tally(data.count[rows], data.lower[rows] + older_by)


def _tally(counts: NDArray[np.int64], *times: Floats) -> Counter[tuple[float, ...]]:
    found: Counter[tuple[float, ...]] = Counter()
    for count, *key in zip(counts.tolist(), *(t.round(_DECIMALS).tolist() for t in times), strict=True):
        found[tuple(key)] += count
    return +found


def _aged_alike(
    earlier: LifeData, later: LifeData, new_failures: Counter[tuple[float, ...]]
) -> tuple[float, int] | None:
    """The time gone by and how many of the running units failed in it, if one time explains every age."""
    was, now = _running(earlier), _running(later)
    if not (was and now) or (elapsed := round(max(now)[0] - max(was)[0], _DECIMALS)) <= 0:
        return None
    aged = _running(earlier, elapsed)
    veterans = Counter({age: count for age, count in now.items() if age[0] > elapsed})
    lost = (aged - veterans).total()
    # A unit that entered since cannot have failed at a greater age than the time gone by.
    surely = sum(count for (_, upper), count in new_failures.items() if upper > elapsed)
    at_most = sum(count for (_, upper), count in new_failures.items() if upper >= min(was)[0])
    return (elapsed, lost) if veterans <= aged and surely <= lost <= at_most else None


def _for_the_service(
    model: uncertainty.Model, earlier: LifeData, later: LifeData, confidence: float
) -> Estimate:
    """The expected count is the cumulative hazard that the units have gathered since.

    That needs no unit to be matched with its earlier row: those that have not changed cancel.
    """
    ages, index = np.unique(np.concatenate([_ages(later), _ages(earlier)]), return_inverse=True)
    signed = np.concatenate([later.count, -later.count, -earlier.count, earlier.count])
    weights: Floats = np.bincount(index, signed).astype(float)
    ages, weights = ages[(weights != 0) & (ages > 0)], weights[(weights != 0) & (ages > 0)]
    if not weights @ ages > 0:
        raise DataError("The units have seen no further service.")
    value, at_risk = None, later.units - earlier.failures
    if uncertainty.has_estimate(model):
        value = float(_gathered(uncertainty.best_of(model), ages, weights).clip(max=at_risk))
    ages, weights = _on_a_grid(ages, weights)
    generator = np.random.default_rng(uncertainty.SEED + 1)

    def counts(life: Distribution) -> Floats:
        drawn = generator.poisson(_gathered(life, ages, weights), uncertainty.BATCH)
        return np.asarray(drawn.clip(max=at_risk), float)

    tables = uncertainty.simulate([model], counts, uncertainty.batches_for(confidence, "two", least=4))
    found = replace(uncertainty.bounds_from(tables, value, confidence, "two"), method="prediction")
    return replace(found, lower=0.0) if value is None else found


def _ages(data: LifeData) -> Floats:
    """Each row's last age, then each row's age at entry. A failure in a span is put at its middle."""
    last = np.where(data.is_suspension, data.lower, (data.lower + data.upper) / 2)
    return np.concatenate(
        [last, np.zeros(len(data)) if data.truncated_below is None else data.truncated_below]
    )


@ignore_float_errors
def _gathered(life: Distribution, ages: Floats, weights: Floats) -> Floats:
    total = -life.log_reliability(ages) @ weights
    return np.asarray(np.clip(np.nan_to_num(total, nan=_MOST_EXPECTED), 0, _MOST_EXPECTED))


def _on_a_grid(ages: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """For the interval only. Each weight is shared between the two grid ages around it."""
    if len(ages) <= _MOST_AGES:
        return ages, weights
    spaced = (np.geomspace(ages[0], ages[-1], _MOST_AGES // 2), np.linspace(ages[0], ages[-1], _MOST_AGES))
    grid = np.unique(np.concatenate(spaced))
    place = np.interp(ages, grid, np.arange(len(grid)))
    below = np.minimum(place.astype(int), len(grid) - 2)
    above = place - below
    shared = np.bincount(below, weights * (1 - above), len(grid)) + np.bincount(
        below + 1, weights * above, len(grid)
    )
    return grid, shared.astype(float)
