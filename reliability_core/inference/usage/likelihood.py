"""The likelihood of a life in miles: f at each claim's mileage, and E[R(a·U)] for a survivor of age a."""

from collections.abc import Mapping

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.likelihood import existence
from reliability_core.inference.likelihood.coordinates import Coordinates
from reliability_core.inference.likelihood.surface import BLOCK, Likelihood, Surface
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors
from reliability_core.numerics.maximisers import maximise

from .mileage_grid import MileageGrid
from .yearly import Usage, in_a_year, median_of

_MOST_AGES = 400
_MOST_SPREAD = 2000


class UsageLikelihood:
    def __init__(self, lives: LifeData, miles: Floats, usage: Usage, limit: float) -> None:
        """`miles` is NaN where a row has none."""
        year, counted = in_a_year(lives), lives.count > 0
        known, self._limit, self._usage = counted & ~np.isnan(miles), limit, usage
        # A claim past the limit is goodwill that others lacked, so it counts as a survivor there.
        self._claims = LifeData(
            np.minimum(miles[known], limit),
            np.where(miles[known] > limit, np.inf, miles[known]),
            lives.count[known],
        )
        running = counted & lives.is_suspension
        self._years, self._running = _by_age(lives.lower[running] / year, lives.count[running])
        # A claim with no mileage counts by its age.
        rest = counted & ~known & ~lives.is_suspension
        margin = lives.is_exact[rest] * 0.5 / 365.25
        spans = np.c_[np.maximum(lives.lower[rest] / year - margin, 0), lives.upper[rest] / year + margin]
        self._spans, which = np.unique(spans, axis=0, return_inverse=True)
        self._unmeasured = np.bincount(which.ravel(), lives.count[rest], len(self._spans))
        self._grid = grid = MileageGrid(usage, np.r_[self._years, self._spans.ravel()])
        self._by_then = grid.weights(self._years, limit)
        self._between = grid.weights(self._spans[:, 1], limit) - grid.weights(self._spans[:, 0], limit)

    @ignore_float_errors
    def surface(self, family: type[Distribution], fixed: Mapping[str, float]) -> Surface:
        rough = self._beside_claims(
            np.minimum(self._years * median_of(self._usage), self._limit), self._running
        )
        existence.check(rough, family, fixed)
        coordinates, of_claims = Coordinates(rough, family, fixed), Likelihood(self._claims, family).binned()
        size = max(1, BLOCK // (len(self._grid.miles) + of_claims.rows))

        @ignore_float_errors
        def log_likelihood_at(points: Floats) -> Floats:
            blocks = (points[start : start + size, None, :] for start in range(0, len(points), size))
            lives = map(coordinates.distribution_at, blocks)
            values = np.concatenate([of_claims(life) + self._by_age(life) for life in lives])
            return np.where(values < np.inf, values, -np.inf)

        starts = np.array([0.0, 1.0, 3.0])[:, None] * [1 if n == "level" else -0.5 for n in coordinates.names]
        found = maximise(log_likelihood_at, starts)
        best = int(np.where(found.converged, found.log_likelihood, -np.inf).argmax())
        if not found.converged[best]:
            raise FitError(f"The {family.label} likelihood in miles has no maximum. Try another model.")
        mle, inverse = found.points[best], np.linalg.inv(found.axes[best])
        is_slope = np.array([name == "slope" for name in coordinates.names])

        @ignore_float_errors
        def on_log_scale(points: Floats) -> Floats:
            """In the steepness itself the likelihood is nearly concave, as a contour's rays need."""
            return np.where(is_slope, mle + np.log1p(points - mle), points)

        return Surface(
            mle,
            lambda points: coordinates.distribution_at(on_log_scale(points)),
            lambda points: log_likelihood_at(on_log_scale(points)),
            lambda: inverse @ inverse.T,
        )

    def in_miles(self, life: Distribution) -> LifeData:
        """The claims, and the survivors spread over the mileages that they are likely to have reached."""
        miles, chances = self._grid.spread(self._years, self._limit)
        chances = chances * np.maximum(life.reliability(miles), 1e-300)
        shares = (chances / chances.sum(axis=1, keepdims=True) * self._running[:, None]).ravel()
        order, total = np.argsort(miles, axis=None), int(self._running.sum())
        edges = np.linspace(0, total, min(total, _MOST_SPREAD) + 1).round()
        middles = np.searchsorted(np.cumsum(shares[order]), (edges[1:] + edges[:-1]) / 2)
        return self._beside_claims(miles.ravel()[order[middles]], np.diff(edges))

    def _by_age(self, life: Distribution) -> Numbers:
        total = np.log1p(-self._grid.failed(life, self._by_then)) @ self._running
        if len(self._spans):
            total = total + np.log(self._grid.failed(life, self._between)) @ self._unmeasured
        return total

    def _beside_claims(self, miles: Floats, counts: Floats) -> LifeData:
        """A claim with no mileage stands at the median usage."""
        guessed = np.minimum(self._spans.mean(axis=1) * median_of(self._usage), self._limit)
        return LifeData(
            np.r_[self._claims.lower, guessed, miles],
            np.r_[self._claims.upper, guessed, np.full(len(miles), np.inf)],
            np.r_[self._claims.count, self._unmeasured, counts],
            stopped="time",
        )


def _by_age(years: Floats, counts: Numbers) -> tuple[Floats, Floats]:
    """Where there are many ages, those that are close together stand at their mean."""
    keys = years
    if len(np.unique(years)) > _MOST_AGES:
        keys = np.floor(np.sqrt(years / years.max()) * _MOST_AGES)
    group = np.unique(keys, return_inverse=True)[1]
    sizes = np.bincount(group, counts)
    return np.bincount(group, counts * years) / sizes, sizes.astype(float)
