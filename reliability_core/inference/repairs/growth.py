"""A growth test against its target MTBF."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

import numpy as np
from scipy import optimize

from reliability_core.life import checks
from reliability_core.life.estimate import Estimate
from reliability_core.numerics.arrays import ignore_float_errors

from .exact import log_rate_factor
from .power_law import PowerLawFit, as_power_law

# A projection of more than this many times the test so far is no plan.
_FARTHEST = 1000.0


@dataclass(frozen=True)
class GrowthTarget:
    target: float
    mtbf: Estimate
    """At the end of the test, with its one-sided lower bound."""
    further_to_reach: float
    """The test time until the fitted MTBF is the target. Infinite where it is not growing, or too slowly."""
    further_to_demonstrate: float
    """And until the lower bound is, if failures go on coming as the fit expects."""

    @property
    def demonstrated(self) -> bool:
        return bool(self.mtbf.lower >= self.target)


@ignore_float_errors
def growth_target(fit: PowerLawFit, *, mtbf: float, confidence: float = 0.9) -> GrowthTarget:
    """Find whether a growth test has demonstrated an MTBF, and how much more testing would.

    The projection holds only while faults go on being found and fixed as they have been.

    Parameters
    ----------
    fit : PowerLawFit
        From `fit_power_law`. Prototypes that share their fixes are one system, on their summed test time.
    mtbf : float
        The target.
    confidence : float, default 0.9
        One-sided.

    Returns
    -------
    GrowthTarget
        With `demonstrated`, the present `mtbf`, `further_to_reach` and `further_to_demonstrate`. The last two
        are for each system, and are infinite beyond 1,000 times the test so far.

    Examples
    --------
    >>> import reliability_core as rc
    >>> ages = [5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478, 1500]
    >>> fit = rc.fit_power_law(rc.RepairLog("A", ages, ["failure"] * 10 + ["end"]))
    >>> check = rc.growth_target(fit, mtbf=300)
    >>> check.demonstrated, round(check.further_to_reach, -1)
    (False, 250.0)
    """
    target, now = float(checks.positive("the target MTBF", mtbf)), as_power_law(fit).log.last_age
    present = fit.mtbf(confidence=confidence, sides="lower")
    shape, failures = fit.parameters["shape"], fit.log.failures

    def margin(count: float) -> float:
        """ln of the estimate over its bound, in a lone test with this many failures."""
        whole = int(count)
        ends = [log_rate_factor(each, False, True, confidence) for each in (whole, whole + 1)]
        return float(np.interp(count, [whole, whole + 1], ends))

    def reached(stretch: float) -> float:
        return float(np.log(present.value / target) + (1 - shape) * stretch)

    def shown(stretch: float) -> float:
        # The margin that the bound has now narrows as a lone test's would.
        narrowing = margin(min(failures * np.exp(shape * stretch), 1e7)) / margin(failures)
        return reached(stretch) - np.log(present.value / present.lower) * narrowing

    def further(excess: Callable[[float], float]) -> float:
        if excess(0.0) >= 0:
            return 0.0
        if not excess(np.log(_FARTHEST)) > 0:
            return inf
        return float(now * np.expm1(optimize.brentq(excess, 0.0, np.log(_FARTHEST))))

    return GrowthTarget(target, present, further(reached), further(shown))
