"""Maximum likelihood where nothing guarantees one peak: gamma, inverse Gaussian, thresholds, truncation."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from .. import formatting
from ..arrays import Floats, Mask, quietly
from ..distributions import Distribution, InverseGaussian
from ..distributions.threshold import Threshold
from ..errors import FitError
from ..life_data import LifeData
from . import existence
from .ascent import Function, Summits, climb
from .coordinates import Coordinates
from .likelihood import Likelihood, Surface
from .ridge import Ridge

_SLOPES = np.array(
    [-12, -9, -7, -5.5, -4, -3, -2.2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2.2, 3, 4, 5.5, 7, 9, 12]
)
_LONE = np.sinh(np.linspace(-7, 7, 141))
# Out to 60,000 times the range of the failures, where a family is no different from its limit.
_FAR_GAPS = np.array([-2.25, -1.5, -0.75, 0, 0.75, 1.5, 2.5, 3.5, 5, 7, 9, 11])


def search(data: LifeData, family: type[Distribution], fixed: Mapping[str, float]) -> Surface:
    """Look along a profile on a sketch of the data, then finish on all of it."""
    existence.check(data, family, fixed)
    coordinates, likelihood = Coordinates(data, family, fixed), Likelihood(data, family)
    ridge = _ridge(data, coordinates, likelihood.sketch(thin=True))
    top = (
        _crest(data, coordinates, ridge) if "gap" in coordinates.names else _summit(data, coordinates, ridge)
    )
    exact = partial(likelihood.at_points, coordinates.distribution_at)
    if likelihood.sketch(thin=True) is not likelihood:
        top = climb(exact, top.points, axes=top.axes, tolerance=1e-6, most_steps=25)
    if not top.settled[0]:
        raise _no_maximum(data, family)
    if family is InverseGaussian and not 0 < coordinates.distribution_at(top.points[0]).mean < np.inf:
        raise FitError(
            "There is no inverse Gaussian fit: the longer the mean life, the better it suits the data, "
            "without end. The lognormal has much the same form, and a finite mean."
        )
    if likelihood.sketch() is not likelihood.sketch(thin=True):
        ridge = _ridge(data, coordinates, likelihood.sketch())
    return _surface(data, coordinates, replace_peak(ridge, top.points[0]), top)


def replace_peak(ridge: Ridge, peak: Floats) -> Ridge:
    """Keeps a profile that is already worked out."""
    peaked = replace(ridge, peak=peak)
    if "profile" in vars(ridge):
        vars(peaked)["profile"] = ridge.profile
    return peaked


def _ridge(data: LifeData, coordinates: Coordinates, likelihood: Likelihood) -> Ridge:
    function = partial(likelihood.at_points, coordinates.distribution_at)
    size = len(coordinates.names)
    if "gap" not in coordinates.names:
        return Ridge(function, coordinates.distribution_at, size, _SLOPES if size == 2 else _LONE)
    first, data = coordinates.first_failure, data.informative
    second = data.upper[data.upper > first].min(initial=np.inf)
    # Well inside the first spacing of the failures, yet a gap that a float can still hold.
    nearest = max(1e-3 * min(coordinates.spacing, second - first), 1e-11 * max(first, coordinates.span))
    near = -3 - np.cumsum(np.append(0, np.minimum(0.75 * 1.1 ** np.arange(30), 2)))
    near = near[np.append(True, near[:-1] > np.log(nearest / coordinates.span))]
    spiked = bool((data.is_exact & (data.upper == first)).any())
    return Ridge(function, coordinates.distribution_at, size, np.append(near[::-1], _FAR_GAPS), first, spiked)


def _summit(data: LifeData, coordinates: Coordinates, ridge: Ridge) -> Summits:
    """The highest point of all, which must stand above both ends of the profile."""
    if ridge.size == 2 and not data.is_truncated:
        direct = climb(ridge.function, np.zeros((1, 2)))
        if direct.settled[0]:
            return direct
    profile = ridge.profile
    best = np.argsort(-profile.heights)[:1]
    tops = climb(ridge.function, np.vstack([profile.points[best], ridge.crests()]))
    top = _highest(tops, tops.settled)
    highest = max(profile.heights.max(), tops.heights.max())
    if top is None or top.heights[0] < highest - _margin(highest) or not _stands_out(ridge, top):
        raise _no_maximum(data, coordinates.family)
    return top


def _crest(data: LifeData, coordinates: Coordinates, ridge: Ridge) -> Summits:
    """The highest interior maximum in the location. The ends do not compete: one may be unbounded."""
    starts = ridge.crests()
    if len(starts):
        tops = climb(ridge.function, starts, most_steps=30)
        inside = (tops.points[:, -1] > ridge.grid[0]) & (tops.points[:, -1] < ridge.grid[-2])
        top = _highest(tops, tops.settled & inside)
        if top is not None and _stands_out(ridge, top):
            return top
    raise _no_location(data, coordinates, ridge.profile.heights)


def _highest(tops: Summits, allowed: Mask) -> Summits | None:
    if not allowed.any():
        return None
    best = [int(np.where(allowed, tops.heights, -np.inf).argmax())]
    return Summits(tops.points[best], tops.heights[best], tops.axes[best], tops.settled[best])


def _stands_out(ridge: Ridge, top: Summits) -> bool:
    """Whether the profile falls on both sides. Differences cannot tell a curved level ridge from a peak."""
    error = np.linalg.norm(top.axes[0, :, -1])
    if np.linalg.norm(top.axes[0]) < 1:
        return True
    shift = top.axes[0, :, -1] @ top.axes[0] / error**2 * min(0.05, error)
    beside = climb(ridge.function, top.points + np.array([shift, -shift]), free=ridge.size - 1)
    return bool(beside.heights.max() < top.heights[0] - 1e-3 * _margin(top.heights[0]))


def _margin(height: float) -> float:
    return 1e-6 + 1e-11 * abs(height)


def _surface(data: LifeData, coordinates: Coordinates, ridge: Ridge, top: Summits) -> Surface:
    """Rays from the peak serve where the region is convex; elsewhere bounds follow the ridge."""
    peak, axes = top.points[0], top.axes[0]
    inverse_gaussian = coordinates.family is InverseGaussian
    by_rays = len(peak) == 1 or inverse_gaussian or not (data.is_truncated or "gap" in coordinates.names)
    # In the steepness itself, not its logarithm, the likelihood is concave or nearly so.
    is_slope = np.array([by_rays and name == "slope" for name in coordinates.names])

    @quietly
    def unbent(points: Floats) -> Floats:
        return np.where(is_slope, peak + np.log1p(points - peak), points)

    def distribution_at(points: Floats) -> Distribution:
        found = coordinates.distribution_at(unbent(points))
        return _with_positive_mean(found) if inverse_gaussian else found

    function = _drifting_forward(ridge, peak) if inverse_gaussian else ridge.function
    offset = top.heights[0] - function(peak[None])[0]
    return Surface(
        peak,
        distribution_at,
        lambda points: function(unbent(points)) + offset,
        lambda: np.linalg.inv(axes) @ np.linalg.inv(axes).T,
        ridge=None if by_rays and "gap" not in coordinates.names else ridge,
    )


def _with_positive_mean(found: Distribution) -> Distribution:
    if np.all(found.mean > 0):
        return found
    return found.unchecked(mean=np.where(found.mean > 0, found.mean, np.inf), shape=found.parameters["shape"])


def _drifting_forward(ridge: Ridge, peak: Floats) -> Function:
    """The inverse Gaussian's region ends just past an infinite mean, so that bounds can reach one."""
    best = ridge.distribution_at(peak).mean

    @quietly
    def function(points: Floats) -> Floats:
        return np.where(best / ridge.distribution_at(points).mean > -1e-6, ridge.function(points), -np.inf)

    return function


