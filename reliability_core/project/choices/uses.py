"""Where one data set's answers, or the system's, rest on other data sets."""

from collections.abc import Iterator
from dataclasses import dataclass

from reliability_core.project.catalogue import PAGES, Page, page_of
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import Study

from . import bayes, groups, plot, posteriors
from .decisions.interference import STRESS
from .system import stored_design


@dataclass(frozen=True)
class Use:
    page: Page
    data_set: str
    """The name of the one that is used. It may no longer be open."""
    by: str
    """What uses it, in words."""
    model: str = ""
    """The key of the model that is taken from it. Empty where its rows are."""


def uses_of(study: Study) -> Iterator[Use]:
    """Those in force: a prior that is not shown, or is now of another kind, uses nothing."""
    if study.data_set.kind is LIVES:
        yield from _uses_of_lives(study)
    for block, value in stored_design(study).values.items():
        if value.kind == "model" and value.data_set:
            yield Use(PAGES["system"], value.data_set, f"block “{block}”", value.source)


def _uses_of_lives(study: Study) -> Iterator[Use]:
    own = f"“{study.data_set.name}”"
    for name in plot.overlaid_sets(study):
        yield Use(PAGES["plot"], name, f"the overlay on {own}")
    for prior in posteriors.priors_in_use(study):
        if name := prior.earlier_data(study):
            yield Use(PAGES["bayes"], name, f"prior {prior.number} of {own}")
    if not groups.from_column(study):
        for name in groups.chosen_sets(study):
            yield Use(PAGES["groups"], name, f"the comparison with {own}")
    decisions = PAGES["decisions"]
    for name in STRESS.data_sets_in(stress := study.get(STRESS)):
        yield Use(decisions, name, f"the stress on {own}", stress.partition("\n")[2])
    if any(page_of(key) is decisions and value == "posterior" for key, value in study.choices_made.items()):
        yield Use(decisions, study.data_set.name, f"the model of {own}", "posterior")


def with_further_uses(study: Study) -> Iterator[Use]:
    """Also the earlier data under each posterior that is used."""
    for use in uses_of(study):
        yield use
        owner = study.project.data_sets.get(use.data_set) if use.model == "posterior" else None
        if owner and owner.kind is LIVES and (name := earlier_behind(Study(study.project, owner))):
            yield Use(use.page, name, use.by)


def earlier_behind(study: Study) -> str:
    """The name of the data set, if any, that gives the prior of the posterior offered to other pages."""
    offered = (prior for prior in bayes.PRIORS if study.get(bayes.OFFERED) == f"prior{prior.number}")
    return next((prior.earlier_data(study) for prior in offered), "")
