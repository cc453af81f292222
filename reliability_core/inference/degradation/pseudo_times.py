"""Each specimen's line is carried to the threshold, and those times are fitted as lives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.inference.accelerated.model import AcceleratedFit, fit_accelerated
from reliability_core.inference.accelerated.relations import Relation
from reliability_core.inference.bounds.choice import BoundMethods
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.model import LikelihoodModel
from reliability_core.inference.fitting.result import Fit
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.distributions import Distribution
from reliability_core.life.estimate import Estimate, Sides, one_sided_levels
from reliability_core.life.model import refuse_interval
from reliability_core.life.readings import Readings
from reliability_core.numerics.arrays import Floats, Mask, ignore_float_errors

from .lines import ROUNDING, Lines, ends_of, fit_lines, observed_crossings, stress_of_each
from .model import DegradationFit
from .paths import Criterion

ONE_READING = "has too few readings for a line"
PAST_AT_START = "is past the threshold from the start"
# A time this many times the last reading's is no time at all: the line is level.
_NEVER = 1e100


@dataclass(frozen=True, eq=False)
class PseudoTimes:
    """An entry for each specimen, in the order of `Readings.names`."""

    lines: Lines
    time: Floats
    """When its line reaches the threshold. NaN for one that is suspended or left out."""
    last: Floats
    """The time of its last reading."""
    is_past_at_start: Mask
    stress: Floats | None

    @property
    def is_timed(self) -> Mask:
        return ~np.isnan(self.time)

    @property
    def is_used(self) -> Mask:
        return self.lines.has_line & ~self.is_past_at_start

    @property
    def is_suspended(self) -> Mask:
        return self.is_used & ~self.is_timed

    @cached_property
    def lives(self) -> LifeData:
        readings, used = self.lines.readings, self.is_used
        return LifeData(
            np.where(self.is_timed, self.time, self.last)[used],
            self.time[used],
            stress=None if self.stress is None else self.stress[used],
            unit=readings.unit,
            stress_unit=readings.stress_unit,
            columns={"Specimen": readings.names[used]},
        )


@ignore_float_errors
def pseudo_times(readings: Readings, criterion: Criterion) -> PseudoTimes:
    lines, (first, last) = fit_lines(readings, criterion.path), ends_of(readings)
    time = criterion.path.time((criterion.level - lines.start) / lines.rate)
    approaches = (criterion.sign * lines.rate > 0) & (time < _NEVER * readings.time[last])
    # One that is past at a later first reading has a time all the same, if its line starts short.
    began_past = criterion.is_past(readings.reading[first]) & ((readings.time[first] == 0) | ~approaches)
    line_past = np.where(
        approaches, time == 0, criterion.is_past(lines.reading_at(np.arange(len(last)), readings.time[last]))
    )
    is_past = lines.has_line & (began_past | line_past)
    time = np.where(approaches & ~is_past, time, np.nan)
    return PseudoTimes(lines, time, readings.time[last], is_past, stress_of_each(readings))


@ignore_float_errors
def own_times(each: PseudoTimes, criterion: Criterion, confidence: float, sides: Sides) -> Estimate | None:
    """Each specimen's time, with Fieller's bounds from the scatter about all the lines.

    A bound is where that of the line itself reaches the threshold. None where no reading is to spare.
    """
    lines = each.lines
    if not lines.freedom:
        return None
    rate = criterion.sign * lines.rate
    to_go = criterion.sign * (criterion.level - lines.start) - rate * lines.centre
    found = {}
    for side, level in one_sided_levels(confidence, sides).items():
        score = special.stdtrit(lines.freedom, level) * (1 if side == "upper" else -1)
        margin = score**2 * lines.residual_sum_of_squares / lines.freedom
        lead = rate**2 - margin / lines.spread
        root = np.sqrt(margin * (to_go**2 / lines.spread + lead / lines.count))
        time = criterion.path.time(lines.centre + (rate * to_go + np.sign(score) * root) / lead)
        # Where the rate could be 0 the line may never arrive, and only one well short has an earliest time.
        is_short = (score < 0) & (to_go > np.sqrt(margin / lines.count))
        time = np.where((lead > 0) | is_short, time, np.inf if score > 0 else 0.0)
        found[side] = np.where(each.is_timed, time, np.nan)
    return Estimate(each.time, found.get("lower"), found.get("upper"), confidence, sides, "exact")


@dataclass(frozen=True, eq=False, repr=False)
class PseudoTimesFit(DegradationFit, LikelihoodModel):
    """Its bounds take each specimen's time as known."""

    method = "pseudo_times"

    specimens: PseudoTimes
    life_fit: Fit | AcceleratedFit

    @property
    def lives(self) -> LifeData:
        """The pseudo-failure times and the suspensions."""
        return self.specimens.lives

    @property
    def left_out(self) -> dict[str, str]:
        """Each specimen that has no life here, and why."""
        each, names = self.specimens, self.readings.names
        return {
            names[i]: PAST_AT_START if each.is_past_at_start[i] else ONE_READING
            for i in np.flatnonzero(~each.is_used)
        }

    @property
    def noise_share(self) -> float | None:
        """None where stresses differ, since their slopes do not belong together."""
        return None if self.relation else self.specimens.lines.noise_share

    @cached_property
    def crossings(self) -> Floats:
        """For each specimen, when its readings were seen to cross; NaN if they were not."""
        return observed_crossings(self.readings, self.criterion)

    @property
    def parameters(self) -> dict[str, float]:
        return self.life_fit.parameters if self.needs_stress else self.distribution.parameters

    @property
    def log_likelihood(self) -> float:
        """Of the pseudo-failure times, so it cannot rank paths."""
        return self.life_fit.log_likelihood

    @property
    def family(self) -> type[Distribution]:
        return self.life_fit.family

    @property
    def distribution(self) -> Distribution:
        return self._life.distribution

    @property
    def bound_methods(self) -> BoundMethods:
        return self._life.bound_methods

    def along(self, other: LikelihoodModel) -> Callable[[Floats], Distribution] | None:
        return self._life.along(other._life) if isinstance(other, PseudoTimesFit) else None

    def draw(self, size: int, generator: np.random.Generator) -> Distribution:
        return self._life.draw(size, generator)

    def parameter(
        self,
        name: str,
        *,
        confidence: float = 0.9,
        sides: Sides = "two",
        bounds: str = "auto",
        interval: str | None = None,
    ) -> Estimate:
        refuse_interval(interval)
        of_all = self.needs_stress or (self.relation is not None and name == self.relation.slope_name)
        owner = self.life_fit if of_all else self._life
        return owner.parameter(name, confidence=confidence, sides=sides, bounds=bounds)

    @cached_property
    def _life(self) -> LikelihoodModel:
        if isinstance(self.life_fit, Fit):
            return self.life_fit
        life = self.life_fit.at(self._at, unit=self.readings.stress_unit)
        assert isinstance(life, LikelihoodModel)
        return life


