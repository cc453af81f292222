"""A model that a data set offers to other pages."""

from collections.abc import Callable
from dataclasses import dataclass

from reliability_core.life.model import LifeModel


@dataclass(frozen=True)
class OfferedModel:
    key: str
    """Stable within its data set: "fit", "posterior", "group:NAME", "mode:NAME", "use", "use:NAME"."""
    label: str
    make: Callable[[], LifeModel]
    """Fits only when called, gives the same object while nothing changes, and may raise FitError."""
    condition: Callable[[], str] | None = None
    """Where `is_at_use`: the words that follow "at", such as "a guessed 40 °C"."""


def is_at_use(key: str) -> bool:
    """Carried from a test to a condition of use, so the test's times and survivors say nothing of it."""
    return key.partition(":")[0] == "use"
