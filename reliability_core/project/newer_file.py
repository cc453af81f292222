"""A newer file in place of a data set's own: what has to be asked first, and the replacement itself."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.data import LifeData
from reliability_core.life.formatting import counted, listed
from reliability_core.life.repair_log import RepairLog
from reliability_core.reading.log.phrases import some
from reliability_core.reading.options import OTHER_WORDS, TALLY_ROLES, Options, status_key
from reliability_core.reading.repairs.options import LogOptions

from .carried_answers import OF_ONE_FILE, carry, grown_range
from .conditions import labels_in, roles_of
from .data_set import DataSet, Upload
from .kinds import LIVES, AnyReading, Data, count_of, kind_of
from .project import Project
from .state import State

if TYPE_CHECKING:
    from reliability_core.reading.reader import File

_WHOLE_HISTORY = "It takes that file's place and is not added to it, so it must hold the whole history."


@dataclass(frozen=True)
class Query:
    """Something new, which the user must answer or accept."""

    text: str
    keyword: str = ""
    """The reader's keyword that answers it, if any does."""
    earlier: Any = None
    """That keyword's value for the earlier file."""
    suggested: str | None = None
    """A likelier value for this one."""


def first_options(earlier: DataSet, file: File, given: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords to read it with: `given`, and the earlier answers that still hold."""
    if earlier.example:
        raise DataError(f"“{earlier.name}” is a built-in example. Open “{file.name}” as data of its own.")
    if earlier.subset:
        raise DataError(f"“{earlier.name}” is a subset, and the data that it was taken from is not open.")
    if file.sha256 == earlier.data.source.sha256:
        raise DataError(f"“{file.name}” is the very file that “{earlier.name}” holds already.")
    kind = {} if earlier.kind is LIVES else {"kind": earlier.kind.key}  # A link holds no earlier answers.
    return kind | carry(earlier.upload, file, given).options


def queries(
    project: Project, earlier: DataSet, file: File, options: Mapping[str, Any], reading: AnyReading
) -> list[Query]:
    """Besides any question of the reader's own."""
    carried = carry(earlier.upload, file, options)
    found = [
        Query(
            f"For the earlier file, the {OF_ONE_FILE[keyword]} was given as “{value}”. That may not hold for "
            "this one, so it has not been used.",
            keyword,
            value,
            grown_range(value, reading.grid) if keyword == "cell_range" else None,
        )
        for keyword, value in carried.lapsed.items()
        if keyword != getattr(reading.error, "keyword", None)
    ]
    if carried.lost_mendings:
        found.append(
            Query(
                "These were mended in the earlier file, and their rows are not in this one as they were, so "
                f"they are not mended here: {some(carried.lost_mendings)}."
            )
        )
    if (data := reading.data) is None:
        return found
    old = earlier.data
    if isinstance(old, LifeData) and isinstance(data, LifeData):
        texts = [*_other_form(old, data), *_new_statuses(earlier, options, reading), *_fewer(old, data)]
    elif isinstance(old, RepairLog) and isinstance(data, RepairLog):
        texts = [*_other_form(old, data), *_new_events(old, data, options), *_lost_history(old, data)]
    elif kind_of(data) is earlier.kind:
        texts = [*_other_form(old, data), *_fewer_rows(old, data)]
    else:
        texts = [f"The earlier file was read as {earlier.kind.noun}, and this one as {kind_of(data).noun}."]
    for subset in project.subsets_of(earlier.name):
        followed = subset.following(DataSet(earlier.name, data)).subset
        if followed and followed.outdated:
            texts.append(f"The subset “{subset.name}” would keep its earlier rows. {followed.outdated}")
    return [*found, *map(Query, texts)]


def replace_data(project: Project, name: str, data: Data, upload: Upload, *, rename: bool = True) -> DataSet:
    """Its choices stay, and its subsets and all that uses it follow. So does a name that was its file's."""
    was_file = name == _stem(project.data_sets[name].data.source.name)
    project.put(DataSet(name, data, upload))
    if rename and was_file and _stem(upload.name) and _stem(upload.name) not in project.data_sets:
        name = project.rename(name, _stem(upload.name))
    return project.data_sets[name]


def as_before(project: Project, name: str, earlier: DataSet) -> Project:
    """A copy with today's choices and subsets, on the earlier data."""
    before = Project()
    State.of(project).put_into(before)
    before.put(replace(earlier, name=name))
    return before


def _stem(file_name: str) -> str:
    return PurePath(file_name).stem.strip()


def _other_form(old: Data, new: Data) -> Iterator[str]:
    was, now = _headers(old), _headers(new)
    roles = kind_of(old).roles
    for role in roles if was else ():
        # A table of returns gains a column each period.
        grows = role in TALLY_ROLES and role in was and role in now
        if was.get(role) != now.get(role) and role != "id" and not grows:
            before, after = (listed(sorted(each.get(role, ["no column"]))) for each in (was, now))
            yield f"The {roles[role]} was read from {before}, and is now read from {after}."
    for what, before, after in (
        ("time unit", old.unit or "", new.unit or ""),
        ("unit of stress", getattr(old, "stress_unit", "") or "", getattr(new, "stress_unit", "") or ""),
        (
            "unit of the readings",
            getattr(old, "reading_unit", "") or "",
            getattr(new, "reading_unit", "") or "",
        ),
    ):
        if before != after:
            yield (
                f"The {what} was {before or 'not given'}, and is now {after or 'not given'}. Figures that "
                "you have typed, such as a requirement, are not converted."
            )


def _headers(data: Data) -> dict[str, set[str]]:
    """By role. A column's letter counts only where it has no header."""
    found: dict[str, set[str]] = {}
    for role, label in data.source.roles:
        found.setdefault(role, set()).add(label.rpartition(" (")[0] or label)
    return found


def _new_statuses(earlier: DataSet, options: Mapping[str, Any], reading: AnyReading) -> Iterator[str]:
    """An answer for "any other word" was given with the earlier words in sight."""
    meanings = Options.of(options).status or {}
    if OTHER_WORDS not in meanings or not (earlier.upload and reading.table):
        return
    old = earlier.upload.as_file().read_for_page(earlier.upload.options, strict=False)
    known = {status_key(word) for word in (*meanings, *(old.table.statuses if old.table else ()))}
    for word, meaning in reading.table.statuses.items():
        if status_key(word) not in known:
            yield f"The status “{word}” is new, and is read as “{meaning}”."


def _fewer(old: LifeData, new: LifeData) -> Iterator[str]:
    if new.units < old.units or new.failures < old.failures:
        yield (
            f"It has {counted(new.units, 'unit')} and {counted(new.failures, 'failure')}, where the earlier "
            f"file had {old.units:,} and {old.failures:,}. {_WHOLE_HISTORY}"
        )


def _fewer_rows(old: Data, new: Data) -> Iterator[str]:
    if count_of(new) < count_of(old):
        yield (
            f"It has {counted(count_of(new), kind_of(new).counted_in)}, where the earlier file had "
            f"{count_of(old):,}. {_WHOLE_HISTORY}"
        )


def _new_events(old: RepairLog, new: RepairLog, options: Mapping[str, Any]) -> Iterator[str]:
    """An answer for "any other word" was given with the earlier words in sight."""
    meanings = LogOptions.of({"events": options.get("events")}).meanings
    if OTHER_WORDS not in meanings:
        return
    if meanings[OTHER_WORDS] != "failure":
        yield "Any kind of order that is not known is set aside, as you answered for the earlier file."
        return
    for name in (name for name in new.columns if name in old.columns and "event" in roles_of(new, name)):
        if words := sorted(set(labels_in(new, name)) - set(labels_in(old, name)) - {""}):
            yield f"These are new in “{name}”, and are read as failures: {some(f'“{w}”' for w in words)}."


def _lost_history(old: RepairLog, new: RepairLog) -> Iterator[str]:
    """An export of the last twelve months can have as many failures as before, and lack the earliest."""
    before = dict(zip(old.names, old.system_failures.tolist(), strict=True))
    ends = dict(zip(old.names, old.windows.end[old.windows.last].tolist(), strict=True))
    rows = new.failure_rows
    system = new.machine[rows.rows]
    until = np.array([np.inf if new.has_only_totals else ends.get(name, 0) for name in new.names])
    counts = np.bincount(system, rows.count * (rows.age <= until[system]), len(new.names))
    now = dict(zip(new.names, counts.tolist(), strict=True))
    if short := [f"“{name}”" for name, count in before.items() if now.get(name, -1) < count]:
        yield (f"It lacks some of what the earlier file had for {some(short)}. {_WHOLE_HISTORY}")
