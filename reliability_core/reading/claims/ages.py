"""The date of observation, and ages up to it in days or in whole months."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import with_unit
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import dates
from reliability_core.reading.layouts.nevada import same_period_shift
from reliability_core.reading.layouts.values.days import as_of_day
from reliability_core.reading.log import Log
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.log.returns import CountedByPeriod, ReturnsAtPeriodEnd
from reliability_core.reading.options import Options

from .account import JoinCaution, JoinNote
from .records import Records, are_first_days, first_day, months_of, today
from .sides import answer, holds_months

_DAYS_IN_MONTH = 365.25 / 12
# So many claims at the rate so far, and none seen: hardly chance.
_MISSED = 10


class Ages(NamedTuple):
    sold: Floats
    """Each sale's age at the date of observation. Negative if it came later."""
    lower: Floats
    upper: Floats
    """Each claim failed between these. Negative if before its sale."""
    unit: str


def is_monthly(sales: Records) -> bool:
    """Whether the dates in service stand for whole months."""
    days = np.unique(sales.started[~np.isnan(sales.started)])
    months = sales.start is not None and holds_months(sales.start)
    return months or (len(days) > 1 and bool(are_first_days(days).all() or are_first_days(days + 1).all()))


def date_of_observation(sales: Records, claims: Records, log: Log) -> float:
    """Given, or stated in the file. It is never guessed."""
    days = np.r_[sales.started, claims.ended]
    if np.isnan(sales.started).all():
        raise DataError(f"No row of {sales.side.label} has a date in service.")
    latest = float(np.floor(np.nanmax(days)))
    stated = {as_of_day(each.roles, each.order, latest) for each in (sales, claims)} - {None}
    if len(stated) == 1 and (day := stated.pop()):
        if day < np.nanmin(sales.started):
            raise DataError(f"The date of observation, {dates.in_words(day)}, is before the first sale.")
        log.add(JoinNote(f"Units with no claim were still running on {dates.in_words(day)}."))
        return day
    offers = {today(): "today"} if today() > latest else {}
    if is_monthly(sales):
        offers = {
            first_day(float(months_of(np.array(latest))) + 1) - 1: "the end of the last month in the file"
        } | offers
    else:
        offers = {latest: "the last date in the file"} | offers
    raise AmbiguousDataError(
        "These are sales and claims. Up to which date are the claims complete? The file does not say, and "
        "it sets the age of every unit with no claim.",
        "as_of",
        {dates.iso(day): f"{dates.in_words(day)}, {why}" for day, why in offers.items()},
    )


def ages_of(sales: Records, claims: Records, sold_on: Floats, as_of: float, log: Log) -> Ages:
    """`sold_on` is each claim's date in service."""
    if is_monthly(sales) and claims.end:
        return _in_months(sales, claims, sold_on, as_of, log)
    started = sales.started
    if sales.start and holds_months(sales.start):
        log.add(JoinNote("A month's sales are taken to have entered service in the middle of it."))
        started, sold_on = (
            np.where(days > as_of, days, np.minimum(days + 14, as_of)) for days in (started, sold_on)
        )
    # A claim at any hour of the last day is within the observation.
    age = np.where(np.floor(claims.ended) == as_of, as_of, claims.ended) - sold_on
    same_day = np.floor(claims.ended) == np.floor(sold_on)
    lower = np.where(np.isnan(age) | same_day, 0, age)
    upper = np.where(same_day, 1, np.where(np.isnan(age), np.maximum(as_of - sold_on, 1), age))
    return Ages(np.where(np.floor(started) == as_of, 0, as_of - started), lower, upper, "days")


def _in_months(sales: Records, claims: Records, sold_on: Floats, as_of: float, log: Log) -> Ages:
    """As a Nevada chart is read. Only months that are over count."""
    options, last = claims.roles.options, float(months_of(np.array(as_of + 1))) - 1
    k, sold, reached = (
        months_of(claims.ended) - months_of(sold_on),
        last - months_of(sales.started),
        last - months_of(sold_on),
    )
    if ((k == 0) & (claims.count > 0)).any():
        shift = same_period_shift(options.layout)
        k, sold, reached = (
            np.where(each >= 0, np.maximum(each + shift, 1), each) for each in (k, sold, reached)
        )
    at_end = options.returns_at == "period_end"
    log.add(
        JoinNote(
            f"Sales are by month, so ages are whole months, up to {dates.in_words(first_day(last + 1) - 1)}."
        ),
        ReturnsAtPeriodEnd()
        if at_end
        else JoinNote("A claim in the k-th month failed between ages k − 1 and k."),
        CountedByPeriod(),
    )
    undated = np.isnan(k)
    return Ages(
        sold, np.where(undated, 0, k - (not at_end)), np.where(undated, np.maximum(reached, 1), k), "months"
    )


def warranty_age(options: Options, unit: str, log: Log) -> float:
    """The age beyond which a failure brings no claim."""
    if (given := options.join.get("warranty", "none")) == "none":
        return math.inf
    age = float(given) if unit == "months" else float(math.ceil(float(given) * _DAYS_IN_MONTH))
    log.add(
        JoinCaution(
            f"Claims end with the warranty, so no unit is followed beyond {with_unit(age, unit, 6)}. "
            "Give a forecast that same warranty."
        )
    )
    return age


def claims_that_stop(
    options: Options, oldest: float, claims: float, ages: Ages, running: Floats
) -> list[Doubt]:
    """Where units run on far beyond the oldest claim, a warranty may have ended."""
    beyond, within = running @ np.maximum(ages.sold - oldest, 0), running @ np.clip(ages.sold, 0, oldest)
    if "warranty" in options.join or not within or claims * beyond / (within + claims * oldest) < _MISSED:
        return []
    months = math.ceil(oldest if ages.unit == "months" else (oldest - 1) / _DAYS_IN_MONTH) or 1
    ends = dict.fromkeys([months, *([12 * math.ceil(months / 12)] if months % 12 > 8 else [])])
    choices = {answer(options, warranty=str(end)): f"Yes, at {with_unit(end, 'months')}" for end in ends}
    return [
        Doubt(
            f"No claim is older than {with_unit(oldest, ages.unit)}, though many units are.",
            "They were taken not to have failed.",
            "Do claims stop because the warranty ends?",
            "join",
            choices | {answer(options, warranty="none"): "No: a later failure would have been recorded"},
        )
    ]
