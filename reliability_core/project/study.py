"""What an analysis is given: one data set, and the choices that apply to it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from reliability_core.life.data import LifeData
from reliability_core.life.estimate import OPPOSITE, Sides
from reliability_core.life.formatting import UNKNOWN_UNIT
from reliability_core.life.model import BoundOptions

from .built_in import find_example
from .choice_kinds import Choice, Number, Option, confidence_percentage
from .data_set import DataSet
from .inputs import Inputs

T = TypeVar("T")

CONFIDENCE = Number("confidence", "Confidence (%)", 90.0, rule=confidence_percentage, per_data=False)
SIDES = Option(
    "sides",
    "Bounds",
    "two",
    help="Lower is the cautious side: the least life and reliability, and so the highest failure rate.",
    per_data=False,
    options={"two": "Two-sided", "lower": "Lower", "upper": "Upper"},
)


@dataclass(frozen=True)
class Study:
    project: Inputs
    data_set: DataSet

    @property
    def data(self) -> LifeData:
        """Refused where the data set is of another kind, so that no analysis of lives is given one."""
        return self.data_set.life_data

    @property
    def unit(self) -> str:
        return self.data_set.data.unit or UNKNOWN_UNIT

    @property
    def is_stand_in(self) -> bool:
        """An example shown only because no data is open."""
        return self.data_set.name not in self.project.data_sets

    @property
    def confidence(self) -> float:
        return self.get(CONFIDENCE) / 100

    @property
    def significance(self) -> float:
        return (100 - self.get(CONFIDENCE)) / 100

    @property
    def sides(self) -> Sides:
        return cast(Sides, self.get(SIDES))

    @property
    def bounds(self) -> BoundOptions:
        """For a life, a reliability or a parameter: `model.b_life(10, **study.bounds)`."""
        return {"confidence": self.confidence, "sides": self.sides}

    @property
    def bounds_on_failure(self) -> BoundOptions:
        """For a hazard or a share failed, whose upper bound goes with the lower bound on life."""
        return {"confidence": self.confidence, "sides": OPPOSITE[self.sides]}

    @property
    def choices_made(self) -> dict[str, Any]:
        """By key, all that the user has set for the whole project and for this data set."""
        return self.project.choices | self.project.data_choices.get(self.data_set.name, {})

    def get(self, choice: Choice[T]) -> T:
        """What the user set; else what suits this built-in example; else the default."""
        if choice.entry_of and self.is_set(choice):
            return cast(T, self.get(choice.entry_of[0])[choice.entry_of[1]])
        if choice.key in (stored := self._stored(choice)):
            return cast(T, stored[choice.key])
        if choice.key in (suggested := self._suggested):
            return choice.check(suggested[choice.key])
        return choice.default(self) if callable(choice.default) else choice.default

    def set(self, choice: Choice[T], value: T | None) -> None:
        """None goes back to the default."""
        if choice.entry_of:
            whole, name = choice.entry_of
            others = {key: entry for key, entry in self.get(whole).items() if key != name}
            self.set(whole, (others if value is None else others | {name: choice.check(value)}) or None)
            return
        if value is None:
            self._stored(choice).pop(choice.key, None)
            return
        checked = choice.check(value)
        if choice.per_data:
            self.project.data_choices.setdefault(self.data_set.name, {})
        self._stored(choice)[choice.key] = checked

    def is_set(self, choice: Choice[Any]) -> bool:
        if choice.entry_of:
            return choice.entry_of[1] in self.get(choice.entry_of[0])
        return choice.key in self._stored(choice)

    def is_given(self, choice: Choice[Any]) -> bool:
        """By the user, or by the built-in example."""
        return self.is_set(choice) or choice.key in self._suggested

    @property
    def _suggested(self) -> Mapping[str, Any]:
        return find_example(example).choices if (example := self.data_set.example) else {}

    def _stored(self, choice: Choice[Any]) -> dict[str, Any]:
        return (
            self.project.data_choices.get(self.data_set.name, {}) if choice.per_data else self.project.choices
        )


def studies_of(project: Inputs) -> list[Study]:
    """One for each open data set."""
    return [Study(project, data_set) for data_set in project.data_sets.values()]
