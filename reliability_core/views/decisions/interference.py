"""Stress against strength."""

from reliability_core.engineering.decisions.interference import Interference, stress_strength
from reliability_core.life import formatting
from reliability_core.life.formatting import latex
from reliability_core.project import Study
from reliability_core.project.choices.decisions.interference import (
    APPLICATIONS,
    STRENGTH,
    STRESS,
    TYPED_STRESS,
)
from reliability_core.project.choices.decisions.source import TYPED, TYPED_LABEL
from reliability_core.project.choices.models import models_of
from reliability_core.project.choices.offered import OfferedModel
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import studies_of
from reliability_core.views import wording
from reliability_core.views.blocks import (
    Caution,
    Chart,
    Figure,
    Figures,
    Note,
    Remedy,
    Section,
    SectionBlock,
    Step,
)

from . import phrases
from .charts import overlap_chart
from .source import Basis, basis, offered_basis

_TINY = 1e-4


def stress_options(study: Study) -> dict[str, str]:
    return {TYPED: TYPED_LABEL} | {key: label for key, (label, _, _) in _offered(study).items()}


def section(study: Study) -> Section:
    stress, strength, found = _solved(study)
    n = found.applications
    bounds = (stress if strength.is_certain else strength).spread(
        ("interference", n, study.get(STRESS), stress.life, strength.life),
        lambda: found.spread(confidence=study.confidence, sides=study.bounds_on_failure["sides"]),
    )
    write = formatting.number if found.unreliability < _TINY else formatting.percent
    against = "stress" if n == 1 else f"all {n:,} stresses"
    failing = f"The chance of failure is {phrases.stated(found.unreliability, bounds, write=write)}."
    if found.unreliability == 0:
        failing = "The chance of failure is below 10⁻³⁰⁰."
    held = (
        "almost always"
        if found.unreliability < 1e-7
        else f"in {formatting.percent(found.reliability)} of units"
    )
    units = {each.study.data_set.data.unit for each in (stress, strength) if each.key != TYPED} - {None}
    axis = f"Stress and strength ({next(iter(units))})" if len(units) == 1 else "Stress and strength"
    caption = f"Strength: {strength.name}. Stress: {stress.name}."
    caption += f" Ranges are {wording.bounds_in_full(bounds)}." if bounds else ""
    odds = (
        formatting.number(1 / found.unreliability, 3) if found.unreliability > 1e-300 else formatting.MISSING
    )
    blocks: list[SectionBlock] = [
        Chart(
            "decisions.stress",
            "Stress and strength",
            overlap_chart(stress.life, strength.life, axis),
            caption,
        ),
        Figures(
            [
                phrases.figure("Chance of failure", found.unreliability, bounds, write),
                Figure("One unit in", odds),
            ]
        ),
        Note("The shaded overlap shows where failures happen. Its area is not their chance.", small=True),
        *_cautions(stress, strength, found, len(units) > 1),
    ]
    opening = "".join(dict.fromkeys([strength.opening, stress.opening]))
    return Section(
        "Stress and strength",
        f"{opening}Strength exceeds {against} {held}. {failing}",
        blocks,
        role="conclusion",
    )


def steps(study: Study) -> list[Step]:
    stress, strength, found = _solved(study)
    integral = Step(
        "Integrate over the strength",
        "A unit of strength s survives if all n stresses are below s. The chance of failure is integrated "
        "directly, not taken from 1, so it keeps its digits however small it is.",
        [
            r"P(\text{failure}) = \int f_\text{strength}(s)\,\big(1 - F_\text{stress}(s)^n\big)\,ds",
            rf"n = {latex(found.applications, 12)}:\quad P(\text{{failure}}) = "
            rf"{latex(found.unreliability, 6)}",
        ],
    )
    certain = stress.is_certain and strength.is_certain
    return [integral] if certain else [integral, Step("Bounds", phrases.draws_step_text("The chance"))]


def _offered(study: Study) -> dict[str, tuple[str, OfferedModel, Study]]:
    return {
        f"{each.data_set.name}\n{model.key}": (f"{each.data_set.name}: {model.label}", model, each)
        for each in studies_of(study.project) or [study]
        if each.data_set.kind is LIVES
        for model in models_of(each)
    }


def _stress(study: Study) -> Basis:
    key = study.get(STRESS)
    if key != TYPED and (found := _offered(study).get(key)):
        label, model, owner = found

        def switch(words: str, better: str) -> Remedy:
            return Remedy(f"{words} for the stress", STRESS, f"{owner.data_set.name}\n{better}")

        return offered_basis(owner, model, label, switch).from_one_fit(study).with_estimate()
    gone = Caution("The model chosen for the stress is no longer open, so this uses the typed parameters.")
    return Basis(TYPED, TYPED_LABEL, TYPED_STRESS.distribution(study), study, () if key == TYPED else (gone,))


def _solved(study: Study) -> tuple[Basis, Basis, Interference]:
    stress, strength = _stress(study), basis(study, STRENGTH).with_estimate()
    found = stress_strength(
        stress=stress.model, strength=strength.model, applications=study.get(APPLICATIONS)
    )
    return stress, strength, found


def _cautions(stress: Basis, strength: Basis, found: Interference, units_differ: bool) -> list[Caution]:
    cautions = list(dict.fromkeys(strength.cautions() + stress.cautions()))
    if units_differ:
        cautions.append(
            Caution(
                f"The stress is in {stress.study.unit} and the strength in {strength.study.unit}. Nothing is "
                "converted: the numbers are compared as they stand.",
                leads=True,
            )
        )
    if found.unreliability < _TINY:
        cautions.append(
            Caution("So small a chance rests on the far tails of both models, which no data has seen.")
        )
    return cautions
