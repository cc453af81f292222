"""Recognises a step-stress test: by its words, its table of steps, or the way that its stress rises."""

from __future__ import annotations

import numpy as np

from reliability_core.reading.cells.headers import TIME_TAGS, head
from reliability_core.reading.cells.patterns import known, series
from reliability_core.reading.log.doubts import OtherKind
from reliability_core.reading.tables.columns import Column, columns_of
from reliability_core.reading.tables.finding import find_tables
from reliability_core.reading.tables.trimming import trimmed

from .evidence import Evidence, other_kind, says

_MOST_STEPS = 50
_MOST_TABLES = 10


def step_stress(evidence: Evidence) -> OtherKind | None:
    said = evidence.saying("step_stress")
    if not said and (step := evidence.header_saying("step")):
        lines = [*evidence.titles, *(column.title for column in evidence.columns)]
        said = step.label if any("stress" in head(line).tags for line in lines) else None
    sign = f"it has {said}" if said else next(filter(None, (find(evidence) for find in _SIGNS)), None)
    if not sign:
        return None
    return other_kind(
        "step_stress",
        f"This seems to be a step-stress test: {sign}. Each unit aged at several stresses in turn, "
        "so its time is not a life at any one of them. The Accelerated life page allows for the steps.",
    )


def _stress_rises_with_time(evidence: Evidence) -> str | None:
    if (times := evidence.times) is None or len(known(times)) <= 5:
        return None
    for column in evidence.having("stress"):
        stresses = evidence.numbers(column)
        in_time = stresses[np.lexsort((stresses, times))]
        steps = np.diff(known(in_time))
        if (steps >= 0).all() and 0 < np.count_nonzero(steps) < len(steps) / 2:
            return f"each level of {column.label} has only times beyond those of the level below"
    return None


def _table_of_steps(evidence: Evidence) -> str | None:
    """Another table gives rising stresses and their times. It may be the plan of a test at fixed levels."""
    own = evidence.table.body.table
    if len(own.grid) - len(own.rows) - len(own.header_rows) < 3:
        return None
    for table in find_tables(own.grid)[:_MOST_TABLES]:
        if table.header_rows and table.header_rows != own.header_rows and len(table.rows) <= _MOST_STEPS:
            table = trimmed(table)
            says_steps = any(says(header, "step", "hold") for header in table.headers)
            stress = _rising_stress(columns_of(table, table.rows), says_steps)
            if stress and (says_steps or not evidence.having("stress")):
                return f"the table under {table.header_place} gives {stress.label} in steps"
    return None


def _rising_stress(columns: list[Column], says_steps: bool) -> Column | None:
    if any(c.tags & {"status", "failed", "life", "group", "id", "count", "tested"} for c in columns):
        return None
    if not any(c.tags & (TIME_TAGS | {"start"}) or says(c.title, "hold") for c in columns):
        return None
    stresses = (c for c in columns if "stress" in c.tags and len(c.values) > 1)
    return next((c for c in stresses if (np.diff(c.values) > 0).all() or (says_steps and c.varies)), None)


def _units_go_on_to_higher_stress(evidence: Evidence) -> str | None:
    """Specimens that are numbered afresh at each stress fail more than once, or do not stand together."""
    if evidence.rows is None:
        return None
    for named in evidence.having("id"):
        runs = series(evidence.codes(named))
        if 2 * len(runs) < max(4, evidence.levels(named)):
            continue
        for column in evidence.having("stress"):
            stress, failed = evidence.numbers(column), evidence.failed
            goes_on = (
                np.ptp(rows) < len(rows) and np.ptp(stress[rows]) > 0 and not failed[rows[:-1]].any()
                for rows in runs
            )
            if all(goes_on) and np.nansum(failed):
                return f"the units in {named.label} go on from one level of {column.label} to another"
    return None


_SIGNS = (_stress_rises_with_time, _table_of_steps, _units_go_on_to_higher_stress)
