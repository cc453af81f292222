"""A life in miles, fitted to claims with a mileage and survivors with an age."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.bounds.choice import USAGE, BoundMethods
from reliability_core.inference.fitting.model import SurfaceModel
from reliability_core.inference.likelihood.surface import Surface
from reliability_core.inference.nonparametric import PlottingPositions, plotting_positions
from reliability_core.life import checks
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import FAMILIES, Distribution, Weibull
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.life.formatting import listed
from reliability_core.reading.cells.usage import usage_unit

from .likelihood import UsageLikelihood
from .yearly import Usage, checked_usage, in_a_year, mileages, usage_columns, usage_of_claims

USAGE_FAMILIES = tuple(
    name for name, family in FAMILIES.items() if issubclass(family, LocationScale) and family.positive_times
)


@dataclass(frozen=True, eq=False, repr=False)
class UsageFit(SurfaceModel):
    """A life in miles, or in any other measure of use, made by `fit_usage`.

    It answers what a fit answers, in that measure. Its bounds take the yearly usage as known.

    Parameters
    ----------
    lives : LifeData
        What was fitted, in time.
    column : str
        The one of `lives.columns` with the mileage at each claim.
    _family : type
        The distribution's class, read as `family`.
    usage : Distribution or float
        The usage in a year.
    usage_is_estimated : bool
        Whether that came from the claims, and so leans towards heavy users.
    usage_limit : float
        The mileage beyond which a failure brings no claim. It may be infinite.
    fixed : mapping
        A known Weibull shape.

    Attributes
    ----------
    parameters : dict
        By name.
    log_likelihood : float
        At those parameters.
    data : LifeData
        In miles, for plots: the claims, and the survivors spread over their likely mileages.

    Examples
    --------
    >>> import reliability_core as rc
    >>> miles = {"Miles": [4100, 9500, 15200, None]}
    >>> data = rc.LifeData([5, 9, 14, 18], [5, 9, 14, None], [1, 1, 1, 60], unit="months", columns=miles)
    >>> model = rc.fit_usage(data, usage=12_000)
    >>> model.data.unit, model.usage_is_estimated
    ('miles', False)
    """

    lives: LifeData
    column: str
    _family: type[Distribution]
    usage: Usage
    usage_is_estimated: bool
    usage_limit: float
    fixed: Mapping[str, float]

    @cached_property
    def _likelihood(self) -> UsageLikelihood:
        return UsageLikelihood(self.lives, mileages(self.lives, self.column), self.usage, self.usage_limit)

    @cached_property
    def surface(self) -> Surface:
        return self._likelihood.surface(self._family, self.fixed)

    @property
    def log_likelihood(self) -> float:
        return self.surface.max_log_likelihood

    @cached_property
    def data(self) -> LifeData:
        spread = self._likelihood.in_miles(self.distribution)
        return spread.replace(unit=usage_unit(self.column), source=self.lives.source)

    @cached_property
    def positions(self) -> PlottingPositions:
        return plotting_positions(self.data)

    @cached_property
    def bound_methods(self) -> BoundMethods:
        return BoundMethods(USAGE, self.data, self._family, self.surface, self.fixed)

    def __reduce__(self) -> tuple[object, ...]:
        """A surface holds local functions, so a pickle keeps the inputs."""
        given = self.usage, self.usage_is_estimated, self.usage_limit, dict(self.fixed)
        return UsageFit, (self.lives, self.column, self._family, *given)

    def __repr__(self) -> str:
        return f"<UsageFit in {self.data.unit}: {self.distribution}>"


def fit_usage(
    data: LifeData,
    family: str = "weibull",
    *,
    usage: Distribution | float | None = None,
    column: str | None = None,
    usage_limit: float | None = None,
    shape: float | None = None,
) -> UsageFit:
    """Fit a life in miles, where claims have a mileage and survivors only an age.

    A survivor of age a contributes E[R(a·U)] to the likelihood, where U is the usage in a year.

    Parameters
    ----------
    data : LifeData
        In days, weeks, months, quarters or years, with the mileage at each claim among its `columns`.
    family : {"weibull", "lognormal", "loglogistic", "exponential"}, default "weibull"
        Of the life in miles.
    usage : Distribution or float, optional
        The usage in a year, or one number for every unit. Unless given, it is a lognormal estimated from
        the claims. That is biased towards heavy users, and makes life look longer than it is.
    column : str, optional
        The header of the mileage. Unless given, the one that names a mileage or a usage.
    usage_limit : float, optional
        The mileage at which the warranty ends, so that later failures are not in the data.
    shape : float, optional
        A known Weibull shape.

    Returns
    -------
    UsageFit
        Its lives are in the column's unit.

    Raises
    ------
    DataError
        If the data has no such column, no survivors, or ages that are not in calendar time.
    FitError
        If there is no fit, or too few claims have a date for the usage to be estimated.

    Examples
    --------
    >>> import reliability_core as rc
    >>> miles = {"Miles": [4100, 9500, 15200, None]}
    >>> data = rc.LifeData([5, 9, 14, 18], [5, 9, 14, None], [1, 1, 1, 60], unit="months", columns=miles)
    >>> round(rc.fit_usage(data, "exponential", usage=12_000).mean_life().value)
    369600
    """
    data = as_life_data(data)
    if family not in USAGE_FAMILIES:
        raise FitError(f"For life in miles, the model must be {listed(USAGE_FAMILIES, 'or')}.")
    in_a_year(data)
    if not data.suspensions or data.is_truncated:
        raise DataError("Life in miles needs the survivors too, each followed from its sale. Add the sales.")
    column = _only_column(data) if column is None else column
    if np.isnan(mileages(data, column)[data.count > 0]).all():
        raise FitError(f"No claim has a value in “{column}”, so there is no fit in miles.")
    if shape is not None and FAMILIES[family] is not Weibull:
        raise DataError("Only a Weibull takes a known shape.")
    model = UsageFit(
        data,
        column,
        FAMILIES[family],
        usage_of_claims(data, column) if usage is None else checked_usage(usage),
        usage is None,
        inf if usage_limit is None else checks.positive("the usage limit", usage_limit),
        {} if shape is None else {"shape": checks.positive("the known shape", shape)},
    )
    _ = model.distribution  # A refusal belongs here, and not with the first question.
    return model


def _only_column(data: LifeData) -> str:
    if len(found := usage_columns(data)) != 1:
        has = listed(f"“{name}”" for name in found or data.columns) if data.columns else "none"
        raise DataError(f"Name the column with the mileage at each claim, as column=. The data has {has}.")
    return found[0]
