"""One named set of data, with the results lately computed from it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.data import LifeData
from reliability_core.life.overlap import Lives

from .conditions import exclude_each_other
from .kinds import KINDS, LIVES, Data, Kind, OtherKindError, kind_of
from .results import Results
from .subset import Subset, take

if TYPE_CHECKING:
    from reliability_core.reading.reader import File

T = TypeVar("T")
D = TypeVar("D", bound=Data)


@dataclass(frozen=True)
class Upload:
    """The file as it came, so that it can be read again with other answers."""

    name: str
    content: bytes
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of its reader, as plain JSON. "kind" says which reader that is."""

    def as_file(self) -> File:
        from reliability_core.reading.reader import File  # Slow to import, and no example needs it.

        return File(self.content, self.name)


@dataclass(frozen=True, eq=False)
class DataSet:
    name: str
    data: Data
    """Of any kind. An analysis asks for its own by `holding`, which refuses the others."""
    upload: Upload | None = None
    example: str | None = None
    """The key of the built-in example that this is, unchanged."""
    subset: Subset | None = None
    """Where these are some rows of another data set."""
    results: Results = field(default_factory=Results, init=False, repr=False)

    @property
    def kind(self) -> Kind:
        return kind_of(self.data)

    @property
    def life_data(self) -> LifeData:
        return self.holding(LifeData)

    def holding(self, holder: type[D]) -> D:
        if not isinstance(self.data, holder):
            raise self.refusal(next(kind for kind in KINDS.values() if kind.holder is holder))
        return self.data

    def refusal(self, needed: Kind) -> OtherKindError:
        told = f"“{self.name}” is {self.kind.noun}, and this analysis needs {needed.noun}."
        return OtherKindError(told, self.kind.page)

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """A bounded cache that belongs to one visitor and goes when the data does.

        `key` must hold every choice that `compute` depends on.
        """
        return self.results.remember(key, compute)

    @property
    def parts(self) -> list[object]:
        """All that is large in it, but for its results. Another data set may share any of them."""
        arrays = [getattr(self.data, name) for name in self.kind.row_arrays]
        content = self.upload and self.upload.content
        return [*arrays, self.data.columns, self.data.source, content]

    @cached_property
    def lives(self) -> Lives:
        return Lives(self.life_data)

    def is_copy_of(self, other: DataSet) -> bool:
        """Beyond doubt. Two tests can give the same rows, such as ten units that all lasted 1,000 hours."""
        labels = attrgetter(*self.kind.settings)
        if self.kind is not other.kind or self.shares_units(other) is False:
            return False
        if self.kind is not LIVES:
            return labels(self.data) == labels(other.data) and self.has_rows_of(other.data)
        if labels(self.data) != labels(other.data) or not self.lives.same_rows(other.lives):
            return False
        # By the source, since a link drops the upload. Pasted cells all have one name, with no suffix.
        file = attrgetter("data.source.name", "data.source.sha256")
        is_one_file = file(self) == file(other) and bool(PurePath(self.data.source.name).suffix)
        return is_one_file or len(self.lives.failure_times) > 1

    def shares_units(self, other: DataSet) -> bool | None:
        """Between a subset and its parent, or two subsets of one. None for any other pair."""
        for one, two in ((self, other), (other, self)):
            if one.subset and one.subset.parent == two.name:
                return True
        if not (self.subset and other.subset and self.subset.parent == other.subset.parent):
            return None
        if any(exclude_each_other(a, b) for a in self.subset.conditions for b in other.subset.conditions):
            return False
        try:
            in_both = np.all([c.holds(c.values(self.data)) for c in other.subset.conditions], axis=0)
        except DataError:
            return True  # A link has dropped the columns that would tell.
        return bool(self.life_data.count @ in_both if self.kind is LIVES else in_both.any())

    def following(self, parent: DataSet) -> DataSet:
        """This subset, taken afresh. Where it cannot be, it keeps its rows and says why."""
        assert self.subset is not None
        try:
            subset, data = take(self.subset, parent.data)
        except DataError as error:
            return self.outdated(str(error))
        return DataSet(self.name, data, subset=subset)

    def outdated(self, why: str) -> DataSet:
        assert self.subset is not None
        return replace(self, subset=replace(self.subset, outdated=why))

    def standing_for(self, copy: DataSet) -> DataSet:
        """Under the copy's name, and so with its choices, but giving this one's very models."""
        merged = replace(copy, data=self.data)
        object.__setattr__(merged, "results", self.results)
        return merged

    def forget(self) -> None:
        self.results.entries.clear()
        vars(self).pop("lives", None)

    def has_rows_of(self, other: Data | None) -> bool:
        """Whether every analysis would be given the same rows."""
        return isinstance(other, self.kind.holder) and all(
            _same(getattr(self.data, name), getattr(other, name)) for name in self.kind.row_arrays
        )


def _same(one: Any, other: Any) -> bool:
    are_floats = all(np.asarray(each).dtype.kind == "f" for each in (one, other))
    return np.array_equal(one, other, equal_nan=are_floats)
