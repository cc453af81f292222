"""The library's errors. Their messages are written for the engineer, and pages show them as they are."""

import re
from collections.abc import Mapping
from typing import Any

LONGEST_MESSAGE = 1_500
_LONGEST_QUOTATION = 120
_LONG_QUOTATION = re.compile(f"“([^“”]{{{_LONGEST_QUOTATION + 1},}})”")


def brief(text: str, most: int = LONGEST_MESSAGE) -> str:
    """Long quotations are cut first, and then the middle, since the end says what to do."""
    text = _LONG_QUOTATION.sub(lambda match: f"“{match[1][: _LONGEST_QUOTATION - 1]}…”", text)
    end = most // 3
    return text if len(text) <= most else f"{text[: most - end - 3]} … {text[-end:]}"


def first_lines(lines: list[str], total: int, most: int) -> list[str]:
    """Those that fit into `most` characters, then how many of the `total` are left."""
    kept: list[str] = []
    for line in lines:
        if (most := most - len(line) - 1) < 0:
            break
        kept.append(line)
    return kept + [f"And {total - len(kept):,} more."] * (total > len(kept))


class ReliabilityError(ValueError):
    """The base of every error that the library raises on purpose. It is a `ValueError`.

    Examples
    --------
    >>> import reliability_core as rc
    >>> try:
    ...     rc.Weibull(shape=0, scale=100)
    ... except rc.ReliabilityError as error:
    ...     print(error)
    The Weibull shape must be a number above 0, not 0.
    """


class DataError(ReliabilityError):
    """Bad input. The message names the cause and the place.

    Parameters
    ----------
    args : str
        The message. A long one is shortened, since it may quote any amount of the input.

    Examples
    --------
    >>> import reliability_core as rc
    >>> rc.LifeData.from_times([100, -5])
    Traceback (most recent call last):
    reliability_core.errors.DataError: Row 2: the time -5 is negative.
    """

    def __init__(self, *args: object) -> None:
        super().__init__(*(brief(each) if isinstance(each, str) else each for each in args))


class AmbiguousDataError(DataError):
    """The input can be read in more than one way.

    Parameters
    ----------
    question : str
        What has to be decided.
    keyword : str
        The keyword that answers it.
    choices : mapping
        From each possible value of that keyword to its consequence.

    Examples
    --------
    >>> import reliability_core as rc
    >>> error = rc.AmbiguousDataError("Which sheet?", "sheet", {"A": "5 units", "B": "8 units"})
    >>> error.keyword, list(error.choices)
    ('sheet', ['A', 'B'])
    """

    def __init__(self, question: str, keyword: str, choices: Mapping[Any, str]) -> None:
        self.question = brief(question, 800)
        self.keyword = keyword
        self.choices = {answer: brief(effect, 400) for answer, effect in choices.items()}
        super().__init__(self.question, keyword, self.choices)

    def __str__(self) -> str:
        answers = self._listed("{keyword}={answer!r}: {effect}")
        return "\n  ".join([f"{self.question} Answer with the keyword {self.keyword}.", *answers])

    def _listed(self, form: str) -> list[str]:
        """A line for each of as many choices as a message has room for."""
        lines = [form.format(keyword=self.keyword, answer=a, effect=e) for a, e in self.choices.items()]
        return first_lines([brief(line, 600) for line in lines], len(lines), 1_700 - len(self.question))


class FitError(ReliabilityError):
    """The data is valid, but the fit or bound that was asked for does not exist.

    Examples
    --------
    >>> import reliability_core as rc
    >>> try:
    ...     rc.fit(rc.LifeData.from_times(suspensions=[500, 500]))
    ... except rc.FitError as error:
    ...     print(str(error).split(":")[0])
    No unit has failed, so there is no Weibull fit
    """


class DataWarning(UserWarning):
    """The data was taken in one way, and may have been meant in another.

    Examples
    --------
    >>> import io, warnings
    >>> import reliability_core as rc
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", rc.DataWarning)
    ...     data = rc.read_life_data(io.BytesIO(b"Hours\\n410\\n655\\n1000\\n1000\\n1000"))
    >>> len(caught), len(data.source.doubts)
    (1, 1)
    """
