"""The entry point for posteriors, and what each model needs for there to be one."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.likelihood import existence
from reliability_core.inference.likelihood.surface import windows
from reliability_core.life import checks
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import (
    FAMILIES,
    Exponential,
    Exponential2P,
    InverseGaussian,
    Lognormal,
    Normal,
    Rayleigh,
)
from reliability_core.numerics.arrays import Floats

from .joint import JointPosterior
from .known_shape import KnownShape, KnownShapePosterior
from .model import Posterior
from .priors import Prior, Range, pooled
from .spaces import InverseGaussianSpace, LineSpace, ShiftedExponentialSpace, Space, WeibullSpace

MODELS = ("weibull", "exponential", "rayleigh", "lognormal", "normal", "inverse_gaussian", "exponential_2p")
_ONLY_FOR = {"shape": "weibull", "life": "weibull", "shape_from": "weibull", "mean": "inverse_gaussian"}


def posterior(data: LifeData, distribution: str = "weibull", *, prior: Prior | None = None) -> Posterior:
    """Find the posterior of a distribution's parameters, with no random numbers.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.
    distribution : str, default "weibull"
        Or "exponential", "rayleigh", "lognormal", "normal", "inverse_gaussian" or "exponential_2p".
    prior : Prior, optional
        Unless given, the distribution's default prior.

    Returns
    -------
    Posterior

    Raises
    ------
    DataError
        If the prior is for another distribution.
    FitError
        If the posterior is improper. The message says what is needed.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200])
    >>> round(rc.posterior(data, prior=rc.Prior(shape=(1.5, 3))).b_life(10, sides="lower").lower)
    245
    """
    data = as_life_data(data)
    if distribution not in ("exponential", "rayleigh"):
        return joint_posterior(data, distribution, prior)
    data = pooled(data, _checked(data, distribution, prior).earlier)
    known = (
        KnownShape(data, 1, Exponential) if distribution == "exponential" else KnownShape(data, 2, Rayleigh)
    )
    if not known.failures:
        raise FitError(
            "With no failure there is no posterior, except under a known-shape prior with c above 1."
        )
    return KnownShapePosterior(known, 0, 1)


def joint_posterior(data: LifeData, distribution: str, prior: Prior | None = None) -> JointPosterior:
    prior = _checked(data, distribution, prior)
    together, family = pooled(data, prior.earlier), FAMILIES[distribution]
    if family is not Normal:
        existence.refuse_failure_at_zero(together, family)
    together = together.informative
    space: Space
    if family is InverseGaussian:
        _require_spread(together, family.label)
        prior = replace(prior, mean=(limits := prior.mean or default_mean_limits(together)))
        space = InverseGaussianSpace(together, limits)
    elif family is Exponential2P:
        _require_spread(together, family.label)
        _require_watched(together, family.label, failures := _failures(together, timed=False), 1)
        space = ShiftedExponentialSpace(together, failures)
    elif family is Normal or family is Lognormal:
        failures = _failures(together, timed=True)
        _require_watched(together, family.label, failures, 2)
        _require_spread(together, family.label)
        space = LineSpace(together, family, failures - 1)
    else:
        space = _weibull_space(together, prior)
    return JointPosterior(data, prior, space)


def default_mean_limits(data: LifeData) -> Range:
    """For the inverse Gaussian: a tenth of the first failure to a hundred times the longest time, rounded."""
    first = min(data.informative.upper.min(), data.longest_time)
    return float(f"{first / 10:.1g}"), float(f"{100 * data.longest_time:.1g}")


def _checked(data: LifeData, distribution: str, prior: Prior | None) -> Prior:
    checks.one_of("the distribution of a posterior", distribution, MODELS)
    if prior is None:
        return Prior()
    if not isinstance(prior, Prior):
        raise DataError(f"The prior must be a Prior, such as Prior(shape=(1.5, 3)), not {prior!r}.")
    for name, owner in _ONLY_FOR.items():
        if getattr(prior, name) is not None and distribution != owner:
            ours, theirs = FAMILIES[distribution].label, FAMILIES[owner].label
            raise DataError(f"A prior's {name} is for the {theirs}, not the {ours}.")
    return prior


def _weibull_space(data: LifeData, prior: Prior) -> WeibullSpace:
    """Towards small shapes, the density of ln shape goes as shape^tail: it must fall."""
    tail: float = _failures(data, timed=True) - (prior.life is None)
    log_shape_prior: Callable[[Floats], Floats] = np.zeros_like
    if prior.shape is not None:
        log_shape_prior, tail = prior.belief(prior.shape).log_density, np.inf
    elif prior.shape_from is not None:
        try:
            log_shape_prior = joint_posterior(prior.shape_from, "weibull").log_marginal
        except FitError:
            raise FitError(
                "The earlier data cannot give a shape: that takes two failures at different times."
            ) from None
        tail += _failures(prior.shape_from, timed=True) - 1
    needs = []
    shape_is_free = prior.shape is None and prior.shape_from is None
    if tail <= 0 or (shape_is_free and not (_has_spread(data) and _is_watched_from_new(data))):
        needs.append("the shape")
    if prior.life is None and not (_failures(data, timed=False) and data.informative.lower.any()):
        needs.append("a B-life")
    if needs:
        raise FitError(
            f"There is no posterior without a prior range for {' and for '.join(needs)}, "
            f"because {_weibull_lack(data)}."
        )
    life = None if prior.life is None else prior.belief(prior.life)
    return WeibullSpace(data, log_shape_prior, life, prior.percent / 100)


def _weibull_lack(data: LifeData) -> str:
    if not data.failures:
        return "no unit has failed"
    if not data.informative.lower.any():
        return "every unit had failed by its first check"
    if not _failures(data, timed=False):
        return "units were seen only if they failed"
    if not _is_watched_from_new(data):
        return "no unit was watched from new"
    return "the data alone needs two failures at different times, each after the first check"


def _failures(data: LifeData, *, timed: bool) -> int:
    """Those that rule out an endless life. With `timed`, only those that rule out an endless spread too."""
    rows = ~data.is_suspension & (windows(data)[1] == np.inf)
    return int(data.count @ (rows & ((data.lower > 0) | data.is_exact | (not timed))))


def _has_spread(data: LifeData) -> bool:
    return bool(data.informative.lower.max() > data.informative.upper.min())


def _is_watched_from_new(data: LifeData) -> bool:
    data = data.informative
    return bool(((data.lower > 0) & (windows(data)[0] == 0)).any())


def _require_spread(data: LifeData, label: str) -> None:
    if not _has_spread(data):
        raise FitError(
            f"There is no {label} posterior, because the data cannot show how lives spread. It takes two "
            "different failure times."
        )


def _require_watched(data: LifeData, label: str, failures: int, least: int) -> None:
    if failures < least:
        needed = "a failure" if least == 1 else "two failures after the first check"
        truncated = ", among units that would have been seen had they lasted" if data.is_truncated else ""
        raise FitError(f"There is no {label} posterior: it takes {needed}{truncated}.")
    if least > 1 and not _is_watched_from_new(data):
        raise FitError(f"There is no {label} posterior, because no unit was watched from new.")
