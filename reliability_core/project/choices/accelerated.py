"""The relation, the use stress and what is known beforehand, and the fit that follows from them."""

from typing import Any

import numpy as np

from reliability_core.errors import DataError, ReliabilityError
from reliability_core.inference.accelerated.model import LIFE_FAMILIES, AcceleratedFit, fit_accelerated
from reliability_core.inference.accelerated.qualification import as_time_on_test
from reliability_core.inference.accelerated.relations import RELATIONS, temperature_unit
from reliability_core.inference.groups.comparison import MOST_GROUPS
from reliability_core.life import checks
from reliability_core.life.data import LifeData
from reliability_core.life.formatting import listed, round_number, rounded_down, sentence_case, typed
from reliability_core.life.model import LifeModel
from reliability_core.numerics.arrays import Floats
from reliability_core.project.choice_kinds import (
    Choice,
    Number,
    Option,
    OptionalNumber,
    Structured,
    confidence_percentage,
)
from reliability_core.project.study import Study

from .current_model import FAMILY, KNOWN_SHAPE, PERCENT, weibayes_shape
from .offered import OfferedModel
from .use_stress import UseStress

_KNOWN = "From earlier tests of the same failure mechanism. With it, one stress level is enough."
# A test is taken for a qualification where failures are this few, and no more than this share of its units.
_FEW_FAILURES, _FEW_FAILED = 10, 0.2


def _usual_relation(study: Study) -> str:
    data = study.data
    named = any(role == "stress" and "temp" in label.lower() for role, label in data.source.roles)
    if temperature_unit(data.stress_unit) or data.stress is None or (named and not data.stress_unit):
        return "arrhenius"
    return "power" if data.stress.min() > 0 else "exponential"


def _mildest(study: Study) -> float | None:
    return None if (stresses := _stresses(study)) is None else float(stresses.min())


def typical_time(study: Study, model: LifeModel) -> float:
    life = model.b_life(study.get(PERCENT))
    time = life.lower if life.value is None else life.value
    return round_number(time) if 0 < time < np.inf else 1.0


def _time_covered(study: Study) -> float:
    """A round time in use that the test has stood for."""
    carried: Any = life_at_use(study)
    return rounded_down(carried.data.longest_time, 1)


def _usual_question(study: Study) -> str:
    """The life wherever that has an answer, so that a saved project gives the one that it gave."""
    data = study.data
    if data.failures > min(_FEW_FAILURES, _FEW_FAILED * data.units) or study.get(KNOWN_SHAPE) is not None:
        return "life"
    try:
        _fitted(study, study.get(LIFE_FAMILY), as_rate=False)
    except ReliabilityError:
        return "rate"
    return "life"


def _checked_stresses(stored: Any) -> dict[str, float]:
    if not isinstance(stored, dict):
        raise DataError("Each group's stress must be a number under the group's name.")
    return {str(name): USE.check(stress) for name, stress in stored.items()}


STRESS = UseStress.under("accelerated", _usual_relation, lambda study: study.data.stress_unit, _mildest)
RELATION, TEMPERATURE, USE = STRESS.relation, STRESS.temperature, STRESS.use
stress_unit, stress_title = STRESS.unit, STRESS.title
use_is_guessed, use_words = STRESS.is_guessed, STRESS.words
LIFE_FAMILY = Option(
    "accelerated.family",
    "Life at each stress",
    lambda study: study.get(FAMILY) if study.get(FAMILY) in LIFE_FAMILIES else "weibull",
    options={name: sentence_case(name) for name in LIFE_FAMILIES},
)
TEST = OptionalNumber(
    "accelerated.test", "Test stress", None, help="If every unit ran at one stress.", rule=checks.finite
)
GROUP_STRESSES: Structured[dict[str, float]] = Structured(
    "accelerated.group_stresses", "Each group's stress", {}, validate=_checked_stresses
)
KNOWN_SLOPES = {
    "arrhenius": OptionalNumber(
        "accelerated.activation_energy", "Known activation energy (eV)", None, _KNOWN
    ),
    "power": OptionalNumber("accelerated.exponent", "Known exponent", None, _KNOWN, rule=checks.finite),
    "exponential": OptionalNumber(
        "accelerated.coefficient", "Known coefficient", None, _KNOWN, rule=checks.finite
    ),
}
USE_TIME = Number(
    "accelerated.time", "Time in use", lambda study: typical_time(study, life_at_use(study)), is_time=True
)
QUESTION = Option(
    "accelerated.question",
    "Answer as",
    _usual_question,
    help="A qualification test is quoted as a constant failure rate. A life needs a shape, or failures "
    "enough to show one.",
    options={"rate": "Failure rate", "life": "Life"},
)
RATE_CONFIDENCE = Number(
    "accelerated.rate_confidence",
    "One-sided confidence (%)",
    60.0,
    help="Makers of parts quote a failure rate at 60%, or at 90%. It does not follow the sidebar.",
    rule=confidence_percentage,
)
SERVICE_TIME = Number("accelerated.service_time", "Time in use", _time_covered, is_time=True)
CHOICES: tuple[Choice[Any], ...] = (
    RELATION,
    TEMPERATURE,
    LIFE_FAMILY,
    USE,
    TEST,
    GROUP_STRESSES,
    *KNOWN_SLOPES.values(),
    USE_TIME,
    QUESTION,
    RATE_CONFIDENCE,
    SERVICE_TIME,
)


