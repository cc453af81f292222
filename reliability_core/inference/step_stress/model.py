"""Life against stress by cumulative exposure: what is left of a unit's life depends only on how much it has
used up, and on the stress from then on."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from reliability_core.errors import DataError, FitError
from reliability_core.inference.accelerated.model import LIFE_FAMILIES, checked_fixed
from reliability_core.inference.accelerated.one_stress import OneStressFit, SlopeEstimate
from reliability_core.inference.accelerated.regression import FARTHEST, too_far
from reliability_core.inference.accelerated.relations import RELATIONS, Relation
from reliability_core.inference.bounds.choice import MODIFIED, BoundMethods, ModelKind
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.model import LikelihoodModel, SurfaceModel
from reliability_core.inference.likelihood import existence
from reliability_core.inference.likelihood.profile import Profile
from reliability_core.inference.likelihood.surface import Surface
from reliability_core.life import checks, formatting, quantities
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.distributions import FAMILIES, Distribution
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.life.estimate import Estimate, Sides
from reliability_core.life.model import LifeModel
from reliability_core.life.step_stress import Profile as StressProfile
from reliability_core.life.step_stress import StepStressTest, checked_profiles
from reliability_core.numerics.arrays import Floats, Indices, Numbers, ignore_float_errors, plain
from reliability_core.numerics.maximisers import Maxima

from .exposure import SteppedLives, Steps
from .likelihood import ExposureLikelihood, NoMaximumError, best_point
from .tangent import tangent_of

if TYPE_CHECKING:
    import plotly.graph_objects as go

STEP_STRESS = ModelKind((MODIFIED, "likelihood", "fisher"), 1000)


@dataclass(frozen=True, kw_only=True)
class _SharedScan(Profile):
    """Its slices are the same for every stress, so they are found once."""

    scan: Profile

    @cached_property
    def maxima(self) -> Maxima:
        return self.scan.maxima


@dataclass(frozen=True, eq=False)
class _Maximum:
    likelihood: ExposureLikelihood
    found: Maxima

    def surface(self, distribution_at: Callable[[Floats], Distribution]) -> Surface:
        """The region is long and curved, so its bounds follow the scan of the slope."""
        mle, root = self.found.points[0], np.linalg.inv(self.found.axes[0])
        scan = self.likelihood.scan
        profile = _SharedScan(scan.function, distribution_at, scan.size, scan.grid, mle=mle, scan=scan)
        return Surface(mle, distribution_at, self.likelihood, lambda: root @ root.T, profile)


@dataclass(frozen=True, eq=False, repr=False)
class LifeAfterSteps(SurfaceModel):
    """The life at one steady stress. Its bounds allow for the uncertainty in the slope."""

    data: LifeData
    _maximum: _Maximum
    _distribution_at: Callable[[Floats], Distribution]

    @cached_property
    def surface(self) -> Surface:
        return self._maximum.surface(self._distribution_at)

    @cached_property
    def bound_methods(self) -> BoundMethods:
        tangent = partial(tangent_of, self._maximum.likelihood, self.surface)
        timed = self.data.replace(stopped="time")
        return BoundMethods(STEP_STRESS, timed, self.family, self.surface, tangent=tangent)

    def estimate(
        self,
        quantity: quantities.Quantity,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        """r* follows one arm of the region, and may miss a longer one. So it only ever widens a bound."""
        ask = partial(super().estimate, quantity, confidence=confidence, sides=sides, interval=interval)
        found = ask(bounds=bounds)
        if found.method != MODIFIED:
            return found
        unmodified = ask(bounds="likelihood")
        lower = None if found.lower is None else plain(np.fmin(found.lower, unmodified.lower))
        upper = None if found.upper is None else plain(np.fmax(found.upper, unmodified.upper))
        return replace(found, lower=lower, upper=upper)

    def along(self, other: LikelihoodModel) -> Callable[[Floats], Distribution] | None:
        shared = isinstance(other, LifeAfterSteps) and other._maximum is self._maximum
        return self._distribution_at if shared else None

    def __reduce__(self) -> tuple[Any, ...]:
        return LifeAfterSteps, (self.data, self._maximum, self._distribution_at)

    def __repr__(self) -> str:
        return f"<LifeAfterSteps: {self.distribution}>"


@dataclass(frozen=True, eq=False, repr=False)
class StepStressFit(OneStressFit):
    """Made by `fit_step_stress`. For Arrhenius, a stress is in °C unless `unit` says otherwise."""

    data: LifeData
    """With each row's profile as its group."""
    profiles: Mapping[str, StressProfile]
    """Those that some unit was on, as far as any unit got."""
    family: type[LocationScale]
    relation: Relation
    fixed: Mapping[str, float]
    _lives: SteppedLives
    _maximum: _Maximum | None
    """None where the slope is known."""

    @cached_property
    def slope(self) -> float:
        if self._maximum is None:
            return self.fixed[self.relation.slope_name]
        return float(self._maximum.likelihood.lines(self._maximum.found.points[0]).slope)

    @cached_property
    def log_likelihood(self) -> float:
        if self._maximum is not None:
            return float(self._maximum.found.log_likelihood[0])
        # Each density at the middle stress is squeezed by the rate of the step in which it fell.
        log_rates = self.slope * (self._reference - self._lives.steps.x_at(self._lives.last_seen))
        carried: Any = self._at_x(self._reference)
        return float(carried.log_likelihood + (self.data.count * self.data.is_exact) @ log_rates)

    def carried_to(self, stress: float, *, unit: str | None = None) -> LifeData:
        """The data, with each time as the time at a steady stress that would have done the same harm."""
        return self._carried(self._x_of(stress, unit))

    @ignore_float_errors
    def share_failed(self, times: Numbers, profile: str | None = None) -> Numbers:
        """The fitted share that has failed by these times on test. One profile needs no name."""
        names = list(self.profiles)
        name = checks.one_of(
            "the profile", names[0] if profile is None and len(names) == 1 else profile, names
        )
        flat, steps = np.ravel(checks.not_negative("the time", times)), self._lives.steps
        places = steps.places(np.full(len(flat), names.index(str(name))), flat)
        logs = steps.log_exposure(places, np.array([self.slope]), self._reference)[0]
        z = (logs - self._line.centre) / self.spread
        return plain(np.exp(self.family.standard.log_unreliability(z)).reshape(np.shape(times)))

    def plot(
        self,
        *,
        use: float | None = None,
        unit: str | None = None,
        percent: float = 10,
        confidence: float = 0.9,
        sides: Sides = "two",
    ) -> go.Figure:
        """The profiles with the failures on them or, given the `use` stress, the probability plot there."""
        from reliability_core.views import notebook

        return notebook.step_stress_figure(self, use, unit, percent, confidence, sides)

    @cached_property
    def _reference(self) -> float:
        return float(np.median(self._lives.steps.x_at(self._lives.last_seen)))

    @cached_property
    def _slope_estimate(self) -> SlopeEstimate:
        assert self._maximum is not None
        model = LifeAfterSteps(self.data, self._maximum, self._maximum.likelihood.slope_at)
        return lru_cache(maxsize=8)(
            lambda level, sides, bounds: model.parameter("mu", confidence=level, sides=sides, bounds=bounds)
        )

    def _make(self, x: float) -> LifeModel:
        if self._maximum is None:
            known = {name: value for name, value in self.fixed.items() if name != self.relation.slope_name}
            return fit(self._carried(x), self.family.name, fixed=known)
        life_at = partial(self._maximum.likelihood.life_at, x)
        if abs(life_at(self._maximum.found.points[0]).centre) > FARTHEST:
            raise too_far()
        return LifeAfterSteps(self.data, self._maximum, life_at)

    def _carried(self, x: float) -> LifeData:
        logs = self._lives.log_times(self.slope, x)
        if any(np.abs(each[np.isfinite(each)]).max(initial=0) > FARTHEST for each in logs.values()):
            raise too_far()
        times: dict[str, Any] = {name: np.exp(each) for name, each in logs.items()}
        stopped = self.data.stopped if len(self.profiles) == 1 else None
        return self.data.replace(**times, group=None, stress=None, stress_unit=None, stopped=stopped)

    def __reduce__(self) -> tuple[Any, ...]:
        known = self.data, self.profiles, self.family, self.relation, self.fixed
        return StepStressFit, (*known, self._lives, self._maximum)


