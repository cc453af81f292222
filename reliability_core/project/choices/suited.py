"""Which pages suit the data in use, and which one it leads to."""

from reliability_core.project.catalogue import PAGES, Page, subset_counts
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import Study

from . import accelerated, fatigue
from .accelerated_form import form_of
from .models import models_of

_ACCELERATED, _FATIGUE = PAGES["accelerated"], PAGES["fatigue"]


def own_page(study: Study) -> Page:
    """Where the data's main answer is."""
    if study.data_set.kind is LIVES:
        # By the reader's word alone, so that the first release's data keeps its report.
        if study.data.source.stress_measure:
            return _FATIGUE
        if form_of(study) != "one" or accelerated.asks_rate(study):
            return _ACCELERATED
    return PAGES[study.data_set.kind.page]


def has_plain_lives(study: Study) -> bool:
    """Otherwise one fit to the times would describe nothing."""
    return form_of(study) == "one" and own_page(study) is not _FATIGUE


def usual_model(study: Study) -> str:
    """The key of the offered model that another page starts from: the life at use, if the data has one."""
    offered = [model.key for model in models_of(study)]
    if "use" in offered and accelerated.asks_rate(study) and accelerated.known_slope(study) is not None:
        return "use"
    at_use = [key for key in offered if key.startswith("use:")]
    if has_plain_lives(study) or not at_use:
        return next(iter(offered), "fit")
    return own if (own := f"use:{own_page(study).key}") in at_use else at_use[0]


def is_called_for(page: Page, study: Study) -> bool:
    """Whether the data has the columns or the kind that are this page's own."""
    own = own_page(study)
    # A lab test's groups and stresses are taken apart on its own page.
    is_taken_apart = not has_plain_lives(study) and page.key != "modes"
    return page is own or (page.key in subset_counts(study) and not is_taken_apart)


def suits(page: Page, study: Study) -> bool:
    """Whether it has something to say of the data, as that stands."""
    if not page.takes(study):
        return False
    if page is own_page(study) or page.key in subset_counts(study):
        return True
    if page is _FATIGUE:
        return fatigue.is_in_use(study)
    if page is _ACCELERATED:
        return accelerated.has_stress(study)
    return page.key != "groups" or len(study.project.of_kind(LIVES)) > 1