def _no_maximum(data: LifeData, family: type[Distribution]) -> FitError:
    advice = (
        "Truncated data shows only part of the distribution. Give a known shape, or try another model."
        if data.is_truncated
        else "Fix fewer or other parameters, or try another model."
    )
    return FitError(
        f"The {family.label} likelihood has no maximum for this data: it stays level or keeps rising as a "
        f"parameter runs to 0 or infinity. {advice}"
    )


@quietly
def _no_location(data: LifeData, coordinates: Coordinates, heights: Floats) -> FitError:
    assert issubclass(coordinates.family, Threshold)
    first = formatting.with_unit(coordinates.first_failure, data.unit, 6)
    rises = np.diff(heights) / _margin(np.abs(heights).min())
    to_first, to_far = rises[0] < -1, rises[-4:].sum() > 1
    if to_first and to_far:
        reason = f"keeps rising both as the location nears the first failure, at {first}, and as it falls"
    elif to_far and rises.min() > -1:
        reason = "keeps rising as the location falls, without end"
    elif to_first and rises.max() < 1:
        reason = f"keeps rising as the location nears the first failure, at {first}"
    else:
        reason = "has no smooth peak at any location, so the data cannot place one"
    return FitError(
        f"There is no {coordinates.family.label} fit: the likelihood {reason}. "
        f"Use the two-parameter {coordinates.base.label}, or give a known location."
    )
