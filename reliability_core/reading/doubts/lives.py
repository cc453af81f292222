"""Doubts about which cells give the life."""

from __future__ import annotations

import re

import numpy as np

from reliability_core.life.formatting import counted, listed, typed
from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import units, words
from reliability_core.reading.cells.grid import Grid
from reliability_core.reading.cells.headers import TIME_TAGS, head, is_value, shape, under_logarithm
from reliability_core.reading.cells.patterns import (
    are_gaps,
    are_plotted_against,
    are_proportional,
    known,
    rises,
)
from reliability_core.reading.log import cautions
from reliability_core.reading.log.doubts import Doubt
from reliability_core.reading.log.phrases import quoted, some
from reliability_core.reading.options import pairs_text
from reliability_core.reading.roles.times import time_choices
from reliability_core.reading.tables.columns import Column

from .evidence import Evidence, says


def value_as_header(evidence: Evidence) -> Doubt | None:
    table = evidence.table.body.table
    if evidence.options.header_row is not None or not table.header_rows or table.grid.transposed:
        return None
    for column in evidence.having("time", "lower", "upper", "failures"):
        bare = re.sub(
            r"^(\w+\s*(=|<-)\s*)?(c|np\.array|array|list)?[\s(\[{'\"]*|[\s)\]},;'\"]*$", "", column.header
        )
        if re.fullmatch(r"[\d.,]+\+?", bare) and is_value(bare) and bare != column.header:
            row = int(table.grid.rows[table.header_rows[-1]]) + 1
            return Doubt(
                f"“{column.header}” in {table.header_place} looks like a time with stray characters.",
                "It was read as a header, and not as a unit.",
                "Is it a time?",
                "header_row",
                {0: "Yes: there is no header", row: "No: it is the header"},
            )
    return None


def setting_as_first_life(evidence: Evidence) -> Doubt | None:
    """Programs' input files often begin with the number of values, or with a parameter."""
    table, times = evidence.table.body.table, evidence.times
    if (
        table.header_rows
        or evidence.options.header_row is not None
        or times is None
        or len(evidence.columns) > 1
    ):
        return None
    first, rest = times[0], known(times[1:])
    if (
        len(rest) < 8
        or rises(rest)
        or not (first == len(rest) < rest.min() or 0 < 20 * first < rest.min() > np.median(rest) / 5)
    ):
        return None
    row = int(table.grid.rows[table.rows[0]]) + 1
    return Doubt(
        f"The first number, {typed(first)} in {table.grid.names.row(row - 1)}, is unlike the rest. "
        "It may be a count or a setting.",
        "It was read as a life.",
        "Is it a life?",
        "header_row",
        {0: "Yes", row: "No: it is a heading"},
    )


def other_sheets(chosen: list[Grid], others: list[Grid]) -> Doubt:
    names = [grid.name for grid in (*chosen, *others)]
    return Doubt(
        f"There are times on {quoted(grid.name for grid in others)} as well.",
        f"Only {quoted(grid.name for grid in chosen)} was read.",
        "Which sheet holds the data to analyse?",
        "sheet",
        {name: f"“{name}”" for name in names},
    )


def larger_table(evidence: Evidence) -> Doubt | None:
    table, options = evidence.table.body.table, evidence.options
    if options.header_row is not None or options.cell_range or options.columns or options.time:
        return None
    larger = [other for other in table.others if other.header_rows and len(other.rows) > len(table.rows)]
    if not larger or not table.header_rows or table.grid.transposed:
        return None
    return Doubt(
        f"{table.grid.names.sheet} has a longer table under {larger[0].header_place} than the one under "
        f"{table.header_place}, whose headers sound more like life data.",
        "The shorter was read.",
        "Which holds the lives?",
        "header_row",
        {each.header_row: each.description for each in (*larger[:4], table)},
    )


def more_lives(evidence: Evidence) -> Doubt | None:
    """Lists of other lengths, or numbers with no header, beside the one list that was read."""
    life, times = evidence.life, evidence.times
    if life is None or times is None or life.chosen or not evidence.has_no_status or not evidence.is_one_list:
        return None
    lists = [column for column in evidence.unused if _is_another_list(evidence, life, times, column)]
    if not lists or evidence.options.layout == "columns":
        return None
    given = dict(evidence.options.columns)
    return Doubt(
        f"The numbers in {some(column.label for column in lists)} are like the lives in {life.label}.",
        "They were not read.",
        "Are they lives too?",
        "columns",
        {
            pairs_text(given | {c.name: "time" for c in (life, *lists)}): "Yes: every number is a unit",
            pairs_text(given | {c.name: "ignore" for c in lists}): f"No: only {life.label} holds lives",
        },
    )


