"""Rules for a life that stands in one column."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from reliability_core.errors import AmbiguousDataError, DataError
from reliability_core.life.formatting import listed
from reliability_core.numerics.arrays import Mask
from reliability_core.reading.cells import dates, units, words
from reliability_core.reading.cells.headers import TIME_TAGS, head, under_logarithm
from reliability_core.reading.cells.patterns import are_plotted_against, are_proportional
from reliability_core.reading.log import cautions
from reliability_core.reading.log.phrases import some
from reliability_core.reading.tables.columns import Column

from .assignment import Roles


def temperature_beside_a_time(roles: Roles) -> Roles:
    """T[C] and T °C. Alone, T[K] may be a time in thousands."""
    times = roles.having("time")
    found = [c for c in times if re.fullmatch(r"T[\s_/(\[]*(?:[°º]\s?[CF]|℃)[)\]]?|T\s?\[[CK]\]", c.header)]
    has_life = len(times) > len(found) or any(column.is_tr for column in roles.columns)
    return roles.giving(found, "stress") if has_life else roles


def symbol_over_flags(roles: Roles) -> Roles:
    """X is a time by custom, but not where it holds only 0 and 1 beside other numbers."""
    flags = [c for c in roles.having("time") if words.key(c.header) == "x" and c.is_binary and c.varies]
    return roles.giving(flags, "number") if roles.having("value", "number") else roles


def time_to_rupture(roles: Roles) -> Roles:
    """In a creep test tr is the life. It limits another time only if that never passes it."""
    found = [column for column in roles.columns if column.is_tr and not column.chosen]
    if len(found) != 1 or roles.having("entry", "lower", "upper") or roles.options.time:
        return roles
    tr = found[0]
    times = [column for column in roles.having("time") if column is not tr]
    if any(column.chosen for column in times) or not (tr.unit or roles.having("stress")):
        return roles
    settings = [column for column in times if _is_setting(column, tr)]
    if len(settings) == len(times):
        return roles.giving(settings, "ignore").giving(found, "time")
    passed = any(len(c.values) == len(tr.values) and (c.values > tr.values).any() for c in times)
    return roles.giving(found, "time") if passed else roles


def _is_setting(column: Column, life: Column) -> bool:
    """A temperature T, or a time of heat treatment with its few values."""
    if column.tags & {"life", "failed"}:
        return False
    is_qualified = bool(head(column.header).unknown)
    return column.header == "T" or (is_qualified and 2 * len(set(column.texts)) <= len(set(life.texts)))


def lone_end_is_the_time(roles: Roles) -> Roles:
    ends = [c for c in roles.having("end", "last_seen") if c.kind == "number" and not c.is_clock]
    if roles.having("time"):  # With a life beside them, readings at the start and the end are not one.
        ends = [c for c in ends if "meter" not in c.tags and not roles.having("start")]
    return roles.giving(ends, "time")


def failure_date_is_the_status(roles: Roles) -> Roles:
    """Beside a column of lives, a failure date that some units lack says which of them failed."""
    dated = [column for column in roles.having("failed_on") or roles.having("end") if column.kind == "date"]
    if len(dated) != 1 or roles.having("status") or any("failed" in c.tags for c in roles.having("time")):
        return roles
    all_dated = dated[0].cells.filled.all() and all(map(dates.is_date, dated[0].cells.sample))
    return roles if all_dated else roles.giving(dated, "status")


def no_span(roles: Roles) -> Roles:
    roles = roles.ignoring("start", "end", "failed_on", "last_seen", "lower")
    return roles.with_life() if roles.having("failures", "suspensions") else roles


def times_that_fill_the_gaps(roles: Roles) -> Roles:
    """Each unit has a time of failure or, in another column, the time that it reached."""
    failed = [c for c in roles.having("time") if c.tags & {"failed", "life"} and c.has_gaps and not c.chosen]
    if len(failed) != 1:
        return roles
    gaps = ~failed[0].cells.numeric
    spare = [c for c in roles.having("time", "number", "value", "end") if c.unit in (None, failed[0].unit)]
    others = [column for column in spare if not column.is_coded and (column.cells.numeric == gaps).all()]
    if len(others) != 1 or (roles[others[0]] != "time" and not roles.having("status")):
        return roles
    flags = [c for c in roles.having("status") if c.is_binary and _tells_apart(c, gaps)]
    if len(flags) < len(roles.having("status")):
        return roles
    return (
        roles.ignoring("time", "status").giving(others, "last_seen").giving(failed, "failed_on").with_life()
    )


def _tells_apart(flag: Column, rows: Mask) -> bool:
    codes = flag.cells.distinct[1]
    return len(set(codes[rows])) == len(set(codes[~rows])) == 1 and flag.varies


def failure_time_or_time_reached(roles: Roles) -> Roles:
    """A time of failure where there is one, and beside it the time that the others have reached."""
    times = best_times(roles.having("time"))
    failed = [c for c in times if "failed" in c.tags and c.has_gaps and not c.chosen]
    if len(times) != 2 or len(failed) != 1 or times[0].unit != times[1].unit:
        return roles
    return roles.forcing(times, "last_seen").forcing(failed, "failed_on").with_life()


def plainest_time(roles: Roles) -> Roles:
    times = roles.having("time")
    times = best_times([column for column in times if not _is_logarithm_of_another(column, times)])
    if roles.having("status") and len(roles.columns) > 3:
        times = [column for column in times if not _is_age_of_a_person(column)] or times
    times = [column for column in times if not _is_plainly_no_life(column, times)] or times
    if len(times) > 1 and all(_is_converted(column, times[0]) for column in times[1:]):
        times = [max(times, key=lambda column: _rank(column, alone=False))]
    if len(times) > 1:
        if not any(column.tags & {"life", "failed"} and len(column.header) > 4 for column in times):
            times += [column for column in roles.having("value", "number") if _is_measured(column)]
        raise time_question(roles, times, "Which is the measure of life: {}?")
    return roles.ignoring("time").giving(times, "time").with_life() if times else roles


def _is_logarithm_of_another(column: Column, times: list[Column]) -> bool:
    if column.chosen or under_logarithm(column.title) is None:
        return False
    plain = [c for c in times if under_logarithm(c.title) is None and len(c.values) == len(column.values)]
    logarithms = (np.log(other.values) for other in plain)
    return any(np.isfinite(each).any() and are_proportional(column.values, each) for each in logarithms)


def _is_plainly_no_life(column: Column, rivals: list[Column]) -> bool:
    """A setting such as "Soak time", with its few values, or a symbol such as the H of a hazard."""
    if column.chosen or column.tags & {"life", "failed"}:
        return False
    if (
        column.tags == {"unit"}
        and max(map(len, words.tokens(column.header)), default=0) <= 2
        and not column.is_whole
    ):
        return any("time" in other.tags and len(other.header) > 3 for other in rivals)
    most = max(len(set(other.texts)) for other in rivals)
    return bool(head(column.header).unknown) and most >= 12 and 3 * len(set(column.texts)) <= most


def _is_age_of_a_person(column: Column) -> bool:
    """Textbooks' survival data has it beside the time."""
    adult = column.is_whole and column.values.min() >= 10 and column.values.max() <= 105
    return adult and words.tokens(column.header)[:1] == ("age",) and not column.unit and not column.chosen


