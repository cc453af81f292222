"""Reading a file for the command, as the kind of data that it is."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reliability_core.errors import DataError
from reliability_core.project.kinds import LIVES, Data, kind_asked, likely_kind, read_file, recognised_kind

from .reader_flags import answers

if TYPE_CHECKING:
    from reliability_core.reading.reader import File


def open_file(path: Path, claims: Path | None = None) -> File:
    """With `claims`, both as one file. No more is read than shows a file to be too large."""
    from reliability_core.reading.cells.grid import MOST_BYTES
    from reliability_core.reading.reader import File

    with path.open("rb") as opened:
        file = File(opened.read(MOST_BYTES + 1), path.name)
    return file.with_claims(open_file(claims)) if claims else file


def read_data(file: File, keywords: Mapping[str, Any], *, strict: bool) -> Data:
    """A file that gives lives goes on giving them, with its doubts, until a flag says otherwise."""
    if kind_asked(keywords) is not LIVES:
        other = read_file(file, keywords)
        if other.data is None:
            raise other.error or DataError("There is no data.")
        return other.data
    reading = file.read(keywords, strict=strict)
    if kind := likely_kind(file, reading):
        is_recognised = recognised_kind(reading) is kind
        if is_recognised and reading.data is None and not strict and set(keywords) <= set(kind.keywords):
            print(f"  Read as {kind.noun}. For lives, give --kind=lives.", flush=True)
            return read_data(file, {**keywords, "kind": kind.key}, strict=strict)
        print(f"  To read it as {kind.noun}, give --kind={kind.key}.", file=sys.stderr, flush=True)
    if reading.data is None:
        raise reading.error or DataError("There is no data.")
    for doubt in reading.doubts:
        print(f"  In doubt: {doubt} {answers(doubt.as_question())}", file=sys.stderr, flush=True)
    return reading.data
