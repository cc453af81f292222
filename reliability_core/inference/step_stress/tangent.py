"""What r* needs of a step-stress test.

The density jumps at each change of stress, and the jumps carry most of what is known of the slope. The usual
φ, from the density's slope in time, would miss them. So this is Skovgaard's: the covariance of the
log-likelihood with the score at the maximum, summed over narrow cells of time.
"""

import numpy as np
from scipy import special

from reliability_core.inference.likelihood.surface import Surface
from reliability_core.inference.likelihood.tangent import TangentModel
from reliability_core.numerics.arrays import Floats, ignore_float_errors

from .likelihood import ExposureLikelihood

# Where failure times are known, cells end at these shares failed, and at each change of stress.
_SHARES = special.expit(np.linspace(-7, 7, 29))
_MOST_INSPECTIONS = 40
# In standard errors.
_STEP = 1e-3


@ignore_float_errors
def tangent_of(likelihood: ExposureLikelihood, surface: Surface) -> TangentModel | None:
    lives, mle, axes = likelihood.lives, surface.mle, surface.axes
    if lives.data.is_truncated:
        return None
    cells = np.hstack([_cells(likelihood, mle, int(profile)) for profile in np.unique(lives.profile)])
    starts, ends = (lives.steps.places(cells[0].astype(np.intp), times) for times in cells[1:3])

    def log_chances(points: Floats) -> Floats:
        return likelihood.log_probability(likelihood.lines(points), starts, ends)

    ahead, behind = (np.exp(log_chances(mle + sign * _STEP * axes)) for sign in (1, -1))
    weights = (cells[3] * (ahead - behind) / (2 * _STEP)).T
    moves = np.abs(weights).max(axis=1) > 1e-12

    @ignore_float_errors
    def canonical_at(points: Floats) -> Floats:
        return log_chances(points)[:, moves] @ weights[moves]

    return TangentModel(mle, axes, likelihood, canonical_at, likelihood.rows)


def _cells(likelihood: ExposureLikelihood, mle: Floats, profile: int) -> Floats:
    """Rows of the profile, start, end, and the units that would have been seen to fail in that cell."""
    lives = likelihood.lives
    data = lives.data.select(lives.profile == profile)
    edges = _edges(likelihood, mle, profile)
    left_at = np.searchsorted(edges, data.lower, side="right") - 1
    suspended = np.bincount(left_at, data.count * data.is_suspension, len(edges))
    reached = np.cumsum(np.bincount(left_at, data.count, len(edges))[::-1])[::-1]
    # A failure hides when the unit would have been taken off test, so that is estimated as Kaplan–Meier's.
    watched = data.units * np.cumprod(1 - suspended / np.maximum(reached, 1))
    taken_off = -np.diff(watched, prepend=data.units)
    never = np.full(len(edges), np.inf)
    cells = np.hstack([[edges, np.append(edges[1:], np.inf), watched], [edges, never, taken_off]])
    cells = cells[:, cells[2] > 0]
    return np.vstack([np.full(cells.shape[1], profile), cells])


def _edges(likelihood: ExposureLikelihood, mle: Floats, profile: int) -> Floats:
    lives, middle = likelihood.lives, likelihood.middle
    data = lives.data.select(lives.profile == profile)
    looked = np.append(data.lower[~data.is_exact], data.upper[data.is_interval])
    if len(np.unique(looked)) > _MOST_INSPECTIONS:
        looked = np.quantile(looked, np.linspace(0, 1, _MOST_INSPECTIONS))
    edges = np.append(looked, 0.0)
    if lives.data.is_exact.any():
        exposure = likelihood.life_at(middle, mle).quantile(_SHARES)
        fine = lives.steps.times_at(profile, exposure, float(likelihood.lines(mle).slope), middle)
        edges = np.concatenate([edges, fine, lives.steps.start[profile]])
    return np.unique(edges[np.isfinite(edges)])
