"""A fatigue test in which each specimen's stress follows from what became of the one before."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from reliability_core.errors import DataError

from . import checks, formatting
from .data import flat_numbers
from .rows import Rows
from .source import Source


class StaircaseTest(Rows):
    """Each specimen's stress and outcome, in the order of the test.

    Parameters
    ----------
    stress : array_like
        The stress at which each specimen ran.
    failed : array_like of bool
        True or 1 for a failure, False or 0 for a runout.
    runout : float, optional
        The cycles at which a specimen that had not failed was taken off.
    unit : str, default "cycles"
        What `runout` counts.
    stress_unit : str, optional
        Such as "MPa".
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
    >>> rc.StaircaseTest([330, 315, 330, 345], [1, 0, 0, 1])
    <StaircaseTest: 4 specimens, 2 failed>
    """

    _ARRAYS = ("stress", "failed")
    _SETTINGS = ("runout", "unit", "stress_unit")
    _ROWS_ARE = "stresses"

    def __init__(
        self,
        stress: Any,
        failed: Any,
        *,
        runout: float | None = None,
        unit: str | None = "cycles",
        stress_unit: str | None = None,
        columns: Mapping[str, Any] | None = None,
        source: Source | None = None,
    ) -> None:
        self.stress = flat_numbers("stress", stress)
        if not len(self.stress):
            raise DataError("The staircase has no specimens.")
        self._begin(len(self.stress), columns, source)
        outcomes = self._sized("failed", flat_numbers("outcome", failed))
        self._refuse(~np.isfinite(self.stress), "the stress must be a finite number")
        self._refuse(~np.isin(outcomes, (0, 1)), "failed must be 1 for a failure, or 0 for a runout")
        self.failed = outcomes.astype(bool)
        self.runout = None if runout is None else float(checks.positive("the runout", runout))
        self.unit, self.stress_unit = unit or "cycles", stress_unit or None
        self._freeze()

    @property
    def failures(self) -> int:
        return int(self.failed.sum())

    def __repr__(self) -> str:
        return f"<StaircaseTest: {formatting.counted(len(self), 'specimen')}, {self.failures:,} failed>"
