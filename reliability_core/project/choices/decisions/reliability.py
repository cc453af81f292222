"""The choices of a test that shows a reliability."""

from typing import Any

from reliability_core.life.formatting import round_number
from reliability_core.project.choice_kinds import Choice, Number, Option, Whole, percentage
from reliability_core.project.choices.current_model import REQUIRED_LIFE, REQUIRED_PERCENT, TIME
from reliability_core.project.kinds import LIVES
from reliability_core.project.study import Study

from .planning import CONFIDENCE, FAILURES, data_shapes
from .source import age_when, data_life


def _default_shape(study: Study) -> float:
    shapes = data_shapes(study, study.get(CONFIDENCE))
    return shapes.get("known") or shapes.get("estimate", 1.0)


def _usual_mission(study: Study) -> float:
    if required := study.get(REQUIRED_LIFE):
        return required
    return study.get(TIME) if study.data_set.kind is LIVES else round_number(age_when(data_life(study), 0.1))


_NAMES = {
    "units": "Units",
    "test_time": "Test time",
    "failures": "Failures allowed",
    "reliability": "Reliability",
    "confidence": "Confidence",
}
SOLVE = Option("decisions.plan.solve", "Solve for", "units", options=_NAMES)
MISSION = Number("decisions.plan.mission", "Over", _usual_mission, is_time=True)
RELIABILITY = Number(
    "decisions.plan.reliability",
    "Reliability (%)",
    lambda study: 100 - study.get(REQUIRED_PERCENT),
    rule=percentage,
)
UNITS = Whole("decisions.plan.units", "Units", 40, least=1)
TEST_TIME = Number("decisions.plan.time", "Test time", lambda study: study.get(MISSION), is_time=True)
SHAPE = Number(
    "decisions.plan.shape",
    "Weibull shape β",
    _default_shape,
    help="Taken as known. It matters only where the test time is not the time that the reliability is over.",
)
GOOD = Number(
    "decisions.plan.good",
    "A good product (%)",
    lambda study: 100 - (100 - study.get(RELIABILITY)) / 5,
    help="The true reliability of a product that ought to pass.",
    rule=percentage,
)
CHOICES = (SOLVE, MISSION, RELIABILITY, UNITS, TEST_TIME, SHAPE, GOOD)
GIVEN: dict[str, Choice[Any]] = {
    "reliability": RELIABILITY,
    "confidence": CONFIDENCE,
    "units": UNITS,
    "test_time": TEST_TIME,
    "failures": FAILURES,
}


def inputs(study: Study) -> list[Choice[Any]]:
    given = [choice for name, choice in GIVEN.items() if name != study.get(SOLVE)]
    return (
        [given[0], MISSION, *given[1:], SHAPE, GOOD]
        if RELIABILITY in given
        else [MISSION, *given, SHAPE, GOOD]
    )
