"""The search for two populations: many fixed starts, and a guard against a component that collapses."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.likelihood.binning import MANY_ROWS
from reliability_core.inference.likelihood.surface import Likelihood, Surface
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution, Exponential, Weibull
from reliability_core.life.distributions.location_scale import WeibullLaw
from reliability_core.numerics.arrays import Floats, Mask, Numbers, ignore_float_errors
from reliability_core.numerics.maximisers import Changes, Function, Maxima, maximise

from .distributions import Shared, WeibullMixture
from .inspections import Inspections
from .populations import Heap, PopulationFit, first_component_chances

# A Weibull component can narrow onto one time and raise the likelihood without limit. So the shapes
# stay within this ratio, and each component must account for this many failures and different times.
MOST_SHAPE_RATIO, FEWEST_FAILURES, FEWEST_TIMES = 60.0, 2.5, 2.2
# A peak that presses on that ratio is followed on if it is this much higher, and rests on this many times.
_CLEAR_GAIN, _MANY_TIMES, _WIDEST_RATIO = 8.0, 5.5, 1e6
# Spans of the failures, in order of time, that are tried as one component.
_WINDOWS = (
    *((0, end) for end in (0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.92)),
    *((start, 1) for start in (0.4, 0.7, 0.88)),
    *((start, start + 0.3) for start in (0.1, 0.35, 0.6)),
    (0.2, 0.8),
)
_GAIN = 1e-6
_MANY_INTERVALS = 200

Line = tuple[float, float]
"""ln scale and 1 / shape."""


@dataclass(frozen=True)
class _Failures:
    """The failed rows, with a log time that stands for each."""

    rows: np.ndarray
    x: Floats
    count: Floats

    @classmethod
    def of(cls, data: LifeData) -> "_Failures":
        rows = np.flatnonzero(~data.is_suspension & (data.count > 0))
        times = data.lower[rows] / 2 + data.upper[rows] / 2
        x = np.log(np.maximum(times, times[times > 0].min(initial=data.longest_time) / 2))
        order = np.argsort(x, kind="stable")
        return cls(rows[order], x[order], data.count[rows[order]].astype(float))

    def line(self, chosen: Mask, unit: float) -> Line:
        """By moments, and no tighter than a tenth of `unit`."""
        mean = np.average(self.x[chosen], weights=self.count[chosen])
        deviation = np.sqrt(np.average((self.x[chosen] - mean) ** 2, weights=self.count[chosen]))
        spread = max(deviation * np.sqrt(6) / np.pi, unit / 10)
        return float(mean + np.euler_gamma * spread), float(spread)


class PeakSearch:
    """A point is the logit of the share, each component's centre, then the spreads: all free of the unit."""

    def __init__(
        self,
        single: Fit,
        family: type[Shared],
        labels: tuple[str, ...],
        most_ratio: float = MOST_SHAPE_RATIO,
        fewest_times: float = FEWEST_TIMES,
    ) -> None:
        self.single, self.family, self.labels = single, family, labels
        self.limit, self.fewest_times = np.log(most_ratio), fewest_times
        self.data = single.data
        self.failures = _Failures.of(self.data)
        self.has_shapes = family.component_family is not Exponential
        assert isinstance(single.distribution, WeibullLaw)
        everything = np.ones(len(self.failures.x), dtype=bool)
        self.origin, spread = self.failures.line(everything, min(single.distribution.spread, 1.0))
        self.unit = spread if self.has_shapes else 1.0

    def point(self, share: float, *lines: Line) -> Floats:
        centres = [(centre - self.origin) / self.unit for centre, _ in lines]
        logs = np.log([spread / self.unit for _, spread in lines])
        if len(lines) == 2:
            gap = np.clip((logs[0] - logs[1]) / self.limit, -0.9, 0.9)
            logs = np.array([logs.mean(), self.limit * np.arctanh(gap)])
        return np.array([special.logit(share), *centres, *(logs if self.has_shapes else ())])

    @ignore_float_errors
    def distribution_at(self, points: Floats) -> Shared:
        size = len(self.family.suffixes)
        logs: list[Numbers] = [np.zeros(points.shape[:-1])] * size
        if self.has_shapes:
            logs = [np.clip(points[..., 1 + size], -30, 30)]
        if self.has_shapes and size == 2:
            half = self.limit * np.tanh(points[..., 4] / self.limit) / 2
            logs = [logs[0] + half, logs[0] - half]
        line = self.family.component_family.from_line
        parts = [
            line(self.origin + self.unit * points[..., 1 + i], self.unit * np.exp(log))
            for i, log in enumerate(logs)
        ]
        return self.family.of(special.expit(np.clip(points[..., 0], -80, 36)), *parts)

    def mixture_starts(self) -> Iterator[Floats]:
        """Each window of failures as one component, and a fit to all the other rows as the second."""
        failures, data = self.failures, self.data
        place = (np.cumsum(failures.count) - failures.count / 2) / failures.count.sum()
        windows = [(place >= start) & (place <= end) for start, end in _WINDOWS]
        windows += [np.arange(len(place)) < 3]
        if data.mode is not None:
            windows += [data.mode[failures.rows] == label for label in self.labels]
        seen = min(self.single.distribution.unreliability(np.exp(failures.x[-1])), 1.0)
        # A start needs no more than a sample of a fleet's rows.
        sample = np.zeros(len(data), dtype=bool)
        sample[np.argsort(data.lower)[:: 1 + len(data) // MANY_ROWS]] = True
        for chosen in {window.tobytes(): window for window in windows}.values():
            if not chosen.any() or chosen.all():
                continue
            others = sample.copy()
            others[failures.rows[chosen]] = False
            rest = failures.line(~chosen, self.unit)
            with suppress(FitError):
                found = fit(data.select(others), self.single.family.name).distribution
                assert isinstance(found, WeibullLaw)
                rest = found.centre, max(found.spread, self.unit / 10)
            share = float(np.clip(seen * failures.count[chosen].sum() / failures.count.sum(), 1e-12, 0.98))
            yield self.point(share, failures.line(chosen, self.unit), rest)
            if self.labels:
                yield self.point(1 - share, rest, failures.line(chosen, self.unit))

    def run(self, starts: Floats) -> PopulationFit:
        if not len(starts):
            return self._one_population(collapsed=False)
        maxima = self._climb(starts)
        found = self._best_of(maxima)
        if self.family is WeibullMixture and (found is None or found.collapsed):
            found = self._with_narrow_peaks(maxima, found)
        if found is None:
            raise FitError(
                "There is no mixture with one population for each failure mode: one of them has too few "
                "different failure times, or the likelihood has no maximum. Fit the modes as competing."
            )
        return found

    def _climb(self, starts: Floats) -> Maxima:
        searched, changes = self._in_closed_form() or (self._rough, None)
        return maximise(searched, starts, tolerance=1e-7, most_steps=70, changes=changes)

    def _best_of(self, maxima: Maxima) -> PopulationFit | None:
        """None where the labels name two populations, and no peak is admissible."""
        exact = self._function(binning=False)
        order = np.argsort(-maxima.log_likelihood)
        floor = -np.inf if self.labels else self.single.log_likelihood + _GAIN
        order = order[maxima.log_likelihood[order] > floor]
        order = order[np.diff(maxima.log_likelihood[order], prepend=np.inf) < -1e-9]
        admissible = [index for index in order if self._is_admissible(maxima.points[index])]
        for index in admissible:
            best = maximise(exact, maxima.points[[index]], axes=maxima.axes[[index]], most_steps=40)
            if best.converged[0] and best.log_likelihood[0] > floor and self._is_admissible(best.points[0]):
                return self._result(best, maxima.points[admissible], collapsed=order[0] != index)
            if best.log_likelihood[0] <= floor and self.family is not WeibullMixture:
                break  # The rest are lower still, and none is narrow enough for bins to have hidden it.
        if self.labels:
            return None
        return self._one_population(
            collapsed=len(order) > 0 and maxima.log_likelihood[order[0]] > floor + 0.01
        )

    def _with_narrow_peaks(self, maxima: Maxima, found: PopulationFit | None) -> PopulationFit | None:
        """A refused peak that is clearly higher is a narrow population, or else a heap to be told of."""
        clear = found.log_likelihood + _CLEAR_GAIN if found else -np.inf
        order = np.argsort(-maxima.log_likelihood)
        peaks = maxima.points[order[maxima.log_likelihood[order] > clear]]
        if not len(peaks):
            return found
        wider = PeakSearch(self.single, self.family, self.labels, _WIDEST_RATIO, _MANY_TIMES)
        starts = [
            wider.point(special.expit(logit), (first, np.exp(log_first)), (second, np.exp(log_second)))
            for logit, first, log_first, second, log_second in self._lines_at(peaks[:3])
        ]
        narrow = wider._best_of(wider._climb(np.array(starts)))
        if narrow and narrow.log_likelihood > clear:
            return narrow
        return found and replace(found, heap=self._heap(peaks[0]))

    def _heap(self, point: Floats) -> Heap | None:
        narrow = int(point[4] > 0)
        failures = float(self.failures.count @ self._chances(point)[narrow])
        time = float(self.distribution_at(point).components[narrow].median)
        # The fitted median is a little off the time that the sheet has.
        recorded = self.data.upper[~self.data.is_suspension]
        nearest = float(recorded[np.abs(recorded - time).argmin()])
        time = nearest if abs(nearest / time - 1) < 0.02 else time
        return Heap(time, round(failures)) if failures >= _MANY_TIMES else None

    @cached_property
    def _rough(self) -> Function:
        return self._function(binning=True)

    def _function(self, *, binning: bool) -> Function:
        """A failure of known origin counts that component's term alone, times its share."""
        data, part_family = self.data, self.family.component_family
        known = [(data.mode == label) & ~data.is_suspension for label in self.labels]
        unknown = ~np.any(known, axis=0) if known else np.ones(len(data), dtype=bool)
        terms = []
        for index, rows in [(None, unknown), *enumerate(known)]:
            if (rows & (data.count > 0) & ~(data.is_suspension & (data.lower == 0))).any():
                is_smooth = index is not None or self.family is not WeibullMixture
                likelihood = Likelihood(data.select(rows), part_family, is_smooth=is_smooth)
                terms.append((index, likelihood.binned() if binning else likelihood, data.count[rows].sum()))

        return partial(self._sum_of, terms)

    def _in_closed_form(self) -> tuple[Function, Changes] | None:
        """For the search, where many intervals would make it slow."""
        if self.family is not WeibullMixture or self.labels or self.data.is_interval.sum() < _MANY_INTERVALS:
            return None
        others, wide = Likelihood(self.data, Weibull, is_smooth=False).binned().split_wide()
        inspections, rest = (
            Inspections(*wide, self._lines_at),
            partial(others.at_points, self.distribution_at),
        )

        def changes(centres: Floats, points: Floats) -> Floats:
            near = rest(points.reshape(-1, points.shape[-1])).reshape(points.shape[:-1])
            return inspections.changes(centres, points) + near - rest(centres)[:, None]

        return lambda points: inspections(points) + rest(points), changes

    def _lines_at(self, points: Floats) -> Floats:
        parts = [part for part in self.distribution_at(points).components if isinstance(part, WeibullLaw)]
        lines = [value for part in parts for value in (part.centre, np.log(part.spread))]
        return np.stack([np.clip(points[..., 0], -80, 36), *lines], axis=-1)

    def _sum_of(self, terms: list[tuple[int | None, Likelihood, int]], points: Floats) -> Floats:
        total = np.zeros(len(points))
        for index, likelihood, units in terms:
            if index is None:
                total += likelihood.at_points(self.distribution_at, points)
            else:
                total += likelihood.at_points(partial(self._part_at, index), points)
                total += units * special.log_expit(-points[:, 0] if index else points[:, 0])
        return total

    def _part_at(self, index: int, points: Floats) -> Distribution:
        return self.distribution_at(points).components[index]

    @ignore_float_errors
    def _is_admissible(self, point: Floats) -> bool:
        if self.family is not WeibullMixture:
            return True
        if abs(point[4]) > 2 * self.limit:
            return False
        same_time = np.unique(self.failures.x, return_inverse=True)[1]
        for chances in self._chances(point):
            # A time counts once at most, so that many ties cannot pass for a population.
            at_each = np.bincount(same_time, self.failures.count * chances)
            if not (at_each.sum() >= FEWEST_FAILURES and np.minimum(at_each, 1).sum() >= self.fewest_times):
                return False
        return True

    def _chances(self, point: Floats) -> list[Floats]:
        """For each component, the chance that each failed row is of it."""
        first = first_component_chances(self.distribution_at(point), self.data)[self.failures.rows]
        if self.labels and self.data.mode is not None:
            modes = self.data.mode[self.failures.rows]
            first = np.where(modes == "", first, modes == self.labels[0])
        return [first, 1 - first]

    def _result(self, best: Maxima, others: Floats, *, collapsed: bool) -> PopulationFit:
        mle, axes, highest, labels = best.points[0], best.axes[0], float(best.log_likelihood[0]), self.labels
        turn = np.eye(len(mle))
        if len(self.family.suffixes) == 2:
            swap = self._swap(len(mle))
            if not labels:
                others = np.where((others[:, 1] > others[:, 2])[:, None], others @ swap, others)
            if mle[1] > mle[2]:
                mle, axes, labels = mle @ swap, axes @ swap, labels[::-1]
                if labels:
                    turn, others = swap, others @ swap
        # Partial functions, unlike lambdas, can be pickled with the fit.
        offset = highest - _turned(self._rough, turn, 0.0, mle[None])[0]
        function = partial(_turned, self._rough, turn, offset)
        surface = Surface(mle, self.distribution_at, function, partial(_information, axes))
        found = surface.distribution
        assert isinstance(found, Shared)
        return PopulationFit(self.data, self.single, found, highest, surface, others, bool(collapsed), labels)

    @staticmethod
    def _swap(size: int) -> Floats:
        """Turns a point into the same mixture with its components in the other order."""
        return (np.eye(5)[[0, 2, 1, 3, 4]] * [-1, 1, 1, 1, -1])[:size, :size]

    def _one_population(self, *, collapsed: bool) -> PopulationFit:
        size = len(self.family.suffixes)
        same = self.family.of(1 / size, *[self.single.distribution] * size)
        return PopulationFit(
            self.data, self.single, same, self.single.log_likelihood, collapsed=bool(collapsed)
        )


def _turned(function: Function, turn: Floats, offset: float, points: Floats) -> Floats:
    return function(points @ turn) + offset


def _information(axes: Floats) -> Floats:
    return np.linalg.inv(axes) @ np.linalg.inv(axes).T
