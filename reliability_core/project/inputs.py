"""The open data sets and every choice made."""

from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from .built_in import find_example
from .data_set import DataSet
from .kinds import Kind
from .results import release_idle


@dataclass
class Inputs:
    """What a `Study` sees of its `Project`."""

    data_sets: dict[str, DataSet] = field(default_factory=dict)
    active: str | None = None
    choices: dict[str, Any] = field(default_factory=dict)
    """Those of the whole project, by key. Only what the user has set is here."""
    data_choices: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Those of each data set, by its name. An example that a page merely shows has them too."""
    _shown_examples: dict[str, DataSet] = field(default_factory=dict, init=False, repr=False, compare=False)

    def add(self, data_set: DataSet) -> DataSet:
        """Open it and use it. A name already taken gets a number, so nothing is overwritten."""
        names = (data_set.name if number == 1 else f"{data_set.name} ({number})" for number in count(1))
        name = next(name for name in names if name not in self.data_sets)
        return self.update(data_set if name == data_set.name else replace(data_set, name=name))

    def update(self, data_set: DataSet) -> DataSet:
        """Put it in place of the one with its name, keeping that one's choices, and use it."""
        self.put(data_set)
        self.active = data_set.name
        return data_set

    def put(self, data_set: DataSet) -> None:
        """As `update`, but what is in use stays so. Its subsets follow."""
        # Names can be made to lead in a circle, so each is put once.
        changed = [] if self.data_sets.get(data_set.name) is data_set else [data_set]
        for parent in changed:
            self.data_sets[parent.name] = parent
            done = {each.name for each in changed}
            changed += [
                each.following(parent) for each in self.subsets_of(parent.name) if each.name not in done
            ]

    def of_kind(self, kind: Kind) -> dict[str, DataSet]:
        return {name: each for name, each in self.data_sets.items() if each.kind is kind}

    def subsets_of(self, name: str) -> list[DataSet]:
        return [each for each in self.data_sets.values() if each.subset and each.subset.parent == name]

    def whole_of(self, data_set: DataSet) -> DataSet:
        """A subset's parent, where that is open. Otherwise the data set itself."""
        return self.data_sets.get(data_set.subset.parent, data_set) if data_set.subset else data_set

    def open_example(self, key: str) -> DataSet:
        for data_set in self.data_sets.values():
            if data_set.example == key:
                return self.update(data_set)
        return self.add(self.example(key))

    def open_once(self, data_set: DataSet) -> DataSet:
        """As `add`, unless one of its name holds these very rows."""
        known = self.data_sets.get(data_set.name)
        return self.update(known) if known and known.has_rows_of(data_set.data) else self.add(data_set)

    def remove(self, name: str) -> None:
        del self.data_sets[name]
        self.data_choices.pop(name, None)
        if self.active == name:
            self.active = next(reversed(self.data_sets), None)

    def release_results(self) -> None:
        """After each page. It bounds by size what all the data sets remember together."""
        own = [*self.data_sets.values(), *self._shown_examples.values()]
        # A copy in another unit is a result, and has results of its own.
        copies = [result for each in own for result in each.results.values() if isinstance(result, DataSet)]
        stores = dict.fromkeys(each.results for each in (*own, *copies))
        held = [part for each in own for part in (each, each.data, *each.parts)]
        release_idle(stores, apart=[self, *stores, *held])

    def example(self, key: str) -> DataSet:
        """A built-in example, without opening it."""
        if key not in self._shown_examples:
            example = find_example(key)
            self._shown_examples[key] = DataSet(example.title, example.data, example=key)
        return self._shown_examples[key]
