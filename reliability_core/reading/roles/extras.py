"""Rules for what comes along with the times: a failure mode, a group, a stress and serial numbers."""

from __future__ import annotations

import re
from collections.abc import Callable

from reliability_core.reading.cells import words
from reliability_core.reading.log import cautions
from reliability_core.reading.tables.columns import Column

from .assignment import Listing, Roles

_RANKS: dict[str, Callable[[Column], tuple[bool, ...]]] = {
    "mode": lambda c: ("mode" in c.tags, "failed" in c.tags),
    "group": lambda c: (c.varies, bool(re.search("(?i)gr(ou|u)p|subset", c.header)), "group" in c.tags),
    "stress": lambda c: (
        c.varies,
        not c.tags & {"number", "id"},
        bool(re.search("(?i)temp|°|celsius|kelvin", c.header)),
    ),
    "id": lambda c: (bool(re.search("(?i)seri|s/?n|vin|asset", c.header)),),
}


def truncation_not_read(roles: Roles) -> Roles:
    unused = [c for c in roles.having("ignore") if c.kind == "number" and not c.chosen and not roles.lists]
    named = [column for column in unused if re.match("(?i)trun[ct]", column.header)]
    return roles.logging(*(cautions.TruncationNotRead(column.label) for column in named))


def label_for_each_unit(roles: Roles) -> Roles:
    """A column in which every unit has a label of its own is no group."""
    for listing in roles.listings:
        if not listing.get("tested", "count"):
            groups = [column for column in listing.having("group") if words.key(column.header) != "group"]
            one_each = [c for c in groups if c.is_distinct and len(c.texts) == len(c.cells) > 2]
            roles = roles.giving(one_each, "ignore")
    return roles


def one_of_each(roles: Roles) -> Roles:
    for listing in roles.listings:
        for role, rank in _RANKS.items():
            found = [column for column in listing.columns if roles[column] == role]
            if len(found) < 2:
                continue
            best = max(_of_the_time(listing, found), key=rank)
            others = [column for column in found if column is not best]
            roles = roles.forcing(others, "ignore")
            if role == "stress" and best.chosen:
                roles = roles.forcing(others, "condition")
            elif role == "stress":
                roles = roles.logging(
                    *(cautions.SecondStress(c.label, best.label) for c in others if c.varies)
                )
    return roles


def _of_the_time(listing: Listing, found: list[Column]) -> list[Column]:
    """Where one of several lists side by side was chosen, the column that belongs to that list."""
    time = listing.get("time")
    if time is None or len({column.header for column in found}) > 1:
        return found
    twins = [column for column in listing.columns if column.header == time.header]
    return [found[twins.index(time)]] if len(twins) == len(found) else found
