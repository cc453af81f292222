"""One of each kind of result that a notebook can show."""

from functools import cache

import numpy as np
from scipy import stats

import reliability_core as rc

MARKUP = "<script>x</script> $a$"


def _lives(count, shape, scale):
    return stats.weibull_min(shape, scale=scale).ppf((np.arange(count) + 0.5) / count).round(1)


TIMES = _lives(16, 2, 1000)
DATA = rc.LifeData.from_times(TIMES[:13], [1300] * 3, unit="hours")
LABELLED = rc.LifeData(TIMES, TIMES, group=[MARKUP, "new"] * 8, mode=[MARKUP, "seal"] * 8, unit="hours")
MIXED = rc.LifeData.from_times([*_lives(10, 2, 20), *_lives(20, 4, 1000)], unit="hours")
STRESSED = rc.LifeData.from_times(
    [100, 200, 300, 250, 40, 60, 90, 70], stress=[122] * 4 + [176] * 4, stress_unit="°F", unit="hours"
)
SURVIVORS = rc.LifeData.from_times(suspensions=[500] * 10, unit="hours")
MAKERS = {
    "fit": lambda: rc.fit(DATA),
    "regression": lambda: rc.fit(DATA, method="rrx", ranks="mean"),
    "known scale": lambda: rc.fit(DATA, fixed={"scale": 900}),
    "known gamma shape": lambda: rc.fit(DATA, "gamma", fixed={"shape": 2}),
    "threshold": lambda: rc.fit(DATA, "weibull_3p"),
    "exponential": lambda: rc.fit(DATA, "exponential"),
    "no failure": lambda: rc.fit(SURVIVORS, fixed={"shape": 2}),
    "posterior": lambda: rc.posterior(DATA, prior=rc.Prior(shape=(1.5, 3))),
    "known-shape posterior": lambda: rc.known_shape_posterior(DATA, shape=2),
    "modes": lambda: rc.fit_modes(LABELLED),
    "mixture": lambda: rc.fit_mixture(MIXED),
    "no mixture": lambda: rc.fit_mixture(DATA, "exponential"),
    "limited failure": lambda: rc.fit_limited_failure(rc.LifeData.from_times(TIMES, [9000] * 30)),
    "accelerated": lambda: rc.fit_accelerated(STRESSED),
    "accelerated, no failure": lambda: rc.fit_accelerated(
        SURVIVORS.replace(stress=[125] * len(SURVIVORS)), "exponential", fixed={"activation_energy": 0.7}
    ),
    "at one stress": lambda: rc.fit_accelerated(STRESSED).at(30),
    "constant rate": lambda: rc.exponential_vs_weibull(DATA),
    "groups": lambda: rc.compare_groups(LABELLED, "lognormal"),
    "a group with no fit": lambda: rc.compare_groups({"old": DATA, "new": SURVIVORS}),
    "curve": lambda: rc.survival_curve(DATA),
    "system": lambda: rc.System.parse("series(A, parallel(B, C))"),
}


@cache
def result(name):
    return MAKERS[name]()