def fit_pseudo_times(
    readings: Readings, criterion: Criterion, distribution: str, relation: Relation | None
) -> PseudoTimesFit:
    each = pseudo_times(readings, criterion)
    _require_times(each, criterion, least=1 if distribution == "exponential" else 2)
    try:
        life_fit = (
            fit_accelerated(each.lives, distribution, relation=relation.name)
            if relation
            else fit(each.lives, distribution)
        )
    except FitError as error:
        raise FitError(f"The pseudo-failure times have no fit. {error}") from None
    return PseudoTimesFit(readings, criterion, each, life_fit, relation=relation)


def _require_times(each: PseudoTimes, criterion: Criterion, least: int) -> None:
    times, threshold = each.time[each.is_timed], formatting.typed(criterion.threshold)
    if not each.lines.has_line.any():
        after = " after time 0" * criterion.path.logs_time
        raise FitError(f"No specimen has readings at two different times{after}, so none has a path.")
    if each.is_past_at_start.sum() > each.is_used.sum():
        raise FitError(
            f"{each.is_past_at_start.sum():,} of the {each.lines.has_line.sum():,} paths are "
            f"{'above' if criterion.sign > 0 else 'below'} the threshold of {threshold} from the start. "
            "Check the threshold and the direction."
        )
    if not len(times):
        raise FitError(criterion.no_approach("No specimen's readings"))
    if least > 1 and np.ptp(times) <= ROUNDING * times.max():
        when = formatting.with_unit(times[0], each.lines.readings.unit)
        only = (
            "Only one specimen's path reaches" if len(times) == 1 else "Every path that approaches it reaches"
        )
        raise FitError(
            f"{only} the threshold of {threshold}, at {when}. That cannot show how lives scatter: "
            "it takes two or more specimens that differ."
        )