def has_stress(study: Study) -> bool:
    return _stresses(study) is not None


def groups_to_stress(study: Study) -> list[str]:
    """The groups whose stresses can be typed: none where the data has its own, or a unit has no group."""

    def names() -> list[str]:
        data = study.data
        found = [] if data.group is None or data.stress is not None else list(dict.fromkeys(data.group))
        return found if 2 <= len(found) <= MOST_GROUPS and "" not in found else []

    return study.data_set.remember("groups to stress", names)


def typed_stresses(study: Study) -> dict[str, float]:
    given = study.get(GROUP_STRESSES)
    return {name: given[name] for name in groups_to_stress(study) if name in given}


def has_one_level(study: Study) -> bool:
    """Also where no stress is given yet, and no groups wait for theirs."""
    stresses = _stresses(study)
    return not groups_to_stress(study) if stresses is None else not np.ptp(stresses)


def asks_rate(study: Study) -> bool:
    return has_one_level(study) and study.get(QUESTION) == "rate"


def level_tested(study: Study) -> float | None:
    """Of a test at one level."""
    return _mildest(study)


def known_slope(study: Study) -> float | None:
    return study.get(KNOWN_SLOPES[study.get(RELATION)])


def assume_slope(study: Study, slope: float | None) -> None:
    """For a failure rate. With a slope a life may have an answer too, so the question is then kept."""
    study.set(KNOWN_SLOPES[study.get(RELATION)], slope)
    study.set(QUESTION, "rate")


def slope_words(study: Study, slope: float) -> str:
    """ "activation energy of 0.7 eV", "exponent of 3"."""
    relation = RELATIONS[study.get(RELATION)]
    return f"{relation.slope_label} of {typed(slope)}" + " eV" * (relation.name == "arrhenius")


def accelerated_fit(study: Study) -> AcceleratedFit:
    as_rate = asks_rate(study)
    return _fitted(study, "exponential" if as_rate else study.get(LIFE_FAMILY), as_rate=as_rate)


def _fitted(study: Study, family: str, *, as_rate: bool) -> AcceleratedFit:
    stresses = _stresses(study)
    if stresses is None and (groups := groups_to_stress(study)):
        missing = listed([f"“{name}”" for name in groups if name not in typed_stresses(study)])
        raise DataError(
            f"The data has groups and no stresses. Type the stress of {missing} above: each group's "
            "temperature, voltage or load. If all ran at one stress, type only the test's."
        )
    if stresses is None:
        raise DataError(
            "The data has no stresses. It needs a column with each unit's temperature, voltage or load. "
            "If all ran at one stress, type it above, with the activation energy or exponent."
        )
    relation, unit = study.get(RELATION), stress_unit(study)
    known = {
        RELATIONS[relation].slope_name: known_slope(study),
        "shape": weibayes_shape(study, family),
    }
    fixed = {name: value for name, value in known.items() if value is not None}

    def compute() -> AcceleratedFit:
        data: LifeData = study.data.replace(stress=stresses, stress_unit=unit)
        return fit_accelerated(
            as_time_on_test(data) if as_rate else data, family, relation=relation, fixed=fixed
        )

    given = study.get(TEST), repr(typed_stresses(study)), repr(fixed)
    return study.data_set.remember(("accelerated", family, as_rate, relation, unit, *given), compute)


def life_at_use(study: Study) -> LifeModel:
    return accelerated_fit(study).at(study.get(USE), unit=stress_unit(study))


def _stresses(study: Study) -> Floats | None:
    if (by_group := typed_stresses(study)) and study.data.group is not None:
        is_whole = len(by_group) == len(groups_to_stress(study))
        return np.array([by_group[name] for name in study.data.group]) if is_whole else None
    level = study.get(TEST)
    if study.data.stress is None and level is not None:
        return np.full(len(study.data), level)
    return study.data.stress


def _condition(study: Study) -> str:
    if not asks_rate(study) or (slope := known_slope(study)) is None:
        return use_words(study)
    return f"{use_words(study)}, with an assumed {slope_words(study, slope)} and a constant failure rate"


def offered_models(study: Study) -> list[OfferedModel]:
    model = OfferedModel("use", "Life at use stress", lambda: life_at_use(study), lambda: _condition(study))
    return [model] if has_stress(study) else []
