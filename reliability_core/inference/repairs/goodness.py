"""Does the power law describe the log?"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.numerics.arrays import Floats

from .likelihood import Spans
from .power_law import PowerLawFit, as_power_law
from .trend import inner_failures

_SEED, _SAMPLES = 189, 10_000
# The statistic's law has settled by this many failures.
_MOST_SIMULATED = 150


@dataclass(frozen=True)
class PowerLawTest:
    method: str
    statistic: float
    p_value: float
    degrees_of_freedom: int | None = None


def power_law_test(fit: PowerLawFit) -> PowerLawTest:
    """Test the power law: by Cramér–von Mises where failures are timed, and by Pearson's χ² for counts.

    Parameters
    ----------
    fit : PowerLawFit
        From `fit_power_law`.

    Returns
    -------
    PowerLawTest
        With the `statistic` and the `p_value`. A small one rejects the power law.

    Raises
    ------
    FitError
        If a system was not watched from new, or there are too few failures or periods.

    Examples
    --------
    >>> import reliability_core as rc
    >>> log = rc.RepairLog("pump", [400, 700, 850, 930, 980, 1000], ["failure"] * 5 + ["end"])
    >>> rc.power_law_test(rc.fit_power_law(log)).p_value > 0.1
    True
    """
    log = as_power_law(fit).log
    if log.since is not None:
        return _pearson(fit, Spans(log.since, log.age, log.count, log.last_age))
    if fit.fixed or log.windows.start.any():
        raise FitError("The Cramér–von Mises test needs a free shape, and every system watched from new.")
    age, _, end = inner_failures(log)
    if len(age) < 3 or np.all(age == end):
        raise FitError("The Cramér–von Mises test needs three failures that do not end a system's record.")
    statistic = float(_statistic(np.log(end / age)))
    beyond = np.sum(_simulated(min(len(age), _MOST_SIMULATED)) >= statistic)
    return PowerLawTest("Cramér–von Mises", statistic, float(1 + beyond) / (1 + _SAMPLES))


def _statistic(logs: Floats) -> Floats:
    size = logs.shape[-1]
    shares = np.sort(np.exp(-logs * (size - 1) / logs.sum(axis=-1, keepdims=True)))
    return 1 / (12 * size) + np.sum((shares - (np.arange(size) + 0.5) / size) ** 2, axis=-1)


@lru_cache(maxsize=16)
def _simulated(size: int) -> Floats:
    return _statistic(np.random.default_rng(_SEED).exponential(size=(_SAMPLES, size)))


def _pearson(fit: PowerLawFit, periods: Spans) -> PowerLawTest:
    freedom = len(periods.end) - 2 + len(fit.fixed)
    if freedom < 1:
        raise FitError("There are too few periods to test the power law.")
    shares = special.softmax(periods.logs(fit.parameters["shape"]) + np.log(np.bincount(periods.index)))
    expected = fit.log.failures * shares
    statistic = float(np.sum((periods.weight - expected) ** 2 / expected))
    p_value = float(special.chdtrc(freedom, statistic))
    return PowerLawTest("Pearson's χ²", statistic, p_value, freedom)
