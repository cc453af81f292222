"""The two-parameter exponential, whose likelihood has a corner at every recorded time."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from scipy import optimize

from reliability_core.errors import FitError
from reliability_core.inference.nonparametric.window import windows
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import Distribution, Exponential2P
from reliability_core.numerics.arrays import Floats, ignore_float_errors

from . import existence
from .coordinates import Coordinates
from .profile import Profile
from .surface import Likelihood, Surface, open_at_zero

# The rate is sought within this factor, in logs, of one failure in the data's span.
_RATE_RANGE = 50.0


def unbiased_exponential_2p(data: LifeData) -> Exponential2P:
    """Give the two-parameter exponential its minimum-variance unbiased scale and location.

    They are unbiased for a complete test or one stopped at a failure. With T′ the time on test after
    the first failure t₁, the scale is T′ / (r - 1) and the location is t₁ - scale / n.

    Parameters
    ----------
    data : LifeData
        The failures and suspensions.

    Returns
    -------
    Exponential2P

    Raises
    ------
    FitError
        Without two different, known failure times, or if the sample is truncated.

    Examples
    --------
    >>> import reliability_core as rc
    >>> rc.unbiased_exponential_2p(rc.LifeData.from_times([10, 14, 18, 22]))
    Exponential2P(scale=8.0, location=8.0)
    """
    data = as_life_data(data)
    if data.has_intervals or data.is_truncated or data.failures < 2:
        raise FitError("Unbiased estimates need two or more failures at known times, and no truncation.")
    existence.require_spread(data, Exponential2P)
    first = float(data.informative.upper.min())
    scale = time_on_test(data, first) / (data.failures - 1)
    return Exponential2P(scale, first - scale / float(data.count @ (data.lower >= first)))


def time_on_test(data: LifeData, after: float) -> float:
    """The time that all units together spent under observation beyond this age."""
    data = data.informative
    entered = np.maximum(open_at_zero(windows(data)[0], Exponential2P), after)
    return float(data.count @ np.maximum(data.lower - entered, 0))


def maximise_exponential_2p(data: LifeData, fixed: Mapping[str, float]) -> Surface:
    existence.check(data, Exponential2P, fixed)
    coordinates, likelihood = Coordinates(data, Exponential2P, fixed), Likelihood(data, Exponential2P)
    scale, location = _Scores(data, coordinates, fixed).best(likelihood)
    gap = np.arcsinh((coordinates.first_failure - location) / coordinates.spacing)
    mle = np.array([gap if name == "gap" else 0.0 for name in coordinates.names])
    if "scale" not in fixed:
        mle[0] = np.log(scale / coordinates.distribution_at(mle).parameters["scale"])
    function = partial(likelihood.binned().at_points, coordinates.distribution_at)
    offset = likelihood(Exponential2P(scale, location)) - function(mle[None])[0]

    def distribution_at(points: Floats) -> Distribution:
        # Rounding must not move the estimate off its corner.
        at_mle = points.shape == mle.shape and np.array_equal(points, mle)
        return Exponential2P(scale, location) if at_mle else coordinates.distribution_at(points)

    def information() -> Floats:
        sides = function(mle + np.array([[-1e-3], [0.0], [1e-3]]))
        return np.array([[-np.diff(sides, 2)[0] / 1e-6]])

    surface = partial(Surface, mle, distribution_at, lambda points: function(points) + offset, information)
    if "location" in fixed:
        return surface()
    grid = np.linspace(0, np.arcsinh(1e5 * max(coordinates.span, scale) / coordinates.spacing), 40)
    profile = Profile(
        function, coordinates.distribution_at, len(mle), grid, coordinates.first_failure, mle=mle
    )
    return surface(profile=profile, smooth=False)


class _Scores:
    """The log-likelihood's slopes in the rate and the location. Windows are rows with negative counts."""

    def __init__(self, data: LifeData, coordinates: Coordinates, fixed: Mapping[str, float]) -> None:
        self.data = data = data.informative
        self.fixed, self.first, self.span = fixed, coordinates.first_failure, coordinates.span
        self.lower = np.where(data.is_exact, data.lower, open_at_zero(data.lower, Exponential2P))
        self.upper, self.weight = data.upper, data.count.astype(float)
        self.timed = not data.has_intervals and data.truncated_above is None
        if data.is_truncated:
            below, above = windows(data)
            self.lower = np.append(self.lower, open_at_zero(below, Exponential2P))
            self.upper, self.weight = np.append(self.upper, above), np.append(self.weight, -self.weight)
        self._last_log_rate = 0.0

    @ignore_float_errors
    def best(self, likelihood: Likelihood) -> tuple[float, float]:
        """The scale and the location."""
        places = [self.fixed["location"]] if "location" in self.fixed else self._local_maxima()
        found = [Exponential2P.unchecked(scale=1 / self._rate(place), location=place) for place in places]
        best = max(found, key=likelihood, default=None)
        if best is None or not np.isfinite(likelihood(best)) or not self._is_strict_maximum(best, likelihood):
            raise FitError(
                "The two-parameter exponential likelihood has no maximum for this data: it stays level or "
                "keeps rising as the scale or the location runs on. Use the exponential, or fix one of them."
            )
        return float(best.scale), float(best.location)

    def _is_strict_maximum(self, best: Exponential2P, likelihood: Likelihood) -> bool:
        """Whether the likelihood really falls towards each end, and has not just levelled off."""
        if self.timed:
            return True
        rivals = [] if "scale" in self.fixed else [(best.scale * k, best.location) for k in (1e-3, 1e3)]
        if "location" not in self.fixed:
            rivals += [(1 / self._rate(at), at) for at in best.location - self.span * np.array([0.01, 1e4])]
        values = [likelihood(Exponential2P.unchecked(scale=scale, location=at)) for scale, at in rivals]
        return max(values) < likelihood(best) - 1e-9

    def _local_maxima(self) -> list[float]:
        if self.timed:
            return [self.first]
        # Without truncation there is one maximum, and the ends alone bracket it.
        gaps = np.geomspace(1e-12, 1e4, 33 if self.data.is_truncated else 3) * self.span
        places = np.minimum(self.first - gaps, np.nextafter(self.first, -np.inf))
        slopes = np.array([self._slope(place) for place in places])
        maxima = (
            [self.first]
            if slopes[0] > 0 and (self.lower == self.upper)[self.upper == self.first].any()
            else []
        )
        for index in np.flatnonzero((slopes[:-1] <= 0) & (slopes[1:] > 0)):
            root = optimize.brentq(self._slope, places[index + 1], places[index], xtol=1e-11 * self.span)
            corner = self.lower[np.abs(self.lower - root).argmin()]
            maxima.append(corner if abs(corner - root) < 1e-10 * self.span and corner < self.first else root)
        return maxima

    def _slope(self, location: float) -> float:
        """Of the profile, over the rate."""
        begun = self.lower <= location
        growth = np.expm1(self._rate(location) * (self.upper[begun] - location))
        return float(self.weight @ ~begun - self.weight[begun] @ (1 / growth))

    def _rate(self, location: float) -> float:
        if "scale" in self.fixed:
            return 1 / self.fixed["scale"]
        if self.timed:
            return np.divide(self.data.failures, time_on_test(self.data, location))
        start = np.maximum(self.lower, location)
        exposure = self.weight @ (start - location) / self.span
        ended = self.upper < np.inf
        widths, weight = np.maximum((self.upper - start)[ended] / self.span, 1e-200), self.weight[ended]

        def score(log_rate: float) -> float:
            x = np.exp(log_rate) * widths
            return float(weight @ (x / np.expm1(x)) * np.exp(-log_rate) - exposure)

        # Under right truncation the score loses its digits where the rate is all but 0.
        lowest = -_RATE_RANGE if self.data.truncated_above is None else -np.log(1e6 * widths.max())
        for half_width in (0.01, 1.0, 2 * _RATE_RANGE):
            low, high = np.clip(
                self._last_log_rate + np.array([-half_width, half_width]), lowest, _RATE_RANGE
            )
            if score(low) > 0 > score(high):
                self._last_log_rate = optimize.brentq(score, low, high, xtol=1e-12)
                return np.exp(self._last_log_rate) / self.span
        return np.exp(lowest if score(lowest) <= 0 else _RATE_RANGE) / self.span
