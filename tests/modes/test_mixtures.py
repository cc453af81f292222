import numpy as np
import pytest
from scipy import special, stats

import reliability_core as rc
from reliability_core.inference.modes.selection import compare_populations
from reliability_core.project.built_in import find_example
from tests.groups.by_hand import HALF_CHI_SQUARE_90, maximum, row_probabilities, scaled, stopped_at, total
from tests.shared_files import lab_file

BATCH = find_example("mixed-batch").data
TRUE_START = [-1.4, np.log(90), -0.2, np.log(3000), -1.2]


def mixed(share, first, second, size, seed):
    generator = np.random.default_rng(seed)
    weak = generator.random(size) < share
    return np.where(weak, *(scale * generator.weibull(shape, size) for shape, scale in (first, second))), weak


def two_weibulls(data, p):
    share = special.expit(p[0])
    first, second = (row_probabilities(data, p[i], np.exp(p[i + 1])) for i in (1, 3))
    return share * first, (1 - share) * second


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("fitter", "truth", "stop", "expected"),
    [
        (rc.fit_mixture, (0.25, (1.2, 60), (4, 1100)), 1200, [0.25, 1.2, 60, 4, 1100]),
        (rc.fit_mixture, (0.6, (5, 100), (3, 300)), 350, [0.6, 5, 100, 3, 300]),
        (rc.fit_mixture, (0.05, (0.6, 5), (9, 1000)), 1000, [0.05, 0.6, 5, 9, 1000]),
        (lambda d: rc.fit_mixture(d, "exponential"), (0.3, (1, 20), (1, 600)), 900, [0.3, 20, 600]),
        (rc.fit_limited_failure, (0.2, (1.5, 50), (1, 1e99)), 200, [0.2, 1.5, 50]),
    ],
)
def test_known_parameters_are_recovered_from_censored_samples(fitter, truth, stop, expected, seed):
    model = fitter(stopped_at(mixed(*truth, 600, seed)[0], stop))
    assert model.p_value < 1e-6
    for name, value in zip(model.parameters, expected, strict=True):
        found = model.parameter(name, confidence=0.9995, bounds="fisher")
        assert found.lower < value < found.upper < 25 * found.lower, name


@pytest.mark.parametrize("inspected", [False, True])
def test_the_fit_matches_an_independent_optimiser(inspected):
    data = BATCH
    if inspected:
        edges = np.array([0, 20, 50, 150, 500, 1000, 1500, 2000, 2500, 3000, 3500, np.inf])
        place = np.searchsorted(edges, data.lower, side="right")
        data = rc.LifeData(edges[place - 1], edges[place], data.count)
    log_l, best = maximum(lambda p: total(data, sum(two_weibulls(data, p))), TRUE_START)
    model = rc.fit_mixture(data)
    assert model.log_likelihood == pytest.approx(log_l, abs=1e-6)
    first, second = two_weibulls(data, best)
    assert model.membership() == pytest.approx(first / (first + second), abs=1e-4)


def test_bounds_on_the_share_are_where_its_profile_drops():
    model = rc.fit_mixture(BATCH)
    share = model.parameter("share")
    for end in special.logit([share.lower, share.upper]):
        log_l = maximum(lambda p, end=end: total(BATCH, sum(two_weibulls(BATCH, [end, *p]))), TRUE_START[1:])[
            0
        ]
        assert model.log_likelihood - log_l == pytest.approx(HALF_CHI_SQUARE_90, abs=2e-3)


@pytest.mark.parametrize("names", [("early", "late"), ("z", "a")])
def test_known_components_count_alone(names):
    times, weak = mixed(0.4, (1.5, 200), (3, 600), 60, 4)
    named = np.arange(60) % 3 > 0
    data = stopped_at(times, 700, mode=np.where(named, np.where(weak, *names), ""))
    known = named & ~data.is_suspension

    def log_l(p):
        first, second = two_weibulls(data, p)
        return total(data, np.where(known, np.where(weak, first, second), first + second))

    model = rc.fit_mixture(data, use_modes=True)
    assert model.labels == names
    assert model.log_likelihood == pytest.approx(maximum(log_l, [0, 5.3, -0.4, 6.4, -1])[0], abs=1e-6)
    assert (model.membership()[known] == weak[known]).all()
    share = model.parameter("share")
    assert share.lower < 0.4 < share.upper < 0.65


