"""The age at which to replace a unit that still works."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import Literal

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.degradation.distributions import RandomSlopeLife
from reliability_core.life import checks
from reliability_core.life.distributions import Distribution
from reliability_core.life.estimate import Estimate, Sides
from reliability_core.numerics.arrays import Floats, Numbers, ignore_float_errors, plain
from reliability_core.numerics.quadrature import adaptive_knots, fewer_knots, gauss_legendre
from reliability_core.numerics.roots import first_root

from . import uncertainty

Reason = Literal["failure costs no more", "no wear-out", "too little wear-out", "failure rate falls again"]

# A smaller saving than this is lost in rounding.
_LEAST_SAVING = 1e-10
_CLEAR_DIP = 1.1


@dataclass(frozen=True, eq=False)
class Policy:
    """The long-run cost per unit of time of replacing at each age."""

    life: Distribution
    planned_cost: float
    failure_cost: float
    minimal_repair: bool

    @cached_property
    def ages(self) -> Floats:
        # A unit that is repaired can reach ages that no unit would survive to.
        return adaptive_knots(self.life.log_tails, most_log_odds=1e9 if self.minimal_repair else 700)

    def service(self, age: Numbers) -> Numbers:
        """The mean time from one replacement to the next."""
        if self.minimal_repair:
            return age
        cell = np.searchsorted(self.ages, age, side="right") - 1
        return self._areas[cell] + self._area(self.ages[cell], age)

    @ignore_float_errors
    def cycle_cost(self, life: Distribution, age: Numbers) -> Numbers:
        log_surviving = life.log_reliability(age)
        if self.minimal_repair:
            return self.planned_cost - self.failure_cost * log_surviving
        return self.planned_cost * np.exp(log_surviving) - self.failure_cost * np.expm1(log_surviving)

    @ignore_float_errors
    def rate(self, age: Numbers) -> Numbers:
        return np.divide(self.cycle_cost(self.life, age), self.service(age))

    @ignore_float_errors
    def slope(self, age: Numbers) -> Numbers:
        """Has the sign of the rate's slope: what one more moment costs, less the average so far."""
        extra = self.failure_cost - (0 if self.minimal_repair else self.planned_cost)
        return extra * np.exp(self.life.log_hazard(age)) * self.service(age) - self.cycle_cost(self.life, age)

    @ignore_float_errors
    def never(self, life: Distribution, area: Numbers) -> Numbers:
        """The rate as the age grows without end. `area` is under R as far as it was followed."""
        if not self.minimal_repair:
            # The mean is the whole area unless some lives are negative, and then it is less.
            return self.failure_cost / np.fmax(life.mean, area)
        far = min(float(self.ages[-1]) * 1e20, 1e280)
        near_rate, far_rate = (-life.log_reliability(age) / age for age in (far, far * 1e20))
        settled = np.where(far_rate < near_rate * (1 - 1e-9), 0.0, far_rate)
        return self.failure_cost * np.where(far_rate <= near_rate * (1 + 1e-9), settled, inf)

    @cached_property
    def _areas(self) -> Floats:
        return np.append(0.0, np.cumsum(self._area(self.ages[:-1], self.ages[1:])))

    @ignore_float_errors
    def _area(self, start: Numbers, end: Numbers) -> Numbers:
        return gauss_legendre(8).integral(
            lambda age: np.exp(self.life.log_reliability(age)), start, end - start
        )


@dataclass(frozen=True)
class ReplacementSpread:
    """How the answer moves across the distributions that the data allows."""

    age: Estimate
    """Infinite where running to failure is best."""
    cost_rate: Estimate
    """Of keeping to the recommended policy."""
    chance_of_saving: float
    """The share in which the recommended age beats running to failure; with none, in which some age does."""
    curve: Estimate
    """The cost rate at each of the ages asked for."""


