"""The quicker ways with thousands of inspection intervals, against scipy on every row."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

import reliability_core as rc
from reliability_core.inference.likelihood import surface
from reliability_core.inference.modes.inspections import Inspections


def inspected(lives, until=np.inf):
    """Each unit has a period and a phase of its own."""
    generator = np.random.default_rng(2)
    period = generator.uniform(50, 300, len(lives))
    lower = lives - generator.uniform(0, period)
    failed = lives < until
    return rc.LifeData(
        np.where(failed, np.maximum(lower, 0), until), np.where(failed, lower + period, np.inf)
    )


def chances(data, shape, scale):
    return -np.diff(stats.weibull_min.sf([data.lower, data.upper], shape, scale=scale), axis=0)[0]


def of_mixture(data, lines):
    first, second = (
        chances(data, np.exp(-spread), np.exp(centre)) for centre, spread in (lines[1:3], lines[3:])
    )
    return np.log(special.expit(lines[0]) * first + special.expit(-lines[0]) * second).sum()


@pytest.mark.parametrize("shape", [0.6, 2, 8])
def test_a_few_hundred_intervals_stand_for_thousands(shape):
    data = inspected(1000 * np.random.default_rng(1).weibull(shape, 4000))
    few = surface.Likelihood(data, rc.Weibull).binned()
    assert few.rows < 700
    # About three standard errors out, beyond any usual bound.
    for further in [(1.04 * shape, 1000), (shape, 1000 + 50 / shape)]:
        fall = np.log(chances(data, shape, 1000) / chances(data, *further)).sum()
        assert few(rc.Weibull(shape, 1000)) - few(rc.Weibull(*further)) == approx(fall, abs=2e-3)


def test_a_posterior_from_those_agrees_to_five_digits(monkeypatch):
    data = inspected(1000 * np.random.default_rng(1).weibull(1.8, 2000), until=1800)
    quick = rc.posterior(data).b_life(10)
    monkeypatch.setattr(surface, "MANY_ROWS", np.inf)
    full = rc.posterior(data).b_life(10)
    assert quick != full
    assert [quick.lower, quick.value, quick.upper] == approx([full.lower, full.value, full.upper], rel=1e-5)


def test_the_mixtures_derivatives_give_its_changes():
    data = inspected(1000 * np.random.default_rng(1).weibull(1.8, 300), until=1500)
    centre = np.array([-1.5, 5.5, -1.2, 7.0, -0.5])
    near = centre + 1e-3 * np.random.default_rng(0).standard_normal((30, 5))
    terms = Inspections(data.lower, data.upper, np.ones(len(data)), lambda lines: lines)
    assert terms(centre[None]) == approx(of_mixture(data, centre))
    expected = [of_mixture(data, each) - of_mixture(data, centre) for each in near]
    assert terms.changes(centre[None], near[None])[0] == approx(expected, abs=2e-5)


def test_a_narrow_population_is_found_among_many_intervals():
    generator = np.random.default_rng(1)
    weak = generator.random(4000) < 0.08
    data = inspected(np.where(weak, 700 * generator.weibull(12, 4000), 1000 * generator.weibull(1.8, 4000)))
    truth = [special.logit(0.08), np.log(700), -np.log(12), np.log(1000), -np.log(1.8)]
    best = optimize.minimize(lambda lines: -of_mixture(data, lines), truth)
    found = rc.fit_mixture(data)
    assert found.log_likelihood == approx(-best.fun, abs=1e-4)
    assert found.parameters["share"] == approx(special.expit(best.x[0]), rel=1e-3)
