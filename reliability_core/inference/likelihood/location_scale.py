"""Maximum likelihood for the location-scale families, such as the Weibull and the normal."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from reliability_core.errors import FitError
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution
from reliability_core.life.distributions.location_scale import LocationScale, WeibullLaw
from reliability_core.numerics.arrays import Floats, ignore_float_errors

from . import existence
from .binning import MANY_ROWS
from .newton import Line, LineLikelihood
from .power_sum import PowerSum, log_exposure
from .search import rough_fit, search
from .surface import Likelihood, Surface


def known_weibull_shape(family: type[Distribution], fixed: Mapping[str, float]) -> float | None:
    """The shape of a Weibull, exponential or Rayleigh whose scale alone is to be found."""
    if not issubclass(family, WeibullLaw):
        return None
    spread = family.known_line(fixed)[1]
    return None if spread is None else fixed.get("shape", 1 / spread)


def maximise_line(data: LifeData, family: type[LocationScale], fixed: Mapping[str, float]) -> Surface:
    centre, spread = family.known_line(fixed)
    has_formula = (
        known_weibull_shape(family, fixed) and not data.has_intervals and data.truncated_above is None
    )
    if data.is_truncated and not has_formula:
        return search(data, family, fixed)
    existence.check(data, family, fixed)
    best = _best_line(data, family, fixed)
    return _surface(data, family, *best, free=[spread is None, centre is None])


def _best_line(
    data: LifeData, family: type[LocationScale], fixed: Mapping[str, float]
) -> tuple[float, float]:
    centre, spread = family.known_line(fixed)
    if centre is not None:
        likelihood = LineLikelihood(data, family, design=np.empty((len(data.informative), 0)), origin=centre)
        return centre, likelihood.maximise(likelihood.start()).spread
    if issubclass(family, WeibullLaw) and not data.has_intervals and data.truncated_above is None:
        if spread is not None:
            exposure = log_exposure(data, 1 / spread)
            if exposure == -np.inf:
                raise FitError("No unit spent any time under observation, so no fit exists.")
            return spread * (exposure - np.log(data.failures)), spread
        centre, shape = PowerSum(data).best_line()
        return centre, 1 / shape
    likelihood = LineLikelihood(data, family)
    start = likelihood.start(spread)
    if len(data) > MANY_ROWS and (rough := rough_fit(data, family, fixed)):
        start = Line(np.array([rough.centre - likelihood.origin]), spread or float(rough.spread))
    line = likelihood.maximise(start, free_spread=spread is None)
    return likelihood.origin + float(line.coefficients[0]), line.spread


def _surface(
    data: LifeData, family: type[LocationScale], centre: float, spread: float, free: list[bool]
) -> Surface:
    """In the free ones of (b, a), where z = b·ẑ - a and ẑ is standardised by the best line."""
    mle = np.array([1.0, 0.0])

    @ignore_float_errors
    def distribution_at(points: Floats) -> Distribution:
        b = points[..., 0] if free[0] else np.ones(points.shape[:-1])
        a = points[..., -1] if free[1] else 0.0
        b = np.where(b > 0, b, np.nan)
        return family.from_line(centre + spread * a / b, spread / b)

    @cache
    def likelihood() -> Likelihood:
        return Likelihood(data, family)

    def information() -> Floats:
        if issubclass(family, WeibullLaw) and not (data.has_intervals or data.is_truncated):
            matrix = _weibull_information(data.informative, centre, spread)
        else:
            matrix = LineLikelihood(data, family, origin=centre).derivatives(Line(np.zeros(1), spread))[2]
        return matrix[np.ix_(free, free)]

    return Surface(
        mle[free], distribution_at, lambda p: likelihood().at_points(distribution_at, p), information
    )


@ignore_float_errors
def _weibull_information(data: LifeData, centre: float, spread: float) -> Floats:
    """For failures and suspensions, in a tenth of the general time."""
    z = np.maximum((np.log(data.lower) - centre) / spread, -700.0)
    hazard = data.count * np.exp(z)
    across = -np.einsum("i,i", hazard, z)
    return np.array([[np.einsum("i,i,i", hazard, z, z) + data.failures, across], [across, hazard.sum()]])
