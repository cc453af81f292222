"""The one entry point for fitting a distribution."""

from collections.abc import Mapping

from reliability_core.errors import DataError
from reliability_core.inference.nonparametric.positions import RANKS
from reliability_core.life import checks
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import FAMILIES, Distribution

from .result import METHODS, Fit, fitted


def fit(
    data: LifeData,
    distribution: str = "weibull",
    *,
    method: str = "mle",
    ranks: str = "bernard",
    fixed: Mapping[str, float] | None = None,
) -> Fit:
    """Fit a distribution to life data.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.
    distribution : str, default "weibull"
        A name in `FAMILIES`.
    method : {"mle", "rry", "rrx"}, default "mle"
        Maximum likelihood, or rank regression on Y or on X.
    ranks : {"bernard", "exact", "mean", "kaplan_meier"}, default "bernard"
        The formula for the plotting positions.
    fixed : mapping of str to float, optional
        Known parameters, such as {"shape": 2}.

    Returns
    -------
    Fit
        With a known Weibull shape and no failure, it gives lower bounds but no estimate.

    Raises
    ------
    DataError
        If an argument is not valid.
    FitError
        If no such fit exists. The message says why, and what to do.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200])
    >>> {name: round(value, 2) for name, value in rc.fit(data, "weibull").parameters.items()}
    {'shape': 2.93, 'scale': 989.1}
    >>> round(rc.fit(data, method="rrx", fixed={"shape": 2}).parameters["scale"])
    1075
    """
    data = as_life_data(data)
    family = FAMILIES[checks.one_of("the distribution", distribution, FAMILIES)]
    checks.one_of("the method", method, METHODS)
    checks.one_of("ranks", ranks, RANKS)
    return fitted(data, family, method, ranks, _checked_parameters(family, checks.by_name(fixed)))


def _checked_parameters(family: type[Distribution], fixed: Mapping[str, float]) -> dict[str, float]:
    for name in fixed:
        checks.one_of(f"a fixed {family.label} parameter", name, family.parameter_names)
    if len(fixed) == len(family.parameter_names):
        raise DataError(f"With every {family.label} parameter fixed there is nothing to fit.")
    return {name: float(family.check_parameter(name, value)) for name, value in fixed.items()}
