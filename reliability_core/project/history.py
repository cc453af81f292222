"""One Undo and Redo for everything. A step is the difference between two states, whatever made it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from .data_set import DataSet
from .state import State
from .step_names import REPLACING, name_of_step
from .weights import weigh

MOST_STEPS = 100
MOST_BYTES = 100_000_000
"""Of rows, files and choices that only the history holds. The latest step is kept whatever its size."""


@dataclass
class Step:
    name: str
    """What was done, such as: remove “Pumps”."""
    state: State
    """Where Undo, or Redo, leads."""
    size: int | None = field(default=None, compare=False)
    """The bytes that its state holds and the next does not, once they have been counted."""


@dataclass
class History:
    now: State = field(default_factory=State)
    past: list[Step] = field(default_factory=list)
    future: list[Step] = field(default_factory=list)
    """In both, the next to be taken is the last."""

    def record(self, state: State, name: str | None = None) -> bool:
        """Whether anything had changed."""
        if state == self.now:
            return False
        self.past.append(Step(name or name_of_step(self.now, state), self.now))
        self.future.clear()
        self._move_to(state)
        self._trim()
        return True

    def undo(self) -> str | None:
        """The name of the step, if there was one. `now` is then the state to put in place."""
        return self._take(self.past, self.future)

    def redo(self) -> str | None:
        return self._take(self.future, self.past)

    def replaced(self, data_set: DataSet) -> DataSet | None:
        """The data set as it was before its file took the place of an earlier one, if a step did that."""
        after, checksum = self.now, data_set.data.source.sha256
        for step in reversed(self.past):
            if step.name.startswith(REPLACING):
                for old, new in zip(step.state.data_sets, after.data_sets, strict=False):
                    if old.data.source.sha256 != new.data.source.sha256 == checksum and not new.subset:
                        return old
            if all(each.data.source.sha256 != checksum for each in step.state.held):
                return None  # This step opened it.
            after = step.state
        return None

    def _take(self, source: list[Step], target: list[Step]) -> str | None:
        if not source:
            return None
        step = source.pop()
        target.append(Step(step.name, self.now))
        self._move_to(step.state)
        return step.name

    def _move_to(self, state: State) -> None:
        for data_set in set(self.now.held) - set(state.data_sets):
            data_set.forget()
        self.now = state

    def _trim(self) -> None:
        del self.past[:-MOST_STEPS]
        total, later = 0, self.now
        for age, step in enumerate(reversed(self.past)):
            if step.size is None:
                step.size = _only_in(step.state, later)
            total, later = total + step.size, step.state
            if age and total > MOST_BYTES:
                del self.past[:-age]
                return


def _only_in(state: State, later: State) -> int:
    """The bytes that the later state has let go."""
    kept = {id(part): part for part in _parts(later)}
    gone = {id(part): part for part in _parts(state) if id(part) not in kept}
    return sum(weigh(part, apart=kept.values()) for part in gone.values())


def _parts(state: State) -> Iterator[object]:
    for data_set in state.held:
        yield from data_set.parts
    for file in state.unread:
        yield from (file.upload.content, file.upload.options)
    for choices in (state.choices, *state.data_choices.values()):
        yield from choices.values()
