"""The other columns of the sales and the claims, beside the lives."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from reliability_core.life.columns import Columns, Values, blank_of
from reliability_core.reading.cells.grid import Indices
from reliability_core.reading.cells.usage import names_usage
from reliability_core.reading.layouts.kept import kept_columns

from .matching import Match
from .records import Records


def columns_of(sales: Records, claims: Records, match: Match, sale: Indices, claim: Indices) -> Columns:
    """`sale` and `claim` give each life's rows. A survivor's claim is -1, and its columns are blank."""
    ours, theirs = _own(sales), _own(claims)
    usage = claims.usage.title if claims.usage else None
    if sales.side is claims.side:
        of_claims = {c.title for c in (claims.usage, claims.end, *claims.roles.having("mode")) if c}
        of_sales = [name for name in ours if name not in of_claims]
        sale = np.where(claim >= 0, claim, sale)
    else:
        of_sales = list(ours)
    makers: dict[str, Callable[[], Values]] = {
        name: partial(_sold, ours, name, match, sale) for name in of_sales
    }
    keys = {column.title for column in (claims.serial, claims.start) if column}
    for name in theirs if sales.side is not claims.side else theirs.keys() - of_sales:
        if name not in keys and name != usage:
            makers[f"{name} (claim)" if name in makers else name] = partial(_claimed, theirs, name, claim)
    if usage is not None:
        name = usage if names_usage(usage) else f"Usage: {usage}"
        makers[f"{name} (claim)" if name in makers else name] = lambda: np.where(
            claim >= 0, claims.used[claim], np.nan
        )
    return Columns(makers, len(sale))


def _own(records: Records) -> Columns:
    return kept_columns(records.roles.listings[0], len(records), lambda _: np.arange(len(records)))


def _sold(columns: Columns, name: str, match: Match, sale: Indices) -> Values:
    """Blank where the rows that were pooled disagree."""
    values, into = columns[name].copy(), match.pooled_into
    values[into[values != values[into]]] = blank_of(values)
    return values[sale]


def _claimed(columns: Columns, name: str, claim: Indices) -> Values:
    values = columns[name][claim]
    values[claim < 0] = blank_of(values)
    return values
