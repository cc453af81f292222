"""The choices of the Decisions page: a module for each question."""

from typing import Any

from reliability_core.project.choice_kinds import Choice

from . import (
    burn_in,
    forecast,
    further,
    interference,
    mean_life,
    planning,
    reliability,
    replacement,
    source,
    spares,
    warranty,
)

CHOICES: tuple[Choice[Any], ...] = (
    *source.CHOICES,
    *warranty.CHOICES,
    *forecast.CHOICES,
    *spares.CHOICES,
    *replacement.CHOICES,
    *burn_in.CHOICES,
    *planning.CHOICES,
    *reliability.CHOICES,
    *mean_life.CHOICES,
    *further.CHOICES,
    *interference.CHOICES,
)