def _is_another_list(evidence: Evidence, life: Column, times: Floats, column: Column) -> bool:
    values = evidence.numbers(column)
    if column.kind != "number" or not len(known(values)) or not len(known(times)) or column.is_row_number:
        return False
    alike = 0.1 < np.median(known(values)) / np.median(known(times)) < 10 and known(values).min() >= 0
    varied = len(np.unique(known(values))) > 0.7 * len(known(values)) and not are_proportional(values, times)
    from_the_top = bool(np.isfinite(values[: len(known(values))]).all()) and np.isnan(values).any()
    unnamed = not column.header and bool(life.header)
    same_series = bool(column.header) and shape(column.title) == shape(life.title)
    return bool(
        alike and varied and (unnamed or same_series or (from_the_top and "other" not in column.tags))
    )


def lives_listed_twice(evidence: Evidence) -> Doubt | None:
    """Minitab users stack their columns beside the originals."""
    lists = evidence.having("time")
    if len(lists) < 2 or evidence.options.layout or any(column.chosen for column in lists):
        return None
    values = {column: known(evidence.numbers(column)) for column in lists}
    longest = max(lists, key=lambda column: len(values[column]))
    others = np.concatenate([values[column] for column in lists if column is not longest])
    if (
        len(np.unique(others)) < 5
        or not np.isclose(others[:500, None], values[longest], rtol=1e-5).any(axis=1).all()
    ):
        return None
    return Doubt(
        f"Every time in the other lists is in {longest.label} too.",
        "All were read, so those units count twice.",
        "Which columns hold the units?",
        "columns",
        {
            evidence.answer(longest, "time"): f"Only {longest.label}",
            evidence.answer(longest, "ignore"): "Only the others",
            pairs_text({**evidence.options.columns, **{c.name: "time" for c in lists}}): "All of them",
        },
    )


def second_life(evidence: Evidence) -> Doubt | None:
    life, times = evidence.life, evidence.times
    if life is None or times is None or life.chosen or evidence.table.side_by_side:
        return None
    rivals = [column for column in evidence.unused if _is_rival(evidence, life, times, column)]
    if not rivals:
        return None
    return Doubt(
        f"{listed(column.label for column in rivals[:4])} could be the life, as well as {life.label}.",
        f"{life.label} was used.",
        "Which is the measure of life?",
        "time",
        time_choices(evidence.table.body.columns, [life, *rivals]),
    )


def _is_rival(evidence: Evidence, life: Column, times: Floats, column: Column) -> bool:
    values = evidence.numbers(column)
    if (
        column.kind != "number"
        or len(np.unique(known(values))) < 3
        or known(values).min() < 0
        or column.is_row_number
    ):
        return False
    if are_proportional(values, times) or says(column.title, "working") or are_gaps(values, times):
        return False
    if under_logarithm(column.title) is not None and under_logarithm(life.title) is None:
        return False
    if are_plotted_against(values, times) or _is_covariate(evidence, life, column):
        return False
    if evidence.has_spare_header or _is_as_well_named(evidence, life, column):
        return not column.is_coded
    is_symbol = len(life.header) <= 2 and not life.is_named_a_life
    like_levels = is_symbol and 2 * evidence.levels(life) < evidence.levels(column)
    if words.key(life.header) == "age" and re.search(r"(?i)\w{3}(time|life|days)$", column.header):
        return True  # A patient's age, beside "survtime".
    if _may_be_follow_up(evidence, life, column):
        return True
    if like_levels or evidence.log.of(cautions.UnnamedTime) or not life.tags & (TIME_TAGS | {"failed"}):
        return (
            not column.tags & {"id", "index", "number", "place", "stress", "date", "other"}
            and not column.is_coded
        )
    if not column.tags & TIME_TAGS or column.tags & {"other", "per", "date", "stress", "start", "entry"}:
        return False
    return _agrees_on_failures(evidence, times, values) or bool(column.tags & {"life", "failed", "running"})


def _may_be_follow_up(evidence: Evidence, life: Column, column: Column) -> bool:
    """Survival data gives each person's age beside the time, and that time may go by any name."""
    is_age = words.key(life.header) in ("age", "alter", "edad", "idade") and not life.has_time_marks
    if not (is_age and len(life.values) and evidence.having("status")) or column.tags or column.is_coded:
        return False
    in_years = 10 <= life.values.min() <= life.values.max() <= 105 and (life.values % 1 == 0).mean() > 0.9
    return bool(in_years and 2 * evidence.levels(column) >= evidence.levels(life))


