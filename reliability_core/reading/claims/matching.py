"""Each claim's sale: by serial number, by period, or by its own row."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.formatting import counted, listed
from reliability_core.numerics.arrays import Floats, Mask
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.log import Log

from . import serials
from .account import JoinNote, set_aside
from .records import Records, months_of, texts_of
from .serials import NO_MATCH


class Match(NamedTuple):
    sale_of: Indices
    """For each claim, its sale's row, or NO_MATCH."""
    pooled_into: Indices
    """For each row of the sales, the row that stands for it."""
    units: Floats
    """For each row of the sales, the units that it stands for."""


def match(sales: Records, claims: Records, log: Log, *, is_one_table: bool, monthly: bool) -> Match:
    unread = np.isnan(sales.started) | np.isnan(sales.count)
    fault, effect = "with no readable date in service or quantity", "Those units are not counted."
    set_aside(log, sales, unread, "sale", fault, effect, topic="undated")
    units = np.where(unread, 0, sales.count)
    if sales.serial and claims.serial:
        found = _by_serial(sales, claims, log, units, is_one_table)
    elif is_one_table:
        found = Match(np.arange(len(sales)), np.arange(len(sales)), units)
    else:
        found = _by_period(sales, claims, log, units, monthly)
    sale_of = np.where(
        (found.sale_of != NO_MATCH) & (found.units[found.sale_of] > 0), found.sale_of, NO_MATCH
    )
    unmatched = (sale_of == NO_MATCH) & (claims.count > 0)
    if unmatched.any() and unmatched.sum() == (claims.count > 0).sum():
        key = claims.serial or claims.start
        raise DataError(f"No claim matches a sale by {key.label if key else 'its row'}. Check both tables.")
    effect = "Such claims are not counted, so if they belong to these sales, life looks too long."
    set_aside(log, claims, unmatched, "claim", "with no matching sale", effect, topic="unmatched")
    return found._replace(sale_of=sale_of)


def _firsts(keys: Sequence[Hashable], order: Indices) -> Indices:
    """For each row, the first in this order that has its key. A row with no key stands alone."""
    seen: dict[Hashable, int] = {}
    firsts = np.arange(len(keys))
    for row in order.tolist():
        if keys[row]:
            firsts[row] = seen.setdefault(keys[row], row)
    return firsts


def _by_serial(sales: Records, claims: Records, log: Log, units: Floats, is_one_table: bool) -> Match:
    assert sales.serial and claims.serial
    sold, own = texts_of(sales.serial), np.arange(len(sales))
    same_unit = ["".join(serial.casefold().split()) for serial in sold]
    firsts = _firsts(same_unit, np.argsort(np.where(units > 0, sales.started, np.inf), kind="stable"))
    again: Mask = (firsts != own) & (units > 0)
    if is_one_table:
        # A further claim has a further row, which is no second sale.
        sale_of = firsts
        again &= (sales.started != sales.started[firsts]) | (claims.count + claims.count[firsts] == 0)
    else:
        kept = [
            serial if first == row else ""
            for row, (serial, first) in enumerate(zip(sold, firsts, strict=True))
        ]
        sale_of, loose = serials.positions(kept, texts_of(claims.serial))
        log.add(JoinNote(f"Claims were joined to sales by {claims.serial.label} and {sales.serial.label}."))
        if loose:
            ignored = "case, spaces, dashes and leading zeros"
            log.add(JoinNote(f"{counted(loose, 'claim')} matched once {ignored} were ignored."))
    effect = "Each unit counts once, from its first date."
    set_aside(log, sales, again, "sale", "with a serial number that was sold before", effect, topic="resold")
    return Match(sale_of, own, np.where(firsts == own, units, 0))


def _by_period(sales: Records, claims: Records, log: Log, units: Floats, monthly: bool) -> Match:
    """Columns of labels that both tables have, such as the model, must agree too."""
    assert sales.start and claims.start
    shared = [
        (ours, theirs)
        for ours in sales.roles.having("ignore")
        if ours.kind == "word" and ours.varies and not ours.tags & {"note", "status"}
        if (theirs := claims.side.namesake(ours))
    ]

    def keys(records: Records, which: int) -> list[tuple[Hashable, ...]]:
        periods = months_of(records.started) if monthly else np.floor(records.started)
        labels = ([serials.loosely(text) for text in texts_of(pair[which])] for pair in shared)
        return list(zip(periods.tolist(), *labels, strict=True))

    sold = keys(sales, 0)
    firsts = _firsts(sold, np.flatnonzero(units > 0))
    rows = {sold[row]: row for row in firsts[units > 0].tolist()}
    by = listed(
        [f"the {'month' if monthly else 'date'} of {claims.start.label}", *(c.label for _, c in shared)]
    )
    log.add(JoinNote(f"Claims were joined to sales by {by}. Each is taken to be of another unit."))
    sale_of = np.array([rows.get(key, NO_MATCH) for key in keys(claims, 1)], dtype=np.intp)
    return Match(sale_of, firsts, np.bincount(firsts, units, len(units)).astype(float))
