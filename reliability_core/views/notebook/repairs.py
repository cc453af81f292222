"""A repair log, its power law, and its machines."""

import pandas as pd
import plotly.graph_objects as go

from reliability_core.errors import FitError
from reliability_core.inference.repairs import compare_machines, fit_power_law
from reliability_core.inference.repairs.machines import MachineComparison
from reliability_core.inference.repairs.power_law import PowerLawFit
from reliability_core.life import formatting
from reliability_core.life.estimate import OPPOSITE, Sides, one_sided_levels
from reliability_core.life.model import BoundOptions
from reliability_core.life.repair_log import RepairLog
from reliability_core.views import repairs, wording
from reliability_core.views.blocks import Caution, Section, SectionBlock

from .display import shown_table
from .shared import Row, estimate_frame


def log_frame(log: RepairLog) -> pd.DataFrame:
    try:
        return repairs.machine_frame(log, compare_machines(log))
    except FitError:
        return repairs.machine_frame(log, None)


def log_figure(log: RepairLog, confidence: float, sides: Sides) -> go.Figure:
    try:
        fit = fit_power_law(log)
    except FitError:
        fit = None
    return _figure(log, fit, confidence, sides)


def log_display(log: RepairLog) -> Section:
    table = shown_table(log_frame(log), f"Times are in {log.unit}." if log.unit else "")
    return Section(f"Repair log. {repairs.totals(log)}", blocks=[table, *_cautions(log)])


def power_law_frame(fit: PowerLawFit, options: BoundOptions) -> pd.DataFrame:
    return estimate_frame(_rows(fit, options))


def power_law_figure(fit: PowerLawFit, confidence: float, sides: Sides) -> go.Figure:
    return _figure(fit.log, fit, confidence, sides)


def power_law_display(fit: PowerLawFit) -> Section:
    rows, age = _rows(fit, {}), formatting.with_unit(fit.log.last_age, fit.log.unit, 4)
    ranges = wording.bounds_of_each({name: estimate for name, (estimate, _) in rows.items()})
    frame = estimate_frame(rows).drop(columns=["confidence", "method"])
    table = shown_table(frame, f"The MTBF is one machine's, at {age}. Ranges are {ranges}.")
    blocks = [*_cautions(fit.log), *(repairs.on_the_fit(fit) if fit.has_estimate else [])]
    return Section(f"Power law. {repairs.totals(fit.log)}", blocks=[table, *blocks])


def machines_frame(comparison: MachineComparison) -> pd.DataFrame:
    return repairs.machine_frame(comparison.log, comparison)


def machines_figure(comparison: MachineComparison) -> go.Figure:
    return repairs.machines_chart(comparison)


def machines_display(comparison: MachineComparison) -> Section:
    blocks: list[SectionBlock] = [shown_table(machines_frame(comparison)), *_cautions(comparison.log)]
    blocks += repairs.on_the_worst(comparison)
    return Section("Which machine is worst?", repairs.worst_sentence(comparison), blocks)


def _figure(log: RepairLog, fit: PowerLawFit | None, confidence: float, sides: Sides) -> go.Figure:
    one_sided_levels(confidence, sides)
    if log.has_only_totals:
        return repairs.machines_chart(compare_machines(log))
    return repairs.cumulative_chart(log, fit, confidence, OPPOSITE[sides])


def _rows(fit: PowerLawFit, options: BoundOptions) -> dict[str, Row]:
    unit = fit.log.unit or ""
    return {
        "shape": (fit.parameter("shape", **options), ""),
        "scale": (fit.parameter("scale", **options), unit),
        "MTBF": (fit.mtbf(**options), unit),
    }


def _cautions(log: RepairLog) -> list[Caution]:
    doubts = [Caution(f"The reading is in doubt. {text}", leads=True) for text in log.source.doubts]
    return doubts + repairs.on_the_log(log)
