"""Recognises something measured or worked out at set times: degradation, or a reliability curve."""

from __future__ import annotations

import re

import numpy as np

from reliability_core.numerics.arrays import Floats
from reliability_core.reading.cells import numbers
from reliability_core.reading.cells.headers import TIME_TAGS, is_value
from reliability_core.reading.cells.patterns import (
    are_plotted_against,
    are_plotting_positions,
    are_proportional,
    drifts,
    known,
    rank_correlation,
    rises,
    series,
    significant_digits,
    steps_evenly,
)
from reliability_core.reading.log.doubts import OtherKind
from reliability_core.reading.tables.columns import Column

from .evidence import Evidence, other_kind, says


def reliability_curve(evidence: Evidence) -> OtherKind | None:
    if not evidence.has_no_status or evidence.having("count"):
        return None
    return next(filter(None, (_curve(evidence, *each) for each in _lists(evidence))), None)


def _lists(evidence: Evidence) -> list[tuple[Floats, list[Column]]]:
    """Each list's times with the columns that go with them: side by side, those up to the next list."""
    if (times := _times(evidence)) is not None:
        return [(times, evidence.labels)]
    lists = evidence.having("time") if evidence.table.side_by_side else []
    ends = [*(column.index for column in lists[1:]), np.inf]
    return [
        (evidence.numbers(column), [c for c in evidence.labels if column.index < c.index < end])
        for column, end in zip(lists, ends, strict=False)
    ]


def _curve(evidence: Evidence, times: Floats, beside: list[Column]) -> OtherKind | None:
    order = np.argsort(times, kind="stable")
    found = {c: s for c in beside if (s := _shares(c, evidence.numbers(c)[order])) is not None}
    if any(map(are_plotting_positions, found.values())) and not steps_evenly(times[order]):
        return None
    for column, shares in found.items():
        if says(column.title, "curve") or not (says(column.title, "wear") or "stress" in column.tags):
            return other_kind(
                "curve",
                f"This seems to be a reliability curve: {column.label} holds shares that only "
                f"{'fall' if shares[0] > shares[-1] else 'rise'} with time. Its times are points on that "
                "curve and not failures, and it does not say how many units lie behind them.",
            )
    return None


def table_of_a_function(evidence: Evidence) -> OtherKind | None:
    """Lives do not come at even steps."""
    times = _times(evidence)
    if times is None or not evidence.has_no_status or not evidence.is_one_list or not steps_evenly(times):
        return None
    if evidence.has_own_serials:
        return None
    others = [c for c in evidence.labels if c.kind == "number" and not c.is_row_number and c.varies]
    if not others and (len(times) < 20 or np.nanmin(times) > np.nanmedian(np.abs(np.diff(times)))):
        return None
    return other_kind(
        "curve",
        "This seems to be a table of values at set times: its times go up in even steps, as the lives of "
        "units do not. A plain fit would take each row for a failure.",
    )


def _times(evidence: Evidence) -> Floats | None:
    """Before the life is settled, the first column that may be a time."""
    if evidence.times is not None or evidence.rows is not None:
        return evidence.times
    numeric = [column for column in evidence.columns if column.kind == "number"]
    timed = [column for column in numeric if column.tags & TIME_TAGS]
    found = timed or [c for c in numeric[:1] if rises(evidence.numbers(c)) and not c.is_row_number]
    return evidence.numbers(found[0]) if found else None


def _shares(column: Column, values: Floats) -> Floats | None:
    values = known(values)
    steps = np.diff(values)
    if len(np.unique(values)) < 4 or not ((steps >= 0).all() or (steps <= 0).all()) or values.min() < 0:
        return None
    if values.max() <= 1:
        return values
    in_percent = says(column.title, "curve") or "%" in column.title + column.texts[0]
    return values / 100 if in_percent and values.max() <= 100 else None


def fitted_curve(evidence: Evidence) -> OtherKind | None:
    """Real lives scatter about their S-N curve."""
    times, stresses = evidence.times, evidence.having("stress")
    if times is None or not stresses or not evidence.has_no_status:
        return None
    steps = np.diff(evidence.numbers(stresses[0])) * np.diff(times)
    if len(steps) < 20 or (steps < 0).mean() < 0.97 or (np.diff(times) > 0).mean() < 0.95:
        return None
    return other_kind(
        "curve",
        f"This seems to be a fitted curve: the time follows {stresses[0].label} with no scatter at all. "
        "Its rows are points on that curve, and not specimens.",
    )


def degradation(evidence: Evidence) -> OtherKind | None:
    if evidence.table.body.table.found_by:
        return None
    sign = _times_across_the_top(evidence)
    times = _times(evidence) if evidence.has_no_status and evidence.is_one_list else None
    is_timed = evidence.times is not None or any(column.tags & TIME_TAGS for column in evidence.columns)
    if not sign and is_timed and times is not None and (measures := _measures(evidence, times)):
        signs = (_one_path, _running_count, _several_paths, _set_times, _in_pulls, _each_unit_once, _logged)
        sign = next(filter(None, (look(evidence, times, measures) for look in signs)), None)
    if not sign and evidence.has_no_status and not evidence.having("count"):
        sign = (is_timed and (_from_time_zero(evidence) or _same_schedule(evidence))) or _lists_in_step(
            evidence
        )
    if not sign:
        return None
    return other_kind(
        "degradation",
        f"These seem to be degradation readings: {sign}. A plain fit would take each measurement for a "
        "failure, though no unit need have failed. A life is the time at which a unit reaches its limit.",
    )


