"""One verdict on whether any group lasts longer than another."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from reliability_core.errors import DataError, FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.fitting.result import Fit
from reliability_core.life import checks, formatting
from reliability_core.life.data import LifeData, as_life_data
from reliability_core.life.estimate import Estimate
from reliability_core.life.notebook import ShownInNotebook
from reliability_core.numerics.arrays import ignore_float_errors

from .ratio import GroupLife, log_ratio

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

MOST_GROUPS = 20
NO_GROUP = "(no group given)"


@dataclass(frozen=True)
class Pair:
    """Two groups, the one with the longer estimated B-life first."""

    longer: str
    shorter: str
    ratio: Estimate
    """Two-sided, at the level that each pair needs for all to hold together."""
    p_value: float
    """Multiplied by the number of pairs."""

    @property
    def winner(self) -> str | None:
        return self.longer if self.ratio.lower > 1 else self.shorter if self.ratio.upper < 1 else None


@dataclass(frozen=True)
class GroupComparison(ShownInNotebook):
    """Made by `compare_groups`."""

    groups: Mapping[str, LifeData]
    fits: Mapping[str, Fit]
    """Of the groups that could be compared, longest B-life first."""
    left_out: Mapping[str, str]
    """The others, each with the reason."""
    pairs: tuple[Pair, ...]
    percent: float
    confidence: float

    @property
    def differs(self) -> bool:
        return any(pair.winner for pair in self.pairs)

    @property
    def winner(self) -> str | None:
        """The group shown to outlast every other that was compared, if there is one."""
        beats_all = (name for name in self.fits if len(self.beaten_by(name)) == len(self.fits) - 1 > 0)
        return next(beats_all, None)

    def beaten_by(self, name: str) -> list[str]:
        return [p.shorter if p.longer == name else p.longer for p in self.pairs if p.winner == name]

    @ignore_float_errors
    def ratio(self, top: str, bottom: str) -> Estimate:
        """The B-life of `top` over that of `bottom`."""
        for name in (top, bottom):
            if checks.one_of("the group", name, self.groups) in self.left_out:
                raise FitError(f"“{name}” cannot be compared. {self.left_out[name]}")
        for pair in self.pairs:
            r = pair.ratio
            if (pair.longer, pair.shorter) == (top, bottom):
                return r
            if (pair.longer, pair.shorter) == (bottom, top):
                value, lower, upper = np.divide(1.0, [r.value, r.upper, r.lower]).tolist()
                return Estimate(value, lower, upper, r.confidence, r.sides, r.method)
        raise DataError("Name two different groups.")

    def summary(self) -> pd.DataFrame:
        """A row for each group, longest B-life first. One with no fit comes last, with its `reason`."""
        from reliability_core.views import notebook

        return notebook.groups_frame(self)

    def plot(self) -> go.Figure:
        """All the groups on one probability plot."""
        from reliability_core.views import notebook

        return notebook.groups_figure(self)


def compare_groups(
    data: LifeData | Mapping[str, LifeData],
    distribution: str = "weibull",
    *,
    percent: float = 10,
    confidence: float = 0.9,
    fixed: Mapping[str, float] | None = None,
) -> GroupComparison:
    """Find whether any group has a longer B-life than another.

    Where all the B-lives are equal, the chance of naming any winner is about 1 - `confidence`, or less.

    Parameters
    ----------
    data : LifeData or mapping of str to LifeData
        With a `group` for each row, or a set for each name. There can be 2 to 20 groups.
    distribution : str, default "weibull"
        A name in `FAMILIES`, fitted to each group.
    percent : float, default 10
        The percent failed by the B-life.
    confidence : float, default 0.9
        For all the pairs together.
    fixed : mapping of str to float, optional
        Known parameters, such as {"shape": 2}.

    Returns
    -------
    GroupComparison
        With the `winner` or None, `differs`, the `pairs`, `ratio(top, bottom)`, each group's `fits`, and the
        groups `left_out` with their reasons.

    Raises
    ------
    DataError
        If there are too few or too many groups, or their time units differ.

    Examples
    --------
    >>> import reliability_core as rc
    >>> old, new = rc.LifeData.from_times([40, 55, 62, 80]), rc.LifeData.from_times([400, 550, 620, 800])
    >>> comparison = rc.compare_groups({"old": old, "new": new})
    >>> comparison.winner, round(comparison.ratio("new", "old").value)
    ('new', 10)
    """
    if isinstance(data, list | tuple):
        raise DataError("Give LifeData with a group for each row, or a dictionary of name to LifeData.")
    groups = _checked_sets(data) if isinstance(data, Mapping) else split(as_life_data(data))
    if not 2 <= len(groups) <= MOST_GROUPS:
        found = formatting.counted(len(groups), "group")
        raise DataError(f"There must be 2 to {MOST_GROUPS} groups to compare, and the data has {found}.")
    percent = float(checks.between("the percent failed", percent, 0, 100))
    confidence = float(checks.between("the confidence", confidence, 0, 1))
    lives, left_out = {}, {}
    for name, rows in groups.items():
        try:
            lives[name] = GroupLife(fit_group(rows, distribution, fixed), percent)
        except FitError as error:
            left_out[name] = str(error)
    order = sorted(lives, key=lambda name: -lives[name].log)
    count = len(order) * (len(order) - 1) // 2
    pairs = tuple(_pair(a, b, lives, confidence, count) for a, b in combinations(order, 2))
    fits = {name: lives[name].fit for name in order}
    return GroupComparison(groups, fits, left_out, pairs, percent, confidence)


def group_names(data: LifeData) -> list[str]:
    """In order of first appearance. Rows with no group are one more group, so that none is lost."""
    if data.group is None:
        return []
    counted = (data.count > 0) & ~(data.is_suspension & (data.lower == 0))
    return list(dict.fromkeys(name or NO_GROUP for name in data.group[counted]))


def group_data(data: LifeData, name: str) -> LifeData:
    assert data.group is not None
    return own_test(data.select((data.group == name) | ((data.group == "") & (name == NO_GROUP))))


def own_test(rows: LifeData) -> LifeData:
    """One group's failure ends a shared test, but for the others that is just a time."""
    overran = rows.upper[~rows.is_suspension].max(initial=0) < rows.longest_time
    return rows.replace(stopped=None) if rows.stopped == "failure" and overran else rows


