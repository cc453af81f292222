"""What the user is told of how a staircase was read."""

from __future__ import annotations

from reliability_core.reading.log import ReadingCaution, ReadingNote


class Chart(ReadingNote):
    specimens: str
    wording = "The table is a chart, with a mark at the level of each of {specimens}."


class CodesByTheSteps(ReadingNote):
    failed: str
    wording = "“{failed}” is a failure, since the stress steps down after it."


class OrderedBy(ReadingNote):
    column: str
    wording = "The specimens were put in the order of {column}."


class OneSeries(ReadingNote):
    column: str
    name: str
    wording = "Only the staircase “{name}” of {column} was read."


class RunoutAt(ReadingNote):
    cycles: str
    by: str
    wording = "A runout is {cycles}, {by}."


class BrokeLate(ReadingNote):
    specimens: str
    wording = "Taken as runouts, since they broke only after that: {specimens}."


class StoppedEarly(ReadingCaution):
    specimens: str
    cycles: str
    wording = "Counted as runouts, though stopped short of {cycles}: {specimens}."


class SeveralSeries(ReadingCaution):
    column: str
    wording = "The staircases in {column} were read as one."


class NoOneRunout(ReadingCaution):
    wording = (
        "Some specimens broke after others had been stopped, so the outcomes are not all at one life. Give "
        "the cycles of a runout, and those that broke later will count as runouts."
    )
