"""Whether the path suits the readings."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.numerics.arrays import Floats, Indices, Mask, Numbers, ignore_float_errors

from .destructive import DestructiveFit
from .lines import ROUNDING, Lines, ends_of
from .model import DegradationFit
from .pseudo_times import PseudoTimesFit, pseudo_times
from .random_slope import RandomSlopeFit

# However many readings there are, a scatter within this factor of another is no ground to prefer a path.
_NOTABLE = 1.15
_DECISIVE = np.log(100)


@dataclass(frozen=True, eq=False)
class Residuals:
    """On the reading's own scale, since those on different y scales cannot be compared."""

    rows: Mask
    values: Floats
    freedom: int
    log_likelihood: float | None = None
    """Of the readings as measured. Only where each is of its own specimen, and so independent."""

    @property
    def sd(self) -> float | None:
        """None where the paths have no reading to spare."""
        return float(np.sqrt(self.values @ self.values / self.freedom)) if self.freedom else None

    def is_clearly_less(self, other: "Residuals") -> bool:
        """The F ratio is a yardstick, not a test: both come from the same readings."""
        if self.sd is None or other.sd is None:
            return False
        if self.log_likelihood is not None and other.log_likelihood is not None:
            is_likelier = self.log_likelihood > other.log_likelihood + _DECISIVE
            if is_likelier and self.sd < other.sd and np.array_equal(self.rows, other.rows):
                return True
        by_chance = float(np.sqrt(special.fdtri(other.freedom, self.freedom, 0.95)))
        return other.sd > self.sd * max(_NOTABLE, by_chance)


def lines_of(model: DegradationFit) -> Lines | None:
    if isinstance(model, PseudoTimesFit):
        return model.specimens.lines
    return model.lines if isinstance(model, RandomSlopeFit) else None


def residuals(model: DegradationFit) -> Residuals:
    if isinstance(model, DestructiveFit):
        rows, fitted, freedom = model.regression.rows, model.regression.fitted, model.regression.freedom
    else:
        lines = lines_of(model)
        assert lines is not None
        rows, fitted, freedom = lines.fitted_rows, lines.fitted, lines.freedom
    readings = model.readings.reading[rows]
    values = readings - fitted
    values = np.where(np.abs(values) > ROUNDING * np.abs(readings).max(), values, 0.0)
    if not isinstance(model, DestructiveFit):
        return Residuals(rows, values, freedom)
    jacobian = float(np.log(readings).sum()) if model.criterion.path.logs_reading else 0.0
    return Residuals(rows, values, freedom, model.log_likelihood - jacobian)


@ignore_float_errors
def groups_p_value(model: DegradationFit, groups: Indices) -> float | None:
    """The F test that groups of specimens are alike, once stress is allowed for. A code for each row."""
    readings = model.readings
    if isinstance(model, DestructiveFit):
        found = residuals(model)
        values, groups = found.values, groups[found.rows]
    else:
        each = pseudo_times(readings, model.criterion)
        values, groups = np.log(each.time), groups[ends_of(readings)[1]]
        if model.relation:
            values = values - model.slope * model.relation.x(each.stress, readings.stress_unit)
    known = np.isfinite(values)
    values, groups = values[known], np.unique(groups[known], return_inverse=True)[1]
    counts = np.bincount(groups)
    between, within = len(counts) - 1, len(values) - len(counts)
    if between < 1 or within < 1:
        return None
    means = (np.bincount(groups, values) / counts)[groups]
    ratio = np.square(means - values.mean()).sum() / between / (np.square(values - means).sum() / within)
    return float(special.fdtrc(between, within, ratio))


@dataclass(frozen=True)
class Bend:
    change: float
    """Of the mean rate from the first reading to the last, as a share of it. Positive where it grows."""
    p_value: float


@ignore_float_errors
def bend(lines: Lines) -> Bend | None:
    """Student's t on a quadratic term fitted to each specimen, which holds however its errors are related."""
    readings, rows = lines.readings, lines.fitted_rows
    index, y = readings.specimen_index[rows], lines.path.y(readings.reading[rows])
    across = lines.path.tau(readings.time[rows]) - lines.centre[index]

    def total(values: Numbers) -> Floats:
        return np.bincount(index, values, readings.specimens).astype(float)

    curve = (
        across**2 - (lines.spread / lines.count)[index] - (total(across**3) / lines.spread)[index] * across
    )
    usable = total(curve**2) > ROUNDING * total(across**4)
    if usable.sum() < 2 or not lines.residual_sum_of_squares:
        return None
    span = np.zeros((2, readings.specimens))
    np.maximum.at(span[0], index, across)
    np.maximum.at(span[1], index, -across)
    changes = (2 * span.sum(axis=0) * total(curve * y) / total(curve**2))[usable]
    score = abs(changes.mean()) / changes.std(ddof=1) * np.sqrt(len(changes))
    p_value = 2 * special.stdtr(len(changes) - 1, -score)
    return Bend(float(changes.mean() / lines.rate[usable].mean()), float(p_value))


@dataclass(frozen=True)
class CrossingGap:
    """Fitted times against observed crossings, where specimens have both."""

    specimens: int
    later: int
    """How many of the fitted times are the later."""
    ratio: float
    """The median of fitted over observed."""

    @property
    def p_value(self) -> float:
        """Of the sign test."""
        fewer = min(self.later, self.specimens - self.later)
        return min(1.0, 2 * float(special.bdtr(fewer, self.specimens, 0.5)))


@ignore_float_errors
def crossing_gap(fitted: Floats, observed: Floats) -> CrossingGap | None:
    ratios = fitted / observed
    ratios = ratios[np.isfinite(ratios)]
    return (
        CrossingGap(len(ratios), int((ratios > 1).sum()), float(np.median(ratios))) if len(ratios) else None
    )