def _is_converted(column: Column, other: Column) -> bool:
    """Whether it is the other's times in another unit, as hours are of days."""
    factor = units.factor(column.unit, other.unit) if column.unit and other.unit else None
    if not factor or column.chosen or not len(column.values) == len(other.values) == len(other.texts):
        return False
    return bool(np.allclose(column.values * factor, other.values, rtol=0.005))


def _is_measured(column: Column) -> bool:
    """Whether its numbers are positive and seldom the same, as lives are."""
    return (
        len(column.values) > 2
        and column.values.min() > 0
        and 2 * len(set(column.values)) > len(column.values)
    )


def time_from_the_rest(roles: Roles) -> Roles:
    likely = _likely_times(roles)
    numeric = [c for c in roles.columns if c.kind == "number" and not c.chosen]
    if not likely and len(roles.columns) == len(numeric) == 1 and _is_bare(numeric[0]):
        likely = numeric
    likely = _only_measure(roles, numeric) or likely
    if len(likely) == 1 and not (len(numeric) > 1 and _is_signed(likely[0])):
        return _with_unnamed_time(roles, likely[0])
    unnumbered = [c for c in numeric if not c.tags & {"id", "index"} and not c.is_row_number]
    # A header that the vocabulary took for something else may yet be the life.
    candidates = [c for c in numeric if c in likely or (c in unnumbered and not (likely and c.is_coded))]
    if not candidates:
        names = listed(column.label for column in roles.columns[:12])
        raise DataError(
            f"There is no column of times or dates, so no data to analyse. The table has {names}."
        )
    raise time_question(roles, candidates, "No column is plainly the time. Which is the measure of life: {}?")


