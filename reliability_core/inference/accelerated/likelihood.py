"""The likelihood of lives whose log centre is linear in x, and its surface round the maximum."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.likelihood.binning import MANY_ROWS, condensed
from reliability_core.inference.likelihood.canonical import CanonicalParameter
from reliability_core.inference.likelihood.newton import Line, LineLikelihood
from reliability_core.inference.likelihood.surface import BLOCK, Surface, interval_sum, windows
from reliability_core.inference.likelihood.tangent import TangentModel
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution, Normal
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.numerics.arrays import Floats, Indices, Numbers, ignore_float_errors

# A fit to many more failures than this starts from a fit to so many rows.
_SAMPLE = 4000


def rescaled(data: LifeData, factors: Numbers) -> LifeData:
    """Each row's times multiplied by its factor."""
    names = ("lower", "upper", "truncated_below", "truncated_above")
    columns = {name: getattr(data, name) for name in names}
    return data.replace(**{name: times * factors for name, times in columns.items() if times is not None})


def distinct_rows(table: Floats) -> tuple[Floats, Indices]:
    """In order, and which of them each row is. Many times as quick as `np.unique` along an axis."""
    order = np.lexsort(table.T[::-1]) if table.shape[1] else np.arange(len(table))
    table = table[order]
    is_new = np.append(True, (table[1:] != table[:-1]).any(axis=1))[: len(table)]
    index = np.empty(len(table), dtype=np.intp)
    index[order] = np.cumsum(is_new) - 1
    return table[is_new], index


