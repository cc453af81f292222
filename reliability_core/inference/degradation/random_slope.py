"""One model of all the readings: each unit's start and rate are jointly normal, and readings have errors."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability_core.errors import FitError
from reliability_core.life import checks, formatting
from reliability_core.life.estimate import Estimate, Sides, one_sided_levels
from reliability_core.life.model import refuse_interval
from reliability_core.life.quantities import Quantity
from reliability_core.life.readings import Readings
from reliability_core.numerics.arrays import Floats, ignore_float_errors, plain
from reliability_core.numerics.maximisers import maximise

from .distributions import RandomSlopeLife
from .lines import Lines, fit_lines
from .model import DegradationFit
from .paths import Criterion
from .pseudo_times import ONE_READING
from .tolerance import ToleranceBounds, error_shapes, life_of, own_lines

LEAST_SPECIMENS = 3
NOISY = 0.3
"""Above this noise share, pseudo-failure times scatter so much more than lives that their B10 runs low."""
# A variance under this share of the lines' whole scatter is the edge itself.
_EDGE = 1e-7
_STARTS = np.array([[0.9, 0.0, 0.9], [0.2, 0.6, 0.2], [0.2, -0.6, 0.2], [0.6, 0.0, 0.05]])


@dataclass(frozen=True, eq=False, repr=False)
class RandomSlopeFit(DegradationFit):
    """Life here is that of the true path, without the error of reading it."""

    method = "random_slope"

    lines: Lines
    life: RandomSlopeLife
    error_sd: float
    maximum: float

    @property
    def family(self) -> type[RandomSlopeLife]:
        return RandomSlopeLife

    @property
    def distribution(self) -> RandomSlopeLife:
        return self.life

    @property
    def parameters(self) -> dict[str, float]:
        """All on the path's y scale."""
        return {**self.life.parameters, "error_sd": self.error_sd}

    @property
    def log_likelihood(self) -> float:
        """Of the readings on the y scale."""
        return self.maximum

    @property
    def left_out(self) -> dict[str, str]:
        return dict.fromkeys(self.readings.names[~self.lines.has_line], ONE_READING)

    @property
    def noise_share(self) -> float | None:
        return self.lines.noise_share

    @property
    def on_edge(self) -> bool:
        """Whether the maximum has a correlation of ±1 or a variance of 0. It is the answer all the same."""
        return bool(abs(self.life.correlation) == 1 or not self.life.start_sd * self.life.rate_sd)

    @cached_property
    def tolerance(self) -> ToleranceBounds:
        return ToleranceBounds(self.lines, self.criterion)

    @ignore_float_errors
    def estimate(
        self,
        quantity: Quantity,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        refuse_interval(interval)
        checks.one_of("bounds for the random-slope model", bounds, ("auto", "tolerance"))
        levels, value = one_sided_levels(confidence, sides), quantity.of(self.life)
        lower, upper, _ = self.tolerance.limits(quantity, levels)
        if min(levels.values()) > 0.5:
            # The bounds weigh all specimens alike and the estimate does not, so they could pass it.
            lower = None if lower is None else plain(np.fmin(lower, value))
            upper = None if upper is None else plain(np.fmax(upper, value))
        return Estimate(value, lower, upper, confidence, sides, self.tolerance.name(quantity))

    def draw(self, size: int, generator: np.random.Generator) -> RandomSlopeLife:
        return self.tolerance.draw(size, generator)


class _Likelihood:
    """In the Cholesky factor of the lines' covariance over the error variance. The rest has a formula.

    Start and rate are first turned so that the specimens' own lines scatter by about 1 in every direction.
    """

    def __init__(self, lines: Lines) -> None:
        own, shapes = own_lines(lines), error_shapes(lines)
        self._squares, self._readings = lines.residual_sum_of_squares, int(lines.fitted_rows.sum())
        self.centre = own.mean(axis=0)
        self.scale = np.linalg.cholesky(np.cov(own.T) * lines.freedom / self._squares + shapes.mean(axis=0))
        inverse = np.linalg.inv(self.scale)
        self._own, self._shapes = (own - self.centre) @ inverse.T, inverse @ shapes @ inverse.T
        # ln det X′X of each specimen, and the turning.
        designs = np.log(lines.count * lines.spread, where=lines.has_line, out=np.zeros(len(lines.count)))
        self._constant = designs.sum() + 2 * len(own) * np.log(np.diag(self.scale)).sum()

    def at(self, points: Floats) -> Floats:
        return self.best_given(_covariances(points))[0]

    @ignore_float_errors
    def best_given(self, covariances: Floats) -> tuple[Floats, Floats, Floats]:
        """For each covariance, the log-likelihood, the mean line and the error variance."""
        a, b, c = (covariances[:, None, i, j] + self._shapes[:, i, j] for i, j in ((0, 0), (0, 1), (1, 1)))
        determinant = a * c - b * b
        p, q, r = c / determinant, -b / determinant, a / determinant
        u, v = self._own.T
        first, second = p @ u + q @ v, q @ u + r @ v
        total_p, total_q, total_r = p.sum(axis=1), q.sum(axis=1), r.sum(axis=1)
        mean = np.array([total_r * first - total_q * second, total_p * second - total_q * first])
        mean /= total_p * total_r - total_q**2
        between = p @ u**2 + 2 * q @ (u * v) + r @ v**2 - mean[0] * first - mean[1] * second
        variance = (self._squares + between) / self._readings
        deviance = self._readings * (np.log(2 * np.pi * variance) + 1) + np.log(determinant).sum(axis=1)
        return np.nan_to_num(-(deviance + self._constant) / 2, nan=-np.inf, neginf=-np.inf), mean.T, variance


def _covariances(points: Floats) -> Floats:
    a, b, c = points.T
    return np.array([[a * a, a * b], [a * b, b * b + c * c]]).transpose(2, 0, 1)


def fit_random_slope(readings: Readings, criterion: Criterion) -> RandomSlopeFit:
    lines = fit_lines(readings, criterion.path)
    _require_scatter(lines)
    likelihood = _Likelihood(lines)
    found = maximise(likelihood.at, _STARTS)
    values, vectors = np.linalg.eigh(_covariances(found.points)[found.log_likelihood.argmax()])
    values[values < _EDGE] = 0.0
    covariance = vectors * values @ vectors.T
    (maximum,), (mean,), (variance,) = likelihood.best_given(covariance[None])
    if not np.isfinite(maximum):
        raise FitError("The search for the random-slope model found no maximum. Use pseudo-failure times.")
    scale = likelihood.scale
    life = life_of(criterion, likelihood.centre + scale @ mean, variance * scale @ covariance @ scale.T)
    if not values[0]:
        life = RandomSlopeLife(
            criterion, **life.parameters | {"correlation": float(np.sign(life.correlation))}
        )
    if criterion.sign * life.rate <= 0:
        raise FitError(criterion.no_approach("On average the readings do not"))
    if not life.median:
        raise FitError(
            f"The mean path is past the threshold of {formatting.typed(criterion.threshold)} from the start. "
            "Check the threshold and the direction."
        )
    return RandomSlopeFit(readings, criterion, lines, life, float(np.sqrt(variance)), float(maximum))


def _require_scatter(lines: Lines) -> None:
    if (count := int(lines.has_line.sum())) < LEAST_SPECIMENS:
        raise FitError(
            f"The random-slope model needs {LEAST_SPECIMENS} or more specimens with a path, not {count}."
        )
    if not lines.freedom:
        raise FitError(
            "No specimen has more than two readings on this path, so the random-slope model cannot tell the "
            "error of a reading from the differences between specimens."
        )
    if not lines.residual_sum_of_squares:
        raise FitError(
            "Every reading lies exactly on its specimen's line, so there is no error for the random-slope "
            "model to take out. Use pseudo-failure times."
        )
