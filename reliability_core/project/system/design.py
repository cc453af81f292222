"""A system as the user left it: structure, block values and mission. Every change gives a new one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from reliability_core.engineering.system import System, text
from reliability_core.engineering.system.structure import (
    Block,
    Group,
    Kind,
    Part,
    Path,
    check_whole,
    names_in,
)
from reliability_core.errors import DataError
from reliability_core.life import checks

from . import editing
from .solved import solved
from .values import BlockValue

LONGEST_UNIT = 40


@dataclass(frozen=True)
class Design:
    text: str
    values: Mapping[str, BlockValue] = field(default_factory=dict)
    mission: float = 1000.0
    unit: str = "hours"

    def __post_init__(self) -> None:
        checks.positive("the mission time", self.mission)

    @classmethod
    def from_json(cls, stored: Any) -> Design:
        if not isinstance(stored, dict) or not isinstance(stored.get("blocks", {}), dict):
            raise DataError("The saved system is damaged: it has no structure or no list of blocks.")
        if not isinstance(mission := stored.get("mission", cls.mission), int | float):
            raise DataError("The saved system is damaged: its mission time is not a number.")
        design = cls(
            str(stored.get("structure", "")), {}, mission, str(stored.get("unit", cls.unit))[:LONGEST_UNIT]
        )
        blocks = stored.get("blocks", {})
        names = [name for name in design.system.names if name in blocks]
        return design.with_values(names, lambda name, _: BlockValue.from_json(blocks[name]))

    def to_json(self) -> dict[str, Any]:
        blocks = {name: value.to_json() for name, value in self.values.items()}
        return {"structure": self.text, "blocks": blocks, "mission": self.mission, "unit": self.unit}

    @cached_property
    def system(self) -> System:
        return solved(self.text)

    @property
    def root(self) -> Part:
        return self.system.structure

    def value(self, name: str) -> BlockValue:
        return self.values.get(name, BlockValue())

    def with_structure(self, root: Part, added: Mapping[str, BlockValue] | None = None) -> Design:
        """Raises DataError, and so changes nothing, unless the new structure can be solved."""
        check_whole(root)
        written, values = text.write(root), {**self.values, **(added or {})}
        kept = {name: values[name] for name in solved(written).names if name in values}
        return replace(self, text=written, values=kept)

    def with_values(self, names: Iterable[str], change: Callable[[str, BlockValue], BlockValue]) -> Design:
        values = dict(self.values)
        for name in names:
            try:
                values[name] = change(name, self.value(name))
            except DataError as error:
                raise DataError(f'Block "{name}": {error}') from None
        return replace(self, values=values)

    def with_figure(self, names: Iterable[str], figure_name: str, figure: float | None) -> Design:
        return self.with_values(names, lambda _, value: value.with_figure(figure_name, figure))

    def converted(self, unit: str, by: float) -> Design:
        """The same system in another unit, of which `by` make one of its own."""
        scaled = self.with_values(self.values, lambda _, value: value.with_times_scaled(by))
        return replace(scaled, mission=float(f"{self.mission * by:.12g}"), unit=unit)

    def with_new_block(self, path: Path, kind: Kind | None) -> tuple[Design, str]:
        """Beside the selection, or inside it if `kind` is None. It starts with its neighbour's value."""
        name = editing.fresh_name(self.system.names)
        value = self.value(names_in(editing.part_at(self.root, path))[-1])
        # A test is evidence about one part, and says nothing of the next.
        added = {name: BlockValue(value.kind) if value.kind in ("record", "model") else value}
        if kind is None:
            return self.with_structure(editing.extended(self.root, path, Block(name)), added), name
        return self.with_structure(editing.beside(self.root, path, Block(name), kind), added), name

    def with_copies(self, path: Path, kind: Kind) -> Design:
        """The selection with a copy in parallel or in standby, or with two copies and a 2-out-of-3 vote."""
        part = editing.part_at(self.root, path)
        # The copies are of the same make, so they rest on the same tests.
        tested = self
        for name in names_in(part):
            if self.value(name).kind == "record" and not self.value(name).source:
                tested = tested.with_one_test([name], shared=True)
        added = {name: tested.value(name) for name in names_in(part)}
        copies = []
        for _ in range(2 if kind == "k_of_n" else 1):
            names = editing.copy_names(part, {*self.system.names, *added})
            added |= {new: added[old] for old, new in names.items()}
            copies.append(editing.renamed(part, names))
        if isinstance(part, Block) and kind != "k_of_n":
            return self.with_structure(editing.beside(self.root, path, copies[0], kind), added)
        group = Group(kind, (part, *copies), k=2 if kind == "k_of_n" else 0)
        return self.with_structure(editing.put(self.root, path, group), added)

    def renamed(self, old: str, new: str) -> Design:
        new = Block(new.strip()).name
        if new != old and new in self.system.names:
            raise DataError(f'There is already a block "{new}". Choose another name.')
        return self.with_structure(editing.renamed(self.root, {old: new}), {new: self.value(old)})

    def regrouped(self, path: Path, kind: Kind, *, k: int = 2, switch: float = 1.0) -> Design:
        def change(group: Group) -> Group:
            counts = kind in ("k_of_n", "consecutive")
            return Group(kind, group.parts, k if counts else 0, switch if kind == "standby" else 1.0)

        return self.with_structure(editing.regrouped(self.root, path, change))

    def with_one_test(self, names: Iterable[str], shared: bool) -> Design:
        """Whether these blocks' pass/fail records are of one test, or each of its own."""
        label = editing.fresh_name({value.source for value in self.values.values()}) if shared else ""
        return self.with_values(names, lambda _, value: replace(value, source=label))
