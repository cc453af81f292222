import numpy as np
import pytest

import reliability_core as rc
from reliability_core.inference.accelerated.usual import usual_relation
from reliability_core.project import Project
from reliability_core.project.choices import several_stresses as choices
from reliability_core.project.choices.accelerated import LIFE_FAMILY
from reliability_core.project.choices.accelerated_form import FORM
from reliability_core.project.choices.models import find_model
from reliability_core.project.file import project_bytes, read_project
from reliability_core.project.study import SIDES
from reliability_core.views import several_stresses as view
from reliability_core.views.blocks import Caution, Chart
from reliability_core.views.charts.static.features import untranslated
from tests.groups.by_hand import words_of
from tests.pages_in_process import open_page, project_with, rerun, text_of
from tests.shared_files import reference_cases

from .samples import DAMP, LOT, PECK, RH, SQUARE, TEMP, USE, damp_heat, with_columns

SCATTERED = damp_heat(np.random.default_rng(2).uniform((85, 60), (130, 90), (70, 2)), 1)
PASSED = rc.LifeData([1000], [None], [77], unit="hours", columns={TEMP: [85], RH: [85]})
KNOWN = {f"{TEMP}\nactivation_energy": 0.8, f"{RH}\nexponent": 2.7}
CROSSED = damp_heat(SQUARE, 10, stretch=lambda celsius, humidity: np.where(celsius + humidity == 215, 0.2, 1))


def study_of(data, settings=None):
    study = project_with(data).study()
    for choice, value in ({FORM: "several"} | (settings or {})).items():
        study.set(choice, value)
    return study


def cautions_of(data, settings=None):
    return [block for block in view.summary(study_of(data, settings)).blocks if isinstance(block, Caution)]


@pytest.mark.parametrize(
    ("header", "values", "relation"),
    [
        ("Chamber temp", [85, 125], "arrhenius"),
        ("Tj (K)", [358, 398], "arrhenius"),
        ("%RH", [60, 85], "power"),
        ("Bias (V)", [3, 5], "power"),
        ("Bias (V)", [0, 5], "exponential"),
        ("ΔT (°C)", [100, 165], "power"),
        ("Delta T (K)", [100, 165], "power"),
        ("Charge rate (C)", [1, 2], "power"),
        ("Factor C", [-1, 1], "exponential"),
        ("Lot", [1, 2], "category"),
        ("Charge", [0.5, 2], "exponential"),
        ("Station", [1, 2], "category"),
        ("Grease", ["a", "b"], "category"),
    ],
)
def test_the_usual_relation_follows_the_header(header, values, relation):
    assert usual_relation(rc.LifeData.from_times([1, 2], columns={header: values}), header) == relation


def test_a_constant_a_station_and_a_serial_are_no_terms():
    serials = [f"SN{number}" for number in range(30)]
    data = with_columns(DAMP, Serial=serials, Station=[1, 2, 3] * 10, **{"Bias (V)": [5.5] * 30})
    study = study_of(data)
    assert study.get(choices.COLUMNS) == [TEMP, RH]
    assert "Serial" not in choices.candidates(study)
    assert "“Bias (V)” was 5.5 for every unit" in words_of([view.summary(study)])


@pytest.mark.parametrize(
    ("data", "settings", "said"),
    [
        (DAMP, {choices.USE: {TEMP: 55}}, "At 55 °C and a guessed 50% RH, one unit in ten"),
        (SCATTERED, {SIDES: "lower", LIFE_FAMILY: "lognormal"}, "too many conditions to test"),
        (
            with_columns(DAMP, Lot=["B", "A", "C"] * 10),
            {
                choices.COLUMNS: [TEMP, LOT],
                choices.RELATIONS: {TEMP: "eyring"},
                choices.INTERACTIONS: [[TEMP, LOT], [TEMP, RH]],
                choices.USE_LEVELS: {LOT: "C"},
                SIDES: "upper",
            },
            "a guessed 40 °C with Lot “C”",
        ),
        (
            PASSED,
            {choices.COLUMNS: [TEMP, RH], choices.KNOWN: KNOWN, LIFE_FAMILY: "exponential", SIDES: "lower"},
            "The activation energy is taken as 0.8 eV and the exponent for RH is taken as 2.7.",
        ),
    ],
)
def test_every_section_has_something_true_to_say_and_can_be_printed(data, settings, said):
    sections = view.report_sections(study_of(data, settings))
    assert said in words_of(sections)
    charts = [block for section in sections for block in section.blocks if isinstance(block, Chart)]
    assert not {feature for chart in charts for feature in untranslated(chart.figure)}


