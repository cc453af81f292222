"""Measurements of something that wears, drifts or weakens with time."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import DataError
from reliability_core.numerics.arrays import Floats, Indices

from . import checks, formatting
from .data import flat_numbers
from .rows import Rows
from .source import Source

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

Direction = Literal["rising", "falling"]
DIRECTIONS = ("rising", "falling")


class Readings(Rows):
    """What was measured on each specimen, and when.

    Parameters
    ----------
    time, reading : array_like
        The specimen's age, and what was measured then.
    specimen : array_like or str, optional
        Each row's specimen, or one name for them all. With none, each reading is of a specimen of its
        own, as in a destructive test.
    stress : array_like, optional
        The temperature, voltage or load at which each row's specimen aged. At time 0 it may be NaN.
    unit, reading_unit, stress_unit : str, optional
        Such as "hours", "mm" and "°C".
    quantity : str, optional
        What was measured, such as "Wall thickness".
    threshold : float, optional
        The reading that counts as a failure, where the file states one.
    direction : {"rising", "falling"}, optional
        The way in which readings move towards it, where the file states that.
    columns : mapping, optional
        Other columns by header, with a value for each row.
    source : Source, optional
        The file, and how it was read.

    Raises
    ------
    DataError
        Naming the first row that is not valid.

    Examples
    --------
    >>> import reliability_core as rc
    >>> rc.Readings([0, 500, 0, 500], [0.0, 1.2, 0.0, 0.9], ["A", "A", "B", "B"])
    <Readings: 2 specimens, 4 readings>
    """

    _ARRAYS = ("time", "reading", "specimen", "stress")
    _SETTINGS = ("unit", "quantity", "reading_unit", "stress_unit", "threshold", "direction")
    _ROWS_ARE = "times"

    def __init__(
        self,
        time: Any,
        reading: Any,
        specimen: Any = None,
        stress: Any = None,
        *,
        unit: str | None = None,
        quantity: str | None = None,
        reading_unit: str | None = None,
        stress_unit: str | None = None,
        threshold: float | None = None,
        direction: Direction | None = None,
        columns: Mapping[str, Any] | None = None,
        source: Source | None = None,
    ) -> None:
        self.time = flat_numbers("time", time)
        if not len(self.time):
            raise DataError("There are no readings.")
        self._begin(len(self.time), columns, source)
        self.reading = self._sized("reading", flat_numbers("reading", reading))
        self.specimen = None if specimen is None else self._texts("specimen", specimen)
        self.stress = None if stress is None else self._sized("stress", flat_numbers("stress", stress))
        self.unit, self.quantity = unit or None, quantity or None
        self.reading_unit, self.stress_unit = reading_unit or None, stress_unit or None
        self.threshold = None if threshold is None else float(checks.finite("the threshold", threshold))
        self.direction = checks.one_of("the direction", direction, (*DIRECTIONS, None))
        self._check_rows()
        self._freeze()

    @cached_property
    def names(self) -> NDArray[np.object_]:
        """Of the specimens, as they first appear. Those with none are numbered."""
        given = map(str, range(1, len(self) + 1)) if self.specimen is None else dict.fromkeys(self.specimen)
        return np.array(list(given), dtype=object)

    @cached_property
    def specimen_index(self) -> Indices:
        """Each row's place in `names`."""
        if self.specimen is None:
            return np.arange(len(self))
        places = {name: place for place, name in enumerate(self.names)}
        return np.fromiter(map(places.__getitem__, self.specimen), np.intp, len(self))

    @property
    def specimens(self) -> int:
        return len(self) if self.specimen is None else len(self.names)

    @cached_property
    def has_paths(self) -> bool:
        """Whether any specimen was read at more than one age."""
        one_age = np.zeros(self.specimens)
        one_age[self.specimen_index] = self.time
        return bool((self.time != one_age[self.specimen_index]).any())

    @cached_property
    def levels(self) -> Floats:
        """The stresses at which specimens aged, lowest first."""
        return np.empty(0) if self.stress is None else np.unique(self.stress[self.time > 0])

    def summary(self) -> pd.DataFrame:
        """Tabulate each specimen's first and last readings or, in a destructive test, each age and stress.

        Returns
        -------
        pandas.DataFrame

        Examples
        --------
        >>> import reliability_core as rc
        >>> readings = rc.Readings([0, 500, 0, 500], [0.0, 1.2, 0.0, 0.9], ["A", "A", "B", "B"])
        >>> readings.summary()["last reading"].tolist()
        [1.2, 0.9]
        """
        from reliability_core.views import notebook

        return notebook.readings_frame(self)

    def plot(self) -> go.Figure:
        """Draw the readings against time, with the threshold if one is stated.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> import reliability_core as rc
        >>> rc.Readings([0, 500], [0.0, 1.2], "A", unit="hours").plot().layout.xaxis.title.text
        'Time (hours)'
        """
        from reliability_core.views import notebook

        return notebook.readings_figure(self)

    def _check_rows(self) -> None:
        self._refuse(np.isnan(self.time), "the time is missing")
        self._refuse(np.isinf(self.time) | (self.time < 0), "the time must be finite, and 0 or more")
        self._refuse(np.isnan(self.reading), "the reading is missing")
        self._refuse(np.isinf(self.reading), "the reading must be finite")
        if self.specimen is not None:
            self._refuse(self.specimen == "", "the specimen has no name")
        if self.stress is not None:
            self._refuse(np.isinf(self.stress), "the stress must be finite")
            self._refuse(np.isnan(self.stress) & (self.time > 0), "the stress is missing")

    def __repr__(self) -> str:
        counts = formatting.counted(self.specimens, "specimen"), formatting.counted(len(self), "reading")
        return f"<Readings: {', '.join(counts)}>"