def _is_covariate(evidence: Evidence, life: Column, column: Column) -> bool:
    """As x1, x2 and the factors of a design are of y, S is of N, and a force in newtons is of a strength."""
    is_life = life.header == "N" or life.is_tr or life.is_named_a_life or life.unit == "cycles"
    if is_life and not evidence.has_spare_header and column.is_stress_symbol:
        return True
    if "strength" in words.tokens(life.header) or life.tags >= {"value", "other"}:
        return bool(units.bracketed(column.header)) and not column.tags & (TIME_TAGS | {"value", "failed"})
    is_factor = not column.is_timed and 10 * evidence.levels(column) <= evidence.levels(life)
    is_numbered = bool(re.fullmatch(r"(?i)[xz][._]?\d+", column.header))
    return words.key(life.header) == "y" and (is_factor or is_numbered)


def _is_as_well_named(evidence: Evidence, life: Column, column: Column) -> bool:
    """A response, such as "y" or "Strength", beside a time that may be a setting: "x", "Curing time"."""
    if evidence.log.of(cautions.UnnamedTime) and not column.tags & {"id", "index", "number", "place", "date"}:
        return 2 * evidence.levels(column) > evidence.size  # The life is only what was left over.
    if "value" not in column.tags or column.tags & {"other", "id", "index"} or life.tags & {"life", "failed"}:
        return False
    is_qualified = bool(head(life.header).unknown) and not life.is_tr and evidence.has_no_status
    return (
        words.key(life.header) == "x" or is_qualified or 3 * evidence.levels(life) <= evidence.levels(column)
    )


def _agrees_on_failures(evidence: Evidence, times: Floats, values: Floats) -> bool:
    if not (evidence.rows and evidence.is_one_list and evidence.has_survivors):
        return False
    failed = evidence.failed == 1
    return bool(failed.any() and np.allclose(times[failed], values[failed], rtol=0.01))


def second_end(evidence: Evidence) -> Doubt | None:
    """Where a unit has two ends, the later is taken."""
    ends = evidence.having("end")
    if len(ends) < 2 or any(column.chosen for column in ends) or evidence.table.side_by_side:
        return None
    first, second = (column.cells.take(np.arange(evidence.size)) for column in ends[:2])
    differ = first.filled & second.filled & (np.array(first.text) != np.array(second.text))
    if not differ.any():
        return None
    return Doubt(
        f"{ends[0].label} and {ends[1].label} differ in {counted(int(differ.sum()), 'row')}.",
        "Each life was taken to the later of the two.",
        "Which marks the failure, or the last time that a unit was seen working?",
        "columns",
        {evidence.answer(column, "end"): column.label for column in ends},
    )


def unused_entry(evidence: Evidence) -> Doubt | None:
    rows = evidence.rows
    if (
        rows is None
        or "truncated_below" in rows.extras
        or evidence.table.side_by_side
        or evidence.having("start")
    ):
        return None
    times = evidence.by_row(np.where(rows.lower > 0, rows.lower, rows.upper))
    for column in evidence.unused if not evidence.table.body.table.found_by else ():
        if _may_be_entry(evidence, column, times):
            return evidence.role_doubt(
                column,
                f"{column.label} is never later than a unit's time, as its age at entry would be.",
                "It was not used, so every unit was taken to be watched from new.",
                "Is it the age at which each unit was first seen (left truncation)?",
                {"entry": "Yes: it is the age at entry", "ignore": "No: leave it out"},
            )
    return None


def _may_be_entry(evidence: Evidence, column: Column, times: Floats) -> bool:
    values = evidence.numbers(column)
    plain = column.is_timed or not head(column.header).unknown
    named = bool(plain and column.tags & {"start", "lower", "entry"}) or column.header.casefold().startswith(
        "trun"
    )
    vague = column.tags <= {"time"} and len(column.header) <= 2 and bool(evidence.having("upper"))
    same_unit = column.unit is None or evidence.rows is None or column.unit == evidence.rows.unit
    if not ((named or vague) and same_unit) or column.tags & {"other", "date", "stress"}:
        return False
    if len(np.unique(known(values))) < 2 or column.is_row_number or are_proportional(values, times):
        return False
    return bool(known(values).min() >= 0 and not (values > times).any() and (values < times).any())
