"""What the user is told of a repair log's reading."""

from __future__ import annotations

from reliability_core.reading.log import ReadingCaution, ReadingNote


class Meaning(ReadingNote):
    words: str
    meaning: str
    rows: str
    wording = "Read as {meaning}: {words} ({rows})."


class EveryRowFails(ReadingNote):
    wording = "No column gives the kind of event, so each row is a failure."


class OneSystem(ReadingNote):
    wording = "No column names a system, so all rows are of one."


class GapsSummed(ReadingNote):
    wording = "The times between failures were added up in the file's order, to give ages."


class PeriodsSummed(ReadingNote):
    wording = "Each system's periods were laid end to end, to give ages."


class Clock(ReadingNote):
    since: str
    wording = "Ages are calendar days since {since}."


class Edge(ReadingNote):
    verb: str
    where: str
    why: str
    wording = "The record {verb} {where}, {why}."


class FleetSheet(ReadingNote):
    sheet: str
    systems: str
    columns: str
    wording = "Sheet “{sheet}” lists {systems}{columns}."


class NeverFailed(ReadingNote):
    systems: str
    wording = "Counted, with no failure: {systems}."


class MovedFromStart(ReadingNote):
    failures: str
    step: str
    wording = "Put {step} after the start, since a failure needs some time before it: {failures}."


class DowntimeFromDates(ReadingNote):
    first: str
    second: str
    wording = "Downtime is the hours from {first} to {second}."


class OnlyListedSystems(ReadingCaution):
    systems: str
    wording = (
        "The log names {systems}, and cannot show one that never had an entry. If there were others, the "
        "failure rate is too high: give them as “other systems” where the log is read."
    )


class NotWatched(ReadingCaution):
    systems: str
    wording = "Left out, with no time watched: {systems}. That makes the failure rate too high."


class NotInFleet(ReadingCaution):
    sheet: str
    systems: str
    wording = "Not on sheet “{sheet}”: {systems}. Check the spelling."


class LikeNames(ReadingCaution):
    names: str
    wording = "These were read as different systems, though their names are alike: {names}."


class GapLeftOut(ReadingCaution):
    wording = "A time between failures was left out, so the later ages of its system are too low by as much."


class SortedGaps(ReadingCaution):
    wording = (
        "The times between failures are in order of size. If they were sorted, their order in time is lost, "
        "and any trend is false."
    )


class DowntimeMissing(ReadingCaution):
    failures: str
    wording = "There is no downtime for {failures}."


class MayBePlanned(ReadingCaution):
    rows: str
    column: str
    example: str
    wording = "Read as failures, though {column} may say otherwise, as in “{example}”: {rows}."


class PeriodsMissing(ReadingCaution):
    periods: str
    wording = (
        "Some periods have no row, and were taken as not watched: {periods}. If they had no failure, give "
        "each a row with 0, or the failure rate will be too high."
    )


class CountsSinceLastRow(ReadingNote):
    column: str
    wording = "Each row closes a period, at the time in {column}, and its failures came within that period."


class MayBeCancelled(ReadingCaution):
    column: str
    example: str
    wording = "{column} has “{example}”, but was not used. Leave out any order that was cancelled."


class EndsMayBeGroups(ReadingCaution):
    column: str
    rows: str
    total: str
    wording = (
        "{column} is above 1 in {rows} of systems that never failed, and sums to {total} there. Each row was "
        "read as one system. If it counts systems, the failure rate is far too high: give each its own row."
    )


class BlankCounts(ReadingNote):
    cells: str
    meaning: str
    wording = "Read as {meaning}, as you chose: {cells}."
