"""The product's pages, in menu order. Shared code reads these entries, and so names no page.

They are here, and not among the views, because project files and links hold their keys.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal

from reliability_core.life.columns import as_labels
from reliability_core.life.data import LifeData

from .kinds import LIVES, READINGS, REPAIRS, STAIRCASE, STEP_STRESS, Kind
from .study import Study


@dataclass(frozen=True)
class Subsets:
    """A way in which data may divide, which one fit would pool and a page takes apart."""

    noun: str
    action: str
    """The words that lead to the page."""
    labels: Callable[[LifeData], Iterable[object] | None]
    models: str
    """How the keys start of the offered models that take it apart."""
    pooling_misleads: Literal["always", "where they differ", "where the plot bends"]


@dataclass(frozen=True)
class Page:
    key: str
    """The name of its view, its script and its choices, whose keys are "KEY" or start with "KEY."."""
    title: str
    section: str
    """The question that it stands under in the menu."""
    icon: str
    example: str = "bulbs"
    """What it shows while no data is open."""
    uses_data: bool = True
    """False where its answers do not rest on the data set in use."""
    kinds: tuple[Kind, ...] = (LIVES,)
    """The data that it analyses, where it uses data. With none, it takes any."""
    in_report: Literal["standard", "when used", "never"] = "when used"
    subsets: Subsets | None = None
    explains_bends: bool = False
    """A caution that the plot bends leads here."""
    sets_model: bool = False
    """A refusal to fit leads here."""
    gathers_pages: bool = False
    """It shows what the other pages say, and none of them rests on its choices."""
    shares_choices: bool = False
    """Its choices define a model that other pages use."""
    tabs_using_data: tuple[str, ...] = ()
    """Those that show the data set in use, on a page that otherwise does not."""

    @property
    def address(self) -> str:
        return "/" if self is HOME else f"/{self.key}"

    def takes(self, study: Study) -> bool:
        return not self.uses_data or not self.kinds or study.data_set.kind in self.kinds

    def is_worked_on(self, study: Study) -> bool:
        return any(page_of(key) is self for key in study.choices_made)


def _test_cells(data: LifeData) -> Iterable[object] | None:
    """Each row's stress, with its further conditions."""
    further = [as_labels(data.columns[name]) for name in data.source.conditions if name in data.columns]
    if not further:
        return data.stress
    return zip(*further, *([] if data.stress is None else [data.stress]), strict=True)


_GROUPS = Subsets("groups", "Compare them", lambda data: data.group, "group", "where they differ")
_MODES = Subsets(
    "failure modes",
    "Fit each one",
    lambda data: None if data.mode is None else data.mode[~data.is_suspension],
    "modes",
    "where the plot bends",
)
_STRESSES = Subsets(
    "stress levels",
    "Find the life at use stress",
    lambda data: None if data.source.stress_measure else _test_cells(data),
    "use",
    "always",
)
_AMPLITUDES = replace(
    _STRESSES,
    action="Fit the S-N curve",
    labels=lambda data: _test_cells(data) if data.source.stress_measure else None,
)

_MAIN, _WHERE, _IN_USE, _NEXT, _LEARN = (
    "How reliable is it?",
    "Where is the trouble?",
    "What does the lab test show?",
    "What do we do next?",
    "How does it work?",
)

HOME = Page("data", "Data", _MAIN, "table_view", kinds=(), in_report="never")
"""Where files are opened and mended."""
PAGES = {
    page.key: page
    for page in (
        HOME,
        Page(
            "plot",
            "Weibull plot",
            _MAIN,
            "show_chart",
            in_report="standard",
            sets_model=True,
            shares_choices=True,
        ),
        Page("compare", "Compare models", _MAIN, "balance", "hundred-devices", in_report="standard"),
        Page("bayes", "Bayes", _MAIN, "grid_on", "prior-weibull", shares_choices=True),
        Page("system", "System", _MAIN, "account_tree", uses_data=False),
        Page("groups", "Groups", _WHERE, "compare_arrows", "suppliers", subsets=_GROUPS),
        Page(
            "modes",
            "Failure modes",
            _WHERE,
            "call_split",
            "failure-modes",
            subsets=_MODES,
            explains_bends=True,
            shares_choices=True,
        ),
        Page("repairs", "Repairs", _WHERE, "build", "valve-seats", kinds=(REPAIRS,)),
        Page(
            "accelerated",
            "Accelerated life",
            _IN_USE,
            "thermostat",
            "accelerated",
            kinds=(LIVES, STEP_STRESS),
            subsets=_STRESSES,
            shares_choices=True,
        ),
        Page(
            "degradation",
            "Degradation",
            _IN_USE,
            "trending_down",
            "gaas-lasers",
            kinds=(READINGS,),
            shares_choices=True,
        ),
        Page(
            "fatigue",
            "Fatigue",
            _IN_USE,
            "airwave",
            "laminate-panels",
            kinds=(LIVES, STAIRCASE),
            subsets=_AMPLITUDES,
            shares_choices=True,
        ),
        Page("decisions", "Warranty and plans", _NEXT, "rule", kinds=(LIVES, READINGS, STEP_STRESS)),
        Page("report", "Report", _NEXT, "description", kinds=(), in_report="never", gathers_pages=True),
        Page("examples", "Worked examples", _LEARN, "menu_book", uses_data=False, in_report="never"),
        Page(
            "sampling",
            "Sampling lab",
            _LEARN,
            "casino",
            uses_data=False,
            in_report="never",
            tabs_using_data=("Estimators",),
        ),
    )
}
BENDS_PAGE = next(page for page in PAGES.values() if page.explains_bends)
MODEL_PAGE = next(page for page in PAGES.values() if page.sets_model)


def page_of(choice_key: str) -> Page | None:
    """None for a choice that every page follows."""
    return PAGES.get(choice_key.partition(".")[0])


def subset_counts(study: Study) -> dict[str, int]:
    """By the key of each page whose subsets the data has: how many."""

    def count() -> dict[str, int]:
        labels = {key: page.subsets.labels(study.data) for key, page in PAGES.items() if page.subsets}
        counts = {key: len(set(found) - {""}) for key, found in labels.items() if found is not None}
        return {key: number for key, number in counts.items() if number > 1}

    return study.data_set.remember("subsets", count) if study.data_set.kind is LIVES else {}
