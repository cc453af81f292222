"""What the data cannot support, and the pages that have more to say of it."""

from collections.abc import Sequence
from math import inf

from reliability_core.inference.bounds.choice import MODIFIED
from reliability_core.inference.fitting.result import Fit
from reliability_core.inference.fitting.straightness import is_bent
from reliability_core.inference.groups.pooling import groups_differ
from reliability_core.life import formatting
from reliability_core.life.data import LifeData
from reliability_core.life.estimate import Estimate
from reliability_core.project import Study
from reliability_core.project.catalogue import BENDS_PAGE, HOME, PAGES, Subsets, subset_counts
from reliability_core.project.kinds import Data

from .blocks import Caution, Pointer
from .wording import method_name

_FEW_FAILURES = 5
OPTIMISTIC_BELOW = 20
_ROUGH_BELOW = 5
_LOGGED_LATE = 1.02
_FAR = 2.0


def few_failures(data: LifeData) -> list[Caution]:
    if not 0 < data.failures <= _FEW_FAILURES:
        return []
    count = formatting.counted(data.failures, "failure")
    return [Caution(f"Only {count}: too few to check the model. Quote the bound, not the estimate.")]


def on_bounds(data: LifeData, *estimates: Estimate) -> list[Caution]:
    """Where a bound does not exist, or may not keep its level."""
    return [*_open_bounds(estimates), *_uncertain_level(data, estimates)]


def _open_bounds(estimates: Sequence[Estimate]) -> list[Caution]:
    figures = [e for e in estimates if e.value is not None and 0 < e.value < inf]
    open_sides = {"lower": any(e.lower == 0 for e in figures), "upper": any(e.upper == inf for e in figures)}
    return [
        Caution(f"One {side} bound is open: at this level the data sets no limit on that side.")
        for side, is_open in open_sides.items()
        if is_open
    ]


def _uncertain_level(data: LifeData, estimates: Sequence[Estimate]) -> list[Caution]:
    if any(e.stopped == "failure" for e in estimates) and (overran := _ran_on(data)):
        return overran
    if any(e.fell_back for e in estimates):
        return [
            Caution(
                "The likelihood is too flat here for the small-sample correction, so plain likelihood-ratio "
                "bounds stand in. They may hold less often than their stated level."
            )
        ]
    methods = [method_name(m) for m in ("likelihood", "fisher") if any(e.method == m for e in estimates)]
    if methods and data.failures < OPTIMISTIC_BELOW:
        return [
            Caution(
                f"With fewer than {OPTIMISTIC_BELOW} failures, {formatting.listed(methods)} bounds are "
                "optimistic: they hold less often than their stated level."
            )
        ]
    if any(e.method == MODIFIED for e in estimates) and data.failures < _ROUGH_BELOW:
        return [rough_bounds(f"With {formatting.counted(data.failures, 'failure')}")]
    return []


def _ran_on(data: LifeData) -> list[Caution]:
    """A test said to have stopped at a failure, whose survivors were logged well after it."""
    last = float(data.upper[~data.is_suspension & (data.count > 0)].max())
    if data.stopped != "failure" or data.longest_time <= _LOGGED_LATE * last:
        return []
    return [
        Caution(
            "The bounds take the test as stopped at its last failure, at "
            f"{formatting.with_unit(last, data.unit)}, yet units ran on to "
            f"{formatting.with_unit(data.longest_time, data.unit)}. If so, it stopped at a set time."
        )
    ]


def rough_bounds(why: str) -> Caution:
    return Caution(
        f"{why}, the level of the bounds is approximate: a 95% bound may hold as little as 91% of the time."
    )


def beyond_the_data(data: LifeData, what: str, time: float | None) -> list[Caution]:
    """`what` opens the sentence: "The B10 life"."""
    if time is None or not _FAR * data.longest_time < time < float("inf"):
        return []
    return [
        Caution(
            f"{what} is {formatting.number(time / data.longest_time, 2)} times the longest time in the data "
            f"({formatting.with_unit(data.longest_time, data.unit)}). It rests on the model alone: a "
            "failure mode that sets in later would not have shown."
        )
    ]


def bent_plot(study: Study, fit: Fit) -> list[Caution]:
    if not study.data_set.remember(("bent", fit.paper, fit.family, fit.ranks), lambda: is_bent(fit)):
        return []
    return [
        Caution(
            f"The points bend away from a straight line, so one {fit.family.label} model may not describe "
            "them. There may be two failure modes or batches, or another model may suit.",
            page=BENDS_PAGE.key,
            leads=not pooling(study),
        )
    ]


def from_the_reader(data: Data) -> list[Caution]:
    cautions = [Caution(warning) for warning in data.source.warnings]
    if data.source.left_out:
        rows = formatting.counted(len(data.source.left_out), "row")
        cautions.append(Caution(f"{rows} of the file left out of this analysis.", page=HOME.key))
    return cautions


def pooled_subsets(study: Study) -> tuple[str, Subsets, int] | None:
    """Where one model of all the data describes none of its parts: their page, their kind and how many."""
    level = study.significance
    found = [(key, kind, n) for key, n in subset_counts(study).items() if (kind := PAGES[key].subsets)]
    by_rule = {each[1].pooling_misleads: each for each in found}
    if "always" in by_rule:
        return by_rule["always"]
    if "where they differ" in by_rule and study.data_set.remember(
        ("groups differ", level), lambda: groups_differ(study.data, level)
    ):
        return by_rule["where they differ"]
    return None


def pooling(study: Study) -> list[Caution]:
    if (pooled := pooled_subsets(study)) is None:
        return []
    page, kind, count = pooled
    parts = f"{count:,} {kind.noun}" + ("" if kind.pooling_misleads == "always" else ", which differ")
    return [Caution(f"One fit pools the data's {parts}, so it describes none of them.", page, leads=True)]


def pooled_opening(study: Study) -> str:
    """To go before an answer, which may be quoted without its cautions."""
    pooled = pooled_subsets(study)
    return _all_pooled(*pooled[1:]) if pooled else groups_opening(study)


def groups_opening(study: Study) -> str:
    """Groups that are not shown to differ may differ all the same, and one alone has wider bounds."""
    found = ((PAGES[key].subsets, count) for key, count in subset_counts(study).items())
    groups = [(kind, n) for kind, n in found if kind and kind.pooling_misleads == "where they differ"]
    return _all_pooled(*groups[0]) if groups else ""


def _all_pooled(kind: Subsets, count: int) -> str:
    return f"{'Both' if count == 2 else f'All {count:,}'} {kind.noun} pooled. "


def of_one_fit(study: Study) -> list[Caution | Pointer]:
    """What one model of all the data hides, and the pages that take it apart."""
    pooled = pooling(study)
    return [*pooled, *(p for p in other_pages(study) if all(p.page != caution.page for caution in pooled))]


def other_pages(study: Study) -> list[Pointer]:
    """Where the data has groups, failure modes or stresses."""
    return [
        Pointer(f"The data has {count:,} {subsets.noun}, which one fit would pool. {subsets.action}", key)
        for key, count in subset_counts(study).items()
        if (subsets := PAGES[key].subsets)
    ]
