"""Each family as scipy.stats writes it."""

from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

import numpy as np
from scipy import stats

from reliability_core.numerics.arrays import Numbers

Frozen: TypeAlias = Any
"""scipy has no public name for the class of a frozen distribution."""


class _Life(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def parameters(self) -> dict[str, Numbers]: ...
    def density(self, time: Numbers) -> Numbers: ...
    def reliability(self, time: Numbers) -> Numbers: ...
    def unreliability(self, time: Numbers) -> Numbers: ...
    def quantile(self, share: Numbers) -> Numbers: ...
    def moment(self, order: int) -> Numbers: ...


def _weibull(shape: Numbers, scale: Numbers, location: Numbers = 0.0) -> Frozen:
    return stats.weibull_min(shape, loc=location, scale=scale)


def _lognormal(mu: Numbers, sigma: Numbers, location: Numbers = 0.0) -> Frozen:
    return stats.lognorm(sigma, loc=location, scale=np.exp(mu))


def _gamma(shape: Numbers, scale: Numbers, location: Numbers = 0.0) -> Frozen:
    return stats.gamma(shape, loc=location, scale=scale)


_FORMS: dict[str, Callable[..., Frozen]] = {
    "weibull": _weibull,
    "weibull_3p": _weibull,
    "lognormal": _lognormal,
    "lognormal_3p": _lognormal,
    "gamma": _gamma,
    "gamma_3p": _gamma,
    "exponential": lambda mean: stats.expon(scale=mean),
    "exponential_2p": lambda scale, location: stats.expon(loc=location, scale=scale),
    "rayleigh": lambda scale: stats.rayleigh(scale=scale / np.sqrt(2)),
    "normal": lambda mu, sigma: stats.norm(loc=mu, scale=sigma),
    "logistic": lambda mu, sigma: stats.logistic(loc=mu, scale=sigma),
    "smallest_extreme_value": lambda mu, sigma: stats.gumbel_l(loc=mu, scale=sigma),
    "loglogistic": lambda shape, scale: stats.fisk(shape, scale=scale),
    "inverse_gaussian": lambda mean, shape: stats.invgauss(mean / shape, scale=shape),
}


class _Wrapped(stats.rv_continuous):
    """A life that scipy has no family for, such as a mixture."""

    def __init__(self, life: _Life, **options: Any) -> None:
        self._life = life
        super().__init__(**options)

    def _updated_ctor_param(self) -> dict[str, Any]:
        # Freezing makes a new instance from these.
        return {**super()._updated_ctor_param(), "life": self._life}  # type: ignore[misc]

    def _pdf(self, x: Numbers, *args: Any) -> Numbers:
        return self._life.density(x)

    def _cdf(self, x: Numbers, *args: Any) -> Numbers:
        return self._life.unreliability(x)

    def _sf(self, x: Numbers, *args: Any) -> Numbers:
        return self._life.reliability(x)

    def _ppf(self, q: Numbers, *args: Any) -> Numbers:
        return self._life.quantile(q)

    def _munp(self, n: Any, *args: Any) -> Numbers:
        return self._life.moment(n)


def frozen(life: _Life) -> Frozen:
    if life.name in _FORMS:
        return _FORMS[life.name](**life.parameters)
    return _Wrapped(life, name=life.name, a=life.quantile(0.0))()