def split(data: LifeData) -> dict[str, LifeData]:
    names = group_names(data)
    if not names:
        raise DataError("The data has no groups. Give each row its group, or pass several sets by name.")
    if len(names) > MOST_GROUPS:
        raise DataError(
            f"The data has {len(names):,} groups, and at most {MOST_GROUPS} can be compared. Check that the "
            "group column is not a serial number, or use fit_each, which ranks any number."
        )
    return {name: group_data(data, name) for name in names}


def fit_group(data: LifeData, distribution: str, fixed: Mapping[str, float] | None) -> Fit:
    """A fit with no more parameters than failures: bounds from fewer would name false winners."""
    if not data.failures:
        raise FitError("No unit has failed.")
    try:
        found = fit(data, distribution, fixed=fixed)
    except FitError:
        if data.failures > 1:
            raise
        found = None
    if found is None or data.failures < found.free_parameters:
        raise FitError(f"With {formatting.counted(data.failures, 'failure')} it has too few for a fit.")
    _ = found.distribution
    return found


def _checked_sets(sets: Mapping[str, LifeData]) -> dict[str, LifeData]:
    sets = {name: as_life_data(each) for name, each in sets.items()}
    units = {each.unit: name for name, each in sets.items() if each.unit}
    if len(units) > 1:
        found = formatting.listed(f"“{name}” is in {unit}" for unit, name in units.items())
        raise DataError(f"The groups must share one time unit, but {found}. Convert them to the same one.")
    return {str(name): each for name, each in sets.items()}


@ignore_float_errors
def _pair(longer: str, shorter: str, lives: Mapping[str, GroupLife], confidence: float, count: int) -> Pair:
    """Bonferroni's rule: each of `count` pairs gets its share of the significance."""
    level = confidence if count == 1 else 1 - (1 - confidence) / count
    score = float(special.ndtri((1 + level) / 2))
    low, high, p_value, method = log_ratio(lives[longer], lives[shorter], score)
    value, lower, upper = np.exp([lives[longer].log - lives[shorter].log, low, high]).tolist()
    return Pair(
        longer, shorter, Estimate(value, lower, upper, level, "two", method), min(1.0, count * p_value)
    )