def _times_across_the_top(evidence: Evidence) -> str | None:
    if evidence.table.body.grid.transposed:
        return _times_on_their_side(evidence)
    tops = {c: c.header or c.cells[0] for c in evidence.columns}
    bare = any(top and not is_value(top) and _time_in(top, bare=False) is None for top in tops.values())
    headed = [c for c, top in tops.items() if c.kind == "number" and _time_in(top, bare) is not None]
    times = np.array([_time_in(tops[column], bare) for column in headed], dtype=float)
    if len(headed) < 3 or not rises(times):
        return None
    table = np.array([evidence.numbers(column) for column in headed]).T[:200]
    table = table[np.isfinite(table).any(axis=1)]
    if not len(table):
        return None
    trends = [rank_correlation(times, row) for row in table]
    if abs(np.mean(trends)) < 0.7 and (times[0] != 0 or _time_in(tops[headed[0]], bare=False) is None):
        return None
    return f"each row has a measurement at each time from {tops[headed[0]]} to {tops[headed[-1]]}"


def _times_on_their_side(evidence: Evidence) -> str | None:
    """A specimen's row was taken for the lives, and the row of times for their names."""
    first = evidence.columns[0]
    times = np.array([_time_in(text, bare=False) for text in first.texts], dtype=float)
    if first not in evidence.labels or np.isnan(times).any() or not rises(times):
        return None
    return f"each row has a measurement at each time from {first.texts[0]} to {first.texts[-1]}"


def _time_in(header: str, bare: bool) -> float | None:
    """Of "500 h" and "t_500", and if `bare`, of a round number alone."""
    if named := re.fullmatch(r"(?i)(?:[thd]|day|week|cycle)[\s_=.]*(\d+)", header):
        return float(named[1]) if header[1:2] == "_" or int(named[1]) > 9 or named[1] == "0" else None
    value = numbers.written(header)
    time = numbers.to_number(value.digits[0], ".") if value and value.digits else np.nan
    is_round = bare and np.isfinite(time) and time % 10 == 0
    return time if value and np.isfinite(time) and (value.unit or is_round) else None


def _measures(evidence: Evidence, times: Floats) -> list[Column]:
    """Columns of numbers that are neither labels, nor worked out from the time or its rank."""
    found = []
    for column in evidence.labels:
        values = evidence.numbers(column)
        is_working = says(column.title, "working") or are_proportional(values, times)
        is_label = (
            column.kind == "date" or column.is_row_number or evidence.table.roles[column] in ("group", "mode")
        )
        is_working = is_working or are_plotted_against(values, times)
        is_load = column.is_stress_symbol and _is_named_a_life(evidence)
        if len(np.unique(known(values))) > 3 and not (is_working or is_label or is_load):
            found.append(column)
    return found


def _one_path(evidence: Evidence, times: Floats, measures: list[Column]) -> str | None:
    if not rises(times) or evidence.has_own_serials:
        return None
    trending = [c for c in measures if abs(rank_correlation(times, evidence.numbers(c))) > 0.8]
    trending = [column for column in trending if "stress" not in column.tags]
    named = [column for column in trending if says(column.title, "wear")]
    are_round = all(significant_digits(time) <= 2 for time in known(times))
    if steps_evenly(times) or (trending and (named or times[0] == 0 or (are_round and len(trending) > 1))):
        return f"{(named or trending or measures)[0].label} is measured at one time after another"
    return None


def _running_count(evidence: Evidence, times: Floats, measures: list[Column]) -> str | None:
    """A logger's times only rise, at whatever steps. What it reads need have no trend."""
    steps = np.diff(known(times))
    if not rises(times) or evidence.has_own_serials or _is_named_a_life(evidence):
        return None
    counts_up = len(steps) >= 8 and bool((steps[:5] == steps[0]).all()) and steps[0] > 0
    for measure in measures:
        values = evidence.numbers(measure)
        is_set = "stress" in measure.tags and 2 * evidence.levels(measure) <= evidence.size
        if counts_up or (drifts(values) and not is_set and not says(measure.title, "fatigue")):
            return f"the times only rise, and {measure.label} is read at each"
    return None


def _several_paths(evidence: Evidence, times: Floats, measures: list[Column]) -> str | None:
    for label in evidence.labels:
        paths = [rows for rows in series(evidence.codes(label), 30) if len(rows) > 2]
        if not paths or not 1 < evidence.levels(label) <= evidence.size / 3:
            continue
        in_order = [rows for rows in paths if rises(times[rows])]
        scheduled = 2 * sum(steps_evenly(times[rows]) for rows in in_order) > len(paths)
        for measure in (column for column in measures if column is not label):
            values = evidence.numbers(measure)
            trend = abs(np.mean([rank_correlation(times[rows], values[rows]) for rows in paths]))
            telling = (says(measure.title, "wear") or _are_shared(times)) and not _is_named_a_life(evidence)
            if scheduled or (trend > 0.7 and telling and "stress" not in measure.tags):
                return f"{measure.label} is measured again and again for each {label.label}"
    return None


