"""A step-stress test, and its fit."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from reliability_core.inference.step_stress import StepStressFit
from reliability_core.life.estimate import Sides
from reliability_core.life.step_stress import StepStressTest
from reliability_core.project import DataSet, Study
from reliability_core.project.choices.step_stress import STRESS
from reliability_core.views import step_stress, wording
from reliability_core.views.blocks import Caution, Section

from .accelerated import ask_about, fit_display
from .display import shown_table
from .shared import study_of


def step_stress_figure(
    model: StepStressFit, use: float | None, unit: str | None, percent: float, confidence: float, sides: Sides
) -> go.Figure:
    study = _study(model, percent, confidence, sides)
    if use is None:
        return step_stress.profile_chart(model.data, model.profiles).figure
    ask_about(study, STRESS, model, use, unit)
    return step_stress.paper_chart(study, model).figure


def step_test_frame(test: StepStressTest) -> pd.DataFrame:
    return step_stress.step_frame(test.lives, test.profiles)


def step_test_figure(test: StepStressTest) -> go.Figure:
    return step_stress.profile_chart(test.lives, test.profiles).figure


def _study(model: StepStressFit, percent: float = 10, confidence: float = 0.9, sides: Sides = "two") -> Study:
    data, study = model.data, study_of(model.data, percent, confidence, sides)
    test = StepStressTest(
        data.lower,
        data.upper,
        data.count,
        data.group,
        profiles=model.profiles,
        unit=data.unit,
        stress_unit=data.stress_unit,
    )
    study = Study(study.project, DataSet(study.data_set.name, test))
    study.set(STRESS.relation, model.relation.name)
    return study


def _fit_display(model: StepStressFit) -> Section:
    return fit_display(model, step_stress.on_the_fit(_study(model), model), ", by cumulative exposure")


def _test_display(test: StepStressTest) -> Section:
    doubts = [Caution(f"The reading is in doubt. {text}", leads=True) for text in test.source.doubts]
    title = f"Step-stress test. {wording.totals(test.lives)}"
    return Section(title, blocks=[shown_table(step_test_frame(test)), *doubts])


DISPLAYS: dict[type, Callable[[Any], Section]] = {StepStressFit: _fit_display, StepStressTest: _test_display}
