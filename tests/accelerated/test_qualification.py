"""One level and a known acceleration. The expected rates are χ² / (2 × unit-hours × factor), by SciPy."""

import numpy as np
import pytest
from scipy import stats

import reliability_core as rc
from reliability_core.life.formatting import number
from reliability_core.project.choices import accelerated as choices
from reliability_core.project.choices.accelerated import KNOWN_SLOPES, QUESTION, RELATION, TEST, USE
from reliability_core.project.choices.models import condition_of, find_model
from reliability_core.project.file import project_bytes, read_project
from reliability_core.views import accelerated
from reliability_core.views.accelerated import qualification
from tests.groups.by_hand import words_of
from tests.pages_in_process import open_page, project_with, rerun, text_of
from tests.report.test_still_images import check
from tests.shared_files import DATA

HTOL = rc.read_life_data(DATA / "cases" / "htol.csv")
FACTOR = np.exp(0.7 / 8.617333262e-5 * (1 / 328.15 - 1 / 398.15))


def oven(lower, upper, count, **settings):
    return rc.LifeData(
        lower,
        upper,
        count,
        **({"stress": [125] * len(lower), "unit": "hours", "stress_unit": "°C"} | settings),
    )


ONE_FAILURE = oven([400, 1000], [400, None], [1, 230])


def assumed(data, slope=0.7, use=55, **more):
    project = project_with(data)
    for choice, value in {USE: use, **more.get("choices", {})}.items():
        project.study().set(choice, value)
    choices.assume_slope(project.study(), slope)
    return project


def field(app, label):
    return next(each for each in app.text_input if each.label.replace("\\", "").startswith(label))


def test_the_library_gives_the_factor_and_the_rate():
    model = rc.fit_accelerated(HTOL, "exponential", fixed={"activation_energy": 0.7})
    rate = model.at(55).hazard(0, confidence=0.6, sides="upper")
    assert round(model.acceleration_factor(125, use=55).value, 1) == 77.6
    assert (rate.value, round(1e9 * rate.upper, 1)) == (None, 51.1)


def test_the_page_asks_for_two_figures_and_answers():
    app = open_page("accelerated", project_with(HTOL))
    assert "That is not the rate in use, which needs the activation energy" in text_of(app)
    app = rerun(field(app, "Assumed activation energy").input("0.7"))
    assert "At a guessed 40 °C" in text_of(app)
    text = text_of(rerun(field(app, "Use temperature").input("55")))
    assert "At 55 °C, the failure rate is at most 51.1 FIT (60% upper bound)" in text
    assert "an assumed activation energy of 0.7 eV, which gives an acceleration factor of 77.6" in text


@pytest.mark.parametrize(
    ("data", "freedom", "hours"),
    [
        (ONE_FAILURE, 4, 230_400),
        # Found at the last readout, which did not stop the test.
        (oven([1000, 1000], [1000, None], [1, 230]), 4, 231_000),
        (oven([1000, 1000], [1000, None], [2, 229], stopped="failure"), 4, 231_000),
        (oven([0, 500, 1000], [168, 1000, None], [1, 2, 228]), 8, 229_000),
        (oven([42], [None], [77], unit="days"), 2, 77 * 42 * 24),
    ],
)
def test_a_few_failures_give_the_makers_figure(data, freedom, hours):
    project = assumed(data)
    rate = stats.chi2.ppf(0.6, freedom) / (2 * hours * FACTOR)
    sections = accelerated.report_sections(project.study())
    assert f"at most {number(1e9 * rate)} FIT" in sections[0].answer
    assert rf"\chi^2_{{0.6}}({freedom})" in words_of(sections)
    borrowed = find_model(project, "Test data", "use", "hours")
    assert borrowed.hazard(1, confidence=0.6, sides="upper").upper == pytest.approx(rate)


def test_the_table_shows_how_the_answer_moves_with_the_energy():
    sections = accelerated.report_sections(assumed(HTOL).study())
    table = sections[1].blocks[0].frame
    expected = stats.chi2.ppf(0.6, 2) * 1e9 / (2 * 231_000 * FACTOR ** (table.iloc[:, 0] / 0.7))
    assert table["60% upper bound (FIT)"].tolist() == pytest.approx(expected.tolist())
    check(sections[0].blocks)


def test_a_voltage_and_a_count_of_cycles_have_no_fit():
    data = oven([5000], [None], [40], stress=None, unit="cycles", stress_unit=None)
    project = assumed(data, 3, 5, choices={RELATION: "power", TEST: 10})
    words = words_of(accelerated.report_sections(project.study()))
    assert f"at most {number(stats.chi2.ppf(0.6, 2) / (2 * 200_000 * 8))} per cycle" in words
    assert "FIT" not in words


def test_a_saved_life_stays_a_life_and_a_rate_a_rate():
    released = project_with(ONE_FAILURE)
    released.study().set(KNOWN_SLOPES["arrhenius"], 0.7)
    assert released.study().get(QUESTION) == "life"
    assert "one unit in ten fails by" in accelerated.report_sections(released.study())[0].answer
    assert choices.asks_rate(project_with(ONE_FAILURE).study())
    assert choices.asks_rate(read_project(project_bytes(assumed(ONE_FAILURE))).study())


def test_a_borrowed_rate_says_what_was_assumed_and_how_far_it_reaches():
    project = assumed(HTOL)
    assert "assumed activation energy of 0.7 eV" in condition_of(project.study(), "use")
    assert "77,600 hours" in text_of(open_page("decisions", project))
    assert not qualification.beyond_the_test(project.study(), "That", 77_000)
    assert qualification.beyond_the_test(project.study(), "That", 78_000)[0].leads
