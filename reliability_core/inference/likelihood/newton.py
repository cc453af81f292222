"""One fitter for every location-scale family and every kind of row, with or without covariates.

With z = b·y - design·a, where y is the (log) time, the log-likelihood is concave in (b, a), so damped
Newton steps reach its one maximum. Each step standardises afresh, so it always starts from b = 1, a = 0.
"""

from dataclasses import dataclass

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.nonparametric.window import windows
from reliability_core.life.data import LifeData
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.numerics.arrays import Floats, Mask, ignore_float_errors, log_difference

from .surface import open_at_zero

_MOST_STEPS = 300
# In standard units. Narrower intervals count as a density times a width.
_NARROW = 1e-4


@dataclass(frozen=True)
class Line:
    """Row i has its centre at design[i] · coefficients, measured from the likelihood's `origin`."""

    coefficients: Floats
    spread: float


class LineLikelihood:
    """The log-likelihood, up to a constant, with its first two derivatives.

    `design` has one row for each row of `data.informative`; by default, one column of ones.
    """

    @ignore_float_errors
    def __init__(
        self,
        data: LifeData,
        family: type[LocationScale],
        *,
        design: Floats | None = None,
        origin: float | None = None,
    ) -> None:
        data = data.informative
        self.family = family
        self.share_failed = data.failures / (data.units + 1)
        lower = np.where(data.is_exact, data.lower, open_at_zero(data.lower, family))
        upper, weight = data.upper, data.count.astype(float)
        design = np.ones((len(data), 1)) if design is None else design
        if data.is_truncated:
            below, above = windows(data)
            lower, upper = np.append(lower, open_at_zero(below, family)), np.append(upper, above)
            weight, design = np.append(weight, -weight), np.vstack([design, design])
        if origin is None:
            # Near the failures, so that a tight spread keeps its digits.
            ends = family.axis(data.upper)
            origin = float(np.median(ends[np.isfinite(ends)])) if np.isfinite(ends).any() else 0.0
        self.origin = origin
        self.lower, self.upper = family.axis(lower) - origin, family.axis(upper) - origin
        self.width = np.log1p((upper - lower) / lower) if family.positive_times else upper - lower
        # Only the exponential takes a failure at time 0, and to it any negligible time is the same.
        at_zero = self.upper == -np.inf
        self.lower[at_zero], self.upper[at_zero], self.width[at_zero] = -700.0, -700.0, 0.0
        self.weight, self.design = weight, design

    def start(self, spread: float | None = None) -> Line:
        """A line on which nothing overflows. The first column of the design must be the constant."""
        edges = np.append(self.lower, self.upper)
        edges = edges[np.isfinite(edges)]
        spread = spread or float(np.ptp(np.append(edges, 0.0))) / 4 or 1.0
        coefficients = np.zeros(self.design.shape[1])
        coefficients[:1] = edges.max() - spread * (self.family.standard.quantile(self.share_failed) + 1)
        return Line(coefficients, spread)

    @ignore_float_errors
    def maximise(self, line: Line, *, free_spread: bool = True) -> Line:
        free = slice(0 if free_spread else 1, None)
        for _ in range(_MOST_STEPS):
            value, gradient, information = self.derivatives(line)
            if not (np.isfinite(value) and np.isfinite(information).all()):
                break
            step = np.zeros(len(gradient))
            step[free], concave = _newton_step(gradient[free], information[free, free])
            if concave and np.abs(step).max() < 1e-6:
                return _moved(line, step)
            decrement = gradient @ step
            if concave and decrement < 1e-6 + 1e-12 * abs(value) and np.abs(step).max() < 0.1:
                # The gain is below the rounding of the value, so a line search could not see it.
                line = _moved(line, step)
            elif (better := self._search(line, step, value)) is not None:
                line = better
            else:
                break
        raise FitError(
            f"The {self.family.label} likelihood has no maximum for this data: it keeps rising as a "
            "parameter runs to 0 or infinity. Fix fewer or other parameters, or try another model."
        )

    @ignore_float_errors
    def value(self, line: Line) -> float:
        low, high, is_point = self._standardised(line)
        return float(self._terms(low, high, is_point, line.spread) @ self.weight)

    @ignore_float_errors
    def derivatives(self, line: Line) -> tuple[float, Floats, Floats]:
        """The value, the gradient in (b, a), and minus the Hessian."""
        standard = self.family.standard
        low, high, is_point = self._standardised(line)
        terms = self._terms(low, high, is_point, line.spread)
        # Density at each end over the row's probability. A far suspension needs its hazard exactly.
        log_at_low = np.where(high == np.inf, standard.log_hazard(low), standard.log_density(low) - terms)
        at_low = np.where(np.isfinite(low) & ~is_point, np.exp(log_at_low), 0.0)
        low = np.where((at_low > 0) | is_point, low, 0.0)
        score, weight = standard.score(low), self.weight
        slope_low = np.where(is_point, score, -at_low)
        curvature_low = np.where(is_point, standard.curvature(low), -at_low * (score + at_low))
        by_low = np.vstack([low, -self.design.T])
        gradient = by_low @ (weight * slope_low)
        information = -(by_low * (weight * curvature_low)) @ by_low.T
        # Only the rows with an upper end have these terms.
        rows = np.flatnonzero(np.isfinite(high) & ~is_point)
        at_high = np.exp(standard.log_density(high[rows]) - terms[rows])
        high = np.where(at_high > 0, high[rows], 0.0)
        by_high = np.vstack([high, by_low[1:, rows]])
        weighted = by_high * (weight[rows] * at_high)
        gradient += weighted.sum(axis=1)
        across = (weighted * at_low[rows]) @ by_low[:, rows].T
        information -= (weighted * (standard.score(high) - at_high)) @ by_high.T + across + across.T
        # A density carries a factor b.
        gradient[0] += weight @ is_point
        information[0, 0] += weight @ is_point
        return float(terms @ weight), gradient, information

    def _standardised(self, line: Line) -> tuple[Floats, Floats, Mask]:
        """Both ends of each row, and which rows are a single time. Those have their middle as `low`."""
        centre = self.design @ line.coefficients
        low, high = (self.lower - centre) / line.spread, (self.upper - centre) / line.spread
        steepness = 1 + np.abs(self.family.standard.score(low))
        is_point = (self.width == 0) | (self.width / line.spread * steepness < _NARROW)
        return np.where(is_point, (low + high) / 2, low), high, is_point

    def _terms(self, low: Floats, high: Floats, is_point: Mask, spread: float) -> Floats:
        standard = self.family.standard
        between = reached = standard.log_reliability(low)
        if not (is_point | (high == np.inf)).all():
            failed = standard.log_unreliability(high)
            between = np.where(
                reached < failed,
                log_difference(reached, standard.log_reliability(high)),
                log_difference(failed, standard.log_unreliability(low)),
            )
        width = np.where(self.width > 0, self.width, 1.0)
        return np.where(is_point, standard.log_density(low) + np.log(width / spread), between)

    def _search(self, line: Line, step: Floats, value: float) -> Line | None:
        for length in 0.5 ** np.arange(60):
            if 1 + length * step[0] > 0.01:
                trial = _moved(line, length * step)
                if value < self.value(trial) < np.inf:
                    return trial
        return None


def _newton_step(gradient: Floats, information: Floats) -> tuple[Floats, bool]:
    """Newton's step, made an ascent direction where truncation or rounding has spoilt concavity."""
    sizes = np.sqrt(np.abs(np.diag(information)))
    sizes[sizes == 0] = 1.0
    eigenvalues, eigenvectors = np.linalg.eigh(information / np.outer(sizes, sizes))
    step = (
        eigenvectors @ (eigenvectors.T @ (gradient / sizes) / np.maximum(np.abs(eigenvalues), 1e-14)) / sizes
    )
    return step, bool(eigenvalues.min() > 0)


def _moved(line: Line, step: Floats) -> Line:
    spread = line.spread / (1 + step[0])
    return Line(line.coefficients + spread * step[1:], float(spread))
