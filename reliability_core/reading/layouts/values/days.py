"""A column of dates as days, and the dates that the notes around a table state."""

from __future__ import annotations

import datetime as dt
import re

import numpy as np
import pyarrow.compute as pc  # type: ignore[import-untyped]

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import counted
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import dates, numbers, words
from reliability_core.reading.cells.grid import Cells
from reliability_core.reading.cells.headers import head
from reliability_core.reading.log import Log, notes
from reliability_core.reading.roles.assignment import Roles
from reliability_core.reading.tables.columns import Column

from .numbers import read_times


def _is_open(text: str) -> bool:
    return words.is_nothing(text) or words.is_infinity(text) or words.status_meaning(text) == "running"


def _days(text: str, order: dates.Order) -> float:
    days = dates.to_days(text, order)
    if days is None and re.fullmatch(r"(19|20)\d{6}", text):
        days = dates.to_days(f"{text[:4]}-{text[4:6]}-{text[6:]}", order)
    if days is None:
        return dates.serial_days(numbers.plain_number(text))
    return days


def column_days(cells: Cells, order: dates.Order) -> Floats:
    """Dates and their times of day are parsed apart, since each repeats far more than the two together."""
    timed = cells.matches(r"\d[ T]\d\d?:\d\d(:\d\d)?$")
    parts = [cells]
    if timed.any():
        clocks = pc.replace_substring_regex(cells.text, r"^.*\d[ T](\d\d?:\d\d(:\d\d)?)$|^.*$", r"\1")
        days = pc.replace_substring_regex(cells.text, r"(\d)[ T]\d\d?:\d\d(:\d\d)?$", r"\1")
        parts = [Cells(days), Cells(clocks)]
    texts, codes = parts[0].distinct
    found = np.array([_days(text, order) for text in texts], dtype=float)[codes]
    for texts, codes in (part.distinct for part in parts[1:]):
        found += np.array([dates.share_of_day(text) for text in texts])[codes]
    return found


def read_days(roles: Roles, log: Log, column: Column, order: dates.Order) -> Floats:
    """With NaN for a blank. A time of day in the next column is added to its date."""
    days = column_days(column.cells, order)
    bad = np.isnan(days)
    texts, codes = column.cells.take(np.flatnonzero(bad)).distinct
    bad[bad] = ~np.array([_is_open(text) for text in texts], dtype=bool)[codes]
    column.refuse(log, bad, "“{}” is not a date")
    beside = next((other for other in roles.columns if other.index == column.index + 1), None)
    if beside and beside.is_clock and not beside.chosen and "other" not in beside.tags:
        log.add(notes.TimeOfDayAdded(beside.label))
        return days + np.nan_to_num(read_times(roles, log, beside).low) / 24
    return days


def calendar_months(columns: list[Column]) -> dict[Column, Floats] | None:
    """Numbered on through the years, with NaN for a blank. None unless all read like 2024-03."""
    found = {}
    for column in columns:
        if not all(_is_open(text) or not np.isnan(_month(text)) for text in column.cells.sample):
            return None
        texts, codes = column.cells.distinct
        months = np.array([_month(text) for text in texts])
        if not all(_is_open(texts[index]) for index in np.flatnonzero(np.isnan(months))):
            return None
        found[column] = months[codes]
    return found if any(np.isfinite(months).any() for months in found.values()) else None


def _month(text: str) -> float:
    period = dates.to_period(text) if re.fullmatch(r"(19|20)\d\d-\d\d", text) else None
    return period.number if period else np.nan


def date_order(roles: Roles, log: Log, start: Column | None, ends: list[Column]) -> dates.Order:
    for order in dates.ORDERS:
        if order == roles.options.date_order:
            return order
    texts = _dates_in_sheet(roles)
    readings = [[dates.to_days(text, order) for text in texts] for order in dates.ORDERS]
    if readings[0] == readings[1]:
        return "day-first"
    proven = (
        _fewer([reading.count(None) for reading in readings]) or _named_order(roles) or _forwards(start, ends)
    )
    if proven is None:
        raise _order_question(next(text for text, a, b in zip(texts, *readings, strict=True) if a != b))
    log.add(notes.DateOrder(proven))
    return proven


def _dates_in_sheet(roles: Roles) -> list[str]:
    texts = [text for column in roles.columns if column.kind == "date" for text in _telling(column.cells)]
    return texts + [found[0] for line in roles.note_lines if (found := dates.date_in(line))]


