"""The log, and the kinds of entry in it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, TypeVar, dataclass_transform

from reliability_core.errors import brief
from reliability_core.reading.cells.grid import Grid


@dataclass_transform(frozen_default=True, eq_default=False)
class Decision:
    """Something that a stage settled. Each subclass is a frozen dataclass."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, eq=False)(cls)


class Statement(Decision):
    """A decision that the user is told of."""

    wording: ClassVar[str]
    """With the fields' names in braces."""

    def sentence(self) -> str:
        return self.wording.format(**vars(self))

    def __str__(self) -> str:
        return brief(self.sentence())


class ReadingNote(Statement):
    """A sentence of `source.reading`."""

    overrules: ClassVar[tuple[type[ReadingNote], ...]] = ()
    """Kinds of note that go unsaid beside this one."""

    @property
    def is_routine(self) -> bool:
        """Whether a glance at the sheet tells the same."""
        return False


class ReadingCaution(Statement):
    """A sentence of `source.warnings`."""


class SheetChosen(Decision):
    """The entries that follow are about this sheet."""

    grid: Grid


D = TypeVar("D", bound=Decision)


class Log:
    def __init__(self, entries: Iterable[Decision] = ()) -> None:
        self._entries: list[Decision] = []
        self._starts: list[int] = []
        self.add(*entries)

    def add(self, *decisions: Decision) -> None:
        for decision in decisions:
            if isinstance(decision, SheetChosen):
                self._starts.append(len(self._entries))
            self._entries.append(decision)

    def extend(self, other: Log) -> None:
        self.add(*other._entries)

    def of(self, kind: type[D]) -> list[D]:
        """The entries of one kind about the latest sheet, in order."""
        start = self._starts[-1] if self._starts else 0
        return [entry for entry in self._entries[start:] if isinstance(entry, kind)]

    def by_sheet(self) -> list[Log]:
        stops = [*self._starts[1:], len(self._entries)]
        return [Log(self._entries[start:stop]) for start, stop in zip(self._starts, stops, strict=False)]
