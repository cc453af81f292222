"""The power law's bounds that follow a known law."""

from collections.abc import Callable

import numpy as np
from scipy import optimize, special

from reliability_core.inference.bounds.method import BoundMethod
from reliability_core.life.distributions import Distribution
from reliability_core.life.quantities import Quantity
from reliability_core.life.repair_log import RepairLog
from reliability_core.numerics.arrays import Numbers, ignore_float_errors
from reliability_core.numerics.quadrature import normal_scores

from .likelihood import PowerLawLikelihood
from .trend import inner_failures


class ShapeAndRateBounds(BoundMethod):
    """For systems watched from new: on the shape and, for a lone system, on its rate at the end."""

    def __init__(self, log: RepairLog, best: Distribution, others: BoundMethod) -> None:
        age, _, end = inner_failures(log)
        self._log, self._best, self._others = log, best, others
        self._inner, self._log_sum = len(age), float(np.log(end / age).sum())

    @property
    def unbiased_shape(self) -> float | None:
        return (self._inner - 1) / self._log_sum if self._inner > 1 and self._log_sum else None

    def covers(self, quantity: Quantity) -> bool:
        if quantity.kind == "hazard":
            return len(self._log.windows.end) == 1 and bool(np.all(quantity.argument == self._log.last_age))
        return quantity.kind == "parameter" and quantity.argument == "shape" and self._log_sum > 0

    def working_bound(self, quantity: Quantity, upper: bool, level: float) -> Numbers:
        below = level if upper else 1 - level
        if quantity.kind == "parameter":
            # Given the counts, β × Σ ln(end / age) is gamma, whatever each system's rate.
            return np.log(special.gammaincinv(self._inner, below) / self._log_sum)
        ended = bool(self._log.windows.failure_ended[0])
        return quantity.working(self._best) + log_rate_factor(self._log.failures, ended, upper, level)

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return self._others.draw(size, generator)


class KnownShapeBounds(BoundMethod):
    """The failures expected in the log have the bounds of a Poisson mean."""

    def __init__(self, likelihood: PowerLawLikelihood, shape: float) -> None:
        self._likelihood, self._shape = likelihood, shape
        ended = likelihood.log.windows.failure_ended.all()
        self._counts = likelihood.failures, likelihood.failures + (not ended)

    @ignore_float_errors
    def working_bound(self, quantity: Quantity, upper: bool, level: float) -> Numbers:
        fewest, most = self._counts
        totals = special.gammaincinv(fewest, 1 - level) if fewest else 0.0, special.gammaincinv(most, level)
        low, high = (quantity.working(self._with_total(total)) for total in totals)
        rises = quantity.working(self._with_total(2.0)) > quantity.working(self._with_total(1.0))
        return np.where(rises == upper, high, low)

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return self._with_total(generator.gamma(self._counts[1], size=(size, 1)))

    def _with_total(self, total: Numbers) -> Distribution:
        return self._likelihood.distribution_at(np.log(np.stack(np.broadcast_arrays(total, self._shape), -1)))


def log_rate_factor(failures: int, failure_ended: bool, upper: bool, level: float) -> float:
    """ln of a bound on one system's rate of failures at the end, over its estimate (Crow, 1982)."""
    below = level if upper else 1 - level
    if failure_ended:
        rule = normal_scores(7, 281)
        first = special.gammaincinv(failures, special.ndtr(rule.nodes))
        return _solved(lambda x: rule.weights @ special.gammainc(failures - 1, x / first) - below, failures)
    # The count is discrete, so the one that was seen counts against each bound.
    seen = failures if upper else failures - 1
    return _solved(lambda x: _more_than(seen, x) - below, failures) if seen else -np.inf


def _more_than(count: int, x: float) -> float:
    """P(J > count), where P(J = j) is as x^j / (j! (j - 1)!)."""
    middle, reach = np.sqrt(x), 12 * x**0.25 + 20
    j = np.arange(max(1, int(middle - reach)), middle + reach)
    return float(
        special.softmax(j * np.log(x) - special.gammaln(j + 1) - special.gammaln(j))[j > count].sum()
    )


def _solved(excess: Callable[[float], Numbers], failures: int) -> float:
    return float(optimize.brentq(lambda log: excess(failures**2 * np.exp(log)), -60, 8, xtol=1e-12))
