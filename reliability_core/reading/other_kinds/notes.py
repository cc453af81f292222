"""What the user is told of any such reading."""

from __future__ import annotations

from reliability_core.reading.log import ReadingCaution, ReadingNote


class Role(ReadingNote):
    role: str
    columns: str
    wording = "{role}: {columns}."


class SetAside(ReadingNote):
    rows: str
    reason: str
    wording = "Set aside as {reason}: {rows}."


class OtherSheets(ReadingCaution):
    sheets: str
    wording = "Not read: {sheets}."
