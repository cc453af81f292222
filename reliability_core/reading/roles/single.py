"""Rules that look at one column at a time."""

from __future__ import annotations

import re
import string
from dataclasses import replace

from reliability_core.errors import DataError
from reliability_core.life.formatting import listed
from reliability_core.reading.options import ROLES

from .assignment import SPAN_ROLES, Roles
from .guesses import guess


def as_the_layout_found(roles: Roles) -> Roles:
    return replace(roles, by_column={c: roles.body.table.roles[c.index] for c in roles.columns})


def own_header_and_cells(roles: Roles) -> Roles:
    return replace(roles, by_column={column: guess(column) for column in roles.columns})


def letters_are_names(roles: Roles) -> Roles:
    """In A, B, C, the C names a group, and is not "censored"."""
    lettered = [column for column in roles.columns if re.fullmatch("[A-Z]", column.header)]
    if len(lettered) < 2 or not string.ascii_uppercase.startswith("".join(c.header for c in lettered)):
        return roles
    return roles.giving([column for column in lettered if column.kind == "number"], "number")


def factors_of_a_design(roles: Roles) -> Roles:
    """Among columns at the levels −1 and +1, a letter such as c, d or e names one more factor."""
    return roles.giving([c for c in roles.columns if c.is_lettered_factor(roles.columns)], "ignore")


def symbols_of_a_wide_table(roles: Roles) -> Roles:
    """Among many such headers, C, N, S and Mn are elements, and not a status, a count or minutes."""
    symbols = [c for c in roles.columns if c.kind == "number" and re.fullmatch("[A-Z][a-z]?", c.header)]
    if sum(not column.is_whole for column in symbols) < 5:
        return roles
    return roles.giving([column for column in symbols if roles[column] != "number"], "ignore")


def users_choices(roles: Roles) -> Roles:
    """Other columns give up a role that the user chose for one."""
    for name in roles.options.chosen_roles:
        if roles.body.column_named(name) is None:
            names = listed(column.label for column in roles.columns)
            raise DataError(f"There is no column “{name}”. The table has {names}.")
    chosen = {column.chosen for column in roles.columns if column.chosen}
    roles = replace(roles, by_column={column: column.chosen or roles[column] for column in roles.columns})
    roles = roles.ignoring(*chosen - {"failures", "suspensions"}, *(SPAN_ROLES if "time" in chosen else ()))
    return roles.ignoring("time") if "upper" in chosen or chosen >= {"start", "end"} else roles


def rest_is_unused(roles: Roles) -> Roles:
    return roles.giving([column for column in roles.columns if roles[column] not in ROLES], "ignore")
