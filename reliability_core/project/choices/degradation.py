"""The threshold, the path and the method, and the life that follows from them."""

from contextlib import suppress
from typing import Any, cast

import numpy as np

from reliability_core.errors import FitError, ReliabilityError
from reliability_core.inference.accelerated.relations import (
    TEMPERATURE_UNITS,
    from_celsius,
    temperature_unit,
    to_celsius,
    written,
)
from reliability_core.inference.degradation import DegradationFit, fit_degradation
from reliability_core.inference.degradation.lines import fit_lines
from reliability_core.inference.degradation.paths import PATHS, direction_to, first_reading, last_reading
from reliability_core.inference.degradation.preparing import after_running_in, from_initial, initial_readings
from reliability_core.inference.degradation.random_slope import NOISY
from reliability_core.life import checks, formatting
from reliability_core.life.distributions import FAMILIES
from reliability_core.life.formatting import round_number, sentence_case
from reliability_core.life.readings import Direction, Readings
from reliability_core.project.choice_kinds import Choice, Number, Option, Whole
from reliability_core.project.study import Study

from . import accelerated
from .current_model import PERCENT
from .offered import OfferedModel

USUAL_FAMILIES = ("lognormal", "weibull", "loglogistic")
# A guessed threshold lies this many times as far from the start as the readings have come.
_GUESSED_REACH = 1.5


def measured_readings(study: Study) -> Readings:
    return study.data_set.holding(Readings)


def bases(study: Study) -> dict[str, str]:
    """The options of `BASIS` that these readings allow."""
    readings = measured_readings(study)
    if not readings.has_paths:
        return {"measured": BASIS.options["measured"]}
    is_positive = study.data_set.remember("starts above 0", lambda: (initial_readings(readings) > 0).all())
    return {key: label for key, label in BASIS.options.items() if key != "percent" or is_positive}


def _preparation(study: Study) -> tuple[str, int]:
    basis = study.get(BASIS)
    return basis if basis in bases(study) else "measured", study.get(RUNNING_IN)


def is_as_measured(study: Study) -> bool:
    return _preparation(study)[0] == "measured"


def readings_of(study: Study) -> Readings:
    """As they are analysed."""
    basis, ages = _preparation(study)

    def prepared() -> Readings:
        readings = measured_readings(study)
        if basis != "measured":
            readings = from_initial(readings, as_percent=basis == "percent")
        return after_running_in(readings, ages) if ages else readings

    return study.data_set.remember(("readings", basis, ages), prepared)


def _ends(study: Study) -> tuple[float, float]:
    readings = readings_of(study)
    return study.data_set.remember(
        ("ends", _preparation(study)), lambda: (first_reading(readings), last_reading(readings))
    )


def _stated_direction(study: Study) -> str | None:
    return study.get(DIRECTION) if study.is_set(DIRECTION) else readings_of(study).direction


def _usual_threshold(study: Study) -> float:
    """The file's, or else something round beyond the readings, so that there is an answer to show."""
    if (stated := readings_of(study).threshold) is not None:
        return stated
    first, last = _ends(study)
    sign = {"rising": 1, "falling": -1, None: 1 if last >= first else -1}[_stated_direction(study)]
    reach = _GUESSED_REACH * abs(last - first) or abs(first) / 10 or 1.0
    if sign < 0 < min(first, last):
        reach = min(reach, first - min(first, last) / 2)
    step = round_number(reach / 5)
    return float(f"{step * round((first + sign * reach) / step) or first + sign * reach:.10g}")


def _usual_direction(study: Study) -> str:
    readings, threshold = readings_of(study), study.get(THRESHOLD)
    return readings.direction or study.data_set.remember(
        ("direction", threshold, _preparation(study)), lambda: direction_to(readings, threshold)
    )


