"""A choice is one thing that a user can set. Declared once, it gives the control, the check and the
key under which project files and links store it. So a key, and an option's key, never changes.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Generic, TypeVar

from reliability_core.errors import DataError
from reliability_core.life import checks
from reliability_core.reading.cells.lists import number_list

from .typed_limits import LONGEST_LINE, LONGEST_NAME, check_length

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Choice(Generic[T]):
    key: str
    label: str
    default: T | Callable[[Any], T]
    """A function of the `Study`, where a good default depends on the data."""
    help: str = ""
    per_data: bool = True
    """Each data set keeps its own value. False for one value in the whole project."""
    entry_of: "tuple[Choice[dict[str, Any]], str] | None" = field(default=None, kw_only=True)
    """For one that is made for a name in the data: the choice that stores it, and that name."""

    def check(self, value: object) -> T:
        """The value as plain JSON, or a DataError."""
        raise NotImplementedError

    def write(self, value: T) -> str:
        """For a text field."""
        return str(value)

    def parse(self, text: str) -> T | None:
        """From a text field. None stands for the default."""
        return self.check(text)

    def data_sets_in(self, value: T) -> list[str]:
        """The names of the data sets that the value refers to."""
        return []

    def after_rename(self, value: T, old: str, new: str) -> T:
        """The same value, once a data set that it refers to has a new name."""
        return value


@dataclass(frozen=True, eq=False, kw_only=True)
class Option(Choice[str]):
    options: Mapping[str, str]
    """Stable key to label."""

    def check(self, value: object) -> str:
        return str(checks.one_of(self.label, value, self.options))


@dataclass(frozen=True, eq=False, kw_only=True)
class Numeric(Choice[T]):
    rule: Callable[[str, float], object] = checks.positive
    """From `checks`, or `percentage`."""
    is_time: bool = False
    """Its control names the time unit."""

    def check(self, value: object) -> Any:
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise DataError(f"{self.label} must be a number, not {value!r}.")
        self.rule(self.label, value)
        return float(value)

    def write(self, value: Any) -> str:
        """As it would be typed, so that 4/3 does not come back as 1.33333333333."""
        if value is None:
            return ""
        text, fraction = f"{value:.12g}", Fraction(value).limit_denominator(12)
        try:
            self.check(float(text))
        except DataError:
            return repr(value)  # Rounding would show 99.99999999999999% as 100%.
        return str(fraction) if float(text) != value == float(fraction) and fraction.denominator > 1 else text

    def parse(self, text: str) -> Any:
        """What was typed: 1200, 1,200, 2,5, 1e6, 4/3 or 90%."""
        if not text.strip():
            return None
        check_length(self.label, text.strip(), LONGEST_NAME)
        top, slash, bottom = text.strip().removesuffix("%").partition("/")
        try:
            value = typed_number(top) / (typed_number(bottom) if slash else 1)
        except (ValueError, ZeroDivisionError):
            raise DataError(f"{self.label} must be a number, not “{text.strip()}”.") from None
        return self.check(value)


class Number(Numeric[float]):
    pass


@dataclass(frozen=True, eq=False, kw_only=True)
class Slider(Choice[float]):
    least: float
    most: float
    step: float

    def check(self, value: object) -> float:
        if not (isinstance(value, int | float) and self.least <= value <= self.most):
            raise DataError(f"{self.label} must be from {self.least:g} to {self.most:g}, not {value!r}.")
        return float(value)


class OptionalNumber(Numeric[float | None]):
    """None until the user gives one."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Whole(Numeric[int]):
    least: int = 0
    most: int = 10**9

    def check(self, value: object) -> int:
        number = checks.whole(self.label, value if isinstance(value, int | float) else None, least=self.least)
        if number > self.most:
            raise DataError(f"{self.label} must be at most {self.most:,}, not {number:,}.")
        return number


class Flag(Choice[bool]):
    def check(self, value: object) -> bool:
        if not isinstance(value, bool):
            raise DataError(f"{self.label} must be true or false, not {value!r}.")
        return value


@dataclass(frozen=True, eq=False, kw_only=True)
class Text(Choice[str]):
    """Free text, or the name of something in the data, such as a group."""

    longest: int = LONGEST_LINE
    """As it is typed."""

    def parse(self, text: str) -> str:
        return check_length(self.label, text, self.longest)

    def check(self, value: object) -> str:
        if not isinstance(value, str):
            raise DataError(f"{self.label} must be text, not {value!r}.")
        return value


class DataSetName(Text):
    """Empty until one is chosen."""

    def data_sets_in(self, value: str) -> list[str]:
        return [value] if value else []

    def after_rename(self, value: str, old: str, new: str) -> str:
        return new


class ModelOfDataSet(Text):
    """A data set's name, a new line, and the key of a model that it offers. Other text names no data set."""

    def data_sets_in(self, value: str) -> list[str]:
        return [value.partition("\n")[0]] if "\n" in value else []

    def after_rename(self, value: str, old: str, new: str) -> str:
        return new + value.removeprefix(old)


@dataclass(frozen=True, eq=False, kw_only=True)
class Structured(Choice[T]):
    """Lists and dictionaries of plain JSON. Never change one in place: set a new one."""

    validate: Callable[[Any], T]
    """Takes anything that a damaged file might hold; returns plain JSON or raises DataError."""

    named: Callable[[T], list[str]] = lambda value: []
    renamed: Callable[[T, str, str], T] = lambda value, old, new: value
    """A value that refers to data sets gives both: `data_sets_in` and `after_rename`."""

    def check(self, value: object) -> T:
        return self.validate(value)

    def data_sets_in(self, value: T) -> list[str]:
        return self.named(value)

    def after_rename(self, value: T, old: str, new: str) -> T:
        return self.renamed(value, old, new)


def percentage(name: str, value: float) -> object:
    return checks.between(name, value, 0, 100)


def confidence_percentage(name: str, value: float) -> object:
    if not 50 <= value <= 99.99:
        raise DataError(f"{name} must be from 50 to 99.99, not {value:g}.")
    return value


def typed_list(label: str, text: str, *, whole: bool = False, noun: str = "value") -> list[float]:
    """Every field that takes several numbers reads them through this."""
    check_length(label, text, LONGEST_LINE)
    try:
        return number_list(text, whole=whole, noun=noun)
    except DataError as error:
        raise DataError(f"{label}: {error}") from None


def typed_number(text: str) -> float:
    if re.search(r"\d,?\s+(?!\d{3}(?!\d))\d|\d,\s+\d", text):
        raise ValueError("These are several numbers.")
    text = re.sub(r"\s", "", text).replace("−", "-")
    # Pages write thousands with commas, so that is how "1,200" is read.
    grouped = re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text)
    return float(text.replace(",", "" if grouped else "."))
