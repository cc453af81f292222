"""The posterior distribution of one figure, from its values on a mesh."""

from functools import cached_property

import numpy as np
from scipy import optimize, special

from reliability_core.numerics.arrays import Floats, ignore_float_errors
from reliability_core.numerics.interpolation import locate

_HUGE = 1e300


class Marginal:
    """Row i of `values` has the weight `weights[i]`, and holds the figure at each of the normal `scores`.

    Along a row the figure is monotone. So the chance of being below any value is one sum over rows.
    """

    @ignore_float_errors
    def __init__(self, values: Floats, weights: Floats, scores: Floats) -> None:
        values = np.nan_to_num(values, nan=-_HUGE, posinf=_HUGE, neginf=-_HUGE)
        middle = len(scores) // 2
        falling = weights @ np.sign(values[:, middle + 1] - values[:, middle - 1]) < 0
        self.values = values[:, ::-1] if falling else values
        self.weights, self.scores = weights, scores

    @ignore_float_errors
    def spacing(self) -> float:
        """How far apart neighbouring rows lie, in their own standard deviations. The sum needs under 1."""
        middle, step = len(self.scores) // 2, self.scores[1] - self.scores[0]
        deviations = (self.values[1:, middle + 1] - self.values[1:, middle - 1]) / (2 * step)
        spacings = np.abs(np.diff(self.values[:, middle])) / deviations
        matter = (self.weights[1:] > 1e-4 * self.weights.max()) & ~np.isnan(spacings)
        return float(np.max(spacings[matter], initial=0.0))

    def below(self, value: float) -> float:
        places = locate(self.values, np.array([value]))[:, 0]
        return float(self.weights @ special.ndtr(self.scores[0] + places * (self.scores[1] - self.scores[0])))

    @ignore_float_errors
    def quantile(self, share: float) -> float:
        least, most = self.values.min(), self.values.max()
        if share < 1e-12 or share > 1 - 1e-12 or least == most:
            return _unclipped(least if share < 0.5 else most)
        if least == -_HUGE and self.below(-_HUGE / 2) >= share:
            return -np.inf
        values, shares = self._rough
        score = special.ndtri(share)
        near = np.interp(special.ndtr(score + np.array([-0.3, 0, 0.3])), shares, values)
        # On this scale a bracket may span any number of orders of magnitude.
        origin = near[1] if abs(near[1]) < 1e100 else 0.0
        unit = min((gap for gap in np.diff(near) if 0 < gap < 1e100), default=1.0)

        def excess(angle: float) -> float:
            # As a normal score it is nearly straight, which halves the search.
            below = min(max(self.below(origin + unit * np.sinh(angle)), 1e-15), 1 - 1e-15)
            return float(special.ndtri(below) - score)

        for ends in (near[[0, 2]], np.array([least, most])):
            low, high = np.arcsinh(np.clip((ends - origin) / unit, -_HUGE, _HUGE))
            try:
                angle = optimize.brentq(excess, low, high, xtol=1e-8, disp=False)
            except ValueError:
                continue
            return float(origin + unit * np.sinh(angle))
        return _unclipped(near[1])

    @cached_property
    def _rough(self) -> tuple[Floats, Floats]:
        """Some of the mesh's values in order, and the share below each."""
        every, central = 1 + len(self.weights) // 100, np.abs(self.scores) < 5
        values = self.values[::every, central].ravel()
        weights = np.outer(self.weights[::every], np.exp(-(self.scores[central] ** 2) / 2)).ravel()
        order = np.argsort(values)
        return values[order], (np.cumsum(weights[order]) - weights[order] / 2) / weights.sum()


def _unclipped(value: float) -> float:
    return float(value if abs(value) < _HUGE else value * np.inf)
