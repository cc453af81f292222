"""What the user is told of how readings were read."""

from __future__ import annotations

from reliability_core.reading.log import ReadingCaution, ReadingNote


class TimesAcross(ReadingNote):
    first: str
    last: str
    wording = "The times are in the headers, from “{first}” to “{last}”."


class TimesToLevels(ReadingNote):
    wording = "Each cell is the time at which a specimen reached a set level."


class ColumnsAreSpecimens(ReadingNote):
    wording = "Each column of readings is a specimen."


class ColumnsAreRepeats(ReadingNote):
    wording = "The columns of readings are repeated measurements of the row's specimen."


class Destructive(ReadingNote):
    why: str
    wording = "Each reading is of a specimen of its own, {why}."


class OnePath(ReadingNote):
    wording = "No column names a specimen, so all readings are of one."


class NewPathAtRestart(ReadingNote):
    wording = "A new specimen begins wherever the time starts again."


class NamesReused(ReadingNote):
    by: str
    wording = "Specimens with one name are told apart by their {by}."


class Clock(ReadingNote):
    unit: str
    since: str
    wording = "Times are calendar {unit} since {since}."


class StressFrom(ReadingNote):
    where: str
    wording = "The stress is read from {where}."


class Unaged(ReadingNote):
    readings: str
    wording = "Unaged, and so at no stress: {readings}."


class Missing(ReadingNote):
    readings: str
    cells: str
    wording = "Missing: {readings} ({cells})."


class Summaries(ReadingNote):
    columns: str
    wording = "Set aside as a summary of the readings: {columns}."


class Threshold(ReadingNote):
    way: str
    value: str
    where: str
    wording = "A specimen fails when its reading {way} to {value}, from {where}."


class ThresholdNotTaken(ReadingCaution):
    where: str
    why: str
    wording = "No threshold was taken from {where}: {why}."


class OnlyMeans(ReadingCaution):
    column: str
    wording = (
        "{column} seems to hold averages. If they are over specimens, they hide the scatter on which a "
        "B-life rests: give each specimen's own readings."
    )


class Pooled(ReadingCaution):
    what: str
    levels: str
    wording = "The file's specimens differ in {what}: {levels}. Only a subset keeps them apart."


class StressChanges(ReadingCaution):
    column: str
    wording = "{column} changes along a specimen's path, so it was not used as the stress."


class PartOfCondition(ReadingCaution):
    column: str
    examples: str
    unit: str
    wording = "{column} has {examples}. Only the figure in {unit} is the stress, though the rest differs too."


class ReadTwice(ReadingCaution):
    readings: str
    example: str
    wording = "Kept, though their specimen has another at the same time: {readings}, such as {example}."


class MayBeControl(ReadingCaution):
    names: str
    wording = "Read as aged like the rest: {names}. Leave out a control that was not aged."


class MayBeMean(ReadingCaution):
    name: str
    wording = (
        "“{name}” was read as a specimen, but equals the mean of the others. If it is that, leave it out."
    )


class OtherScale(ReadingCaution):
    first: str
    later: str
    wording = (
        "The readings at time 0 are about {first}, and the later ones about {later}. If they are on "
        "different scales, leave out those at time 0."
    )


class MayBeRenewed(ReadingCaution):
    names: str
    cell: str
    wording = (
        "The readings of {names} go back at one step, as in {cell}. If the part was renewed, give the new "
        "one a name of its own, and count its time from then."
    )


class MayHaveBroken(ReadingCaution):
    column: str
    example: str
    wording = (
        "{column} has “{example}”, but only the readings were used. If a specimen failed before it reached "
        "the threshold, life is overstated."
    )


class NotInTable(ReadingCaution):
    columns: str
    wording = "Numbers that stand apart from the table were not read: {columns}."
