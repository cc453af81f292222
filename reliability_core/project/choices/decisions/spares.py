"""The choices of a stock of spares."""

from typing import Any

from reliability_core.engineering.decisions.spares import MOST_UNITS
from reliability_core.life.data import LifeData
from reliability_core.life.formatting import round_number
from reliability_core.project.choice_kinds import Choice, Flag, Number, Whole, confidence_percentage
from reliability_core.project.study import Study

from .source import ModelChoice, age_when

LIFE = ModelChoice("decisions.spares")


def counted_units(study: Study) -> LifeData | None:
    return LIFE.in_service(study) if study.get(RUNNING) else None


def _default_lead_time(study: Study) -> float:
    """Short beside both the life and the data."""
    early = age_when(LIFE.life_for_defaults(study), 0.1)
    running = LIFE.in_service(study)
    return round_number(early if running is None else min(early, running.longest_time / 4 or early))


LEAD_TIME = Number(
    "decisions.spares.lead_time",
    "Lead time",
    _default_lead_time,
    help="The running time that each unit gains between ordering spares and receiving them.",
    is_time=True,
)
SERVICE_LEVEL = Number(
    "decisions.spares.service_level",
    "Service level (%)",
    95.0,
    help="The chance that the stock does not run out in the lead time.",
    rule=confidence_percentage,
)
RUNNING = Flag("decisions.spares.running", "Count the units still running", True)
NEW_UNITS = Whole(
    "decisions.spares.new_units",
    "New units",
    lambda study: 100 if counted_units(study) is None else 0,
    help="Units that start now, such as those that replaced the failures in the data.",
    least=0,
    most=MOST_UNITS,
)
CHOICES: tuple[Choice[Any], ...] = (LEAD_TIME, SERVICE_LEVEL, RUNNING, NEW_UNITS, *LIFE.choices)
