"""The one data type that every analysis takes."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability_core.errors import DataError, DataWarning
from reliability_core.numerics.arrays import Floats, Mask

from . import censored, checks
from .columns import Columns, is_pandas_blank, labels
from .source import Source

if TYPE_CHECKING:
    from scipy.stats import CensoredData

Stop = Literal["failure", "time"]
Labels = NDArray[np.object_]

# Sums of counts stay exact in floating point below this.
_MOST_UNITS = 2**53
_COLUMNS = ("lower", "upper", "count", "mode", "group", "stress", "truncated_below", "truncated_above")
_SETTINGS = ("unit", "stress_unit", "stopped", "source", "columns")
_FLAGS_FOR_TIMES = (
    "The second argument of from_times holds the times of the suspensions, but these look like a status for "
    "each time, and were read as further units. With arrays, where status 1 means failed, write "
    "LifeData.from_times(times[status == 1], times[status != 1])."
)


class _Unchanged:
    """The default of `replace`, where None is a value."""

    def __repr__(self) -> str:
        return "<unchanged>"


_UNCHANGED: Any = _Unchanged()


class LifeData:
    """Rows of `count` units that each failed between `lower` and `upper`.

    - `lower == upper`: failed at that time.
    - `upper` infinite, None or NaN: still working at `lower` (a suspension).
    - `lower == 0 < upper`: found failed at the first inspection. A late entry becomes its `lower`.
    - otherwise: failed between two inspections.

    Each argument becomes a read-only attribute, which is None for a column that was not given.

    Parameters
    ----------
    lower, upper : array_like
        The two ends of each row.
    count : array_like of int, optional
        The units in each row. One unless given.
    mode, group : iterable, optional
        Each row's failure mode and group, kept as text, with "" where a row has none.
    stress : array_like, optional
        The temperature, voltage or load of each row.
    truncated_below, truncated_above : float or array_like, optional
        A unit was seen only because it outlived the first and failed by the second.
    unit, stress_unit : str, optional
        Such as "hours" and "°C".
    stopped : {"failure", "time"}, optional
        How the test ended. Unless given, at a failure if no suspension is later than the last one.
    source : Source, optional
        The file, how it was read, warnings, and the rows left out.
    columns : mapping, optional
        The table's other columns by header, each with a number, date or text for each row. Never None.

    Raises
    ------
    DataError
        Naming the first row that is not valid.

    Examples
    --------
    >>> import reliability_core as rc
    >>> inspected = rc.LifeData(lower=[0, 100, 200], upper=[100, 200, None], count=[3, 5, 12])
    >>> inspected.units, inspected.failures, inspected.suspensions
    (20, 8, 12)
    """

    lower: Floats
    upper: Floats
    count: NDArray[np.int64]
    mode: Labels | None
    group: Labels | None
    stress: Floats | None
    truncated_below: Floats | None
    truncated_above: Floats | None
    unit: str | None
    """The time unit, in the plural: "hours", "cycles"."""
    stress_unit: str | None
    stopped: Stop | None
    source: Source
    columns: Columns

    def __init__(
        self,
        lower: ArrayLike,
        upper: ArrayLike | Iterable[float | None],
        count: ArrayLike | None = None,
        mode: Iterable[object] | None = None,
        group: Iterable[object] | None = None,
        stress: ArrayLike | None = None,
        *,
        truncated_below: ArrayLike | None = None,
        truncated_above: ArrayLike | None = None,
        unit: str | None = None,
        stress_unit: str | None = None,
        stopped: Stop | None = None,
        source: Source | None = None,
        columns: Mapping[str, Any] | None = None,
    ) -> None:
        starts = _numbers("time", lower)
        size = len(starts)
        ends = _sized("upper", _numbers("upper time", upper), size)
        ends[np.isnan(ends)] = np.inf
        _check_times(starts, ends)
        entry = _window_edge("truncated_below", truncated_below, size, 0.0)
        own = {
            "lower": starts if entry is None else _from_entry(starts, ends, entry),
            "upper": ends,
            "count": _counts(count, size),
            "mode": _labels("mode", mode, size),
            "group": _labels("group", group, size),
            "stress": _stresses(stress, size),
            "truncated_below": entry,
            "truncated_above": _window_edge("truncated_above", truncated_above, size, np.inf),
        }
        for column in own.values():
            if column is not None:
                column.flags.writeable = False
        vars(self).update(
            own,
            unit=unit or None,
            stress_unit=stress_unit or None,
            stopped=checks.one_of("stopped", stopped, ("failure", "time", None)),
            source=source or Source(),
            columns=Columns.of(columns, size),
        )
        self._check_window()

    @classmethod
    def from_times(
        cls,
        failures: ArrayLike = (),
        suspensions: ArrayLike = (),
        *,
        count: ArrayLike | None = None,
        mode: Iterable[object] | None = None,
        group: Iterable[object] | None = None,
        stress: ArrayLike | None = None,
        truncated_below: ArrayLike | None = None,
        truncated_above: ArrayLike | None = None,
        unit: str | None = None,
        stress_unit: str | None = None,
        stopped: Stop | None = None,
        source: Source | None = None,
        columns: Mapping[str, Any] | None = None,
    ) -> LifeData:
        """Make data with one row for each time: the failures, then the suspensions.

        Parameters
        ----------
        failures, suspensions : array_like, optional
            The ages at which units failed, and at which the others were last seen working.
        count, mode, group, stress, truncated_below, truncated_above : array_like, optional
            As for `LifeData`, with the rows in that order.
        unit, stress_unit, stopped, source, columns : optional
            As for `LifeData`.

        Returns
        -------
        LifeData

        Raises
        ------
        DataError
            If a time is missing or negative, or there is none.

        Warns
        -----
        DataWarning
            If `suspensions` seems to hold a flag for each of `failures`, and not times.

        Examples
        --------
        >>> import reliability_core as rc
        >>> rc.LifeData.from_times([410, 620, 790], suspensions=[1000, 1000], unit="hours")
        <LifeData: 5 units, 3 failed, 2 still running>
        """
        failed = _numbers("failure time", failures)
        running = _numbers("suspension time", () if suspensions is None else suspensions)
        if _are_flags(running, failed, np.asarray(suspensions).dtype == bool):
            warnings.warn(_FLAGS_FOR_TIMES, DataWarning, stacklevel=2)
        return cls(
            np.concatenate([failed, running]),
            np.concatenate([failed, np.full(len(running), np.inf)]),
            count=count,
            mode=mode,
            group=group,
            stress=stress,
            truncated_below=truncated_below,
            truncated_above=truncated_above,
            unit=unit,
            stress_unit=stress_unit,
            stopped=stopped,
            source=source,
            columns=columns,
        )

    @classmethod
    def from_scipy(cls, data: CensoredData[Any], *, unit: str | None = None) -> LifeData:
        """Make data from a `scipy.stats.CensoredData`, with one row for each of its values.

        Parameters
        ----------
        data : scipy.stats.CensoredData
            Its rows come in this order: uncensored, left-censored, right-censored, intervals.
        unit : str, optional
            Such as "hours".

        Returns
        -------
        LifeData

        Raises
        ------
        DataError
            If a value is negative or infinite, or there is none.

        Examples
        --------
        >>> import reliability_core as rc
        >>> from scipy.stats import CensoredData
        >>> rc.LifeData.from_scipy(CensoredData([410, 620], right=[1000], interval=[[700, 800]]))
        <LifeData: 4 units, 3 failed, 1 still running>
        """
        return cls(*censored.bounds_of(data), unit=unit)

    def replace(
        self,
        *,
        lower: ArrayLike = _UNCHANGED,
        upper: ArrayLike | Iterable[float | None] = _UNCHANGED,
        count: ArrayLike | None = _UNCHANGED,
        mode: Iterable[object] | None = _UNCHANGED,
        group: Iterable[object] | None = _UNCHANGED,
        stress: ArrayLike | None = _UNCHANGED,
        truncated_below: ArrayLike | None = _UNCHANGED,
        truncated_above: ArrayLike | None = _UNCHANGED,
        unit: str | None = _UNCHANGED,
        stress_unit: str | None = _UNCHANGED,
        stopped: Stop | None = _UNCHANGED,
        source: Source | None = _UNCHANGED,
        columns: Mapping[str, Any] | None = _UNCHANGED,
    ) -> LifeData:
        """Make a copy with some of the constructor's arguments changed.

        Parameters
        ----------
        lower, upper, count, mode, group, stress, truncated_below, truncated_above : array_like, optional
            As for `LifeData`. None takes an optional column away.
        unit, stress_unit, stopped, source, columns : optional
            As for `LifeData`.

        Returns
        -------
        LifeData

        Raises
        ------
        DataError
            If the changed data is not valid.

        Examples
        --------
        >>> import reliability_core as rc
        >>> rc.LifeData.from_times([410, 620]).replace(count=[3, 4]).units
        7
        """
        given = locals()
        changes = {name: given[name] for name in _COLUMNS + _SETTINGS if given[name] is not _UNCHANGED}
        if "lower" in changes and self.columns and len(_numbers("time", lower)) != len(self):
            changes.setdefault("columns", None)  # They describe rows that are no longer there.
        return LifeData(**{name: getattr(self, name) for name in _COLUMNS + _SETTINGS} | changes)

    def select(self, rows: Mask | NDArray[np.intp]) -> LifeData:
        """Make a copy with only some of the rows.

        Parameters
        ----------
        rows : array of bool or of int
            A mask, or the rows' indices from 0.

        Returns
        -------
        LifeData

        Raises
        ------
        DataError
            If no row is left.

        Examples
        --------
        >>> import reliability_core as rc
        >>> data = rc.LifeData.from_times([410, 620, 790], group=["A", "B", "A"])
        >>> data.select(data.group == "A").lower.tolist()
        [410.0, 790.0]
        """
        own = {name: column[rows] for name in _COLUMNS if (column := getattr(self, name)) is not None}
        return self.replace(**own, columns=self.columns.select(rows))

    @cached_property
    def is_suspension(self) -> Mask:
        return self.upper == np.inf

    @cached_property
    def is_exact(self) -> Mask:
        return self.lower == self.upper

    @cached_property
    def is_interval(self) -> Mask:
        """Rows found failed at an inspection, the first included."""
        return ~(self.is_exact | self.is_suspension)

    @cached_property
    def informative(self) -> LifeData:
        """The data without rows that say nothing: a count of 0, or a suspension at time 0."""
        keep = self._says_something
        if not keep.any():
            raise DataError("Every unit is suspended at time 0, so the data says nothing about life.")
        return self if keep.all() else self.select(keep)

    @cached_property
    def units(self) -> int:
        """n: all units but those suspended at time 0."""
        return int(self.count @ self._says_something)

    @cached_property
    def failures(self) -> int:
        """r: the units that failed, whether or not the exact time is known."""
        return int(self.count @ ~self.is_suspension)

    @property
    def suspensions(self) -> int:
        return self.units - self.failures

    @cached_property
    def has_intervals(self) -> bool:
        return bool(self.count @ self.is_interval)

    @property
    def is_truncated(self) -> bool:
        return self.truncated_below is not None or self.truncated_above is not None

    @property
    def is_complete(self) -> bool:
        """Every unit's failure time is known, and none could have gone unseen."""
        return not (self.suspensions or self.has_intervals or self.is_truncated)

    @cached_property
    def longest_time(self) -> float:
        """The greatest age at which any unit was seen."""
        return float(np.where(self.is_suspension, self.lower, self.upper)[self.count > 0].max())

    @cached_property
    def stopped_at_failure(self) -> bool:
        """As `stopped` says, or else whether no suspension is later than the last failure."""
        if not self.failures:
            return False
        if self.stopped is not None:
            return self.stopped == "failure"
        return bool(self.upper[~self.is_suspension & (self.count > 0)].max() >= self.longest_time)

    @cached_property
    def _says_something(self) -> Mask:
        return (self.count > 0) & ~(self.is_suspension & (self.lower == 0))

    def _check_window(self) -> None:
        below, above = self.truncated_below, self.truncated_above
        if below is not None:
            _refuse(below < 0, "the age at entry, {}, is negative", below)
            _refuse(below > self.lower, "the time {} is before the age at entry, {}", self.lower, below)
        if above is not None:
            rule = "only units that failed by {} were seen, but this one had not failed by then"
            _refuse(self.upper > above, rule, above)
            start = np.zeros(len(above)) if below is None else below
            _refuse(above <= start, "the window of observation, from {} to {}, is empty", start, above)

    def __len__(self) -> int:
        return len(self.lower)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"LifeData cannot be changed. Use data.replace({name}=...) for a copy.")

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickling and copying make arrays writeable."""
        LifeData.__init__(self, **{name: state[name] for name in _COLUMNS + _SETTINGS if name in state})

    def __repr__(self) -> str:
        return f"<LifeData: {self.units} units, {self.failures} failed, {self.suspensions} still running>"


def as_life_data(data: object) -> LifeData:
    """The data argument of an analysis. A frame is not read here, since reading may raise questions."""
    if isinstance(data, LifeData):
        return data
    if censored.is_censored_data(data):
        return LifeData(*censored.bounds_of(data))
    kind = type(data).__name__
    if kind in ("DataFrame", "Series"):
        raise DataError(
            f"The data must be LifeData, not {kind}. Read it first: data = rc.read_life_data(frame)."
        )
    raise DataError(
        f"The data must be LifeData, not {kind}. "
        "Make it with LifeData.from_times(failures, suspensions) or read_life_data(file)."
    )


def _numbers(name: str, values: Any, blank: float = np.nan) -> Floats:
    """A new one-dimensional array, with `blank` in place of None and of pandas' NA."""
    if isinstance(values, Iterable) and not isinstance(values, str) and not hasattr(values, "dtype"):
        values = list(values)
    if np.ma.isMaskedArray(values):
        values = values.tolist()
    try:
        cells = np.atleast_1d(np.asarray(values))
    except ValueError:
        raise DataError(f"Give each {name} as one number, in a flat list.") from None
    if cells.ndim != 1:
        raise DataError(f"Give each {name} as one number, in a flat list.")
    if cells.dtype.kind in "iuf":
        return cells.astype(float)
    if cells.dtype.kind in "mM":
        raise DataError(f"Each {name} must be a number. Convert dates and durations to hours or days first.")
    numbers = np.empty(len(cells))
    for index, cell in enumerate(cells.tolist()):
        try:
            numbers[index] = blank if cell is None or is_pandas_blank(cell) else float(cell)
        except (TypeError, ValueError, OverflowError):
            raise DataError(f"Row {index + 1}: the {name} {cell!r} is not a number.") from None
    return numbers


