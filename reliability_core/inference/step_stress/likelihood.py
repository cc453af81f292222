"""The likelihood of a step-stress test, and its maximum.

A point is (ln steepness, shift, bend), without the first where the spread is known. The bend sets the slope.
The other two are measured from the log exposures under that slope, so they stay near 0 however it moves.
"""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.inference.likelihood.binning import thinned
from reliability_core.inference.likelihood.profile import Profile
from reliability_core.inference.likelihood.surface import BLOCK, windows
from reliability_core.life.distributions import Normal
from reliability_core.life.distributions.location_scale import LocationScale
from reliability_core.numerics.arrays import Floats, Indices, ignore_float_errors, log_difference
from reliability_core.numerics.maximisers import Maxima, maximise

from .exposure import Places, SteppedLives

# Across the stresses tested, ln life changes by sinh(bend). At the ends that is over 2,000: as good as ∞.
BENDS = np.linspace(-8.5, 8.5, 69)
# Below this spread the differences between log exposures are lost in rounding.
_TIGHTEST = 1e-7
# A maximum must stand this far above both ends of the profile.
_CLEARLY = 1e-3


class NoMaximumError(FitError):
    """The slope has no estimate."""


@dataclass(frozen=True)
class Lines:
    """Candidates: the centre of ln T at the middle x, the slope and the spread."""

    centre: Floats
    slope: Floats
    spread: Floats


