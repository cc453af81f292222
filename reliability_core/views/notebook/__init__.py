"""A result's `summary()`, its `plot()`, and the table that it shows in Jupyter.

Sentences, cautions and charts are those of the result's page, given a study of just its data.
"""

from collections.abc import Callable
from typing import Any

from reliability_core.engineering.system import System
from reliability_core.errors import ReliabilityError
from reliability_core.inference.accelerated.model import AcceleratedFit
from reliability_core.inference.compare.constant_rate import ConstantRateTest
from reliability_core.inference.groups.comparison import GroupComparison
from reliability_core.inference.nonparametric import SurvivalCurve
from reliability_core.inference.repairs.machines import MachineComparison
from reliability_core.inference.repairs.power_law import PowerLawFit
from reliability_core.life.model import LifeModel
from reliability_core.life.repair_log import RepairLog
from reliability_core.views.blocks import Caution, Section

from .accelerated import accelerated_display, accelerated_figure, accelerated_frame
from .comparisons import (
    groups_display,
    groups_figure,
    groups_frame,
    rate_test_display,
    rate_test_figure,
    rate_test_frame,
)
from .degradation import DISPLAYS as DEGRADATION_DISPLAYS
from .degradation import degradation_figure, degradation_frame, readings_figure, readings_frame
from .display import display_html
from .fatigue import DISPLAYS as FATIGUE_DISPLAYS
from .fatigue import fatigue_figure, fatigue_frame, staircase_figure, staircase_frame
from .models import model_display, model_figure, model_frame
from .repairs import (
    log_display,
    log_figure,
    log_frame,
    machines_display,
    machines_figure,
    machines_frame,
    power_law_display,
    power_law_figure,
    power_law_frame,
)
from .several_stresses import DISPLAYS as SEVERAL_STRESSES
from .several_stresses import several_stresses_figure, several_stresses_frame
from .step_stress import DISPLAYS as STEP_STRESS
from .step_stress import step_stress_figure, step_test_figure, step_test_frame
from .survival import curve_display, curve_figure, curve_frame
from .system import structure_display, structure_figure, structure_frame, system_figure, system_frame

__all__ = [
    "accelerated_figure",
    "accelerated_frame",
    "curve_figure",
    "curve_frame",
    "degradation_figure",
    "degradation_frame",
    "fatigue_figure",
    "fatigue_frame",
    "groups_figure",
    "groups_frame",
    "html",
    "log_figure",
    "log_frame",
    "machines_figure",
    "machines_frame",
    "model_figure",
    "model_frame",
    "power_law_figure",
    "power_law_frame",
    "rate_test_figure",
    "rate_test_frame",
    "readings_figure",
    "readings_frame",
    "several_stresses_figure",
    "several_stresses_frame",
    "staircase_figure",
    "staircase_frame",
    "step_stress_figure",
    "step_test_figure",
    "step_test_frame",
    "structure_figure",
    "structure_frame",
    "system_figure",
    "system_frame",
]

_DISPLAYS: dict[type, Callable[[Any], Section]] = {
    **DEGRADATION_DISPLAYS,
    **STEP_STRESS,
    **FATIGUE_DISPLAYS,
    **SEVERAL_STRESSES,
    PowerLawFit: power_law_display,
    RepairLog: log_display,
    MachineComparison: machines_display,
    LifeModel: model_display,
    AcceleratedFit: accelerated_display,
    ConstantRateTest: rate_test_display,
    GroupComparison: groups_display,
    SurvivalCurve: curve_display,
    System: structure_display,
}


def html(result: object) -> str:
    display = next(display for kind, display in _DISPLAYS.items() if isinstance(result, kind))
    try:
        return display_html(display(result))
    except ReliabilityError as error:
        return display_html(Section(repr(result), blocks=[Caution(str(error))]))
