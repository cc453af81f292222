"""A reading that has a plausible rival, which would change the answer."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from reliability_core.errors import AmbiguousDataError, brief

from .entries import Statement


class Doubt(Statement):
    """A sentence of `source.doubts`, or a question where the reading is strict.

    Each of its choices must settle it, the one that confirms the reading too.
    """

    finding: str
    """What in the file casts the doubt."""
    assumed: str
    """How it was read all the same."""
    question: str
    keyword: str
    choices: Mapping[Any, str]
    wording = "{finding} {assumed}"

    def __post_init__(self) -> None:
        object.__setattr__(self, "finding", brief(self.finding, 700))  # Pages show it alone.

    def as_question(self) -> AmbiguousDataError:
        return AmbiguousDataError(f"{self.finding} {self.question}", self.keyword, self.choices)


class OtherKind(Doubt):
    """The table seems to hold something other than lives."""

    kind: str


class Insisted(Statement):
    finding: str
    wording = "It was read as lives because you said so. {finding}"
