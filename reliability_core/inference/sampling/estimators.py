"""The classical ways to estimate a distribution from a complete sample."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from scipy import optimize, special

from reliability_core.errors import DataError, FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.regression import regress
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.nonparametric import PlottingPositions
from reliability_core.life import checks
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import Distribution, Gamma, Lognormal, Normal
from reliability_core.life.distributions.location_scale import WeibullLaw

from .unbiased import reliability_of, unbiased_distribution

if TYPE_CHECKING:
    import pandas as pd

FAMILIES = ("weibull", "exponential", "rayleigh", "lognormal", "normal", "gamma")
ESTIMATORS = {
    "mle": "Maximum likelihood",
    "moments": "Moments",
    "order_statistics": "Selected order statistics",
    "ranks": "Regression on ranks",
    "cumulative_hazard": "Regression on cumulative hazard",
    "unbiased": "Unbiased forms",
}
_MOST_UNITS = 1_000_000
# The pairs of percentiles that give the least variance in large samples.
_BEST_FOR_SCALE, _BEST_FOR_SHAPE, _BEST_FOR_SIGMA = (0.639, 0.927), (0.167, 0.974), (0.069, 0.931)


def compare_estimators(
    data: LifeData,
    distribution: str = "weibull",
    *,
    time: float | None = None,
    fixed: Mapping[str, float] | None = None,
    orders: Sequence[int] | None = None,
) -> pd.DataFrame:
    """Estimate a distribution from a complete sample in each of the classical ways.

    Parameters
    ----------
    data : LifeData
        From two to a million units, all failed at known times.
    distribution : {"weibull", "exponential", "rayleigh", "lognormal", "normal", "gamma"}, default "weibull"
        The family to estimate.
    time : float, optional
        Adds the reliability at this age.
    fixed : mapping of str to float, optional
        A known shape, such as {"shape": 2}.
    orders : sequence of int, optional
        The order statistics to use, counted from 1. Unless given, the best pair for large samples.

    Returns
    -------
    pandas.DataFrame
        A row for each estimator that the model has, and a column for each parameter.

    Raises
    ------
    FitError
        If the sample is not complete.

    Examples
    --------
    >>> import reliability_core as rc
    >>> table = rc.compare_estimators(rc.LifeData.from_times([100, 200, 300, 600]), "exponential")
    >>> table.loc[["mle", "moments"], "mean"].round().tolist()
    [300.0, 300.0]
    """
    import pandas as pd

    rows = estimates(as_life_data(data), distribution, time=time, fixed=fixed, orders=orders)
    return pd.DataFrame.from_dict(rows, orient="index")


def estimates(
    data: LifeData,
    distribution: str,
    *,
    time: float | None = None,
    fixed: Mapping[str, float] | None = None,
    orders: Sequence[int] | None = None,
) -> dict[str, dict[str, float]]:
    checks.one_of("the distribution", distribution, FAMILIES)
    if set(fixed or ()) - {"shape"}:
        raise DataError("Only the shape can be fixed when estimators are compared.")
    best = fit(data, distribution, fixed=fixed)
    if not data.is_complete or not 2 <= data.units <= _MOST_UNITS:
        raise FitError(
            "These estimators need a complete sample: from two to a million units, each run to a known "
            "failure time."
        )
    makers: dict[str, Callable[[], Distribution]] = {
        "mle": lambda: best.distribution,
        "moments": lambda: _moments(best),
        "order_statistics": lambda: _order_statistics(best, orders),
        "ranks": lambda: _line_through(best, best.positions),
        "cumulative_hazard": lambda: _line_through(best, _nelson_aalen(best)),
        "unbiased": lambda: unbiased_distribution(best),
    }
    rows: dict[str, dict[str, float]] = {}
    for name, make in makers.items():
        with suppress(FitError):
            found = make()
            rows[name] = found.parameters | ({} if time is None else {"reliability": found.reliability(time)})
    if time is not None and "unbiased" in rows:
        # Unbiased parameters do not give an unbiased reliability, which has a formula of its own.
        del rows["unbiased"]["reliability"]
        with suppress(FitError):
            rows["unbiased"]["reliability"] = reliability_of(best, time)
    return rows


def _moments(best: Fit) -> Distribution:
    """The distribution with the sample's mean and, where the shape is free, its variance."""
    data, line = best.data, best.distribution
    mean = float(np.average(data.lower, weights=data.count))
    squared_cv = float(np.average((data.lower / mean - 1) ** 2, weights=data.count))
    if isinstance(line, Gamma):
        shape = best.fixed.get("shape") or 1 / squared_cv
        return Gamma(shape, mean / shape)
    if isinstance(line, Normal):
        return Normal(mean, mean * np.sqrt(squared_cv))
    wanted = np.log1p(squared_cv)
    if isinstance(line, Lognormal):
        return Lognormal(np.log(mean) - wanted / 2, np.sqrt(wanted))
    assert isinstance(line, WeibullLaw)
    spread = line.spread
    if best.free_parameters == 2:
        spread = np.sqrt(6 * wanted) / np.pi
        if spread > 1e-5:
            spread = optimize.brentq(
                lambda s: special.gammaln(1 + 2 * s) - 2 * special.gammaln(1 + s) - wanted, spread / 2, 100
            )
    return line.from_line(np.log(mean) - special.gammaln(1 + spread), spread)


def _order_statistics(best: Fit, orders: Sequence[int] | None) -> Distribution:
    line, n, positions = best.distribution, best.data.units, best.positions
    scale_only = isinstance(line, WeibullLaw) and best.free_parameters == 1
    if orders is None:
        shares = (
            _BEST_FOR_SCALE
            if scale_only
            else _BEST_FOR_SHAPE
            if isinstance(line, WeibullLaw)
            else _BEST_FOR_SIGMA
        )
        orders = [int(n * share) + 1 for share in shares]
    chosen = np.unique([checks.whole("each order", order, least=1) for order in orders])
    if not len(chosen) or chosen[-1] > n:
        raise DataError(f"Choose order statistics from 1 to {n:,}, the number of units.")
    if not scale_only:
        picked = chosen - 1
        few = PlottingPositions(
            positions.time[picked], positions.unreliability[picked], np.ones(len(picked)), None, None, ""
        )
        return _line_through(best, few)
    # The best linear estimate: the gaps between exponential order statistics are independent.
    assert isinstance(line, WeibullLaw)
    steps = 1 / np.arange(n, 0, -1)
    means, variances = (np.diff(np.cumsum(v)[chosen - 1], prepend=0.0) for v in (steps, steps**2))
    gaps = np.diff(line.cumulative_hazard(positions.time[chosen - 1]), prepend=0.0)
    ratio = (means / variances) @ gaps / (means**2 / variances).sum()
    if ratio == 0:
        raise FitError("The chosen order statistics are all 0.")
    return line.from_line(line.centre + line.spread * np.log(ratio), line.spread)


def _nelson_aalen(best: Fit) -> PlottingPositions:
    hazard = np.cumsum(1 / np.arange(best.data.units, 0, -1))
    return replace(best.positions, unreliability=-np.expm1(-hazard))


def _line_through(best: Fit, positions: PlottingPositions) -> Distribution:
    return regress(best.family, positions, best.fixed).line("rry", best.fixed)
