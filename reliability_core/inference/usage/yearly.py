"""The mileage at each claim, ages in years, and the yearly usage that the claims suggest."""

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.life import checks
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution, Lognormal
from reliability_core.life.formatting import listed
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells.usage import names_usage

Usage = Distribution | float
"""In a year. A number is the same for every unit."""

IN_A_YEAR = {"days": 365.25, "weeks": 365.25 / 7, "months": 12.0, "quarters": 4.0, "years": 1.0}
FEWEST_CLAIMS = 5
# Before this age, the miles from the factory to the customer swamp the rate.
_YOUNGEST = 14 / 365.25


def in_a_year(data: LifeData) -> float:
    if data.unit not in IN_A_YEAR:
        raise DataError(f"The ages must be in {listed(IN_A_YEAR, 'or')}. Give the data that unit.")
    return IN_A_YEAR[data.unit]


def usage_columns(data: LifeData) -> list[str]:
    """Those that give a usage for claims, and for no survivor."""
    if data.unit not in IN_A_YEAR or data.is_truncated or not (data.failures and data.suspensions):
        return []
    named = {name: data.columns[name] for name in data.columns if names_usage(name)}
    read = {name: values > 0 for name, values in named.items() if values.dtype.kind == "f"}
    return [name for name, known in read.items() if known.any() and not known[data.is_suspension].any()]


def mileages(data: LifeData, column: str) -> Floats:
    """NaN where none was recorded, for which 0 often stands."""
    if column not in data.columns or data.columns[column].dtype.kind != "f":
        raise DataError(f"The data has no column of numbers called “{column}”.")
    values = data.columns[column]
    if (values < 0).any() or np.isinf(values).any():
        raise DataError(f"“{column}” has a value that is negative or infinite.")
    if (values[data.is_suspension] > 0).any():
        raise DataError(f"Survivors have a value in “{column}” too, so read that column as the life itself.")
    return np.where(values > 0, values, np.nan)


def rates(data: LifeData, column: str) -> tuple[Floats, Floats]:
    """The usage a year of each claim that has a date and a mileage, and its count."""
    years, miles = (data.lower + data.upper) / 2 / in_a_year(data), mileages(data, column)
    # A claim with no date failed at any time from 0, and so gives no rate.
    rows = ~np.isnan(miles) & (data.lower > 0) & (years >= _YOUNGEST) & (data.count > 0)
    return miles[rows] / years[rows], data.count[rows].astype(float)


def usage_of_claims(data: LifeData, column: str) -> Usage:
    """A lognormal. Heavy users fail sooner, so they are too many among the claims."""
    found, counts = rates(data, column)
    if counts.sum() < FEWEST_CLAIMS:
        raise FitError(
            f"The yearly usage cannot be estimated: that needs {FEWEST_CLAIMS} claims with both a date and a "
            f"mileage, and there are {counts.sum():,.0f}. Give the yearly usage."
        )
    mu = float(np.average(np.log(found), weights=counts))
    sigma = float(np.sqrt(counts @ (np.log(found) - mu) ** 2 / (counts.sum() - 1)))
    return Lognormal(mu, sigma) if sigma > 1e-9 else float(np.exp(mu))


def checked_usage(usage: object) -> Usage:
    if not isinstance(usage, Distribution):
        return float(checks.positive("the yearly usage", usage))
    if np.ndim(usage.median) or usage.unreliability(0.0) > 0.01 or not np.isfinite(usage.quantile(1 - 1e-12)):
        raise DataError("The yearly usage must be one distribution of numbers above 0.")
    return usage


def median_of(usage: Usage) -> float:
    return float(usage.median) if isinstance(usage, Distribution) else usage
