"""ln T = intercept + slopes · x + offset + spread × ε, for any rows, with bounds on every figure."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.bounds.choice import REGRESSION, BoundMethods
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.model import LikelihoodModel, SurfaceModel
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.likelihood.existence import refuse_failure_at_zero
from reliability_core.inference.likelihood.surface import Surface
from reliability_core.life import checks, quantities
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution, Exponential, Normal
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.life.estimate import Estimate, Sides, known_exactly
from reliability_core.life.formatting import listed
from reliability_core.numerics.arrays import Floats, Indices, Mask, Numbers, ignore_float_errors

from . import existence
from .likelihood import Plane, PlaneSurface, best_plane, rescaled

FARTHEST = 600.0
"""A log life beyond this cannot be written down."""

Estimator = Callable[[float, Sides, str], Estimate]
"""From the confidence, the sides and the method of bounds."""


@dataclass(frozen=True, eq=False, repr=False)
class LifeAtStress(SurfaceModel):
    """Its bounds allow for the uncertainty in the slopes."""

    data: LifeData
    _make_surface: Callable[[], PlaneSurface]

    @cached_property
    def _made(self) -> PlaneSurface:
        return self._make_surface()

    @property
    def surface(self) -> Surface:
        return self._made.surface

    def along(self, other: LikelihoodModel) -> Callable[[Floats], Distribution] | None:
        if not isinstance(other, LifeAtStress) or not self._made.plane.is_same(other._made.plane):
            return None
        to_own = np.linalg.solve(self._made.to_plane, other._made.to_plane)
        return lambda points: self.surface.distribution_at(points @ to_own.T)

    def __reduce__(self) -> tuple[Any, ...]:
        return LifeAtStress, (self.data, self._make_surface)

    @cached_property
    def bound_methods(self) -> BoundMethods:
        plane = self._made.plane
        # How the test stopped is judged level by level.
        data = self.data if plane.sample is None else plane.sample[0].replace(stress=plane.levels[1])
        return BoundMethods(
            REGRESSION, data, self.family, self.surface, tangent=self._made.tangent, nuisance=len(plane.rise)
        )

    def __repr__(self) -> str:
        return f"<LifeAtStress: {self.distribution}>"


@dataclass(frozen=True, eq=False, repr=False)
class Regression:
    """Made by `fit_regression`."""

    data: LifeData
    family: type[LocationScale]
    fixed: Mapping[str, float]
    x: Floats
    offset: Floats
    plane: Plane | None
    """None where x has no column. Times are then carried to one offset, which leaves an ordinary fit."""

    @property
    def slopes(self) -> Floats:
        return np.zeros(0) if self.plane is None else self.plane.slopes

    @cached_property
    def intercept(self) -> float:
        if self.plane is None:
            return float(self._ordinary_line.centre - self._middle_offset)
        return float(self.plane.centre_at(np.zeros(len(self.slopes))))

    @property
    def spread(self) -> float:
        """Of ln T: sigma, or 1 / shape."""
        return float((self.plane or self._ordinary_line).spread)

    @cached_property
    def log_likelihood(self) -> float:
        # Each density of a carried time is spread over a time stretched by the row's factor.
        stretch = (self.data.count * self.data.is_exact) @ (self._middle_offset - self.offset)
        return float((self.plane or self._carried(self._middle_offset)).log_likelihood + stretch)

    @cached_property
    def covariance(self) -> Floats:
        """Of the intercept, the slopes and, last, the spread, from the observed information."""
        plane = self.plane
        assert plane is not None
        size = len(plane.rise)
        change = np.zeros((size + 2, len(plane.information)))
        change[1:-1, :size] = plane.basis
        change[0, :size], change[0, -1] = -plane.middle @ plane.basis, 1.0
        change[-1, size] = -1.0 * plane.free_spread
        return plane.spread**2 * change @ np.linalg.solve(plane.information, change.T)

    def centres(self, x: Floats, offset: Numbers = 0.0) -> Numbers:
        """ln scale, or mu. The last axis of x runs along its columns."""
        return self.intercept + x @ self.slopes + offset

    def at(self, x: Sequence[float] | Floats, offset: float = 0.0) -> LikelihoodModel:
        """The life at one row of x. It answers all that a fit answers."""
        return self._lives(tuple(map(float, x)), float(offset))

    def sum_of_slopes(
        self,
        weights: Sequence[float] | Floats,
        *,
        intercept: float = 0.0,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
    ) -> Estimate:
        """weights · slopes, with so much of the intercept: one slope, or ln of an acceleration factor."""
        checks.between("the confidence", confidence, 0, 1)
        if not (intercept or np.any(weights)):
            return known_exactly(0.0, confidence, sides)
        return self._sums(tuple(map(float, weights)), intercept)(confidence, sides, bounds)

    def spread_parameter(
        self, *, confidence: float = 0.9, sides: Sides = "two", bounds: str = "auto"
    ) -> Estimate:
        """The shape, or sigma."""
        name = self.family.spread_parameter
        assert name is not None
        if name in self.fixed:
            return known_exactly(self.fixed[name], confidence, sides)
        life = self.at(() if self.plane is None else self.plane.middle, self._middle_offset)
        return life.parameter(name, confidence=confidence, sides=sides, bounds=bounds)

    @ignore_float_errors
    def residuals(self) -> LifeData:
        """Each row's times over its fitted scale. If the model holds, they are one sample of scale 1."""
        factors = np.exp(np.clip(-self.centres(self.x, self.offset), -FARTHEST, FARTHEST))
        return rescaled(self.data, factors).replace(unit=None, stopped=None)

    @cached_property
    def _middle_offset(self) -> float:
        """The plane is fitted to times carried to an offset of 0."""
        return float(np.median(self.offset)) if self.plane is None else 0.0

    @property
    def _ordinary_line(self) -> LocationScale:
        line = self.at((), self._middle_offset).distribution
        assert isinstance(line, LocationScale)
        return line

    @cached_property
    def _lives(self) -> Callable[[tuple[float, ...], float], LikelihoodModel]:
        return lru_cache(maxsize=64)(self._life)

    def _life(self, x: tuple[float, ...], offset: float) -> LikelihoodModel:
        if self.plane is None:
            return self._carried(offset)
        if abs(self.centres(np.array(x), offset)) > FARTHEST:
            raise too_far()
        return LifeAtStress(self.data, partial(self.plane.life_surface, np.array(x), offset))

    def _carried(self, offset: float) -> Fit:
        return fit_carried(self.data, self.family, offset - self.offset, self.fixed)

    @cached_property
    def _sums(self) -> Callable[[tuple[float, ...], float], Estimator]:
        plane = self.plane
        assert plane is not None
        return lru_cache(maxsize=64)(
            lambda w, intercept: sum_estimator(self.data, plane, np.array(w), intercept)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Regression, (self.data, self.family, self.fixed, self.x, self.offset, self.plane)


def fit_regression(
    data: LifeData,
    family: type[LocationScale],
    x: Floats,
    names: Sequence[str],
    *,
    offset: Numbers = 0.0,
    fixed: Mapping[str, float] | None = None,
    where: Callable[[Mask], str] | None = None,
) -> Regression:
    """`x` has a row for each row of the data, and a column for each of `names`, but no constant.

    `fixed` may hold the shape or sigma. For a refusal, `where` says at what conditions some rows ran.
    """
    x, fixed = np.reshape(x, (len(data), len(names))), dict(fixed or {})
    offset = np.zeros(len(data)) + offset
    if not names:
        regression = Regression(data, family, fixed, x, offset, None)
        _ = regression.log_likelihood
        return regression
    if family is not Exponential:
        refuse_failure_at_zero(data, family)
    if not data.failures:
        raise FitError(
            f"No unit has failed, so the data cannot show how life depends on {listed(names)}. Test longer, "
            "or give known values from earlier tests of this mechanism."
        )
    if np.abs(offset).max() > FARTHEST:
        raise too_far()
    used = (data.count > 0) & ~(data.is_suspension & (data.lower == 0))
    rows = (rescaled(data, np.exp(-offset)) if offset.any() else data).informative
    told = np.asfortranarray(x[used])
    require_independent(told, names)
    middle, basis = _whitening(rows, told)
    u, spread = (told - middle) @ basis, family.known_line(fixed)[1]
    if (running := existence.free_direction(rows, u)) is not None:
        raise _runs_off(data, np.flatnonzero(used)[running], where)
    if spread is None and existence.has_plane_through_all(rows, u):
        raise FitError(
            f"There is no {family.label} fit, because the data cannot show how lives spread: the relation "
            "can pass through every failure. It takes more failures than there are terms, or two different "
            "failure times at one condition. Give a known shape, or use the exponential."
        )
    try:
        return Regression(
            data, family, fixed, x, offset, best_plane(rows, family, told, middle, basis, spread)
        )
    except FitError:
        one_sided = not (rows.is_exact | (rows.is_interval & (rows.lower > 0))).any()
        cause = (
            "at like conditions, the share found failed does not rise with age"
            if one_sided and spread is None
            else "the likelihood keeps rising as a parameter runs to 0 or infinity"
        )
        raise FitError(
            f"There is no {family.label} fit on {listed(names)}: {cause}. Give a known shape, or fit fewer "
            "terms."
        ) from None


def require_independent(x: Floats, names: Sequence[str]) -> None:
    """Names the first term that the conditions tested cannot carry."""
    if (found := existence.dependent_column(x)) is None:
        return
    name, others = names[found[0]], list(dict.fromkeys(names[column] for column in found[1]))
    if not others:
        raise FitError(
            f"{name} is the same for every unit, so the data cannot show its effect. Leave it out."
        )
    raise FitError(
        f"The conditions tested cannot carry {name}: it changes only along with {listed(others)}, so its "
        "effect cannot be told from the rest. Leave it out, or test at more combinations."
    )


def fit_carried(data: LifeData, family: type[LocationScale], logs: Floats, fixed: Mapping[str, float]) -> Fit:
    """Every time is carried to one condition, by exp(logs). That leaves an ordinary fit, with its bounds."""
    if np.abs(logs).max() > FARTHEST:
        raise too_far()
    carried = rescaled(data, np.exp(logs)).replace(stress=None, stress_unit=None)
    return fit(carried.replace(stopped=None) if np.ptp(logs) else carried, family.name, fixed=fixed)


def sum_estimator(data: LifeData, plane: Plane, weights: Floats, intercept: float = 0.0) -> Estimator:
    model = LifeAtStress(data, partial(plane.sum_surface, weights, intercept))
    figure = quantities.parameter(Normal, "mu")
    return lru_cache(maxsize=8)(
        lambda confidence, sides, bounds: model.estimate(
            figure, confidence=confidence, sides=sides, bounds=bounds
        )
    )


def too_far() -> FitError:
    return FitError(
        "The life at that stress is too far from those tested to be written down. Check the stress, "
        "its unit, and any known activation energy or exponent."
    )


def _whitening(data: LifeData, x: Floats) -> tuple[Floats, Floats]:
    """The middle of the failures, and a basis in which the columns are uncorrelated, with variance 1."""
    middle = np.average(x, axis=0, weights=data.count * ~data.is_suspension)
    return middle, np.linalg.inv(np.linalg.qr(x - x.mean(axis=0), mode="r")) * np.sqrt(len(x))


def _runs_off(data: LifeData, running: Indices, where: Callable[[Mask], str] | None) -> FitError:
    rows = np.isin(np.arange(len(data)), running)
    unfailed = (rows & data.is_suspension).any()
    rows &= data.is_suspension == unfailed
    place = where(rows) if where else "at the other conditions"
    seen = f"No unit failed {place}" if unfailed else f"Every unit {place} had failed by its first check"
    return FitError(
        f"{seen}, and the other rows do not settle the life there: any {'longer' if unfailed else 'shorter'} "
        "one suits the data better, so there is no fit. Leave those rows out, fit fewer terms, or give a "
        "known slope."
    )