@dataclass(frozen=True)
class Replacement:
    age: float
    """Infinite where the answer is to run to failure."""
    cost_rate: float
    """The long-run cost per unit of time."""
    run_to_failure_rate: float
    """Infinite where repairs would come ever faster."""
    reason: Reason | None
    """Why no age helps."""
    policy: Policy = field(repr=False, compare=False)
    model: uncertainty.Model = field(repr=False, compare=False)

    @property
    def run_to_failure(self) -> bool:
        return self.age == inf

    @property
    def saving(self) -> float:
        """As a share of the cost of running to failure."""
        return 0.0 if self.run_to_failure else 1 - self.cost_rate / self.run_to_failure_rate

    @property
    def dip(self) -> float | None:
        """Where running to failure wins only in the far tail: the age with the least cost before that."""
        policy = self.policy
        if not self.run_to_failure or (age := _best_age(policy)) == inf:
            return None
        return (
            age
            if np.any(policy.rate(policy.ages[policy.ages > age]) > _CLEAR_DIP * policy.rate(age))
            else None
        )

    def cost_rate_at(self, age: Numbers) -> Numbers:
        return plain(self.policy.rate(checks.positive("the age", age)))

    def near_best(self, excess: float = 0.05) -> tuple[float, float]:
        """The ages on either side of the best at which the cost is higher by this share."""
        policy, limit = self.policy, self.cost_rate * (1 + checks.positive("the excess", excess))
        ages = np.union1d(policy.ages, [] if self.run_to_failure else [self.age])
        dear = policy.rate(ages) > limit
        first = np.flatnonzero(dear & (ages < self.age))[-1]
        later = np.flatnonzero(dear & (ages > self.age))
        low = high = inf
        if first + 1 < len(ages):
            low = first_root(lambda age: limit - policy.rate(age), ages[first], ages[first + 1])
        if len(later):
            high = first_root(lambda age: policy.rate(age) - limit, ages[later[0] - 1], ages[later[0]])
        return low, high

    def spread(
        self, *, confidence: float = 0.9, sides: Sides = "two", ages: Numbers = ()
    ) -> ReplacementSpread:
        """`sides` is that of the age. The costs take the other side, which is the one that goes with it."""
        asked = np.atleast_1d(checks.positive("the age", ages))
        trials = self._trial_ages(asked)
        tables = uncertainty.simulate(
            [self.model],
            lambda life: self._outcomes(life, trials, asked),
            uncertainty.batches_for(confidence, sides),
        )
        other = uncertainty.opposite(sides)
        return ReplacementSpread(
            uncertainty.bounds_from([t[:, 0] for t in tables], self.age, confidence, sides),
            uncertainty.bounds_from([t[:, 1] for t in tables], self.cost_rate, confidence, other),
            float(min(t[:, 2].mean() for t in tables)),
            uncertainty.bounds_from([t[:, 3:] for t in tables], self.policy.rate(asked), confidence, other),
        )

    def _trial_ages(self, asked: Floats) -> Floats:
        own = fewer_knots(adaptive_knots(self.policy.life.log_tails, most_log_odds=30), 200)
        centre = own[len(own) // 2] if self.run_to_failure else self.age
        around = centre * np.exp(np.sinh(np.linspace(-3.2, 3.2, 401)) * 0.6)
        return np.unique(np.concatenate([own, around, asked, [centre]]))

    def _outcomes(self, life: Distribution, trials: Floats, asked: Floats) -> Floats:
        """For each draw: its best age, our policy's cost, whether that saves, and the costs asked for."""
        policy, service = self.policy, trials[None, 1:]
        if not policy.minimal_repair:
            alive = np.atleast_2d(np.exp(life.log_reliability(trials)))
            service = np.cumsum((alive[:, 1:] + alive[:, :-1]) / 2 * np.diff(trials), axis=1)
        trials = trials[1:]
        rates = np.nan_to_num(policy.cycle_cost(life, trials) / service, nan=inf, posinf=inf)
        never = np.broadcast_to(policy.never(life, service[:, -1:]), (len(rates), 1))[:, 0]
        # The margin is for the trapezoids, which could otherwise show a saving that is not there.
        helps = rates.min(axis=1) < never * (1 - 1e-3)
        best = np.where(helps, trials[rates.argmin(axis=1)], inf)
        ours = never if self.run_to_failure else rates[:, np.searchsorted(trials, self.age)]
        saves = helps if self.run_to_failure else ours < never
        return np.column_stack([best, ours, saves, rates[:, np.searchsorted(trials, asked)]])


def replacement_age(
    distribution: uncertainty.Model, *, planned_cost: float, failure_cost: float, minimal_repair: bool = False
) -> Replacement:
    """Find the age of planned replacement with the least cost per unit of time, in the long run.

    Parameters
    ----------
    distribution : Distribution, Fit, Posterior or other fitted model
        The life of a unit. A distribution is taken as certain.
    planned_cost : float
        Of replacing a unit that still works.
    failure_cost : float
        Of a failure in all, the new unit included.
    minimal_repair : bool, default False
        Whether a failed unit is mended for that cost and goes on, as old as it was.

    Returns
    -------
    Replacement
        With the `age`, its `cost_rate` and the `saving`. Where it is best to run to failure the age is
        infinite, with a `reason`. `spread()` gives bounds.

    Examples
    --------
    >>> import reliability_core as rc
    >>> plan = rc.replacement_age(rc.Weibull(2, 1000), planned_cost=1, failure_cost=4, minimal_repair=True)
    >>> round(plan.age), round(plan.cost_rate, 6)
    (500, 0.004)
    """
    policy = Policy(
        uncertainty.best_of(distribution),
        checks.positive("the cost of a planned replacement", planned_cost),
        checks.positive("the cost of a failure", failure_cost),
        minimal_repair,
    )
    if isinstance(policy.life, RandomSlopeLife):
        # Its few units that never fail would make running to failure look free.
        raise FitError(
            "The random-slope model has no mean life, so it gives no long-run cost. Fit the readings by "
            "pseudo-failure times for this question: on the Degradation page, the method is under Options."
        )
    never = float(policy.never(policy.life, policy.service(policy.ages[-1])))
    age = _best_age(policy)
    if age < inf and (rate := float(policy.rate(age))) < never * (1 - _LEAST_SAVING):
        return Replacement(age, rate, never, None, policy, distribution)
    return Replacement(inf, never, never, _reason(policy, never), policy, distribution)


def _best_age(policy: Policy) -> float:
    """The lowest of the rate's local minima: a mixture can have several."""
    ages = policy.ages
    rising = policy.slope(ages) >= 0
    rising[0] = False
    cells = np.flatnonzero(~rising[:-1] & rising[1:])
    rates = policy.rate(ages)
    promising = cells[np.argsort(np.fmin(rates[cells], rates[cells + 1]))[:3]]
    turns = [first_root(policy.slope, ages[cell], ages[cell + 1]) for cell in promising]
    # At a threshold the rate can leap within the last digit of the age.
    return min((turn * (1 - 4e-15) for turn in turns), key=policy.rate, default=inf)


@ignore_float_errors
def _reason(policy: Policy, never: float) -> Reason:
    if policy.failure_cost <= policy.planned_cost and not policy.minimal_repair:
        return "failure costs no more"
    log_hazards = policy.life.log_hazard(adaptive_knots(policy.life.log_tails, most_log_odds=30)[1:])
    if not np.any(log_hazards > np.fmin.accumulate(log_hazards) + 1e-9):
        return "no wear-out"
    falls = never == 0 or log_hazards[-1] < np.nanmax(log_hazards[len(log_hazards) // 2 :]) - 1e-6
    return "failure rate falls again" if falls else "too little wear-out"
