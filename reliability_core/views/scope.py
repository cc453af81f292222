"""Which choices and data sets a page's answers rest on, and what rests on a data set."""

from collections.abc import Collection
from typing import Any

from reliability_core.project import DataSet, Project, Study
from reliability_core.project.catalogue import PAGES, Page, page_of
from reliability_core.project.choices import groups, plot, report
from reliability_core.project.choices.charts import LABELS
from reliability_core.project.choices.table import CHOICES
from reliability_core.project.choices.uses import with_further_uses
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import studies_of
from reliability_core.reading.log.phrases import some

_MOST_NAMED = 4


def data_sets_under(pages: Collection[Page], study: Study) -> list[DataSet]:
    """All that these pages rest on. A system alone does not rest on whichever data set is in use."""
    own = [] if pages and not any(page.uses_data for page in pages) else [study.data_set]
    used = {use.data_set for use in with_further_uses(study) if use.page in pages}
    others = [data_set for name, data_set in study.project.data_sets.items() if name in used]
    return list(dict.fromkeys([*own, *others]))


def dependants(study: Study) -> list[str]:
    """What would lose its data if this data set were removed: a phrase for each page."""
    name = study.data_set.name
    found: dict[Page, dict[str, None]] = {page: {} for page in PAGES.values()}
    for each in studies_of(study.project):
        for use in with_further_uses(each):
            goes_too = each.data_set.name == name and use.page.uses_data
            # Data sets that merely happen to be open together are no comparison.
            unasked = use.page is page_of(groups.DATA_SETS.key) and not each.is_set(groups.DATA_SETS)
            if use.data_set == name and not (goes_too or unasked):
                found[use.page][use.by] = None
    return [
        f"{some(users, most=_MOST_NAMED)} on the {page.title} page" for page, users in found.items() if users
    ]


def narrowed(page: Page, study: Study, tab: str | None = None) -> Project:
    """A project with only what this page needs, open at this tab, to give the same answers."""
    project, own = study.project, study.data_set.name
    pages = report.picked_pages(study) if page.gathers_pages else [page]
    names = {data_set.name for data_set in data_sets_under(pages, study)}
    if tab in page.tabs_using_data:
        names.add(own)
    data_sets = {name: data_set for name, data_set in project.data_sets.items() if name in names}
    sharing = [other for other in PAGES.values() if other.shares_choices]
    absent = project.data_sets.keys() - names
    narrow = Project(
        data_sets,
        own if own in data_sets else next(iter(data_sets), None),
        _bearing_on([page, *pages], project.choices, absent),
        {
            name: _bearing_on([*sharing, page, *pages] if name == own else sharing, chosen, absent)
            for name, chosen in project.data_choices.items()
            if name in names
        },
    )
    for each in (one for one in studies_of(narrow) if one.data_set.kind is LIVES):
        # A plot that is not shown would tell the names of the data sets laid over it.
        is_shown = each.data_set.name == own and page_of(plot.OVERLAYS.key) in pages
        each.set(plot.OVERLAYS, (plot.overlaid_sets(each) or None) if is_shown else None)
    _keep_appearance(page, pages, study, narrow.study(page.example))
    return narrow


def _bearing_on(pages: Collection[Page], choices: dict[str, Any], absent: set[str]) -> dict[str, Any]:
    """A choice that refers only to data sets left behind is not in force, and would tell their names."""

    def is_idle(key: str) -> bool:
        named = CHOICES[key].data_sets_in(choices[key]) if CHOICES[key].per_data else []
        return bool(named) and absent.issuperset(named)

    return {
        key: value
        for key, value in choices.items()
        if page_of(key) in (None, *pages) and key != LABELS.key and not is_idle(key)
    }


def _keep_appearance(page: Page, pages: Collection[Page], study: Study, narrow: Study) -> None:
    """Chart labels and a report's make-up are kept with the data set in use, which may have stayed behind."""
    shown = (None, *pages, *(PAGES.values() if page.gathers_pages else ()))
    narrow.set(LABELS, {key: own for key, own in study.get(LABELS).items() if page_of(key) in shown} or None)
    for choice in report.CHOICES if page.gathers_pages else ():
        if narrow.get(choice) != study.get(choice):
            narrow.set(choice, study.get(choice))
