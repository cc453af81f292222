"""Curves for drawing a posterior."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats, ignore_float_errors
from reliability_core.numerics.interpolation import resample

from .joint import JointPosterior
from .known_shape import KnownShapePosterior


@ignore_float_errors
def contour(posterior: JointPosterior, quantity: Quantity, share: float) -> tuple[Floats, Floats]:
    """A closed line round the densest region that holds `share` of a Weibull posterior.

    It is given as (shapes, figures), and the density is that of their logarithms.
    """
    coarse, places = posterior.mesh(4), np.linspace(0, len(posterior.scores) - 1, 121)
    mesh = replace(coarse, u=resample(coarse.u, places))
    scores = np.linspace(posterior.scores[0], posterior.scores[-1], len(places))
    x, values = mesh.x[:, 0], posterior.table(quantity, mesh)
    log_density = np.log(mesh.weights / np.gradient(x))[:, None] - scores**2 / 2
    log_density = np.nan_to_num(
        log_density - np.log(np.abs(np.gradient(values, axis=1))), nan=-1e9, posinf=-1e9
    )
    order = np.argsort(-log_density, axis=None)
    held = np.cumsum(np.outer(mesh.weights, special.softmax(-(scores**2) / 2)).ravel()[order])
    above = log_density - log_density.ravel()[order[np.searchsorted(held, share)]]
    rows = np.flatnonzero(above.max(axis=1) > 0)
    sides = []
    for direction in (1, -1):
        excess, figure = above[rows, ::direction], values[rows, ::direction]
        row, inside = np.arange(len(rows)), np.maximum((excess > 0).argmax(axis=1), 1)
        back = np.clip(excess[row, inside] / (excess[row, inside] - excess[row, inside - 1]), 0, 1)
        sides.append(figure[row, inside] + back * (figure[row, inside - 1] - figure[row, inside]))
    shapes = np.exp(np.concatenate([x[rows], x[rows][::-1], x[rows][:1]]))
    return shapes, quantity.report(np.concatenate([sides[0], sides[1][::-1], sides[0][:1]]))


@dataclass(frozen=True)
class Update:
    """Prior, likelihood and posterior against θ. The posterior's peak is 1."""

    theta: Floats
    prior: Floats
    """On the posterior's scale where it is proper; otherwise at a height that shows its form."""
    likelihood: Floats
    """Its highest point here is 1."""
    posterior: Floats
    prior_is_proper: bool


@ignore_float_errors
def update_curves(found: KnownShapePosterior, low: float, high: float) -> Update:
    """For θ from `low` to `high`."""
    theta = np.unique(np.append(np.linspace(low, high, 240), np.geomspace(low, high, 160)))
    log_theta = np.log(theta)
    prior, likelihood = found.log_prior(log_theta), found.known.log_likelihood(log_theta)
    posterior = np.exp(prior + likelihood - np.max(prior + likelihood))
    proper = found.a > 0 and found.c > 1
    if proper:
        ends = found.log_theta_at(np.array([-1e-3, 0, 1e-3]))
        at_median = np.log(2e-3 / np.sqrt(2 * np.pi) / (ends[2] - ends[0])) - ends[1]
        log_peak = at_median - np.log(np.interp(ends[1], log_theta, posterior))
        prior += (found.c - 1) * np.log(found.a) - special.gammaln(found.c - 1) - log_peak
    else:
        prior += np.log(0.25) - prior[posterior.argmax()]
    return Update(theta, np.exp(prior), np.exp(likelihood - likelihood.max()), posterior, proper)
