"""The built-in examples."""

from typing import Any

from reliability_core.life import checks
from reliability_core.life.data import LifeData

from . import (
    classics,
    degradation,
    fatigue,
    published,
    repair_logs,
    several_stresses,
    simulated_tests,
    step_stress,
    warranty,
)
from .example import Example

_OF_LIVES = {
    e.key: e for e in (*published.EXAMPLES, *classics.EXAMPLES, *simulated_tests.EXAMPLES, *warranty.EXAMPLES)
}
_OTHERS: tuple[Example[Any], ...] = (
    *repair_logs.EXAMPLES,
    *several_stresses.EXAMPLES,
    *step_stress.EXAMPLES,
    *degradation.EXAMPLES,
    *fatigue.EXAMPLES,
)
EXAMPLES: dict[str, Example[Any]] = {**_OF_LIVES, **{e.key: e for e in _OTHERS}}
"""Of every kind of data, by key."""


def all_examples() -> dict[str, Example[LifeData]]:
    """Those of plain life data, which programs fit one after another. By key, the published ones first."""
    return _OF_LIVES


def find_example(key: str) -> Example[Any]:
    return EXAMPLES[checks.one_of("the example", key, EXAMPLES)]


__all__ = ["EXAMPLES", "Example", "all_examples", "find_example"]
