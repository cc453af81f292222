import numpy as np
import pytest
from scipy import stats

import reliability_core as rc
from reliability_core.inference.groups.excess import rank_by_excess
from reliability_core.inference.groups.pooling import groups_differ
from tests.shared_files import DATA

BLANK = "(no group given)"


@pytest.fixture(scope="module")
def parts():
    return rc.read_life_data(DATA / "cases" / "parts200.xlsx")


@pytest.fixture(scope="module")
def table(parts):
    return rc.fit_each(parts, "weibull", by="Part number", period=500, with_bounds=False)


def fleet(generator, count=40, shape=2.5, seen="exactly", worse=1.0):
    """Parts differ a hundredfold in numbers and tenfold in age. The first fails `worse` times as often."""
    sizes = np.append(30, np.exp(generator.uniform(np.log(3), np.log(300), count - 1)).astype(int))
    part = np.repeat(np.arange(count), sizes)
    ages = np.append(1, generator.uniform(0.15, 1.5, count - 1))[part] * generator.uniform(0.3, 1, len(part))
    lives = (generator.exponential(size=len(part)) / np.where(part == 0, worse, 1)) ** (1 / shape)
    if seen == "at inspections":
        step = generator.choice([0.1, 0.25, 0.5], count)[part]
        ages, start = np.ceil(ages / step) * step, np.floor(lives / step) * step
        ends = np.where(lives < ages, start + step, np.inf)
        return rc.LifeData(np.minimum(start, ages).round(2), ends.round(2), group=part)
    entry = ages * generator.uniform(0, 0.8, count)[part] * (seen == "after late entry")
    kept, ends = lives > entry, np.where(lives < ages, lives, np.inf)
    return rc.LifeData(
        np.minimum(lives, ages)[kept], ends[kept], group=part[kept], truncated_below=entry[kept]
    )


@pytest.mark.parametrize("part", ["PN-10001", "PN-10115", "PN-10187"])
def test_three_parts_agree_with_scipy(parts, table, part):
    failed, running = (
        parts.lower[(parts.group == part) & kind] for kind in (parts.is_exact, parts.is_suspension)
    )
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(failed, right=running), floc=0)
    life, row = stats.weibull_min(shape, scale=scale), table.loc[part]
    expected = [shape, scale, life.ppf(0.1), np.sum(1 - life.sf(running + 500) / life.sf(running))]
    assert row[["shape", "scale", "b_life", "next_period"]].tolist() == pytest.approx(expected, rel=1e-4)
    assert (row["units"], row["failures"]) == (len(failed) + len(running), len(failed))


def test_every_part_keeps_its_row(parts, table):
    assert (len(table), table["units"].sum(), table["failures"].sum()) == (200, 9221, 1960)
    assert ((table["reason"] != "") == (table["failures"] < 2)).all()
    assert table["worse"].is_monotonic_decreasing
    assert not {"pattern", "b_life_lower"} & set(table)
    assert set(table["assumed_shape"].dropna()) == {round(table["shape"][table["failures"] >= 5].median(), 1)}
    assert groups_differ(parts, 0.1)


def test_a_part_with_no_failure_has_the_weibayes_bound():
    data = rc.LifeData.from_times([10, 30, 45], [100, 200, 0], group=[*"aaa", None, "", "new"])
    found = rc.fit_each(data, assumed_shape=2, sides="lower", period=10)
    scale = np.sqrt((100**2 + 200**2) / -np.log(0.1))
    assert found.loc[BLANK, "b_life_lower"] == pytest.approx(scale * np.sqrt(-np.log(0.9)))
    assert found.loc[BLANK, ["b_life", "shape", "next_period"]].isna().all()
    assert found["reason"].to_dict() == {"a": "", BLANK: "No unit has failed.", "new": "No unit has run yet."}
    assert rc.fit_each(data).loc[BLANK, "assumed_shape"] == 1


