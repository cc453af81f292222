"""Rules for columns that count units: a count of units alike, or tallies of failures and survivors."""

from __future__ import annotations

import re

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.reading.cells import words
from reliability_core.reading.cells.headers import head
from reliability_core.reading.options import COUNT_ROLES, TALLY_ROLES
from reliability_core.reading.tables.columns import Column

from .assignment import SPAN_ROLES, Roles
from .times import time_question


def counts_within_a_specimen(roles: Roles) -> Roles:
    """Where each row has a name and a life of its own, "n_pores" and "n_cracks" count no units."""
    if not any(column.is_named_a_life for column in roles.having("time")):
        return roles
    if not any(c.is_distinct and c.kind == "word" and len(c.texts) > 2 for c in roles.having("id")):
        return roles
    counted = roles.having("numbered", "count", *COUNT_ROLES)
    within = (head(c.header).unknown or c.counts_flaws or not c.is_whole for c in counted)
    return roles.giving(counted, "ignore") if len(counted) > 1 and all(within) else roles


def count_or_row_number(roles: Roles) -> Roles:
    """ "n", "No." and "Units" may be either."""
    first_time = min((c.index for c in roles.having("time", "lower", "upper", "start")), default=None)
    for column in roles.having("numbered"):
        roles = roles.giving([column], _role_of_numbered(roles, column, first_time))
    return roles


def _role_of_numbered(roles: Roles, column: Column, first_time: int | None) -> str:
    ordinal, leads = _is_ordinal(column), first_time is None or column.index < first_time
    if _is_fatigue_life(roles, column):
        return "time"
    if _numbers_rows(column, leads):
        return "ignore"
    if first_time is None and not roles.having("value", "number", "failed_count"):
        return "value"
    if roles.having("count") or (ordinal and leads and column.is_distinct):
        return "id" if ordinal else "ignore"
    if roles.having("failed_count", "failed_total") and first_time is not None:
        return "ignore" if ordinal else "tested"
    if _may_number_rows(column, leads):
        raise count_question(roles, column)
    return "count"


def _is_ordinal(column: Column) -> bool:
    return words.key(column.header) in ("no", "nr", "#", "nummer", "numero", "num")


def _is_rising(column: Column) -> bool:
    return bool((np.diff(column.values) > 0).all()) and len(column.values) > 2


def _numbers_rows(column: Column, leads: bool) -> bool:
    if column.is_row_number:
        return leads or _is_ordinal(column) or len(column.values) >= 15
    return leads and _is_ordinal(column) and _is_rising(column)


def _may_number_rows(column: Column, leads: bool) -> bool:
    plural = column.header.casefold().endswith(("s", "en"))
    if leads and (_is_ordinal(column) or (_is_rising(column) and not plural)):
        return True
    return column.is_row_number and len(column.values) > 3


def _is_fatigue_life(roles: Roles, column: Column) -> bool:
    """In an S-N table, N is the number of cycles."""
    many = len(column.values) > 0 and np.median(column.values) >= 1000
    named = words.key(column.header) == "n" and not roles.having("time")
    no_other = roles.having("stress", "id") or not roles.having("lower", "start", "value")
    return bool(many and named and no_other)


def _is_inspected(roles: Roles) -> bool:
    return any("inspection" in column.tags for column in roles.having("time", "upper"))


def letter_over_measurements(roles: Roles) -> Roles:
    """Where "E" is not whole it is a modulus, and "f" beside it a frequency."""
    tallies = [column for column in roles.having("failed_count", "removed_count") if len(column.header) == 1]
    measured = [c for c in tallies if len(c.values) > 2 and (c.values % 1 != 0).mean() > 0.5]
    return roles.giving(tallies, "ignore") if measured else roles


def shares_are_no_counts(roles: Roles) -> Roles:
    """As in the working of a Kaplan-Meier table: "Failed / at risk"."""
    counted = [column for column in roles.having("count", *COUNT_ROLES) if len(column.values) > 1]
    shares = [c for c in counted if c.values.max() <= 1 and np.count_nonzero(c.values % 1) > 1]
    return roles.giving(shares, "ignore") if shares and len(shares) < len(counted) else roles


def fractions_are_times(roles: Roles) -> Roles:
    """Beside a flag, "t_censored" is the time at which each unit was last seen, and counts no survivors."""
    found = [c for c in roles.having("removed_count") if not c.chosen and len(c.values) > 2]
    found = [column for column in found if (column.values % 1 != 0).mean() > 0.5]
    times = roles.having("time")
    if not found or not times or not roles.having("status"):
        return roles
    if not any(column.chosen for column in times):
        raise time_question(roles, times + found, "Which is the measure of life: {}?")
    return roles.giving(found, "ignore")


