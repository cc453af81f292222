"""What the user is told of how a step-stress test was read."""

from __future__ import annotations

from reliability_core.reading.log import ReadingCaution, ReadingNote
from reliability_core.reading.log.notes import UnlistedSurvivors


class StepsFrom(ReadingNote):
    place: str
    wording = "The steps are from {place}."


class ProfileSteps(ReadingNote):
    name: str
    steps: str
    wording = "Profile “{name}”: {steps}."


class StepsConverted(ReadingNote):
    unit: str
    to: str
    wording = "The steps' times were converted from {unit} to {to}."


class TimesFrom(ReadingNote):
    last_step: bool
    why: str

    def sentence(self) -> str:
        if self.last_step:
            return (
                f"Times count from the start of each unit's last step, {self.why}. Earlier steps were added."
            )
        return f"Times count from the start of the test, {self.why}."


class UnlistedFromTheStart(ReadingNote):
    units: int
    time: float
    overrules = (UnlistedSurvivors,)

    def sentence(self) -> str:
        return str(UnlistedSurvivors(self.units, self.time))


class CountedBySteps(ReadingNote):
    wording = "Each failure came at some time within its step."


class RowsAreSteps(ReadingNote):
    column: str
    wording = "The rows of one unit in {column} are its steps in turn, and the last says how it ended."


class SameUnitAssumed(ReadingCaution):
    unit: str
    wording = "Only one of the steps and the results names its unit of time. Both were taken to be in {unit}."


class PastTheSchedule(ReadingCaution):
    units: str
    name: str
    wording = "Past the end of profile “{name}”, and taken to stay at its last stress: {units}."


class StepsMayBeMissing(ReadingCaution):
    wording = (
        "The steps are only those in which some unit ended. If the test had another, number the steps, or "
        "give the profile."
    )