def _usual_relation(study: Study) -> str:
    readings = readings_of(study)
    named = any(role == "stress" and "temp" in label.lower() for role, label in readings.source.roles)
    if temperature_unit(readings.stress_unit) or (named and not readings.stress_unit):
        return "arrhenius"
    return "power" if (readings.levels > 0).all() else "exponential"


def _guessed_use(study: Study) -> float:
    lowest = float(readings_of(study).levels.min(initial=np.inf)) if has_stresses(study) else 100.0
    if study.get(RELATION) == "arrhenius":
        celsius = to_celsius(lowest, unit := study.get(TEMPERATURE))
        return round(from_celsius(40.0 if celsius >= 55 else min(25.0, celsius), unit), 2)
    return float(f"{0.75 * lowest:.2g}") if lowest > 0 else lowest


def _typical_time(study: Study) -> float:
    with suppress(ReliabilityError):
        if 0 < (time := life_in_use(study).distribution.quantile(study.get(PERCENT) / 100)) < np.inf:
            return formatting.rounded_down(time, 2)
    return float(readings_of(study).time.max()) or 1.0


THRESHOLD: Number = Number(
    "degradation.threshold",
    "Threshold",
    _usual_threshold,
    help="The reading at which a unit counts as failed.",
    rule=checks.finite,
)
DIRECTION: Option = Option(
    "degradation.direction",
    "A unit fails when its reading",
    _usual_direction,
    options={"rising": "Rises to the threshold", "falling": "Falls to the threshold"},
)
PATH = Option(
    "degradation.path",
    "Path",
    "linear",
    help="How a reading changes with time. Steady wear is linear, and diffusion follows the square root. "
    "Choose by the physics where you know it.",
    options={"linear": "Linear", "sqrt": "Square root", "exponential": "Exponential", "power": "Power"},
)
METHOD = Option(
    "degradation.method",
    "Method",
    "auto",
    help="Automatic takes pseudo-failure times, unless the readings are so noisy that those would mislead.",
    options={"auto": "Automatic", "pseudo_times": "Pseudo-failure times", "random_slope": "Random slope"},
)
FAMILY = Option(
    "degradation.family",
    "Distribution of the pseudo-failure times",
    "lognormal",
    options={name: sentence_case(family.label) for name, family in FAMILIES.items()},
)
RELATION: Option = Option(
    "degradation.relation",
    "Relation",
    _usual_relation,
    help=accelerated.RELATION.help,
    options=accelerated.RELATION.options,
)
TEMPERATURE = Option(
    "degradation.temperature",
    "The temperatures are in",
    lambda study: temperature_unit(readings_of(study).stress_unit) or "°C",
    help=accelerated.TEMPERATURE.help,
    options={unit: unit for unit in TEMPERATURE_UNITS},
)
BASIS = Option(
    "degradation.basis",
    "Take the readings",
    "measured",
    help="Where failure is a change from each specimen's own first reading, such as a loss of 20%.",
    options={
        "measured": "As measured",
        "change": "As the change from the initial reading",
        "percent": "As a percentage of the initial reading",
    },
)
RUNNING_IN = Whole(
    "degradation.running_in",
    "First readings to leave out (running-in)",
    0,
    help="Of each specimen, where the path settles only after a while. A specimen keeps its last two.",
)
USE: Number = Number("degradation.use", "Use stress", _guessed_use, rule=checks.finite)
TIME: Number = Number("degradation.time", "Time in use", _typical_time, is_time=True)
CHOICES: tuple[Choice[Any], ...] = (
    THRESHOLD,
    DIRECTION,
    PATH,
    METHOD,
    FAMILY,
    RELATION,
    TEMPERATURE,
    BASIS,
    RUNNING_IN,
    USE,
    TIME,
)


def has_stresses(study: Study) -> bool:
    return len(readings_of(study).levels) > 1


def reads_temperature(study: Study) -> bool:
    unit = readings_of(study).stress_unit
    return (
        has_stresses(study)
        and study.get(RELATION) == "arrhenius"
        and bool(not unit or temperature_unit(unit))
    )


