"""Our parameters and curves beside those of scipy, lifelines and R."""

import json
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import reliability_core as rc
from tests.notebook.other_tools import AGE, CUT_OFF, ENTRY, FAILED, PARAMETERS, RECORD, TIME, table

RECORDED = json.loads(RECORD.read_text(encoding="utf-8"))
FUNCTIONS = {"exp": np.exp, "log": np.log, "sqrt": np.sqrt}
DATA = rc.LifeData(TIME, np.where(FAILED, TIME, np.inf))


@pytest.mark.parametrize("name", rc.FAMILIES)
def test_the_same_distribution(name):
    in_scipy, in_r = table(3)[name]
    ours = rc.FAMILIES[name](**{each: PARAMETERS[each] for each in rc.FAMILIES[name].parameter_names})
    written, given = eval(in_scipy, vars(stats) | FUNCTIONS | ours.parameters), ours.to_scipy()
    assert given.dist.name == written.dist.name
    ages = [AGE, 2 * AGE]
    assert given.cdf(ages) == approx(written.cdf(ages)) == ours.unreliability(ages)
    assert ours.unreliability(AGE) == approx(RECORDED["r"][in_r], rel=1e-10)


@pytest.mark.parametrize("name", table(5))
def test_the_same_fit(name):
    fitter, in_lifelines, dist, in_survreg = table(5)[name]
    names = FUNCTIONS | rc.fit(DATA, name).parameters
    checks = [(RECORDED["survreg"][dist], in_survreg), (RECORDED["lifelines"].get(fitter), in_lifelines)]
    for theirs, equations in checks[: 1 + bool(fitter)]:
        for equation in equations.split(";"):
            left, right = equation.split("=")
            assert eval(right, names) == approx(theirs[left.strip()], rel=1e-4)


def test_a_fit_gives_its_distribution_to_scipy():
    fit = rc.fit(DATA)
    assert fit.to_scipy().args[0] == approx(1 / RECORDED["survreg"]["weibull"]["scale"], rel=1e-6)
    with pytest.raises(rc.FitError, match="No unit has failed"):
        rc.fit(rc.LifeData.from_times(suspensions=[9]), "exponential").to_scipy()


def test_lives_that_scipy_has_no_family_for():
    weak, strong = stats.weibull_min(2, scale=10), stats.weibull_min(3, scale=100)
    cases = {
        rc.WeibullMixture(0.25, 2, 10, 3, 100): lambda t: 0.25 * weak.sf(t) + 0.75 * strong.sf(t),
        rc.CompetingRisks({"a": rc.Weibull(2, 10), "b": rc.Weibull(3, 100)}): lambda t: (
            weak.sf(t) * strong.sf(t)
        ),
    }
    for ours, surviving in cases.items():
        frozen = pickle.loads(pickle.dumps(ours.to_scipy()))
        assert frozen.sf([-1, 8, 20]) == approx(surviving([-1, 8, 20]))
        assert surviving(frozen.ppf(0.3)) == approx(0.7)
        assert frozen.mean() == approx(integrate.quad(surviving, 0, 500)[0])
        assert integrate.quad(frozen.pdf, 0, 8)[0] == approx(1 - surviving(8))
        assert stats.kstest(frozen.rvs(300, random_state=1), lambda t, r=surviving: 1 - r(t)).pvalue > 0.01


@pytest.mark.parametrize(("case", "entry"), [("plain", None), ("late entry", ENTRY)])
def test_kaplan_meier_bounds_are_survfits(case, entry):
    curve, theirs = rc.survival_curve(DATA.replace(truncated_below=entry)), RECORDED["survfit"][case]
    assert curve.end.tolist() == theirs["time"]
    for ours, part in ((curve.reliability, "surv"), (curve.lower, "lower"), (curve.upper, "upper")):
        assert ours == approx(theirs[part], rel=1e-10)


def test_and_those_of_lifelines():
    curve = rc.survival_curve(DATA, confidence=0.95)
    theirs = {time: ends for time, *ends in RECORDED["lifelines at 95%"]}
    assert np.column_stack([curve.lower, curve.upper]) == approx(np.array([theirs[t] for t in curve.end]))


def test_failures_before_a_cut_off_have_survfits_bounds_with_time_reversed():
    curve, theirs = rc.survival_curve(rc.LifeData(TIME, TIME, truncated_above=CUT_OFF)), RECORDED["survfit"]
    assert curve.method == "Lynden-Bell"
    for ours, part in ((curve.reliability, "surv"), (curve.lower, "upper"), (curve.upper, "lower")):
        assert 1 - ours[:-1] == approx(theirs["reversed"][part][-2::-1], rel=1e-10)
