"""Fitting two populations: what the data must hold, and which search is made."""

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.life import checks, formatting
from reliability_core.life.data import LifeData

from .competing import NO_MODE, failures_by_mode
from .distributions import ExponentialMixture, LimitedFailure, Shared, WeibullMixture
from .peaks import PeakSearch
from .populations import PopulationFit

MIXTURES: dict[str, type[Shared]] = {"weibull": WeibullMixture, "exponential": ExponentialMixture}


def fit_mixture(data: LifeData, distribution: str = "weibull", *, use_modes: bool = False) -> PopulationFit:
    """Fit two populations mixed together. The first has the smaller scale.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.
    distribution : {"weibull", "exponential"}, default "weibull"
        Of both populations.
    use_modes : bool, default False
        Whether the two names in `data.mode` say which population a failure came from. A failure with no name
        may be of either.

    Returns
    -------
    PopulationFit
        It answers a fit's questions, and has the `p_value` against one population and each row's
        `membership()`. Where `is_distinct` is False, nothing beats one population, whose figures it gives.

    Raises
    ------
    FitError
        If there are too few failures: under five, or two for exponentials.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([20, 26, 31, 40, 400, 470, 520, 610, 700, 820])
    >>> mixture = rc.fit_mixture(data)
    >>> mixture.is_distinct, round(mixture.parameters["share"], 2)
    (True, 0.4)
    """
    family = MIXTURES[checks.one_of("the distribution", distribution, MIXTURES)]
    single = fit(data, distribution)
    _require_failures(single.data, family, 2 if distribution == "exponential" else 5)
    search = PeakSearch(single, family, _two_labels(single.data) if use_modes else ())
    return search.run(np.array(list(search.mixture_starts())).reshape(-1, len(family.parameter_names)))


def fit_limited_failure(data: LifeData) -> PopulationFit:
    """Fit a population in which only a share of the units can fail, and those have a Weibull life.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.

    Returns
    -------
    PopulationFit
        It answers a fit's questions, and has the `p_value` against one population and each row's
        `membership()`. Where `is_distinct` is False, nothing beats one population, whose figures it gives.

    Raises
    ------
    FitError
        If there are fewer than three failures.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([20, 26, 31, 40, 47], suspensions=[1000] * 45)
    >>> round(rc.fit_limited_failure(data).parameters["share"], 2)
    0.1
    """
    single = fit(data, "weibull")
    data = single.data
    _require_failures(data, LimitedFailure, 3)
    search = PeakSearch(single, LimitedFailure, ())
    centre, spread = search.failures.line(np.ones(len(search.failures.x), dtype=bool), search.unit)
    least = np.clip(single.distribution.unreliability(np.exp(search.failures.x.max())), 1e-12, 0.98)
    shares = [data.failures / (data.units + 1), least, least**0.7, least**0.3]
    starts = [search.point(share, (centre + step * spread, spread)) for share in shares for step in (0, 1)]
    return search.run(np.array(starts))


def _require_failures(data: LifeData, family: type[Shared], fewest: int) -> None:
    if data.failures < fewest:
        raise FitError(
            f"A {family.label} needs at least {fewest} failures, and the data has {data.failures}. "
            "Fit one population."
        )
    failed = ~data.is_suspension & (data.count > 0)
    found, needed = len(np.unique(data.lower[failed] + 1j * data.upper[failed])), len(family.parameter_names)
    if data.has_intervals and found < needed:
        raise FitError(
            f"A {family.label} has {needed} parameters, but failures were found in only "
            f"{formatting.counted(found, 'inspection interval')}, so many would fit equally well."
        )


def _two_labels(data: LifeData) -> tuple[str, ...]:
    labels = tuple(mode for mode in failures_by_mode(data) if mode != NO_MODE)
    if len(labels) != 2:
        raise DataError(f"Two populations need exactly two failure modes, but the data has {len(labels)}.")
    if data.is_truncated:
        raise FitError("Failure modes cannot name the populations in truncated data. Fit without them.")
    return labels
