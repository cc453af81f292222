"""What an engineer knows before the test, said as ranges or as earlier data."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from reliability_core.errors import DataError
from reliability_core.inference.likelihood.surface import windows
from reliability_core.life import checks
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions.standard import GAUSSIAN
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors

Range = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Prior:
    """What is known before the test. Whatever is not stated keeps the model's default prior.

    Parameters
    ----------
    shape : (float, float), optional
        For the Weibull: a range for the shape.
    life : (float, float), optional
        For the Weibull: a range for the B-life at `percent`.
    percent : float, default 10
        The percent failed by the B-life.
    sure : float, default 0.9
        The chance that each of those ranges holds the truth.
    shape_from : LifeData, optional
        For the Weibull, in place of `shape`: earlier data with the same shape, whatever its scale.
    earlier : LifeData, optional
        Earlier data with the very same distribution.
    mean : (float, float), optional
        For the inverse Gaussian: limits that the mean certainly lies between.

    Raises
    ------
    DataError
        If a range does not rise, or both `shape` and `shape_from` are given.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200])
    >>> prior = rc.Prior(shape=(1.5, 3))  # 90% sure that the shape is between 1.5 and 3
    >>> round(rc.posterior(data, prior=prior).parameters["shape"], 2)
    2.18
    """

    shape: Range | None = None
    life: Range | None = None
    percent: float = 10
    sure: float = 0.9
    shape_from: LifeData | None = None
    earlier: LifeData | None = None
    mean: Range | None = None

    def __post_init__(self) -> None:
        for name in ("shape", "life", "mean"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, _checked_range(name, getattr(self, name)))
        checks.between("the percent failed", self.percent, 0, 100)
        checks.between("how sure the prior is", self.sure, 0, 1)
        for name in ("shape_from", "earlier"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, as_life_data(getattr(self, name)))
        if self.shape is not None and self.shape_from is not None:
            raise DataError("Give a range for the shape or data to take it from, not both.")

    def belief(self, limits: Range) -> "Belief":
        low, high = np.log(limits)
        return Belief((low + high) / 2, (high - low) / 2 / special.ndtri((1 + self.sure) / 2))


@dataclass(frozen=True)
class Belief:
    """A range as a normal distribution of the logarithm, with equal chances of being too low and too high."""

    centre: float
    spread: float

    def log_density(self, log_value: Floats) -> Floats:
        return GAUSSIAN.log_density((log_value - self.centre) / self.spread) - np.log(self.spread)

    def limits(self, confidence: float) -> Range:
        half_width = self.spread * special.ndtri((1 + confidence) / 2)
        return float(np.exp(self.centre - half_width)), float(np.exp(self.centre + half_width))


def conjugate_prior(shape: float, scale: Range, sure: float) -> tuple[float, float]:
    """The (a, c) of the known-shape prior that puts the scale in this range, with equal tails."""
    low, high = shape * np.log(_checked_range("characteristic life", scale))
    tails = np.array([1 - sure, 1 + sure]) / 2

    def excess(log_k: float) -> float:
        return float(np.ptp(np.log(special.gammaincinv(np.exp(log_k), tails))) - (high - low))

    least, most = np.log([0.01, 1e8])
    if not (excess(least) > 0 > excess(most) and abs(low) < 600):
        raise DataError("With this shape, that range of life is too wide, narrow or large to be a prior.")
    k = float(np.exp(optimize.brentq(excess, least, most)))
    return float(np.exp(low) * special.gammaincinv(k, tails[1])), k + 1


@ignore_float_errors
def conjugate_range(shape: float, a: float, c: float, sure: float) -> Range | None:
    """The inverse of `conjugate_prior`. An improper prior has no range."""
    if a <= 0 or c <= 1:
        return None
    low, high = (a / special.gammaincinv(c - 1, np.array([1 + sure, 1 - sure]) / 2)) ** (1 / shape)
    return (float(low), float(high)) if 0 < low < high < np.inf else None


def pooled(data: LifeData, earlier: LifeData | None) -> LifeData:
    """Yesterday's posterior, updated by today's data, is the posterior of both together."""
    if earlier is None:
        return data
    if data.unit and earlier.unit and data.unit != earlier.unit:
        raise DataError(
            f"The earlier data is in {earlier.unit} and this data in {data.unit}. Convert one of them, "
            "or take only the shape from the earlier data."
        )
    columns = [(part.lower, part.upper, part.count, *windows(part)) for part in (data, earlier)]
    lower, upper, count, below, above = map(np.concatenate, zip(*columns, strict=True))
    return LifeData(lower, upper, count, truncated_below=below, truncated_above=above, unit=data.unit)


def _checked_range(name: str, limits: Numbers) -> Range:
    ends = checks.positive(f"each end of the range for the {name}", limits)
    if np.shape(ends) != (2,):
        raise DataError(f"Give the range for the {name} as two numbers: the least and the most.")
    if not ends[1] > ends[0] * (1 + 1e-6):
        raise DataError(f"The range for the {name} must rise, but it runs from {ends[0]:g} to {ends[1]:g}.")
    return float(ends[0]), float(ends[1])
