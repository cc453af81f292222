"""Which of many groups fail more often than their numbers and ages explain.

Were all alike, a failure would be as likely to befall any unit then running. Summed over the failures, that
gives each group an expected count, as in the log-rank test. The group's share of all the failures is then
tested as a binomial, whose tails are heavier than those of a sum of unequal chances.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.errors import FitError
from reliability_core.inference.nonparametric import survival_curve
from reliability_core.inference.nonparametric.window import windows
from reliability_core.life.data import LifeData
from reliability_core.numerics.arrays import Floats, ignore_float_errors

from .comparison import NO_GROUP


@dataclass(frozen=True)
class Excess:
    """One group's failures, beside those that it would have if all the groups were alike."""

    failures: int
    expected: float
    ratio: float
    """NaN where none was expected."""
    lower: float
    """Of the ratio: one-sided, at the level that each group needs for all to hold together."""
    p_value: float
    """Of so many failures or more, for this group alone."""

    @property
    def worse(self) -> bool:
        return self.lower > 1


@ignore_float_errors
def rank_by_excess(data: LifeData, confidence: float) -> dict[str, Excess]:
    """Those shown to be worse come first, by their bounds.

    The rest follow by p-value: among groups that are alike, the largest would have the highest bounds.
    """
    assert data.group is not None
    if data.truncated_above is not None:
        raise FitError("Only failures were recorded, so the groups' numbers in service are not known.")
    names = list(dict.fromkeys(name or NO_GROUP for name in data.group[data.count > 0]))
    if not data.failures:
        return dict.fromkeys(names, Excess(0, 0.0, np.nan, 0.0, 1.0))
    data = data.informative
    assert data.group is not None
    places = {name: index for index, name in enumerate(names)}
    which = np.array([places[name or NO_GROUP] for name in data.group])
    hazards = _inspected_hazards(data) if data.has_intervals else _hazards(data)
    failures = np.bincount(which, data.count * ~data.is_suspension, len(names))
    expected = np.bincount(which, data.count * hazards, len(names))
    if not (np.isfinite(expected).all() and np.isclose(expected.sum(), data.failures, rtol=0.05)):
        raise FitError("The inspections say too little of the ages at which units failed.")
    shares = expected / expected.sum()
    expected, rest = shares * data.failures, data.failures - failures + 1
    seen = (failures > 0) & (shares > 0)
    p_values = np.where(seen, special.betainc(failures, rest, shares), 1.0)
    least_share = special.betaincinv(failures, rest, (1 - confidence) / len(names))
    lower = np.where(seen, least_share / shares, 0.0)
    ratios = np.where(shares > 0, failures / expected, np.nan)
    columns = (failures.astype(int), expected, ratios, lower, p_values)
    found = [Excess(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]
    order = np.lexsort((expected, p_values, -np.where(lower > 1, lower, 0)))
    return {names[index]: found[index] for index in order}


def _hazards(data: LifeData) -> Floats:
    """What a unit of each row has gathered of the whole fleet's cumulative hazard (Nelson–Aalen)."""
    failed, leaves, (entry, _) = ~data.is_suspension, data.lower, windows(data)
    # A unit that fails at the age at which it enters was at risk then.
    entry = np.where((entry == 0) | (failed & (entry == leaves)), np.nextafter(entry, -np.inf), entry)
    ages, which = np.unique(leaves[failed], return_inverse=True)
    first, last = (np.searchsorted(ages, edge, side="right") for edge in (entry, leaves))
    joining, leaving = (np.bincount(edge, data.count, len(ages) + 1) for edge in (first, last))
    at_risk = np.cumsum(joining - leaving)[:-1]
    cumulative = np.append(0.0, np.cumsum(np.bincount(which, data.count[failed]) / at_risk))
    return cumulative[last] - cumulative[first]


def _inspected_hazards(data: LifeData) -> Floats:
    """The same from Turnbull's curve, with a failed unit's hazard averaged over its interval."""
    curve = survival_curve(data)
    steps = np.append(1.0, curve.reliability)
    start, end, entry = (
        steps[np.searchsorted(curve.end, age, side="right")]
        for age in (data.lower, data.upper, windows(data)[0])
    )
    start = np.where(data.is_exact, steps[np.searchsorted(curve.end, data.lower)], start)
    failed_at = 1 + (special.entr(start) - special.entr(end)) / (start - end)
    return np.where(data.is_suspension | (start <= end), -np.log(start), failed_at) + np.log(entry)
