"""A file and the answers given so far. It becomes a data set as soon as it reads, and not before."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, cast
from uuid import uuid4

import streamlit as st

from pages.ui import drafts
from pages.ui.history import current_history, current_state, name_step
from pages.ui.notices import refuse, tell
from pages.ui.state import WAITING, current_project
from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.project import DataSet, Upload, newer_file
from reliability_core.project.kinds import AnyReading, Kind, kind_asked, likely_kind, only_kind, read_file
from reliability_core.project.room import check_room
from reliability_core.project.state import Unread
from reliability_core.project.step_names import REPLACING
from reliability_core.project.typed_limits import LONGEST_LINE, check_length
from reliability_core.reading.cells.grid import MOST_CELLS
from reliability_core.reading.log.phrases import some

from .answers import changed

if TYPE_CHECKING:
    from reliability_core.reading.log.doubts import Doubt, OtherKind
    from reliability_core.reading.reader import File

_BY_HAND = "data:by-hand"


@dataclass(frozen=True)
class Work:
    file: File
    options: Mapping[str, Any]
    reading: AnyReading
    replaces: str | None = None
    """The data set that this is a new reading of, or a newer file for."""
    withdrawn: DataSet | None = None
    choices: dict[str, Any] = field(default_factory=dict)
    """With `withdrawn`, as in `Unread`."""
    differs: bool = False
    """The data set holds other rows than this reading gives, as one saved by an older version may."""
    token: str = field(default_factory=lambda: uuid4().hex[:8])

    @property
    def kind(self) -> Kind:
        return kind_asked(self.options)

    @cached_property
    def likely_kind(self) -> Kind | None:
        """Another kind that the file seems to be."""
        return likely_kind(self.file, self.reading)

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Only the reader of lives goes on in doubt. The others ask."""
        return getattr(self.reading, "doubts", ())

    @property
    def other_kind(self) -> OtherKind | None:
        return getattr(self.reading, "other_kind", None)

    def key(self, name: str) -> str:
        """For a control that must start afresh with each reading."""
        return f"data:{name}:{self.token}"

    def draft(self, name: str) -> str:
        """The name of a draft about this sheet's cells, the same after a reload."""
        sheet = self.reading.grid.name if self.reading.grid else ""
        return drafts.about(self.replaces or "", f"data:{name}:{self.file.sha256[:12]}:{sheet}")

    @property
    def unread(self) -> Unread:
        upload = Upload(self.file.name, self.file.content, self.options)
        return Unread(upload, self.replaces, self.withdrawn, self.choices)


def waiting() -> list[Work]:
    """The files that need an answer or mending, the one on show first."""
    found = st.session_state.setdefault(WAITING, [])
    # The history gives them back without their readings, which are large.
    found[:] = [_work_on(each) if isinstance(each, Unread) else each for each in found]
    return cast(list[Work], found)


def _work_on(unread: Unread) -> Work:
    file, options = unread.upload.as_file(), unread.upload.options
    return Work(file, options, read_file(file, options), unread.replaces, unread.withdrawn, unread.choices)


def work_of(data_set: DataSet) -> Work | None:
    """Its file as it reads today. That asks nothing, and leaves the data set's own rows as they are."""
    if (upload := data_set.upload) is None:
        return None

    def read() -> Work:
        file = upload.as_file()
        reading = read_file(file, upload.options, strict=False)
        return Work(file, upload.options, reading, differs=not data_set.has_rows_of(reading.data))

    return replace(data_set.remember("data.work", read), replaces=data_set.name)


def set_by_hand(file: File | None) -> None:
    """Opens the Data page on the controls for this file's reading. None closes them."""
    drafts.put(_BY_HAND, file and file.sha256)


def work_by_hand(in_use: DataSet) -> Work | None:
    """The controls stay with their file, whether it reads after a change or not."""
    if not (checksum := drafts.get(_BY_HAND)):
        return None
    return next((w for w in (*waiting(), work_of(in_use)) if w and w.file.sha256 == checksum), None)


def open_files(files: list[File], options: Mapping[str, Any] | None = None) -> bool:
    """Whether all of them read."""
    discard_all()
    set_by_hand(None)
    unread: list[Work] = []
    for number, file in enumerate(files):
        if any(map(lack_of_room, unread)) or sum(map(_cells_in, unread)) > MOST_CELLS:
            left = some([f"“{each.name}”" for each in files[number:]])
            refuse(f"There was no room to read {left}. Settle the files that wait, then open the rest again.")
            break
        if not _open(work := _first_reading(file, options or {})):
            unread.append(work)
    waiting()[:0] = unread
    return not unread


def lack_of_room(work: Work) -> str | None:
    """Why a file that reads cannot be opened beside the rest, if that is so."""
    if (data := work.reading.data) is None:
        return None
    held = current_state().held
    others = [each for each in held if each.name != work.replaces]
    try:
        check_room(held, [*others, DataSet(work.replaces or _name_for(work), data, work.unread.upload)])
    except DataError as error:
        return str(error)
    return None


def _name_for(work: Work) -> str:
    return PurePath(work.file.name).stem.strip() or "Data"


def _cells_in(work: Work) -> int:
    return len(grid) * len(grid.cells) if (grid := work.reading.grid) else 0


