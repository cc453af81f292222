"""Some of a repair log's systems, or some of its failures with every system's windows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reliability_core.errors import DataError
from reliability_core.life.columns import Values, as_labels
from reliability_core.life.formatting import counted
from reliability_core.life.repair_log import RepairLog
from reliability_core.numerics.arrays import Mask

from .conditions import Condition, column_names, column_of, is_blank, role_column, roles_of

_OF_TIME = {"date", "restored", "order"}
_FEWEST_IN_ORDER, _IN_ORDER = 5, 0.95


@dataclass(frozen=True)
class Chosen:
    log: RepairLog
    blank: int
    """Failures that are out only for a blank."""
    warnings: tuple[str, ...]


def log_columns(log: RepairLog) -> list[str]:
    """Those that a condition can name."""
    names = [name for name in column_names(log) if not _tells_when(log, name)]
    return [name for name in names if len(log.names) > 1 or name != role_column(log, "system")]


def choose(log: RepairLog, conditions: Sequence[Condition]) -> Chosen:
    # A count's row is a window too, so it goes with the time that it covers.
    watched, wanted, possible = (np.ones(len(log), dtype=bool) for _ in range(3))
    warnings: list[str] = []
    for condition in conditions:
        values = condition.values(log)
        if _tells_when(log, condition.column):
            raise DataError(
                f"“{condition.column}” says when a failure came. Choosing by it would drop failures and keep "
                "the time in which they came. Give the log's start and end under “Change how it is read”."
            )
        holds = condition.holds(values)
        possible &= holds | is_blank(values)
        if _is_of_systems(log, values):
            watched &= holds
            warnings += _on_the_outcome(log, condition.column, holds)
        elif log.is_counted:
            watched &= holds
        else:
            wanted &= holds
    failed, described = log.event == "failure", " and ".join(map(str, conditions))
    if not watched.any():
        raise DataError(f"There is no system where {described}.")
    if not wanted.all() and not (watched & wanted & failed).any():
        raise DataError(f"There is no failure where {described}.")
    kept = watched & (wanted | ~failed)
    counts = failed if log.count is None else log.count
    blank = int(counts[~kept & possible].sum())
    return Chosen(_with_their_windows(log, kept, watched), blank, tuple(dict.fromkeys(warnings)))


def _with_their_windows(log: RepairLog, kept: Mask, watched: Mask) -> RepairLog:
    """Where a failure that is dropped had ended its window, its row stays as the end."""
    rows, windows = log.failure_rows, log.windows
    closing = rows.age == windows.end[rows.window]
    is_end = log.event == "end"
    ended = set(zip(log.machine[is_end].tolist(), log.age[is_end].tolist(), strict=True))
    last = rows.rows[closing & kept[rows.rows]]
    ended |= set(zip(log.machine[last].tolist(), log.age[last].tolist(), strict=True))
    ends = np.zeros(len(log), dtype=bool)
    for row in rows.rows[closing & watched[rows.rows]].tolist():
        if (place := (int(log.machine[row]), float(log.age[row]))) not in ended:
            ended.add(place)
            ends[row] = True
    if ends.any():
        downtime = None if log.downtime is None else np.where(ends, np.nan, log.downtime)
        log = log.changed({"event": np.where(ends, "end", log.event), "downtime": downtime})
    return log.only(kept | ends)


def _is_of_systems(log: RepairLog, values: Values) -> bool:
    """The same in all of a system's rows, its start and its end among them."""
    labels, first = as_labels(values), np.unique(log.machine, return_index=True)[1]
    return bool((labels == labels[first][log.machine]).all())


def _tells_when(log: RepairLog, name: str) -> bool:
    values = column_of(log, name)
    if log.is_counted or _is_of_systems(log, values):
        return False
    if values.dtype.kind == "M" or roles_of(log, name) & _OF_TIME:
        return True
    if values.dtype.kind != "f":
        return False
    # As a failure's number does, or its year.
    rows = log.failure_rows.rows[~is_blank(values)[log.failure_rows.rows]]
    steps = np.diff(values[rows])[np.diff(log.machine[rows]) == 0]
    return len(steps) >= _FEWEST_IN_ORDER and bool(steps.any() and float((steps >= 0).mean()) > _IN_ORDER)


def _on_the_outcome(log: RepairLog, name: str, holds: Mask) -> Iterator[str]:
    """A rate takes it that systems were chosen without regard to how often they failed."""
    first = np.unique(log.machine, return_index=True)[1]
    values, failures = column_of(log, name)[first], log.system_failures
    filled, spared = ~is_blank(values), failures == 0
    if holds.all() or name == role_column(log, "system"):
        return
    if spared.any() and not filled[spared].any():
        yield (
            f"“{name}” is blank for the {counted(int(spared.sum()), 'system')} with no failure. Choosing by "
            "it keeps or drops systems for whether they failed, so the rate is not that of any fleet."
        )
    elif values.dtype.kind == "f" and len(np.unique(values[filled])) >= _FEWEST_IN_ORDER:
        from scipy.stats import spearmanr  # Slow to import, and most subsets never get here.

        outcomes = (failures[filled], (failures / np.maximum(log.exposure, 1e-300))[filled])
        correlations = (spearmanr(values[filled], each).statistic for each in outcomes if np.ptp(each))
        if any(abs(float(each)) > 0.98 for each in correlations):
            yield (
                f"“{name}” follows from the failures themselves. Choosing by it keeps or drops systems for "
                "how often they failed, so the rate is not that of any fleet."
            )
