"""How a file was read, a sentence for each decision. A field named `column` holds a column's label."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import ClassVar

from reliability_core.life.formatting import counted, listed, typed
from reliability_core.reading.cells import dates
from reliability_core.reading.cells.grid import Place, address_of
from reliability_core.reading.options import BLANK, MEANINGS, ROLES

from .entries import ReadingNote
from .phrases import quoted, rows_in_words, some

A_DATE = "(a date)"

# The table


class SheetName(ReadingNote):
    name: str
    wording = "Sheet “{name}” was read."
    is_routine = True


class OnItsSide(ReadingNote):
    wording = "The table lies on its side: each of its columns was read as a row."


class Extent(ReadingNote):
    header_rows: Sequence[int]
    first: int
    last: int

    @property
    def is_routine(self) -> bool:
        return bool(self.header_rows)

    def sentence(self) -> str:
        first, last = self.first + 1, self.last + 1
        span = f"rows {first:,} to {last:,}" if last > first else f"row {first}"
        header = f"The header is in {rows_in_words(self.header_rows)}" if self.header_rows else ""
        return f"{header or 'There is no header'}, and the data is in {span}."


class ColumnsWithRole(ReadingNote):
    role: str
    columns: Sequence[str]

    @property
    def is_routine(self) -> bool:
        return self.role in ("ignore", "id", "status")

    def sentence(self) -> str:
        return f"{ROLES[self.role].capitalize()}: {some(self.columns)}."


class SkippedRows(ReadingNote):
    reason: str
    rows: Sequence[int]
    is_routine = True
    AS: ClassVar = {
        "summary": "a summary",
        "note": "a note",
        "heading": "a heading",
        "header again": "a repeated header",
    }

    def sentence(self) -> str:
        return f"Skipped as {self.AS[self.reason]}: {rows_in_words(self.rows)}."


class Corrected(ReadingNote):
    texts: Mapping[Place, str]

    def __str__(self) -> str:
        return f"Corrected: {listed(f'{address_of(at)} to “{text}”' for at, text in self.texts.items())}."


class NamesAreGroups(ReadingNote):
    what: str
    wording = "Each {what} is a group."


class FilledDown(ReadingNote):
    column: str
    wording = "An empty cell in {column} has the value above it."


# Numbers and dates


class DecimalComma(ReadingNote):
    wording = "The comma is the decimal mark."


class DurationsAsHours(ReadingNote):
    column: str
    wording = "Durations in {column} were read as hours."


class Converted(ReadingNote):
    unit: str
    to: str
    wording = "Times in {unit} were converted to {to}."


class SurvivorMark(ReadingNote):
    example: str
    wording = "A cell such as “{example}” is a unit still running at that time."


class IntervalMark(ReadingNote):
    example: str
    wording = "A cell such as “{example}” is a failure at some time in that span."


class MinusMark(ReadingNote):
    example: str
    wording = "A cell such as “{example}” is a unit found failed at that time."


class EntryPair(ReadingNote):
    example: str
    wording = "A cell such as “{example}” is a unit watched from the first age to the second."


class DateOrder(ReadingNote):
    order: str

    def sentence(self) -> str:
        return f"Dates have the {self.order.removesuffix('-first')} first."


class TimeOfDayAdded(ReadingNote):
    column: str
    wording = "The time of day in {column} was added to its date."


# What became of the units


class CodesByTheTimes(ReadingNote):
    column: str
    wording = "One code in {column} has the round times that end the test, so it marks runouts."


class CodesByTheModes(ReadingNote):
    column: str
    wording = "Only the units with one code in {column} have a failure mode, so it marks failures."


class StatusMeaning(ReadingNote):
    column: str
    word: str
    meaning: str
    units: int

    def sentence(self) -> str:
        shown = {BLANK: "A blank", A_DATE: "A date"}.get(self.word, f"“{self.word[:60]}”")
        return f"{shown} in {self.column} means {MEANINGS[self.meaning]}: {counted(self.units, 'unit')}."


class NoStatus(ReadingNote):
    wording = "The table has no status, so every unit failed."


class RunningUnder(ReadingNote):
    names: Sequence[str]
    overrules = (NoStatus,)

    def sentence(self) -> str:
        return f"Units under {quoted(self.names)} are still running."


class UnlistedSurvivors(ReadingNote):
    units: int
    time: float

    def sentence(self) -> str:
        return f"{counted(self.units, 'unit')} not listed are suspended at the last time, {typed(self.time)}."


class FailedBeforeTime(ReadingNote):
    since_the_last: bool

    def sentence(self) -> str:
        return f"Each failure came {'since the time before' if self.since_the_last else 'before its time'}."


class OpenBounds(ReadingNote):
    wording = "A row with no end is still running, and one with no start had failed by its first inspection."


# From a start to an end


class LifeFromStart(ReadingNote):
    column: str
    in_days: bool

    def sentence(self) -> str:
        return f"Each life is the time from {self.column} to its end{', in days' if self.in_days else ''}."


class EndIsFailure(ReadingNote):
    column: str
    wording = "The table has no status, so every unit with an entry in {column} failed."


class FailedBetween(ReadingNote):
    last_good: str
    found: str
    wording = "Each failure came between {last_good} and {found}."


class CommonStart(ReadingNote):
    day: float
    stated_as: str

    def sentence(self) -> str:
        return f"Every unit started on {dates.in_words(self.day)} (“{self.stated_as}”). Lives are in days."


class RunningAsOf(ReadingNote):
    day: float
    units: int

    def sentence(self) -> str:
        day = dates.in_words(self.day)
        return f"With no end, and so still running on {day}: {counted(self.units, 'unit')}."


# Counts at each time


class RatioColumn(ReadingNote):
    column: str
    wording = "{column} gives the failures and the number tested."


class RunningTotal(ReadingNote):
    column: str
    wording = "{column} is a running total, so each row's count is its increase."


class SumColumn(ReadingNote):
    column: str
    part: str
    wording = "{column} is the sum of the failures and {part}."


class LateEntries(ReadingNote):
    units: int

    def sentence(self) -> str:
        return f"{counted(self.units, 'unit')} entered late, and count as at risk only from then."


class SurvivorsAtEnd(ReadingNote):
    units: int

    def sentence(self) -> str:
        return f"{counted(self.units, 'unit')} had not failed by the last time, and are suspended there."


class WhenRowsFailed(ReadingNote):
    layout: str

    def sentence(self) -> str:
        return {
            "exact": "Each row's failures came at exactly its time.",
            "once": "Each unit was inspected once, so a failure came at some time before its row's time.",
            "inspections": "Each row's failures came since the inspection before.",
        }[self.layout]


class RunningTotalsAcross(ReadingNote):
    wording = "The counts are running totals, so each period's failures are their increase."


class ReadoutsAcross(ReadingNote):
    wording = "Each column's failures came since the readout before. The rest survived a row's last readout."


class OutcomesAcross(ReadingNote):
    wording = (
        "Each unit failed between its last good readout and its first bad one, or else is still running."
    )
    overrules = (StatusMeaning,)


class NotWatched(ReadingNote):
    wording = "The empty periods at the end of a row were not observed, so its survivors stop before them."


class ShipmentsByReturns(ReadingNote):
    wording = (
        "This is a table of shipments by returns. A return in the k-th period after shipment failed between "
        "ages k − 1 and k. The rest of each shipment is still running at its age in the last period."
    )


# What the file does not say


class Truncated(ReadingNote):
    below: bool
    age: float

    def sentence(self) -> str:
        return f"Units were seen only if they {'outlived' if self.below else 'failed by'} {typed(self.age)}."


class Stopped(ReadingNote):
    at: str

    def sentence(self) -> str:
        return f"The test was stopped at a {'set time' if self.at == 'time' else 'failure'}."


class LastReadouts(ReadingNote):
    column: str
    rows: int
    overrules = (StatusMeaning,)  # Those count rows.

    def sentence(self) -> str:
        others = counted(self.rows, "other row")
        return (
            f"Each unit in {self.column} counts once, at its failure or its last look, and not in {others}."
        )


class Runouts(ReadingNote):
    time: float
    units: int
    overrules = (NoStatus,)

    def sentence(self) -> str:
        return f"Those that reached {typed(self.time)} were still running: {counted(self.units, 'unit')}."


# Stresses and conditions


class StressMeasure(ReadingNote):
    column: str
    measure: str
    others: Sequence[str]

    def sentence(self) -> str:
        used = f"The stress is the {self.measure}, from {self.column}."
        if self.measure == "unstated":
            used = f"{self.column} does not say whether it is an amplitude, a range or a maximum."
        return f"{used} Not used: {some(self.others)}." if self.others else used


class RatioWorkedOut(ReadingNote):
    column: str
    name: str
    wording = "The condition is “{name}”, from the stress and {column}."


class InvalidSpecimens(ReadingNote):
    addresses: Sequence[str]
    running: bool

    def sentence(self) -> str:
        how = "taken as still running" if self.running else "left out"
        return f"Specimens that the table calls invalid were {how}: see {some(self.addresses)}."