def flags_are_tallies(roles: Roles) -> Roles:
    """Where each row is a time rather than a unit, noughts and ones are counts."""
    flags = roles.having("status")
    all_flags = all(c.kind == "number" and c.is_binary and "status" not in c.tags for c in flags)
    if not flags or not all_flags or roles.having("id", "count"):
        return roles
    in_order = all((np.diff(column.values) > 0).all() for column in roles.having("time", "upper"))
    if roles.having(*COUNT_ROLES) or (in_order and (_do_not_sum_to_one(flags) or _is_inspected(roles))):
        failed = [column for column in flags if "failed" in column.tags]
        return roles.giving(flags, "removed_count").giving(failed, "failed_count")
    return roles


def _do_not_sum_to_one(flags: list[Column]) -> bool:
    opposed = len(flags) == 2 and all(len(flag.values) == len(flag.cells) for flag in flags)
    return opposed and bool((flags[0].values + flags[1].values != 1).any())


def count_beside_failures_is_tested(roles: Roles) -> Roles:
    if roles.having("failed_count", "failed_total") and not roles.having("status", "tested"):
        return roles.giving(roles.having("count"), "tested")
    return roles


def _rows_are_units(roles: Roles) -> bool:
    return bool(roles.having("status", "start", "failed_on"))


def no_tallies_among_units(roles: Roles) -> Roles:
    if not _rows_are_units(roles):
        return roles
    sizes = roles.having("tested", "failed_count")
    if len(sizes) == 1 and not roles.having("count"):
        each_row = sizes[0].tags & {"count", "number"} and sizes[0].is_whole and sizes[0].values.min() > 0
        roles = roles.giving(sizes, "count" if each_row and not _has_serial_numbers(roles) else "number")
    return roles.ignoring(*COUNT_ROLES)


def count_beside_tallies(roles: Roles) -> Roles:
    """It counts the failures, unless the only tally is its own running total."""
    if _rows_are_units(roles) or not roles.having("count"):
        return roles
    roles = roles.ignoring("failed_total")
    return roles.giving(roles.having("count"), "failed_count") if roles.having(*COUNT_ROLES) else roles


def tested_alone(roles: Roles) -> Roles:
    if _rows_are_units(roles) or roles.having("count", *TALLY_ROLES):
        return roles
    return roles.giving(roles.having("tested"), "number")


def lone_tally_is_a_status(roles: Roles) -> Roles:
    """In a list of units, "Number of failures" is each unit's own: a row with none is a survivor."""
    lone = roles.having(*COUNT_ROLES)
    if len(lone) != 1 or lone[0].chosen or _is_inspected(roles):
        return roles
    column = lone[0]
    if _holds_codes(roles, column):
        return roles.giving(lone, "status")
    if roles[column] != "failed_count":
        return roles
    in_classes = roles.having("upper") or any(time.has_time_marks for time in roles.having("time"))
    if column.is_binary and not in_classes:
        return roles.giving(lone, "status")
    if roles.having("id") and len(column.values) and column.values.min() == 0:
        raise DataError(
            f"{column.label} gives several failures for one unit. That is a repaired machine, and the "
            "table does not say when each came. Give a row for each failure, with the time since the last."
        )
    return roles


def _has_serial_numbers(roles: Roles) -> bool:
    return any(column.is_distinct for column in roles.having("id"))


def _holds_codes(roles: Roles, column: Column) -> bool:
    """1 and 2 for each serial number, or under "Censored" alone, are codes."""
    if not column.is_coded or column.tags & {"count", "number"}:
        return False
    return (_has_serial_numbers(roles) and column.values.min() > 0) or roles[column] == "removed_count"


def measure_of_the_unit(roles: Roles) -> Roles:
    """ "Frequency", "Weight", "Amount" and "Pin count" can be those of the test or the specimen."""
    if len(roles.having("number", "ignore", "stress")) > 5:
        counted = roles.having("count", *COUNT_ROLES)
        roles = roles.giving(
            [c for c in counted if len(c.values) and (c.values % 1 != 0).mean() > 0.2], "ignore"
        )
    for column in roles.having("count"):
        if not column.chosen and len(column.values) and _may_describe_the_unit(roles, column):
            is_weighed = re.search(r"\(\s*(g|lbs?|oz|t)\s*\)", column.header)
            if column.is_whole and column.values.min() >= 0 and not is_weighed:
                raise count_question(roles, column)
            roles = roles.giving([column], "ignore")
    return roles