def _fewer(faults: list[int]) -> dates.Order | None:
    return None if faults[0] == faults[1] else dates.ORDERS[faults[1] < faults[0]]


def _named_order(roles: Roles) -> dates.Order | None:
    named = {dates.order_named(text) for text in [*roles.body.table.headers, *roles.note_lines]} - {None}
    return named.pop() if len(named) == 1 else None


def _forwards(start: Column | None, ends: list[Column]) -> dates.Order | None:
    """The one order in which no life ends before it starts."""
    if start is None:
        return None
    backwards = [
        sum(int((column_days(end.cells, order) < column_days(start.cells, order)).sum()) for end in ends)
        for order in dates.ORDERS
    ]
    return _fewer(backwards) if min(backwards) == 0 else None


def _order_question(example: str) -> AmbiguousDataError:
    choices = {
        order: f"{order.capitalize().replace('-', ' ')}: {example} is "
        + (dates.in_words(days) if (days := dates.to_days(example, order)) else "no date")
        for order in dates.ORDERS
    }
    return AmbiguousDataError(
        f"In a date such as {example}, is the day or the month first?", "date_order", choices
    )


def _telling(cells: Cells) -> list[str]:
    """A sample, and dates with a part above 12, wherever in the column they are."""
    over_12 = cells.matches(r"^(\d\d?[-/.] ?)?(1[3-9]|[23]\d)[-/.]")
    return cells.sample + cells.take(np.flatnonzero(over_12)).sample


def _stated_dates(roles: Roles, order: dates.Order) -> list[tuple[frozenset[str], str, float]]:
    """Each date outside the table, with the words that introduce it and their tags."""
    found = []
    above: list[str] = []
    for cells in [*roles.notes, *([header] for header in roles.body.table.headers)]:
        for n, cell in enumerate(cells):
            text, lead = dates.date_in(cell) or (cell, "")
            if not words.tokens(lead):
                beside = cells[n - 1] if n and not dates.is_date(cells[n - 1]) else ""
                lead = beside or (above[n] if len(above) == len(cells) else "")
            tail = " ".join(re.findall(r"[^\W_]+", lead)[-5:])
            tags = head(tail).tags | head(tail.rpartition(" ")[2]).tags
            if not np.isnan(days := _days(text, order)) and (dates.is_date(text) or tags & {"as_of", "date"}):
                found.append((tags, lead.strip(" :,("), days))
        above = cells
    return found


def stated_start(roles: Roles, log: Log, order: dates.Order) -> float:
    stated = [(lead, days) for tags, lead, days in _stated_dates(roles, order) if "start" in tags]
    if len({days for _, days in stated}) != 1:
        raise DataError(
            "The table has dates of failure, but no start. Add a column with the date on which each unit "
            "started, or a line above the table such as “Test started 2024-03-04”."
        )
    log.add(notes.CommonStart(stated[0][1], stated[0][0]))
    return stated[0][1]


def as_of_day(roles: Roles, order: dates.Order, latest: float) -> float | None:
    """The date on which the units with no end were known to be working, if it is given or stated once."""
    if roles.options.as_of:
        return next(filter(None, (dates.to_days(roles.options.as_of, order) for order in dates.ORDERS)))
    stated = _stated_dates(roles, order)
    named = [(lead, days) for tags, lead, days in stated if "as_of" in tags]
    # The day on which a report was made gives way to one that is stated for the data.
    firm = [days for lead, days in named if not re.search("(?i)report|extract|updat|auswert", lead)]
    ended = [days for tags, _, days in stated if "end" in tags and "other" not in tags and days >= latest]
    found = set(firm or ended or [days for _, days in named])
    return found.pop() if len(found) == 1 else None


def as_of_question(
    roles: Roles, order: dates.Order, latest: float, units: int, ends: list[Column]
) -> AmbiguousDataError:
    offers = {days: f"“{lead}”" for _, lead, days in _stated_dates(roles, order) if days >= latest and lead}
    offers.setdefault(latest, "the last date in the table")
    offers.setdefault(float(dates.to_days(dt.date.today().isoformat(), order) or 0), "today")
    choices = {dates.iso(days): f"{dates.in_words(days)}, {why}" for days, why in offers.items()}
    where = f" in {ends[0].label}" if ends else ""
    question = f"There is no date{where} for {counted(units, 'unit')}. Still running as of which date?"
    return AmbiguousDataError(question, "as_of", choices)
