"""What the page says, and when it warns."""

import numpy as np
import pytest
from pytest import approx

import reliability_core as rc
from reliability_core.project import Project
from reliability_core.project.built_in import find_example
from reliability_core.project.choices import degradation as choices
from reliability_core.project.choices.current_model import PERCENT, REQUIRED_LIFE
from reliability_core.project.choices.models import find_model
from reliability_core.views import degradation
from reliability_core.views.blocks import Caution, Chart, ResultTable
from reliability_core.views.charts.static.features import untranslated
from tests.degradation.samples import from_paths, on_lines, reference_readings
from tests.degradation.test_library import ODD
from tests.pages_in_process import project_with
from tests.verdicts.audit import audit, words

EXAMPLES = {
    "gaas-lasers": ("gaas-lasers", 1),
    "carbon-film-resistors": ("carbon-film-resistors", 1000),
    "alloy-a-cracks": ("alloy-a-cracks", 1e6),
    "insulation-breakdown": ("insulation-breakdown-destructive", 1),
}


def example(key):
    project = Project()
    project.open_example(key)
    return project.study()


def study_of(readings):
    return project_with(readings).study()


def linear(units, error_sd, threshold=10):
    generator = np.random.default_rng(5)
    rates = np.exp(0.2 * generator.standard_normal(units))
    return on_lines(generator, 1.0, rates, np.linspace(0, 8, 17), error_sd, threshold=threshold)


def leading(study):
    return " ".join(caution.text for caution in degradation.summary(study).leading)


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_example_is_the_published_data_and_its_chapter_agrees_with_itself(key):
    (case, by), own = EXAMPLES[key], find_example(key).data
    published = reference_readings(case)
    rows = [
        sorted(zip(time.round(6), r.reading, strict=True))
        for r, time in ((own, own.time), (published, by * published.time))
    ]
    assert rows[0] == rows[1]
    for section in degradation.report_sections(example(key)):
        audit(section, 90)
        assert not any(untranslated(block.figure) for block in section.blocks if isinstance(block, Chart))


def test_clean_data_has_no_caution():
    section = degradation.summary(example("gaas-lasers"))
    assert section.answer.startswith("One unit in ten fails by 3,840 hours")
    assert not [block for block in section.blocks if isinstance(block, Caution)]


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("alloy-a-cracks", "12 of the 12 specimens that were seen to cross, the fitted time is later"),
        ("carbon-film-resistors", "Other paths give a B10 life of 49,100 to 1.35×10⁹ hours"),
        ("insulation-breakdown", "stray from the exponential path"),
    ],
)
def test_what_undermines_an_example_stands_with_its_answer(key, expected):
    assert expected in leading(example(key))


def test_a_guessed_threshold_opens_the_answer_and_is_asked_for_wherever_the_model_goes():
    study = study_of(reference_readings("gaas-lasers"))
    assert degradation.summary(study).answer.startswith("At a guessed threshold of")
    assert degradation.model_cautions(study)[0].asks[0].choice is choices.THRESHOLD
    assert "guessed" in choices.offered_models(study)[0].condition()
    study.set(choices.THRESHOLD, 10)
    assert "guess" not in words(degradation.summary(study))


def test_a_falling_guess_stays_above_zero():
    study = study_of(from_paths({k: {0: 100, 1: 50 + k, 2: 10 + 3 * k} for k in (1, 2, 3)}))
    assert 0 < study.get(choices.THRESHOLD) < 16 and study.get(choices.DIRECTION) == "falling"


def test_the_random_slope_model_leads_where_noise_is_high():
    assert choices.life_in_use(study_of(linear(15, 0.1))).method == "pseudo_times"
    study = study_of(linear(15, 2.5, threshold=15))
    assert choices.life_in_use(study).method == "random_slope"
    study.set(choices.METHOD, "pseudo_times")
    assert "random_slope" in [r.value for c in degradation.summary(study).leading for r in c.remedies]


def test_a_clearly_better_path_is_offered():
    readings = linear(8, 0.02)
    study = study_of(readings.changed({"time": readings.time**2, "threshold": 14}))
    (remedy,) = degradation.summary(study).leading[0].remedies
    study.set(remedy.choice, remedy.value)
    assert remedy.value == "sqrt" and not leading(study)


def test_readings_that_outrun_every_path_are_warned_of():
    paths = {k: {t: t * k / 10 + (t / 4) ** 4 for t in range(6)} for k in range(8, 16)}
    assert "gain on it" in leading(study_of(from_paths(paths, threshold=12)))


def test_a_long_extrapolation_leads():
    assert "times as long as the readings run" in leading(study_of(linear(8, 0.05, threshold=60)))


def test_specimens_left_out_or_suspended_are_named():
    said = words(degradation.summary(study_of(from_paths(ODD, threshold=10, direction="rising"))))
    for expected in ("from the start: “past”.", "threshold: “level” and “away”.", "for a line: “once”."):
        assert expected in said


