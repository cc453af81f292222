"""Likelihood-ratio bounds for a regression at one value of its covariates.

The life there does not depend on the first coordinates. They are maximised out at each point, which leaves a
contour in the other one or two.
"""

import numpy as np

from reliability_core.inference.likelihood.surface import Surface
from reliability_core.life.distributions import Distribution
from reliability_core.numerics.arrays import Floats
from reliability_core.numerics.maximisers import maximise

from .contour import ContourProfile

# A smooth contour needs fewer. The open region of a tiny sample would take five times as many.
_CONTOUR_CALLS = 80


class NestedProfile(ContourProfile):
    def __init__(self, surface: Surface, nuisance: int = 1) -> None:
        super().__init__(_without_first(surface, nuisance))


def _without_first(surface: Surface, k: int) -> Surface:
    nuisance, mle, information = surface.mle[:k], surface.mle[k:], surface.information()
    follows = -np.linalg.solve(information[:k, :k], information[:k, k:]).T
    sizes, directions = np.linalg.eigh(information[:k, :k])
    errors = directions.T / np.sqrt(np.maximum(sizes, 1.0))[:, None]

    def distribution_at(points: Floats) -> Distribution:
        first = np.broadcast_to(nuisance, (*points.shape[:-1], k))
        return surface.distribution_at(np.concatenate([first, points], axis=-1))

    def from_quadratic_guess(trials: Floats) -> Floats:
        guess = nuisance + (trials[:, k:] - mle) @ follows
        return surface.log_likelihood_at(np.column_stack([trials[:, :k] + guess, trials[:, k:]]))

    def log_likelihood_at(points: Floats) -> Floats:
        starts, axes = np.pad(points, ((0, 0), (k, 0))), np.tile(errors, (len(points), 1, 1))
        return maximise(from_quadratic_guess, starts, free=k, axes=axes, most_steps=40).log_likelihood

    reduced = information[k:, k:] + information[k:, :k] @ follows.T
    return Surface(mle, distribution_at, log_likelihood_at, lambda: reduced, affordable_calls=_CONTOUR_CALLS)
