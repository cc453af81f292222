"""Each machine's MTBF, MTTR and availability over the whole log."""

from dataclasses import dataclass

import numpy as np

from reliability_core.life.repair_log import RepairLog
from reliability_core.numerics.arrays import Floats, ignore_float_errors
from reliability_core.reading.cells import units


@dataclass(frozen=True)
class Availability:
    """In the order of the log's `names`. NaN is a figure that the log does not give."""

    mtbf: Floats
    """The time up, over the failures. Infinite for a machine with none."""
    mttr: Floats
    """In the log's `downtime_unit`, over the failures whose downtime is known."""
    availability: Floats
    """Planned work does not count against it."""


@ignore_float_errors
def availability_of(log: RepairLog) -> Availability:
    failures, rows, unknown = log.system_failures, log.failure_rows, np.full(len(log.names), np.nan)
    if log.downtime is None:
        return Availability(log.exposure / failures, unknown, unknown)
    known = ~np.isnan(log.downtime[rows.rows])
    total, counted = (
        np.bincount(log.machine[rows.rows][known], values[known], len(log.names))
        for values in (log.downtime[rows.rows], rows.count)
    )
    mttr = np.where(counted > 0, total / counted, np.nan)
    down = np.where(failures > 0, failures * mttr, 0.0) * _factor(log.downtime_unit, log.unit)
    # A meter stops while its machine is down, and a calendar does not.
    up = log.exposure - (0.0 if log.clock == "meter" else np.nan_to_num(down))
    up = np.where(up > 0, up, np.nan)
    return Availability(up / failures, mttr, up / (up + down))


def _factor(unit: str | None, into: str | None) -> float:
    """NaN where one is a time and the other a distance, say."""
    factor = 1.0 if unit == into else unit and into and units.factor(unit, into)
    return factor or np.nan
