"""The steps of a step-stress test, from its file or as typed, and the fit that follows from them."""

from contextlib import suppress
from typing import Any

import numpy as np

from reliability_core.errors import DataError
from reliability_core.inference.accelerated.relations import RELATIONS, temperature_unit
from reliability_core.inference.step_stress import StepStressFit, fit_step_stress
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.model import LifeModel
from reliability_core.life.step_stress import StepStressTest
from reliability_core.project.choice_kinds import Choice, Number, Text
from reliability_core.project.study import Study
from reliability_core.project.typed_limits import LONGEST_PASSAGE
from reliability_core.reading.cells.measures import Measure, known_as

from .accelerated import KNOWN_SLOPES, LIFE_FAMILY, typical_time
from .accelerated_form import form_of
from .current_model import weibayes_shape
from .offered import OfferedModel
from .typed_profiles import EVERY_UNIT, TypedProfiles, read_profiles
from .use_stress import UseStress


def _known_test(study: Study) -> StepStressTest | None:
    with suppress(DataError):
        return stepped_test(study)
    return None


def _tested_in(study: Study) -> str | None:
    return test.stress_unit if (test := _known_test(study)) else None


def _mildest(study: Study) -> float | None:
    test = _known_test(study)
    return min(stress for steps in test.profiles.values() for _, stress in steps) if test else None


def _usual_relation(study: Study) -> str:
    if temperature_unit(_tested_in(study)):
        return "arrhenius"
    return "exponential" if (mildest := _mildest(study)) is not None and mildest <= 0 else "power"


PROFILES = Text(
    "accelerated.steps.profiles",
    "The steps",
    "",
    help="One to a line: the stress, and how long it was held. The last needs no hold. Two columns pasted "
    "from a spreadsheet will do, the stress first. For start times, write “3 kV from 250”.",
    longest=LONGEST_PASSAGE,
)
STRESS = UseStress.under("accelerated.steps", _usual_relation, _tested_in, _mildest)
USE_TIME = Number(
    "accelerated.steps.time",
    "Time in use",
    lambda study: typical_time(study, life_at_use(study)),
    is_time=True,
)
CHOICES: tuple[Choice[Any], ...] = (PROFILES, STRESS.relation, STRESS.temperature, STRESS.use, USE_TIME)


def is_typed(study: Study) -> bool:
    return not isinstance(study.data_set.data, StepStressTest)


def has_steps(study: Study) -> bool:
    return not is_typed(study) or bool(study.get(PROFILES).strip())


def applies(study: Study) -> bool:
    return form_of(study) == "steps" and has_steps(study)


def stepped_test(study: Study) -> StepStressTest:
    if not is_typed(study):
        return study.data_set.holding(StepStressTest)
    text = study.get(PROFILES)
    return study.data_set.remember(("steps", text), lambda: _with_typed_steps(study, text))


def step_fit(study: Study, family: str | None = None, relation: str | None = None) -> StepStressFit:
    """Of the family and relation that were chosen, unless others are named."""
    test, unit = stepped_test(study), STRESS.unit(study)
    name, law = family or study.get(LIFE_FAMILY), relation or study.get(STRESS.relation)
    known = {
        RELATIONS[law].slope_name: study.get(KNOWN_SLOPES[law]),
        "shape": weibayes_shape(study, name),
    }
    fixed = {key: value for key, value in known.items() if value is not None}

    def compute() -> StepStressFit:
        # The test's own rows have no late entry, which lives with typed steps may.
        lives = study.data.replace(group=test.profile, stress=None) if is_typed(study) else test.lives
        data = lives.replace(stress_unit=unit)
        return fit_step_stress(data, name, relation=law, profiles=test.profiles, fixed=fixed)

    return study.data_set.remember(("steps", study.get(PROFILES), name, law, unit, repr(fixed)), compute)


def life_at_use(study: Study) -> LifeModel:
    return step_fit(study).at(study.get(STRESS.use), unit=STRESS.unit(study))


def offered_models(study: Study) -> list[OfferedModel]:
    if not applies(study):
        return []
    label = "Life at use stress, from the steps"
    return [OfferedModel("use:steps", label, lambda: life_at_use(study), lambda: STRESS.words(study))]


def _with_typed_steps(study: Study, text: str) -> StepStressTest:
    data = study.data
    if not text.strip():
        raise DataError("Type the steps of the test. The data's times must count from its start.")
    # A system in another unit of time asks for a copy of the data in that unit.
    typed_for = study.project.data_sets.get(study.data_set.name, study.data_set).data.unit
    is_copy = typed_for and data.unit and typed_for != data.unit
    by = (Measure(known_as(typed_for or "")).factor(study.unit) if is_copy else None) or 1.0
    typed = read_profiles(text, typed_for)
    names = _profile_of_each_row(data, typed)
    _require_long_enough(data, names, {name: by * end for name, end in typed.ends.items()})
    return StepStressTest(
        data.lower,
        data.upper,
        data.count,
        names,
        profiles=typed.times(by),
        unit=data.unit,
        stress_unit=typed.stress_unit,
        source=data.source,
    )


def _profile_of_each_row(data: LifeData, typed: TypedProfiles) -> np.ndarray:
    if data.group is None and len(typed.steps) > 1:
        raise DataError(
            "There are several profiles, but the data has no groups to say which unit was on which. "
            "On the Data page, make the column that says so the group."
        )
    if data.group is None or EVERY_UNIT in typed.steps:
        return np.full(len(data), next(iter(typed.steps)), dtype=object)
    groups = list(dict.fromkeys(data.group))
    if strange := [name for name in typed.steps if name not in groups]:
        own = formatting.listed([f"“{name}”" for name in groups[:8]] + ["others"] * (len(groups) > 8))
        raise DataError(f"The data has no group “{strange[0]}”. It has {own}.")
    if missing := [name for name in groups if name not in typed.steps]:
        raise DataError(f"The group “{missing[0]}” has no steps. Type “{missing[0]}:”, and its steps below.")
    return data.group


def _require_long_enough(data: LifeData, names: np.ndarray, ends: dict[str, float]) -> None:
    seen = np.where(data.is_suspension, data.lower, data.upper)
    for name, end in ends.items():
        if (longest := float(seen[names == name].max())) > end * (1 + 1e-9):
            whose = "The steps" if len(ends) == 1 else f"The steps of “{name}”"
            raise DataError(
                f"{whose} end at {formatting.with_unit(end, data.unit, 6)}, but a unit was on test until "
                f"{formatting.number(longest, 6)}. Add a step, or leave out the last hold if it went on."
            )
