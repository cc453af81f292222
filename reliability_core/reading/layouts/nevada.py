"""Shipments down the side and periods of returns across the top: the Nevada chart."""

from __future__ import annotations

import re

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells import dates, numbers, units
from reliability_core.reading.cells.dates import Period
from reliability_core.reading.log import Log, cautions, notes
from reliability_core.reading.log.bad_cells import stop_if_bad
from reliability_core.reading.log.returns import CountedByPeriod, ReturnsAtPeriodEnd
from reliability_core.reading.roles.assignment import Listing

from .matrix import Matrix, read_matrix
from .matrix_finding import NEVADA, period_text
from .rows import Rows
from .watched import ages_watched

Periods = list[Period | None]


def matches(listing: Listing) -> bool:
    return listing.roles.body.table.found_by == NEVADA


def read(listing: Listing, log: Log) -> Rows:
    matrix, label = read_matrix(listing, log), listing.get("start")
    headers = [_serial_as_date(period_text(column.header)) for column in matrix.across]
    labels = [_serial_as_date(period_text(text)) for text in label.cells.text.to_pylist()] if label else []
    returned, shipped = _periods(listing, headers if all(headers) else [], labels)
    if label:
        label.refuse(log, np.array([period is None for period in shipped]), "“{}” is not a date or a period")
    stop_if_bad(log)
    if returned and shipped:
        side = _numbered(shipped)
        k, ages = _periods_in_service(listing, log, matrix, headers[0], returned, shipped)
    else:
        side = _numbered(shipped) if shipped else _places(listing)
        k, ages = _periods_by_place(log, matrix, side - side.min())
    ages = ages_watched(listing, log, matrix, k, side, ages)
    for column, early in zip(matrix.across, ((k < 0) & (matrix.failed > 0)).T, strict=True):
        column.refuse(log, early, "{} came back before they were shipped")
    if matrix.failed[k == 0].any():
        shift = same_period_shift(listing.options.layout)
        k, ages = np.maximum(k + shift, 1), np.maximum(ages + shift, 1)
    at_end = listing.options.returns_at == "period_end"
    log.add(ReturnsAtPeriodEnd() if at_end else notes.ShipmentsByReturns(), CountedByPeriod())
    named = [
        units.unit_in(text)
        for text in [label.header if label else "", *listing.roles.body.table.titles[::-1]]
    ]
    found = [*(period.unit for period in returned + shipped if period), *named]
    unit = next((u for u in found if u and u != "periods"), "periods")
    return matrix.rows(k - (0.0 if at_end else 1.0), k * 1.0, ages * 1.0, unit)


def _serial_as_date(text: str) -> str:
    days = dates.serial_days(numbers.plain_number(text))
    return text if np.isnan(days) else dates.iso(days)


def _periods_in_service(
    listing: Listing, log: Log, matrix: Matrix, first_header: str, returned: Periods, shipped: Periods
) -> tuple[Floats, Floats]:
    """For each cell, and for each shipment at the end."""
    top, side = _numbered(returned), _numbered(shipped)
    by_name = not any(map(str.isdigit, first_header)) or _have_years(returned)
    if by_name and not _have_years(returned + shipped):
        top, side = top - top[0] + (top[0] - side[0]) % 12, side - side[0]
    k = top[None, :] - side[:, None]
    titles = listing.roles.body.table.titles[-1:]
    by_age = any(re.search(r"(?i)in service|\bage\b|\bMIS\b|after|since", text) for text in titles)
    if not by_name and (by_age or matrix.failed[k < 0].any() or not _is_upper_triangle(k, matrix.filled)):
        return np.broadcast_to(top, k.shape), _ages_by_service(log, top, side, matrix.filled, matrix.failed)
    return k, np.maximum(top[-1] - side, 0)


def _places(listing: Listing) -> Floats:
    body = listing.roles.body
    return np.searchsorted(body.table.rows, body.rows).astype(float)


