"""The account of a reading that stays with the data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from reliability_core.life.source import Source
from reliability_core.reading import sentences
from reliability_core.reading.log import ReadingNote
from reliability_core.reading.log.phrases import some
from reliability_core.reading.reader import Frame, Input

from . import notes
from .sheet import Sheet


def source_of(
    file: Input, sheet: Sheet, roles: Mapping[str, str], first: tuple[type[ReadingNote], ...] = ()
) -> Source:
    """`roles` gives each role in words. Notes of the kinds in `first` lead."""
    table = sheet.reading()
    named = [
        notes.Role(meaning.capitalize(), some(column.label for column in columns))
        for role, meaning in roles.items()
        if (columns := sheet.having(role))
    ]
    # The sentences about the table know only the roles of lives.
    said = sentences.notes_of(replace(table, roles={}), sheet.log)
    place = 1 + bool(sheet.body.grid.name)
    said = [*said[:place], *named, *said[place:]]
    said.sort(key=lambda note: not isinstance(note, first))
    left_out = table.left_out
    if isinstance(file, Frame):
        left_out = tuple(replace(each, row=file.names.index_at(each.row - 1)) for each in left_out)
    return Source(
        file.name,
        file.sha256,
        tuple(map(str, said)),
        tuple(map(str, sentences.cautions_of(table, sheet.log))),
        left_out,
        roles=tuple((table.roles[column], column.label) for column in table.used),
    )
