"""Blocks whose data sets are not the separate tests that their names suggest."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from reliability_core.life.formatting import listed
from reliability_core.project import DataSet, Inputs, Study
from reliability_core.project.choices.uses import earlier_behind
from reliability_core.views.blocks import Caution
from reliability_core.views.same_data import counted_twice

_TOO_HIGH = "The bound takes them as independent, so it may be too high."


def copies_as_one(project: Inputs, models: Collection[tuple[str, str]]) -> Inputs:
    """Blocks that rest on two copies of one test then share its uncertainty, as if they named the same."""
    merged = {
        copy.name: first.standing_for(copy)
        for first, copies in _tests(project, models).items()
        for copy in copies
    }
    return replace(project, data_sets=project.data_sets | merged)


def shared_data(project: Inputs, models: Collection[tuple[str, str]]) -> list[Caution]:
    tests = _tests(project, models)
    found = [
        Caution(f"{_names([first, *copies])} are the same data, so the bound counts them as one test.")
        for first, copies in tests.items()
        if copies
    ]
    found += counted_twice(tests, f"{_TOO_HIGH} If they are one test, give their blocks the same data set.")
    resting_on = defaultdict(list, {test: [test] for test in tests})
    for test, copies in tests.items():
        owners = [each for each in (test, *copies) if (each.name, "posterior") in models]
        for name in dict.fromkeys(earlier_behind(Study(project, owner)) for owner in owners):
            if earlier := project.data_sets.get(name):
                alike = (one for one in resting_on if earlier.is_copy_of(one) or earlier.shares_units(one))
                resting_on[next(alike, earlier)].append(test)
    return found + [
        Caution(
            f"Through a prior, the models of {_names(users)} each rest on “{test.name}”. {_TOO_HIGH}",
            leads=True,
        )
        for test, users in resting_on.items()
        if len(set(users)) > 1
    ]


def _tests(project: Inputs, models: Collection[tuple[str, str]]) -> dict[DataSet, list[DataSet]]:
    """The data sets of these models, each with its later copies."""
    names = {name for name, _ in models}
    tests: dict[DataSet, list[DataSet]] = {}
    for data_set in (each for each in project.data_sets.values() if each.name in names):
        if first := next(filter(data_set.is_copy_of, tests), None):
            tests[first].append(data_set)
        else:
            tests[data_set] = []
    return tests


def _names(data_sets: list[DataSet]) -> str:
    return listed(f"“{data_set.name}”" for data_set in data_sets)
