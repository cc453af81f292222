"""A refusal, in the terms of the user's sheet."""

from reliability_core.inference.likelihood.existence import AT_ZERO
from reliability_core.life.formatting import listed
from reliability_core.project import Study, failures_at_zero
from reliability_core.project.kinds import LIVES

_MOST_NAMED = 6


def is_about_zero(study: Study, refusal: str) -> bool:
    """By its words, since a refusal is often passed on inside another's."""
    is_lives = study.data_set.kind is LIVES
    return is_lives and AT_ZERO in refusal and bool(failures_at_zero.at_zero(study.data).any())


def explained(study: Study, error: Exception | str) -> str:
    text = str(error)
    if not is_about_zero(study, text) or not (places := failures_at_zero.places(study.data_set)):
        return text
    names = list(dict.fromkeys(str(place.row or place.cell) for place in places))
    noun = ("row" if places[0].row else "cell") + "s" * (len(names) > 1)
    more = [f"{len(names) - _MOST_NAMED:,} more"] if len(names) > _MOST_NAMED else []
    where = f"{noun} {listed([*names[:_MOST_NAMED], *more])} of the sheet"
    return text.replace(AT_ZERO, f"{AT_ZERO} ({where})", 1)
