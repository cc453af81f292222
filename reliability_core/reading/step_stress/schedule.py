"""From rows that tell of steps to each profile's steps: when each starts, and at what stress."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import typed
from reliability_core.life.step_stress import Profile
from reliability_core.numerics.arrays import Floats, Indices, Mask
from reliability_core.reading.cells import units, words
from reliability_core.reading.cells.grid import Cells
from reliability_core.reading.layouts.labels import labels_of, source_rows
from reliability_core.reading.layouts.stresses import stress_levels
from reliability_core.reading.log import Log
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.other_kinds.sheet import Sheet
from reliability_core.reading.tables.columns import Column

from . import roles
from .options import ONE_PROFILE, STEP_TIMES

_STEP_TIMES = {
    "step_start": "When each step starts",
    "step_end": "When each step ends, counted from the start of the test",
    "hold": "How long each step lasts",
}


@dataclass(frozen=True, eq=False)
class Steps:
    labels: list[str]
    """As `step_key` gives them."""
    starts: Floats
    stresses: Floats
    end: float = np.inf

    @classmethod
    def of(cls, profile: Profile) -> Self:
        starts, stresses = np.array(profile).T
        return cls([str(n + 1) for n in range(len(profile))], starts, stresses)

    @property
    def ends(self) -> Floats:
        return np.r_[self.starts[1:], self.end]

    @property
    def profile(self) -> Profile:
        """With a step that keeps the stress joined to the one before."""
        changes = np.r_[True, np.diff(self.stresses) != 0]
        return tuple(zip(self.starts[changes].tolist(), self.stresses[changes].tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class Schedule:
    profiles: Mapping[str, Steps]
    unit: str | None = None
    stress_unit: str | None = None
    is_from_file: bool = True
    is_of_the_rows: bool = False
    """Whether each row of the results is one of its steps, in order."""

    def in_unit(self, unit: str) -> Schedule:
        factor = units.factor(self.unit or unit, unit)
        if factor is None:
            raise DataError(
                f"The steps are in {self.unit} and the results in {unit}, which cannot be converted."
            )
        scaled = {
            name: replace(steps, starts=tidied(steps.starts * factor), end=float(tidied(steps.end * factor)))
            for name, steps in self.profiles.items()
        }
        return replace(self, profiles=scaled, unit=unit)


def tidied(times: Floats | float) -> Floats:
    """Without the last bits of a sum, which could put a failure at a change into the next step."""
    return np.vectorize(lambda time: float(f"{time:.12g}"), otypes=[float])(times)


def step_key(text: str) -> str:
    """The same for "3", "3.0" and "Step 3"."""
    numbered = re.fullmatch(r"\D*(\d{1,6})(?:[.,]0+)?\D*", text)
    return str(int(numbered[1])) if numbered else words.key(text)


def profile_names(sheet: Sheet, name: str = ONE_PROFILE) -> list[str]:
    """Each row's: from a column, or from the heading that it stands under."""
    if column := sheet.get("profile"):
        return list(labels_of(column)[source_rows(Log(), column, len(sheet.body.grid.cells))])
    sections = sheet.body.table.sections
    names = [name, *(sections[row].rstrip(": ") for row in sorted(sections))]
    return [names[n] for n in np.searchsorted(sorted(sections), sheet.body.rows, side="right")]


def rows_by(names: list[str]) -> dict[str, Indices]:
    found: dict[str, list[int]] = {}
    for row, name in enumerate(names):
        found.setdefault(name, []).append(row)
    return {name: np.array(rows, dtype=np.intp) for name, rows in found.items()}


def in_order(sheet: Sheet, rows: Indices) -> Indices:
    """That of the steps' numbers, where they have any."""
    keys = [step_key(column.cells[row]) for column in sheet.having("step") for row in rows]
    is_numbered = keys and all(key.isdecimal() for key in keys)
    return rows[np.argsort(list(map(int, keys)), kind="stable")] if is_numbered else rows