def _sized(name: str, column: NDArray[Any], size: int) -> NDArray[Any]:
    if len(column) != size:
        raise DataError(f"There are {size} times in lower but {len(column)} entries in {name}.")
    return column


def _refuse(bad: Mask, rule: str, *columns: Floats) -> None:
    if bad.any():
        row = int(bad.argmax())
        more = f" {bad.sum() - 1:,} more rows have the same fault." if bad.sum() > 1 else ""
        raise DataError(f"Row {row + 1}: {rule.format(*(f'{c[row]:.12g}' for c in columns))}.{more}")


def _check_times(lower: Floats, upper: Floats) -> None:
    if not len(lower):
        raise DataError("There is no data: give at least one failure or suspension.")
    _refuse(np.isnan(lower), "the time is missing")
    _refuse(lower < 0, "the time {} is negative", lower)
    _refuse(lower == np.inf, "the time is infinite")
    _refuse(upper < lower, "the upper time {} is before the lower time {}", upper, lower)


def _from_entry(lower: Floats, upper: Floats, entry: Floats) -> Floats:
    """A unit that was found failed at its first inspection had been working when it entered."""
    found_failed = (lower == 0) & (upper > 0) & (upper < np.inf)
    rule = "the unit was found failed at {}, which is not after its age at entry, {}"
    _refuse(found_failed & (entry >= upper), rule, upper, entry)
    return np.where(found_failed, np.maximum(entry, 0), lower)


