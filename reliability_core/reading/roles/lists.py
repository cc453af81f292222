"""Rules for lists side by side: failures beside suspensions, a column for each group, a wrapped block."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from reliability_core.errors import AmbiguousDataError
from reliability_core.life.formatting import counted, listed
from reliability_core.reading.cells import units
from reliability_core.reading.cells.headers import TIME_TAGS, head
from reliability_core.reading.log import cautions
from reliability_core.reading.log.facts import SideBySide
from reliability_core.reading.options import COUNT_ROLES
from reliability_core.reading.tables.columns import Column

from .assignment import Roles
from .list_names import are_groups, is_a_name, is_ragged, names_of

_LISTS = (
    "time",
    "failures",
    "suspensions",
    "failed_count",
    "removed_count",
    "value",
    "number",
    "group",
    "id",
)
_COMPANIONS = ("status", "count", "mode", "group", "stress", "condition", "id", "unit")


def may_be_found(roles: Roles) -> bool:
    if roles.lists or roles.options.time or roles.options.layout == "columns":
        return False
    return not any(column.is_timed for column in roles.having("lower", "start"))


def _side_by_side(roles: Roles, lists: list[Column]) -> Roles:
    """Each of these columns of times heads a list."""
    companions = [column for column in roles.having(*_COMPANIONS) if column not in lists]
    taken = {*lists, *companions}
    rest = [c for c in roles.columns if c not in taken and not c.chosen and roles[c] != "ignore"]
    lost = [cautions.InNoList(column.label) for column in rest if column.kind == "number"]
    is_one_list = roles.options.layout == "wrapped" or (len(roles.body.rows) == 1 and not lists[0].header)
    names = [""] * len(lists) if is_one_list else names_of(roles, lists)
    own = _own(roles, lists, companions)
    found = [(name, [c, *own[c]]) for c, name in zip(lists, names, strict=True)]
    return replace(roles, lists=found, side_by_side=True).giving(rest, "ignore").logging(SideBySide(), *lost)


def _own(roles: Roles, anchors: list[Column], others: list[Column]) -> dict[Column, list[Column]]:
    """The columns that go with each list. A lone group, mode or stress column goes with all."""
    own: dict[Column, list[Column]] = {anchor: [] for anchor in anchors}
    of_role = {role: [c for c in others if roles[c] == role] for role in {roles[c] for c in others}}
    for column in others:
        kin = of_role[roles[column]]
        shared = len(kin) == 1 and roles[column] not in ("status", "count")
        for anchor in anchors if shared else [_owner(column, anchors, leads=kin[0].index < anchors[0].index)]:
            own[anchor].append(column)
    return own


def _owner(column: Column, anchors: list[Column], leads: bool) -> Column:
    """`leads` says that columns of this kind stand before their list."""
    same_parent = [other for other in anchors if column.parent and other.parent == column.parent]
    same_state = [other for other in anchors if other.tags & column.tags & {"failed", "running"}]
    beside = [other for other in anchors if (other.index > column.index) == leads]
    found = next((found for found in (same_parent, same_state) if len(found) == 1), beside or anchors)
    return found[0 if leads else -1]


def chosen_lists(roles: Roles) -> Roles:
    chosen = [column for column in roles.having("time", "failures", "suspensions") if column.chosen]
    return _side_by_side(roles, chosen) if len(chosen) > 1 else roles


def failures_beside_suspensions(roles: Roles) -> Roles:
    failed, running = _by_state(roles)
    if roles.having("status") or not _are_lists_of_times(roles, failed, running):
        return roles
    if len(failed) == len(running) == 1:
        _ask_if_one_unit_a_row(roles, failed[0], running[0])
    counts = [column for column in roles.having(*COUNT_ROLES) if _is_count(column)]
    roles = roles.forcing(counts, "count").forcing(running, "suspensions").forcing(failed, "failures")
    return _side_by_side(roles, sorted(failed + running, key=lambda column: column.index))


def _is_count(column: Column) -> bool:
    return bool(column.tags & {"count", "number"}) and not column.is_timed


def _by_state(roles: Roles) -> tuple[list[Column], list[Column]]:
    """The columns of numbers that are named as failures, and as survivors."""
    numeric = [c for c in roles.having(*_LISTS, "end") if c.kind == "number" and not _is_count(c)]
    numeric = [column for column in numeric if column.chosen not in COUNT_ROLES]
    failed = [c for c in numeric if roles[c] == "failures" or c.tags & {"failed", "running"} == {"failed"}]
    others = [c for c in numeric if c.tags & {"running", "removed"} and c not in failed]
    return failed, [c for c in numeric if roles[c] == "suspensions" or c in others]


def _are_lists_of_times(roles: Roles, failed: list[Column], running: list[Column]) -> bool:
    untimed = not any(column.is_timed or column.chosen for column in failed + running)
    other_time = _has_other_time(roles, failed + running, untimed)
    if other_time and untimed:
        return False
    if failed and (running or _has_empty_list(roles)):
        return True
    named = any(re.search("(?i)susp|censor|censur|zensi", c.header) or c.chosen for c in running)
    return named and not other_time


def _has_other_time(roles: Roles, lists: list[Column], untimed: bool) -> bool:
    """Whether another column may be the time, so that these are counts or flags."""
    if any(column not in lists for column in roles.having("time", "upper", "start", "value")):
        return True
    could_count = all(column.is_whole and not column.has_gaps for column in lists)
    unnamed = [column for column in roles.having("number", "end") if column not in lists]
    return untimed and any(could_count or column is roles.columns[0] for column in unnamed)


def _has_empty_list(roles: Roles) -> bool:
    return any(
        c.kind == "empty" and c.tags & {"failed", "running"} and not _is_count(c) for c in roles.columns
    )


def _ask_if_one_unit_a_row(roles: Roles, failed: Column, running: Column) -> None:
    both = failed.cells.numeric & running.cells.numeric
    if not roles.having("id") or not both.any() or roles.options.layout == "groups" or failed.chosen:
        return
    choices = {
        "columns": "One unit: it failed if it has a failure time, and otherwise is still running",
        "groups": "Two separate lists: every number is a unit",
    }
    question = f"Some rows have a time under both {failed.label} and {running.label}. What does a row hold?"
    raise AmbiguousDataError(question, "layout", choices)


def repeated_columns(roles: Roles) -> Roles:
    """Time, status, time, status: the same few columns again for each group."""
    companions = max(len(roles.having(role)) for role in ("status", "count", "id"))
    stresses = roles.having("stress")
    if len({column.header for column in stresses}) == 1 and len(roles.having("time")) > 1:
        companions = max(companions, len(stresses))
    unnamed = [column for column in roles.having("number", "value", "failed_count") if not column.is_coded]
    # "Gearbox" and "Temp80" head the lives of a gearbox, and those at 80°.
    named = [c for c in roles.having("id", "group", "stress") if c.kind == "number" and not c.is_row_number]
    mixed = sorted(unnamed + named, key=lambda column: column.index)
    if len(roles.having("status")) == len(mixed) > 1:
        unnamed = mixed
    times = roles.having("time") or unnamed or roles.having("stress")
    if len(times) < 2 or companions != len(times) or not _same_measure(times):
        return roles
    if (np.diff([roles.columns.index(column) for column in times]) == 1).any():
        return roles
    return _side_by_side(roles.forcing(times, "time"), times)


def _same_measure(columns: list[Column]) -> bool:
    found = [column.unit for column in columns if column.unit]
    names = {column.parent for column in columns}
    if len(names) == len(columns):
        return all(units.factor(unit, found[0]) for unit in found)
    return len(set(found)) <= 1


def column_for_each_group(roles: Roles) -> Roles:
    if roles.having("status", "count", "upper", "failed_on") or _is_tally(roles):
        return roles
    lists = [
        c for c in _numeric_lists(roles) if not c.chosen and (roles[c] not in ("id", "group") or is_a_name(c))
    ]
    if len(lists) < 2 or not _same_measure(lists):
        return roles
    if roles.options.layout in ("wrapped", "groups") or _are_plainly_groups(roles, lists):
        return _side_by_side(roles.forcing(lists, "time"), lists)
    return roles


def _is_tally(roles: Roles) -> bool:
    periods = any(column.is_row_number or "inspection" in column.tags for column in roles.having("time"))
    periods |= any(column.chosen for column in roles.having(*COUNT_ROLES))
    periods |= bool(roles.having("start", "lower") and roles.having("end"))
    return bool(roles.having("failed_count") and (periods or roles.having("removed_count")))


def _numeric_lists(roles: Roles) -> list[Column]:
    """Where some are named as times, the others are something else, but for three cases."""
    numeric = [c for c in roles.having(*_LISTS) if c.kind == "number" and not c.is_row_number]
    timed = [column for column in numeric if roles[column] == "time"]
    marked_only = not any(column.tags & TIME_TAGS for column in timed)
    under_a_title = sum(bool(column.header) for column in roles.columns) == 1
    uneven = len(timed) == 1 and all(map(is_a_name, numeric)) and is_ragged(numeric)
    return numeric if marked_only or under_a_title or uneven else timed


def _are_plainly_groups(roles: Roles, lists: list[Column]) -> bool:
    """Asks unless they are plainly groups, or plainly different things of which one is the time."""
    if any(column.is_coded for column in lists) and len(roles.body.rows) > 2:
        return False
    if len({column.is_classes for column in lists}) > 1:
        return False
    in_one_line = len(roles.body.rows) == 1 and len(lists) > 3 and not any(c.header for c in lists)
    if in_one_line or are_groups(roles, lists):
        return True
    if _are_different_things(lists):
        return False
    raise _layout_question(lists)


def _are_different_things(lists: list[Column]) -> bool:
    timed = any(column.tags & TIME_TAGS for column in lists)
    sizes = [abs(float(np.median(column.values))) for column in lists if len(column.values)]
    alike = bool(sizes) and max(sizes) < 30 * min(sizes)
    return all(column.header for column in lists) and (
        not alike or (timed and not all(map(is_a_name, lists)))
    )


def _layout_question(lists: list[Column]) -> AmbiguousDataError:
    total = sum(int(column.cells.filled.sum()) for column in lists)
    choices = {
        "wrapped": f"One list of {counted(total, 'time')}, printed over {len(lists)} columns",
        "groups": f"{len(lists)} groups, one in each column",
        "columns": f"{counted(len(lists[0].cells), 'row')} of different things, with the time in one column",
    }
    names = listed(column.label for column in lists) if len(lists) < 5 else f"these {len(lists)} columns"
    return AmbiguousDataError(f"How are the numbers in {names} laid out?", "layout", choices)


def counts_for_each_group(roles: Roles) -> Roles:
    """One column of inspection times, and beside it the failures of each group."""
    times = roles.having("time")
    failed = _failures_by_group(roles, times[0]) if len(times) == 1 else []
    if len(failed) < 2:
        return roles
    roles = roles.forcing([column for column in failed if roles[column] not in COUNT_ROLES], "failed_count")
    roles = roles.forcing(roles.having("status"), "ignore")
    shared = roles.having("tested") if len(roles.having("tested")) == 1 else []
    others = [column for column in roles.having(*COUNT_ROLES) if column not in failed + shared]
    own = _own(roles, failed, others)
    lists = [[*times, column, *shared, *own[column]] for column in failed]
    return replace(roles, lists=list(zip(names_of(roles, failed), lists, strict=True)))


def _failures_by_group(roles: Roles, time: Column) -> list[Column]:
    failed = roles.having("failed_count") or roles.having("failed_total")
    if not failed and "inspection" in time.tags and not roles.having("status", "count"):
        failed = [c for c in roles.having("number", "group", "id") if c.is_whole and is_a_name(c)]
    titles = [f"{column.parent} {column.header}" for column in failed]
    named = all(head(title).tags & {"group", "group_name"} or units.stress_level(title) for title in titles)
    return failed if named else []
