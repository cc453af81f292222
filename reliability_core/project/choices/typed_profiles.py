"""Steps of stress as they are typed: one to a line, such as "2 kV for 250 hours" or "3 from 250"."""

import math
import re
from dataclasses import dataclass, field

from reliability_core.errors import DataError
from reliability_core.inference.accelerated.relations import temperature_unit
from reliability_core.life import formatting
from reliability_core.life.step_stress import Profile
from reliability_core.project.choice_kinds import typed_number
from reliability_core.reading.cells.measures import measure

EVERY_UNIT = "All units"
"""The name of a profile that is typed under no heading."""

_NUMBER = r"[-+−]?(?:\d+(?:[.,]\d+)*|\.\d+)(?:e[-+]?\d+)?"
_UNIT = r"(?!(?:for|from)\b)[^\s\d,;.+−-][^\s,;]*"
_STEP = re.compile(
    rf"(?P<stress>{_NUMBER})\s*(?P<stress_unit>{_UNIT}(?: [CF]\b)?)?"
    rf"(?:(?:\s+(?P<word>for|from)\s+|\s*;\s*|,?\s+)(?P<time>{_NUMBER})\s*(?P<unit>{_UNIT})?)?",
    re.IGNORECASE,
)
_LONGEST_LINE = 200
MOST_STEPS = 200


@dataclass
class TypedProfiles:
    steps: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    ends: dict[str, float] = field(default_factory=dict)
    """Infinite where the last step has no hold."""
    stress_unit: str | None = None

    def times(self, by: float) -> dict[str, Profile]:
        return {name: tuple((by * t, stress) for t, stress in steps) for name, steps in self.steps.items()}


def read_profiles(text: str, unit: str | None) -> TypedProfiles:
    """A line that ends in a colon names the group whose steps follow. Times come back in `unit`."""
    typed, name = TypedProfiles(), EVERY_UNIT
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        try:
            if line.endswith(":"):
                name = _begin(typed, line[:-1].strip())
            elif line:
                _add_step(typed, name, line, unit)
        except DataError as error:
            raise DataError(f"Line {number} of the steps, “{line[:40]}”: {error}") from None
    if (total := sum(map(len, typed.steps.values()))) > MOST_STEPS:
        raise DataError(
            f"There are {total:,} typed steps, and the limit is {MOST_STEPS}. Join some together."
        )
    if empty := [name for name, steps in typed.steps.items() if not steps]:
        raise DataError(f"Type the steps of “{empty[0]}” under its name, one to a line.")
    return typed


def _begin(typed: TypedProfiles, name: str) -> str:
    if name in typed.steps:
        raise DataError("this group has steps already.")
    if EVERY_UNIT in typed.steps:
        raise DataError("the steps above it need their group's name too.")
    typed.steps[name] = []
    return name


def _add_step(typed: TypedProfiles, name: str, line: str, unit: str | None) -> None:
    found = _STEP.fullmatch(line) if len(line) < _LONGEST_LINE else None
    if found is None:
        raise DataError("write a stress and how long it was held, such as “2 kV for 250”.")
    steps, stress = typed.steps.setdefault(name, []), _number(found["stress"])
    _note_unit(typed, found["stress_unit"])
    start = typed.ends.get(name, 0.0)
    time = _number(found["time"]) * _factor(found["unit"], unit) if found["time"] else math.inf
    if (found["word"] or "").lower() == "from":
        _check_start(time, start, steps)
        start, time = time, math.inf
    elif start == math.inf:
        raise DataError("the step before it has no hold, so say when this one starts: “3 kV from 250”.")
    elif time <= 0 or (not steps and not stress and not (found["word"] or found["stress_unit"])):
        raise DataError("give the stress, then a hold above 0. For start times, write “2 kV from 0”.")
    steps.append((start, stress))
    # Rounded, so that a failure at 0.3 is at the end of holds of 0.1 and 0.2, and not beside it.
    typed.ends[name] = float(f"{start + time:.12g}")


def _check_start(time: float, held_until: float, steps: list[tuple[float, float]]) -> None:
    if held_until < math.inf and not math.isclose(time, held_until):
        raise DataError(f"this step must start at {formatting.typed(held_until)}.")
    if steps and time <= steps[-1][0]:
        raise DataError("it must start after the step before it.")


def _number(text: str) -> float:
    try:
        if math.isfinite(value := typed_number(text)):
            return value
    except ValueError:
        pass
    raise DataError(f"“{text}” is not a number.")


def _note_unit(typed: TypedProfiles, unit: str | None) -> None:
    unit = temperature_unit(unit) or unit
    if unit and typed.stress_unit not in (None, unit):
        raise DataError(f"the steps above are in {typed.stress_unit}. Give every stress in one unit.")
    typed.stress_unit = typed.stress_unit or unit


def _factor(typed_unit: str | None, unit: str | None) -> float:
    if typed_unit is None:
        return 1.0
    if unit is None:
        raise DataError("the data's times have no unit. Leave this one's out, or set it on the Data page.")
    found = measure(typed_unit, unit)
    if factor := found and not found.is_rate and found.factor(unit):
        return factor
    raise DataError(f"“{typed_unit}” cannot be turned into the data's {unit}.")
