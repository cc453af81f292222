"""Against ReliaSoft's published example, scipy's quadrature, and a plain simulation."""

import pickle

import numpy as np
import pytest
from scipy import integrate, stats

import reliability_core as rc

from .support import SALES_AND_RETURNS

YEARLY = rc.Lognormal(9.3, 0.6)


@pytest.fixture(scope="module")
def published():
    data = rc.read_life_data(SALES_AND_RETURNS, as_of="2010-12-01")
    return rc.fit_usage(data, "lognormal", usage=rc.Lognormal(9.38, 0.085))


def fleet(size, limit=np.inf, seed=1):
    """Weibull(2.5, 70,000) miles, aged 6 to 36 months."""
    generator = np.random.default_rng(seed)
    months, rate = generator.integers(1, 7, size) * 6.0, generator.lognormal(9.3, 0.6, size)
    life = 70_000 * generator.weibull(2.5, size)
    failed = life < np.minimum(months / 12 * rate, limit)
    ages = np.where(failed, 12 * life / rate, months)
    columns = {"Mileage": np.where(failed, life, np.nan)}
    return rc.LifeData(ages, np.where(failed, ages, np.inf), unit="months", columns=columns)


def test_the_published_example(published):
    assert published.parameters == pytest.approx({"mu": 10.424, "sigma": 1.087}, abs=0.01)


def test_it_answers_what_a_fit_answers(published):
    again = pickle.loads(pickle.dumps(published))
    assert again.b_life(10).lower == pytest.approx(published.b_life(10).lower)
    assert again.summary().loc["B10 life", "unit"] == "miles"
    assert again.plot().layout.xaxis.title.text.startswith("Usage (miles)")
    assert (again.data.units, again.data.failures) == (226, 14)


def test_bounds_are_those_of_a_plain_fit_where_all_units_are_alike():
    data = fleet(300)
    miles = np.where(data.is_suspension, data.lower * 1000, data.columns["Mileage"])
    plain = rc.fit(rc.LifeData(miles, np.where(data.is_suspension, np.inf, miles)))
    ours, theirs = rc.fit_usage(data, usage=12_000).b_life(10), plain.b_life(10, bounds="likelihood")
    assert (ours.value, ours.lower, ours.upper) == pytest.approx(
        (theirs.value, theirs.lower, theirs.upper), rel=1e-4
    )


@pytest.mark.parametrize("limit", [None, 36_000])
def test_the_likelihood_against_quadrature(limit):
    data = fleet(400, limit or np.inf)
    miles = data.columns["Mileage"].copy()
    miles[blank := np.flatnonzero(~data.is_suspension)[0]] = 0
    model = rc.fit_usage(data.replace(columns={"Mileage": miles}), usage=YEARLY, usage_limit=limit)
    life = stats.weibull_min(model.parameters["shape"], scale=model.parameters["scale"])

    def lasted(years):
        z = np.linspace(-8, 8, 40_001)
        reached = np.minimum(years * np.exp(9.3 + 0.6 * z), limit or np.inf)
        return integrate.trapezoid(life.sf(reached) * stats.norm.pdf(z), z)

    ages, counts = np.unique(data.lower[data.is_suspension], return_counts=True)
    total = life.logpdf(miles[miles > 0]).sum() + counts @ np.log([lasted(age / 12) for age in ages])
    years, half_day = data.lower[blank] / 12, 0.5 / 365.25
    total += np.log(lasted(years - half_day) - lasted(years + half_day))
    assert model.log_likelihood == pytest.approx(total, abs=0.005)


def test_the_true_life_is_found_and_usage_from_claims_overstates_it():
    data = fleet(40_000, 36_000)
    model = rc.fit_usage(data, usage=YEARLY, usage_limit=36_000)
    assert model.parameters == pytest.approx(
        {"shape": 2.5, "scale": 70_000}, rel=0.06
    )  # Three standard errors.
    points = model.positions
    assert points.unreliability[-1] == pytest.approx(
        stats.weibull_min.cdf(36_000, 2.5, scale=70_000), rel=0.06
    )
    guessed = rc.fit_usage(data, usage_limit=36_000)
    assert (
        guessed.usage.median > 1.3 * YEARLY.median and guessed.b_life(10).value > 1.1 * model.b_life(10).value
    )


@pytest.mark.parametrize(("recorded", "offered"), [(36_000, None), (None, 25_000)])
def test_a_forecast_for_so_many_months_or_miles_against_a_simulation(recorded, offered):
    data = fleet(600, recorded or np.inf)
    model = rc.fit_usage(data, usage=YEARLY, usage_limit=recorded)
    forecast = rc.forecast_failures(
        model, period=6, periods=3, shipments=[0, 200], warranty=30, usage_limit=offered
    )
    generator, size = np.random.default_rng(5), 400_000
    rate = generator.lognormal(9.3, 0.6, size) / 12
    life = model.parameters["scale"] * generator.weibull(model.parameters["shape"], size)
    expected = np.zeros(3)
    ages, counts = np.unique(data.lower[data.is_suspension], return_counts=True)
    for age, count in [*zip(ages, counts, strict=True), (-6, 200)]:
        unclaimed = life > np.minimum(age * rate, recorded or np.inf)
        covered = unclaimed & (life < (offered or recorded)) & (life / rate < 30)
        expected += count * np.histogram((life / rate - age)[covered], [0, 6, 12, 18])[0] / unclaimed.sum()
    assert forecast.failures.value == pytest.approx(expected, rel=0.02)
    assert forecast.total.lower < expected.sum() < forecast.total.upper


def test_refusals(published):
    with pytest.raises(rc.FitError, match="Give the yearly usage"):
        rc.fit_usage(published.lives)
    with pytest.raises(rc.DataError, match="needs the survivors"):
        rc.fit_usage(published.lives.select(~published.lives.is_suspension), usage=12_000)
    with pytest.raises(rc.DataError, match="must be in days"):
        rc.fit_usage(published.lives.replace(unit="cycles"), usage=12_000)
    with pytest.raises(rc.DataError, match="needs a life in miles"):
        rc.forecast_failures(rc.Weibull(2, 100), shipments=[5], usage_limit=100)
