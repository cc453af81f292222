"""The history for the browser tab's own storage, beside the project's snapshot.

Each data set, file and value is written once and referred to by its place in a list. What the snapshot
holds is referred to by name.
"""

import base64
import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from reliability_core.errors import DataError

from .choices.table import CHOICES
from .data_set import DataSet, Upload
from .document import opening
from .fields import Fields, passed
from .history import MOST_BYTES, MOST_STEPS, History, Step
from .kinds import table_options
from .packing import pack, unpack
from .project import Project
from .snapshot import MOST_CHARACTERS, pack_rows
from .state import State, Unread
from .stored_data import FIELDS, read_data_set

_MOST_PART_BYTES = 20_000_000


@dataclass(frozen=True)
class StoredHistory:
    text: str
    steps: int
    """How many of Undo's there was room for."""


class _NoRoomError(Exception):
    pass


def store_history(history: History, most_characters: int = MOST_CHARACTERS) -> StoredHistory | None:
    """The nearest steps that fit. None where not even the files that wait do."""
    steps = max(len(history.past), len(history.future))
    while True:
        try:
            text = _Writer(history.now, most_characters).write(history, steps)
        except _NoRoomError:
            if not steps:
                return None
            steps //= 2
        else:
            return StoredHistory(text, min(steps, len(history.past)))


def read_history(text: str, project: Project) -> History:
    """`project` is what the snapshot that was stored with it gave."""
    with opening("The history kept in this tab"):
        if len(text) > MOST_CHARACTERS:
            raise DataError("It is too large.")
        history = passed(lambda _: _Reader(text, project).read(), None)
    assert isinstance(history, History)
    return history


class _Writer:
    def __init__(self, now: State, room: int) -> None:
        self.room = room
        self.parts: list[str] = []
        self.items: list[Any] = []
        self.places: dict[object, int] = {}
        for data_set in now.data_sets:
            self._once(data_set, lambda: data_set.name)  # noqa: B023
            if data_set.upload:
                self._once(id(data_set.upload.content), lambda: data_set.name)  # noqa: B023

    def write(self, history: History, steps: int) -> str:
        past, future = (
            [[step.name, self._state(step.state)] for step in side[max(0, len(side) - steps) :]]
            for side in (history.past, history.future)
        )
        unread = list(map(self._unread, history.now.unread))
        outline = {"past": past, "future": future, "unread": unread, "items": self.items}
        self._part(pack(outline, most_bytes=_MOST_PART_BYTES))
        return ".".join(self.parts)

    def _once(self, identity: object, write: Callable[[], object]) -> int:
        if identity not in self.places:
            item = write()
            self.places[identity] = len(self.items)
            self.items.append(item)
        return self.places[identity]

    def _part(self, text: str | None) -> int:
        if text is None or len(text) >= self.room:
            raise _NoRoomError
        self.room -= len(text) + 1
        self.parts.append(text)
        return len(self.parts) - 1

    def _state(self, state: State) -> list[Any]:
        return [
            list(map(self._data_set, state.data_sets)),
            state.active,
            self._choices(state.choices),
            {name: self._choices(choices) for name, choices in state.data_choices.items()},
            list(map(self._unread, state.unread)),
        ]

    def _choices(self, choices: dict[str, Any]) -> dict[str, int]:
        return {key: self._once((key, id(v)), lambda: v) for key, v in choices.items()}  # noqa: B023

    def _data_set(self, one: DataSet) -> int:
        return self._once(
            one,
            lambda: [self._part(pack_rows(one, _MOST_PART_BYTES)), one.upload and self._upload(one.upload)],
        )

    def _unread(self, file: Unread) -> list[Any]:
        withdrawn = file.withdrawn and self._data_set(file.withdrawn)
        return [self._upload(file.upload), file.replaces, withdrawn, self._choices(file.choices)]

    def _upload(self, upload: Upload) -> list[Any]:
        def write() -> int:
            if len(upload.content) > 4 * self.room:
                raise _NoRoomError
            return self._part(base64.b64encode(zlib.compress(upload.content, 1)).decode())

        return [upload.name, self._once(id(upload.content), write), dict(upload.options)]


class _Reader:
    def __init__(self, text: str, project: Project) -> None:
        self.project = project
        *self.parts, outline = text.split(".")
        self.outline = unpack(outline, most_bytes=_MOST_PART_BYTES)
        self.items = self.outline["items"]
        self.room = 2 * MOST_BYTES
        # What was one object is one again.
        self.data_set, self.content, self.value = (
            cache(self._data_set),
            cache(self._content),
            cache(self._value),
        )

    def read(self) -> History:
        past, future = (
            [Step(str(name), self._state(*state)) for name, state in self.outline[side][-MOST_STEPS:]]
            for side in ("past", "future")
        )
        unread = tuple(self._unread(*file) for file in self.outline["unread"])
        return History(State.of(self.project, unread), past, future)

    def _state(
        self, places: list[int], active: str | None, choices: Any, data_choices: Any, unread: list[Any]
    ) -> State:
        data_sets = tuple(map(self.data_set, places))
        if (data_sets or active) and active not in [data_set.name for data_set in data_sets]:
            raise DataError("It is damaged.")
        chosen = {name: self._choices(each) for name, each in data_choices.items()}
        files = tuple(self._unread(*file) for file in unread)
        return State(data_sets, active, self._choices(choices), chosen, files)

    def _choices(self, places: dict[str, int]) -> dict[str, Any]:
        return {key: self.value(key, place) for key, place in places.items()}

    def _value(self, key: str, place: int) -> Any:
        return CHOICES[key].check(self.items[place])

    def _data_set(self, place: int) -> DataSet:
        if isinstance(item := self.items[place], str):
            return self.project.data_sets[item]
        rows, upload = item
        data_set = read_data_set(Fields(unpack(self.parts[rows], most_bytes=_MOST_PART_BYTES), FIELDS))
        self._spend(8 * len(data_set.data) * (3 + len(data_set.data.columns)))
        return replace(data_set, upload=self._upload(*upload)) if upload else data_set

    def _unread(self, upload: Any, replaces: str | None, withdrawn: int | None, choices: Any) -> Unread:
        data_set = None if withdrawn is None else self.data_set(withdrawn)
        return Unread(self._upload(*upload), replaces and str(replaces), data_set, self._choices(choices))

    def _upload(self, name: str, place: int, options: dict[str, Any]) -> Upload:
        table_options(options)
        return Upload(str(name), self.content(place), options)

    def _content(self, place: int) -> bytes:
        if isinstance(item := self.items[place], str):
            if (upload := self.project.data_sets[item].upload) is None:
                raise DataError("It is damaged.")
            return upload.content
        inflater = zlib.decompressobj()
        try:
            content = inflater.decompress(base64.b64decode(self.parts[item]), _MOST_PART_BYTES)
        except zlib.error:
            raise DataError("It is damaged.") from None
        if not inflater.eof:
            raise DataError("It is damaged.")
        self._spend(len(content))
        return content

    def _spend(self, size: int) -> None:
        self.room -= size
        if self.room < 0:
            raise DataError("It is too large.")
