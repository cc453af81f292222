"""The library's errors. Their messages are written for the engineer, and pages show them as they are."""

from collections.abc import Mapping
from typing import Any


class ReliabilityError(ValueError):
    """The base of every error that the library raises on purpose."""


class DataError(ReliabilityError):
    """Bad input. The message names the cause and the place."""


class AmbiguousDataError(DataError):
    """The input can be read in more than one way.

    `choices` maps each possible answer to its consequence. Pass one of them as `keyword`.
    """

    def __init__(self, question: str, keyword: str, choices: Mapping[Any, str]) -> None:
        super().__init__(question, keyword, dict(choices))
        self.question = question
        self.keyword = keyword
        self.choices = dict(choices)

    def __str__(self) -> str:
        answers = "".join(f"\n  {self.keyword}={key!r}: {effect}" for key, effect in self.choices.items())
        return f"{self.question} Answer with the keyword {self.keyword}." + answers


class FitError(ReliabilityError):
    """The data is valid, but the fit or bound that was asked for does not exist."""