def stress_unit(study: Study) -> str | None:
    return study.get(TEMPERATURE) if reads_temperature(study) else readings_of(study).stress_unit


def threshold_is_guessed(study: Study) -> bool:
    return not study.is_set(THRESHOLD) and readings_of(study).threshold is None


def use_is_guessed(study: Study) -> bool:
    return has_stresses(study) and not study.is_set(USE) and study.get(USE) == _guessed_use(study)


def reading_words(value: float, unit: str | None) -> str:
    """ "6 mm", "70%"."""
    return formatting.typed(value) + ("" if not unit else unit if unit.startswith("%") else f" {unit}")


def threshold_words(study: Study) -> str:
    """ "a threshold of 6 mm", or "a guessed threshold of 6 mm"."""
    value = reading_words(study.get(THRESHOLD), readings_of(study).reading_unit)
    return f"a {'guessed ' * threshold_is_guessed(study)}threshold of {value}"


def threshold_title(study: Study) -> str:
    unit = readings_of(study).reading_unit
    return "Threshold" + (f" ({unit})" if unit else "")


def use_title(study: Study) -> str:
    unit = stress_unit(study)
    return f"Use {'temperature' if temperature_unit(unit) else 'stress'}" + (f" ({unit})" if unit else "")


def stress_words(study: Study) -> str:
    """Where the life is given: "a guessed 40 °C", or the one stress tested. Empty where there is none."""
    levels = readings_of(study).levels
    if len(levels) < 2:
        return "".join(f"the test's {written(level, stress_unit(study))}" for level in levels)
    return "a guessed " * use_is_guessed(study) + written(study.get(USE), stress_unit(study))


def method_for(study: Study, readings: Readings, path: str) -> str:
    """The user's, where the readings leave a choice."""
    if not readings_of(study).has_paths:
        return "destructive"
    if len(readings.levels) > 1:
        return "pseudo_times"
    if (chosen := study.get(METHOD)) != "auto":
        return chosen
    return "random_slope" if (fit_lines(readings, PATHS[path]).noise_share or 0) > NOISY else "pseudo_times"


def fit_to(study: Study, readings: Readings, path: str, method: str | None = None) -> DegradationFit:
    """All the readings or some, at the threshold in use. Not kept."""
    if method is None:
        method = method_for(study, readings, path)
        if method == "random_slope" and study.get(METHOD) == "auto":
            with suppress(FitError):
                return fit_to(study, readings, path, method)
            method = "pseudo_times"
    if readings.stress_unit != (unit := stress_unit(study)):
        readings = readings.changed({"stress_unit": unit})
    model = fit_degradation(
        readings,
        threshold=study.get(THRESHOLD),
        direction=cast(Direction, study.get(DIRECTION)),
        path=path,
        method=method,
        distribution=study.get(FAMILY) if method == "pseudo_times" else "lognormal",
        relation=study.get(RELATION) if len(readings.levels) > 1 else None,
    )
    return model.at(study.get(USE), unit=unit) if model.needs_stress else model


def settings(study: Study) -> tuple[Any, ...]:
    """All that a fit depends on, but for its path."""
    own: tuple[Choice[Any], ...] = (THRESHOLD, DIRECTION, METHOD, FAMILY, RELATION, TEMPERATURE, USE)
    return *map(study.get, own), *_preparation(study)


def life_in_use(study: Study, path: str | None = None, method: str | None = None) -> DegradationFit:
    """At the use stress, where stresses differ. By the path and method in use, unless others are named."""
    name = path or study.get(PATH)
    return study.data_set.remember(
        ("degradation", name, method, settings(study)),
        lambda: fit_to(study, readings_of(study), name, method),
    )


def offered_models(study: Study) -> list[OfferedModel]:
    def condition() -> str:
        return " and ".join(filter(None, [stress_words(study), threshold_words(study)]))

    return [OfferedModel("use:degradation", "Life from degradation", lambda: life_in_use(study), condition)]
