"""The time on test between failures. Under a constant rate these spacings are all alike."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.inference.nonparametric.window import windows
from reliability_core.life import formatting
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.numerics.arrays import Floats

from .hypothesis import checked_significance, two_sided
from .life_test import require_failure_times


@dataclass(frozen=True)
class Spacings:
    """One entry for each distinct failure time. Further failures at that time have spacings of 0."""

    time: Floats
    failed: Floats
    spacing: Floats
    """The time that all units together spent on test since the failure before."""

    @property
    def total_time(self) -> Floats:
        """On test by each failure."""
        return np.cumsum(self.spacing)

    @property
    def share_of_failures(self) -> Floats:
        """The x of the scaled total-time-on-test plot."""
        return np.cumsum(self.failed) / self.failed.sum()

    @property
    def share_of_time(self) -> Floats:
        """Its y: above the diagonal for a rising failure rate, below for a falling one."""
        return self.total_time / self.total_time[-1]


@dataclass(frozen=True)
class BartlettTest:
    statistic: float
    """Small where the spacings are too even for a constant rate, large where they are too uneven."""
    degrees_of_freedom: int
    critical_values: tuple[float, float]
    p_value: float
    significance: float

    @property
    def rejected(self) -> bool:
        return self.p_value < self.significance


def normalised_spacings(data: LifeData) -> Spacings:
    """Give the time on test between failures, which is alike for all under a constant failure rate.

    That is (n - i + 1)(tᵢ - tᵢ₋₁), allowing for units that leave or enter between failures.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.

    Returns
    -------
    Spacings
        With the arrays `time`, `failed`, `spacing` and `total_time`, and `share_of_failures` and
        `share_of_time` for the total-time-on-test plot.

    Raises
    ------
    FitError
        Without two failures at known times.

    Examples
    --------
    >>> import reliability_core as rc
    >>> rc.normalised_spacings(rc.LifeData.from_times([10, 30, 70])).spacing.tolist()
    [30.0, 40.0, 40.0]
    """
    data = as_life_data(data)
    require_failure_times(data, "The total-time-on-test plot")
    if data.failures < 2:
        raise FitError("It takes at least two failures to compare the spacings between them.")
    data = data.informative
    entered, _ = windows(data)
    times, index = np.unique(np.append(entered, data.lower), return_inverse=True)
    on_test = np.cumsum(np.bincount(index, np.append(data.count, -data.count)))
    gathered = np.append(0.0, on_test[:-1] * np.diff(times))
    failed = np.bincount(index[len(data) :], data.count * data.is_exact, len(times)).astype(float)
    at = np.flatnonzero(failed)
    spacing = np.add.reduceat(gathered[: at[-1] + 1], np.append(0, at[:-1] + 1))
    if not spacing.any():
        raise FitError("No unit had spent any time on test by the last failure, so there are no spacings.")
    return Spacings(times[at], failed[at], spacing)


def bartlett_test(data: LifeData, *, significance: float = 0.1) -> BartlettTest:
    """Test a constant failure rate on both sides, assuming no other model.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.
    significance : float, default 0.1
        The chance of rejecting a hypothesis that is true.

    Returns
    -------
    BartlettTest
        With the `statistic`, `degrees_of_freedom`, `critical_values`, `p_value` and `rejected`.

    Raises
    ------
    FitError
        Without two failures at known times, or if any are tied.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200])
    >>> test = rc.bartlett_test(data)
    >>> test.degrees_of_freedom, test.rejected
    (4, False)
    """
    data = as_life_data(data)
    significance, spacings = checked_significance(significance), normalised_spacings(data)
    empty = (spacings.failed > 1) | (spacings.spacing == 0)
    if empty.any():
        time = formatting.with_unit(spacings.time[empty.argmax()], data.unit, 6)
        raise FitError(
            f"Bartlett's test needs some time on test before each failure, but one at {time} has none "
            "since the one before. Rounded times tie in this way."
        )
    r = data.failures
    unevenness = max(0.0, np.log(spacings.spacing.mean()) - np.log(spacings.spacing).mean())
    statistic = float(2 * r * unevenness / (1 + (r + 1) / (6 * r)))
    low, high = special.chdtri(r - 1, [1 - significance / 2, significance / 2])
    p_value = two_sided(special.chdtr(r - 1, statistic), special.chdtrc(r - 1, statistic))
    return BartlettTest(statistic, r - 1, (float(low), float(high)), p_value, significance)
