"""Settles every column's role, with the whole table in view."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from ..errors import AmbiguousDataError, DataError
from ..formatting import listed
from . import words
from .blocks import Block, side_by_side
from .columns import Column
from .guesses import guess
from .headers import TIME_TAGS, head
from .job import Job
from .options import COUNT_ROLES, ROLES, pairs_text
from .status import pick_status

_SPAN = ("start", "end", "failed_on", "last_seen", "lower", "upper")


def assign_roles(job: Job) -> list[Block]:
    """Gives each column its role, and returns the lists of units that the table holds."""
    for column in job.columns:
        column.role = guess(column)
    lettered = [column for column in job.columns if re.fullmatch("[A-Z]", column.header)]
    if len(lettered) > 1 and "ABCDEFGHIJKLMNOPQRSTUVWXYZ".startswith("".join(c.header for c in lettered)):
        _set([column for column in lettered if column.kind == "number"], "number")  # Names, not T, C or N.
    try:
        _apply_choices(job)
        _settle_numbered(job)
        blocks = side_by_side(job)
        if not blocks:
            _settle_time(job)
            _settle_counts(job)
            pick_status(job)
            _settle_unknown_numbers(job)
            blocks = [Block(job.columns)]
        return blocks
    finally:
        _set(job.columns, "ignore", unless=ROLES)


def _set(columns: Iterable[Column], role: str, unless: Iterable[str] = ()) -> None:
    for column in columns:
        if not column.chosen and column.role not in unless:
            column.role = role


def _apply_choices(job: Job) -> None:
    choices = dict(job.options.columns) | ({job.options.time: "time"} if job.options.time else {})
    for name, role in choices.items():
        # A letter that is also a header, such as "C" or "T", is the letter if the table reaches that far.
        found = [c for c in job.columns if c.name == name] or [c for c in job.columns if c.is_named(name)]
        if not found:
            raise DataError(
                f"There is no column “{name}”. The table has {listed(c.label for c in job.columns)}."
            )
        found[0].role, found[0].chosen = role, True
    chosen = {column.role for column in job.columns if column.chosen}
    rivals = chosen - {"failures", "suspensions"} | (set(_SPAN) if "time" in chosen else set())
    _set(job.having(*rivals), "ignore")
    if chosen & {"upper", "start", "failures"}:
        _set(job.having("time") if "upper" in chosen or chosen >= {"start", "end"} else [], "ignore")


def _settle_numbered(job: Job) -> None:
    """ "n", "No." and "Units" are a count or a row number."""
    first_time = min((c.index for c in job.having("time", "lower", "upper", "start")), default=None)
    for column in job.having("numbered"):
        ordinal = words.key(column.header) in ("no", "nr", "#", "nummer", "numero", "num")
        leads = first_time is None or column.index < first_time
        rising = bool((np.diff(column.values) > 0).all()) and len(column.values) > 2
        if (leads and (column.is_row_number or rising)) or (ordinal and column.is_row_number):
            column.role = "ignore"
        elif first_time is None and not job.having("value", "number", "failed_count"):
            column.role = "value"
        elif job.having("count") or (ordinal and leads and column.is_distinct):
            column.role = "id" if ordinal else "ignore"
        elif job.having("failed_count", "failed_total") and first_time is not None:
            column.role = "ignore" if ordinal else "tested"
        elif (ordinal and leads) or (column.is_row_number and len(column.values) > 3):
            _ask_if_count(job, column)
        else:
            column.role = "count"


def _settle_time(job: Job) -> None:
    _pair_bounds(job)
    if job.having("upper") or _is_span(job):
        _set(job.having("time", "value"), "ignore")
        return
    _set([c for c in job.having("end", "last_seen") if c.kind == "number" and not c.is_clock], "time")
    _set(job.having("start", "end", "failed_on", "last_seen", "lower"), "ignore")
    if job.having("failures", "suspensions"):
        return
    times = _best_times(job.having("time"))
    if len(times) == 2 and _is_failure_or_else(times):
        return
    _set((column for column in job.having("time") if column not in times), "ignore")
    if len(times) > 1:
        _ask_for_time(job, times, "Which is the measure of life: {}?")
    if not times:
        _time_from_the_rest(job)


def _pair_bounds(job: Job) -> None:
    """Leaves a lower and an upper bound, or neither."""
    numeric = [c for c in job.columns if c.kind != "date" and not c.is_clock and "date" not in c.tags]
    lower, upper, start, end, times = (
        [c for c in numeric if c.role == role] for role in ("lower", "upper", "start", "end", "time")
    )
    checked = [
        c for c in lower if c.chosen or re.search(r"(?i)last|prev|prior|letzt|derni|[uú]ltim", c.header)
    ]
    second = [c for c in upper if words.tokens(c.header)[-1:] == ("2",)]
    if lower and not upper:
        upper = end or (times if checked and len(times) == 1 else [])
    elif upper and not lower:
        lower = start or (times if second and len(times) == 1 else [])
    if lower and upper and len(lower) + len(upper) > 2:
        lower, upper = _best_times(lower), _best_times(upper)
    if lower and upper:
        _set(job.having("lower", "upper"), "ignore")
        lower[0].role, upper[0].role = "lower", "upper"
        _set(job.having("start", "end", "failed_on", "last_seen"), "ignore")
        return
    for column in job.having("lower", "upper"):
        if column.chosen:
            raise DataError(
                f"{column.label} is one bound of the time. Choose a column for the other bound too."
            )
        column.role = "ignore" if column.kind != "number" else "time" if not times else "number"


def _is_span(job: Job) -> bool:
    """Whether life runs from a start to an end. A column that gives it outright comes first."""
    times = [c for c in job.having("time") if not c.is_clock or not c.tags & {"failed", "start", "end"}]
    dated = [c for c in job.columns if c.kind == "date"]
    meters = [c for c in job.having("start") if c.kind == "number" and not c.is_clock]
    if any(column.chosen for column in job.having("start")):
        return True
    if meters and len(times) == 1 and times[0].tags & {"failed"} and meters[0].unit == times[0].unit:
        times[0].role = (
            "failed_on" if job.having("last_seen", "end") or not times[0].cells.filled.all() else "end"
        )
        return _keep_span(job, "number")
    if times and not (dated and all(map(_is_time_of_day, times))):
        return False
    if meters and any(c.kind != "date" for c in job.having("end", "last_seen")):
        return _keep_span(job, "number")
    if not dated:
        return bool(job.having("start") and job.having("end"))
    _name_plain_dates(job)
    return bool(job.having("end", "failed_on", "last_seen") or job.having("start")) and _keep_span(
        job, "date"
    )


def _is_time_of_day(column: Column) -> bool:
    return column.is_clock and not column.unit and words.key(column.header) in ("time", "uhrzeit", "hora")


def _name_plain_dates(job: Job) -> None:
    if not any(column.kind == "date" for column in job.having("start")):
        _set(job.having("made")[-1:], "start")
    plain = job.having("date")
    if len(plain) == 1 and not job.having("end", "failed_on"):
        plain[0].role = "end"
    elif len(plain) == 1 and not job.having("start"):
        _ask_role(
            job, plain[0], "Is {} the date on which each unit started?", {"start": "Yes", "ignore": "No"}
        )
    elif len(plain) == 2 and not job.having("start", "end", "failed_on"):
        plain[0].role, plain[1].role = "start", "end"
        job.warn(
            f"Life was taken to run from {plain[0].label} to {plain[1].label}. Check that this is meant."
        )


def _keep_span(job: Job, kind: str) -> bool:
    _set([c for c in job.having(*_SPAN) if c.kind not in (kind, "empty")], "ignore")
    starts = job.having("start")
    # A unit ages from its installation, not from its sale.
    used = [c for c in starts if not re.search(r"(?i)sold|sale|purchas|deliver|regist", c.header)] or starts
    _set([column for column in starts if column not in used], "ignore")
    for role, question in (
        ("start", "From which does life count: {}?"),
        ("failed_on", "Which marks the failure: {}?"),
    ):
        if len(rivals := job.having(role)) > 1:
            choices = {_with(job, column, role): column.label for column in rivals}
            raise AmbiguousDataError(
                question.format(listed((c.label for c in rivals), "or")), "columns", choices
            )
    return True


def _best_times(times: list[Column]) -> list[Column]:
    """Those that are most plainly the life."""

    def rank(column: Column) -> int:
        tags = column.tags
        if column.is_clock and (_is_time_of_day(column) or tags & {"start", "end"}):
            return 0
        calendar = column.unit == "years" and len(column.values) and 1900 < column.values.min() < 2200
        if calendar or not tags & (TIME_TAGS | {"inspection"}) or (column.is_row_number and len(times) > 1):
            return 1
        says_life = tags & {"life", "failed"} or "status" in tags
        return 3 if says_life else 2

    top = max(map(rank, times), default=0)
    best = [column for column in times if rank(column) == top or column.chosen]
    others = [column for column in times if rank(column) == 2 and top == 3]
    if len(best) == 1 and (not best[0].cells.filled.all() or "survival" in words.tokens(best[0].header)):
        return sorted(best + others, key=lambda column: column.index)
    # "Cycles to failure" beside "Hours" leaves no doubt, but "Life (h)" beside "Cycles" does.
    rivals = [
        c for c in others if "failed" not in best[0].tags and c.unit != best[0].unit and c.tags == {"unit"}
    ]
    return best + rivals


def _is_failure_or_else(times: list[Column]) -> bool:
    """A time of failure where there is one, and beside it the time that the others have reached."""
    failed = [c for c in times if "failed" in c.tags and len(c.texts) < len(c.cells) and not c.chosen]
    if len(failed) != 1 or times[0].unit != times[1].unit:
        return False
    for column in times:
        column.role = "failed_on" if column in failed else "last_seen"
    return True


def _time_from_the_rest(job: Job) -> None:
    lone = job.having("value", "number", "failed_count", "removed_count")
    likely = [column for column in lone if not column.is_coded] or lone
    likely = [c for c in likely if c.role in ("value", "failed_count")] or likely
    unnamed = not any(column.header for column in job.columns)
    if unnamed and len(likely) > 1 and job.having("status"):
        likely = [column for column in likely if not _looks_like_count(column)] or likely
    numeric = [c for c in job.columns if c.kind == "number" and not c.chosen]
    if len(likely) == 1 or (not likely and len(job.columns) == len(numeric) == 1 and not numeric[0].header):
        column = (likely or numeric)[0]
        column.role = "time"
        if column.header and not column.tags & {"value", "failed", "number"} and len(job.columns) > 1:
            job.warn(
                f"No column is named as a time, so {column.label} was read as one. Check that this is meant."
            )
        return
    candidates = likely or [c for c in numeric if not c.tags & {"id", "index"} and not c.is_row_number]
    if not candidates:
        names = listed(column.label for column in job.columns[:12])
        raise DataError(
            f"There is no column of times or dates, so no data to analyse. The table has {names}."
        )
    _ask_for_time(job, candidates, "No column is plainly the time. Which is the measure of life: {}?")


def _looks_like_count(column: Column) -> bool:
    return column.is_whole and column.values.min() in (0, 1) and not column.is_distinct


def _ask_for_time(job: Job, times: list[Column], question: str) -> None:
    def name(column: Column) -> str:
        others = [other for other in job.columns if other is not column]
        taken = any(other.is_named(column.header) or other.name == column.header for other in others)
        return column.name if taken or not column.header else column.header

    choices = {name(column): f"{column.label}: {', '.join(column.texts[:3])} …" for column in times}
    raise AmbiguousDataError(question.format(listed((c.label for c in times[:12]), "or")), "time", choices)


def _settle_counts(job: Job) -> None:
    flags = [c for c in job.having("status") if c.kind == "number" and c.is_binary and "status" not in c.tags]
    inspected = any("inspection" in column.tags for column in job.having("time", "upper"))
    in_order = all((np.diff(column.values) > 0).all() for column in job.having("time", "upper"))
    per_unit = bool(job.having("id", "count"))
    opposed = len(flags) == 2 and len(flags[0].values) == len(flags[1].values) == len(job.rows)
    tallied = opposed and (flags[0].values + flags[1].values != 1).any()
    if job.having(*COUNT_ROLES) or (not per_unit and in_order and (tallied or inspected)):
        for column in flags if len(flags) == len(job.having("status")) and not per_unit else []:
            _set([column], "failed_count" if "failed" in column.tags else "removed_count")
    if (
        job.having("count")
        and job.having("failed_count", "failed_total")
        and not job.having("status", "tested")
    ):
        _set(job.having("count"), "tested")
    if job.having("status") or job.having("start", "failed_on"):
        sizes = job.having("tested", "failed_count")
        if len(sizes) == 1 and not job.having("count"):
            each_row = "count" in sizes[0].tags and sizes[0].is_whole and sizes[0].values.min() > 0
            _set(sizes, "count" if each_row and not job.having("id") else "number")
        _set(job.having(*COUNT_ROLES), "ignore")
    elif job.having("count") and job.having(*COUNT_ROLES):
        _set(job.having("failed_total"), "ignore")
        _set(job.having("count") if job.having(*COUNT_ROLES) else [], "failed_count")
    elif job.having("tested") and not job.having(*COUNT_ROLES[:4]):
        _set(job.having("tested"), "number")
    _settle_flag_counts(job, inspected)
    if len(counts := job.having("count")) > 1:
        plain = [column for column in counts if not head(column.header).unknown and column.is_whole]
        if len(plain) != 1:
            choices = {_with(job, column, "count"): column.label for column in counts}
            raise AmbiguousDataError(
                "Which column gives the number of units in each row?", "columns", choices
            )
        _set([column for column in counts if column not in plain], "ignore")


def _settle_flag_counts(job: Job, inspected: bool) -> None:
    """In a list of units, "Number of failures" is each unit's own: a row with none is a survivor."""
    failed = job.having("failed_count")
    if len(failed) != 1 or len(job.having(*COUNT_ROLES)) > 1 or inspected or failed[0].chosen:
        return
    column = failed[0]
    if column.is_binary and not any(c.has_time_marks for c in job.having("time")) and not job.having("upper"):
        column.role = "status"
    elif job.having("id") and len(column.values) and column.values.min() == 0:
        raise DataError(
            f"{column.label} gives several failures for one unit. That is a repaired machine, and the "
            "table does not say when each came. Give a row for each failure, with the time since the last."
        )


