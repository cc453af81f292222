"""Bounds for the random-slope model, from the specimens' own lines.

At any τ those lines are a normal sample, so the tolerance factor bounds the share past the threshold. Their
scatter includes the error of each line, which makes that bound cautious on the side away from the median,
and too hopeful on the side towards it. That side, and any other figure, comes from draws with the error
taken out.
"""

from functools import cached_property

import numpy as np
from scipy import special

from reliability_core.inference.bounds.method import BoundMethod, working_table
from reliability_core.inference.bounds.normal_sample import NormalSampleBounds
from reliability_core.life import quantities
from reliability_core.life.distributions import Normal
from reliability_core.life.quantities import Quantity
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors, plain

from .distributions import RandomSlopeLife
from .lines import Lines
from .paths import Criterion

_DRAWS = 10_000
_SEED = 20_270_101


class _StandardSample(NormalSampleBounds):
    """Of mean 0 and deviation 1."""

    def __init__(self, units: int) -> None:
        self.family, self.units, self.freedom, self.mean, self.deviation = Normal, units, units - 1, 0.0, 1.0


class ToleranceBounds(BoundMethod):
    def __init__(self, lines: Lines, criterion: Criterion) -> None:
        self._lines, self._criterion = lines, criterion
        own = own_lines(lines)
        self._mean, self._covariance = own.mean(axis=0), np.cov(own.T)
        self.sample = life_of(criterion, self._mean, self._covariance)
        """The life if the specimens' own lines had no error."""
        self._standard = _StandardSample(len(own))

    def name(self, quantity: Quantity) -> str:
        return "tolerance" if quantity.kind in ("quantile", "probability") else "simulated"

    def factor(self, share: Numbers, upper: bool, level: float) -> Numbers:
        """How many deviations from the mean line the bound on this share lies."""
        return self._standard.working_bound(quantities.b_life(Normal, 100 * share), upper, level)

    @ignore_float_errors
    def working_bound(self, quantity: Quantity, upper: bool, level: float) -> Numbers:
        side = 1 if upper else -1
        if quantity.kind == "quantile":
            bound = np.log(
                self._criterion.path.time(self.sample.tau_at(self.factor(quantity.argument, upper, level)))
            )
            holds = side * special.ndtri(quantity.argument) >= 0
        elif quantity.kind == "probability":
            scores = self.sample.standardised(quantity.argument)
            bound = self._standard.working_bound(
                Quantity("probability", scores, quantity.working, quantity.report), upper, level
            )
            holds = side * bound <= 0
        else:
            return self._simulated(quantity, upper, level)
        return bound if np.all(holds) else np.where(holds, bound, self._simulated(quantity, upper, level))

    def draw(self, size: int, generator: np.random.Generator) -> RandomSlopeLife:
        """Generalised pivots: at each τ, the lines' variance is its estimate over χ² on n - 1."""
        lines, units = self._lines, self._standard.units
        # Bartlett's factor of a Wishart matrix.
        factor = np.zeros((size, 2, 2))
        factor[:, [0, 1], [0, 1]] = np.sqrt(generator.chisquare([units, units - 1], (size, 2)))
        factor[:, 1, 0] = generator.standard_normal(size)
        scale = np.linalg.cholesky(error_shapes(lines).mean(axis=0))
        inverse = np.linalg.inv(scale)
        values, vectors = np.linalg.eigh(inverse @ self._covariance @ inverse.T)
        root = vectors * np.sqrt((units - 1) * np.maximum(values, 0)) @ np.linalg.inv(factor).swapaxes(1, 2)
        mean = self._mean + (scale @ root @ generator.standard_normal((size, 2, 1)))[..., 0] / np.sqrt(units)
        values, vectors = np.linalg.eigh(root @ root.swapaxes(1, 2))
        error = lines.residual_sum_of_squares / generator.chisquare(lines.freedom, (size, 1))
        root = scale @ vectors * np.sqrt(np.maximum(values - error, 1e-12 * error))[:, None]
        return life_of(self._criterion, mean[:, None], (root @ root.swapaxes(1, 2))[:, None])

    @cached_property
    def _drawn(self) -> RandomSlopeLife:
        return self.draw(_DRAWS, np.random.default_rng(_SEED))

    def _simulated(self, quantity: Quantity, upper: bool, level: float) -> Numbers:
        table = working_table(quantity, self._drawn, _DRAWS)
        table = np.where(np.isnan(table), np.inf, table)
        share, method = (level, "higher") if upper else (1 - level, "lower")
        return np.quantile(table, share, axis=0, method=method).reshape(quantity.shape)  # type: ignore[call-overload]


def own_lines(lines: Lines) -> Floats:
    """A row of start and rate for each specimen that has a line."""
    return np.column_stack([lines.start, lines.rate])[lines.has_line]


def error_shapes(lines: Lines) -> Floats:
    """For each of those, the covariance of its start and rate per unit of the readings' error variance."""
    count, centre, spread = (each[lines.has_line] for each in (lines.count, lines.centre, lines.spread))
    shared = -centre / spread
    return np.array([[1 / count + centre**2 / spread, shared], [shared, 1 / spread]]).transpose(2, 0, 1)


@ignore_float_errors
def life_of(criterion: Criterion, mean: Floats, covariance: Floats) -> RandomSlopeLife:
    start_sd, rate_sd = np.sqrt(covariance[..., 0, 0]), np.sqrt(covariance[..., 1, 1])
    correlation = np.clip(
        np.nan_to_num(covariance[..., 0, 1] / start_sd / rate_sd, posinf=0, neginf=0), -1, 1
    )
    values = mean[..., 0], mean[..., 1], start_sd, rate_sd, correlation
    return RandomSlopeLife(
        criterion, **dict(zip(RandomSlopeLife.parameter_names, map(plain, values), strict=True))
    )