def _only_measure(roles: Roles, numeric: list[Column]) -> list[Column]:
    """Whatever its name, where the rest of the table only numbers its values or plots them."""
    rest = [c for c in roles.columns if c.texts and not c.is_row_number and roles[c] != "id"]
    for column in rest if len(rest) <= 4 else ():
        is_working = words.lexicon("kind").tags(column.title) & {"working", "curve", "rate"}
        if column not in numeric or column.tags & {"id", "index", "date"} or is_working:
            continue
        plots = (are_plotted_against(other.values, column.values) for other in rest if other is not column)
        if _is_measured(column) and all(plots):
            return [column]
    return []


def _is_signed(column: Column) -> bool:
    """Whether too many are negative to be slips."""
    return len(column.values) > 4 and bool((column.values < 0).mean() > 0.25)


def _likely_times(roles: Roles) -> list[Column]:
    lone = roles.having("value", "number", "failed_count", "removed_count")
    if roles.having("failed_count") and roles.having("removed_count"):
        lone = roles.having("value", "number") or lone
    likely = [column for column in lone if not column.is_coded] or lone
    likely = [column for column in likely if roles[column] in ("value", "failed_count")] or likely
    return _without_counts(roles, likely) or likely


def _without_counts(roles: Roles, columns: list[Column]) -> list[Column]:
    """With no header at all, a column beside the time and the status may be a count."""
    unnamed = roles.having("status") and not any(column.header for column in roles.columns)
    return [column for column in columns if not (unnamed and column.looks_like_count)]


def _with_unnamed_time(roles: Roles, column: Column) -> Roles:
    roles = roles.forcing([column], "time").with_life()
    may_be_title = len(roles.columns) == 1 and _is_bare(column)
    is_named = column.tags & {"value", "failed", "number"} or (len(roles.columns) == 1 and not column.tags)
    if column.header and not is_named and not may_be_title:
        return roles.logging(cautions.UnnamedTime(column.label))
    return roles


def _is_bare(column: Column) -> bool:
    """Whether what stands over the column is no header, but nothing or a title."""
    return not column.header or bool(head(column.header).unknown and "other" not in column.tags)


def best_times(times: list[Column]) -> list[Column]:
    """Those that are most plainly the life."""
    ranks = {column: _rank(column, alone=len(times) == 1) for column in times}
    top = max(ranks.values(), default=0)
    best = [column for column in times if ranks[column] == top or column.chosen]
    others = [column for column in times if (ranks[column], top) == (2, 3)]
    if len(best) == 1 and (best[0].has_gaps or "survival" in words.tokens(best[0].header)):
        return sorted(best + others, key=lambda column: column.index)
    return best + [column for column in others if _is_rival(column, best[0])]


def _is_rival(column: Column, best: Column) -> bool:
    """ "Cycles to failure" beside "Hours" leaves no doubt, but "Life (h)" beside "Cycles" does."""
    return "failed" not in best.tags and column.unit != best.unit and column.tags == {"unit"}


def _rank(column: Column, alone: bool) -> int:
    tags = column.tags
    if column.is_clock and (column.is_time_of_day or tags & {"start", "end"}):
        return 0
    calendar = column.unit == "years" and len(column.values) and 1900 < column.values.min() < 2200
    if calendar or not tags & (TIME_TAGS | {"inspection"}) or (column.is_row_number and not alone):
        return 1
    return 3 if tags & {"life", "failed", "status"} else 2


def time_question(roles: Roles, times: list[Column], question: str) -> AmbiguousDataError:
    names = some((column.label for column in times), "or")
    return AmbiguousDataError(question.format(names), "time", time_choices(roles.columns, times))


def time_choices(columns: Sequence[Column], times: Sequence[Column]) -> dict[str, str]:
    titled = Counter(key for column in columns for key in column.keys)
    own = set(columns)
    lettered = {column.name: column for column in columns}

    def name(column: Column) -> str:
        shared = titled[words.key(column.header)] > (column in own)
        taken = shared or lettered.get(column.header, column) is not column
        return column.name if taken or not column.header else column.header

    return {name(column): f"{column.label}: {', '.join(column.texts[:3])} …" for column in times}