class ExposureLikelihood:
    """Call it with points (n, k). `lives` are informative, and met two or more stresses."""

    def __init__(self, lives: SteppedLives, family: type[LocationScale], spread: float | None) -> None:
        self.lives, self.family, self.known_spread = lives, family, spread
        data, steps, count = lives.data, lives.steps, lives.data.count.astype(float)
        self.middle, self.width = float(steps.x.max() + steps.x.min()) / 2, float(np.ptp(steps.x))
        table = np.array([lives.profile, data.lower, data.upper, count])
        if data.is_truncated:
            # Dividing by a window's probability is an interval with a negative count.
            table = np.hstack([table, [lives.profile, *windows(data), -count]])
        distinct, index = np.unique(table[:3], axis=1, return_inverse=True)
        profile, lower, upper = distinct[0].astype(np.intp), *distinct[1:]
        weights, exact = np.bincount(index.ravel(), table[3]), lower == upper
        spans = ~exact & (weights != 0)
        self._failures = steps.places(profile[exact], lower[exact]), weights[exact]
        starts, ends = (steps.places(profile[spans], times[spans]) for times in (lower, upper))
        self._spans = starts, ends, weights[spans]
        self.rows = len(weights)
        few = sample_of(lives, 10)
        self._typical = few.last_seen, few.data.count / few.data.units

    @property
    def size(self) -> int:
        return 3 if self.known_spread is None else 2

    @ignore_float_errors
    def lines(self, points: Floats) -> Lines:
        """Points of shape (..., k) to figures of shape (...)."""
        flat, (places, shares) = points.reshape(-1, self.size), self._typical
        slope = np.sinh(flat[:, -1]) / self.width
        logs = self.lives.steps.log_exposure(places, slope, self.middle)
        # Only the exponential takes a failure at time 0.
        logs, shares = logs[:, places.log_held > -np.inf], shares[places.log_held > -np.inf]
        if self.known_spread is None:
            level = logs @ shares
            spread = np.sqrt(np.square(logs - level[:, None]) @ shares + 1e-6) * np.exp(-flat[:, 0])
        else:
            spread = np.full(len(flat), self.known_spread)
            level = spread * special.logsumexp(logs / self.known_spread, axis=1, b=shares)
        figures = level + spread * flat[:, -2], slope, spread
        return Lines(*(each.reshape(points.shape[:-1]) for each in figures))

    def life_at(self, x: float, points: Floats) -> LocationScale:
        lines = self.lines(points)
        return self.family.from_line(lines.centre + lines.slope * (x - self.middle), lines.spread)

    def slope_at(self, points: Floats) -> LocationScale:
        """The slope stands in the place of a distribution's centre."""
        return Normal.from_line(np.sinh(points[..., -1]) / self.width, np.ones(points.shape[:-1]))

    @ignore_float_errors
    def __call__(self, points: Floats) -> Floats:
        size = max(1, BLOCK // max(self.rows, self.lives.steps.x.size))
        blocks = [self._block(self.lines(points[i : i + size])) for i in range(0, len(points), size)]
        values = np.concatenate([np.zeros(0), *blocks])
        return np.where(values < np.inf, values, -np.inf)

    @ignore_float_errors
    def log_probability(self, lines: Lines, starts: Places, ends: Places) -> Floats:
        """Of failing between the two, with a row for each candidate."""
        standard = self.family.standard
        low, high = (self._standardised(lines, places)[0] for places in (starts, ends))
        reached, failed = standard.log_reliability(low), standard.log_unreliability(high)
        between = np.where(
            reached < failed,
            log_difference(reached, standard.log_reliability(high)),
            log_difference(failed, standard.log_unreliability(low)),
        )
        return np.where(high == np.inf, reached, between)

    def _standardised(self, lines: Lines, places: Places) -> tuple[Floats, Floats]:
        """z, and the log exposure that it is made from."""
        logs = self.lives.steps.log_exposure(places, lines.slope, self.middle)
        # To the exponential, any negligible time is the same as a failure at time 0.
        logs = np.where(places.log_held == -np.inf, lines.centre[:, None] - 700 * lines.spread[:, None], logs)
        return (logs - lines.centre[:, None]) / lines.spread[:, None], logs

    def _block(self, lines: Lines) -> Floats:
        places, count = self._failures
        z, logs = self._standardised(lines, places)
        log_rates = lines.slope[:, None] * (self.middle - self.lives.steps.x_at(places))
        total = (self.family.standard.log_density(z) - logs + log_rates) @ count
        total -= np.log(lines.spread) * count.sum()
        starts, ends, count = self._spans
        if len(count):
            terms = self.log_probability(lines, starts, ends)
            total += np.where((terms[:, count < 0] < -1e6).any(axis=1), -np.inf, terms @ count)
        return np.where(lines.spread > _TIGHTEST, total, -np.inf)

    @cached_property
    def scan(self) -> Profile:
        """The best fit at each slope. Given the slope it is an ordinary fit, but the whole is not concave."""
        return Profile(self, partial(self.life_at, self.middle), self.size, BENDS)


def sample_of(lives: SteppedLives, blocks: int) -> SteppedLives:
    """A few rows that stand for all, in each profile and of each kind."""
    data = lives.data
    kinds = 3 * lives.profile + data.is_exact + 2 * data.is_suspension
    rows: list[Indices] = []
    counts: list[Floats] = []
    for kind in np.unique(kinds):
        own = np.flatnonzero(kinds == kind)
        own = own[np.argsort(data.lower[own])]
        kept, count = thinned(data.count[own].astype(float), blocks)
        rows.append(own[kept])
        counts.append(count)
    few = lives.select(np.concatenate(rows))
    return SteppedLives(few.data.replace(count=np.concatenate(counts)), few.profile, few.steps)


def best_point(likelihood: ExposureLikelihood) -> Maxima:
    """The highest maximum, which must exceed both ends of the scan."""
    searched = likelihood
    if likelihood.rows > 1000:
        few = sample_of(likelihood.lives, 200)
        searched = ExposureLikelihood(few, likelihood.family, likelihood.known_spread)
    scan = searched.scan
    heights = scan.maxima.log_likelihood
    found = maximise(searched, np.vstack([scan.maxima.points[[heights.argmax()]], scan.local_maxima()]))
    row = [int(found.log_likelihood.argmax())]
    best = maximise(likelihood, found.points[row], axes=found.axes[row])
    has_spread = likelihood.lines(best.points).spread[0] > 100 * _TIGHTEST
    stands_out = found.log_likelihood.max() > heights[[0, -1]].max() + _CLEARLY
    if not (best.converged[0] and has_spread and stands_out):
        raise NoMaximumError("the likelihood is level or keeps rising as a parameter runs to 0 or infinity")
    return best
