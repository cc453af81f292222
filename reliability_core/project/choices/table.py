"""Every choice, by key. A project file or a link may hold these and no others."""

from collections.abc import Iterable
from typing import Any

from reliability_core.project.choice_kinds import Choice
from reliability_core.project.study import CONFIDENCE, SIDES

from . import (
    accelerated,
    accelerated_form,
    bayes,
    charts,
    compare,
    current_model,
    decisions,
    degradation,
    examples,
    fatigue,
    groups,
    modes,
    plot,
    repairs,
    report,
    sampling,
    several_stresses,
    step_stress,
    system,
    usage,
)


def by_key(choices: Iterable[Choice[Any]]) -> dict[str, Choice[Any]]:
    table: dict[str, Choice[Any]] = {}
    for choice in choices:
        if choice.key in table:
            raise ValueError(f"Two choices have the key {choice.key!r}.")
        table[choice.key] = choice
    return table


CHOICES = by_key(
    (
        CONFIDENCE,
        SIDES,
        *current_model.CHOICES,
        *charts.CHOICES,
        *plot.CHOICES,
        *usage.CHOICES,
        *compare.CHOICES,
        *bayes.CHOICES,
        *system.CHOICES,
        *report.CHOICES,
        *groups.CHOICES,
        *modes.CHOICES,
        *accelerated.CHOICES,
        *accelerated_form.CHOICES,
        *step_stress.CHOICES,
        *several_stresses.CHOICES,
        *fatigue.CHOICES,
        *repairs.CHOICES,
        *degradation.CHOICES,
        *decisions.CHOICES,
        *examples.CHOICES,
        *sampling.CHOICES,
    )
)
