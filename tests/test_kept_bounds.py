"""A fit keeps the bounds that it has worked out, and never gives one figure's for another."""

from dataclasses import replace
from itertools import product

import reliability_core as rc
from reliability_core.inference.bounds.modified.method import ModifiedBounds
from reliability_core.life import quantities

DATA = rc.LifeData.from_times([410, 620, 790, 930, 1150], suspensions=[1200, 1300])
FIGURES = [
    quantities.mean_life(rc.Weibull),
    *(quantities.parameter(rc.Weibull, name) for name in ("shape", "scale")),
    *(quantities.conditional_reliability(50, age) for age in (300, 600)),
    *(quantities.hazard(time) for time in (10, 50)),
    *(
        make(rc.Weibull, at)
        for make in (quantities.b_life, quantities.reliability, quantities.unreliability)
        for at in (10, 50)
    ),
]
OPTIONS = [{}, {"confidence": 0.8}, {"sides": "lower"}, {"sides": "upper"}, {"bounds": "fisher"}]


def test_a_used_fit_answers_as_a_new_one_does():
    used = rc.fit(DATA)
    for figure, options in product(FIGURES, OPTIONS):
        first, fresh, again = (m.estimate(figure, **options) for m in (used, rc.fit(DATA), used))
        assert first == fresh == again


def test_a_figure_is_solved_once(monkeypatch):
    asked, limits = [], ModifiedBounds.limits
    monkeypatch.setattr(ModifiedBounds, "limits", lambda *given: asked.append(given) or limits(*given))
    model = rc.fit(DATA)
    assert model.mean_life() == model.mean_life()
    assert len(asked) == 1


def test_a_changed_quantity_is_not_taken_for_the_old():
    model, life = rc.fit(DATA), quantities.b_life(rc.Weibull, 10)
    doubled = replace(life, report=lambda working: 2 * life.report(working))
    assert 2 * model.estimate(life).lower == model.estimate(doubled).lower
