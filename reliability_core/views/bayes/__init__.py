"""The Bayes page: how much of the answer is the prior."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from reliability_core.errors import ReliabilityError
from reliability_core.project import Study
from reliability_core.project.choices.bayes import (
    CELL,
    MODEL,
    ONE_A,
    ONE_C,
    PRIOR_COUNT,
    SHAPE,
    A,
    C,
    is_chosen,
    stated_shape,
)
from reliability_core.project.choices.posteriors import one_range
from reliability_core.views.blocks import Section, working
from reliability_core.views.view import View

from .each_prior import each_prior
from .one_prior import one_prior, prior_to_posterior, reliability_chart
from .other_models import other_model
from .rows import only_suggested
from .sensitivity import sensitivity
from .side_by_side import side_by_side
from .steps import known_shape_steps, steps

__all__ = [
    "each_prior",
    "known_shape_steps",
    "one_prior",
    "other_model",
    "prior_to_posterior",
    "reliability_chart",
    "sensitivity",
    "side_by_side",
    "steps",
]


def report_sections(study: Study) -> list[Section]:
    """What the page opens on, the table for a known shape, and each other part that the user has set."""
    stated = study.is_set(PRIOR_COUNT) or not only_suggested(study)
    chosen = study.is_set(ONE_A) or study.is_set(ONE_C) or one_range(study) is not None
    known = stated_shape(study) is not None or any(is_chosen(study, each) for each in (SHAPE, A, C, CELL))
    parts = {
        side_by_side: True,
        each_prior: stated,
        (_concluding_grid if known and not stated else sensitivity): True,
        one_prior: chosen,
        prior_to_posterior: chosen,
        other_model: study.is_set(MODEL),
    }
    sections = [_or_refusal(study, part) for part, wanted in parts.items() if wanted]
    worked = list(steps(study).blocks)
    with suppress(ReliabilityError):
        worked += known_shape_steps(study).blocks
    return [*sections, working(*worked)]


def _concluding_grid(study: Study) -> Section:
    """Where the known shape is all that the user has stated."""
    return replace(sensitivity(study), role="conclusion")


def _or_refusal(study: Study, part: Callable[[Study], Section]) -> Section:
    try:
        return part(study)
    except ReliabilityError as error:
        return Section("Bayes", str(error))


VIEW = View(report_sections)