def _is_named_a_life(evidence: Evidence) -> bool:
    return evidence.life is not None and bool(evidence.life.tags & {"life", "failed"} or evidence.life.is_tr)


def _each_unit_once(evidence: Evidence, times: Floats, measures: list[Column]) -> str | None:
    for measure in measures if not _is_named_a_life(evidence) else ():
        if says(measure.title, "wear") and abs(rank_correlation(times, evidence.numbers(measure))) > 0.7:
            return f"{measure.label} follows the time, and nothing says that a unit failed"
    return None


def _are_shared(times: Floats) -> bool:
    return 2 * len(np.unique(known(times))) <= len(known(times))


def _set_times(evidence: Evidence, times: Floats, measures: list[Column]) -> str | None:
    """New specimens are measured at each of a few ages."""
    _, sizes = np.unique(known(times), return_counts=True)
    ages = len(sizes)
    if ages > 2 and sizes.min() > 2 and sizes.max() <= 1.5 * sizes.min():
        return f"{max(measures, key=evidence.levels).label} is measured equally often at each of {ages} times"
    for measure in measures if _are_shared(times) and ages <= 20 else ():
        values = evidence.numbers(measure)
        varied = len(np.unique(known(values))) > ages and "stress" not in measure.tags
        if varied and (abs(rank_correlation(times, values)) > 0.4 or says(measure.title, "wear")):
            return f"{measure.label} is measured at a few set times"
    return None


def _in_pulls(evidence: Evidence, times: Floats, measures: list[Column]) -> str | None:
    """As many specimens come out of each oven each time, and each gives a figure of its own."""
    sizes = np.diff(np.flatnonzero(np.r_[True, np.diff(times) != 0, True]))
    usual = int(np.bincount(sizes).argmax())
    if usual < 2 or len(sizes) < 4 or (sizes == usual).mean() < (0.6 if usual > 2 else 1):
        return None
    for measure in measures if not _is_named_a_life(evidence) else ():
        if evidence.table.roles[measure] != "id" and evidence.levels(measure) > 0.7 * evidence.size:
            return f"{measure.label} is measured on {usual} specimens at a time"
    return None


def _logged(evidence: Evidence, times: Floats, measures: list[Column]) -> str | None:
    """What was read as a life may be one of several things noted at each cycle."""
    counts = evidence.columns[0].is_row_number and len(times) >= 30
    if not counts or _is_named_a_life(evidence) or not drifts(times) or rises(times):
        return None
    free = [column for column in measures if evidence.levels(column) > 0.9 * evidence.size]
    drifting = [c for c in free if drifts(values := evidence.numbers(c)) and not rises(values)]
    others = [c for c in drifting if "stress" not in c.tags and not c.is_stress_symbol]
    if len(drifting) < 2 or not others:
        return None
    return f"{others[0].label} and the time drift together from row to row"


def _from_time_zero(evidence: Evidence) -> str | None:
    """However few the rows, lives do not begin at 0 and go up in round numbers."""
    for times, beside in _lists(evidence):
        seen = known(times)
        if len(seen) < 3 or seen[0] != 0 or (np.diff(seen) <= 0).any() or evidence.has_own_serials:
            continue
        measures = [c for c in beside if c.kind == "number" and c.is_distinct and not c.is_row_number]
        measures = [c for c in measures if not says(c.title, "working")]
        if measures and all(significant_digits(time) <= 3 for time in seen):
            return f"{measures[0].label} is measured at one time after another, from time 0"
    return None


def _same_schedule(evidence: Evidence) -> str | None:
    """By its header alone, since cells such as "9.1 mm" give no numbers."""
    times = evidence.times
    measure = next((c for c in evidence.labels if says(c.title, "wear") and c.varies), None)
    if times is None or not measure or not evidence.is_one_list or _is_named_a_life(evidence):
        return None
    for label in evidence.labels if _are_shared(times) else ():
        paths = [times[rows] for rows in series(evidence.codes(label), 30)]
        if len(paths) > 1 and all(len(path) > 2 and (np.diff(path) > 0).all() for path in paths):
            return f"{measure.label} is measured at the same times for each {label.label}"
    return None


def _lists_in_step(evidence: Evidence) -> str | None:
    """Lists of lives side by side have nothing to do with a date or a length in the same row."""
    lists = evidence.having("time") if evidence.table.side_by_side else []
    for column in evidence.labels if len(lists) > 1 else ():
        values = evidence.numbers(column)
        if (column.kind == "date" or says(column.title, "wear")) and column.is_distinct:
            follow = [abs(rank_correlation(values, evidence.numbers(each))) for each in lists]
            if min(follow) > 0.9 and rises(values):
                return f"each column follows {column.label}"
    return None