def _first_reading(file: File, options: Mapping[str, Any]) -> Work:
    reading = read_file(file, options)
    if not options and (kind := only_kind(reading)):
        options = {"kind": kind.key}
        reading = read_file(file, options)
    return Work(file, options, reading)


def open_newer(earlier: DataSet, file: File) -> None:
    """In place of this data set's own file, as soon as nothing is left to ask."""
    options = newer_file.first_options(earlier, file, {})
    discard_all()
    set_by_hand(None)
    work = Work(file, options, read_file(file, options), earlier.name)
    if not _open(work):
        waiting().insert(0, work)
        name_step(f"open “{file.name}”")


def earlier_for(work: Work) -> DataSet | None:
    """The data set whose file this one is to replace. None for another reading of the same file."""
    earlier = None if work.withdrawn else current_project().data_sets.get(work.replaces or "")
    is_same = earlier and earlier.upload and earlier.upload.content == work.file.content
    return None if is_same else earlier


def queries_about(work: Work) -> list[newer_file.Query]:
    if (earlier := earlier_for(work)) is None:
        return []
    project = current_project()
    return earlier.remember(
        ("queries", work.token, *project.subsets_of(earlier.name)),
        lambda: newer_file.queries(project, earlier, work.file, work.options, work.reading),
    )


def accept(work: Work) -> None:
    """Goes on with a file that had no room, or with a newer one whatever was asked about it."""
    if _is_waiting(work) and _open(work, accepted=True):
        _stop_waiting(work)


def revise(work: Work, **changes: Any) -> None:
    """Reads the file again with these keywords changed. None takes one away."""
    if (work.replaces not in current_project().data_sets or earlier_for(work)) and not _is_waiting(work):
        return  # A second click on the answer that has opened it.
    options = changed(work.options, changes, work.reading.table)
    if (earlier := earlier_for(work)) and work.options.keys() - options.keys() - changes.keys():
        # To find the table in a newer file is no reason to forget what its columns mean.
        options = newer_file.first_options(earlier, work.file, options)
    reading = read_file(work.file, options)
    revised = Work(work.file, options, reading, work.replaces, work.withdrawn, work.choices)
    _stop_waiting(work)
    if not _open(revised):
        waiting().insert(0, _withdrawing(revised))


def refuses_long_cells(typed: Iterable[object]) -> bool:
    """For corrections and reasons, which then stay where they were typed."""
    try:
        for text in typed:
            check_length("A correction or its reason", str(text), LONGEST_LINE)
    except DataError as error:
        refuse(str(error))
        return True
    return False


def follows_an_answer(work: Work) -> bool:
    """Whether Undo would go back to an earlier question about this file."""
    history = current_history()
    before = history.past[-1].state.unread if history.past else ()
    return work.unread not in before and any(file.upload.content is work.file.content for file in before)


def discard(work: Work) -> None:
    """A data set that was withdrawn for its sake is in use again."""
    if work.withdrawn and _is_waiting(work):
        _reinstate(work, work.withdrawn)
    _stop_waiting(work)


def discard_all() -> None:
    """But for those that a withdrawn data set waits on."""
    waiting()[:] = [work for work in waiting() if work.withdrawn]


def _is_waiting(work: Work) -> bool:
    return any(other.file is work.file for other in waiting())


def _stop_waiting(work: Work) -> None:
    waiting()[:] = [other for other in waiting() if other.file is not work.file]


def _withdrawing(work: Work) -> Work:
    """No figure may rest on an answer that was taken back, so its data set waits with the question."""
    project, error = current_project(), work.reading.error
    data_set = None if work.withdrawn or earlier_for(work) else project.data_sets.get(work.replaces or "")
    if not (data_set and data_set.upload and isinstance(error, AmbiguousDataError)):
        return work
    given = data_set.upload.options
    only_fewer = len(work.options) < len(given) and all(given.get(k) == v for k, v in work.options.items())
    if not (only_fewer or (error.keyword in given and error.keyword not in work.options)):
        return work
    choices = project.data_choices.get(data_set.name, {})
    project.remove(data_set.name)
    for subset in project.subsets_of(data_set.name):
        project.put(subset.outdated("A question about its file waits on the Data page."))
    return replace(work, withdrawn=data_set, choices=choices)


def _reinstate(work: Work, data_set: DataSet) -> DataSet:
    project = current_project()
    opened = project.add(data_set)
    project.data_choices[opened.name] = dict(work.choices)
    return opened


def _open(work: Work, *, accepted: bool = False) -> bool:
    """Whether it reads. Otherwise the project stays as it was."""
    if (data := work.reading.data) is None or lack_of_room(work):
        return False
    project, upload = current_project(), work.unread.upload
    if work.withdrawn:
        opened = _reinstate(work, DataSet(work.withdrawn.name, data, upload))
    elif earlier := earlier_for(work):
        if not accepted and queries_about(work):
            return False
        opened = newer_file.replace_data(project, earlier.name, data, upload)
        name_step(f"{REPLACING}“{work.file.name}”")
    elif earlier := project.data_sets.get(work.replaces or ""):
        saved = work_of(earlier)
        opened = project.update(DataSet(earlier.name, data, upload))
        if saved and (saved.differs or saved.doubts):
            tell(f"“{work.file.name}” was read again, in place of the saved rows. Undo brings them back.")
    else:
        opened = project.add(DataSet(_name_for(work), data, upload))
    opened.remember("data.work", lambda: replace(work, withdrawn=None, choices={}))
    return True
