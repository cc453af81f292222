"""Logarithms of the density and both tails against mpmath, far beyond where a float underflows."""

import mpmath as mp
import numpy as np
import pytest
from pytest import approx

import reliability_core as rc


def weibull(t, shape, scale):
    power = (t / scale) ** shape
    return shape * power / t * mp.exp(-power), -mp.expm1(-power), mp.exp(-power)


def normal(t, mu, sigma):
    return mp.npdf(t, mu, sigma), mp.ncdf(t, mu, sigma), mp.ncdf(-t, -mu, sigma)


def lognormal(t, mu, sigma):
    density, failed, surviving = normal(mp.log(t), mu, sigma)
    return density / t, failed, surviving


def loglogistic(t, shape, scale):
    odds = (t / scale) ** shape
    return shape * odds / t / (1 + odds) ** 2, odds / (1 + odds), 1 / (1 + odds)


def gamma(t, shape, scale):
    x = t / scale
    kernel = mp.exp(shape * mp.log(x) - x - mp.loggamma(shape))
    if x < 1.2 * shape + 50:
        with mp.workdps(180):
            kernel = mp.exp(shape * mp.log(x) - x - mp.loggamma(shape))
            failed = kernel / shape * mp.hyp1f1(1, shape + 1, x, maxterms=10**6)
            return kernel / t, failed, 1 - failed
    stretch = x / (x - shape)
    beyond = mp.quad(lambda u: mp.exp((shape - 1) * mp.log1p(u * stretch / x) - u * stretch), [0, 10, 200])
    return kernel / t, 1 - kernel * stretch / x * beyond, kernel * stretch / x * beyond


def inverse_gaussian(t, mean, shape):
    root = mp.sqrt(shape / t)
    z, mirror = root * (t / mean - 1), mp.exp(2 * shape / mean) * mp.ncdf(-root * (t / mean + 1))
    return root / t * mp.npdf(z), mp.ncdf(z) + mirror, mp.ncdf(-z) - mirror


FORMULAS = {
    "weibull": weibull,
    "exponential": lambda t, mean: weibull(t, 1, mean),
    "rayleigh": lambda t, scale: weibull(t, 2, scale),
    "normal": normal,
    "lognormal": lognormal,
    "loglogistic": loglogistic,
    "gamma": gamma,
    "inverse_gaussian": inverse_gaussian,
    "weibull_3p": lambda t, shape, scale, location: weibull(t - location, shape, scale),
    "lognormal_3p": lambda t, mu, sigma, location: lognormal(t - location, mu, sigma),
    "gamma_3p": lambda t, shape, scale, location: gamma(t - location, shape, scale),
    "exponential_2p": lambda t, scale, location: weibull(t - location, 1, scale),
}
WIDE = [1e-200, 1e-12, 1e-3, 1, 60, 900, 1e5, 1e12]
CASES = [
    (rc.Weibull(3, 2), WIDE),
    (rc.Exponential(2), WIDE),
    (rc.Rayleigh(2), WIDE),
    (rc.Normal(100, 2), [-1e6, 0, 85, 115, 200, 1e9]),
    (rc.Lognormal(1, 0.3), WIDE),
    (rc.Loglogistic(30, 2), WIDE),
    (rc.Gamma(0.002, 1), WIDE),
    (rc.Gamma(2.5, 1), WIDE),
    (rc.Gamma(400, 1), WIDE),
    (rc.Gamma(9000, 1), [4000, 5900, 8500, 9000, 12000, 13200]),
    (rc.Gamma(12000, 1), [5000, 7000, 11500, 11900, 12000, 12100, 13000, 23000, 30000]),
    (rc.Gamma(2e5, 1), [1.9e5, 1.97e5, 2e5, 2.03e5]),
    (rc.InverseGaussian(1, 1), WIDE[1:]),
    (rc.InverseGaussian(1e3, 1e-6), WIDE[1:]),
    (rc.InverseGaussian(100, 2e5), [1, 80, 100, 120, 1e3, 3e4, 1e9]),
    (rc.Weibull3P(3, 2, 5), [5 + 1e-9, 6, 1e4]),
    (rc.Lognormal3P(1, 0.3, -5), [-5 + 1e-9, 0, 1e9]),
    (rc.Gamma3P(40, 2, 5), [5 + 1e-9, 80, 1e6]),
    (rc.Exponential2P(2, 5), [5 + 1e-12, 6, 1e6]),
]


def exactly(distribution, time):
    """The density, F and R."""
    parameters = {name: mp.mpf(value) for name, value in distribution.parameters.items()}
    return FORMULAS[distribution.name](mp.mpf(time), **parameters)


@pytest.mark.parametrize(("distribution", "times"), CASES, ids=[repr(case[0]) for case in CASES])
def test_logarithms_keep_their_digits(distribution, times):
    for time in times:
        with mp.workdps(60):
            density, failed, surviving = exactly(distribution, time)
            log_failed = mp.log(failed) if failed < 0.5 else mp.log1p(-surviving)
            log_surviving = mp.log(surviving) if surviving < 0.5 else mp.log1p(-failed)
            expected = [mp.log(density), log_failed, log_surviving, density / surviving]
        functions = ("log_density", "log_unreliability", "log_reliability", "hazard")
        found = [float(getattr(distribution, function)(time)) for function in functions]
        assert found == approx([float(value) for value in expected], rel=2e-9, abs=1e-300), time


@pytest.mark.parametrize("distribution", [case[0] for case in CASES[:15]], ids=repr)
def test_quantiles_far_out(distribution):
    for share in (1e-100, 1e-12, 0.3, 1 - 2.0**-40):
        with mp.workdps(60):
            time = distribution.quantile(share) or mp.exp(float(distribution.log_quantile(share)))
            _, failed, surviving = exactly(distribution, time)
        assert (float(failed), float(surviving)) == approx((share, 1 - share), rel=1e-8, abs=0)


@pytest.mark.parametrize(
    "distribution", [rc.Weibull(2, 1), rc.Gamma(2.5, 1), rc.InverseGaussian(1, 3)], ids=repr
)
@pytest.mark.parametrize(("lower", "upper"), [(1e-3, 2e-3), (1, 1 + 1e-12), (1, 1.001), (2000, 2001)])
def test_intervals_that_are_narrow_or_far_out(distribution, lower, upper):
    with mp.workdps(60):
        start, end = exactly(distribution, lower), exactly(distribution, upper)
        expected = float(mp.log(end[1] - start[1] if upper < 1 else start[2] - end[2]))
    assert distribution.log_probability(np.float64(lower), upper) == approx(expected, rel=1e-10)


def test_moments_of_a_very_tight_weibull():
    with mp.workdps(60):
        m1, m2, m3 = (mp.gamma(1 + mp.mpf(k) / 10**5) for k in (1, 2, 3))
        expected = float(m2 - m1**2), float((m3 - 3 * m1 * m2 + 2 * m1**3) / (m2 - m1**2) ** 1.5)
    tight = rc.Weibull(1e5, 1)
    assert (tight.variance, tight.skewness) == approx(expected, rel=1e-8, abs=0)
