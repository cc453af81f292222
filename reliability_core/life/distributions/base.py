"""What every life distribution answers, built on the few functions that each one defines."""

from __future__ import annotations

from abc import ABC, abstractmethod
from math import comb
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np

from reliability_core.life import checks
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors, log_difference, plain

from .paper import PaperAxes
from .standard import SMALLEST_EXTREME, Standard

if TYPE_CHECKING:
    from .scipy_forms import Frozen

# Below this share of the tail beyond it, an interval's probability is its density times its width.
NARROW = 1e-5


class Parameter:
    """A read-only attribute of a distribution."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, distribution: Distribution, owner: type) -> Numbers:
        return self if distribution is None else distribution.parameters[self._name]

    def __set__(self, distribution: Distribution, value: object) -> None:
        raise AttributeError(f"A distribution cannot be changed. Make a new one with this {self._name}.")


class Distribution(ABC):
    """The base of every life distribution. Each function takes a number or an array.

    Parameters may be arrays too. They broadcast against the times, which is how bounds evaluate
    many candidate distributions at once.

    A family defines the three `log_` functions, `_quantile` and `_moment`. Those take floats or
    arrays, check nothing, and are right for times below the support and at infinity.

    Parameters
    ----------
    **parameters : float or array_like
        Passed up by a family, under its `parameter_names`.

    Attributes
    ----------
    parameters : dict
        By name.
    mean, median, variance, skewness, excess_kurtosis : float
        Infinite where the moment does not exist.

    Examples
    --------
    >>> import reliability_core as rc
    >>> life = rc.Exponential(mean=100)
    >>> isinstance(life, rc.Distribution), life.parameters, round(life.median, 1)
    (True, {'mean': 100.0}, 69.3)
    """

    name: ClassVar[str]
    label: ClassVar[str]
    """The family's name inside a sentence."""
    parameter_names: ClassVar[tuple[str, ...]]
    signed_parameters: ClassVar[tuple[str, ...]] = ()
    """Those that may be 0 or negative."""
    time_parameters: ClassVar[tuple[str, ...]] = ()
    """Those measured in the time unit."""
    positive_times: ClassVar[bool] = True
    """False where some of the probability may lie below time 0."""
    standard: ClassVar[Standard] = SMALLEST_EXTREME
    """The scale of `standardised`, and of the y axis of the family's probability paper."""
    logarithmic_axis: ClassVar[bool] = True
    """Whether that paper's x axis is ln t."""
    ranked_by_default: ClassVar[bool] = True
    """Whether `compare_models` takes the family in without being told to."""

    def __init__(self, **parameters: Numbers) -> None:
        self._parameters = {name: self.check_parameter(name, value) for name, value in parameters.items()}

    @classmethod
    def check_parameter(cls, name: str, value: Numbers) -> Numbers:
        check = checks.finite if name in cls.signed_parameters else checks.positive
        return check(f"the {cls.label} {name}", value)

    @classmethod
    def unchecked(cls, **parameters: Numbers) -> Self:
        """For a search, whose trial values may have overflowed."""
        distribution = cls.__new__(cls)
        distribution._parameters = parameters
        return distribution

    @classmethod
    def paper(cls) -> PaperAxes:
        """The paper that the family is drawn on."""
        return PaperAxes(cls.logarithmic_axis, cls.standard)

    @classmethod
    def regression_paper(cls) -> PaperAxes | None:
        """One on which every member of the family is a straight line, if there is one."""
        return None

    @property
    def parameters(self) -> dict[str, Numbers]:
        return dict(self._parameters)

    @abstractmethod
    def log_density(self, time: Numbers) -> Numbers: ...

    @abstractmethod
    def log_reliability(self, time: Numbers) -> Numbers: ...

    @abstractmethod
    def log_unreliability(self, time: Numbers) -> Numbers: ...

    @abstractmethod
    def _quantile(self, share: Numbers) -> Numbers: ...

    @abstractmethod
    def _moment(self, order: int) -> Numbers: ...

    @ignore_float_errors
    def density(self, time: Numbers) -> Numbers:
        """Give f(t), the probability density.

        Parameters
        ----------
        time : float or array_like
            Any ages.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.Exponential(100).density(0), 6)
        0.01
        """
        return plain(np.exp(self.log_density(checks.numeric("the time", time))))

    @ignore_float_errors
    def reliability(self, time: Numbers) -> Numbers:
        """Give R(t), the chance of outliving `time`.

        Parameters
        ----------
        time : float or array_like
            Any ages.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> import reliability_core as rc
        >>> rc.Weibull(2, 100).reliability([50, 100]).round(3).tolist()
        [0.779, 0.368]
        """
        return plain(np.exp(self.log_reliability(checks.numeric("the time", time))))

    @ignore_float_errors
    def unreliability(self, time: Numbers) -> Numbers:
        """Give F(t) = 1 - R(t), with its digits kept where it is tiny.

        Parameters
        ----------
        time : float or array_like
            Any ages.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> import reliability_core as rc
        >>> f"{rc.Weibull(2, 100).unreliability(1e-8):.3g}"
        '1e-20'
        """
        return plain(np.exp(self.log_unreliability(checks.numeric("the time", time))))

    @ignore_float_errors
    def hazard(self, time: Numbers) -> Numbers:
        """Give the failure rate among the units that have reached `time`.

        Parameters
        ----------
        time : float or array_like
            Finite ages.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.Weibull(2, 100).hazard(50), 6)
        0.01
        """
        return plain(np.exp(self.log_hazard(checks.finite("the time", time))))

    @ignore_float_errors
    def cumulative_hazard(self, time: Numbers) -> Numbers:
        """Give H(t) = -ln R(t), the integral of the failure rate.

        Parameters
        ----------
        time : float or array_like
            Any ages.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.Weibull(2, 100).cumulative_hazard(50), 6)
        0.25
        """
        return plain(0.0 - self.log_reliability(checks.numeric("the time", time)))

    @ignore_float_errors
    def conditional_reliability(self, time: Numbers, *, age: Numbers) -> Numbers:
        """Give R(age + time) / R(age), the chance that a unit of this age lasts a further `time`.

        Parameters
        ----------
        time, age : float or array_like
            Each 0 or more.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.Weibull(2, 100).conditional_reliability(50, age=100), 3)
        0.287
        """
        time, age = checks.not_negative("the further time", time), checks.not_negative("the age", age)
        return plain(np.exp(-np.exp(self.log_further_hazard(time, age))))

    @ignore_float_errors
    def quantile(self, share: Numbers) -> Numbers:
        """Give the time by which this share has failed.

        Parameters
        ----------
        share : float or array_like
            From 0 to 1. The B10 life is at 0.1.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.Weibull(2, 100).quantile(0.1), 1)
        32.5
        """
        return plain(self._quantile(np.asarray(checks.probability("the share failed", share))))

    @ignore_float_errors
    def moment(self, order: int) -> Numbers:
        """Give the raw moment E[T^order].

        Parameters
        ----------
        order : int
            0 or more.

        Returns
        -------
        float
            Infinite where it does not exist.

        Examples
        --------
        >>> import reliability_core as rc
        >>> round(rc.Exponential(100).moment(2))
        20000
        """
        return plain(self._moment(checks.whole("the order", order)))

    @property
    def mean(self) -> Numbers:
        return self.moment(1)

    @property
    def median(self) -> Numbers:
        return self.quantile(0.5)

    @property
    def variance(self) -> Numbers:
        return plain(self._central_moment(2))

    @property
    def skewness(self) -> Numbers:
        return plain(self._standard_moment(3))

    @property
    def excess_kurtosis(self) -> Numbers:
        return plain(self._standard_moment(4) - 3)

    def sample(self, size: int | tuple[int, ...], *, seed: int | np.random.Generator | None = None) -> Floats:
        """Draw random lives.

        Parameters
        ----------
        size : int or tuple of int
            The shape of the result.
        seed : int or numpy.random.Generator, optional
            For the same lives every time.

        Returns
        -------
        ndarray

        Examples
        --------
        >>> import reliability_core as rc
        >>> rc.Weibull(2, 100).sample((3, 20), seed=1).shape
        (3, 20)
        """
        return self.quantile(np.random.default_rng(seed).random(size))

    def to_scipy(self) -> Frozen:
        """Give the same distribution as a frozen one of scipy.stats.

        Returns
        -------
        scipy.stats frozen distribution

        Examples
        --------
        >>> import reliability_core as rc
        >>> frozen = rc.Weibull(2, 1000).to_scipy()
        >>> frozen.dist.name, frozen.args, frozen.kwds
        ('weibull_min', (2.0,), {'loc': 0.0, 'scale': 1000.0})
        """
        # scipy.stats is slow to import, and no page needs it.
        from .scipy_forms import frozen

        return frozen(self)

    def log_tails(self, time: Numbers) -> tuple[Numbers, Numbers]:
        """ln F and ln R, for a family that finds both for the price of one."""
        return self.log_unreliability(time), self.log_reliability(time)

    @ignore_float_errors
    def log_probability(self, lower: Numbers, upper: Numbers) -> Numbers:
        """ln P(lower < T <= upper), subtracted in whichever tail keeps the digits."""
        (before, reached), (failed, beyond) = self.log_tails(lower), self.log_tails(upper)
        result = log_difference(np.minimum(reached, failed), np.where(reached < failed, beyond, before))
        width = upper - lower
        narrow = (result < np.minimum(reached, failed) + np.log(NARROW)) & (width < NARROW * np.abs(upper))
        if np.any(narrow):
            return np.where(narrow, self.log_density(lower + width / 2) + np.log(width), result)
        return result

    # Bounds work on the scales below. A family overrides them where it can avoid an overflow.

    @ignore_float_errors
    def log_hazard(self, time: Numbers) -> Numbers:
        return self.log_density(time) - self.log_reliability(time)

    @ignore_float_errors
    def log_further_hazard(self, time: Numbers, age: Numbers) -> Numbers:
        """ln(H(age + time) - H(age))."""
        return np.log(np.maximum(self.log_reliability(age) - self.log_reliability(age + time), 0.0))

    @ignore_float_errors
    def standardised(self, time: Numbers) -> Numbers:
        """The z at which `standard` has the same reliability."""
        log_failed, log_surviving = self.log_tails(time)
        return np.where(log_failed < -40, log_failed, np.log(-log_surviving))

    @ignore_float_errors
    def log_quantile(self, share: Numbers) -> Numbers:
        return np.log(self._quantile(share))

    @ignore_float_errors
    def log_mean(self) -> Numbers:
        return np.log(self._moment(1))

    @ignore_float_errors
    def log_parameter(self, name: str) -> Numbers:
        return np.log(self.parameters[name])

    @ignore_float_errors
    def _central_moment(self, order: int) -> Numbers:
        mean, highest = self._moment(1), self._moment(order)
        total = sum(comb(order, k) * self._moment(k) * np.power(-mean, order - k) for k in range(order + 1))
        return np.where(np.isinf(highest), np.inf, total)

    @ignore_float_errors
    def _standard_moment(self, order: int) -> Numbers:
        central = self._central_moment(order)
        return np.where(np.isinf(central), np.inf, central / self._central_moment(2) ** (order / 2))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Distribution)
            and type(other) is type(self)
            and all(np.array_equal(value, other.parameters[name]) for name, value in self.parameters.items())
        )

    def __hash__(self) -> int:
        return hash((type(self), *(np.asarray(value).tobytes() for value in self.parameters.values())))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{k}={v!r}' for k, v in self.parameters.items())})"
