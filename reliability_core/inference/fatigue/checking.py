"""Whether the scatter about an S-N curve changes with the stress, and which lives lie far from the curve."""

from dataclasses import dataclass

import numpy as np

from reliability_core.inference.groups.supporting import RatioTest
from reliability_core.numerics.arrays import Floats, Indices, Numbers, ignore_float_errors
from reliability_core.numerics.maximisers import maximise

from .curve import FatigueFit
from .likelihood import CurveLikelihood, PinnedAtStresses
from .lives import CurveLife

_LEAST_FAILURES = 10
# The chance that a sound test has any specimen as far out as an outlier.
_RARE = 0.01


@dataclass(frozen=True)
class ScatterTrend:
    test: RatioTest
    ratio: float
    """Sigma at the lowest stress that failed, over sigma at the highest."""


@dataclass(frozen=True)
class _WithTrend:
    """The last coordinate is ln of `ScatterTrend.ratio`."""

    curve: PinnedAtStresses

    def life_at(self, points: Floats, stress: Numbers) -> CurveLife:
        low, high = self.curve.low, self.curve.high
        life = self.curve.life_at(points[..., :-1], stress)
        place = np.log(high / np.clip(stress, low, high)) / np.log(high / low) - 0.5
        return life.unchecked(**life.parameters | {"sigma": life.sigma * np.exp(points[..., -1] * place)})


@ignore_float_errors
def scatter_trend(curve: FatigueFit) -> ScatterTrend | None:
    """One sigma against one that is a power of the stress. None for the random limit, which has its own."""
    best, failures = curve.best, curve.data.failures
    if not isinstance(best.likelihood.coordinates, PinnedAtStresses) or failures < _LEAST_FAILURES:
        return None
    likelihood = CurveLikelihood(curve.data, _WithTrend(best.likelihood.coordinates))
    start = np.append(best.point, 0.0)[None]
    found = maximise(likelihood, start, tolerance=1e-5, most_steps=30)
    # As in least squares, the parameters use up failures. Without this, small tests reject too often.
    gain = (found.log_likelihood[0] - likelihood(start)[0]) * (1 - start.shape[1] / failures)
    return ScatterTrend(RatioTest.of(gain, 1), float(np.exp(found.points[0, -1])))


def outliers(curve: FatigueFit) -> Indices:
    """The rows of the data that failed far earlier or later than the curve allows."""
    data = curve.data
    life = curve.life.at(data.stress)
    tail = np.minimum(life.log_unreliability(data.upper), life.log_reliability(data.lower))
    return np.flatnonzero(~data.is_suspension & (data.count > 0) & (tail < np.log(_RARE / 2 / data.units)))