class StressLikelihood:
    """Every row has a centre of its own, so any number of stress levels costs the same."""

    def __init__(self, data: LifeData, family: type[LocationScale], x: Floats) -> None:
        """`data` is informative, with one row of x for each of its own."""
        self.family, count = family, data.count.astype(float)
        self._failures, self._suspensions = (
            _times(data.lower[rows], x[rows], count[rows]) for rows in (data.is_exact, data.is_suspension)
        )
        spans = np.column_stack([data.lower, data.upper, x, count])[data.is_interval]
        if data.is_truncated:
            spans = np.vstack([spans, np.column_stack([*windows(data), x, -count])])
        distinct, index = distinct_rows(spans[:, :-1])
        self._intervals = np.vstack([distinct.T, np.bincount(index, spans[:, -1])])
        self.rows = sum(part.shape[1] for part in (self._failures, self._suspensions, self._intervals))

    @ignore_float_errors
    def __call__(self, intercept: Floats, slopes: Floats, spread: Floats) -> Floats:
        lines = np.column_stack([intercept, slopes, spread])
        size = max(1, BLOCK // self.rows)
        values = np.concatenate([self._block(lines[i : i + size]) for i in range(0, len(lines), size)])
        return np.where(values < np.inf, values, -np.inf)

    def _block(self, lines: Floats) -> Floats:
        def at(x: Floats) -> Distribution:
            return self.family.from_line(lines[:, :1] + lines[:, 1:-1] @ x, lines[:, -1:])

        total = np.zeros(len(lines))
        if (rows := self._failures).size:
            total += at(rows[1:-1]).log_density(rows[0]) @ rows[-1]
        if (rows := self._suspensions).size:
            total += at(rows[1:-1]).log_reliability(rows[0]) @ rows[-1]
        if (rows := self._intervals).size:
            total += interval_sum(at(rows[2:-1]), rows[0], rows[1], rows[-1])
        return total


def _times(times: Floats, x: Floats, count: Floats) -> Floats:
    """The times, each column of x, and the counts. Equal rows are merged, and a level's many are binned."""
    distinct, index = distinct_rows(np.column_stack([x, times]))
    times, x, count = distinct[:, -1], distinct[:, :-1], np.bincount(index, count).astype(float)
    starts = np.flatnonzero((x[1:] != x[:-1]).any(axis=1)) + 1
    if len(times) >= MANY_ROWS and len(starts) < 100:
        levels = [
            condensed(*each) for each in zip(np.split(times, starts), np.split(count, starts), strict=True)
        ]
        x = np.repeat(x[np.append(0, starts)], [len(nodes) for nodes, _ in levels], axis=0)
        times, count = map(np.concatenate, zip(*levels, strict=True))
    return np.vstack([times, x.T, count])


@dataclass(frozen=True)
class PlaneSurface:
    """A plane's likelihood, in the coordinates that suit one of its figures."""

    plane: "Plane"
    to_plane: Floats
    surface: Surface
    tangent: Callable[[], TangentModel | None]


@dataclass(frozen=True)
class Plane:
    """The best plane, and the likelihood round it.

    With ẑ standardised by that plane and u = (x - middle) @ basis, a candidate has z = b·ẑ - a - c·u.
    A point is (*c, b, a), without b where the spread is known. The log-likelihood is concave in these.
    """

    family: type[LocationScale]
    middle: Floats
    basis: Floats
    centre: float
    rise: Floats
    """The change in the centre for one unit of each u."""
    spread: float
    free_spread: bool
    information: Floats
    log_likelihood: float
    sample: tuple[LifeData, Floats] | None = None
    """The informative rows, and the u of each. The first release's pickles lack it, and so lack r*."""

    @property
    def slopes(self) -> Floats:
        return self.basis @ self.rise

    @cached_property
    def likelihood(self) -> StressLikelihood:
        assert self.sample is not None
        return StressLikelihood(self.sample[0], self.family, self.sample[1])

    @cached_property
    def levels(self) -> tuple[Floats, Indices]:
        """The distinct values of u, and which of them each row of the sample has."""
        assert self.sample is not None
        return distinct_rows(self.sample[1])

    def is_same(self, other: "Plane") -> bool:
        """Whether another plane of the same data is the same model."""
        names = ("middle", "basis", "centre", "rise", "spread", "free_spread")
        same = all(np.array_equal(getattr(self, name), getattr(other, name)) for name in names)
        return same and self.family is other.family

    def centre_at(self, x: Numbers) -> Numbers:
        """The last axis of x runs along its columns."""
        return self.centre + (x - self.middle) @ self.slopes

    def life_surface(self, x: Numbers, offset: float = 0.0) -> PlaneSurface:
        """Of the life at x. The first coordinates are the slopes, on which that life does not depend."""
        return self._surface(self.family, x - self.middle, 1.0, offset)

    def sum_surface(self, weights: Floats, intercept: float = 0.0) -> PlaneSurface:
        """Of weights · slopes, with so much of the intercept. It stands in the place of a normal's centre."""
        return self._surface(Normal, weights - intercept * self.middle, intercept, 0.0)

    @ignore_float_errors
    def _spreads(self, b: Floats) -> Floats:
        return self.spread / np.where(b > 0, b, np.nan) if self.free_spread else np.full(b.shape, self.spread)

    def _lines(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """The centre at u = 0, the rises and the spread."""
        size = len(self.rise)
        spread = self._spreads(points[..., size])
        rises = self.rise + spread[..., None] * points[..., :size]
        return self.centre + spread * points[..., -1], rises, spread

    def _surface(
        self, family: type[LocationScale], by_slope: Floats, by_centre: float, offset: float
    ) -> PlaneSurface:
        """Its last coordinate sets that sum of the slopes and the centre, and b comes before it."""
        size, by_rise = len(self.rise), by_slope @ self.basis
        value = offset + by_centre * self.centre + by_rise @ self.rise
        weights = np.concatenate([by_rise, [0.0] * self.free_spread, [by_centre]])
        replaced = len(weights) - 1 if by_centre else int(np.abs(weights).argmax())
        from_plane = np.eye(len(weights))
        from_plane[replaced] = from_plane[-1]
        length = abs(weights[replaced])
        from_plane[-1] = weights / length
        to_plane = np.linalg.inv(from_plane).astype(float)

        def distribution_at(points: Floats) -> Distribution:
            spread = self._spreads(points[..., size])
            return family.from_line(value + spread * length * points[..., -1], spread)

        surface = Surface(
            np.concatenate([np.zeros(size), [1.0] * self.free_spread, [0.0]]),
            distribution_at,
            lambda points: self.likelihood(*self._lines(points @ to_plane.T)),
            lambda: to_plane.T @ self.information @ to_plane,
        )

        def tangent() -> TangentModel | None:
            if self.sample is None:
                return None
            distinct, levels = self.levels

            def at_levels(points: Floats, level: Indices) -> Distribution:
                centre, rises, spread = self._lines(points @ to_plane.T)
                return self.family.from_line(centre + rises[:, 0] @ distinct[level].T, spread)

            mle, axes = surface.mle, surface.axes
            canonical = CanonicalParameter(self.sample[0], at_levels, mle, axes, levels)
            return TangentModel(mle, axes, surface.log_likelihood_at, canonical, self.likelihood.rows)

        return PlaneSurface(self, to_plane, surface, tangent)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Earlier pickles have one column, held as plain numbers."""
        if "width" in state:
            state["basis"] = np.array([[1 / state.pop("width")]])
            state |= {name: np.array([state[name]]) for name in ("middle", "rise")}
            if sample := state.get("sample"):
                state["sample"] = sample[0], sample[1][:, None]
        vars(self).update(state)


def best_plane(
    data: LifeData,
    family: type[LocationScale],
    x: Floats,
    middle: Floats,
    basis: Floats,
    spread: float | None,
) -> Plane:
    """`data` is informative, and `basis` makes the columns of x about 1 in size, and unlike each other."""
    u = (x - middle) @ basis
    likelihood, line = _maximum(data, family, u, spread)
    value, _, information = likelihood.derivatives(line)
    order = [*range(2, len(information)), *[0] * (spread is None), 1]
    # The fitter's densities are those of ln T.
    stretch = (data.count * data.is_exact) @ np.where(data.is_exact, likelihood.lower[: len(data)], 0.0)
    return Plane(
        family,
        middle,
        basis,
        likelihood.origin + float(line.coefficients[0]),
        line.coefficients[1:],
        line.spread,
        spread is None,
        information[np.ix_(order, order)],
        float(value - stretch - likelihood.origin * (data.count @ data.is_exact)),
        (data, u),
    )


def _maximum(
    data: LifeData, family: type[LocationScale], u: Floats, spread: float | None
) -> tuple[LineLikelihood, Line]:
    # Column by column in memory, which halves the cost of a step on many rows.
    likelihood = LineLikelihood(data, family, design=np.vstack([np.ones(len(u)), u.T]).T)
    if min(len(data), data.failures) > 4 * _SAMPLE:
        rows = np.random.default_rng(0).choice(len(data), _SAMPLE, replace=False)
        with suppress(FitError):  # A sample may have no maximum, or one that is no start for the whole.
            part, rough = _maximum(data.select(rows), family, u[rows], spread)
            rough.coefficients[0] += part.origin - likelihood.origin
            return likelihood, likelihood.maximise(rough, free_spread=spread is None)
    return likelihood, likelihood.maximise(_start(likelihood, data, u, spread), free_spread=spread is None)


def _start(likelihood: LineLikelihood, data: LifeData, u: Floats, spread: float | None) -> Line:
    """Along the failures' own trend, and raised until nothing overflows."""
    rows = ~data.is_suspension & (data.upper > 0)
    rise = np.zeros(u.shape[1])
    if rows.any():
        rise = np.linalg.lstsq(u[rows] - u[rows].mean(axis=0), np.log(data.upper[rows]), rcond=1e-6)[0]
    level = LineLikelihood(rescaled(data, np.exp(np.clip(-u @ rise, -200, 200))), likelihood.family)
    flat = level.start(spread)
    return Line(np.append(flat.coefficients[0] + level.origin - likelihood.origin, rise), flat.spread)
