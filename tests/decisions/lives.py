"""One life of each family, beside the same one from scipy, in any time unit."""

import numpy as np
from scipy import stats

import reliability_core as rc

UNITS = (1e-6, 1.0, 3.6e9)


def pairs(k):
    """Times are near 1,000 k."""
    return {
        "weibull": (rc.Weibull(2.5, 1000 * k), stats.weibull_min(2.5, scale=1000 * k)),
        "early weibull": (rc.Weibull(0.6, 1000 * k), stats.weibull_min(0.6, scale=1000 * k)),
        "exponential": (rc.Exponential(1000 * k), stats.expon(scale=1000 * k)),
        "rayleigh": (rc.Rayleigh(1000 * k), stats.weibull_min(2, scale=1000 * k)),
        "lognormal": (rc.Lognormal(np.log(1000 * k), 0.4), stats.lognorm(0.4, scale=1000 * k)),
        "wide lognormal": (rc.Lognormal(np.log(1000 * k), 2), stats.lognorm(2, scale=1000 * k)),
        "normal": (rc.Normal(1000 * k, 400 * k), stats.norm(1000 * k, 400 * k)),
        "loglogistic": (rc.Loglogistic(4, 1000 * k), stats.fisk(4, scale=1000 * k)),
        "gamma": (rc.Gamma(3, 300 * k), stats.gamma(3, scale=300 * k)),
        "early gamma": (rc.Gamma(0.4, 3000 * k), stats.gamma(0.4, scale=3000 * k)),
        "inverse_gaussian": (rc.InverseGaussian(1000 * k, 8000 * k), stats.invgauss(1 / 8, scale=8000 * k)),
        "weibull_3p": (rc.Weibull3P(1.8, 700 * k, 300 * k), stats.weibull_min(1.8, 300 * k, 700 * k)),
        "early weibull_3p": (rc.Weibull3P(0.7, 700 * k, 300 * k), stats.weibull_min(0.7, 300 * k, 700 * k)),
        "lognormal_3p": (
            rc.Lognormal3P(np.log(1200 * k), 0.3, -200 * k),
            stats.lognorm(0.3, -200 * k, 1200 * k),
        ),
        "gamma_3p": (rc.Gamma3P(2, 300 * k, 400 * k), stats.gamma(2, 400 * k, 300 * k)),
        "exponential_2p": (rc.Exponential2P(600 * k, 400 * k), stats.expon(400 * k, 600 * k)),
    }


NAMES = list(pairs(1))
