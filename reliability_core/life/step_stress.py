"""Lives under a stress that was changed in steps."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from reliability_core.errors import DataError

from . import formatting
from .data import LifeData
from .rows import Rows
from .source import Source

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

Profile: TypeAlias = tuple[tuple[float, float], ...]
"""Each step's start, counted from the start of the test, and its stress. The last has no end."""


class StepStressTest(Rows):
    """Lives, with the steps of stress that each unit went through.

    Parameters
    ----------
    lower, upper, count : array_like
        As for `LifeData`, with times from the start of the test. With no `upper`, each failed at `lower`.
    profile : array_like or str, optional
        The name of each row's profile. It is not needed where there is only one.
    profiles : mapping
        By name, the steps as (from time, stress). The first starts at 0, and the last has no end.
    unit, stress_unit : str, optional
        Such as "hours" and "kV".
    columns : mapping, optional
        Other columns by header, with a value for each row.
    source : Source, optional
        The file, and how it was read.

    Raises
    ------
    DataError
        If a row or a step is not valid, or a row names no profile.

    Examples
    --------
    >>> import reliability_core as rc
    >>> rc.StepStressTest([280, 310, 352], profiles={"A": [(0, 2), (250, 3), (350, 4)]})
    <StepStressTest: 3 units, 3 failed, 1 profile>
    """

    _ARRAYS = ("lower", "upper", "count", "profile")
    _SETTINGS = ("profiles", "unit", "stress_unit")
    _ROWS_ARE = "times"

    def __init__(
        self,
        lower: Any,
        upper: Any = None,
        count: Any = None,
        profile: Any = None,
        *,
        profiles: Mapping[str, Any],
        unit: str | None = None,
        stress_unit: str | None = None,
        columns: Mapping[str, Any] | None = None,
        source: Source | None = None,
    ) -> None:
        ends = lower if upper is None else upper
        lives = LifeData(lower, ends, count, unit=unit, stress_unit=stress_unit, source=source)
        self._begin(len(lives), columns, source)
        self.profiles = checked_profiles(profiles)
        if profile is None and len(self.profiles) > 1:
            raise DataError("There are several profiles, so each row must name its own.")
        self.profile = self._texts("profile", next(iter(self.profiles)) if profile is None else profile)
        known = formatting.listed([f"“{name}”" for name in self.profiles], "or")
        self._refuse(~np.isin(self.profile, list(self.profiles)), f"the profile must be {known}")
        self.lives = lives.replace(group=self.profile, columns=self.columns)
        """The same rows, with each one's profile as its group. One fit to them would ignore the steps."""
        self.lower, self.upper, self.count = lives.lower, lives.upper, lives.count
        self.unit, self.stress_unit = lives.unit, lives.stress_unit
        self._freeze()

    def summary(self) -> pd.DataFrame:
        """Tabulate the steps.

        Returns
        -------
        pandas.DataFrame
            For each step that a unit reached: its stress and times, the units at its start, and the failures.

        Examples
        --------
        >>> import reliability_core as rc
        >>> test = rc.StepStressTest([280, 310, 352], profiles={"A": [(0, 2), (250, 3), (350, 4)]})
        >>> test.summary()["Failed"].tolist()
        [0, 2, 1]
        """
        from reliability_core.views import notebook

        return notebook.step_test_frame(self)

    def plot(self) -> go.Figure:
        """Draw the profiles, with the failures on them.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> import reliability_core as rc
        >>> figure = rc.StepStressTest([280, 352], profiles={"A": [(0, 2), (250, 3), (350, 4)]}).plot()
        >>> [trace.name for trace in figure.data]
        ['Stress on test', 'Failures (2)']
        """
        from reliability_core.views import notebook

        return notebook.step_test_figure(self)

    def __repr__(self) -> str:
        units = formatting.counted(self.lives.units, "unit")
        profiles = formatting.counted(len(self.profiles), "profile")
        return f"<StepStressTest: {units}, {self.lives.failures:,} failed, {profiles}>"


def checked_profiles(profiles: Any) -> dict[str, Profile]:
    if not isinstance(profiles, Mapping) or not profiles:
        raise DataError('Give the profiles by name, such as {"A": [(0, 2), (250, 3)]}.')
    return {str(name): _checked(str(name), steps) for name, steps in profiles.items()}


def _checked(name: str, steps: Any) -> Profile:
    try:
        profile = tuple((float(start), float(stress)) for start, stress in steps)
    except (TypeError, ValueError, OverflowError):
        raise DataError(f"Each step of the profile “{name}” must be a start time and a stress.") from None
    if not profile or not np.isfinite(profile).all():
        raise DataError(f"The profile “{name}” needs at least one step, and finite numbers in each.")
    starts = [start for start, _ in profile]
    if starts[0] != 0:
        raise DataError(f"The first step of the profile “{name}” must start at 0.")
    if (late := np.flatnonzero(np.diff(starts) <= 0)).size:
        raise DataError(f"Step {late[0] + 2} of the profile “{name}” must start after the step before it.")
    return profile
