"""Each specimen's own least-squares line, and where its readings were seen to cross the threshold."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability_core.errors import DataError
from reliability_core.inference.accelerated.relations import written
from reliability_core.life.readings import Readings
from reliability_core.numerics.arrays import Floats, Indices, Mask, Numbers, ignore_float_errors

from .paths import Criterion, Path

# A change or a scatter below this share of the readings' size is rounding.
ROUNDING = 1e-11


@dataclass(frozen=True, eq=False)
class Lines:
    """An entry for each specimen, in the order of `Readings.names`. NaN where it has no line."""

    readings: Readings
    path: Path
    rows: Mask
    """The readings that the path can use."""
    count: Floats
    centre: Floats
    """The mean τ."""
    spread: Floats
    """The sum of squares of τ about that."""
    start: Floats
    rate: Floats

    @property
    def has_line(self) -> Mask:
        return ~np.isnan(self.rate)

    def reading_at(self, specimens: Indices, times: Numbers) -> Numbers:
        return self.path.reading(self.start[specimens] + self.rate[specimens] * self.path.tau(times))

    @cached_property
    def fitted_rows(self) -> Mask:
        return self.rows & self.has_line[self.readings.specimen_index]

    @cached_property
    def fitted(self) -> Floats:
        """The readings that the lines give for those rows."""
        rows = self.fitted_rows
        found: Floats = self.reading_at(self.readings.specimen_index[rows], self.readings.time[rows])
        return found

    @property
    def freedom(self) -> int:
        return int(self.fitted_rows.sum() - 2 * self.has_line.sum())

    @cached_property
    def residual_sum_of_squares(self) -> float:
        """On the y scale."""
        y = self.path.y(self.readings.reading[self.fitted_rows])
        total = float(np.square(y - self.path.y(self.fitted)).sum())
        return total if total > ROUNDING**2 * (y @ y) else 0.0

    @cached_property
    def noise_share(self) -> float | None:
        """How much of the slopes' variance is the error of reading them. None where nothing shows that."""
        rates = self.rate[self.has_line]
        if not self.freedom or len(rates) < 2:
            return None
        noise = self.residual_sum_of_squares / self.freedom * float(np.mean(1 / self.spread[self.has_line]))
        seen = float(np.var(rates, ddof=1))
        return 0.0 if not noise else noise / seen if seen else np.inf


@ignore_float_errors
def fit_lines(readings: Readings, path: Path) -> Lines:
    rows, size = path.rows_of(readings), readings.specimens
    index, tau = readings.specimen_index[rows], path.tau(readings.time[rows])
    y = path.y(readings.reading[rows])

    def total(values: Numbers) -> Floats:
        return np.bincount(index, values, size).astype(float)

    count = total(None)
    centre, height = total(tau) / count, total(y) / count
    across = tau - centre[index]
    spread = total(across**2)
    rate = np.where(
        spread > ROUNDING**2 * total(tau**2), total(across * (y - height[index])) / spread, np.nan
    )
    rate[rate**2 * spread <= ROUNDING**2 * total(y**2)] = 0.0
    return Lines(readings, path, rows, count, centre, spread, height - rate * centre, rate)


def ends_of(readings: Readings) -> tuple[Indices, Indices]:
    """The row of each specimen's first reading, and of its last."""
    order = np.lexsort((readings.time, readings.specimen_index))
    counts = np.bincount(readings.specimen_index)
    return order[np.cumsum(counts) - counts], order[np.cumsum(counts) - 1]


def stress_of_each(readings: Readings) -> Floats | None:
    """At time 0 a specimen has not met its stress yet, so whatever stands there is passed over."""
    if readings.stress is None:
        return None
    stress = readings.stress[ends_of(readings)[1]]
    changed = (readings.stress != stress[readings.specimen_index]) & (readings.time > 0)
    if changed.any():
        row = int(changed.argmax())
        specimen = readings.specimen_index[row]
        one, other = (written(s, readings.stress_unit) for s in (readings.stress[row], stress[specimen]))
        raise DataError(
            f"“{readings.names[specimen]}” is at {one} in row {row + 1}, and at {other} in its last. A path "
            "needs one stress throughout. If these are different specimens, give them different names."
        )
    return stress


@ignore_float_errors
def observed_crossings(readings: Readings, criterion: Criterion) -> Floats:
    """Between each specimen's first reading past the threshold and the one before, on the path's scales.

    NaN where it has no such pair.
    """
    path = criterion.path
    rows = np.flatnonzero(path.rows_of(readings))
    rows = rows[np.lexsort((readings.time[rows], readings.specimen_index[rows]))]
    index, tau, y = (
        readings.specimen_index[rows],
        path.tau(readings.time[rows]),
        path.y(readings.reading[rows]),
    )
    past = np.flatnonzero(criterion.is_past(readings.reading[rows]))
    after = past[np.unique(index[past], return_index=True)[1]]
    after = after[(after > 0) & (index[after - 1] == index[after])]
    share = (criterion.level - y[after - 1]) / (y[after] - y[after - 1])
    times = np.full(readings.specimens, np.nan)
    times[index[after]] = path.time(tau[after - 1] + share * (tau[after] - tau[after - 1]))
    return times
