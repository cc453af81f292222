"""The further testing that could show a requirement, with the data so far counted towards it."""

from dataclasses import dataclass, field

import numpy as np
from scipy import special

from reliability_core.errors import DataError
from reliability_core.life import checks
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import Distribution
from reliability_core.numerics.arrays import Numbers, ignore_float_errors, plain
from reliability_core.numerics.roots import first_root


@dataclass(frozen=True)
class FurtherTesting:
    """Exposure is Σ (t / life)^shape: one unit run for the required life counts as 1."""

    life: float
    shape: float
    failures: int
    """Allowed in the further test."""
    exposure: float
    """So far."""
    needed: float
    """In all."""
    shown: bool
    """Whether the data is already enough, once the shape is taken as known."""
    data: LifeData = field(repr=False, compare=False)

    @property
    def missing(self) -> float:
        return 0.0 if self.shown else self.needed - self.exposure

    @ignore_float_errors
    def time_for(self, units: Numbers) -> Numbers:
        """For each of so many new units. Those allowed to fail are taken to fail at once."""
        lasting = checks.positive("the number of units", units) - self.failures
        if np.any(lasting < 1):
            raise DataError(f"There must be more new units than the {self.failures:,} allowed to fail.")
        return plain(self.life * np.power(self.missing / lasting, 1 / self.shape))

    @ignore_float_errors
    def units_for(self, time: float) -> float:
        """The new units needed if each runs for this long: a whole number, or infinity."""
        each = np.power(checks.positive("the test time", time) / self.life, self.shape)
        return 0.0 if self.shown else float(max(np.ceil(self.missing / each), 1) + self.failures)

    def pass_chance_of(self, life: Distribution, units: int) -> float:
        """That so many new units with this life come through their test."""
        chance = life.unreliability(self.time_for(units))
        return float(special.betaincc(self.failures + 1, units - self.failures, chance))

    @property
    @ignore_float_errors
    def run_on(self) -> float | None:
        """The further time for the units still running, with no new ones. None where there are too few."""
        rows = self.data.is_suspension & (self.data.count > 0)
        order = np.argsort(self.data.lower[rows])
        ages, counts = self.data.lower[rows][order] / self.life, self.data.count[rows][order]
        if counts.sum() <= self.failures:
            return None
        if self.shown:
            return 0.0
        # Those allowed to fail are the ones that would have added most.
        if self.shape > 1:
            ages, counts = ages[::-1], counts[::-1]
        counts = np.clip(np.cumsum(counts) - self.failures, 0, counts)
        ages, counts = ages[counts > 0], counts[counts > 0]

        def surplus(further: float) -> Numbers:
            return ((ages + further) ** self.shape - ages**self.shape) @ counts - self.missing

        enough = np.power(self.missing + ages.max() ** self.shape, 1 / self.shape)
        return self.life * first_root(surplus, 0.0, enough) if np.isfinite(enough) else None


@ignore_float_errors
def further_testing(
    data: LifeData,
    *,
    life: float,
    shape: float,
    percent: float = 10,
    confidence: float = 0.9,
    failures: int = 0,
) -> FurtherTesting:
    """Find the further testing that would show a B-life of at least `life`, given the Weibull shape.

    Parameters
    ----------
    data : LifeData
        The test so far. A unit that failed between two inspections counts only up to the first.
    life : float
        The required life.
    shape : float
        The known Weibull shape.
    percent : float, default 10
        The percent failed by the B-life.
    confidence : float, default 0.9
        One-sided.
    failures : int, default 0
        Allowed in the further test.

    Returns
    -------
    FurtherTesting
        With `shown`, `time_for(units)` and `units_for(time)` for new units, and `run_on` for those still
        running.

    Raises
    ------
    DataError
        If the data holds only units that failed by a cut-off.

    Examples
    --------
    >>> import reliability_core as rc
    >>> so_far = rc.LifeData.from_times(suspensions=[500] * 10)
    >>> plan = rc.further_testing(so_far, life=500, shape=2)
    >>> plan.shown, plan.units_for(500), round(plan.run_on)
    (False, 12.0, 239)
    """
    data = as_life_data(data)
    life, shape = checks.positive("the required life", life), checks.positive("the shape", shape)
    hazard = -np.log1p(-checks.between("the percent failed", percent, 0, 100) / 100)
    confidence = checks.between("the confidence", confidence, 0, 1)
    failures = checks.whole("the number of failures allowed", failures)
    if data.truncated_above is not None:
        raise DataError("This data holds only the units that failed, so a further test cannot build on it.")
    entry = 0.0 if data.truncated_below is None else data.truncated_below
    each = (data.lower / life) ** shape - (entry / life) ** shape
    exposure = float(np.nansum(data.count * each))
    now = special.gammaincinv(data.failures + (not data.stopped_at_failure), confidence) / hazard
    needed = special.gammaincinv(data.failures + failures + 1, confidence) / hazard
    return FurtherTesting(life, shape, failures, exposure, float(needed), bool(exposure >= now), data)
