"""When each specimen reaches the threshold: at what age and, where the readings are dated, on what day."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from reliability_core.inference.degradation import DegradationFit
from reliability_core.inference.degradation.lines import ends_of
from reliability_core.inference.degradation.pseudo_times import PseudoTimes, own_times, pseudo_times
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.life.readings import Readings
from reliability_core.numerics.arrays import Floats
from reliability_core.project import Study
from reliability_core.views import wording

from .phrases import named

_DAYS_IN = {"hours": 1 / 24, "days": 1.0, "weeks": 7.0, "months": 365.25 / 12, "years": 365.25}
_EPOCH = date(1970, 1, 1)
_LAST_YEAR = 2500
# Further than this many days from the last reading, a day of the month would be false precision.
_NEAR = 180


@dataclass(frozen=True, eq=False)
class Arrivals:
    """An entry for each specimen, in the order of `Readings.names`."""

    each: PseudoTimes
    bounded: Estimate | None
    began: Floats | None
    """The day, counted from 1970, on which its age was 0. None unless ages are from the calendar."""

    def days(self, ages: Floats) -> Floats:
        assert self.began is not None
        return self.began + ages * _DAYS_IN[self.each.lines.readings.unit or ""]

    @property
    def order(self) -> Floats:
        """By the calendar where there is one, since the youngest at the threshold need not be the first."""
        return self.each.time if self.began is None else self.days(self.each.time)


def arrivals(study: Study, model: DegradationFit) -> Arrivals:
    each = pseudo_times(model.readings, model.criterion)
    bounded = own_times(each, model.criterion, study.confidence, study.sides)
    return Arrivals(each, bounded, _began(model.readings))


def _began(readings: Readings) -> Floats | None:
    """From a column of dates that keeps exact step with the ages, which running hours do not."""
    if readings.unit not in _DAYS_IN:
        return None
    for values in readings.columns.values():
        if values.dtype.kind == "M":
            days = (values - np.datetime64(_EPOCH)) / np.timedelta64(1, "D")
            began = days - readings.time * _DAYS_IN[readings.unit]
            own: Floats = began[ends_of(readings)[0]]
            if (np.abs(began - own[readings.specimen_index]) < 1e-3).all():
                return own
    return None


def day_words(day: float, form: str = "%Y-%m-%d") -> str:
    if np.isnan(day):
        return ""
    if day >= (date(_LAST_YEAR + 1, 1, 1) - _EPOCH).days:
        return "never" if day == np.inf else f"after {_LAST_YEAR}"
    return f"{_EPOCH + timedelta(days=day + 1e-6):{form}}".lstrip("0")


def in_service_words(study: Study, model: DegradationFit) -> str:
    """Which is first, and when. Empty unless the readings are dated, as those of units in service are."""
    readings = model.readings
    if not readings.has_paths or model.relation or (found := arrivals(study, model)).began is None:
        return ""
    # A line can put in the future what has been measured already.
    if len(past := np.unique(readings.specimen_index[model.criterion.is_past(readings.reading)])):
        verb = "has" if len(past) == 1 else "have"
        return f"{named(readings.names[past].tolist())} {verb} already been read at or past the threshold."
    told = first_words(found, study.unit)
    if told and found.bounded and found.bounded.lower is not None:
        earliest = int(np.nanargmin(found.days(found.bounded.lower)))
        if earliest != np.nanargmin(found.order):
            told += f" “{readings.names[earliest]}” is less certain, and could be sooner."
    return told


def first_words(found: Arrivals, unit: str) -> str:
    """Empty where no path heads for the threshold."""
    each, bounded = found.each, found.bounded
    if not each.is_timed.any():
        return ""
    first = int(np.nanargmin(found.order))
    who = "Of those that began sound, the" if each.is_past_at_start.any() else "The"
    who += f" first to reach the threshold is “{each.lines.readings.names[first]}”"
    ages = [each.time, *((None, None) if bounded is None else (bounded.lower, bounded.upper))]
    if found.began is None:
        value, lower, upper = (None if age is None else float(age[first]) for age in ages)
        if bounded is None:
            return f"{who}, at {formatting.with_unit(value, unit)}."
        own = Estimate(value, lower, upper, bounded.confidence, bounded.sides, bounded.method)
        return f"{who}, at {wording.with_bounds(own, unit)}."
    is_near = abs(found.order[first] - found.days(each.last)[first]) < _NEAR
    form = "%d %B %Y" if is_near else "%B %Y"
    when, *ends = (day_words(found.days(age)[first], form) for age in ages if age is not None)
    told = f"{who}, {'' if when.startswith('after') else 'on ' if is_near else 'in '}{when}"
    if bounded is None:
        return f"{told}."
    kind = "interval" if bounded.sides == "two" else f"{bounded.sides} bound"
    return f"{told} ({formatting.level(bounded.confidence)} {kind}: {' to '.join(ends)})."
