"""Whether the times between failures can be taken as lives."""

from dataclasses import replace

import pandas as pd

from reliability_core.inference.repairs.gaps import Condition, Gaps, gaps_as_lives
from reliability_core.life import formatting
from reliability_core.project import DataSet, Study
from reliability_core.project.choices.repairs import log_of
from reliability_core.views import subsets, wording
from reliability_core.views.blocks import ResultTable, Section

_FAULTS = {
    "no trend": "the gaps have a trend",
    "independent gaps": "each gap depends on the one before",
    "alike systems": "the machines differ, which would look like infant mortality",
}
_CONDITIONS = {
    "no trend": "The gaps have no trend (Lewis–Robinson)",
    "independent gaps": "Successive gaps are not correlated",
    "alike systems": "The machines are alike",
}


def gaps_of(study: Study) -> Gaps:
    level = _level(study)
    return study.data_set.remember(("gaps", level), lambda: gaps_as_lives(log_of(study), significance=level))


def _level(study: Study) -> float:
    """Never laxer than the headline, so that a trend which it shows is not passed here."""
    return max(study.significance, 0.05)


def gaps_data_set(study: Study) -> DataSet:
    """A copy, which says where it came from and carries every warning about the log."""
    data, own = gaps_of(study).data, study.data_set
    told = f"The gaps between failures in “{own.name}”, as it stood. They do not follow a change to that log."
    warnings = (*own.data.source.warnings, *subsets.warnings([own]))
    source = replace(data.source, name=f"Gaps of {own.name}", reading=(told,), warnings=warnings)
    return DataSet(source.name, data.replace(source=source))


def bridge(study: Study) -> Section:
    gaps, is_lone = gaps_of(study), len(log_of(study).names) == 1
    if gaps.failed:
        answer = (
            f"The gaps between failures are not lives: {formatting.listed(_FAULTS[n] for n in gaps.failed)}."
        )
    else:
        answer = (
            "The gaps between failures can be taken as lives, if each repair makes the item new, as when one "
            f"part is replaced in one position. That gives {wording.totals(gaps.data)}."
        )
    rows = [("Each repair renews the item", "The log cannot show it: you must know", None)] + [
        (_CONDITIONS[each.name], _outcome(each), each.p_value)
        for each in gaps.conditions
        if not (is_lone and each.name == "alike systems")
    ]
    frame = pd.DataFrame(rows, columns=["Condition", "Finding", "p-value"])
    caption = (
        f"Each is tested at {formatting.level(_level(study))}. A gap that is still open is a suspension."
    )
    return Section("The gaps as lives", answer, [ResultTable("Conditions", frame, caption, digits=2)])


def _outcome(condition: Condition) -> str:
    if condition.p_value is None:
        return "Too few failures to test"
    return "Not rejected" if condition.holds else "Fails"
