"""The Repairs page: is it getting worse, which machine is worst, and what comes next?"""

from collections.abc import Callable

from reliability_core.errors import ReliabilityError
from reliability_core.project import Study
from reliability_core.project.choices.repairs import OVERHAUL_COST, REPAIR_COST, TARGET, log_of
from reliability_core.views.blocks import Caution, Section
from reliability_core.views.view import Facts, View
from reliability_core.views.wording import totals

from .ahead import ahead, other_answers, overhaul
from .bridge import bridge, gaps_data_set, gaps_of
from .charts import cumulative_chart, machines_chart
from .log_cautions import on_the_fit, on_the_log, on_the_worst
from .machines import machine_frame, machines, worst_sentence
from .newer_log import figures_to_compare
from .overview import overview
from .power_law import growth, power_law
from .steps import steps
from .trend import history, summary, verdict_of

__all__ = [
    "ahead",
    "bridge",
    "cumulative_chart",
    "figures_to_compare",
    "gaps_data_set",
    "gaps_of",
    "growth",
    "history",
    "machine_frame",
    "machines",
    "machines_chart",
    "on_the_fit",
    "on_the_log",
    "on_the_worst",
    "other_answers",
    "overhaul",
    "overview",
    "power_law",
    "steps",
    "summary",
    "totals",
    "verdict_of",
    "worst_sentence",
]


def report_sections(study: Study) -> list[Section]:
    """A target and an overhaul only where the user has given their figures."""
    parts: list[tuple[str, Callable[[Study], Section], bool]] = [
        ("Trend", summary, True),
        ("History", history, not log_of(study).has_only_totals),
        ("Power law", power_law, True),
        ("Target", growth, study.get(TARGET) is not None),
        ("Machines", machines, True),
        ("Forecast", ahead, True),
        ("Overhaul", overhaul, study.is_set(REPAIR_COST) or study.is_set(OVERHAUL_COST)),
    ]
    sections = []
    for title, part, wanted in parts:
        try:
            sections += [part(study)] if wanted else []
        except ReliabilityError as error:
            sections.append(Section(title, blocks=[Caution(str(error))]))
    return [*sections, steps(study)]


def _methods(study: Study) -> Facts:
    return [
        ("Trend", "Lewis–Robinson, Laplace and MIL-HDBK-189 tests, all two-sided, where failures are timed."),
        ("Mean cumulative function", "Nelson's estimate, with Lawless and Nadeau's variance."),
        ("Power law", "Crow-AMSAA, by maximum likelihood. A repair leaves a machine as old as it was."),
    ]


VIEW = View(report_sections, _methods)
