"""The staircase's order and refusals."""

import pickle

import numpy as np
import pytest

import reliability_core as rc
from tests.fatigue.specimens import CASES

STRESS, FAILED = np.array(CASES["staircase-steel"]["rows"], dtype=float).T


def test_large_steps_before_the_first_reversal_and_rounded_levels_are_a_staircase():
    plain = rc.staircase(STRESS, FAILED).parameters
    assert rc.staircase([500, 450, *STRESS[2:]], FAILED).parameters == plain
    in_ksi = rc.staircase(np.round(STRESS / 6.895, 1), FAILED).parameters
    assert in_ksi == pytest.approx({name: value / 6.895 for name, value in plain.items()}, rel=0.01)


def test_a_broken_order_stops_dixon_mood_and_not_the_likelihood():
    order = np.argsort(STRESS, kind="stable")
    test = rc.StaircaseTest(STRESS[order], FAILED[order], stress_unit="MPa")
    with pytest.raises(rc.FitError, match=r"specimen \d+ ran at \d+ MPa, not at"):
        rc.staircase(test)
    expected = rc.staircase(STRESS, FAILED, method="likelihood").parameters
    assert rc.staircase(test, method="likelihood").parameters == pytest.approx(expected)


@pytest.mark.parametrize(
    ("arguments", "method", "words"),
    [
        (([330, 320, 310], [1, 1, 1]), "dixon_mood", "Every specimen failed"),
        (([330, 340], [0, 0]), "likelihood", "Every specimen ran out"),
        ((STRESS, 1 - FAILED), "likelihood", "wrong way round"),
        (([10, 0, 10], [1, 0, 1]), "dixon_mood", "Specimen 2"),
        ((STRESS,), "dixon_mood", "which of them failed"),
    ],
)
def test_refusals_name_their_cause(arguments, method, words):
    with pytest.raises(rc.ReliabilityError, match=words):
        rc.staircase(*arguments, method=method)


def test_dixon_mood_has_no_bounds_and_both_methods_show_themselves():
    by_formula, by_likelihood = (rc.staircase(STRESS, FAILED, method=m) for m in ("dixon_mood", "likelihood"))
    assert by_formula.summary()["lower"].isna().all()
    assert by_formula.log_likelihood < by_likelihood.log_likelihood
    assert "R90C90" not in [trace.name for trace in by_formula.plot().data]
    copy = pickle.loads(pickle.dumps(by_likelihood))
    assert copy.plot().data[-1].y[0] == pytest.approx(350.692, abs=1e-3)
    assert "not a proven limit" in copy._repr_html_()
    assert "25 specimens" in copy.test._repr_html_()
