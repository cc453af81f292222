"""What several parts of the page say in the same way."""

from collections.abc import Sequence

from reliability_core.life import formatting
from reliability_core.life.readings import Readings
from reliability_core.project import Study
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.degradation import stress_words, threshold_is_guessed, threshold_words

_MOST_NAMED = 5


def totals(readings: Readings) -> str:
    """ "255 readings of 15 specimens", or "128 specimens, each read once"."""
    specimens = formatting.counted(readings.specimens, "specimen")
    if readings.specimens == len(readings):
        return f"{specimens}, each read once"
    return f"{formatting.counted(len(readings), 'reading')} of {specimens}"


def titled(name: str, unit: str | None) -> str:
    return f"{name} ({unit})" if unit else name


def reading_title(readings: Readings) -> str:
    return titled(formatting.sentence_case(readings.quantity or "Reading"), readings.reading_unit)


def time_title(readings: Readings) -> str:
    return titled("Time", readings.unit or formatting.UNKNOWN_UNIT)


def named(names: Sequence[str]) -> str:
    """ "“A”, “B” and 12 more"."""
    shown = [f"“{name}”" for name in names]
    if len(shown) > _MOST_NAMED + 1:
        shown[_MOST_NAMED:] = [f"{len(shown) - _MOST_NAMED:,} more"]
    return formatting.listed(shown)


def b_name(study: Study) -> str:
    return formatting.b_name(study.get(PERCENT))


def at_condition(study: Study, sentence: str) -> str:
    """With the stress before it, and a threshold that is only a guess, since it may be quoted alone."""
    parts = [stress_words(study), threshold_words(study) * threshold_is_guessed(study)]
    where = " and ".join(filter(None, parts))
    return f"At {where}, {sentence[0].lower()}{sentence[1:]}" if where else sentence


def life_words(time: float, unit: str) -> str:
    return "never reached" if time == float("inf") else formatting.with_unit(time, unit)


def span_words(lives: Sequence[float], unit: str) -> str:
    """ "3,640 to 4,600 hours"."""
    low, high = min(lives), max(lives)
    if high == float("inf"):
        return "never" if low == high else f"{formatting.with_unit(low, unit)} to never"
    ends = dict.fromkeys(map(formatting.number, (low, high)))
    return f"{' to '.join(ends)} {unit}"