def fit_step_stress(
    data: LifeData | StepStressTest,
    distribution: str = "weibull",
    *,
    relation: str = "arrhenius",
    profiles: Mapping[str, Any] | None = None,
    fixed: Mapping[str, float] | None = None,
) -> StepStressFit:
    """Fit life against stress to a test whose stress was changed in steps, by cumulative exposure.

    Parameters
    ----------
    data : LifeData or StepStressTest
        With times from the start of the test. Each row's `group` names its profile, unless there is only
        one. Temperatures are read in its `stress_unit`, or in °C where it has none.
    distribution : {"weibull", "lognormal", "exponential", "loglogistic"}, default "weibull"
        Of the life at each steady stress.
    relation : {"arrhenius", "power", "exponential"}, default "arrhenius"
        Its slope is named "activation_energy", "exponent" or "coefficient".
    profiles : mapping, optional
        By name, the steps as (from time, stress). The first starts at 0, and the last has no end.
        A `StepStressTest` has its own.
    fixed : mapping of str to float, optional
        A known slope or shape, such as {"exponent": 4} or {"shape": 2}.

    Returns
    -------
    StepStressFit
        Its `at(stress)` answers a fit's questions. It also has `parameters`, `log_likelihood`,
        `parameter(name)`, `acceleration_factor(stress, use=...)`, `carried_to(stress)` and
        `share_failed(times)`.

    Raises
    ------
    DataError
        If a row has no profile, or a step is not valid or does not suit the relation.
    FitError
        If the data cannot show the slope or the shape, as when every failure is in one step.

    Examples
    --------
    >>> import reliability_core as rc
    >>> data = rc.LifeData.from_times([280, 310, 330, 352, 360, 366, 371, 374, 378, 381, 385])
    >>> volts = [(0, 2), (250, 3), (350, 4), (370, 5), (380, 6), (390, 7)]
    >>> model = rc.fit_step_stress(data, relation="power", profiles={"A": volts})
    >>> round(model.parameters["exponent"], 2), round(model.at(2).b_life(10).value)
    (4.0, 508)
    """
    data, reached = on_profiles(data, profiles)
    family = FAMILIES[checks.one_of("the distribution", distribution, LIFE_FAMILIES)]
    assert issubclass(family, LocationScale)
    law = RELATIONS[checks.one_of("the relation", relation, RELATIONS)]
    known = checked_fixed(family, law, checks.by_name(fixed))
    starts, stresses = zip(*(np.array(steps).T for steps in reached.values()), strict=True)
    steps = Steps.of(starts, [law.x(each, data.stress_unit) for each in stresses])
    lives = SteppedLives(data, _numbered(data, list(reached)), steps)
    if law.slope_name in known:
        model = StepStressFit(data, reached, family, law, known, lives, None)
        _ = model.log_likelihood
        return model
    if distribution != "exponential":
        existence.refuse_failure_at_zero(data, family)
    try:
        _require_two_steps(lives.informative, list(reached))
        likelihood = ExposureLikelihood(lives.informative, family, family.known_line(known)[1])
        maximum = _Maximum(likelihood, best_point(likelihood))
    except NoMaximumError as why:
        raise FitError(
            f"The test cannot show how life depends on stress: {why}. Give a known {law.slope_label} from "
            "earlier tests of this mechanism, or test more units on another profile."
        ) from None
    return StepStressFit(data, reached, family, law, known, lives, maximum)


