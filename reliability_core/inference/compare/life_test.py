"""The exponential life test, which depends on the data only through the time on test and the failures."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from math import inf

from scipy import special

from reliability_core.errors import DataError, FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.result import Fit
from reliability_core.life import checks
from reliability_core.life.data import LifeData, Stop, as_life_data
from reliability_core.life.estimate import Estimate, Sides

from .hypothesis import OPPOSITE, Alternative, checked_alternative, checked_significance, two_sided


@dataclass(frozen=True)
class LifeTest:
    """A test of a constant failure rate, known by its totals alone.

    Parameters
    ----------
    total_time : float
        On test, all units together.
    failures : int
        In that time.
    stopped : {"time", "failure"}, default "time"
        How the test ended.

    Raises
    ------
    DataError
        If a total is not valid, or a test with no failure is said to have stopped at one.

    Examples
    --------
    >>> import reliability_core as rc
    >>> mean = rc.LifeTest(total_time=10_000, failures=4).mean_life(sides="lower")
    >>> round(mean.value), round(mean.lower)
    (2500, 1251)
    """

    total_time: float
    failures: int
    _: KW_ONLY
    stopped: Stop = "time"

    def __post_init__(self) -> None:
        object.__setattr__(self, "total_time", checks.positive("the total time on test", self.total_time))
        object.__setattr__(self, "failures", checks.whole("the number of failures", self.failures))
        checks.one_of("stopped", self.stopped, ("time", "failure"))
        if self.stopped == "failure" and not self.failures:
            raise DataError("A test with no failure cannot have stopped at one. It stopped at a time.")

    @classmethod
    def with_replacement(
        cls, *, units: int, duration: float, failures: int, stopped: Stop = "time"
    ) -> LifeTest:
        """Describe a test in which each unit that failed was replaced straight away.

        Parameters
        ----------
        units : int
            On test at once.
        duration : float
            By the test's clock.
        failures : int
            In that time.
        stopped : {"time", "failure"}, default "time"
            How the test ended.

        Returns
        -------
        LifeTest

        Examples
        --------
        >>> import reliability_core as rc
        >>> rc.LifeTest.with_replacement(units=10, duration=500, failures=2).total_time
        5000.0
        """
        total = checks.whole("the number of units", units, least=1) * checks.positive(
            "the duration", duration
        )
        return cls(total, failures, stopped=stopped)

    @classmethod
    def from_data(cls, data: LifeData, *, replacement: bool = False, units: int | None = None) -> LifeTest:
        """Add up life data.

        Parameters
        ----------
        data : LifeData
            The failures and suspensions.
        replacement : bool, default False
            Whether failed units were replaced, so that times are read off the test's clock.
        units : int, optional
            With `replacement`, those on test at once. Unless given, all in the data.

        Returns
        -------
        LifeTest

        Raises
        ------
        FitError
            If the time on test is unknown, as it is for inspection data.

        Examples
        --------
        >>> import reliability_core as rc
        >>> rc.LifeTest.from_data(rc.LifeData.from_times([100, 300], suspensions=[500]))
        LifeTest(total_time=900.0, failures=2, stopped='time')
        """
        data = as_life_data(data)
        require_failure_times(data, "The exponential life test")
        stopped: Stop = "failure" if data.stopped_at_failure else "time"
        if not data.longest_time:
            raise FitError("No unit spent any time on test, so the data gives no mean life.")
        if replacement:
            if data.is_truncated:
                raise FitError("In a test with replacement every unit starts new, but these entered late.")
            at_once = data.units if units is None else units
            return cls.with_replacement(
                units=at_once, duration=data.longest_time, failures=data.failures, stopped=stopped
            )
        if units is not None:
            raise DataError("The number of units on test at once applies only with replacement=True.")
        entered = 0.0 if data.truncated_below is None else data.truncated_below
        return cls(float(data.count @ (data.lower - entered)), data.failures, stopped=stopped)

    @property
    def degrees_of_freedom(self) -> tuple[int, int]:
        """Of the lower and the upper bound on the mean life."""
        return 2 * self.failures + (2 if self.stopped == "time" else 0), 2 * self.failures

    def mean_life(self, *, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto") -> Estimate:
        """Estimate the mean life.

        Parameters
        ----------
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "likelihood", "fisher"}, default "auto"
            The method. "auto" gives the exact χ² bounds.

        Returns
        -------
        Estimate
            With no failure, its `value` is None.

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.LifeTest(10_000, 0).mean_life(sides="lower").lower)
        4343
        """
        return self._fit.parameter("mean", confidence=confidence, sides=sides, bounds=bounds)

    def rate(self, *, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto") -> Estimate:
        """Estimate the failures per unit of time.

        Parameters
        ----------
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "likelihood", "fisher"}, default "auto"
            The method. "auto" gives the exact χ² bounds.

        Returns
        -------
        Estimate

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.LifeTest(10_000, 4).rate().value, 6)
        0.0004
        """
        return self._fit.hazard(self.total_time, confidence=confidence, sides=sides, bounds=bounds)

    def reliability(
        self, time: float, *, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> Estimate:
        """Estimate the chance of outliving `time`.

        Parameters
        ----------
        time : float or array_like
            Ages of 0 or more.
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            The bounds to give.
        bounds : {"auto", "exact", "likelihood", "fisher"}, default "auto"
            The method. "auto" gives the exact χ² bounds.

        Returns
        -------
        Estimate

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.LifeTest(10_000, 4).reliability(250).value, 3)
        0.905
        """
        return self._fit.reliability(time, confidence=confidence, sides=sides, bounds=bounds)

    @cached_property
    def _fit(self) -> Fit:
        """Any data with the same totals has the same exponential fit."""
        units = max(self.failures, 1)
        each = self.total_time / units
        like = LifeData([each], [each if self.failures else inf], [units], stopped=self.stopped)
        return fit(like, "exponential")


@dataclass(frozen=True)
class MeanLifeTest:
    total_time: float
    failures: int
    mean: float
    """The stated mean life; 1 / rate where a rate was stated."""
    alternative: Alternative
    """Of the mean life, so the opposite of what was asked of a rate."""
    significance: float
    statistic: float
    """2 × total time / mean, which is χ² if the stated mean is true."""
    critical_time: float | tuple[float, float]
    """The total time on test beyond which the stated mean is rejected. Two-sided: below and above."""
    p_value: float

    @property
    def rejected(self) -> bool:
        return self.p_value < self.significance


def mean_life_test(
    data: LifeData | LifeTest,
    *,
    mean: float | None = None,
    rate: float | None = None,
    alternative: Alternative = "greater",
    significance: float = 0.05,
) -> MeanLifeTest:
    """Test a stated mean life or failure rate, assuming that the rate is constant.

    Parameters
    ----------
    data : LifeData or LifeTest
        The test's units, or its totals.
    mean, rate : float, optional
        The stated figure. Give one of the two.
    alternative : {"greater", "less", "two-sided"}, default "greater"
        What the true figure is, if not the stated one.
    significance : float, default 0.05
        The chance of rejecting a figure that is true.

    Returns
    -------
    MeanLifeTest
        With the `statistic`, the `critical_time` on test, the `p_value` and `rejected`.

    Raises
    ------
    DataError
        If both figures are stated, or neither.
    FitError
        If the time on test is unknown.

    Examples
    --------
    >>> import reliability_core as rc
    >>> test = rc.mean_life_test(rc.LifeTest(10_000, 4), mean=1000)
    >>> test.rejected, round(test.p_value, 3)
    (True, 0.029)
    """
    test = data if isinstance(data, LifeTest) else LifeTest.from_data(data)
    significance, alternative = checked_significance(significance), checked_alternative(alternative)
    if (mean is None) == (rate is None):
        raise DataError("State either a mean life or a failure rate to test, not both or neither.")
    if rate is not None:
        mean, alternative = 1 / checks.positive("the stated failure rate", rate), OPPOSITE[alternative]
    stated = float(checks.positive("the stated mean life", mean))

    expected = test.total_time / stated
    tail = significance / 2 if alternative == "two-sided" else significance
    cautious, r = (freedom // 2 for freedom in test.degrees_of_freedom)
    longer, above = special.gammaincc(cautious, expected), stated * special.gammainccinv(cautious, tail)
    shorter, below = (special.gammainc(r, expected), stated * special.gammaincinv(r, tail)) if r else (1, 0)
    outcomes: dict[Alternative, tuple[float | tuple[float, float], float]] = {
        "greater": (float(above), float(longer)),
        "less": (float(below), float(shorter)),
        "two-sided": ((float(below), float(above)), two_sided(longer, shorter)),
    }
    return MeanLifeTest(
        test.total_time,
        test.failures,
        stated,
        alternative,
        significance,
        2 * expected,
        *outcomes[alternative],
    )


def require_failure_times(data: LifeData, what: str) -> None:
    """`what` opens the sentence."""
    if data.has_intervals:
        raise FitError(
            f"{what} needs the time of each failure, but some were only found at an inspection, so the "
            "total time on test is unknown."
        )
    if data.truncated_above is not None:
        raise FitError(f"{what} needs the units that did not fail, and this sample leaves them out.")