def with_plain_time(sheet: Sheet, series: list[Indices], answer: str | None) -> Sheet:
    """Times that start at 0 are starts, and those that do not rise are lengths. Others are asked about."""
    if (column := roles.plain_time(sheet)) is None:
        return sheet
    times = sheet.times(column)
    each = [times.low[rows][~np.isnan(times.low[rows])] for rows in series]
    if answer is None and (column.is_classes or all(len(found) and found[0] == 0 for found in each)):
        answer = "step_start"
    elif answer is None and any((np.diff(found) <= 0).any() for found in each):
        answer = "hold"
    elif answer is None and ("total" in roles.tags(column) or "inspection" in column.tags):
        answer = "step_end"
    if answer is None:
        choices = {role: _STEP_TIMES[role] for role in STEP_TIMES[1:]}
        raise AmbiguousDataError(f"What does {column.label} give for the steps?", "step_times", choices)
    return sheet.giving(answer, column)


class Timetable:
    """A table's stress, start, end and hold in each row, in one unit. NaN where it has none."""

    def __init__(self, sheet: Sheet, stress: Column) -> None:
        self.sheet, self.column = sheet, stress
        self.stress, self.stress_unit = stress_levels(sheet.shared, sheet.log, stress)
        columns = {role: column for role in STEP_TIMES if (column := sheet.get(role))}
        # The last step may last "until failure".
        read = {role: sheet.times(_numbers_only(column)) for role, column in columns.items()}
        self.unit = next((times.unit for times in read.values() if times.unit), None)
        found = dict.fromkeys(STEP_TIMES, np.full(len(sheet), np.nan))
        for role, times in read.items():
            factor = units.factor(times.unit, self.unit) if times.unit and self.unit else 1
            if factor is None:
                raise DataError(
                    f"{columns[role].label} is in {times.unit}, and other times are in {self.unit}."
                )
            found[role] = times.low * factor
            if role == "step_start" and columns[role].is_classes:
                found["step_end"] = times.high * factor
        self.start, self.end, self.hold = (found[role] for role in STEP_TIMES)
        self.clock = next(iter(columns.values()))

    def steps(self, rows: Indices) -> Steps:
        """`rows` are one profile's steps, in order."""
        start, end, hold = self.start[rows], self.end[rows], self.hold[rows]
        self._refuse(
            self.column, rows, np.isnan(self.stress[rows]), "the step's stress is missing, or no number"
        )
        starts, last = np.zeros(len(rows)), 0.0
        for n in range(len(rows)):
            starts[n] = last if np.isnan(start[n]) else start[n]
            if abs(starts[n] - last) > 1e-6 * last:
                fault = f"the step starts at {typed(starts[n])}, and not at {typed(last)}"
                self._refuse(self.clock, rows, np.arange(len(rows)) == n, f"{fault}: a step may be missing")
            last = starts[n] + hold[n] if np.isnan(end[n]) else end[n]
        self._refuse(self.clock, rows, np.r_[np.isnan(starts[1:]), False], "the step's time is missing")
        short = np.diff(np.r_[starts, last]) <= 0
        self._refuse(
            self.clock, rows, short & (np.arange(len(rows)) < len(rows) - 1), "the step lasts no time"
        )
        stop_if_bad(self.sheet.log)
        named = self.sheet.get("step")
        labels = [step_key(named.cells[row]) if named else str(n + 1) for n, row in enumerate(rows)]
        return Steps(
            labels, tidied(starts), self.stress[rows], np.inf if np.isnan(last) else float(tidied(last))
        )

    def _refuse(self, column: Column, rows: Indices, bad: Mask, fault: str) -> None:
        column.refuse(self.sheet.log, np.isin(np.arange(len(self.sheet)), rows[bad]), fault)


def _numbers_only(column: Column) -> Column:
    texts = [text if re.search(r"\d|^#", text) else "" for text in column.cells.text.to_pylist()]
    return replace(column, cells=Cells(texts, column.cells.native))


def check_numbering(sheet: Sheet, steps: Steps, name: str) -> None:
    """A step that no row tells of has an unknown stress."""
    if not (column := sheet.get("step")) or not all(label.isdecimal() for label in steps.labels):
        return
    numbers = list(map(int, steps.labels))
    if missing := next((n for n in range(1, min(max(numbers), 10_000)) if n not in numbers), None):
        raise DataError(
            f"{column.label} has no step {missing} for profile “{name}”, so that step's stress and length "
            "are not known. Add a table of all the steps, or give the profile."
        )
