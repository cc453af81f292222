"""Likelihood bounds on a coordinate whose range starts at 0, where the bound may well lie."""

import numpy as np

from reliability_core.inference.bounds.profile.region import distances_along
from reliability_core.numerics.arrays import Floats
from reliability_core.numerics.maximisers import maximise

from .search import Best

# Beyond this a fixed limit is the lowest stress that failed, and a scatter is one that no material has.
_FARTHEST = 5.0


def coordinate_bound(best: Best, index: int, score: float) -> float:
    """Where the profile's signed root is `score`. 0 or infinite where it never gets there."""
    order = [*np.delete(np.arange(len(best.point)), index), index]
    back, estimate = np.argsort(order), float(best.point[index])
    farthest = max(_FARTHEST, 4 * estimate if len(order) > 4 else 0.0)
    known = [best.point[order]]

    def profile(places: Floats) -> Floats:
        """Each slice starts from the nearest that is solved."""
        place = float(np.clip(places[0, 0], 0, farthest))
        start = np.append(min(known, key=lambda point: abs(point[-1] - place))[:-1], place)
        found = maximise(
            lambda p: best.likelihood(p[:, back]), start[None], free=len(order) - 1, tolerance=1e-9
        )
        if found.converged[0]:
            known.append(found.points[0])
        return found.log_likelihood

    highest = float(best.likelihood(best.point[None])[0])
    if score < 0 and 2 * (highest - profile(np.zeros((1, 1)))[0]) <= score**2:
        return 0.0
    step = np.sign(score) * min(float(np.linalg.norm(best.axes[:, index])), 0.5)
    distance = distances_along(profile, np.array([estimate]), highest, np.array([[step]]), abs(score), 1e-6)[
        0
    ]
    place = max(estimate + step * float(distance), 0.0)
    return place if place < farthest else np.inf