def _are_flags(running: Floats, failed: Floats, booleans: bool) -> bool:
    """Nobody lists a suspension at 0. Suspensions at 1 or 2 are real, unless the lives are far longer."""
    if len(running) != len(failed) or len(running) < 2 or not np.isin(running, (0, 1, 2)).all():
        return False
    if running.max() == 2:
        return bool(np.median(failed) > 10)
    return bool(booleans or running.min() == 0 or np.median(failed) > 2)


def _counts(values: ArrayLike | None, size: int) -> NDArray[np.int64]:
    if values is None:
        return np.ones(size, dtype=np.int64)
    counts = _sized("count", _numbers("count", values), size)
    _refuse(np.isnan(counts), "the count is missing")
    _refuse((counts < 0) | (counts != np.round(counts)), "the count {} is negative or not whole", counts)
    _refuse(np.cumsum(counts) > _MOST_UNITS, "the count {} brings the total above 9e15 units", counts)
    if not counts.any():
        raise DataError("There is no data: every count is 0.")
    return counts.astype(np.int64)


def _labels(name: str, values: Iterable[object] | None, size: int) -> Labels | None:
    return None if values is None else _sized(name, labels(values), size)


def _stresses(values: ArrayLike | None, size: int) -> Floats | None:
    if values is None:
        return None
    stresses = _sized("stress", _numbers("stress", values), size)
    _refuse(~np.isfinite(stresses), "the stress is missing or infinite")
    return stresses


def _window_edge(name: str, values: ArrayLike | None, size: int, open_end: float) -> Floats | None:
    if values is None:
        return None
    edge = _numbers("truncation time", values, blank=open_end)
    edge = np.full(size, edge[0]) if np.ndim(values) == 0 else _sized(name, edge, size)
    _refuse(np.isnan(edge), "the truncation time is missing")
    return None if (edge == open_end).all() else edge
