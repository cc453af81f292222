"""A user's whole work: the inputs, and what needs to know the choices among them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from reliability_core.errors import DataError
from reliability_core.life.columns import label_of

from .choice_kinds import Choice
from .choices import (
    accelerated,
    accelerated_form,
    current_model,
    degradation,
    fatigue,
    repairs,
    several_stresses,
    step_stress,
)
from .choices.table import CHOICES
from .conditions import Condition, Labels, role_column
from .data_set import DataSet
from .inputs import Inputs
from .study import Study, studies_of
from .subset import Subset, take

# What was said of the test and of the question, which holds for any of its rows.
_INHERITED: tuple[Choice[Any], ...] = (
    *current_model.CHOICES,
    *accelerated_form.CHOICES,
    *accelerated.CHOICES,
    *several_stresses.CHOICES,
    *step_stress.CHOICES,
    *degradation.CHOICES,
    *(choice for choice in fatigue.CHOICES if choice is not fatigue.SERIES),
    *repairs.CHOICES,
)


class Project(Inputs):
    def rename(self, name: str, new_name: str) -> str:
        """Every reference to it follows. Returns the name as it is kept."""
        new_name = " ".join(new_name.strip().splitlines())
        if not new_name:
            raise DataError("A data set needs a name.")
        if new_name != name and new_name in self.data_sets:
            raise DataError(f"Another data set is already called “{new_name}”.")
        renamed = [replace(d, name=new_name) if d.name == name else d for d in self.data_sets.values()]
        self.data_sets = {each.name: _with_parent_renamed(each, name, new_name) for each in renamed}
        self.data_choices[new_name] = self.data_choices.pop(name, {})
        if self.active == name:
            self.active = new_name
        for stored in (self.choices, *self.data_choices.values()):
            for key, value in stored.items():
                if name in CHOICES[key].data_sets_in(value):
                    stored[key] = CHOICES[key].after_rename(value, name, new_name)
        for each in list(self.data_sets.values()):
            if each.subset and each.subset.parent == new_name and each.name == _name(name, each.subset):
                self._rename_if_free(each.name, _name(new_name, each.subset))
        return new_name

    def open_label(self, data_set: DataSet, label: object, column: str | None = None) -> DataSet:
        """Open and use the subset whose `column` holds this label. None names the group column."""
        if (column := column or role_column(data_set.data, "group")) is None:
            raise DataError(f"“{data_set.name}” has no groups.")
        return self.open_subset(data_set, [Labels(column, (label_of(label),))])

    def open_subset(
        self, data_set: DataSet, conditions: Sequence[Condition], *, narrowing: bool = True
    ) -> DataSet:
        """Open and use the rows that meet every condition, or use them if they are open already.

        Of a subset, they are taken from its parent, and with `narrowing` they meet its conditions too. The
        new one starts with the same model, requirement and conditions of use. An example that was only shown
        is opened.
        """
        whole = self.whole_of(data_set)
        if narrowing and data_set.subset and whole is not data_set:
            conditions = [*data_set.subset.conditions, *conditions]
        wanted = Subset(whole.name, tuple(dict.fromkeys(conditions)))
        subset, data = take(wanted, whole.data)
        for each in self.subsets_of(whole.name):
            if each.subset and set(each.subset.conditions) == set(conditions):
                return self.update(each)
        source = Study(self, data_set)
        self.data_sets.setdefault(whole.name, whole)
        opened = Study(self, self.add(DataSet(_name(whole.name, subset), data, subset=subset)))
        for choice in filter(source.is_given, _INHERITED):
            opened.set(choice, source.get(choice))
        return opened.data_set

    def change_subset(self, data_set: DataSet, wanted: Subset) -> DataSet:
        """Its choices stay, and all that uses it follows. So does its name, unless the user gave that."""
        assert data_set.subset is not None
        if (whole := self.whole_of(data_set)) is data_set:
            raise DataError(f"“{wanted.parent}” is not open, so this subset of it cannot be changed.")
        subset, data = take(wanted, whole.data)
        self.update(DataSet(data_set.name, data, subset=subset))
        if data_set.name == _name(whole.name, data_set.subset):
            self._rename_if_free(data_set.name, _name(whole.name, subset))
        return self.study().data_set

    def _rename_if_free(self, name: str, new_name: str) -> None:
        if new_name not in self.data_sets:
            self.rename(name, new_name)

    def study(self, example: str = "bulbs") -> Study:
        """On the data set in use, or on this example where none is open."""
        return Study(self, self.example(example) if self.active is None else self.data_sets[self.active])

    def studies(self) -> list[Study]:
        return studies_of(self)


def _name(parent: str, subset: Subset) -> str:
    """The conditions first, since a narrow menu cuts off the end."""
    return " ".join(f"{subset} ({parent})".splitlines())


def _with_parent_renamed(data_set: DataSet, old: str, new: str) -> DataSet:
    if data_set.subset and data_set.subset.parent == old != new:
        return replace(data_set, subset=replace(data_set.subset, parent=new))
    return data_set