@pytest.mark.parametrize("family", ["exponential", "lognormal", "normal", "gamma", "exponential_2p"])
def test_other_families(family):
    data = rc.LifeData.from_times([12, 30, 45, 51, 80, 64, 9], [100, 200], group=[*"aaaaaabbc"])
    found = rc.fit_each(data, family, period=10)
    assert found["b_life_lower"].notna().all()
    assert found.loc["a", "b_life"] == rc.fit(data.select(data.group == "a"), family).b_life(10).value


def test_labels_are_text():
    days = np.array(["2025-06-30", "2025-06-30", "NaT"], dtype="datetime64[D]")
    data = rc.LifeData.from_times([1, 2, 3], columns={"Lot": [1001, 2.5, None], "Built": days})
    assert set(rc.fit_each(data, by="Lot").index) == {"1001", "2.5", BLANK}
    assert set(rc.fit_each(data, by="Built").index) == {"2025-06-30", BLANK}


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({}, "Set `by` to “Lot”"),
        ({"by": "Part"}, "Lot"),
        ({"by": "Lot", "period": 0}, "period"),
        ({"by": "Lot", "fixed": {"mu": 1}}, "fixed"),
        ({"by": "Lot", "confidence": 90}, "confidence"),
    ],
)
def test_refusals(options, said):
    with pytest.raises(rc.DataError, match=said):
        rc.fit_each(rc.LifeData.from_times(suspensions=[5, 9], columns={"Lot": ["a", "b"]}), **options)


def test_failures_alone_are_fitted_but_not_ranked():
    data = rc.LifeData.from_times([10, 14, 22, 12, 17, 25], group=[*"aaabbb"], truncated_above=100)
    found = rc.fit_each(data, with_bounds=False)
    assert found["shape"].notna().all() and found["worse"].isna().all()


def test_expected_failures_by_hand():
    # At 1, a has 2 of the 5 running. At 2 it has 1 of 4, and at 4, after one more has entered, none.
    data = rc.LifeData.from_times([1, 2, 4], [3, 5, 6], group=[*"aabbbb"], truncated_below=[0] * 5 + [3])
    found = rank_by_excess(data, 0.9)["a"]
    expected = 2 / 5 + 1 / 4
    test = stats.binomtest(2, 3, expected / 3, alternative="greater")
    assert (found.expected, found.p_value) == pytest.approx((expected, test.pvalue))
    assert found.lower == pytest.approx(test.proportion_ci(0.95).low * 3 / expected)


@pytest.mark.parametrize(
    ("seen", "shape", "count", "samples"),
    [
        ("exactly", 2.5, 40, 400),
        ("exactly", 0.6, 200, 100),
        ("after late entry", 2.5, 40, 200),
        ("at inspections", 2.5, 40, 100),
    ],
)
def test_parts_that_are_alike_are_seldom_called_worse(seen, shape, count, samples):
    generator = np.random.default_rng(19)
    firsts = [
        next(iter(rank_by_excess(fleet(generator, count, shape, seen), 0.9).values())) for _ in range(samples)
    ]
    assert np.mean([first.worse for first in firsts]) <= 0.1


def test_numbers_in_service_do_not_put_a_part_first():
    generator, places = np.random.default_rng(19), []
    for _ in range(100):
        data = fleet(generator)
        names, sizes = np.unique(data.group, return_counts=True)
        places.append(np.mean(sizes < sizes[names == next(iter(rank_by_excess(data, 0.9)))]))
    # By count of failures, the first would be among the largest tenth.
    assert 0.4 < np.mean(places) < 0.7


@pytest.mark.parametrize("seen", ["exactly", "after late entry", "at inspections"])
def test_a_small_part_that_is_worse_comes_first(seen):
    generator = np.random.default_rng(19)
    ranks = [rank_by_excess(fleet(generator, seen=seen, worse=5), 0.9) for _ in range(30)]
    assert np.mean([next(iter(each)) == "0" and each["0"].worse for each in ranks]) > 0.7