def on_profiles(
    data: LifeData | StepStressTest, profiles: Mapping[str, Any] | None
) -> tuple[LifeData, dict[str, StressProfile]]:
    """The lives with their profile as their group, and the steps that some unit reached."""
    if isinstance(data, StepStressTest):
        profiles = data.profiles if profiles is None else profiles
        data = data.lives
    data, given = as_life_data(data), checked_profiles(profiles)
    if data.group is None or not any(data.group):
        if len(given) > 1:
            raise DataError("There are several profiles, so each row must name its own as its group.")
        data = data.replace(group=[*given] * len(data))
    assert data.group is not None
    if unknown := [name for name in dict.fromkeys(data.group) if name not in given]:
        which = f"The group “{unknown[0]}”" if unknown[0] else "A row with no group"
        names = formatting.listed([f"“{name}”" for name in given], "or")
        raise DataError(f"{which} has no profile. Each row's group must be {names}.")
    ends = np.where(data.is_suspension, data.lower, data.upper) * (data.count > 0)
    if data.truncated_above is not None:
        ends = np.maximum(ends, np.where(np.isfinite(data.truncated_above), data.truncated_above, 0))
    last = {name: ends[data.group == name].max() for name in given if name in data.group}
    return data, {
        name: tuple(step for step in given[name] if step[0] < end or not step[0])
        for name, end in last.items()
    }


def _numbered(data: LifeData, names: list[str]) -> Indices:
    assert data.group is not None
    return np.fromiter(map({name: i for i, name in enumerate(names)}.__getitem__, data.group), np.intp)


def _require_two_steps(lives: SteppedLives, names: list[str]) -> None:
    if not lives.data.failures:
        raise NoMaximumError("no unit has failed")
    if not np.ptp(lives.steps.x):
        raise NoMaximumError("no unit was on test at a second stress")
    failed = lives.select(~lives.data.is_suspension)
    last = failed.last_seen
    profile, step = int(last.profile[0]), int(last.step[0])
    inside = (last.step == step) & (failed.data.lower >= lives.steps.start[profile, step])
    if (inside & (last.profile == profile)).all():
        which = f" of the profile “{names[profile]}”" if len(names) > 1 else ""
        raise NoMaximumError(f"every failure is in step {step + 1}{which}")
