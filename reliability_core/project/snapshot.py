"""A project for the browser tab's own storage.

It is the project format with each data set packed apart, so that a change of choice packs no data again.
"""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

from reliability_core.errors import DataError

from .data_set import DataSet
from .document import opening, read_document, write_document
from .packing import pack, unpack
from .project import Project
from .stored_data import write_data_set

# Browsers allow a tab about 5 MB, and some count two bytes for a character.
MOST_CHARACTERS = 2_400_000

_MOST_BYTES = 100_000_000
"""Unpacked, shared equally among the parts."""
_MOST_ROWS = 500_000
_MOST_OTHER_CELLS = 2_000_000
_packed: WeakKeyDictionary[DataSet, dict[tuple[bool, bool, int], str | None]] = WeakKeyDictionary()
_packed_rows: WeakKeyDictionary[DataSet, str | None] = WeakKeyDictionary()


@dataclass(frozen=True)
class Snapshot:
    text: str
    has_uploads: bool
    """False where the original files had to be left out for the rest to fit."""
    has_columns: bool
    """False where the tables' other columns had to go too."""


def take_snapshot(project: Project, most_characters: int = MOST_CHARACTERS) -> Snapshot | None:
    """None where the project is too large."""
    share = _MOST_BYTES // (1 + len(project.data_sets))
    outline = pack(write_document(project, lambda data_set: {}), most_bytes=share)
    for kept in ((True, True), (False, True), (False, False)):
        parts = [outline, *(_pack_once(one, *kept, share) for one in project.data_sets.values())]
        text = ".".join(filter(None, parts))
        if all(parts) and len(text) <= most_characters:
            return Snapshot(text, *kept)
    return None


def read_snapshot(text: str) -> Project:
    with opening("The work kept in this tab"):
        if len(text) > MOST_CHARACTERS:
            raise DataError("It is too large.")
        parts = text.split(".")
        document, *data_sets = (unpack(part, most_bytes=_MOST_BYTES // len(parts)) for part in parts)
        try:
            for entry, data_set in zip(document.get("data_sets", []), data_sets, strict=True):
                entry.update(data_set)
        except (AttributeError, TypeError, ValueError):
            raise DataError("It is damaged.") from None
        return read_document(document)


def pack_rows(data_set: DataSet, most_bytes: int) -> str | None:
    """Without its original file. For a data set that only the history holds."""
    if data_set not in _packed_rows:
        _packed_rows[data_set] = _pack_once(data_set, False, True, most_bytes)
        _packed.pop(data_set, None)
    return _packed_rows[data_set]


def _pack_once(data_set: DataSet, with_upload: bool, with_columns: bool, most_bytes: int) -> str | None:
    upload = data_set.upload if with_upload else None
    if len(data_set.data) > _MOST_ROWS or (upload and len(upload.content) > 4 * MOST_CHARACTERS):
        return None
    others = len(data_set.data.columns) if with_columns else 0
    if len(data_set.data) * others > _MOST_OTHER_CELLS:
        return None
    known, key = _packed.setdefault(data_set, {}), (upload is not None, others > 0, most_bytes)
    if key not in known:
        if any(limit != most_bytes for *_, limit in known):
            known.clear()
        written = write_data_set(data_set, with_upload=with_upload, with_columns=with_columns)
        text = pack(written, most_bytes=most_bytes)
        known[key] = text if text and len(text) <= MOST_CHARACTERS else None
    return known[key]
