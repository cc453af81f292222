"""What is said where data sets that an answer takes as independent record the same units."""

from collections.abc import Iterable
from itertools import combinations

from reliability_core.life.overlap import overlap
from reliability_core.project import DataSet, Study

from .blocks import Caution


def likeness(one: DataSet, other: DataSet) -> str:
    """A sentence, or nothing where they are unlike."""
    both = f"“{one.name}” and “{other.name}”"
    if one.is_copy_of(other):
        return f"{both} are the same data."
    if (shared := one.shares_units(other)) is not None:
        return f"{both} are taken from the same rows, and share units." if shared else ""
    if found := overlap(one.lives, other.lives):
        share = "all" if found.shared == found.out_of else f"{found.shared:,} of"
        return f"{both} share {share} {found.out_of:,} failure times, so they seem to hold the same units."
    return f"{both} have the same rows, so they may be one test." if one.lives.same_rows(other.lives) else ""


def counted_twice(data_sets: Iterable[DataSet], consequence: str) -> list[Caution]:
    pairs = combinations(dict.fromkeys(data_sets), 2)
    found = [sentence for pair in pairs if (sentence := likeness(*pair))]
    more = f" {len(found) - 2:,} more pairs are alike." if len(found) > 3 else ""
    return (
        [Caution(f"{' '.join(found[: 2 if more else 3])}{more} {consequence}", leads=True)] if found else []
    )


def prior_counts_twice(study: Study, earlier: str, prior: str = "The prior") -> list[Caution]:
    """`earlier` names the data set that the prior is made from, if any."""
    data_set = study.project.data_sets.get(earlier)
    consequence = f"{prior} counts any shared unit twice, which makes its bounds too narrow."
    return counted_twice([study.data_set, data_set], consequence) if data_set else []


def already_open(study: Study) -> list[Caution]:
    """For the Data page. Tests with the same few round figures are too common to remark on there."""
    own = study.data_set
    for other in study.project.data_sets.values():
        is_apart = other is not own and own.shares_units(other) is None  # A subset says what it is.
        if is_apart and not other.subset and (own.is_copy_of(other) or overlap(own.lives, other.lives)):
            return [Caution(f"{likeness(own, other)} They are not independent evidence.")]
    return []
