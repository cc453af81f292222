"""Whether one fit to all of the data hides a difference between its groups."""

from contextlib import suppress

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.fitting.fit import fit
from reliability_core.inference.nonparametric.window import windows
from reliability_core.life.data import LifeData

from .comparison import MOST_GROUPS, group_data, group_names
from .excess import rank_by_excess
from .supporting import one_distribution_test


def groups_differ(data: LifeData, significance: float) -> bool:
    """Their Weibulls differ, or a group has no failure where the pooled Weibull all but demands one.

    Of too many to compare in pairs, some fail more often than their ages explain.
    """
    names = group_names(data)
    if len(names) > MOST_GROUPS:
        with suppress(FitError):
            return any(each.worse for each in rank_by_excess(data, 1 - significance).values())
    if not 2 <= len(names) <= MOST_GROUPS:
        return False
    groups, fits = [group_data(data, name) for name in names], []
    for group in groups:
        with suppress(FitError):
            fits.append(fit(group, "weibull"))
    with suppress(FitError):
        if len(fits) > 1 and (test := one_distribution_test(fits)) and test.p_value < significance:
            return True
        if unfailed := [group for group in groups if not group.failures]:
            hazard = fit(data, "weibull").distribution.cumulative_hazard
            expected = (group.count @ (hazard(group.lower) - hazard(windows(group)[0])) for group in unfailed)
            return any(failures > -np.log(significance / len(groups)) for failures in expected)
    return False
