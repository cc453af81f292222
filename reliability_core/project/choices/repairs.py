"""The choices of the Repairs page, and the results that several of its parts share."""

from typing import Any

import numpy as np

from reliability_core.errors import FitError
from reliability_core.inference.repairs.power_law import PowerLawFit, fit_power_law
from reliability_core.life.formatting import UNKNOWN_UNIT, round_number
from reliability_core.life.repair_log import RepairLog
from reliability_core.project.choice_kinds import Choice, Number, Option, OptionalNumber
from reliability_core.project.study import Study

_IN_A_YEAR = {"days": 365.0, "weeks": 52.0, "months": 12.0, "quarters": 4.0, "years": 1.0}
_COST_HELP = "In any currency, so long as both costs are in the same one."


def log_of(study: Study) -> RepairLog:
    return study.data_set.holding(RepairLog)


def unit_of(log: RepairLog) -> str:
    return log.unit or UNKNOWN_UNIT


def _default_further(study: Study) -> float:
    """A year where the log is long enough to speak for one, or else a quarter of the log."""
    log = log_of(study)
    usual, year = float(np.median(log.exposure[log.exposure > 0])), _IN_A_YEAR.get(log.unit or "", np.inf)
    return year if year <= 2 * usual else round_number(usual / 4)


FURTHER = Number(
    "repairs.further",
    "Each machine runs a further",
    _default_further,
    help="On the log's own clock. For a meter, give what a machine runs in the coming period.",
    is_time=True,
)
RATE = Option(
    "repairs.rate",
    "The rate of failures",
    "power_law",
    options={"power_law": "Follows the power law", "constant": "Stays at the log's average"},
)
TARGET = OptionalNumber(
    "repairs.target",
    "Target MTBF",
    None,
    help="For a growth test: the MTBF to be demonstrated.",
    is_time=True,
)
REPAIR_COST = Number("repairs.repair_cost", "A repair costs", 1000.0, help=_COST_HELP)
OVERHAUL_COST = Number("repairs.overhaul_cost", "An overhaul costs", 10_000.0, help=_COST_HELP)
CHOICES: tuple[Choice[Any], ...] = (FURTHER, RATE, TARGET, REPAIR_COST, OVERHAUL_COST)


def power_law_fit(study: Study) -> PowerLawFit:
    return study.data_set.remember("power law", lambda: fit_power_law(log_of(study)))


def optional_fit(study: Study) -> PowerLawFit | None:
    """None where the log cannot show a shape."""
    try:
        return power_law_fit(study)
    except FitError:
        return None


def constant_rate_fit(study: Study) -> PowerLawFit:
    return study.data_set.remember("constant rate", lambda: fit_power_law(log_of(study), fixed={"shape": 1}))
