"""A figure with its bounds."""

from dataclasses import dataclass, field
from typing import Literal

from reliability_core.numerics.arrays import Numbers

from . import checks

Sides = Literal["two", "lower", "upper"]
Side = Literal["lower", "upper"]
OPPOSITE: dict[Sides, Sides] = {"two": "two", "lower": "upper", "upper": "lower"}
"""The lower bound on life goes with the upper bound on a rate or a count of failures."""


@dataclass(frozen=True)
class Estimate:
    """A figure, its bounds, and how they were found.

    The three figures are arrays where the question was asked of an array.

    Parameters
    ----------
    value : float, ndarray or None
        None where the data gives only a bound. For a posterior, the median.
    lower, upper : float, ndarray or None
        The open side of a one-sided estimate is None.
    confidence : float
        The level of the interval, or of the one bound.
    sides : {"two", "lower", "upper"}
        The bounds that were asked for.
    method : str
        Such as "exact", "conditional", "modified_likelihood", "likelihood" or "fisher".
    mean : float or ndarray, optional
        The posterior mean, where one exists.
    stopped : {"failure", "time"}, optional
        How the bounds take the test to have stopped. None where that has no bearing on them.
    fell_back : bool, default False
        Whether `method` stood in for a better one that is not defined for this figure.

    Examples
    --------
    >>> import reliability_core as rc
    >>> fit = rc.fit(rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200]))
    >>> life = fit.b_life(10, sides="lower")
    >>> round(life.value), round(life.lower), life.upper, life.method
    (459, 206, None, 'modified_likelihood')
    """

    value: Numbers
    lower: Numbers
    upper: Numbers
    confidence: float
    sides: Sides
    method: str
    mean: Numbers = field(default=None, kw_only=True)
    stopped: Literal["failure", "time"] | None = field(default=None, kw_only=True, repr=False, compare=False)
    fell_back: bool = field(default=False, kw_only=True, repr=False, compare=False)


def one_sided_levels(confidence: float, sides: Sides) -> dict[Side, float]:
    """The one-sided confidence of each bound that is wanted."""
    confidence = checks.between("the confidence", confidence, 0, 1)
    checks.one_of("sides", sides, ("two", "lower", "upper"))
    if sides == "two":
        return {"lower": (1 + confidence) / 2, "upper": (1 + confidence) / 2}
    return {sides: confidence}


def known_exactly(value: Numbers, confidence: float, sides: Sides) -> Estimate:
    """A figure that was given, not estimated, and so is its own bound."""
    limits = dict.fromkeys(one_sided_levels(confidence, sides), value)
    return Estimate(value, limits.get("lower"), limits.get("upper"), confidence, sides, "fixed")


def failure_pattern(shape: Estimate) -> str:
    """What two-sided bounds on a Weibull shape show."""
    return "wear-out" if shape.lower > 1 else "infant mortality" if shape.upper < 1 else "may be random"
