"""How a posterior mean moves over a grid of priors."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life import checks, quantities
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Weibull
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Numbers

from .known_shape import THETA, KnownShape, KnownShapePosterior, one_number

if TYPE_CHECKING:
    import pandas as pd

FIGURES = ("theta", "mean_life", "reliability", "b_life")
DEFAULT_C = (0.0, 1.0, 2.0, 3.0)


def prior_sensitivity(
    data: LifeData,
    *,
    shape: float,
    a: Iterable[float] | None = None,
    c: Iterable[float] = DEFAULT_C,
    figure: str = "theta",
    time: float | None = None,
    percent: float = 10,
) -> pd.DataFrame:
    """Tabulate a posterior mean over the known-shape priors exp(-a / θ) / θ^c.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.
    shape : float
        The known Weibull shape.
    a : iterable of float, optional
        Unless given, round steps that follow the data's scale.
    c : iterable of float, default (0, 1, 2, 3)
        The powers of θ.
    figure : {"theta", "mean_life", "reliability", "b_life"}, default "theta"
        Whose mean is tabulated.
    time : float, optional
        Needed for "reliability".
    percent : float, default 10
        The percent failed by the B-life.

    Returns
    -------
    pandas.DataFrame
        To be read as `.loc[c, a]`. A cell is missing where its posterior or its mean does not exist.

    Examples
    --------
    >>> import reliability_core as rc
    >>> table = rc.prior_sensitivity(rc.LifeData.from_times([100, 200, 300]), shape=1, a=[0, 60], c=[1, 2])
    >>> table.round().to_numpy().tolist()
    [[300.0, 330.0], [200.0, 220.0]]
    """
    import pandas as pd

    known, quantity = KnownShape(data, shape), sensitivity_quantity(figure, time, percent)
    across = grid_values("a", default_a(known) if a is None else a)
    down = grid_values("c", c)
    means = [
        [None if known.lack(x, y) else KnownShapePosterior(known, x, y).mean_of(quantity) for x in across]
        for y in down
    ]
    return pd.DataFrame(means, pd.Index(down, name="c"), pd.Index(across, name="a"), dtype=float)


def sensitivity_margins(table: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Measure how far a table of posterior means moves along each row and each column.

    Parameters
    ----------
    table : pandas.DataFrame
        From `prior_sensitivity`.

    Returns
    -------
    by_c, by_a : pandas.Series
        The least over the greatest, so 1 is no movement. Missing where any of the cells is.

    Examples
    --------
    >>> import reliability_core as rc
    >>> table = rc.prior_sensitivity(rc.LifeData.from_times([100, 200, 300]), shape=1, a=[0, 60], c=[1, 2])
    >>> by_c, by_a = rc.sensitivity_margins(table)
    >>> by_c.round(2).tolist(), by_a.round(2).tolist()
    ([0.91, 0.91], [0.67, 0.67])
    """
    import pandas as pd

    if not isinstance(table, pd.DataFrame):
        raise DataError(f"Give the table that prior_sensitivity made, not {type(table).__name__}.")
    return (
        table.min(axis=1, skipna=False) / table.max(axis=1, skipna=False),
        table.min(axis=0, skipna=False) / table.max(axis=0, skipna=False),
    )


def sensitivity_quantity(figure: str, time: float | None, percent: float) -> Quantity:
    checks.one_of("the figure", figure, FIGURES)
    if figure == "reliability":
        return quantities.reliability(Weibull, one_number("the time", time))
    if figure == "b_life":
        return quantities.b_life(Weibull, one_number("the percent failed", percent))
    return THETA if figure == "theta" else quantities.mean_life(Weibull)


def log_typical_theta(known: KnownShape) -> float:
    """ln of S for each failure: the maximum-likelihood θ, or near it for inspection data."""
    if known.is_conjugate and known.log_exposure > -np.inf:
        return float(known.log_exposure - np.log(max(known.failures, 1)))
    c = 1.0 if known.failures else 2.0
    if known.lack(0, c):
        return float(known.shape * np.log(known.data.longest_time or 1.0))
    return float(KnownShapePosterior(known, 0, c).log_theta_at(np.zeros(1))[0])


def default_a(known: KnownShape) -> list[float]:
    """Round steps from 0 to about one failure's share of S. Only 0 where θ is beyond floating point."""
    log_step = (log_typical_theta(known) - np.log(4)) / np.log(10)
    if abs(log_step) > 290:
        return [0.0]
    power, fraction = divmod(log_step, 1)
    step = min((1, 2, 5, 10), key=lambda nice: abs(np.log10(nice) - fraction))
    return [float(f"{step * multiple}e{power:.0f}") for multiple in range(5)]


def means_by_failures(
    known: KnownShape, quantity: Quantity, a: float, c: float, failures: Iterable[int]
) -> list[float | None]:
    """The posterior mean after each number of failures, were the data to keep pointing at the same θ."""
    life = np.exp(log_typical_theta(known) / known.shape)
    samples = (KnownShape(LifeData([life], [life], [count]), known.shape) for count in failures)
    return [None if s.lack(a, c) else KnownShapePosterior(s, a, c).mean_of(quantity) for s in samples]


def grid_values(name: str, values: Numbers) -> list[float]:
    """In the order given, each once."""
    if isinstance(values, Iterable) and not isinstance(values, str) and not hasattr(values, "dtype"):
        values = list(values)
    check = checks.not_negative if name == "a" else checks.finite
    checked = np.ravel(check(f"each value of {name}", values)).tolist()
    if not checked:
        raise DataError(f"Give at least one value of {name}.")
    return list(dict.fromkeys(checked))
