"""When each system's record starts and ends: as given, listed or stated, and otherwise asked."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted, typed
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import dates, units
from reliability_core.reading.log.bad_cells import BadCellsError, stop_if_bad
from reliability_core.reading.log.phrases import some
from reliability_core.reading.other_kinds.series import greatest, least
from reliability_core.reading.other_kinds.sheet import name_key

from . import notes
from .entries import Entries
from .sheet import Sheet
from .stated import Stated, stated_ages, stated_dates

_RULES = {
    "start": {
        "new": "when each system was new",
        "first_failure": "at each system's first failure, which is not counted",
        "first_row": "at each system's first row, which is not counted",
    },
    "end": {"last_failure": "at each system's last failure", "last_row": "at each system's last row"},
}
_VERBS = {"start": "starts", "end": "ends"}


@dataclass
class Edge:
    """One end of each system's record, on the log's own clock. NaN where a rule gives a system none."""

    time: Floats
    settled: Mask
    rule: str = ""
    by_rule: Mask = field(default_factory=lambda: np.zeros(0, dtype=bool))
    given: Mask = field(default_factory=lambda: np.zeros(0, dtype=bool))
    """Where the user set it, so that rows beyond it are set aside and are no fault."""

    def fill(self, times: Floats | float) -> Mask:
        rows = ~self.settled & ~np.isnan(times)
        self.time, self.settled = np.where(rows, times, self.time), self.settled | rows
        return rows


@dataclass(frozen=True, eq=False)
class Edges:
    entries: Entries
    """With a name for every system, listed or not."""
    fleet: Sheet | None

    @property
    def size(self) -> int:
        return len(self.entries.names)

    def listed(self, role: str) -> Floats:
        """For each system, from a column of the log or of the fleet's sheet."""
        found = np.full(self.size, np.nan)
        places = {name_key(name): n for n, name in enumerate(self.entries.names)}
        for sheet in filter(None, (self.fleet, self.entries.sheet)):
            if column := sheet.get(role):
                names, codes = sheet.systems
                system = np.array([places.get(name_key(name), -1) for name in names] + [-1])[codes]
                pick = greatest if role == "end" else least
                own = pick(system[system >= 0], self._read(sheet, role)[system >= 0], self.size)
                found = np.where(np.isnan(own), found, own)
                if role != "installed" and sheet is not self.fleet:
                    sheet.log.add(notes.Edge(_VERBS[role], "for each system", f"as {column.label} gives"))
        return found

    def _read(self, sheet: Sheet, role: str) -> Floats:
        column, unit = sheet.having(role)[0], self.entries.unit
        if self.entries.is_dated:
            values = sheet.days(column)
            values = self._whole_day(values) if role == "end" else values
        else:
            times = sheet.numbers(column)
            factor = units.factor(times.unit, unit) if times.unit and unit else 1
            column.refuse(sheet.log, ~times.blank & (factor is None), f"“{{}}” is not in {unit}")
            values = times.low * (factor or 1)
        try:
            stop_if_bad(sheet.log)
        except BadCellsError as error:  # Corrections apply to the log's own sheet.
            raise (DataError(str(error)) if sheet is self.fleet else error) from None
        return values

    def _whole_day(self, days: Floats) -> Floats:
        """Where events have a time of day, a last day runs until its midnight."""
        return days + (days % 1 == 0) if np.nansum(self.entries.time % 1) else days

    def _of(self, rows: Mask, edge: str) -> Floats:
        pick = least if edge == "start" else greatest
        return pick(self.entries.system[rows], self.entries.time[rows], self.size)

    def settle(self, edge: str, installed: Floats) -> Edge:
        entries, nothing = self.entries, np.zeros(self.size, dtype=bool)
        found = Edge(np.full(self.size, np.nan), nothing, "", nothing, nothing)
        given = getattr(entries.sheet.options, edge)
        found.fill(self._own_rows(edge))
        if isinstance(given, Mapping):
            found.given = found.fill(self._by_system(edge, given))
            self._say(edge, "for each system", "as you gave")
        found.fill(self.listed(edge) if entries.role != "date" or not found.settled.all() else np.nan)
        if isinstance(given, str) and found.settled.all():
            raise DataError(f"{edge} does not apply: the file gives the {edge} of every system.")
        if isinstance(given, str) and given in _RULES[edge]:
            found.rule, found.by_rule = given, ~found.settled
            found.fill(self._by_rule(edge, given, installed))
            self._say(edge, _RULES[edge][given], "as you chose")
        elif isinstance(given, str):
            found.given = found.fill(self._parsed(edge, given))
            self._say(edge, self._where(self._value(edge, given)), "as you gave")
        elif not found.settled.all():
            self._unasked(edge, found, installed)
        return found

    def _own_rows(self, edge: str) -> Floats:
        meaning = self.entries.meaning
        found = self._of(meaning == edge, edge)
        if edge == "end":  # A start after the last end opens a window again.
            found[self._of(meaning == "start", "end") > found] = np.nan
        return found

    def _unasked(self, edge: str, found: Edge, installed: Floats) -> None:
        entries = self.entries
        sheet, times = entries.sheet, entries.time[entries.failed & ~found.settled[entries.system]]
        stated = list(stated_dates(sheet) if entries.is_dated else stated_ages(sheet, entries.unit))
        last = np.floor(times) if entries.is_dated else times
        fitting = [s for s in stated if ((times >= s.time) if edge == "start" else (last <= s.time)).all()]
        named = {each.time for each in stated if each.edge == edge}
        if len(named) == 1 and (firm := [each for each in fitting if each.edge == edge]):
            time = np.array(firm[0].time)
            found.fill(self._whole_day(time) if entries.is_dated and edge == "end" else time)
            self._say(edge, self._where(firm[0].time), f"as “{firm[0].line[:80]}” states")
        elif edge == "start" and entries.role in ("age", "gap"):
            found.fill(0.0)
        else:
            raise self._question(edge, ~found.settled, fitting, installed)

    def _by_rule(self, edge: str, rule: str, installed: Floats) -> Floats | float:
        if rule != "new":
            rows = self.entries.failed if rule.endswith("failure") else self.entries.meaning != "cancelled"
            return self._of(rows, edge)
        if self.entries.is_dated and np.isnan(installed).any():
            raise DataError("start cannot be 'new' without the date on which each system was put in service.")
        return installed if self.entries.is_dated else 0.0

    def _by_system(self, edge: str, given: Mapping[str, str]) -> Floats:
        found, places = (
            np.full(self.size, np.nan),
            {name_key(n): at for at, n in enumerate(self.entries.names)},
        )
        for name, text in given.items():
            if name_key(name) not in places:
                raise DataError(f"{edge} names “{name}”, which is not in the log. Add it to other_systems.")
            found[places[name_key(name)]] = self._parsed(edge, text)
        return found

    def _parsed(self, edge: str, text: str) -> float:
        value = self._value(edge, text)
        return float(self._whole_day(np.array(value))) if self.entries.is_dated and edge == "end" else value

    def _value(self, edge: str, text: str) -> float:
        if self.entries.is_dated:
            days = {dates.to_days(text, order) for order in dates.ORDERS} - {None}
            value = (days.pop() or math.nan) if len(days) == 1 else math.nan
        else:
            try:
                value = float(text)
            except ValueError:
                value = math.nan
        if not 0 <= value < math.inf:
            form = "a date with the year first, such as 2025-06-30" if self.entries.is_dated else "a number"
            raise DataError(f"Give {edge} as {form}, or as one of {', '.join(_RULES[edge])}, not {text!r}.")
        return value

    def _say(self, edge: str, where: str, why: str) -> None:
        self.entries.sheet.log.add(notes.Edge(_VERBS[edge], where, why))

    def _where(self, time: float) -> str:
        if self.entries.is_dated:
            return f"on {dates.in_words(time)}"
        return f"at {typed(time)} {self.entries.unit or ''}".strip()

    def _question(
        self, edge: str, lacking: Mask, stated: list[Stated], installed: Floats
    ) -> AmbiguousDataError:
        entries = self.entries
        rows = lacking[entries.system] & (entries.meaning != "cancelled") & ~np.isnan(entries.time)
        failures, systems = int((rows & entries.failed).sum()), int(lacking.sum())
        failing = int((lacking & ~np.isnan(self._of(entries.failed, edge))).sum())
        offers = {each.time: f"from “{each.line[:60]}”" for each in stated if each.edge in (edge, "")}
        if rows.any():
            offers = self._from_table(edge, entries.time[rows]) | offers
        choices: dict[str | float, str] = {}
        if edge == "start" and (not entries.is_dated or not np.isnan(installed).any()):
            choices["new"] = f"When each system was new: {counted(failures, 'failure')}"
        for time, why in offers.items():
            where = self._where(time)
            choices[dates.iso(time) if entries.is_dated else time] = (
                f"{where[0].upper()}{where[1:]}, {why}: "
                f"{counted(systems, 'system')}, {counted(failures, 'failure')}"
            )
        has_other_rows = (rows & ~entries.failed).any()
        for rule, meaning in _RULES[edge].items():
            if rule.endswith("failure"):
                left = counted(failures - failing * (edge == "start"), "failure")
                lost = f", and {systems - failing:,} with no failure left out" if failing < systems else ""
                choices[rule] = f"{meaning.capitalize()}: {left} on {counted(failing, 'system')}{lost}"
            elif rule.endswith("row") and has_other_rows:
                seen = counted(len(np.unique(entries.system[rows])), "system")
                choices[rule] = f"{meaning.capitalize()}: {seen}"
        whose = "the log" if lacking.all() else f"the record of {some(np.array(entries.names)[lacking])}"
        other = "date" if entries.is_dated else "reading" if entries.role == "meter" else "age"
        effect = "before the first" if edge == "start" else "after the last"
        question = (
            f"When does {whose} {edge}? The time {effect} failure counts too. Another {other} may be given."
        )
        return AmbiguousDataError(question, edge, choices)

    def _from_table(self, edge: str, times: Floats) -> dict[float, str]:
        if not self.entries.is_dated:
            is_fleet = edge == "end" and self.size > 1 and self.entries.role != "meter"
            return {float(times.max()): "the greatest age in the table, for all"} if is_fleet else {}
        day, word = (
            (math.floor(times.min()), "first") if edge == "start" else (math.floor(times.max()), "last")
        )
        offers = {float(day): f"the {word} date in the table"}
        for name, span in (("month", "M"), ("year", "Y")):
            period = np.datetime64(dates.iso(day)).astype(f"datetime64[{span}]") + (edge == "end")
            bound = dates.to_days(str(period.astype("datetime64[D]") - (edge == "end")), "day-first")
            offers.setdefault(float(bound or day), f"the {edge} of that {name}")
        return offers
