"""Which pages suit the data in use, and which one it leads to."""

from reliability_core.project.catalogue import PAGES, Page, subset_counts
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import Study

from . import accelerated
from .accelerated_form import form_of


def own_page(study: Study) -> Page:
    """Where the data's main answer is."""
    if study.data_set.kind is LIVES:
        if study.data.source.stress_measure:
            return PAGES["fatigue"]
        if form_of(study) != "one" or (accelerated.has_stress(study) and accelerated.asks_rate(study)):
            return PAGES["accelerated"]
    return PAGES[study.data_set.kind.page]


def has_plain_lives(study: Study) -> bool:
    """Otherwise one fit to the times would describe nothing."""
    return form_of(study) == "one" and own_page(study).key != "fatigue"


def is_called_for(page: Page, study: Study) -> bool:
    """Whether the data has the columns or the kind that are this page's own."""
    own = own_page(study)
    # An S-N test's stresses are taken apart on its own page.
    return page is own or (page.key in subset_counts(study) and (page.key, own.key) != _STRESSES_OF_S_N)


def suits(page: Page, study: Study) -> bool:
    """Whether it has something to say of the data, as that stands."""
    if not page.takes(study):
        return False
    if not (page.subsets or page.key == "fatigue") or is_called_for(page, study):
        return True
    if page.key == "groups":
        return len(study.project.of_kind(LIVES)) > 1
    if page.key == "modes":
        return True  # It also looks for populations, which need no column.
    return study.data.stress is not None or page.is_worked_on(study)


_STRESSES_OF_S_N = ("accelerated", "fatigue")
