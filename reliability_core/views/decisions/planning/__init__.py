"""Test plans of three kinds: for a reliability, for a mean life, and to finish showing a requirement."""

from dataclasses import replace

from reliability_core.project import Study
from reliability_core.project.choices.current_model import KNOWN_SHAPE
from reliability_core.project.choices.decisions.further import SHAPE as FURTHER_SHAPE
from reliability_core.project.choices.decisions.planning import KIND
from reliability_core.project.choices.decisions.reliability import MISSION, SHAPE, SOLVE, TEST_TIME
from reliability_core.project.kinds import LIVES
from reliability_core.views.blocks import Section, Step
from reliability_core.views.doubts import doubt_about

from . import further, mean_life, reliability

__all__ = ["section", "steps"]

_SECTIONS = {"reliability": reliability.section, "mean": mean_life.section, "requirement": further.section}
_STEPS = {"reliability": reliability.steps, "mean": mean_life.steps, "requirement": further.steps}


def section(study: Study) -> Section:
    found = _SECTIONS[study.get(KIND)](study)
    if not _takes_shape_from_data(study) or (doubt := doubt_about(study, "fit")) is None:
        return found
    text = f"{doubt.caution.text} This plan takes its Weibull shape from that fit: type your own."
    return replace(found, blocks=[*found.blocks, replace(doubt.caution, text=text, remedies=())])


def _takes_shape_from_data(study: Study) -> bool:
    if study.data_set.kind is not LIVES or study.get(KNOWN_SHAPE) is not None or study.get(KIND) == "mean":
        return False
    if study.get(KIND) == "requirement":
        return not study.is_set(FURTHER_SHAPE)
    is_extended = study.get(SOLVE) == "test_time" or study.get(TEST_TIME) != study.get(MISSION)
    return is_extended and not study.is_set(SHAPE)


def steps(study: Study) -> list[Step]:
    return _STEPS[study.get(KIND)](study)