@pytest.mark.parametrize("seed", range(12))
def test_tied_times_never_collapse_a_component_or_score_below_one_family(seed):
    generator = np.random.default_rng(seed)
    times = np.ceil(generator.weibull(generator.uniform(0.8, 4), 25) * generator.choice([4, 10, 40]))
    data = stopped_at(np.append(times, np.full(seed % 4 * 4, times[0])), np.quantile(times, 0.9))
    for family in ("weibull", "exponential"):
        model = rc.fit_mixture(data, family)
        assert model.log_likelihood >= rc.fit(data, family).log_likelihood
    model = rc.fit_mixture(data)
    assert model.parameters["scale_1"] <= model.parameters["scale_2"]
    for chances in (model.membership(), 1 - model.membership()):
        assert len(set(data.lower[data.is_exact & (chances > 0.01)])) >= 3 or not model.is_distinct


def test_a_heap_of_ties_is_no_population():
    data = rc.LifeData.from_times([50] * 12 + [11, 29, 37, 64, 78, 95, 120, 160])
    model = rc.fit_mixture(data)
    assert model.collapsed
    assert max(model.parameters["shape_1"], model.parameters["shape_2"]) < 30
    assert (model.heap.time, model.heap.failures) == (50, 12)


@pytest.mark.parametrize("shape", [80, 300, 3000])
@pytest.mark.parametrize("use_modes", [False, True])
def test_a_narrow_population_on_many_times_is_found(shape, use_modes):
    broad, narrow = stats.weibull_min(0.8, scale=1000), stats.weibull_min(shape, scale=800)
    times = np.append(broad.rvs(60, random_state=1), narrow.rvs(20, random_state=2))
    modes = np.repeat(["wear", "timer"], [60, 20])
    model = rc.fit_mixture(rc.LifeData(times, times, mode=modes), use_modes=use_modes)
    with np.errstate(all="ignore"):
        terms = np.nan_to_num([0.75 * broad.pdf(times), 0.25 * narrow.pdf(times)])
    at_truth = np.log(np.where(modes == "wear", *terms) if use_modes else terms.sum(axis=0)).sum()
    assert at_truth <= model.log_likelihood < at_truth + 8
    assert model.heap is None
    share = model.parameter("share")
    assert share.lower < (0.25 if model.parameters["shape_1"] > 10 else 0.75) < share.upper


@pytest.mark.parametrize("factor", [1e-9, 1e9])
@pytest.mark.parametrize("fitter", [rc.fit_mixture, rc.fit_limited_failure])
def test_the_time_unit_changes_nothing(fitter, factor):
    data = BATCH if fitter is rc.fit_mixture else stopped_at(mixed(0.3, (1.5, 50), (1, 1e99), 60, 1)[0], 300)
    plain, other = (fitter(each).b_life(10) for each in (data, scaled(data, factor)))
    assert np.divide([other.value, other.lower, other.upper], factor) == pytest.approx(
        [plain.value, plain.lower, plain.upper], rel=1e-3
    )


def test_one_population_is_seldom_taken_for_two():
    generator = np.random.default_rng(6)
    compared = [compare_populations(stopped_at(generator.weibull(2, 30), 1.3)) for _ in range(40)]
    assert sum(models.best(0.1) is not None for models in compared) <= 7
    assert compare_populations(BATCH).best(0.1) == "weibull"


def test_with_no_survivors_every_unit_can_fail():
    data = rc.LifeData.from_times([52, 71, 90, 115, 160])
    model = rc.fit_limited_failure(data)
    assert (model.parameters["share"], model.p_value) == (1, 1)
    assert model.b_life(10) == rc.fit(data).b_life(10)
    with pytest.raises(rc.FitError, match="one population"):
        model.parameter("share")


def test_too_few_failures_or_inspections_are_refused():
    with pytest.raises(rc.FitError, match="only 3 inspection intervals"):
        rc.fit_mixture(rc.LifeData([0, 10, 20, 30], [10, 20, 30, None], [20, 3, 25, 9]))
    with pytest.raises(rc.FitError, match="at least 5 failures, and the data has 3"):
        rc.fit_mixture(rc.LifeData.from_times([1, 2, 3]))


def test_meekers_limited_failure_population():
    model = rc.fit_limited_failure(rc.read_life_data(lab_file("public/lfp1370.txt")))
    assert list(model.parameters.values()) == pytest.approx([0.00674, 0.496, 28.4], rel=2e-3)
    assert model.b_life(10).lower == np.inf
