from dataclasses import astuple

import numpy as np
import pytest

import reliability_core as rc
from reliability_core.project.built_in import find_example
from reliability_core.project.choices.models import find_model
from reliability_core.project.choices.modes import MODE_FAMILY, VIEW, shown_model
from reliability_core.project.study import SIDES
from reliability_core.views import modes
from reliability_core.views.modes.common import _band, b_life
from tests.groups.by_hand import stopped_at, words_of
from tests.modes.test_mixtures import BATCH, mixed
from tests.pages_in_process import open_page, project_with, text_of

PUMPS = find_example("failure-modes").data
BULBS = find_example("bulbs").data
LIMITED = stopped_at(mixed(0.06, (1.5, 50), (1, 1e99), 400, 1)[0], 500)
TIMES, WEAK = mixed(0.4, (1.5, 100), (3, 600), 30, 4)
TWO_MODES = stopped_at(TIMES, 700, mode=np.where(WEAK, "crack", "wear"))
MANY_MODES = stopped_at(TIMES, 700, mode=[*"abcdefg" * 4, "", "h"])
INSPECTED = rc.LifeData(
    [0, 0, 10, 10, 20, 20, 30], [10, 10, 20, 20, 30, 30, None], [5, 1, 3, 4, 2, 9, 6], mode=[*"ababab", ""]
)
NARROW = rc.LifeData.from_times(mixed(0.25, (150, 800), (1.5, 1200), 80, 1)[0])
LOGNORMAL = rc.LifeData.from_times(np.random.default_rng(1).lognormal(5, 1, 150))


@pytest.mark.parametrize(
    ("data", "choices", "said"),
    [
        (TWO_MODES, {SIDES: "lower"}, "crack is the main cause of failure until about"),
        (TWO_MODES, {VIEW: "weibull"}, "fail by crack"),
        (MANY_MODES, {MODE_FAMILY: "lognormal"}, "1 failure with no mode"),
        (INSPECTED, {}, "midway through that interval"),
        (BATCH, {SIDES: "upper"}, "There are two populations"),
        (BATCH, {VIEW: "limited"}, "finds no second population"),
        (LIMITED, {}, "so there is no B10 life"),
        (
            rc.LifeData.from_times([50] * 12 + [11, 29, 37, 64, 78, 95, 120, 160]),
            {},
            "12 failures heap up at 50 ",
        ),
        (BULBS, {}, "does not support more than one population"),
        (LOGNORMAL, {}, "one lognormal explains that"),
        (rc.LifeData.from_times([3, 8], [9]), {}, "2 failures could hardly show a second"),
        (
            stopped_at(mixed(0.5, (1.5, 50), (1, 1e99), 40, 1)[0], 60),
            {VIEW: "limited"},
            "cannot pin the share",
        ),
    ],
)
def test_every_section_has_something_true_to_say(data, choices, said):
    study = project_with(data).study()
    for choice, value in choices.items():
        study.set(choice, value)
    assert said in words_of(modes.report_sections(study))


@pytest.mark.parametrize("data", [TWO_MODES, BATCH, LIMITED])
def test_the_pages_quicker_search_finds_the_librarys_bounds(data):
    study = project_with(data).study()
    model = shown_model(study)
    found, expected = b_life(study, model), model.b_life(10)
    assert astuple(found)[:3] == pytest.approx(astuple(expected)[:3], rel=1e-3)


def test_a_narrow_population_is_not_blamed_for_the_early_failures():
    narrow, batch = (modes.populations.summary(project_with(data).study()) for data in (NARROW, BATCH))
    assert "not the first to fail" in narrow.leading[0].text
    assert "burn-in" not in str(narrow.blocks)
    assert "burn-in" in str(batch.blocks)
    assert not batch.leading


def test_the_band_follows_the_step_of_a_narrow_population():
    study, times = project_with(NARROW).study(), np.geomspace(10, 4000, 200)
    model = shown_model(study)
    band, curve = _band(study, model, times), model.distribution.unreliability(times)
    assert band.value == pytest.approx(curve, abs=0.02)
    assert np.all((band.lower <= curve) & (curve <= band.upper))


def test_the_page_opens_on_its_simulated_example():
    text = text_of(open_page("modes", tab="Gain from removing a mode", unfold=["How this was computed"]))
    assert "(simulated)" in text
    assert "Seal is the main cause of failure until about 2,500 hours, then Bearing" in text
    assert "removing Seal gains most" in text


def test_a_refusal_leaves_the_way_out():
    project = project_with(rc.LifeData.from_times([3, 8, 9]))
    project.study().set(VIEW, "weibull")
    app = open_page("modes", project)
    assert "needs at least 5 failures" in text_of(app)
    assert app.main.selectbox[0].value == "weibull"


def test_modes_and_mixtures_are_blocks():
    project = project_with(PUMPS)
    blocks = {
        name: find_model(project, "Test data", f"mode:{name}") for name in ("Seal", "Bearing", "Impeller")
    }
    together = find_model(project, "Test data", "modes")
    assert rc.System.parse("series(Seal, Bearing, Impeller)").reliability(blocks, 2000) == pytest.approx(
        together.reliability(2000).value
    )
    mixture = find_model(project_with(BATCH), "Test data", "mixture")
    bound = rc.System.parse("series(A, B)").lower_bound({"A": together, "B": mixture}, 500)
    assert together.reliability(500).lower * mixture.reliability(500).lower < bound.lower < bound.value
    with pytest.raises(rc.FitError, match="does not support more than one population"):
        find_model(project_with(BULBS), "Test data", "mixture")
