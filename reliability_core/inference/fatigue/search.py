"""The best curve of each model, each found from the one before it."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.accelerated.model import AcceleratedFit
from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.likelihood.profile import Profile
from reliability_core.life.data import LifeData
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats, ignore_float_errors
from reliability_core.numerics.maximisers import Maxima, maximise

from .likelihood import STRESS_SCALE, CurveLikelihood, PinnedAtLives, PinnedAtStresses
from .lives import LognormalFixedLimit, WeibullFixedLimit

LIVES = {"lognormal": LognormalFixedLimit, "weibull": WeibullFixedLimit}
# The limit's coordinate: from 0 to within a millionth of the lowest stress that failed.
_GRID = np.linspace(0, 3.7, 38)
# A gain in log-likelihood that is only rounding.
_NO_GAIN = 1e-7
_MOST_RANDOM_ROWS = 3000


@dataclass(frozen=True)
class Best:
    likelihood: CurveLikelihood
    point: Floats
    axes: Floats
    log_likelihood: float
    others: Floats | None = None
    """Further points for a search for bounds to start from, where the region may be far from round."""


def failed_stresses(data: LifeData) -> Floats:
    """The distinct ones, lowest first."""
    assert data.stress is not None
    return np.unique(data.stress[~data.is_suspension & (data.count > 0)])


def best_basquin(line: AcceleratedFit) -> Best:
    if line.slope <= 0:
        raise FitError(
            "Life does not fall as the stress rises in this data, so there is no S-N curve. Check that the "
            "stress and the cycles are the right columns, and that the specimens are of one kind."
        )
    low, high = map(float, failed_stresses(line.data)[[0, -1]])
    centre, rise = float(line.centres(-np.log(high))), line.slope * np.log(high / low)
    coordinates = PinnedAtStresses(LIVES[line.family.name], low, high, centre, rise, line.spread)
    likelihood, origin = CurveLikelihood(line.data, coordinates), np.zeros((1, 3))
    axes = maximise(likelihood, origin, axes=maximise(likelihood, origin).axes).axes[0]
    return Best(likelihood, origin[0], axes, line.log_likelihood)


def best_fixed_limit(data: LifeData, basquin: Best) -> Best:
    _require_curvature(data, "fixed", least=4)
    likelihood = basquin.likelihood
    slices = _limit_profile(likelihood)
    highest = int(np.argmax(slices.log_likelihood))
    if highest == len(_GRID) - 1:
        lowest = written(float(failed_stresses(data)[0]), data.stress_unit)
        raise FitError(
            f"There is no fixed-limit fit: the likelihood keeps rising as the limit nears {lowest}, the "
            "lowest stress that broke a specimen. Use Basquin's line, or the random limit."
        )
    starts = slices.points[[highest, max(highest, 1)]]
    best = _highest(likelihood, maximise(likelihood, starts), "fixed")
    if best.log_likelihood < basquin.log_likelihood + _NO_GAIN:
        best = replace(best, point=np.zeros(4), log_likelihood=basquin.log_likelihood)
    return replace(best, others=slices.points)


@ignore_float_errors
def best_random_limit(data: LifeData, basquin: Best) -> Best:
    _require_curvature(data, "random", least=10)
    if basquin.likelihood.rows > _MOST_RANDOM_ROWS:
        raise FitError(
            f"The random limit takes an integral for each distinct specimen, and is offered for up to "
            f"{_MOST_RANDOM_ROWS:,} of them. Use the fixed limit, or take a subset."
        )
    log_lives = np.log(data.upper[~data.is_suspension & (data.count > 0)])
    short, long = np.quantile(log_lives, [0.1, 0.9])
    long = max(long, short + 1)
    pins = np.exp([short, long])
    high, low = np.exp(basquin.likelihood.coordinates.life_at(basquin.point, 1.0).log_strength(pins, 0.5))
    likelihood = CurveLikelihood(data, PinnedAtLives(short, long, high, low))

    def as_random(points: Floats, in_life: float, in_limit: float) -> Floats:
        """Fixed-limit curves, with these parts of their scatter given to the life and to the limit."""
        fixed = basquin.likelihood.coordinates.life_at(points[:, None], 1.0)
        stresses = np.exp(fixed.log_strength(pins, 0.5))
        in_stress = fixed.sigma * np.log(high / low) / (long - short)
        pinned = np.log(stresses / [high, low]) / STRESS_SCALE
        bend = np.sqrt(-np.log1p(-fixed.limit_for(0.5) / stresses[:, 1:]))
        return np.hstack([pinned, in_life * fixed.sigma, in_limit * in_stress / STRESS_SCALE, bend])

    # From the best fixed limit and from two set ones, with the scatter shared out in three ways.
    slices = _limit_profile(basquin.likelihood)
    chosen = slices.points[np.unique([np.clip(np.argmax(slices.log_likelihood), 3, 20), 10, 15])]
    starts = np.vstack([as_random(chosen, *parts) for parts in ((1, 0.1), (0.7, 0.7), (0.2, 1))])
    rough = maximise(likelihood, starts, tolerance=1e-3, most_steps=25)
    rough.points[:, 2:] = np.abs(rough.points[:, 2:])
    if rough.log_likelihood.max() < basquin.log_likelihood + 1e-3:
        raise FitError(
            "There is no random-limit fit: the data shows no limit, and the best curve is Basquin's line."
        )
    # No closer, since the last digits of the integral make a small corner where a scatter is 0.
    last = maximise(likelihood, rough.points[[rough.log_likelihood.argmax()]], tolerance=1e-7)
    best = _highest(likelihood, last, "random")
    errors = np.linalg.norm(best.axes, axis=0)
    vanished = np.isin(np.arange(5), (2, 3)) & (best.point < 0.01 * np.minimum(errors, 1))
    best = replace(best, point=np.where(vanished, 0.0, best.point))
    scores = np.linalg.solve(best.axes.T, (rough.points - best.point).T)
    is_round = (best.point[2:] > 3 * errors[2:]).all()
    apart = (np.linalg.norm(scores, axis=0) > 1) & (rough.log_likelihood > best.log_likelihood - 5)
    if is_round and not apart.any():
        return best
    return replace(best, others=np.vstack([rough.points[apart], as_random(slices.points[:21], 1, 0.05)]))


def _limit_profile(likelihood: CurveLikelihood) -> Maxima:
    return Profile(likelihood, lambda points: likelihood.coordinates.life_at(points, 1.0), 4, _GRID).maxima


def _highest(likelihood: CurveLikelihood, maxima: Maxima, kind: str) -> Best:
    top = maxima.converged & (maxima.log_likelihood > maxima.log_likelihood.max() - 1e-6)
    if not top.any():
        raise FitError(
            f"There is no {kind}-limit fit: the data cannot tell the limit from the slope and the scatter, "
            "so the likelihood has no clear maximum. Use a simpler model, or test more specimens at low "
            "stress."
        )
    row = int(np.argmax(top))
    # The coordinates after the third are even, and so is the third of the random limit's five.
    signs = np.where(maxima.points[row] < 0, -1.0, 1.0)
    signs[: 3 if kind == "fixed" else 2] = 1.0
    return Best(likelihood, maxima.points[row] * signs, maxima.axes[row] * signs, maxima.log_likelihood[row])


def _require_curvature(data: LifeData, kind: str, least: int) -> None:
    levels = len(failed_stresses(data))
    if levels < 3:
        raise FitError(
            f"A {kind} fatigue limit is found from the bend of the curve, which takes failures at three or "
            f"more stresses. The data has them at {levels}. Use Basquin's line."
        )
    if data.failures < least:
        raise FitError(
            f"A {kind} fatigue limit takes at least {least} failures, and the data has only "
            f"{counted(data.failures, 'failure')}. Use Basquin's line."
        )