@pytest.mark.parametrize(
    ("data", "settings", "said", "leads"),
    [
        (DAMP, {}, "No use value is given for Temp or RH", True),
        (DAMP, {choices.USE: {TEMP: 90, RH: 66}}, "but their combination is", False),
        (DAMP, {choices.USE: {TEMP: 313, RH: 70}}, "The use value of Temp is above any", True),
        (DAMP, {choices.USE: {TEMP: 40, RH: 20}}, "does not rule out the exponential relation for RH", False),
        (DAMP, {choices.INTERACTIONS: [[TEMP, RH]]}, "An interaction is carried beyond", True),
        (DAMP.replace(stress=DAMP.columns[TEMP]), {choices.COLUMNS: [RH]}, "its levels are pooled", True),
        (DAMP, {choices.USE: {TEMP: -20, RH: 50}}, "times the longest test", True),
        (
            DAMP.replace(columns={**DAMP.columns, TEMP: DAMP.columns[TEMP] * 1.8 + 700}),
            {},
            "is unusual",
            False,
        ),
        (damp_heat(stretch=lambda _, humidity: (humidity / 85) ** 8), {}, "Life rises with RH", True),
    ],
)
def test_what_undermines_the_answer_is_said(data, settings, said, leads):
    assert [caution.leads for caution in cautions_of(data, settings) if said in caution.text] == [leads]


def test_a_condition_among_those_tested_needs_no_caution():
    assert cautions_of(DAMP, {choices.USE: {TEMP: 115, RH: 75}}) == []


def test_a_missing_interaction_is_found_and_one_click_adds_it():
    study = study_of(CROSSED, {choices.USE: {TEMP: 120, RH: 75}})
    (caution,) = view.summary(study).leading
    assert "do not follow this model" in caution.text
    study.set(caution.remedies[0].choice, caution.remedies[0].value)
    assert not view.summary(study).leading
    assert "Temp × RH (p < 0.0001)" in view.effects(study).answer


def test_a_column_that_was_lost_is_refused_and_never_pooled():
    study = study_of(DAMP.replace(columns={TEMP: DAMP.columns[TEMP]}), {choices.COLUMNS: [TEMP, RH]})
    with pytest.raises(rc.DataError, match=r"“RH \(%\)”, which this copy of the data does not have"):
        view.summary(study)


def test_a_saved_project_offers_the_same_life_to_other_pages():
    project = read_project(project_bytes(study_of(DAMP, {choices.USE: USE}).project))
    expected = rc.fit_accelerated(DAMP, relation=PECK).at(USE).b_life(10)
    assert find_model(project, "Test data", "use:several").b_life(10) == expected


def test_the_example_is_the_published_data():
    project = Project()
    project.open_example("glass-capacitors")
    (case,) = reference_cases("regression.json")[0].values
    life = choices.life_at_use(project.study()).b_life(10).value
    assert life == pytest.approx(case["checks"][0]["expected"]["b10"])


def test_the_controls_lead_into_a_refusal_and_out_of_it():
    study = study_of(damp_heat(SQUARE[1:]))
    app = open_page("accelerated", study.project)
    app = rerun(next(f for f in app.text_input if f.label.startswith("RH in use")).set_value("140"))
    assert "must be from 0 to 100" in text_of(app)
    app = rerun(app.multiselect[1].set_value([f"{TEMP} × {RH}"]))
    assert "cannot carry" in text_of(app)
    assert "one unit in ten fails by" in text_of(rerun(app.multiselect[1].set_value([])))


def test_the_cautions_stay_short_with_many_columns():
    random = np.random.default_rng(1)
    columns = {f"Supply voltage on rail {n} (V)": random.choice([3, 4, 5], 120) for n in range(8)}
    data = rc.LifeData.from_times(random.weibull(2, 120) * 1000, columns=columns)
    said = " ".join(caution.text for caution in cautions_of(data, {choices.COLUMNS: list(columns)}))
    assert "rail 2 or 5 more, so the figures rest on a guess" in said
    assert len(said) < 800