def _settle_unknown_numbers(job: Job) -> None:
    if job.having("count", *COUNT_ROLES):
        return
    anchor = min(column.index for column in job.having("time", "failures", "suspensions", *_SPAN))
    inspected = any("inspection" in column.tags or column.has_time_marks for column in job.having("time"))
    for column in job.having("number"):
        if not column.is_whole or column.values.min() < 0 or column.is_row_number:
            continue
        if (
            not column.header
            and column.index > anchor
            and job.having("status")
            and not any(job.table.headers)
        ):
            if _looks_like_count(column):
                column.role = "count"
                return
            _ask_if_count(job, column)
        serial = column.index < anchor and column.is_distinct
        small = (
            column.values.min() <= 2 or column.tags & {"tested", "failed"} or inspected or job.having("upper")
        )
        if small and not serial:
            _ask_if_count(job, column)


def _ask_if_count(job: Job, column: Column) -> None:
    answers = {"count": "Yes: each row stands for that many units", "ignore": "No: each row is one unit"}
    _ask_role(job, column, "Does {} give the number of units in each row?", answers)


def _ask_role(job: Job, column: Column, question: str, answers: dict[str, str]) -> None:
    choices = {_with(job, column, role): effect for role, effect in answers.items()}
    raise AmbiguousDataError(question.format(column.label), "columns", choices)


def _with(job: Job, column: Column, role: str) -> str:
    return pairs_text({**job.options.columns, column.name: role})
