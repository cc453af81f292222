"""What to beware of in a reading. A field named `column` holds a column's label."""

from __future__ import annotations

from collections.abc import Sequence

from reliability_core.life.formatting import listed
from reliability_core.reading.cells.grid import Place, address_of, letters

from .entries import ReadingCaution
from .phrases import quoted, rows_in_words, some

# What the sheet does not show as it is


class HiddenSheet(ReadingCaution):
    name: str
    wording = "Sheet “{name}” is hidden in the workbook."


class HiddenRows(ReadingCaution):
    rows: Sequence[int]

    def sentence(self) -> str:
        return f"Hidden in the workbook, but read like the rest: {rows_in_words(self.rows)}."


class HiddenColumns(ReadingCaution):
    columns: Sequence[int]

    def sentence(self) -> str:
        return f"Hidden in the workbook, but read like the rest: column {some(map(letters, self.columns))}."


class NotAsShown(ReadingCaution):
    places: Sequence[Place]
    remark: str

    def sentence(self) -> str:
        first, *others = map(address_of, self.places)
        return f"{first} {self.remark}." + (f" So do {some(others)}." if others else "")


class ManyNotAsShown(ReadingCaution):
    cells: int
    wording = "In all, {cells:,} cells do not hold what they show."


# What was not read


class OtherSheets(ReadingCaution):
    names: Sequence[str]

    def sentence(self) -> str:
        return f"Another sheet has times too, and was not read: {quoted(self.names)}."


class NumbersApart(ReadingCaution):
    rows: Sequence[int]

    def sentence(self) -> str:
        return f"Numbers that stand apart from the table were not read: see {rows_in_words(self.rows)}."


class EmptyColumn(ReadingCaution):
    column: str
    wording = "{column} is empty, so it was not used."


class InNoList(ReadingCaution):
    column: str
    wording = "{column} belongs to none of the lists, and was not used."


class CountsNotUsed(ReadingCaution):
    column: str
    wording = "{column} may count units, but was not used."


class TruncationNotRead(ReadingCaution):
    column: str
    wording = "{column} was not read. If it is a truncation time, choose its role."


class SecondStress(ReadingCaution):
    column: str
    used: str
    wording = "{column} varies too, but only {used} was read as the stress."


class StressNotRead(ReadingCaution):
    column: str
    why: str
    wording = "{column} was not read as the stress, because {why}."


class ConditionAsLabels(ReadingCaution):
    column: str
    why: str
    wording = "{column} was read as labels and not as numbers, because {why}."


class UnusedColumns(ReadingCaution):
    columns: Sequence[tuple[str, str]]
    """Each label, and what the column could be."""

    def sentence(self) -> str:
        if len(self.columns) == 1:
            return "{} varies and could be {}, but was not used.".format(*self.columns[0])
        by_kind = {what: [c for c, other in self.columns if other == what] for _, what in self.columns}
        parts = (f"{some(columns)} could be {what}" for what, columns in by_kind.items())
        return f"Some columns vary, but were not used: {'; '.join(parts)}."


class GapInList(ReadingCaution):
    column: str
    address: str
    wording = "The list in {column} has a gap at {address}, which was not read as a unit."


class RowNotInTable(ReadingCaution):
    row: int
    wording = "Row {row} was to be left out, but it is not a row of the table's data."


class CellNotInTable(ReadingCaution):
    address: str
    wording = "{address} was to be left out, but it is not a cell of the table's data."


class CellNotAlone(ReadingCaution):
    address: str
    wording = "{address} was not left out: in a table with times across the top, only a whole row can be."


# What was guessed


class UnnamedTime(ReadingCaution):
    column: str
    wording = "No column is named as a time, so {column} was read as one. Check that this is meant."


class UnnamedDates(ReadingCaution):
    start: str
    end: str
    wording = "Life was taken to run from {start} to {end}. Check that this is meant."


class ClassesWithGaps(ReadingCaution):
    wording = "The classes leave gaps, as in 0-20 and 21-40. They were read as written."


class ZerosPassedOver(ReadingCaution):
    wording = "Every cell is filled, so the zeros after the last period of each shipment were passed over."


# What contradicts the reading


class SurvivorsInNote(ReadingCaution):
    line: str
    wording = "The table has no status, so every unit was read as failed. But a note says: “{line}”"


class MoreUnitsInNote(ReadingCaution):
    stated: int
    listed: int
    wording = (
        "A note speaks of {stated:,} units, but the table lists {listed:,}. If the others had not "
        "failed, add them, or give the number of units on test."
    )


class NoSurvivorsCounted(ReadingCaution):
    wording = (
        "The table counts failures at each inspection but no survivors, so every unit was read as "
        "failed. If some survived, give the number of units on test."
    )


class ModeSaysRunning(ReadingCaution):
    address: str
    text: str
    wording = "{address} says “{text}”, but its row was read as failed."


class FailedAgain(ReadingCaution):
    column: str
    serials: Sequence[str]

    def sentence(self) -> str:
        names = listed([*(f"“{name}”" for name in self.serials[:3]), *["others"] * (len(self.serials) > 3)])
        return (
            f"In {self.column}, {names} failed more than once. If that is a repaired machine, a life "
            "distribution may not apply: it treats every failure as that of a new unit."
        )
