"""The failures of machines that are repaired and go on running."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Floats, Indices, Numbers

from . import checks, formatting
from .data import flat_numbers
from .estimate import Sides
from .repair_windows import Windows, windows_of_counts, windows_of_events
from .rows import Rows
from .source import Source

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

Clock = Literal["meter", "service", "log"]
CLOCKS = {"meter": "running time", "service": "calendar time in service", "log": "calendar time of the log"}
EVENTS = ("failure", "start", "end")


@dataclass(frozen=True)
class Failures:
    """The failure rows, in order of window and then of age."""

    rows: Indices
    window: Indices
    age: Floats
    count: Floats


class RepairLog(Rows):
    """When each system failed, and the ages between which it was watched.

    A system with no "start" is watched from age 0. One with no "end" is watched until its last failure. One
    that never failed needs just its "end", and counts. Planned work is no event.

    Parameters
    ----------
    system : array_like or str
        Each row's machine, or one name for them all.
    age : array_like
        The system's age at the event. It is never the time since the last failure.
    event : array_like or str
        "failure", "start" or "end". A system may have several starts and ends.
    since, count : array_like, optional
        For counts by period: `count` failures came between the ages `since` and `age`. Every row is then a
        "failure" row, even with a count of 0, and the periods are the ages that were watched.
    downtime : array_like, optional
        How long each failure row kept its system down. NaN where that is not known.
    unit, downtime_unit : str, optional
        Such as "hours". The second is the first unless given.
    clock : {"meter", "service", "log"}, default "meter"
        What the ages count: running time, calendar time in service, or calendar time since the log began.
    columns : mapping, optional
        Other columns by header, with a value for each row.
    source : Source, optional
        The file, and how it was read.

    Raises
    ------
    DataError
        If a row is not valid, or a failure lies outside its system's windows.

    Examples
    --------
    >>> import reliability_core as rc
    >>> rc.RepairLog(["A", "A", "A", "B"], [120, 410, 500, 450], ["failure", "failure", "end", "end"])
    <RepairLog: 2 systems, 2 failures>
    """

    _ARRAYS = ("system", "age", "event", "since", "count", "downtime")
    _SETTINGS = ("unit", "downtime_unit", "clock")
    _ROWS_ARE = "ages"

    def __init__(
        self,
        system: Any,
        age: Any,
        event: Any,
        *,
        since: Any = None,
        count: Any = None,
        downtime: Any = None,
        unit: str | None = None,
        downtime_unit: str | None = None,
        clock: Clock = "meter",
        columns: Mapping[str, Any] | None = None,
        source: Source | None = None,
    ) -> None:
        self.age = flat_numbers("age", age)
        if not (size := len(self.age)):
            raise DataError("The log has no rows.")
        self._begin(size, columns, source)
        self.system, self.event = self._texts("system", system), self._texts("event", event)
        self.since, self.count, self.downtime = (
            None if values is None else self._sized(name, flat_numbers(name, values))
            for name, values in (("since", since), ("count", count), ("downtime", downtime))
        )
        self.unit, self.downtime_unit = unit, downtime_unit or unit
        self.clock = checks.one_of("the clock", clock, CLOCKS)
        self._check_rows()
        self._freeze()

        places = {name: place for place, name in enumerate(dict.fromkeys(self.system))}
        self.machine = np.fromiter(map(places.__getitem__, self.system), np.intp, size)
        """For each row, its system's place in `names`."""
        self.names = tuple(places)
        self.windows, self.failure_rows = self._arranged()

    @property
    def is_counted(self) -> bool:
        """Whether the failures were counted by period, and have no ages of their own."""
        return self.since is not None

    @property
    def has_only_totals(self) -> bool:
        """One count for each system, which says nothing of when the failures came."""
        return self.is_counted and len(self) == len(self.names)

    @property
    def failures(self) -> int:
        return int(self.failure_rows.count.sum())

    @property
    def last_age(self) -> float:
        return float(self.windows.end.max())

    @property
    def exposure(self) -> Floats:
        """How long each system was watched."""
        return self.per_system(self.windows.end - self.windows.start)

    @property
    def system_failures(self) -> Floats:
        rows = self.failure_rows
        return self.per_system(np.bincount(rows.window, rows.count, len(self.windows.end)))

    def per_system(self, by_window: Numbers) -> Floats:
        return np.bincount(self.windows.system, by_window, len(self.names)).astype(float)

    def summary(self) -> pd.DataFrame:
        """Tabulate the machines, worst first.

        Returns
        -------
        pandas.DataFrame
            Each one's time `watched`, `failures`, those `expected`, and `mtbf`. With downtime, also
            `mttr` and `availability`.

        Examples
        --------
        >>> import reliability_core as rc
        >>> rc.RepairLog("A", [120, 410, 500], ["failure", "failure", "end"]).summary().mtbf.tolist()
        [250.0]
        """
        from reliability_core.views import notebook

        return notebook.log_frame(self)

    def plot(self, *, confidence: float = 0.9, sides: Sides = "two") -> go.Figure:
        """Draw the mean cumulative function, with its bounds and the power law.

        Parameters
        ----------
        confidence : float, default 0.9
            The level of the interval, or of the one bound.
        sides : {"two", "lower", "upper"}, default "two"
            "lower" is the cautious side: the least MTBF, and so the most failures.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> import reliability_core as rc
        >>> rc.RepairLog("A", [120, 410, 500], "failure", unit="days").plot().layout.xaxis.title.text
        'Age (days)'
        """
        from reliability_core.views import notebook

        return notebook.log_figure(self, confidence, sides)

    def _check_rows(self) -> None:
        self._refuse(self.system == "", "the system has no name")
        self._refuse(~np.isin(self.event, EVENTS), 'the event must be "failure", "start" or "end"')
        self._refuse(np.isnan(self.age), "the age is missing")
        self._refuse(np.isinf(self.age) | (self.age < 0), "the age must be finite, and 0 or more")
        if self.downtime is not None:
            wrong = np.isinf(self.downtime) | (self.downtime < 0)
            self._refuse(wrong, "the downtime must be finite, and 0 or more")
        if (self.since is None) != (self.count is None):
            raise DataError(
                "Counts by period need both since and count. Otherwise give a row to each failure."
            )
        if self.since is not None and self.count is not None:
            self._refuse(self.event != "failure", "counts by period have no starts or ends")
            self._refuse(
                ~((self.since >= 0) & (self.since < self.age)), "since must be from 0 to below the age"
            )
            whole = np.isfinite(self.count) & (self.count >= 0) & (self.count == np.floor(self.count))
            self._refuse(~whole, "the count must be a whole number, 0 or more")

    def _arranged(self) -> tuple[Windows, Failures]:
        rows = np.flatnonzero(self.event == "failure")
        rows = rows[np.lexsort((self.age[rows], self.machine[rows]))]
        system, age = self.machine[rows], self.age[rows]
        if self.since is None:
            windows = windows_of_events(self.names, self.machine, self.age, self.event)
        else:
            windows = windows_of_counts(self.names, system, self.since[rows], age)
        window, inside = windows.holding(system, age)
        if not inside.all():
            first = rows[~inside].min()
            raise DataError(
                f"Row {first + 1}: “{self.system[first]}” failed at {formatting.typed(self.age[first])}, "
                "when it was not being watched. Check its start and its end."
            )
        if not (windows.end > windows.start).any():
            raise DataError("No system was watched for any time.")
        return windows, Failures(
            rows, window, age, np.ones(len(rows)) if self.count is None else self.count[rows]
        )

    def __repr__(self) -> str:
        counts = formatting.counted(len(self.names), "system"), formatting.counted(self.failures, "failure")
        return f"<RepairLog: {', '.join(counts)}>"


def as_repair_log(log: object) -> RepairLog:
    if not isinstance(log, RepairLog):
        raise DataError(
            f"The log must be a RepairLog, not {type(log).__name__}. "
            "Make it with RepairLog(system, age, event) or read_repair_log(file)."
        )
    return log
