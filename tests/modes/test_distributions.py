import numpy as np
import pytest
from scipy import integrate, special

import reliability_core as rc

LIVES = [
    rc.WeibullMixture(0.2, 0.7, 30, 4, 1000),
    rc.ExponentialMixture(0.3, 10, 500),
    rc.CompetingRisks({"a": rc.Weibull(0.4, 9e4), "b": rc.Weibull(12, 800), "c": rc.Lognormal(7, 1.5)}),
    rc.LimitedFailure(0.4, 1.5, 100),
]


@pytest.mark.parametrize("life", LIVES, ids=lambda life: life.name)
def test_the_functions_agree_with_each_other(life):
    shares = np.array([1e-14, 1e-6, 0.1, 0.39])
    assert life.unreliability(life.quantile(shares)) == pytest.approx(shares, rel=1e-9, abs=0)
    assert life.cumulative_hazard(life.quantile(1e-14)) == pytest.approx(1e-14, rel=1e-6, abs=0)
    assert integrate.quad(life.density, 5, 300)[0] == pytest.approx(
        life.reliability(5) - life.reliability(300)
    )
    assert life.hazard(50) == pytest.approx(life.density(50) / life.reliability(50))
    assert (life.reliability(0), life.density(np.inf), life.quantile(0), life.quantile(1)) == (
        1,
        0,
        0,
        np.inf,
    )


@pytest.mark.parametrize("life", LIVES[:3], ids=lambda life: life.name)
@pytest.mark.parametrize("order", [1, 2])
def test_moments_are_areas_under_the_reliability(life, order):
    area = integrate.quad(
        lambda t: order * t ** (order - 1) * life.reliability(t), 0, 3e4, points=[1, 30, 800, 2000], limit=200
    )
    assert life.moment(order) == pytest.approx(area[0], rel=1e-7)


@pytest.mark.parametrize("shape", [0.2, 1, 30])
def test_competing_weibulls_of_one_shape_are_a_weibull(shape):
    scales = np.array([[1.0], [1e6]])
    both = rc.CompetingRisks({"a": rc.Weibull(shape, scales), "b": rc.Weibull(shape, scales)})
    assert both.mean == pytest.approx(scales * 2 ** (-1 / shape) * special.gamma(1 + 1 / shape), rel=1e-7)


def test_units_that_cannot_fail_never_do():
    life = LIVES[3]
    assert (life.reliability(1e9), life.quantile(0.5), life.mean) == pytest.approx((0.6, np.inf, np.inf))


def test_bad_parameters_are_named():
    with pytest.raises(rc.DataError, match="share must be from 0 to 1"):
        rc.ExponentialMixture(1.2, 1, 2)
    with pytest.raises(rc.DataError, match="positive times"):
        rc.CompetingRisks({"a": rc.Normal(5, 1)})
