"""Which machine is really worst, and each one's MTBF, MTTR and availability."""

import numpy as np
import pandas as pd

from reliability_core.errors import FitError
from reliability_core.inference.repairs.availability import availability_of
from reliability_core.inference.repairs.machines import MachineComparison, compare_machines
from reliability_core.life import formatting
from reliability_core.life.repair_log import RepairLog
from reliability_core.project import Study
from reliability_core.project.choices.repairs import log_of, unit_of
from reliability_core.views.blocks import Chart, ResultTable, Section, SectionBlock

from .charts import MOST_RANKED, machines_chart
from .log_cautions import on_the_worst

_MOST_NAMED = 4


def comparison_of(study: Study) -> MachineComparison:
    level = study.significance
    return study.data_set.remember(
        ("machines", level), lambda: compare_machines(log_of(study), significance=level)
    )


def machines(study: Study) -> Section:
    log, title = log_of(study), "Which machine is worst?"
    try:
        comparison = comparison_of(study)
    except FitError as error:
        return Section(title, str(error), [_table(log, None)])
    first = f" The first {MOST_RANKED} of {len(comparison.names):,}." * (len(comparison.names) > MOST_RANKED)
    caption = f"Expected is what any machine would have, watched for as long and at the same ages.{first}"
    blocks: list[SectionBlock] = [
        Chart("repairs.machines", "Failures beside those expected", machines_chart(comparison), caption),
        _table(log, comparison),
        *on_the_worst(comparison),
    ]
    return Section(title, worst_sentence(comparison), blocks, role="conclusion")


def worst_sentence(comparison: MachineComparison) -> str:
    names, worse = comparison.names, list(comparison.worse)
    at = names.index(worse[0]) if worse else int(np.argmin(comparison.adjusted_p_values))
    p_value = formatting.p_value(comparison.adjusted_p_values[at], comparison.significance)
    evidence = (
        f"{formatting.counted(int(comparison.failures[at]), 'failure')} against "
        f"{formatting.number(comparison.expected[at], 3)} expected ({p_value}, allowing for {len(names):,} "
        "machines)"
    )
    if len(worse) == 1:
        return f"{worse[0]} is worse than the others: it had {evidence}."
    if worse:
        named = worse if len(worse) <= _MOST_NAMED else [*worse[:3], f"{len(worse) - 3:,} others"]
        return f"{formatting.listed(named)} are worse than the fleet. {worse[0]} had {evidence}."
    differ = ""
    if comparison.p_value < comparison.significance:
        together = formatting.p_value(comparison.p_value, comparison.significance)
        differ = f" Taken together, though, the machines do differ ({together})."
    return (
        f"No machine is shown to be worse than the others. The nearest is {names[at]}, with "
        f"{evidence}.{differ}"
    )


def machine_frame(log: RepairLog, comparison: MachineComparison | None) -> pd.DataFrame:
    """Worst first. A machine that was never watched comes last."""
    rates = availability_of(log)
    frame = pd.DataFrame(
        {"watched": log.exposure, "failures": log.system_failures.astype(np.int64)}, log.names
    )
    if comparison is not None:
        compared = {
            "expected": comparison.expected,
            "ratio": comparison.ratios,
            "adjusted_p_value": comparison.adjusted_p_values,
        }
        frame = frame.join(pd.DataFrame(compared, comparison.names))
        frame["worse"] = frame.index.isin(comparison.worse)
    frame["mtbf"] = np.where(np.isfinite(rates.mtbf), rates.mtbf, np.nan)
    if log.downtime is not None:
        frame["mttr"], frame["availability"] = rates.mttr, rates.availability
    ranked = dict.fromkeys([*(comparison.names if comparison else ()), *log.names])
    return frame.loc[list(ranked)].rename_axis("system")


def _table(log: RepairLog, comparison: MachineComparison | None) -> ResultTable:
    unit, frame = unit_of(log), machine_frame(log, comparison).reset_index()
    titles = {
        "system": "Machine",
        "watched": f"Watched ({unit})",
        "failures": "Failures",
        "expected": "Expected",
        "ratio": "Failures ÷ expected",
        "adjusted_p_value": "p-value",
        "mtbf": f"MTBF ({unit})",
        "mttr": f"MTTR ({log.downtime_unit or unit})",
        "availability": "Availability",
    }
    caption = "The MTBF is the average over the log."
    if comparison is not None:
        caption += (
            " The p-values allow for the number of machines (Holm). Those in bold are worse than chance."
        )
    if log.downtime is not None:
        caption += " Availability counts only the downtime after failures."
    return ResultTable(
        "Each machine",
        frame[[name for name in titles if name in frame]].rename(columns=titles),
        caption,
        digits=3,
        percent_columns=["Availability"],
        strong_rows=np.flatnonzero(frame.get("worse", [])).tolist(),
        essential=True,
    )
