"""The life at use stress, the steps with the failures on them, and what the test cannot settle."""

import numpy as np

from reliability_core.inference.accelerated.relations import written
from reliability_core.inference.bounds.choice import MODIFIED
from reliability_core.inference.step_stress import StepStressFit
from reliability_core.life import formatting
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.choices import step_stress as choices
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.choices.step_stress import STRESS, step_fit
from reliability_core.project.choices.typed_profiles import EVERY_UNIT
from reliability_core.views import cautions, wording
from reliability_core.views.at_stress import AtStress, guessed_use, slope_unit, times_as_long
from reliability_core.views.blocks import Caution, Remedy, Section, SectionBlock

from .profiles import failing_stresses, profile_chart
from .rivals import rivals_of


def summary(study: Study) -> Section:
    model = step_fit(study)
    at, name = AtStress(study, model, STRESS), formatting.b_name(study.get(PERCENT))
    life, rival = at.life, rivals_of(study).other_family()
    beside = {f"{name} if {rival.model.family.label}": rival.life} if rival else {}
    blocks: list[SectionBlock] = [
        profile_chart(model.data, model.profiles, (study.get(STRESS.use), at.words)),
        at.figures(life, beside, beside_digits=3),
        *cautions.from_the_reader(model.data),
        *_typed(study),
        *model_cautions(study),
        *(cautions.on_bounds(model.data, life) or _optimism(model, life)),
    ]
    return Section("Step stress", _answer(at, model, life), blocks, role="conclusion")


def _answer(at: AtStress, model: StepStressFit, life: Estimate) -> str:
    """The sentence may be quoted alone, so it says where the life is carried by a slope that could be 0."""
    study, slope = at.study, at.slope
    if slope.method == "fixed" or slope.lower > 0 or not _extrapolation(at, model):
        return at.answer(life)
    unit = slope_unit(model.relation, STRESS.unit(study))
    return (
        f"This test does not settle the life at {at.words}. The best fit puts the "
        f"{formatting.b_name(study.get(PERCENT))} life at {wording.with_bounds(life, study.unit)}, and the "
        f"{model.relation.slope_label} at {wording.with_bounds(slope, unit)}."
    )


def model_cautions(study: Study) -> list[Caution]:
    model = step_fit(study)
    at = AtStress(study, model, STRESS)
    return [
        *guessed_use(study, STRESS),
        *_guessed_relation(study, model),
        *rivals_of(study).cautions(),
        *_extrapolation(at, model),
        *on_the_fit(study, model),
    ]


def on_the_fit(study: Study, model: StepStressFit) -> list[Caution]:
    """Those that hold at any use stress."""
    found, label = AtStress(study, model, STRESS).on_the_slope(), model.relation.slope_label
    spread = model.family.spread_parameter
    if len(set(model.profiles.values())) == 1 and model.relation.slope_name not in model.fixed:
        text = (
            f"With one profile, stress goes with age, so the {label} and the {spread} trade off and the "
            f"bounds are wide. A known {label}, or units on a second profile with other holds, would "
            "narrow them."
        )
        if spread in (None, *model.fixed):
            text = (
                f"With one profile, stress goes with age, so the {label} is only as good as the "
                "shape that was assumed."
            )
        found.append(Caution(text))
    return found + cautions.few_failures(model.data)


def _optimism(model: StepStressFit, life: Estimate) -> list[Caution]:
    """As measured in docs/step-stress.md."""
    if model.relation.slope_name in model.fixed:
        return []
    if life.method == "likelihood":
        return [Caution("Likelihood-ratio bounds are optimistic here: a 95% bound may hold 88% of the time.")]
    if life.method == MODIFIED and model.data.has_intervals:
        return [Caution("With readouts, the upper bound is a little optimistic: a 95% one held in 93%.")]
    return []


def _guessed_relation(study: Study, model: StepStressFit) -> list[Caution]:
    if choices.stepped_test(study).stress_unit or study.is_set(STRESS.relation):
        return []
    text = f"The stresses have no unit, so the {model.relation.label} relation is a guess."
    remedies = (
        Remedy("They are temperatures", STRESS.relation, "arrhenius", study),
        Remedy("They are not", STRESS.relation, model.relation.name, study),
    )
    return [Caution(text, leads=True, remedies=remedies)]


def _typed(study: Study) -> list[Caution]:
    if not choices.is_typed(study):
        return []
    data, test = study.data, choices.stepped_test(study)
    text = "The steps were typed, and are not in the data. Its times are taken from the start of the test."
    if EVERY_UNIT in test.profiles and data.group is not None and len(set(data.group)) > 1:
        text += " Every group is taken to have had the same steps."
    if data.stress is not None:
        text += " Its own column of stresses is not used."
    if not test.stress_unit and STRESS.is_temperature(study):
        text += f" The temperatures are read as {STRESS.unit(study)}."
    return [Caution(text)]


def _extrapolation(at: AtStress, model: StepStressFit) -> list[Caution]:
    use, unit = at.study.get(STRESS.use), STRESS.unit(at.study)
    stresses = failing_stresses(model.data, model.profiles)
    nearest = float(np.clip(use, stresses.min(), stresses.max()))
    if nearest == use:
        return []
    change = times_as_long(float(at.factors(nearest)))
    which = "the nearest step with failures" if model.data.failures else "the nearest step"
    return [
        Caution(
            f"This is an extrapolation: life at {at.words} is {change} that at {written(nearest, unit)}, "
            f"{which}. It holds only if the same mechanism and relation apply there, and a change of stress "
            "does no harm of its own."
        )
    ]
