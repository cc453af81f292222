"""Where a bound that falls along a curve passes a mark: from a life to its stress, and back."""

from collections.abc import Callable

import numpy as np

from reliability_core.numerics.arrays import Floats, Indices, ignore_float_errors
from reliability_core.numerics.roots import secant

# On a logarithmic scale. A crossing that is farther than this from the start does not exist.
_FARTHEST = 60.0


@ignore_float_errors
def nearest_crossing(
    surplus: Callable[[Floats, Indices], Floats], starts: Floats, fall: float, accuracy: float
) -> Floats:
    """`surplus(x, which)` falls by about `fall` a unit of x. Far off it may turn, so no bracket serves."""
    at_starts = surplus(starts, np.arange(len(starts)))
    way, gaps = np.sign(at_starts), np.abs(at_starts)

    def excess(distances: Floats, which: Indices) -> Floats:
        return -way[which] * surplus(starts[which] + way[which] * np.minimum(distances, _FARTHEST), which)

    distances = secant(excess, np.minimum(gaps / fall, 5), -gaps, accuracy=accuracy, growth=3, most_steps=40)
    return starts + way * np.where(distances < _FARTHEST, distances, np.inf)
