"""One built-in example."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, TypeVar, cast

from reliability_core.life.data import LifeData
from reliability_core.life.rows import Rows

D = TypeVar("D", bound=LifeData | Rows)


@dataclass(frozen=True)
class Example(Generic[D]):
    key: str
    """Links and project files hold it, so neither it nor its data ever changes."""
    title: str
    summary: str
    credit: str
    """Who published the data, or that it is simulated."""
    make: Callable[[], D]
    choices: Mapping[str, Any] = field(default_factory=dict)
    """Defaults that suit it, by the key of the choice."""

    @cached_property
    def data(self) -> D:
        data = self.make()
        source = replace(data.source, name=self.title, credit=self.credit)
        if isinstance(data, LifeData):
            return cast(D, data.replace(source=source))
        return cast(D, data.changed({"source": source}))
