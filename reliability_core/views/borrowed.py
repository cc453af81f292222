"""What is said of any offered model on a page that borrows it."""

from contextlib import suppress
from dataclasses import replace

from reliability_core.errors import ReliabilityError
from reliability_core.project import Study
from reliability_core.project.choices.models import condition_of
from reliability_core.project.choices.offered import is_at_use

from . import cautions
from .at_use import cautions_at_use
from .blocks import Caution
from .doubts import Doubt, doubt_about


def doubts_about(study: Study, key: str) -> list[Doubt]:
    """Those that undermine it, the gravest first."""
    found = [doubt] if (doubt := doubt_about(study, key)) else []
    for caution in (each for each in _own_cautions(study, key) if each.leads):
        opening = f"At {condition_of(study, key)}. " if caution.asks else "From a model in doubt. "
        found.append(Doubt(opening, caution))
    return found


def lesser_cautions(study: Study, key: str) -> list[Caution]:
    return [replace(each, remedies=()) for each in _own_cautions(study, key) if not each.leads]


def opening_of(study: Study, key: str, doubts: list[Doubt]) -> str:
    """The doubts', after the groups that this model pools even where they are not shown to differ."""
    pooled = "" if is_at_use(key) or key.startswith("group:") else cautions.pooled_opening(study)
    return pooled + "".join(dict.fromkeys(doubt.opening.removeprefix(pooled) for doubt in doubts))


def _own_cautions(study: Study, key: str) -> list[Caution]:
    with suppress(ReliabilityError):  # The model's own refusal is shown in place of an answer.
        return cautions_at_use(study, key)
    return []