def _may_describe_the_unit(roles: Roles, column: Column) -> bool:
    no_singles = bool(column.values.min() > 1)
    strange = bool(head(column.header).unknown)
    if strange and roles.having("status") and np.count_nonzero(column.values <= 0) > 1:
        return True  # A row with a status stands for one unit at least.
    if re.match(r"(?i)\W*(fr[eé][qc]|weight|wt)", column.header):
        constant = len(set(column.values)) == 1 and roles.having("stress")
        return no_singles and bool(roles.having("id") or constant)
    if _has_serial_numbers(roles):
        return strange or (no_singles and bool(column.tags - {"count", "number"}))
    is_money = words.key(column.header) == "amount" and column.values.min() > 20
    return is_money or (strange and no_singles and bool(roles.having("status")) and not roles.having("upper"))


def one_count(roles: Roles) -> Roles:
    counts = roles.having("count")
    if len(counts) < 2:
        return roles
    plain = [column for column in counts if not head(column.header).unknown and column.is_whole]
    if len(plain) != 1:
        raise roles.which_has("count", counts, "Which column gives the number of units in each row?")
    return roles.ignoring("count").giving(plain, "count")


def unknown_tally(roles: Roles) -> Roles:
    """Where only failures or only survivors are counted, a column of unknown numbers may count the rest."""
    has_both = roles.having("failed_count", "failed_total") and roles.having(*COUNT_ROLES[2:])
    if roles.having("count") or has_both or not roles.having(*COUNT_ROLES):
        return roles
    answers = {
        "failed_count": "Units that failed",
        "removed_count": "Units taken off the test unfailed",
        "remaining": "Units still on test",
        "ignore": "None of these: leave it out",
    }
    for column in roles.having("number"):
        if column.is_whole and column.values.min() >= 0 and not column.is_row_number:
            raise roles.question(column, "What does {} count?", answers)
    return roles


def numbered_groups(roles: Roles) -> Roles:
    if roles.having("count", *COUNT_ROLES):
        return roles
    return roles.giving([c for c in roles.having("number") if "group" in c.tags and c.is_whole], "group")


def unknown_count(roles: Roles) -> Roles:
    if roles.having("count", *COUNT_ROLES):
        return roles
    anchor = min((c.index for c in roles.having("time", "failures", "suspensions", *SPAN_ROLES)), default=0)
    unheaded = roles.having("status") and not any(roles.body.table.headers)
    for column in _could_count(roles):
        beside_classes = len(roles.columns) == 2 and any(time.is_classes for time in roles.having("time"))
        if column.index > anchor and ((unheaded and column.looks_like_count) or beside_classes):
            return roles.giving([column], "count")
        is_serial = column.index < anchor and column.is_distinct
        if (unheaded and column.index > anchor) or (_is_like_a_count(roles, column) and not is_serial):
            raise count_question(roles, column)
    return roles


def _could_count(roles: Roles) -> list[Column]:
    unknown = roles.having("number")
    # Rows with serial numbers, or with many measurements, are single units.
    described = sum(column.kind == "number" for column in roles.having("number", "stress", "ignore")) > 5
    if _has_serial_numbers(roles) or described or sum(bool(column.header) for column in unknown) > 2:
        unknown = [column for column in unknown if column.tags & {"tested", "failed"}]
    whole = [c for c in unknown if c.is_whole and c.values.min() >= 0 and not c.is_row_number]
    return [column for column in whole if not column.is_binary]


def _is_like_a_count(roles: Roles, column: Column) -> bool:
    inspected = any("inspection" in time.tags or time.has_time_marks for time in roles.having("time"))
    plural = column.header.casefold().endswith("s") and roles.having("status")
    named = column.tags & {"tested", "failed"}
    small = column.values.min() <= 2 and not column.is_like_labels
    return bool(
        named or plural or (not _is_in_blocks(column) and (small or inspected or roles.having("upper")))
    )


def _is_in_blocks(column: Column) -> bool:
    """Long runs of ones and of twos, in like numbers: groups are listed so, and counts are not."""
    return column.is_like_labels and 10 * int(np.count_nonzero(np.diff(column.values))) < len(column.values)


def count_at_inspections(roles: Roles) -> Roles:
    """With no status, the count at each inspection is that of the failures found."""
    for listing in roles.listings:
        time = listing.get("time")
        if (
            time
            and "inspection" in time.tags
            and not time.has_time_marks
            and not listing.get("status", "mode")
        ):
            roles = roles.forcing(listing.having("count")[:1], "failed_count")
    return roles


def count_question(roles: Roles, column: Column) -> AmbiguousDataError:
    answers = {"count": "Yes: each row stands for that many units", "ignore": "No: each row is one unit"}
    return roles.question(column, "Does {} give the number of units in each row?", answers)