def test_a_life_that_the_model_never_reaches_is_no_number():
    generator = np.random.default_rng(1)
    study = study_of(
        on_lines(generator, 0.0, generator.normal(1, 1.5, 30), np.arange(5.0), 0.1, threshold=10)
    )
    study.set(choices.METHOD, "random_slope")
    study.set(PERCENT, 95)
    assert degradation.summary(study).answer.startswith("Fewer than 95% of units ever fail.")


def test_a_destructive_test_whose_units_start_out_failed_says_so():
    time = np.repeat([0.0, 1, 2], 10)
    study = study_of(rc.Readings(time, np.random.default_rng(1).normal(10 - time, 1), threshold=9.4))
    assert degradation.summary(study).answer.startswith("There is no B10 life")


def test_a_requirement_is_not_passed_in_green_under_a_grave_caution():
    for key, life, verdict in (("gaas-lasers", 3000, "good"), ("alloy-a-cracks", 50_000, "open")):
        (study := example(key)).set(REQUIRED_LIFE, life)
        assert degradation.requirement(study).verdict == verdict


def test_a_thousand_noisy_specimens_on_the_right_path_are_legible_and_raise_no_alarm():
    section = degradation.summary(study := study_of(linear(1000, 0.8, threshold=7)))
    assert "path" not in " ".join(c.text for c in degradation.model_cautions(study))
    chart = section.blocks[0]
    assert sum(len(trace.x) for trace in chart.figure.data) < 5000 and "40 of the 1,000" in chart.caption
    assert (
        len(next(b for b in degradation.specimens(study).blocks if isinstance(b, ResultTable)).frame) == 1000
    )


def test_the_offered_model_follows_the_systems_unit():
    study = example("gaas-lasers")
    model = find_model(study.project, study.data_set.name, "use:degradation", "days")
    assert model.b_life(10).value == approx(3836.987456 / 24)


@pytest.mark.parametrize(
    ("basis", "threshold", "times"), [("percent", 80, [20, 10]), ("change", -20, [20, 5])]
)
def test_failure_can_be_a_change_from_each_specimens_own_start(basis, threshold, times):
    study = study_of(from_paths({"A": {0: 100, 2: 98}, "B": {0: 200, 2: 192}}, threshold=50))
    study.set(choices.BASIS, basis)
    assert choices.threshold_is_guessed(study)
    study.set(choices.THRESHOLD, threshold)
    assert choices.life_in_use(study).lives.upper == approx(times)
    assert "from 150 to 145" in degradation.overview(study).answer


def test_running_in_is_left_out_and_counted():
    paths = {"A": {0: 0, 1: 5, 2: 6, 3: 7}, "B": {0: 0, 1: 4, 2: 6, 3: 8}, "C": {0: 0, 1: 2}}
    (study := study_of(from_paths(paths, threshold=10))).set(choices.RUNNING_IN, 1)
    assert choices.life_in_use(study).lives.upper == approx([6, 4, 5])
    assert "running-in: 2 readings" in words(degradation.summary(study))


def test_a_destructive_tests_direction_is_guessed_from_the_stress_that_did_most():
    time, stress = [0, 0, 10, 10, 50, 50], [None, None, 150, 150, 80, 80]
    study = study_of(rc.Readings(time, [80, 81, 60, 62, 82, 81], stress=stress))
    assert study.get(choices.DIRECTION) == "falling" and study.get(choices.THRESHOLD) < 60


@pytest.mark.parametrize(("faster", "warns"), [(2.0, True), (1.0, False)])
def test_a_pooled_column_leads_only_where_life_differs_with_it(faster, warns, tmp_path):
    rows = [
        f"S{lot}{n},{lot},{time},{time * (1 + n / 20) * by / 100}"
        for lot, by in (("A", 1.0), ("B", faster))
        for n in range(4)
        for time in (0, 100, 200)
    ]
    (file := tmp_path / "wear.csv").write_text("\n".join(["Specimen,Lot,Hours,Wear (mm)", *rows]))
    study = study_of(rc.read_readings(file).changed({"threshold": 4.0}))
    assert ("Life differs with “Lot”" in leading(study)) == warns


def test_many_destructive_readings_tell_apart_paths_whose_scatter_is_close():
    time = np.repeat([1.0, 4, 16, 36, 64], 200)
    strength = 20 - 0.4 * np.sqrt(time) + 0.7 * np.random.default_rng(1).standard_normal(len(time))
    study = study_of(rc.Readings(time, strength, threshold=12))
    assert "The square-root path fits the readings clearly better" in leading(study)


def test_a_life_well_beyond_the_readings_is_called_so():
    texts = [caution.text for caution in degradation.model_cautions(study_of(linear(8, 0.05, threshold=20)))]
    assert any(text.startswith("No specimen has reached the threshold. The B10 life is") for text in texts)
