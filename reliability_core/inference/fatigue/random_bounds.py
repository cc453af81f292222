"""Likelihood bounds under the random limit, whose likelihood is costly and may peak at a scatter of 0."""

from functools import cached_property

import numpy as np
from scipy.interpolate import PchipInterpolator

from reliability_core.inference.bounds.choice import BoundMethods
from reliability_core.inference.bounds.method import working_table
from reliability_core.inference.bounds.profile.base import ProfileBounds
from reliability_core.inference.bounds.profile.penalised import PenalisedProfile
from reliability_core.life import quantities
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats, Numbers

# A band over many times is solved at this many of them.
_NODES = 9
_OVER_TIME = {"probability": quantities.standardised, "hazard": quantities.hazard}
# A normal score beyond which a share failed is 0 or 1 for any purpose.
_CERTAIN = 7.0


class RandomLimitMethods(BoundMethods):
    @cached_property
    def likelihood(self) -> ProfileBounds:
        assert self.surface is not None
        return _RandomLimitProfile(self.surface, self.other_maxima)


class _RandomLimitProfile(PenalisedProfile):
    def largest(self, quantity: Quantity, sign: float, likelihood_root: float) -> Numbers:
        if quantity.kind not in _OVER_TIME or np.size(quantity.argument) <= 2 * _NODES:
            return self._solved(quantity, sign, likelihood_root)
        best, times = self.surface.distribution, quantity.argument
        estimates = sign * quantity.working(best)
        known = np.isfinite(estimates) & (times > 0)
        spanned = times[known & (np.abs(best.standardised(times)) < _CERTAIN)]
        if len(np.unique(spanned)) < 2:
            return self._solved(quantity, sign, likelihood_root)
        nodes = np.geomspace(spanned.min(), spanned.max(), _NODES)
        few = _OVER_TIME[quantity.kind](nodes)
        margins = self._solved(few, sign, likelihood_root) - sign * few.working(best)
        if not np.isfinite(margins).all():
            return self._solved(quantity, sign, likelihood_root)
        places = np.log(np.clip(times, nodes[0], nodes[-1]))
        return estimates + PchipInterpolator(np.log(nodes), margins)(places)

    def _solved(self, quantity: Quantity, sign: float, likelihood_root: float) -> Numbers:
        """A search that starts where a scatter is 0 stays there, so a second one starts with some of each."""
        surface, found = self.surface, super().largest(quantity, sign, likelihood_root)
        if self._others is None:
            return found
        least = np.append([-np.inf] * 2, np.minimum(np.linalg.norm(surface.axes, axis=0), 0.5)[2:])
        trials = np.maximum(surface.mle, least * 0.5 ** np.arange(12)[:, None])
        inside = trials[self._likelihood_root(trials) < 0.7 * likelihood_root][:1]
        if not len(inside):
            return found

        def table(points: Floats) -> Floats:
            return sign * working_table(quantity, surface.distribution_at(points[:, None]), len(points))

        return np.fmax(found, self._extremes(table, inside, likelihood_root)[0].reshape(quantity.shape))
