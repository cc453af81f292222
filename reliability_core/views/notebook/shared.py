"""What the results have in common: a study to draw them in, and a table of estimates."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import PurePath

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliability_core.errors import DataError
from reliability_core.life import checks, formatting
from reliability_core.life.data import LifeData
from reliability_core.life.estimate import Estimate, Sides, one_sided_levels
from reliability_core.life.model import BoundOptions, LifeModel
from reliability_core.project import DataSet, Project, Study
from reliability_core.project.choices.current_model import PERCENT
from reliability_core.project.kinds import Data
from reliability_core.project.study import CONFIDENCE, SIDES
from reliability_core.views import reading
from reliability_core.views.blocks import Caution, Chart, Section

Row = tuple[Estimate, str]
"""A figure and its unit."""


def study_of(data: Data, percent: float = 10, confidence: float = 0.9, sides: Sides = "two") -> Study:
    one_sided_levels(confidence, sides)
    if not 0.5 <= confidence <= 0.9999:
        raise DataError(f"For a chart, the confidence must be from 0.5 to 0.9999, not {confidence:g}.")
    project, source = Project(), data.source
    project.add(DataSet(PurePath(source.name).stem if source.sha256 else source.name or "Data", data))
    study = project.study()
    study.set(PERCENT, one_percent(percent))
    study.set(CONFIDENCE, round(100 * float(confidence), 10))
    study.set(SIDES, sides)
    return study


def one_percent(percent: float) -> float:
    if np.ndim(checked := checks.between("the percent failed", percent, 0, 100)):
        raise DataError("Give one percent here. For several, use b_life.")
    return float(checked)


def first_figure(section: Section) -> go.Figure:
    return next(block.figure for block in section.blocks if isinstance(block, Chart))


def doubts(data: Iterable[LifeData]) -> list[Caution]:
    """A warning shows only once, and a result may be looked at long after it."""
    texts = dict.fromkeys(text for each in data for text in reading.doubts([DataSet("", each)]))
    return [Caution(f"The reading is in doubt. {text}", leads=True) for text in texts]


def life_rows(model: LifeModel, unit: str, percent: float, options: BoundOptions) -> dict[str, Row]:
    percent = one_percent(percent)
    return {
        f"{formatting.b_name(percent)} life": (model.b_life(percent, **options), unit),
        "mean life": (model.mean_life(**options), unit),
    }


def estimate_frame(rows: Mapping[str, Row]) -> pd.DataFrame:
    def column(part: Callable[[Estimate], float | None]) -> np.ndarray:
        return np.array([part(estimate) for estimate, _ in rows.values()], dtype=float)

    columns = {
        "estimate": column(lambda e: e.value),
        "lower": column(lambda e: e.lower),
        "upper": column(lambda e: e.upper),
        "unit": [unit for _, unit in rows.values()],
        "confidence": column(lambda e: e.confidence),
        "method": [estimate.method for estimate, _ in rows.values()],
    }
    return pd.DataFrame(columns, pd.Index(list(rows), name="figure"))