def _periods_by_place(log: Log, matrix: Matrix, side: Floats) -> tuple[Floats, Floats]:
    """As in Minitab's worksheets, where the first period of returns is the first shipment's first."""
    places = np.array([column.grid.columns[column.index] for column in matrix.across])
    # With no headers, a period with no returns at all leaves no column.
    top = np.arange(1.0, len(places) + 1) if matrix.across[0].header else places - places[0] + 1.0
    k, latest = top[None, :] - side[:, None], matrix.filled[side.argmax()]
    if matrix.failed[k < 1].any() or (latest[0] and not latest[-1]):
        return np.broadcast_to(top, k.shape), _ages_by_service(log, top, side, matrix.filled, matrix.failed)
    return k, np.maximum(top[-1] - side, 0)


def _have_years(periods: Periods) -> bool:
    return all(period.has_year for period in periods if period)


def _is_upper_triangle(k: Floats, filled: Mask) -> bool:
    """Whether the filled cells lie as they do under periods of the calendar, rather than under ages."""
    return not filled[-1].any() or filled[k > 0].sum() >= filled.sum() / 2


def _ages_by_service(log: Log, top: Floats, side: Floats, filled: Mask, failed: Floats) -> Floats:
    reached = np.where(filled, top, 0).max(axis=1)
    if filled.all():  # Zeros stand for periods not yet reached, so only the order of shipments tells the age.
        stepped = top[-1] - (side - side.min())
        if (np.where(failed > 0, top, 0).max(axis=1) <= stepped).all() and len(side) > 1:
            log.add(cautions.ZerosPassedOver())
            return stepped
        return reached
    today = (side + reached).max()
    return np.minimum(today - side, top[-1])


def same_period_shift(layout: str | None) -> int:
    if layout in ("same-period-first", "same-period-merged"):
        return int(layout == "same-period-first")
    choices = {
        "same-period-first": "As the first of service: ages 0 to 1, and the next period 1 to 2",
        "same-period-merged": "Together with the next period: both are ages 0 to 1",
    }
    question = "Some units came back in the period in which they were shipped. How does that period count?"
    raise AmbiguousDataError(question, "layout", choices)


def _numbered(periods: Periods) -> Floats:
    """Months without a year run on past December."""
    found = np.array([period.number for period in periods if period], dtype=float)
    if (
        all(period and period.unit == "months" and not period.has_year for period in periods)
        and found.max(initial=0) <= 12
    ):
        found += 12 * np.r_[0, np.cumsum(np.diff(found) < -6)]
    return found


def _periods(listing: Listing, headers: list[str], labels: list[str]) -> tuple[Periods, Periods]:
    texts, given = headers + labels, listing.options.date_order
    dated = [text for text in texts if dates.is_date(text)]
    orders = [order for order in dates.ORDERS if given in (order, None)]
    regular = headers if headers and dates.is_date(headers[0]) else labels
    by_date = _dated_periods(dated, regular, orders) if dated else {}
    found = [by_date.get(text) or dates.to_period(text) for text in texts]
    returned = found[: len(headers)]
    if None in returned or (np.diff(_numbered(returned)) != 1).any():
        raise DataError(
            f"The periods of returns, {headers[0]} to {headers[-1]}, must follow each other with no gap."
        )
    return returned, found[len(headers) :]


def _dated_periods(dated: list[str], regular: list[str], orders: list[dates.Order]) -> dict[str, Period]:
    """The steps between the `regular` dates give the length of a period."""
    readings = []
    for order in orders:
        days = [dates.to_days(text, order) for text in dated]
        steps = np.abs(
            np.diff([day for text, day in zip(dated, days, strict=True) if day and text in regular])
        )
        if None not in days:
            readings.append((float(np.median(steps)) if len(steps) else 30.0, days))
    if not readings:
        raise DataError("The dates of the table of returns mix day-first and month-first forms.")
    # 01/02, 01/03 and 01/04 are months rather than days.
    step, days = max(readings, key=lambda reading: reading[0])
    return dict(zip(dated, dates.periods_of_days([day or 0 for day in days], step), strict=True))
